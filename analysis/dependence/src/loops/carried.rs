//! What kind of variable each parameter of a loop's header is.

use uma_mil::{BinaryOp, FieldId, Op, Value};
use uma_shape::{Counter, Labels};

use super::iteration::Iteration;
use super::reduction::reduction;
use crate::footprint::Variation;
use crate::{Carried, Step, Walk};

pub struct Variable {
    pub param: Value,
    /// `Carried::Tail` for one that is none of the harmless kinds.
    pub kind: Carried,
    pub variation: Variation,
    /// Set for a counter with a constant step.
    pub counter: Option<Counter>,
    /// The fields that a cursor follows.
    chain: Vec<FieldId>,
}

impl Variable {
    pub fn all(iteration: &Iteration) -> Vec<Variable> {
        let mut variables: Vec<Variable> =
            iteration.params().iter().map(|&param| Variable::new(iteration, param)).collect();
        let cursors: Vec<Value> = variables
            .iter()
            .filter(|variable| variable.kind == Carried::Cursor)
            .map(|cursor| cursor.param)
            .collect();
        for variable in &mut variables {
            if let Variation::Other { first, next } = variable.variation
                && cursors.contains(&next)
            {
                (variable.kind, variable.variation) =
                    (Carried::Cursor, Variation::Trailing { first, cursor: next });
            }
        }
        variables
    }

    fn new(iteration: &Iteration, param: Value) -> Variable {
        let (code, body) = (&iteration.code, &iteration.code.body);
        let (first, next) = (iteration.first(param), iteration.next(param));
        let counter = Counter::of(
            body.function,
            &body.def_use,
            &body.dominators,
            &body.loops[iteration.natural],
            param,
        );
        let is_integer = body.function.values[param].ty.is_some_and(|ty| ty.is_integer());
        let step = match *body.function.op(next) {
            _ if counter.is_some() => counter.map(|counter| Step::Constant(counter.step)),
            Op::Binary(BinaryOp::Add, a, step) | Op::Binary(BinaryOp::Add, step, a)
                if a == param && is_integer && !code.has(step) =>
            {
                Some(Step::Invariant(step))
            }
            _ => None,
        };
        let mut chain = Vec::new();
        let mut start = next;
        while let (&Op::GetField { object, field }, true) =
            (body.function.op(start), code.has(start))
        {
            chain.insert(0, field);
            start = object;
        }
        let (kind, variation) = match step {
            Some(step) => (Carried::Counter(step), Variation::Counter { first, step }),
            None if start == param && !chain.is_empty() => {
                let chain: Labels = chain.iter().map(|&field| Labels::field(field)).collect();
                (Carried::Cursor, Variation::Cursor { first, next, chain })
            }
            None => (
                reduction(iteration, param).map_or(Carried::Tail, Carried::Reduction),
                Variation::Other { first, next },
            ),
        };
        Variable { param, kind, variation, counter, chain }
    }

    pub fn is_walk(&self) -> bool {
        matches!(self.kind, Carried::Counter(_) | Carried::Cursor)
    }

    pub fn walk(&self, iteration: &Iteration) -> Option<Walk> {
        let name = iteration.code.function().values[self.param].name.clone();
        match self.variation {
            Variation::Counter { .. } => Some(Walk::Counter(name)),
            Variation::Cursor { .. } => Some(Walk::Cursor(name, self.chain.clone())),
            Variation::Trailing { .. } | Variation::Other { .. } => None,
        }
    }
}

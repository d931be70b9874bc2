//! The control flow of one iteration: its blocks, its ways out, and its number where that is known.

use std::rc::Rc;

use uma_mil::{Block, Comparison, Edge, Loop, Op, Terminator, Value};
use uma_shape::comparison_towards;

use crate::code::{Body, Code, Part};
use crate::slice::Slice;
use crate::{Obstacle, TripCount};

pub struct Iteration<'b> {
    pub code: Code<'b>,
    pub natural: Loop,
    pub header: Block,
    pub preheader: Block,
    /// The blocks with an edge out of the loop that is neither an unwind edge nor doomed.
    pub exits: Vec<Block>,
}

impl<'b> Iteration<'b> {
    pub fn new(body: &Rc<Body<'b>>, natural: Loop) -> Option<Iteration<'b>> {
        let data = &body.loops[natural];
        let (header, preheader, _) = (data.header, data.preheader()?, data.latch()?);
        let is_inside = |block| body.loops.contains(natural, block);
        let mut doomed: Vec<Block> = Vec::new();
        let mut exits: Vec<Block> = Vec::new();
        let ends: Vec<Block> =
            body.normal_successors(header).filter(|&next| !is_inside(next)).collect();
        for &block in &data.blocks {
            for next in body.normal_successors(block).filter(|&next| !is_inside(next)) {
                // The code after the loop may well end in a throw, or in `System.exit`.
                let is_end = ends.contains(&next)
                    && matches!(body.function.blocks[header].terminator, Terminator::Branch { .. });
                match body.doomed_from(next, is_inside).filter(|_| !is_end) {
                    Some(blocks) => doomed.extend(blocks),
                    None => exits.push(block),
                }
            }
        }
        exits.dedup();
        let code = Code::new(Rc::clone(body), &data.blocks, doomed, |_| true);
        Some(Iteration { code, natural, header, preheader, exits })
    }

    pub fn params(&self) -> &'b [Value] {
        &self.code.function().blocks[self.header].params
    }

    /// What a parameter of the header starts as.
    pub fn first(&self, param: Value) -> Value {
        self.incoming(param, true)
    }

    /// What it is in the next iteration.
    pub fn next(&self, param: Value) -> Value {
        self.incoming(param, false)
    }

    fn incoming(&self, param: Value, is_first: bool) -> Value {
        let mut incoming = self.code.body.def_use.incoming(param).iter();
        incoming
            .find(|from| (from.0 == self.preheader) == is_first)
            .expect("a header has an entry and a latch")
            .1
    }

    fn unwind_edges(&self) -> impl Iterator<Item = &'b Edge> {
        let function = self.code.function();
        self.code.blocks.iter().filter_map(move |&block| match &function.blocks[block].terminator {
            Terminator::Invoke { unwind, .. } => Some(unwind),
            _ => None,
        })
    }

    pub fn catches(&self) -> bool {
        self.unwind_edges().any(|edge| self.code.has_block(edge.target))
    }

    /// The one edge by which exceptions leave the loop for a handler. That handler must not need
    /// anything that the loop computes.
    pub fn unwind(&self) -> Result<Option<Edge>, Obstacle> {
        let (code, body) = (&self.code, &self.code.body);
        let mut leaving = self.unwind_edges().filter(|edge| !code.has_block(edge.target));
        let Some(edge) = leaving.next() else { return Ok(None) };
        let after = body.reachable(edge.target, |block| block != self.header);
        let is_needed = |&value: &Value| {
            body.def_use.uses(value).iter().any(|used| after.contains(&used.block))
        };
        if leaving.all(|other| other == edge)
            && !edge.args.iter().any(|&arg| code.has(arg))
            && !code.values.iter().any(is_needed)
        {
            return Ok(Some(edge.clone()));
        }
        let at = code.function().blocks[edge.target]
            .insts
            .first()
            .map_or(code.function().loc, |&catch| body.loc(catch));
        Err(Obstacle::Handler { at, write: None })
    }

    /// `step_of` gives the constant step of a counter.
    pub fn trip_count(&self, step_of: impl Fn(Value) -> Option<i64>) -> Option<TripCount> {
        let (code, function) = (&self.code, self.code.function());
        let inside = code.body.normal_successors(self.header).find(|&next| code.has_block(next))?;
        let (comparison, low, high) = match comparison_towards(function, self.header, inside)? {
            (Comparison::Eq, ..) => return None,
            // The iterations short of the bound come first, and the loop itself sees to any others.
            (Comparison::Ne, a, b) if step_of(a) == Some(1) || step_of(b) == Some(-1) => {
                (Comparison::Lt, a, b)
            }
            (Comparison::Ne, a, b) if step_of(b) == Some(1) || step_of(a) == Some(-1) => {
                (Comparison::Lt, b, a)
            }
            (Comparison::Ne, ..) => return None,
            test => test,
        };
        let (counter, bound) =
            if step_of(low).is_some_and(|step| step > 0) { (low, high) } else { (high, low) };
        let mut needed = Slice::default();
        if code.has(bound) {
            needed.add_with_needs(code, Part::Value(bound));
        }
        // The bound is worked out before the loop, so nothing that shows may come before it.
        let insts = &function.blocks[self.header].insts;
        let prelude = &insts[..insts.iter().position(|&inst| inst == bound).unwrap_or(0)];
        let is_counted = self.exits == [self.header]
            && prelude
                .iter()
                .all(|&inst| needed.has_value(inst) || !function.op(inst).has_effect())
            && step_of(counter).is_some_and(|step| (step > 0) == (counter == low))
            && needed.values().all(|value| *function.op(value) != Op::Param);
        is_counted.then_some(TripCount { counter, bound, inclusive: comparison == Comparison::Le })
    }
}

//! Sets of a site's parts that are closed under what they need, or under what needs them.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use uma_mil::{BinaryOp, Check, Op, Terminator, Value};

use crate::Stage;
use crate::code::{Code, Part};

#[derive(Clone, Debug, Default)]
pub struct Slice(BTreeSet<Part>);

impl Slice {
    pub fn has(&self, part: Part) -> bool {
        self.0.contains(&part)
    }

    pub fn has_value(&self, value: Value) -> bool {
        self.has(Part::Value(value))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn parts(&self) -> impl Iterator<Item = Part> {
        self.0.iter().copied()
    }

    pub fn values(&self) -> impl Iterator<Item = Value> {
        self.parts().filter_map(|part| match part {
            Part::Value(value) => Some(value),
            Part::Branch(_) => None,
        })
    }

    /// Adds `part` and all that it needs to be run alone, safely.
    pub fn add_with_needs(&mut self, code: &Code, part: Part) {
        self.close(part, |part| {
            let mut needed = code.needs(part);
            if let Part::Value(value) = part {
                needed.extend(safeguards(code, value));
            }
            needed
        });
    }

    /// Adds `part` and all that depends on it.
    pub fn add_with_users(&mut self, users: &Users, part: Part) {
        self.close(part, |part| users.0.get(&part).cloned().unwrap_or_default());
    }

    fn close(&mut self, part: Part, more: impl Fn(Part) -> SmallVec<[Part; 6]>) {
        let mut pending = vec![part];
        while let Some(part) = pending.pop() {
            if self.0.insert(part) {
                pending.extend(more(part));
            }
        }
    }

    /// In the code's order, and without the terminators that decide nothing.
    pub fn to_stage(&self, code: &Code) -> Stage {
        let decides = |block: &uma_mil::Block| {
            let terminator = &code.function().blocks[*block].terminator;
            self.has(Part::Branch(*block))
                && matches!(terminator, Terminator::Branch { .. } | Terminator::Switch { .. })
        };
        Stage {
            values: code.values.iter().copied().filter(|&value| self.has_value(value)).collect(),
            branches: code.blocks.iter().copied().filter(decides).collect(),
        }
    }
}

/// The reverse of [`Code::needs`].
pub struct Users(FxHashMap<Part, SmallVec<[Part; 6]>>);

impl Users {
    pub fn new(code: &Code) -> Users {
        let mut users: FxHashMap<Part, SmallVec<[Part; 6]>> = FxHashMap::default();
        for part in code.parts() {
            code.needs(part)
                .into_iter()
                .for_each(|needed| users.entry(needed).or_default().push(part));
        }
        Users(users)
    }
}

/// The checks, and the tests that lead to a `throw`, which an instruction may be relying on.
fn safeguards(code: &Code, inst: Value) -> Vec<Part> {
    let function = code.function();
    let (object, number) = match *function.op(inst) {
        Op::GetField { object, .. } | Op::SetField { object, .. } | Op::Length(object) => {
            (Some(object), None)
        }
        Op::GetElement { array, index, .. } | Op::SetElement { array, index, .. } => {
            (Some(array), Some(index))
        }
        Op::Binary(BinaryOp::Div | BinaryOp::Rem, _, divisor)
            if function.values[inst].ty.is_some_and(|ty| ty.is_integer()) =>
        {
            (None, Some(divisor))
        }
        Op::NewArray { length, .. } => (None, Some(length)),
        Op::Call(..) | Op::Native(..) | Op::Check(Check::Store { .. }) | Op::Param => (None, None),
        _ => return Vec::new(),
    };
    // A call relies on checks of any of its arguments, and a variable on those of what it is given.
    let mut relied_on = function.op(inst).operands();
    if object.is_some() || number.is_some() {
        relied_on = object.into_iter().chain(number).collect();
    }
    let carried = code
        .body
        .def_use
        .incoming(inst)
        .iter()
        .filter(|from| code.has_block(from.0) && function.is_ref(from.1));
    relied_on.extend(carried.map(|from| from.1));
    let is_other_array = |length: Value| matches!(*function.op(length), Op::Length(array) if object.is_some_and(|own| own != array));
    let is_param = *function.op(inst) == Op::Param;
    let mut found = Vec::new();
    for &earlier in
        code.values.iter().filter(|&&earlier| is_param || code.may_precede(earlier, inst))
    {
        let guards = match *function.op(earlier) {
            Op::Check(Check::Bounds { index, length }) => {
                relied_on.contains(&index) && !is_other_array(length)
            }
            Op::Check(
                Check::NotNull(value)
                | Check::NotZero(value)
                | Check::Length(value)
                | Check::Cast { object: value, .. },
            ) => relied_on.contains(&value),
            Op::Check(Check::Store { array, value }) => {
                relied_on.contains(&array) && relied_on.contains(&value)
                    || matches!(*function.op(inst), Op::SetElement { array: own, .. } if own == array)
            }
            _ => false,
        };
        if guards
            && (is_param
                || code.body.dominators.dominates(code.block_of(earlier), code.block_of(inst)))
        {
            found.push(Part::Value(earlier));
        }
    }
    for &block in code
        .doomed
        .iter()
        .flat_map(|&doomed| code.controllers(doomed))
        .filter(|block| !code.doomed.contains(block))
    {
        let tested = function.blocks[block]
            .terminator
            .operand()
            .map(|condition| function.op(condition).operands());
        let is_about_it = tested.is_some_and(|tested| {
            tested
                .iter()
                .any(|value| relied_on.contains(value) && function.constant(*value).is_none())
        });
        if is_about_it && (is_param || code.body.dominators.dominates(block, code.block_of(inst))) {
            found.push(Part::Branch(block));
        }
    }
    found
}

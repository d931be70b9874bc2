//! Finds the fields whose arrays always have one length, such as the three parts of a vector. Loops
//! over them can then be unrolled, and their bounds checks folded.

use rustc_hash::FxHashMap;
use uma_mil::{Constant, Function, Native, Op, Program, Value};

use crate::summary::Place;

pub(crate) struct FixedLengths(FxHashMap<Place, Option<i32>>);

impl FixedLengths {
    pub fn new(program: &Program) -> FixedLengths {
        // The runtime writes this one.
        let mut lengths = FxHashMap::from_iter([(Place::Field(program.known.string_value), None)]);
        for function in program.functions.values() {
            for op in function
                .blocks
                .values()
                .flat_map(|block| &block.insts)
                .map(|&inst| function.op(inst))
            {
                let (Op::SetField { value, .. } | Op::SetStatic(_, value)) = *op else { continue };
                let Some(place) = Place::written_by(op).filter(|_| function.is_ref(value)) else {
                    continue;
                };
                let length = match *original(function, value) {
                    Op::Const(Constant::Null) => continue,
                    ref copied if Place::read_by(copied) == Some(place) => continue,
                    Op::NewArray { length, .. } => match function.constant(length) {
                        Some(Constant::I32(length)) => Some(length),
                        _ => None,
                    },
                    _ => None,
                };
                let known = lengths.entry(place).or_insert(length);
                *known = length.filter(|_| *known == length);
            }
        }
        FixedLengths(lengths)
    }

    /// Turns the lengths that are known into constants, and tells whether there were any.
    pub fn fold(&self, function: &mut Function) -> bool {
        let mut changed = false;
        for &inst in function.blocks.values().flat_map(|block| &block.insts) {
            if let Op::Length(array) = function.values[inst].op
                && let Some(place) = Place::read_by(original(function, array))
                && let Some(&Some(length)) = self.0.get(&place)
            {
                function.values[inst].op = Op::Const(Constant::I32(length));
                changed = true;
            }
        }
        changed
    }
}

/// What made `value`, or the object that it is a clone of.
fn original(function: &Function, value: Value) -> &Op {
    match function.op(value) {
        Op::Native(Native::Clone, args) => function.op(args[0]),
        op => op,
    }
}

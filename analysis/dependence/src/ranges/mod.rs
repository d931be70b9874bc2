//! Recursive calls on disjoint ranges of indices, as in a merge sort or a quicksort in place.
//!
//! The guess is that two `int` parameters bound every index at which the method uses one kind of
//! array, whichever array it is. It is checked by induction along each path of the method. Two calls
//! whose ranges do not meet then share no element.

mod invariants;
mod linear;
mod paths;
mod steps;

use rustc_hash::FxHashMap;
use uma_effects::Slot;
use uma_mil::{Op, Ty, Value};

use self::paths::Walker;
use crate::Span;
use crate::code::Body;
use crate::world::World;

const MAX_PARAMETERS: usize = 4;
/// For all guesses about one method, in rows that the prover handles.
const BUDGET: u64 = 1_500_000;

/// The method stays from `span.low` to `span.high`, less one if `is_half_open`.
#[derive(Clone, Copy)]
struct Guess {
    slot: Slot,
    span: Span,
    is_half_open: bool,
}

pub struct Ranges {
    /// What the rest holds under.
    pub span: Span,
    /// For the pairs of recursive calls on one path, in program order, whether their ranges never meet.
    apart: FxHashMap<(Value, Value), bool>,
}

impl Ranges {
    pub fn find(world: &World, body: &Body, slot: Slot) -> Option<Ranges> {
        let function = body.function;
        let insts = function.blocks.values().flat_map(|block| &block.insts);
        let calls: Vec<Value> =
            insts.copied().filter(|&inst| is_recursive_call(world, body, inst)).collect();
        let varies = |&(index, &param): &(usize, &Value)| {
            function.values[param].ty == Some(Ty::I32)
                && calls.iter().any(|&call| function.op(call).operands()[index] != param)
        };
        let params = function.blocks[function.entry()].params.iter().enumerate();
        let params: Vec<Value> =
            params.filter(varies).map(|param| *param.1).take(MAX_PARAMETERS).collect();
        let pairs = params.iter().flat_map(|&low| params.iter().map(move |&high| (low, high)));
        let mut budget = BUDGET;
        for (low, high) in pairs.filter(|(low, high)| low != high) {
            // A range may be empty, or must have an element.
            for (is_half_open, least_gap) in [(false, -1), (true, 0), (false, 0), (true, 1)] {
                let span = Span { low, high, least_gap };
                let mut walker =
                    Walker::new(world, body, Guess { slot, span, is_half_open }, budget);
                // A guess under which the calls are never made holds, and is of no use.
                if walker.check_method().is_ok() && walker.apart.values().any(|&is_apart| is_apart)
                {
                    return Some(Ranges { span, apart: walker.apart });
                }
                budget = walker.budget;
            }
        }
        None
    }

    /// Both are recursive calls, outside any loop.
    pub fn are_apart(&self, first: Value, second: Value) -> bool {
        self.apart.get(&(first, second)) == Some(&true)
    }
}

pub fn is_recursive_call(world: &World, body: &Body, inst: Value) -> bool {
    matches!(*body.function.op(inst), Op::Call(callee, _) if world.program.targets(callee)[..] == [body.id])
}

//! Which calls of a function belong together as a site.
//!
//! A group is two or more calls of one method that can follow each other with no loop in between, or,
//! in a recursive method, calls of different recursive ones. A call that has no loop or recursion
//! under it is too small to count.

use rustc_hash::FxHashSet;
use uma_mil::{Block, Callee, Op, Terminator, Value};

use crate::code::Body;
use crate::world::World;

const MAX_CALLS: usize = 16;

pub fn groups(world: &World, body: &Body) -> Vec<Vec<Value>> {
    let (program, function) = (world.program, body.function);
    let callee = |call: Value| match *function.op(call) {
        Op::Call(callee, _) => Some(callee),
        _ => None,
    };
    let any_target = |call: Value, test: &dyn Fn(uma_mil::FuncId) -> bool| {
        callee(call).is_some_and(|callee| program.targets(callee).into_iter().any(test))
    };
    let is_candidate = |&call: &Value| {
        any_target(call, &|target| world.costs.is_long(target) && !program.is_library(target))
            && !program.is_in_library(body.loc(call))
    };
    let blocks = body.cfg.reverse_postorder().iter();
    let mut calls: Vec<Value> = blocks
        .flat_map(|&block| &function.blocks[block].insts)
        .copied()
        .filter(is_candidate)
        .collect();
    let method = |call: Value| {
        let target =
            callee(call).and_then(|callee: Callee| program.targets(callee).first().copied());
        target.map(|target| &program.functions[target]).map(|target| {
            (&target.name, target.params.len(), (target.name == "<init>").then_some(target.owner))
        })
    };
    let mut groups = take_groups(body, &mut calls, |a, b| method(a) == method(b));
    if world.calls.is_recursive(body.id) {
        calls.retain(|&call| any_target(call, &|target| world.calls.is_recursive(target)));
        groups.extend(take_groups(body, &mut calls, |_, _| true));
    }
    groups
}

/// Takes from `calls` each one that related ones can follow, with those.
fn take_groups(
    body: &Body,
    calls: &mut Vec<Value>,
    are_related: impl Fn(Value, Value) -> bool,
) -> Vec<Vec<Value>> {
    let (mut groups, mut alone) = (Vec::new(), Vec::new());
    while !calls.is_empty() {
        let mut group = vec![calls.remove(0)];
        if calls.iter().any(|&call| are_related(group[0], call)) {
            let ahead = blocks_after(body, group[0]);
            calls.retain(|&call| {
                let joins = group.len() < MAX_CALLS
                    && are_related(group[0], call)
                    && body.def_use.block_of(call).is_some_and(|block| ahead.contains(&block));
                group.extend(joins.then_some(call));
                !joins
            });
        }
        if group.len() > 1 { groups.push(group) } else { alone.extend(group) }
    }
    *calls = alone;
    groups
}

/// The blocks that can follow a call without an exception, and without entering or leaving a loop.
pub fn blocks_after(body: &Body, call: Value) -> FxHashSet<Block> {
    let Some(start) = body.def_use.block_of(call) else { return FxHashSet::default() };
    let is_level = |block| {
        body.loops.innermost(block) == body.loops.innermost(start)
            && body.loops.headed_by(block).is_none()
    };
    body.reachable(start, |block| is_level(block) && !body.function.is_handler(block))
}

/// The handler of the first guarded instruction in the blocks.
pub fn handler_in(body: &Body, blocks: &[Block]) -> Option<Block> {
    blocks.iter().find_map(|&block| match &body.function.blocks[block].terminator {
        Terminator::Invoke { unwind, .. } => Some(unwind.target),
        _ => None,
    })
}

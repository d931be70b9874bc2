//! Checks that the skeleton can be relied on: no list changes its node, and no way down is cut.

use rustc_hash::FxHashSet;
use uma_mil::{Block, Native, Op, Value};

use super::skeleton::Skeleton;
use super::{Handover, all_instructions, declared_class, instructions};
use crate::code::Body;
use crate::ownership::family;
use crate::world::World;

/// Whether each list has one node for good, and every way down stays once the method has run.
pub fn is_settled(world: &World, handover: &Handover) -> bool {
    let (program, skeleton) = (world.program, &handover.skeleton);
    let clones = all_instructions(world).any(|(id, _, op)| {
        let Op::Native(Native::Clone, args) = op else { return false };
        let class = world.bounds().of(id, args[0]).class;
        skeleton.may_be_in(program, class) || handover.may_be_hidden(program, class)
    });
    let makes_part = |op: &Op| match *op {
        Op::New(class) => skeleton.classes().any(|own| family(program, class) == Some(own)),
        _ => false,
    };
    let grows =
        handover.methods(world).any(|id| instructions(program, id).any(|inst| makes_part(inst.2)));
    let initialisers = program.classes.values().filter_map(|class| class.initialiser);
    let mut anytime =
        initialisers.filter(|&id| world.calls.is_reachable(id)).chain([handover.method]);
    !clones
        && !grows
        && owns_from_birth(world, skeleton)
        && !anytime.any(|id| skeleton.is_changed_by(program, world.effects.summary(id)))
        && !changes_afterwards(world, handover)
}

/// Whether the own fields only ever get new objects, and each of those goes into one of them.
fn owns_from_birth(world: &World, skeleton: &Skeleton) -> bool {
    let mut stored = FxHashSet::default();
    all_instructions(world).all(|(id, inst, op)| {
        let function = &world.program.functions[id];
        match *op {
            Op::SetField { field, value, .. } if skeleton.is_own(field) => {
                let is_made_for_it = || {
                    let body = Body::new(world.program, id);
                    let [made, used] = [value, inst]
                        .map(|it| body.def_use.block_of(it).and_then(|b| body.loops.innermost(b)));
                    made == used
                };
                function.constant(value).is_some()
                    || matches!(function.op(value), Op::New(_))
                        && stored.insert((id, value))
                        && is_made_for_it()
            }
            _ => true,
        }
    })
}

/// Whether anything that can run after a call of the method may overwrite a pointer of the skeleton.
fn changes_afterwards(world: &World, handover: &Handover) -> bool {
    let (program, skeleton) = (world.program, &handover.skeleton);
    let (mut callers, mut pending) = (FxHashSet::default(), vec![handover.method]);
    while let Some(id) = pending.pop() {
        if callers.insert(id) {
            pending.extend(world.calls.callers(id));
        }
    }
    // The runtime calls these at any time, or after everything else.
    if program.roots().skip(1).any(|root| callers.contains(&root)) {
        return true;
    }
    let may_run_it = |op: &Op| program.callees(op).iter().any(|callee| callers.contains(callee));
    callers.iter().any(|&id| {
        let function = &program.functions[id];
        let changes = |insts: &[Value]| {
            // Nothing hangs from an object that was made since the method last ran.
            let mut new: Vec<Value> = Vec::new();
            insts.iter().any(|&inst| match *function.op(inst) {
                Op::New(_) | Op::NewArray { .. } => {
                    new.push(inst);
                    false
                }
                Op::SetField { object, field, .. } => {
                    skeleton.has_field(field) && !new.contains(&object)
                }
                Op::SetElement { array, element, .. } => {
                    declared_class(element)
                        .is_some_and(|class| skeleton.may_be_node(program, class))
                        && !new.contains(&array)
                }
                ref op => {
                    new.retain(|_| !may_run_it(op));
                    world.summary(id, inst).is_some_and(|it| skeleton.is_changed_by(program, &it))
                }
            })
        };
        let successors = |block: Block| {
            function.blocks[block].terminator.edges().into_iter().map(|edge| edge.target)
        };
        let mut pending: Vec<Block> = Vec::new();
        for (block, data) in &function.blocks {
            if let Some(first) = data.insts.iter().position(|&inst| may_run_it(function.op(inst))) {
                if changes(&data.insts[first + 1..]) {
                    return true;
                }
                pending.extend(successors(block));
            }
        }
        let mut seen = FxHashSet::default();
        while let Some(block) = pending.pop() {
            if seen.insert(block) {
                pending.extend(successors(block));
            }
        }
        seen.into_iter().any(|block| changes(&function.blocks[block].insts))
    })
}

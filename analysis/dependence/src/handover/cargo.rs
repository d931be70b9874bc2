//! Where the objects in the lists come from, and what they lead to.

use rustc_hash::FxHashSet;
use uma_effects::{Node, Slot};
use uma_mil::{ClassId, Constant, FieldId, FuncId, Op, Storage, Terminator, Value};

use super::{Handover, all_instructions, declared_class, instructions};
use crate::ownership::family;
use crate::world::World;

/// The one family of all that is stored in the field, if each is new or comes from that field.
pub fn family_in(world: &World, field: FieldId) -> Option<ClassId> {
    let program = world.program;
    let stores = all_instructions(world).filter_map(|(id, _, op)| match *op {
        Op::SetField { field: own, value, .. } if own == field => Some((id, value)),
        _ => None,
    });
    let mut pending: Vec<(FuncId, Value)> = stores.collect();
    let (mut seen, mut found) = (FxHashSet::default(), None);
    while let Some((id, value)) = pending.pop() {
        if !seen.insert((id, value)) {
            continue;
        }
        match *program.functions[id].op(value) {
            Op::Const(Constant::Null) => {}
            Op::GetField { field: own, .. } if own == field => {}
            Op::New(class) => {
                let own = family(program, class)?;
                (*found.get_or_insert(own) == own).then_some(())?;
            }
            Op::Select { then, otherwise, .. } => pending.extend([(id, then), (id, otherwise)]),
            Op::Call(callee, _) => {
                for target in program.targets(callee) {
                    for block in program.functions[target].blocks.values() {
                        if let Terminator::Return(Some(result)) = block.terminator {
                            pending.push((target, result));
                        }
                    }
                }
            }
            Op::Param => pending.extend(arguments(world, id, value)?),
            _ => return None,
        }
    }
    found
}

/// What a parameter of a block or of a function is given, unless the runtime gives it.
fn arguments(world: &World, id: FuncId, param: Value) -> Option<Vec<(FuncId, Value)>> {
    let (program, function) = (world.program, &world.program.functions[id]);
    let (home, index) = function.blocks.iter().find_map(|(block, data)| {
        Some((block, data.params.iter().position(|&own| own == param)?))
    })?;
    if home != function.entry() {
        let edges = function.blocks.values().flat_map(|block| block.terminator.edges());
        return Some(edges.filter(|e| e.target == home).map(|e| (id, e.args[index])).collect());
    }
    let callers = world.calls.callers(id).iter().flat_map(|&caller| instructions(program, caller));
    let passed = callers.filter_map(|(caller, _, op)| match op {
        Op::Call(callee, args) if program.targets(*callee).contains(&id) => {
            Some((caller, args[index]))
        }
        _ => None,
    });
    program.roots().all(|root| root != id).then(|| passed.collect())
}

/// Whether the program never follows a pointer from a cell or the cargo to any other mutable object.
pub fn leads_nowhere(world: &World, handover: &Handover) -> bool {
    let program = world.program;
    all_instructions(world).all(|(_, _, op)| {
        let Op::GetField { field, .. } = *op else { return true };
        let data = &program.fields[field];
        let is_plain =
            |storage| handover.hidden_classes(program).any(|class| storage == Storage::Ref(class));

        field == handover.field
            || !handover.is_hidden(program, data.owner)
            || handover.lists.is_link(program, field) && is_plain(data.storage)
            || declared_class(data.storage).is_none_or(|class| program.classes[class].is_immutable)
    })
}

/// Whether the method comes by older cells and cargo only through lists.
pub fn comes_only_from_lists(world: &World, handover: &Handover) -> bool {
    let (program, summary) = (world.program, world.effects.summary(handover.method));
    let may_be_hidden =
        |node| handover.may_be_hidden(program, Handover::class_of(world, handover.method, node));
    let is_way_in = |slot| matches!(slot, Slot::Field(field) if field == handover.field || handover.lists.is_link(program, field));
    summary.loads.iter().all(|load| is_way_in(load.slot) || !may_be_hidden(load.to))
        && summary
            .nodes
            .iter()
            .all(|(id, node)| !matches!(node, Node::Param(_)) || !may_be_hidden(id))
}

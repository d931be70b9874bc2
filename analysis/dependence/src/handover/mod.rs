//! Objects that the nodes of a tree keep in lists of their own, and hand only upwards.
//!
//! While it is handed up, an object is in two lists, and the shape graph cannot say that those always
//! lie on one path from the root. So this is shown of the program instead. Call the first list that
//! held an object its *anchor*. If
//!
//! - a recursive method puts objects only into the lists of the node that it was called on,
//! - it gets them new, or from lists below that node,
//! - each list belongs to one node for good, and
//! - no way down the tree is cut once the method has run,
//!
//! then every node that holds an object leads down to its anchor. Two calls whose nodes lead to no
//! common list therefore touch no common cell or object. `view` leaves that to the usual test.

mod cargo;
mod skeleton;
mod view;
mod zones;

use uma_effects::{Node, Slot};
use uma_mil::{ClassId, ClassKind, FieldId, FuncId, Op, Program, Storage, Value};

use self::skeleton::Skeleton;
use crate::handlers::Handlers;
use crate::ownership::{Structure, family};
use crate::world::{World, direct_access};
use crate::{Plan, Site};

pub struct Handover {
    method: FuncId,
    /// The field of a cell that holds the object, and the family of those objects.
    field: FieldId,
    pub cargo: ClassId,
    lists: std::rc::Rc<Structure>,
    skeleton: Skeleton,
}

impl Handover {
    pub fn find(world: &World, method: FuncId) -> Option<Handover> {
        let summary = world.effects.summary(method);
let component = &world.calls.components()[world.calls.component_of(method)?];
        if !world.calls.is_recursive(method) || component.len() > 1 {
            return None;
        }
        let moves = summary.stores.iter().filter(|store| summary.nodes[store.to] == Node::Loaded);
        let mut fields: Vec<FieldId> = moves
            .filter_map(|store| match store.slot {
                Slot::Field(field) => Some(field),
                _ => None,
            })
            .collect();
        fields.sort_unstable();
        fields.dedup();
        fields.into_iter().find_map(|field| Handover::through(world, method, field))
    }

    fn through(world: &World, method: FuncId, field: FieldId) -> Option<Handover> {
        let program = world.program;
        let cargo = cargo::family_in(world, field)?;
        let cell = program.fields[field].owner;
        world.ownership.encapsulating(world, cell).into_iter().find_map(|lists| {
            let skeleton = Skeleton::of(world, method, &lists)?;
            let handover = Handover { method, field, cargo, lists, skeleton };
            let holds = !handover.lists.has_part(program, cargo)
                && !handover.skeleton.classes().any(|class| handover.is_hidden(program, class))
                && cargo::leads_nowhere(world, &handover)
                && cargo::comes_only_from_lists(world, &handover)
                && zones::fills_own_lists(world, &handover)
                && skeleton::is_settled(world, &handover);
            holds.then_some(handover)
        })
    }

    /// Whether the class is that of a cell or of the cargo, or of an array of them.
    fn is_hidden(&self, program: &Program, class: ClassId) -> bool {
        self.lists.has_part(program, class) || family(program, class) == Some(self.cargo)
    }

    fn hidden_classes(&self, program: &Program) -> impl Iterator<Item = ClassId> {
        let is_array = |class: ClassId| matches!(program.classes[class].kind, ClassKind::Array(_));
        program
            .classes
            .keys()
            .filter(move |&class| !is_array(class) && self.is_hidden(program, class))
    }

    /// Whether a reference of this type may be a cell or cargo.
    fn may_be_hidden(&self, program: &Program, class: ClassId) -> bool {
        self.hidden_classes(program).any(|hidden| program.is_subtype(hidden, class))
    }

    fn is_hidden_slot(&self, program: &Program, slot: Slot) -> bool {
        match slot {
            Slot::Field(field) => self.is_hidden(program, program.fields[field].owner),
            slot => slot == Slot::Any,
        }
    }

    /// Whether a site's verdict in the view holds for the real program.
    pub fn covers(&self, world: &World, handlers: &Handlers, site: &Site) -> bool {
        site.plans.iter().all(|plan| {
            let (id, blocks, handler) = match plan {
                Plan::Loop(plan) => {
                    (plan.function, &plan.blocks, plan.unwind.as_ref().map(|edge| edge.target))
                }
                Plan::Calls(plan) => (plan.function, &plan.blocks, None),
            };
            let (program, function) = (world.program, &world.program.functions[id]);
            let mut insts: Vec<Value> =
                blocks.iter().flat_map(|&block| function.blocks[block].insts.clone()).collect();
            let count = insts.len();
            insts.retain(|&inst| !self.is_called_by(program, function.op(inst)));
            let is_called = insts.len() < count;
            let is_harmless = |&inst: &Value| {
                let is_direct = direct_access(program, function.op(inst)).is_some();
                let mut is_harmless = true;
                world.for_each_slot(id, inst, |slot, is_write| {
                    is_harmless &= !(self.is_hidden_slot(program, slot)
                        && (is_called || is_write || is_direct))
                });
                is_harmless
            };
            let is_seen = || {
                let reads = handlers.after(world, id, handler);
                let mut writes = world.effects.summary(self.method).writes();
                writes.any(|write| reads.handler_reading(write.slot).is_some())
            };
            insts.iter().all(is_harmless) && !(is_called && is_seen())
        })
    }

    pub fn is_called_in(&self, program: &Program, site: &Site) -> bool {
        site.plans.iter().any(|plan| {
            let (id, blocks) = match plan {
                Plan::Loop(plan) => (plan.function, &plan.blocks),
                Plan::Calls(plan) => (plan.function, &plan.blocks),
            };
            let function = &program.functions[id];
            let mut insts = blocks.iter().flat_map(|&block| &function.blocks[block].insts);
            insts.any(|&inst| self.is_called_by(program, function.op(inst)))
        })
    }

    fn is_called_by(&self, program: &Program, op: &Op) -> bool {
        matches!(*op, Op::Call(callee, _) if program.targets(callee)[..] == [self.method])
    }
}

fn declared_class(storage: Storage) -> Option<ClassId> {
    match storage {
        Storage::Ref(class) => Some(class),
        _ => None,
    }
}

/// Each instruction that a run can reach.
fn all_instructions<'p>(world: &World<'p>) -> impl Iterator<Item = (FuncId, Value, &'p Op)> {
    let program = world.program;
    world.calls.bottom_up().flat_map(move |id| instructions(program, id))
}

fn instructions(program: &Program, id: FuncId) -> impl Iterator<Item = (FuncId, Value, &Op)> {
    let function = &program.functions[id];
    let insts = function.blocks.values().flat_map(|block| &block.insts);
    insts.map(move |&inst| (id, inst, function.op(inst)))
}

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
mod settled;
mod skeleton;
mod view;
mod zones;

use rustc_hash::FxHashSet;
use uma_effects::{Node, NodeId, Slot};
use uma_mil::{Block, ClassId, ClassKind, FieldId, FuncId, Op, Program, Storage, Value};

use self::skeleton::Skeleton;
use crate::code::Code;
use crate::handlers::Handlers;
use crate::ownership::{Structure, family};
use crate::world::{World, direct_access};

/// Each candidate takes some passes over the program, and each that holds a second analysis.
const MAX_CANDIDATES: usize = 8;
const MAX_HANDOVERS: usize = 2;

pub struct Handover {
    method: FuncId,
    /// The field of a cell that holds the object, and the family of those objects.
    field: FieldId,
    pub cargo: ClassId,
    lists: std::rc::Rc<Structure>,
    skeleton: Skeleton,
}

impl Handover {
    pub fn find_all(world: &World) -> Vec<Handover> {
        let alone = world.calls.components().iter().filter(|component| component.len() == 1);
        let methods = alone
            .map(|component| component[0])
            .filter(|&id| world.calls.is_recursive(id) && !world.program.is_library(id));
        let candidates = methods
            .flat_map(|id| moved_through(world, id).into_iter().map(move |field| (id, field)));
        let found = candidates
            .take(MAX_CANDIDATES)
            .filter_map(|(id, field)| Handover::through(world, id, field));
        found.take(MAX_HANDOVERS).collect()
    }

    /// The method, and all that it calls.
    pub fn methods(&self, world: &World) -> impl Iterator<Item = FuncId> + use<> {
        reachable(world, [self.method], None).into_iter()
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
                && settled::is_settled(world, &handover);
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

    /// Whether a verdict on this code of the view holds for the real program.
    pub fn covers(
        &self,
        world: &World,
        handlers: &Handlers,
        code: &Code,
        handler: Option<Block>,
    ) -> bool {
        let (program, id, function) = (world.program, code.body.id, code.function());
        let is_called = self.is_called_in(program, code);
        let is_harmless = |&inst: &Value| {
            let is_direct = direct_access(program, function.op(inst)).is_some();
            let mut is_harmless = true;
            world.for_each_slot(id, inst, |slot, is_write| {
                is_harmless &=
                    !(self.is_hidden_slot(program, slot) && (is_called || is_write || is_direct))
            });
            is_harmless || self.is_called_by(program, function.op(inst))
        };
        let is_seen = || {
            let reads = handlers.after(world, id, handler);
            let mut writes = world.effects.summary(self.method).writes();
            writes.any(|write| reads.handler_reading(write.slot).is_some())
        };
        code.values.iter().all(is_harmless) && !(is_called && is_seen())
    }

    pub fn is_called_in(&self, program: &Program, code: &Code) -> bool {
        code.values.iter().any(|&inst| self.is_called_by(program, code.function().op(inst)))
    }

    /// The class of the objects of one of the method's summary's nodes.
    fn class_of(world: &World, method: FuncId, node: NodeId) -> ClassId {
        let (summary, function) = (world.effects.summary(method), &world.program.functions[method]);
        match summary.nodes[node] {
            Node::Param(index) => {
                world
                    .bounds()
                    .of(method, function.blocks[function.entry()].params[index as usize])
                    .class
            }
            _ => summary.class_of(node).class,
        }
    }

    fn is_called_by(&self, program: &Program, op: &Op) -> bool {
        matches!(*op, Op::Call(callee, _) if program.targets(callee)[..] == [self.method])
    }
}

/// The fields that a method both loads from and, in new cells of another class, stores to.
fn moved_through(world: &World, method: FuncId) -> Vec<FieldId> {
    let (program, summary) = (world.program, world.effects.summary(method));
    let moves = summary.stores.iter().filter(|store| {
        matches!(summary.nodes[store.from], Node::Fresh(_))
            && summary.loads.iter().any(|load| (load.to, load.slot) == (store.to, store.slot))
    });
    let field = |slot| if let Slot::Field(field) = slot { Some(field) } else { None };
    let mut fields: Vec<FieldId> = moves.filter_map(|store| field(store.slot)).collect();
    fields.retain(|&field| {
        program.fields[field].storage != Storage::Ref(program.fields[field].owner)
    });
    fields.sort_unstable();
    fields.dedup();
    fields
}

fn declared_class(storage: Storage) -> Option<ClassId> {
    match storage {
        Storage::Ref(class) => Some(class),
        _ => None,
    }
}

/// The functions that `starts` lead to without passing through `barrier`.
fn reachable(
    world: &World,
    starts: impl IntoIterator<Item = FuncId>,
    barrier: Option<FuncId>,
) -> FxHashSet<FuncId> {
    let (mut pending, mut found): (Vec<FuncId>, _) =
        (starts.into_iter().collect(), FxHashSet::default());
    while let Some(id) = pending.pop() {
        if Some(id) != barrier && found.insert(id) {
            pending.extend(world.calls.callees(id));
        }
    }
    found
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

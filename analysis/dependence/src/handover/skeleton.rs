//! The pointers that lead from a node down to lists, and why they can be relied on.

use rustc_hash::FxHashSet;
use uma_effects::{Node, NodeId, Slot, Summary};
use uma_mil::{Block, ClassId, ClassKind, FieldId, FuncId, Native, Op, Program, Value};

use super::{Handover, all_instructions, declared_class, instructions};
use crate::code::Body;
use crate::ownership::{Structure, family};
use crate::world::World;

pub struct Skeleton {
    /// The parameter that is the node, and the nodes' family.
    pub parameter: usize,
    pub node: ClassId,
    /// The fields that hold nodes, or arrays of them.
    pub child_fields: Vec<FieldId>,
    /// The fields that lead from a node to its own lists, each with the family of its targets.
    pub own_fields: Vec<(FieldId, ClassId)>,
    /// A field by which a list holds its cells.
    pub head: FieldId,
}

impl Skeleton {
    /// Reads it off the paths by which the method comes to lists.
    pub fn of(world: &World, method: FuncId, lists: &Structure) -> Option<Skeleton> {
        let (program, summary) = (world.program, world.effects.summary(method));
        let heads = summary.accesses.iter().filter_map(|access| match access.slot {
            Slot::Field(field)
                if lists.is_link(program, field)
                    && lists.is_owner(program, program.fields[field].owner) =>
            {
                Some((access.node, field))
            }
            _ => None,
        });
        let (ends, heads): (Vec<NodeId>, Vec<FieldId>) = heads.unzip();
        let on_the_way = leading_to(summary, ends);
        let mut starts = on_the_way.iter().filter(|&&node| summary.nodes[node] != Node::Loaded);
        let (&start, None) = (starts.next()?, starts.next()) else { return None };
        let Node::Param(parameter) = summary.nodes[start] else { return None };
        let node = plain_family(program, Handover::class_of(world, method, start))?;
        let mut skeleton = Skeleton {
            parameter: parameter as usize,
            node,
            child_fields: Vec::new(),
            own_fields: Vec::new(),
            head: heads[0],
        };
        for load in summary.loads.iter().filter(|load| on_the_way.contains(&load.to)) {
            let Slot::Field(field) = load.slot else {
                let element = plain_family(program, summary.class_of(load.to).class);
                (load.slot == Slot::RefElement && element == Some(node)).then_some(())?;
                continue;
            };
            let class = declared_class(program.fields[field].storage)?;
            if family(program, class) == Some(node) {
                skeleton.child_fields.push(field);
            } else {
                skeleton.own_fields.push((field, plain_family(program, class)?));
            }
        }
        skeleton.child_fields.sort_unstable();
        skeleton.child_fields.dedup();
        skeleton.own_fields.sort_unstable();
        skeleton.own_fields.dedup();
        Some(skeleton)
    }

    pub fn classes(&self) -> impl Iterator<Item = ClassId> {
        self.own_fields.iter().map(|own| own.1).chain([self.node])
    }

    pub fn is_own(&self, field: FieldId) -> bool {
        self.own_fields.iter().any(|own| own.0 == field)
    }

    fn has_field(&self, field: FieldId) -> bool {
        self.is_own(field) || self.child_fields.contains(&field)
    }

    /// Whether a reference of this type may be to one of its objects.
    fn may_be_in(&self, program: &Program, class: ClassId) -> bool {
        let is_open =
            class == program.known.object || program.classes[class].kind == ClassKind::Interface;
        is_open || self.classes().any(|own| plain_family(program, class) == Some(own))
    }

    fn may_hold_nodes(&self, program: &Program, array: ClassId) -> bool {
        match program.classes[array].kind {
            ClassKind::Array(element) => {
                declared_class(element).is_some_and(|class| self.may_be_node(program, class))
            }
            kind => array == program.known.object || kind == ClassKind::Interface,
        }
    }

    fn may_be_node(&self, program: &Program, class: ClassId) -> bool {
        class == program.known.object
            || program.classes[class].kind == ClassKind::Interface
            || plain_family(program, class) == Some(self.node)
    }

    fn is_changed_by(&self, program: &Program, summary: &Summary) -> bool {
        summary.writes().any(|write| match write.slot {
            Slot::Field(field) => self.has_field(field),
            Slot::RefElement => self.may_hold_nodes(program, summary.class_of(write.node).class),
            slot => slot == Slot::Any,
        })
    }
}

/// The family of a class that is no array.
fn plain_family(program: &Program, class: ClassId) -> Option<ClassId> {
    family(program, class).filter(|_| !matches!(program.classes[class].kind, ClassKind::Array(_)))
}

fn leading_to(summary: &Summary, mut pending: Vec<NodeId>) -> FxHashSet<NodeId> {
    let mut found = FxHashSet::default();
    while let Some(node) = pending.pop() {
        if found.insert(node) {
            pending.extend(summary.loads.iter().filter(|l| l.to == node).map(|load| load.from));
        }
    }
    found
}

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

/// The functions that `starts` lead to without passing through `barrier`.
pub fn reachable(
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

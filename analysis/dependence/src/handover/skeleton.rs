//! The pointers that lead from a node down to lists.

use rustc_hash::FxHashSet;
use uma_effects::{Node, NodeId, Slot, Summary};
use uma_mil::{ClassId, ClassKind, FieldId, FuncId, Program};

use super::{Handover, declared_class};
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
    /// A field by which a list holds its cells. Every list has it, of whatever subclass.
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
            head: heads.into_iter().find(|&head| program.fields[head].owner == lists.owner)?,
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

    pub fn has_field(&self, field: FieldId) -> bool {
        self.is_own(field) || self.child_fields.contains(&field)
    }

    /// Whether a reference of this type may be to one of its objects.
    pub fn may_be_in(&self, program: &Program, class: ClassId) -> bool {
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

    pub fn may_be_node(&self, program: &Program, class: ClassId) -> bool {
        class == program.known.object
            || program.classes[class].kind == ClassKind::Interface
            || plain_family(program, class) == Some(self.node)
    }

    pub fn is_changed_by(&self, program: &Program, summary: &Summary) -> bool {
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

//! Encapsulation: structures that are shared inside, but never between two owners.
//!
//! A queue's `head` and `tail` may point to one cell, and so may a `next` and a `previous`. The shape
//! graph says only that such pointers may share. If no code ever links the cells of one queue to those
//! of another, then two paths that meet in a cell came through the same queue. This is the papers'
//! connectivity, worked out once for a whole class.

mod links;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use uma_mil::{ClassId, ClassKind, FieldId, Program, Storage};

use crate::world::World;

/// Each takes a pass over the program, so only this many are tried.
const MAX_STRUCTURES: usize = 48;

/// An owner class and the classes that its structure is made of.
pub struct Structure {
    pub owner: ClassId,
    /// By their topmost superclasses.
    parts: FxHashSet<ClassId>,
}

#[derive(Default)]
pub struct Ownership {
    structures: RefCell<FxHashMap<ClassId, Vec<Rc<Structure>>>>,
    tried: std::cell::Cell<usize>,
}

/// The topmost superclass under `Object`, of an array's innermost elements if it is an array.
pub fn family(program: &Program, mut class: ClassId) -> Option<ClassId> {
    while let ClassKind::Array(element) = program.classes[class].kind {
        let Storage::Ref(inner) = element else { return None };
        class = inner;
    }
    let data = &program.classes[class];
    let parent = |class: &ClassId| {
        program.classes[*class].superclass.filter(|&parent| parent != program.known.object)
    };
    let is_plain =
        class != program.known.object && data.kind != ClassKind::Interface && !data.is_immutable;
    std::iter::successors(Some(class), parent).last().filter(|_| is_plain)
}

fn field_family(program: &Program, field: FieldId) -> Option<ClassId> {
    let Storage::Ref(class) = program.fields[field].storage else { return None };
    family(program, class)
}

impl Structure {
    /// The parts are `cell`, and whatever the owner's fields lead to that leads to a cell.
    fn new(program: &Program, owner: ClassId, cell: ClassId) -> Structure {
        let own_family = family(program, owner);
        let links: Vec<(ClassId, ClassId)> = program
            .fields
            .iter()
            .filter_map(|(id, field)| Some((field.owner, field_family(program, id)?)))
            .filter(|link| Some(link.1) != own_family)
            .collect();
        let mut parts = FxHashSet::from_iter([cell]);
        for _ in 0..2 {
            let is_part = |holder: ClassId| {
                family(program, holder).is_some_and(|holder| parts.contains(&holder))
            };
            let holds_part = |class: ClassId| {
                links
                    .iter()
                    .any(|link| family(program, link.0) == Some(class) && parts.contains(&link.1))
            };
            let held =
                links.iter().filter(|link| link.0 == owner || is_part(link.0)).map(|link| link.1);
            let more: Vec<ClassId> = held.filter(|&class| holds_part(class)).collect();
            parts.extend(more);
        }
        Structure { owner, parts }
    }

    /// Whether objects of the class, or arrays of them, belong to the structure.
    pub fn has_part(&self, program: &Program, class: ClassId) -> bool {
        family(program, class).is_some_and(|family| self.parts.contains(&family))
    }

    /// Whether the field leads from an owner or a part to a part. An iterator's does not.
    pub fn is_link(&self, program: &Program, field: FieldId) -> bool {
        let holder = program.fields[field].owner;
        field_family(program, field).is_some_and(|family| self.parts.contains(&family))
            && (self.has_part(program, holder) || self.is_owner(program, holder))
    }

    pub fn is_owner(&self, program: &Program, class: ClassId) -> bool {
        program.is_subtype(class, self.owner)
    }
}

impl Ownership {
    /// The structures with cells of this class in which no two owners are ever connected by links.
    pub fn encapsulating(&self, world: &World, class: ClassId) -> Vec<Rc<Structure>> {
        let program = world.program;
        let Some(cell) = family(program, class) else { return Vec::new() };
        let find = || {
            let holders =
                program.fields.iter().filter(|&(id, _)| field_family(program, id) == Some(cell));
            let mut owners: Vec<ClassId> = holders
                .map(|(_, field)| field.owner)
                .filter(|&owner| family(program, owner) != Some(cell))
                .collect();
            owners.dedup();
            let affordable = owners
                .into_iter()
                .take_while(|_| self.tried.replace(self.tried.get() + 1) < MAX_STRUCTURES);
            let structures = affordable.map(|owner| Structure::new(program, owner, cell));
            structures
                .filter(|structure| links::keeps_owners_apart(world, structure))
                .map(Rc::new)
                .collect()
        };
        self.structures.borrow_mut().entry(cell).or_insert_with(find).clone()
    }
}

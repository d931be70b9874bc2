//! Bounds on the classes of objects, and which slots such objects can have.

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use uma_mil::{ClassId, ClassKind, Program, Storage};

use crate::Slot;

/// Instances of `class`, and of its subtypes unless `is_exact`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bound {
    pub class: ClassId,
    pub is_exact: bool,
}

impl Bound {
    pub fn exactly(class: ClassId) -> Bound {
        Bound { class, is_exact: true }
    }

    pub(crate) fn below(class: ClassId) -> Bound {
        Bound { class, is_exact: false }
    }

    /// Whether one object can be within both.
    pub fn may_overlap(self, program: &Program, other: Bound) -> bool {
        let covers = |a: Bound, b: Bound| {
            a.class == b.class || !a.is_exact && program.is_subtype(b.class, a.class)
        };
        if covers(self, other) || covers(other, self) {
            return true;
        }
        match [self, other].map(|bound| program.classes[bound.class].kind) {
            _ if self.is_exact || other.is_exact => false,
            [ClassKind::Interface, _] | [_, ClassKind::Interface] => true,
            [ClassKind::Array(Storage::Ref(a)), ClassKind::Array(Storage::Ref(b))] => {
                Bound::below(a).may_overlap(program, Bound::below(b))
            }
            _ => false,
        }
    }
}

const PRIMITIVES: [Storage; 8] = [
    Storage::Boolean,
    Storage::Byte,
    Storage::Char,
    Storage::Short,
    Storage::Int,
    Storage::Long,
    Storage::Float,
    Storage::Double,
];

/// The tree of superclasses, with ancestor tests in constant time.
pub(crate) struct Hierarchy {
    preorder: Vec<ClassId>,
    subtrees: SecondaryMap<ClassId, Range<usize>>,
    cloneable: Vec<ClassId>,
}

impl Hierarchy {
    pub fn new(program: &Program) -> Hierarchy {
        let mut children: SecondaryMap<ClassId, Vec<ClassId>> = SecondaryMap::new();
        for (class, data) in program.classes.iter().filter(|it| it.0 != program.known.object) {
            children[data.superclass.unwrap_or(program.known.object)].push(class);
        }
        let mut preorder = Vec::new();
        let mut pending = vec![program.known.object];
        while let Some(class) = pending.pop() {
            preorder.push(class);
            pending.extend(&children[class]);
        }
        let mut subtrees: SecondaryMap<ClassId, Range<usize>> = SecondaryMap::new();
        for (start, &class) in preorder.iter().enumerate().rev() {
            let end = children[class].iter().map(|&child| subtrees[child].end).max();
            subtrees[class] = start..end.unwrap_or(start + 1);
        }
        let marker = program.classes.iter().find(|it| it.1.name == "java.lang.Cloneable");
        let is_cloneable =
            |&class: &ClassId| marker.is_some_and(|it| program.is_subtype(class, it.0));
        let cloneable = program.classes.keys().filter(is_cloneable).collect();
        Hierarchy { preorder, subtrees, cloneable }
    }

    fn extends(&self, class: ClassId, ancestor: ClassId) -> bool {
        self.subtrees[ancestor].contains(&self.subtrees[class].start)
    }

    pub fn join(&self, program: &Program, a: Bound, b: Bound) -> Bound {
        if a.class == b.class {
            return Bound { class: a.class, is_exact: a.is_exact && b.is_exact };
        }
        let mut ancestors =
            std::iter::successors(Some(a.class), |&it| program.classes[it].superclass);
        let common = ancestors.find(|&ancestor| self.extends(b.class, ancestor));
        Bound::below(common.unwrap_or(program.known.object))
    }

    /// Whether some object within the bound has the field or the elements.
    pub fn may_have(&self, program: &Program, bound: Bound, slot: Slot) -> bool {
        match (slot, program.classes[bound.class].kind) {
            (Slot::Any | Slot::Static(_), _) | (_, ClassKind::Interface) => true,
            (Slot::Field(field), _) => {
                let owner = program.fields[field].owner;
                self.extends(bound.class, owner)
                    || !bound.is_exact && self.extends(owner, bound.class)
            }
            (_, ClassKind::Array(element)) => slot == Slot::of_element(element),
            _ => bound == Bound::below(program.known.object),
        }
    }

    /// The slots that a copy of an array within the bound can touch.
    pub fn element_slots(&self, program: &Program, bound: Bound) -> Vec<Slot> {
        let all = PRIMITIVES.into_iter().map(Slot::Element).chain([Slot::RefElement]);
        all.filter(|&slot| self.may_have(program, bound, slot)).collect()
    }

    /// The slots that a clone of an object within the bound can touch.
    pub fn cloned_slots(&self, program: &Program, bound: Bound) -> Vec<Slot> {
        let classes = if bound.is_exact {
            std::slice::from_ref(&bound.class)
        } else if bound.class == program.known.object
            || program.classes[bound.class].kind == ClassKind::Interface
        {
            &self.cloneable
        } else {
            &self.preorder[self.subtrees[bound.class].clone()]
        };
        let mut slots = self.element_slots(program, bound);
        slots.extend(classes.iter().flat_map(|&class| program.all_fields(class)).map(Slot::Field));
        slots.sort_unstable();
        slots.dedup();
        slots
    }
}

/// The bound on what a slot of this type holds; `None` if that is a primitive or immutable.
pub(crate) fn mutable_bound(program: &Program, storage: Storage) -> Option<Bound> {
    match storage {
        Storage::Ref(class) if !program.classes[class].is_immutable => Some(Bound::below(class)),
        _ => None,
    }
}

/// Whether it is an array of primitives or of immutable objects.
pub(crate) fn is_leaf_array(program: &Program, class: ClassId) -> bool {
    matches!(program.classes[class].kind,
        ClassKind::Array(element) if mutable_bound(program, element).is_none())
}

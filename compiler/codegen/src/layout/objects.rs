//! Packs the fields of each class, filling the gaps that alignment and superclasses leave.

use std::cmp::Reverse;
use std::ops::Range;

use cranelift_entity::{EntitySet, SecondaryMap};
use uma_mil::{ClassId, ClassKind, FieldId, Native, Op, Program};
use uma_runtime::object::{CLASS_BYTES, Shape, padded};

use super::{Hierarchy, storage_bytes};

const IDENTITY_BYTES: usize = 4;

pub struct Objects {
    offsets: SecondaryMap<FieldId, u32>,
    /// Indexed by class number.
    shapes: Vec<Shape>,
}

/// The fields of a class and its superclasses.
#[derive(Clone, Default)]
struct Packing {
    end: usize,
    gaps: Vec<Range<usize>>,
    references: Vec<u32>,
    has_identity: bool,
}

impl Packing {
    fn new(has_identity: bool) -> Packing {
        let end = CLASS_BYTES + if has_identity { IDENTITY_BYTES } else { 0 };
        Packing { end, has_identity, ..Packing::default() }
    }

    fn place(&mut self, bytes: usize) -> usize {
        let fits = |gap: &Range<usize>| gap.start.next_multiple_of(bytes) + bytes <= gap.end;
        let room = match self.gaps.iter().position(fits) {
            Some(index) => self.gaps.swap_remove(index),
            None => {
                let end = self.end.next_multiple_of(bytes) + bytes;
                std::mem::replace(&mut self.end, end)..end
            }
        };
        let offset = room.start.next_multiple_of(bytes);
        let around = [room.start..offset, offset + bytes..room.end];
        self.gaps.extend(around.into_iter().filter(|gap| !gap.is_empty()));
        offset
    }

    fn shape(&self) -> Shape {
        let (bytes, references) = (padded(self.end) as u32, self.references.as_slice().into());
        Shape::Instance { bytes, references, has_identity: self.has_identity }
    }
}

impl Objects {
    pub fn new(program: &Program, hierarchy: &Hierarchy) -> Objects {
        let numbered = numbered_classes(program);
        let mut offsets = SecondaryMap::new();
        let mut packings: SecondaryMap<ClassId, Packing> = SecondaryMap::new();
        for &class in hierarchy.top_down() {
            let data = &program.classes[class];
            // `Object` has no fields, so its subclasses are free to use its identity's place.
            let mut packing = match data.superclass.filter(|&parent| parent != program.known.object)
            {
                Some(parent) => packings[parent].clone(),
                None => Packing::new(numbered.contains(class)),
            };
            let mut fields = data.fields.clone();
            fields.sort_by_key(|&field| Reverse(storage_bytes(program.fields[field].storage)));
            for field in fields {
                let storage = program.fields[field].storage;
                offsets[field] = packing.place(storage_bytes(storage)) as u32;
                packing.references.extend(storage.is_ref().then_some(offsets[field]));
            }
            packings[class] = packing;
        }
        let shape = |&class: &ClassId| match program.classes[class].kind {
            ClassKind::Array(element) => Shape::Array {
                shift: storage_bytes(element).ilog2() as u8,
                holds_references: element.is_ref(),
            },
            _ => packings[class].shape(),
        };
        let unused_zero = Packing::new(false).shape();
        let shapes =
            [unused_zero].into_iter().chain(hierarchy.classes().iter().map(shape)).collect();
        Objects { offsets, shapes }
    }

    pub fn offset(&self, field: FieldId) -> usize {
        self.offsets[field] as usize
    }

    pub fn shapes(&self) -> &[Shape] {
        &self.shapes
    }
}

/// The classes whose instances may be given an identity, with their superclasses.
fn numbered_classes(program: &Program) -> EntitySet<ClassId> {
    let mut numbered = EntitySet::new();
    let mut add = |class| {
        let ancestors = std::iter::successors(Some(class), |&at| program.classes[at].superclass);
        ancestors.take_while(|&ancestor| numbered.insert(ancestor)).count();
    };
    add(program.known.class);
    for function in program.functions.values() {
        for &inst in function.blocks.values().flat_map(|block| &block.insts) {
            let Op::Native(Native::SetIdentity, args) = function.op(inst) else { continue };
            match *function.op(args[0]) {
                Op::New(class) => add(class),
                // The original was numbered too, if its class needs it.
                Op::Native(Native::Clone, _) => {}
                _ => program.classes.keys().for_each(&mut add),
            }
        }
    }
    numbered
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_fields_fill_the_gap_before_a_long() {
        let mut packing = Packing::new(false);
        assert_eq!([8, 2, 1, 4, 1].map(|bytes| packing.place(bytes)), [8, 4, 6, 16, 7]);
        assert_eq!(packing.end, 20);
    }
}

//! Concrete heaps for the random programs.

use uma_mil::{ClassId, FieldId, StaticId, Value};

use super::statements::{FIELDS, Offset, VARIABLES};
use crate::domain::{Object, Referent, Slot, Snapshot, Var};

pub const ELEMENTS: usize = 6;
pub const CELLS: usize = FIELDS as usize + ELEMENTS;

pub fn class() -> ClassId {
    ClassId::from_u32(0)
}

pub fn variable(index: usize) -> Var {
    Var::Value(Value::from_u32(index as u32))
}

pub fn the_static() -> Slot {
    Slot::Static(StaticId::from_u32(0))
}

#[derive(Clone, Debug, Default)]
pub struct Concrete {
    pub variables: [Option<usize>; VARIABLES],
    pub the_static: Option<usize>,
    /// The fields, and then the elements.
    pub objects: Vec<[Option<usize>; CELLS]>,
    /// The innermost loop's.
    pub counter: usize,
    /// The variables and counters of the calls under way.
    pub callers: Vec<([Option<usize>; VARIABLES], usize)>,
}

impl Concrete {
    pub fn allocate(&mut self, cells: [Option<usize>; CELLS]) -> Option<usize> {
        self.objects.push(cells);
        Some(self.objects.len() - 1)
    }

    pub fn cell(&mut self, base: usize, offset: Offset) -> &mut Option<usize> {
        let index = match offset {
            Offset::Field(field) => field as usize,
            Offset::Element(index) => FIELDS as usize + index,
            Offset::Counted(shift) => {
                (FIELDS as usize + 1 + self.counter).wrapping_add_signed(shift)
            }
        };
        &mut self.objects[self.variables[base].unwrap()][index]
    }

    pub fn snapshot(&self, is_visible: impl Fn(Slot) -> bool) -> Snapshot {
        let slot = |index: usize| {
            if index < FIELDS as usize {
                Slot::Field(FieldId::from_u32(index as u32))
            } else {
                Slot::ELEMENT
            }
        };
        let variables = self
            .variables
            .iter()
            .enumerate()
            .map(|(index, &target)| (Slot::Var(variable(index)), target));
        let roots =
            variables.chain(is_visible(the_static()).then_some((the_static(), self.the_static)));
        let object = |cells: &[Option<usize>; CELLS]| {
            let pointers = cells
                .iter()
                .enumerate()
                .filter_map(|(index, &target)| Some((slot(index), target?)));
            Object {
                class: class(),
                pointers: pointers.filter(|pointer| is_visible(pointer.0)).collect(),
            }
        };
        Snapshot {
            roots: roots
                .map(|(slot, target)| (slot, target.map_or(Referent::Null, Referent::Object)))
                .collect(),
            objects: self.objects.iter().map(object).collect(),
        }
    }
}

//! A copy of the program's heap, kept up by its allocations and stores, with room beside each
//! variable for the accesses that have been made to it.
//!
//! An object's copy lasts until another is allocated at its address. Objects that the runtime
//! makes are immutable and have none.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use uma_mil::{ClassId, ClassKind, FieldId, Program, StaticId};

use crate::plans::History;

/// The most variables that are mirrored at once, at 40 bytes each.
pub const MOST_CELLS: usize = 50_000_000;

#[derive(Clone, Default)]
pub struct Cell {
    pub value: u64,
    pub history: History,
}

pub struct Object {
    pub class: ClassId,
    /// How many objects were made before it, plus one.
    pub serial: u64,
    pub is_immutable: bool,
    /// The elements, or the fields in the order of `Program::all_fields`.
    pub cells: Box<[Cell]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Member {
    Static(StaticId),
    Field(FieldId),
    Element(ClassId, u32),
}

/// One variable of the whole run.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Location {
    /// The serial of its object, or 0 for a static.
    pub object: u64,
    pub member: Member,
}

/// A variable as compiled code names it, with the address of its object.
#[derive(Clone, Copy)]
pub enum Address {
    Static(StaticId),
    Field(u64, FieldId),
    Element(u64, u64),
}

pub struct Mirror<'a> {
    program: &'a Program,
    /// Each class's fields, and the index of each field among them.
    fields: SecondaryMap<ClassId, Vec<FieldId>>,
    positions: SecondaryMap<FieldId, usize>,
    statics: Vec<Cell>,
    objects: FxHashMap<u64, Object>,
    made: u64,
    cells: usize,
}

impl<'a> Mirror<'a> {
    pub fn new(program: &'a Program) -> Mirror<'a> {
        let (mut fields, mut positions) = (SecondaryMap::new(), SecondaryMap::new());
        for class in program.classes.keys() {
            let all = program.all_fields(class);
            all.iter().enumerate().for_each(|(index, &field)| positions[field] = index);
            fields[class] = all;
        }
        let statics = vec![Cell::default(); program.statics.len()];
        Mirror {
            program,
            fields,
            positions,
            statics,
            objects: FxHashMap::default(),
            made: 0,
            cells: 0,
        }
    }

    /// Gives the new object's serial. `length` counts for arrays alone.
    pub fn allocate(&mut self, address: u64, class: ClassId, length: u64) -> u64 {
        let data = &self.program.classes[class];
        let count = match data.kind {
            ClassKind::Array(_) => length as usize,
            _ => self.fields[class].len(),
        };
        self.forget(address);
        self.made += 1;
        self.cells += count;
        if !data.is_immutable && !self.is_full() {
            let cells = vec![Cell::default(); count].into();
            self.objects
                .insert(address, Object { class, serial: self.made, is_immutable: false, cells });
        } else if data.is_immutable {
            self.cells -= count;
        }
        self.made
    }

    pub fn is_full(&self) -> bool {
        self.cells > MOST_CELLS
    }

    pub fn forget(&mut self, address: u64) {
        self.cells -= self.objects.remove(&address).map_or(0, |object| object.cells.len());
    }

    pub fn freeze(&mut self, address: u64) {
        self.objects.entry(address).and_modify(|object| object.is_immutable = true);
    }

    pub fn object(&self, address: u64) -> Option<&Object> {
        self.objects.get(&address)
    }

    pub fn fields(&self, class: ClassId) -> &[FieldId] {
        &self.fields[class]
    }

    /// A number for a reference that no other object of the run has.
    pub fn identity(&self, address: u64) -> u64 {
        self.object(address).map_or(address, |object| !object.serial)
    }

    pub fn static_value(&self, id: StaticId) -> u64 {
        self.statics[id.index()].value
    }

    pub fn field_value(&self, object: u64, field: FieldId) -> Option<u64> {
        let object = self.object(object)?;
        let position = self.positions[field];
        (self.fields[object.class].get(position) == Some(&field))
            .then(|| object.cells[position].value)
    }

    pub fn cell(&mut self, address: Address) -> Option<(Location, &mut Cell)> {
        let (object, index) = match address {
            Address::Static(id) => {
                let location = Location { object: 0, member: Member::Static(id) };
                return Some((location, &mut self.statics[id.index()]));
            }
            Address::Field(object, field) => (object, self.positions[field]),
            Address::Element(array, index) => (array, index as usize),
        };
        let object = self.objects.get_mut(&object)?;
        let member = match address {
            Address::Field(_, field) => Member::Field(field),
            _ => Member::Element(object.class, index as u32),
        };
        Some((Location { object: object.serial, member }, object.cells.get_mut(index)?))
    }
}

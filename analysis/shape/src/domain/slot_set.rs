//! Sets of fields, statics and array elements: what a function can see of the heap.

use uma_mil::{FieldId, StaticId};

use super::{Bits, Labels, Slot};

#[derive(Clone, Debug, Default)]
pub struct SlotSet {
    fields: Bits,
    statics: Bits,
    elements: bool,
    labels: Labels,
}

impl SlotSet {
    pub fn insert(&mut self, slot: Slot) {
        match slot {
            Slot::Field(field) => drop(self.fields.insert(field.as_u32() as usize)),
            Slot::Static(id) => drop(self.statics.insert(id.as_u32() as usize)),
            Slot::Element(_) => self.elements = true,
            Slot::Var(_) | Slot::Dropped => {}
        }
        self.labels = self.labels | slot.label();
    }

    pub fn contains(&self, slot: Slot) -> bool {
        match slot {
            Slot::Field(field) => self.fields.contains(field.as_u32() as usize),
            Slot::Static(id) => self.statics.contains(id.as_u32() as usize),
            Slot::Element(_) => self.elements,
            Slot::Var(_) | Slot::Dropped => false,
        }
    }

    pub(crate) fn union_with(&mut self, other: &SlotSet) {
        self.fields.union_with(&other.fields);
        self.statics.union_with(&other.statics);
        self.elements |= other.elements;
        self.labels = self.labels | other.labels;
    }

    pub fn iter(&self) -> impl Iterator<Item = Slot> {
        let fields = self.fields.iter().map(|field| Slot::Field(FieldId::from_u32(field as u32)));
        let statics = self.statics.iter().map(|id| Slot::Static(StaticId::from_u32(id as u32)));
        fields.chain(self.elements.then_some(Slot::ELEMENT)).chain(statics)
    }

    pub(crate) fn labels(&self) -> Labels {
        self.labels
    }
}

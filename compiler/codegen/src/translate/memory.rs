//! Loads and stores: of fields, statics, elements, headers and raw memory.

use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData, types};
use uma_mil::{FieldId, Op, StaticId, Storage, Value};
use uma_runtime::object::{ELEMENTS_OFFSET, LENGTH_OFFSET, REFERENCE_SHIFT};

use super::emitter::Region;
use super::{Translator, clif_type};
use crate::layout::storage_bytes;

/// A variable in the heap or the image.
pub struct Place {
    pub base: ir::Value,
    pub offset: i32,
    pub storage: Storage,
    pub flags: MemFlagsData,
}

/// The type that holds it in memory.
pub fn stored_type(storage: Storage) -> ir::Type {
    match storage {
        Storage::Boolean | Storage::Byte => types::I8,
        Storage::Char | Storage::Short => types::I16,
        Storage::Ref(_) => types::I32,
        _ => clif_type(storage.ty()),
    }
}

impl Translator<'_, '_> {
    /// The variable that a load or a store accesses.
    pub(super) fn place(&mut self, access: &Op) -> Place {
        match *access {
            Op::GetField { object, field } | Op::SetField { object, field, .. } => {
                self.field(object, field)
            }
            Op::GetStatic(field) | Op::SetStatic(field, _) => self.static_field(field),
            Op::GetElement { array, index, element }
            | Op::SetElement { array, index, element, .. } => self.element(array, index, element),
            _ => unreachable!("{access:?} accesses no variable"),
        }
    }

    fn within(&mut self, object: Value, offset: usize, storage: Storage, region: Region) -> Place {
        let flags = self.out.access(region).with_trap_code(self.null_trap(object, offset));
        Place { base: self.value(object), offset: offset as i32, storage, flags }
    }

    fn field(&mut self, object: Value, field: FieldId) -> Place {
        let (offset, storage) =
            (self.layout.objects.offset(field), self.program.fields[field].storage);
        self.within(object, offset, storage, Region::Member(field.as_u32()))
    }

    fn static_field(&mut self, field: StaticId) -> Place {
        Place {
            base: self.out.word(self.layout.image.static_field(field)),
            offset: 0,
            storage: self.program.statics[field].storage,
            flags: self.out.access(Region::Member(!field.as_u32())),
        }
    }

    fn element(&mut self, array: Value, index: Value, storage: Storage) -> Place {
        let (array, index) = (self.value(array), self.value(index));
        let base = self.out.indexed(array, index, storage_bytes(storage));
        self.element_at(base, 0, storage)
    }

    /// The element that lies `offset` bytes after the first of an array at `base`.
    pub(super) fn element_at(&mut self, base: ir::Value, offset: i32, storage: Storage) -> Place {
        let kind = match storage {
            Storage::Ref(_) => 0,
            _ => 2 * storage_bytes(storage) as u32 + u32::from(storage.ty().is_float()),
        };
        let flags = self.out.access(Region::Elements(kind));
        Place { base, offset: ELEMENTS_OFFSET as i32 + offset, storage, flags }
    }

    pub(super) fn load(&mut self, Place { base, offset, storage, flags }: Place) -> ir::Value {
        if storage.is_ref() {
            let compressed = self.out.ins().uload32(flags, base, offset);
            return self.out.ins().ishl_imm_u(compressed, i64::from(REFERENCE_SHIFT));
        }
        let stored = self.out.ins().load(stored_type(storage), flags, base, offset);
        match storage {
            Storage::Boolean | Storage::Char => self.out.ins().uextend(types::I32, stored),
            Storage::Byte | Storage::Short => self.out.ins().sextend(types::I32, stored),
            _ => stored,
        }
    }

    pub(super) fn store(&mut self, Place { base, offset, storage, flags }: Place, value: Value) {
        let mut value = self.value(value);
        if storage.is_ref() {
            value = self.out.ins().ushr_imm_u(value, i64::from(REFERENCE_SHIFT));
        }
        if self.out.type_of(value) != stored_type(storage) {
            value = self.out.ins().ireduce(stored_type(storage), value);
        }
        self.out.ins().store(flags, value, base, offset);
    }

    pub(super) fn class_number(&mut self, object: Value) -> ir::Value {
        let place = self.within(object, 0, Storage::Int, Region::Header);
        self.load(place)
    }

    /// The class number at an address that is not null.
    pub(super) fn class_number_at(&mut self, address: ir::Value) -> ir::Value {
        let flags = self.out.access(Region::Header);
        self.out.ins().load(types::I32, flags, address, 0)
    }

    /// The slot that holds an array's length, or another object's identity.
    pub(super) fn length_slot(&mut self, object: Value) -> Place {
        self.within(object, LENGTH_OFFSET, Storage::Int, Region::Header)
    }

    pub(super) fn length(&mut self, array: Value) -> ir::Value {
        let place = self.length_slot(array);
        self.load(place)
    }

    pub(super) fn frame(&mut self, words: u32) -> ir::Value {
        let slot = ir::StackSlotData::new(ir::StackSlotKind::ExplicitSlot, 8 * words.max(1), 3);
        let slot = self.out.create_sized_stack_slot(slot);
        self.out.ins().stack_addr(types::I64, slot, 0)
    }

    pub(super) fn load_raw(&mut self, ty: ir::Type, address: Value, offset: i32) -> ir::Value {
        // The context has a register, so a copy of it need not take another.
        let is_context = *self.function.op(address) == Op::Context;
        let address = if is_context { self.out.thread() } else { self.value(address) };
        self.out.ins().load(ty, MemFlagsData::trusted(), address, offset)
    }

    pub(super) fn store_raw(&mut self, value: Value, address: Value, offset: i32) {
        let (value, address) = (self.value(value), self.value(address));
        self.out.ins().store(MemFlagsData::trusted(), value, address, offset);
    }
}

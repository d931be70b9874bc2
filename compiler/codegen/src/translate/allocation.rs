//! Allocation: bumping the thread's cursor through memory that is already zero.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use uma_mil::{ClassId, ClassKind, Value};
use uma_runtime::object::{ALIGNMENT, ELEMENTS_OFFSET, MIN_OBJECT_BYTES};
use uma_runtime::{Routine, Thread};

use super::Translator;
use super::emitter::Region;
use crate::layout::storage_bytes;

impl Translator<'_, '_> {
    pub(super) fn new_object(&mut self, class: ClassId) -> ir::Value {
        let number = self.layout.hierarchy.number(class) as usize;
        let bytes = self.layout.objects.shapes()[number].bytes(0);
        let (header, bytes) = (self.out.word(number), self.out.word(bytes));
        self.allocate(header, bytes)
    }

    pub(super) fn new_array(&mut self, class: ClassId, length: Value) -> ir::Value {
        let ClassKind::Array(element) = self.program.classes[class].kind else {
            unreachable!("`NewArray` names an array class")
        };
        let number = self.out.int(self.layout.hierarchy.number(class) as i32);
        let header = self.array_header(number, length);
        let (length, rounding) =
            (self.value(length), self.out.word(ELEMENTS_OFFSET + ALIGNMENT - 1));
        let bytes = self.out.indexed(rounding, length, storage_bytes(element));
        let bytes = self.out.ins().band_imm_s(bytes, -(ALIGNMENT as i64));
        let least = self.out.word(MIN_OBJECT_BYTES);
        let bytes = self.out.ins().umax(bytes, least);
        self.allocate(header, bytes)
    }

    pub(super) fn array_header(&mut self, number: ir::Value, length: Value) -> ir::Value {
        let length = self.value(length);
        let (number, length) = (self.out.as_word(number), self.out.as_word(length));
        let high_half = self.out.ins().ishl_imm_u(length, 32);
        self.out.ins().bor(high_half, number)
    }

    fn allocate(&mut self, header: ir::Value, bytes: ir::Value) -> ir::Value {
        let (fits, refill, done) =
            (self.out.create_block(), self.out.cold_block(), self.out.create_block());
        let thread = self.out.thread();
        let start = self.out.thread_field(types::I64, thread, Thread::CURSOR_OFFSET);
        let end = self.out.ins().iadd(start, bytes);
        let limit = self.out.thread_field(types::I64, thread, Thread::LIMIT_OFFSET);
        let has_room = self.out.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, limit);
        self.out.ins().brif(has_room, fits, &[], refill, &[]);

        // A collection may come between any two instructions. With the header written first, it
        // never finds a gap among the objects below the cursor.
        self.out.switch_to_block(fits);
        let flags = self.out.access(Region::Header);
        self.out.ins().store(flags, header, start, 0);
        self.out.set_thread_field(thread, Thread::CURSOR_OFFSET, end);
        self.out.ins().jump(done, &[start.into()]);

        self.out.switch_to_block(refill);
        let object = self.routine_result(Routine::Allocate, &[header]);
        self.out.ins().jump(done, &[object.into()]);

        let object = self.out.append_block_param(done, types::I64);
        self.out.switch_to_block(done);
        object
    }
}

//! Java's run-time checks and type tests.
//!
//! A check whose fault needs no arguments and has no handler in this function is a trap, which
//! keeps the code in one block. A null check is then often the very access that follows it. Any
//! other check branches to a cold call.

use std::ops::Range;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, TrapCode, types};
use uma_mil::{Callee, Check, ClassId, Constant, Fault, Loc, Op, Storage, Value};
use uma_runtime::object::ClassNumber;
use uma_runtime::{Routine, Thread};

use super::Translator;
use super::emitter::UNREACHABLE;

/// No system maps this much at address 0.
const NULL_PAGE_BYTES: usize = 4096;

impl Translator<'_, '_> {
    pub(super) fn check(&mut self, check: Check) {
        match check {
            Check::NotNull(object) if self.unwind.is_none() => {
                self.deferred_null_check = Some((object, self.loc));
            }
            Check::NotNull(object) => self.require(self.value(object), Fault::NullPointer, &[]),
            Check::NotZero(divisor) => {
                self.require(self.value(divisor), Fault::DivisionByZero, &[])
            }
            Check::Bounds { index, length } => {
                let (index, length) = (self.value(index), self.value(length));
                let is_inside = self.out.ins().icmp(IntCC::UnsignedLessThan, index, length);
                self.require(is_inside, Fault::IndexOutOfBounds, &[index, length]);
            }
            Check::Length(length) => {
                let length = self.value(length);
                let is_valid =
                    self.out.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, length, 0);
                self.require(is_valid, Fault::NegativeArraySize, &[length]);
            }
            Check::Cast { object, class } => self.unless_null(object, |this, object, number| {
                let is_member = this.is_member(number, class);
                let class = this.constant(Constant::Class(class));
                this.require(is_member, Fault::ClassCast, &[object, class]);
            }),
            Check::Store { array, value } => self.unless_null(value, |this, value, number| {
                let fits = this.fits_in(array, number);
                this.require(fits, Fault::ArrayStore, &[value]);
            }),
        }
    }

    pub(super) fn check_stack(&mut self) {
        let thread = self.out.thread();
        let position = self.out.ins().get_stack_pointer(types::I64);
        let limit = self.out.thread_field(types::I64, thread, Thread::STACK_LIMIT_OFFSET);
        let has_room = self.out.ins().icmp(IntCC::UnsignedGreaterThan, position, limit);
        self.require(has_room, Fault::StackOverflow, &[]);
    }

    /// Throws `fault` if `condition` is zero.
    fn require(&mut self, condition: ir::Value, fault: Fault, args: &[ir::Value]) {
        if args.is_empty()
            && self.unwind.is_none()
            && let Some(code) = self.trap_code(fault, self.loc)
        {
            self.out.ins().trapz(condition, code);
            return;
        }
        let (failed, passed) = (self.out.cold_block(), self.out.create_block());
        self.out.ins().brif(condition, passed, &[], failed, &[]);
        self.out.switch_to_block(failed);
        let mut words = args.to_vec();
        words.resize_with(2, || self.out.word(0));
        words.push(self.out.entry(self.program.known.faults[fault as usize]));
        self.routine(Routine::Fault, &words);
        self.out.unreachable();
        self.out.switch_to_block(passed);
    }

    /// The code names the place too, since Cranelift may fold a load into a later instruction.
    fn trap_code(&mut self, fault: Fault, loc: Loc) -> Option<TrapCode> {
        let traps = &mut self.out.uses.traps;
        if traps.last() != Some(&(fault, loc)) {
            if traps.len() + 1 == usize::from(UNREACHABLE) {
                return None;
            }
            traps.push((fault, loc));
        }
        TrapCode::user(traps.len() as u8)
    }

    /// Makes the deferred null check now, unless `op` can make it or may come before it.
    pub(super) fn check_null_before(&mut self, op: &Op) {
        let accessed = match *op {
            Op::Const(_) | Op::Unary(..) | Op::Binary(..) | Op::Compare(..) | Op::Select { .. } => {
                return;
            }
            Op::GetField { object, .. }
            | Op::SetField { object, .. }
            | Op::InstanceOf { object, .. }
            | Op::Length(object) => Some(object),
            Op::Call(Callee::Virtual(_), ref args) if self.unwind.is_none() => Some(args[0]),
            _ => None,
        };
        if accessed != self.deferred_null_check.map(|check| check.0) {
            self.check_deferred_null();
        }
    }

    pub(super) fn check_deferred_null(&mut self) {
        if let Some((object, loc)) = self.deferred_null_check.take() {
            let (current, unwind) = (self.loc, self.unwind.take());
            self.move_to(loc);
            self.require(self.value(object), Fault::NullPointer, &[]);
            self.learn_not_null(object);
            self.move_to(current);
            self.unwind = unwind;
        }
    }

    /// The trap of an access to `object`, if that access is to make the deferred null check.
    pub(super) fn null_trap(&mut self, object: Value, offset: usize) -> Option<TrapCode> {
        self.learn_not_null(object);
        let (_, loc) = self.deferred_null_check?;
        let code =
            if offset < NULL_PAGE_BYTES { self.trap_code(Fault::NullPointer, loc) } else { None };
        match code {
            Some(_) => self.deferred_null_check = None,
            None => self.check_deferred_null(),
        }
        code
    }

    pub(super) fn learn_not_null(&mut self, object: Value) {
        if self.unwind.is_none() && !self.is_in_fast_loop && !self.is_not_null(object) {
            self.not_null_from[object] = self.block.into();
        }
    }

    pub(super) fn is_not_null(&self, object: Value) -> bool {
        let from = self.not_null_from[object].expand();
        matches!(self.function.op(object), Op::New(_) | Op::NewArray { .. } | Op::Catch)
            || from.is_some_and(|from| self.dominators.dominates(from, self.block))
    }

    /// Runs `check` on the object and its class number, if there is an object.
    fn unless_null(&mut self, object: Value, check: impl FnOnce(&mut Self, ir::Value, ir::Value)) {
        let address = self.value(object);
        let done = (!self.is_not_null(object)).then(|| {
            let (test, done) = (self.out.create_block(), self.out.create_block());
            self.out.ins().brif(address, test, &[], done, &[]);
            self.out.switch_to_block(test);
            done
        });
        let number = self.class_number_at(address);
        check(self, address, number);
        if let Some(done) = done {
            self.out.ins().jump(done, &[]);
            self.out.switch_to_block(done);
        }
    }

    pub(super) fn instance_of(&mut self, object: Value, class: ClassId) -> ir::Value {
        let number = if self.deferred_null_check.is_some() || self.is_not_null(object) {
            self.class_number(object)
        } else {
            let (address, nothing) =
                (self.value(object), self.out.word(self.layout.image.zero_word()));
            let address = self.out.ins().select(address, address, nothing);
            self.class_number_at(address)
        };
        let is_member = self.is_member(number, class);
        self.out.ins().uextend(types::I32, is_member)
    }

    /// A byte that is 1 if the class with this number is a subtype of `class`, and otherwise 0.
    pub(super) fn is_member(&mut self, number: ir::Value, class: ClassId) -> ir::Value {
        let Some(range) = self.layout.hierarchy.range(class) else {
            let row =
                self.layout.image.member_row(class).expect("members are a range or have a row");
            return self.out.table_entry(types::I8, row, number);
        };
        self.is_in_range(number, range)
    }

    fn is_in_range(&mut self, number: ir::Value, range: Range<ClassNumber>) -> ir::Value {
        if range.len() == 1 {
            return self.out.ins().icmp_imm_u(IntCC::Equal, number, i64::from(range.start));
        }
        let position = self.out.ins().iadd_imm_s(number, -i64::from(range.start));
        self.out.ins().icmp_imm_u(IntCC::UnsignedLessThan, position, range.len() as i64)
    }

    /// Whether an object is an array of `element`s, or of any references if they are references.
    pub(super) fn has_elements(&mut self, object: Value, element: Storage) -> ir::Value {
        let (number, range) = (self.class_number(object), self.layout.hierarchy.arrays_of(element));
        self.is_in_range(number, range)
    }

    /// Whether the class with this number is a subtype of the array's element type.
    fn fits_in(&mut self, array: Value, number: ir::Value) -> ir::Value {
        let image = &self.layout.image;
        let array_number = self.class_number_at(self.value(array));
        let row = self.out.table_entry(types::I32, image.element_rows(), array_number);
        let place = self.out.ins().iadd(row, number);
        self.out.table_entry(types::I8, image.base, place)
    }
}

//! Java's arithmetic, conversions and comparisons.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, types};
use uma_mil::{BinaryOp, Comparison, Constant, UnaryOp, Value};
use uma_runtime::Leaf;

use super::Translator;

impl Translator<'_, '_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: Value, to: ir::Type) -> ir::Value {
        let x = self.value(operand);
        let result = if op == UnaryOp::Bitcast {
            self.out.bitcast(to, x)
        } else {
            self.unary_instruction(op, x)
        };
        self.convert(result, to)
    }

    /// For a number or a vector. It leaves changing the type to the caller.
    pub(super) fn unary_instruction(&mut self, op: UnaryOp, x: ir::Value) -> ir::Value {
        let is_float = self.out.type_of(x).lane_type().is_float();
        let ins = self.out.ins();
        match op {
            UnaryOp::Neg if is_float => ins.fneg(x),
            UnaryOp::Neg => ins.ineg(x),
            UnaryOp::Abs if is_float => ins.fabs(x),
            UnaryOp::Abs => ins.iabs(x),
            UnaryOp::Convert | UnaryOp::Bitcast => x,
            UnaryOp::ToByte => ins.ireduce(types::I8, x),
            UnaryOp::ToShort => ins.ireduce(types::I16, x),
            UnaryOp::ToChar => ins.band_imm_u(x, 0xffff),
            UnaryOp::BitCount => ins.popcnt(x),
            UnaryOp::LeadingZeros => ins.clz(x),
            UnaryOp::TrailingZeros => ins.ctz(x),
            UnaryOp::Sqrt => ins.sqrt(x),
            UnaryOp::Floor => ins.floor(x),
            UnaryOp::Ceil => ins.ceil(x),
            UnaryOp::Rint => ins.nearest(x),
        }
    }

    fn convert(&mut self, x: ir::Value, to: ir::Type) -> ir::Value {
        let from = self.out.type_of(x);
        let (ins, widens) = (self.out.ins(), from.bits() < to.bits());
        match (from.is_float(), to.is_float()) {
            _ if from == to => x,
            (false, false) if widens => ins.sextend(to, x),
            (false, false) => ins.ireduce(to, x),
            (false, true) => ins.fcvt_from_sint(to, x),
            (true, false) => ins.fcvt_to_sint_sat(to, x),
            (true, true) if widens => ins.fpromote(to, x),
            (true, true) => ins.fdemote(to, x),
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: Value, right: Value) -> ir::Value {
        let (x, y) = (self.value(left), self.value(right));
        if op == BinaryOp::Div && self.out.type_of(x).is_int() {
            self.divide(x, right)
        } else {
            self.binary_instruction(op, x, y)
        }
    }

    /// For numbers or vectors.
    pub(super) fn binary_instruction(
        &mut self,
        op: BinaryOp,
        x: ir::Value,
        y: ir::Value,
    ) -> ir::Value {
        let ty = self.out.type_of(x);
        let ins = self.out.ins();
        match (op, ty.lane_type().is_float()) {
            (BinaryOp::Add, true) => ins.fadd(x, y),
            (BinaryOp::Sub, true) => ins.fsub(x, y),
            (BinaryOp::Mul, true) => ins.fmul(x, y),
            (BinaryOp::Div, true) => ins.fdiv(x, y),
            (BinaryOp::Min, true) => ins.fmin(x, y),
            (BinaryOp::Max, true) => ins.fmax(x, y),
            (BinaryOp::Rem, true) => {
                let leaf = if ty == types::F32 { Leaf::FloatModulo } else { Leaf::DoubleModulo };
                self.leaf(leaf, &[x, y], Some(ty)).expect("it has a result")
            }
            (BinaryOp::Add, false) => ins.iadd(x, y),
            (BinaryOp::Sub, false) => ins.isub(x, y),
            (BinaryOp::Mul, false) => ins.imul(x, y),
            (BinaryOp::Div, false) => ins.sdiv(x, y),
            (BinaryOp::Rem, false) => ins.srem(x, y),
            (BinaryOp::Min, false) => ins.smin(x, y),
            (BinaryOp::Max, false) => ins.smax(x, y),
            (BinaryOp::And, _) => ins.band(x, y),
            (BinaryOp::Or, _) => ins.bor(x, y),
            (BinaryOp::Xor, _) => ins.bxor(x, y),
            (BinaryOp::Shl, _) => ins.ishl(x, y),
            (BinaryOp::Shr, _) => ins.sshr(x, y),
            (BinaryOp::UnsignedShr, _) => ins.ushr(x, y),
        }
    }

    /// Cranelift's division traps on `MIN_VALUE / -1`, where Java's wraps.
    fn divide(&mut self, x: ir::Value, divisor: Value) -> ir::Value {
        let y = self.value(divisor);
        match self.function.constant(divisor) {
            Some(Constant::I32(-1) | Constant::I64(-1)) => return self.out.ins().ineg(x),
            Some(_) => return self.out.ins().sdiv(x, y),
            None => {}
        }
        let (negate, divide, done) =
            (self.out.cold_block(), self.out.create_block(), self.out.create_block());
        let is_minus_one = self.out.ins().icmp_imm_s(IntCC::Equal, y, -1);
        self.out.ins().brif(is_minus_one, negate, &[], divide, &[]);
        for block in [negate, divide] {
            self.out.switch_to_block(block);
            let result =
                if block == negate { self.out.ins().ineg(x) } else { self.out.ins().sdiv(x, y) };
            self.out.ins().jump(done, &[result.into()]);
        }
        let ty = self.out.type_of(x);
        let quotient = self.out.append_block_param(done, ty);
        self.out.switch_to_block(done);
        quotient
    }

    pub(super) fn compare(
        &mut self,
        comparison: Comparison,
        left: Value,
        right: Value,
    ) -> ir::Value {
        let (x, y) = (self.value(left), self.value(right));
        let (integer, float) = match comparison {
            Comparison::Eq => (IntCC::Equal, FloatCC::Equal),
            Comparison::Ne => (IntCC::NotEqual, FloatCC::NotEqual),
            Comparison::Lt => (IntCC::SignedLessThan, FloatCC::LessThan),
            Comparison::Le => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            Comparison::Gt => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
            Comparison::Ge => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
        };
        if self.out.type_of(x).is_float() {
            self.out.ins().fcmp(float, x, y)
        } else {
            self.out.ins().icmp(integer, x, y)
        }
    }
}

//! Expressions and arithmetic.

use uma_mil as mil;
use uma_mil::{Check, Comparison, Op, Ty, Value};

use super::Emitter;
use crate::lower::classes::value_type;
use crate::tree::{BinaryOp, Constant, Expr, ExprKind, UnaryOp};
use crate::types::Type;

impl<'s> Emitter<'_, 's, '_> {
    /// For a call without a result, this is the call.
    pub(super) fn expr(&mut self, expr: &'s Expr) -> Value {
        match expr.kind {
            ExprKind::Local(local) => self.local(local),
            ExprKind::This(class) => self.instance(class),
            _ => self.at(expr.span, |this| this.located_expr(expr)),
        }
    }

    pub(super) fn exprs(&mut self, exprs: impl IntoIterator<Item = &'s Expr>) -> mil::Args {
        exprs.into_iter().map(|expr| self.expr(expr)).collect()
    }

    fn located_expr(&mut self, expr: &'s Expr) -> Value {
        match &expr.kind {
            ExprKind::Invalid => unreachable!("a tree with errors is not lowered"),
            ExprKind::Local(_) | ExprKind::This(_) => self.expr(expr),
            ExprKind::Null => self.code.constant(mil::Constant::Null),
            ExprKind::Constant(constant) => self.constant(constant),
            ExprKind::ClassLiteral(ty) => {
                self.code.constant(mil::Constant::Class(self.lowering.class_of_type(*ty)))
            }
            ExprKind::Field { .. } | ExprKind::Static { .. } | ExprKind::Element { .. } => {
                self.read(expr)
            }
            ExprKind::Assign { target, value } => self.assign(target, value),
            ExprKind::Update { target, value, gives_old_value } => {
                self.update(target, value, *gives_old_value)
            }
            ExprKind::Current => self.current.expect("it stands inside an update"),
            ExprKind::Length(array) => {
                let array = self.non_null(array);
                self.code.value(Op::Length(array), Ty::I32)
            }
            ExprKind::CloneArray(array) => {
                let array = self.non_null(array);
                self.code
                    .value(Op::Native(mil::Native::Clone, [array].into_iter().collect()), Ty::Ref)
            }
            ExprKind::Call(call) => self.call(call),
            ExprKind::New(new) => self.new_object(new),
            ExprKind::NewArray(lengths) => self.new_array(expr.ty, lengths),
            ExprKind::ArrayOf(elements) => self.array_of(expr.ty, elements, Self::expr),
            ExprKind::Unary(op, operand) => self.unary(*op, operand),
            ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..) => self.truth_value(expr),
            ExprKind::Binary(op, left, right) => self.binary(*op, left, right),
            ExprKind::Concat(operands) => self.concat(operands),
            ExprKind::Conditional(condition, then, otherwise) => {
                self.conditional(condition, [then, otherwise], expr.ty)
            }
            ExprKind::Switch(switch) => {
                let result = self.code.temporary(value_type(expr.ty));
                self.switch(switch, Some(result));
                self.code.read(result)
            }
            ExprKind::Convert(operand) => self.convert(operand, expr.ty),
            ExprKind::Cast { value, .. } => self.expr_as(value, expr.ty),
            ExprKind::NonNull(operand) => self.non_null(operand),
            ExprKind::InstanceOf { value, class, binding } => {
                let (object, class) = (self.expr(value), self.lowering.class_of_type(*class));
                // The variable is in scope only where the test has succeeded.
                binding.iter().for_each(|&local| self.set_local(local, object));
                self.code.value(Op::InstanceOf { object, class }, Ty::I32)
            }
            ExprKind::Sequence(first, second) => {
                self.expr(first);
                self.expr(second)
            }
            ExprKind::Lambda(lambda) => self.lambda(lambda, expr.span),
        }
    }

    /// Casts the value, if its own type does not show it to be a `wanted`.
    pub(super) fn expr_as(&mut self, expr: &'s Expr, wanted: Type) -> Value {
        let value = self.expr(expr);
        let class = self.lowering.needed_cast(expr.ty, wanted);
        self.cast(value, class);
        value
    }

    pub(super) fn non_null(&mut self, expr: &'s Expr) -> Value {
        let value = self.expr(expr);
        self.check_not_null(expr, value);
        value
    }

    /// `value` is that of `expr`.
    pub(super) fn check_not_null(&mut self, expr: &Expr, value: Value) {
        if !matches!(expr.kind, ExprKind::This(_)) {
            self.code.check(Check::NotNull(value));
        }
    }

    pub(super) fn constant(&mut self, constant: &Constant) -> Value {
        self.code.constant(match constant {
            Constant::Boolean(value) => mil::Constant::I32((*value).into()),
            Constant::Int(value) => mil::Constant::I32(*value),
            Constant::Long(value) => mil::Constant::I64(*value),
            // A class file holds one NaN, whichever the folding machine made.
            Constant::Float(value) if value.is_nan() => mil::Constant::F32(0x7FC0_0000),
            Constant::Double(value) if value.is_nan() => mil::Constant::F64(0x7FF8 << 48),
            Constant::Float(value) => mil::Constant::F32(value.to_bits()),
            Constant::Double(value) => mil::Constant::F64(value.to_bits()),
            Constant::String(text) => mil::Constant::String(self.lowering.string(text)),
        })
    }

    fn unary(&mut self, op: UnaryOp, operand: &'s Expr) -> Value {
        let (value, ty) = (self.expr(operand), value_type(operand.ty));
        let flipped_bits = match (op, ty) {
            (UnaryOp::Negate, _) => {
                return self.code.value(Op::Unary(mil::UnaryOp::Neg, value), ty);
            }
            (UnaryOp::Not, _) => mil::Constant::I32(1),
            (UnaryOp::Complement, Ty::I64) => mil::Constant::I64(-1),
            (UnaryOp::Complement, _) => mil::Constant::I32(-1),
        };
        let mask = self.code.constant(flipped_bits);
        self.code.binary(mil::BinaryOp::Xor, value, mask)
    }

    fn binary(&mut self, op: BinaryOp, left: &'s Expr, right: &'s Expr) -> Value {
        use mil::BinaryOp::*;
        let is_integral = left.ty.is_integral();
        let (left, right) = (self.expr(left), self.expr(right));
        let arithmetic = match op {
            BinaryOp::Add => Add,
            BinaryOp::Sub => Sub,
            BinaryOp::Mul => Mul,
            BinaryOp::Div => Div,
            BinaryOp::Rem => Rem,
            BinaryOp::Shl => Shl,
            BinaryOp::Shr => Shr,
            BinaryOp::UnsignedShr => UnsignedShr,
            BinaryOp::BitAnd | BinaryOp::And => And,
            BinaryOp::BitOr | BinaryOp::Or => Or,
            BinaryOp::BitXor => Xor,
            BinaryOp::Eq => return self.code.compare(Comparison::Eq, left, right),
            BinaryOp::Ne => return self.code.compare(Comparison::Ne, left, right),
            BinaryOp::Lt => return self.code.compare(Comparison::Lt, left, right),
            BinaryOp::Le => return self.code.compare(Comparison::Le, left, right),
            BinaryOp::Gt => return self.code.compare(Comparison::Gt, left, right),
            BinaryOp::Ge => return self.code.compare(Comparison::Ge, left, right),
        };
        if is_integral && matches!(arithmetic, Div | Rem) {
            self.code.check(Check::NotZero(right));
        }
        self.code.binary(arithmetic, left, right)
    }

    fn convert(&mut self, operand: &'s Expr, to: Type) -> Value {
        let mut value = self.expr(operand);
        if value_type(operand.ty) != value_type(to) {
            value = self.code.value(Op::Unary(mil::UnaryOp::Convert, value), value_type(to));
        }
        let narrowing = match to {
            _ if operand.ty == to => return value,
            Type::BYTE => mil::UnaryOp::ToByte,
            Type::CHAR => mil::UnaryOp::ToChar,
            Type::SHORT if operand.ty != Type::BYTE => mil::UnaryOp::ToShort,
            _ => return value,
        };
        self.code.value(Op::Unary(narrowing, value), Ty::I32)
    }
}

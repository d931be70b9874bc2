//! Unary and binary operators, and assignments.

use uma_syntax::{Diagnostic, Span, ast};

use super::conversions::{after, without_implicit_cast};
use super::{Checker, Code, fold, invalid};
use crate::symbols::MethodSource;
use crate::tree::{BinaryOp, Constant, Expr, ExprKind, UnaryOp};
use crate::types::{Type, binary_promotion, unary_promotion};

impl<'a> Checker<'_, 'a> {
    pub(super) fn unary(&mut self, op: ast::UnaryOp, operand: &'a ast::Expr, span: Span) -> Expr {
        let operand = self.value(operand);
        self.apply_unary(op, operand, span)
    }

    pub(super) fn apply_unary(&self, op: ast::UnaryOp, operand: Expr, span: Span) -> Expr {
        let plain = self.unboxed(operand.ty);
        let (typed_op, ty) = match op {
            _ if plain == Type::ERROR => return invalid(span),
            ast::UnaryOp::Plus if plain.is_numeric() => (None, unary_promotion(plain)),
            ast::UnaryOp::Minus if plain.is_numeric() => {
                (Some(UnaryOp::Negate), unary_promotion(plain))
            }
            ast::UnaryOp::Complement if plain.is_integral() => {
                (Some(UnaryOp::Complement), unary_promotion(plain))
            }
            ast::UnaryOp::Not if plain == Type::BOOLEAN => (Some(UnaryOp::Not), plain),
            _ => return self.bad_operand(op.symbol(), operand.ty, span),
        };
        let operand = self.convert(operand, ty);
        let Some(op) = typed_op else { return operand };
        let kind = match operand.constant().and_then(|constant| fold::unary(op, constant)) {
            Some(constant) => ExprKind::Constant(constant),
            None => ExprKind::Unary(op, Box::new(operand)),
        };
        Expr { kind, ty, span }
    }

    fn bad_operand(&self, symbol: &str, ty: Type, span: Span) -> Expr {
        self.fail_at(span, format!("operator `{symbol}` cannot be applied to `{}`", self.show(ty)))
    }

    pub(super) fn binary(&self, op: BinaryOp, left: Expr, right: Expr, span: Span) -> Expr {
        if left.ty == Type::ERROR || right.ty == Type::ERROR {
            return invalid(span);
        }
        if op == BinaryOp::Add && (self.is_string(left.ty) || self.is_string(right.ty)) {
            return self.concatenation(left, right, span);
        }
        let Some([left_type, right_type, ty]) = self.operator_types(op, left.ty, right.ty) else {
            return self.fail(self.bad_operands(op, left.ty, right.ty, span));
        };
        let (left, right) = (self.convert(left, left_type), self.convert(right, right_type));
        let kind =
            match left.constant().zip(right.constant()).and_then(|(a, b)| fold::binary(op, a, b)) {
                Some(constant) => ExprKind::Constant(constant),
                None => ExprKind::Binary(op, Box::new(left), Box::new(right)),
            };
        Expr { kind, ty, span }
    }

    /// What the operands are converted to, and the type of the result.
    fn operator_types(&self, op: BinaryOp, left: Type, right: Type) -> Option<[Type; 3]> {
        use BinaryOp::*;
        let (a, b) = (self.unboxed(left), self.unboxed(right));
        let are_numeric = a.is_numeric() && b.is_numeric();
        let are_integral = a.is_integral() && b.is_integral();
        let are_boolean = a == Type::BOOLEAN && b == Type::BOOLEAN;
        let promoted = binary_promotion(a, b);
        Some(match op {
            Add | Sub | Mul | Div | Rem if are_numeric => [promoted; 3],
            Shl | Shr | UnsignedShr if are_integral => {
                [unary_promotion(a), Type::INT, unary_promotion(a)]
            }
            BitAnd | BitOr | BitXor if are_integral => [promoted; 3],
            Eq | Ne if left.is_reference() && right.is_reference() => {
                return self
                    .is_castable(left, right)
                    .then(|| [self.object(), self.object(), Type::BOOLEAN]);
            }
            Eq | Ne | Lt | Le | Gt | Ge if are_numeric => [promoted, promoted, Type::BOOLEAN],
            Eq | Ne | BitAnd | BitOr | BitXor | And | Or if are_boolean => [Type::BOOLEAN; 3],
            _ => return None,
        })
    }

    fn bad_operands(&self, op: BinaryOp, left: Type, right: Type, span: Span) -> Diagnostic {
        let (symbol, a, b) = (op.symbol(), self.show(left), self.show(right));
        if matches!(op, BinaryOp::Eq | BinaryOp::Ne) {
            return Diagnostic::error(span, format!("cannot compare `{a}` with `{b}`"))
                .with_label("they can never be equal");
        }
        let is_ordering = matches!(op, BinaryOp::Lt | BinaryOp::Le | BinaryOp::Gt | BinaryOp::Ge);
        let is_comparable = is_ordering && !self.methods_of(left, "compareTo").is_empty();
        let help = is_comparable.then(|| format!("write `a.compareTo(b) {symbol} 0`"));
        let message = format!("operator `{symbol}` cannot be applied to `{a}` and `{b}`");
        Diagnostic { help, ..Diagnostic::error(span, message) }
    }

    fn concatenation(&self, left: Expr, right: Expr, span: Span) -> Expr {
        if let (Some(a), Some(b)) = (left.constant(), right.constant()) {
            return self.string_constant(
                &[fold::text(a, left.ty), fold::text(b, right.ty)].concat(),
                span,
            );
        }
        let part =
            |expr: Expr| if self.is_string(expr.ty) { expr } else { without_implicit_cast(expr) };
        let mut parts = match left.kind {
            ExprKind::Concat(parts) => parts,
            _ => vec![part(left)],
        };
        parts.push(part(right));
        Expr { kind: ExprKind::Concat(parts), ty: self.string(), span }
    }

    /// The variable, and the `object` of `object.staticField`.
    fn assignable(&mut self, syntax: &'a ast::Expr, is_plain: bool) -> (Expr, Option<Expr>) {
        let target = self.variable(syntax, is_plain);
        let problem = match target.kind {
            ExprKind::Sequence(object, field) => return (*field, Some(*object)),
            ExprKind::Length(_) => "the length of an array cannot be changed",
            ExprKind::Field { field, .. }
                if self[field].owner == self.class && self.is_compact_constructor() =>
            {
                "a compact constructor assigns its parameters, and the fields are set from them"
            }
            _ => return (target, None),
        };
        (self.fail_at(target.span, problem), None)
    }

    pub(super) fn is_compact_constructor(&self) -> bool {
        matches!(self.code, Code::Method(method) if matches!(self[method].source,
            MethodSource::Declared(ast::Method { kind: ast::MethodKind::CompactConstructor, .. })))
    }

    pub(super) fn assignment(
        &mut self,
        target: &'a ast::Expr,
        value: &'a ast::Expr,
        span: Span,
    ) -> Expr {
        let (target, object) = self.assignable(target, true);
        let value = self.assigned(value, target.ty);
        let ty = self.capture(target.ty);
        let (target, value) = self.stored(target, value);
        after(object, Expr { kind: ExprKind::Assign { target, value }, ty, span })
    }

    /// A generic field holds an instance of the erasure of its declared type.
    fn stored(&self, target: Expr, value: Expr) -> (Box<Expr>, Box<Expr>) {
        let value = self.as_instance_of(value, self.declared_type(&target));
        (Box::new(target), Box::new(value))
    }

    fn declared_type(&self, variable: &Expr) -> Type {
        match variable.kind {
            ExprKind::Field { field, .. } => self.field_type(field),
            _ => variable.ty,
        }
    }

    fn current(&self, target: &Expr) -> Expr {
        self.specialised(ExprKind::Current, self.declared_type(target), target.ty, target.span)
    }

    fn update(&self, target: Expr, value: Expr, gives_old_value: bool, span: Span) -> Expr {
        let (declared, ty) = (self.declared_type(&target), target.ty);
        let (target, value) = self.stored(target, self.convert(value, ty));
        self.specialised(ExprKind::Update { target, value, gives_old_value }, declared, ty, span)
    }

    pub(super) fn compound_assignment(
        &mut self,
        op: BinaryOp,
        target: &'a ast::Expr,
        value: &'a ast::Expr,
        span: Span,
    ) -> Expr {
        let (target, object) = self.assignable(target, false);
        let (place, value) = (self.place(value), self.value(value));
        let result = self.binary(op, self.current(&target), value, span);
        if !self.is_castable(result.ty, target.ty) {
            let (from, to) = (self.show(result.ty), self.show(target.ty));
            let message = format!("incompatible types: `{from}` cannot be converted to `{to}`");
            let label = format!("makes the result of `{}` have type `{from}`", op.symbol());
            return self.fail(Diagnostic::error(place, message).with_label(label));
        }
        after(object, self.update(target, result, false, span))
    }

    pub(super) fn step(
        &mut self,
        target: &'a ast::Expr,
        is_increment: bool,
        is_prefix: bool,
        span: Span,
    ) -> Expr {
        let (target, object) = self.assignable(target, false);
        if target.ty != Type::ERROR && !self.unboxed(target.ty).is_numeric() {
            return self.bad_operand(if is_increment { "++" } else { "--" }, target.ty, span);
        }
        after(object, self.stepped(target, is_increment, !is_prefix, span))
    }

    pub(super) fn stepped(
        &self,
        target: Expr,
        is_increment: bool,
        gives_old_value: bool,
        span: Span,
    ) -> Expr {
        let op = if is_increment { BinaryOp::Add } else { BinaryOp::Sub };
        let result = self.binary(op, self.current(&target), integer(1, span), span);
        self.update(target, result, gives_old_value, span)
    }
}

pub(super) fn integer(value: i32, span: Span) -> Expr {
    Expr { kind: ExprKind::Constant(Constant::Int(value)), ty: Type::INT, span }
}

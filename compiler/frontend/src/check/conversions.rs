//! Making conversions explicit in the tree. Whether one is allowed has been decided before.

use uma_syntax::Span;

use super::{Checker, fold};
use crate::symbols::MethodId;
use crate::tree::{Call, Dispatch, Expr, ExprKind};
use crate::types::{Type, Types};

impl Checker<'_, '_> {
    pub(super) fn convert(&self, expr: Expr, target: Type) -> Expr {
        match (expr.ty.is_primitive(), target.is_primitive()) {
            _ if expr.ty == Type::ERROR || target == Type::ERROR => expr,
            (true, true) => convert_primitive(expr, target),
            (true, false) => {
                let wrapped = Some(self.unboxed(target)).filter(|ty| ty.is_primitive());
                let primitive = wrapped.unwrap_or(expr.ty);
                self.box_value(convert_primitive(expr, primitive))
            }
            (false, true) => convert_primitive(self.unbox_value(expr, target), target),
            (false, false) => self.as_instance_of(without_implicit_cast(expr), target),
        }
    }

    fn box_value(&self, value: Expr) -> Expr {
        let (ty, span) = (self.boxed(value.ty), value.span);
        let method = self.wrapper_method(ty, "valueOf", &[value.ty]);
        let (dispatch, throws) = (Dispatch::Static, Types::new());
        let call = Call { method, dispatch, receiver: None, args: vec![value], throws };
        Expr { kind: ExprKind::Call(Box::new(call)), ty, span }
    }

    /// A value that is not known to be a wrapper is cast to that of `fallback`.
    fn unbox_value(&self, value: Expr, fallback: Type) -> Expr {
        let ty = Some(self.unboxed(value.ty)).filter(|ty| ty.is_primitive()).unwrap_or(fallback);
        let (wrapper, span) = (self.boxed(ty), value.span);
        let method = self.wrapper_method(wrapper, &format!("{}Value", self.show(ty)), &[]);
        self.plain_call(self.as_instance_of(value, wrapper), method, ty, span)
    }

    fn wrapper_method(&self, wrapper: Type, name: &str, params: &[Type]) -> MethodId {
        let methods =
            self.class_of(wrapper).map_or(&[][..], |class| self.methods_named(class, name));
        let found = methods.iter().find(|&&method| self.signature(method).params[..] == *params);
        *found.expect("every wrapper can box and unbox")
    }

    /// A virtual call without arguments or exceptions.
    pub(super) fn plain_call(
        &self,
        receiver: Expr,
        method: MethodId,
        ty: Type,
        span: Span,
    ) -> Expr {
        let (dispatch, throws) = (Dispatch::Virtual, Types::new());
        let call = Call { method, dispatch, receiver: Some(receiver), args: Vec::new(), throws };
        Expr { kind: ExprKind::Call(Box::new(call)), ty, span }
    }

    /// Casts a reference unless its erased type already shows that it is an instance of `ty`.
    pub(super) fn as_instance_of(&self, expr: Expr, ty: Type) -> Expr {
        if expr.ty == ty || self.is_subtype(self.erasure(expr.ty), self.erasure(ty)) {
            return expr;
        }
        Expr {
            span: expr.span,
            kind: ExprKind::Cast { value: Box::new(expr), is_implicit: true },
            ty,
        }
    }

    /// Gives the value of a member, declared with type `declared`, the type that it has here.
    pub(super) fn specialised(&self, kind: ExprKind, declared: Type, ty: Type, span: Span) -> Expr {
        let ty = self.capture(ty);
        let erased = self.erasure(declared);
        if declared == ty || self.is_subtype(erased, self.erasure(ty)) {
            return Expr { kind, ty, span };
        }
        let value = Box::new(Expr { kind, ty: erased, span });
        Expr { kind: ExprKind::Cast { value, is_implicit: true }, ty, span }
    }
}

/// Like javac, the checker casts the value of a generic member only as far as its context needs.
pub(super) fn without_implicit_cast(expr: Expr) -> Expr {
    match expr.kind {
        ExprKind::Cast { value, is_implicit: true } => *value,
        _ => expr,
    }
}

fn convert_primitive(expr: Expr, ty: Type) -> Expr {
    if expr.ty == ty {
        return expr;
    }
    let span = expr.span;
    match expr.constant() {
        Some(constant) => Expr { kind: ExprKind::Constant(fold::convert(constant, ty)), ty, span },
        None => Expr { kind: ExprKind::Convert(Box::new(expr)), ty, span },
    }
}

pub(super) fn non_null(expr: Expr) -> Expr {
    if matches!(expr.kind, ExprKind::This(_) | ExprKind::New(_)) {
        return expr;
    }
    Expr { ty: expr.ty, span: expr.span, kind: ExprKind::NonNull(Box::new(expr)) }
}

/// Evaluates `dropped`, if there is one, before `expr`.
pub(super) fn after(dropped: Option<Expr>, expr: Expr) -> Expr {
    let Some(dropped) = dropped else { return expr };
    let (ty, span) = (expr.ty, expr.span);
    Expr { kind: ExprKind::Sequence(Box::new(dropped), Box::new(expr)), ty, span }
}

//! Expressions that have a type of their own: the dispatch over all forms, and the simple ones.

use uma_syntax::ast::{self, Literal};
use uma_syntax::{Diagnostic, Span};

use super::{Checker, invalid};
use crate::symbols::{ClassId, Obstacle};
use crate::tree::{BinaryOp, Constant, Expr, ExprKind};
use crate::types::{Type, TypeKind, Types};

/// What a class file allows a string constant, in bytes of its form of UTF-8.
const LONGEST_STRING: usize = 65_535;

impl<'a> Checker<'_, 'a> {
    /// Checks an expression without a target. It may be a call that gives no value.
    pub(super) fn expression(&mut self, syntax: &'a ast::Expr) -> Expr {
        use ast::ExprKind as Syntax;
        let span = syntax.span;
        match &syntax.kind {
            Syntax::Literal(literal) => self.literal(literal, span),
            Syntax::Name(_) | Syntax::Select { .. } | Syntax::Index { .. } => {
                let variable = self.variable(syntax, false);
                self.read(variable)
            }
            Syntax::This(None) => self.instance(self.class, span),
            Syntax::This(Some(outer)) => match self.enclosing_class(outer) {
                Some(class) => self.instance(class, span),
                None => invalid(span),
            },
            Syntax::Super(_) => self.fail_at(span, "`super` must be followed by a member"),
            Syntax::Type(_) => self.fail_at(span, "expected a value, found a type"),
            Syntax::ClassLiteral(ty) => self.class_literal(ty, span),
            Syntax::Parenthesised(inner) => self.value(inner),
            Syntax::NewArray { ty, lengths, init } => {
                self.new_array(ty, lengths, init.as_deref(), span)
            }
            Syntax::ArrayInit(_) => self.fail(
                Diagnostic::error(span, "an array initialiser needs an explicit type")
                    .with_help("write it as `new int[] {...}`"),
            ),
            Syntax::Unary { op: ast::UnaryOp::Not, .. }
            | Syntax::Binary { op: BinaryOp::And | BinaryOp::Or, .. }
            | Syntax::InstanceOf { .. } => self.condition(syntax).expr,
            Syntax::Unary { op, operand } => self.unary(*op, operand, span),
            Syntax::Binary { op, op_span, left, right } => {
                let (left, right) = (self.value(left), self.value(right));
                self.binary(*op, left, right, *op_span)
            }
            Syntax::Step { is_increment, is_prefix, target } => {
                self.step(target, *is_increment, *is_prefix, span)
            }
            Syntax::Assign { op, op_span, target, value } => match op {
                Some(op) => self.compound_assignment(*op, target, value, *op_span),
                None => self.assignment(target, value, *op_span),
            },
            Syntax::Cast { types, operand } => self.cast(types, operand, span),
            Syntax::Call(_)
            | Syntax::New(_)
            | Syntax::Conditional { .. }
            | Syntax::Switch(_)
            | Syntax::Lambda(_)
            | Syntax::MethodRef { .. } => {
                let operand = self.operand(syntax);
                self.standalone(operand)
            }
        }
    }

    /// Checks an expression that has no target, and has to give a value.
    pub(super) fn value(&mut self, syntax: &'a ast::Expr) -> Expr {
        let expr = self.expression(syntax);
        self.require_value(expr)
    }

    pub(super) fn require_value(&self, expr: Expr) -> Expr {
        if expr.ty != Type::VOID {
            return expr;
        }
        self.fail(Diagnostic::error(expr.span, "this call gives no value").with_label("is `void`"))
    }

    fn literal(&self, literal: &Literal, span: Span) -> Expr {
        let (constant, ty) = match *literal {
            Literal::Int(value) => (Constant::Int(value), Type::INT),
            Literal::Long(value) => (Constant::Long(value), Type::LONG),
            Literal::Float(value) => (Constant::Float(value), Type::FLOAT),
            Literal::Double(value) => (Constant::Double(value), Type::DOUBLE),
            Literal::Char(code) => (Constant::Int(code.into()), Type::CHAR),
            Literal::Boolean(value) => (Constant::Boolean(value), Type::BOOLEAN),
            Literal::String(ref text) => return self.string_constant(text, span),
            Literal::Null => return Expr { kind: ExprKind::Null, ty: Type::NULL, span },
        };
        Expr { kind: ExprKind::Constant(constant), ty, span }
    }

    pub(super) fn string_constant(&self, text: &[u16], span: Span) -> Expr {
        let bytes = |&unit: &u16| match unit {
            1..0x80 => 1,
            0 | 0x80..0x800 => 2,
            _ => 3,
        };
        if text.iter().map(bytes).sum::<usize>() > LONGEST_STRING {
            return self
                .fail_at(span, format!("a constant string is limited to {LONGEST_STRING} bytes"));
        }
        Expr { kind: ExprKind::Constant(Constant::String(text.into())), ty: self.string(), span }
    }

    /// The class around this code that `Outer.this` or `Outer.super` names.
    pub(super) fn enclosing_class(&self, syntax: &'a ast::Type) -> Option<ClassId> {
        let ty = self.resolve(syntax);
        match self[ty] {
            TypeKind::Class(class, _) if self.with_enclosing(self.class).any(|c| c == class) => {
                return Some(class);
            }
            TypeKind::Error => {}
            _ => self.error(syntax.span, format!("`{}` is not an enclosing class", self.show(ty))),
        }
        None
    }

    /// As [`Self::instance`], where that is known to be in reach.
    pub(super) fn this(&self, class: ClassId, span: Span) -> Expr {
        Expr { kind: ExprKind::This(class), ty: self.this_type(class), span }
    }

    /// The instance of the current class or of one around it.
    pub(super) fn instance(&self, class: ClassId, span: Span) -> Expr {
        let found = self.classes_around(self.scope).find(|&(around, _)| around == class);
        match found.and_then(|(_, obstacle)| obstacle) {
            None => self.this(class, span),
            Some(obstacle) => {
                let what = format!("`{}`", self.sources().text(span));
                self.fail(self.no_instance(obstacle, &what, class, span))
            }
        }
    }

    pub(super) fn no_instance(
        &self,
        obstacle: Obstacle,
        what: &str,
        of: ClassId,
        span: Span,
    ) -> Diagnostic {
        let (place, label) = match obstacle {
            Obstacle::Static => ("in a static context", "and there is none here"),
            Obstacle::Prologue => {
                ("before the superclass's constructor has run", "which is not made yet")
            }
        };
        Diagnostic::error(span, format!("{what} cannot be used {place}"))
            .with_label(format!("needs an instance of `{}`, {label}", self.show_class(of)))
    }

    fn class_literal(&self, syntax: &'a ast::Type, span: Span) -> Expr {
        let ty = self.resolve(syntax);
        let innermost = std::iter::successors(Some(ty), |&array| self.element_of(array)).last();
        let argument = match ty {
            Type::ERROR => return invalid(span),
            _ if innermost.is_some_and(|ty| matches!(self[ty], TypeKind::Variable(_))) => {
                return self.fail_at(span, "a type variable has no class literal");
            }
            _ if !ty.is_reference() => {
                let refusal = Diagnostic::unsupported(span, "reflection is not supported");
                return self.fail(refusal.with_label("uses the class of a primitive type"));
            }
            _ => self.erasure(ty),
        };
        Expr { kind: ExprKind::ClassLiteral(argument), ty: self.class_object_type(argument), span }
    }

    pub(super) fn class_object_type(&self, argument: Type) -> Type {
        self.class_type(self.lang("Class"), smallvec::smallvec![argument])
    }

    fn new_array(
        &mut self,
        ty: &'a ast::Type,
        lengths: &'a [ast::Expr],
        init: Option<&'a ast::Expr>,
        span: Span,
    ) -> Expr {
        let ty = self.resolve(ty);
        self.require_reifiable_array(ty, span);
        if let Some(init) = init {
            return Expr { ty, ..self.assigned(init, ty) };
        }
        let lengths = lengths.iter().map(|length| self.assigned(length, Type::INT)).collect();
        Expr { kind: ExprKind::NewArray(lengths), ty, span: keyword(span, "new") }
    }

    pub(super) fn require_reifiable_array(&self, ty: Type, span: Span) {
        if !self.is_reifiable(ty) {
            let (generic, erased) = (self.show(ty), self.show(self.erasure(ty)));
            self.report(
                Diagnostic::error(span, format!("cannot create the generic array `{generic}`"))
                    .with_note(
                        "an array checks its elements at run time, when type arguments are gone",
                    )
                    .with_help(format!("create `{erased}` and cast it, or use a list")),
            );
        }
    }

    pub(super) fn array_initialiser(
        &mut self,
        elements: &'a [ast::Expr],
        ty: Type,
        span: Span,
    ) -> Expr {
        let element = match self[ty] {
            TypeKind::Array(element) => element,
            TypeKind::Error => ty,
            _ => {
                self.fail_at(span, format!("`{{...}}` makes an array, not `{}`", self.show(ty))).ty
            }
        };
        let values = elements.iter().map(|value| self.assigned(value, element)).collect();
        Expr { kind: ExprKind::ArrayOf(values), ty, span: keyword(span, "{") }
    }

    /// Checks the initialiser of a field or a local variable.
    pub(super) fn initial_value(&mut self, syntax: &'a ast::Expr, ty: Type) -> Expr {
        if matches!((&syntax.kind, &self[ty]), (ast::ExprKind::ArrayInit(_), TypeKind::Array(_))) {
            self.require_reifiable_array(ty, syntax.span);
        }
        self.assigned(syntax, ty)
    }

    fn cast(&mut self, types: &'a [ast::Type], operand: &'a ast::Expr, span: Span) -> Expr {
        let parts: Types = types.iter().map(|ty| self.resolve(ty)).collect();
        let mut target = self.intersection(parts.clone());
        for at in (0..parts.len()).filter(|_| parts.len() > 1) {
            if let Some(problem) = self.problem_with_bound(parts[at], &parts[..at], parts.len()) {
                target = self.fail_at(types[at].span, problem).ty;
            }
        }
        let is_function = matches!(
            without_parentheses(operand).kind,
            ast::ExprKind::Lambda(_) | ast::ExprKind::MethodRef { .. }
        );
        let value = if is_function { self.assigned(operand, target) } else { self.value(operand) };
        if !self.is_castable(value.ty, target) {
            let (from, to) = (self.show(value.ty), self.show(target));
            let impossible =
                Diagnostic::error(self.place(operand), format!("cannot cast `{from}` to `{to}`"));
            self.report(impossible.with_label(format!("this is `{from}`")));
            return Expr { ty: target, ..invalid(span) };
        }
        if target.is_primitive() || value.constant().is_some() && value.ty == target {
            return Expr { ty: target, ..self.convert(value, target) };
        }
        let value = if value.ty.is_primitive() { self.convert(value, target) } else { value };
        let cast = |value, ty| Expr {
            kind: ExprKind::Cast { value: Box::new(value), is_implicit: false },
            ty,
            span,
        };
        cast(parts[1..].iter().copied().fold(value, cast), self.capture(target))
    }
}

/// The first token of `span`, which is `word`.
pub(super) fn keyword(span: Span, word: &str) -> Span {
    Span { end: span.end.min(span.start + word.len() as u32), ..span }
}

pub(super) fn without_parentheses(syntax: &ast::Expr) -> &ast::Expr {
    match &syntax.kind {
        ast::ExprKind::Parenthesised(inner) => without_parentheses(inner),
        _ => syntax,
    }
}

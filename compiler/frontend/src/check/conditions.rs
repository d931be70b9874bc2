//! Conditions, and the pattern variables that they bring into scope (JLS 6.3.1).

use uma_syntax::{Diagnostic, Span, ast};

use super::expressions::without_parentheses;
use super::{Checker, invalid};
use crate::symbols::{LocalId, LocalKind};
use crate::tree::{BinaryOp, Expr, ExprKind};
use crate::types::Type;

pub(super) struct Condition {
    pub expr: Expr,
    pub when_true: Vec<LocalId>,
    pub when_false: Vec<LocalId>,
}

impl Condition {
    fn plain(expr: Expr) -> Condition {
        Condition { expr, when_true: Vec::new(), when_false: Vec::new() }
    }
}

impl<'a> Checker<'_, 'a> {
    /// Checks the test of a statement or a conditional expression.
    pub(super) fn test(&mut self, syntax: &'a ast::Expr) -> Condition {
        let syntax = without_parentheses(syntax);
        if can_bind(syntax) {
            self.condition(syntax)
        } else {
            Condition::plain(self.assigned(syntax, Type::BOOLEAN))
        }
    }

    /// Checks an expression of any type.
    pub(super) fn condition(&mut self, syntax: &'a ast::Expr) -> Condition {
        match &syntax.kind {
            ast::ExprKind::Parenthesised(inner) => self.condition(inner),
            ast::ExprKind::Unary { op: op @ ast::UnaryOp::Not, operand } => {
                let Condition { expr, when_true, when_false } = self.condition(operand);
                let expr = self.apply_unary(*op, expr, syntax.span);
                Condition { expr, when_true: when_false, when_false: when_true }
            }
            ast::ExprKind::Binary {
                op: op @ (BinaryOp::And | BinaryOp::Or),
                op_span,
                left,
                right,
            } => self.short_circuit(*op, left, right, *op_span),
            ast::ExprKind::InstanceOf { operand, ty, binding } => {
                self.instance_of(operand, ty, binding.as_deref())
            }
            _ => Condition::plain(self.value(syntax)),
        }
    }

    pub(super) fn with_bindings<T>(
        &mut self,
        bindings: &[LocalId],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scoped(|checker| {
            checker.bind_all(bindings);
            check(checker)
        })
    }

    fn short_circuit(
        &mut self,
        op: BinaryOp,
        left: &'a ast::Expr,
        right: &'a ast::Expr,
        span: Span,
    ) -> Condition {
        // The variables that are bound when evaluation goes on, and those bound when it stops.
        let split = |Condition { expr, when_true, when_false }| match op {
            BinaryOp::And => (expr, when_true, when_false),
            _ => (expr, when_false, when_true),
        };
        let (left, mut bound, left_stopped) = split(self.condition(left));
        let (right, right_bound, right_stopped) =
            split(self.with_bindings(&bound, |c| c.condition(right)));
        for (&first, &second) in
            left_stopped.iter().flat_map(|a| right_stopped.iter().map(move |b| (a, b)))
        {
            if self[first].name == self[second].name {
                let twice = Diagnostic::error(
                    self[second].span,
                    "both operands bind a variable of this name",
                );
                self.report(twice.with_related(self[first].span, "first bound here"));
            }
        }
        bound.extend(right_bound);
        let plain = Condition::plain(self.binary(op, left, right, span));
        match op {
            BinaryOp::And => Condition { when_true: bound, ..plain },
            _ => Condition { when_false: bound, ..plain },
        }
    }

    fn instance_of(
        &mut self,
        operand: &'a ast::Expr,
        ty: &'a ast::Type,
        binding: Option<&'a ast::Binding>,
    ) -> Condition {
        let (place, value, class) = (self.place(operand), self.value(operand), self.resolve(ty));
        let binding =
            binding.map(|b| self.new_local(&b.name, class, LocalKind::Pattern, b.is_final));
        let expr = match self.problem_with_test(value.ty, class, binding.is_some()) {
            Some(problem) => {
                self.error(place.to(ty.span), problem);
                invalid(place)
            }
            None => {
                let value = Box::new(self.convert(value, self.object()));
                Expr {
                    kind: ExprKind::InstanceOf { value, class, binding },
                    ty: Type::BOOLEAN,
                    span: ty.span,
                }
            }
        };
        Condition { when_true: binding.into_iter().collect(), ..Condition::plain(expr) }
    }

    fn problem_with_test(&self, ty: Type, class: Type, binds: bool) -> Option<String> {
        let shown = || (self.show(ty), self.show(class));
        if ty == Type::ERROR || class == Type::ERROR {
            None
        } else if let Some(primitive) = ty.primitive().or(class.primitive()) {
            Some(format!("`instanceof` tests objects, and `{}` is primitive", primitive.name()))
        } else if !self.is_castable(ty, class) {
            let (ty, class) = shown();
            Some(format!("a value of type `{ty}` is never an instance of `{class}`"))
        } else if !self.is_checked_cast(ty, class) {
            Some(format!(
                "`{}` cannot be tested at run time, when type arguments are gone",
                shown().1
            ))
        } else if binds && self.is_subtype(ty, class) {
            let (ty, class) = shown();
            Some(format!("this pattern tests nothing: `{ty}` is a subtype of `{class}`"))
        } else {
            None
        }
    }
}

fn can_bind(syntax: &ast::Expr) -> bool {
    matches!(
        syntax.kind,
        ast::ExprKind::Unary { op: ast::UnaryOp::Not, .. }
            | ast::ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. }
            | ast::ExprKind::InstanceOf { .. }
    )
}

//! Conditional and switch expressions: one value out of several, all of which need one type.

use uma_syntax::{Span, ast};

use super::operands::{Operand, OperandKind, fits_as_constant};
use super::statements::fill_results;
use super::{Checker, invalid};
use crate::tree::{Constant, Expr, ExprKind, Switch};
use crate::types::{PRIMITIVES, Type, Types};

pub(super) struct Choice<'a> {
    pub selection: Selection,
    pub values: Vec<Operand<'a>>,
    pub span: Span,
}

pub(super) enum Selection {
    /// Between two values.
    Condition(Expr),
    /// Its `yield` statements hold placeholders, one for each value.
    Switch(Switch),
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn conditional(
        &mut self,
        condition: &'a ast::Expr,
        then: &'a ast::Expr,
        otherwise: &'a ast::Expr,
    ) -> OperandKind<'a> {
        let test = self.test(condition);
        let then = self.with_bindings(&test.when_true, |checker| checker.operand(then));
        let otherwise = self.with_bindings(&test.when_false, |checker| checker.operand(otherwise));
        let has_own_type = then.ty().is_some() && then.ty() == otherwise.ty()
            || self.is_boolean_or_numeric(&then) && self.is_boolean_or_numeric(&otherwise);
        let span = test.expr.span;
        let choice = Choice {
            selection: Selection::Condition(test.expr),
            values: vec![then, otherwise],
            span,
        };
        match has_own_type {
            true => OperandKind::Typed(self.standalone_choice(choice)),
            false => OperandKind::Choice(Box::new(choice)),
        }
    }

    /// As javac has it, `null` counts.
    fn is_boolean_or_numeric(&self, operand: &Operand) -> bool {
        match &operand.kind {
            OperandKind::Typed(expr) => {
                expr.ty == Type::NULL
                    || self.unboxed(expr.ty).is_primitive() && !self.types.has_variable(expr.ty)
            }
            OperandKind::Choice(choice) => {
                choice.values.iter().all(|v| self.is_boolean_or_numeric(v))
            }
            OperandKind::Invocation(_) | OperandKind::Function(_) => false,
        }
    }

    pub(super) fn standalone_choice(&mut self, choice: Choice<'a>) -> Expr {
        let settle = |value| {
            let expr = self.standalone(value);
            self.require_value(expr)
        };
        let values: Vec<Expr> = choice.values.into_iter().map(settle).collect();
        if values.is_empty() || values.iter().any(|value| value.ty == Type::ERROR) {
            return invalid(choice.span);
        }
        let ty = self.common_type(&values);
        let values = values.into_iter().map(|value| self.convert(value, ty)).collect();
        assemble(choice.selection, values, self.capture(ty), choice.span)
    }

    pub(super) fn build_choice(&mut self, choice: Choice<'a>, target: Type) -> Expr {
        let values = choice.values.into_iter().map(|value| self.build(value, target)).collect();
        assemble(choice.selection, values, target, choice.span)
    }

    /// JLS 15.25 and 15.28.1
    fn common_type(&self, values: &[Expr]) -> Type {
        if values.iter().all(|value| value.ty == values[0].ty) {
            return values[0].ty;
        }
        let plain: Types = values.iter().map(|value| self.unboxed(value.ty)).collect();
        let holds_all = |&candidate: &Type| {
            let takes_constants = plain.contains(&candidate);
            values.iter().zip(&plain).all(|(value, &ty)| {
                self.is_subtype(ty, candidate)
                    || takes_constants && ty == Type::INT && fits_as_constant(value, candidate)
            })
        };
        PRIMITIVES.map(Type::of).into_iter().find(holds_all).unwrap_or_else(|| {
            self.least_upper_bound(
                &values.iter().map(|value| self.boxed(value.ty)).collect::<Types>(),
            )
        })
    }
}

fn assemble(selection: Selection, values: Vec<Expr>, ty: Type, span: Span) -> Expr {
    let mut values = values.into_iter();
    let kind = match selection {
        Selection::Switch(mut switch) => {
            for case in &mut switch.cases {
                fill_results(&mut case.statements, &mut values);
            }
            ExprKind::Switch(Box::new(switch))
        }
        Selection::Condition(test) => {
            let [then, otherwise] =
                [(); 2].map(|()| values.next().unwrap_or_else(|| invalid(span)));
            match (test.constant(), then.constant(), otherwise.constant()) {
                (Some(&Constant::Boolean(holds)), Some(a), Some(b)) if then.ty == ty => {
                    ExprKind::Constant(if holds { a } else { b }.clone())
                }
                _ => ExprKind::Conditional(Box::new(test), Box::new(then), Box::new(otherwise)),
            }
        }
    };
    Expr { kind, ty, span }
}

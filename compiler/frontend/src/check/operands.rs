//! Expressions whose type may depend on their context (JLS 15.2), and the three steps that settle
//! one: `constrain` it by a target, `complete` the inference that this started, and `build` it.

use std::rc::Rc;

use uma_syntax::{Span, ast};

use super::choices::Choice;
use super::functions::Function;
use super::invocation::{Inference, Invocation};
use super::{Checker, invalid};
use crate::tree::{Constant, Expr};
use crate::types::{Fit, Type};

pub(super) struct Operand<'a> {
    pub kind: OperandKind<'a>,
    /// Where a mismatch is reported.
    pub span: Span,
}

pub(super) enum OperandKind<'a> {
    /// Its type is its own.
    Typed(Expr),
    /// A generic call or a diamond, whose result has type arguments left to infer.
    Invocation(Box<Invocation<'a>>),
    /// A conditional or a switch.
    Choice(Box<Choice<'a>>),
    /// A lambda or a method reference.
    Function(Rc<Function<'a>>),
}

impl Operand<'_> {
    pub fn typed(expr: Expr) -> Self {
        Operand { span: expr.span, kind: OperandKind::Typed(expr) }
    }

    pub fn ty(&self) -> Option<Type> {
        match &self.kind {
            OperandKind::Typed(expr) => Some(expr.ty),
            _ => None,
        }
    }

    /// Whether an error in it has been reported, so that nothing can be said of its type.
    pub fn is_invalid(&self) -> bool {
        match &self.kind {
            OperandKind::Typed(expr) => expr.ty == Type::ERROR,
            OperandKind::Choice(choice) => choice.values.iter().any(Operand::is_invalid),
            OperandKind::Invocation(_) | OperandKind::Function(_) => false,
        }
    }
}

/// Which conversions are allowed, each with those before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Context {
    Strict,
    /// Boxing and unboxing.
    Loose,
    /// The narrowing of a constant.
    Assignment,
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn operand(&mut self, syntax: &'a ast::Expr) -> Operand<'a> {
        let kind = match &syntax.kind {
            ast::ExprKind::Parenthesised(inner) => return self.operand(inner),
            ast::ExprKind::Call(call) => self.call(call),
            ast::ExprKind::New(new) => self.creation(new, syntax.span),
            ast::ExprKind::Conditional { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise)
            }
            ast::ExprKind::Switch(switch) => self.switch_expression(switch),
            ast::ExprKind::Lambda(lambda) => self.lambda(lambda),
            ast::ExprKind::MethodRef { target, type_args, name } => {
                self.method_reference(target, type_args, name, syntax.span)
            }
            _ => OperandKind::Typed(self.expression(syntax)),
        };
        Operand { kind, span: self.place(syntax) }
    }

    pub(super) fn operands(&mut self, syntax: &'a [ast::Expr]) -> Vec<Operand<'a>> {
        syntax.iter().map(|expr| self.operand(expr)).collect()
    }

    /// Checks a value that is assigned to something of type `target`.
    pub(super) fn assigned(&mut self, syntax: &'a ast::Expr, target: Type) -> Expr {
        if let ast::ExprKind::ArrayInit(elements) = &syntax.kind {
            return self.array_initialiser(elements, target, syntax.span);
        }
        let operand = self.operand(syntax);
        self.assign_operand(operand, target)
    }

    pub(super) fn assign_operand(&mut self, operand: Operand<'a>, target: Type) -> Expr {
        let mut inference = Inference::default();
        if target != Type::ERROR
            && self.constrain(&operand, target, Context::Assignment, Some(&mut inference))
                != Fit::No
            && self.complete(inference, operand.span)
        {
            self.build(operand, target)
        } else {
            self.discard(operand)
        }
    }

    /// Settles an operand whose context expects no particular type.
    pub(super) fn standalone(&mut self, operand: Operand<'a>) -> Expr {
        match operand.kind {
            OperandKind::Typed(expr) => expr,
            OperandKind::Invocation(invocation) => self.finish_invocation(*invocation),
            OperandKind::Choice(choice) => self.standalone_choice(*choice),
            OperandKind::Function(ref function) => {
                self.report(function.lacks_target(operand.span));
                self.discard(operand)
            }
        }
    }

    /// Bounds the unknowns of `operand` and `target` so that the one fits the other. With an
    /// `inference` this is final, and a mismatch is reported. Without, it is a trial that checks no
    /// further code, and that the caller undoes.
    pub(super) fn constrain(
        &mut self,
        operand: &Operand<'a>,
        target: Type,
        context: Context,
        mut inference: Option<&mut Inference<'a>>,
    ) -> Fit {
        let (fit, found) = match &operand.kind {
            OperandKind::Typed(expr) => (self.value_fit(expr, target, context), expr.ty),
            OperandKind::Invocation(_) if context == Context::Strict && target.is_primitive() => {
                return Fit::No;
            }
            OperandKind::Invocation(invocation) => {
                if let Some(inference) = &mut inference {
                    inference.absorb(&invocation.inference);
                }
                (self.fit_result(invocation.result(), target), invocation.result())
            }
            OperandKind::Choice(choice) => {
                let mut worst = Fit::Yes;
                for value in &choice.values {
                    worst =
                        worst.min(self.constrain(value, target, context, inference.as_deref_mut()));
                }
                return worst;
            }
            OperandKind::Function(function) => {
                return self.constrain_function(function, operand.span, target, inference).into();
            }
        };
        if let (Fit::No, Some(inference)) = (fit, inference) {
            self.report(self.mismatch(operand, found, target, inference.callee));
        }
        fit
    }

    pub(super) fn value_fit(&self, expr: &Expr, target: Type, context: Context) -> Fit {
        match context {
            Context::Strict => self.fit(expr.ty, target),
            Context::Assignment if fits_as_constant(expr, self.unboxed(self.followed(target))) => {
                Fit::Yes
            }
            Context::Loose | Context::Assignment => self.loose_fit(expr.ty, target),
        }
    }

    /// Makes the tree of an operand that is known to fit `target`, once every unknown has a value.
    pub(super) fn build(&mut self, operand: Operand<'a>, target: Type) -> Expr {
        let expr = match operand.kind {
            OperandKind::Typed(expr) => expr,
            OperandKind::Invocation(invocation) => self.build_invocation(*invocation),
            OperandKind::Choice(choice) => self.build_choice(*choice, target),
            OperandKind::Function(function) => self.build_function(&function, operand.span, target),
        };
        self.convert(expr, target)
    }

    /// Gives up on an operand, but still looks for errors in the bodies of its lambdas.
    fn discard(&mut self, operand: Operand<'a>) -> Expr {
        match operand.kind {
            OperandKind::Typed(_) => {}
            OperandKind::Invocation(invocation) => self.discard_all(invocation.args),
            OperandKind::Choice(choice) => self.discard_all(choice.values),
            OperandKind::Function(function) => self.discard_function(&function),
        }
        invalid(operand.span)
    }

    pub(super) fn discard_all(&mut self, operands: Vec<Operand<'a>>) {
        for operand in operands {
            self.discard(operand);
        }
    }

    /// Gives up on a call whose arguments are `args`.
    pub(super) fn abandon(&mut self, args: Vec<Operand<'a>>, span: Span) -> OperandKind<'a> {
        self.discard_all(args);
        OperandKind::Typed(invalid(span))
    }
}

/// Whether `expr` is a constant that the narrower type `target` can hold.
pub(super) fn fits_as_constant(expr: &Expr, target: Type) -> bool {
    let Some(&Constant::Int(value)) = expr.constant() else { return false };
    match target {
        Type::BYTE => i8::try_from(value).is_ok(),
        Type::SHORT => i16::try_from(value).is_ok(),
        Type::CHAR => u16::try_from(value).is_ok(),
        _ => false,
    }
}

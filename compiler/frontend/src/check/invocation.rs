//! A call whose method is chosen: inferring its type arguments (JLS 18.5.2), and building it.

use std::rc::Rc;

use uma_syntax::{Diagnostic, Span, ast};

use super::conversions::after;
use super::functions::Function;
use super::operands::{Operand, OperandKind};
use super::overloads::{Instance, Phase, Request};
use super::{Checker, invalid};
use crate::symbols::{MethodId, ScopeId, Signature};
use crate::tree::{Call, Dispatch, Expr, ExprKind, New};
use crate::types::{Type, Types, Wildcard};

/// What has to be solved together: the unknowns of a call and of the calls among its arguments.
#[derive(Default)]
pub(super) struct Inference<'a> {
    unknowns: Vec<Type>,
    waiting: Vec<Waiting<'a>>,
    /// The method whose arguments are being constrained, for messages.
    pub callee: Option<MethodId>,
}

/// A lambda or method reference that cannot be checked until its parameters have types.
#[derive(Clone)]
struct Waiting<'a> {
    function: Rc<Function<'a>>,
    span: Span,
    target: Type,
}

impl<'a> Inference<'a> {
    pub fn for_call(callee: MethodId) -> Self {
        Inference { callee: Some(callee), ..Inference::default() }
    }

    pub fn absorb(&mut self, inner: &Inference<'a>) {
        self.unknowns.extend(&inner.unknowns);
        self.waiting.extend_from_slice(&inner.waiting);
    }

    pub fn postpone(&mut self, function: &Rc<Function<'a>>, span: Span, target: Type) {
        self.waiting.push(Waiting { function: function.clone(), span, target });
    }
}

pub(super) enum Callee<'a> {
    /// With the `object` of `object.staticMethod()`.
    Static(Option<Expr>),
    Instance(Expr, Dispatch),
    Constructor {
        outer: Option<Expr>,
        /// That of an anonymous class.
        body: Option<(&'a ast::ClassBody, ScopeId)>,
    },
}

pub(super) struct Invocation<'a> {
    method: MethodId,
    callee: Callee<'a>,
    pub args: Vec<Operand<'a>>,
    phase: Phase,
    signature: Signature,
    pub inference: Inference<'a>,
    span: Span,
}

impl Invocation<'_> {
    pub fn result(&self) -> Type {
        self.signature.result
    }
}

impl<'a> Checker<'_, 'a> {
    /// Chooses the method and calls it. `callee` says how, or reports why it cannot be called.
    pub(super) fn resolve_call(
        &mut self,
        request: &Request,
        args: Vec<Operand<'a>>,
        callee: impl FnOnce(&Self, MethodId) -> Option<Callee<'a>>,
    ) -> OperandKind<'a> {
        if !args.iter().any(Operand::is_invalid) {
            match self.select(request, &args) {
                Ok((method, phase)) => {
                    if let Some(callee) = callee(self, method) {
                        return self.invoke(request, method, phase, args, callee);
                    }
                }
                Err(failure) => self.report_failure(request, &args, failure),
            }
        }
        self.abandon(args, request.span)
    }

    pub(super) fn invoke(
        &mut self,
        request: &Request,
        method: MethodId,
        phase: Phase,
        args: Vec<Operand<'a>>,
        callee: Callee<'a>,
    ) -> OperandKind<'a> {
        let span = request.span;
        let mut inference = Inference::for_call(method);
        let applied = self.apply_method(request, method, &args, phase, Some(&mut inference));
        let Some(Instance { mut signature, unknowns, is_unchecked }) = applied else {
            return self.abandon(args, span);
        };
        inference.unknowns.extend(unknowns);
        let declared = self.signature(method);
        if is_unchecked {
            signature.throws = declared.throws.iter().map(|&ty| self.erasure(ty)).collect();
            if !self[method].is_constructor {
                signature.result = self.erasure(declared.result);
            } else if request.is_diamond {
                signature.result = self.erasure(signature.result);
            }
        }
        if self[method].name == "getClass" && self.is_object(self.raw(self[method].owner)) {
            let subclass = self.wildcard(Wildcard::Extends(self.erasure(request.site)));
            signature.result = self.class_object_type(subclass);
        }
        if self[method].is_abstract && !signature.throws.is_empty() {
            signature.throws =
                self.common_throws(request.site, &request.candidates, method, signature.throws);
        }
        self.thrown.extend(&signature.throws);
        let depends_on_context = self.types.has_unknown(signature.result);
        let invocation = Invocation { method, callee, args, phase, signature, inference, span };
        match depends_on_context {
            true => OperandKind::Invocation(Box::new(invocation)),
            false => OperandKind::Typed(self.finish_invocation(invocation)),
        }
    }

    /// Infers what is left of a call from its arguments alone, and builds it.
    pub(super) fn finish_invocation(&mut self, mut invocation: Invocation<'a>) -> Expr {
        if self.complete(std::mem::take(&mut invocation.inference), invocation.span) {
            return self.build_invocation(invocation);
        }
        self.discard_all(invocation.args);
        invalid(invocation.span)
    }

    /// Checks the waiting lambdas and gives every unknown a value, or reports why that fails.
    pub(super) fn complete(&mut self, mut inference: Inference<'a>, span: Span) -> bool {
        inference.callee = None;
        while !inference.waiting.is_empty() {
            let Waiting { function, span, target } =
                inference.waiting.remove(self.next_waiting(&inference.waiting));
            if !self.solve_or_report(&self.inputs(&function, target), span)
                || !self.constrain_function(
                    &function,
                    span,
                    self.resolved(target),
                    Some(&mut inference),
                )
            {
                return false;
            }
        }
        self.solve_or_report(&inference.unknowns, span)
    }

    fn solve_or_report(&self, unknowns: &[Type], span: Span) -> bool {
        let Err(unknown) = self.solve(unknowns) else { return true };
        let message = format!("cannot infer the type argument `{}`", self.show(unknown));
        self.report(
            self.with_bounds(
                Diagnostic::error(span, message).with_label("no type fits"),
                &[unknown],
            ),
        );
        false
    }

    /// The unknowns that need values before `function` can be checked.
    fn inputs(&self, function: &Function, target: Type) -> Types {
        let target = self.followed(target);
        let mut inputs = Types::new();
        match self.function_type(target, None) {
            Some(_) if function.has_own_parameters() => {}
            Some(wanted) => {
                wanted.signature.params.iter().for_each(|&p| self.collect_unknowns(p, &mut inputs))
            }
            None => self.collect_unknowns(target, &mut inputs),
        }
        inputs
    }

    /// The first whose inputs no other's result can affect, or else the very first.
    fn next_waiting(&self, waiting: &[Waiting]) -> usize {
        let can_affect = |other: &Waiting, affected: &[Type]| {
            let mut outputs = Types::new();
            if let Some(wanted) = self.function_type(self.followed(other.target), None) {
                self.collect_unknowns(wanted.signature.result, &mut outputs);
            }
            outputs.iter().any(|output| affected.contains(output))
        };
        let is_free = |&at: &usize| {
            let needed =
                self.reachable_unknowns(&self.inputs(&waiting[at].function, waiting[at].target));
            needed.is_empty()
                || (0..waiting.len())
                    .all(|other| other == at || !can_affect(&waiting[other], &needed))
        };
        if waiting.len() == 1 { 0 } else { (0..waiting.len()).find(is_free).unwrap_or(0) }
    }

    pub(super) fn build_invocation(&mut self, invocation: Invocation<'a>) -> Expr {
        let Invocation { method, callee, args, phase, signature, span, .. } = invocation;
        let resolve_all =
            |types: &Types| types.iter().map(|&ty| self.resolved(ty)).collect::<Types>();
        let (params, throws) = (resolve_all(&signature.params), resolve_all(&signature.throws));
        let result = self.resolved(signature.result);
        let args = self.build_arguments(method, args, &params, phase, span);
        let (receiver, dispatch, dropped) = match callee {
            Callee::Static(dropped) => (None, Dispatch::Static, dropped),
            Callee::Instance(receiver, dispatch) => {
                (Some(self.as_instance_of(receiver, self.raw(self[method].owner))), dispatch, None)
            }
            Callee::Constructor { outer, body } => {
                let new = New { constructor: method, outer, args, throws };
                return match body {
                    Some((body, scope)) => self
                        .in_scope(scope, |c| c.anonymous_class(new, signature.result, body, span)),
                    None => Expr { kind: ExprKind::New(Box::new(new)), ty: result, span },
                };
            }
        };
        let call = ExprKind::Call(Box::new(Call { method, dispatch, receiver, args, throws }));
        after(dropped, self.specialised(call, self.signature(method).result, result, span))
    }

    fn build_arguments(
        &mut self,
        method: MethodId,
        mut args: Vec<Operand<'a>>,
        params: &[Type],
        phase: Phase,
        span: Span,
    ) -> Vec<Expr> {
        let spread = (phase == Phase::VariableArity).then(|| args.split_off(params.len() - 1));
        let mut built: Vec<_> =
            args.into_iter().zip(params).map(|(arg, &ty)| self.build(arg, ty)).collect();
        if let Some((spread, &ty)) = spread.zip(params.last()) {
            let element = self.element_of(ty).unwrap_or(Type::ERROR);
            let values = spread.into_iter().map(|arg| self.build(arg, element)).collect();
            built.push(Expr { kind: ExprKind::ArrayOf(values), ty, span });
        }
        let declared = &self.signature(method).params;
        built.into_iter().zip(declared).map(|(arg, &ty)| self.as_instance_of(arg, ty)).collect()
    }
}

//! Choosing among overloads (JLS 15.12.2): the three phases, and the most specific method.

use uma_syntax::Span;

use super::Checker;
use super::invocation::Inference;
use super::mismatches::count;
use super::operands::{Context, Operand};
use crate::symbols::{Access, ClassId, MethodId, Signature};
use crate::types::{Fit, Type, Types};

/// A call, apart from its arguments.
#[derive(Clone)]
pub(super) struct Request {
    /// The type that has the methods, or that is constructed.
    pub site: Type,
    /// Never empty.
    pub candidates: Vec<MethodId>,
    pub type_args: Types,
    /// The class's own type parameters in `site` are to be inferred.
    pub is_diamond: bool,
    /// The class of the object that the method is called on, which a protected method cares about.
    pub receiver: Option<ClassId>,
    /// A constructor is called on behalf of a subclass, which a protected one cares about.
    pub is_subclassed: bool,
    pub span: Span,
}

impl Request {
    pub fn new(site: Type, candidates: Vec<MethodId>, span: Span) -> Request {
        Request {
            site,
            candidates,
            type_args: Types::new(),
            is_diamond: false,
            receiver: None,
            is_subclassed: false,
            span,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Strict,
    Loose,
    VariableArity,
}

pub(super) enum Failure {
    Inapplicable,
    Inaccessible(MethodId),
    Ambiguous(Vec<MethodId>),
}

/// A method as one call sees it.
pub(super) struct Instance {
    /// For a constructor, its result is what is constructed.
    pub signature: Signature,
    pub unknowns: Types,
    /// A raw argument was passed for a generic parameter, which erases the result.
    pub is_unchecked: bool,
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn select(
        &mut self,
        request: &Request,
        args: &[Operand<'a>],
    ) -> Result<(MethodId, Phase), Failure> {
        let possible =
            request.candidates.iter().copied().filter(|&method| self.takes(method, args.len()));
        let (usable, hidden): (Vec<_>, Vec<_>) =
            possible.partition(|&method| self.is_accessible(request, method));
        if let Some((applicable, phase)) = self.applicable(request, &usable, args) {
            return self
                .most_specific(request, applicable, args, phase)
                .map(|method| (method, phase));
        }
        Err(match self.applicable(request, &hidden, args) {
            Some((applicable, _)) => Failure::Inaccessible(applicable[0]),
            None => Failure::Inapplicable,
        })
    }

    pub(super) fn takes(&self, method: MethodId, arguments: usize) -> bool {
        let data = &self[method];
        data.arity == arguments || data.is_varargs && arguments + 1 >= data.arity
    }

    pub(super) fn is_accessible(&self, request: &Request, method: MethodId) -> bool {
        let data = &self[method];
        if data.is_constructor && data.access == Access::Protected {
            return request.is_subclassed || self.in_same_package(self.class, data.owner);
        }
        let is_member = |class| {
            !self.is_subclass(class, data.owner)
                || self.is_inherited(class, data.owner, data.access)
        };
        (data.is_constructor || self.class_of(request.site).is_none_or(is_member))
            && self.can_access(
                self.class,
                data.owner,
                data.access,
                request.receiver.filter(|_| !data.is_static),
            )
    }

    /// Those that apply in the first phase in which any does.
    fn applicable(
        &mut self,
        request: &Request,
        methods: &[MethodId],
        args: &[Operand<'a>],
    ) -> Option<(Vec<MethodId>, Phase)> {
        let symbols = self.symbols;
        [Phase::Strict, Phase::Loose, Phase::VariableArity].into_iter().find_map(|phase| {
            let applies = |&method: &MethodId| {
                let has_form = match phase {
                    Phase::VariableArity => symbols[method].is_varargs,
                    _ => symbols[method].arity == args.len(),
                };
                has_form
                    && symbols
                        .probe(|| self.apply_method(request, method, args, phase, None).is_some())
            };
            let found: Vec<_> = methods.iter().copied().filter(applies).collect();
            (!found.is_empty()).then_some((found, phase))
        })
    }

    /// Constrains the arguments by the parameters of `method`, as a trial or for good.
    pub(super) fn apply_method(
        &mut self,
        request: &Request,
        method: MethodId,
        args: &[Operand<'a>],
        phase: Phase,
        mut inference: Option<&mut Inference<'a>>,
    ) -> Option<Instance> {
        let mut instance = match self.instantiate(request, method, &request.type_args) {
            Ok(instance) => instance,
            Err(problem) => {
                if inference.is_some() {
                    self.error(request.span, problem);
                }
                return None;
            }
        };
        let context = if phase == Phase::Strict { Context::Strict } else { Context::Loose };
        for (at, arg) in args.iter().enumerate() {
            let param = self.parameter_for(&instance.signature, at, phase);
            match self.constrain(arg, param, context, inference.as_deref_mut()) {
                Fit::No => return None,
                fit => instance.is_unchecked |= fit == Fit::Unchecked,
            }
        }
        Some(instance)
    }

    fn parameter_for(&self, signature: &Signature, at: usize, phase: Phase) -> Type {
        let last = signature.params.len() - 1;
        match phase {
            Phase::VariableArity if at >= last => {
                self.element_of(signature.params[last]).unwrap_or(Type::ERROR)
            }
            _ => signature.params[at],
        }
    }

    /// Gives each type parameter its written argument, or else a fresh unknown.
    pub(super) fn instantiate(
        &self,
        request: &Request,
        method: MethodId,
        written: &[Type],
    ) -> Result<Instance, String> {
        let mut unknowns = Types::new();
        let mut site = request.site;
        if let (true, Some(class)) = (request.is_diamond, self.class_of(site)) {
            let own = self[class].own_type_params();
            unknowns.extend(own.iter().map(|&param| self.new_unknown(param)));
            let outer = &self.arguments(site)[..self[class].type_params.len() - own.len()];
            site = self.class_type(class, outer.iter().chain(&unknowns).copied().collect());
            for (&param, &unknown) in own.iter().zip(&unknowns) {
                let bound = self.substitute(
                    self.upper_bound(param),
                    &self[class].type_params,
                    self.arguments(site),
                );
                self.is_subtype(unknown, bound);
            }
        }
        let params = &self.signature(method).type_params;
        let mut arguments = Types::new();
        if !params.is_empty() && !self.is_erased_in(site, method) {
            if written.is_empty() {
                arguments.extend(params.iter().map(|&param| self.new_unknown(param)));
                unknowns.extend_from_slice(&arguments);
            } else {
                arguments.extend_from_slice(written);
            }
            self.check_type_arguments(site, method, &arguments)?;
        }
        let mut signature =
            self.member_signature(site, method, Some(&arguments[..]).filter(|a| !a.is_empty()));
        signature.throws.iter().for_each(|&thrown| self.mark_thrown(thrown));
        if self[method].is_constructor {
            signature.result = site;
        }
        Ok(Instance { signature, unknowns, is_unchecked: false })
    }

    fn check_type_arguments(
        &self,
        site: Type,
        method: MethodId,
        arguments: &[Type],
    ) -> Result<(), String> {
        let params = &self.signature(method).type_params;
        if params.len() != arguments.len() {
            return Err(format!(
                "`{}` takes {}",
                self[method].name,
                count(params.len(), "type argument")
            ));
        }
        let substitution = self.member_substitution(site, method, Some(arguments));
        for (&param, &argument) in params.iter().zip(arguments) {
            let bound = self.apply(&substitution, self.upper_bound(param));
            if self.fit(argument, bound) == Fit::No {
                return Err(format!(
                    "`{}` is not within the bound `{}`",
                    self.show(argument),
                    self.show(bound)
                ));
            }
        }
        Ok(())
    }

    fn most_specific(
        &self,
        request: &Request,
        methods: Vec<MethodId>,
        args: &[Operand],
        phase: Phase,
    ) -> Result<MethodId, Failure> {
        let beats =
            |a, b| a == b || self.probe(|| self.is_more_specific(request, a, b, args, phase));
        let mut best: Vec<_> =
            methods.iter().copied().filter(|&a| methods.iter().all(|&b| beats(a, b))).collect();
        let seen = |method| self.member_signature(request.site, method, None);
        match best[..] {
            [] => {
                let is_beaten = |a| methods.iter().any(|&b| beats(b, a) && !beats(a, b));
                return Err(Failure::Ambiguous(
                    methods.iter().copied().filter(|&a| !is_beaten(a)).collect(),
                ));
            }
            [only] => return Ok(only),
            [first, ..] => {
                let is_rival = |&other: &MethodId| {
                    !self.have_same_erasures(&seen(first).params, &seen(other).params)
                        || other != first
                            && self[other].owner == self[first].owner
                            && !self[other].is_abstract
                };
                if best.iter().any(is_rival) {
                    return Err(Failure::Ambiguous(best));
                }
            }
        }
        // What is left is one method, inherited along several paths.
        best.sort_by_key(|&method| self[method].is_abstract);
        let result = |method| self.erasure(seen(method).result);
        let narrowest =
            best.iter().find(|&&a| best.iter().all(|&b| self.is_subtype(result(a), result(b))));
        Ok(*narrowest.unwrap_or(&best[0]))
    }

    fn is_more_specific(
        &self,
        request: &Request,
        method: MethodId,
        other: MethodId,
        args: &[Operand],
        phase: Phase,
    ) -> bool {
        let mine = self.member_signature(request.site, method, None);
        let Ok(Instance { signature: theirs, .. }) = self.instantiate(request, other, &[]) else {
            return false;
        };
        (0..args.len().max(mine.params.len()).max(theirs.params.len())).all(|at| {
            let (a, b) =
                (self.parameter_for(&mine, at, phase), self.parameter_for(&theirs, at, phase));
            args.get(at)
                .and_then(|arg| self.prefers_function_type(arg, a, b))
                .unwrap_or_else(|| self.is_subtype(a, b))
        })
    }
}

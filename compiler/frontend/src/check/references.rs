//! Method references (JLS 15.13). Each becomes a lambda whose body is the call that it stands for.

use std::cell::RefCell;

use uma_syntax::{Diagnostic, Span, ast};

use super::conversions::non_null;
use super::creation::Created;
use super::functions::Form;
use super::names::Qualifier;
use super::operands::{Operand, OperandKind};
use super::overloads::{Failure, Request};
use super::{Checker, invalid};
use crate::symbols::{ClassId, LocalId, Signature};
use crate::tree::{Expr, ExprKind};
use crate::types::{Fit, Type, TypeKind, Types};

pub(super) struct Reference<'a> {
    kind: ReferenceKind,
    name: &'a ast::Ident,
    span: Span,
    /// The signature of its method, if there is only one that it can mean. The receiver that a
    /// call has to supply is the first parameter.
    pub exact: Option<Signature>,
    /// The receiver of `value::method`, and the variable that holds it.
    pub bound: RefCell<Option<(LocalId, Expr)>>,
}

enum ReferenceKind {
    /// `value::method`
    Bound(LocalId, Request),
    /// `super::method`, with the class whose `this` it is.
    Super(ClassId, Request),
    /// `Type::method`
    Unbound(Type, Request),
    /// `Type::new`
    Constructor(Created, Request),
    /// `int[]::new`
    NewArray(Type),
    /// `int[]::clone`
    CloneArray(Type),
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn method_reference(
        &mut self,
        target: &'a ast::Expr,
        type_args: &'a [ast::Type],
        name: &'a ast::Ident,
        span: Span,
    ) -> OperandKind<'a> {
        let (qualifier, type_args) = (self.qualifier(target), self.type_arguments(type_args));
        let mut bound = None;
        let kind = match (qualifier, &*name.name) {
            (qualifier, _) if qualifier.ty() == Type::ERROR => None,
            (Qualifier::Type(ty), "new") => self.constructor_reference(ty, type_args, span),
            (_, "new") => {
                self.error(target.span, "expected a type before `::new`");
                None
            }
            (Qualifier::Type(ty), "clone") if self.element_of(ty).is_some() => {
                Some(ReferenceKind::CloneArray(ty))
            }
            (qualifier, _) => {
                self.request_for(&qualifier, name, type_args).map(|request| match qualifier {
                    Qualifier::Type(ty) => ReferenceKind::Unbound(ty, request),
                    Qualifier::Super(this, _) => {
                        ReferenceKind::Super(self.class_of(this.ty).unwrap_or(self.class), request)
                    }
                    Qualifier::Value(value) => {
                        let local = self.hidden_local(value.ty, target.span);
                        bound = Some((local, non_null(value)));
                        ReferenceKind::Bound(local, request)
                    }
                })
            }
        };
        let Some(kind) = kind else { return OperandKind::Typed(invalid(span)) };
        let exact = self.exact_signature(&kind);
        let reference = Reference { kind, name, span, exact, bound: RefCell::new(bound) };
        OperandKind::Function(self.function(Form::Reference(Box::new(reference))))
    }

    fn constructor_reference(
        &self,
        ty: Type,
        type_args: Types,
        span: Span,
    ) -> Option<ReferenceKind> {
        let class = match self[ty] {
            TypeKind::Array(_) => {
                self.require_reifiable_array(ty, span);
                return Some(ReferenceKind::NewArray(ty));
            }
            TypeKind::Class(class, _) if !self.has_wildcard_argument(ty) => class,
            _ => {
                self.error(span, format!("`{}` cannot be instantiated", self.show(ty)));
                return None;
            }
        };
        let created = match self.is_raw(ty) && !self[class].own_type_params().is_empty() {
            true => self.diamond(class, self[class].enclosing.map(|outer| self.this_type(outer))),
            false => Created { class, ty, is_diamond: false },
        };
        self.can_create(class, false, span).then(|| {
            ReferenceKind::Constructor(
                created,
                Request { type_args, ..self.constructor_request(created, false, span) },
            )
        })
    }

    fn exact_signature(&self, kind: &ReferenceKind) -> Option<Signature> {
        let simple = |param, result| {
            Some(Signature {
                type_params: Types::new(),
                params: smallvec::smallvec![param],
                result,
                throws: Types::new(),
            })
        };
        let (request, receiver) = match *kind {
            ReferenceKind::NewArray(ty) => return simple(Type::INT, ty),
            ReferenceKind::CloneArray(ty) => return simple(ty, ty),
            ReferenceKind::Unbound(ty, _) | ReferenceKind::Constructor(Created { ty, .. }, _)
                if self.is_raw(ty) =>
            {
                return None;
            }
            ReferenceKind::Unbound(ty, ref request) => (request, Some(ty)),
            ReferenceKind::Bound(_, ref request)
            | ReferenceKind::Super(_, ref request)
            | ReferenceKind::Constructor(_, ref request) => (request, None),
        };
        let mut usable = request
            .candidates
            .iter()
            .copied()
            .filter(|&method| self.is_accessible(request, method));
        let method = usable.next().filter(|_| usable.next().is_none())?;
        let is_generic =
            !self.signature(method).type_params.is_empty() && request.type_args.is_empty();
        if request.is_diamond || is_generic || self[method].is_varargs {
            return None;
        }
        let mut signature = self.instantiate(request, method, &request.type_args).ok()?.signature;
        if let (Some(receiver), false) = (receiver, self[method].is_static) {
            signature.params.insert(0, receiver);
        }
        Some(signature)
    }

    /// Whether the number of arguments suits some method that the reference may mean.
    pub(super) fn could_take(&self, reference: &Reference, arguments: usize) -> bool {
        match &reference.kind {
            ReferenceKind::NewArray(_) | ReferenceKind::CloneArray(_) => arguments == 1,
            ReferenceKind::Unbound(_, request) => request.candidates.iter().any(|&method| {
                let receivers = usize::from(!self[method].is_static);
                arguments >= receivers && self.takes(method, arguments - receivers)
            }),
            ReferenceKind::Bound(_, request)
            | ReferenceKind::Super(_, request)
            | ReferenceKind::Constructor(_, request) => {
                request.candidates.iter().any(|&method| self.takes(method, arguments))
            }
        }
    }

    /// Holds the signature of an exact reference against a function type with unknowns in it.
    pub(super) fn constrain_exact(&self, reference: &Reference, wanted: &Signature) -> bool {
        let Some(exact) = &reference.exact else { return true };
        self.infer_thrown(&exact.throws, wanted);
        exact.params.len() == wanted.params.len()
            && wanted
                .params
                .iter()
                .zip(&exact.params)
                .all(|(&given, &taken)| self.fit_result(given, taken) != Fit::No)
            && (wanted.result == Type::VOID
                || self.loose_fit(self.capture(exact.result), wanted.result) != Fit::No)
    }

    pub(super) fn unfit_reference(&self, reference: &Reference, wanted: &Signature) -> Diagnostic {
        let describe = |signature: &Signature| {
            format!(
                "takes `({})` and gives `{}`",
                self.show_all(&signature.params, ", "),
                self.show(signature.result)
            )
        };
        let unfit =
            Diagnostic::error(reference.span, "this method reference does not fit its target")
                .with_label(format!("expected one that {}", describe(wanted)));
        match &reference.exact {
            Some(exact) => unfit.with_note(format!("it {}", describe(exact))),
            None => unfit,
        }
    }

    /// Makes the parameters, and leaves the call in `results`.
    pub(super) fn reference_body(
        &mut self,
        reference: &Reference<'a>,
        types: &[Type],
    ) -> Vec<LocalId> {
        let span = reference.span;
        let params: Vec<_> = types.iter().map(|&ty| self.hidden_local(ty, span)).collect();
        let mut args = self.forwarded(&params, span);
        let kind = match &reference.kind {
            ReferenceKind::Bound(local, request) => {
                self.call_on(Qualifier::Value(self.read_local(*local, span)), request, args)
            }
            ReferenceKind::Super(class, request) => self.call_on(
                Qualifier::Super(self.instance(*class, span), request.site),
                request,
                args,
            ),
            ReferenceKind::Unbound(ty, request) => {
                self.unbound_call(reference, *ty, request, &params)
            }
            ReferenceKind::Constructor(created, request) => {
                let outer = self.implicit_outer(created.class, false, span);
                self.construct(*created, request.type_args.clone(), args, outer, None, span)
            }
            &ReferenceKind::NewArray(ty) => {
                let length = self.assign_operand(args.remove(0), Type::INT);
                OperandKind::Typed(Expr { kind: ExprKind::NewArray(vec![length]), ty, span })
            }
            &ReferenceKind::CloneArray(ty) => {
                let array = Box::new(self.assign_operand(args.remove(0), ty));
                OperandKind::Typed(Expr { kind: ExprKind::CloneArray(array), ty, span })
            }
        };
        self.results.push(Operand { kind, span });
        params
    }

    fn forwarded(&self, params: &[LocalId], span: Span) -> Vec<Operand<'a>> {
        params.iter().map(|&param| Operand::typed(self.read_local(param, span))).collect()
    }

    fn call_on(
        &mut self,
        receiver: Qualifier,
        request: &Request,
        args: Vec<Operand<'a>>,
    ) -> OperandKind<'a> {
        self.resolve_call(request, args, |checker, method| {
            if checker[method].is_static {
                let message = format!(
                    "the static method `{}` cannot be bound to an object",
                    checker.show_method(method)
                );
                checker.error(request.span, message);
                return None;
            }
            checker.callee(receiver, method, request.span)
        })
    }

    /// `Type::method` is a static method that takes all the parameters, or an instance method that
    /// is called on the first.
    fn unbound_call(
        &mut self,
        reference: &Reference<'a>,
        ty: Type,
        request: &Request,
        params: &[LocalId],
    ) -> OperandKind<'a> {
        let span = reference.span;
        let all = self.forwarded(params, span);
        if all.iter().any(Operand::is_invalid) {
            return self.abandon(all, span);
        }
        let as_static = self.select(request, &all);
        let is_static = matches!(as_static, Ok((method, _)) if self[method].is_static);
        if let Some((receiver, on_first)) = self.request_on_first(ty, request, params, span) {
            let rest = self.forwarded(&params[1..], span);
            match self.select(&on_first, &rest) {
                Ok((method, _)) if self[method].is_static => {}
                Ok(_) | Err(Failure::Ambiguous(_)) if is_static => {
                    let ambiguous = Diagnostic::error(
                        span,
                        format!("the reference to `{}` is ambiguous", reference.name.name),
                    )
                    .with_label("both a static and an instance method fit")
                    .with_help("write a lambda instead");
                    return OperandKind::Typed(self.fail(ambiguous));
                }
                Err(_)
                    if is_static
                        || !request
                            .candidates
                            .iter()
                            .any(|&m| !self[m].is_static && self.takes(m, rest.len())) => {}
                _ => return self.call_on(Qualifier::Value(receiver), &on_first, rest),
            }
        }
        if as_static.is_err() && request.candidates.iter().all(|&method| !self[method].is_static) {
            let given = params
                .first()
                .map_or("nothing".to_owned(), |&first| format!("`{}`", self.show(self[first].ty)));
            let message = format!(
                "`{}` needs a receiver of type `{}`, and is given {given}",
                reference.name.name,
                self.show(ty)
            );
            return OperandKind::Typed(self.fail_at(span, message));
        }
        self.resolve_call(request, all, |checker, method| {
            checker.callee(Qualifier::Type(ty), method, span)
        })
    }

    /// The first parameter as the receiver, if it can be. It gives a raw `ty` its type arguments.
    fn request_on_first(
        &self,
        ty: Type,
        request: &Request,
        params: &[LocalId],
        span: Span,
    ) -> Option<(Expr, Request)> {
        let receiver = self.read_local(*params.first()?, span);
        if !receiver.ty.is_reference() || self.fit(receiver.ty, ty) == Fit::No {
            return None;
        }
        let inferred = self
            .class_of(ty)
            .filter(|_| self.is_raw(ty))
            .and_then(|class| self.as_super(receiver.ty, class));
        let site = inferred.map_or(request.site, |site| self.capture(site));
        Some((receiver, Request { site, ..request.clone() }))
    }
}

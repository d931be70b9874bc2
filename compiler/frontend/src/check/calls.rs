//! Method calls: finding the methods that a name may mean, and what they are called on.

use uma_syntax::{Diagnostic, Span, ast};

use super::invocation::Callee;
use super::names::Qualifier;
use super::operands::{Operand, OperandKind};
use super::overloads::Request;
use super::{Checker, invalid};
use crate::symbols::{Access, ClassId, Imported, MethodId, Obstacle};
use crate::tree::{Dispatch, Expr, ExprKind};
use crate::types::{Type, TypeKind, Types};

impl<'a> Checker<'_, 'a> {
    pub(super) fn call(&mut self, call: &'a ast::Call) -> OperandKind<'a> {
        let qualifier = call.target.as_ref().map(|target| self.qualifier(target));
        let (type_args, args) = (self.type_arguments(&call.type_args), self.operands(&call.args));
        match qualifier {
            Some(qualifier) => self.qualified_call(qualifier, &call.name, type_args, args),
            None => self.unqualified_call(&call.name, args),
        }
    }

    pub(super) fn type_arguments(&self, written: &'a [ast::Type]) -> Types {
        let resolve = |syntax: &'a ast::Type| match self.resolve_type_argument(self.scope, syntax) {
            ty if self.is_wildcard(ty) => {
                self.fail_at(syntax.span, "a wildcard is not allowed here").ty
            }
            ty => ty,
        };
        written.iter().map(resolve).collect()
    }

    /// Calls a method without arguments that the language implies, such as `close`.
    pub(super) fn implied_call(
        &mut self,
        receiver: Expr,
        site: Type,
        name: &'a str,
        span: Span,
    ) -> Expr {
        let request = Request::new(site, self.methods_of(site, name), span);
        if request.candidates.is_empty() {
            return invalid(span);
        }
        let kind = self.resolve_call(&request, Vec::new(), |_, _| {
            Some(Callee::Instance(receiver, Dispatch::Virtual))
        });
        self.standalone(Operand { kind, span })
    }

    pub(super) fn methods_of(&self, site: Type, name: &'a str) -> Vec<MethodId> {
        let mut methods = Vec::new();
        for class in self.classes_of_site(site) {
            let known = methods.len();
            for &method in self.member_methods(class, name).iter() {
                if !methods[..known].contains(&method) {
                    methods.push(method);
                }
            }
        }
        methods
    }

    /// The methods that `qualifier.name` may mean. `None` once an error is reported.
    pub(super) fn request_for(
        &self,
        qualifier: &Qualifier,
        name: &'a ast::Ident,
        type_args: Types,
    ) -> Option<Request> {
        let site = self.site_of(qualifier.ty(), name)?;
        let mut candidates = self.methods_of(site, &name.name);
        if matches!(self[qualifier.ty()], TypeKind::Variable(_)) {
            candidates.retain(|&method| self[method].access != Access::Private);
        }
        if candidates.is_empty() {
            self.report_missing_method(site, name);
            return None;
        }
        let receiver = match qualifier {
            Qualifier::Super(..) => None,
            _ => self.classes_of_site(site).next(),
        };
        Some(Request { type_args, receiver, ..Request::new(site, candidates, name.span) })
    }

    fn qualified_call(
        &mut self,
        qualifier: Qualifier,
        name: &'a ast::Ident,
        type_args: Types,
        args: Vec<Operand<'a>>,
    ) -> OperandKind<'a> {
        let qualifier = match qualifier {
            Qualifier::Value(array)
                if &*name.name == "clone"
                    && args.is_empty()
                    && self.element_of(array.ty).is_some() =>
            {
                let ty = self.outermost_bound(array.ty);
                return OperandKind::Typed(Expr {
                    kind: ExprKind::CloneArray(Box::new(array)),
                    ty,
                    span: name.span,
                });
            }
            qualifier => qualifier,
        };
        match self.request_for(&qualifier, name, type_args) {
            Some(request) => self.resolve_call(&request, args, |checker, method| {
                checker.callee(qualifier, method, name.span)
            }),
            None => self.abandon(args, name.span),
        }
    }

    /// How `method` is called on `qualifier`. `None` once an error is reported.
    pub(super) fn callee(
        &self,
        qualifier: Qualifier,
        method: MethodId,
        span: Span,
    ) -> Option<Callee<'a>> {
        let data = &self[method];
        let what = || format!("method `{}`", self.show_method(method));
        let problem = match qualifier {
            Qualifier::Type(_) if data.is_static => return Some(Callee::Static(None)),
            Qualifier::Type(site) => self.not_static(&what(), site, span),
            _ if data.is_static && self[data.owner].is_interface() => Diagnostic::error(
                span,
                format!("the static {} cannot be called on an object", what()),
            )
            .with_help(format!("write `{}.{}`", self[data.owner].name, data.name)),
            Qualifier::Value(object) | Qualifier::Super(object, _) if data.is_static => {
                return Some(Callee::Static(Some(object)));
            }
            Qualifier::Value(object) => {
                return Some(Callee::Instance(object, self.dispatch(method)));
            }
            Qualifier::Super(..) if data.is_abstract => Diagnostic::error(
                span,
                format!("the abstract {} cannot be called through `super`", what()),
            ),
            Qualifier::Super(this, _) => return Some(Callee::Instance(this, Dispatch::Direct)),
        };
        self.report(self.with_declaration(problem, data.span));
        None
    }

    fn dispatch(&self, method: MethodId) -> Dispatch {
        if self[method].access == Access::Private { Dispatch::Direct } else { Dispatch::Virtual }
    }

    fn unqualified_call(
        &mut self,
        name: &'a ast::Ident,
        args: Vec<Operand<'a>>,
    ) -> OperandKind<'a> {
        let span = name.span;
        let is_member = |class, method: MethodId| {
            self.is_inherited(class, self[method].owner, self[method].access)
        };
        let methods = |class| self.member_methods(class, &name.name);
        let holder = self
            .classes_around(self.scope)
            .find(|&(class, _)| methods(class).iter().any(|&m| is_member(class, m)));
        if let Some((class, obstacle)) = holder {
            let request = Request::new(self.this_type(class), methods(class).to_vec(), span);
            return self.resolve_call(&request, args, |checker, method| {
                checker.own_callee(class, obstacle, method, span)
            });
        }
        let imported = self.imported_methods(&name.name);
        if let Some(&first) = imported.first() {
            let request = Request::new(self.raw(self[first].owner), imported, span);
            return self.resolve_call(&request, args, |_, _| Some(Callee::Static(None)));
        }
        self.report_missing_function(name);
        self.abandon(args, span)
    }

    fn own_callee(
        &self,
        class: ClassId,
        obstacle: Option<Obstacle>,
        method: MethodId,
        span: Span,
    ) -> Option<Callee<'a>> {
        if self[method].is_static {
            return Some(Callee::Static(None));
        }
        let Some(obstacle) = obstacle else {
            let this = self.this(class, span);
            return Some(Callee::Instance(this, self.dispatch(method)));
        };
        let what = format!("the instance method `{}`", self.show_method(method));
        let mut problem = self
            .with_declaration(self.no_instance(obstacle, &what, class, span), self[method].span);
        if obstacle == Obstacle::Static {
            problem = problem.with_help("call it on an object, or declare it `static`");
        }
        self.report(problem);
        None
    }

    /// A method imported by name hides one with its signature that is imported on demand.
    fn imported_methods(&self, name: &'a str) -> Vec<MethodId> {
        let mut found: Vec<MethodId> = Vec::new();
        for sources in self.static_import_sources(self.scope, name) {
            let nearer = found.len();
            for source in sources {
                let Imported::Class(class) = source else { continue };
                for &method in self.member_methods(class, name).iter() {
                    let data = &self[method];
                    let hides = |&other: &MethodId| {
                        self.signature(other).params == self.signature(method).params
                    };
                    if data.is_static
                        && self.can_access(self.class, data.owner, data.access, None)
                        && !found.contains(&method)
                        && !found[..nearer].iter().any(hides)
                    {
                        found.push(method);
                    }
                }
            }
        }
        found
    }
}

//! Calls of constructors: `new`, anonymous classes, enum constants, `this(..)` and `super(..)`.

use uma_syntax::ast::{self, ClassKind};
use uma_syntax::{Diagnostic, Span};

use super::conversions::non_null;
use super::declarations::check_class;
use super::expressions::keyword;
use super::invocation::Callee;
use super::operands::{Operand, OperandKind};
use super::overloads::Request;
use super::{Checker, Code, invalid, overriding};
use crate::symbols::{ClassId, MethodId, Nesting, ScopeKind, TypeName, jdk};
use crate::tree::{Block, Body, Expr, ExprKind, New, Stmt, StmtKind};
use crate::types::{Type, TypeKind, Types};

/// What a `new` makes.
#[derive(Clone, Copy)]
pub(super) struct Created {
    pub class: ClassId,
    /// With a diamond it has the class's own parameters as arguments.
    pub ty: Type,
    pub is_diamond: bool,
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn creation(&mut self, new: &'a ast::New, whole: Span) -> OperandKind<'a> {
        let span =
            if new.outer.is_some() { new.ty.span } else { keyword(whole, "new").to(new.ty.span) };
        let outer = new.outer.as_ref().map(|outer| self.value(outer));
        let created = self.created_type(&new.ty, outer.as_ref());
        let (type_args, args) = (self.type_arguments(&new.type_args), self.operands(&new.args));
        let Some(created) = created.filter(|c| self.can_create(c.class, new.body.is_some(), span))
        else {
            return self.abandon(args, span);
        };
        if self[created.class].is_interface() && !args.is_empty() {
            self.error(
                args[0].span,
                "an anonymous class that implements an interface takes no arguments",
            );
            return self.abandon(args, span);
        }
        if created.is_diamond && !type_args.is_empty() {
            self.error(span, "`<>` cannot be combined with type arguments for the constructor");
        }
        let outer = outer.map(non_null).or_else(|| self.implicit_outer(created.class, false, span));
        self.construct(created, type_args, args, outer, new.body.as_ref(), span)
    }

    /// The constructors that make `created`, or an anonymous subclass of it.
    pub(super) fn constructor_request(
        &self,
        created: Created,
        is_subclassed: bool,
        span: Span,
    ) -> Request {
        let class =
            if self[created.class].is_interface() { self.lang("Object") } else { created.class };
        let request = Request::new(created.ty, self.constructors(class).to_vec(), span);
        Request { is_diamond: created.is_diamond, is_subclassed, ..request }
    }

    pub(super) fn construct(
        &mut self,
        created: Created,
        type_args: Types,
        args: Vec<Operand<'a>>,
        outer: Option<Expr>,
        body: Option<&'a ast::ClassBody>,
        span: Span,
    ) -> OperandKind<'a> {
        let request =
            Request { type_args, ..self.constructor_request(created, body.is_some(), span) };
        let callee = Callee::Constructor { outer, body: body.map(|body| (body, self.scope)) };
        self.resolve_call(&request, args, |_, _| Some(callee))
    }

    fn created_type(&self, syntax: &'a ast::Type, outer: Option<&Expr>) -> Option<Created> {
        let ast::TypeKind::Named(segments) = &syntax.kind else {
            self.error(syntax.span, "only a class can be instantiated");
            return None;
        };
        let last = &segments[segments.len() - 1];
        let name = match outer {
            Some(outer) => {
                self.select_member_type(self.scope, self.site_of(outer.ty, &last.name)?, &last.name)
            }
            None => self.resolve_type_name(self.scope, segments, true),
        };
        let problem = match name {
            TypeName::Error => return None,
            TypeName::Variable(_) => "a type variable cannot be instantiated",
            TypeName::Class(class, _)
                if outer.is_some() && (self[class].is_static || segments.len() > 1) =>
            {
                "only an inner class can be created from an outer instance, by its simple name"
            }
            TypeName::Class(class, via) if last.args.as_ref().is_some_and(Vec::is_empty) => {
                if !self[class].own_type_params().is_empty() {
                    return Some(self.diamond(class, via));
                }
                "`<>` needs a generic class"
            }
            TypeName::Class(class, _) => match self.apply_arguments(self.scope, name, last) {
                Type::ERROR => return None,
                ty if self
                    .arguments(ty)
                    .iter()
                    .rev()
                    .take(self[class].own_type_params().len())
                    .any(|&a| self.is_wildcard(a)) =>
                {
                    "an object cannot be created with a wildcard as a type argument"
                }
                ty => return Some(Created { class, ty, is_diamond: false }),
            },
        };
        self.error(syntax.span, problem);
        None
    }

    pub(super) fn diamond(&self, class: ClassId, via: Option<Type>) -> Created {
        let Some(mut arguments) = self.outer_arguments(class, via) else {
            return Created { class, ty: self.raw(class), is_diamond: false };
        };
        arguments.extend_from_slice(self[class].own_type_params());
        Created { class, ty: self.class_type(class, arguments), is_diamond: true }
    }

    pub(super) fn can_create(&self, class: ClassId, has_body: bool, span: Span) -> bool {
        if let Some(refusal) = has_body.then(|| self.refusal_to_extend(class, span)).flatten() {
            self.report(refusal);
            return false;
        }
        let data = &self[class];
        let problem = match data.kind {
            ClassKind::Enum => "is an enum, whose only instances are its constants",
            _ if has_body && data.is_final => "is final, so an anonymous class cannot extend it",
            _ if has_body && data.is_sealed => "is sealed, so an anonymous class cannot extend it",
            _ if !has_body && data.is_interface() => "is an interface, and cannot be instantiated",
            _ if !has_body && data.is_abstract => "is abstract, and cannot be instantiated",
            _ => return true,
        };
        self.report(self.with_declaration(
            Diagnostic::error(span, format!("`{}` {problem}", data.name)),
            data.span,
        ));
        false
    }

    /// The outer instance for a new object of `class`, if it needs one and none is written.
    pub(super) fn implicit_outer(
        &self,
        class: ClassId,
        is_super_call: bool,
        span: Span,
    ) -> Option<Expr> {
        let data = &self[class];
        let wanted = data.outer_instance?;
        let serves = |around| match data.nesting {
            Nesting::Member => self.is_subclass(around, wanted),
            _ => around == wanted,
        };
        let candidates = || self.classes_around(self.scope).skip(usize::from(is_super_call));
        let what = format!("the inner class `{}`", data.name);
        let problem = match candidates().find(|&(around, _)| serves(around)) {
            Some((around, None)) => {
                return Some(self.this(around, span));
            }
            Some((_, Some(obstacle))) => self.no_instance(obstacle, &what, wanted, span),
            None => Diagnostic::error(
                span,
                format!("{what} needs an instance of `{}`", self.show_class(wanted)),
            ),
        };
        let form = if is_super_call { "super".to_owned() } else { format!("new {}", data.name) };
        Some(self.fail(problem.with_help(format!(
            "declare `{}` as `static`, or write `outer.{form}(...)`",
            data.name
        ))))
    }

    /// Declares the class, with a constructor that hands all it is given on to `parent_call`'s.
    pub(super) fn anonymous_class(
        &mut self,
        parent_call: New,
        parent: Type,
        body: &'a ast::ClassBody,
        span: Span,
    ) -> Expr {
        let (is_inferred, parent) = (self.types.has_unknown(parent), self.resolved(parent));
        if parent == Type::ERROR {
            return invalid(span);
        }
        if is_inferred
            && self.arguments(parent).iter().any(|&argument| !self.is_denotable(argument))
        {
            let message = format!(
                "an anonymous class cannot extend the inferred type `{}`",
                self.show(parent)
            );
            return self
                .fail(Diagnostic::error(span, message).with_help("write the type arguments"));
        }
        let New { constructor: inherited, outer, args, throws } = parent_call;
        let class = self.enter_anonymous_class(body, self.scope, parent);
        let declared = self.signature(inherited).params.iter().map(|&param| self.erasure(param));
        let params: Types = outer.iter().map(|outer| outer.ty).chain(declared).collect();
        let constructor = self.add_anonymous_constructor(class, params, throws.clone());
        let forwarding = Checker::new(self.symbols, class, Code::Method(constructor));
        let code = forwarding.forward_to(constructor, inherited, outer.is_some(), span);
        self[constructor].body.get_or_init(|| Some(code));
        check_class(self.symbols, class);
        if is_inferred {
            overriding::require_only_overrides(self.symbols, class);
        }
        let own_outer = self[class].outer_instance.map(|around| self.this(around, span));
        let new = New {
            constructor,
            outer: own_outer,
            args: outer.into_iter().chain(args).collect(),
            throws,
        };
        Expr { kind: ExprKind::New(Box::new(new)), ty: self.raw(class), span }
    }

    fn is_denotable(&self, ty: Type) -> bool {
        match self[ty] {
            TypeKind::Intersection(_) => false,
            TypeKind::Variable(_) => !self.variable_name(ty).is_empty(),
            _ => self[ty].parts().iter().all(|&part| self.is_denotable(part)),
        }
    }

    fn forward_to(
        &self,
        constructor: MethodId,
        inherited: MethodId,
        has_outer: bool,
        span: Span,
    ) -> Body {
        let signature = self.signature(constructor);
        let params: Vec<_> =
            signature.params.iter().map(|&ty| self.hidden_local(ty, span)).collect();
        let mut values = params.iter().map(|&param| self.read_local(param, span));
        let outer = if has_outer { values.next() } else { None };
        let call = New {
            constructor: inherited,
            outer,
            args: values.collect(),
            throws: signature.throws.clone(),
        };
        let statements = vec![Stmt { kind: StmtKind::ConstructorCall(Box::new(call)), span }];
        Body { params, block: Block { statements, end: span } }
    }

    pub(super) fn enum_constant(&mut self, constant: &'a ast::EnumConstant) -> Expr {
        let created = Created { class: self.class, ty: self.raw(self.class), is_diamond: false };
        let (args, span) = (self.operands(&constant.args), constant.name.span);
        let kind = self.construct(created, Types::new(), args, None, constant.body.as_ref(), span);
        self.standalone(Operand { kind, span })
    }

    /// The first statement of a constructor. Without `syntax` it is the implied `super()`.
    pub(super) fn constructor_call(
        &mut self,
        syntax: Option<&'a ast::ConstructorCall>,
        span: Span,
    ) -> Stmt {
        let is_super = syntax.is_none_or(|call| call.is_super);
        let is_enum = self[self.class].kind == ClassKind::Enum;
        let ty = if is_super { self.supertypes(self.class)[0] } else { self.this_type(self.class) };
        let call = match self.class_of(ty) {
            Some(_) if is_enum && is_super && syntax.is_some() => {
                self.fail_at(span, "the constructor of an enum cannot call `super`")
            }
            Some(class) if is_enum && is_super => {
                let new = New {
                    constructor: self.constructors(class)[0],
                    outer: None,
                    args: Vec::new(),
                    throws: Types::new(),
                };
                Expr { kind: ExprKind::New(Box::new(new)), ty, span }
            }
            Some(class) => self.scoped(|checker| {
                checker.enter(ScopeKind::Prologue);
                checker.delegate(Created { class, ty, is_diamond: false }, syntax, span)
            }),
            None => invalid(span),
        };
        match call.kind {
            ExprKind::New(new) => Stmt { kind: StmtKind::ConstructorCall(new), span },
            _ => Stmt { kind: StmtKind::Empty, span },
        }
    }

    fn delegate(
        &mut self,
        target: Created,
        syntax: Option<&'a ast::ConstructorCall>,
        span: Span,
    ) -> Expr {
        let wanted = self[target.class].outer_instance;
        let outer = match (syntax.and_then(|call| call.outer.as_ref()), wanted) {
            (Some(written), Some(wanted)) => {
                Some(non_null(self.assigned(written, self.raw(wanted))))
            }
            (Some(written), None) => {
                return self.fail_at(written.span, "the superclass is not an inner class");
            }
            (None, _) => self.implicit_outer(target.class, true, span),
        };
        let mut request = self.constructor_request(target, true, span);
        let args = syntax.map_or_else(Vec::new, |call| self.operands(&call.args));
        request.type_args =
            syntax.map_or_else(Types::new, |call| self.type_arguments(&call.type_args));
        if syntax.is_none() && !request.candidates.iter().any(|&c| self.takes(c, 0)) {
            return self.fail(self.no_default_constructor(&request));
        }
        let kind = self
            .resolve_call(&request, args, |_, _| Some(Callee::Constructor { outer, body: None }));
        self.standalone(Operand { kind, span })
    }

    fn no_default_constructor(&self, request: &Request) -> Diagnostic {
        if let Some(lacking) = self.lacking_overload(request, &[]) {
            return jdk::refusal(&lacking, request.span);
        }
        let message = format!("`{}` has no constructor without arguments", self.show(request.site));
        let missing =
            Diagnostic::error(request.span, message).with_label("calls `super()` implicitly");
        let help = format!(
            "start a constructor with `super(...)`, to call `{}`",
            self.show_method(request.candidates[0])
        );
        missing.with_help(help)
    }
}

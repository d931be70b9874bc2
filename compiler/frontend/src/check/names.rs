//! What names mean in expressions: local variables, fields, and the types and packages before them.

use uma_syntax::ast::{self, ClassKind};
use uma_syntax::{Diagnostic, Span};

use super::conversions::{after, non_null};
use super::expressions::without_parentheses;
use super::{Checker, Code, field_constant, invalid};
use crate::symbols::{
    Access, ClassId, FieldId, FieldLookup, Imported, LocalId, Prefix, ScopeKind, TypeName,
};
use crate::tree::{Expr, ExprKind};
use crate::types::{Type, TypeKind};

/// What stands before the dot of a member.
pub(super) enum Qualifier {
    Value(Expr),
    /// `this`, seen as one of its supertypes.
    Super(Expr, Type),
    Type(Type),
}

impl Qualifier {
    pub fn ty(&self) -> Type {
        match self {
            Qualifier::Value(value) => value.ty,
            Qualifier::Super(this, _) if this.ty == Type::ERROR => Type::ERROR,
            Qualifier::Super(_, ty) | Qualifier::Type(ty) => *ty,
        }
    }
}

enum Meaning<'a> {
    Qualifier(Qualifier),
    Prefix(Prefix<'a>),
}

impl<'a> Checker<'_, 'a> {
    /// A variable as a place: its type is as declared, and it is not yet `read`.
    pub(super) fn variable(&mut self, syntax: &'a ast::Expr, is_assigned: bool) -> Expr {
        match &without_parentheses(syntax).kind {
            ast::ExprKind::Name(name) => self
                .find_variable(name, is_assigned)
                .unwrap_or_else(|| self.report_missing_variable(name, false)),
            ast::ExprKind::Select { target, name } => {
                let qualifier = self.qualifier(target);
                let is_this = matches!(without_parentheses(target).kind, ast::ExprKind::This(None));
                self.select_field(qualifier, name, is_this)
            }
            ast::ExprKind::Index { array, index } => self.element(array, index),
            _ if self.expression(syntax).ty == Type::ERROR => invalid(syntax.span),
            _ => self.fail(
                Diagnostic::error(self.place(syntax), "only a variable can be assigned to")
                    .with_label("this is a value"),
            ),
        }
    }

    /// The value of what `variable` gave.
    pub(super) fn read(&self, variable: Expr) -> Expr {
        let Expr { kind, ty, span } = variable;
        let (constant, declared) = match kind {
            ExprKind::Sequence(dropped, field) => return after(Some(*dropped), self.read(*field)),
            ExprKind::Local(local) => (self[local].constant.get(), ty),
            ExprKind::Static { field, .. } | ExprKind::Field { field, .. } => {
                (field_constant(self.symbols, field), self.field_type(field))
            }
            _ => (None, ty),
        };
        let Some(constant) = constant else { return self.specialised(kind, declared, ty, span) };
        let folded = Expr { kind: ExprKind::Constant(constant.clone()), ty, span };
        match kind {
            // An implied `this` has the span of the field's name.
            ExprKind::Field { object, .. } if object.span != span => {
                after(Some(non_null(*object)), folded)
            }
            _ => folded,
        }
    }

    pub(super) fn read_local(&self, local: LocalId, span: Span) -> Expr {
        Expr { kind: ExprKind::Local(local), ty: self.capture(self[local].ty), span }
    }

    fn element(&mut self, array: &'a ast::Expr, index: &'a ast::Expr) -> Expr {
        let span = Span { start: array.span.end, ..index.span };
        let (array, index) = (self.value(array), self.assigned(index, Type::INT));
        match self.element_of(array.ty) {
            Some(ty) => Expr {
                kind: ExprKind::Element { array: Box::new(array), index: Box::new(index) },
                ty,
                span,
            },
            None if array.ty == Type::ERROR => array,
            None => {
                let message =
                    format!("`{}` is not an array, and cannot be indexed", self.show(array.ty));
                let accessor = ["charAt", "get"]
                    .into_iter()
                    .find(|name| !self.methods_of(array.ty, name).is_empty());
                let help = accessor.map(|name| format!("call `{name}(...)`"));
                self.fail(Diagnostic { help, ..Diagnostic::error(span, message) })
            }
        }
    }

    pub(super) fn qualifier(&mut self, syntax: &'a ast::Expr) -> Qualifier {
        match self.meaning(syntax) {
            Meaning::Qualifier(qualifier) => qualifier,
            Meaning::Prefix(Prefix::Type(name)) => Qualifier::Type(self.without_arguments(name)),
            Meaning::Prefix(Prefix::Package(path)) => {
                if path.len() > 1 && self.starts_package(&path[0].name) {
                    self.report_missing_type(self.scope, &path);
                } else {
                    self.report_missing_variable(path[0], true);
                }
                Qualifier::Type(Type::ERROR)
            }
        }
    }

    fn meaning(&mut self, syntax: &'a ast::Expr) -> Meaning<'a> {
        let variable = match &syntax.kind {
            ast::ExprKind::Name(name) => match self.find_variable(name, false) {
                Some(variable) => variable,
                None => return Meaning::Prefix(self.simple_prefix(self.scope, name)),
            },
            ast::ExprKind::Select { target, name } => {
                let qualifier = match self.meaning(target) {
                    Meaning::Qualifier(qualifier) => qualifier,
                    Meaning::Prefix(Prefix::Type(outer))
                        if !self.selects_class(outer, &name.name) =>
                    {
                        Qualifier::Type(self.without_arguments(outer))
                    }
                    Meaning::Prefix(prefix) => {
                        return Meaning::Prefix(self.select_prefix(self.scope, prefix, name));
                    }
                };
                self.select_field(qualifier, name, matches!(target.kind, ast::ExprKind::This(None)))
            }
            ast::ExprKind::Super(named) => {
                return Meaning::Qualifier(self.super_qualifier(named.as_ref(), syntax.span));
            }
            ast::ExprKind::Type(ty) => {
                return Meaning::Qualifier(Qualifier::Type(self.resolve(ty)));
            }
            _ => return Meaning::Qualifier(Qualifier::Value(self.value(syntax))),
        };
        Meaning::Qualifier(Qualifier::Value(self.read(variable)))
    }

    /// Whether `outer.name` is a member class. A field of that name comes first.
    fn selects_class(&self, outer: TypeName, name: &str) -> bool {
        matches!(outer, TypeName::Class(class, _)
            if matches!(self.find_field(class, name), FieldLookup::Missing)
                && self.class_in_class(&Imported::Class(class), name).is_some())
    }

    fn super_qualifier(&self, named: Option<&'a ast::Type>, span: Span) -> Qualifier {
        let class = match named.map(|ty| (ty, self.class_of(self.resolve(ty)))) {
            None => Some(self.class),
            Some((_, Some(interface))) if self[interface].is_interface() => {
                return self.superinterface_qualifier(interface, span);
            }
            Some((ty, _)) => self.enclosing_class(ty),
        };
        match class.map(|class| (class, self.supertypes(class).first())) {
            Some((class, Some(&parent))) if !self[class].is_interface() => {
                Qualifier::Super(self.instance(class, span), parent)
            }
            Some(_) => Qualifier::Value(self.fail_at(span, "an interface has no superclass")),
            None => Qualifier::Type(Type::ERROR),
        }
    }

    fn superinterface_qualifier(&self, interface: ClassId, span: Span) -> Qualifier {
        let (name, parents) = (self[interface].name, self.parents(self.class));
        let problem = match self
            .supertypes(self.class)
            .iter()
            .find(|&&ty| self.class_of(ty) == Some(interface))
        {
            None => format!("`{name}` is not a direct superinterface of this class"),
            Some(&ty) => {
                match parents.all().find(|&p| p != interface && self.is_subclass(p, interface)) {
                    Some(nearer) => format!("`{name}.super` would bypass `{}`", self[nearer].name),
                    None => return Qualifier::Super(self.instance(self.class, span), ty),
                }
            }
        };
        Qualifier::Value(self.fail_at(span, problem))
    }

    fn find_variable(&self, name: &'a ast::Ident, is_assigned: bool) -> Option<Expr> {
        let (text, span) = (&*name.name, name.span);
        let mut is_static = false;
        for kind in self.chain(self.scope) {
            match *kind {
                ScopeKind::Locals(ref locals) => match locals.get(text) {
                    Some(_) if is_static => {
                        let message = format!("static code cannot use the outer variable `{text}`");
                        return Some(self.fail_at(span, message));
                    }
                    Some(&local) => {
                        return Some(Expr {
                            kind: ExprKind::Local(local),
                            ty: self[local].ty,
                            span,
                        });
                    }
                    None => {}
                },
                ScopeKind::Inferring(inferred) if inferred == text => {
                    return Some(
                        self.fail_at(span, format!("the type of `{text}` depends on itself")),
                    );
                }
                ScopeKind::Class(class) => match self.find_field(class, text) {
                    FieldLookup::Found(field) => {
                        return Some(self.field_by_name(class, field, span, is_assigned));
                    }
                    FieldLookup::Ambiguous(a, b) => {
                        return Some(self.report_ambiguous_field(a, b, span));
                    }
                    FieldLookup::NotInherited(_) | FieldLookup::Missing => {}
                },
                ScopeKind::Member { is_static: true } => is_static = true,
                ScopeKind::ClassHeader(class) => is_static |= self[class].is_static,
                _ => {}
            }
        }
        self.imported_field(name)
    }

    fn imported_field(&self, name: &ast::Ident) -> Option<Expr> {
        for sources in self.static_import_sources(self.scope, &name.name) {
            let mut fields = sources.iter().filter_map(|source| match source {
                Imported::Class(class) => match self.find_field(*class, &name.name) {
                    FieldLookup::Found(field) if self[field].is_static => Some(field),
                    _ => None,
                },
                _ => None,
            });
            let is_visible = |&field: &FieldId| {
                self.can_access(self.class, self[field].owner, self[field].access, None)
            };
            if let Some(field) = fields.find(is_visible) {
                return Some(match fields.filter(is_visible).find(|&other| other != field) {
                    Some(other) => self.report_ambiguous_field(field, other, name.span),
                    None => self.static_field(field, true, name.span),
                });
            }
        }
        None
    }

    /// A field that `class`, which is around this code, has under a simple name.
    fn field_by_name(&self, class: ClassId, field: FieldId, span: Span, is_assigned: bool) -> Expr {
        let data = &self[field];
        if !is_assigned {
            self.check_declared_before(field, span);
        }
        if data.is_static {
            return self.static_field(field, true, span);
        }
        let found = self.classes_around(self.scope).find(|&(around, _)| around == class);
        if let Some((_, Some(obstacle))) = found {
            let what = format!("the instance field `{}`", data.name);
            return self.fail(
                self.with_declaration(self.no_instance(obstacle, &what, class, span), data.span),
            );
        }
        let this = self.this(class, span);
        self.instance_field(this, self.this_type(class), field, true, span)
    }

    /// An initialiser may not read a field that is declared after it by its simple name.
    fn check_declared_before(&self, field: FieldId, span: Span) {
        let (position, is_static) = match self.code {
            Code::Field(own) => (self[own].span, self[own].is_static),
            Code::Block { span, is_static } => (span, is_static),
            Code::Method(_) => return,
        };
        let data = &self[field];
        if data.owner == self.class && data.is_static == is_static && data.span >= position {
            let when = if data.span == position {
                "in its own initialiser"
            } else {
                "before it is declared"
            };
            let early = Diagnostic::error(span, format!("field `{}` is read {when}", data.name));
            self.report(
                self.with_declaration(early.with_label("illegal forward reference"), data.span),
            );
        }
    }

    fn static_field(&self, field: FieldId, is_simple: bool, span: Span) -> Expr {
        let owner = self[field].owner;
        let is_constructing = match self.code {
            Code::Field(own) => !self[own].is_static,
            Code::Block { is_static, .. } => !is_static,
            Code::Method(method) => self[method].is_constructor,
        };
        if self[owner].kind == ClassKind::Enum
            && is_constructing
            && self.is_subclass(self.class, owner)
            && field_constant(self.symbols, field).is_none()
        {
            let message = format!(
                "an enum cannot use its static field `{}` to make a constant",
                self[field].name
            );
            self.report(
                Diagnostic::error(span, message)
                    .with_note("the constants are made before its other statics"),
            );
        }
        Expr { kind: ExprKind::Static { field, is_simple }, ty: self.field_type(field), span }
    }

    fn instance_field(
        &self,
        object: Expr,
        site: Type,
        field: FieldId,
        is_simple: bool,
        span: Span,
    ) -> Expr {
        let object = Box::new(self.as_instance_of(object, self.raw(self[field].owner)));
        Expr {
            kind: ExprKind::Field { object, field, is_simple },
            ty: self.member_field_type(site, field),
            span,
        }
    }

    /// The type whose members a value of type `ty` has. `None` once an error is reported.
    pub(super) fn site_of(&self, ty: Type, member: &ast::Ident) -> Option<Type> {
        let site = self.capture(self.outermost_bound(ty));
        match self[site] {
            TypeKind::Error => None,
            TypeKind::Primitive(_) | TypeKind::Null | TypeKind::Void => {
                let message = format!("`{}` has no members", self.show(site));
                self.report(
                    Diagnostic::error(member.span, message)
                        .with_label("only an object has fields and methods"),
                );
                None
            }
            TypeKind::Class(class, _)
                if !self[class].is_library && !self.is_class_accessible(self.scope, class) =>
            {
                self.report(self.inaccessible_class(class, member.span));
                None
            }
            _ => Some(site),
        }
    }

    /// The classes whose members `site` has.
    pub(super) fn classes_of_site(&self, site: Type) -> impl Iterator<Item = ClassId> {
        self.components_of(site)
            .into_iter()
            .map(|part| self.class_of(part).unwrap_or_else(|| self.lang("Object")))
    }

    fn select_field(&self, qualifier: Qualifier, name: &'a ast::Ident, is_this: bool) -> Expr {
        let span = name.span;
        let Some(site) = self.site_of(qualifier.ty(), name) else { return invalid(span) };
        let mut lookups =
            self.classes_of_site(site).map(|class| self.find_field(class, &name.name));
        let (field, is_member) = match lookups.find(|found| !matches!(found, FieldLookup::Missing))
        {
            Some(FieldLookup::Found(field)) => (field, true),
            Some(FieldLookup::NotInherited(field)) => (field, false),
            Some(FieldLookup::Ambiguous(a, b)) => return self.report_ambiguous_field(a, b, span),
            _ => {
                return match qualifier {
                    Qualifier::Value(array)
                        if &*name.name == "length" && self.element_of(site).is_some() =>
                    {
                        Expr { kind: ExprKind::Length(Box::new(array)), ty: Type::INT, span }
                    }
                    _ => self.report_missing_field(site, name),
                };
            }
        };
        let data = &self[field];
        let is_on_value = matches!(qualifier, Qualifier::Value(_)) && !data.is_static;
        let is_through_variable = matches!(self[qualifier.ty()], TypeKind::Variable(_));
        if !is_member
            || is_through_variable && data.access == Access::Private
            || !self.can_access(
                self.class,
                data.owner,
                data.access,
                self.class_of(site).filter(|_| is_on_value),
            )
        {
            return self.fail(self.inaccessible_field(field, span));
        }
        match qualifier {
            Qualifier::Value(object) if data.is_static => {
                after(Some(object), self.static_field(field, false, span))
            }
            _ if data.is_static => self.static_field(field, false, span),
            Qualifier::Value(object) | Qualifier::Super(object, _) => {
                self.instance_field(object, site, field, is_this, span)
            }
            Qualifier::Type(_) => {
                self.fail(self.not_static(&format!("field `{}`", data.name), site, span))
            }
        }
    }

    pub(super) fn not_static(&self, what: &str, site: Type, span: Span) -> Diagnostic {
        Diagnostic::error(span, format!("{what} is not static"))
            .with_label(format!("needs an instance of `{}`, not the class", self.show(site)))
    }

    fn report_ambiguous_field(&self, first: FieldId, second: FieldId, span: Span) -> Expr {
        let [a, b] = [first, second].map(|field| self.show_class(self[field].owner));
        let ambiguous =
            Diagnostic::error(span, format!("the name `{}` is ambiguous", self[first].name));
        self.fail(ambiguous.with_label(format!("both `{a}` and `{b}` have such a field")))
    }
}

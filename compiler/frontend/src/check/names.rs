//! What names mean in expressions: local variables, fields, and the types and packages before them.

use uma_syntax::{Diagnostic, Span, ast};

use super::conversions::{after, non_null};
use super::expressions::without_parentheses;
use super::{Checker, field_constant, invalid};
use crate::symbols::{ClassId, FieldLookup, Imported, LocalId, Prefix, ScopeKind, TypeName};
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

    pub(super) fn not_static(&self, what: &str, site: Type, span: Span) -> Diagnostic {
        Diagnostic::error(span, format!("{what} is not static"))
            .with_label(format!("needs an instance of `{}`, not the class", self.show(site)))
    }
}

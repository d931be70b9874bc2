//! Uses of fields, by a simple name or through a qualifier, and the rules for where each may stand.

use uma_syntax::ast::{self, ClassKind};
use uma_syntax::{Diagnostic, Span};

use super::conversions::after;
use super::names::Qualifier;
use super::{Checker, Code, field_constant, invalid};
use crate::symbols::{Access, ClassId, FieldId, FieldLookup, Imported};
use crate::tree::{Expr, ExprKind};
use crate::types::{Type, TypeKind};

impl<'a> Checker<'_, 'a> {
    pub(super) fn imported_field(&self, name: &ast::Ident) -> Option<Expr> {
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
    pub(super) fn field_by_name(
        &self,
        class: ClassId,
        field: FieldId,
        span: Span,
        is_assigned: bool,
    ) -> Expr {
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

    pub(super) fn select_field(
        &self,
        qualifier: Qualifier,
        name: &'a ast::Ident,
        is_this: bool,
    ) -> Expr {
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

    pub(super) fn report_ambiguous_field(
        &self,
        first: FieldId,
        second: FieldId,
        span: Span,
    ) -> Expr {
        let [a, b] = [first, second].map(|field| self.show_class(self[field].owner));
        let ambiguous =
            Diagnostic::error(span, format!("the name `{}` is ambiguous", self[first].name));
        self.fail(ambiguous.with_label(format!("both `{a}` and `{b}` have such a field")))
    }
}

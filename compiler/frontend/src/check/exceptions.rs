//! `throw` and `try`. Whether checked exceptions are caught or declared is for the flow checks.

use uma_syntax::{Diagnostic, Span, ast};

use super::{Checker, invalid};
use crate::symbols::Symbols;
use crate::tree::{Catch, Resource, StmtKind, Try};
use crate::types::{Type, TypeKind, Types};

/// Reports `ty` unless it is an exception.
pub(super) fn require_throwable(symbols: &Symbols, ty: Type, span: Span) -> bool {
    let is_throwable = symbols.is_throwable(ty);
    if !is_throwable {
        let message = format!("`{}` is not an exception", symbols.show(ty));
        symbols.report(
            Diagnostic::error(span, message).with_label("expected a subclass of `Throwable`"),
        );
    }
    is_throwable
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn throw_statement(&mut self, syntax: &'a ast::Expr) -> StmtKind {
        let exception = self.value(syntax);
        if require_throwable(self, exception.ty, self.place(syntax)) {
            self.thrown.push(exception.ty);
        }
        StmtKind::Throw(exception)
    }

    pub(super) fn try_statement(&mut self, syntax: &'a ast::Try) -> StmtKind {
        let earlier = self.thrown.len();
        let (resources, body) = self.scoped(|checker| {
            let resources =
                syntax.resources.iter().map(|resource| checker.resource(resource)).collect();
            (resources, checker.block(&syntax.body))
        });
        let mut escaping = self.thrown.split_off(earlier);
        let catches: Vec<_> = syntax
            .catches
            .iter()
            .map(|catch| self.scoped(|checker| checker.catch(catch)))
            .collect();
        let caught = || catches.iter().flat_map(|catch| &catch.classes);
        escaping.retain(|&ty| {
            self.value_of(ty)
                .is_none_or(|ty| !caught().any(|&(class, _)| self.is_subtype(ty, class)))
        });
        self.thrown.extend(escaping);
        let finally = syntax.finally.as_ref().map(|block| self.block(block));
        StmtKind::Try(Box::new(Try { resources, body, catches, finally }))
    }

    fn resource(&mut self, syntax: &'a ast::Resource) -> Resource {
        let (local, value) = match syntax {
            ast::Resource::Declared(declared) => {
                // A resource is final even if it does not say so.
                let (local, value) = self.local(declared, true);
                (local, value.unwrap_or_else(|| invalid(declared.name.span)))
            }
            ast::Resource::Existing(expr) => {
                let value = self.value(expr);
                (self.hidden_local(value.ty, expr.span), value)
            }
        };
        let held = self.read_local(local, self[local].span);
        let site = self.capture(self.outermost_bound(held.ty));
        let close = if site == Type::ERROR {
            held
        } else if self.as_super(site, self.lang("AutoCloseable")).is_some() {
            self.implied_call(held, site, "close", self[local].span)
        } else {
            let message = format!("`{}` cannot be a resource", self.show(held.ty));
            self.fail(
                Diagnostic::error(held.span, message)
                    .with_label("does not implement `AutoCloseable`"),
            )
        };
        Resource { local, value, close }
    }

    fn catch(&mut self, syntax: &'a ast::Catch) -> Catch {
        let classes: Vec<_> =
            syntax.types.iter().map(|ty| (self.caught_class(ty), ty.span)).collect();
        let types: Types = classes.iter().map(|&(ty, _)| ty).collect();
        for (at, &(ty, span)) in
            classes.iter().enumerate().filter(|_| !types.contains(&Type::ERROR))
        {
            if let Some(wider) =
                (0..types.len()).find(|&other| other != at && self.is_subtype(ty, types[other]))
            {
                self.error(
                    span,
                    format!(
                        "`{}` is already covered by `{}`",
                        self.show(ty),
                        self.show(types[wider])
                    ),
                );
            }
        }
        let is_final = syntax.is_final || types.len() > 1;
        let local = self.declare(&syntax.name, self.least_upper_bound(&types), is_final);
        Catch { local, classes, body: self.block(&syntax.body) }
    }

    fn caught_class(&self, syntax: &'a ast::Type) -> Type {
        match self.resolve(syntax) {
            ty if matches!(self[ty], TypeKind::Variable(_)) => {
                self.fail_at(syntax.span, "a type variable cannot be caught").ty
            }
            ty if require_throwable(self, ty, syntax.span) => ty,
            _ => Type::ERROR,
        }
    }
}

//! The type checker: from the syntax of declarations and bodies to errors, or to the typed tree.
//!
//! Every expression is checked once. One whose type depends on its context becomes an `Operand`,
//! which can be held against any number of targets before it is built for the chosen one.

mod bodies;
mod calls;
mod choices;
mod conditions;
mod conversions;
mod creation;
mod declarations;
mod exceptions;
mod expressions;
mod fields;
mod fold;
mod functions;
mod invocation;
mod lambda_shapes;
mod loops;
mod members;
mod mismatches;
mod missing;
mod modifiers;
mod names;
mod operands;
mod operators;
mod overloads;
mod overriding;
mod references;
mod statements;
mod switches;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::ops::Deref;

use uma_syntax::{Diagnostic, Span, ast};

pub(crate) use bodies::{body, field_constant, initialisers};

use crate::symbols::{
    ClassId, FieldId, Local, LocalId, LocalKind, MethodId, ScopeId, ScopeKind, Symbols,
};
use crate::tree::{Expr, ExprKind};
use crate::types::{LARGEST_TYPE, Type};
use operands::Operand;

/// Checks everything that the user wrote.
pub(crate) fn program(symbols: &Symbols) {
    symbols.check_imports();
    for class in symbols.user_classes() {
        if symbols[class].enclosing.is_none() {
            declarations::check_class(symbols, class);
        }
    }
    declarations::check_type_arguments(symbols);
}

/// The part of a class that a piece of code stands in.
#[derive(Clone, Copy)]
enum Code {
    Method(MethodId),
    Field(FieldId),
    Block { span: Span, is_static: bool },
}

/// Checks the code of one member of a class.
struct Checker<'s, 'a> {
    symbols: &'s Symbols<'a>,
    class: ClassId,
    code: Code,
    scope: ScopeId,
    /// The values so far of the innermost lambda or switch expression, in source order. Their
    /// statements hold placeholders until the target is known.
    results: Vec<Operand<'a>>,
    /// What the innermost lambda can throw so far, for inferring its `throws` clause.
    thrown: Vec<Type>,
}

impl<'a> Deref for Checker<'_, 'a> {
    type Target = Symbols<'a>;

    fn deref(&self) -> &Symbols<'a> {
        self.symbols
    }
}

impl<'s, 'a> Checker<'s, 'a> {
    fn new(symbols: &'s Symbols<'a>, class: ClassId, code: Code) -> Self {
        let is_static = match code {
            Code::Method(method) => symbols[method].is_static,
            Code::Field(field) => symbols[field].is_static,
            Code::Block { is_static, .. } => is_static,
        };
        let scope = symbols.member_scope(class, is_static);
        Checker { symbols, class, code, scope, results: Vec::new(), thrown: Vec::new() }
    }

    fn enter(&mut self, kind: ScopeKind<'a>) {
        self.scope = self.nest(self.scope, kind);
    }

    /// Whatever `check` declares is out of scope afterwards.
    fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.in_scope(self.scope, check)
    }

    fn in_scope<T>(&mut self, scope: ScopeId, check: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = check(self);
        self.scope = outer;
        result
    }

    /// The scopes of this member's own code, innermost first.
    fn own_scopes(&self) -> impl Iterator<Item = &'s ScopeKind<'a>> + use<'s, 'a> {
        self.symbols.chain(self.scope).take_while(|kind| !matches!(kind, ScopeKind::Member { .. }))
    }

    fn resolve(&self, ty: &'a ast::Type) -> Type {
        self.resolve_type(self.scope, ty)
    }

    /// Makes a variable without putting it in scope.
    fn new_local(
        &self,
        name: &'a ast::Ident,
        ty: Type,
        kind: LocalKind,
        is_final: bool,
    ) -> LocalId {
        let earlier = self.own_scopes().find_map(|kind| match kind {
            ScopeKind::Locals(locals) => locals.get(&*name.name).copied(),
            _ => None,
        });
        if let Some(earlier) = earlier {
            self.report_duplicate("variable", name, self[earlier].span);
        }
        let (class, constant) = (self.class, OnceCell::new());
        self.add_local(Local {
            name: &name.name,
            span: name.span,
            ty,
            kind,
            is_final,
            class,
            constant,
        })
    }

    fn declare(&mut self, name: &'a ast::Ident, ty: Type, is_final: bool) -> LocalId {
        let local = self.new_local(name, ty, LocalKind::Declared, is_final);
        self.bind_all(&[local]);
        local
    }

    fn bind_all(&mut self, locals: &[LocalId]) {
        self.scope = locals.iter().fold(self.scope, |scope, &local| self.with_local(scope, local));
    }

    fn hidden_local(&self, ty: Type, span: Span) -> LocalId {
        let (kind, class, constant) = (LocalKind::Hidden, self.class, OnceCell::new());
        self.add_local(Local { name: "", span, ty, kind, is_final: false, class, constant })
    }

    /// Reports `diagnostic`, and gives the expression that stands for what it is about.
    fn fail(&self, diagnostic: Diagnostic) -> Expr {
        let span = diagnostic.span().unwrap_or(self[self.class].span);
        self.report(diagnostic);
        invalid(span)
    }

    fn fail_at(&self, span: Span, message: impl Into<String>) -> Expr {
        self.fail(Diagnostic::error(span, message))
    }
}

/// Blames the code at `span`, which has just been checked, if a type has grown too large.
fn report_large_type(symbols: &Symbols, span: Span) {
    if symbols.types.take_overflow() {
        let message = format!("a type made of more than {LARGEST_TYPE} others is not supported");
        symbols.report(Diagnostic::unsupported(span, message));
    }
}

fn invalid(span: Span) -> Expr {
    Expr { kind: ExprKind::Invalid, ty: Type::ERROR, span }
}

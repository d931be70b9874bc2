//! The rules for a class as a whole: its header, what it may extend, and written type arguments.

use uma_syntax::ast::{self, ClassKind, Modifier};
use uma_syntax::{Diagnostic, Span};

use super::{body, initialisers, members, modifiers, overriding, report_large_type};
use crate::symbols::{ClassId, Nesting, Symbols};
use crate::types::{Type, TypeKind, Wildcard};

/// Checks a class with all its code and member classes.
pub(super) fn check_class(symbols: &Symbols, class: ClassId) {
    if let Some(syntax) = symbols[class].declaration {
        modifiers::check_class(symbols, class, syntax);
        check_header(symbols, class, syntax);
        check_sealing(symbols, class, syntax);
    }
    members::check(symbols, class);
    overriding::check(symbols, class);
    initialisers(symbols, class, true);
    initialisers(symbols, class, false);
    for &method in symbols.members(class).methods.iter().chain(symbols.constructors(class)) {
        body(symbols, method);
    }
    members::check_constructor_cycles(symbols, class);
    report_large_type(symbols, symbols[class].span);
    let mut nested: Vec<_> = symbols.member_classes(class).values().copied().collect();
    nested.sort_unstable();
    nested.into_iter().for_each(|member| check_class(symbols, member));
}

fn check_header(symbols: &Symbols, class: ClassId, syntax: &ast::Class) {
    let data = &symbols[class];
    if let Some(outer) =
        symbols.with_enclosing(class).skip(1).find(|&outer| symbols[outer].name == data.name)
    {
        symbols.report_duplicate("a class called", &syntax.name, symbols[outer].span);
    }
    check_type_params(symbols, data.own_type_params(), &syntax.type_params);
    if let (Some(written), Some(parent)) = (&syntax.superclass, symbols.parents(class).superclass) {
        let problem = match symbols[parent].kind {
            ClassKind::Enum => Some("is an enum"),
            _ if symbols[parent].is_final => Some("is final"),
            _ if ["java.lang.Enum", "java.lang.Record"]
                .iter()
                .any(|name| symbols.is_library_class(parent, name)) =>
            {
                Some("is only for the compiler to extend")
            }
            _ => None,
        };
        if let Some(refusal) = symbols.refusal_to_extend(parent, written.span) {
            symbols.report(refusal);
        } else if let Some(problem) = problem {
            let message = format!("cannot extend `{}`, which {problem}", symbols[parent].name);
            symbols.report(
                symbols.with_declaration(
                    Diagnostic::error(written.span, message),
                    symbols[parent].span,
                ),
            );
        }
        if !data.type_params.is_empty() && symbols.is_throwable(symbols.raw(class)) {
            symbols.error(written.span, "a generic class cannot be an exception");
        }
    }
    check_consistent_supertypes(symbols, symbols.supertypes(class), data.span);
    if let Some(span) = syntax.modifiers.functional_annotation
        && symbols.functional_method(class).is_none()
    {
        let wrong =
            Diagnostic::error(span, format!("`{}` is not a functional interface", data.name));
        symbols.report(wrong.with_note("that is an interface with exactly one abstract method"));
    }
}

pub(super) fn check_type_params(symbols: &Symbols, params: &[Type], syntax: &[ast::TypeParam]) {
    for (at, (&param, written)) in params.iter().zip(syntax).enumerate() {
        if let Some(first) =
            syntax[..at].iter().find(|earlier| earlier.name.name == written.name.name)
        {
            symbols.report_duplicate("type parameter", &written.name, first.name.span);
        }
        check_consistent_supertypes(
            symbols,
            &symbols.components_of(symbols.upper_bound(param)),
            written.name.span,
        );
    }
}

/// A generic interface cannot be inherited with two different lists of arguments.
fn check_consistent_supertypes(symbols: &Symbols, supertypes: &[Type], span: Span) {
    for (at, &later) in supertypes.iter().enumerate() {
        let mut forms = supertypes[..at]
            .iter()
            .flat_map(|&earlier| symbols.shared_generic_forms(later, earlier));
        if let Some((a, b)) = forms.find(|&(a, b)| !symbols.is_same(a, b)) {
            symbols.error(
                span,
                format!("cannot inherit both `{}` and `{}`", symbols.show(a), symbols.show(b)),
            );
        }
    }
}

fn check_sealing<'a>(symbols: &Symbols<'a>, class: ClassId, syntax: &'a ast::Class) {
    let data = &symbols[class];
    let mut has_sealed_parent = false;
    for parent in symbols.parents(class).all().filter(|&parent| symbols[parent].is_sealed) {
        has_sealed_parent = true;
        if data.nesting == Nesting::Local || !symbols.permitted_subclasses(parent).contains(&class)
        {
            let message =
                format!("the sealed `{}` does not permit `{}`", symbols[parent].name, data.name);
            symbols.report(
                symbols
                    .with_declaration(Diagnostic::error(data.span, message), symbols[parent].span),
            );
        }
    }
    let is_non_sealed = syntax.modifiers.has(Modifier::NonSealed);
    if has_sealed_parent
        && !(data.is_final || data.is_sealed || is_non_sealed || data.kind == ClassKind::Enum)
    {
        symbols.error(
            data.span,
            "a subclass of a sealed type must be `final`, `sealed` or `non-sealed`",
        );
    }
    if is_non_sealed && !has_sealed_parent && !symbols.parents(class).is_incomplete {
        symbols.error(data.span, "a `non-sealed` class needs a sealed supertype");
    }
    match syntax.permits.first() {
        Some(first) if !data.is_sealed => {
            symbols.error(first.span, "only a `sealed` type has a `permits` clause")
        }
        Some(_) => check_permits(symbols, class, &syntax.permits),
        None if data.is_sealed && symbols.permitted_subclasses(class).is_empty() => {
            symbols.error(data.span, format!("the sealed `{}` has no subclass", data.name));
        }
        None => {}
    }
}

fn check_permits<'a>(symbols: &Symbols<'a>, class: ClassId, permits: &'a [ast::Type]) {
    let mut seen = Vec::new();
    for written in permits {
        let ty = symbols.resolve_type(symbols.header_scope(class), written);
        let problem = match symbols[ty] {
            TypeKind::Error => continue,
            _ if seen.contains(&ty) => "is listed twice",
            TypeKind::Class(below, _) if !symbols.in_same_package(class, below) => {
                "is in another package"
            }
            TypeKind::Class(below, _)
                if symbols.parents(below).all().any(|parent| parent == class) =>
            {
                seen.push(ty);
                continue;
            }
            _ => "is not a direct subclass",
        };
        symbols.error(written.span, format!("the permitted `{}` {problem}", symbols.show(ty)));
    }
}

/// Holds each type argument that the user wrote against the bound of its parameter.
pub(super) fn check_type_arguments(symbols: &Symbols) {
    for (ty, spans) in symbols.take_written_types() {
        let TypeKind::Class(class, arguments) = &symbols[ty] else { continue };
        let params = &symbols[*class].type_params;
        for ((&param, &argument), &span) in
            params.iter().zip(arguments).rev().zip(spans.iter().rev())
        {
            let bound = symbols.substitute(symbols.upper_bound(param), params, arguments);
            if !is_within(symbols, argument, symbols.without_wildcard(bound)) {
                let message = format!(
                    "`{}` is not within the bound of `{}`",
                    symbols.show(argument),
                    symbols.show(param)
                );
                let label = format!("expected a subtype of `{}`", symbols.show(bound));
                symbols.report(Diagnostic::error(span, message).with_label(label));
            }
            report_large_type(symbols, span);
        }
    }
}

fn is_within(symbols: &Symbols, argument: Type, bound: Type) -> bool {
    match symbols[argument] {
        TypeKind::Wildcard(Wildcard::Any) => true,
        TypeKind::Wildcard(Wildcard::Extends(upper)) => {
            symbols.is_castable(upper, symbols.erasure(bound))
        }
        TypeKind::Wildcard(Wildcard::Super(lower))
            if matches!(symbols[lower], TypeKind::Variable(_)) =>
        {
            symbols.is_castable(lower, symbols.erasure(bound))
        }
        TypeKind::Wildcard(Wildcard::Super(lower)) => {
            symbols.is_subtype(lower, symbols.erasure(bound))
        }
        _ => symbols.is_subtype(argument, bound),
    }
}

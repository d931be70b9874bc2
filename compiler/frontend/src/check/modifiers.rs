//! Which modifiers a declaration may have, and which go together.

use uma_syntax::ast::Modifier::{self, *};
use uma_syntax::ast::{self, ClassKind, MethodKind};

use crate::symbols::{ClassId, Nesting, Symbols};

const ACCESS: &[Modifier] = &[Public, Protected, Private];

/// The first of each cannot stand beside any of the rest.
type Exclusions = &'static [(Modifier, &'static [Modifier])];

const OF_ANY: Exclusions = &[(Public, &[Protected, Private]), (Protected, &[Private])];
const OF_CLASS: Exclusions = &[(Final, &[Abstract, Sealed, NonSealed]), (Sealed, &[NonSealed])];
const OF_FIELD: Exclusions = &[(Final, &[Volatile])];
const OF_METHOD: Exclusions = &[
    (Abstract, &[Private, Static, Final, Native, Synchronized, Strictfp, Default]),
    (Default, &[Static, Private]),
    (Native, &[Strictfp]),
];

pub(super) fn check_class(symbols: &Symbols, class: ClassId, syntax: &ast::Class) {
    let data = &symbols[class];
    let by_place: &[Modifier] = match (data.nesting, data.enclosing) {
        (Nesting::TopLevel, _) => &[Public],
        (Nesting::Member, Some(outer)) if symbols[outer].is_interface() => &[Public, Static],
        (Nesting::Member, _) => &[Public, Protected, Private, Static],
        _ => &[],
    };
    let by_kind: &[Modifier] = match data.kind {
        ClassKind::Class => &[Abstract, Final, Strictfp],
        ClassKind::Interface | ClassKind::Annotation => &[Abstract, Strictfp],
        ClassKind::Record => &[Final, Strictfp],
        ClassKind::Enum => &[Strictfp],
    };
    let can_seal = data.nesting != Nesting::Local
        && matches!(data.kind, ClassKind::Class | ClassKind::Interface);
    let sealing: &[Modifier] = if can_seal { &[Sealed, NonSealed] } else { &[] };
    check(symbols, &syntax.modifiers, &syntax.name, &[by_place, by_kind, sealing], OF_CLASS);
    refuse_override(symbols, &syntax.modifiers);
}

pub(super) fn check_field(symbols: &Symbols, owner: ClassId, syntax: &ast::Field) {
    let allowed: &[&[Modifier]] = match symbols[owner].is_interface() {
        true => &[&[Public, Static, Final]],
        false => &[ACCESS, &[Static, Final, Transient, Volatile]],
    };
    check(symbols, &syntax.modifiers, &syntax.name, allowed, OF_FIELD);
    refuse_override(symbols, &syntax.modifiers);
    refuse_functional(symbols, &syntax.modifiers);
}

pub(super) fn check_method(symbols: &Symbols, owner: ClassId, syntax: &ast::Method) {
    let allowed: &[&[Modifier]] = match (&syntax.kind, symbols[owner].kind) {
        (MethodKind::Method(_), ClassKind::Interface) => {
            &[&[Public, Private, Abstract, Default, Static, Strictfp]]
        }
        (MethodKind::Method(_), ClassKind::Annotation) => &[&[Public, Abstract]],
        (MethodKind::Method(_), _) => {
            &[ACCESS, &[Abstract, Static, Final, Native, Synchronized, Strictfp]]
        }
        (_, ClassKind::Enum) => &[&[Private]],
        _ => &[ACCESS],
    };
    check(symbols, &syntax.modifiers, &syntax.name, allowed, OF_METHOD);
    refuse_functional(symbols, &syntax.modifiers);
    if !matches!(syntax.kind, MethodKind::Method(_)) {
        refuse_override(symbols, &syntax.modifiers);
    }
}

fn check(
    symbols: &Symbols,
    modifiers: &ast::Modifiers,
    name: &ast::Ident,
    allowed: &[&[Modifier]],
    exclusions: Exclusions,
) {
    for &(modifier, span) in &modifiers.written {
        let excluded = OF_ANY
            .iter()
            .chain(exclusions)
            .filter(|rule| rule.0 == modifier)
            .flat_map(|rule| rule.1);
        if !allowed.iter().any(|group| group.contains(&modifier)) {
            symbols.error(span, format!("`{}` cannot be `{}` here", name.name, modifier.name()));
        } else if let Some(other) = excluded.copied().find(|&other| modifiers.has(other)) {
            symbols.error(
                span,
                format!(
                    "`{}` cannot be both `{}` and `{}`",
                    name.name,
                    modifier.name(),
                    other.name()
                ),
            );
        }
    }
}

fn refuse_override(symbols: &Symbols, modifiers: &ast::Modifiers) {
    if let Some(span) = modifiers.override_annotation {
        symbols.error(span, "only a method can be marked `@Override`");
    }
}

fn refuse_functional(symbols: &Symbols, modifiers: &ast::Modifiers) {
    if let Some(span) = modifiers.functional_annotation {
        symbols.error(span, "only an interface can be marked `@FunctionalInterface`");
    }
}

//! The class library is checked only as far as a program reaches it, so these check all of it.

use uma_syntax::{Diagnostics, Sources};

use super::declarations::check_class;
use crate::symbols::{Access, ClassId, Symbols, jdk};
use crate::with_units;

/// Runs `inspect` on the top-level classes of the library, and fails if it reports anything.
fn inspect_library(inspect: impl Fn(&Symbols, ClassId) + Sync) {
    let outcome: Result<(), Diagnostics> = with_units(&Sources::default(), |units| {
        let symbols = Symbols::new(units);
        for path in units.library_paths() {
            let class = symbols.library_class(&path.replace('/', "."));
            inspect(&symbols, class.unwrap_or_else(|| panic!("{path}.java lacks its class")));
        }
        let errors = symbols.take_diagnostics();
        if errors.is_empty() { Ok(()) } else { Err(errors) }
    });
    if let Err(errors) = outcome {
        panic!("{errors}");
    }
}

#[test]
fn every_body_in_the_library_is_well_typed() {
    inspect_library(check_class);
}

/// Otherwise a program that uses it would be accepted without being valid Java.
#[test]
fn the_library_offers_nothing_that_the_jdk_lacks() {
    inspect_library(|symbols, class| {
        if symbols.is_visible_to_user(class) {
            compare_with_jdk(symbols, class);
        }
    });
}

/// The name and the number of parameters: the library may add an overload for narrower types.
fn outline(member: &str) -> (&str, Option<usize>) {
    match member.split_once('(') {
        Some((name, params)) => {
            (name, Some(params.trim_end_matches(')').split_terminator(',').count()))
        }
        None => (member, None),
    }
}

fn compare_with_jdk(symbols: &Symbols, class: ClassId) {
    let report = |span, name: &str| {
        symbols.error(span, format!("the JDK's list lacks `{name}`; is jdk/members.txt current?"));
    };
    if !jdk::has_class(&symbols.qualified_name(class)) {
        return report(symbols[class].span, symbols[class].name);
    }
    let ancestors = symbols.ancestors(class);
    let known: Vec<_> = ancestors.iter().flat_map(|&above| symbols.jdk_members(above)).collect();
    let members = symbols.members(class);
    let methods = members.methods.iter().chain(symbols.constructors(class));
    let methods = methods.map(|&m| (symbols[m].access, symbols[m].span, symbols.jdk_spelling(m)));
    let fields = members.fields.iter().map(|&field| &symbols[field]);
    for (access, span, name) in methods.chain(fields.map(|f| (f.access, f.span, f.name.to_owned())))
    {
        let needs_internal_argument = name.contains("(Vm");
        if access >= Access::Protected
            && !needs_internal_argument
            && !known.iter().any(|other| outline(other) == outline(&name))
        {
            report(span, &name);
        }
    }
    for &member in symbols.member_classes(class).values() {
        if symbols[member].access == Access::Public {
            compare_with_jdk(symbols, member);
        }
    }
}

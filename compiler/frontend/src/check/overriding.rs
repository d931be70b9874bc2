//! The rules that tie the methods of a class to those that it inherits (JLS 8.4.8 and 9.4.1).

use uma_syntax::ast::ClassKind;
use uma_syntax::{Diagnostic, Span};

use crate::symbols::{Access, ClassId, FieldId, FieldSource, MethodId, MethodSource, Symbols};
use crate::types::{Fit, Type};

pub(super) fn check(symbols: &Symbols, class: ClassId) {
    let above = &symbols.ancestors(class)[1..];
    for &method in &symbols.members(class).methods {
        check_declared(symbols, method, above);
    }
    if symbols.parents(class).interfaces.len() > usize::from(symbols[class].is_interface()) {
        check_inherited(symbols, class, above);
    }
    check_specialised(symbols, class);
    check_implemented(symbols, class);
}

/// The rule for an anonymous class with a diamond, whose supertype the author has not seen.
pub(super) fn require_only_overrides(symbols: &Symbols, class: ClassId) {
    let above = &symbols.ancestors(class)[1..];
    for &method in &symbols.members(class).methods {
        let data = &symbols[method];
        let mut others = above.iter().flat_map(|&owner| symbols.methods_named(owner, data.name));
        if data.access != Access::Private
            && !data.is_static
            && !others.any(|&other| symbols.overrides_in(class, method, other))
            && !overrides_lacking_method(symbols, method)
        {
            symbols.error(
                data.span,
                "with `<>`, a method of an anonymous class must be private or override one",
            );
        }
    }
}

/// Whether `method` seems to override one that the JDK has and the library lacks.
fn overrides_lacking_method(symbols: &Symbols, method: MethodId) -> bool {
    let data = &symbols[method];
    let lacking = symbols.lacking_overloads(data.owner, data.name, &[]);
    lacking.iter().any(|(_, params)| params.len() == data.arity)
}

/// The arguments given to a generic superclass may not make two of its methods alike.
fn check_specialised(symbols: &Symbols, class: ClassId) {
    let Some(parent) = symbols.parents(class).superclass else { return };
    if symbols[parent].type_params.is_empty() || symbols[parent].is_library {
        return;
    }
    for &method in &symbols.members(parent).methods {
        let is_inherited = |m: MethodId| {
            !symbols[m].is_abstract
                && symbols[m].access != Access::Private
                && symbols.member_methods(class, symbols[m].name).contains(&m)
        };
        let is_twin = |&&other: &&MethodId| {
            other > method
                && symbols.matches_in(class, method, other)
                && is_inherited(method)
                && is_inherited(other)
        };
        if let Some(&other) =
            symbols.methods_named(parent, symbols[method].name).iter().find(is_twin)
        {
            report_conflict(symbols, class, [method, other], "here they have the same parameters");
        }
    }
}

fn report_conflict(symbols: &Symbols, class: ClassId, methods: [MethodId; 2], reason: &str) {
    let [a, b] = methods.map(|method| describe(symbols, method));
    let message = format!("`{}` cannot inherit both {a} and {b}", symbols.show_class(class));
    symbols.report(Diagnostic::error(symbols[class].span, message).with_label(reason));
}

fn check_declared(symbols: &Symbols, method: MethodId, above: &[ClassId]) {
    let data = &symbols[method];
    let class = data.owner;
    let mut overrides = false;
    for &other in above.iter().flat_map(|&ancestor| symbols.methods_named(ancestor, data.name)) {
        let theirs = &symbols[other];
        if theirs.is_static && symbols[theirs.owner].is_interface() {
            continue;
        }
        if symbols.overrides_in(class, method, other) {
            overrides |= !data.is_static;
            check_pair(symbols, class, method, other, data.span);
        } else if symbols.is_inherited(class, theirs.owner, theirs.access)
            && (theirs.access == Access::Public || !symbols[class].is_interface())
            && symbols.have_same_erasures(
                &symbols.signature(method).params,
                &symbols.signature(other).params,
            )
        {
            let message = format!(
                "`{}` has the same erasure as {}, and does not override it",
                symbols.show_method(method),
                describe(symbols, other)
            );
            symbols.report(
                symbols.with_declaration(Diagnostic::error(data.span, message), theirs.span),
            );
        }
    }
    let MethodSource::Declared(syntax) = data.source else { return };
    if let Some(span) = syntax.modifiers.override_annotation.filter(|_| !overrides) {
        report_overriding_nothing(symbols, method, above, span);
    }
    let is_final_in_jdk = data.arity == 0 && ["wait", "notify", "notifyAll"].contains(&data.name);
    if is_final_in_jdk {
        symbols.error(
            data.span,
            format!("`{}()` is final in `Object`, and cannot be overridden", data.name),
        );
    }
}

fn report_overriding_nothing(symbols: &Symbols, method: MethodId, above: &[ClassId], span: Span) {
    let data = &symbols[method];
    let is_accessor = data.arity == 0
        && symbols.components(data.owner).iter().any(|c| *c.name.name == *data.name);
    let present = symbols.member_methods(data.owner, data.name);
    let inherited: Vec<_> =
        present.iter().copied().filter(|&other| symbols[other].owner != data.owner).collect();
    if is_accessor
        || symbols.has_incomplete_ancestor(data.owner)
        || overrides_lacking_method(symbols, method)
    {
        return;
    }
    let message =
        format!("`{}` is marked `@Override`, and overrides nothing", symbols.show_method(method));
    let mut wrong = Diagnostic::error(span, message);
    if let Some(&near) = inherited.first() {
        wrong = wrong
            .with_help(format!("the parameters differ from those of {}", describe(symbols, near)));
    }
    let names = || {
        above
            .iter()
            .flat_map(|&class| &symbols.members(class).methods)
            .map(|&m| symbols[m].name)
            .collect()
    };
    symbols.report(symbols.suggest(wrong, data.name, names));
}

fn describe(symbols: &Symbols, method: MethodId) -> String {
    format!("`{}` in `{}`", symbols.show_method(method), symbols.show_class(symbols[method].owner))
}

/// In `class`, `method` overrides, implements or hides `other`.
fn check_pair(symbols: &Symbols, class: ClassId, method: MethodId, other: MethodId, span: Span) {
    let (mine, theirs) = (&symbols[method], &symbols[other]);
    let site = symbols.this_type(class);
    let signature = symbols.member_signature(site, method, None);
    let inherited = symbols.adapted_signature(site, other, &signature);
    let is_allowed = |&&thrown: &&Type| {
        !symbols.is_checked_exception(thrown)
            || inherited.throws.iter().any(|&allowed| {
                let is_erased = signature.type_params.len() != inherited.type_params.len();
                symbols
                    .is_subtype(thrown, if is_erased { symbols.erasure(allowed) } else { allowed })
            })
    };
    let reason = if mine.is_static != theirs.is_static {
        format!("only {} is static", if mine.is_static { "this one" } else { "that one" })
    } else if theirs.is_final {
        "that one is final".to_owned()
    } else if symbols[mine.owner].is_interface()
        && !mine.is_abstract
        && !symbols[theirs.owner].is_interface()
    {
        "a default method cannot replace one of `Object`".to_owned()
    } else if mine.access < theirs.access {
        format!("this one is {}, and has to be {}", mine.access.name(), theirs.access.name())
    } else if !can_stand_for(symbols, class, method, other) {
        format!(
            "this one gives `{}`, and has to give `{}`",
            symbols.show(signature.result),
            symbols.show(inherited.result)
        )
    } else if let Some(&thrown) = signature.throws.iter().find(|thrown| !is_allowed(thrown)) {
        format!("that one does not throw `{}`", symbols.show(thrown))
    } else {
        return;
    };
    let message =
        format!("{} cannot override {}", describe(symbols, method), describe(symbols, other));
    symbols.report(
        symbols.with_declaration(Diagnostic::error(span, message).with_label(reason), theirs.span),
    );
}

/// Whether the result of `method` can be used as that of `other` (JLS 8.4.5).
fn can_stand_for(symbols: &Symbols, class: ClassId, method: MethodId, other: MethodId) -> bool {
    let site = symbols.this_type(class);
    let mine = symbols.member_signature(site, method, None);
    let theirs = symbols.adapted_signature(site, other, &mine);
    let (a, b) = (mine.result, theirs.result);
    if !a.is_reference() || !b.is_reference() {
        return symbols.is_same(a, b);
    }
    let is_erased =
        mine.params != theirs.params || mine.type_params.len() != theirs.type_params.len();
    symbols.fit(a, b) != Fit::No || is_erased && symbols.is_subtype(a, symbols.erasure(b))
}

/// The rules for two methods that meet in `class` without its declaring either.
fn check_inherited(symbols: &Symbols, class: ClassId, above: &[ClassId]) {
    let span = symbols[class].span;
    let interfaces = above.iter().filter(|&&ancestor| symbols[ancestor].is_interface());
    for &method in interfaces.flat_map(|&interface| &symbols.members(interface).methods) {
        let data = &symbols[method];
        if data.is_static || data.access == Access::Private {
            continue;
        }
        let runs = symbols.implementation(class, method);
        let owner = symbols[runs].owner;
        if !symbols[owner].is_interface() && !symbols[runs].is_abstract {
            if owner != class && !symbols.is_subclass(owner, data.owner) {
                check_pair(symbols, class, runs, method, span);
            }
            continue;
        }
        let members = symbols.member_methods(class, data.name);
        let rivals = members
            .iter()
            .filter(|&&other| symbols[other].owner != data.owner && symbols[other].owner != class);
        for &other in rivals.filter(|_| members.contains(&method)) {
            if let Some(reason) =
                conflict(symbols, class, method, other, symbols[owner].is_interface())
            {
                report_conflict(symbols, class, [method, other], reason);
            }
        }
    }
}

fn conflict(
    symbols: &Symbols,
    class: ClassId,
    a: MethodId,
    b: MethodId,
    defaults_count: bool,
) -> Option<&'static str> {
    if !symbols.is_inherited(class, symbols[b].owner, symbols[b].access) {
        None
    } else if !symbols.matches_in(class, a, b) && !symbols.matches_in(class, b, a) {
        let clash =
            symbols.have_same_erasures(&symbols.signature(a).params, &symbols.signature(b).params);
        clash.then_some("they have the same erasure, and neither overrides the other")
    } else if defaults_count && !(symbols[a].is_abstract && symbols[b].is_abstract) {
        Some("it has to override them, to say which code runs")
    } else {
        let agree = can_stand_for(symbols, class, a, b) || can_stand_for(symbols, class, b, a);
        (!agree).then_some("their result types are unrelated")
    }
}

fn check_implemented(symbols: &Symbols, class: ClassId) {
    let data = &symbols[class];
    if data.is_abstract || symbols.has_incomplete_ancestor(class) {
        return;
    }
    let missing = symbols.unimplemented_methods(class);
    let Some(&first) = missing.first() else { return };
    let has_no_body = |&&field: &&FieldId| matches!(symbols[field].source, FieldSource::EnumConstant(c, _) if c.body.is_none());
    let bare_constant =
        symbols.members(class).fields.iter().find(has_no_body).filter(|_| !data.is_final);
    let (name, span) = match bare_constant {
        Some(&constant) => (symbols[constant].name.to_owned(), symbols[constant].span),
        None => (symbols.show_class(class), data.span),
    };
    let listed: Vec<_> =
        missing.iter().map(|&method| format!("`{}`", symbols.show_method(method))).collect();
    let mut incomplete = Diagnostic::error(
        span,
        format!("`{name}` does not implement {}", describe(symbols, first)),
    )
    .with_label(format!("lacks {}", listed.join(", ")));
    if let Some(&near) =
        symbols.methods_named(class, symbols[first].name).iter().find(|&&own| own != first)
    {
        incomplete = incomplete.with_related(symbols[near].span, "this one has other parameters");
    }
    if data.kind == ClassKind::Class && data.declaration.is_some() {
        incomplete =
            incomplete.with_help(format!("add what it lacks, or declare `{name}` as `abstract`"));
    }
    symbols.report(symbols.with_declaration(incomplete, symbols[first].span));
}

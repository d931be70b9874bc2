//! Messages about classes and packages that cannot be found, and guesses at what was meant.

use uma_syntax::{Diagnostic, Span, ast};

use super::{ScopeId, ScopeKind, Symbols, TypeName, jdk, qualify};
use crate::types::PRIMITIVES;

/// Past this many errors nobody reads the suggestions, and finding each takes a search.
const MOST_SUGGESTIONS: usize = 200;

/// The candidate that `name` is most likely a misspelling of.
fn closest_name<'c>(name: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let wanted = name.to_lowercase();
    let limit = name.chars().count() / 3;
    candidates
        .into_iter()
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= limit)
        .map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= limit)
        .min()
        .map(|(_, candidate)| candidate)
}

impl<'a> Symbols<'a> {
    pub fn is_worth_suggesting(&self) -> bool {
        self.diagnostics.borrow().len() <= MOST_SUGGESTIONS
    }

    /// Adds "did you mean", if one of the candidates is close to `name`.
    pub fn suggest<'c>(
        &self,
        diagnostic: Diagnostic,
        name: &str,
        candidates: impl FnOnce() -> Vec<&'c str>,
    ) -> Diagnostic {
        if diagnostic.help.is_some() || !self.is_worth_suggesting() {
            return diagnostic;
        }
        match closest_name(name, candidates()) {
            Some(meant) => diagnostic.with_help(format!("did you mean `{meant}`?")),
            None => diagnostic,
        }
    }

    /// Reports a dotted name that was needed as a type and is none.
    pub fn report_missing_type(&self, scope: ScopeId, path: &[&ast::Ident]) -> TypeName {
        let (last, before) = path.split_last().expect("a name has a segment");
        let package =
            before.iter().fold(String::new(), |so_far, part| qualify(&so_far, &part.name));
        if self.has_package(&package) && !before.is_empty() {
            self.report(self.missing_class_in(&package, last));
        } else if path[0].name.starts_with(char::is_lowercase) && !before.is_empty() {
            self.report(self.missing_package(&package, path[0].span.to(last.span)));
        } else if let Some(missing) = self.missing_name(scope, "type", path[0]) {
            self.report(self.suggest(missing, &path[0].name, || self.visible_type_names(scope)));
        }
        TypeName::Error
    }

    /// Says that a simple name is not in scope, unless an earlier error may be the cause.
    pub fn missing_name(
        &self,
        scope: ScopeId,
        what: &str,
        name: &ast::Ident,
    ) -> Option<Diagnostic> {
        let could_be_class = what == "type" || name.name.starts_with(char::is_uppercase);
        if self.classes_around(scope).any(|(class, _)| self.has_incomplete_ancestor(class))
            || could_be_class && self.has_broken_import(self.file_of(scope))
        {
            return None;
        }
        let missing = Diagnostic::error(name.span, format!("cannot find {what} `{}`", name.name))
            .with_label("not found in this scope");
        Some(match could_be_class.then(|| self.importable(&name.name)).flatten() {
            Some(qualified) => missing.with_help(format!("add `import {qualified};`")),
            None => missing,
        })
    }

    /// The qualified name of a class called `name` in some package.
    fn importable(&self, name: &str) -> Option<String> {
        if !self.is_worth_suggesting() {
            return None;
        }
        let own = self.user_packages.iter().filter(|package| !package.is_empty());
        own.map(|package| qualify(package, name))
            .filter(|qualified| self.top_level(qualified, false).is_some())
            .min()
            .or_else(|| jdk::class_called(name))
    }

    pub fn visible_type_names(&self, scope: ScopeId) -> Vec<&'a str> {
        let mut names: Vec<&str> = PRIMITIVES.iter().map(|primitive| primitive.name()).collect();
        for kind in self.chain(scope) {
            match kind {
                ScopeKind::LocalClass(class) => names.push(self[*class].name),
                ScopeKind::Class(class) => names.extend(self.member_classes(*class).keys()),
                _ => {}
            }
        }
        names.extend(self.user_top_level.borrow().values().map(|&class| self[class].name));
        names.extend(["java.lang", "java.util"].into_iter().flat_map(jdk::classes_of));
        names
    }

    /// `container` is the qualified name of a package or class.
    pub(super) fn missing_class_in(&self, container: &str, name: &ast::Ident) -> Diagnostic {
        let message = format!("cannot find class `{}` in `{container}`", name.name);
        self.suggest(
            Diagnostic::error(name.span, message).with_label("not found"),
            &name.name,
            || {
                let own = self.user_classes().into_iter().filter(|&class| {
                    self.qualified_name(class) == qualify(container, self[class].name)
                });
                own.map(|class| self[class].name).chain(jdk::classes_of(container)).collect()
            },
        )
    }

    pub(super) fn missing_package(&self, package: &str, span: Span) -> Diagnostic {
        let missing = Diagnostic::error(span, format!("package `{package}` does not exist"))
            .with_note("a program consists of the source files given, and of the class library");
        self.suggest(missing, package, || {
            self.user_packages.iter().map(String::as_str).chain(jdk::packages()).collect()
        })
    }
}

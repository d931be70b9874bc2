//! Explaining a variable or a method that cannot be found: a misspelling, a member that is not
//! inherited, or one that only the real JDK has.

use uma_syntax::{Diagnostic, ast};

use super::{Checker, invalid};
use crate::symbols::{ClassId, FieldLookup, Imported, ScopeKind, jdk};
use crate::tree::Expr;
use crate::types::Type;

impl<'a> Checker<'_, 'a> {
    pub(super) fn report_missing_field(&self, site: Type, name: &'a ast::Ident) -> Expr {
        let classes = || self.classes_of_site(site);
        if classes().any(|class| self.has_incomplete_ancestor(class)) {
            return invalid(name.span);
        }
        if let Some(lacking) = classes().find_map(|class| self.lacking_field(class, &name.name)) {
            return self.fail(jdk::refusal(&lacking, name.span));
        }
        let message = format!("cannot find field `{}` in `{}`", name.name, self.show(site));
        let mut missing = Diagnostic::error(name.span, message).with_label("no such field");
        let wanted = [&*name.name].into_iter().chain((&*name.name == "length").then_some("size"));
        if let Some(method) =
            wanted.into_iter().find(|method| !self.methods_of(site, method).is_empty())
        {
            missing = missing.with_help(format!("there is a method: call `{method}()`"));
        }
        let length = self.element_of(site).map(|_| "length");
        self.fail(self.suggest(missing, &name.name, || {
            classes().flat_map(|c| self.field_names(c)).chain(length).collect()
        }))
    }

    fn field_names(&self, class: ClassId) -> Vec<&'a str> {
        let fields =
            self.ancestors(class).into_iter().flat_map(|owner| &self.members(owner).fields);
        let usable = fields
            .map(|&field| &self[field])
            .filter(|f| self.can_access(self.class, f.owner, f.access, None));
        usable.map(|field| field.name).collect()
    }

    /// `could_be_type` if a member is selected from it.
    pub(super) fn report_missing_variable(
        &self,
        name: &'a ast::Ident,
        could_be_type: bool,
    ) -> Expr {
        let around = || self.with_enclosing(self.class);
        for class in around() {
            if let FieldLookup::NotInherited(field) = self.find_field(class, &name.name) {
                return self.fail(self.inaccessible_field(field, name.span));
            }
        }
        let looks_like_type = could_be_type && name.name.starts_with(char::is_uppercase);
        let missing =
            self.missing_member(name, if looks_like_type { "type" } else { "variable" }, |class| {
                self.lacking_field(class, &name.name)
            });
        let Some(missing) = missing else { return invalid(name.span) };
        self.fail(self.suggest(missing, &name.name, || {
            let locals = self.chain(self.scope).flat_map(|kind| match kind {
                ScopeKind::Locals(locals) => locals.keys().copied().collect(),
                _ => Vec::new(),
            });
            let types =
                if could_be_type { self.visible_type_names(self.scope) } else { Vec::new() };
            locals.chain(around().flat_map(|class| self.field_names(class))).chain(types).collect()
        }))
    }

    /// Says that a simple name is not in scope, or that it would be with the real JDK, in which case
    /// `lacking` finds it in a class around this code or imported from. `None` after another error.
    fn missing_member(
        &self,
        name: &ast::Ident,
        what: &str,
        lacking: impl Fn(ClassId) -> Option<String>,
    ) -> Option<Diagnostic> {
        let imported = self.static_import_sources(self.scope, &name.name).into_iter().flatten();
        for source in self.with_enclosing(self.class).map(Imported::Class).chain(imported) {
            let found = match source {
                Imported::Class(class) => lacking(class),
                Imported::Lacking(class) => Some(format!("{class}.{}", name.name)),
                Imported::Broken => return None,
            };
            if let Some(found) = found {
                return Some(jdk::refusal(&found, name.span));
            }
        }
        self.missing_name(self.scope, what, name)
    }

    pub(super) fn report_missing_function(&self, name: &'a ast::Ident) {
        let around = || self.with_enclosing(self.class);
        if let Some(method) =
            around().find_map(|class| self.member_methods(class, &name.name).first().copied())
        {
            return self.report(self.inaccessible_method(method, name.span));
        }
        if let Some(missing) =
            self.missing_member(name, "method", |class| self.lacking_method(class, &name.name))
        {
            self.report(self.suggest(missing, &name.name, || {
                around().flat_map(|c| self.method_names(c)).collect()
            }));
        }
    }

    pub(super) fn report_missing_method(&self, site: Type, name: &'a ast::Ident) {
        let classes = || self.classes_of_site(site);
        if classes().any(|class| self.has_incomplete_ancestor(class)) {
            return;
        }
        if let Some(lacking) = classes().find_map(|class| self.lacking_method(class, &name.name)) {
            return self.report(jdk::refusal(&lacking, name.span));
        }
        let message = format!("cannot find method `{}` in `{}`", name.name, self.show(site));
        let missing = Diagnostic::error(name.span, message).with_label("no such method");
        let missing =
            Diagnostic { help: self.help_with_missing_method(site, &name.name), ..missing };
        self.report(self.suggest(missing, &name.name, || {
            classes().flat_map(|c| self.method_names(c)).collect()
        }));
    }

    fn help_with_missing_method(&self, site: Type, name: &'a str) -> Option<String> {
        let Some(class) = self.class_of(site) else {
            return ["length", "size"]
                .contains(&name)
                .then(|| "an array has a field `length`".to_owned());
        };
        if matches!(self.find_field(class, name), FieldLookup::Found(field) if !self[class].is_library && !self[field].is_static)
        {
            return Some(format!("`{name}` is a field: leave out the parentheses"));
        }
        let other_name =
            [("length", "size"), ("size", "length")].into_iter().find(|pair| pair.0 == name);
        if let Some((_, meant)) =
            other_name.filter(|pair| !self.methods_of(site, pair.1).is_empty())
        {
            return Some(format!("did you mean `{meant}`?"));
        }
        if self.is_object(site) && self.own_scopes().any(|kind| matches!(kind, ScopeKind::Lambda)) {
            return Some(
                "if nothing else tells the type of a lambda's parameter, write it out".to_owned(),
            );
        }
        let has_it = |&below: &ClassId| {
            self.is_subclass(below, class) && !self.methods_named(below, name).is_empty()
        };
        let subclass =
            self.is_worth_suggesting().then(|| self.user_classes().into_iter().find(has_it))??;
        let name = self[subclass].name;
        (!name.is_empty()).then(|| {
            format!("its subclass `{name}` has one: declare the value as `{name}`, or cast it")
        })
    }

    fn method_names(&self, class: ClassId) -> Vec<&'a str> {
        let methods =
            self.ancestors(class).into_iter().flat_map(|owner| &self.members(owner).methods);
        let usable = methods
            .map(|&m| &self[m])
            .filter(|m| self.can_access(self.class, m.owner, m.access, None));
        usable.map(|method| method.name).collect()
    }
}

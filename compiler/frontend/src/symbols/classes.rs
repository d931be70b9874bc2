//! Entering classes into the table, and finding them by their qualified names.

use std::cell::{Cell, OnceCell};

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use uma_syntax::ast::{self, ClassKind, Modifier};
use uma_syntax::{Diagnostic, Span};

use super::data::Parents;
use super::imports::File;
use super::{
    Access, Class, ClassId, Nesting, Obstacle, ScopeId, ScopeKind, Symbols, jdk, push, qualify,
};
use crate::types::{Origin, Type, TypeKind, Types};

/// The public classes of the library that only its own code may name.
const INTERNAL_CLASSES: [&str; 3] = ["java.lang.Vm", "java.lang.Faults", "java.lang.Strings"];

impl<'a> Symbols<'a> {
    pub(super) fn enter_user_file(&mut self, unit: &'a ast::Unit) {
        let file = File::new(unit, false);
        let package = file.package.clone();
        if let Some(first) = unit.package.first()
            && (&*first.name == "java" || jdk::has_package(&package))
        {
            self.error(first.span, format!("package `{package}` is reserved for the JDK"));
        }
        let prefixes = package.match_indices('.').map(|(dot, _)| &package[..dot]);
        self.user_packages.extend(prefixes.chain([package.as_str()]).map(str::to_owned));
        let scope = self.file_scope(file);
        self.user_files.push(scope);
        for class in &unit.classes {
            let name = qualify(&package, &class.name.name);
            let earlier = self.user_top_level.borrow().get(&name).copied();
            match earlier {
                Some(earlier) => self.report_duplicate("class", &class.name, self[earlier].span),
                None => {
                    let id = self.enter_declared(class, scope, Nesting::TopLevel);
                    self.user_top_level.borrow_mut().insert(name, id);
                }
            }
        }
    }

    pub fn report_duplicate(&self, what: &str, name: &ast::Ident, first: Span) {
        self.report(
            Diagnostic::error(name.span, format!("{what} `{}` is already defined", name.name))
                .with_label("defined again here")
                .with_related(first, "first defined here"),
        );
    }

    /// A top-level class of the library, by a name such as `java.lang.String`.
    pub fn library_class(&self, name: &str) -> Option<ClassId> {
        if let Some(&known) = self.library_top_level.borrow().get(name) {
            return known;
        }
        if let Some(unit) = self.units.library(&name.replace('.', "/")) {
            let scope = self.file_scope(File::new(unit, true));
            for class in &unit.classes {
                let id = self.enter_declared(class, scope, Nesting::TopLevel);
                self.library_top_level.borrow_mut().insert(self[id].binary_name.clone(), Some(id));
            }
        }
        *self.library_top_level.borrow_mut().entry(name.to_owned()).or_default()
    }

    /// A class of `java.lang` that the language itself relies on.
    pub fn lang(&self, name: &'static str) -> ClassId {
        if let Some(&class) = self.lang_classes.borrow().get(name) {
            return class;
        }
        let class = self
            .library_class(&qualify("java.lang", name))
            .unwrap_or_else(|| panic!("the class library lacks java.lang.{name}"));
        self.lang_classes.borrow_mut().insert(name, class);
        class
    }

    /// Whether `class` is the library's class of this qualified name. It loads nothing.
    pub fn is_library_class(&self, class: ClassId, name: &str) -> bool {
        self[class].is_library && self[class].binary_name == name
    }

    /// A top-level class, as library code or the user's sees it.
    pub(super) fn top_level(&self, name: &str, from_library: bool) -> Option<ClassId> {
        if from_library {
            return self.library_class(name);
        }
        let own = self.user_top_level.borrow().get(name).copied();
        own.or_else(|| self.library_class(name).filter(|&class| self.is_visible_to_user(class)))
    }

    /// Whether the user's code can name this top-level class of the library.
    pub fn is_visible_to_user(&self, class: ClassId) -> bool {
        let name = self[class].binary_name.as_str();
        self[class].access == Access::Public
            && name.starts_with("java.")
            && !INTERNAL_CLASSES.contains(&name)
    }

    /// The member classes that `class` itself declares.
    pub fn member_classes(&self, class: ClassId) -> &FxHashMap<&'a str, ClassId> {
        self[class].member_classes.get_or_init(|| {
            let mut found: FxHashMap<&str, ClassId> = FxHashMap::default();
            for member in &self[class].syntax.members {
                let ast::Member::Class(member) = member else { continue };
                if let Some(&first) = found.get(&*member.name.name) {
                    self.report_duplicate("class", &member.name, self[first].span);
                } else {
                    let id = self.enter_declared(member, self[class].scope, Nesting::Member);
                    found.insert(&member.name.name, id);
                }
            }
            found
        })
    }

    /// Gives the class, and the scope of the statements after it.
    pub fn enter_local_class(&self, class: &'a ast::Class, scope: ScopeId) -> (ClassId, ScopeId) {
        let scope = self.nest(scope, ScopeKind::LocalClass(ClassId::new(self.classes.len())));
        (self.enter_declared(class, scope, Nesting::Local), scope)
    }

    /// `parent` is the class that it extends or the interface that it implements.
    pub fn enter_anonymous_class(
        &self,
        body: &'a ast::ClassBody,
        scope: ScopeId,
        parent: Type,
    ) -> ClassId {
        let parent_class = self.class_of(parent).expect("the parent is a class type");
        let (parents, supertypes) = if self[parent_class].is_interface() {
            let superclass = Some(self.lang("Object"));
            let parents = Parents { superclass, interfaces: vec![parent_class], ..<_>::default() };
            (parents, vec![self.object(), parent])
        } else {
            (Parents { superclass: Some(parent_class), ..<_>::default() }, vec![parent])
        };
        let is_constant = self[parent_class].kind == ClassKind::Enum;
        let brace = Span { end: body.span.start + 1, ..body.span };
        let class = Class {
            kind: if is_constant { ClassKind::Enum } else { ClassKind::Class },
            parents: parents.into(),
            supertypes: supertypes.into(),
            ..self.plain_class("", brace, body, scope, Nesting::Anonymous)
        };
        push(&self.classes, class)
    }

    fn enter_declared(&self, syntax: &'a ast::Class, scope: ScopeId, nesting: Nesting) -> ClassId {
        let name = &syntax.name;
        let mut class = self.plain_class(&name.name, name.span, &syntax.body, scope, nesting);
        let has = |modifier| syntax.modifiers.has(modifier);
        let holder = class.enclosing.filter(|_| nesting == Nesting::Member).map(|id| &self[id]);
        let is_in_interface = holder.is_some_and(Class::is_interface);
        let bodies = syntax.constants.iter().filter(|constant| constant.body.is_some()).count();

        class.declaration = Some(syntax);
        class.kind = syntax.kind;
        class.access = Access::written(&syntax.modifiers, is_in_interface);
        class.is_sealed = has(Modifier::Sealed);
        class.is_abstract = match syntax.kind {
            ClassKind::Class => has(Modifier::Abstract),
            ClassKind::Enum => bodies > 0 && bodies == syntax.constants.len(),
            ClassKind::Record => false,
            ClassKind::Interface | ClassKind::Annotation => true,
        };
        class.is_final = match syntax.kind {
            ClassKind::Class => has(Modifier::Final),
            ClassKind::Enum => bodies == 0,
            ClassKind::Record => true,
            ClassKind::Interface | ClassKind::Annotation => false,
        };
        class.is_static = nesting == Nesting::TopLevel
            || syntax.kind != ClassKind::Class
            || is_in_interface
            || has(Modifier::Static);
        if class.is_static {
            class.outer_instance = None;
        } else if let Some(holder) = holder {
            class.type_params.extend(&holder.type_params);
        }
        let own = self.declare_type_params(&syntax.type_params);
        class.type_params.extend(&own);
        let id = push(&self.classes, class);
        self.place_type_params(&own, self.header_scope(id));
        id
    }

    /// The entry of a class without modifiers, which must be the next to be pushed.
    fn plain_class(
        &self,
        name: &'a str,
        span: Span,
        syntax: &'a ast::ClassBody,
        scope: ScopeId,
        nesting: Nesting,
    ) -> Class<'a> {
        let id = ClassId::new(self.classes.len());
        let file = self.file_of(scope);
        let around = self.classes_around(scope).next();
        let enclosing = around.map(|(class, _)| class);
        let binary_name = match enclosing {
            None => qualify(&file.package, name),
            Some(outer) if nesting == Nesting::Member => {
                format!("{}${name}", self[outer].binary_name)
            }
            Some(outer) => {
                let mut counts = self.local_class_counts.borrow_mut();
                let count = counts.entry((outer, name)).or_default();
                *count += 1;
                format!("{}${count}{name}", self[outer].binary_name)
            }
        };
        Class {
            name,
            binary_name,
            package: file.package.clone(),
            span,
            kind: ClassKind::Class,
            nesting,
            access: Access::Package,
            is_abstract: false,
            is_final: false,
            is_sealed: false,
            is_static: false,
            is_library: file.is_library,
            enclosing,
            outer_instance: around.and_then(|(class, obstacle)| match obstacle {
                None => Some(class),
                Some(Obstacle::Prologue) => self[class].outer_instance,
                Some(Obstacle::Static) => None,
            }),
            type_params: Vec::new(),
            declaration: None,
            syntax,
            scope: self.nest(self.nest(scope, ScopeKind::ClassHeader(id)), ScopeKind::Class(id)),
            member_classes: OnceCell::new(),
            parents: OnceCell::new(),
            is_resolving_parents: Cell::new(false),
            supertypes: OnceCell::new(),
            is_resolving_supertypes: Cell::new(false),
            permitted: OnceCell::new(),
            members: OnceCell::new(),
            functional_method: OnceCell::new(),
            static_initialisers: OnceCell::new(),
            instance_initialisers: OnceCell::new(),
        }
    }

    pub(super) fn declare_type_params(&self, params: &'a [ast::TypeParam]) -> Types {
        let declare = |param| self.types.new_variable(Origin::Declared(param, OnceCell::new()));
        params.iter().map(declare).collect()
    }

    /// Says where the bounds of type parameters are to be resolved.
    pub(super) fn place_type_params(&self, params: &[Type], scope: ScopeId) {
        for &param in params {
            if let TypeKind::Variable(id) = self[param]
                && let Origin::Declared(_, place) = &self.types.variable(id).origin
            {
                place.get_or_init(|| scope);
            }
        }
    }

    /// `class`, then the classes that hold its text.
    pub fn with_enclosing(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&inner| self[inner].enclosing)
    }
}

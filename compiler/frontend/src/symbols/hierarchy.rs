//! The supertypes of classes. The hierarchy has no cycle: an edge that would close one is dropped.

use rustc_hash::FxHashSet;
use smallvec::smallvec;
use uma_syntax::Diagnostic;
use uma_syntax::ast::{self, ClassKind};

use super::data::Parents;
use super::{ClassId, Symbols, TypeName};
use crate::types::{Type, TypeKind};

/// What a class seems to have while its own header is being resolved.
static NO_PARENTS: Parents =
    Parents { superclass: None, interfaces: Vec::new(), is_incomplete: false, depth: 0 };

/// Many questions about a class take a step for each of its ancestors.
const DEEPEST_HIERARCHY: u32 = 250;

impl<'a> Symbols<'a> {
    pub fn parents(&self, class: ClassId) -> &Parents {
        let data = &self[class];
        if let Some(parents) = data.parents.get() {
            return parents;
        }
        let Some(syntax) = data.declaration.filter(|_| !data.is_resolving_parents.replace(true))
        else {
            return &NO_PARENTS;
        };
        let open = self.open_headers.replace(self.open_headers.get() + 1);
        let parents = data.parents.get_or_init(|| {
            let written = if open > DEEPEST_HIERARCHY {
                None
            } else {
                Some(self.written_parents(class, syntax))
            };
            self.settle_parents(class, written)
        });
        self.open_headers.set(open);
        parents
    }

    fn written_parents(&self, class: ClassId, syntax: &'a ast::Class) -> Parents {
        let mut parents = Parents::default();
        let written = syntax.superclass.iter().map(|ty| (ty, false));
        for (ty, wants_interface) in written.chain(syntax.interfaces.iter().map(|ty| (ty, true))) {
            match self.resolve_parent(class, ty, wants_interface) {
                Some(parent) if parents.interfaces.contains(&parent) => {
                    self.error(ty.span, format!("`{}` is listed twice", self[parent].name));
                }
                Some(parent) if wants_interface => parents.interfaces.push(parent),
                Some(parent) => parents.superclass = Some(parent),
                None => parents.is_incomplete = true,
            }
        }
        let known = parents.all().filter_map(|parent| self[parent].parents.get());
        parents.depth = known.map(|above| above.depth + 1).max().unwrap_or(0);
        parents
    }

    /// Drops the written parents if they make the hierarchy circular or too deep, and supplies the
    /// implied superclass.
    fn settle_parents(&self, class: ClassId, written: Option<Parents>) -> Parents {
        let written = written.filter(|parents| parents.depth <= DEEPEST_HIERARCHY);
        if written.is_none() {
            let message =
                format!("more than {DEEPEST_HIERARCHY} levels of inheritance are not supported");
            self.report(Diagnostic::unsupported(self[class].span, message));
        }
        let mut parents = written
            .filter(|parents| !parents.all().any(|parent| self.report_cycle(class, parent)))
            .unwrap_or(Parents { is_incomplete: true, ..Parents::default() });
        if parents.superclass.is_none() && !self.is_library_class(class, "java.lang.Object") {
            parents.superclass = Some(self.lang(match self[class].kind {
                ClassKind::Enum => "Enum",
                ClassKind::Record => "Record",
                _ => "Object",
            }));
        }
        parents
    }

    fn resolve_parent(
        &self,
        class: ClassId,
        ty: &'a ast::Type,
        wants_interface: bool,
    ) -> Option<ClassId> {
        let name = match &ty.kind {
            ast::TypeKind::Named(path) => {
                self.resolve_type_name(self.header_scope(class), path, false)
            }
            _ => TypeName::Variable(Type::ERROR),
        };
        let parent = match name {
            TypeName::Class(parent, _) => parent,
            TypeName::Error => return None,
            TypeName::Variable(_) => {
                self.error(ty.span, "only a class or an interface can be a supertype");
                return None;
            }
        };
        if self[parent].is_interface() == wants_interface {
            self.parents(parent);
            return Some(parent);
        }
        let (found, help) = match (wants_interface, self[class].is_interface()) {
            (false, _) => ("an interface", "a class `implements` an interface"),
            (true, false) => ("a class", "a class `extends` a class"),
            (true, true) => ("a class", "an interface extends only interfaces"),
        };
        let message = format!("`{}` is {found}", self[parent].name);
        self.report(Diagnostic::error(ty.span, message).with_help(help));
        None
    }

    /// Whether `parent` depends on `class` through what is resolved so far. The last class of a
    /// cycle to be resolved finds it.
    fn report_cycle(&self, class: ClassId, parent: ClassId) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(parent, class)];
        while let Some((next, earliest)) = pending.pop() {
            let data = &self[next];
            if next == class {
                let first = &self[earliest];
                let message = format!("`{}` inherits from itself", first.name);
                let mut cycle =
                    Diagnostic::error(first.span, message).with_label("cyclic inheritance");
                if earliest != class {
                    cycle = cycle.with_related(data.span, "through this class");
                }
                self.report(cycle);
                return true;
            }
            if !data.is_library && seen.insert(next) {
                let earliest = if data.span < self[earliest].span { next } else { earliest };
                let holder = data.enclosing.filter(|_| data.nesting == super::Nesting::Member);
                let above = data.parents.get().into_iter().flat_map(Parents::all);
                pending.extend(above.chain(holder).map(|above| (above, earliest)));
            }
        }
        false
    }

    /// The direct supertypes of a class, in terms of its type parameters, the superclass first.
    pub fn supertypes(&self, class: ClassId) -> &[Type] {
        let data = &self[class];
        if let Some(supertypes) = data.supertypes.get() {
            return supertypes;
        }
        let parents = self.parents(class);
        if data.parents.get().is_none() || data.is_resolving_supertypes.replace(true) {
            return &[];
        }
        data.supertypes.get_or_init(|| {
            let written =
                data.declaration.iter().flat_map(|d| d.superclass.iter().chain(&d.interfaces));
            let written: Vec<_> = written.map(|ty| self.resolve_supertype(class, ty)).collect();
            let with_arguments = |parent| {
                let is_it = |ty: &&Type| matches!(self[**ty], TypeKind::Class(c, _) if c == parent);
                match written.iter().find(is_it) {
                    Some(&ty) => ty,
                    None if data.kind == ClassKind::Enum && !self[parent].is_interface() => {
                        self.class_type(parent, smallvec![self.raw(class)])
                    }
                    None => self.raw(parent),
                }
            };
            parents.all().map(with_arguments).collect()
        })
    }

    fn resolve_supertype(&self, class: ClassId, syntax: &'a ast::Type) -> Type {
        let ty = self.resolve_type(self.header_scope(class), syntax);
        if !self.has_wildcard_argument(ty) {
            return ty;
        }
        self.error(syntax.span, "a supertype cannot have a wildcard as a type argument");
        Type::ERROR
    }

    /// Every class is a subclass of itself, and an interface counts as a class.
    pub fn is_subclass(&self, class: ClassId, of: ClassId) -> bool {
        if class == of || self.is_library_class(of, "java.lang.Object") {
            return true;
        }
        if self[of].is_final || self[class].is_library && !self[of].is_library {
            return false;
        }
        if let Some(&known) = self.subclass_answers.borrow().get(&(class, of)) {
            return known;
        }
        let answer = self.parents(class).all().any(|parent| self.is_subclass(parent, of));
        if self[class].parents.get().is_some() {
            self.subclass_answers.borrow_mut().insert((class, of), answer);
        }
        answer
    }

    /// `class`, its superclass, and so on up to `Object`.
    pub fn superclasses(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&below| self.parents(below).superclass)
    }

    /// `class` and all above it, each once, a superclass before the interfaces.
    pub fn ancestors(&self, class: ClassId) -> Vec<ClassId> {
        let mut found = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending = vec![class];
        while let Some(next) = pending.pop() {
            if seen.insert(next) {
                found.push(next);
                let parents = self.parents(next);
                pending.extend(parents.interfaces.iter().rev().chain(&parents.superclass));
            }
        }
        found
    }

    /// Whether an error has hidden some of what `class` inherits.
    pub fn has_incomplete_ancestor(&self, class: ClassId) -> bool {
        self.ancestors(class).into_iter().any(|ancestor| self.parents(ancestor).is_incomplete)
    }

    /// The classes that may extend a sealed class directly.
    pub fn permitted_subclasses(&self, class: ClassId) -> &[ClassId] {
        let data = &self[class];
        data.permitted.get_or_init(|| {
            let written = data.declaration.map_or(&[][..], |syntax| &syntax.permits);
            if written.is_empty() {
                let is_below =
                    |&other: &ClassId| self.parents(other).all().any(|parent| parent == class);
                return self
                    .named_classes_of_file(data.scope)
                    .iter()
                    .copied()
                    .filter(is_below)
                    .collect();
            }
            let scope = self.header_scope(class);
            written.iter().filter_map(|ty| self.class_of(self.resolve_type(scope, ty))).collect()
        })
    }
}

//! What a file's package and imports make of a simple name.

use std::cell::{OnceCell, RefCell};

use rustc_hash::FxHashMap;
use uma_syntax::{Diagnostic, ast};

use super::{Access, ClassId, FieldLookup, ScopeId, Symbols, jdk, qualify};

pub(crate) struct File<'a> {
    unit: &'a ast::Unit,
    pub package: String,
    pub is_library: bool,
    classes: RefCell<FxHashMap<&'a str, Vec<Imported>>>,
    declared: OnceCell<Vec<ClassId>>,
}

impl<'a> File<'a> {
    pub fn new(unit: &'a ast::Unit, is_library: bool) -> Self {
        File {
            unit,
            package: dotted(&unit.package),
            is_library,
            classes: RefCell::default(),
            declared: OnceCell::new(),
        }
    }

    /// The imports of `name` itself, then those on demand: the first group to have it wins.
    fn imports_of(&self, name: &str) -> [Vec<&'a ast::Import>; 2] {
        let imports = || self.unit.imports.iter();
        let names_it = |import: &&ast::Import| {
            !import.on_demand && import.path.last().is_some_and(|last| &*last.name == name)
        };
        [imports().filter(names_it).collect(), imports().filter(|i| i.on_demand).collect()]
    }
}

/// A class that a qualified name stands for.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Imported {
    Class(ClassId),
    /// A class of the JDK that the library lacks, by its qualified name.
    Lacking(String),
    /// That of an import in error.
    Broken,
}

fn dotted(path: &[ast::Ident]) -> String {
    path.iter().map(|part| &*part.name).collect::<Vec<_>>().join(".")
}

/// The part of an import that names the package or class to import from.
fn source_of(import: &ast::Import) -> &[ast::Ident] {
    if import.on_demand { &import.path } else { &import.path[..import.path.len() - 1] }
}

impl<'a> Symbols<'a> {
    pub(super) fn class_in_package(
        &self,
        file: &File,
        package: &str,
        name: &str,
    ) -> Option<Imported> {
        let qualified = qualify(package, name);
        match self.top_level(&qualified, file.is_library) {
            Some(class) => Some(Imported::Class(class)),
            None if file.is_library => None,
            None => jdk::has_class(&qualified).then_some(Imported::Lacking(qualified)),
        }
    }

    pub fn class_in_class(&self, outer: &Imported, name: &str) -> Option<Imported> {
        let lacking = |outer: &str| {
            Some(qualify(outer, name)).filter(|name| jdk::has_class(name)).map(Imported::Lacking)
        };
        match outer {
            Imported::Class(class) => match self.member_class(*class, name).first() {
                Some(&member) => Some(Imported::Class(member)),
                None if self[*class].is_library => lacking(&self.qualified_name(*class)),
                None => None,
            },
            Imported::Lacking(outer) => lacking(outer),
            Imported::Broken => Some(Imported::Broken),
        }
    }

    fn class_at(&self, file: &File, path: &[ast::Ident]) -> Option<Imported> {
        let (top, class) = (1..path.len()).find_map(|at| {
            Some((at, self.class_in_package(file, &dotted(&path[..at]), &path[at].name)?))
        })?;
        path[top + 1..]
            .iter()
            .try_fold(class, |outer, part| self.class_in_class(&outer, &part.name))
    }

    fn imported_class(&self, file: &File, import: &ast::Import, name: &str) -> Option<Imported> {
        let source = source_of(import);
        let found = match self.class_at(file, source) {
            Some(outer) => self.class_in_class(&outer, name),
            None if source.is_empty() => None,
            None => self.class_in_package(file, &dotted(source), name),
        };
        match found {
            Some(Imported::Class(class)) if import.is_static && !self[class].is_static => None,
            Some(Imported::Class(class))
                if import.on_demand && !self.is_importable(file, class) =>
            {
                None
            }
            None if !import.on_demand && !import.is_static => Some(Imported::Broken),
            found => found,
        }
    }

    fn is_importable(&self, file: &File, class: ClassId) -> bool {
        self.is_importable_member(file, class, self[class].access)
    }

    fn is_importable_member(&self, file: &File, owner: ClassId, access: Access) -> bool {
        access == Access::Public || access != Access::Private && self[owner].package == file.package
    }

    /// The classes that a simple name may mean throughout a file. Several make it ambiguous.
    pub(super) fn classes_in_file(&self, file: &File<'a>, name: &'a str) -> Vec<Imported> {
        if let Some(known) = file.classes.borrow().get(name) {
            return known.clone();
        }
        let [single, on_demand] = file.imports_of(name);
        let through = |import| self.imported_class(file, import, name);
        let mut found: Vec<_> = single.into_iter().find_map(through).into_iter().collect();
        if found.is_empty() {
            found.extend(self.class_in_package(file, &file.package, name));
        }
        if found.is_empty() {
            let implicit = self.class_in_package(file, "java.lang", name);
            for class in on_demand.into_iter().filter_map(through).chain(implicit) {
                if !found.contains(&class) {
                    found.push(class);
                }
            }
        }
        file.classes.borrow_mut().insert(name, found.clone());
        found
    }

    /// The classes whose static members called `name` are imported: by that name, and on demand.
    pub fn static_import_sources(&self, scope: ScopeId, name: &str) -> [Vec<Imported>; 2] {
        let file = self.file_of(scope);
        file.imports_of(name).map(|imports| {
            let imports = imports.into_iter().filter(|import| import.is_static);
            imports.map(|i| self.class_at(file, source_of(i)).unwrap_or(Imported::Broken)).collect()
        })
    }

    /// The top-level classes of the file that `scope` is in, and their members at any depth.
    pub(super) fn named_classes_of_file(&self, scope: ScopeId) -> &[ClassId] {
        let file = self.file_of(scope);
        file.declared.get_or_init(|| {
            let top_level = |class: &ast::Class| {
                self.top_level(&qualify(&file.package, &class.name.name), file.is_library)
            };
            let mut found: Vec<_> = file.unit.classes.iter().filter_map(top_level).collect();
            let mut next = 0;
            while let Some(&class) = found.get(next) {
                found.extend(self.member_classes(class).values());
                next += 1;
            }
            found.sort_unstable();
            found
        })
    }

    /// Whether the name of some package starts with this segment.
    pub fn starts_package(&self, segment: &str) -> bool {
        self.user_packages.contains(segment) || ["java", "javax"].contains(&segment)
    }

    pub(super) fn has_package(&self, package: &str) -> bool {
        self.user_packages.contains(package) || jdk::has_package(package)
    }

    /// Whether the file imports on demand from a package that does not exist, which was reported.
    pub(super) fn has_broken_import(&self, file: &File) -> bool {
        file.unit.imports.iter().any(|import| {
            import.on_demand
                && !self.has_package(&dotted(&import.path))
                && self.class_at(file, &import.path).is_none()
        })
    }

    /// Reports the imports of the user's files that name nothing, or clash.
    pub fn check_imports(&self) {
        for &scope in &self.user_files {
            let file = self.file_of(scope);
            let mut taken: FxHashMap<&str, _> = FxHashMap::default();
            for class in &file.unit.classes {
                let found = self.class_in_package(file, &file.package, &class.name.name);
                taken.insert(&class.name.name, (found, class.name.span));
            }
            for import in &file.unit.imports {
                self.check_import(file, import);
                if let (false, false, Some(name)) =
                    (import.on_demand, import.is_static, import.path.last())
                    && let found @ Some(_) = self.class_at(file, &import.path)
                {
                    let first = taken.entry(&name.name).or_insert((found.clone(), name.span));
                    if first.0 != found {
                        self.report_duplicate("a class called", name, first.1);
                    }
                }
            }
        }
    }

    fn check_import(&self, file: &File<'a>, import: &'a ast::Import) {
        let path = if import.is_static { source_of(import) } else { &import.path };
        let Some((last, before)) = path.split_last() else {
            return self.error(import.span, "a static import names a class and then a member");
        };
        match self.class_at(file, path) {
            Some(Imported::Class(class)) if !self.is_importable(file, class) => {
                self.report(self.inaccessible_class(class, last.span));
            }
            Some(Imported::Class(class)) if import.is_static && !import.on_demand => {
                self.check_static_import(file, class, &import.path[path.len()]);
            }
            Some(_) => {}
            None if import.on_demand && !import.is_static => {
                if !self.has_package(&dotted(path)) {
                    self.report(self.missing_package(&dotted(path), path[0].span.to(last.span)));
                }
            }
            None if before.is_empty() => {
                self.error(last.span, "a class of the unnamed package cannot be imported");
            }
            None if self.class_at(file, before).is_some() || self.has_package(&dotted(before)) => {
                self.report(self.missing_class_in(&dotted(before), last));
            }
            None => self.report(self.missing_package(&dotted(before), path[0].span.to(last.span))),
        }
    }

    fn check_static_import(&self, file: &File, class: ClassId, member: &'a ast::Ident) {
        let name = &*member.name;
        let is_usable =
            |is_static, owner, access| is_static && self.is_importable_member(file, owner, access);
        let has_field = matches!(self.find_field(class, name), FieldLookup::Found(field)
            if is_usable(self[field].is_static, self[field].owner, self[field].access));
        let methods = self.member_methods(class, name);
        let exists = has_field
            || methods.iter().any(|&m| is_usable(self[m].is_static, self[m].owner, self[m].access))
            || self.member_class(class, name).iter().any(|&member| self[member].is_static)
            || methods.is_empty() && self.lacking_member(class, name).is_some();
        if !exists {
            let message = format!("cannot find static member `{name}` in `{}`", self[class].name);
            self.report(Diagnostic::error(member.span, message).with_label("nothing to import"));
        }
    }
}

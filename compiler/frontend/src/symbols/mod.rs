//! The symbol table: every class, member and variable, and what each name in a declaration means.
//!
//! Everything is worked out when it is first asked for, so a library class costs nothing until a
//! program reaches it. The tables only grow, which lets callers keep references while asking more.

mod access;
mod classes;
mod data;
mod hierarchy;
mod imports;
mod inheritance;
pub(crate) mod jdk;
mod members;
mod scope;
mod suggestions;
mod type_names;

use std::cell::{Cell, RefCell};
use std::ops::Index;
use std::rc::Rc;

use cranelift_entity::{EntityRef, entity_impl};
use elsa::FrozenVec;
use rustc_hash::{FxHashMap, FxHashSet};
use uma_syntax::{Diagnostic, DiagnosticKind, Sources, Span};

pub(crate) use data::{
    Access, Class, Field, FieldSource, Local, LocalKind, Method, MethodSource, Nesting, Signature,
};
pub(crate) use imports::Imported;
pub(crate) use inheritance::FieldLookup;
pub(crate) use scope::{Obstacle, ScopeKind};
pub(crate) use type_names::{Prefix, TypeName};

use crate::tree::TargetId;
use crate::types::{Solver, Type, TypeKind, TypeTable};
use crate::units::Units;

macro_rules! tables {
    ($($id:ident indexes $table:ident of $entry:ty;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) struct $id(u32);
        entity_impl!($id);

        impl<'a> Index<$id> for Symbols<'a> {
            type Output = $entry;

            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.index()]
            }
        }
    )*};
}

tables! {
    ClassId indexes classes of Class<'a>;
    FieldId indexes fields of Field<'a>;
    MethodId indexes methods of Method<'a>;
    LocalId indexes locals of Local<'a>;
    ScopeId indexes scopes of scope::Scope<'a>;
}

type Memo<K, V> = RefCell<FxHashMap<K, V>>;

pub(crate) struct Symbols<'a> {
    units: &'a Units<'a>,
    classes: FrozenVec<Box<Class<'a>>>,
    fields: FrozenVec<Box<Field<'a>>>,
    methods: FrozenVec<Box<Method<'a>>>,
    locals: FrozenVec<Box<Local<'a>>>,
    scopes: FrozenVec<Box<scope::Scope<'a>>>,
    pub types: TypeTable<'a>,
    pub solver: Solver,
    /// Top-level classes by qualified name. The library's has `None` for what it lacks.
    user_top_level: Memo<String, ClassId>,
    library_top_level: Memo<String, Option<ClassId>>,
    lang_classes: Memo<&'static str, ClassId>,
    /// With every prefix of each.
    user_packages: FxHashSet<String>,
    user_files: Vec<ScopeId>,
    /// How many local classes of each name a class holds so far, for their binary names.
    local_class_counts: Memo<(ClassId, &'a str), u32>,
    subclass_answers: Memo<(ClassId, ClassId), bool>,
    member_methods: Memo<(ClassId, &'a str), Rc<[MethodId]>>,
    /// Generic types in the user's text, whose bounds can be checked once all headers are known.
    written_types: RefCell<Vec<(Type, Vec<Span>)>>,
    target_count: Cell<u32>,
    /// How many classes are waiting for the one whose parents are being resolved.
    open_headers: Cell<u32>,
    /// How deep the expressions are, in all, that wait for the constant that is being folded.
    pub folding_depth: Cell<usize>,
    diagnostics: RefCell<Vec<Diagnostic>>,
}

impl<'a> Symbols<'a> {
    /// Enters the top-level classes of the user's files.
    pub fn new(units: &'a Units<'a>) -> Self {
        let mut symbols = Symbols {
            units,
            classes: FrozenVec::new(),
            fields: FrozenVec::new(),
            methods: FrozenVec::new(),
            locals: FrozenVec::new(),
            scopes: FrozenVec::new(),
            types: TypeTable::new(),
            solver: Solver::default(),
            user_top_level: Memo::default(),
            library_top_level: Memo::default(),
            lang_classes: Memo::default(),
            user_packages: FxHashSet::default(),
            user_files: Vec::new(),
            local_class_counts: Memo::default(),
            subclass_answers: Memo::default(),
            member_methods: Memo::default(),
            written_types: RefCell::default(),
            target_count: Cell::new(0),
            open_headers: Cell::new(0),
            folding_depth: Cell::new(0),
            diagnostics: RefCell::default(),
        };
        for unit in units.user() {
            symbols.enter_user_file(unit);
        }
        symbols
    }

    pub fn sources(&self) -> &'a Sources {
        self.units.sources
    }

    /// Those entered so far, which after checking the program is all of them.
    pub fn user_classes(&self) -> Vec<ClassId> {
        (0..self.classes.len()).map(ClassId::new).filter(|&id| !self[id].is_library).collect()
    }

    pub fn add_local(&self, local: Local<'a>) -> LocalId {
        push(&self.locals, local)
    }

    pub fn new_target(&self) -> TargetId {
        TargetId(self.target_count.replace(self.target_count.get() + 1))
    }

    pub fn take_written_types(&self) -> Vec<(Type, Vec<Span>)> {
        self.written_types.take()
    }

    pub fn report(&self, diagnostic: Diagnostic) {
        self.diagnostics.borrow_mut().push(diagnostic);
    }

    pub fn error(&self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(span, message));
    }

    /// In source order: one for each place, and for each missing feature only its first use.
    pub fn take_diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = self.diagnostics.take();
        all.sort_by_key(Diagnostic::span);
        all.dedup_by_key(|diagnostic| diagnostic.span());
        let mut refused = FxHashSet::default();
        all.retain(|d| d.kind != DiagnosticKind::Unsupported || refused.insert(d.message.clone()));
        all
    }
}

impl Index<Type> for Symbols<'_> {
    type Output = TypeKind;

    fn index(&self, ty: Type) -> &TypeKind {
        self.types.kind(ty)
    }
}

fn push<Id: EntityRef, Entry>(table: &FrozenVec<Box<Entry>>, entry: Entry) -> Id {
    table.push(Box::new(entry));
    Id::new(table.len() - 1)
}

/// `package.name`, or `name` in the unnamed package.
pub(crate) fn qualify(package: &str, name: &str) -> String {
    if package.is_empty() { name.to_owned() } else { format!("{package}.{name}") }
}

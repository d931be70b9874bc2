//! A whole program: its classes, fields, dispatch tables and functions.

use cranelift_entity::PrimaryMap;

use crate::{
    Callee, ClassId, FieldId, FileId, FuncId, Function, Loc, Location, LoopId, LoopSite,
    SelectorId, SourceFile, StaticId, Storage, StringId, Ty,
};

#[derive(Clone, Debug)]
pub struct Program {
    pub classes: PrimaryMap<ClassId, Class>,
    pub fields: PrimaryMap<FieldId, Field>,
    pub statics: PrimaryMap<StaticId, Static>,
    pub functions: PrimaryMap<FuncId, Function>,
    pub selectors: PrimaryMap<SelectorId, Selector>,
    /// UTF-16 text. Equal literals have one id, and so are one object.
    pub strings: PrimaryMap<StringId, Vec<u16>>,
    pub files: PrimaryMap<FileId, SourceFile>,
    pub locations: PrimaryMap<Loc, Location>,
    pub loops: PrimaryMap<LoopId, LoopSite>,
    pub known: WellKnown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Concrete,
    Abstract,
    Interface,
    Array(Storage),
}

#[derive(Clone, Debug)]
pub struct Class {
    /// As `Class.getName` gives it: `a.Outer$Inner`, `[I`.
    pub name: String,
    /// As `Class.getSimpleName` gives it: `Inner`, `int[]`, and empty for an anonymous class.
    pub simple_name: String,
    pub kind: ClassKind,
    /// `None` for `Object` alone.
    pub superclass: Option<ClassId>,
    /// The direct ones.
    pub interfaces: Vec<ClassId>,
    /// The instance fields declared here, without the inherited ones.
    pub fields: Vec<FieldId>,
    /// What the first `InitClass` runs. It starts by initialising the superclass, and wraps an
    /// escaping exception as Java does.
    pub initialiser: Option<FuncId>,
    pub is_library: bool,
    /// Nothing reachable from an instance changes once its constructor has returned, and nothing
    /// mutable is reachable from it: `String`, `Class` and the wrappers.
    pub is_immutable: bool,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub owner: ClassId,
    pub storage: Storage,
    pub is_final: bool,
}

/// A static field. It starts as zero or null.
#[derive(Clone, Debug)]
pub struct Static {
    pub name: String,
    pub owner: ClassId,
    pub storage: Storage,
    pub is_final: bool,
}

/// What a virtual call runs, for each class that its receiver can have.
#[derive(Clone, Debug)]
pub struct Selector {
    pub name: String,
    /// Sorted by class. Without rows, no call through this selector is ever made.
    pub rows: Vec<(ClassId, FuncId)>,
}

impl Selector {
    pub fn target(&self, class: ClassId) -> Option<FuncId> {
        let index = self.rows.binary_search_by_key(&class, |row| row.0).ok()?;
        Some(self.rows[index].1)
    }
}

/// A failure that compiled code or the runtime detects. Each has a library function that throws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fault {
    /// `()`
    NullPointer,
    /// `(int index, int length)`
    IndexOutOfBounds,
    /// `()`
    DivisionByZero,
    /// `(int length)`
    NegativeArraySize,
    /// `(Object value, Class target)`
    ClassCast,
    /// `(Object value)`
    ArrayStore,
    /// `()`
    StackOverflow,
    /// `()`
    OutOfMemory,
    /// `(Class broken)`: the class's initialiser has thrown before.
    NoClassDefinition,
}

impl Fault {
    pub const ALL: [Fault; 9] = [
        Fault::NullPointer,
        Fault::IndexOutOfBounds,
        Fault::DivisionByZero,
        Fault::NegativeArraySize,
        Fault::ClassCast,
        Fault::ArrayStore,
        Fault::StackOverflow,
        Fault::OutOfMemory,
        Fault::NoClassDefinition,
    ];

    /// The static method of `java.lang.Faults` that throws it.
    pub fn method_name(self) -> &'static str {
        match self {
            Fault::NullPointer => "nullPointer",
            Fault::IndexOutOfBounds => "indexOutOfBounds",
            Fault::DivisionByZero => "divisionByZero",
            Fault::NegativeArraySize => "negativeArraySize",
            Fault::ClassCast => "classCast",
            Fault::ArrayStore => "arrayStore",
            Fault::StackOverflow => "stackOverflow",
            Fault::OutOfMemory => "outOfMemory",
            Fault::NoClassDefinition => "noClassDefinition",
        }
    }
}

/// The parts of a program that the compiler and the runtime refer to by role.
#[derive(Clone, Debug)]
pub struct WellKnown {
    /// `(String[] args)`: initialises the main class and calls its `main`.
    pub entry: FuncId,
    /// `(Throwable)`: `Faults.reportUncaught`, which the runtime calls when `entry` throws.
    pub report_uncaught: FuncId,
    /// Indexed by `Fault as usize`.
    pub faults: [FuncId; Fault::ALL.len()],
    pub object: ClassId,
    pub throwable: ClassId,
    pub string: ClassId,
    /// `String.value`, a `char[]` that holds exactly the string's characters.
    pub string_value: FieldId,
    pub char_array: ClassId,
    pub string_array: ClassId,
    /// `java.lang.Class`, whose instances only the runtime makes.
    pub class: ClassId,
    pub class_name: FieldId,
    pub class_simple_name: FieldId,
}

impl Program {
    /// Whether an instance of `class` is an instance of `of`.
    pub fn is_subtype(&self, class: ClassId, of: ClassId) -> bool {
        if class == of || of == self.known.object {
            return true;
        }
        let data = &self.classes[class];
        if let (ClassKind::Array(Storage::Ref(element)), ClassKind::Array(Storage::Ref(other))) =
            (data.kind, self.classes[of].kind)
        {
            return self.is_subtype(element, other);
        }
        data.superclass.iter().chain(&data.interfaces).any(|&parent| self.is_subtype(parent, of))
    }

    /// Every instance field of `class`, the inherited ones first.
    pub fn all_fields(&self, class: ClassId) -> Vec<FieldId> {
        let data = &self.classes[class];
        let mut fields = data.superclass.map_or_else(Vec::new, |parent| self.all_fields(parent));
        fields.extend(&data.fields);
        fields
    }

    /// Whether the function belongs to the library's text, printing, boxing or exceptions. Calls to
    /// these stay calls until the proofs are done, which pass over them by their summaries.
    pub fn is_opaque(&self, function: FuncId) -> bool {
        const TEXT: [&str; 9] = [
            "java.io.",
            "java.lang.AbstractStringBuilder",
            "java.lang.Faults",
            "java.lang.String",
            "java.util.Formatter",
            "java.util.Scanner",
            "java.util.String",
            "uma.Traces",
            "uma.text.",
        ];
        let function = &self.functions[function];
        let owner = &self.classes[function.owner];
        owner.is_library
            && function.params.iter().chain(&function.result).any(|&ty| ty == Ty::Ref)
            && (owner.is_immutable
                || TEXT.iter().any(|prefix| owner.name.starts_with(prefix))
                || self.is_subtype(function.owner, self.known.throwable))
    }

    /// The functions that a call may run, each once, in order.
    pub fn targets(&self, callee: Callee) -> smallvec::SmallVec<[FuncId; 4]> {
        match callee {
            Callee::Direct(function) => smallvec::smallvec![function],
            Callee::Virtual(selector) => {
                let mut targets: smallvec::SmallVec<[FuncId; 4]> =
                    self.selectors[selector].rows.iter().map(|row| row.1).collect();
                targets.sort_unstable();
                targets.dedup();
                targets
            }
        }
    }

    /// Whether the function belongs to a class of the library.
    pub fn is_library(&self, function: FuncId) -> bool {
        self.classes[self.functions[function].owner].is_library
    }

    /// Whether `loc` itself is in a file of the library, wherever it has been inlined.
    pub fn is_in_library(&self, loc: Loc) -> bool {
        self.files[self.locations[loc].file].is_library
    }

    /// `loc`, and then each call that it was inlined through.
    pub fn inlining_chain(&self, loc: Loc) -> impl Iterator<Item = Loc> {
        std::iter::successors(Some(loc), |&at| self.locations[at].inlined_at)
    }

    /// The innermost position in a user's file on the inlining chain of `loc`.
    pub fn user_loc(&self, loc: Loc) -> Option<Loc> {
        self.inlining_chain(loc).find(|&at| !self.is_in_library(at))
    }

    /// The file and line of [`Program::user_loc`].
    pub fn user_location(&self, loc: Loc) -> Option<&Location> {
        self.user_loc(loc).map(|at| &self.locations[at])
    }
}

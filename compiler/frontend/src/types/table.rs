//! How types are represented. Each is stored once, so that equal types have equal ids.

use std::cell::{Cell, OnceCell, RefCell};

use elsa::FrozenVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use uma_syntax::ast::{self, Primitive};

use crate::symbols::{ClassId, ScopeId};

/// `symbols[ty]` is its `TypeKind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Type(u32);

pub(crate) type Types = SmallVec<[Type; 4]>;

/// The most names that a type may take to write out. A substitution can double a type's size.
pub(crate) const LARGEST_TYPE: u32 = 1000;

/// In the order of their ids.
pub(crate) const PRIMITIVES: [Primitive; 8] = [
    Primitive::Boolean,
    Primitive::Byte,
    Primitive::Char,
    Primitive::Short,
    Primitive::Int,
    Primitive::Long,
    Primitive::Float,
    Primitive::Double,
];

impl Type {
    pub const BOOLEAN: Type = Type::of(Primitive::Boolean);
    pub const BYTE: Type = Type::of(Primitive::Byte);
    pub const CHAR: Type = Type::of(Primitive::Char);
    pub const SHORT: Type = Type::of(Primitive::Short);
    pub const INT: Type = Type::of(Primitive::Int);
    pub const LONG: Type = Type::of(Primitive::Long);
    pub const FLOAT: Type = Type::of(Primitive::Float);
    pub const DOUBLE: Type = Type::of(Primitive::Double);
    pub const VOID: Type = Type(8);
    pub const NULL: Type = Type(9);
    pub const ERROR: Type = Type(10);
    /// `?`
    pub const ANY: Type = Type(11);

    pub const fn of(primitive: Primitive) -> Type {
        Type(primitive as u32)
    }

    pub fn primitive(self) -> Option<Primitive> {
        PRIMITIVES.get(self.0 as usize).copied()
    }

    pub fn is_primitive(self) -> bool {
        self <= Type::DOUBLE
    }

    pub fn is_numeric(self) -> bool {
        (Type::BYTE..=Type::DOUBLE).contains(&self)
    }

    pub fn is_integral(self) -> bool {
        (Type::BYTE..=Type::LONG).contains(&self)
    }

    /// The type of `null` counts as one.
    pub fn is_reference(self) -> bool {
        self > Type::VOID
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TypeKind {
    Primitive(Primitive),
    Void,
    Null,
    /// Of something already reported. It fits everywhere, so that errors do not cascade.
    Error,
    /// With one argument for each of `Class::type_params`, or with none if it is raw.
    Class(ClassId, Types),
    Array(Type),
    /// A type parameter, or the capture of a wildcard.
    Variable(VariableId),
    /// Only as a type argument.
    Wildcard(Wildcard),
    /// The class, if there is one, comes first.
    Intersection(Types),
    /// A type argument that is being inferred. None is left in the typed tree.
    Unknown(UnknownId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Wildcard {
    Any,
    Extends(Type),
    Super(Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VariableId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct UnknownId(pub(super) u32);

pub(crate) struct Variable<'a> {
    pub origin: Origin<'a>,
    /// Read it through `Symbols::upper_bound`.
    pub upper: OnceCell<Type>,
}

pub(crate) enum Origin<'a> {
    /// With the scope in which its bounds are resolved.
    Declared(&'a ast::TypeParam, OnceCell<ScopeId>),
    Captured(Wildcard),
}

struct Entry {
    kind: TypeKind,
    has_unknown: bool,
    has_variable: bool,
    size: u32,
}

pub(crate) struct TypeTable<'a> {
    entries: FrozenVec<Box<Entry>>,
    ids: RefCell<FxHashMap<TypeKind, Type>>,
    variables: FrozenVec<Box<Variable<'a>>>,
    has_overflowed: Cell<bool>,
}

impl<'a> TypeTable<'a> {
    pub fn new() -> Self {
        let table = TypeTable {
            entries: FrozenVec::new(),
            ids: RefCell::default(),
            variables: FrozenVec::new(),
            has_overflowed: Cell::new(false),
        };
        let rest =
            [TypeKind::Void, TypeKind::Null, TypeKind::Error, TypeKind::Wildcard(Wildcard::Any)];
        for kind in PRIMITIVES.map(TypeKind::Primitive).into_iter().chain(rest) {
            table.intern(kind);
        }
        table
    }

    /// A type larger than [`LARGEST_TYPE`] becomes the error type, and `take_overflow` tells of it.
    pub fn intern(&self, kind: TypeKind) -> Type {
        if let Some(&ty) = self.ids.borrow().get(&kind) {
            return ty;
        }
        let parts = || kind.parts().iter().map(|&part| self.entry(part));
        let entry = Entry {
            has_unknown: matches!(kind, TypeKind::Unknown(_)) || parts().any(|p| p.has_unknown),
            has_variable: matches!(kind, TypeKind::Variable(_)) || parts().any(|p| p.has_variable),
            size: parts().fold(1, |size, part| part.size.saturating_add(size)),
            kind: kind.clone(),
        };
        if entry.size > LARGEST_TYPE {
            self.has_overflowed.set(true);
            return Type::ERROR;
        }
        let ty = Type(self.entries.len() as u32);
        self.entries.push(Box::new(entry));
        self.ids.borrow_mut().insert(kind, ty);
        ty
    }

    fn entry(&self, ty: Type) -> &Entry {
        &self.entries[ty.0 as usize]
    }

    pub fn kind(&self, ty: Type) -> &TypeKind {
        &self.entry(ty).kind
    }

    pub fn has_unknown(&self, ty: Type) -> bool {
        self.entry(ty).has_unknown
    }

    pub fn has_variable(&self, ty: Type) -> bool {
        self.entry(ty).has_variable
    }

    /// Whether a type has been too large since this was last asked.
    pub fn take_overflow(&self) -> bool {
        self.has_overflowed.take()
    }

    pub fn new_variable(&self, origin: Origin<'a>) -> Type {
        let id = VariableId(self.variables.len() as u32);
        self.variables.push(Box::new(Variable { origin, upper: OnceCell::new() }));
        self.intern(TypeKind::Variable(id))
    }

    pub fn variable(&self, id: VariableId) -> &Variable<'a> {
        &self.variables[id.0 as usize]
    }
}

impl TypeKind {
    /// The types that this one is built from.
    pub fn parts(&self) -> &[Type] {
        match self {
            TypeKind::Class(_, parts) | TypeKind::Intersection(parts) => parts,
            TypeKind::Array(part)
            | TypeKind::Wildcard(Wildcard::Extends(part) | Wildcard::Super(part)) => {
                std::slice::from_ref(part)
            }
            _ => &[],
        }
    }
}

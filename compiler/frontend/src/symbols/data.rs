//! The entries of the symbol table: classes, their members and local variables.

use std::cell::{Cell, OnceCell};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use uma_syntax::Span;
use uma_syntax::ast::{self, ClassKind};

use super::{ClassId, FieldId, MethodId, ScopeId};
use crate::tree::{Body, Constant, Initialiser};
use crate::types::{Type, Types};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Access {
    Private,
    Package,
    Protected,
    Public,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Nesting {
    TopLevel,
    Member,
    Local,
    /// The body of an enum constant is one too.
    Anonymous,
}

/// Its supertypes and members come from `Symbols::supertypes` and `Symbols::members`.
pub(crate) struct Class<'a> {
    /// Empty for an anonymous class.
    pub name: &'a str,
    /// As `Class.getName` gives it: `a.Outer$Inner`, `Outer$1`.
    pub binary_name: String,
    /// With dots; empty for the unnamed package.
    pub package: String,
    /// Its name, or for an anonymous class the opening brace.
    pub span: Span,
    pub kind: ClassKind,
    pub nesting: Nesting,
    pub access: Access,
    /// Set for interfaces too.
    pub is_abstract: bool,
    pub is_final: bool,
    pub is_sealed: bool,
    /// It sees neither the instances nor the variables around it. Set for top-level classes too.
    pub is_static: bool,
    pub is_library: bool,
    /// The class whose text holds this one.
    pub enclosing: Option<ClassId>,
    /// The class of the hidden outer instance that each instance holds. It is `enclosing`, except
    /// in the arguments of `this(..)` or `super(..)`, where it is that class's own `outer_instance`.
    pub outer_instance: Option<ClassId>,
    /// Those of the classes that it is an inner member of, then its own.
    pub type_params: Vec<Type>,
    /// `None` for an anonymous class.
    pub declaration: Option<&'a ast::Class>,
    pub syntax: &'a ast::ClassBody,
    /// Where its body's names are looked up.
    pub scope: ScopeId,
    pub(super) member_classes: OnceCell<FxHashMap<&'a str, ClassId>>,
    pub(super) parents: OnceCell<Parents>,
    pub(super) is_resolving_parents: Cell<bool>,
    pub(super) supertypes: OnceCell<Vec<Type>>,
    pub(super) is_resolving_supertypes: Cell<bool>,
    pub(super) permitted: OnceCell<Vec<ClassId>>,
    pub(super) members: OnceCell<Members<'a>>,
    /// Read it through `Symbols::functional_method`.
    pub functional_method: OnceCell<Option<MethodId>>,
    /// Read these through `check::initialisers`.
    pub static_initialisers: OnceCell<Vec<Initialiser>>,
    pub instance_initialisers: OnceCell<Vec<Initialiser>>,
}

impl Class<'_> {
    pub fn is_interface(&self) -> bool {
        matches!(self.kind, ClassKind::Interface | ClassKind::Annotation)
    }

    /// The type parameters that the class itself declares.
    pub fn own_type_params(&self) -> &[Type] {
        let own = self.declaration.map_or(0, |declaration| declaration.type_params.len());
        &self.type_params[self.type_params.len() - own..]
    }
}

/// The direct supertypes of a class, without their type arguments.
#[derive(Default)]
pub(crate) struct Parents {
    /// `None` for `Object` alone: an interface has `Object`.
    pub superclass: Option<ClassId>,
    pub interfaces: Vec<ClassId>,
    /// One that was written is in error, so a missing member proves nothing.
    pub is_incomplete: bool,
    /// The length of the longest chain of written supertypes above.
    pub(super) depth: u32,
}

impl Parents {
    pub fn all(&self) -> impl Iterator<Item = ClassId> {
        self.superclass.into_iter().chain(self.interfaces.iter().copied())
    }
}

/// What a class itself declares, in source order, with the members that Java implies.
#[derive(Default)]
pub(crate) struct Members<'a> {
    /// Enum constants and a record's components come first.
    pub fields: Vec<FieldId>,
    pub methods: Vec<MethodId>,
    pub fields_by_name: FxHashMap<&'a str, FieldId>,
    pub methods_by_name: FxHashMap<&'a str, SmallVec<[MethodId; 2]>>,
    /// That of an anonymous class is set once its superclass's has been chosen.
    pub(super) constructors: OnceCell<Vec<MethodId>>,
}

#[derive(Clone, Copy)]
pub(crate) enum FieldSource<'a> {
    Declared(&'a ast::Field),
    /// With its ordinal.
    EnumConstant(&'a ast::EnumConstant, u32),
    Component(&'a ast::Param),
}

/// Its type comes from `Symbols::field_type`.
pub(crate) struct Field<'a> {
    pub name: &'a str,
    pub span: Span,
    pub owner: ClassId,
    pub access: Access,
    pub is_static: bool,
    pub is_final: bool,
    pub source: FieldSource<'a>,
    pub(super) ty: OnceCell<Type>,
    /// Read it through `check::field_constant`.
    pub constant: OnceCell<Option<Constant>>,
    pub is_being_folded: Cell<bool>,
}

impl Field<'_> {
    pub fn has_initialiser(&self) -> bool {
        match self.source {
            FieldSource::Declared(field) => field.init.is_some(),
            FieldSource::EnumConstant(..) => true,
            FieldSource::Component(_) => false,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) enum MethodSource<'a> {
    Declared(&'a ast::Method),
    /// A default, anonymous or canonical constructor. The checker gives it a body.
    ImplicitConstructor,
    // The rest have no `Body`: lowering makes their code.
    EnumValues,
    EnumValueOf,
    RecordAccessor(FieldId),
    RecordToString,
    RecordHashCode,
    RecordEquals,
}

/// A method or constructor. Its types come from `Symbols::signature`.
pub(crate) struct Method<'a> {
    /// For a constructor, that of its class.
    pub name: &'a str,
    pub span: Span,
    pub owner: ClassId,
    pub access: Access,
    pub is_constructor: bool,
    pub is_static: bool,
    pub is_abstract: bool,
    pub is_final: bool,
    pub is_native: bool,
    pub is_varargs: bool,
    pub arity: usize,
    pub source: MethodSource<'a>,
    pub(super) signature: OnceCell<Signature>,
    /// Read it through `check::body`.
    pub body: OnceCell<Option<Body>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Signature {
    pub type_params: Types,
    pub params: Types,
    /// `Type::VOID` for a constructor.
    pub result: Type,
    pub throws: Types,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LocalKind {
    /// A variable, a parameter or a resource.
    Declared,
    /// It has a value only where its `instanceof` test has succeeded.
    Pattern,
    /// Made by the checker; no name in the source refers to it.
    Hidden,
}

/// A local variable or parameter. Its id is unique in the program.
pub(crate) struct Local<'a> {
    pub name: &'a str,
    pub span: Span,
    pub ty: Type,
    pub kind: LocalKind,
    pub is_final: bool,
    /// The class whose code declares it.
    pub class: ClassId,
    /// Set for a constant variable, whose reads are folded.
    pub constant: OnceCell<Constant>,
}

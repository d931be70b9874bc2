//! Files, classes and their members.

use std::cell::OnceCell;

use super::{Block, Expr, Ident, Type, TypeParam};
use crate::Span;

#[derive(Debug)]
pub struct Unit {
    /// Empty for the unnamed package.
    pub package: Vec<Ident>,
    pub imports: Vec<Import>,
    pub classes: Vec<Class>,
}

#[derive(Debug)]
pub struct Import {
    pub is_static: bool,
    /// Without the `*` of an import on demand.
    pub path: Vec<Ident>,
    pub on_demand: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Public,
    Protected,
    Private,
    Static,
    Abstract,
    Final,
    Native,
    Synchronized,
    Transient,
    Volatile,
    Strictfp,
    Default,
    Sealed,
    NonSealed,
}

impl Modifier {
    pub fn name(self) -> &'static str {
        match self {
            Modifier::Public => "public",
            Modifier::Protected => "protected",
            Modifier::Private => "private",
            Modifier::Static => "static",
            Modifier::Abstract => "abstract",
            Modifier::Final => "final",
            Modifier::Native => "native",
            Modifier::Synchronized => "synchronized",
            Modifier::Transient => "transient",
            Modifier::Volatile => "volatile",
            Modifier::Strictfp => "strictfp",
            Modifier::Default => "default",
            Modifier::Sealed => "sealed",
            Modifier::NonSealed => "non-sealed",
        }
    }
}

/// As written. The parser refuses a repeated one, and does not judge which are allowed where.
#[derive(Clone, Debug, Default)]
pub struct Modifiers {
    pub written: Vec<(Modifier, Span)>,
    pub override_annotation: Option<Span>,
    pub functional_annotation: Option<Span>,
}

impl Modifiers {
    pub fn has(&self, modifier: Modifier) -> bool {
        self.written.iter().any(|written| written.0 == modifier)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Interface,
    Enum,
    Record,
    /// `@interface`. Its elements are abstract methods, without their defaults.
    Annotation,
}

#[derive(Debug)]
pub struct Class {
    pub modifiers: Modifiers,
    pub kind: ClassKind,
    pub name: Ident,
    pub type_params: Vec<TypeParam>,
    pub superclass: Option<Type>,
    /// What a class implements or an interface extends.
    pub interfaces: Vec<Type>,
    pub permits: Vec<Type>,
    /// A record's.
    pub components: Vec<Param>,
    /// An enum's.
    pub constants: Vec<EnumConstant>,
    pub body: ClassBody,
}

#[derive(Debug)]
pub struct ClassBody {
    pub members: Vec<Member>,
    pub span: Span,
}

#[derive(Debug)]
pub struct EnumConstant {
    pub name: Ident,
    pub args: Vec<Expr>,
    pub body: Option<ClassBody>,
}

#[derive(Debug)]
pub enum Member {
    /// One for each name that a declaration lists.
    Field(Field),
    Method(Method),
    Initialiser {
        is_static: bool,
        block: Block,
    },
    Class(Class),
}

#[derive(Debug)]
pub struct Field {
    pub modifiers: Modifiers,
    pub ty: Type,
    pub name: Ident,
    pub init: Option<Expr>,
}

#[derive(Debug)]
pub enum MethodKind {
    /// With its result type.
    Method(Type),
    /// The parser has checked that it bears its class's name.
    Constructor,
    /// A record's constructor without a parameter list.
    CompactConstructor,
}

#[derive(Debug)]
pub struct Method {
    pub modifiers: Modifiers,
    pub type_params: Vec<TypeParam>,
    pub kind: MethodKind,
    pub name: Ident,
    pub params: Vec<Param>,
    pub throws: Vec<Type>,
    pub body: Option<MethodBody>,
}

#[derive(Debug)]
pub struct Param {
    pub is_final: bool,
    /// An array type if `is_varargs`, which only the last parameter is.
    pub ty: Type,
    pub is_varargs: bool,
    pub name: Ident,
}

/// The body of a method. In a library file it is parsed when it is first asked for.
#[derive(Debug)]
pub struct MethodBody {
    pub span: Span,
    pub(crate) block: OnceCell<Block>,
}

//! Types as the source writes them.

use super::Ident;
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Primitive {
    Boolean,
    Byte,
    Char,
    Short,
    Int,
    Long,
    Float,
    Double,
}

impl Primitive {
    pub fn name(self) -> &'static str {
        match self {
            Primitive::Boolean => "boolean",
            Primitive::Byte => "byte",
            Primitive::Char => "char",
            Primitive::Short => "short",
            Primitive::Int => "int",
            Primitive::Long => "long",
            Primitive::Float => "float",
            Primitive::Double => "double",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    /// Only as a method's result and in `void.class`.
    Void,
    Primitive(Primitive),
    /// `a.b.Outer<X>.Inner<Y>`: at least one segment. `var` never appears here.
    Named(Vec<Segment>),
    Array(Box<Type>),
    /// Only as a type argument.
    Wildcard(Option<(BoundKind, Box<Type>)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BoundKind {
    Extends,
    Super,
}

#[derive(Clone, Debug)]
pub struct Segment {
    pub name: Ident,
    /// An empty list is the diamond, which appears only after `new`.
    pub args: Option<Vec<Type>>,
}

#[derive(Debug)]
pub struct TypeParam {
    pub name: Ident,
    pub bounds: Vec<Type>,
}

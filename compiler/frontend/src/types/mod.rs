//! Java's types, and the relations between them. Nothing here knows of expressions.

mod capture;
mod casts;
mod display;
mod functional;
mod generics;
mod inference;
mod joins;
mod members;
mod primitives;
mod resolution;
mod subtyping;
mod table;

pub(crate) use functional::FunctionType;
pub(crate) use inference::Solver;
pub(crate) use primitives::{binary_promotion, unary_promotion};
pub(crate) use subtyping::Fit;
pub(crate) use table::{
    LARGEST_TYPE, Origin, PRIMITIVES, Type, TypeKind, TypeTable, Types, UnknownId, Wildcard,
};

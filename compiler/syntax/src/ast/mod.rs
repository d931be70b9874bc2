//! The syntax tree of Java 17. It is complete: a file with a syntax error has no tree.
//!
//! Annotations are read and dropped, but for `@Override` and `@FunctionalInterface`. Brackets after
//! a variable's name or a method's parameters are folded into the type.

mod declaration;
mod expression;
mod statement;
mod types;

use std::sync::Arc;

pub use declaration::*;
pub use expression::*;
pub use statement::*;
pub use types::*;

use crate::Span;

pub type Name = Arc<str>;

#[derive(Clone, Debug)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

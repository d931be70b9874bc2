//! The sets of variables that hold exactly one object.
//!
//! An abstract object is the set of live variables that point to it, and no others. Each function
//! is reduced to the `steps` that matter, the `solver` follows one object at a time through them
//! and across calls (IFDS), and `query` answers from the result. Sets are hash-consed `lists`;
//! `plain` sets give the same results, and are the oracle and the baseline for them.

mod fact;
mod lists;
mod plain;
mod query;
mod sets;
mod solver;
mod steps;

pub use lists::Lists;
pub use plain::PlainSets;
pub use query::{AliasSet, Aliases, Point, Relation};
pub use sets::Sets;

//! Runs a program on abstract heaps, from its entry, to a fixed point.

mod calls;
mod control;
mod instructions;
mod lifetimes;
mod paths;
mod roles;
mod solver;
mod usage;

pub use solver::analyse;
pub use usage::summary_slot;

//! Passes over one function. Those that return a flag tell whether they changed it.

mod blocks;
mod dead_code;
mod hoisting;
mod normal_form;
mod params;
mod scalars;
mod stores;
mod threading;
mod unrolling;

pub(crate) use blocks::merge_blocks;
pub(crate) use dead_code::remove_dead_code;
pub(crate) use hoisting::hoist_lengths;
pub(crate) use normal_form::{compact, normalise};
pub(crate) use params::remove_trivial_params;
pub(crate) use scalars::replace_scalars;
pub(crate) use stores::remove_overwritten_stores;
pub(crate) use threading::thread_jumps;
pub(crate) use unrolling::unroll_loops;

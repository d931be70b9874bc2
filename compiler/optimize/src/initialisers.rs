//! Gets `InitClass` out of the way: a first initialisation inside a loop would make it serial.

mod early;
mod evaluate;
mod redundant;

pub(crate) use early::run_early;
pub(crate) use redundant::remove_redundant;

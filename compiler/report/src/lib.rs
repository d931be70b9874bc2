//! Reports as text, JSON and pictures.

pub mod aliases;
pub mod effects;

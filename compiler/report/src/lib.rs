//! Reports as text, JSON and pictures.

pub mod advice;
pub mod aliases;
pub mod effects;
pub mod listing;
mod names;
pub mod shape;
mod words;

pub use names::method_name;

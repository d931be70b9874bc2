//! Modular summaries of what each method reads, writes, allocates and leaks.

mod summary;

pub use summary::{Access, Link, Node, NodeId, Slot, Summary, Witness};

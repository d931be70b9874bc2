//! Modular summaries of what each method reads, writes, allocates and leaks.
//!
//! This is the framework of Madhavan, Ramalingam and Vaswani. A method's body becomes inclusion
//! constraints (`transfer`), whose least solution (`solver`) is a transformer graph. That is
//! trimmed (`collect`), merged (`merge`) and bounded (`coarsen`), callees first (`analysis`).

mod analysis;
mod apply;
mod bounds;
mod clients;
mod coarsen;
mod collect;
mod dispatch;
mod hierarchy;
mod instance;
mod merge;
mod naming;
mod overwrites;
mod purity;
mod quotient;
mod solver;
mod summary;
mod timeline;
mod transfer;

pub use analysis::Effects;
pub use apply::{Object, PreState};
pub use bounds::Bounds;
pub use clients::Allocation;
pub use hierarchy::Bound;
pub use instance::Instance;
pub use purity::Purity;
pub use summary::{Access, Link, Node, NodeId, Slot, Summary, Witness};

use instance::{Cloning, Flow, Merging, Naming};

//! The abstract domain: one heap graph and the operations on it. It knows nothing of control flow.

mod back_pointers;
mod bits;
mod cycles;
mod display;
mod elements;
mod fold;
mod heap;
mod labels;
mod local;
mod normal;
mod picture;
mod refine;
mod slot_set;
mod snapshot;
mod splice;
#[cfg(test)]
mod tests;
mod transfer;
mod unknown;
mod variables;

pub(crate) use bits::Bits;
pub use elements::{EdgeId, RegionId, Segment, Slot, Var};
pub(crate) use elements::{Origin, Pointers, Region};
pub use heap::Heap;
pub use heap::roots;
pub(crate) use heap::{immutable, is_objects, null};
pub use labels::Labels;
pub(crate) use labels::Routes;
pub(crate) use local::{Call, Grouping};
pub(crate) use normal::Detail;
pub use picture::{Count, Layout, Picture, PicturedEdge, PicturedRegion, Sharing};
pub use slot_set::SlotSet;
pub use snapshot::{Object, Referent, Snapshot, Violation};
pub(crate) use transfer::{Pins, Place};
pub(crate) use variables::Impossible;

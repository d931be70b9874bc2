//! UMA, the shape analysis: which regions the heap has at a point, which pointers into them may be
//! shared, and over which fields they may be cyclic. `docs/shape.md` explains the domain.

mod counter;
mod domain;
mod interpreter;
mod request;

pub use counter::{Counter, comparison_towards, integer_constant, split_offset};
pub use domain::{
    Count, EdgeId, Heap, Labels, Layout, Object, Picture, PicturedEdge, PicturedRegion, Referent,
    RegionId, Segment, Sharing, Slot, SlotSet, Snapshot, Var, Violation, roots,
};
pub use interpreter::{analyse, summary_slot};
pub use request::{Point, Request, Shapes};

//! UMA, the shape analysis: which regions the heap has at a point, which pointers into them may be
//! shared, and over which fields they may be cyclic. `docs/shape.md` explains the domain.

mod counter;
mod domain;
mod interpreter;
mod request;

pub use counter::{Counter, comparison_towards, integer_constant, next_value, split_offset};
pub use domain::{EdgeId, Heap, Labels, RegionId, Segment, Slot, SlotSet, Var, roots};
pub use interpreter::{analyse, summary_slot};
pub use request::{Point, Request, Shapes};

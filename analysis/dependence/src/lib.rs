//! A verdict, with evidence, for each loop and group of calls. `docs/proofs.md` gives the argument.

mod calls;
mod code;
mod cost;
mod footprint;
mod handlers;
mod handover;
mod judgement;
mod loops;
mod outside;
mod ownership;
mod plan;
mod ranges;
mod reason;
mod site;
mod slice;
mod survey;
mod world;

pub use plan::{
    CallsPlan, Carried, Guard, LoopPlan, Plan, Quantity, Reduction, Span, Stage, Step, Stride,
    TripCount,
};
pub use reason::{Cause, Conflict, EntryCheck, Evidence, Name, Obstacle, Touch, Walk};
pub use site::{Site, SiteKind, Verdict};
pub use survey::{Analysis, analyse};

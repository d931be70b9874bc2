//! A verdict, with evidence, for each loop and group of calls.

mod plan;
mod site;

pub use plan::{
    CallsPlan, Carried, Guard, LoopPlan, Plan, Quantity, Reduction, Stage, Step, Stride, TripCount,
};
pub use site::{Site, SiteKind, Verdict};

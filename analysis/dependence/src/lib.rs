//! A verdict, with evidence, for each loop and group of calls.

mod plan;
mod site;

pub use plan::{CallsPlan, Carried, Guard, LoopPlan, Plan, Reduction, Stage, Step, TripCount};
pub use site::{Site, SiteKind, Verdict};

//! The result of the analysis: each site in the user's files, with its verdict.

use uma_mil::{FuncId, Loc};

use crate::{Evidence, Plan};

/// Ordered from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Parallel,
    Ordered,
    Guarded,
    Serial,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Parallel => "parallel",
            Verdict::Ordered => "ordered",
            Verdict::Guarded => "guarded",
            Verdict::Serial => "serial",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SiteKind {
    Loop,
    Calls,
}

impl SiteKind {
    pub fn name(self) -> &'static str {
        match self {
            SiteKind::Loop => "loop",
            SiteKind::Calls => "calls",
        }
    }
}

/// A source loop, or a group of calls in one method.
#[derive(Clone, Debug)]
pub struct Site {
    pub kind: SiteKind,
    /// The loop's keyword, or the first call.
    pub loc: Loc,
    /// The method whose text holds it.
    pub method: FuncId,
    pub verdict: Verdict,
    pub evidence: Evidence,
    /// One for each copy of the site's code. A serial site has none.
    pub plans: Vec<Plan>,
    /// For a serial site, plans that pretend it has no dependence, to check or profile a run against:
    /// `Carried::Tail` marks each variable that is really carried. They must never be run in parallel.
    pub assumed_plans: Vec<Plan>,
}

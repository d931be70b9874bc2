//! Counts the work and the span of each site in a serial run.
//!
//! Every block adds its length to a clock, so the counts do not depend on what the probes cost.
//! `plant` puts in the clock and the probes, and `ledger` does the sums.

mod ledger;
mod plant;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use uma_dependence::Site;
use uma_mil::Program;
use uma_runtime::HeapOptions;

use self::ledger::Ledger;

/// Recursive visits count as part of the outermost one. Work and span are in steps.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct SiteWork {
    pub visits: u64,
    pub work: u64,
    /// The longest chain of steps, if every visit to a shared site that is worth it is shared out.
    pub span: u64,
    /// How much of the work lay in each group of shared sites. Only the outermost group counts.
    pub by_group: BTreeMap<usize, u64>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Work {
    pub status: i32,
    /// The whole run, as if it were a site.
    pub whole: SiteWork,
    pub sites: Vec<SiteWork>,
}

/// A visit with fewer steps than this is over before another thread could help.
pub const STEPS_WORTH_SHARING: u64 = 10_000;

/// `groups` has a number for each site that threads would share. The program's output is dropped.
pub fn count_work(
    program: &Program,
    sites: &[Site],
    groups: &[Option<usize>],
    arguments: &[String],
) -> Result<Work, uma_codegen::Error> {
    let (instrumented, events) = plant::instrument(program, sites);
    let runtime = uma_codegen::load(instrumented, HeapOptions::default())?;
    runtime.mute();
    let mut ledger = Ledger::new(groups);
    let status = runtime.run_observed(arguments, &mut |event, words| {
        ledger.observe(events[event as usize], words.as_ptr().addr(), words[0]);
    });
    Ok(ledger.finish(status))
}

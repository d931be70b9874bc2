//! What happened at each site during a run.

use std::time::Duration;

use super::pool::Pool;

/// The sites of one recursion have the same visits and time: those of the whole recursion.
#[derive(Clone, Debug)]
pub struct SiteReport {
    /// How often another thread took some of its work, or why none ever did.
    pub helped: Result<u64, Unshared>,
    /// The visits that were inside no other site and not tiny, and the time that they took.
    pub visits: u64,
    pub time: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unshared {
    /// It did not run, ran only inside plain code, or never had enough iterations for its gate.
    NotEntered,
    Tiny,
    GuardFailed,
    /// Sharing cost more than it gained.
    Unprofitable,
    /// The other threads were busy, or woke too late.
    NoTaker,
}

pub(super) fn of(pool: &Pool) -> Vec<SiteReport> {
    let sites = pool.sites.iter().zip(&pool.helped);
    let report = sites.map(|(site, helped)| {
        let account = &pool.accounts[site.account];
        let statistics = &account.statistics;
        let helped = match (helped.get(), statistics.visits.get()) {
            (0, _) if statistics.failed_guards.get() > 0 => Err(Unshared::GuardFailed),
            (0, 0) => Err(Unshared::NotEntered),
            (0, visits) if 2 * statistics.tiny_visits.get() > visits => Err(Unshared::Tiny),
            (0, _) if account.is_in_debt() => Err(Unshared::Unprofitable),
            (0, _) => Err(Unshared::NoTaker),
            (count, _) => Ok(count),
        };
        let time = Duration::from_nanos(statistics.outer_time.get());
        SiteReport { helped, visits: statistics.outer_visits.get(), time }
    });
    report.collect()
}

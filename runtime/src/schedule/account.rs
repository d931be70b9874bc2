//! What a site has learnt about itself. All of it is advice: a lost update costs only time, so
//! every access is relaxed.
//!
//! Visits that are too short to share use up *patience*, and then close the site's gate. For longer
//! ones a *balance* counts what sharing has gained and cost. A site in debt runs serially, and earns
//! a small part of its running time towards another try.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64, AtomicU64};

use super::waiting::{MICROSECOND, MILLISECOND, Nanos};

/// Handing over work and collecting it takes a good part of this.
pub(super) const TINY: Nanos = 6 * MICROSECOND;
/// Waking a worker is worth it for this much.
const WORTH_WAKING: Nanos = 25 * MICROSECOND;
/// Beside this much work, a try at sharing costs nothing.
pub(super) const LONG: Nanos = MILLISECOND;

const FIRST_BALANCE: i64 = MILLISECOND as i64;
/// A greater loss comes from an accident, such as compiling or a thread that lost its core.
const LOWEST_BALANCE: i64 = -(MILLISECOND as i64);
const HIGHEST_BALANCE: i64 = 10 * MILLISECOND as i64;
/// Failed tries may waste one part in this many of a site's time.
const WASTE_DIVISOR: Nanos = 16;
/// That share is halved each time in a row that the site falls into debt, up to so many times. A
/// worker that looks for work in vain slows another hardware thread of its core.
const MOST_STRIKES: u64 = 6;
const MOST_PATIENCE: i64 = 32;
/// A visit earns one more tiny visit for each time that it lasts this long.
const PATIENCE_PRICE: Nanos = 20 * MICROSECOND;

/// A number that several threads keep roughly up to date.
#[derive(Default)]
pub(super) struct Gauge(AtomicU64);

impl Gauge {
    pub fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }

    pub fn set(&self, value: u64) {
        self.0.store(value, Relaxed);
    }

    /// Moves a quarter of the way to `sample`, or all of it from zero. Returns the new value.
    pub fn smooth(&self, sample: u64) -> u64 {
        let mean = match self.get() {
            0 => sample,
            old => old - old / 4 + sample / 4,
        };
        self.set(mean);
        mean
    }

    /// Returns the sum.
    pub fn add(&self, more: u64) -> u64 {
        self.0.fetch_add(more, Relaxed) + more
    }
}

#[derive(Default)]
#[repr(align(128))]
pub(super) struct Account {
    balance: AtomicI64,
    is_in_debt: AtomicBool,
    strikes: Gauge,
    patience: AtomicI64,
    /// How long the last visit would have taken serially.
    last: Gauge,
    /// For a loop: the iterations of the last visit, and the picoseconds that one took in the last
    /// that was shared. Zero stands for unknown.
    pub trips: Gauge,
    pub shared_pace: Gauge,
    /// The picoseconds of all of an iteration, smoothed over the visits of each kind.
    pub mean_shared_pace: Gauge,
    pub serial_pace: Gauge,
    pub statistics: Statistics,
}

#[derive(Default)]
pub(super) struct Statistics {
    pub visits: Gauge,
    /// Counted only by the eager schedule.
    pub offers: Gauge,
    pub tiny_visits: Gauge,
    pub failed_guards: Gauge,
    /// The visits made inside no other site, and the time that they took.
    pub outer_visits: Gauge,
    pub outer_time: Gauge,
}

impl Account {
    pub fn new() -> Account {
        let account = Account::default();
        account.balance.store(FIRST_BALANCE, Relaxed);
        account.patience.store(MOST_PATIENCE, Relaxed);
        account.last.set(LONG);
        account
    }

    pub fn last(&self) -> Nanos {
        self.last.get()
    }

    pub fn is_worth_waking_for(&self) -> bool {
        self.last() >= WORTH_WAKING
    }

    pub fn is_in_debt(&self) -> bool {
        self.is_in_debt.load(Relaxed)
    }

    pub fn is_overdrawn(&self) -> bool {
        self.balance.load(Relaxed) < 0
    }

    pub fn earn(&self, gain: Nanos) {
        self.settle(gain as i64);
    }

    /// Earns a small part of the time that the site has run for.
    pub fn earn_another_try(&self, time: Nanos) {
        self.earn((time / WASTE_DIVISOR) >> self.strikes.get().saturating_sub(1));
    }

    pub fn pay(&self, cost: Nanos) {
        self.settle(-(cost as i64));
    }

    /// A debt ends only when there is enough for a few tries: the first finds the workers asleep
    /// and their caches cold.
    pub fn settle(&self, gain: i64) {
        let balance = (self.balance.load(Relaxed) + gain).clamp(LOWEST_BALANCE, HIGHEST_BALANCE);
        self.balance.store(balance, Relaxed);
        let stake = if self.is_in_debt() { 4 * self.last().min(LONG) as i64 } else { 0 };
        if balance < stake && !self.is_in_debt() {
            self.strikes.set((self.strikes.get() + 1).min(MOST_STRIKES));
        } else if balance == HIGHEST_BALANCE {
            self.strikes.set(0);
        }
        self.is_in_debt.store(balance < stake, Relaxed);
    }

    /// Notes a visit that was `work` long, and tells whether the gate should close.
    pub fn note_visit(&self, work: Nanos) -> bool {
        self.last.set(work);
        self.statistics.visits.add(1);
        let patience = self.patience.load(Relaxed);
        if work < TINY {
            self.statistics.tiny_visits.add(1);
            self.patience.store((patience - 1).max(0), Relaxed);
            return patience <= 1;
        }
        self.earn_another_try(work);
        let earned = (work / PATIENCE_PRICE) as i64;
        self.patience.store((patience + earned).min(MOST_PATIENCE), Relaxed);
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_run_of_tiny_visits_closes_the_gate() {
        let account = Account::new();
        for _ in 0..100 {
            assert!(!account.note_visit(TINY / 2));
            assert!(!account.note_visit(LONG));
        }
        let tolerated = (0..100).take_while(|_| !account.note_visit(TINY / 2)).count();
        assert_eq!(tolerated as i64, MOST_PATIENCE - 1);
    }

    #[test]
    fn a_site_that_always_loses_wastes_a_bounded_share_of_its_time() {
        let (account, work, loss) = (Account::new(), 50 * MICROSECOND, 40 * MICROSECOND);
        let visits = 100_000;
        let mut tries = 0;
        for _ in 0..visits {
            if !account.is_in_debt() {
                account.pay(loss);
                tries += 1;
            }
            account.note_visit(work);
        }
        assert!(tries * loss < visits * work / 50, "{tries} tries");
        assert!(tries > 100, "it must keep trying now and then");
    }
}

//! One visit to a loop: whether to share it, and what its account learns from it.

mod code;
mod guard;
mod order;
mod share;
mod shuffle;

pub(super) use share::SharedRef;

use self::code::{LoopCode, Variables};
use super::Schedule;
use super::account::{Account, LONG, TINY};
use super::protocol::{Loop, Role};
use super::waiting::{MICROSECOND, Nanos, now};
use super::worker::Worker;
use crate::Abort;

/// What offering a loop and gathering its results cost, beyond the time in its chunks.
const SHARING_COST: Nanos = 400;
/// Two short visits in every so many run serially, to learn what sharing must beat. The first of
/// them only brings the data back into this core's cache.
const SAMPLE_PERIOD: u64 = 128;
/// A guard is checked for this many iterations before the loop is timed to see if it is worth it.
const QUICK_GUARD_TRIPS: u64 = 256;
/// An iteration must take this many picoseconds for a guard to be a small part of it.
const WORTH_GUARDING: u64 = 20_000;
/// An iteration of this many picoseconds is not slowed by the gates of the sites inside it.
const HEAVY_PACE: u64 = 50 * MICROSECOND * 1000;
/// A log keeps alive what its chunks allocated until the tail gets to it, which may be some tens of
/// milliseconds of allocation. A smaller heap could run out where a serial run would not.
const HEAP_FOR_TAILS: usize = 256 << 20;

/// Picoseconds for each iteration, and never zero.
fn pace(time: Nanos, trips: u64) -> u64 {
    (time.saturating_mul(1000) / trips.max(1)).max(1)
}

/// How many iterations at `pace` take `time`, and at least one.
fn trips_in(time: Nanos, pace: u64) -> u64 {
    time.saturating_mul(1000).checked_div(pace).unwrap_or(1).max(1)
}

/// The owner's view of a visit.
struct Visit<'a> {
    worker: &'a Worker<'a>,
    code: &'a LoopCode<'a>,
    account: &'a Account,
    variables: Variables,
    done: u64,
    /// How many iterations the visit has in all, once that is known.
    total: Option<u64>,
    /// The time by which sharing seems to have shortened it.
    saved: i64,
    was_shared: bool,
}

impl Worker<'_> {
    /// Tells whether it has run the loop.
    pub fn run_loop(&self, index: usize, shape: &Loop, guards_hold: bool) -> Result<bool, Abort> {
        let site = &self.pool.sites[index];
        let account = &self.pool.accounts[site.account];
        let (code, variables) =
            self.with_transfer(|words| LoopCode::read(index, site, shape, words));
        let total = code.trips(&variables);
        let mut visit = Visit {
            worker: self,
            code: &code,
            account,
            variables,
            done: 0,
            total,
            saved: 0,
            was_shared: false,
        };
        let size = code.gate_size(&variables);
        if !guards_hold || self.is_too_deep() {
            account.statistics.failed_guards.add((!guards_hold).into());
            if !site.is_recursive {
                self.note_visit(site.account, 0, 0, size);
            }
        } else if site.is_recursive {
            if total != Some(0) && visit.guards_hold(u64::MAX)? == Some(true) {
                visit.share()?;
                visit.finish()?;
                account.settle(visit.saved - SHARING_COST as i64);
            }
        } else {
            let (start, mark) = (now(), self.open_visit(None));
            let outcome = visit.run().and_then(|()| visit.finish());
            self.close_visits(mark);
            outcome?;
            let time = now() - start;
            self.note_visit(site.account, time, visit.learn(time), size);
        }
        self.with_transfer(|words| code.write(&visit.variables, words));
        Ok(visit.done > 0)
    }
}

impl Visit<'_> {
    fn is_finished(&self) -> bool {
        self.total == Some(self.done)
    }

    fn run(&mut self) -> Result<(), Abort> {
        match self.worker.pool.schedule {
            Schedule::Timed => return self.run_alone(Nanos::MAX),
            Schedule::Auto
                if self.code.shape.has_tail
                    && self.worker.pool.runtime.heap.capacity() < HEAP_FOR_TAILS =>
            {
                return self.run_alone(Nanos::MAX);
            }
            Schedule::Auto if self.is_sampled() || !self.worker.should_share(self.account) => {
                self.run_alone(LONG)?;
                if self.done == 0 {
                    return Ok(());
                }
            }
            _ => {}
        }
        if self.is_finished() || !self.check_guards()? {
            return Ok(());
        }
        while !self.is_finished() {
            let start = now();
            self.share()?;
            // Sharing stops early if the walk or the tail is most of the work, which may change.
            if !self.is_finished() {
                self.run_alone(64 * (now() - start))?;
            }
        }
        Ok(())
    }

    /// A loop that has been begun is run to its end. A walk also ends at a check that fails, so
    /// where it can, the whole loop goes on from there.
    fn finish(&mut self) -> Result<(), Abort> {
        if self.was_shared && self.code.shape.counting.is_none() && self.code.shape.stops_itself {
            self.total = None;
        }
        if self.done > 0 && !self.is_finished() { self.run_alone(Nanos::MAX) } else { Ok(()) }
    }

    fn is_sampled(&self) -> bool {
        let phase = self.account.statistics.visits.get() % SAMPLE_PERIOD;
        (TINY..LONG).contains(&self.account.last()) && phase / 2 == SAMPLE_PERIOD / 8
    }

    /// Tells whether the rest of the loop may be shared.
    fn check_guards(&mut self) -> Result<bool, Abort> {
        let is_exhaustive = self.worker.pool.schedule.is_exhaustive();
        if let Some(holds) = self.guards_hold(QUICK_GUARD_TRIPS)? {
            return Ok(holds);
        }
        if !is_exhaustive {
            let (start, before) = (now(), self.done);
            self.run_alone(TINY)?;
            if self.done > before && pace(now() - start, self.done - before) < WORTH_GUARDING {
                self.account.pay(LONG);
                return self.run_alone(Nanos::MAX).map(|()| false);
            }
        }
        Ok(self.guards_hold(u64::MAX)? == Some(true))
    }

    /// Runs iterations in order for about `time`, unless the loop needs a walk that nothing has
    /// shown to be safe.
    fn run_alone(&mut self, time: Nanos) -> Result<(), Abort> {
        let shape = self.code.shape;
        let needs_walk = shape.counting.is_none() && !shape.stops_itself;
        if needs_walk && shape.guards > 0 && !self.was_shared {
            return Ok(());
        }
        let start = now();
        let mut known_pace = self.account.serial_pace.get().max(self.account.shared_pace.get());
        let mut count = if time == Nanos::MAX { u64::MAX } else { trips_in(time, known_pace) };
        let before = self.done;
        while !self.is_finished() {
            count = count.min(self.total.map_or(i64::MAX as u64, |total| total - self.done));
            let mut safe = count;
            if needs_walk {
                count = count.min(QUICK_GUARD_TRIPS);
                let mut ahead = self.variables;
                safe = self.call(Role::Walk, &mut ahead, count)?;
            }
            let is_heavy = known_pace >= HEAVY_PACE && self.worker.pool.schedule != Schedule::Timed;
            let mut variables = self.variables;
            let ran = self.call(
                if is_heavy { Role::RunNested } else { Role::Run },
                &mut variables,
                safe,
            )?;
            (self.variables, self.done) = (variables, self.done + ran);
            if ran < count {
                self.total = Some(self.done);
            }
            if self.is_finished() {
                break;
            }
            let spent = now() - start;
            if spent >= time {
                break;
            }
            known_pace = pace(spent, self.done - before);
            count = trips_in(time - spent, known_pace).min(count.saturating_mul(8));
        }
        Ok(())
    }

    fn call(&self, role: Role, variables: &mut Variables, count: u64) -> Result<u64, Abort> {
        self.worker.call(self.code.entry(role), &self.code.arguments(variables, count, 0))
    }

    /// Settles the account of a visit that took `time`, and gives the time that it would have
    /// taken serially.
    fn learn(&self, time: Nanos) -> Nanos {
        let account = self.account;
        if self.done > 0 {
            account.trips.set(self.done);
        }
        if !self.was_shared {
            if self.done > 0 && time >= TINY {
                account.serial_pace.smooth(pace(time, self.done));
            }
            return time;
        }
        let mut work = time.saturating_add_signed(self.saved);
        // Iterations that are shared may be slower, as their data moves between the cores. Single
        // visits differ too much to show that.
        let (shared, serial) =
            (account.mean_shared_pace.smooth(pace(work, self.done)), account.serial_pace.get());
        if time < LONG && (1..shared).contains(&serial) {
            work = (work.saturating_mul(serial) / shared).max(work.min(time / 2));
        }
        if work >= TINY {
            account.settle(work as i64 - (time + SHARING_COST) as i64);
        }
        work
    }
}

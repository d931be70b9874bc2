//! One thread's part in the schedule: the sites that it is inside, and how it waits and helps.

use std::cell::{Cell, RefCell, UnsafeCell};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use super::Schedule;
use super::account::{Account, LONG, TINY};
use super::bypass::Bypass;
use super::calls::Task;
use super::pool::{Job, Offer, Pool, ScratchRef, Slot};
use super::protocol::{
    BYPASS_STARTS, BYPASS_WORD, FUEL_WORD, GATES_WORD, Site, TRANSFER_WORD, TRANSFER_WORDS,
};
use super::scope::{Cutoff, Scope, ScopeRef};
use super::waiting::{MICROSECOND, Nanos, now, pause, wait_for};
use crate::world::lock;
use crate::{Abort, Entry, Roots, Thread, WORKER_DEPTH_BYTES};

/// How many recursive calls in a row may run the splitting version: enough for one path from the
/// root of a tree to a leaf.
pub(super) const FULL_FUEL: u64 = 256;
/// Sites are entered only this near the base of the stack. What is left is more than a serial run
/// has, so recursion that fits there fits here.
const SPLITTING_DEPTH_BYTES: usize = 4 << 20;
/// How long the offer of a site that may be tiny is left to its owner.
const RIPENING: Nanos = 1500;
/// The work after which a worker gets fuel, and the work that buys one unit: if it has something
/// on offer, and if it has not.
const COARSE: (Nanos, Nanos) = (200 * MICROSECOND, 10 * MICROSECOND);
const FINE: (Nanos, Nanos) = (TINY, 2 * MICROSECOND);
/// The eager schedule waits this long for a taker of each site's first few offers. Short programs
/// would otherwise be over before a second thread has woken.
const EAGER_WAIT: Nanos = 5000 * MICROSECOND;
const EAGER_OFFERS: u64 = 8;
const FIRST_DEMAND: Nanos = 3 * MICROSECOND;

pub(super) type Transfer = [u64; TRANSFER_WORDS];

/// A stay inside a site or a recursion.
struct Visit {
    /// The account that learns from it, and when it began. A fork inside a recursion has none.
    timed: Option<(usize, Nanos)>,
    /// How many of the worker's tasks, and of their arguments, are older.
    tasks: usize,
    held: usize,
    /// The fuel of the recursion around this one.
    outer_fuel: Option<u64>,
}

/// It lives on its thread's stack, where the collector sees the transfer buffer.
#[repr(C)]
pub(super) struct Worker<'a> {
    /// First, so that its address is the worker's.
    transfer: UnsafeCell<Transfer>,
    pub thread: &'a Thread,
    pub pool: &'a Arc<Pool>,
    index: usize,
    scope: Cell<ScopeRef>,
    visits: RefCell<Vec<Visit>>,
    /// The calls that have been forked and not joined, the next to join last.
    pub tasks: RefCell<Vec<Arc<Task>>>,
    /// Their arguments, for the collector to see.
    held: RefCell<Roots>,
    bypass: Bypass,
    refuelled_at: Cell<Nanos>,
    random: Cell<u64>,
}

impl<'a> Worker<'a> {
    pub fn with<R>(
        thread: &'a Thread,
        pool: &'a Arc<Pool>,
        index: usize,
        body: impl FnOnce(&Worker) -> R,
    ) -> R {
        let worker = Worker {
            transfer: UnsafeCell::new([0; TRANSFER_WORDS]),
            thread,
            pool,
            index,
            scope: Cell::new(ScopeRef::PROGRAM),
            visits: RefCell::default(),
            tasks: RefCell::default(),
            held: RefCell::new(Roots::new(thread)),
            bypass: Bypass::default(),
            refuelled_at: Cell::new(0),
            random: Cell::new(if let Schedule::Shuffle { seed } = pool.schedule {
                seed
            } else {
                0
            }),
        };
        thread.scratch[GATES_WORD].store(pool.gates.as_ptr() as u64, Relaxed);
        thread.scratch[TRANSFER_WORD].store(&raw const worker as u64, Relaxed);
        worker.set_fuel(FULL_FUEL);
        worker.slot().update(|state| state.scratch = Some(ScratchRef(&thread.scratch)));
        let result = body(&worker);
        worker.slot().update(|state| state.scratch = None);
        result
    }

    /// # Safety
    /// `thread` is inside [`Worker::with`].
    pub unsafe fn of(thread: &Thread) -> &Worker<'_> {
        // SAFETY: the caller's promise.
        unsafe { &*(thread.scratch[TRANSFER_WORD].load(Relaxed) as *const Worker) }
    }

    /// `access` must not run compiled code.
    pub fn with_transfer<R>(&self, access: impl FnOnce(&mut Transfer) -> R) -> R {
        // SAFETY: only this thread touches the buffer, and its compiled code is not running.
        access(unsafe { &mut *self.transfer.get() })
    }

    pub fn slot(&self) -> &Slot {
        &self.pool.slots[self.index]
    }

    pub fn scope(&self) -> ScopeRef {
        self.scope.get()
    }

    pub fn is_too_deep(&self) -> bool {
        self.thread.stack_room() < WORKER_DEPTH_BYTES - SPLITTING_DEPTH_BYTES
    }

    /// Shuffles `items` with the SplitMix64 generator.
    pub fn shuffle<T>(&self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            self.random.set(self.random.get().wrapping_add(0x9e37_79b9_7f4a_7c15));
            let mut bits = self.random.get();
            bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
            items.swap(last, (bits ^ bits >> 31) as usize % (last + 1));
        }
    }

    /// Runs compiled code as the piece of work `scope`, until that is cancelled.
    pub fn call_in(&self, scope: &Scope, entry: Entry, arguments: &[u64]) -> Result<u64, Abort> {
        let outer = self.scope.replace(scope.as_ref());
        let outcome = self.call(entry, arguments);
        self.scope.set(outer);
        outcome
    }

    pub fn call(&self, entry: Entry, arguments: &[u64]) -> Result<u64, Abort> {
        let visits = self.visits.borrow().len();
        let outcome = call_until_cancelled(self.thread, self.scope(), entry, arguments);
        // Cancellation runs no handler, so it leaves visits open.
        self.close_visits(visits);
        outcome
    }

    /// Whether a visit to a site that is not inside its own recursion should offer its work.
    pub fn should_share(&self, account: &Account) -> bool {
        match self.pool.schedule {
            Schedule::Eager | Schedule::Shuffle { .. } => true,
            Schedule::Timed => false,
            Schedule::Auto if account.last() >= LONG => true,
            Schedule::Auto => {
                !account.is_in_debt() && (self.scope().is_program() || self.pool.has_idle_workers())
            }
        }
    }

    /// Returns the mark that closes it.
    pub fn open_visit(&self, timed: Option<(usize, Nanos)>) -> usize {
        let mut visits = self.visits.borrow_mut();
        let (tasks, held) = (self.tasks.borrow().len(), self.held.borrow().words().len());
        visits.push(Visit { timed, tasks, held, outer_fuel: None });
        visits.len() - 1
    }

    /// Keeps the objects among these words alive and in place until the innermost visit closes.
    pub fn hold(&self, words: &[u64]) {
        self.held.borrow_mut().words_mut(self.thread).extend(words);
    }

    /// Closes the visit with this mark and all later ones.
    pub fn close_visits(&self, mark: usize) {
        while self.visits.borrow().len() > mark {
            let Some(visit) = self.visits.borrow_mut().pop() else { break };
            self.cancel_tasks(visit.tasks);
            self.thread
                .running(|| self.held.borrow_mut().words_mut(self.thread).truncate(visit.held));
            visit.outer_fuel.inspect(|&fuel| self.set_fuel(fuel));
            if let Some((account, start)) = visit.timed {
                let time = now() - start;
                self.note_visit(account, time, time, i32::MAX);
            }
        }
    }

    /// A visit has taken `time` for `work`. If that was tiny, the gate may narrow to `size`.
    pub fn note_visit(&self, index: usize, time: Nanos, work: Nanos, size: i32) {
        let account = &self.pool.accounts[index];
        if account.note_visit(work) && !self.pool.schedule.is_exhaustive() {
            self.pool.narrow_gate(index, size);
        }
        if work >= TINY {
            self.bypass.busy_at.set(now());
        }
        if work >= TINY && self.scope().is_program() && self.visits.borrow().is_empty() {
            account.statistics.outer_visits.add(1);
            account.statistics.outer_time.add(time);
        }
    }

    pub fn consider_bypass(&self, since: i64) -> i64 {
        let answer = self.bypass.consider(since, now());
        self.thread.scratch[BYPASS_WORD].store((answer == BYPASS_STARTS).into(), Relaxed);
        answer
    }

    /// Opens a visit to a recursion, and tells whether its plain version should run.
    pub fn enter_recursion(&self, index: usize) -> (usize, bool) {
        let account = &self.pool.accounts[index];
        let mark = self.open_visit(Some((index, now())));
        self.visits.borrow_mut()[mark].outer_fuel = Some(self.fuel().load(Relaxed));
        let is_promising = self.pool.schedule.is_exhaustive() || account.last() >= TINY;
        let shares = self.should_share(account);
        self.set_fuel(if shares && is_promising { FULL_FUEL } else { 0 });
        (mark, !shares && (account.is_in_debt() || self.pool.schedule == Schedule::Timed))
    }

    /// Pays for running the splitting version of a recursive function, if there is room for it.
    pub fn descend(&self, index: usize) -> bool {
        if self.pool.schedule == Schedule::Auto {
            let is_starved = self.pool.accounts[index].is_overdrawn();
            self.set_fuel(if is_starved { 0 } else { self.fuel().load(Relaxed).saturating_sub(1) });
            if is_starved {
                let mut starved = lock(&self.pool.starved);
                if !starved.contains(&index) {
                    starved.push(index);
                }
            }
        }
        !self.is_too_deep()
    }

    fn fuel(&self) -> &AtomicU64 {
        &self.thread.scratch[FUEL_WORD]
    }

    fn set_fuel(&self, fuel: u64) {
        self.fuel().store(fuel, Relaxed);
    }

    /// Decides whether to split the next piece of a recursion, whose sibling took `time`. A worker
    /// with something on offer already has no need to, unless it is very cheap in comparison. The
    /// fuel is paid for by the time since the last was given, which bounds what forks can cost.
    pub fn refuel_after(&self, time: Nanos, now: Nanos) {
        if self.pool.schedule == Schedule::Auto {
            let time = time.min(now.saturating_sub(self.refuelled_at.get()));
            let (least, price) = if self.slot().has_offers() { COARSE } else { FINE };
            self.set_fuel(if time >= least { (time / price).min(FULL_FUEL) } else { 0 });
            if time >= least {
                self.refuelled_at.set(now);
            }
        }
    }

    pub fn offer(&self, site: &Site, jobs: impl IntoIterator<Item = Job>, now: Nanos) {
        let account = &self.pool.accounts[site.account];
        let may_be_tiny = site.is_recursive || account.last() < TINY;
        let waits = may_be_tiny && !self.pool.schedule.is_exhaustive();
        let (made_in, ripe_at) = (self.scope(), if waits { now + RIPENING } else { 0 });
        let offers = jobs.into_iter().map(|job| Offer { job, made_in, ripe_at });
        let taken = self.slot().taken.get();
        self.slot().update(|state| state.offers.extend(offers));
        self.pool.wake_for(account);
        if self.pool.schedule == Schedule::Eager && account.statistics.offers.add(1) <= EAGER_OFFERS
        {
            wait_for(self.thread, |waited| {
                let is_hopeless = waited > EAGER_WAIT || self.pool.slots.len() == 1;
                (is_hopeless || self.slot().taken.get() != taken).then_some(())
            });
        }
    }

    /// Takes an offer back, and tells whether it was still there.
    pub fn withdraw(&self, is_it: impl Fn(&Job) -> bool) -> bool {
        self.slot().update(|state| {
            let index = state.offers.iter().rposition(|offer| is_it(&offer.job));
            index.and_then(|index| state.offers.remove(index)).is_some()
        })
    }

    /// Runs other workers' offers until `is_done`, which is told how long none has been found.
    ///
    /// A worker that waits for some work helps only `within` it. Its stack then grows no deeper
    /// than a serial run's, and it never gets stuck in something that a serial run would not reach.
    pub fn help_until(&self, within: Option<&Cutoff>, is_done: impl Fn(Nanos) -> bool) {
        while !is_done(0)
            && let Some(job) = self.thread.blocked(|| self.search(within, &is_done))
        {
            self.set_fuel(FULL_FUEL);
            self.thread.running(|| match job {
                Job::Call(task) => task.run_for_owner(self),
                Job::Loop(shared) => shared.help(self),
            });
        }
    }

    fn search(&self, within: Option<&Cutoff>, is_done: &impl Fn(Nanos) -> bool) -> Option<Job> {
        let (start, mut next_demand) = (now(), FIRST_DEMAND);
        let job = loop {
            let now = now();
            if is_done(now - start) {
                break None;
            }
            if let Some(job) = self.pool.take(self.index, within, now) {
                break Some(job);
            }
            if now - start >= next_demand {
                self.slot().is_hungry.store(true, Relaxed);
                self.pool.demand_work();
                next_demand += next_demand.min(LONG);
            }
            pause(now - start);
        };
        if next_demand > FIRST_DEMAND {
            self.slot().is_hungry.store(false, Relaxed);
        }
        job
    }
}

pub(super) fn call_until_cancelled(
    thread: &Thread,
    scope: ScopeRef,
    entry: Entry,
    arguments: &[u64],
) -> Result<u64, Abort> {
    // SAFETY: entries and their arguments come from code that keeps to the protocol.
    unsafe { thread.call_until(entry, arguments, &move || scope.is_cancelled()) }
}

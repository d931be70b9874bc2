//! What all workers share: the sites' accounts and gates, and the work that each has on offer.
//!
//! The threads belong to a `rayon-core` pool, in which they sleep. A woken one looks for offers
//! until it has been idle for a while. Offers pass from thread to thread under their slot's lock,
//! which orders everything that the owner wrote before whatever the taker reads.

use std::collections::VecDeque;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU64, AtomicUsize};
use std::sync::{Arc, Mutex};

use super::account::{Account, Gauge};
use super::calls::Task;
use super::channel::SegmentPool;
use super::loops::SharedRef;
use super::protocol::{BYPASS_WORD, FUEL_WORD, Site, Sites};
use super::scope::{Cutoff, ScopeRef};
use super::waiting::{MICROSECOND, MILLISECOND, Nanos, now, try_lock};
use super::worker::{FULL_FUEL, Worker};
use super::{Schedule, ticker};
use crate::world::lock;
use crate::{Runtime, WORKER_DEPTH_BYTES, WORKER_STACK_BYTES};

/// How long a worker looks for work before it sleeps: between these, a quarter of the time that it
/// has been awake. Waking a virtual core can take a millisecond, and can stall the one that wakes it.
const IDLE_TIME: (Nanos, Nanos) = (300 * MICROSECOND, 2 * MILLISECOND);
/// The system call, and a little of the time for which the worker may then spin in vain.
const WAKING_COST: Nanos = 12 * MICROSECOND;

#[derive(Clone)]
pub(super) enum Job {
    /// One worker takes it.
    Call(Arc<Task>),
    /// Any number may join it, until its iterations run out.
    Loop(SharedRef),
}

pub(super) struct Offer {
    pub job: Job,
    pub made_in: ScopeRef,
    /// Until then it may turn out to be too small to be worth taking.
    pub ripe_at: Nanos,
}

/// The scheduler's words in a worker's context.
pub(super) struct ScratchRef(pub *const [AtomicU64]);

// SAFETY: a worker takes it out of its slot, under the lock, before its context ends.
unsafe impl Send for ScratchRef {}

impl ScratchRef {
    fn word(&self, index: usize) -> &AtomicU64 {
        // SAFETY: see `Send` above.
        let words = unsafe { &*self.0 };
        &words[index]
    }
}

#[derive(Default)]
pub(super) struct SlotState {
    /// The oldest, and so the largest, comes first.
    pub offers: VecDeque<Offer>,
    /// The worker's loops that keep something in order, for the ticker to watch.
    pub ordered: Vec<SharedRef>,
    pub scratch: Option<ScratchRef>,
}

/// Keeps what its owner often writes out of the cache lines that others watch.
#[derive(Default)]
#[repr(align(128))]
struct Apart<T>(T);

/// What others can see of one worker.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Slot {
    state: Apart<Mutex<SlotState>>,
    /// One more than the time at which the oldest offer is ripe, or zero if there is none. Idle
    /// workers watch this, and leave the lock to the owner.
    ripeness: Gauge,
    pub taken: Gauge,
    pub is_hungry: AtomicBool,
}

impl Slot {
    pub fn update<R>(&self, change: impl FnOnce(&mut SlotState) -> R) -> R {
        let mut state = lock(&self.state.0);
        let result = change(&mut state);
        self.publish(&state);
        result
    }

    fn publish(&self, state: &SlotState) {
        let ripeness = state.offers.front().map_or(0, |oldest| oldest.ripe_at + 1);
        if self.ripeness.get() != ripeness {
            self.ripeness.set(ripeness);
        }
    }

    pub fn has_offers(&self) -> bool {
        self.ripeness.get() != 0
    }

    fn take(&self, within: Option<&Cutoff>, now: Nanos) -> Option<Job> {
        let mut state =
            (1..=now).contains(&self.ripeness.get()).then(|| try_lock(&self.state.0))??;
        state.offers.retain(|offer| !matches!(offer.job, Job::Loop(shared) if shared.is_spent()));
        let allowed = |offer: &Offer| within.is_none_or(|cutoff| offer.made_in.is_within(cutoff));
        let index = state.offers.iter().position(allowed);
        let job = index.filter(|&index| state.offers[index].ripe_at <= now).and_then(|index| {
            self.taken.add(1);
            match state.offers[index].job {
                Job::Loop(shared) => Some(Job::Loop(shared.enlist())),
                Job::Call(_) => state.offers.remove(index).map(|offer| offer.job),
            }
        });
        self.publish(&state);
        job
    }

    /// Calls the worker back from the plain copy of a loop, if it is in one.
    pub fn end_bypass(&self) {
        lock(&self.state.0)
            .scratch
            .iter()
            .for_each(|scratch| scratch.word(BYPASS_WORD).store(0, Relaxed));
    }

    /// Makes the worker split the recursion that it is in, if any.
    fn refuel(&self) {
        let Some(state) = try_lock(&self.state.0) else { return };
        let fuel = state.scratch.as_ref().map(|scratch| scratch.word(FUEL_WORD));
        fuel.filter(|fuel| fuel.load(Relaxed) == 0).inspect(|fuel| fuel.store(FULL_FUEL, Relaxed));
    }
}

pub(super) struct Pool {
    pub runtime: Arc<Runtime>,
    pub schedule: Schedule,
    pub sites: Vec<Site>,
    /// For each site, how often another thread has taken some of its work.
    pub helped: Vec<Gauge>,
    pub accounts: Vec<Account>,
    pub gates: Vec<AtomicI32>,
    widest_gates: Vec<i32>,
    /// The accounts whose gates have narrowed, the longest ago first.
    narrowed: Mutex<VecDeque<usize>>,
    /// The accounts of recursions that want to split and cannot afford it.
    pub starved: Mutex<Vec<usize>>,
    pub slots: Vec<Slot>,
    pub segments: SegmentPool,
    threads: Option<rayon_core::ThreadPool>,
    free_slots: Mutex<Vec<usize>>,
    asleep: AtomicUsize,
    is_stopped: AtomicBool,
}

impl Pool {
    pub fn start(
        runtime: Arc<Runtime>,
        sites: Sites,
        schedule: Schedule,
        threads: usize,
    ) -> Arc<Pool> {
        let threads = start_threads(threads - 1);
        let helpers = threads.as_ref().map_or(0, |pool| pool.current_num_threads());
        let pool = Arc::new(Pool {
            runtime,
            schedule,
            helped: sites.sites.iter().map(|_| Gauge::default()).collect(),
            sites: sites.sites,
            accounts: sites.gates.iter().map(|_| Account::new()).collect(),
            gates: sites.gates.iter().map(|&gate| AtomicI32::new(gate)).collect(),
            widest_gates: sites.gates,
            narrowed: Mutex::default(),
            starved: Mutex::default(),
            slots: (0..=helpers).map(|_| Slot::default()).collect(),
            segments: SegmentPool::default(),
            threads,
            free_slots: Mutex::new((1..=helpers).rev().collect()),
            asleep: AtomicUsize::new(helpers),
            is_stopped: AtomicBool::new(false),
        });
        ticker::start(&pool, sites.entries);
        pool
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    pub fn has_sleepers(&self) -> bool {
        self.asleep.load(Relaxed) > 0
    }

    pub fn has_idle_workers(&self) -> bool {
        self.has_sleepers() || self.slots.iter().any(|slot| slot.is_hungry.load(Relaxed))
    }

    /// Wakes one worker for a site's offer, if its visits have been long enough.
    pub fn wake_for(self: &Arc<Pool>, account: &Account) {
        if self.has_sleepers() && (self.schedule.is_exhaustive() || account.is_worth_waking_for()) {
            account.pay(WAKING_COST);
            self.wake();
        }
    }

    pub fn wake(self: &Arc<Pool>) {
        let (Some(threads), Some(slot)) = (&self.threads, lock(&self.free_slots).pop()) else {
            return;
        };
        self.asleep.fetch_sub(1, Relaxed);
        let pool = Arc::clone(self);
        threads.spawn(move || {
            pool.runtime.attach(WORKER_DEPTH_BYTES, |thread| {
                Worker::with(thread, &pool, slot, |worker| {
                    let woken_at = now();
                    let patience = || ((now() - woken_at) / 4).min(IDLE_TIME.1);
                    worker.help_until(None, |idle| idle > IDLE_TIME.0 && idle > patience());
                });
            });
            pool.asleep.fetch_add(1, Relaxed);
            lock(&pool.free_slots).push(slot);
        });
    }

    fn others(&self, slot: usize) -> impl Iterator<Item = &Slot> {
        self.slots[slot + 1..].iter().chain(&self.slots[..slot])
    }

    /// Takes another worker's oldest offer, of those made inside the work that has this cutoff.
    pub fn take(&self, slot: usize, within: Option<&Cutoff>, now: Nanos) -> Option<Job> {
        self.others(slot).find_map(|other| other.take(within, now))
    }

    /// Asks the workers that offer nothing to split their work.
    pub fn demand_work(&self) {
        let busy = self.slots.iter().filter(|s| !s.has_offers() && !s.is_hungry.load(Relaxed));
        busy.for_each(Slot::refuel);
    }

    /// Keeps out visits of less than `size`, until the ticker opens the gate again.
    pub fn narrow_gate(&self, account: usize, size: i32) {
        let before = self.gates[account].fetch_max(size, Relaxed);
        if before == self.widest_gates[account] && size > before {
            lock(&self.narrowed).push_back(account);
        }
    }

    /// Opens up to `count` gates, those that narrowed longest ago.
    pub fn open_gates(&self, count: usize) {
        let mut narrowed = lock(&self.narrowed);
        let count = count.min(narrowed.len());
        narrowed
            .drain(..count)
            .for_each(|index| self.gates[index].store(self.widest_gates[index], Relaxed));
    }
}

/// Makes do with fewer threads if the system refuses that many.
fn start_threads(wanted: usize) -> Option<rayon_core::ThreadPool> {
    let counts = std::iter::successors(Some(wanted), |count| Some(count / 2));
    counts.take_while(|&count| count > 0).find_map(|count| {
        let builder = rayon_core::ThreadPoolBuilder::new().num_threads(count);
        let named = builder.thread_name(|index| format!("worker {}", index + 1));
        named.stack_size(WORKER_STACK_BYTES).build().ok()
    })
}

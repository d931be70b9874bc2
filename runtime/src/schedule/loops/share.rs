//! Hands out the iterations of a loop in chunks, each sized to take a few microseconds or more.
//!
//! The owner claims from the front. Where nothing is kept in order and no walk is needed, helpers
//! claim from the back, so that a loop that runs again finds its data in the same caches. Otherwise
//! whoever claims a chunk walks the head over it first, which also fetches its cells.

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex};

use super::code::{LoopCode, Variables};
use super::order::Order;
use super::{HEAVY_PACE, Visit, pace, trips_in};
use crate::schedule::Schedule;
use crate::schedule::account::{Account, Gauge};
use crate::schedule::channel::Channel;
use crate::schedule::pool::{Job, Pool};
use crate::schedule::protocol::{Role, Variable};
use crate::schedule::scope::{Cutoff, Scope, ScopeRef};
use crate::schedule::waiting::{MICROSECOND, Nanos, acquire, now, wait_for};
use crate::schedule::worker::Worker;
use crate::world::lock;
use crate::{Abort, Interruption, Runtime};

/// Chunks grow with the length of the visit between the last two, and shrink to the first near its end.
const SMALLEST_CHUNK: Nanos = MICROSECOND;
const FIRST_CHUNK: Nanos = 12 * MICROSECOND;
const LARGEST_CHUNK: Nanos = 100 * MICROSECOND;
/// Once the walk and the tail have taken this long, it is clear whether they leave anything to gain.
/// The visit's age would not do: its first chunk may be under way, and so not yet counted.
const TRIAL: Nanos = 250 * MICROSECOND;

/// A run of iterations. In program order its tail is at `2 * first` and its bulk just after that,
/// since a tail's failure comes before one of the bulk that it has not reached.
pub(super) struct Chunk {
    pub first: u64,
    pub count: u64,
    /// Where its text and its log go, unless it can run in place.
    pub channel: Option<Arc<Channel>>,
}

pub(super) enum Claim {
    Chunk(Chunk),
    /// Too much is waiting for the tail.
    Wait,
    Spent,
}

/// The iterations `front..back` have not been claimed.
struct Queue {
    front: u64,
    back: u64,
    /// The head's variables at `front`.
    head: Variables,
}

/// One thread's part in the loop.
pub(super) struct Share {
    pub variables: Variables,
    pub is_owner: bool,
    pace: u64,
    next_count: u64,
    /// When its last chunk ended, and how long that took.
    now: Nanos,
    last_time: Option<Nanos>,
}

/// It lives on the owner's stack, which keeps the objects in its variables alive.
pub(super) struct Shared<'a> {
    pub code: &'a LoopCode<'a>,
    account: &'a Account,
    pub made_in: ScopeRef,
    start: Variables,
    started_at: Nanos,
    /// How many iterations a walk is likely to find.
    expected: u64,
    queue: Mutex<Queue>,
    is_spent: AtomicBool,
    pub order: Option<Order>,
    pub cutoff: Cutoff,
    failure: Mutex<Option<(Abort, Option<Interruption>)>>,
    totals: Mutex<Variables>,
    /// The time in chunks, and in the walk and the tail.
    bulk_time: Gauge,
    pub serial_time: Gauge,
    /// A helper leaves with release and the owner waits with acquire, and so sees all its writes.
    helpers: AtomicUsize,
}

/// A loop that is on offer, or that this thread has enlisted in. Its owner withdraws the offer and
/// waits for all who have enlisted, so the pointer stays valid.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::schedule) struct SharedRef(*const Shared<'static>);

// SAFETY: all that changes in a `Shared` is atomic or behind a lock.
unsafe impl Send for SharedRef {}

impl SharedRef {
    pub(super) fn get(&self) -> &Shared<'_> {
        // SAFETY: see the type's comment.
        unsafe { &*self.0 }
    }

    pub fn is_spent(self) -> bool {
        self.get().is_spent()
    }

    /// The caller holds the lock of the owner's slot.
    pub fn enlist(self) -> SharedRef {
        self.get().helpers.fetch_add(1, Relaxed);
        self
    }

    pub(super) fn leave(self) {
        self.get().helpers.fetch_sub(1, Release);
    }

    pub fn help(self, worker: &Worker) {
        let shared = self.get();
        let mut share = shared.new_share(false);
        worker.pool.wake_for(shared.account);
        loop {
            match shared.claim(worker, &mut share, false) {
                Claim::Chunk(chunk) => shared.run(worker, &mut share, &chunk),
                Claim::Wait => wait_for(worker.thread, |_| shared.can_claim().then_some(())),
                Claim::Spent => break,
            }
        }
        if share.last_time.is_some() {
            shared.gather(&share);
            worker.pool.helped[shared.code.index].add(1);
        }
        self.leave();
    }
}

impl Visit<'_> {
    /// Runs the rest of the loop with whoever helps, or as much of it as is worth sharing.
    pub(super) fn share(&mut self) -> Result<(), Abort> {
        let (worker, code) = (self.worker, self.code);
        let left = self.total.map(|total| total - self.done);
        let shared = Shared {
            code,
            account: self.account,
            made_in: worker.scope(),
            start: self.variables,
            started_at: now(),
            expected: self.account.trips.get().saturating_sub(self.done),
            queue: Mutex::new(Queue {
                front: 0,
                back: left.unwrap_or(u64::MAX),
                head: self.variables,
            }),
            is_spent: AtomicBool::new(false),
            order: code.is_ordered().then(|| Order::new(worker, &self.variables)),
            cutoff: Cutoff::none(),
            failure: Mutex::new(None),
            totals: Mutex::new(self.variables),
            bulk_time: Gauge::default(),
            serial_time: Gauge::default(),
            helpers: AtomicUsize::new(0),
        };
        let mut share = shared.new_share(true);
        if matches!(worker.pool.schedule, Schedule::Shuffle { .. }) {
            shared.run_shuffled(worker, &mut share);
        } else {
            shared.lead(worker, &mut share);
        }
        shared.gather(&share);

        self.variables = *lock(&shared.totals);
        shared.order.iter().for_each(|order| order.finish(worker, code, &mut self.variables));
        if let Some((abort, _)) = lock(&shared.failure).take() {
            return Err(abort);
        }
        let queue = lock(&shared.queue);
        let ran = if queue.front == queue.back { left.unwrap_or(queue.front) } else { queue.front };
        code.copy(Variable::Head, &queue.head, &mut self.variables);
        if ran > queue.front {
            code.advance(&mut self.variables, ran - queue.front);
        }
        self.done += ran;
        if queue.front == queue.back {
            self.total = Some(self.done);
        }
        // Run serially, much of the walk and the tail would overlap with the bulk.
        let work = shared.bulk_time.get() + shared.serial_time.get() / 2;
        self.saved += work as i64 - (now() - shared.started_at) as i64;
        self.was_shared = true;
        if ran > 0 && !code.site.is_recursive {
            self.account.shared_pace.set(pace(shared.bulk_time.get(), ran));
        }
        Ok(())
    }
}

impl Shared<'_> {
    fn as_ref(&self) -> SharedRef {
        SharedRef(std::ptr::from_ref(self).cast())
    }

    pub fn is_spent(&self) -> bool {
        self.is_spent.load(Acquire)
    }

    pub fn can_claim(&self) -> bool {
        self.is_spent()
            || self.cutoff.excludes(u64::MAX)
            || self.order.as_ref().is_none_or(Order::has_room)
    }

    fn new_share(&self, is_owner: bool) -> Share {
        let pace = self.account.shared_pace.get();
        Share {
            variables: self.code.partial(&self.start),
            is_owner,
            pace,
            next_count: trips_in(self.chunk_time(0), pace),
            now: if is_owner { self.started_at } else { now() },
            last_time: None,
        }
    }

    /// For a visit of this age. The last visit tells how long it may become.
    fn chunk_time(&self, age: Nanos) -> Nanos {
        let foreseen = if self.code.site.is_recursive { 0 } else { self.account.last() / 6 };
        (age / 16).max(foreseen).clamp(FIRST_CHUNK, LARGEST_CHUNK)
    }

    fn gather(&self, share: &Share) {
        self.code.reduce(&self.start, &share.variables, &mut lock(&self.totals));
    }

    /// The owner's part. It returns when no other thread is left in the loop.
    fn lead(&self, worker: &Worker, share: &mut Share) {
        let this = self.as_ref();
        worker.offer(self.code.site, [Job::Loop(this)], self.started_at);
        let withdraw =
            || _ = worker.withdraw(|job| matches!(job, Job::Loop(other) if *other == this));
        match &self.order {
            Some(order) => {
                worker.slot().update(|state| state.ordered.push(this));
                order.lead(self, worker, share);
                worker.slot().update(|state| state.ordered.pop());
                withdraw();
            }
            None => loop {
                let claim = self.claim(worker, share, false);
                let is_last = self.is_spent();
                if is_last {
                    withdraw();
                }
                if let Claim::Chunk(chunk) = claim {
                    self.run(worker, share, &chunk);
                }
                if is_last {
                    break;
                }
            },
        }
        let is_alone = |_| self.helpers.load(Acquire) == 0;
        if self.code.site.prints {
            wait_for(worker.thread, |waited| is_alone(waited).then_some(()));
        } else {
            worker.help_until(Some(&self.cutoff), is_alone);
        }
    }

    /// Sets the head's variables of `share` to those of the chunk's first iteration. A chunk that
    /// follows nothing unfinished gets no channel if `may_run_in_place`.
    pub fn claim(&self, worker: &Worker, share: &mut Share, may_run_in_place: bool) -> Claim {
        let code = self.code;
        let mut queue = acquire(worker.thread, &self.queue);
        if self.is_spent() || self.cutoff.excludes(2 * queue.front + 1) || self.is_futile(worker) {
            self.is_spent.store(true, Release);
            return Claim::Spent;
        }
        if !self.can_claim() {
            return Claim::Wait;
        }
        let mut count = self.chunk_size(worker.pool, share, &queue);
        let mut first = queue.front;
        code.copy(Variable::Head, &queue.head, &mut share.variables);
        if code.shape.counting.is_none() {
            code.compile(worker.pool, Role::Walk);
            let (wanted, start) = (count, now());
            count = self.walk(worker, &mut queue, wanted);
            queue.front += count;
            queue.back = if count < wanted { queue.front } else { queue.back };
            share.now = now();
            self.serial_time.add(share.now - start);
        } else if share.is_owner || self.order.is_some() {
            code.advance(&mut queue.head, count);
            queue.front += count;
        } else {
            queue.back -= count;
            first = queue.back;
            code.advance(&mut share.variables, first - queue.front);
        }
        let order = self.order.as_ref().filter(|_| count > 0);
        let channel = order.and_then(|order| order.enqueue(first, may_run_in_place));
        if queue.front == queue.back {
            self.is_spent.store(true, Release);
        }
        if count == 0 { Claim::Spent } else { Claim::Chunk(Chunk { first, count, channel }) }
    }

    fn walk(&self, worker: &Worker, queue: &mut Queue, count: u64) -> u64 {
        let scope = self.scope(2 * queue.front + 1);
        let arguments = self.code.arguments(&mut queue.head, count, 0);
        worker.call_in(&scope, self.code.entry(Role::Walk), &arguments).unwrap_or_else(|abort| {
            self.fail(&worker.pool.runtime, scope.position, abort);
            0
        })
    }

    /// Whether the serial stages take so much of the time that sharing cannot gain.
    fn is_futile(&self, worker: &Worker) -> bool {
        let (bulk, serial) = (self.bulk_time.get(), self.serial_time.get());
        worker.pool.schedule == Schedule::Auto
            && !self.code.site.is_recursive
            && serial > TRIAL
            && 2 * bulk < 3 * serial
    }

    fn chunk_size(&self, pool: &Pool, share: &Share, queue: &Queue) -> u64 {
        let left = queue.back - queue.front;
        if pool.schedule.is_exhaustive() {
            return left.min(1);
        }
        let likely_left = match self.code.shape.counting {
            Some(_) => Some(left),
            None => self.expected.checked_sub(queue.front),
        };
        let fair = likely_left.map_or(u64::MAX, |left| left / (2 * pool.slots.len() as u64));
        let least =
            if share.last_time.is_some() { trips_in(SMALLEST_CHUNK, share.pace) } else { 1 };
        share.next_count.min(fair.max(least)).min(left)
    }

    pub fn scope(&self, position: u64) -> Scope<'_> {
        Scope { parent: self.made_in, cutoff: &self.cutoff, position }
    }

    pub fn run(&self, worker: &Worker, share: &mut Share, chunk: &Chunk) {
        let site = self.code.site;
        if let (true, Some(time)) = (site.is_recursive, share.last_time) {
            worker.refuel_after(time, share.now);
        }
        let is_nested = share.pace == 0 || share.pace >= HEAVY_PACE || chunk.count == 1;
        let role = match (chunk.channel.is_some() && self.code.shape.has_tail, is_nested) {
            (false, false) => Role::Run,
            (false, true) => Role::RunNested,
            (true, false) => Role::Bulk,
            (true, true) => Role::BulkNested,
        };
        let scope = self.scope(2 * chunk.first + 1);
        let log = chunk.channel.as_ref().map_or(0, |channel| Arc::as_ptr(channel) as u64);
        let arguments = self.code.arguments(&mut share.variables, chunk.count, log);
        let call = || worker.call_in(&scope, self.code.entry(role), &arguments);
        let outcome = match chunk.channel.as_ref().filter(|_| site.prints) {
            Some(channel) => channel.capture(worker.thread, scope.as_ref(), call),
            None => call(),
        };
        match outcome {
            Ok(count) if count as i64 >= 0 => {}
            // The tail is going to throw, and that comes first.
            Ok(_) => self.fail(&worker.pool.runtime, scope.position, Abort::Cancelled),
            Err(abort) => self.fail(&worker.pool.runtime, scope.position, abort),
        }
        // After the failure, so that whoever finds the channel closed knows of it.
        chunk.channel.iter().for_each(|channel| channel.close());

        let end = now();
        let time = end - std::mem::replace(&mut share.now, end);
        self.bulk_time.add(time);

        share.pace = pace(time, chunk.count);
        share.next_count =
            trips_in(self.chunk_time(end - self.started_at), share.pace).min(8 * chunk.count);
        share.last_time = Some(time);
    }

    /// Keeps the earliest failure, and cancels what comes after it.
    pub fn fail(&self, runtime: &Runtime, position: u64, abort: Abort) {
        let mut failure = lock(&self.failure);
        if self.cutoff.lower_to(position) {
            let has_helpers = self.helpers.load(Acquire) > 0;
            *failure = Some((abort, has_helpers.then(|| runtime.interrupt())));
        }
    }
}

impl Share {
    /// Leaves the time since its last chunk out of the next one's.
    pub fn restart_clock(&mut self) {
        self.now = now();
    }
}

//! Replays the chunks' text and logs in program order.
//!
//! The owner does that between its own chunks. But it can get stuck in one: waiting for room, or in
//! an endless iteration that a serial run would never reach because the tail throws first. The
//! ticker notices, and starts a thread that takes over the replaying for the rest of the visit.

use std::collections::VecDeque;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use super::code::{LoopCode, Variables};
use super::share::{Claim, Share, Shared, SharedRef};
use crate::schedule::Schedule;
use crate::schedule::account::Gauge;
use crate::schedule::channel::{CAPACITY_BYTES, Channel, Reader};
use crate::schedule::pool::Pool;
use crate::schedule::protocol::{Role, Variable};
use crate::schedule::waiting::{MILLISECOND, Nanos, acquire, now, try_lock, wait_for};
use crate::schedule::worker::{Worker, call_until_cancelled};
use crate::world::lock;
use crate::{Captured, Thread, WORKER_DEPTH_BYTES, WORKER_STACK_BYTES};

/// How far the bulk may run ahead of the tail.
pub(super) const MOST_CHUNKS: usize = 256;
/// How long the tail may stand still before the ticker steps in.
const STUCK: Nanos = 100 * MILLISECOND;

pub(super) struct Order {
    /// The chunks that have yet to be replayed: the first iteration of each, and its channel.
    pending: Mutex<VecDeque<(u64, Arc<Channel>)>>,
    /// The tail's variables. Whoever holds them replays, and sees what earlier holders wrote.
    tail: Mutex<Variables>,
    advanced_at: Gauge,
    is_bounded: bool,
    is_taken_over: AtomicBool,
    /// If the owner's own output is being held back: what was printed after the takeover.
    held_text: Option<Mutex<Vec<Captured>>>,
}

impl Order {
    pub fn new(worker: &Worker, variables: &Variables) -> Order {
        let order = Order {
            pending: Mutex::default(),
            tail: Mutex::new(*variables),
            advanced_at: Gauge::default(),
            is_bounded: !matches!(worker.pool.schedule, Schedule::Shuffle { .. }),
            is_taken_over: AtomicBool::new(false),
            held_text: worker.thread.is_capturing().then(Mutex::default),
        };
        order.advanced_at.set(now());
        order
    }

    pub fn has_room(&self) -> bool {
        let pending = lock(&self.pending);
        // Adding up a long queue at every claim would cost more than the claim.
        let bytes = || pending.iter().map(|chunk| chunk.1.bytes()).sum::<usize>();
        pending.len() < MOST_CHUNKS && (pending.len() % 4 != 3 || bytes() < CAPACITY_BYTES)
            || !self.is_bounded
    }

    pub fn enqueue(&self, first: u64, may_run_in_place: bool) -> Option<Arc<Channel>> {
        let mut pending = lock(&self.pending);
        (!may_run_in_place || !pending.is_empty()).then(|| {
            let channel = Arc::new(Channel::new(self.is_bounded));
            pending.push_back((first, Arc::clone(&channel)));
            channel
        })
    }

    fn oldest(&self) -> Option<(u64, Arc<Channel>)> {
        lock(&self.pending).front().cloned()
    }

    fn can_replay(&self, shared: &Shared) -> bool {
        lock(&self.pending).front().is_some_and(|(first, channel)| {
            channel.is_closed() || channel.is_full() || shared.cutoff.excludes(2 * first + 1)
        })
    }

    fn is_finished(&self, shared: &Shared) -> bool {
        shared.is_spent() && lock(&self.pending).is_empty()
    }

    /// The owner's part, until every chunk has been replayed.
    pub fn lead(&self, shared: &Shared, worker: &Worker, share: &mut Share) {
        let code = shared.code;
        while !self.is_finished(shared) {
            let mut tail = try_lock(&self.tail).filter(|_| !self.is_taken_over.load(Relaxed));
            if let Some(variables) = &mut tail
                && self.can_replay(shared)
            {
                self.replay_oldest(shared, worker.thread, worker.pool, variables);
                share.restart_clock();
                continue;
            }
            let may_run_in_place = tail.is_some() && !worker.pool.schedule.is_exhaustive();
            match (shared.claim(worker, share, may_run_in_place), tail) {
                (Claim::Chunk(chunk), Some(mut variables)) if chunk.channel.is_none() => {
                    code.copy(Variable::Tail, &variables, &mut share.variables);
                    shared.run(worker, share, &chunk);
                    code.copy(Variable::Tail, &share.variables, &mut variables);
                    self.advanced_at.set(now());
                }
                (claim, tail) => {
                    drop(tail);
                    match claim {
                        Claim::Chunk(chunk) => shared.run(worker, share, &chunk),
                        Claim::Wait | Claim::Spent => self.wait(shared, worker),
                    }
                }
            }
        }
    }

    fn wait(&self, shared: &Shared, worker: &Worker) {
        let has_news = |_| {
            self.is_finished(shared)
                || !shared.is_spent() && shared.can_claim()
                || !self.is_taken_over.load(Relaxed) && self.can_replay(shared)
        };
        if shared.is_spent() && !shared.code.site.prints {
            worker.help_until(Some(&shared.cutoff), has_news);
        } else {
            wait_for(worker.thread, |waited| has_news(waited).then_some(()));
        }
    }

    /// Replays every chunk that has been claimed. They must all have run.
    pub fn replay_all(&self, shared: &Shared, worker: &Worker) {
        let mut variables = lock(&self.tail);
        while self.oldest().is_some() {
            self.replay_oldest(shared, worker.thread, worker.pool, &mut variables);
        }
    }

    /// Follows the oldest chunk to its end, unless something before it has failed.
    fn replay_oldest(&self, shared: &Shared, thread: &Thread, pool: &Pool, tail: &mut Variables) {
        let Some((first, channel)) = self.oldest() else { return };
        if shared.code.shape.has_tail {
            shared.code.compile(pool, Role::Replay);
        }
        let (start, was_closed) = (now(), channel.is_closed());
        if !shared.cutoff.excludes(2 * first + 1) {
            let scope = shared.scope(2 * first);
            let reader = Reader::new(&channel, &pool.segments, scope.as_ref());
            if shared.code.shape.has_tail {
                let arguments = shared.code.arguments(tail, 0, &raw const reader as u64);
                let entry = shared.code.entry(Role::Replay);
                if let Err(abort) = call_until_cancelled(thread, scope.as_ref(), entry, &arguments)
                {
                    shared.fail(&pool.runtime, scope.position, abort);
                }
            } else {
                reader.more(thread);
            }
        }
        lock(&self.pending).pop_front();
        let end = now();
        self.advanced_at.set(end);
        if was_closed {
            shared.serial_time.add(end - start);
        }
    }

    /// Hands the owner the tail's variables, once it is alone.
    pub fn finish(&self, worker: &Worker, code: &LoopCode, variables: &mut Variables) {
        code.copy(Variable::Tail, &lock(&self.tail), variables);
        let held = self.held_text.iter().flat_map(|text| std::mem::take(&mut *lock(text)));
        held.for_each(|text| worker.thread.commit(text));
    }

    fn take_over(&self, shared: &Shared, thread: &Thread, pool: &Pool) {
        let replay = || {
            let mut tail = acquire(thread, &self.tail);
            while wait_for(thread, |_| {
                self.oldest().map(|_| true).or(self.is_finished(shared).then_some(false))
            }) {
                self.replay_oldest(shared, thread, pool, &mut tail);
            }
        };
        match &self.held_text {
            Some(held) => thread.capture(&|text| lock(held).push(text), replay),
            None => replay(),
        }
    }
}

impl SharedRef {
    /// Starts a thread for the tail if that is stuck. The caller holds the lock of the owner's slot.
    pub fn watch(self, pool: &Arc<Pool>, now: Nanos) {
        let Some(order) = &self.get().order else { return };
        let is_late = now.saturating_sub(order.advanced_at.get()) > STUCK;
        let is_stuck = order.oldest().is_some_and(|oldest| is_late || oldest.1.is_full());
        if !is_stuck || try_lock(&order.tail).is_none() || order.is_taken_over.swap(true, Relaxed) {
            return;
        }
        let (pool, enlisted) = (Arc::clone(pool), self.enlist());
        let take_over = move || {
            pool.runtime.attach(WORKER_DEPTH_BYTES, |thread| {
                let shared = enlisted.get();
                thread.running(|| {
                    shared.order.iter().for_each(|o| o.take_over(shared, thread, &pool))
                });
            });
            enlisted.leave();
        };
        let builder =
            std::thread::Builder::new().name("tail".into()).stack_size(WORKER_STACK_BYTES);
        if builder.spawn(take_over).is_err() {
            order.is_taken_over.store(false, Relaxed);
            self.leave();
        }
    }
}

//! Groups of calls. The owner offers all but the first, and takes back whatever is still on offer
//! when it gets there, so a call that nobody took is an ordinary call.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::{Arc, Mutex};

use super::Schedule;
use super::account::{Account, Gauge};
use super::channel::Channel;
use super::pool::Job;
use super::protocol::NO_CALL;
use super::scope::{Cutoff, Scope, ScopeRef};
use super::waiting::{Nanos, now, wait_for};
use super::worker::Worker;
use crate::world::lock;
use crate::{Abort, Entry, Roots};

/// What offering a call and taking it back cost, and what more it costs if it is taken.
const FORK_COST: Nanos = 250;
const TAKING_COST: Nanos = 2000;

pub(super) struct Task {
    site: usize,
    entry: Entry,
    /// The owner holds the objects among them in place until its visit ends.
    arguments: Vec<u64>,
    made_in: ScopeRef,
    made_at: Nanos,
    is_offered: bool,
    cutoff: Cutoff,
    output: Option<Channel>,
    /// Zero until another worker has started it.
    started_at: Gauge,
    is_credited: AtomicBool,
    outcome: Mutex<Option<Result<Roots, Abort>>>,
    /// Set with release and read with acquire: the owner then sees all that the call has written.
    is_done: AtomicBool,
}

impl Task {
    pub fn run_for_owner(&self, worker: &Worker) {
        let account = &worker.pool.accounts[worker.pool.sites[self.site].account];
        self.started_at.set(now());
        worker.pool.helped[self.site].add(1);
        account.pay(TAKING_COST);
        if worker.pool.slots.iter().any(|slot| slot.has_offers()) {
            worker.pool.wake_for(account);
        }
        self.run(worker);
        self.credit(account);
    }

    fn run(&self, worker: &Worker) {
        let scope = Scope { parent: self.made_in, cutoff: &self.cutoff, position: 1 };
        let call = || worker.call_in(&scope, self.entry, &self.arguments);
        let outcome = match &self.output {
            Some(channel) => channel.capture(worker.thread, scope.as_ref(), call),
            None => call(),
        };
        let kept = outcome.map(|result| {
            let mut roots = Roots::new(worker.thread);
            roots.words_mut(worker.thread).push(result);
            roots
        });
        *lock(&self.outcome) = Some(kept);
        self.is_done.store(true, Release);
    }

    /// The gain is the time for which the task and its owner have both been at work.
    fn credit(&self, account: &Account) {
        let started_at = self.started_at.get();
        if !self.is_credited.swap(true, Relaxed) && started_at > 0 {
            account.earn(now().saturating_sub(started_at));
        }
    }

    fn is_done(&self) -> bool {
        self.is_done.load(Acquire)
    }
}

impl Worker<'_> {
    /// Returns the mark that closes the visit.
    pub fn fork(&self, index: usize, arities: &[usize]) -> usize {
        let (site, now) = (&self.pool.sites[index], now());
        let account = &self.pool.accounts[site.account];
        let mark = self.open_visit((!site.is_recursive).then_some((site.account, now)));
        let is_shuffled = matches!(self.pool.schedule, Schedule::Shuffle { .. });
        let shares = site.is_recursive || self.should_share(account) && !self.is_too_deep();

        let first = self.tasks.borrow().len();
        self.with_transfer(|transfer| {
            let mut rest = &mut transfer[..];
            for &arity in arities {
                let (call, after) = rest.split_at_mut(1 + arity);
                if call[0] != NO_CALL as u64 {
                    self.hold(&call[1..]);
                    self.tasks.borrow_mut().push(Arc::new(Task {
                        site: index,
                        entry: Entry(call[0] as usize),
                        arguments: call[1..].to_vec(),
                        made_in: self.scope(),
                        made_at: now,
                        is_offered: shares,
                        cutoff: Cutoff::none(),
                        output: site.prints.then(|| Channel::new(!is_shuffled)),
                        started_at: Gauge::default(),
                        is_credited: AtomicBool::new(false),
                        outcome: Mutex::new(None),
                        is_done: AtomicBool::new(false),
                    }));
                }
                call.fill(0);
                rest = after;
            }
        });
        self.tasks.borrow_mut()[first..].reverse();

        if shares && is_shuffled {
            let mut tasks = self.tasks.borrow()[first..].to_vec();
            self.shuffle(&mut tasks);
            tasks.iter().for_each(|task| task.run(self));
        } else if shares && let tasks @ [_, ..] = &self.tasks.borrow()[first..] {
            account.pay(FORK_COST * tasks.len() as u64);
            self.offer(site, tasks.iter().cloned().map(Job::Call), now);
        }
        mark
    }

    fn take_back(&self, task: &Arc<Task>) -> bool {
        !task.is_offered
            || self.withdraw(|job| matches!(job, Job::Call(other) if Arc::ptr_eq(other, task)))
    }

    /// The result of the next call, or `None` if the caller is to make it.
    pub fn join(&self) -> Result<Option<u64>, Abort> {
        let task = self.tasks.borrow_mut().pop().expect("a call is forked before it is joined");
        let site = &self.pool.sites[task.site];
        if self.take_back(&task) {
            if site.is_recursive {
                let now = now();
                self.refuel_after(now - task.made_at, now);
            }
            return Ok(None);
        }
        task.credit(&self.pool.accounts[site.account]);
        match &task.output {
            // Helping could leave the task's text waiting for us, and us for the task.
            Some(channel) => loop {
                let is_done = task.is_done();
                channel.print(self.thread);
                if is_done {
                    break;
                }
                wait_for(self.thread, |_| (task.is_done() || channel.is_full()).then_some(()));
            },
            None => self.help_until(Some(&task.cutoff), |_| task.is_done()),
        }
        let outcome = lock(&task.outcome).take().expect("a task that is done has an outcome");
        outcome.map(|roots| Some(roots.words()[0]))
    }

    /// Cancels all but the oldest `kept` of the calls that have not been joined, and waits for them.
    pub fn cancel_tasks(&self, kept: usize) {
        if self.tasks.borrow().len() <= kept {
            return;
        }
        let mut running = self.tasks.borrow_mut().split_off(kept);
        running.retain(|task| !self.take_back(task) && !task.is_done());
        if !running.is_empty() {
            running.iter().for_each(|task| _ = task.cutoff.lower_to(0));
            let _interruption = self.pool.runtime.interrupt();
            wait_for(self.thread, |_| running.iter().all(|task| task.is_done()).then_some(()));
        }
    }
}

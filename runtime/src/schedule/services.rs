//! The services of [`super::protocol`], as compiled code calls them.

use super::channel::{Channel, Reader};
use super::protocol::{SiteKind, symbol};
use super::worker::Worker;
use crate::{Abort, Thread};

pub(crate) const SERVICES: [(&str, *const ()); 9] = [
    (symbol::BYPASS, bypass as *const ()),
    (symbol::LOOP, run_loop as *const ()),
    (symbol::FORK, fork as *const ()),
    (symbol::JOIN, join as *const ()),
    (symbol::ENTER, enter as *const ()),
    (symbol::LEAVE, leave as *const ()),
    (symbol::DESCEND, descend as *const ()),
    (symbol::LOG_GROW, log_grow as *const ()),
    (symbol::LOG_MORE, log_more as *const ()),
];

fn worker(thread: &Thread) -> &Worker<'_> {
    // SAFETY: only `super::run` starts code that calls these services, and only on workers.
    unsafe { Worker::of(thread) }
}

fn or_raise<T: Default>(thread: &Thread, outcome: Result<T, Abort>) -> T {
    outcome.map_err(|abort| thread.raise(abort)).unwrap_or_default()
}

extern "C" fn run_loop(thread: &Thread, site: u32, guards_hold: u32) -> u32 {
    let worker = worker(thread);
    let SiteKind::Loop(shape) = &worker.pool.sites[site as usize].kind else { return 0 };
    or_raise(thread, worker.run_loop(site as usize, shape, guards_hold != 0)).into()
}

extern "C" fn fork(thread: &Thread, site: u32) -> u32 {
    let worker = worker(thread);
    let SiteKind::Calls(arities) = &worker.pool.sites[site as usize].kind else { return u32::MAX };
    worker.fork(site as usize, arities) as u32
}

extern "C" fn join(thread: &Thread) -> u32 {
    let worker = worker(thread);
    let result = or_raise(thread, worker.join());
    result.map(|word| worker.with_transfer(|transfer| transfer[0] = word)).is_some().into()
}

extern "C" fn enter(thread: &Thread, account: u32) -> u32 {
    let worker = worker(thread);
    let (mark, runs_plain) = worker.enter_recursion(account as usize);
    worker.with_transfer(|transfer| transfer[0] = (!runs_plain).into());
    mark as u32
}

extern "C" fn leave(thread: &Thread, mark: u32) {
    worker(thread).close_visits(mark as usize);
}

extern "C" fn descend(thread: &Thread, account: u32) -> u32 {
    worker(thread).descend(account as usize).into()
}

extern "C" fn bypass(thread: &Thread, state: i64) -> i64 {
    worker(thread).consider_bypass(state)
}

extern "C" fn log_grow(thread: &Thread, log: &Channel, words: u32) {
    let worker = worker(thread);
    if !log.grow(thread, worker.scope(), &worker.pool.segments, words as usize) {
        thread.raise(Abort::Cancelled);
    }
}

extern "C" fn log_more(thread: &Thread, log: &Reader) -> u32 {
    log.more(thread).into()
}

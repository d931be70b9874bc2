//! A thread that looks in every millisecond or so, since compiled code never reads the clock. It
//! reopens gates, ends bypasses, gets work for sleeping workers, and notices tails that are stuck.

use std::sync::Arc;
use std::time::Duration;

use super::Schedule;

use super::pool::Pool;
use super::waiting::{MILLISECOND, Nanos, now};
use crate::Entry;
use crate::world::lock;

const SHORTEST_INTERVAL: Nanos = MILLISECOND;
const LONGEST_INTERVAL: Nanos = 4 * MILLISECOND;
/// Each opened gate may cost a few tiny visits, so this bounds what all sites together can waste.
const GATES_PER_TICK: usize = 8;
const COMPILING_TIME: Nanos = 50 * MILLISECOND;
const STACK_BYTES: usize = 8 << 20;

pub(super) fn start(pool: &Arc<Pool>, entries: Vec<Entry>) {
    if matches!(pool.schedule, Schedule::Shuffle { .. }) {
        return;
    }
    compile_ahead(Arc::clone(pool), entries);
    let pool = Arc::clone(pool);
    let run = move || {
        let mut interval = SHORTEST_INTERVAL;
        while !pool.is_stopped() {
            std::thread::sleep(Duration::from_nanos(interval));
            let longer = (2 * interval).min(LONGEST_INTERVAL);
            interval = if tick(&pool, interval) { SHORTEST_INTERVAL } else { longer };
        }
    };
    spawn("ticker", run);
}

/// Uses a core that is idle while the program starts, so that sites need not wait for their code.
fn compile_ahead(pool: Arc<Pool>, entries: Vec<Entry>) {
    spawn("compiler", move || {
        let deadline = now() + COMPILING_TIME;
        for entry in entries.into_iter().take_while(|_| now() < deadline && !pool.is_stopped()) {
            pool.runtime.program.address(entry);
        }
    });
}

fn spawn(name: &str, run: impl FnOnce() + Send + 'static) {
    // A program that cannot have these threads is slower, and gives the same results.
    drop(std::thread::Builder::new().name(name.into()).stack_size(STACK_BYTES).spawn(run));
}

/// Tells whether there was anything to do.
fn tick(pool: &Arc<Pool>, elapsed: Nanos) -> bool {
    let mut was_needed = (0..GATES_PER_TICK).take_while(|_| pool.open_a_gate()).count() > 0;

    let starved = std::mem::take(&mut *lock(&pool.starved));
    for &account in &starved {
        pool.accounts[account].earn_another_try(elapsed / starved.len() as u64);
        was_needed = true;
    }
    if pool.has_sleepers() {
        if pool.slots.iter().any(|slot| slot.has_offers()) {
            pool.wake();
            was_needed = true;
        }
        was_needed |= pool.demand_work();
    }
    let now = now();
    for slot in &pool.slots {
        slot.end_bypass();
        slot.update(|state| state.ordered.iter().for_each(|shared| shared.watch(pool, now)));
    }
    was_needed
}

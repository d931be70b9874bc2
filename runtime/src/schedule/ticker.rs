//! A thread that looks in every few milliseconds, since compiled code never reads the clock. It
//! reopens gates, ends bypasses, gets work for sleeping workers, and notices tails that are stuck.

use std::sync::Arc;
use std::time::Duration;

use super::Schedule;

use super::pool::Pool;
use super::waiting::{MILLISECOND, Nanos, now};
use crate::Entry;
use crate::world::lock;

const SHORTEST_INTERVAL: Nanos = MILLISECOND;
/// For while no work changes hands. A virtual core spins for a while each time that it has been
/// woken, which slows another hardware thread of the same core.
pub(super) const LONGEST_INTERVAL: Nanos = 10 * MILLISECOND;
/// Each opened gate may cost a few tiny visits, so this bounds what all sites together can waste.
const GATES_PER_MILLISECOND: u64 = 8;
const COMPILING_TIME: Nanos = 50 * MILLISECOND;
const STACK_BYTES: usize = 8 << 20;

pub(super) fn start(pool: &Arc<Pool>, entries: Vec<Entry>) {
    if matches!(pool.schedule, Schedule::Shuffle { .. }) {
        return;
    }
    compile_ahead(Arc::clone(pool), entries);
    let pool = Arc::clone(pool);
    let run = move || {
        let (mut interval, mut taken) = (SHORTEST_INTERVAL, 0);
        while !pool.is_stopped() {
            std::thread::sleep(Duration::from_nanos(interval));
            tick(&pool, interval);
            let before =
                std::mem::replace(&mut taken, pool.slots.iter().map(|slot| slot.taken.get()).sum());
            let is_sharing = taken != before && pool.has_sleepers();
            let longer = (interval + interval / 4).min(LONGEST_INTERVAL);
            interval = if is_sharing { SHORTEST_INTERVAL } else { longer };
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

fn tick(pool: &Arc<Pool>, elapsed: Nanos) {
    pool.open_gates((GATES_PER_MILLISECOND * elapsed / MILLISECOND) as usize);

    let starved = std::mem::take(&mut *lock(&pool.starved));
    for &account in &starved {
        pool.accounts[account].earn_another_try(elapsed / starved.len() as u64);
    }
    if pool.has_sleepers() {
        if pool.slots.iter().any(|slot| slot.has_offers()) {
            pool.wake();
        }
        pool.demand_work();
    }
    let now = now();
    for slot in &pool.slots {
        slot.end_bypass();
        slot.update(|state| state.ordered.iter().for_each(|shared| shared.watch(pool, now)));
    }
}

//! The clock, and waiting without holding up a collection.

use std::sync::{LazyLock, Mutex, MutexGuard, TryLockError};
use std::time::{Duration, Instant};

use crate::Thread;

/// Times and durations are in nanoseconds.
pub(super) type Nanos = u64;

pub(super) const MICROSECOND: Nanos = 1000;
pub(super) const MILLISECOND: Nanos = 1000 * MICROSECOND;

pub(super) fn now() -> Nanos {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    let elapsed = START.elapsed();
    elapsed.as_secs() * 1000 * MILLISECOND + Nanos::from(elapsed.subsec_nanos())
}

/// Spins at first, then gives way to other threads, and at last sleeps for a small part of the
/// time that it has waited.
pub(super) fn pause(waited: Nanos) {
    if waited < 20 * MICROSECOND {
        (0..2).for_each(|_| std::hint::spin_loop());
    } else if waited < 2 * MILLISECOND {
        std::thread::yield_now();
    } else {
        std::thread::sleep(Duration::from_nanos((waited / 64).min(MILLISECOND)));
    }
}

/// Asks `poll`, which is told how long it has taken so far, until it has an answer.
pub(super) fn wait_for<T>(thread: &Thread, mut poll: impl FnMut(Nanos) -> Option<T>) -> T {
    poll(0).unwrap_or_else(|| {
        thread.blocked(|| {
            let start = now();
            loop {
                let waited = now() - start;
                if let Some(answer) = poll(waited) {
                    break answer;
                }
                pause(waited);
            }
        })
    })
}

pub(super) fn try_lock<T>(mutex: &Mutex<T>) -> Option<MutexGuard<'_, T>> {
    match mutex.try_lock() {
        Ok(guard) => Some(guard),
        Err(TryLockError::Poisoned(error)) => Some(error.into_inner()),
        Err(TryLockError::WouldBlock) => None,
    }
}

/// Takes a lock whose holder may run compiled code, and so may be stopped for a collection.
pub(super) fn acquire<'a, T>(thread: &Thread, mutex: &'a Mutex<T>) -> MutexGuard<'a, T> {
    wait_for(thread, |_| try_lock(mutex))
}

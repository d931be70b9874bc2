//! The attached threads, and stopping them all for a collection.
//!
//! Compiled code never polls. A thread stops when it next needs memory, or else in the handler of
//! a signal. The handler does nothing outside compiled code, so the signal is sent until it works.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::thread::Thread;

/// A thread that allocates briskly stops by itself within this time, which is cheaper.
const FIRST_SIGNAL_AFTER: Duration = Duration::from_micros(15);
const SIGNAL_INTERVAL: Duration = Duration::from_micros(40);
/// Most collections of a small heap end sooner than a sleeping thread could be woken.
const SPIN_TIME: Duration = Duration::from_micros(100);

/// Locks a mutex whose data a panic elsewhere cannot have left half changed.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Member(*const Thread);

// SAFETY: other threads use only a member's atomic and constant fields, unless it is blocked and
// the world is stopped. A member leaves the list before its context or its thread ends.
unsafe impl Send for Member {}

impl Member {
    fn is_running(&self) -> bool {
        // SAFETY: see `Send` above.
        unsafe { (*self.0).is_running.load(Ordering::SeqCst) }
    }

    fn interrupt(&self) {
        // SAFETY: see `Send` above.
        unsafe { (*self.0).system.interrupt() }
    }
}

#[derive(Default)]
pub struct World {
    members: Mutex<Vec<Member>>,
    is_stopping: AtomicBool,
    sleepers: Mutex<()>,
    resumed: Condvar,
}

impl World {
    pub fn add(&self, thread: &Thread) {
        lock(&self.members).push(Member(thread));
    }

    pub fn remove(&self, thread: &Thread) {
        lock(&self.members).retain(|member| !std::ptr::eq(member.0, thread));
    }

    #[inline]
    pub fn is_stopping(&self) -> bool {
        self.is_stopping.load(Ordering::SeqCst)
    }

    pub fn interrupt_running(&self) {
        lock(&self.members).iter().filter(|member| member.is_running()).for_each(Member::interrupt);
    }

    /// Runs `body` on the threads, the blocked caller among them, while none is running. Gives
    /// `None` at once if another thread is already stopping them.
    pub fn stopped<R>(&self, body: impl FnOnce(&[&Thread]) -> R) -> Option<R> {
        if self.is_stopping.swap(true, Ordering::SeqCst) {
            return None;
        }
        let members = lock(&self.members);
        let mut waiting: Vec<&Member> = members.iter().collect();
        let mut next_signal = None;
        loop {
            waiting.retain(|member| member.is_running());
            if waiting.is_empty() {
                break;
            }
            let now = Instant::now();
            if now >= *next_signal.get_or_insert(now + FIRST_SIGNAL_AFTER) {
                waiting.iter().for_each(|member| member.interrupt());
                next_signal = Some(now + SIGNAL_INTERVAL);
            }
            std::thread::yield_now();
        }
        // SAFETY: each member is blocked, and stays so until the flag is cleared.
        let threads: Vec<&Thread> = members.iter().map(|member| unsafe { &*member.0 }).collect();
        let result = body(&threads);

        let _sleepers = lock(&self.sleepers);
        // Publishes the collector's writes to each thread that then finds the flag clear.
        self.is_stopping.store(false, Ordering::SeqCst);
        self.resumed.notify_all();
        Some(result)
    }

    pub fn wait_until_resumed(&self) {
        let start = Instant::now();
        while start.elapsed() < SPIN_TIME {
            if !self.is_stopping() {
                return;
            }
            std::thread::yield_now();
        }
        drop(self.resumed.wait_while(lock(&self.sleepers), |()| self.is_stopping()));
    }
}

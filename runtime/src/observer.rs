//! Lets instrumented code tell a checker what it does, during a serial run.

use std::cell::Cell;
use std::ptr::NonNull;

use crate::program::Runtime;
use crate::thread::Thread;

/// The symbol of the service `(probe: I32, words: I64, count: I32)`, which cannot throw.
pub const OBSERVE: &str = "observe";

/// Gets the number of a probe, and the words that the code has stored in its frame for it.
type Observer<'a> = dyn FnMut(u32, &[u64]) + 'a;

thread_local! {
    static OBSERVER: Cell<Option<NonNull<Observer<'static>>>> = const { Cell::new(None) };
}

impl Runtime {
    /// As [`Runtime::run`], with `observer` called for each use of [`OBSERVE`].
    pub fn run_observed(&self, arguments: &[String], observer: &mut Observer) -> i32 {
        struct Installed;
        impl Drop for Installed {
            fn drop(&mut self) {
                OBSERVER.set(None);
            }
        }
        // SAFETY: only the lifetime changes, and the pointer is withdrawn before the borrow ends.
        let observer = unsafe {
            std::mem::transmute::<NonNull<Observer>, NonNull<Observer<'static>>>(observer.into())
        };
        // An observer knows objects by their addresses.
        self.heap.pin();
        OBSERVER.set(Some(observer));
        let _installed = Installed;
        self.run(arguments)
    }
}

pub(crate) extern "C" fn observe(_: &Thread, probe: u32, words: *const u64, count: u32) {
    if let Some(mut observer) = OBSERVER.take() {
        // SAFETY: the observer is installed, and no other call has it. The caller's frame holds
        // that many words.
        unsafe { observer.as_mut()(probe, std::slice::from_raw_parts(words, count as usize)) };
        OBSERVER.set(Some(observer));
    }
}

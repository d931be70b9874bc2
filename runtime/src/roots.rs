//! Words outside the stacks that keep objects alive.

use std::cell::UnsafeCell;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashSet;

use crate::thread::Thread;
use crate::world::lock;

type Words = UnsafeCell<Vec<u64>>;

/// The addresses of the `Words` of all live [`Roots`].
#[derive(Default)]
pub(crate) struct Registry(Mutex<FxHashSet<usize>>);

impl Registry {
    /// # Safety
    /// The world is stopped.
    pub unsafe fn for_each(&self, mut visit: impl FnMut(&[u64])) {
        for &address in lock(&self.0).iter() {
            // SAFETY: registered words are alive, and only running threads change them.
            visit(unsafe { &*(*(address as *const Words)).get() });
        }
    }
}

/// A growing list of words, which the collector scans as it does a stack.
pub(crate) struct Roots {
    words: Arc<Owned>,
    registry: Arc<Registry>,
}

#[repr(transparent)]
struct Owned(Words);

// SAFETY: the words change only through `&mut Roots`, and never during a collection.
unsafe impl Sync for Owned {}

impl Roots {
    pub fn new(thread: &Thread) -> Roots {
        let words = Arc::new(Owned(Words::default()));
        let registry = Arc::clone(&thread.runtime().roots);
        lock(&registry.0).insert(Arc::as_ptr(&words) as usize);
        Roots { words, registry }
    }

    pub fn words(&self) -> &[u64] {
        // SAFETY: changing the words takes `&mut self`.
        unsafe { &*self.words.0.get() }
    }

    /// `thread` is the caller's, which is running, and stays so while it changes the words.
    pub fn words_mut(&mut self, thread: &Thread) -> &mut Vec<u64> {
        assert!(thread.is_running(), "a blocked thread would race with the collector");
        // SAFETY: the only other reader is the collector, which waits for running threads.
        unsafe { &mut *self.words.0.get() }
    }
}

impl Drop for Roots {
    fn drop(&mut self) {
        lock(&self.registry.0).remove(&(Arc::as_ptr(&self.words) as usize));
    }
}

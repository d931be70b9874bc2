//! The heap: a mark-region collector, which moves objects only to bring scattered ones together.
//!
//! Threads bump a cursor through zeroed holes, which are runs of free lines. When the allowance
//! since the last collection is spent, the world stops, what is reachable is marked, and the lines
//! that no marked object touches become the new holes.

mod allocate;
mod collect;
mod compact;
mod conservative;
mod holes;
mod locality;
mod mark;
mod memory;
mod policy;
mod prefault;
mod space;
mod trace;

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

pub(crate) use allocate::LocalHoles;
use holes::Holes;
use locality::Locality;
pub use memory::{HeapOptions, Memory, MemoryError};
use prefault::Prefaulter;

pub(crate) struct Heap {
    memory: Memory,
    /// How many there have been. It changes only while the world is stopped.
    collections: AtomicU64,
    /// How many of them have moved objects.
    compactions: AtomicU64,
    is_pinned: AtomicBool,
    supply: Mutex<Supply>,
}

/// The memory that has not been handed to a thread.
struct Supply {
    holes: Holes,
    /// For building an `OutOfMemoryError` when `holes` is used up.
    reserve: Holes,
    /// How many more bytes are handed out before the next collection.
    allowance: usize,
    /// Every line from here on is free.
    top: usize,
    /// The memory from here on has never been used, and so is zero.
    untouched: usize,
    prefaulter: Prefaulter,
    locality: Locality,
    /// What was left of the threads' buffers at the last collection. They went on using it.
    carried: Vec<Range<usize>>,
}

impl Heap {
    /// The most bytes that it can hold.
    pub fn capacity(&self) -> usize {
        self.memory.main_range().len()
    }

    /// An address stands for the same object for as long as this stays the same.
    pub fn compactions(&self) -> u64 {
        self.compactions.load(Relaxed)
    }

    /// From now on no object moves.
    pub fn pin(&self) {
        self.is_pinned.store(true, Relaxed);
    }

    pub fn new(memory: Memory) -> Heap {
        let (reserve, main) = (memory.reserve_range(), memory.main_range());
        let supply = Supply {
            allowance: policy::first_allowance(memory.options()),
            top: main.start,
            untouched: main.start,
            prefaulter: Prefaulter::new(main.clone()),
            holes: Holes::new(vec![main]),
            reserve: Holes::new(vec![reserve]),
            carried: Vec::new(),
            locality: Locality::new(),
        };
        let (collections, compactions, is_pinned) = Default::default();
        Heap { memory, collections, compactions, is_pinned, supply: Mutex::new(supply) }
    }
}

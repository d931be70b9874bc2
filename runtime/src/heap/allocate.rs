//! Allocation when compiled code finds its buffer too short, and for the runtime's own objects.

use std::ops::Range;
use std::sync::atomic::Ordering;

use super::space::LINE_BYTES;
use super::{Heap, Supply};
use crate::object::{self, ClassNumber, Object};
use crate::thread::Thread;
use crate::world::lock;

/// How much a thread takes at once. Zeroing it brings it into the nearest cache.
const BATCH_BYTES: usize = 32 << 10;
const STRESSED_BATCH_BYTES: usize = 1 << 10;
/// An object of this size gets lines of its own.
const LARGE_BYTES: usize = 8 << 10;

/// Zeroed holes that one thread has in hand, besides its buffer. A collection takes them back.
#[derive(Default)]
pub struct LocalHoles {
    /// The next to use comes last.
    holes: Vec<Range<usize>>,
    collections: u64,
}

/// How hard a request for memory tries.
#[derive(Clone, Copy, PartialEq)]
enum Urgency {
    WithinAllowance,
    AfterCollection,
    FromReserve,
}

impl Thread {
    /// A zeroed object, whose `length` is 0 unless it is an array, or `None` if the heap is full.
    /// The thread is running, and a collection may happen.
    #[inline]
    pub(crate) fn allocate(&self, class: ClassNumber, length: usize) -> Option<Object> {
        let bytes = self.runtime().description.shapes[class as usize].bytes(length);
        let address = self.bump(bytes).or_else(|| self.allocate_slowly(bytes))?;
        // SAFETY: that many zeroed bytes are ours, and with a header they are an object.
        unsafe {
            (address as *mut u64).write(object::header(class, length));
            Some(Object::at(address))
        }
    }

    #[inline]
    fn bump(&self, bytes: usize) -> Option<usize> {
        let start = self.cursor.get();
        (bytes <= self.limit.get() - start).then(|| self.cursor.replace(start + bytes))
    }

    fn allocate_slowly(&self, bytes: usize) -> Option<usize> {
        self.safepoint();
        loop {
            if let Some(address) = self.find_room(bytes, Urgency::WithinAllowance) {
                return Some(address);
            }
            if self.collect() {
                break;
            }
        }
        let address = self.find_room(bytes, Urgency::AfterCollection);
        if address.is_none() && self.uses_reserves.get() {
            return self.find_room(bytes, Urgency::FromReserve);
        }
        address
    }

    fn find_room(&self, bytes: usize, urgency: Urgency) -> Option<usize> {
        let heap = &self.runtime().heap;
        let local = &mut *self.holes.borrow_mut();
        let collections = heap.collections.load(Ordering::Relaxed);
        if std::mem::replace(&mut local.collections, collections) != collections {
            local.holes.clear();
        }
        if local.holes.last().is_none_or(|hole| hole.len() < bytes) {
            heap.hand_out(bytes, urgency, &mut local.holes);
        }
        let hole = local.holes.pop_if(|hole| hole.len() >= bytes)?;
        if bytes < LARGE_BYTES {
            let rest = self.cursor.replace(hole.start + bytes)..self.limit.replace(hole.end);
            if rest.len() >= LINE_BYTES {
                local.holes.push(rest);
            }
        }
        Some(hole.start)
    }

    pub(crate) fn drop_allocation_buffer(&self) {
        self.cursor.set(0);
        self.limit.set(0);
    }

    /// Keeps ordinary objects out of the reserve.
    pub(crate) fn drop_reserved_memory(&self) {
        if self.cursor.get() <= self.runtime().heap.memory.reserve_range().end {
            self.drop_allocation_buffer();
            self.holes.borrow_mut().holes.clear();
        }
    }
}

impl Heap {
    /// Appends zeroed holes to `holes`, the last of which holds `bytes`, or appends nothing.
    fn hand_out(&self, bytes: usize, urgency: Urgency, holes: &mut Vec<Range<usize>>) {
        let batch = match bytes {
            LARGE_BYTES.. => bytes,
            _ if self.memory.options().is_stressed => STRESSED_BATCH_BYTES.max(bytes),
            _ => BATCH_BYTES,
        };
        let first = holes.len();
        let untouched = lock(&self.supply).take(bytes, batch, urgency, holes);
        holes[first..].reverse();
        for hole in &holes[first..] {
            let dirty = hole.end.min(untouched).saturating_sub(hole.start);
            // SAFETY: the hole is free memory that this running thread alone has been given.
            unsafe {
                self.memory.space.hand_out(hole);
                (hole.start as *mut u8).write_bytes(0, dirty);
            }
        }
    }
}

impl Supply {
    /// Takes up to `batch` bytes in holes of at least `bytes`. Gives where zeroing can stop.
    fn take(
        &mut self,
        bytes: usize,
        batch: usize,
        urgency: Urgency,
        holes: &mut Vec<Range<usize>>,
    ) -> usize {
        let untouched = self.untouched;
        if urgency == Urgency::WithinAllowance
            && (self.allowance < batch || self.locality.wants_collection())
        {
            return untouched;
        }
        let source =
            if urgency == Urgency::FromReserve { &mut self.reserve } else { &mut self.holes };
        let mut wanted = batch;
        while wanted >= bytes
            && let Some(hole) = source.take(bytes, wanted)
        {
            wanted = wanted.saturating_sub(hole.len());
            self.allowance = self.allowance.saturating_sub(hole.len());
            self.top = self.top.max(hole.end);
            holes.push(hole);
        }
        self.locality.note_allocation(batch - wanted);
        self.untouched = untouched.max(self.top);
        self.prefaulter.advance(self.untouched);
        untouched
    }
}

//! One collection: stop the world, find the roots, mark, perhaps compact, and gather the holes.

use std::ops::Range;
use std::sync::atomic::Ordering;

use super::conservative::Candidates;
use super::holes::Holes;
use super::policy::{self, Census};
use super::space::LINE_BYTES;
use super::{Heap, Supply, compact, mark};
use crate::object::{REFERENCE_BYTES, expand};
use crate::program::Runtime;
use crate::thread::Thread;
use crate::world::lock;

/// Passing over this many lines costs about as much as marking one object.
const LINES_PER_STEP: usize = 32;

impl Thread {
    /// Returns after a collection, and says whether it was this thread's own.
    pub(super) fn collect(&self) -> bool {
        self.drop_allocation_buffer();
        let runtime = self.runtime();
        // SAFETY: the world is stopped.
        let collect = |threads: &[&Thread]| unsafe { runtime.heap.collect(runtime, threads) };
        self.blocked(|| runtime.world.stopped(collect)).is_some()
    }
}

impl Heap {
    /// # Safety
    /// The world is stopped, and `threads` are all of its threads.
    unsafe fn collect(&self, runtime: &Runtime, threads: &[&Thread]) {
        let supply = &mut *lock(&self.supply);
        let (space, shapes) = (&self.memory.space, &runtime.description.shapes);
        let used = space.range().start..supply.top;

        let mut candidates = Candidates::new(used.clone());
        for thread in threads {
            // SAFETY: this part of a blocked thread's stack stays mapped.
            unsafe { candidates.add_stack(thread.stack_top.get()..thread.stack_base) };
            candidates.add(thread.result.get() as u64);
        }
        // SAFETY: the caller's promise.
        unsafe {
            runtime.roots.for_each(|words| words.iter().for_each(|&word| candidates.add(word)))
        };
        let steps = candidates.words_seen() / 4 + used.len() / (LINE_BYTES * LINES_PER_STEP);
        // SAFETY: the tables still describe the last collection and what was handed out since.
        let mut roots = unsafe { candidates.objects(space, shapes, &supply.carried) };
        let pinned = roots.len();
        let statics = runtime.description.static_references.clone();
        // SAFETY: the description says that references are stored there.
        let held = |slot| expand(unsafe { *(slot as *const u32) });
        roots.extend(statics.clone().step_by(REFERENCE_BYTES).map(held));

        // SAFETY: the world is stopped, and each root is an object or lies below the heap.
        let work = unsafe {
            space.clear(used.clone());
            mark::mark(space.tables(), shapes, &roots, self.memory.options())
        };
        // A signal may have stopped a thread in the middle of an allocation, so it keeps its buffer.
        let buffers = threads.iter().map(|thread| thread.cursor.get()..thread.limit.get());
        supply.carried = buffers.filter(|buffer| !buffer.is_empty()).collect();

        // SAFETY: the world is stopped, and marking is over.
        let live_bytes = unsafe { self.gather_holes(supply) };
        let (steps, jumps, threads) = (steps + work.steps, work.jumps, threads.len());
        let mut census = Census { live_bytes, steps, jumps, threads };
        if self.should_compact(supply, &census) {
            // SAFETY: the holes are free, and only stacks and `Roots` hold addresses.
            census.live_bytes = unsafe {
                space.clear(used);
                let (tables, pinned) = (space.tables(), &roots[..pinned]);
                let top = compact::compact(tables, shapes, &mut supply.holes, pinned, statics);
                supply.top = supply.top.max(top);
                supply.untouched = supply.untouched.max(top);
                self.gather_holes(supply)
            };
            self.compactions.fetch_add(1, Ordering::Relaxed);
        }
        supply.allowance = policy::allowance(&census, self.memory.options());
        supply.locality.note_collection(census.live_bytes);
        self.collections.fetch_add(1, Ordering::Relaxed);
    }

    fn should_compact(&self, supply: &mut Supply, census: &Census) -> bool {
        let is_wanted = match self.memory.options().is_stressed {
            true => self.collections.load(Ordering::Relaxed) % 4 == 1,
            // Copies that filled a tight heap would leave it in pieces too small for an array.
            false => {
                supply.locality.should_compact(census) && 4 * census.live_bytes < self.capacity()
            }
        };
        is_wanted && !self.is_pinned.load(Ordering::Relaxed)
    }

    /// Gives the bytes that stay in use.
    ///
    /// # Safety
    /// The world is stopped, and marking is over.
    unsafe fn gather_holes(&self, supply: &mut Supply) -> usize {
        let (space, main) = (&self.memory.space, self.memory.main_range());
        supply.carried.iter().for_each(|buffer| space.tables().keep_buffer(buffer));
        // SAFETY: the caller's promise.
        let (reserve, mut holes) = unsafe {
            (space.free_runs(self.memory.reserve_range()), space.free_runs(main.start..supply.top))
        };
        if let Some(last) = holes.pop_if(|last| last.end == supply.top) {
            supply.top = last.start;
        }
        let live_bytes = supply.top - main.start - holes.iter().map(Range::len).sum::<usize>();
        holes.push(supply.top..main.end);
        supply.holes = Holes::new(holes);
        supply.reserve = Holes::new(reserve);
        live_bytes
    }
}

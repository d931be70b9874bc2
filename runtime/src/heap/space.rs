//! The heap's two side tables: a state for each line, and a mark for each 16 bytes.
//!
//! Markers on several threads write them without locks. That is safe because all that race for one
//! byte write the same value, and an object that two of them both mark is merely scanned twice.

use std::ops::Range;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use crate::object::{ALIGNMENT, MIN_OBJECT_BYTES};
use crate::platform::{Mapping, prefetch};

pub const LINE_BYTES: usize = 256;
const MARKS_PER_LINE: usize = LINE_BYTES / MIN_OBJECT_BYTES;

/// The states of a line.
pub mod line {
    pub const FREE: u8 = 0;
    /// A marked object starts or ends in it. No other line has marks.
    pub const LIVE: u8 = 1;
    /// It lies wholly inside a marked object.
    pub const COVERED: u8 = 2;
    /// It starts a hole that was handed out since the last collection, and filled from its start.
    pub const FRESH_START: u8 = 3;
    /// It continues such a hole.
    pub const FRESH: u8 = 4;
}

pub struct Space {
    tables: Tables,
    range: Range<usize>,
    _lines: Mapping,
    _marks: Mapping,
}

/// The tables, indexed by address. A marker keeps a copy, which can then stay in registers.
#[derive(Clone, Copy)]
pub struct Tables {
    start: usize,
    /// Where the entries for address 0 would be.
    lines: usize,
    marks: usize,
}

impl Space {
    pub fn new(range: Range<usize>) -> Option<Space> {
        let lines = Mapping::anywhere(range.len() / LINE_BYTES)?;
        let marks = Mapping::anywhere(range.len() / MIN_OBJECT_BYTES)?;
        marks.prefer_huge_pages(1 << 20);
        let tables = Tables {
            start: range.start,
            lines: lines.start().wrapping_sub(range.start / LINE_BYTES),
            marks: marks.start().wrapping_sub(range.start / MIN_OBJECT_BYTES),
        };
        Some(Space { tables, range, _lines: lines, _marks: marks })
    }

    pub fn range(&self) -> &Range<usize> {
        &self.range
    }

    pub fn tables(&self) -> Tables {
        self.tables
    }

    fn line_table(&self, range: &Range<usize>) -> *mut [u8] {
        assert!(self.range.start <= range.start && range.end <= self.range.end);
        let first = self.tables.lines.wrapping_add(range.start / LINE_BYTES);
        std::ptr::slice_from_raw_parts_mut(first as *mut u8, range.len() / LINE_BYTES)
    }

    /// The states of the lines in `range`.
    ///
    /// # Safety
    /// The world is stopped, and nothing marks while the result is in use.
    pub unsafe fn lines(&self, range: Range<usize>) -> &[u8] {
        // SAFETY: the caller's promise.
        unsafe { &*self.line_table(&range) }
    }

    /// Records that a thread will fill `hole` with objects.
    ///
    /// # Safety
    /// The hole is the calling thread's, which is running.
    pub unsafe fn hand_out(&self, hole: &Range<usize>) {
        // SAFETY: the caller's promise.
        let lines = unsafe { &mut *self.line_table(hole) };
        lines.fill(line::FRESH);
        lines[0] = line::FRESH_START;
    }

    /// Makes every line in `range` free, and clears its marks.
    ///
    /// # Safety
    /// The world is stopped, and nothing is marking.
    pub unsafe fn clear(&self, range: Range<usize>) {
        // SAFETY: the caller's promise.
        let lines = unsafe { &mut *self.line_table(&range) };
        let marks = self.tables.mark(range.start).as_ptr().cast::<[u8; MARKS_PER_LINE]>();
        for (group, states) in lines.chunks_mut(64).enumerate() {
            if states.contains(&line::LIVE) {
                // SAFETY: the marks of these lines are inside the table.
                unsafe { marks.add(group * 64).write_bytes(0, states.len()) };
            }
            states.fill(line::FREE);
        }
    }

    /// The runs of free lines in `range`, in order.
    ///
    /// # Safety
    /// As for [`Space::lines`].
    pub unsafe fn free_runs(&self, range: Range<usize>) -> Vec<Range<usize>> {
        // SAFETY: the caller's promise.
        let lines = unsafe { self.lines(range.clone()) };
        let address = |index| range.start + index * LINE_BYTES;
        let (mut runs, mut end) = (Vec::new(), 0);
        loop {
            let start = end + run_length(&lines[end..], |state| state != line::FREE);
            if start == lines.len() {
                return runs;
            }
            end = start + run_length(&lines[start..], |state| state == line::FREE);
            runs.push(address(start)..address(end));
        }
    }
}

/// How many of the first states pass `test`. Whole groups are tested with vector instructions.
fn run_length(states: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let all_pass = |group: &&[u8; 16]| group.iter().fold(true, |all, &state| all & test(state));
    let skipped = 16 * states.as_chunks().0.iter().take_while(all_pass).count();
    skipped + states[skipped..].iter().take_while(|&&state| test(state)).count()
}

/// Every address that is given to these lies in the heap, unless the method says otherwise.
impl Tables {
    #[inline(always)]
    fn mark<'a>(self, address: usize) -> &'a AtomicU8 {
        // SAFETY: the table has an entry for each address in the heap, and outlives its users.
        unsafe { &*(self.marks.wrapping_add(address / MIN_OBJECT_BYTES) as *const AtomicU8) }
    }

    #[inline(always)]
    fn line<'a>(self, address: usize) -> &'a AtomicU8 {
        // SAFETY: the table has an entry for each address in the heap, and outlives its users.
        unsafe { &*(self.lines.wrapping_add(address / LINE_BYTES) as *const AtomicU8) }
    }

    #[inline(always)]
    pub fn prefetch_mark(self, object: usize) {
        prefetch(self.mark(object).as_ptr() as usize);
    }

    /// Null and the objects of the image, which lie below the heap, count as marked.
    #[inline(always)]
    pub fn is_marked(self, object: usize) -> bool {
        object < self.start || self.mark(object).load(Relaxed) != 0
    }

    /// Marks the object, which may lie below the heap, and says whether it was unmarked.
    #[inline(always)]
    pub fn try_mark(self, object: usize) -> bool {
        if self.is_marked(object) {
            return false;
        }
        // The mark says in which half of its 16 bytes the object starts.
        self.mark(object).store(1 | (object & ALIGNMENT) as u8, Relaxed);
        true
    }

    /// The marked object that starts within the same 16 bytes as `address`.
    pub fn marked_near(self, address: usize) -> Option<usize> {
        let mark = self.mark(address).load(Relaxed) as usize;
        (mark != 0).then_some(address - address % MIN_OBJECT_BYTES + (mark & ALIGNMENT))
    }

    pub fn state(self, address: usize) -> u8 {
        self.line(address).load(Relaxed)
    }

    /// Keeps the lines that `bytes` from `start` touch.
    #[inline(always)]
    pub fn keep(self, start: usize, bytes: usize) {
        let last = start + bytes - 1;
        self.line(start).store(line::LIVE, Relaxed);
        self.line(last).store(line::LIVE, Relaxed);
        if bytes > LINE_BYTES {
            for index in start / LINE_BYTES + 1..last / LINE_BYTES {
                self.line(index * LINE_BYTES).store(line::COVERED, Relaxed);
            }
        }
    }

    /// Keeps the lines of a buffer in which objects may yet start.
    pub fn keep_buffer(self, buffer: &Range<usize>) {
        for address in (buffer.start - buffer.start % LINE_BYTES..buffer.end).step_by(LINE_BYTES) {
            self.line(address).store(line::LIVE, Relaxed);
        }
    }
}

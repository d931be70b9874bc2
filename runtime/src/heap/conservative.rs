//! Finding the objects that the words on stacks may refer to.
//!
//! A word may point anywhere into an object, or hold a compressed reference in its low half. It
//! may as well be a number or be stale, so it counts only if it hits an object that survived the
//! last collection or was made since: the references in any other lead to memory that was reused.

use std::ops::Range;

use super::space::{LINE_BYTES, Space, Tables, line};
use crate::object::{MIN_OBJECT_BYTES, Object, Shape, expand};

pub struct Candidates {
    heap: Range<usize>,
    addresses: Vec<usize>,
    words_seen: usize,
}

impl Candidates {
    /// `heap` is the part of the heap that is in use.
    pub fn new(heap: Range<usize>) -> Candidates {
        Candidates { heap, addresses: Vec::new(), words_seen: 0 }
    }

    pub fn add(&mut self, word: u64) {
        self.words_seen += 1;
        for address in [word as usize, expand(word as u32)] {
            if self.heap.contains(&address) {
                self.addresses.push(address);
            }
        }
    }

    /// # Safety
    /// `stack` is mapped and aligned to words.
    pub unsafe fn add_stack(&mut self, stack: Range<usize>) {
        for address in stack.step_by(size_of::<u64>()) {
            // SAFETY: the caller's promise. A blocked thread may be writing this word, but not a
            // reference, and any value that we read is harmless.
            self.add(unsafe { (address as *const u64).read_volatile() });
        }
    }

    pub fn words_seen(&self) -> usize {
        self.words_seen
    }

    /// The addresses of the objects that were hit.
    ///
    /// # Safety
    /// The world is stopped. The tables and `carried` are as the last collection and the
    /// allocations since have left them.
    pub unsafe fn objects(
        mut self,
        space: &Space,
        shapes: &[Shape],
        carried: &[Range<usize>],
    ) -> Vec<usize> {
        // In order of address, no hole is walked twice.
        self.addresses.sort_unstable();
        let mut finder = Finder { tables: space.tables(), shapes, reached: self.heap.start };
        let find = |&address: &usize| {
            if address < finder.reached {
                return None;
            }
            let start = match carried.iter().find(|buffer| buffer.contains(&address)) {
                Some(buffer) => buffer.start,
                None => finder.start_before(address)?,
            };
            // SAFETY: an object or zeroes start there, and objects follow it up to the address.
            unsafe { finder.walk(start.max(finder.reached), address) }
        };
        self.addresses.iter().filter_map(find).collect()
    }
}

struct Finder<'a> {
    tables: Tables,
    shapes: &'a [Shape],
    /// The end of the last object that was looked at.
    reached: usize,
}

impl Finder<'_> {
    /// A place from which objects lie side by side as far as `address`, if any object holds it.
    fn start_before(&self, address: usize) -> Option<usize> {
        match self.tables.state(address) {
            line::FREE => None,
            line::LIVE | line::COVERED => self.survivor_at(address),
            _ => {
                let mut lines =
                    (self.reached..=address - address % LINE_BYTES).rev().step_by(LINE_BYTES);
                let start = lines.find(|&line| self.tables.state(line) == line::FRESH_START);
                Some(start.unwrap_or(self.reached))
            }
        }
    }

    fn survivor_at(&self, address: usize) -> Option<usize> {
        let mut place = address - address % MIN_OBJECT_BYTES;
        while place + MIN_OBJECT_BYTES > self.reached {
            match self.tables.state(place) {
                line::COVERED => place -= place % LINE_BYTES,
                line::LIVE => {
                    if let Some(start) =
                        self.tables.marked_near(place).filter(|&start| start <= address)
                    {
                        // SAFETY: a mark is the start of an object that survived.
                        let bytes = unsafe { Object::at(start) }.bytes(self.shapes);
                        return (address < start + bytes).then_some(start);
                    }
                }
                _ => return None,
            }
            place -= MIN_OBJECT_BYTES;
        }
        None
    }

    /// # Safety
    /// From `start` to `address` lie objects side by side, perhaps followed by zeroes.
    unsafe fn walk(&mut self, start: usize, address: usize) -> Option<usize> {
        self.reached = start;
        // SAFETY: the caller's promise.
        while unsafe { *(self.reached as *const u32) } != 0 {
            // SAFETY: what is not zero there is an object.
            let object = unsafe { Object::at(self.reached) };
            self.reached += object.bytes(self.shapes);
            if address < self.reached {
                return Some(object.address());
            }
        }
        None
    }
}

//! Reserving the address space of one program: its image and then its heap, all below 32 GB.

use std::fmt;
use std::ops::Range;

use super::space::Space;
use crate::object::REFERENCE_SHIFT;
use crate::platform::{self, Mapping};

const ADDRESS_LIMIT: usize = 1 << (32 + REFERENCE_SHIFT);
/// Leaves room below for what the system maps at low addresses.
const LARGEST_HEAP: usize = 28 << 30;
const HUGE_PAGE_BYTES: usize = 2 << 20;
const RESERVE_BYTES: usize = 1 << 20;
/// A program that allocates no more than this never pays for zeroing a huge page.
const SMALL_PAGED_BYTES: usize = 256 << 10;

#[derive(Clone, Copy, Debug, Default)]
pub struct HeapOptions {
    /// By default, a quarter of the memory that is available to the process.
    pub max_bytes: Option<usize>,
    /// Collect very often, to test the collector.
    pub is_stressed: bool,
}

#[derive(Debug)]
pub struct MemoryError {
    heap_bytes: usize,
}

impl fmt::Display for MemoryError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "cannot reserve a heap of {} MB", self.heap_bytes >> 20)?;
        if self.heap_bytes > LARGEST_HEAP {
            write!(formatter, ": the limit is {} GB", LARGEST_HEAP >> 30)?;
        }
        Ok(())
    }
}

impl std::error::Error for MemoryError {}

pub struct Memory {
    mapping: Mapping,
    image_bytes: usize,
    options: HeapOptions,
    pub(super) space: Space,
}

impl Memory {
    /// The image holds the program's statics, tables and constant objects. It starts as zeroes.
    pub fn reserve(image_bytes: usize, options: HeapOptions) -> Result<Memory, MemoryError> {
        let mut heap_bytes = options
            .max_bytes
            .unwrap_or_else(|| (platform::available_memory() / 4).min(LARGEST_HEAP));
        loop {
            if let Some(memory) = Memory::map(image_bytes, heap_bytes, options) {
                return Ok(memory);
            }
            if options.max_bytes.is_some() || heap_bytes < HUGE_PAGE_BYTES {
                return Err(MemoryError { heap_bytes });
            }
            heap_bytes /= 2;
        }
    }

    fn map(image_bytes: usize, heap_bytes: usize, options: HeapOptions) -> Option<Memory> {
        if heap_bytes > LARGEST_HEAP {
            return None;
        }
        let small_paged = RESERVE_BYTES + SMALL_PAGED_BYTES;
        let huge_from = (image_bytes + small_paged).next_multiple_of(HUGE_PAGE_BYTES);
        let heap_from = huge_from - small_paged;
        let heap_to = heap_from + RESERVE_BYTES + heap_bytes.next_multiple_of(64 << 10);
        let bytes = heap_to.next_multiple_of(HUGE_PAGE_BYTES);
        // High addresses come first: a small integer on a stack then never looks like a reference.
        let mut places = (1 << 30..=ADDRESS_LIMIT.checked_sub(bytes)?).rev().step_by(1 << 30);
        let mapping = places.find_map(|place| Mapping::at(place, bytes))?;
        mapping.prefer_huge_pages(huge_from);
        let space = Space::new(mapping.start() + heap_from..mapping.start() + heap_to)?;
        Some(Memory { mapping, image_bytes, options, space })
    }

    pub fn image_address(&self) -> usize {
        self.mapping.start()
    }

    pub fn image_mut(&mut self) -> &mut [u8] {
        // SAFETY: the mapping starts with the image, which no program is using yet.
        unsafe { std::slice::from_raw_parts_mut(self.mapping.start() as *mut u8, self.image_bytes) }
    }

    pub(super) fn options(&self) -> HeapOptions {
        self.options
    }

    pub(super) fn reserve_range(&self) -> Range<usize> {
        self.space.range().start..self.space.range().start + RESERVE_BYTES
    }

    pub(super) fn main_range(&self) -> Range<usize> {
        self.reserve_range().end..self.space.range().end
    }
}

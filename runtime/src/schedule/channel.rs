//! What a piece of work leaves to be done in program order: its printed text, and its log of the
//! values that the loop's tail needs. A channel is bounded: its writer waits while it is full.

use std::collections::VecDeque;
use std::mem::offset_of;
use std::sync::Mutex;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

use super::protocol::{LOG_CURSOR_OFFSET, LOG_LIMIT_OFFSET};
use super::scope::ScopeRef;
use super::waiting::{MILLISECOND, Nanos, wait_for};
use crate::world::lock;
use crate::{Captured, Roots, Thread};

const SEGMENT_WORDS: usize = 2048;
const MOST_SPARE_SEGMENTS: usize = 256;
pub(super) const CAPACITY_BYTES: usize = 8 << 20;
/// A writer that has been silent for this long may be in an endless loop, so its last records are
/// read where they lie.
const SILENCE: Nanos = 20 * MILLISECOND;

#[derive(Default)]
pub(super) struct SegmentPool(Mutex<Vec<Roots>>);

impl SegmentPool {
    fn take(&self, thread: &Thread, words: usize) -> Roots {
        let spare = lock(&self.0).pop();
        let mut segment = spare.unwrap_or_else(|| Roots::new(thread));
        segment.words_mut(thread).resize(words.max(SEGMENT_WORDS), 0);
        segment
    }

    fn give(&self, thread: &Thread, mut segment: Roots) {
        segment.words_mut(thread).clear();
        let mut spare = lock(&self.0);
        if spare.len() < MOST_SPARE_SEGMENTS {
            spare.push(segment);
        }
    }
}

/// The two addresses that compiled code reads and advances.
#[derive(Default)]
#[repr(C)]
struct Window {
    cursor: AtomicU64,
    limit: AtomicU64,
}

const _: () = assert!(offset_of!(Window, cursor) == LOG_CURSOR_OFFSET as usize);
const _: () = assert!(offset_of!(Window, limit) == LOG_LIMIT_OFFSET as usize);

impl Window {
    fn set(&self, cursor: u64, limit: u64) {
        self.cursor.store(cursor, Relaxed);
        self.limit.store(limit, Relaxed);
    }
}

struct Segment {
    words: Roots,
    start: u64,
    /// Where its records end, once the writer has moved on.
    end: Option<u64>,
}

#[derive(Default)]
struct Contents {
    segments: VecDeque<Segment>,
    text: Vec<Captured>,
}

/// Its address is the log that a loop's bulk writes to. Whole segments and text change hands under
/// the lock, and the rest with `is_closed`, which is set with release and read with acquire.
#[repr(C)]
pub(super) struct Channel {
    window: Window,
    contents: Mutex<Contents>,
    bytes: AtomicUsize,
    is_bounded: bool,
    is_closed: AtomicBool,
}

impl Channel {
    pub fn new(is_bounded: bool) -> Channel {
        Channel {
            window: Window::default(),
            contents: Mutex::default(),
            bytes: AtomicUsize::new(0),
            is_bounded,
            is_closed: AtomicBool::new(false),
        }
    }

    pub fn bytes(&self) -> usize {
        self.bytes.load(Relaxed)
    }

    pub fn is_full(&self) -> bool {
        self.is_bounded && self.bytes() >= CAPACITY_BYTES
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Acquire)
    }

    /// Tells whether there is room, or else `writer` has been cancelled.
    fn wait_for_room(&self, thread: &Thread, writer: ScopeRef) -> bool {
        let has_room = |_| (!self.is_full()).then_some(true);
        wait_for(thread, |waited| has_room(waited).or(writer.is_cancelled().then_some(false)))
    }

    /// Runs `body`, and keeps what it prints.
    pub fn capture<R>(&self, thread: &Thread, writer: ScopeRef, body: impl FnOnce() -> R) -> R {
        let keep = |text: Captured| {
            if self.wait_for_room(thread, writer) {
                self.bytes.fetch_add(text.bytes(), Relaxed);
                lock(&self.contents).text.push(text);
            }
        };
        thread.capture(&keep, body)
    }

    /// Prints the text that has been kept so far.
    pub fn print(&self, thread: &Thread) {
        let pieces = std::mem::take(&mut lock(&self.contents).text);
        for text in pieces {
            self.bytes.fetch_sub(text.bytes(), Relaxed);
            thread.commit(text);
        }
    }

    /// Gives the writer a new segment, unless it has been cancelled.
    pub fn grow(
        &self,
        thread: &Thread,
        writer: ScopeRef,
        pool: &SegmentPool,
        words: usize,
    ) -> bool {
        self.seal();
        if !self.wait_for_room(thread, writer) {
            return false;
        }
        let mut words = pool.take(thread, words);
        let room = words.words_mut(thread).as_mut_ptr_range();
        let (start, end) = (room.start as u64, room.end as u64);
        self.bytes.fetch_add((end - start) as usize, Relaxed);
        let mut contents = lock(&self.contents);
        self.window.set(start, end);
        contents.segments.push_back(Segment { words, start, end: None });
        true
    }

    fn seal(&self) {
        if let Some(last) = lock(&self.contents).segments.back_mut() {
            last.end.get_or_insert(self.window.cursor.load(Relaxed));
        }
    }

    pub fn close(&self) {
        self.seal();
        self.is_closed.store(true, Release);
    }
}

/// Its address is the log that a loop's tail reads.
#[repr(C)]
pub(super) struct Reader<'a> {
    window: Window,
    channel: &'a Channel,
    pool: &'a SegmentPool,
    scope: ScopeRef,
}

impl<'a> Reader<'a> {
    pub fn new(channel: &'a Channel, pool: &'a SegmentPool, scope: ScopeRef) -> Reader<'a> {
        Reader { window: Window::default(), channel, pool, scope }
    }

    /// Waits for more records, printing any text meanwhile. Tells whether there are any.
    pub fn more(&self, thread: &Thread) -> bool {
        let channel = self.channel;
        let mut readable = 0;
        loop {
            let is_closed = channel.is_closed();
            channel.print(thread);
            if self.advance(thread, readable) {
                return true;
            }
            if is_closed || self.scope.is_cancelled() {
                return false;
            }
            let is_silent = wait_for(thread, |waited| {
                let has_news = channel.is_closed() || channel.is_full() || self.has_sealed();
                (has_news || waited > SILENCE).then_some(!has_news)
            });
            readable = if is_silent { self.settled_cursor(thread) } else { 0 };
        }
    }

    fn has_sealed(&self) -> bool {
        lock(&self.channel.contents).segments.front().is_some_and(|first| first.end.is_some())
    }

    /// The writer's cursor. Compiled code advances it with a plain store, so we interrupt the
    /// writer: the kernel's barriers then make the records before the cursor visible.
    fn settled_cursor(&self, thread: &Thread) -> u64 {
        let cursor = self.channel.window.cursor.load(Acquire);
        let _interruption = thread.runtime().interrupt();
        wait_for(thread, |waited| (waited > 2 * MILLISECOND).then_some(()));
        cursor
    }

    /// Moves the window to unread records: those of sealed segments, and of the open one as far as
    /// `readable`.
    fn advance(&self, thread: &Thread, readable: u64) -> bool {
        let mut contents = lock(&self.channel.contents);
        while let Some(first) = contents.segments.front() {
            let bytes = size_of_val(first.words.words());
            let holds = |address| (first.start..=first.start + bytes as u64).contains(&address);
            let from = self.window.cursor.load(Relaxed).max(first.start);
            let to = first.end.or(holds(readable).then_some(readable)).unwrap_or(from);
            if from < to {
                self.window.set(from, to);
                return true;
            }
            let Some(spent) = contents.segments.pop_front_if(|first| first.end.is_some()) else {
                break;
            };
            self.window.set(0, 0);
            self.channel.bytes.fetch_sub(bytes, Relaxed);
            self.pool.give(thread, spent.words);
        }
        false
    }
}

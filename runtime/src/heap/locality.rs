//! When compaction is worth its time.
//!
//! A program that waits for memory allocates slowly, so it would seldom collect. It is therefore
//! given a collection once it has run for several times what compacting would take. If it allocates
//! no faster afterwards, that did not help, and it has to wait longer for the next.

use std::time::{Duration, Instant};

use super::policy::Census;

/// A smaller heap stays in the caches. A larger one would need too much room for the copies.
const SIZES: std::ops::Range<usize> = 2 << 20..256 << 20;
/// A rough cost of marking and copying scattered objects.
const NANOS_PER_KILOBYTE: usize = 1500;
const LEAST_PATIENCE: u32 = 8;
/// The program's speed is the time that it takes to allocate this much.
const LAP_BYTES: usize = 256 << 10;

pub struct Locality {
    /// How many times the cost of compacting the program has to run first.
    patience: u32,
    considered_at: Instant,
    live_bytes: usize,
    /// What has been handed out since the last collection, and since the lap began.
    new_bytes: usize,
    lap_bytes: usize,
    lap_start: Instant,
    last_lap: Duration,
    /// The lap before a compaction, until the one after it has ended.
    lap_to_beat: Option<Duration>,
    wants_collection: bool,
}

impl Locality {
    pub fn new() -> Locality {
        let now = Instant::now();
        Locality {
            patience: LEAST_PATIENCE,
            considered_at: now,
            live_bytes: 0,
            new_bytes: 0,
            lap_bytes: 0,
            lap_start: now,
            last_lap: Duration::ZERO,
            lap_to_beat: None,
            wants_collection: false,
        }
    }

    pub fn wants_collection(&self) -> bool {
        self.wants_collection
    }

    pub fn note_allocation(&mut self, bytes: usize) {
        self.new_bytes += bytes;
        self.lap_bytes += bytes;
        if self.lap_bytes < LAP_BYTES {
            return;
        }
        let now = Instant::now();
        self.last_lap = (now - self.lap_start).mul_f64(LAP_BYTES as f64 / self.lap_bytes as f64);
        (self.lap_start, self.lap_bytes) = (now, 0);
        self.patience = match self.lap_to_beat.take() {
            Some(before) if self.last_lap < before.mul_f64(0.85) => LEAST_PATIENCE,
            Some(_) => self.patience.saturating_mul(4),
            None => self.patience,
        };
        self.wants_collection =
            self.new_bytes >= self.live_bytes / 16 && self.is_due(self.live_bytes + self.new_bytes);
    }

    fn is_due(&self, bytes: usize) -> bool {
        let cost = Duration::from_nanos((bytes / 1024 * NANOS_PER_KILOBYTE) as u64);
        // A program that allocates briskly is not waiting for memory.
        let is_slow = self.last_lap > Duration::from_nanos(4 * LAP_BYTES as u64);
        is_slow && SIZES.contains(&bytes) && self.considered_at.elapsed() >= cost * self.patience
    }

    /// Whether the collection that has found this should go on to compact.
    pub fn should_compact(&mut self, census: &Census) -> bool {
        let is_due = self.wants_collection || self.is_due(census.live_bytes);
        let is_scattered = SIZES.contains(&census.live_bytes) && 8 * census.jumps > census.steps;
        if is_due {
            self.considered_at = Instant::now();
            self.lap_to_beat = Some(self.last_lap);
        }
        is_due && is_scattered
    }

    pub fn note_collection(&mut self, live_bytes: usize) {
        (self.live_bytes, self.new_bytes, self.wants_collection) = (live_bytes, 0, false);
        (self.lap_start, self.lap_bytes) = (Instant::now(), 0);
    }
}

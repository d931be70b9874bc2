//! The accesses to one variable that a later one could still conflict with.

use smallvec::SmallVec;
use uma_mil::Loc;

/// Counts the starts of activations, iterations and calls, from 1.
pub type Time = u64;

const LOC_BITS: u32 = 26;

/// When and where an access was made. The default is older than any activation.
#[derive(Clone, Copy, Default)]
pub struct Stamp(u64);

impl Stamp {
    pub fn new(time: Time, loc: Loc) -> Stamp {
        Stamp(time << LOC_BITS | u64::from(loc.as_u32()) & ((1 << LOC_BITS) - 1))
    }

    pub fn time(self) -> Time {
        self.0 >> LOC_BITS
    }

    pub fn loc(self) -> Loc {
        Loc::from_u32(self.0 as u32 & ((1 << LOC_BITS) - 1))
    }
}

/// An access before the last write was tested against that write, which now stands for it.
#[derive(Clone, Default)]
pub struct History {
    pub write: Stamp,
    /// Since that write, the oldest first. Of reads that lie in the same live activations, only the
    /// first is needed: whatever conflicts with another conflicts with it.
    pub reads: SmallVec<[Stamp; 2]>,
}

impl History {
    pub fn add_write(&mut self, stamp: Stamp) {
        self.write = stamp;
        self.reads.clear();
    }

    /// `level` gives the number of live activations that had started by some time.
    pub fn add_read(&mut self, stamp: Stamp, innermost_start: Time, level: impl Fn(Time) -> usize) {
        if self.reads.last().is_some_and(|last| last.time() >= innermost_start) {
            return;
        }
        while let [.., last] = self.reads[..] {
            let before = self.reads.iter().nth_back(1).map_or(0, |read| level(read.time()));
            if level(last.time()) > before {
                break;
            }
            self.reads.pop();
        }
        self.reads.push(stamp);
    }
}

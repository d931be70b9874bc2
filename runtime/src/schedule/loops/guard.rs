//! Checks on entry that the iterations of a loop use distinct objects or indices.

use rustc_hash::FxHashMap;

use super::Visit;
use crate::object::MIN_OBJECT_BYTES;
use crate::schedule::protocol::{INTEGER_KEY, REFERENCE_KEY};
use crate::{Abort, Entry};

const BATCH: usize = 256;
/// A longer walk may be endless, so its guard fails.
const LONGEST_WALK: u64 = 1 << 28;

/// A bitmap in pages of one cache line, so that dense keys are cheap and sparse ones possible.
#[derive(Default)]
struct KeySet(FxHashMap<u64, [u64; 8]>);

impl KeySet {
    /// Tells whether the key is new.
    fn insert(&mut self, key: u64) -> bool {
        let word = &mut self.0.entry(key / 512).or_default()[(key / 64 % 8) as usize];
        let bit = 1 << (key % 64);
        std::mem::replace(word, *word | bit) & bit == 0
    }
}

impl Visit<'_> {
    /// Whether the guards hold for the iterations that are left, unless there are over `most`.
    pub(super) fn guards_hold(&self, most: u64) -> Result<Option<bool>, Abort> {
        for guard in self.code.guards() {
            match self.is_distinct(guard, most)? {
                Some(true) => {}
                None => return Ok(None),
                Some(false) => {
                    self.account.statistics.failed_guards.add(1);
                    return Ok(Some(false));
                }
            }
        }
        Ok(Some(true))
    }

    fn is_distinct(&self, guard: Entry, most: u64) -> Result<Option<bool>, Abort> {
        let left = self.total.map(|total| total - self.done);
        if left.is_some_and(|left| left > most) {
            return Ok(None);
        }
        let (mut variables, mut keys, mut walked) = (self.variables, KeySet::default(), 0);
        let heap = &self.worker.pool.runtime.heap;
        let compactions = heap.compactions();
        while walked < most.min(LONGEST_WALK) {
            let mut batch = [[0_u64; 2]; BATCH];
            let count = left.map_or(BATCH as u64, |left| (left - walked).min(BATCH as u64));
            let arguments = self.code.arguments(&mut variables, count, batch.as_mut_ptr() as u64);
            let found = match self.worker.call(guard, &arguments) {
                Err(Abort::Thrown(_)) => return Ok(Some(false)),
                outcome => outcome?,
            };
            let is_new = |&[key, kind]: &[u64; 2]| match kind as i64 {
                INTEGER_KEY => keys.insert(key),
                REFERENCE_KEY if key != 0 => keys.insert(key / MIN_OBJECT_BYTES as u64),
                _ => true,
            };
            // An object that has moved would seem to be another.
            if heap.compactions() != compactions || !batch[..found as usize].iter().all(is_new) {
                return Ok(Some(false));
            }
            walked += found;
            if found < count || left == Some(walked) {
                return Ok(Some(true));
            }
        }
        Ok((walked >= LONGEST_WALK).then_some(false))
    }
}

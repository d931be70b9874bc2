//! A site's writes: the accesses that each could conflict with, and those that outlast the site.

use rustc_hash::FxHashMap;
use uma_effects::Slot;
use uma_mil::Value;

use super::{Access, Overlaps};
use crate::Touch;

/// The pairs of accesses that are to the same slot, one of them a write, in both orders.
pub fn rival_pairs(accesses: &[Access]) -> Vec<(usize, usize)> {
    let mut by_slot: FxHashMap<Slot, Vec<usize>> = FxHashMap::default();
    for (index, access) in accesses.iter().enumerate() {
        by_slot.entry(access.touch.slot).or_default().push(index);
    }
    let everything: Vec<usize> = (0..accesses.len()).collect();
    let mut pairs = Vec::new();
    for (write, access) in accesses.iter().enumerate().filter(|(_, access)| access.touch.is_write) {
        let slot = access.touch.slot;
        let same = if slot == Slot::Any { &everything } else { &by_slot[&slot] };
        for &other in same.iter().chain(by_slot.get(&Slot::Any).into_iter().flatten()) {
            pairs.extend([(write, other), (other, write)]);
        }
    }
    // Those with a later read come first: a value that flows is the clearest explanation.
    pairs
        .sort_unstable_by_key(|&(earlier, later)| (accesses[later].touch.is_write, later, earlier));
    pairs.dedup();
    pairs
}

/// One write for each slot of older objects that the chosen instructions write.
pub fn lasting_writes(overlaps: &[Overlaps], is_chosen: impl Fn(Value) -> bool) -> Vec<Touch> {
    let mut writes: Vec<Touch> = Vec::new();
    for overlaps in overlaps {
        for access in overlaps
            .footprint
            .accesses
            .iter()
            .filter(|access| access.touch.is_write && is_chosen(access.touch.inst))
        {
            if overlaps.reaches_old(access)
                && writes.iter().all(|known| known.slot != access.touch.slot)
            {
                writes.push(access.touch.clone());
            }
        }
    }
    writes
}

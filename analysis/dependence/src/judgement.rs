//! What loops and groups of calls have in common: the outcome for one copy of a site's code, and the
//! search for conflicts among its accesses.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use uma_effects::Slot;
use uma_mil::{Block, Value};
use uma_shape::Heap;

use crate::code::Code;
use crate::footprint::{Access, Overlaps};
use crate::handlers::Handlers;
use crate::outside::Outside;
use crate::world::World;
use crate::{EntryCheck, Evidence, Guard, Obstacle, Plan, Touch, Verdict};

pub struct Judgement {
    pub verdict: Verdict,
    pub evidence: Evidence,
    /// For a serial site, one that pretends that there is no dependence.
    pub plan: Option<Plan>,
}

impl Judgement {
    pub fn serial(obstacle: Obstacle, assumed: Option<Plan>) -> Judgement {
        let evidence = Evidence { obstacle: Some(obstacle), ..Evidence::default() };
        Judgement { verdict: Verdict::Serial, evidence, plan: assumed }
    }

    /// Guards against each class that the site may be the first to initialise.
    pub fn guard_initialisation(
        &mut self,
        outside: &Outside,
        heaps: &[Rc<Heap>],
        guards: &mut Vec<Guard>,
    ) {
        for &(class, at) in outside
            .initialises
            .iter()
            .filter(|(class, _)| heaps.iter().any(|heap| !heap.is_initialised(*class)))
        {
            guards.push(Guard::Initialised(class));
            self.note_check(
                EntryCheck::Initialised(class),
                Obstacle::Initialisation(Some(class), at),
            );
        }
    }

    /// Makes it guarded. The first check's obstacle is the one that is reported.
    pub fn note_check(&mut self, check: EntryCheck, settles: Obstacle) {
        if self.verdict != Verdict::Guarded {
            (self.verdict, self.evidence.obstacle) = (Verdict::Guarded, Some(settles));
        }
        self.evidence.checks.push(check);
    }
}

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

/// Fails if, after an exception, a handler could see a write that was made out of turn.
pub fn check_handlers(
    world: &World,
    handlers: &Handlers,
    code: &Code,
    handler: Option<Block>,
    writes: &[Touch],
) -> Result<(), Obstacle> {
    if writes.is_empty() {
        return Ok(());
    }
    let reads = handlers.after(world, code.body.id, handler);
    let seen = writes.iter().find_map(|write| Some((reads.handler_reading(write.slot)?, write)));
    seen.map_or(Ok(()), |(at, write)| Err(Obstacle::Handler { at, write: Some(write.clone()) }))
}

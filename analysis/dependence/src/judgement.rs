//! The outcome for one copy of a site's code, be it a loop or a group of calls.

use std::rc::Rc;

use uma_shape::Heap;

use crate::outside::Outside;
use crate::{EntryCheck, Evidence, Guard, Obstacle, Plan, Verdict};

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

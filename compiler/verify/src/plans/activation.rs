//! One execution of a site, from entering it to leaving it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use uma_mil::Loc;

use super::guards::Guards;
use super::history::{Stamp, Time};
use crate::mirror::Location;
use crate::report::Finding;

#[derive(Clone)]
pub struct Suspicion {
    pub finding: Finding,
    pub is_heap_conflict: bool,
}

#[derive(Default)]
pub struct Activation {
    pub claim: usize,
    /// The depth of its function's frame.
    pub depth: usize,
    pub start: Time,
    /// When the current iteration or call started.
    pub boundary: Time,
    /// The iterations that have got to the latch, or the calls that have been followed by another.
    pub rounds: u64,
    /// The index of the latest call in its group.
    pub position: usize,
    pub guards: Guards,
    /// What the header's parameters started as.
    pub firsts: SmallVec<[u64; 4]>,
    pub trips: Option<u64>,
    /// The serials of the objects that were made ahead in this round, in order.
    pub private: Vec<u64>,
    /// The first output, and the first input.
    pub effects: [Stamp; 2],
    /// What the tail has done in this iteration: where, and whether it has written.
    pub tail: FxHashMap<Location, (Loc, bool)>,
    /// Found in this round. It counts unless this is a loop's last, which runs serially.
    pub in_round: Option<Suspicion>,
    /// Found in what runs ahead in this round. From here on the guards may see other values than
    /// they would have, so it counts unless they have failed by the round's end.
    pub ahead: Option<Suspicion>,
    /// Counts unless a guard fails.
    pub held: Option<Suspicion>,
    pub certain: Option<Suspicion>,
}

impl Activation {
    pub fn end_round(&mut self, is_shared: bool) {
        let (in_round, ahead) = (self.in_round.take(), self.ahead.take());
        if !self.guards.have_failed {
            self.certain = self.certain.take().or(ahead);
            self.held = self.held.take().or(in_round.filter(|_| is_shared));
        }
        self.tail.clear();
    }

    /// Whether there is anything left to find out.
    pub fn is_open(&self) -> bool {
        !self.guards.have_failed && self.certain.is_none()
    }

    pub fn suspect(&mut self, is_ahead: bool, suspicion: impl FnOnce() -> Suspicion) {
        if self.is_open() && (is_ahead || self.held.is_none()) {
            (if is_ahead { &mut self.ahead } else { &mut self.in_round })
                .get_or_insert_with(suspicion);
        }
    }

    /// As [`Activation::suspect`], for anything but a conflict between two accesses.
    pub fn complain(&mut self, is_ahead: bool, finding: impl FnOnce() -> Finding) {
        self.suspect(is_ahead, || Suspicion { finding: finding(), is_heap_conflict: false });
    }

    pub fn outcome(self) -> Option<Suspicion> {
        self.held.filter(|_| !self.guards.have_failed).or(self.certain)
    }
}

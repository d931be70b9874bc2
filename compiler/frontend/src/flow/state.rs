//! What is known at a point of the code, whichever way control took to it.

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use crate::symbols::LocalId;

/// The number of a local variable or a blank final field.
pub(super) type Slot = usize;

/// The default is the state of code that nothing reaches, where everything holds vacuously.
#[derive(Clone, Default)]
pub(super) struct State {
    /// As the rules of reachability see it, which ignore the value of an `if`'s condition.
    pub is_reachable: bool,
    maybe_unassigned: FixedBitSet,
    maybe_assigned: FixedBitSet,
    /// The pattern variables whose test has succeeded.
    pub matched: SmallVec<[LocalId; 2]>,
}

impl State {
    /// The state on the way that a constant condition never takes.
    pub fn vacuous(&self) -> State {
        State { is_reachable: self.is_reachable, matched: self.matched.clone(), ..State::default() }
    }

    pub fn is_surely_assigned(&self, slot: Slot) -> bool {
        !self.maybe_unassigned.contains(slot)
    }

    pub fn may_be_assigned(&self, slot: Slot) -> bool {
        self.maybe_assigned.contains(slot)
    }

    pub fn declare(&mut self, slot: Slot) {
        self.maybe_unassigned.grow_and_insert(slot);
    }

    pub fn assign(&mut self, slot: Slot) {
        self.maybe_unassigned.grow(slot + 1);
        self.maybe_unassigned.remove(slot);
        self.perhaps_assign(slot);
    }

    pub fn perhaps_assign(&mut self, slot: Slot) {
        self.maybe_assigned.grow_and_insert(slot);
    }

    pub fn join(&mut self, other: &State) {
        self.maybe_unassigned.union_with(&other.maybe_unassigned);
        self.maybe_assigned.union_with(&other.maybe_assigned);
        if !self.is_reachable {
            self.matched = other.matched.clone();
        } else if other.is_reachable {
            self.matched.retain(|local| other.matched.contains(local));
        }
        self.is_reachable |= other.is_reachable;
    }

    /// Control goes on through a `finally` block that ends in `end`.
    pub fn pass_through(&mut self, end: &State) {
        if self.is_reachable {
            self.maybe_unassigned.intersect_with(&end.maybe_unassigned);
            self.maybe_assigned.union_with(&end.maybe_assigned);
        }
    }
}

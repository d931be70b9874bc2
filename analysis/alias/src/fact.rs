//! One abstract object.

use crate::sets::{Holds, Sets, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Reach {
    /// Never stored, so no load can find it.
    Confined,
    Escaped,
    /// Past the limits: any variable may point to it.
    Unknown,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Fact<Set> {
    pub set: Set,
    pub reach: Reach,
}

impl<Set: Clone + Default + Eq> Fact<Set> {
    pub fn unheld(reach: Reach) -> Fact<Set> {
        Fact { set: Set::default(), reach }
    }

    pub fn is_unheld(&self) -> bool {
        self.set == Set::default()
    }

    pub fn reaching(&self, reach: Reach) -> Fact<Set> {
        Fact { set: self.set.clone(), reach: self.reach.max(reach) }
    }

    pub fn holds(&self, sets: &impl Sets<Set = Set>, var: Var) -> Holds {
        if self.reach == Reach::Unknown { Holds::Maybe } else { sets.holds(&self.set, var) }
    }
}

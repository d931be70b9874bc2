//! What the analysis needs from a representation of sets of variables.

use std::hash::Hash;

use cranelift_entity::entity_impl;

/// A reference value of one function. If one's definition dominates another's, its number is lower.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(u32);
entity_impl!(Var, "var");

/// Whether a variable points to an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Holds {
    No,
    /// What widening leaves in place of two sets, one with the variable and one without.
    Maybe,
    Yes,
}

pub trait Sets: Default {
    /// Two are equal exactly when they have the same members. The default is the empty set.
    type Set: Clone + Default + Eq + Hash;

    /// Adds a variable that has just been defined, and so is above every member.
    fn with(&mut self, set: &Self::Set, var: Var, holds: Holds) -> Self::Set;

    /// Removes those members for which `is_dead` holds. None below `lowest` is one of them.
    fn without(&mut self, set: &Self::Set, lowest: Var, is_dead: impl Fn(Var) -> bool)
    -> Self::Set;

    fn holds(&self, set: &Self::Set, var: Var) -> Holds;

    /// From the highest down.
    fn members(&self, set: &Self::Set) -> impl Iterator<Item = (Var, Holds)>;
}

//! What a method does to the heap, whoever calls it: a transformer graph and the accesses on it.
//!
//! To apply a summary, find the least sets of objects for its nodes such that a `Param` node holds
//! that argument, and the target of each load holds whatever its source's slot points to, either
//! before the call or through one of the stores. This is right however the arguments alias.
//! Immutable objects (strings, wrappers) are left out altogether, as is everything that the method
//! does to objects that it allocates and that nobody else can reach.

use cranelift_entity::{PrimaryMap, entity_impl};
use uma_mil::{ClassId, FieldId, Loc, StaticId, Storage};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);
entity_impl!(NodeId, "n");

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Node {
    Param(u32),
    /// The one imaginary object whose slots are the static fields.
    Statics,
    /// An external node: only what loads lead to it.
    Loaded,
    /// An internal node: objects that the call allocates, and what loads lead to it, if any.
    Fresh(Loc),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    Field(FieldId),
    Static(StaticId),
    /// Any element of an array of references.
    RefElement,
    /// Any element of an array of this primitive type.
    Element(Storage),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Link {
    pub from: NodeId,
    pub slot: Slot,
    pub to: NodeId,
}

/// One instruction that has the effect, for explanations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Witness {
    /// The innermost place in a user's file, if there is one on the way down; or else the library's.
    pub at: Loc,
    /// The instruction of the summarised method itself that leads there.
    pub through: Loc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Access {
    pub node: NodeId,
    pub slot: Slot,
    pub is_write: bool,
    pub witness: Witness,
}

#[derive(Clone, Debug, Default)]
pub struct Summary {
    pub nodes: PrimaryMap<NodeId, Node>,
    /// The external edges.
    pub loads: Vec<Link>,
    /// The internal edges.
    pub stores: Vec<Link>,
    /// Every read and write, of references (null too) and primitives alike, that may touch an object
    /// that existed before the call. A `Fresh` node that no load leads to has none.
    pub accesses: Vec<Access>,
    pub returned: Vec<NodeId>,
    pub thrown: Vec<NodeId>,
    /// Whether an exception may leave it, other than for lack of stack or memory.
    pub may_throw: bool,
    pub prints: Option<Witness>,
    /// Reads standard input or the clock.
    pub reads_outside: Option<Witness>,
    pub exits: Option<Witness>,
    /// The classes of the `InitClass` instructions that it may run. What their initialisers do is
    /// *not* in this summary.
    pub initialises: Vec<(ClassId, Witness)>,
}

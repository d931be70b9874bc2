//! What a method does to the heap, whoever calls it: a transformer graph and the accesses on it.
//!
//! To apply a summary, find the least sets of objects for its nodes such that a `Param` node holds
//! that argument, and the target of each load holds whatever its source's slot points to, either
//! before the call or through one of the stores. This is right however the arguments alias.
//! Immutable objects (strings, wrappers) are left out altogether, as is everything that the method
//! does to objects that it allocates and that nobody else can reach.

use cranelift_entity::{PrimaryMap, entity_impl};
use uma_mil::{ClassId, FieldId, FuncId, Loc, Program, StaticId, Storage};

use crate::{Bound, naming::Label};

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
    /// An internal node: objects that the call allocates, here or at other places, and what loads
    /// lead to it, if any.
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
    /// Every slot that the object has.
    Any,
}

impl Slot {
    pub fn of_element(element: Storage) -> Slot {
        if element.is_ref() { Slot::RefElement } else { Slot::Element(element) }
    }

    pub fn overlaps(self, other: Slot) -> bool {
        self == other || self == Slot::Any || other == Slot::Any
    }

    /// Whether it can hold a reference to an object that is not immutable.
    pub fn holds_pointers(self, program: &Program) -> bool {
        let storage = match self {
            Slot::Field(field) => program.fields[field].storage,
            Slot::Static(field) => program.statics[field].storage,
            Slot::Element(_) => return false,
            Slot::RefElement | Slot::Any => return true,
        };
        matches!(storage, Storage::Ref(class) if !program.classes[class].is_immutable)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Link {
    pub from: NodeId,
    pub slot: Slot,
    pub to: NodeId,
    /// A store cannot feed a load with a lower time. All are 0 unless the instance keeps order.
    pub time: u32,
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
    /// A `Param` node, and a node that also holds that argument. Only instances that merge
    /// parameters with other nodes have any.
    pub includes: Vec<(NodeId, NodeId)>,
    /// Every read and write, of references (null too) and primitives alike, that may touch an object
    /// that existed before the call. A `Fresh` node that no load leads to has none.
    pub accesses: Vec<Access>,
    pub returned: Vec<NodeId>,
    /// Besides these, it may throw fresh objects from which nothing else can be reached.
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
    /// Set if it may initialise more classes than are listed.
    pub initialises_more: Option<Witness>,
    /// This method or one below it, whose summary was made coarser to stay within the limits.
    pub coarse: Option<FuncId>,
    pub(crate) labels: PrimaryMap<NodeId, Label>,
}

impl Summary {
    pub fn class_of(&self, node: NodeId) -> Bound {
        self.labels[node].bound
    }

    /// Whether it may change a reference, to anything that is not immutable, in an older object.
    pub fn changes_pointers(&self, program: &Program) -> bool {
        self.writes().any(|write| write.slot.holds_pointers(program))
    }

    pub fn writes(&self) -> impl Iterator<Item = &Access> {
        self.accesses.iter().filter(|access| access.is_write)
    }

    pub fn edge_count(&self) -> usize {
        self.loads.len() + self.stores.len()
    }

    pub(crate) fn is_fresh(&self, node: NodeId) -> bool {
        matches!(self.nodes[node], Node::Fresh(_))
    }

    pub(crate) fn is_root(&self, node: NodeId) -> bool {
        matches!(self.nodes[node], Node::Param(_) | Node::Statics)
    }

    pub(crate) fn add_node(&mut self, node: Node, label: Label) -> NodeId {
        self.labels.push(label);
        self.nodes.push(node)
    }
}

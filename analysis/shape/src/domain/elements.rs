//! What the nodes and edges of an abstract heap say.

use petgraph::stable_graph::{EdgeIndex, NodeIndex};
use smallvec::SmallVec;
use uma_mil::{ClassId, FieldId, Loc, StaticId, Value};

use super::{Bits, Labels, Routes};

pub type RegionId = NodeIndex;
pub type EdgeId = EdgeIndex;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Var {
    Value(Value),
    /// What a block parameter is about to become.
    Incoming(Value),
    /// What the running function was called with, kept until it returns.
    Argument(u32),
    /// An argument of the call that is being made.
    Actual(u32),
    Result,
}

/// Which elements of an array, by their index against a loop's counter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Segment {
    Any,
    Below(Value),
    At(Value),
    Above(Value),
}

impl Segment {
    pub(crate) fn counter(self) -> Option<Value> {
        match self {
            Segment::Any => None,
            Segment::Below(counter) | Segment::At(counter) | Segment::Above(counter) => {
                Some(counter)
            }
        }
    }
}

/// Where a pointer is kept: the paper's offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    Var(Var),
    Static(StaticId),
    /// An overwritten pointer to an object that a caller may still hold.
    Dropped,
    Field(FieldId),
    Element(Segment),
}

impl Slot {
    pub const ELEMENT: Slot = Slot::Element(Segment::Any);

    pub fn label(self) -> Labels {
        match self {
            Slot::Field(field) => Labels::field(field),
            Slot::Element(_) => Labels::ELEMENT,
            Slot::Var(_) | Slot::Static(_) | Slot::Dropped => Labels::NONE,
        }
    }

    /// Whether one place in memory could go by both descriptions.
    pub fn overlaps(self, other: Slot) -> bool {
        match (self, other) {
            (Slot::Element(a), Slot::Element(b)) => a == b || a.counter() != b.counter(),
            _ => self == other,
        }
    }

    /// The same slot with no claim about the index.
    pub(crate) fn whole(self) -> Slot {
        if matches!(self, Slot::Element(_)) { Slot::ELEMENT } else { self }
    }
}

/// Where a region's objects were allocated. It decides what is folded together and claims nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Origin {
    /// The topmost superclass under `Object`, or the array class.
    pub family: ClassId,
    pub site: Option<Loc>,
    /// A digest of the calls through which the objects were returned.
    pub context: u32,
}

impl Origin {
    pub fn family_only(self) -> Origin {
        Origin { site: None, context: 0, ..self }
    }
}

/// A node: a set of objects, perhaps empty. No object is in two regions.
#[derive(Clone, Debug)]
pub struct Region {
    /// Sorted. If empty, the objects may have any class.
    pub classes: SmallVec<[ClassId; 4]>,
    pub origin: Origin,
    /// The region of the function's entry heap that it was refined from.
    pub entry: Option<u32>,
    /// It holds at most one object.
    pub is_single: bool,
    /// It may hold objects allocated since the function was called.
    pub has_fresh: bool,
    /// The cycles that may pass through its objects.
    pub cycles: Routes,
    /// The store that first may have closed one.
    pub cycle_at: Option<Loc>,
}

impl Region {
    pub fn fresh(classes: SmallVec<[ClassId; 4]>, origin: Origin) -> Region {
        Region {
            classes,
            origin,
            entry: None,
            is_single: true,
            has_fresh: true,
            cycles: Routes::NONE,
            cycle_at: None,
        }
    }

    /// Any number of objects of any class, on any cycles.
    pub fn unknown(origin: Origin) -> Region {
        Region {
            is_single: false,
            cycles: Routes::ANY,
            cycle_at: origin.site,
            ..Region::fresh(SmallVec::new(), origin)
        }
    }

    /// Takes in the objects of `other`. Whether the result is single is for the caller to say.
    pub fn absorb(&mut self, other: &Region) {
        if other.classes.is_empty() {
            self.classes.clear();
        } else if !self.classes.is_empty() && self.classes != other.classes {
            self.classes.extend_from_slice(&other.classes);
            self.classes.sort_unstable();
            self.classes.dedup();
        }
        self.has_fresh |= other.has_fresh;
        self.cycles.add_all(other.cycles);
        self.cycle_at = self.cycle_at.or(other.cycle_at);
    }
}

/// An edge: a set of pointers, perhaps empty. No pointer is in two edges.
#[derive(Clone, Debug)]
pub struct Pointers {
    pub slot: Slot,
    /// For a variable: if the target holds an object, the variable points to it.
    pub is_pinned: bool,
    /// It may hold pointers stored since the function was called.
    pub is_new: bool,
    /// The edges that may hold another pointer to the same object. Symmetric, and perhaps itself.
    pub shares: Bits,
    /// The edges that are empty unless this one is. Symmetric, and disjoint from `shares`.
    pub excludes: Bits,
    /// The fields of its targets that may point anywhere but back to its pointer's own source. A
    /// parent pointer is not among those of a child edge.
    pub strays: Labels,
    /// Each target that existed at the call was a target of one of these edges of the entry heap.
    pub via: Bits,
    /// The store that first may have made two of its own pointers equal.
    pub repeated_at: Option<Loc>,
    /// The first store of one of its pointers to an object that the heap already pointed to.
    pub shared_at: Option<Loc>,
}

impl Pointers {
    pub fn new(slot: Slot) -> Pointers {
        Pointers {
            slot,
            is_pinned: false,
            is_new: false,
            shares: Bits::default(),
            excludes: Bits::default(),
            strays: Labels::NONE,
            via: Bits::default(),
            repeated_at: None,
            shared_at: None,
        }
    }

    /// Takes in the history of `other`, but not its relations to other edges.
    pub fn absorb(&mut self, other: &Pointers) {
        self.is_new |= other.is_new;
        self.strays = self.strays | other.strays;
        self.via.union_with(&other.via);
        self.repeated_at = self.repeated_at.or(other.repeated_at);
        self.shared_at = self.shared_at.or(other.shared_at);
    }
}

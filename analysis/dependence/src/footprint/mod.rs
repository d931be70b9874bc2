//! Where a site's reads and writes land.
//!
//! Each reference in the site is described by access paths from the values that it starts with:
//! its own loads, and those of its callees' effect summaries. The paths are then laid over the shape
//! graph at the site's entry, which says whether two of them can end at one object.

mod ancestry;
mod arithmetic;
mod arrivals;
mod build;
mod callees;
mod index;
mod inputs;
mod overlap;
mod polynomial;
mod writes;

use smallvec::SmallVec;
use uma_effects::Slot;
use uma_mil::{Loc, Value};
use uma_shape::Labels;

pub use build::{Builder, Variation};
pub use index::{Index, Iterations, Requirement};
pub use inputs::Inputs;
pub use overlap::{Overlaps, Remedy};
pub use writes::{lasting_writes, rival_pairs};

use crate::Touch;
use crate::reason::Name;

/// The possible orders of two iterations, one on each side of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Orders(u8);

impl Orders {
    pub const NONE: Orders = Orders(0);
    /// The first side's iteration comes before the second's.
    pub const BEFORE: Orders = Orders(1);
    pub const SAME: Orders = Orders(2);
    pub const AFTER: Orders = Orders(4);
    pub const DIFFERENT: Orders = Orders(5);
    const ALL: Orders = Orders(7);

    pub fn and(self, other: Orders) -> Orders {
        Orders(self.0 & other.0)
    }

    fn or(self, other: Orders) -> Orders {
        Orders(self.0 | other.0)
    }

    fn without(self, other: Orders) -> Orders {
        Orders(self.0 & !other.0)
    }

    pub fn is_none(self) -> bool {
        self == Orders::NONE
    }

    fn mirrored(self) -> Orders {
        Orders(self.0 & 2 | (self.0 & 1) << 2 | self.0 >> 2)
    }

    /// The orders if the first side is replaced by an iteration before it.
    fn first_earlier(self) -> Orders {
        match self {
            Orders::NONE => Orders::NONE,
            _ if self.and(Orders::AFTER).is_none() => Orders::BEFORE,
            _ => Orders::ALL,
        }
    }
}

type StateId = usize;
type TermId = usize;

/// A set of objects, described by how one iteration comes by them.
#[derive(Clone, Debug)]
enum State {
    /// The imaginary object that holds the statics.
    Statics,
    /// The one object of a value from before the site. If it still is where it was loaded from,
    /// that load is given too.
    Input { value: Value, load: Option<usize> },
    /// What a load finds in the heap as it was on entry.
    Loaded(usize),
    /// Allocated in the iteration, by this instruction of the site or below it.
    Fresh { inst: Value, at: Loc },
    /// One object in each iteration, out of `among`: a cursor's, or that of a guarded value.
    Chosen { value: Value, among: TermId, chain: Option<Labels>, is_guarded: bool },
    /// The object that a chosen state had one iteration earlier.
    Previous(StateId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Place {
    state: StateId,
    /// The state as some earlier iteration had it.
    is_earlier: bool,
}

type Places = SmallVec<[Place; 2]>;

/// A slot of the objects of a term.
#[derive(Clone, Debug)]
struct Address {
    base: TermId,
    slot: Slot,
    /// `None` if it is not known, or the slot is no element.
    index: Option<std::rc::Rc<Index>>,
}

#[derive(Clone, Debug)]
struct Load {
    from: Address,
    into: TermId,
    state: StateId,
    /// The site's own instruction, if it is one that runs at most once in a pass.
    inst: Option<Value>,
}

#[derive(Clone, Debug)]
pub struct Access {
    at: Address,
    pub touch: Touch,
}

impl Access {
    pub fn is_strided(&self) -> bool {
        self.at.index.as_ref().is_some_and(|index| index.stride != Default::default())
    }
}

#[derive(Clone, Default)]
pub struct Footprint {
    states: Vec<State>,
    names: Vec<Name>,
    /// What each reference of the site, and each node of a summary applied in it, may hold.
    terms: Vec<Places>,
    /// The first term includes the second, perhaps from an earlier iteration.
    copies: Vec<(TermId, TermId, bool)>,
    loads: Vec<Load>,
    stores: Vec<(Address, TermId)>,
    pub accesses: Vec<Access>,
}

impl Footprint {
    /// Returns whether that added anything.
    fn include(&mut self, into: TermId, from: TermId, is_earlier: bool) -> bool {
        let places = self.terms[from]
            .clone()
            .into_iter()
            .map(|place| Place { is_earlier: is_earlier || place.is_earlier, ..place });
        places.fold(false, |has_grown, place| self.add_place(into, place) | has_grown)
    }

    fn add_place(&mut self, term: TermId, mut place: Place) -> bool {
        place.is_earlier &=
            !matches!(self.states[place.state], State::Statics | State::Input { .. });
        let is_new = !self.terms[term].contains(&place);
        self.terms[term].extend(is_new.then_some(place));
        is_new
    }

    fn close_copies(&mut self) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for index in 0..self.copies.len() {
                let (into, from, is_earlier) = self.copies[index];
                has_grown |= self.include(into, from, is_earlier);
            }
        }
    }
}

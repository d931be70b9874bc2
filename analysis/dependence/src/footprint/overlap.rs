//! Whether two access paths can end at one object, in one heap.
//!
//! Two paths that end together either arrive over two different pointers to that object, which the
//! graph's sharing relation must allow, or over the same pointer, and then they were together one
//! step earlier. The search goes backwards until it finds sharing, a common start, or nothing.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use uma_effects::Slot;
use uma_mil::{ClassKind, Program, Value};
use uma_shape::{EdgeId, Heap, Labels, RegionId, roots};

use super::{
    Access, Address, Footprint, Index, Iterations, Orders, Place, Places, Requirement, State,
    StateId,
};
use crate::Cause;
use crate::world::World;

const MAX_STEPS: u64 = 1_500_000;

/// A fact that a check on entry could supply, and that would rule out a meeting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    Distinct(Value),
    Differ(Value, Value),
}

#[derive(Clone, Debug)]
pub struct Meeting {
    pub cause: Cause,
    pub remedy: Option<Remedy>,
}

/// The last step of a path into a region.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Arrival {
    pub(super) region: RegionId,
    pub(super) edge: EdgeId,
    /// Where it came from, unless the edge is a variable's.
    pub(super) from: Option<Place>,
}

/// Two places, which are asked to be one object of a region.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) places: [Place; 2],
    pub(super) region: RegionId,
    pub(super) orders: Orders,
    /// The value nearest to the start that both sides have come through.
    pub(super) through: Option<Value>,
    /// An element was passed whose indices may be equal.
    pub(super) is_indexed: bool,
    /// The paths went through an encapsulated structure, where they may or may not meet.
    pub(super) is_inside_owner: bool,
}

pub struct Overlaps<'a> {
    pub(super) world: &'a World<'a>,
    pub(super) heap: &'a Heap,
    iterations: &'a Iterations,
    /// Pairs of inputs that a guard finds to be different.
    differing: &'a [(Value, Value)],
    pub footprint: Footprint,
    pub(super) arrivals: Vec<Vec<Arrival>>,
    pub(super) regions: Vec<SmallVec<[RegionId; 4]>>,
    /// The orders in which a pair is known not to meet.
    pub(super) apart: FxHashMap<(StateId, StateId, RegionId), Orders>,
    pub(super) descents: FxHashMap<(StateId, StateId), Option<Labels>>,
    /// For each chosen state, why it may have one object in two iterations.
    pub(super) repeats: FxHashMap<StateId, Cause>,
    /// What the answers so far rest on.
    pub requirements: Vec<Requirement>,
    pub(super) steps: u64,
}

impl<'a> Overlaps<'a> {
    pub fn new(
        world: &'a World<'a>,
        heap: &'a Heap,
        footprint: Footprint,
        iterations: &'a Iterations,
        differing: &'a [(Value, Value)],
    ) -> Overlaps<'a> {
        let count = footprint.states.len();
        let mut overlaps = Overlaps {
            world,
            heap,
            iterations,
            differing,
            footprint,
            arrivals: vec![Vec::new(); count],
            regions: vec![SmallVec::new(); count],
            apart: FxHashMap::default(),
            descents: FxHashMap::default(),
            repeats: FxHashMap::default(),
            requirements: Vec::new(),
            steps: 0,
        };
        overlaps.lay_over_heap();
        overlaps
    }

    /// Past its budget, every answer is that the two may meet.
    pub fn is_exhausted(&self) -> bool {
        self.steps > MAX_STEPS
    }

    /// Whether two accesses may be to one place, in iterations of one of the given orders.
    pub fn conflict(&mut self, a: usize, b: usize, orders: Orders) -> Option<Meeting> {
        let [a, b] = [a, b].map(|access| self.footprint.accesses[access].at.clone());
        self.meet(&a, &b, orders)
    }

    /// Whether the access may be to an object from before the site.
    pub fn reaches_old(&self, access: &Access) -> bool {
        self.allocators(access).is_none()
    }

    /// The instructions that allocate the objects of an access, if it is to new objects only.
    pub fn allocators(&self, access: &Access) -> Option<Vec<Value>> {
        let places = self.footprint.terms[access.at.base]
            .iter()
            .filter(|place| !self.regions[place.state].is_empty());
        let allocator = |place: &Place| match self.footprint.states[place.state] {
            State::Fresh { inst, .. } => Some(inst),
            _ => None,
        };
        places.map(allocator).collect()
    }

    pub(super) fn meet(&mut self, a: &Address, b: &Address, orders: Orders) -> Option<Meeting> {
        let [ours, theirs] = [a, b].map(|address| self.footprint.terms[address.base].clone());
        let (program, heap) = (self.world.program, self.heap);
        let has_slot = |region: RegionId| {
            region == roots()
                || may_have(program, heap, region, a.slot)
                    && may_have(program, heap, region, b.slot)
        };
        let meeting = self.search(&ours, &theirs, orders, has_slot)?;
        let (Some(first), Some(second)) = (&a.index, &b.index) else { return Some(meeting) };
        let narrowed = self.narrow(orders, first, second);
        let mut meeting = if narrowed == orders {
            meeting
        } else {
            self.search(&ours, &theirs, narrowed, has_slot)?
        };
        if let Cause::SameObject(name) = meeting.cause {
            meeting.cause = Cause::SameIndex(name);
        }
        if matches!(meeting.cause, Cause::SameIndex(_) | Cause::Static)
            && first.value == second.value
            && !first.is_known
        {
            meeting.remedy = meeting.remedy.or(first.value.map(Remedy::Distinct));
        }
        Some(meeting)
    }

    /// Those of the orders in which two indices can be equal.
    fn narrow(&mut self, orders: Orders, a: &Index, b: &Index) -> Orders {
        let (possible, requirements) = self.iterations.orders(a, b);
        for requirement in requirements.into_iter().filter(|_| orders.and(possible) != orders) {
            if !self.requirements.contains(&requirement) {
                self.requirements.push(requirement);
            }
        }
        orders.and(possible)
    }

    pub(super) fn search(
        &mut self,
        ours: &[Place],
        theirs: &[Place],
        orders: Orders,
        is_wanted: impl Fn(RegionId) -> bool,
    ) -> Option<Meeting> {
        let mut pending: Vec<Pair> = Vec::new();
        for &a in ours {
            for &b in theirs {
                let common = self.regions[a.state]
                    .iter()
                    .filter(|region| self.regions[b.state].contains(region) && is_wanted(**region));
                pending.extend(common.map(|&region| Pair {
                    places: [a, b],
                    region,
                    orders,
                    through: None,
                    is_indexed: false,
                    is_inside_owner: false,
                }));
            }
        }
        if self.is_exhausted() {
            return Some(Meeting { cause: Cause::SameObject(None), remedy: None });
        }
        let mut seen: FxHashMap<(StateId, StateId, RegionId), Orders> = FxHashMap::default();
        while let Some(mut pair) = pending.pop() {
            let [a, b] = pair.places;
            if a.is_earlier {
                pair.orders = pair.orders.first_earlier();
            }
            if b.is_earlier {
                pair.orders = pair.orders.mirrored().first_earlier().mirrored();
            }
            let key = (a.state, b.state, pair.region);
            let done = seen
                .entry(key)
                .or_insert_with(|| self.apart.get(&key).copied().unwrap_or(Orders::NONE));
            pair.orders = pair.orders.without(*done);
            *done = done.or(pair.orders);
            self.steps += 1;
            if !pair.orders.is_none()
                && let Some(meeting) = self.step_back(pair, &mut pending)
            {
                return Some(meeting);
            }
        }
        self.apart.extend(seen);
        None
    }

    /// Finds that the pair can meet, or lists the pairs that must meet if it is to.
    fn step_back(&mut self, mut pair: Pair, pending: &mut Vec<Pair>) -> Option<Meeting> {
        let [a, b] = pair.places.map(|place| place.state);
        let are_current = pair.places.iter().all(|place| !place.is_earlier)
            && pair.orders.and(Orders::SAME).is_none();
        let name = |state: StateId| self.footprint.names[state].clone();
        let own_value = match self.footprint.states[a] {
            State::Chosen { value, .. } => Some(value),
            _ => self.load_of(a).and_then(|load| load.inst),
        };
        if a == b && are_current {
            pair.through = own_value.or(pair.through);
        }
        let found = |cause| Some(Meeting { cause, remedy: pair.through.map(Remedy::Distinct) });
        let chosen = |state: StateId| match self.footprint.states[state] {
            State::Chosen { .. } => Some((state, 0)),
            State::Previous(chosen) => Some((chosen, 1)),
            _ => None,
        };
        match (chosen(a), chosen(b)) {
            (Some((one, lag)), Some((other, other_lag))) if one == other => {
                if let Some(cause) = self.repeats.get(&one) {
                    return found(cause.clone());
                }
                let together = [Orders::BEFORE, Orders::SAME, Orders::AFTER][1 + lag - other_lag];
                let slot = self.followed_slot(one);
                return (!pair.orders.and(together).is_none())
                    .then_some(Meeting { cause: Cause::Neighbour(slot), remedy: None });
            }
            (Some(_), _) => return self.expand(pair, 0, pending),
            (_, Some(_)) => return self.expand(pair, 1, pending),
            (None, None) => {}
        }
        match (&self.footprint.states[a], &self.footprint.states[b]) {
            (State::Statics, State::Statics) => {
                return found(Cause::Static).map(|meeting| Meeting {
                    remedy: meeting.remedy.filter(|_| pair.is_indexed),
                    ..meeting
                });
            }
            (&State::Fresh { at, .. }, _) if a == b && !pair.orders.and(Orders::SAME).is_none() => {
                return found(Cause::HandedOn(at));
            }
            (State::Input { .. }, _) if a == b && pair.is_indexed => {
                return found(Cause::SameIndex(name(a)));
            }
            (State::Input { .. }, _) if a == b => {
                // Only a walk of the structure can come by a different object each time.
                let is_walked =
                    pair.is_inside_owner && self.footprint.copies.iter().any(|copy| copy.2);
                let remedy = pair.through.filter(|_| is_walked).map(Remedy::Distinct);
                return Some(Meeting { cause: Cause::SameObject(name(a)), remedy });
            }
            (&State::Input { value: x, .. }, &State::Input { value: y, .. })
                if self.differing.contains(&(x.min(y), x.max(y))) =>
            {
                return None;
            }
            _ => {}
        }
        if self.is_above(a, b, pair.region) || self.is_above(b, a, pair.region) {
            return None;
        }
        self.compare_arrivals(pair, pending)
    }

    /// The slot that a cursor follows, to name it.
    fn followed_slot(&self, chosen: StateId) -> Slot {
        let State::Chosen { among, .. } = self.footprint.states[chosen] else { return Slot::Any };
        let loads = self.footprint.terms[among]
            .iter()
            .filter(|place| matches!(self.footprint.states[place.state], State::Loaded(_)));
        loads
            .filter_map(|place| self.load_of(place.state))
            .map(|load| load.from.slot)
            .next()
            .unwrap_or(Slot::Any)
    }

    /// Replaces a chosen state, on one side, by what it is chosen from.
    fn expand(&self, pair: Pair, side: usize, pending: &mut Vec<Pair>) -> Option<Meeting> {
        let places = self.chosen_from(pair.places[side].state);
        for &place in places.iter().filter(|place| self.regions[place.state].contains(&pair.region))
        {
            let mut places = pair.places.map(|place| Place { is_earlier: false, ..place });
            places[side] = place;
            pending.push(Pair { places, ..pair });
        }
        None
    }

    fn compare_arrivals(&mut self, pair: Pair, pending: &mut Vec<Pair>) -> Option<Meeting> {
        let heap = self.heap;
        let states = pair.places.map(|place| place.state);
        let [ours, theirs] = states.map(|state| {
            self.arrivals[state]
                .iter()
                .copied()
                .filter(|step| step.region == pair.region)
                .collect::<SmallVec<[Arrival; 8]>>()
        });
        let own = states.map(|state| self.variable_edges(state));
        // An input's object is also the target of its variable's edge.
        let allows = |own: &Option<SmallVec<[EdgeId; 8]>>, edge: EdgeId| {
            own.as_ref().is_none_or(|own| own.iter().any(|&var| heap.may_share(var, edge)))
        };
        if own[0].as_ref().is_some_and(|vars| !vars.iter().any(|&var| allows(&own[1], var))) {
            return None;
        }
        let indices =
            states.map(|state| self.load_of(state).and_then(|load| load.from.index.clone()));
        for a in ours.iter().filter(|a| allows(&own[1], a.edge)) {
            for b in theirs.iter().filter(|b| allows(&own[0], b.edge)) {
                self.steps += 1;
                if heap.may_share(a.edge, b.edge) {
                    return if self.meet_in_owner(pair, a.edge, pending) {
                        None
                    } else {
                        Some(self.sharing(pair, a.edge, b.edge))
                    };
                }
                if let (Some(first), Some(second), true) = (a.from, b.from, a.edge == b.edge) {
                    let orders = match &indices {
                        [Some(ours), Some(theirs)] => self.narrow(pair.orders, ours, theirs),
                        _ => pair.orders,
                    };
                    let is_indexed =
                        pair.is_indexed || matches!(heap.slot(a.edge), uma_shape::Slot::Element(_));
                    pending.push(Pair {
                        places: [first, second],
                        region: heap.source(a.edge),
                        orders,
                        is_indexed,
                        ..pair
                    });
                }
            }
        }
        None
    }

    /// What a chosen state is one of; nothing for any other.
    pub(super) fn chosen_from(&self, state: StateId) -> Places {
        match self.footprint.states[state] {
            State::Chosen { among, .. } => self.footprint.terms[among].clone(),
            State::Previous(state) => smallvec::smallvec![Place { state, is_earlier: true }],
            _ => Places::new(),
        }
    }

    fn sharing(&self, pair: Pair, a: EdgeId, b: EdgeId) -> Meeting {
        let states = pair.places.map(|place| place.state);
        let name = |side: usize| self.footprint.names[states[side]].clone();
        let remedy = match states.map(|state| &self.footprint.states[state]) {
            [&State::Input { value: x, .. }, &State::Input { value: y, .. }] => {
                Some(Remedy::Differ(x.min(y), x.max(y)))
            }
            _ => pair.through.map(Remedy::Distinct),
        };
        let slot = |edge: EdgeId| match self.heap.slot(edge) {
            uma_shape::Slot::Field(field) => Some(Slot::Field(field)),
            uma_shape::Slot::Static(id) => Some(Slot::Static(id)),
            uma_shape::Slot::Element(_) => Some(Slot::RefElement),
            uma_shape::Slot::Var(_) | uma_shape::Slot::Dropped => None,
        };
        let cause = match (slot(a), slot(b)) {
            (Some(first), Some(second)) => {
                Cause::Shared { slots: [first, second], at: self.heap.shared_at(a, b) }
            }
            (Some(own), None) | (None, Some(own)) => {
                // A variable's object may be met by a walk only because the structure is shared elsewhere.
                let edge = if slot(a).is_some() { a } else { b };
                let mut walked =
                    states.iter().flat_map(|&state| &self.arrivals[state]).map(|step| step.edge);
                match walked.find_map(|other| {
                    Some((
                        slot(other)?,
                        self.heap
                            .shared_at(edge, other)
                            .filter(|_| self.heap.may_share(edge, other))?,
                    ))
                }) {
                    Some((other, at)) => Cause::Shared { slots: [own, other], at: Some(at) },
                    None => Cause::Neighbour(own),
                }
            }
            (None, None) => Cause::Aliased(name(0), name(1)),
        };
        Meeting { cause, remedy }
    }
}

/// Whether an object of the region can have the slot at all.
fn may_have(program: &Program, heap: &Heap, region: RegionId, slot: Slot) -> bool {
    let has = |class| match (slot, program.classes[class].kind) {
        (Slot::Field(field), _) => program.is_subtype(class, program.fields[field].owner),
        (Slot::Element(_) | Slot::RefElement, ClassKind::Array(element)) => {
            Slot::of_element(element) == slot
        }
        _ => slot == Slot::Any,
    };
    let classes = heap.classes(region);
    classes.is_empty() || classes.iter().copied().any(has)
}

//! Lays the paths over one heap: which regions each can be in, and by which edges it gets there.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use uma_effects::Slot;
use uma_shape::{EdgeId, RegionId, Var, roots, summary_slot};

use super::overlap::{Arrival, Overlaps};
use super::{Footprint, Orders, Place, State, StateId, TermId};
use crate::Cause;

impl Overlaps<'_> {
    /// Lets each load see the stores that may come before it in one of the given orders. Returns
    /// whether any path was added, which leaves earlier answers incomplete.
    pub fn follow_stores(&mut self, orders: &[Orders]) -> bool {
        let mut flows = Vec::new();
        for store in 0..self.footprint.stores.len() {
            for load in 0..self.footprint.loads.len() {
                let ((to, value), read) =
                    (&self.footprint.stores[store], &self.footprint.loads[load]);
                if !to.slot.overlaps(read.from.slot)
                    || !matches!(self.footprint.states[read.state], State::Loaded(_))
                {
                    continue;
                }
                let (to, from, into, value) = (to.clone(), read.from.clone(), read.into, *value);
                for &order in orders {
                    let flow = (into, value, order != Orders::SAME);
                    if !self.footprint.copies.contains(&flow)
                        && self.meet(&to, &from, order).is_some()
                    {
                        flows.push(flow);
                    }
                }
            }
        }
        let size = |footprint: &Footprint| footprint.terms.iter().map(SmallVec::len).sum::<usize>();
        let before = size(&self.footprint);
        self.footprint.copies.extend(flows);
        self.footprint.close_copies();
        let has_grown = size(&self.footprint) > before;
        if has_grown {
            self.lay_over_heap();
        }
        has_grown
    }

    /// Finds the regions that each state can be in, and the edges that it gets there by.
    pub(super) fn lay_over_heap(&mut self) {
        let mut known: FxHashSet<(StateId, Arrival)> = FxHashSet::default();
        self.arrivals.iter_mut().for_each(Vec::clear);
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) && !self.is_exhausted() {
            has_grown = self.follow_back_pointers();
            for state in 0..self.footprint.states.len() {
                let mut regions: SmallVec<[RegionId; 4]> = match self.footprint.states[state] {
                    State::Statics | State::Fresh { .. } => smallvec::smallvec![roots()],
                    State::Chosen { among, .. } => self.footprint.terms[among]
                        .iter()
                        .flat_map(|place| self.regions[place.state].clone())
                        .collect(),
                    State::Previous(chosen) => self.regions[chosen].clone(),
                    State::Input { .. } | State::Loaded(_) => SmallVec::new(),
                };
                for arrival in self.steps_into(state) {
                    self.steps += 1;
                    if known.insert((state, arrival)) {
                        has_grown = true;
                        self.arrivals[state].push(arrival);
                        regions.push(arrival.region);
                    }
                }
                for region in regions {
                    if !self.regions[state].contains(&region) {
                        self.regions[state].push(region);
                        has_grown = true;
                    }
                }
            }
        }
        self.apart.clear();
        self.descents.clear();
        self.find_repeats();
    }

    /// Whether a load of `slot`, right after this step, only undoes the step.
    fn undoes(&self, slot: Slot, step: &Arrival) -> bool {
        step.from.is_some()
            && matches!(slot, Slot::Field(field) if self.heap.leads_back(step.edge, uma_shape::Slot::Field(field)))
    }

    /// Gives each load of a parent pointer the places that its base was reached from. Returns
    /// whether that added any.
    fn follow_back_pointers(&mut self) -> bool {
        let mut found: Vec<(TermId, Place)> = Vec::new();
        for load in self
            .footprint
            .loads
            .iter()
            .filter(|load| matches!(self.footprint.states[load.state], State::Loaded(_)))
        {
            for base in &self.footprint.terms[load.from.base] {
                let is_there = |step: &&Arrival| {
                    !self
                        .heap
                        .edges_at(
                            step.region,
                            summary_slot(self.world.program, load.from.slot)
                                .unwrap_or(uma_shape::Slot::Dropped),
                        )
                        .is_empty()
                };
                let undone = self.arrivals[base.state]
                    .iter()
                    .filter(|step| self.undoes(load.from.slot, step))
                    .filter(is_there);
                let places = undone
                    .filter_map(|step| step.from)
                    .map(|from| Place { is_earlier: from.is_earlier || base.is_earlier, ..from });
                found.extend(places.map(|place| (load.into, place)));
            }
        }
        let has_grown = found.into_iter().fold(false, |has_grown, (term, place)| {
            self.footprint.add_place(term, place) | has_grown
        });
        if has_grown {
            self.footprint.close_copies();
        }
        has_grown
    }

    pub(super) fn variable_edges(&self, state: StateId) -> Option<SmallVec<[EdgeId; 8]>> {
        let State::Input { value, .. } = self.footprint.states[state] else { return None };
        Some(self.heap.root_edges(uma_shape::Slot::Var(Var::Value(value))))
    }

    pub(super) fn load_of(&self, state: StateId) -> Option<&super::Load> {
        match self.footprint.states[state] {
            State::Loaded(load) | State::Input { load: Some(load), .. } => {
                Some(&self.footprint.loads[load])
            }
            _ => None,
        }
    }

    fn steps_into(&self, state: StateId) -> Vec<Arrival> {
        let heap = self.heap;
        let own = self.variable_edges(state);
        let Some(load) = self.load_of(state) else {
            return own
                .into_iter()
                .flatten()
                .map(|edge| Arrival { region: heap.target(edge), edge, from: None })
                .collect();
        };
        let wanted = summary_slot(self.world.program, load.from.slot);
        let mut arrivals = Vec::new();
        for &place in &self.footprint.terms[load.from.base] {
            let is_statics = matches!(self.footprint.states[place.state], State::Statics);
            for &region in
                self.regions[place.state].iter().filter(|&&region| is_statics || region != roots())
            {
                let mut steps = self.arrivals[place.state]
                    .iter()
                    .filter(|step| step.region == region)
                    .peekable();
                if own.is_none()
                    && steps.peek().is_some()
                    && steps.all(|step| self.undoes(load.from.slot, step))
                {
                    continue;
                }
                let is_read = |edge: &EdgeId| match (wanted, heap.slot(*edge)) {
                    (_, uma_shape::Slot::Var(_)) => false,
                    (Some(wanted), slot) => wanted.overlaps(slot),
                    (None, _) => load.from.slot == Slot::Any,
                };
                let is_own = |edge: &EdgeId| {
                    own.as_ref().is_none_or(|own| own.iter().any(|&var| heap.may_share(var, *edge)))
                };
                let edges = heap.outgoing(region).filter(is_read).filter(is_own);
                arrivals.extend(edges.map(|edge| Arrival {
                    region: heap.target(edge),
                    edge,
                    from: Some(place),
                }));
            }
        }
        arrivals
    }

    /// A cursor never repeats if its fields close no cycle. Nor does it if they are unshared and
    /// none leads to its first object, since a walk could not get onto a cycle then.
    fn find_repeats(&mut self) {
        self.repeats.clear();
        for state in 0..self.footprint.states.len() {
            let State::Chosen { among, chain: Some(chain), is_guarded: false, .. } =
                self.footprint.states[state]
            else {
                continue;
            };
            let Some(&cyclic) =
                self.regions[state].iter().find(|&&region| self.heap.may_cycle(region, chain))
            else {
                continue;
            };
            self.repeats.insert(state, Cause::Cycle { at: self.heap.cycle_at(cyclic) });
            let is_single_step = |place: &Place| {
                let base =
                    self.load_of(place.state).map(|load| &self.footprint.terms[load.from.base][..]);
                matches!(base, Some([base]) if base.state == state)
            };
            let [first, next] = self.footprint.terms[among][..] else { continue };
            let (first, next) = if first.is_earlier { (next, first) } else { (first, next) };
            let steps = &self.arrivals[next.state];
            if is_single_step(&next)
                && matches!(self.footprint.states[first.state], State::Input { .. })
                && !steps.iter().any(|a| steps.iter().any(|b| self.heap.may_share(a.edge, b.edge)))
                && self.search(&[first], &[next], Orders::ALL, |_| true).is_none()
            {
                self.repeats.remove(&state);
            }
        }
        self.apart.clear();
    }
}

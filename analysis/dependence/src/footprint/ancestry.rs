//! Two ways to keep paths apart although their edges may share: by the owner that they came through,
//! and by one of them leading on from the other.

use rustc_hash::FxHashSet;
use uma_mil::Storage;
use uma_shape::{EdgeId, Labels, RegionId};

use super::overlap::{Overlaps, Pair};
use super::{Place, State, StateId};
use crate::ownership::Structure;

impl Overlaps<'_> {
    /// If both paths run inside an encapsulated structure, they can meet only if they entered it at
    /// one owner. Lists those pairs, and returns whether that is so.
    pub(super) fn meet_in_owner(&self, pair: Pair, edge: EdgeId, pending: &mut Vec<Pair>) -> bool {
        let declared = match self.heap.slot(edge) {
            uma_shape::Slot::Field(field) => Some(self.world.program.fields[field].storage),
            _ => None,
        };
        let class = match declared {
            Some(Storage::Ref(class)) => Some(class),
            _ => self.heap.classes(pair.region).first().copied(),
        };
        for structure in class
            .into_iter()
            .flat_map(|class| self.world.ownership.encapsulating(self.world, class))
        {
            let [Some(ours), Some(theirs)] =
                pair.places.map(|place| self.owners(&structure, place.state, pair.region))
            else {
                continue;
            };
            for &(a, region) in &ours {
                let together = theirs.iter().filter(|other| other.1 == region);
                pending.extend(together.map(|&(b, _)| Pair {
                    places: [a, b],
                    region,
                    is_inside_owner: true,
                    ..pair
                }));
            }
            return true;
        }
        false
    }

    /// Where the paths to a state last left an owner, if all of them follow only its links from there.
    fn owners(
        &self,
        structure: &Structure,
        state: StateId,
        region: RegionId,
    ) -> Option<Vec<(Place, RegionId)>> {
        let program = self.world.program;
        let mut owners = Vec::new();
        let mut pending = vec![(Place { state, is_earlier: false }, region)];
        let mut seen: FxHashSet<(Place, RegionId)> = pending.iter().copied().collect();
        while let Some((place, region)) = pending.pop() {
            let before =
                |from: Place| Place { is_earlier: from.is_earlier || place.is_earlier, ..from };
            let mut earlier: Vec<(Place, RegionId)> = self
                .chosen_from(place.state)
                .into_iter()
                .map(|from| (before(from), region))
                .collect();
            for arrival in
                self.arrivals[place.state].iter().filter(|arrival| arrival.region == region)
            {
                let from = (before(arrival.from?), self.heap.source(arrival.edge));
                match self.heap.slot(arrival.edge) {
                    uma_shape::Slot::Field(field) if !structure.is_link(program, field) => {
                        return None;
                    }
                    uma_shape::Slot::Field(field)
                        if structure.is_owner(program, program.fields[field].owner) =>
                    {
                        owners.push(from)
                    }
                    uma_shape::Slot::Field(_) | uma_shape::Slot::Element(_) => earlier.push(from),
                    _ => return None,
                }
            }
            pending.extend(earlier.into_iter().filter(|&next| seen.insert(next)));
        }
        Some(owners)
    }

    /// Whether every path to `below` leads on from the input `top`, over fields that close no cycle.
    pub(super) fn is_above(&mut self, top: StateId, below: StateId, region: RegionId) -> bool {
        if !matches!(self.footprint.states[top], State::Input { .. }) {
            return false;
        }
        if !self.descents.contains_key(&(top, below)) {
            self.descents.insert((top, below), self.descent(top, below));
        }
        self.descents[&(top, below)].is_some_and(|labels| !self.heap.may_cycle(region, labels))
    }

    /// The labels on the paths to `below`, if all of them pass `top`.
    fn descent(&self, top: StateId, below: StateId) -> Option<Labels> {
        let mut labels = Labels::NONE;
        let (mut pending, mut seen) = (vec![below], FxHashSet::from_iter([top, below]));
        while let Some(state) = pending.pop() {
            if matches!(self.footprint.states[state], State::Statics) {
                return None;
            }
            let mut earlier: Vec<StateId> =
                self.chosen_from(state).iter().map(|place| place.state).collect();
            for arrival in &self.arrivals[state] {
                labels = labels | self.heap.slot(arrival.edge).label();
                earlier.push(arrival.from?.state);
            }
            pending.extend(earlier.into_iter().filter(|&state| seen.insert(state)));
        }
        Some(labels)
    }
}

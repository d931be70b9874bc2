//! Back pointers: fields that lead from an object to the one that points to it, as `parent` undoes
//! `left`. Knowing them, a walk up a tree stays on the path that it came down by.

use super::heap::{Edges, edge_ids};
use super::transfer::Holder;
use super::{Bits, EdgeId, Heap, Labels, RegionId, Slot};

impl Heap {
    /// Whether, for each pointer of the edge, `slot` of its target is null or holds its source.
    pub fn leads_back(&self, edge: EdgeId, slot: Slot) -> bool {
        matches!((self.slot(edge), slot), (Slot::Field(_), Slot::Field(_)))
            && !self.graph[edge].strays.meets(slot.label())
    }

    /// Whether the edge can point only to the one object of `region`.
    fn points_only_to(&self, edge: EdgeId, region: RegionId) -> bool {
        self.target(edge) == region && self.graph[region].is_single
    }

    /// The fields of a region's objects that may not point to the target of the variable edge `base`.
    pub(super) fn strays_from(&self, region: RegionId, base: EdgeId) -> Labels {
        let present = self.outgoing(region).filter(|&edge| !self.excludes(edge, base));
        present
            .filter(|&edge| !self.points_only_to(edge, self.target(base)))
            .map(|edge| self.slot(edge).label())
            .collect()
    }

    /// The holder's object has had a field set to one of the `stored` edges.
    pub(super) fn note_strays(&mut self, holder: Holder, stored: &[EdgeId]) {
        let Some(base) = holder.edge else { return };
        let is_field = |edge: &EdgeId| matches!(self.slot(*edge), Slot::Field(_));
        let arrivals: Edges = edge_ids(&self.graph[base].shares).filter(is_field).collect();
        for arrival in arrivals {
            let present = stored.iter().filter(|&&edge| {
                self.source(edge) == holder.region && !self.excludes(edge, arrival)
            });
            let astray = present.filter(|&&edge| !self.points_only_to(edge, self.source(arrival)));
            let strays: Labels = astray.map(|&edge| self.slot(edge).label()).collect();
            self.graph[arrival].strays = self.graph[arrival].strays | strays;
        }
    }

    /// After a call: the callee has not seen the `hidden` fields of what its `stored` edges point
    /// to, nor the `frame` edges that point to what it stored in.
    pub(super) fn note_hidden_strays(&mut self, stored: &Bits, hidden: &Bits, frame: &Bits) {
        for (arrivals, onward) in [(stored, hidden), (frame, stored)] {
            for arrival in edge_ids(arrivals) {
                let Some((source, target)) = self.graph.edge_endpoints(arrival) else { continue };
                let astray = self.outgoing(target).filter(|&edge| {
                    onward.contains(edge.index()) && !self.points_only_to(edge, source)
                });
                let strays: Labels = astray.map(|edge| self.slot(edge).label()).collect();
                if matches!(self.slot(arrival), Slot::Field(_)) {
                    self.graph[arrival].strays = self.graph[arrival].strays | strays;
                }
            }
        }
    }
}

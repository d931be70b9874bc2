//! Lays a callee's effect summary over the caller's graph: which slots of which regions can the call
//! touch, and by which edges does it come to what it returns?

use rustc_hash::FxHashSet;
use uma_effects::{Node, NodeId, Summary};
use uma_mil::Program;

use super::usage::summary_slot;
use crate::domain::{EdgeId, Heap, RegionId, Slot, Var, roots};

pub struct Paths<'a> {
    program: &'a Program,
    summary: &'a Summary,
    /// Each node with an edge to a region that it may be in. The statics come by no edge.
    arrivals: Vec<(NodeId, Option<EdgeId>)>,
    heap: &'a Heap,
}

/// The slots of regions that a call can read or write.
pub struct Touched {
    slots: FxHashSet<(RegionId, Option<Slot>)>,
}

impl Touched {
    pub fn contains(&self, region: RegionId, slot: Slot) -> bool {
        self.slots.contains(&(region, Some(slot.whole()))) || self.slots.contains(&(region, None))
    }
}

impl<'a> Paths<'a> {
    pub fn new(
        program: &'a Program,
        summary: &'a Summary,
        heap: &'a Heap,
        argument: impl Fn(u32) -> Var,
    ) -> Paths<'a> {
        let mut arrivals: Vec<(NodeId, Option<EdgeId>)> = Vec::new();
        for (id, node) in &summary.nodes {
            match *node {
                Node::Param(index) => arrivals.extend(
                    heap.root_edges(Slot::Var(argument(index)))
                        .into_iter()
                        .map(|edge| (id, Some(edge))),
                ),
                Node::Statics => arrivals.push((id, None)),
                Node::Loaded | Node::Fresh(_) => {}
            }
        }
        let mut seen: FxHashSet<_> = arrivals.iter().copied().collect();
        let mut visited: FxHashSet<(NodeId, RegionId)> = FxHashSet::default();
        let mut next = 0;
        while let Some(&(node, edge)) = arrivals.get(next) {
            next += 1;
            let region = edge.map_or(roots(), |edge| heap.target(edge));
            if !visited.insert((node, region)) {
                continue;
            }
            let mut found: Vec<(NodeId, Option<EdgeId>)> = Vec::new();
            for load in summary.loads.iter().filter(|load| load.from == node) {
                let wanted = summary_slot(program, load.slot);
                let is_read = |edge: &EdgeId| match heap.slot(*edge) {
                    Slot::Var(_) | Slot::Dropped => false,
                    slot => load.slot == uma_effects::Slot::Any || wanted == Some(slot.whole()),
                };
                found.extend(
                    heap.outgoing(region).filter(is_read).map(|edge| (load.to, Some(edge))),
                );
            }
            // What the callee stores, it may load again from any object with that slot.
            for store in summary.stores.iter().filter(|store| store.to == node) {
                found.extend(
                    summary
                        .loads
                        .iter()
                        .filter(|load| load.slot.overlaps(store.slot))
                        .map(|load| (load.to, edge)),
                );
            }
            arrivals.extend(found.into_iter().filter(|&arrival| seen.insert(arrival)));
        }
        Paths { program, summary, arrivals, heap }
    }

    /// For a summary without stores or new objects.
    pub fn returned(&self) -> impl Iterator<Item = EdgeId> {
        self.arrivals
            .iter()
            .filter(|arrival| self.summary.returned.contains(&arrival.0))
            .filter_map(|arrival| arrival.1)
    }

    pub fn touched(&self) -> Touched {
        let region = |edge: Option<EdgeId>| edge.map_or(roots(), |edge| self.heap.target(edge));
        let mut regions: Vec<(NodeId, RegionId)> =
            self.arrivals.iter().map(|&(node, edge)| (node, region(edge))).collect();
        regions.sort_unstable();
        regions.dedup();
        let mut slots = FxHashSet::default();
        for access in
            self.summary.accesses.iter().filter(|access| access.slot.holds_pointers(self.program))
        {
            let first = regions.partition_point(|entry| entry.0 < access.node);
            let own = regions[first..].iter().take_while(|entry| entry.0 == access.node);
            slots.extend(own.map(|entry| (entry.1, summary_slot(self.program, access.slot))));
        }
        Touched { slots }
    }
}

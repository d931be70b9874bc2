//! The coarse answers, for code that was not followed: one region in which anything may hold.

use super::heap::{immutable, null, roots};
use super::{Bits, EdgeId, Heap, Labels, Origin, Pointers, Region, RegionId, Slot, SlotSet, Var};

impl Heap {
    /// Describes every heap, as far as the variables and the visible slots go.
    pub(crate) fn unknown(
        vars: impl IntoIterator<Item = Var>,
        visible: &SlotSet,
        origin: Origin,
    ) -> Heap {
        let mut heap = Heap::empty();
        let region = heap.graph.add_node(Region::unknown(origin));
        heap.tangle(region, vars, visible.iter(), &Pointers::new(Slot::Dropped));
        heap
    }

    /// Describes every exit heap of a call, given an entry heap of at most one region.
    pub(crate) fn unknown_exit(entry: &Heap, visible: &SlotSet, origin: Origin) -> Heap {
        let mut heap = Heap::empty();
        let region = heap.graph.add_node(Region::unknown(origin));
        let via = entry.graph.edge_weights().flat_map(|pointers| pointers.via.iter()).collect();
        let like = Pointers { via, is_new: true, ..Pointers::new(Slot::Dropped) };
        heap.tangle(region, [Var::Result], visible.iter().chain([Slot::Dropped]), &like);
        heap
    }

    /// The variable gets a new object that may reach any other new objects, but no old one.
    pub(crate) fn allocate_unknown(&mut self, var: Var, slots: &SlotSet, origin: Origin) {
        let region = self.graph.add_node(Region::unknown(origin));
        let inner = slots.iter().filter(|slot| !matches!(slot, Slot::Static(_)));
        self.tangle(
            region,
            [var],
            inner,
            &Pointers { is_new: true, ..Pointers::new(Slot::Dropped) },
        );
    }

    /// Points the variables and slots into the region, all sharing with each other.
    fn tangle(
        &mut self,
        region: RegionId,
        vars: impl IntoIterator<Item = Var>,
        slots: impl Iterator<Item = Slot>,
        like: &Pointers,
    ) {
        let cause = self.graph[region].origin.site;
        let edge = |slot| Pointers {
            slot,
            strays: Labels::ALL,
            repeated_at: cause,
            shared_at: cause,
            ..like.clone()
        };
        let mut arrivals: Vec<EdgeId> = Vec::new();
        for slot in vars.into_iter().map(Slot::Var) {
            let others = [null(), immutable()]
                .map(|to| self.graph.add_edge(roots(), to, Pointers::new(slot)));
            let object = self.graph.add_edge(roots(), region, edge(slot));
            self.exclude_each_other(&[others[0], others[1], object]);
            arrivals.push(object);
        }
        for slot in slots {
            let source =
                if matches!(slot, Slot::Static(_) | Slot::Dropped) { roots() } else { region };
            arrivals.push(self.graph.add_edge(source, region, edge(slot)));
        }
        let all: Bits = arrivals.iter().map(|edge| edge.index()).collect();
        for &edge in &arrivals {
            self.graph[edge].shares = all.clone();
            if self.is_one(edge) {
                self.graph[edge].shares.remove(edge.index());
            }
        }
    }
}

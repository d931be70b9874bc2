//! Going into a call: the callee gets only the heap that it can reach through the slots it uses.
//!
//! Every other edge is part of the *frame*, which the callee neither sees nor changes. The entry heap
//! says nothing about the frame, so one analysis of the callee serves all callers that look alike.

use petgraph::visit::EdgeRef;

use super::fold::{Grouped, fold};
use super::heap::{Edges, FIXED_REGIONS, Version, edge_ids, edge_set, is_objects, roots};
use super::normal::digest;
use super::{Bits, EdgeId, Heap, RegionId, Slot, SlotSet, Var};

/// A caller's heap, divided for a call whose arguments are the `Var::Actual` variables.
pub struct Call {
    pub(super) caller: Heap,
    /// The regions all of whose objects the callee can reach. It reaches no others.
    pub(super) inside: Bits,
    /// The edges that it can follow.
    pub(super) followed: Bits,
    /// For each edge of the entry heap, the caller's edges that it stands for.
    pub(super) sources: Vec<Bits>,
}

/// How the entry heap groups the caller's regions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    AsTheyAre,
    /// This and the next leave only finitely many entry heaps, however deep the recursion.
    ByOrigin,
    ByFamily,
    AllInOne,
}

fn is_actual(slot: Slot) -> bool {
    matches!(slot, Slot::Var(Var::Actual(_)))
}

impl Call {
    /// Returns the call and its entry heap, whose variables are the `Var::Argument`s. The callee
    /// uses only `visible` slots, and of those only the ones for which `is_touched` holds.
    pub fn new(
        caller: Heap,
        visible: &SlotSet,
        is_touched: impl Fn(RegionId, Slot) -> bool,
        grouping: Grouping,
    ) -> (Call, Heap) {
        let follows = |edge: EdgeId| {
            let slot = caller.slot(edge);
            is_actual(slot) || visible.contains(slot) && is_touched(caller.source(edge), slot)
        };
        let inside = caller.reach([roots()], |edge, _| follows(edge));
        let leaving = inside.iter().flat_map(|region| caller.outgoing(RegionId::new(region)));
        let followed = edge_set(leaving.filter(|&edge| follows(edge)));
        let inside = inside.iter().filter(|&region| region >= FIXED_REGIONS).collect();
        let mut call = Call { caller, inside, followed, sources: Vec::new() };
        call.separate_unreached();
        let entry = call.entry(visible, grouping);
        (call, entry)
    }

    pub(super) fn is_inside(&self, region: RegionId) -> bool {
        self.inside.contains(region.index())
    }

    /// The papers' disjoint region separation: moves the objects that the callee cannot reach out of
    /// the regions that it can. The frame points to a reached object only by sharing it.
    fn separate_unreached(&mut self) {
        let heap = &self.caller;
        let arguments = heap.pins(is_actual);
        let frame = heap.graph.edge_indices().filter(|edge| !self.followed.contains(edge.index()));
        // Each pending edge leaves its own source, or else the unreached part of it.
        let mut pending: Vec<(EdgeId, bool)> = frame.map(|edge| (edge, false)).collect();
        let mut wanted: Vec<(EdgeId, bool, bool)> = Vec::new();
        let (mut split, mut moved) = (Bits::default(), Edges::new());
        while let Some((edge, from_rest)) = pending.pop() {
            let target = heap.target(edge);
            let is_inside = self.is_inside(target);
            let stays = !is_inside || heap.graph[edge].shares.intersects(&self.followed);
            match (stays, from_rest) {
                (true, true) => wanted.push((edge, true, false)),
                (false, false) => moved.push(edge),
                _ => {}
            }
            if is_inside && arguments[target.index()] == 0 {
                wanted.push((edge, from_rest, true));
                if split.insert(target.index()) {
                    pending.extend(heap.outgoing(target).map(|next| (next, true)));
                }
            }
        }
        let heap = &mut self.caller;
        let mut rests = vec![roots(); heap.region_bound()];
        for region in split.iter() {
            rests[region] = heap.graph.add_node(heap.graph[RegionId::new(region)].clone());
        }
        let part =
            |region: RegionId, is_rest: bool| if is_rest { rests[region.index()] } else { region };
        let version = |&(edge, from_rest, to_rest): &(EdgeId, bool, bool)| {
            heap.version(edge, part(heap.source(edge), from_rest), part(heap.target(edge), to_rest))
        };
        let versions: Vec<Version> = wanted.iter().map(version).collect();
        heap.add_versions(&versions);
        moved.into_iter().for_each(|edge| heap.remove_edge(edge));
        for region in split.iter().map(RegionId::new) {
            if heap.graph[region].is_single {
                heap.exclude_regions(region, rests[region.index()]);
            }
        }
    }

    fn entry(&mut self, visible: &SlotSet, grouping: Grouping) -> Heap {
        let grouped = self.group(grouping);
        let homes = self.homes(&grouped, grouping);
        let mut withheld = self.caller.withheld.clone();
        let frame = self
            .inside
            .iter()
            .chain([roots().index()])
            .flat_map(|region| self.caller.outgoing(RegionId::new(region)));
        for edge in frame.filter(|edge| !self.followed.contains(edge.index())) {
            let (slot, classes) =
                (self.caller.slot(edge).whole(), self.caller.classes(self.caller.source(edge)));
            withheld.extend(
                classes
                    .iter()
                    .map(|&class| (slot, Some(class)))
                    .chain(classes.is_empty().then_some((slot, None))),
            );
        }
        withheld.retain(|entry| visible.contains(entry.0));
        withheld.sort_unstable();
        withheld.dedup();
        let folded = fold(&[grouped], |edge, slot| {
            self.followed.contains(edge.index()).then(|| match slot {
                Slot::Var(Var::Actual(index)) => Slot::Var(Var::Argument(index)),
                _ => slot.whole(),
            })
        });
        let (mut entry, exposed) = (folded.heap, self.exposed());
        entry.withheld = withheld;
        self.sources = vec![Bits::default(); entry.size()];
        for edge in edge_ids(&self.followed) {
            if let Some(became) = folded.edges[0][edge.index()] {
                self.sources[became.index()].insert(edge.index());
                if exposed.contains(edge.index()) {
                    entry.exposed.insert(became.index());
                }
            }
        }
        for edge in (0..entry.size()).map(EdgeId::new) {
            let is_object = is_objects(entry.target(edge));
            let pointers = &mut entry.graph[edge];
            pointers.via = is_object.then_some(edge.index()).into_iter().collect();
            pointers.is_new = false;
        }
        for (region, home) in entry.graph.node_weights_mut().zip(homes).skip(FIXED_REGIONS) {
            region.entry = Some(home);
            region.has_fresh = false;
            region.cycles =
                region.cycles.iter().filter(|cycle| cycle.is_within(visible.labels())).collect();
        }
        entry
    }

    /// For each group, the first one that the callee may fold it with: one of the same origin, unless
    /// the frame has a variable pinned to either, which must find its object again.
    fn homes(&self, grouped: &Grouped, grouping: Grouping) -> Vec<u32> {
        let heap = &self.caller;
        let pins = heap.pins(|slot| !is_actual(slot));
        let mut kinds = vec![None; heap.region_bound()];
        for region in heap.regions() {
            if let Some(group) = grouped.groups[region.index()] {
                let (data, is_held) = (&heap.graph[region], pins[region.index()] != 0);
                let kind = if grouping == Grouping::ByFamily {
                    (None, data.origin.family_only())
                } else {
                    (data.entry, data.origin)
                };
                kinds[group as usize] = Some((kind, is_held.then_some(group)));
            }
        }
        kinds
            .iter()
            .map(|kind| kinds.iter().position(|other| other == kind).unwrap_or(0) as u32)
            .collect()
    }

    /// Numbers the groups in the order that a walk from the arguments meets them, so that callers
    /// with the same structure give the same entry heap.
    fn group(&self, grouping: Grouping) -> Grouped<'_> {
        let heap = &self.caller;
        let bounded = matches!(grouping, Grouping::ByOrigin | Grouping::ByFamily).then(|| {
            let starts =
                heap.graph.edges(roots()).filter(|edge| self.followed.contains(edge.id().index()));
            let starts = starts.map(|edge| (digest(edge.weight().slot), edge.target())).collect();
            (heap.pins(is_actual), heap.spread(starts, |edge| self.followed.contains(edge.index())))
        });
        let name = |region: RegionId| match &bounded {
            Some((pins, reach)) => {
                let origin = heap.graph[region].origin;
                let origin =
                    if grouping == Grouping::ByFamily { origin.family_only() } else { origin };
                digest((origin, pins[region.index()], reach[region.index()]))
            }
            None if grouping == Grouping::AllInOne => 0,
            None => region.index() as u64,
        };
        let mut grouped = Grouped::new(heap);
        let mut names: Vec<u64> = Vec::new();
        let mut queue = std::collections::VecDeque::from([roots()]);
        while let Some(region) = queue.pop_front() {
            let mut edges: Edges =
                heap.outgoing(region).filter(|edge| self.followed.contains(edge.index())).collect();
            edges.sort_unstable_by_key(|&edge| {
                let target = heap.target(edge);
                (
                    heap.slot(edge).whole(),
                    heap.graph[target].origin,
                    heap.incoming(target).count(),
                    target,
                )
            });
            for target in edges.into_iter().map(|edge| heap.target(edge)) {
                if grouped.groups[target.index()].is_none() {
                    let name = name(target);
                    let group =
                        names.iter().position(|&known| known == name).unwrap_or_else(|| {
                            names.push(name);
                            names.len() - 1
                        });
                    grouped.groups[target.index()] = Some((FIXED_REGIONS + group) as u32);
                    queue.push_back(target);
                }
            }
        }
        grouped
    }

    /// The followed edges on the way to objects that the frame or an outer caller points to. The way
    /// to an argument's own object is the argument.
    fn exposed(&self) -> Bits {
        let heap = &self.caller;
        let arguments = heap.pins(is_actual);
        let is_way = |edge: EdgeId| {
            self.followed.contains(edge.index())
                && (arguments[heap.target(edge).index()] == 0 || heap.graph[edge].is_pinned)
        };
        let is_cut_point = |edge: &EdgeId| {
            let pointers = &heap.graph[*edge];
            !pointers.shares.is_subset(&self.followed) || pointers.via.intersects(&heap.exposed)
        };
        let (mut exposed, mut pending) = (Bits::default(), Vec::new());
        for edge in edge_ids(&self.followed).filter(is_cut_point) {
            if is_way(edge) {
                exposed.insert(edge.index());
            }
            pending.push(if is_way(edge) { heap.source(edge) } else { heap.target(edge) });
        }
        while let Some(region) = pending.pop() {
            for edge in heap.incoming(region).filter(|&edge| is_way(edge)) {
                if exposed.insert(edge.index()) {
                    pending.push(heap.source(edge));
                }
            }
        }
        exposed
    }

    /// The frame's edges out of the callee's regions.
    pub(super) fn hidden(&self) -> impl Iterator<Item = EdgeId> {
        let leaving =
            self.inside.iter().flat_map(|region| self.caller.outgoing(RegionId::new(region)));
        leaving.filter(|edge| !self.followed.contains(edge.index()))
    }
}

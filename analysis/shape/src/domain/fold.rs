//! Folding: the upper bound of some heaps under a given grouping of their regions.
//!
//! It is sound for any grouping, so the normal form that chooses one is only a matter of precision.
//! This one operation does the papers' node join, node combine and edge join.

use petgraph::visit::{EdgeIndexable, EdgeRef, IntoEdgeReferences};
use smallvec::SmallVec;

use super::heap::{FIXED_REGIONS, edge_ids, edge_set, is_objects};
use super::{Bits, EdgeId, Heap, Pointers, Region, RegionId, Slot};

/// One input of a fold, and where its regions go.
pub struct Grouped<'a> {
    pub heap: &'a Heap,
    /// For each region, the index of the region that it becomes; `None` drops it and its edges.
    pub groups: Vec<Option<u32>>,
}

impl<'a> Grouped<'a> {
    /// Keeps only the fixed regions, so far.
    pub fn new(heap: &'a Heap) -> Grouped<'a> {
        let fixed = |index: usize| (index < FIXED_REGIONS).then_some(index as u32);
        Grouped { heap, groups: (0..heap.region_bound()).map(fixed).collect() }
    }
}

pub struct Folded {
    /// Its edges are sorted, so heaps folded under the same grouping compare edge by edge.
    pub heap: Heap,
    /// For each input and each of its edges, the edge that it became.
    pub edges: Vec<Vec<Option<EdgeId>>>,
}

/// The groups must be numbered without gaps. `relabel` gives an edge's new slot, or drops it.
pub fn fold(inputs: &[Grouped], relabel: impl Fn(EdgeId, Slot) -> Option<Slot>) -> Folded {
    let mut members: Vec<((u32, Slot, u32), u32, EdgeId)> = Vec::new();
    for (index, input) in inputs.iter().enumerate() {
        for edge in input.heap.graph.edge_references() {
            if let Some(source) = input.groups[edge.source().index()]
                && let Some(target) = input.groups[edge.target().index()]
                && let Some(slot) = relabel(edge.id(), edge.weight().slot)
            {
                members.push(((source, slot, target), index as u32, edge.id()));
            }
        }
    }
    members.sort_unstable();
    let (mut heap, sizes) = fold_regions(inputs, members.len());
    let mut edges: Vec<_> =
        inputs.iter().map(|input| vec![None; input.heap.graph.edge_bound()]).collect();
    for group in members.chunk_by(|a, b| a.0 == b.0) {
        let (source, slot, target) = group[0].0;
        let mut pointers = Pointers::new(slot);
        let mut pins = 0;
        for &(_, input, member) in group {
            let member = &inputs[input as usize].heap.graph[member];
            pointers.absorb(member);
            pins += u32::from(member.is_pinned);
        }
        pointers.is_pinned = pins > 0 && pins == sizes[target as usize];
        heap.graph[RegionId::new(target as usize)].is_single |= pointers.is_pinned;
        let edge = heap.graph.add_edge(source.into(), target.into(), pointers);
        group
            .iter()
            .for_each(|&(_, input, member)| edges[input as usize][member.index()] = Some(edge));
    }
    for (index, (input, edges)) in inputs.iter().zip(&edges).enumerate() {
        fold_shares(&mut heap, input.heap, edges);
        fold_excludes(&mut heap, input.heap, edges, index == 0);
    }
    find_singles(&mut heap);
    heap.initialised =
        Bits::common(inputs.iter().map(|input| &input.heap.initialised)).unwrap_or_default();
    Folded { heap, edges }
}

/// Also gives the number of regions that went into each.
fn fold_regions(inputs: &[Grouped], edge_count: usize) -> (Heap, Vec<u32>) {
    let count = inputs
        .iter()
        .flat_map(|input| input.groups.iter().flatten())
        .max()
        .map_or(0, |&last| last as usize + 1);
    let mut folded: Vec<Option<Region>> = vec![None; count];
    let mut sizes = vec![0; count];
    for input in inputs {
        let cycles = input.heap.remaining_cycles();
        let mut earlier: Vec<SmallVec<[RegionId; 4]>> = vec![SmallVec::new(); count];
        for id in input.heap.regions() {
            let Some(group) = input.groups[id.index()].map(|group| group as usize) else {
                continue;
            };
            let mut region = input.heap.graph[id].clone();
            if let Some(cycles) = &cycles {
                region.cycles = cycles[id.index()];
                region.cycle_at = region.cycle_at.filter(|_| !region.cycles.is_none());
            }
            match &mut folded[group] {
                Some(sum) => {
                    sum.absorb(&region);
                    sum.is_single = sum.is_single
                        && region.is_single
                        && input.heap.excludes_regions(id, &earlier[group]);
                }
                empty => *empty = Some(region),
            }
            earlier[group].push(id);
            sizes[group] += 1;
        }
    }
    let mut heap = Heap::with_capacity(count + 4, edge_count + 8);
    for region in folded.into_iter().flatten() {
        heap.graph.add_node(region);
    }
    (heap, sizes)
}

fn fold_shares(heap: &mut Heap, input: &Heap, became: &[Option<EdgeId>]) {
    for member in input.graph.edge_references() {
        let Some(edge) = became[member.id().index()] else { continue };
        for other in member.weight().shares.iter().filter_map(|other| became[other]) {
            heap.graph[edge].shares.insert(other.index());
        }
    }
}

/// Two edges exclude each other if, in every input, all their members do.
fn fold_excludes(heap: &mut Heap, input: &Heap, became: &[Option<EdgeId>], is_first: bool) {
    let count = heap.size();
    let mut members: Vec<SmallVec<[EdgeId; 4]>> = vec![SmallVec::new(); count];
    for (member, edge) in became.iter().enumerate() {
        if let Some(edge) = edge {
            members[edge.index()].push(EdgeId::new(member));
        }
    }
    let absent: Bits = (0..count).filter(|&edge| members[edge].is_empty()).collect();
    for (edge, own) in members.iter().enumerate() {
        let mut excluded =
            match Bits::common(own.iter().map(|&member| &input.graph[member].excludes)) {
                None if is_first => Bits::below(count),
                None => continue,
                Some(common) => {
                    let mut excluded = absent.clone();
                    for other in common.iter().filter_map(|member| became[member]) {
                        let all = &members[other.index()];
                        if all.len() == 1
                            || all.iter().all(|member| common.contains(member.index()))
                        {
                            excluded.insert(other.index());
                        }
                    }
                    excluded
                }
            };
        excluded.remove(edge);
        let pointers = &mut heap.graph[EdgeId::new(edge)];
        if is_first {
            pointers.excludes = excluded;
        } else {
            pointers.excludes.intersect_with(&excluded);
        }
    }
}

/// A region that at most one pointer enters holds at most one object.
fn find_singles(heap: &mut Heap) {
    let mut pending: Vec<RegionId> = heap.regions().collect();
    while let Some(region) = pending.pop() {
        if heap.graph[region].is_single || !heap.incoming(region).all(|edge| heap.is_one(edge)) {
            continue;
        }
        let arrivals = edge_set(heap.incoming(region));
        let is_alone = |edge: EdgeId| {
            edge_ids(&arrivals).all(|other| other == edge || heap.excludes(edge, other))
        };
        if edge_ids(&arrivals).all(is_alone) {
            heap.graph[region].is_single = true;
            pending.extend(heap.graph.neighbors(region).filter(|&next| is_objects(next)));
        }
    }
    for edge in (0..heap.size()).map(EdgeId::new) {
        if heap.may_share(edge, edge) && heap.is_one(edge) {
            heap.graph[edge].shares.remove(edge.index());
        }
    }
}

impl Heap {
    /// Whether `region` is empty unless all the others are.
    fn excludes_regions(&self, region: RegionId, others: &[RegionId]) -> bool {
        others.is_empty() || {
            let excluded = self.excluded_by(region);
            others
                .iter()
                .flat_map(|&other| self.incoming(other))
                .all(|edge| excluded.contains(edge.index()))
        }
    }
}

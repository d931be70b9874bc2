//! A heap as the papers draw it: linked objects of one family as one region with a layout, and one
//! edge for each slot, with its `maxCut` and interference.

use petgraph::unionfind::UnionFind;
use uma_mil::{ClassId, Loc};

use super::fold::{Grouped, fold};
use super::heap::{FIXED_REGIONS, is_objects, null, roots};
use super::{EdgeId, Heap, Labels, RegionId, Slot};

/// The most slots whose every combination is tried for a better layout.
const MAX_LAYOUT_SLOTS: usize = 7;

/// The most general way to walk a region.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Layout {
    Singleton,
    List,
    Tree,
    MultiPath,
    Cycle,
}

/// How the targets of two different pointers into one region lie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sharing {
    /// No path within the region joins them, in either direction.
    Disjoint,
    /// They are distinct objects, but may be connected.
    Distinct,
    /// They may be one object.
    Same,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Count {
    AtMostOne,
    Many,
}

#[derive(Clone, Debug)]
pub struct Picture {
    pub regions: Vec<PicturedRegion>,
    pub edges: Vec<PicturedEdge>,
    /// Pairs of edges into one region, by index, whose targets are not disjoint.
    pub connections: Vec<(usize, usize, Sharing)>,
    /// The variables that may be null.
    pub nullable: Vec<Slot>,
}

#[derive(Clone, Debug)]
pub struct PicturedRegion {
    /// If empty, any.
    pub classes: Vec<ClassId>,
    pub allocated_at: Vec<Loc>,
    pub size: Count,
    /// Over all the slots by which its objects may lead back into it.
    pub layout: Layout,
    pub recursive_slots: Vec<Slot>,
    /// If `layout` is worse than a tree, the largest sets of slots over which it is a list or a tree.
    pub better_layouts: Vec<(Vec<Slot>, Layout)>,
    pub cycle_at: Option<Loc>,
}

#[derive(Clone, Debug)]
pub struct PicturedEdge {
    /// An index into the regions; `None` for a variable or a static.
    pub source: Option<usize>,
    pub slot: Slot,
    pub target: usize,
    pub max_cut: Count,
    /// Among its own pointers.
    pub interference: Sharing,
    /// The store that may have made two of them equal.
    pub shared_at: Option<Loc>,
}

fn count(is_one: bool) -> Count {
    if is_one { Count::AtMostOne } else { Count::Many }
}

impl Heap {
    pub fn picture(&self) -> Picture {
        let grouped = self.group_for_picture();
        let mut sites = vec![Vec::new(); self.region_bound()];
        for region in self.regions() {
            let sites = &mut sites[grouped.groups[region.index()].unwrap_or(0) as usize];
            sites.extend(self.graph[region].origin.site.filter(|site| !sites.contains(site)));
        }
        let heap = fold(&[grouped], |_, slot| Some(slot.whole())).heap;
        let edges: Vec<EdgeId> =
            heap.graph.edge_indices().filter(|&edge| is_objects(heap.target(edge))).collect();
        let pairs =
            (0..edges.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let connections =
            pairs.map(|(first, second)| (first, second, heap.sharing(edges[first], edges[second])));
        Picture {
            regions: heap
                .regions()
                .map(|region| heap.picture_region(region, sites[region.index()].clone()))
                .collect(),
            edges: edges.iter().map(|&edge| heap.picture_edge(edge)).collect(),
            connections: connections
                .filter(|connection| connection.2 != Sharing::Disjoint)
                .collect(),
            nullable: heap.incoming(null()).map(|edge| heap.slot(edge)).collect(),
        }
    }

    /// The papers' normal form: no recursive nodes and no ambiguous edges, within one family.
    fn group_for_picture(&self) -> Grouped<'_> {
        let mut sets: UnionFind<usize> = UnionFind::new(self.region_bound());
        let family = |region: RegionId| self.graph[region].origin.family;
        let edges: Vec<(RegionId, Slot, RegionId)> = (self.graph.edge_indices())
            .map(|edge| (self.source(edge), self.slot(edge).whole(), self.target(edge)))
            .filter(|edge| is_objects(edge.2))
            .collect();
        for &(source, _, target) in
            edges.iter().filter(|edge| is_objects(edge.0) && family(edge.0) == family(edge.2))
        {
            sets.union(source.index(), target.index());
        }
        let mut has_merged = true;
        while std::mem::take(&mut has_merged) {
            let mut keyed: Vec<_> = edges
                .iter()
                .map(|&(source, slot, target)| {
                    ((sets.find(source.index()), slot, family(target)), target)
                })
                .collect();
            keyed.sort_unstable();
            for pair in keyed.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
                has_merged |= sets.union(pair[0].1.index(), pair[1].1.index());
            }
        }
        let mut grouped = Grouped::new(self);
        let mut known: Vec<usize> = Vec::new();
        for region in self.regions() {
            let set = sets.find(region.index());
            let group = known.iter().position(|&other| other == set).unwrap_or(known.len());
            known.extend((group == known.len()).then_some(set));
            grouped.groups[region.index()] = Some((FIXED_REGIONS + group) as u32);
        }
        grouped
    }

    fn picture_region(&self, region: RegionId, allocated_at: Vec<Loc>) -> PicturedRegion {
        let data = &self.graph[region];
        let slots_of = |edges: &[EdgeId]| {
            edges
                .iter()
                .map(|&edge| self.slot(edge))
                .collect::<std::collections::BTreeSet<_>>()
                .into_iter()
                .collect()
        };
        let recursive_slots: Vec<Slot> = slots_of(&self.recursion(region, |_| true));
        let layout = self.layout(region, &recursive_slots);
        let mut better_layouts: Vec<(Vec<Slot>, Layout)> = Vec::new();
        if layout > Layout::Tree && recursive_slots.len() <= MAX_LAYOUT_SLOTS {
            // Counting down meets every set before its subsets.
            for mask in (1..1usize << recursive_slots.len()).rev() {
                let slots: Vec<Slot> = (0..)
                    .zip(&recursive_slots)
                    .filter(|(bit, _)| mask >> bit & 1 == 1)
                    .map(|(_, &slot)| slot)
                    .collect();
                let used: Vec<Slot> =
                    slots_of(&self.recursion(region, |slot| slots.contains(&slot)));
                let is_covered = better_layouts
                    .iter()
                    .any(|(known, _)| used.iter().all(|slot| known.contains(slot)));
                if let (layout @ (Layout::List | Layout::Tree), false) =
                    (self.layout(region, &used), is_covered)
                {
                    better_layouts.push((used, layout));
                }
            }
        }
        let (classes, size) = (data.classes.to_vec(), count(data.is_single));
        PicturedRegion {
            classes,
            allocated_at,
            size,
            layout,
            recursive_slots,
            better_layouts,
            cycle_at: data.cycle_at,
        }
    }

    fn picture_edge(&self, edge: EdgeId) -> PicturedEdge {
        let (source, target) = self.ends(edge);
        let interference =
            if self.is_one(edge) { Sharing::Disjoint } else { self.sharing(edge, edge) };
        PicturedEdge {
            source: (source != roots()).then(|| source.index() - FIXED_REGIONS),
            slot: self.slot(edge),
            target: target.index() - FIXED_REGIONS,
            max_cut: count(self.is_one(edge)),
            interference,
            shared_at: self.shared_at(edge, edge).filter(|_| interference == Sharing::Same),
        }
    }

    /// The edges of the chosen slots that lie on a way from the region back into it.
    fn recursion(&self, region: RegionId, is_chosen: impl Fn(Slot) -> bool) -> Vec<EdgeId> {
        let reach = |start| self.reach([start], |_, pointers| is_chosen(pointers.slot));
        let ahead = reach(region);
        let is_on_way = |edge: &EdgeId| {
            ahead.contains(self.source(*edge).index())
                && reach(self.target(*edge)).contains(region.index())
        };
        self.graph
            .edge_indices()
            .filter(|&edge| is_chosen(self.slot(edge)))
            .filter(is_on_way)
            .collect()
    }

    fn layout(&self, region: RegionId, slots: &[Slot]) -> Layout {
        let edges = self.recursion(region, |slot| slots.contains(&slot));
        let pairs = || edges.iter().flat_map(|&a| edges.iter().map(move |&b| (a, b)));
        let forks = |(a, b)| {
            self.slot(a) == Slot::ELEMENT
                || self.source(a) == self.source(b) && self.slot(a) != self.slot(b)
        };
        if edges.is_empty() {
            Layout::Singleton
        } else if self.may_cycle(region, slots.iter().map(|slot| slot.label()).collect::<Labels>())
        {
            Layout::Cycle
        } else if !pairs().any(forks) {
            Layout::List
        } else if pairs().any(|(a, b)| self.may_share(a, b)) {
            Layout::MultiPath
        } else {
            Layout::Tree
        }
    }

    /// Two objects that no inner edge points to are roots, and roots of unshared trees are disjoint.
    fn sharing(&self, a: EdgeId, b: EdgeId) -> Sharing {
        let region = self.target(a);
        let inner: Vec<EdgeId> =
            self.outgoing(region).filter(|&edge| self.target(edge) == region).collect();
        let meets_inner = |edge: &EdgeId| inner.iter().any(|&other| self.may_share(*edge, other));
        if region != self.target(b) || self.excludes(a, b) {
            Sharing::Disjoint
        } else if self.may_share(a, b) {
            Sharing::Same
        } else if inner.contains(&a)
            || inner.contains(&b)
            || inner.iter().chain([&a, &b]).any(meets_inner)
        {
            Sharing::Distinct
        } else {
            Sharing::Disjoint
        }
    }
}

//! The normal form, and with it the upper bound, equality and order of heaps.
//!
//! Regions are folded when they have the same name. A name is made of where the objects come from,
//! the variables pinned to them and the roots that reach them. So recursion through any fields ends
//! in a bounded graph, while two lists from one factory, or the two sides of a cursor, stay apart.

use std::hash::{BuildHasher, Hash};

use petgraph::visit::{EdgeRef, IntoEdgeReferences};
use rustc_hash::FxBuildHasher;
use uma_mil::Value;

use super::fold::{Grouped, fold};
use super::heap::{FIXED_REGIONS, is_objects, roots};
use super::{Bits, EdgeId, Heap, Origin, RegionId, Routes, Slot, Var};

/// How much a name tells apart, besides the family and the region of the entry heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Detail {
    pub reachability: bool,
    pub sites: bool,
    pub pins: bool,
}

impl Detail {
    #[cfg(test)]
    pub const FULL: Detail = Detail { reachability: true, sites: true, pins: true };

    /// Less, for a state that has grown this many times, so that every iteration ends.
    pub fn after(self, rounds: u32) -> Detail {
        Detail {
            reachability: self.reachability && rounds < 14,
            sites: self.sites && rounds < 20,
            pins: self.pins && rounds < 26,
        }
    }
}

/// The bounds on allocation context: past each, the regions concerned are folded.
const MAX_CONTEXTS_PER_SITE: usize = 6;
const MAX_ORIGINS_PER_FAMILY: usize = 16;
const MAX_SUMMARIES_PER_ORIGIN: usize = 6;

/// Sets are kept as digests. If two collide, two regions are folded, which is sound.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Name {
    entry: Option<u32>,
    origin: Origin,
    pins: u64,
    reached_from: u64,
}

struct Named {
    name: Name,
    input: usize,
    region: RegionId,
}

pub(crate) fn digest(value: impl Hash) -> u64 {
    let hash = FxBuildHasher.hash_one(value).wrapping_add(0x9e37_79b9_7f4a_7c15);
    (hash ^ hash >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) | 1
}

impl Heap {
    pub(crate) fn normalised(&self, detail: Detail) -> Heap {
        Heap::join(&[self], detail)
    }

    /// The upper bound of heaps at one point of one call, in normal form.
    pub(crate) fn join(heaps: &[&Heap], detail: Detail) -> Heap {
        let mut named: Vec<Named> = Vec::new();
        for (input, heap) in heaps.iter().enumerate() {
            heap.name_regions(input, detail, &mut named);
        }
        if detail.sites {
            unite_spines(heaps, &mut named);
        }
        named.sort_unstable_by_key(|region| region.name);
        bound_names(&mut named);
        let mut inputs: Vec<Grouped> = heaps.iter().map(|heap| Grouped::new(heap)).collect();
        let groups = || named.chunk_by(|a, b| a.name == b.name).zip(FIXED_REGIONS..);
        for (members, group) in groups() {
            for member in members {
                inputs[member.input].groups[member.region.index()] = Some(group as u32);
            }
        }
        let mut joined = fold(&inputs, |_, slot| Some(slot)).heap;
        for (members, group) in groups() {
            // Where only the name lacks a site, the first member's is kept to show.
            let origin = &mut joined.graph[RegionId::new(group)].origin;
            *origin = if detail.sites {
                members[0].name.origin
            } else {
                Origin { context: 0, ..*origin }
            };
        }
        joined.exposed = heaps[0].exposed.clone();
        joined.withheld = heaps[0].withheld.clone();
        joined.join_bounds(heaps);
        joined
    }

    /// Only what the statics and these variables reach, folded no further than it is.
    pub(crate) fn for_client(&self, variables: &[Value]) -> Heap {
        let is_kept = |slot: Slot| match slot {
            Slot::Var(var) => matches!(var, Var::Value(value) if variables.contains(&value)),
            _ => slot != Slot::Dropped,
        };
        let live = self.reach([roots()], |_, pointers| is_kept(pointers.slot));
        let mut grouped = Grouped::new(self);
        for (group, region) in (0..).zip(live.iter().filter(|&region| region >= FIXED_REGIONS)) {
            grouped.groups[region] = Some(FIXED_REGIONS as u32 + group);
        }
        Heap {
            withheld: self.withheld.clone(),
            ..fold(&[grouped], |_, slot| is_kept(slot).then_some(slot)).heap
        }
    }

    fn join_bounds(&mut self, heaps: &[&Heap]) {
        let mut pairs: Vec<_> = heaps
            .iter()
            .flat_map(|heap| &heap.bounds)
            .map(|bound| (bound.from, bound.to))
            .collect();
        pairs.sort_unstable();
        pairs.dedup();
        for (from, to) in pairs {
            let routes: Routes =
                heaps.iter().flat_map(|heap| heap.bound_or_null(from, to).iter()).collect();
            self.add_bound(from, to, routes);
        }
    }

    /// Names the regions that the roots reach.
    fn name_regions(&self, input: usize, detail: Detail, named: &mut Vec<Named>) {
        let live = self.reach([roots()], |_, _| true);
        let pins = if detail.pins { self.pins(|_| true) } else { vec![0; self.region_bound()] };
        let reached_from = detail.reachability.then(|| self.reached_from());
        for region in self.regions().filter(|region| live.contains(region.index())) {
            let (data, pins) = (&self.graph[region], pins[region.index()]);
            let reached_from =
                reached_from.as_ref().filter(|_| pins == 0).map_or(0, |all| all[region.index()]);
            let origin = if detail.sites { data.origin } else { data.origin.family_only() };
            let name = Name { entry: data.entry, origin, pins, reached_from };
            named.push(Named { name, input, region });
        }
    }

    /// For each region, a digest of the chosen variables that are pinned to it, or 0.
    pub(super) fn pins(&self, is_chosen: impl Fn(Slot) -> bool) -> Vec<u64> {
        let mut pins = vec![0u64; self.region_bound()];
        for edge in self.graph.edges(roots()) {
            if edge.weight().is_pinned && is_chosen(edge.weight().slot) {
                let sum = &mut pins[edge.target().index()];
                *sum = sum.wrapping_add(digest(edge.weight().slot));
            }
        }
        pins
    }

    /// For each region, a digest of the statics, and the slots of pinned variables, that reach it.
    fn reached_from(&self) -> Vec<u64> {
        let mut starts: Vec<(u64, RegionId)> = Vec::new();
        for edge in self.graph.edges(roots()) {
            let (pointers, target) = (edge.weight(), edge.target());
            if matches!(pointers.slot, Slot::Static(_)) {
                starts.push((digest(pointers.slot), target));
            } else if pointers.is_pinned {
                let fields = self.graph.edges(target);
                starts.extend(
                    fields.map(|field| {
                        (digest((pointers.slot, field.weight().slot)), field.target())
                    }),
                );
            }
        }
        self.spread(starts, |_| true)
    }

    /// For each region, the sum of the distinct marks whose starts reach it over the chosen edges.
    pub(super) fn spread(
        &self,
        mut starts: Vec<(u64, RegionId)>,
        follows: impl Fn(EdgeId) -> bool,
    ) -> Vec<u64> {
        starts.sort_unstable();
        let mut marks: Vec<u64> = Vec::new();
        let mut reached = vec![Bits::default(); self.region_bound()];
        let mut pending: Vec<RegionId> = Vec::new();
        for (mark, start) in starts {
            if marks.last() != Some(&mark) {
                marks.push(mark);
            }
            if reached[start.index()].is_empty() {
                pending.push(start);
            }
            reached[start.index()].insert(marks.len() - 1);
        }
        while let Some(region) = pending.pop() {
            let here = reached[region.index()].clone();
            for edge in self.graph.edges(region).filter(|edge| follows(edge.id())) {
                if !here.is_subset(&reached[edge.target().index()]) {
                    reached[edge.target().index()].union_with(&here);
                    pending.push(edge.target());
                }
            }
        }
        let sum = |set: &Bits| set.iter().fold(0u64, |sum, mark| sum.wrapping_add(marks[mark]));
        reached.iter().map(sum).collect()
    }

    /// Equality of two folded heaps. Explanations and origins make no claim, and do not count.
    pub(crate) fn says_the_same_as(&self, other: &Heap) -> bool {
        let same_region = |id: RegionId| {
            let (a, b) = (&self.graph[id], &other.graph[id]);
            (&a.classes, a.entry, a.is_single, a.has_fresh, a.cycles)
                == (&b.classes, b.entry, b.is_single, b.has_fresh, b.cycles)
        };
        self.size() == other.size()
            && self.graph.node_count() == other.graph.node_count()
            && self.withheld == other.withheld
            && (&self.bounds, &self.initialised, &self.exposed)
                == (&other.bounds, &other.initialised, &other.exposed)
            && self.graph.edge_references().zip(other.graph.edge_references()).all(
                |(ours, theirs)| {
                    let (a, b) = (ours.weight(), theirs.weight());
                    (ours.id(), ours.source(), ours.target())
                        == (theirs.id(), theirs.source(), theirs.target())
                        && (a.slot, a.is_pinned, a.is_new, a.strays)
                            == (b.slot, b.is_pinned, b.is_new, b.strays)
                        && (&a.shares, &a.excludes, &a.via) == (&b.shares, &b.excludes, &b.via)
                },
            )
            && self.graph.node_indices().eq(other.graph.node_indices())
            && self.graph.node_indices().filter(|&id| is_objects(id)).all(same_region)
    }

    /// Equal for heaps that say the same.
    pub(crate) fn fingerprint(&self) -> u64 {
        self.graph.edge_references().fold(0, |sum, edge| {
            digest((sum, edge.source(), edge.target(), edge.weight().slot, &edge.weight().shares))
        })
    }

    /// The upper bound with `other`, or `None` if `other` adds nothing: the order of the domain.
    pub(crate) fn widened_by(&self, other: &Heap, detail: Detail) -> Option<Heap> {
        Some(Heap::join(&[self, other], detail)).filter(|joined| !joined.says_the_same_as(self))
    }
}

/// The papers' recursive nodes: objects from two sites get one origin if a field links them that
/// also links the objects of one site to each other. A field that only crosses over does not count.
fn unite_spines(heaps: &[&Heap], named: &mut [Named]) {
    let mut links: Vec<(Slot, Origin, Origin)> = Vec::new();
    for heap in heaps {
        for edge in heap
            .graph
            .edge_references()
            .filter(|edge| is_objects(edge.source()) && is_objects(edge.target()))
        {
            let (source, target) = (&heap.graph[edge.source()], &heap.graph[edge.target()]);
            if source.origin.family == target.origin.family
                && source.entry.is_none()
                && target.entry.is_none()
            {
                links.push((edge.weight().slot, source.origin, target.origin));
            }
        }
    }
    links.sort_unstable();
    links.dedup();
    let is_spine = |links: &[(Slot, Origin, Origin)], &(slot, a, b): &(Slot, Origin, Origin)| {
        a != b && (links.contains(&(slot, a, a)) || links.contains(&(slot, b, b)))
    };
    while let Some(&(_, a, b)) = links.iter().find(|link| is_spine(&links, link)) {
        let origins = links.iter_mut().flat_map(|link| [&mut link.1, &mut link.2]);
        let fresh = named
            .iter_mut()
            .filter(|region| region.name.entry.is_none())
            .map(|region| &mut region.name.origin);
        origins
            .chain(fresh)
            .filter(|origin| **origin == a.max(b))
            .for_each(|origin| *origin = a.min(b));
    }
}

/// Blurs sorted names until no origin has too many, and leaves them sorted.
fn bound_names(named: &mut [Named]) {
    if named.len() <= MAX_CONTEXTS_PER_SITE.min(MAX_SUMMARIES_PER_ORIGIN) {
        return;
    }
    blur(
        named,
        MAX_CONTEXTS_PER_SITE,
        |name| (name.entry, name.origin.family, name.origin.site),
        |name| Some(name.origin),
        |name| name.origin.context = 0,
    );
    blur(
        named,
        MAX_ORIGINS_PER_FAMILY,
        |name| (name.entry, name.origin.family),
        |name| Some(name.origin),
        |name| name.origin = name.origin.family_only(),
    );
    blur(
        named,
        MAX_SUMMARIES_PER_ORIGIN,
        |name| (name.entry, name.origin),
        |name| (name.pins == 0).then_some(name.reached_from),
        // Garbage stays apart from live objects, so that its pointers are not mistaken for theirs.
        |name| name.reached_from = name.reached_from.min(1),
    );
}

/// Applies `change` to each run of names of one `kind` that has more than `limit` varieties.
fn blur<Kind: PartialEq, Variety: PartialEq>(
    named: &mut [Named],
    limit: usize,
    kind: impl Fn(&Name) -> Kind,
    variety: impl Fn(&Name) -> Option<Variety>,
    change: impl Fn(&mut Name),
) {
    for run in
        named.chunk_by_mut(|a, b| kind(&a.name) == kind(&b.name)).filter(|run| run.len() > limit)
    {
        let mut varieties: Vec<Variety> =
            run.iter().filter_map(|region| variety(&region.name)).collect();
        varieties.dedup();
        if varieties.len() > limit {
            run.iter_mut().for_each(|region| change(&mut region.name));
            run.sort_unstable_by_key(|region| region.name);
        }
    }
}

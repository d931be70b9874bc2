//! Holds an abstract heap against a concrete one.
//!
//! Finding an exact embedding is a search, so this narrows each object down to the regions that fit
//! its class and its neighbours, and then tests each claim against all of those. It never rejects a
//! heap that the graph describes.

use std::collections::BTreeSet;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use uma_mil::ClassId;

use super::heap::{edge_ids, edge_set, immutable, null, roots};
use super::{Bits, Heap, Labels, RegionId, Slot};

/// The most labels whose every combination is tested for cycles.
const MAX_CYCLE_LABELS: usize = 5;

/// Part of a concrete heap. Leaving out pointers only weakens the check.
#[derive(Clone, Debug, Default)]
pub struct Snapshot {
    /// Variables and statics.
    pub roots: Vec<(Slot, Referent)>,
    /// Mutable objects that the roots reach.
    pub objects: Vec<Object>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Referent {
    Null,
    Immutable,
    /// An index into [`Snapshot::objects`].
    Object(usize),
}

#[derive(Clone, Debug)]
pub struct Object {
    pub class: ClassId,
    /// To other mutable objects, by their index. An array has one `Slot::ELEMENT` for each.
    pub pointers: Vec<(Slot, usize)>,
}

/// A claim of the graph that the concrete heap refutes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Violation {
    /// The graph has no edge for a pointer in this slot, or none that can exist beside the others.
    Missing(Slot),
    /// Pointers in these slots lead to one object, though their edges do not share.
    Shared(Slot, Slot),
    /// The second slot of an object does not point back to where the first leads to it from.
    Stray(Slot, Slot),
    /// There is a cycle over these slots.
    Cycle(Vec<Slot>),
    /// A region of at most one object has two of this class.
    NotSingle(ClassId),
    /// The program got to a point that the analysis thinks it cannot.
    Unreached,
}

#[derive(Clone, Copy)]
struct Pointer {
    /// `None` for a root.
    source: Option<usize>,
    slot: Slot,
    target: Referent,
}

struct Embedding<'a> {
    heap: &'a Heap,
    snapshot: &'a Snapshot,
    pointers: Vec<Pointer>,
    /// The regions that each object can be in.
    regions: Vec<Bits>,
}

impl Heap {
    /// The part of a snapshot that the graph makes claims about.
    fn described(&self, snapshot: &Snapshot) -> Snapshot {
        let is_shown = |slot: Slot, class| {
            !self.withheld.contains(&(slot, class)) && !self.withheld.contains(&(slot, None))
        };
        let mut numbers = vec![None; snapshot.objects.len()];
        let mut order: Vec<usize> = Vec::new();
        let mut number = |object: usize, order: &mut Vec<usize>| {
            *numbers[object].get_or_insert_with(|| {
                order.push(object);
                order.len() - 1
            })
        };
        let mut part = Snapshot::default();
        for &(slot, target) in snapshot.roots.iter().filter(|root| is_shown(root.0, None)) {
            part.roots.push((
                slot,
                if let Referent::Object(object) = target {
                    Referent::Object(number(object, &mut order))
                } else {
                    target
                },
            ));
        }
        while let Some(object) =
            order.get(part.objects.len()).map(|&index| &snapshot.objects[index])
        {
            let shown =
                object.pointers.iter().filter(|pointer| is_shown(pointer.0, Some(object.class)));
            let pointers =
                shown.map(|&(slot, target)| (slot, number(target, &mut order))).collect();
            part.objects.push(Object { class: object.class, pointers });
        }
        part
    }

    pub(crate) fn admits(&self, snapshot: &Snapshot) -> Result<(), Violation> {
        let snapshot = &self.described(snapshot);
        let is_recorded = |(slot, target): &&(Slot, Referent)| {
            matches!(target, Referent::Object(_))
                || matches!(slot, Slot::Var(var) if !self.var_edges(*var).is_empty())
        };
        let from_roots = snapshot.roots.iter().filter(is_recorded).map(|&(slot, target)| Pointer {
            source: None,
            slot,
            target,
        });
        let from_objects = snapshot.objects.iter().enumerate().flat_map(|(source, object)| {
            let pointers = object.pointers.iter();
            pointers.map(move |&(slot, target)| Pointer {
                source: Some(source),
                slot,
                target: Referent::Object(target),
            })
        });
        let fitting = |(index, object): (usize, &Object)| {
            let has_class = |region: &RegionId| {
                self.classes(*region).is_empty() || self.classes(*region).contains(&object.class)
            };
            let is_elsewhere = |&(slot, target): &(Slot, Referent), region| {
                target != Referent::Object(index)
                    && self
                        .incoming(region)
                        .any(|edge| self.slot(edge) == slot && self.graph[edge].is_pinned)
            };
            let regions = self
                .regions()
                .filter(has_class)
                .filter(|&region| !snapshot.roots.iter().any(|root| is_elsewhere(root, region)));
            regions.map(RegionId::index).collect()
        };
        let regions = snapshot.objects.iter().enumerate().map(fitting).collect();
        let mut embedding = Embedding {
            heap: self,
            snapshot,
            pointers: from_roots.chain(from_objects).collect(),
            regions,
        };
        let edges = embedding.narrow()?;
        embedding.check_sharing(&edges)?;
        embedding.check_back_pointers(&edges)?;
        embedding.check_singles()?;
        embedding.check_cycles()
    }
}

impl Embedding<'_> {
    /// Returns the edges that each pointer can be in.
    fn narrow(&mut self) -> Result<Vec<Bits>, Violation> {
        let heap = self.heap;
        let mut edges = vec![Bits::default(); self.pointers.len()];
        let mut empty = Bits::default();
        let mut order: Vec<usize> = (0..self.pointers.len()).collect();
        loop {
            let mut has_shrunk = false;
            for &index in &order {
                let pointer = self.pointers[index];
                edges[index] = self.edges_for(pointer);
                edges[index].subtract(&empty);
                let excluded =
                    Bits::common(edge_ids(&edges[index]).map(|edge| &heap.graph[edge].excludes));
                let excluded = excluded.ok_or(Violation::Missing(pointer.slot))?;
                has_shrunk |= !excluded.is_subset(&empty);
                empty.union_with(&excluded);
                let target = match pointer.target {
                    Referent::Object(target) => Some(target),
                    Referent::Null | Referent::Immutable => None,
                };
                let ends: [fn(&Heap, _) -> RegionId; 2] = [Heap::source, Heap::target];
                for (object, end) in [pointer.source, target].into_iter().zip(ends) {
                    let Some(object) = object else { continue };
                    let possible: Bits =
                        edge_ids(&edges[index]).map(|edge| end(heap, edge).index()).collect();
                    has_shrunk |= !self.regions[object].is_subset(&possible);
                    self.regions[object].intersect_with(&possible);
                }
            }
            if !has_shrunk {
                return Ok(edges);
            }
            // What is learnt at one end of a long list gets to the other in one sweep.
            order.reverse();
        }
    }

    fn edges_for(&self, pointer: Pointer) -> Bits {
        let heap = self.heap;
        let only_roots = Bits::from_iter([roots().index()]);
        let sources = pointer.source.map_or(&only_roots, |source| &self.regions[source]);
        let edges =
            sources.iter().flat_map(|source| heap.edges_at(RegionId::new(source), pointer.slot));
        edge_set(edges.filter(|&edge| match pointer.target {
            Referent::Null => heap.target(edge) == null(),
            Referent::Immutable => heap.target(edge) == immutable(),
            Referent::Object(target) => self.regions[target].contains(heap.target(edge).index()),
        }))
    }

    fn check_sharing(&self, edges: &[Bits]) -> Result<(), Violation> {
        let mut arrivals: Vec<Vec<(Slot, &Bits)>> = vec![Vec::new(); self.regions.len()];
        for (pointer, edges) in self.pointers.iter().zip(edges) {
            let Referent::Object(target) = pointer.target else { continue };
            for &(slot, others) in &arrivals[target] {
                if !edge_ids(edges).any(|edge| self.heap.graph[edge].shares.intersects(others)) {
                    return Err(Violation::Shared(slot, pointer.slot));
                }
            }
            if !arrivals[target].contains(&(pointer.slot, edges)) {
                arrivals[target].push((pointer.slot, edges));
            }
        }
        Ok(())
    }

    fn check_back_pointers(&self, edges: &[Bits]) -> Result<(), Violation> {
        for (pointer, edges) in self.pointers.iter().zip(edges) {
            let (Some(source), Slot::Field(_), Referent::Object(target)) =
                (pointer.source, pointer.slot, pointer.target)
            else {
                continue;
            };
            let is_stray = |&&(slot, next): &&(Slot, usize)| {
                next != source && edge_ids(edges).all(|edge| self.heap.leads_back(edge, slot))
            };
            if let Some(&(slot, _)) = self.snapshot.objects[target].pointers.iter().find(is_stray) {
                return Err(Violation::Stray(pointer.slot, slot));
            }
        }
        Ok(())
    }

    fn check_singles(&self) -> Result<(), Violation> {
        let mut taken = Bits::default();
        for (regions, object) in self.regions.iter().zip(&self.snapshot.objects) {
            let mut candidates = regions.iter();
            if let (Some(only), None) = (candidates.next(), candidates.next())
                && self.heap.graph[RegionId::new(only)].is_single
                && !taken.insert(only)
            {
                return Err(Violation::NotSingle(object.class));
            }
        }
        Ok(())
    }

    fn check_cycles(&self) -> Result<(), Violation> {
        let mut all = BTreeSet::new();
        self.pointers.iter().for_each(|pointer| all.extend(pointer.source.map(|_| pointer.slot)));
        let all: Vec<Slot> = all.into_iter().collect();
        let on_cycles = self.on_cycles(&all);
        let is_on_cycles = |pointer: &&Pointer| matches!((pointer.source, pointer.target), (Some(source), Referent::Object(target)) if on_cycles.contains(source) && on_cycles.contains(target));
        let slots: BTreeSet<Slot> =
            self.pointers.iter().filter(is_on_cycles).map(|pointer| pointer.slot).collect();
        let subset = |mask: usize| {
            slots
                .iter()
                .enumerate()
                .filter(|(bit, _)| *bit >= MAX_CYCLE_LABELS || mask >> bit & 1 == 1)
                .map(|(_, &slot)| slot)
                .collect()
        };
        for chosen in
            (0..1 << slots.len().min(MAX_CYCLE_LABELS)).map(subset).collect::<Vec<Vec<Slot>>>()
        {
            let labels: Labels = chosen.iter().map(|slot| slot.label()).collect();
            let is_allowed = |object: usize| {
                self.regions[object]
                    .iter()
                    .any(|region| self.heap.may_cycle(RegionId::new(region), labels))
            };
            if !self.on_cycles(&chosen).iter().all(is_allowed) {
                return Err(Violation::Cycle(chosen));
            }
        }
        Ok(())
    }

    /// The objects on a cycle over these slots.
    fn on_cycles(&self, slots: &[Slot]) -> Bits {
        let links = self.snapshot.objects.iter().zip(0u32..).flat_map(|(object, source)| {
            let followed = object.pointers.iter().filter(|pointer| slots.contains(&pointer.0));
            followed.map(move |pointer| (source, pointer.1 as u32))
        });
        let graph = DiGraph::<(), ()>::from_edges(links);
        let cyclic = kosaraju_scc(&graph)
            .into_iter()
            .filter(|members| members.len() > 1 || graph.contains_edge(members[0], members[0]));
        cyclic.flatten().map(|object| object.index()).collect()
    }
}

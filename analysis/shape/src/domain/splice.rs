//! Coming back from a call: the callee's exit heap replaces the part that it was given, and the
//! frame is attached to it again. Each exit edge's `via` says which of the caller's edges pointed to
//! its targets before, and so what it shares with the frame.

use smallvec::SmallVec;
use uma_mil::Loc;

use super::heap::{Edges, FIXED_REGIONS, Version, edge_ids, edge_set, is_objects, roots};
use super::local::Call;
use super::normal::digest;
use super::{Bits, EdgeId, Heap, Labels, Pointers, Region, RegionId, Routes, Slot, Var};

/// A region of the exit heap, placed in the caller's graph.
struct Returned {
    id: RegionId,
    /// The caller's edges, one of which pointed to each of its old objects.
    reached_by: Bits,
    /// The caller's regions that those objects were in.
    was: Bits,
    /// It holds nothing but objects of one region of the caller.
    is_exact: bool,
    has_fresh: bool,
}

impl Call {
    /// The caller's heap after the call, with `Var::Result`. Objects that the callee allocated are
    /// told apart by the call at `at`, if `extends_context`.
    pub fn finish(mut self, exit: &Heap, at: Loc, extends_context: bool) -> Heap {
        let hidden: Labels = self.hidden().map(|edge| self.caller.slot(edge).label()).collect();
        let frame: Vec<EdgeId> = (self.caller.graph.edge_indices())
            .filter(|edge| !self.followed.contains(edge.index()))
            .collect();
        let vias: Vec<Bits> =
            exit.graph.edge_weights().map(|pointers| self.sources_of(&pointers.via)).collect();
        let mut returned: Vec<Returned> =
            exit.regions().map(|region| self.place(exit, region, &vias, hidden)).collect();
        for region in returned.iter_mut().filter(|region| region.was.is_empty() && extends_context)
        {
            let origin = &mut self.caller.graph[region.id].origin;
            origin.context = digest((origin.context, at)) as u32;
        }
        let attached = self.attach_frame(&frame, &returned);
        let edges = self.add_exit_edges(
            exit,
            &returned,
            &vias,
            edge_set(frame.into_iter().chain(attached.iter().copied())),
        );
        self.inherit_exclusions(exit, &returned, &edges, &attached);

        let placed: Bits = returned.iter().map(|region| region.id.index()).collect();
        let unseen = edge_set(
            attached
                .iter()
                .copied()
                .filter(|&edge| placed.contains(self.caller.source(edge).index())),
        );
        let Call { caller: mut heap, inside, followed, .. } = self;
        let is_unwanted = |edge: &EdgeId| match heap.slot(*edge) {
            Slot::Var(var) => var != Var::Result,
            Slot::Dropped => !heap.graph[*edge].via.intersects(&heap.exposed),
            _ => false,
        };
        let unwanted: Edges = edges.iter().copied().filter(is_unwanted).collect();
        let stored = edge_set(
            edges
                .iter()
                .zip(exit.graph.edge_weights())
                .filter(|pair| pair.1.is_new)
                .map(|pair| *pair.0),
        );
        unwanted.into_iter().chain(edge_ids(&followed)).for_each(|edge| heap.remove_edge(edge));
        inside.iter().for_each(|region| heap.remove_region(RegionId::new(region)));
        heap.forget(|var| matches!(var, Var::Actual(_)));
        heap.close_hidden_cycles(&stored, &unseen, at);
        heap.note_hidden_strays(&stored, &unseen, &edge_set(attached));
        heap.loosen_bounds(
            exit.graph
                .edge_weights()
                .filter(|edge| edge.is_new)
                .map(|edge| edge.slot.label())
                .collect(),
        );
        heap.initialised.union_with(&exit.initialised);
        heap
    }

    fn sources_of(&self, via: &Bits) -> Bits {
        let mut sources = Bits::default();
        via.iter().for_each(|entry_edge| sources.union_with(&self.sources[entry_edge]));
        sources
    }

    fn place(&mut self, exit: &Heap, region: RegionId, vias: &[Bits], hidden: Labels) -> Returned {
        let mut reached_by = Bits::default();
        exit.incoming(region).for_each(|edge| reached_by.union_with(&vias[edge.index()]));
        let was: Bits =
            edge_ids(&reached_by).map(|edge| self.caller.target(edge).index()).collect();
        let mut data = Region { entry: None, ..exit.graph[region].clone() };
        let has_fresh = data.has_fresh;
        let is_exact = !has_fresh && was.iter().count() == 1;
        for (index, old) in was.iter().map(|old| &self.caller.graph[RegionId::new(old)]).enumerate()
        {
            if index == 0 || (data.entry.is_none() && old.entry.is_some()) {
                (data.origin, data.entry) = (old.origin, old.entry);
            }
            data.has_fresh |= old.has_fresh;
            data.is_single |= is_exact && old.is_single;
            // The callee has not seen the cycles that leave its part of the heap.
            let unseen = |cycle: Labels| {
                hidden
                    .each()
                    .map(move |label| if cycle.meets(hidden) { cycle } else { cycle | label })
            };
            data.cycles.add_all(old.cycles.iter().flat_map(unseen).collect());
            data.cycle_at = old.cycle_at.or(data.cycle_at);
        }
        Returned { id: self.caller.graph.add_node(data), reached_by, was, is_exact, has_fresh }
    }

    /// Gives each frame edge that touches the callee's part a version for where its ends went.
    fn attach_frame(&mut self, frame: &[EdgeId], returned: &[Returned]) -> Vec<EdgeId> {
        let heap = &self.caller;
        let mut versions: Vec<Version> = Vec::new();
        let mut loose = Bits::default();
        for &edge in frame {
            let (source, target) = heap.ends(edge);
            if !self.is_inside(source) && !self.is_inside(target) {
                continue;
            }
            let became = |old: RegionId| {
                returned.iter().filter(move |region| region.was.contains(old.index()))
            };
            let mut sources: SmallVec<[RegionId; 4]> =
                became(source).map(|region| region.id).collect();
            sources.extend((!self.is_inside(source)).then_some(source));
            let shared = became(target)
                .filter(|region| region.reached_by.intersects(&heap.graph[edge].shares));
            let mut targets: SmallVec<[(RegionId, bool); 4]> =
                shared.map(|region| (region.id, region.is_exact)).collect();
            targets.extend((!self.is_inside(target)).then_some((target, true)));
            for &source in &sources {
                for &(target, is_exact) in &targets {
                    if !is_exact {
                        loose.insert(versions.len());
                    }
                    versions.push(heap.version(edge, source, target));
                }
            }
        }
        let attached = self.caller.add_versions(&versions);
        // Until the callee's part is removed, an attached edge remembers what its original shared.
        for (index, (&edge, version)) in attached.iter().zip(&versions).enumerate() {
            self.caller.graph[edge].is_pinned &= !loose.contains(index);
            if version.target != self.caller.target(version.of) {
                let mut followed = self.caller.graph[version.of].shares.clone();
                followed.intersect_with(&self.followed);
                for old in edge_ids(&followed) {
                    self.caller.share(edge, old);
                }
            }
        }
        attached
    }

    /// Returns the caller's edge for each edge of the exit heap.
    fn add_exit_edges(
        &mut self,
        exit: &Heap,
        returned: &[Returned],
        vias: &[Bits],
        frame: Bits,
    ) -> Vec<EdgeId> {
        let place = |region: RegionId| {
            if is_objects(region) { returned[region.index() - FIXED_REGIONS].id } else { region }
        };
        let heap = &mut self.caller;
        let mut added: Vec<EdgeId> = Vec::with_capacity(exit.size());
        for (edge, via) in exit.graph.edge_indices().zip(vias) {
            let (source, target) = exit.ends(edge);
            let theirs = &exit.graph[edge];
            let mut ours = Pointers {
                is_pinned: theirs.is_pinned,
                is_new: theirs.is_new,
                strays: theirs.strays,
                ..Pointers::new(theirs.slot)
            };
            for old in edge_ids(via).map(|old| &heap.graph[old]) {
                ours.via.union_with(&old.via);
                ours.shares.union_with(&old.shares);
                if old.slot.whole() == theirs.slot {
                    ours.is_new |= old.is_new;
                    ours.repeated_at = ours.repeated_at.or(old.repeated_at);
                    ours.shared_at = ours.shared_at.or(old.shared_at);
                }
            }
            ours.repeated_at = ours.repeated_at.or(theirs.repeated_at);
            ours.shared_at = ours.shared_at.or(theirs.shared_at);
            ours.shares.intersect_with(&frame);
            ours.shares = edge_set(
                edge_ids(&ours.shares).filter(|&other| heap.target(other) == place(target)),
            );
            if is_objects(target) && !returned[target.index() - FIXED_REGIONS].has_fresh {
                ours.excludes = Bits::common(edge_ids(via).map(|old| &heap.graph[old].excludes))
                    .unwrap_or_default();
                ours.excludes.intersect_with(&frame);
            }
            let earlier = |set: &Bits| {
                edge_set(
                    set.iter().take_while(|&other| other < edge.index()).map(|other| added[other]),
                )
            };
            ours.shares.union_with(&earlier(&theirs.shares));
            ours.excludes.union_with(&earlier(&theirs.excludes));
            let new = heap.add_edge(place(source), place(target), ours);
            if exit.may_share(edge, edge) {
                heap.share(new, new);
            }
            added.push(new);
        }
        added
    }

    /// A frame edge at a returned region is empty whenever that region is.
    fn inherit_exclusions(
        &mut self,
        exit: &Heap,
        returned: &[Returned],
        edges: &[EdgeId],
        attached: &[EdgeId],
    ) {
        let attached = edge_set(attached.iter().copied());
        for (region, placed) in exit.regions().zip(returned) {
            let mut frame = self.caller.incident(placed.id);
            frame.retain(|edge| attached.contains(edge.index()));
            if !frame.is_empty() {
                let excluded = edge_set(exit.excluded_by(region).iter().map(|edge| edges[edge]));
                frame.into_iter().for_each(|edge| self.caller.exclude_all(edge, &excluded));
            }
        }
    }
}

impl Heap {
    /// Marks the cycles that a callee may have closed unawares, through edges hidden from it.
    fn close_hidden_cycles(&mut self, stored: &Bits, hidden: &Bits, at: Loc) {
        if hidden.is_empty()
            || edge_ids(stored)
                .all(|edge| self.graph.edge_endpoints(edge).is_none_or(|ends| ends.0 == roots()))
        {
            return;
        }
        let mut found: Vec<(Bits, Routes)> = Vec::new();
        self.for_each_component(|members, edges| {
            let label = |edge: &EdgeId| self.slot(*edge).label();
            let new: Routes =
                edges.iter().filter(|edge| stored.contains(edge.index())).map(label).collect();
            let unseen: Routes =
                edges.iter().filter(|edge| hidden.contains(edge.index())).map(label).collect();
            found.push((members.iter().map(|member| member.index()).collect(), new.and(unseen)));
        });
        for (members, cycles) in found {
            self.add_cycles(&members, cycles, at);
        }
    }
}

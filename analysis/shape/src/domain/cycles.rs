//! Cycles. Only a store can close one, so folding and refining never lose acyclicity.
//!
//! A store closes a cycle if its value reaches its base. The graph often says that it cannot. Where
//! both lie in one summary, what is known about paths between variables decides: the next cell of an
//! acyclic list does not reach the one before it.

use petgraph::algo::TarjanScc;
use petgraph::visit::EdgeRef;
use uma_mil::Loc;

use super::heap::{is_objects, null};
use super::{Bits, EdgeId, Heap, Labels, RegionId, Routes, Slot, Var};

/// Bounds the paths, the empty one included, from one variable's object to another's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PathBound {
    pub from: Var,
    pub to: Var,
    pub routes: Routes,
}

impl Heap {
    /// Whether an object of the region may lie on a cycle that follows only these labels.
    pub fn may_cycle(&self, region: RegionId, labels: Labels) -> bool {
        self.graph[region].cycles.allows(labels)
    }

    /// The store that first may have closed a cycle through the region.
    pub fn cycle_at(&self, region: RegionId) -> Option<Loc> {
        self.graph[region].cycle_at
    }

    pub(super) fn bound(&self, from: Var, to: Var) -> Routes {
        let known = self.bounds.iter().find(|bound| bound.from == from && bound.to == to);
        known.map_or(Routes::ANY, |bound| bound.routes)
    }

    /// As [`Heap::bound`], but knows that there is no path from or to null.
    pub(super) fn bound_or_null(&self, from: Var, to: Var) -> Routes {
        let is_null = |var| self.var_edges(var).iter().map(|&edge| self.target(edge)).eq([null()]);
        if is_null(from) || is_null(to) { Routes::NONE } else { self.bound(from, to) }
    }

    pub(super) fn add_bound(&mut self, from: Var, to: Var, routes: Routes) {
        if routes != Routes::ANY && from != to {
            self.bounds.push(PathBound { from, to, routes });
        }
    }

    pub(super) fn copy_bounds(&mut self, var: Var, original: Var) {
        for index in 0..self.bounds.len() {
            let PathBound { from, to, routes } = self.bounds[index];
            if from == original {
                self.add_bound(var, to, routes);
            } else if to == original {
                self.add_bound(from, var, routes);
            }
        }
    }

    /// A path from a loaded object is the rest of a path from the base.
    pub(super) fn bound_loaded(&mut self, result: Var, base: Var, label: Labels) {
        let rest = |routes: Routes| routes.map(|path| path.without(label));
        for index in 0..self.bounds.len() {
            let PathBound { from, to, routes } = self.bounds[index];
            if from == base {
                self.add_bound(result, to, rest(routes));
            }
        }
        let bases = self.root_edges(Slot::Var(base));
        let loaded = self.root_edges(Slot::Var(result)).into_iter().map(|edge| self.target(edge));
        let reached = self.reach(loaded, |_, _| true);
        if bases.iter().any(|&edge| reached.contains(self.target(edge).index())) {
            let cycles = bases.iter().flat_map(|&edge| self.graph[self.target(edge)].cycles.iter());
            self.add_bound(result, base, rest(cycles.collect()));
        }
    }

    /// Before a store, notes what the base cannot reach so far, among the variables that the value
    /// is bounded against. The graph may no longer show that once the value hangs from the base.
    pub(super) fn bound_unreached(&mut self, base: Var, value: Var) {
        let others = self.bounds.iter().filter(|bound| bound.from == value).map(|bound| bound.to);
        let others: Vec<Var> = others.chain([value]).filter(|&other| other != base).collect();
        let bases = self.root_edges(Slot::Var(base));
        let reached = self.reach(bases.iter().map(|&edge| self.target(edge)), |_, _| true);
        for other in others {
            let edges = self.root_edges(Slot::Var(other));
            let leads_on = |edge: &EdgeId| self.outgoing(self.target(*edge)).next().is_some();
            if edges.iter().any(leads_on)
                && edges.iter().all(|&edge| !reached.contains(self.target(edge).index()))
            {
                self.bounds.retain(|bound| (bound.from, bound.to) != (base, other));
                self.add_bound(base, other, Routes::NONE);
            }
        }
    }

    /// A new path runs to the base, over the stored pointer and on from the value.
    pub(super) fn bound_stored(&mut self, base: Var, value: Var, label: Labels) {
        let widened = |bound: &PathBound| {
            let new = self.bound(bound.from, base).and(self.bound(value, bound.to));
            let mut routes = bound.routes;
            routes.add_all(new.map(|path| path | label));
            PathBound { routes, ..*bound }
        };
        self.bounds = self.bounds.iter().map(widened).collect();
    }

    /// Pointers with these labels have been stored, nobody knows where.
    pub(super) fn loosen_bounds(&mut self, stored: Labels) {
        for bound in &mut self.bounds {
            bound.routes.add_all(stored.each().collect());
        }
    }

    /// Marks the cycles that a new pointer closes, from the target of `base` to a target of `value`.
    /// `way_back` bounds them, and the edges in `absent` are empty if the pointer is stored.
    pub(super) fn close_cycles(
        &mut self,
        value: EdgeId,
        base: EdgeId,
        absent: &Bits,
        way_back: Routes,
        at: Loc,
    ) {
        let (start, end) = (self.target(value), self.target(base));
        let is_present = |edge: EdgeId| !absent.contains(edge.index());
        let ahead = self.reach([start], |edge, _| is_present(edge));
        if way_back.is_none() || !ahead.contains(end.index()) {
            return;
        }
        let routes = self.routes_from(start, &is_present);
        let mut paths =
            if value == base || self.may_share(value, base) { Routes::ANY } else { Routes::NONE };
        let mut on_cycle = Bits::from_iter([end.index()]);
        let mut pending: Vec<EdgeId> =
            self.incoming(end).filter(|&edge| self.may_share(edge, base)).collect();
        for &last in pending.iter().filter(|&&edge| is_present(edge)) {
            paths.add_all(
                routes[self.source(last).index()].map(|path| path | self.slot(last).label()),
            );
        }
        // A path may pass through the end's region on its way to the base.
        let mut expanded = Bits::default();
        while let Some(edge) = pending.pop() {
            let source = self.source(edge);
            if is_present(edge) && ahead.contains(source.index()) && expanded.insert(source.index())
            {
                on_cycle.insert(source.index());
                pending.extend(self.incoming(source));
            }
        }
        self.add_cycles(&on_cycle, paths.and(way_back), at);
    }

    pub(super) fn add_cycles(&mut self, regions: &Bits, cycles: Routes, at: Loc) {
        for region in regions.iter().map(RegionId::new) {
            let region = &mut self.graph[region];
            if region.cycles.add_all(cycles) && region.cycle_at.is_none() {
                region.cycle_at = Some(at);
            }
        }
    }

    /// For each region, a bound on the paths from `start` to it.
    fn routes_from(&self, start: RegionId, is_present: &impl Fn(EdgeId) -> bool) -> Vec<Routes> {
        let mut routes = vec![Routes::NONE; self.region_bound()];
        routes[start.index()] = Routes::ANY;
        let mut pending = std::collections::VecDeque::from([start]);
        while let Some(region) = pending.pop_front() {
            for edge in self.graph.edges(region).filter(|edge| is_present(edge.id())) {
                let longer = routes[region.index()].map(|path| path | edge.weight().slot.label());
                if routes[edge.target().index()].add_all(longer) {
                    pending.push_back(edge.target());
                }
            }
        }
        routes
    }

    /// Calls `visit` with each strongly connected set of regions and the edges inside it.
    pub(crate) fn for_each_component(&self, mut visit: impl FnMut(&[RegionId], &[EdgeId])) {
        let mut inner = Vec::new();
        TarjanScc::new().run(&self.graph, |members| {
            inner.clear();
            let edges = members.iter().flat_map(|&member| self.graph.edges(member));
            inner.extend(
                edges.filter(|edge| members.contains(&edge.target())).map(|edge| edge.id()),
            );
            if is_objects(members[0]) {
                visit(members, &inner);
            }
        });
    }

    /// Each region's cycles, without those that the graph has no edges for any more.
    pub(super) fn remaining_cycles(&self) -> Option<Vec<Routes>> {
        self.regions().find(|&region| !self.graph[region].cycles.is_none())?;
        let mut remaining = vec![Routes::NONE; self.region_bound()];
        self.for_each_component(|members, edges| {
            let labels: Labels = edges.iter().map(|&edge| self.slot(edge).label()).collect();
            for &member in members.iter().filter(|_| !edges.is_empty()) {
                let cycles = self.graph[member].cycles.iter();
                remaining[member.index()] =
                    cycles.filter(|cycle| cycle.is_within(labels)).collect();
            }
        });
        Some(remaining)
    }
}

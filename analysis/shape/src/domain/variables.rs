//! Assignments to variables, and what tests on them reveal.

use smallvec::SmallVec;

use super::heap::{Edges, edge_ids, edge_set, immutable, is_objects, null, roots};
use super::{Bits, EdgeId, Heap, Pointers, Region, RegionId, Slot, Var};

/// No concrete heap can be in this state.
#[derive(Debug)]
pub struct Impossible;

impl Heap {
    pub(crate) fn variables(&self) -> impl Iterator<Item = Var> {
        self.outgoing(roots()).filter_map(|edge| match self.slot(edge) {
            Slot::Var(var) => Some(var),
            _ => None,
        })
    }

    pub(crate) fn points_to(&self, var: Var, region: RegionId) -> bool {
        self.incoming(region).any(|edge| self.slot(edge) == Slot::Var(var))
    }

    pub(crate) fn assign_null(&mut self, var: Var) {
        self.add_edge(roots(), null(), Pointers::new(Slot::Var(var)));
    }

    /// The variable is null or holds an immutable object.
    pub(crate) fn assign_immutable(&mut self, var: Var) {
        let edges = [null(), immutable()]
            .map(|to| self.add_edge(roots(), to, Pointers::new(Slot::Var(var))));
        self.exclude_each_other(&edges);
    }

    pub(crate) fn allocate(&mut self, var: Var, region: Region) -> RegionId {
        let is_pinned = region.is_single;
        let region = self.graph.add_node(region);
        self.add_edge(roots(), region, Pointers { is_pinned, ..Pointers::new(Slot::Var(var)) });
        region
    }

    /// `var = from`, where `var` has no value yet. If `from` has none, it is immutable.
    pub(crate) fn copy(&mut self, var: Var, from: Var) {
        let edges = self.var_edges(from);
        if edges.is_empty() {
            return self.assign_immutable(var);
        }
        for edge in edges {
            let target = self.target(edge);
            let mut pointers = Pointers { slot: Slot::Var(var), ..self.graph[edge].clone() };
            if is_objects(target) {
                pointers.shares.insert(edge.index());
            }
            self.add_edge(roots(), target, pointers);
        }
        self.copy_bounds(var, from);
    }

    pub(crate) fn rename(&mut self, from: Var, to: Var) {
        for edge in self.var_edges(from) {
            self.graph[edge].slot = Slot::Var(to);
        }
        self.copy_bounds(to, from);
        self.bounds.retain(|bound| bound.from != from && bound.to != from);
    }

    pub(crate) fn unpin(&mut self, var: Var) {
        for edge in self.var_edges(var) {
            self.graph[edge].is_pinned = false;
        }
    }

    /// Forgets the arguments of an entry heap that lead to nothing that a caller points to.
    pub(crate) fn forget_unexposed_arguments(&mut self) {
        let is_exposed = |var| {
            self.var_edges(var).iter().any(|&edge| self.graph[edge].via.intersects(&self.exposed))
        };
        let kept: Vec<Var> = self.variables().filter(|&var| is_exposed(var)).collect();
        self.forget(|var| matches!(var, Var::Argument(_)) && !kept.contains(&var));
    }

    pub(crate) fn forget(&mut self, is_dead: impl Fn(Var) -> bool) {
        let is_gone = |edge: &EdgeId| matches!(self.slot(*edge), Slot::Var(var) if is_dead(var));
        for edge in self.outgoing(roots()).filter(is_gone).collect::<Edges>() {
            self.remove_edge(edge);
        }
        self.bounds.retain(|bound| !is_dead(bound.from) && !is_dead(bound.to));
    }

    /// Learns that the variable points to a region that passes the test.
    pub(crate) fn assume(
        &mut self,
        var: Var,
        test: impl Fn(&Heap, RegionId) -> bool,
    ) -> Result<(), Impossible> {
        let failing = edge_set(
            self.var_edges(var).into_iter().filter(|&edge| !test(self, self.target(edge))),
        );
        if failing.is_empty() { Ok(()) } else { self.rule_out(failing) }
    }

    pub(crate) fn assume_equal(&mut self, a: Var, b: Var) -> Result<(), Impossible> {
        let (ours, theirs) = (self.var_edges(a), self.var_edges(b));
        if a == b || ours.is_empty() || theirs.is_empty() {
            return Ok(());
        }
        for &one in &ours {
            for &other in &theirs {
                let target = self.target(one);
                let may_be_equal = if is_objects(target) {
                    self.may_share(one, other)
                } else {
                    target == self.target(other)
                };
                if !may_be_equal {
                    self.exclude(one, other);
                }
            }
        }
        self.rule_out(Bits::default())
    }

    pub(crate) fn assume_different(&mut self, a: Var, b: Var) -> Result<(), Impossible> {
        for one in self.var_edges(a) {
            for other in self.var_edges(b) {
                let target = self.target(one);
                if target == self.target(other)
                    && target != immutable()
                    && self.graph[target].is_single
                {
                    self.exclude(one, other);
                }
                self.graph[one].shares.remove(other.index());
                self.graph[other].shares.remove(one.index());
            }
        }
        self.rule_out(Bits::default())
    }

    /// Removes edges that are known to be empty, and all that then must be empty too.
    pub(crate) fn rule_out(&mut self, mut empty: Bits) -> Result<(), Impossible> {
        let mut variables: SmallVec<[(Slot, EdgeId); 32]> = (self.outgoing(roots()))
            .map(|edge| (self.slot(edge), edge))
            .filter(|(slot, _)| matches!(slot, Slot::Var(_)))
            .collect();
        variables.sort_unstable();
        empty.union_with(&edge_set(
            self.graph.edge_indices().filter(|&edge| self.excludes(edge, edge)),
        ));
        loop {
            let before = empty.clone();
            for choices in variables.chunk_by(|a, b| a.0 == b.0) {
                for &(_, edge) in choices {
                    if before.contains(edge.index()) && self.graph[edge].is_pinned {
                        empty.union_with(&edge_set(self.incident(self.target(edge))));
                    }
                }
                let possible = choices.iter().filter(|(_, edge)| !empty.contains(edge.index()));
                let excluded = Bits::common(possible.map(|&(_, edge)| &self.graph[edge].excludes));
                empty.union_with(&excluded.ok_or(Impossible)?);
            }
            if empty == before {
                break;
            }
        }
        edge_ids(&empty).for_each(|edge| self.remove_edge(edge));
        self.collect_garbage();
        Ok(())
    }

    pub(crate) fn collect_garbage(&mut self) {
        let reached = self.reach([roots()], |_, _| true);
        let garbage: Vec<_> =
            self.regions().filter(|region| !reached.contains(region.index())).collect();
        garbage.into_iter().for_each(|region| self.remove_region(region));
    }
}

//! Refinement: undoing a summary where there is only one way to do it.
//!
//! A variable's object gets a region of its own, which covers the papers' list and tree rules: an
//! edge follows the object only if it may share with the variable. Their third rule, disjoint
//! regions, is applied at calls (see `local`). An array is refined around a loop's counter.

use uma_mil::Value;

use super::heap::{Edges, Version, edge_set, is_objects, roots};
use super::{Bits, EdgeId, Heap, Impossible, Region, RegionId, Segment, Slot, Var};

/// Past either limit a variable stays in its summaries, which keeps the graph polynomial.
const MAX_TARGETS: usize = 8;
const MAX_PINS: usize = 40;

impl Heap {
    /// Pins the variable. An edge in `definite` holds no pointer but to the variable's object.
    pub(crate) fn refine(&mut self, var: Var, mut definite: Bits) -> Result<(), Impossible> {
        let mut loose = self.root_edges(Slot::Var(var));
        loose.retain(|edge| !self.graph[*edge].is_pinned && !self.is_ring(self.target(*edge)));
        let pins = self.outgoing(roots()).filter(|&edge| self.graph[edge].is_pinned).count();
        if loose.is_empty() || loose.len() > MAX_TARGETS || pins > MAX_PINS {
            return Ok(());
        }
        let pinned: Edges =
            loose.into_iter().map(|edge| self.materialise(edge, &mut definite)).collect();
        // The second round carries over what the first one taught the other targets.
        for _ in 0..pinned.len().min(2) {
            for &pin in &pinned {
                let excluded = self.graph[pin].excludes.clone();
                for edge in self.incident(self.target(pin)) {
                    self.exclude_all(edge, &excluded);
                }
            }
        }
        self.rule_out(Bits::default())
    }

    /// A summary that one field alone may lead round has no order left for refinement to keep.
    fn is_ring(&self, region: RegionId) -> bool {
        let region = &self.graph[region];
        !region.is_single && region.cycles.iter().any(|cycle| cycle.each().nth(1).is_none())
    }

    /// Moves the object that a variable's edge points to into a new region. Returns the new edge.
    fn materialise(&mut self, var_edge: EdgeId, definite: &mut Bits) -> EdgeId {
        let rest = self.target(var_edge);
        let was_single = self.graph[rest].is_single;
        let object = self.graph.add_node(Region { is_single: true, ..self.graph[rest].clone() });
        let mut versions = vec![self.version(var_edge, roots(), object)];
        let mut moved = Edges::from_slice(&[var_edge]);
        for edge in self.incident(rest).into_iter().filter(|&edge| edge != var_edge) {
            let (source, target) = self.ends(edge);
            let is_loop = source == target;
            if source == rest && !(is_loop && was_single) {
                versions.push(self.version(edge, object, target));
            }
            if self.may_share(edge, var_edge) {
                if !(is_loop && was_single) {
                    versions.push(self.version(edge, source, object));
                }
                if is_loop && self.graph[rest].cycles.allows(self.slot(edge).label()) {
                    versions.push(self.version(edge, object, object));
                }
            }
            if target == rest && definite.contains(edge.index()) {
                moved.push(edge);
            }
        }
        let pin = self.add_versions(&versions)[0];
        self.graph[pin].is_pinned = true;
        for edge in moved {
            self.remove_edge(edge);
            definite.remove(edge.index());
        }
        self.exclude_unshared_arrivals(object);
        if was_single {
            self.exclude_regions(object, rest);
        }
        pin
    }

    /// Two pointers to a single object share it, so edges that do not share cannot both be there.
    fn exclude_unshared_arrivals(&mut self, object: RegionId) {
        let arrivals = edge_set(self.incoming(object));
        for edge in self.incoming(object).collect::<Edges>() {
            let mut unshared = arrivals.clone();
            unshared.subtract(&self.graph[edge].shares);
            unshared.remove(edge.index());
            self.exclude_all(edge, &unshared);
        }
    }

    /// Records that one of the two regions is empty.
    pub(crate) fn exclude_regions(&mut self, a: RegionId, b: RegionId) {
        let others = edge_set(self.incident(b));
        for edge in self.incident(a) {
            self.exclude_all(edge, &others);
        }
    }

    /// Tells apart the elements below, at and above `counter` in the arrays of a variable.
    pub(crate) fn refine_array(&mut self, array: Var, counter: Value) {
        let arrays = self.root_edges(Slot::Var(array));
        let elements = arrays.iter().flat_map(|&edge| self.outgoing(self.target(edge)));
        let whole: Edges = elements.filter(|&edge| self.slot(edge) == Slot::ELEMENT).collect();
        self.split_segments(
            &whole,
            Segment::At(counter),
            &[Segment::Below(counter), Segment::Above(counter)],
        );
    }

    /// The counter moves on by one.
    pub(crate) fn step_counter(&mut self, counter: Value, is_upward: bool) {
        let (below, at, above) =
            (Segment::Below(counter), Segment::At(counter), Segment::Above(counter));
        let (behind, ahead) = if is_upward { (below, above) } else { (above, below) };
        self.relabel_segments(|segment| if segment == at { behind } else { segment });
        let edges = self.graph.edge_indices();
        let unvisited: Edges =
            edges.filter(|&edge| self.slot(edge) == Slot::Element(ahead)).collect();
        self.split_segments(&unvisited, at, &[ahead]);
    }

    fn split_segments(&mut self, edges: &[EdgeId], first: Segment, others: &[Segment]) {
        let mut versions = Vec::new();
        for &of in edges {
            let (source, target) = self.ends(of);
            let segments = others.iter().chain([&first]);
            versions.extend(segments.map(|&part| Version {
                of,
                source,
                slot: Slot::Element(part),
                target,
            }));
        }
        self.add_versions(&versions);
        edges.iter().for_each(|&edge| self.remove_edge(edge));
    }

    pub(crate) fn counters(&self) -> impl Iterator<Item = Value> {
        self.graph.edge_weights().filter_map(|pointers| match pointers.slot {
            Slot::Element(segment) => segment.counter(),
            _ => None,
        })
    }

    pub(crate) fn relabel_segments(&mut self, relabel: impl Fn(Segment) -> Segment) {
        for pointers in self.graph.edge_weights_mut() {
            if let Slot::Element(segment) = &mut pointers.slot {
                *segment = relabel(*segment);
            }
        }
    }

    /// The elements of the variable's array change places.
    pub(crate) fn permute(&mut self, array: Var) {
        for edge in self.var_edges(array) {
            let region = self.target(edge);
            if is_objects(region) {
                for element in self.edges_at(region, Slot::ELEMENT) {
                    self.graph[element].slot = Slot::ELEMENT;
                }
            }
        }
    }
}

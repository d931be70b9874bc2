//! The abstract heap graph, and the edits that keep its relations symmetric.
//!
//! A graph describes a concrete heap if the objects that the roots reach can be assigned to regions,
//! and their pointers to edges, so that every claim of [`Region`] and [`Pointers`] holds. Each
//! variable is in exactly one of its edges; a null field is in none.

use petgraph::Direction;
use petgraph::stable_graph::StableDiGraph;
use petgraph::visit::{EdgeRef, NodeIndexable};
use smallvec::SmallVec;
use uma_mil::{ClassId, Loc};

use super::cycles::PathBound;
use super::{Bits, EdgeId, Origin, Pointers, Region, RegionId, Segment, Slot, Var};

pub type Edges = SmallVec<[EdgeId; 8]>;

#[derive(Clone)]
pub struct Heap {
    pub(crate) graph: StableDiGraph<Region, Pointers>,
    pub(crate) bounds: Vec<PathBound>,
    /// The classes whose initialisers have surely been started.
    pub(crate) initialised: Bits,
    /// The edges of the entry heap that lead to objects which a caller points to.
    pub(crate) exposed: Bits,
    /// Visible slots that the graph leaves out for some objects, of this class or of any, because
    /// the function cannot get to them there. Only the check against a concrete heap needs this.
    pub(crate) withheld: Vec<(Slot, Option<ClassId>)>,
}

/// A copy of an edge that takes over some of its pointers.
#[derive(Clone, Copy)]
pub struct Version {
    pub of: EdgeId,
    pub source: RegionId,
    pub slot: Slot,
    pub target: RegionId,
}

/// The source of the edges of variables and statics.
pub fn roots() -> RegionId {
    RegionId::new(0)
}

pub(crate) fn null() -> RegionId {
    RegionId::new(1)
}

/// Stands for strings, wrappers and what they hold, which never change and are not followed.
pub(crate) fn immutable() -> RegionId {
    RegionId::new(2)
}

pub(crate) const FIXED_REGIONS: usize = 3;

pub(crate) fn is_objects(region: RegionId) -> bool {
    region.index() >= FIXED_REGIONS
}

pub(crate) fn edge_ids(set: &Bits) -> impl Iterator<Item = EdgeId> {
    set.iter().map(EdgeId::new)
}

pub(crate) fn edge_set(edges: impl IntoIterator<Item = EdgeId>) -> Bits {
    edges.into_iter().map(EdgeId::index).collect()
}

impl Heap {
    pub(crate) fn empty() -> Heap {
        Heap::with_capacity(0, 0)
    }

    pub(crate) fn with_capacity(regions: usize, edges: usize) -> Heap {
        let mut graph = StableDiGraph::with_capacity(regions + FIXED_REGIONS, edges);
        let origin = Origin { family: ClassId::from_u32(0), site: None, context: 0 };
        for _ in 0..FIXED_REGIONS {
            graph.add_node(Region::fresh(SmallVec::new(), origin));
        }
        Heap {
            graph,
            bounds: Vec::new(),
            initialised: Bits::default(),
            exposed: Bits::default(),
            withheld: Vec::new(),
        }
    }

    pub fn source(&self, edge: EdgeId) -> RegionId {
        self.ends(edge).0
    }

    pub fn target(&self, edge: EdgeId) -> RegionId {
        self.ends(edge).1
    }

    pub(crate) fn ends(&self, edge: EdgeId) -> (RegionId, RegionId) {
        self.graph.edge_endpoints(edge).expect("a relation names only edges of the graph")
    }

    /// The classes that the region's objects may have. If empty, they may have any.
    pub fn classes(&self, region: RegionId) -> &[ClassId] {
        &self.graph[region].classes
    }

    pub fn slot(&self, edge: EdgeId) -> Slot {
        self.graph[edge].slot
    }

    /// Whether two different pointers, one from each edge, may point to one object.
    pub fn may_share(&self, a: EdgeId, b: EdgeId) -> bool {
        self.graph[a].shares.contains(b.index())
    }

    /// The statement to blame for [`Heap::may_share`], if a store caused it.
    pub fn shared_at(&self, a: EdgeId, b: EdgeId) -> Option<Loc> {
        let (first, second) = (&self.graph[a], &self.graph[b]);
        let repeated = first.repeated_at.or(second.repeated_at);
        let shared = first.shared_at.max(second.shared_at);
        if first.slot.whole() == second.slot.whole() {
            repeated.or(shared)
        } else {
            shared.or(repeated)
        }
    }

    pub(crate) fn excludes(&self, a: EdgeId, b: EdgeId) -> bool {
        self.graph[a].excludes.contains(b.index())
    }

    pub(crate) fn size(&self) -> usize {
        self.graph.edge_count()
    }

    pub(crate) fn region_bound(&self) -> usize {
        self.graph.node_bound()
    }

    pub(crate) fn regions(&self) -> impl Iterator<Item = RegionId> {
        self.graph.node_indices().skip(FIXED_REGIONS)
    }

    pub fn outgoing(&self, region: RegionId) -> impl Iterator<Item = EdgeId> {
        self.graph.edges(region).map(|edge| edge.id())
    }

    pub(crate) fn incoming(&self, region: RegionId) -> impl Iterator<Item = EdgeId> {
        self.graph.edges_directed(region, Direction::Incoming).map(|edge| edge.id())
    }

    pub(crate) fn incident(&self, region: RegionId) -> Edges {
        let leaving = self.outgoing(region).filter(|&edge| self.target(edge) != region);
        self.incoming(region).chain(leaving).collect()
    }

    /// The edges out of `region` that may hold what is in `slot`.
    pub fn edges_at(&self, region: RegionId, slot: Slot) -> Edges {
        let edges = self.graph.edges(region);
        edges.filter(|edge| edge.weight().slot.overlaps(slot)).map(|edge| edge.id()).collect()
    }

    pub(crate) fn var_edges(&self, var: Var) -> Edges {
        self.edges_at(roots(), Slot::Var(var))
    }

    /// The edges of a variable or a static that point to mutable objects.
    pub fn root_edges(&self, slot: Slot) -> Edges {
        let mut edges = self.edges_at(roots(), slot);
        edges.retain(|edge| is_objects(self.target(*edge)));
        edges
    }

    /// Whether the edge holds at most one pointer: a `maxCut` of one.
    pub(crate) fn is_one(&self, edge: EdgeId) -> bool {
        match self.slot(edge) {
            Slot::Var(_) | Slot::Static(_) => true,
            Slot::Field(_) | Slot::Element(Segment::At(_)) => {
                self.graph[self.source(edge)].is_single
            }
            Slot::Element(_) | Slot::Dropped => false,
        }
    }

    /// The edges that are empty unless `region` is.
    pub(crate) fn excluded_by(&self, region: RegionId) -> Bits {
        Bits::common(self.incoming(region).map(|edge| &self.graph[edge].excludes))
            .unwrap_or_default()
    }

    /// Adds an edge, and enters it in the relations of the edges that it names.
    pub(crate) fn add_edge(
        &mut self,
        source: RegionId,
        target: RegionId,
        mut new: Pointers,
    ) -> EdgeId {
        new.shares.subtract(&new.excludes);
        let (shares, excludes) = (new.shares.clone(), new.excludes.clone());
        let edge = self.graph.add_edge(source, target, new);
        for other in edge_ids(&shares) {
            self.graph[other].shares.insert(edge.index());
        }
        for other in edge_ids(&excludes) {
            self.graph[other].excludes.insert(edge.index());
        }
        edge
    }

    pub(crate) fn remove_edge(&mut self, edge: EdgeId) {
        let Some(gone) = self.graph.remove_edge(edge) else { return };
        for other in edge_ids(&gone.shares).filter(|&other| other != edge) {
            self.graph[other].shares.remove(edge.index());
        }
        for other in edge_ids(&gone.excludes).filter(|&other| other != edge) {
            self.graph[other].excludes.remove(edge.index());
        }
    }

    pub(crate) fn remove_region(&mut self, region: RegionId) {
        for edge in self.incident(region) {
            self.remove_edge(edge);
        }
        self.graph.remove_node(region);
    }

    pub(crate) fn share(&mut self, a: EdgeId, b: EdgeId) {
        if !self.excludes(a, b) && (a != b || !self.is_one(a)) {
            self.graph[a].shares.insert(b.index());
            self.graph[b].shares.insert(a.index());
        }
    }

    pub(crate) fn exclude(&mut self, a: EdgeId, b: EdgeId) {
        for (edge, other) in [(a, b), (b, a)] {
            let pointers = &mut self.graph[edge];
            pointers.excludes.insert(other.index());
            pointers.shares.remove(other.index());
        }
    }

    pub(crate) fn exclude_all(&mut self, edge: EdgeId, others: &Bits) {
        let mut others = others.clone();
        others.subtract(&self.graph[edge].excludes);
        edge_ids(&others).for_each(|other| self.exclude(edge, other));
    }

    pub(crate) fn exclude_each_other(&mut self, edges: &[EdgeId]) {
        for (index, &edge) in edges.iter().enumerate() {
            edges[..index].iter().for_each(|&other| self.exclude(edge, other));
        }
    }

    /// Spreads the pointers of some edges over themselves and new versions, which inherit their
    /// relations. Returns the versions' edges, in order.
    pub(crate) fn add_versions(&mut self, versions: &[Version]) -> Vec<EdgeId> {
        let mut made: Vec<EdgeId> = Vec::with_capacity(versions.len());
        let mut copies: Vec<SmallVec<[EdgeId; 4]>> = Vec::new();
        let sharers: Vec<Bits> = versions.iter().map(|v| self.graph[v.of].shares.clone()).collect();
        for version in versions {
            let original = &self.graph[version.of];
            let mut pointers = Pointers { slot: version.slot, ..original.clone() };
            pointers.shares = Bits::default();
            if copies.len() <= version.of.index() {
                copies.resize(version.of.index() + 1, SmallVec::new());
            }
            if self.is_one(version.of) {
                pointers.excludes.insert(version.of.index());
                pointers.excludes.union_with(&edge_set(copies[version.of.index()].iter().copied()));
            }
            let edge = self.add_edge(version.source, version.target, pointers);
            copies[version.of.index()].push(edge);
            made.push(edge);
        }
        for ((version, &edge), sharers) in versions.iter().zip(&made).zip(&sharers) {
            for sharer in edge_ids(sharers) {
                for &other in copies.get(sharer.index()).into_iter().flatten().chain([&sharer]) {
                    if self.target(other) == version.target {
                        self.share(edge, other);
                    }
                }
            }
        }
        made
    }

    /// A version that differs in its ends alone.
    pub(crate) fn version(&self, of: EdgeId, source: RegionId, target: RegionId) -> Version {
        Version { of, source, slot: self.slot(of), target }
    }

    /// The regions that edges which pass `follows` lead to from `start`, and `start` itself.
    pub(crate) fn reach(
        &self,
        start: impl IntoIterator<Item = RegionId>,
        follows: impl Fn(EdgeId, &Pointers) -> bool,
    ) -> Bits {
        let mut pending: SmallVec<[RegionId; 32]> = start.into_iter().collect();
        let mut seen: Bits = pending.iter().map(|region| region.index()).collect();
        while let Some(region) = pending.pop() {
            for edge in self.graph.edges(region) {
                if follows(edge.id(), edge.weight()) && seen.insert(edge.target().index()) {
                    pending.push(edge.target());
                }
            }
        }
        seen
    }

    pub fn is_initialised(&self, class: ClassId) -> bool {
        self.initialised.contains(class.as_u32() as usize)
    }
}

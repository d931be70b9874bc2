//! Abstract garbage collection: drops what no caller can see, and orders what is left.

use cranelift_entity::EntityRef;
use fixedbitset::FixedBitSet;

use crate::{Link, NodeId, Summary};

/// Edges, grouped by the node that they leave.
pub(crate) struct Adjacency {
    node_count: usize,
    edges: Vec<(NodeId, NodeId)>,
}

impl Adjacency {
    pub fn new(graph: &Summary, edges: impl IntoIterator<Item = (NodeId, NodeId)>) -> Adjacency {
        let mut edges: Vec<_> = edges.into_iter().collect();
        edges.sort_by_key(|edge| edge.0);
        Adjacency { node_count: graph.nodes.len(), edges }
    }

    /// The roots and what they reach, breadth first.
    pub fn walk(&self, roots: impl IntoIterator<Item = NodeId>) -> (Vec<NodeId>, FixedBitSet) {
        let mut seen = FixedBitSet::with_capacity(self.node_count);
        let mut order: Vec<NodeId> = roots.into_iter().filter(|it| !seen.put(it.index())).collect();
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            let first = self.edges.partition_point(|edge| edge.0 < node);
            let edges = self.edges[first..].iter().take_while(|edge| edge.0 == node);
            order.extend(edges.map(|edge| edge.1).filter(|to| !seen.put(to.index())));
            done += 1;
        }
        (order, seen)
    }

    pub fn reach(&self, roots: impl IntoIterator<Item = NodeId>) -> FixedBitSet {
        self.walk(roots).1
    }
}

pub(crate) fn forwards(link: &Link) -> (NodeId, NodeId) {
    (link.from, link.to)
}

pub(crate) fn backwards(link: &Link) -> (NodeId, NodeId) {
    (link.to, link.from)
}

impl Summary {
    pub(crate) fn successors(&self) -> Adjacency {
        let links = self.loads.iter().chain(&self.stores).map(forwards);
        Adjacency::new(self, links.chain(self.includes.iter().copied()))
    }

    pub(crate) fn roots(&self) -> impl Iterator<Item = NodeId> {
        self.nodes.keys().filter(|&node| self.is_root(node))
    }

    /// Drops the temporaries, the exceptions that reach nothing else, and the loads that nothing
    /// depends on. Returns which of the nodes it had can outlive the call.
    pub(crate) fn collect_garbage(&mut self) -> FixedBitSet {
        let successors = self.successors();
        let handles = self.roots().chain(self.returned.iter().copied());
        let (held, mut live) = successors.walk(handles);
        let mut outliving = live.clone();
        if !self.thrown.is_empty() {
            outliving.union_with(&successors.reach(self.thrown.iter().copied()));
            let leads_to_held = Adjacency::new(self, self.stores.iter().map(backwards)).reach(held);
            let thrown = self.thrown.iter().copied().filter(|node| leads_to_held[node.index()]);
            live.union_with(&successors.reach(thrown));
        }
        self.stores.retain(|store| live[store.from.index()]);
        self.thrown.retain(|node| live[node.index()]);

        let used = (self.accesses.iter().map(|access| access.node))
            .chain(self.stores.iter().flat_map(|store| [store.from, store.to]))
            .chain(self.returned.iter().chain(&self.thrown).copied());
        let sources =
            self.loads.iter().map(backwards).chain(self.includes.iter().map(|it| (it.1, it.0)));
        let needed = Adjacency::new(self, sources).reach(used);
        self.select(needed.ones().map(NodeId::new));
        outliving
    }

    /// Numbers the roots first and each other node after one that leads to it.
    pub(crate) fn order_breadth_first(&mut self) {
        let mut roots: Vec<NodeId> = self.roots().collect();
        roots.sort_unstable_by_key(|&root| self.nodes[root]);
        let fresh = self.nodes.keys().filter(|&node| self.is_fresh(node));
        let sources = self.loads.iter().map(forwards).chain(self.includes.iter().copied());
        let (order, _) = Adjacency::new(self, sources).walk(roots.into_iter().chain(fresh));
        self.select(order);
    }

    /// Numbers the nodes by their labels, so that equal graphs are equal lists.
    pub(crate) fn order_by_label(&mut self) {
        let mut order: Vec<NodeId> = self.nodes.keys().collect();
        order.sort_by_key(|&node| {
            let label = self.labels[node];
            (label.name, label.bound, self.is_root(node), self.is_fresh(node))
        });
        self.select(order);
    }
}

//! Rewrites a graph through a mapping of its nodes. Any mapping that keeps every node is sound,
//! because the old graph embeds in the new one.

use std::{cmp::Reverse, hash::Hash};

use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::FxHashMap;
use uma_mil::Program;

use crate::{Link, Node, NodeId, Summary, hierarchy::Hierarchy, naming::Label};

/// The classes that merged nodes must take their bounds from.
#[derive(Clone, Copy)]
pub(crate) struct Types<'a> {
    pub program: &'a Program,
    pub hierarchy: &'a Hierarchy,
}

impl Summary {
    /// Keeps the listed nodes alone, in that order.
    pub(crate) fn select(&mut self, kept: impl IntoIterator<Item = NodeId>) {
        let (nodes, labels) = self.take_nodes();
        let mut images = vec![None; nodes.len()];
        for old in kept {
            images[old.index()] = Some(self.add_node(nodes[old], labels[old]));
        }
        self.map_edges(|old| images[old.index()]);
    }

    /// Makes one node of all that have equal keys, and returns what became of each node. A
    /// parameter keeps a node of its own besides, if it has company or if `detaches` says so.
    pub(crate) fn merge_by<K: Hash + Eq>(
        &mut self,
        types: Types,
        key: impl Fn(NodeId) -> K,
        detaches: bool,
    ) -> Vec<NodeId> {
        let (nodes, labels) = self.take_nodes();
        let mut classes: FxHashMap<K, NodeId> = FxHashMap::default();
        let mut images = Vec::with_capacity(nodes.len());
        for (old, &node) in &nodes {
            let label = labels[old];
            let next = self.nodes.next_key();
            let class = *classes.entry(key(old)).or_insert(next);
            images.push(class);
            if class == next {
                let is_detached = detaches && matches!(node, Node::Param(_));
                self.add_node(if is_detached { Node::Loaded } else { node }, label);
                continue;
            }
            if !self.is_fresh(class) {
                self.nodes[class] =
                    if matches!(node, Node::Fresh(_)) { node } else { Node::Loaded };
            }
            let known = self.labels[class];
            let bound = types.hierarchy.join(types.program, known.bound, label.bound);
            self.labels[class] =
                Label { bound, ..if label.name < known.name { label } else { known } };
        }
        let included = std::mem::take(&mut self.includes);
        self.map_edges(|old| Some(images[old.index()]));
        for (old, &node) in &nodes {
            let class = images[old.index()];
            if matches!(node, Node::Param(_)) {
                let is_merged = self.nodes[class] != node;
                let own = if is_merged { self.add_node(node, labels[old]) } else { class };
                self.includes.extend(is_merged.then_some((own, class)));
                let holders = included.iter().filter(|pair| pair.0 == old);
                self.includes.extend(holders.map(|pair| (own, images[pair.1.index()])));
            }
        }
        self.includes.sort_unstable();
        self.includes.dedup();
        images
    }

    fn take_nodes(&mut self) -> (PrimaryMap<NodeId, Node>, PrimaryMap<NodeId, Label>) {
        (std::mem::take(&mut self.nodes), std::mem::take(&mut self.labels))
    }

    fn map_edges(&mut self, image: impl Fn(NodeId) -> Option<NodeId>) {
        let map = |node: &mut NodeId| image(*node).map(|new| *node = new).is_some();
        self.loads.retain_mut(|link| map(&mut link.from) && map(&mut link.to));
        self.stores.retain_mut(|link| map(&mut link.from) && map(&mut link.to));
        self.includes.retain_mut(|pair| map(&mut pair.0) && map(&mut pair.1));
        self.accesses.retain_mut(|access| map(&mut access.node));
        self.returned.retain_mut(map);
        self.thrown.retain_mut(map);
        self.sort();
    }

    /// Sorts every list and drops repeats, keeping the latest load, the earliest store and the
    /// first witness. Composition relies on loads being in the order of their targets.
    pub(crate) fn sort(&mut self) {
        let ends = |link: &mut Link| (link.from, link.slot, link.to);
        self.loads.sort_unstable_by_key(|link| (link.to, link.from, link.slot, Reverse(link.time)));
        self.loads.dedup_by_key(ends);
        self.stores.sort_unstable();
        self.stores.dedup_by_key(ends);
        self.accesses.sort_by_key(|access| (access.node, access.slot, access.is_write));
        self.accesses.dedup_by_key(|access| (access.node, access.slot, access.is_write));
        self.includes.sort_unstable();
        for nodes in [&mut self.returned, &mut self.thrown] {
            nodes.sort_unstable();
            nodes.dedup();
        }
    }
}

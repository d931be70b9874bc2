//! The strategies for merging nodes: the paper's `NodesToMerge`.

use std::hash::Hash;

use cranelift_entity::EntityRef;
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use crate::{Link, Node, NodeId, Slot, Summary, quotient::Types};

/// Nodes that still look alike at this distance are merged all the same.
const DEEPEST_COMPARISON: usize = 24;

/// An edge as seen from one end: what kind it is, and the node at the other end.
type Neighbour = ((bool, Slot, u32), NodeId);

impl Summary {
    /// Merges nodes that are reached in the same ways. Loaded ones then hold the same objects, and
    /// whoever gets one of the fresh ones gets them all.
    pub(crate) fn merge_equal_sources(&mut self, types: Types) {
        let mut incoming = vec![Vec::new(); self.nodes.len()];
        for (links, is_store) in [(&self.loads, false), (&self.stores, true)] {
            for link in links.iter().filter(|link| !is_store || self.is_fresh(link.to)) {
                incoming[link.to.index()].push(((is_store, link.slot, link.time), link.from));
            }
        }
        let colours = number(self.nodes.keys().map(|node| match self.nodes[node] {
            _ if self.is_pinned(node) => (Some(node), None),
            Node::Fresh(_) => (None, Some((self.class_of(node), self.handles(node)))),
            _ => (None, None),
        }));
        self.merge_bisimilar(types, colours, &incoming);
    }

    /// Merges loaded nodes to which the same things happen, as `left` and `right` in a tree walk.
    pub(crate) fn merge_equal_fates(&mut self, types: Types) {
        let mut outgoing = vec![Vec::new(); self.nodes.len()];
        for link in &self.loads {
            outgoing[link.from.index()].push(((false, link.slot, link.time), link.to));
        }
        let mut roles = vec![Vec::new(); self.nodes.len()];
        for access in &self.accesses {
            roles[access.node.index()].push((access.is_write, access.slot, None));
        }
        for store in &self.stores {
            roles[store.from.index()].push((true, store.slot, Some((store.to, store.time))));
            roles[store.to.index()].push((false, store.slot, Some((store.from, store.time))));
        }
        let colours = number(self.nodes.keys().zip(roles).map(|(node, role)| {
            if self.is_pinned(node) || self.is_fresh(node) {
                Err(node)
            } else {
                Ok((role, self.handles(node)))
            }
        }));
        self.merge_bisimilar(types, colours, &outgoing);
    }

    fn is_pinned(&self, node: NodeId) -> bool {
        self.is_root(node) || self.includes.iter().any(|pair| pair.1 == node)
    }

    fn handles(&self, node: NodeId) -> [bool; 2] {
        [&self.returned, &self.thrown].map(|nodes| nodes.binary_search(&node).is_ok())
    }

    fn merge_bisimilar(
        &mut self,
        types: Types,
        mut colours: Colours,
        neighbours: &[Vec<Neighbour>],
    ) {
        for _ in 0..DEEPEST_COMPARISON {
            if colours.count == self.nodes.len() {
                return;
            }
            let finer = number(neighbours.iter().zip(&colours.of).map(|(edges, &own)| {
                let mut seen: Vec<_> =
                    edges.iter().map(|it| (it.0, colours.of[it.1.index()])).collect();
                seen.sort_unstable();
                seen.dedup();
                (own, seen)
            }));
            if std::mem::replace(&mut colours, finer).count == colours.count {
                break;
            }
        }
        self.merge_by(types, |node| colours.of[node.index()], false);
    }

    /// Leaves each node one load and one store for each slot. Returns what became of each node.
    pub(crate) fn merge_by_field(&mut self, types: Types) -> Vec<NodeId> {
        let classes = self.congruence(&[], true);
        self.merge_by(types, |node| classes[node.index()], false)
    }

    /// Merges the pairs, and leaves each node one target for each slot.
    pub(crate) fn unify(&mut self, types: Types, pairs: &[(NodeId, NodeId)]) -> Vec<NodeId> {
        let classes = self.congruence(pairs, false);
        self.merge_by(types, |node| classes[node.index()], true)
    }

    /// Makes every edge both a load and a store. No parameter may be the target of one.
    pub(crate) fn confuse_loads_and_stores(&mut self) {
        let loads = self.loads.clone();
        self.loads.extend(&self.stores);
        self.stores.extend(loads);
        self.sort();
    }

    /// The finest partition that joins the pairs and in which equal edges have equal targets.
    fn congruence(&self, pairs: &[(NodeId, NodeId)], parts_stores: bool) -> Vec<usize> {
        let mut pending = pairs.to_vec();
        let mut targets = vec![FxHashMap::default(); self.nodes.len()];
        for (links, kind) in [(&self.loads, false), (&self.stores, parts_stores)] {
            for &Link { from, slot, to, .. } in links {
                pending.extend(targets[from.index()].insert((kind, slot), to).map(|old| (old, to)));
            }
        }
        let mut classes = UnionFind::<usize>::new(self.nodes.len());
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (classes.find_mut(a.index()), classes.find_mut(b.index()));
            if classes.union(a, b) {
                let mut both = [a, b].map(|class| std::mem::take(&mut targets[class]));
                both.sort_by_key(FxHashMap::len);
                let [smaller, mut larger] = both;
                for (edge, to) in smaller {
                    pending.extend(larger.insert(edge, to).map(|old| (old, to)));
                }
                targets[classes.find_mut(a)] = larger;
            }
        }
        classes.into_labeling()
    }
}

struct Colours {
    of: Vec<usize>,
    count: usize,
}

/// Gives equal keys equal numbers.
fn number<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> Colours {
    let mut numbers = FxHashMap::default();
    let of = keys
        .map(|key| {
            let next = numbers.len();
            *numbers.entry(key).or_insert(next)
        })
        .collect();
    Colours { of, count: numbers.len() }
}

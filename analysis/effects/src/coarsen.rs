//! Keeps summaries below a fixed size, so that a call costs a bounded amount. Each grain gives up
//! more, and the paths that lead to writes are the last to go.

use cranelift_entity::EntityRef;
use fixedbitset::FixedBitSet;

use crate::{
    Bound, Node, NodeId, Slot, Summary,
    collect::{Adjacency, backwards, forwards},
    naming::Name,
    quotient::Types,
};

const MOST_NODES: usize = 96;
const MOST_FACTS: usize = 640;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Grain {
    #[default]
    Exact,
    /// Fresh nodes merge by class.
    FreshByClass,
    /// Nodes that lead to no write merge by root and by the slot that they are loaded from.
    ReadsBySlot,
    /// Those merge by root alone, and reads name no slot.
    AnyRead,
    /// The other loaded nodes merge by root and slot.
    WritesBySlot,
    /// Fresh nodes become one, and loaded nodes merge by root. Only written slots have names.
    ByRoot,
    /// Nothing names a slot.
    AnyWrite,
    /// One fresh node and one loaded node.
    Blob,
}

impl Grain {
    pub const ALL: [Grain; 8] = [
        Grain::Exact,
        Grain::FreshByClass,
        Grain::ReadsBySlot,
        Grain::AnyRead,
        Grain::WritesBySlot,
        Grain::ByRoot,
        Grain::AnyWrite,
        Grain::Blob,
    ];
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Class {
    Itself(NodeId),
    Fresh(Option<Bound>),
    Loaded { roots: u64, is_written: bool, slot: Option<Slot> },
}

impl Summary {
    pub(crate) fn is_too_large(&self) -> bool {
        self.exceeds(1)
    }

    /// Equivalent nodes are not merged until a recursion is solved, so it gets more room.
    pub(crate) fn is_too_large_for_recursion(&self) -> bool {
        self.exceeds(2)
    }

    fn exceeds(&self, factor: usize) -> bool {
        self.nodes.len() > factor * MOST_NODES
            || self.edge_count() + self.accesses.len() > factor * MOST_FACTS
    }

    pub(crate) fn coarsen(&mut self, types: Types, grain: Grain) {
        if grain == Grain::Exact {
            return;
        }
        let written = self.leading_to_writes();
        let classes = self.classes(grain, &written);
        for load in &mut self.loads {
            let is_read_only = !written[load.to.index()];
            if grain >= Grain::ByRoot || grain >= Grain::AnyRead && is_read_only {
                load.slot = Slot::Any;
            }
        }
        for access in &mut self.accesses {
            if grain >= if access.is_write { Grain::AnyWrite } else { Grain::AnyRead } {
                access.slot = Slot::Any;
            }
        }
        if grain >= Grain::ByRoot {
            self.stores.iter_mut().for_each(|store| store.slot = Slot::Any);
        }
        for (label, class) in self.labels.values_mut().zip(&classes) {
            if !matches!(class, Class::Itself(_)) {
                label.name = Name::folded(class);
                label.origin = label.name;
            }
        }
        self.merge_by(types, |node| classes[node.index()], false);
    }

    fn leading_to_writes(&self) -> FixedBitSet {
        let ends = (self.writes().map(|write| write.node))
            .chain(self.stores.iter().flat_map(|store| [store.from, store.to]))
            .chain(self.returned.iter().copied());
        Adjacency::new(self, self.loads.iter().map(backwards)).reach(ends)
    }

    fn classes(&self, grain: Grain, written: &FixedBitSet) -> Vec<Class> {
        let loaded = Adjacency::new(
            self,
            self.loads.iter().map(forwards).chain(self.includes.iter().copied()),
        );
        let mut roots = vec![0; self.nodes.len()];
        for root in self.roots().filter(|_| grain < Grain::Blob) {
            let bit = match self.nodes[root] {
                Node::Param(index) => 2 << (index % 63),
                _ => 1,
            };
            loaded.reach([root]).ones().for_each(|node| roots[node] |= bit);
        }
        let mut slots = vec![Slot::Any; self.nodes.len()];
        for load in &self.loads {
            slots[load.to.index()] = load.slot.min(slots[load.to.index()]);
        }
        let class = |(id, &node): (NodeId, &Node)| {
            let is_written = written[id.index()] || grain == Grain::Blob;
            let (by_slot, by_root) = match is_written {
                true => (Grain::WritesBySlot, Grain::ByRoot),
                false => (Grain::ReadsBySlot, Grain::AnyRead),
            };
            match node {
                Node::Fresh(_) => Class::Fresh((grain < Grain::ByRoot).then(|| self.class_of(id))),
                Node::Loaded if grain >= by_slot => {
                    let slot = (grain < by_root).then_some(slots[id.index()]);
                    Class::Loaded { roots: roots[id.index()], is_written, slot }
                }
                _ => Class::Itself(id),
            }
        };
        self.nodes.iter().map(class).collect()
    }
}

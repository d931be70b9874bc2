//! What a summary means: which objects of a concrete heap each of its nodes stands for. This is
//! the mapping η of the paper's section 4.2, against which summaries are checked.

use std::hash::Hash;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;

use crate::{Node, NodeId, Slot, Summary};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Object<T> {
    Older(T),
    Statics,
    /// All that the call allocates under this node.
    Fresh(NodeId),
}

/// The heap and the arguments before a call.
pub trait PreState {
    type Address: Copy + Eq + Hash;

    /// `None` for null.
    fn argument(&self, index: u32) -> Option<Self::Address>;

    /// The objects in a slot of `holder`, or of the statics. None if it has no such slot.
    fn contents(&self, holder: Option<Self::Address>, slot: Slot) -> Vec<Self::Address>;
}

type Sets<T> = SecondaryMap<NodeId, FxHashSet<Object<T>>>;

impl Summary {
    /// `None` if that takes more than `steps`.
    pub fn resolve<P: PreState>(&self, state: &P, mut steps: usize) -> Option<Sets<P::Address>> {
        let mut arrivals: Vec<_> = (self.nodes.iter())
            .filter_map(|(id, &node)| match node {
                Node::Param(index) => Some((id, Object::Older(state.argument(index)?))),
                Node::Statics => Some((id, Object::Statics)),
                Node::Fresh(_) => Some((id, Object::Fresh(id))),
                Node::Loaded => None,
            })
            .collect();
        let mut sets = Sets::new();
        let mut copies: FxHashSet<(NodeId, NodeId)> = self.includes.iter().copied().collect();
        while let Some((node, object)) = arrivals.pop() {
            steps = steps.checked_sub(1)?;
            if !sets[node].insert(object) {
                continue;
            }
            arrivals
                .extend(copies.iter().filter(|copy| copy.0 == node).map(|copy| (copy.1, object)));
            for load in self.loads.iter().filter(|load| load.from == node) {
                let contents = match object {
                    Object::Older(holder) => state.contents(Some(holder), load.slot),
                    Object::Statics => state.contents(None, load.slot),
                    Object::Fresh(_) => Vec::new(),
                };
                arrivals.extend(contents.into_iter().map(|found| (load.to, Object::Older(found))));
            }
            for store in self.stores.iter().filter(|store| sets[store.from].contains(&object)) {
                for load in &self.loads {
                    let is_fed = (load.from == node || store.from == node)
                        && load.slot.overlaps(store.slot)
                        && store.time <= load.time
                        && sets[load.from].contains(&object);
                    if is_fed && copies.insert((store.to, load.to)) {
                        arrivals.extend(sets[store.to].iter().map(|&stored| (load.to, stored)));
                    }
                }
            }
        }
        Some(sets)
    }
}

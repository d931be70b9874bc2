//! Finds the blocks between a call of a group and its last.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use uma_mil::{Block, Cfg, Function, Value};

use super::Group;

/// The blocks of a function, after each call of a group has been given a block of its own.
pub(super) struct Pieces {
    homes: FxHashMap<Value, Block>,
    /// The block that a piece was split from.
    origins: SecondaryMap<Block, Option<Block>>,
}

impl Pieces {
    pub fn isolate(function: &mut Function, groups: &[Group]) -> Pieces {
        let calls: FxHashSet<Value> = groups.iter().flat_map(|group| group.calls.clone()).collect();
        let mut pieces = Pieces { homes: FxHashMap::default(), origins: SecondaryMap::new() };
        for block in function.blocks.keys() {
            for index in (0..function.blocks[block].insts.len()).rev() {
                let inst = function.blocks[block].insts[index];
                if calls.contains(&inst) {
                    let after = function.split_block(block, index + 1);
                    let home = function.split_block(block, index);
                    pieces.homes.insert(inst, home);
                    (pieces.origins[home], pieces.origins[after]) = (Some(block), Some(block));
                }
            }
        }
        pieces
    }

    pub fn home(&self, call: Value) -> Block {
        self.homes[&call]
    }

    pub fn origin(&self, block: Block) -> Block {
        self.origins[block].unwrap_or(block)
    }

    /// The group's blocks on the paths from the first of `homes` to another, in reverse postorder.
    pub fn region(&self, cfg: &Cfg, group: &Group, homes: &[Block]) -> Vec<Block> {
        let mut allowed = EntitySet::new();
        allowed.extend(group.blocks.iter().copied().chain(homes.iter().map(|&h| self.origin(h))));
        let onward = |block| {
            let successors = cfg.successors(block).iter().copied();
            successors.filter(move |&next| !cfg.is_back_edge(block, next))
        };
        let (mut reached, mut pending) = (Vec::new(), vec![homes[0]]);
        let mut seen = EntitySet::new();
        while let Some(block) = pending.pop() {
            if cfg.is_reachable(block) && allowed.contains(self.origin(block)) && seen.insert(block)
            {
                reached.push(block);
                pending.extend(onward(block));
            }
        }
        reached.sort_unstable_by_key(|&block| cfg.position(block));
        let mut leads_to_call = EntitySet::new();
        for &block in reached.iter().rev() {
            if homes.contains(&block) || onward(block).any(|next| leads_to_call.contains(next)) {
                leads_to_call.insert(block);
            }
        }
        reached.retain(|&block| leads_to_call.contains(block));
        reached
    }
}

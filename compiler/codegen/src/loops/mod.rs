//! What to do with each loop of a function, beyond translating it as it stands.
//!
//! An innermost counted loop gets a fast copy in front of it. Any loop with a short test at its
//! top is rotated, so that an iteration takes one branch.

mod counted;
mod fresh;
mod roles;
mod vector;

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use uma_mil::{Block, Cfg, Dominators, Function, LoopData, LoopForest, Terminator, Value};

pub use counted::{CountedLoop, FEWEST_ITERATIONS};
pub use fresh::FreshCopies;
pub use roles::{Access, Linear, Role, stored_value};
pub use vector::VECTOR_BYTES;

const LONGEST_ROTATED_TEST: usize = 12;

#[derive(Default)]
pub struct LoopPlans {
    /// By preheader.
    pub counted: FxHashMap<Block, CountedLoop>,
    /// The latches that end in a copy of their header.
    pub rotated: EntitySet<Block>,
    /// The values that are defined in more than one copy, and used outside it.
    pub merged: Vec<Value>,
}

impl LoopPlans {
    pub fn new(
        function: &Function,
        cfg: &Cfg,
        dominators: &Dominators,
        forest: &LoopForest,
        cold: &EntitySet<Block>,
    ) -> LoopPlans {
        let mut plans = LoopPlans::default();
        // For each block that is copied, one of the blocks that are always copied with it.
        let mut copied_with: SecondaryMap<Block, Option<Block>> = SecondaryMap::new();
        for (id, data) in forest.iter().filter(|(_, data)| !cold.contains(data.header)) {
            let jumps =
                |&block: &Block| matches!(function.blocks[block].terminator, Terminator::Jump(_));
            let Some(latch) = data.latch().filter(jumps) else { continue };
            let leaves_early = forest
                .exits(cfg, id)
                .iter()
                .any(|&(from, to)| from != data.header && !cold.contains(to));
            let is_innermost = data.blocks.iter().all(|&block| forest.innermost(block) == Some(id));
            if let Some(preheader) = data.preheader().filter(|block| is_innermost && jumps(block))
                && let Some(counted) = CountedLoop::recognise(function, dominators, data)
                && counted.pays(function, preheader, leaves_early)
            {
                data.blocks.iter().for_each(|&block| copied_with[block] = Some(latch));
                plans.counted.insert(preheader, counted);
            }
            if has_short_test(function, data) {
                copied_with[data.header] = Some(data.header);
                plans.rotated.insert(latch);
            }
        }
        plans.merged = merged_values(function, cfg, &copied_with);
        plans
    }
}

fn has_short_test(function: &Function, data: &LoopData) -> bool {
    let header = &function.blocks[data.header];
    let Terminator::Branch { then, otherwise, .. } = &header.terminator else { return false };
    header.insts.len() <= LONGEST_ROTATED_TEST
        && data.blocks.contains(&then.target) != data.blocks.contains(&otherwise.target)
}

fn merged_values(
    function: &Function,
    cfg: &Cfg,
    copied_with: &SecondaryMap<Block, Option<Block>>,
) -> Vec<Value> {
    let mut group_of: SecondaryMap<Value, Option<Block>> = SecondaryMap::new();
    let mut merged = Vec::new();
    for &block in cfg.reverse_postorder() {
        let data = &function.blocks[block];
        if copied_with[block].is_some() {
            data.params
                .iter()
                .chain(&data.insts)
                .for_each(|&value| group_of[value] = copied_with[block]);
        }
        function.for_each_use(block, |value| {
            if group_of[value].take_if(|group| Some(*group) != copied_with[block]).is_some() {
                merged.push(value);
            }
        });
    }
    merged
}

//! The values that a loop without calls should have in registers of its own.
//!
//! Cranelift tends to keep a value that outlives a call on the stack everywhere, and to reload it at
//! each use. A copy that lives only inside the loop does not share that fate.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use uma_mil::{Block, Cfg, DefUse, Function, Liveness, LoopForest, Op, Terminator, Value};

/// More would not fit into registers anyway.
const MOST_COPIES: usize = 8;

#[derive(Default)]
pub struct FreshCopies {
    /// By the preheader of each outermost loop without calls.
    pub values: FxHashMap<Block, Vec<Value>>,
    /// For each block of such a loop.
    pub preheaders: SecondaryMap<Block, Option<Block>>,
}

impl FreshCopies {
    pub fn new(
        function: &Function,
        cfg: &Cfg,
        forest: &LoopForest,
        cold: &EntitySet<Block>,
    ) -> FreshCopies {
        let is_call = |op: &Op| matches!(op, Op::Call(..) | Op::Service(..) | Op::Native(..));
        let calls = |block: Block| {
            function.blocks[block].insts.iter().any(|&inst| is_call(function.op(inst)))
        };
        let mut copies = FreshCopies::default();
        let calling: Vec<Block> =
            cfg.reverse_postorder().iter().copied().filter(|&block| calls(block)).collect();
        if forest.is_empty() || calling.is_empty() {
            return copies;
        }
        let is_integer = |value: Value| {
            function.values[value].ty.is_some_and(|ty| !ty.is_float())
                && function.constant(value).is_none()
        };
        let live = Liveness::of(function, cfg, &DefUse::new(function, cfg), is_integer);
        let mut outlives_call = EntitySet::new();
        calling.iter().for_each(|&block| outlives_call.extend(live.live_out(block).to_vec()));

        for (_, data) in forest.iter() {
            let warm = || data.blocks.iter().copied().filter(|&block| !cold.contains(block));
            let Some(preheader) = data.preheader() else { continue };
            if copies.preheaders[data.header].is_some()
                || data.blocks.iter().copied().any(calls)
                || !matches!(function.blocks[preheader].terminator, Terminator::Jump(_))
            {
                continue;
            }
            let mut uses: Vec<(std::cmp::Reverse<usize>, Value)> = Vec::new();
            for block in warm() {
                let depth = std::cmp::Reverse(forest.enclosing(block).count());
                function.for_each_use(block, |value| uses.push((depth, value)));
            }
            uses.sort_unstable();
            let mut seen = EntitySet::new();
            let is_wanted = |&value: &Value| {
                outlives_call.contains(value)
                    && live.is_live_in(data.header, value)
                    && seen.insert(value)
            };
            let values = uses.into_iter().map(|used| used.1).filter(is_wanted).take(MOST_COPIES);
            copies.values.insert(preheader, values.collect());
            data.blocks.iter().for_each(|&block| copies.preheaders[block] = Some(preheader));
        }
        copies
    }
}

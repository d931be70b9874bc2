//! The copy of a loop in which control goes on after the scheduler has run its iterations.
//!
//! Going back into the original would hide its first values from the optimizer, and so slow down
//! the visits that never pass the gate.

use cranelift_entity::EntitySet;

use uma_mil::{Block, Cfg, Comparison, Edge, Function, Op, Redefinitions, Terminator};

use super::LoopSite;
use crate::copying::copy_blocks;
use crate::mapping::Ids;

impl LoopSite<'_> {
    /// Returns the copy of the header. Nothing leads to it yet.
    pub fn copy_for_resuming(
        &self,
        function: &mut Function,
        cfg: &Cfg,
        ids: Ids,
        redefinitions: &mut Redefinitions,
    ) -> Option<Block> {
        let (header, blocks) =
            (ids.block(self.plan.header)?, ids.blocks::<Vec<_>>(&self.plan.blocks)?);
        let mut in_loop = EntitySet::new();
        in_loop.extend(blocks.iter().copied());
        let only_leaves = self.only_leaves_afterwards(function, header);
        let needed =
            if only_leaves { way_out(function, cfg, &blocks, &in_loop) } else { in_loop.clone() };
        let kept: Vec<Block> = blocks.into_iter().filter(|&block| needed.contains(block)).collect();
        let copies = copy_blocks(function, &kept, redefinitions);
        let nowhere = function.add_block();
        let repeat = copies.get(&header).copied().filter(|_| only_leaves);
        for &copy in copies.values() {
            for edge in function.blocks[copy].terminator.edges_mut() {
                if in_loop.contains(edge.target) || Some(edge.target) == repeat {
                    *edge = Edge::new(nowhere, []);
                }
            }
        }
        Some(copies.get(&header).copied().unwrap_or(nowhere))
    }

    /// Whether the iteration that the scheduler leaves over is sure to leave the loop.
    fn only_leaves_afterwards(&self, function: &Function, header: Block) -> bool {
        let Some(counted) = self.counted else {
            return self.shape.stops_itself && !self.has_own_handlers;
        };
        // A counter can step over a bound that it is to be equal to.
        let test = function.blocks[header].terminator.operand().map(|test| function.op(test));
        let orders = matches!(test, Some(Op::Compare(comparison, ..))
            if !matches!(comparison, Comparison::Eq | Comparison::Ne));
        (orders || counted.step.unsigned_abs() == 1) && !self.has_own_handlers
    }
}

/// The blocks from which an iteration can still leave the loop without throwing.
fn way_out(
    function: &Function,
    cfg: &Cfg,
    blocks: &[Block],
    in_loop: &EntitySet<Block>,
) -> EntitySet<Block> {
    let leaves = |&block: &Block| match &function.blocks[block].terminator {
        Terminator::Invoke { normal, .. } => !in_loop.contains(normal.target),
        _ => cfg.successors(block).iter().any(|&next| !in_loop.contains(next)),
    };
    let mut pending: Vec<Block> = blocks.iter().copied().filter(leaves).collect();
    let mut needed = EntitySet::new();
    while let Some(block) = pending.pop() {
        if needed.insert(block) && block != blocks[0] {
            pending.extend(cfg.predecessors(block));
        }
    }
    needed
}

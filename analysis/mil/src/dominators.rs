//! Dominators, post-dominators and control dependence.

use std::ops::Range;

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::{Block, Cfg, Function, Terminator, graph};

/// A tree over some of a function's blocks, with ancestor tests in constant time.
#[derive(Clone, Debug, Default)]
struct BlockTree {
    parents: SecondaryMap<Block, Option<Block>>,
    /// The preorder numbers of each subtree; empty for a block outside the tree.
    ranges: SecondaryMap<Block, Range<u32>>,
}

impl BlockTree {
    fn new(parents: &[u32], block_at: impl Fn(u32) -> Option<Block>) -> BlockTree {
        let mut tree = BlockTree::default();
        for (node, range) in graph::subtree_ranges(parents).into_iter().enumerate() {
            if let Some(block) = block_at(node as u32) {
                tree.parents[block] = block_at(parents[node]).filter(|_| node > 0);
                tree.ranges[block] = range;
            }
        }
        tree
    }

    fn contains(&self, block: Block) -> bool {
        !self.ranges[block].is_empty()
    }

    fn is_ancestor(&self, ancestor: Block, block: Block) -> bool {
        self.contains(block) && self.ranges[ancestor].contains(&self.ranges[block].start)
    }
}

#[derive(Clone, Debug)]
pub struct Dominators {
    tree: BlockTree,
    preorder: Vec<Block>,
}

impl Dominators {
    pub fn new(cfg: &Cfg) -> Dominators {
        let order = cfg.reverse_postorder();
        let parents = graph::immediate_dominators(order.len(), |node| {
            let predecessors = cfg.predecessors(order[node as usize]);
            predecessors.iter().rev().map(|&block| cfg.position(block) as u32)
        });
        let tree = BlockTree::new(&parents, |node| Some(order[node as usize]));
        let mut preorder = order.to_vec();
        for &block in order {
            preorder[tree.ranges[block].start as usize] = block;
        }
        Dominators { tree, preorder }
    }

    /// `None` for the entry and for unreachable blocks.
    pub fn immediate(&self, block: Block) -> Option<Block> {
        self.tree.parents[block]
    }

    /// Whether every path to `block` passes `dominator`. A reachable block dominates itself.
    pub fn dominates(&self, dominator: Block, block: Block) -> bool {
        self.tree.is_ancestor(dominator, block)
    }

    /// A depth-first walk of the tree. Siblings are in reverse postorder, so in a reducible graph
    /// each block also comes after its predecessors, back edges aside.
    pub fn preorder(&self) -> &[Block] {
        &self.preorder
    }
}

/// Post-dominance over the paths that end in a return. Paths that throw out of the function or
/// never end do not count, so `if (bad) throw ...` controls its `throw` and nothing after it.
#[derive(Clone, Debug)]
pub struct PostDominators {
    tree: BlockTree,
}

impl PostDominators {
    pub fn new(function: &Function, cfg: &Cfg) -> PostDominators {
        PostDominators::towards(cfg, |block| {
            matches!(function.blocks[block].terminator, Terminator::Return(_))
        })
    }

    /// Counts the paths that end at the first block for which `is_end` holds. With a loop's latch
    /// as the end, this is post-dominance within one iteration.
    pub fn towards(cfg: &Cfg, is_end: impl Fn(Block) -> bool) -> PostDominators {
        // Node 0 is a sink behind all ends, and node `n + 1` is the block at position `n`.
        let blocks = cfg.reverse_postorder();
        let node_of = |&block: &Block| cfg.position(block) as u32 + 1;
        let ends: Vec<Block> = blocks.iter().copied().filter(|&block| is_end(block)).collect();
        let order = graph::reverse_postorder(blocks.len() + 1, |node| {
            let before = match node {
                0 => &ends,
                _ => cfg.predecessors(blocks[node as usize - 1]),
            };
            let is_end = &is_end;
            before.iter().filter(move |&&block| node == 0 || !is_end(block)).map(node_of)
        });
        let mut ranks = vec![graph::NONE; blocks.len() + 1];
        for (rank, &node) in order.iter().enumerate() {
            ranks[node as usize] = rank as u32;
        }
        let block_at = |rank: u32| order[rank as usize].checked_sub(1).map(|n| blocks[n as usize]);
        let parents = graph::immediate_dominators(order.len(), |rank| {
            let going_on = block_at(rank).filter(|&block| !is_end(block));
            let after = going_on.map_or(&[][..], |block| cfg.successors(block));
            let after = after.iter().map(|block| ranks[node_of(block) as usize]);
            after.filter(|&rank| rank != graph::NONE).chain(going_on.is_none().then_some(0))
        });
        PostDominators { tree: BlockTree::new(&parents, block_at) }
    }

    /// `None` if the paths from `block` end in different blocks without meeting, or never end.
    pub fn immediate(&self, block: Block) -> Option<Block> {
        self.tree.parents[block]
    }

    /// Whether some path from `block` reaches an end.
    pub fn reaches_end(&self, block: Block) -> bool {
        self.tree.contains(block)
    }
}

/// For each block, the blocks whose terminators directly decide whether it runs.
#[derive(Clone, Debug)]
pub struct ControlDependence {
    controllers: SecondaryMap<Block, SmallVec<[Block; 2]>>,
}

impl ControlDependence {
    pub fn new(cfg: &Cfg, post: &PostDominators) -> ControlDependence {
        let mut controllers: SecondaryMap<Block, SmallVec<[Block; 2]>> = SecondaryMap::new();
        for &branch in cfg.reverse_postorder() {
            let join = post.immediate(branch);
            let successors = cfg.successors(branch);
            for &first in successors {
                if successors.len() == 1 && post.reaches_end(first) {
                    continue;
                }
                let mut next = Some(first);
                while let Some(block) = next.filter(|_| next != join) {
                    if controllers[block].last() == Some(&branch) {
                        break;
                    }
                    controllers[block].push(branch);
                    next = post.immediate(block);
                }
            }
        }
        ControlDependence { controllers }
    }

    /// In reverse postorder. A block that reaches no end depends on all its predecessors.
    pub fn controllers(&self, block: Block) -> &[Block] {
        &self.controllers[block]
    }
}

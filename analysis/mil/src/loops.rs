//! The forest of natural loops. Back edges to one header make one loop.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use smallvec::SmallVec;

use crate::{Block, Cfg, Dominators};

/// A natural loop of one function. A loop statement in the source is a [`crate::LoopId`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loop(u32);
entity_impl!(Loop, "natural");

#[derive(Clone, Debug)]
pub struct LoopData {
    pub header: Block,
    pub parent: Option<Loop>,
    /// 1 for an outermost loop.
    pub depth: u32,
    /// In reverse postorder, so the header is first. Those of inner loops are included.
    pub blocks: Vec<Block>,
    /// The blocks of the loop with an edge to the header.
    pub latches: SmallVec<[Block; 2]>,
    /// The blocks outside the loop with an edge to the header.
    pub entries: SmallVec<[Block; 2]>,
}

impl LoopData {
    /// The one block that enters the loop, if there is only one.
    pub fn preheader(&self) -> Option<Block> {
        (self.entries.len() == 1).then(|| self.entries[0])
    }

    /// The one block that repeats the loop, if there is only one.
    pub fn latch(&self) -> Option<Block> {
        (self.latches.len() == 1).then(|| self.latches[0])
    }
}

#[derive(Clone, Debug)]
pub struct LoopForest {
    loops: PrimaryMap<Loop, LoopData>,
    innermost: SecondaryMap<Block, Option<Loop>>,
}

impl LoopForest {
    pub fn new(cfg: &Cfg, dominators: &Dominators) -> LoopForest {
        let mut forest = LoopForest { loops: PrimaryMap::new(), innermost: SecondaryMap::new() };
        for &header in cfg.reverse_postorder() {
            let (latches, entries): (SmallVec<[Block; 2]>, _) = cfg
                .predecessors(header)
                .iter()
                .copied()
                .partition(|&from| dominators.dominates(header, from));
            if latches.is_empty() {
                continue;
            }
            // Outer loops come first, so the last loop to claim a block is its innermost.
            let this = Some(forest.loops.next_key());
            let parent = std::mem::replace(&mut forest.innermost[header], this);
            let mut blocks = vec![header];
            let mut pending = latches.to_vec();
            while let Some(block) = pending.pop() {
                if std::mem::replace(&mut forest.innermost[block], this) != this {
                    blocks.push(block);
                    pending.extend(cfg.predecessors(block));
                }
            }
            blocks.sort_unstable_by_key(|&block| cfg.position(block));
            let depth = parent.map_or(1, |parent| forest.loops[parent].depth + 1);
            forest.loops.push(LoopData { header, parent, depth, blocks, latches, entries });
        }
        forest
    }

    /// Each loop comes before those inside it.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Loop, &LoopData)> {
        self.loops.iter()
    }

    pub fn is_empty(&self) -> bool {
        self.loops.is_empty()
    }

    pub fn innermost(&self, block: Block) -> Option<Loop> {
        self.innermost[block]
    }

    pub fn headed_by(&self, block: Block) -> Option<Loop> {
        self.innermost[block].filter(|&inner| self.loops[inner].header == block)
    }

    /// The loops around `block`, from the innermost outward.
    pub fn enclosing(&self, block: Block) -> impl Iterator<Item = Loop> {
        std::iter::successors(self.innermost[block], |&inner| self.loops[inner].parent)
    }

    pub fn contains(&self, outer: Loop, block: Block) -> bool {
        self.enclosing(block).take_while(|&inner| inner >= outer).any(|inner| inner == outer)
    }

    /// The edges that leave the loop, as pairs of blocks. Those to a `throw` are among them.
    pub fn exits(&self, cfg: &Cfg, of: Loop) -> Vec<(Block, Block)> {
        let edges = self.loops[of]
            .blocks
            .iter()
            .flat_map(|&from| cfg.successors(from).iter().map(move |&to| (from, to)));
        edges.filter(|&(_, to)| !self.contains(of, to)).collect()
    }
}

impl std::ops::Index<Loop> for LoopForest {
    type Output = LoopData;

    fn index(&self, index: Loop) -> &LoopData {
        &self.loops[index]
    }
}

//! The control-flow graph of a function, over the blocks that its entry reaches.

use cranelift_entity::SecondaryMap;
use smallvec::SmallVec;

use crate::{Block, Function, graph};

type Neighbours = SecondaryMap<Block, SmallVec<[Block; 4]>>;

#[derive(Clone, Debug)]
pub struct Cfg {
    order: Vec<Block>,
    positions: SecondaryMap<Block, u32>,
    predecessors: Neighbours,
    successors: Neighbours,
}

const UNREACHED: u32 = u32::MAX;

impl Cfg {
    pub fn new(function: &Function) -> Cfg {
        let count = function.blocks.len();
        let mut successors = Neighbours::with_capacity(count);
        let mut last_source = vec![None; count];
        for (block, data) in &function.blocks {
            for edge in data.terminator.edges() {
                if last_source[edge.target.as_u32() as usize].replace(block) != Some(block) {
                    successors[block].push(edge.target);
                }
            }
        }
        let order: Vec<Block> = graph::reverse_postorder(count, |node| {
            successors[Block::from_u32(node)].iter().map(|block| block.as_u32())
        })
        .into_iter()
        .map(Block::from_u32)
        .collect();

        let mut positions = SecondaryMap::with_default(UNREACHED);
        positions.resize(count);
        let mut predecessors = Neighbours::with_capacity(count);
        for (position, &block) in order.iter().enumerate() {
            positions[block] = position as u32;
            for &successor in &successors[block] {
                predecessors[successor].push(block);
            }
        }
        Cfg { order, positions, predecessors, successors }
    }

    /// The reachable blocks. Each comes after its predecessors, back edges aside, and the first
    /// target of a branch comes before the second where the edges allow it.
    pub fn reverse_postorder(&self) -> &[Block] {
        &self.order
    }

    /// The index of a reachable block in [`Cfg::reverse_postorder`].
    pub fn position(&self, block: Block) -> usize {
        self.positions[block] as usize
    }

    pub fn is_reachable(&self, block: Block) -> bool {
        self.positions[block] != UNREACHED
    }

    /// The reachable blocks with an edge to `block`, each once, in reverse postorder.
    pub fn predecessors(&self, block: Block) -> &[Block] {
        &self.predecessors[block]
    }

    pub fn is_back_edge(&self, from: Block, to: Block) -> bool {
        self.positions[to] <= self.positions[from]
    }

    pub fn is_loop_header(&self, block: Block) -> bool {
        self.predecessors[block].last().is_some_and(|&from| self.is_back_edge(from, block))
    }

    /// Each once, in the order of the terminator's edges.
    pub fn successors(&self, block: Block) -> &[Block] {
        &self.successors[block]
    }
}

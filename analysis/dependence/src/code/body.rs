//! A function with its control-flow analyses, which all of its sites share.

use rustc_hash::FxHashSet;
use uma_mil::{
    Block, Cfg, DefUse, Dominators, FuncId, Function, Loc, LoopForest, Program, Terminator, Value,
};

pub struct Body<'p> {
    pub id: FuncId,
    pub function: &'p Function,
    pub cfg: Cfg,
    pub def_use: DefUse,
    pub dominators: Dominators,
    pub loops: LoopForest,
}

/// The most blocks that building and throwing an exception is expected to take.
const MAX_DOOMED_BLOCKS: usize = 24;

impl<'p> Body<'p> {
    pub fn new(program: &'p Program, id: FuncId) -> Body<'p> {
        let function = &program.functions[id];
        let cfg = Cfg::new(function);
        let (def_use, dominators) = (DefUse::new(function, &cfg), Dominators::new(&cfg));
        let loops = LoopForest::new(&cfg, &dominators);
        Body { id, function, cfg, def_use, dominators, loops }
    }

    pub fn loc(&self, value: Value) -> Loc {
        self.function.values[value].loc
    }

    /// The successors that no exception is needed for.
    pub fn normal_successors(&self, block: Block) -> impl Iterator<Item = Block> {
        self.cfg.successors(block).iter().copied().filter(|&next| !self.function.is_handler(next))
    }

    /// The blocks from `start` on, if they can only end by throwing and only `is_inside` leads to them.
    pub fn doomed_from(
        &self,
        start: Block,
        is_inside: impl Fn(Block) -> bool,
    ) -> Option<Vec<Block>> {
        let mut doomed = vec![start];
        let mut next = 0;
        while let Some(&block) = doomed.get(next) {
            let returns = matches!(self.function.blocks[block].terminator, Terminator::Return(_));
            if returns || doomed.len() > MAX_DOOMED_BLOCKS || self.loops.headed_by(block).is_some()
            {
                return None;
            }
            for successor in self.normal_successors(block) {
                if !doomed.contains(&successor) {
                    doomed.push(successor);
                }
            }
            next += 1;
        }
        let mut entries = doomed.iter().flat_map(|&block| self.cfg.predecessors(block));
        entries.all(|&from| is_inside(from) || doomed.contains(&from)).then_some(doomed)
    }

    /// The blocks that `start` leads to, itself included, over the successors that pass `follows`.
    pub fn reachable(&self, start: Block, follows: impl Fn(Block) -> bool) -> FxHashSet<Block> {
        let (mut seen, mut pending) = (FxHashSet::from_iter([start]), vec![start]);
        while let Some(block) = pending.pop() {
            pending.extend(
                self.cfg
                    .successors(block)
                    .iter()
                    .filter(|&&next| follows(next) && seen.insert(next)),
            );
        }
        seen
    }
}

//! The code of one site: a loop's iteration, or the stretch from one call to the last of its group.

mod body;

use std::rc::Rc;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use uma_mil::{Block, Function, Loc, Op, Terminator, Value};

pub use self::body::Body;

/// Something that a stage can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Part {
    Value(Value),
    Branch(Block),
}

pub struct Code<'b> {
    pub body: Rc<Body<'b>>,
    /// In reverse postorder. Control does not come back to the first within one pass.
    pub blocks: Vec<Block>,
    /// Those of `blocks` that can only end by throwing.
    pub doomed: FxHashSet<Block>,
    /// The parameters and instructions, in the order of `blocks`.
    pub values: Vec<Value>,
    order: FxHashMap<Value, usize>,
    index: FxHashMap<Block, usize>,
    /// For each block, those that a pass can go on to.
    successors: Vec<FixedBitSet>,
    controllers: Vec<SmallVec<[Block; 2]>>,
}

impl<'b> Code<'b> {
    /// `main` are the blocks that lead to the end of a pass. `is_part` trims the first and last.
    pub fn new(
        body: Rc<Body<'b>>,
        main: &[Block],
        doomed: Vec<Block>,
        is_part: impl Fn(Value) -> bool,
    ) -> Code<'b> {
        let mut blocks: Vec<Block> = main.iter().chain(&doomed).copied().collect();
        blocks.sort_unstable_by_key(|&block| body.cfg.position(block));
        blocks.dedup();
        let data = blocks.iter().map(|&block| &body.function.blocks[block]);
        let values: Vec<Value> =
            data.flat_map(|block| block.values()).filter(|&value| is_part(value)).collect();
        let mut code = Code {
            body,
            order: values.iter().copied().zip(0..).collect(),
            index: blocks.iter().copied().zip(0..).collect(),
            blocks,
            doomed: doomed.into_iter().collect(),
            values,
            successors: Vec::new(),
            controllers: Vec::new(),
        };
        code.find_successors();
        code.find_controllers();
        code
    }

    pub fn function(&self) -> &'b Function {
        self.body.function
    }

    pub fn has(&self, value: Value) -> bool {
        self.order.contains_key(&value)
    }

    pub fn has_block(&self, block: Block) -> bool {
        self.index.contains_key(&block)
    }

    pub fn block_of(&self, value: Value) -> Block {
        self.body.def_use.block_of(value).expect("a site's values are in reachable blocks")
    }

    /// The indices of the blocks that control can go to next within one pass.
    fn next(&self, index: usize) -> impl Iterator<Item = usize> {
        let successors = self.body.cfg.successors(self.blocks[index]).iter();
        successors.filter_map(|next| self.index.get(next).copied()).filter(|&next| next != 0)
    }

    fn find_successors(&mut self) {
        let count = self.blocks.len();
        let mut all = vec![FixedBitSet::with_capacity(count); count];
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for index in (0..count).rev() {
                let mut after = all[index].clone();
                for next in self.next(index) {
                    after.insert(next);
                    after.union_with(&all[next]);
                }
                has_grown |= after != all[index];
                all[index] = after;
            }
        }
        self.successors = all;
    }

    /// Control dependence within a pass. Ways out of the site and to doomed blocks do not count.
    fn find_controllers(&mut self) {
        let count = self.blocks.len();
        let onward = |index: usize| {
            self.next(index).filter(|&next| !self.doomed.contains(&self.blocks[next]))
        };
        let mut everything = FixedBitSet::with_capacity(count);
        everything.insert_range(..);
        let mut after = vec![everything; count];
        let mut has_shrunk = true;
        while std::mem::take(&mut has_shrunk) {
            for index in (0..count).rev() {
                let common = onward(index).map(|next| after[next].clone()).reduce(|a, b| &a & &b);
                let mut surely = common.unwrap_or_else(|| FixedBitSet::with_capacity(count));
                surely.insert(index);
                has_shrunk |= surely != after[index];
                after[index] = surely;
            }
        }
        let mut controllers = vec![SmallVec::<[Block; 2]>::new(); count];
        for (index, &block) in self.blocks.iter().enumerate() {
            for next in self.next(index) {
                if self.doomed.contains(&self.blocks[next]) {
                    controllers[next].push(block);
                    continue;
                }
                for decided in after[next]
                    .ones()
                    .filter(|&later| later == index || !after[index].contains(later))
                {
                    controllers[decided].push(block);
                }
            }
        }
        self.controllers = controllers;
    }

    /// The blocks whose terminators directly decide whether `block` runs in a pass.
    pub fn controllers(&self, block: Block) -> &[Block] {
        &self.controllers[self.index[&block]]
    }

    /// Whether `first` can run before `second` in one pass.
    pub fn may_precede(&self, first: Value, second: Value) -> bool {
        let (from, to) = (self.index[&self.block_of(first)], self.index[&self.block_of(second)]);
        self.successors[from].contains(to)
            || (from == to && self.order[&first] < self.order[&second])
    }

    /// Whether a pass can go on from one block to another.
    pub fn leads_to(&self, from: Block, to: Block) -> bool {
        self.successors[self.index[&from]].contains(self.index[&to])
    }

    /// Whether every way on from `from`, other than to a `throw`, gets to `to`. The code has no cycle.
    pub fn always_leads_to(&self, from: Block, to: Block) -> bool {
        let (mut pending, mut seen) = (vec![from], FxHashSet::default());
        while let Some(block) = pending.pop() {
            if !self.has_block(block) || !self.leads_to(block, to) {
                return false;
            }
            let onward = self
                .body
                .normal_successors(block)
                .filter(|next| *next != to && !self.doomed.contains(next));
            pending.extend(onward.filter(|&next| seen.insert(next)));
        }
        true
    }

    /// Whether a block can run more than once in a pass.
    pub fn repeats(&self, block: Block) -> bool {
        let index = self.index[&block];
        self.successors[index].contains(index)
    }

    /// The values from before the site that it uses, each once.
    pub fn inputs(&self) -> Vec<Value> {
        let mut inputs: Vec<Value> =
            self.values.iter().flat_map(|&value| self.function().op(value).operands()).collect();
        for edge in
            self.blocks.iter().flat_map(|&block| self.function().blocks[block].terminator.edges())
        {
            if self.has_block(edge.target) {
                inputs.extend(&edge.args);
            }
        }
        inputs.retain(|&value| !self.has(value));
        inputs.sort_unstable();
        inputs.dedup();
        inputs
    }

    /// What a part directly needs, by data and by control. A parameter of the first block needs
    /// what the pass before gave it.
    pub fn needs(&self, part: Part) -> SmallVec<[Part; 6]> {
        let function = self.function();
        let mut values: SmallVec<[Value; 4]> = SmallVec::new();
        let mut branches: SmallVec<[Block; 4]> = SmallVec::new();
        match part {
            Part::Branch(block) => {
                let data = &function.blocks[block];
                values.extend(data.terminator.operand());
                if let Terminator::Invoke { unwind, .. } = &data.terminator
                    && self.has_block(unwind.target)
                {
                    values.extend(data.insts.last().copied());
                }
                branches.extend_from_slice(self.controllers(block));
            }
            Part::Value(value) => {
                let block = self.block_of(value);
                values.extend(function.op(value).operands());
                branches.extend_from_slice(self.controllers(block));
                // Arithmetic at the top of an inner loop is the same however often that repeats.
                if matches!(function.op(value), Op::Binary(..) | Op::Length(_)) {
                    branches.retain(|branch| !self.body.dominators.dominates(block, *branch));
                }
                for &(from, arg) in
                    self.body.def_use.incoming(value).iter().filter(|from| self.has_block(from.0))
                {
                    values.push(arg);
                    branches.extend_from_slice(self.controllers(from));
                    branches.extend(
                        Some(from).filter(|&from| self.next(self.index[&from]).count() > 1),
                    );
                }
            }
        }
        let values = values.into_iter().filter(|&value| self.has(value)).map(Part::Value);
        values.chain(branches.into_iter().map(Part::Branch)).collect()
    }

    pub fn parts(&self) -> impl Iterator<Item = Part> {
        self.values
            .iter()
            .map(|&value| Part::Value(value))
            .chain(self.blocks.iter().map(|&block| Part::Branch(block)))
    }

    pub fn loc(&self, part: Part) -> Loc {
        match part {
            Part::Value(value) => self.body.loc(value),
            Part::Branch(block) => self.function().blocks[block].terminator_loc,
        }
    }
}

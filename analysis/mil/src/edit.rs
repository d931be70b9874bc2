//! Small changes to a function that keep it well formed.

use cranelift_entity::PrimaryMap;

use crate::{Args, Block, Edge, Function, Terminator, Value};

impl Function {
    /// The same declaration, with no blocks.
    pub fn without_body(&self) -> Function {
        Function {
            name: self.name.clone(),
            params: self.params.clone(),
            blocks: PrimaryMap::new(),
            values: PrimaryMap::new(),
            ..*self
        }
    }

    /// The instruction that the block's `Invoke` guards.
    pub fn guarded(&self, block: Block) -> Option<Value> {
        let data = &self.blocks[block];
        data.insts.last().copied().filter(|_| matches!(data.terminator, Terminator::Invoke { .. }))
    }

    /// Replaces the instructions of a block. Its `Invoke` becomes a jump if what it guarded is gone
    /// or can no longer throw.
    pub fn set_insts(&mut self, block: Block, insts: Vec<Value>) {
        let guarded = self.guarded(block).filter(|&inst| self.op(inst).may_throw());
        let data = &mut self.blocks[block];
        if let Terminator::Invoke { normal, .. } = &data.terminator
            && (guarded.is_none() || insts.last() != guarded.as_ref())
        {
            data.terminator = Terminator::Jump(normal.clone());
        }
        data.insts = insts;
    }

    /// Drops the instructions for which `keep` does not hold, and tells whether there were any.
    pub fn retain_insts(&mut self, block: Block, keep: impl Fn(Value) -> bool) -> bool {
        let insts = &self.blocks[block].insts;
        let changes = !insts.iter().all(|&inst| keep(inst));
        if changes {
            self.set_insts(block, insts.iter().copied().filter(|&inst| keep(inst)).collect());
        }
        changes
    }

    /// Rewrites every value that the block's instructions and terminator use.
    pub fn map_uses(&mut self, block: Block, mut replace: impl FnMut(Value) -> Value) {
        let data = &mut self.blocks[block];
        for &inst in &data.insts {
            self.values[inst].op.map_operands(&mut replace);
        }
        data.terminator.map_values(replace);
    }

    /// Moves the instructions from `index` on, and the terminator, to a new block that `block`
    /// then jumps to.
    pub fn split_block(&mut self, block: Block, index: usize) -> Block {
        let rest = self.add_block();
        let data = &mut self.blocks[block];
        let insts = data.insts.split_off(index);
        let jump = Terminator::Jump(Edge::new(rest, []));
        let terminator = std::mem::replace(&mut data.terminator, jump);
        let loc = data.terminator_loc;
        let data = &mut self.blocks[rest];
        (data.insts, data.terminator, data.terminator_loc) = (insts, terminator, loc);
        rest
    }

    /// Puts an empty block on each edge of `block` that `should_split` picks, and returns them.
    /// An unwind edge cannot be split.
    pub fn split_edges(
        &mut self,
        block: Block,
        should_split: impl Fn(&Edge) -> bool,
    ) -> Vec<Block> {
        let mut terminator = self.take_terminator(block);
        let mut added = Vec::new();
        for edge in terminator.edges_mut().into_iter().filter(|edge| should_split(edge)) {
            let between = self.add_block();
            self.blocks[between].terminator_loc = self.blocks[block].terminator_loc;
            let onward = std::mem::replace(edge, Edge::new(between, []));
            self.blocks[between].terminator = Terminator::Jump(onward);
            added.push(between);
        }
        self.blocks[block].terminator = terminator;
        added
    }

    /// Sends whatever the block would throw out of the function along `unwind`.
    pub fn guard_block(&mut self, block: Block, unwind: &Edge) {
        let unguarded = self.blocks[block].insts.len() - usize::from(self.guarded(block).is_some());
        for index in (0..unguarded).rev() {
            if self.op(self.blocks[block].insts[index]).may_throw() {
                let normal = Edge::new(self.split_block(block, index + 1), []);
                self.blocks[block].terminator =
                    Terminator::Invoke { normal, unwind: unwind.clone() };
            }
        }
    }

    /// Adds a block with parameters like those of `target`, which passes them on to it.
    pub fn add_forwarder(&mut self, target: Block) -> Block {
        let block = self.add_block();
        let params = self.blocks[target].params.clone();
        let args: Args = params.into_iter().map(|param| self.copy_value(param)).collect();
        let loc = self.blocks[target].terminator_loc;
        let data = &mut self.blocks[block];
        (data.params, data.terminator_loc) = (args.to_vec(), loc);
        data.terminator = Terminator::Jump(Edge { target, args });
        block
    }

    /// Makes every edge of `block` that leads to `old` lead to `new`.
    pub fn redirect(&mut self, block: Block, old: Block, new: Block) {
        for edge in self.blocks[block].terminator.edges_mut() {
            if edge.target == old {
                edge.target = new;
            }
        }
    }

    /// Leaves [`Terminator::Unreachable`] in its place.
    pub fn take_terminator(&mut self, block: Block) -> Terminator {
        std::mem::replace(&mut self.blocks[block].terminator, Terminator::Unreachable)
    }

    /// Makes a value like `value` that no block lists yet.
    pub fn copy_value(&mut self, value: Value) -> Value {
        self.values.push(self.values[value].clone())
    }
}

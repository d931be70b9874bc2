//! Splits a loop with a tail in two: a bulk that writes a log, and a replay that reads it.
//!
//! Both follow the loop's control flow. Wherever the tail has something to do, the bulk writes a
//! *record* of the values and branch conditions that the tail needs from it there, and the replay
//! reads that record first. Nothing in the bulk can throw between a record's instructions, so when
//! the bulk fails, the log ends exactly where the tail would have stopped.

use cranelift_entity::{EntitySet, SecondaryMap};
use uma_mil::{
    Block, Cfg, Comparison, ControlDependence, Dominators, Edge, Function, PostDominators,
    Redefinitions, Terminator, Ty, Value,
};
use uma_runtime::schedule::protocol::{LOG_CURSOR_OFFSET, LOG_LIMIT_OFFSET, symbol};

use super::slice::Slice;
use super::template::{Part, Template};
use crate::Refusal;
use crate::builder::Builder;

pub(super) struct Ordered {
    pub bulk: Function,
    pub replay: Function,
    /// The size of all records together.
    pub words: usize,
    /// The blocks that the tail has a part in.
    pub blocks: EntitySet<Block>,
}

struct Record {
    block: Block,
    values: Vec<Value>,
}

impl Record {
    /// Even an empty one takes a word, which tells that the bulk got this far.
    fn words(&self) -> usize {
        self.values.len().max(1)
    }
}

/// A copy of the template in which each block needs at most one record.
struct Split<'a> {
    template: &'a Template<'a>,
    function: Function,
    blocks: Vec<Block>,
    cfg: Cfg,
    post: PostDominators,
    latch: Block,
    tail: Part,
    /// The blocks that only the tail's branches decide on, and that hold nothing of the bulk.
    tail_only: EntitySet<Block>,
}

impl Template<'_> {
    pub fn ordered(&self) -> Result<Ordered, Refusal> {
        let split = Split::new(self);
        let mut blocks = split.blocks_with_tail();
        let branches = split.logged_branches(&blocks)?;
        blocks.extend(branches.iter());
        let records = split.records(&mut blocks, &branches);
        Ok(Ordered {
            bulk: split.bulk(&records)?,
            replay: split.replay(&records, &branches)?,
            words: records.iter().map(Record::words).sum(),
            blocks,
        })
    }
}

impl<'a> Split<'a> {
    fn new(template: &'a Template) -> Split<'a> {
        let (mut function, mut tail) = (template.function.clone(), template.tail.clone());
        let (mut blocks, mut latch) = (Vec::new(), template.latch);
        for &original in &template.blocks {
            let mut block = original;
            while let Some(index) = throws_after_tail(&function, &tail, block) {
                blocks.push(block);
                block = function.split_block(block, index);
            }
            blocks.push(block);
            if tail.branches.remove(original) {
                tail.branches.insert(block);
            }
            latch = if original == template.latch { block } else { latch };
        }
        let cfg = Cfg::new(&function);
        let post = PostDominators::towards(&cfg, |block| block == latch);
        blocks.retain(|&block| cfg.is_reachable(block));

        let mut tail_only = EntitySet::new();
        for branch in tail.branches.iter().filter(|&branch| cfg.is_reachable(branch)) {
            let join = post.immediate(branch);
            let mut pending = cfg.successors(branch).to_vec();
            let mut seen = EntitySet::new();
            while let Some(block) = pending.pop() {
                if Some(block) != join && block != template.stop && seen.insert(block) {
                    pending.extend(cfg.successors(block));
                }
            }
            tail_only.extend(seen.iter());
        }
        for block in tail_only.iter() {
            tail.values.extend(function.blocks[block].values());
            tail.branches.insert(block);
        }
        Split { template, function, blocks, cfg, post, latch, tail, tail_only }
    }

    /// What the block's part of the tail uses, be it of the tail or not.
    fn tail_uses(&self, block: Block, mut visit: impl FnMut(Value)) {
        let data = &self.function.blocks[block];
        for &inst in data.insts.iter().filter(|&&inst| self.tail.has(inst)) {
            self.function.op(inst).for_each_operand(&mut visit);
        }
        data.terminator.operand().filter(|_| self.tail.branches.contains(block)).map(&mut visit);
        for edge in data.terminator.edges() {
            let passed = edge.args.iter().zip(&self.function.blocks[edge.target].params);
            passed.filter(|pair| self.tail.has(*pair.1)).for_each(|pair| visit(*pair.0));
        }
    }

    /// Whether the tail does something in `block`, or in blocks of its own that it enters from there.
    fn acts_in(&self, block: Block) -> bool {
        self.function.blocks[block].insts.iter().any(|&inst| self.tail.has(inst))
            || self.tail.branches.contains(block)
            || self.cfg.successors(block).iter().any(|&next| self.tail_only.contains(next))
    }

    fn blocks_with_tail(&self) -> EntitySet<Block> {
        let mut blocks = EntitySet::new();
        for &block in &self.blocks {
            let mut has_part = self.acts_in(block);
            self.tail_uses(block, |_| has_part = true);
            blocks.extend(has_part.then_some(block));
        }
        blocks
    }

    /// The bulk's branches that decide where the tail goes.
    fn logged_branches(&self, with_tail: &EntitySet<Block>) -> Result<EntitySet<Block>, Refusal> {
        let control = ControlDependence::new(&self.cfg, &self.post);
        let mut seen = with_tail.clone();
        let mut pending: Vec<Block> = with_tail.iter().collect();
        let mut logged = EntitySet::new();
        while let Some(block) = pending.pop() {
            if self.function.guarded(block).is_some() && !self.tail.branches.contains(block) {
                return Err(Refusal::Entangled);
            }
            for &branch in control.controllers(block) {
                let decides = self.function.blocks[branch].terminator.operand().is_some();
                if decides && !self.tail.branches.contains(branch) {
                    logged.insert(branch);
                }
                pending.extend(seen.insert(branch).then_some(branch));
            }
        }
        Ok(logged)
    }

    fn records(
        &self,
        with_tail: &mut EntitySet<Block>,
        branches: &EntitySet<Block>,
    ) -> Vec<Record> {
        let mut is_bulk: SecondaryMap<Value, bool> = SecondaryMap::new();
        for value in self.blocks.iter().flat_map(|&block| self.function.blocks[block].values()) {
            is_bulk[value] = !self.tail.has(value);
        }
        let mut records = Vec::new();
        for block in with_tail.iter().filter(|&block| !self.tail_only.contains(block)) {
            let condition = self.function.blocks[block].terminator.operand();
            let mut values = Vec::from_iter(condition.filter(|_| branches.contains(block)));
            let (mut pending, mut seen) = (vec![block], EntitySet::new());
            while let Some(part) = pending.pop() {
                self.tail_uses(part, |value| values.push(value));
                let next = self.cfg.successors(part).iter().copied();
                pending.extend(
                    next.filter(|&next| self.tail_only.contains(next) && seen.insert(next)),
                );
            }
            values.retain(|&value| is_bulk[value]);
            values.sort_unstable();
            values.dedup();
            if !values.is_empty() || self.acts_in(block) {
                records.push(Record { block, values });
            }
        }
        // The replay must not get through an iteration without looking at the log.
        let dominators = Dominators::new(&self.cfg);
        if !records.iter().any(|record| dominators.dominates(record.block, self.latch)) {
            records.push(Record { block: self.latch, values: Vec::new() });
        }
        with_tail.extend(records.iter().map(|record| record.block));
        records
    }

    fn bulk(&self, records: &[Record]) -> Result<Function, Refusal> {
        let (template, mut function) = (self.template, self.function.clone());
        let mut code = Builder::in_new_block(&mut function, template.loc);
        let (dead_end, failed) = (code.block, code.integer(Ty::I64, -1));
        code.end(Terminator::Return(Some(failed)));
        let slice = Slice {
            blocks: &self.blocks,
            post: &self.post,
            keeps_value: &|value| !self.tail.has(value),
            keeps_branch: &|block| !self.tail.branches.contains(block),
            is_supplied: &|_| false,
            dead_end,
        };
        slice.cut(&mut function)?;
        for record in records {
            let length = function.blocks[record.block].insts.len();
            let rest = function.split_block(record.block, length);
            let mut code = Builder::at(&mut function, record.block, template.loc);
            write_record(&mut code, template.log, record);
            code.jump(rest, []);
        }
        Ok(template.finish(function, "bulk", |variable| !self.tail.has(variable)))
    }

    fn replay(&self, records: &[Record], branches: &EntitySet<Block>) -> Result<Function, Refusal> {
        let (template, mut function) = (self.template, self.function.clone());
        let into_loop = function.blocks[template.top].terminator.edges()[0].clone();
        function.blocks[template.top].terminator = Terminator::Jump(into_loop);
        let mut logged = EntitySet::new();
        logged.extend(records.iter().flat_map(|record| record.values.iter().copied()));
        let slice = Slice {
            blocks: &self.blocks,
            post: &self.post,
            keeps_value: &|value| self.tail.has(value),
            keeps_branch: &|block| self.tail.branches.contains(block) || branches.contains(block),
            is_supplied: &|value| logged.contains(value),
            dead_end: template.stop,
        };
        slice.cut(&mut function)?;
        let mut redefinitions = Redefinitions::default();
        for record in records {
            let rest = function.split_block(record.block, 0);
            let mut code = Builder::at(&mut function, record.block, template.loc);
            let cursor = next_record(&mut code, template.log, record, template.stop);
            for (word, &value) in record.values.iter().enumerate() {
                let loaded = code.load(cursor, word, code.ty(value));
                redefinitions.add(value, code.block, loaded);
            }
            code.jump(rest, []);
        }
        redefinitions.repair(&mut function);
        Ok(template.finish(function, "replay", |variable| self.tail.has(variable)))
    }
}

/// The index of the first instruction of the bulk that can throw after one of the tail.
fn throws_after_tail(function: &Function, tail: &Part, block: Block) -> Option<usize> {
    let insts = function.blocks[block].insts.iter().enumerate();
    let mut after_tail = insts.skip_while(|&(_, &inst)| !tail.has(inst));
    after_tail.find(|&(_, &inst)| !tail.has(inst) && function.op(inst).may_throw()).map(|at| at.0)
}

fn write_record(code: &mut Builder, log: Value, record: &Record) {
    let bytes = 8 * record.words() as i64;
    let write = code.new_block();
    let place = code.add_param(write, Ty::I64);
    let cursor = code.load_at(log, LOG_CURSOR_OFFSET, Ty::I64);
    let (end, limit) = (code.offset(cursor, bytes), code.load_at(log, LOG_LIMIT_OFFSET, Ty::I64));
    let has_room = code.compare(Comparison::Le, end, limit);
    code.leave_if(has_room, Edge::new(write, [cursor]));
    let words = code.index(record.words());
    code.service(symbol::LOG_GROW, &[log, words]);
    let cursor = code.load_at(log, LOG_CURSOR_OFFSET, Ty::I64);
    code.jump(write, [cursor]);

    code.block = write;
    for (word, &value) in record.values.iter().enumerate() {
        code.store(place, word, value);
    }
    let end = code.offset(place, bytes);
    code.store_at(log, LOG_CURSOR_OFFSET, end);
}

/// Steps over the next record and gives its address, or goes to `stop` at the end of the log.
fn next_record(code: &mut Builder, log: Value, record: &Record, stop: Block) -> Value {
    let read = code.new_block();
    let place = code.add_param(read, Ty::I64);
    let cursor = code.load_at(log, LOG_CURSOR_OFFSET, Ty::I64);
    let limit = code.load_at(log, LOG_LIMIT_OFFSET, Ty::I64);
    let has_record = code.compare(Comparison::Ne, cursor, limit);
    code.leave_if(has_record, Edge::new(read, [cursor]));
    let has_more = code.service(symbol::LOG_MORE, &[log]);
    code.leave_unless(has_more, Edge::new(stop, []));
    let cursor = code.load_at(log, LOG_CURSOR_OFFSET, Ty::I64);
    code.jump(read, [cursor]);

    code.block = read;
    let end = code.offset(place, 8 * record.words() as i64);
    code.store_at(log, LOG_CURSOR_OFFSET, end);
    place
}

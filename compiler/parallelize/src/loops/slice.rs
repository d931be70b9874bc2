//! Cuts one stage out of a loop's template: the head's walk, or a guard's.

use cranelift_entity::EntitySet;
use uma_dependence::Stage;
use uma_mil::{
    BinaryOp, Block, Cfg, Constant, Dominators, Edge, Function, LoopForest, Op, PostDominators,
    Terminator, Ty, Value,
};
use uma_runtime::schedule::protocol::{INTEGER_KEY, REFERENCE_KEY};

use super::template::{Part, Template, is_in_head};
use crate::Refusal;
use crate::builder::Builder;

/// What to keep of the blocks of an iteration.
pub(super) struct Slice<'a> {
    pub blocks: &'a [Block],
    pub post: &'a PostDominators,
    pub keeps_value: &'a dyn Fn(Value) -> bool,
    pub keeps_branch: &'a dyn Fn(Block) -> bool,
    /// Values that are not kept, and that what is kept may use all the same.
    pub is_supplied: &'a dyn Fn(Value) -> bool,
    /// Where a path goes that would have ended in code that is not kept.
    pub dead_end: Block,
}

impl Slice<'_> {
    /// Parameters that are not kept stay, and get zeroes until dead code is removed.
    pub fn cut(&self, function: &mut Function) -> Result<(), Refusal> {
        let mut removed = EntitySet::new();
        let values = self.blocks.iter().flat_map(|&block| function.blocks[block].values());
        removed.extend(values.filter(|&value| !(self.keeps_value)(value)));
        for &block in self.blocks {
            if function.blocks[block].terminator.edges().len() > 1 && !(self.keeps_branch)(block) {
                function.blocks[block].terminator =
                    Terminator::Jump(self.shortcut(function, block)?);
            }
            function.retain_insts(block, self.keeps_value);
            let data = &function.blocks[block];
            let throws =
                data.insts.last().is_some_and(|&last| matches!(function.op(last), Op::Throw(_)));
            if data.terminator == Terminator::Unreachable && !throws {
                function.blocks[block].terminator = Terminator::Jump(Edge::new(self.dead_end, []));
            }
            self.zero_unkept_arguments(function, block);
        }
        let mut is_closed = true;
        for &block in Cfg::new(function).reverse_postorder() {
            let mut check =
                |value| is_closed &= !removed.contains(value) || (self.is_supplied)(value);
            function.for_each_use(block, &mut check);
        }
        if is_closed { Ok(()) } else { Err(Refusal::Entangled) }
    }

    /// The edge that takes the place of a branch which decides nothing that is kept.
    fn shortcut(&self, function: &Function, block: Block) -> Result<Edge, Refusal> {
        let mut onward = function.blocks[block].terminator.edges();
        onward.retain(|edge| self.post.reaches_end(edge.target));
        match (&onward[..], self.post.immediate(block)) {
            ([only], _) => Ok((*only).clone()),
            (_, None) => Ok(Edge::new(self.dead_end, [])),
            (_, Some(join)) => {
                let params = &function.blocks[join].params;
                if params.iter().any(|&param| (self.keeps_value)(param)) {
                    return Err(Refusal::Entangled);
                }
                Ok(Edge::new(join, params.iter().copied()))
            }
        }
    }

    fn zero_unkept_arguments(&self, function: &mut Function, block: Block) {
        let mut terminator = function.take_terminator(block);
        for edge in terminator.edges_mut() {
            for (arg, param) in
                edge.args.iter_mut().zip(function.blocks[edge.target].params.clone())
            {
                if !(self.keeps_value)(param) {
                    let mut code = Builder::at(function, function.entry(), function.loc);
                    *arg = code.constant(Constant::zero(code.ty(param)));
                }
            }
        }
        function.blocks[block].terminator = terminator;
    }
}

impl Template<'_> {
    /// A failing check ends the walk, and the original loop then meets it again.
    pub fn walk(&self) -> Result<Function, Refusal> {
        let mut function = self.only(&self.head)?;
        let mut code = Builder::at(&mut function, self.stop, self.loc);
        let (unwind, _) = code.start_handler();
        code.jump(self.stop, []);
        self.blocks.iter().for_each(|&block| function.guard_block(block, &unwind));
        Ok(self.finish(function, "walk", |variable| self.head.has(variable)))
    }

    /// A walk that notes each iteration's `key`. A failing check throws, which fails the guard.
    pub fn keys(&self, key: Value, slice: &Stage) -> Result<Function, Refusal> {
        let mut part = self.part(slice, is_in_head);
        part.values.extend(self.head.values.iter());
        part.branches.extend(self.head.branches.iter());
        let key = *self.mapping.values.get(&key).ok_or(Refusal::Entangled)?;
        part.values.insert(key);
        let mut function = self.only(&part)?;

        let cfg = Cfg::new(&function);
        let loops = LoopForest::new(&cfg, &Dominators::new(&cfg));
        let mut blocks = self.blocks.iter().copied().filter(|&block| cfg.is_reachable(block));
        let home = blocks
            .find(|&block| function.blocks[block].values().any(|value| value == key))
            .filter(|&home| loops.innermost(home) == loops.headed_by(self.top))
            .ok_or(Refusal::Entangled)?;
        let after = function.blocks[home].insts.iter().position(|&inst| inst == key);
        let rest = function.split_block(home, after.map_or(0, |index| index + 1));

        let mut code = Builder::at(&mut function, home, self.loc);
        let pair_bytes = code.integer(Ty::I64, 16);
        let offset = code.binary(BinaryOp::Mul, self.done, pair_bytes);
        let pair = code.binary(BinaryOp::Add, self.log, offset);
        let kind = if code.ty(key) == Ty::Ref { REFERENCE_KEY } else { INTEGER_KEY };
        let kind = code.integer(Ty::I64, kind);
        code.store(pair, 0, key);
        code.store(pair, 1, kind);
        code.jump(rest, []);
        Ok(self.finish(function, "guard", |variable| self.head.has(variable)))
    }

    /// The part alone, without the loop's own handlers.
    fn only(&self, part: &Part) -> Result<Function, Refusal> {
        let mut function = self.function.clone();
        let mut branches = part.branches.clone();
        for &block in &self.blocks {
            if let Terminator::Invoke { normal, .. } = &function.blocks[block].terminator
                && function.guarded(block).is_some_and(|inst| part.has(inst))
            {
                function.blocks[block].terminator = Terminator::Jump(normal.clone());
            } else if function.guarded(block).is_some() {
                branches.remove(block);
            }
        }
        let slice = Slice {
            blocks: &self.blocks,
            post: &self.post,
            keeps_value: &|value| part.has(value) || value == self.done,
            keeps_branch: &|block| branches.contains(block),
            is_supplied: &|_| false,
            dead_end: self.stop,
        };
        slice.cut(&mut function).map(|()| function)
    }
}

//! Blocks and their terminators.
//!
//! A block of a loop may be translated more than once. A value that several copies define is kept
//! in a variable, so that Cranelift's builder merges it where the copies meet.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, types};
use cranelift_entity::{EntitySet, SecondaryMap};
use cranelift_frontend::Switch;
use rustc_hash::FxHashMap;
use uma_mil::{Block, Cfg, Dominators, Edge, FuncId, Function, LoopForest, Op, Terminator, Value};

use uma_runtime::Thread;

use super::emitter::Emitter;
use super::{Translator, clif_type};
use crate::loops::{FreshCopies, LoopPlans};

pub fn function(out: &mut Emitter, id: FuncId) {
    let plan = out.plan;
    let function = &plan.program.functions[id];
    if !function.has_body() {
        out.start();
        return out.unreachable();
    }
    let cfg = Cfg::new(function);
    let (dominators, cold) = (Dominators::new(&cfg), cold_blocks(function, &cfg));
    let forest = LoopForest::new(&cfg, &dominators);
    let loops = LoopPlans::new(function, &cfg, &dominators, &forest, &cold);
    let fresh = FreshCopies::new(function, &cfg, &forest, &cold);
    let mut variables = SecondaryMap::new();
    for &value in &loops.merged {
        variables[value] = out.declare_var(value_type(function, value)).into();
    }
    let mut translator = Translator {
        out,
        program: &plan.program,
        layout: &plan.layout,
        function,
        dominators,
        forest,
        cold,
        values: SecondaryMap::with_capacity(function.values.len()),
        variables,
        blocks: SecondaryMap::new(),
        fresh: &fresh,
        copies: FxHashMap::default(),
        block: function.entry(),
        loc: function.loc,
        unwind: None,
        is_in_fast_loop: false,
        deferred_null_check: None,
        not_null_from: SecondaryMap::new(),
    };
    cfg.reverse_postorder().iter().for_each(|&block| translator.declare(block));
    for &block in cfg.reverse_postorder() {
        translator.start(block);
        if block == function.entry() {
            translator.prologue(id);
        }
        translator.instructions(Translator::instruction);
        translator.end(&loops);
    }
}

fn value_type(function: &Function, value: Value) -> ir::Type {
    clif_type(function.values[value].ty.expect("a value that is used has a type"))
}

impl Translator<'_, '_> {
    /// Makes a fresh block for the next translation of `block`.
    pub(super) fn declare(&mut self, block: Block) {
        let start =
            if self.cold.contains(block) { self.out.cold_block() } else { self.out.create_block() };
        self.blocks[block] = start.into();
        for &param in &self.function.blocks[block].params {
            self.out.append_block_param(start, value_type(self.function, param));
        }
        if self.function.is_handler(block) {
            self.out.append_block_param(start, types::I64);
        }
    }

    pub(super) fn start(&mut self, block: Block) {
        let start = self.target(block);
        self.out.switch_to_block(start);
        let params = self.out.block_params(start).to_vec();
        self.bind(block, &params);
    }

    /// Goes on with `block` right here, with these values for its parameters.
    pub(super) fn bind(&mut self, block: Block, values: &[ir::Value]) {
        self.block = block;
        let data = &self.function.blocks[block];
        self.function.for_each_use(block, |value| {
            if self.variables[value].is_some()
                && !data.params.contains(&value)
                && !data.insts.contains(&value)
            {
                self.refresh(value);
            }
        });
        data.params.iter().zip(values).for_each(|(&param, &value)| self.define(param, value));
    }

    pub(super) fn define(&mut self, value: Value, translation: ir::Value) {
        self.values[value] = translation.into();
        self.not_null_from[value] = None.into();
        if let Some(variable) = self.variables[value].expand() {
            self.out.def_var(variable, translation);
        }
    }

    /// Picks the definition of `value` that reaches this point, if it has several.
    pub(super) fn refresh(&mut self, value: Value) {
        if let Some(variable) = self.variables[value].expand() {
            self.values[value] = self.out.use_var(variable).into();
        }
    }

    /// The exception that the current block, a handler, was given.
    pub(super) fn caught(&self) -> ir::Value {
        self.out.block_params(self.target(self.block))
            [self.function.blocks[self.block].params.len()]
    }

    fn prologue(&mut self, id: FuncId) {
        self.move_to(self.function.loc);
        if self.function.has_receiver {
            self.learn_not_null(self.function.blocks[self.block].params[0]);
        }
        if self.out.plan.checks_stack.contains(id) {
            self.check_stack();
        }
    }

    /// Has `translate` do each instruction of the current block.
    pub(super) fn instructions(&mut self, mut translate: impl FnMut(&mut Self, Value)) {
        let data = &self.function.blocks[self.block];
        for (index, &inst) in data.insts.iter().enumerate() {
            self.unwind = match &data.terminator {
                Terminator::Invoke { unwind, .. } if index + 1 == data.insts.len() => Some(unwind),
                _ => None,
            };
            translate(self, inst);
        }
        self.unwind = None;
        self.check_deferred_null();
        self.move_to(data.terminator_loc);
    }

    /// Ors in a zero that Cranelift cannot see through, as it would remove a plain copy.
    fn copy_for_loop(&mut self) {
        for &value in self.fresh.values.get(&self.block).into_iter().flatten() {
            self.refresh(value);
            let (original, thread) = (self.value(value), self.out.thread());
            let ty = self.out.type_of(original);
            let zero = self.out.thread_field(ty, thread, Thread::ZERO_OFFSET);
            self.copies.insert((self.block, value), self.out.ins().bor(original, zero));
        }
    }

    fn end(&mut self, loops: &LoopPlans) {
        self.copy_for_loop();
        let blocks = &self.function.blocks;
        match (&blocks[self.block].terminator, loops.counted.get(&self.block)) {
            (Terminator::Jump(entry), Some(counted)) => self.fast_loop(counted, entry),
            (Terminator::Jump(back), _) if loops.rotated.contains(self.block) => {
                self.bind(back.target, &self.values(&back.args));
                self.instructions(Translator::instruction);
                self.terminator(&blocks[back.target].terminator);
            }
            (terminator, _) => self.terminator(terminator),
        }
    }

    pub(super) fn target(&self, block: Block) -> ir::Block {
        self.blocks[block].expect("a reachable block leads to reachable blocks")
    }

    pub(super) fn arguments(&self, edge: &Edge) -> Vec<BlockArg> {
        edge.args.iter().map(|&arg| self.value(arg).into()).collect()
    }

    pub(super) fn jump(&mut self, edge: &Edge) {
        let (target, args) = (self.target(edge.target), self.arguments(edge));
        self.out.ins().jump(target, &args);
    }

    pub(super) fn terminator(&mut self, terminator: &Terminator) {
        match terminator {
            Terminator::Jump(edge) | Terminator::Invoke { normal: edge, .. } => self.jump(edge),
            Terminator::Branch { condition, then, otherwise } => {
                self.branch(*condition, then, otherwise)
            }
            Terminator::Switch { value, cases, default } => self.switch(*value, cases, default),
            Terminator::Return(value) => {
                let values = self.values(value.as_slice());
                self.out.ins().return_(&values);
            }
            Terminator::Unreachable => self.out.unreachable(),
        }
    }

    /// Cranelift lays out the second target of a branch right behind it. That should be the one that
    /// stays in the loop, or else the one that the source has first.
    fn branch(&mut self, condition: Value, then: &Edge, otherwise: &Edge) {
        let inner = self.forest.innermost(self.block);
        let leaves =
            |edge: &Edge| inner.is_some_and(|inner| !self.forest.contains(inner, edge.target));
        let [far, near] =
            if leaves(then) && !leaves(otherwise) { [then, otherwise] } else { [otherwise, then] };
        let mut condition = self.value(condition);
        if std::ptr::eq(near, then) {
            condition = self.out.ins().icmp_imm_u(IntCC::Equal, condition, 0);
        }
        let (near_target, near_args) = (self.target(near.target), self.arguments(near));
        if leaves(far) && !self.cold.contains(far.target) {
            // Without a block of its own, the edge's register moves would lie inside the loop.
            let exit = self.out.create_block();
            self.out.ins().brif(condition, exit, &[], near_target, &near_args);
            self.out.switch_to_block(exit);
            self.jump(far);
        } else {
            let (far_target, far_args) = (self.target(far.target), self.arguments(far));
            self.out.ins().brif(condition, far_target, &far_args, near_target, &near_args);
        }
    }

    fn switch(&mut self, value: Value, cases: &[(i32, Edge)], default: &Edge) {
        // A table cannot pass arguments, so an edge that has some goes through a block of its own.
        let (mut detours, mut known) = (Vec::new(), FxHashMap::default());
        let mut destination = |edge: &'_ Edge| {
            if edge.args.is_empty() {
                return self.target(edge.target);
            }
            *known.entry((edge.target, edge.args.clone())).or_insert_with(|| {
                let detour = self.out.create_block();
                detours.push((detour, edge.clone()));
                detour
            })
        };
        let mut switch = Switch::new();
        for (key, edge) in cases {
            switch.set_entry(u128::from(*key as u32), destination(edge));
        }
        let default = destination(default);
        let value = self.value(value);
        switch.emit(self.out, value, default);
        for (detour, edge) in detours {
            self.out.switch_to_block(detour);
            self.jump(&edge);
        }
    }
}

/// The blocks that only lead to a throw, and those that only follow a catch or a service.
fn cold_blocks(function: &Function, cfg: &Cfg) -> EntitySet<Block> {
    let mut cold = EntitySet::new();
    let after_entry = &cfg.reverse_postorder()[1..];
    for &block in after_entry.iter().rev() {
        let data = &function.blocks[block];
        let throws =
            data.insts.last().is_some_and(|&last| matches!(function.op(last), Op::Throw(_)));
        let returns = matches!(data.terminator, Terminator::Return(_));
        if throws || !returns && cfg.successors(block).iter().all(|&next| cold.contains(next)) {
            cold.insert(block);
        }
    }
    for &block in after_entry {
        let is_service = |&inst: &Value| matches!(function.op(inst), Op::Service(..));
        if function.is_handler(block)
            || function.blocks[block].insts.iter().any(is_service)
            || cfg.predecessors(block).iter().all(|&from| cold.contains(from))
        {
            cold.insert(block);
        }
    }
    cold
}

//! Blocks and their terminators.

use cranelift_codegen::ir::{self, BlockArg, InstBuilder, types};
use cranelift_entity::{EntitySet, SecondaryMap};
use cranelift_frontend::Switch;
use rustc_hash::FxHashMap;
use uma_mil::{Block, Cfg, Dominators, Edge, FuncId, Function, Op, Terminator, Value};

use super::emitter::Emitter;
use super::{Translator, clif_type};

impl<'a> Translator<'a> {
    pub fn translate(mut out: Emitter<'a>, id: FuncId) -> Emitter<'a> {
        let plan = out.plan;
        let function = &plan.program.functions[id];
        if !function.has_body() {
            out.start();
            out.unreachable();
            return out;
        }
        let cfg = Cfg::new(function);
        let mut translator = Translator {
            out,
            program: &plan.program,
            layout: &plan.layout,
            function,
            dominators: Dominators::new(&cfg),
            values: SecondaryMap::with_capacity(function.values.len()),
            blocks: SecondaryMap::new(),
            block: function.entry(),
            loc: function.loc,
            unwind: None,
            deferred_null_check: None,
            not_null_from: SecondaryMap::new(),
        };
        translator.declare_blocks(&cfg);
        for &block in cfg.reverse_postorder() {
            translator.block = block;
            let start = translator.target(block);
            translator.out.switch_to_block(start);
            if block == function.entry() {
                translator.prologue(id);
            }
            translator.body(block);
        }
        translator.out
    }

    fn declare_blocks(&mut self, cfg: &Cfg) {
        let cold = cold_blocks(self.function, cfg);
        for &block in cfg.reverse_postorder() {
            let start =
                if cold.contains(block) { self.out.cold_block() } else { self.out.create_block() };
            self.blocks[block] = start.into();
            for &param in &self.function.blocks[block].params {
                let ty = self.function.values[param].ty.expect("a parameter has a type");
                self.values[param] = self.out.append_block_param(start, clif_type(ty)).into();
            }
            if self.function.is_handler(block) {
                self.out.append_block_param(start, types::I64);
            }
        }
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

    fn body(&mut self, block: Block) {
        let data = &self.function.blocks[block];
        for (index, &inst) in data.insts.iter().enumerate() {
            self.unwind = match &data.terminator {
                Terminator::Invoke { unwind, .. } if index + 1 == data.insts.len() => Some(unwind),
                _ => None,
            };
            self.instruction(inst);
        }
        self.unwind = None;
        self.check_deferred_null();
        self.move_to(data.terminator_loc);
        self.terminator(&data.terminator);
    }

    pub(super) fn target(&self, block: Block) -> ir::Block {
        self.blocks[block].expect("a reachable block leads to reachable blocks")
    }

    pub(super) fn arguments(&self, edge: &Edge) -> Vec<BlockArg> {
        edge.args.iter().map(|&arg| self.value(arg).into()).collect()
    }

    fn jump(&mut self, edge: &Edge) {
        let (target, args) = (self.target(edge.target), self.arguments(edge));
        self.out.ins().jump(target, &args);
    }

    fn terminator(&mut self, terminator: &Terminator) {
        match terminator {
            Terminator::Jump(edge) | Terminator::Invoke { normal: edge, .. } => self.jump(edge),
            Terminator::Branch { condition, then, otherwise } => {
                let condition = self.value(*condition);
                let [(then, then_args), (otherwise, otherwise_args)] =
                    [then, otherwise].map(|edge| (self.target(edge.target), self.arguments(edge)));
                self.out.ins().brif(condition, then, &then_args, otherwise, &otherwise_args);
            }
            Terminator::Switch { value, cases, default } => self.switch(*value, cases, default),
            Terminator::Return(value) => {
                let values = self.values(value.as_slice());
                self.out.ins().return_(&values);
            }
            Terminator::Unreachable => self.out.unreachable(),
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
        switch.emit(&mut self.out, value, default);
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

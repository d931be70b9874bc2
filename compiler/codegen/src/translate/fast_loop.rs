//! The fast copy of a counted loop: hoisted, free of range checks, unrolled and perhaps in vectors.
//!
//! Guards come first, and prove of all iterations at once what the loop would check in each. The
//! copy then does as many whole rounds as it can, and goes on to the plain loop for the rest. If a
//! guard fails the plain loop does everything, so exceptions come exactly where they should.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, types};
use cranelift_frontend::Variable;
use rustc_hash::FxHashMap;
use uma_mil::{Edge, Op, Value};

use super::Translator;
use super::guards::Guards;
use super::memory::Place;
use crate::layout::storage_bytes;
use crate::loops::{Access, CountedLoop, Linear, Role, stored_value};

#[derive(Clone, Copy)]
pub struct Stream {
    pub access: Access,
    /// The array's address, moved on by as many elements as the index's root is at first.
    pub base: ir::Value,
}

pub type Streams = FxHashMap<Value, Stream>;

pub struct FastLoop<'a> {
    pub counted: &'a CountedLoop,
    pub streams: Streams,
    /// What each cached variable holds.
    pub caches: FxHashMap<Value, Variable>,
}

/// An iteration of the fast loop: `ahead` more than `done`, which is a word.
#[derive(Clone, Copy)]
pub struct Iteration {
    pub done: ir::Value,
    pub ahead: usize,
}

impl Translator<'_, '_> {
    /// Takes the place of the preheader's jump along `entry`.
    pub(super) fn fast_loop(&mut self, counted: &CountedLoop, entry: &Edge) {
        let (function, header) = (self.function, counted.header());
        let (initial, plain_header) = (self.values(&entry.args), self.target(header));
        let plain = self.out.create_block();
        for &block in &counted.blocks {
            function.for_each_use(block, |value| {
                if !counted.defines(value) {
                    self.refresh(value);
                }
            });
        }
        let plain_blocks: Vec<_> = counted.blocks.iter().map(|&block| self.blocks[block]).collect();
        self.is_in_fast_loop = true;
        let (total, fast) = Guards::emit(self, counted, &initial, plain);
        let finals = self.rounds(&fast, &initial, total);
        self.is_in_fast_loop = false;
        counted
            .blocks
            .iter()
            .zip(plain_blocks)
            .for_each(|(&block, start)| self.blocks[block] = start);

        self.out.ins().jump(plain_header, &block_args(&finals));
        self.out.switch_to_block(plain);
        self.out.ins().jump(plain_header, &block_args(&initial));
    }

    /// The loop itself. Gives the header's arguments for the iteration after its last.
    fn rounds(
        &mut self,
        fast: &FastLoop,
        initial: &[ir::Value],
        total: ir::Value,
    ) -> Vec<ir::Value> {
        let counted = fast.counted;
        let params = &self.function.blocks[counted.header()].params;
        let is_carried = |index: &usize| counted.role(params[*index]) == Role::Varying;
        let carried: Vec<usize> = (0..params.len()).filter(is_carried).collect();
        let state = |done, values: &[ir::Value]| {
            block_args(
                &carried.iter().map(|&index| values[index]).chain([done]).collect::<Vec<_>>(),
            )
        };
        let (top, after, zero) =
            (self.out.create_block(), self.out.create_block(), self.out.word(0));
        self.out.ins().jump(top, &state(zero, initial));
        let mut values = initial.to_vec();
        for &index in &carried {
            let ty = self.out.type_of(initial[index]);
            values[index] = self.out.append_block_param(top, ty);
        }
        let done = self.out.append_block_param(top, types::I64);
        self.out.switch_to_block(top);

        for copy in 0..counted.copies {
            let iteration = Iteration { done, ahead: copy * counted.lanes };
            if counted.lanes > 1 {
                self.vector_iteration(fast, iteration);
            } else {
                self.advance(fast, initial, iteration, &mut values);
                values = self.scalar_iteration(fast, iteration, &values);
            }
        }
        let done = self.out.ins().iadd_imm_u(done, (counted.copies * counted.lanes) as i64);
        let goes_on = self.out.ins().icmp(IntCC::NotEqual, done, total);
        self.out.ins().brif(goes_on, top, &state(done, &values), after, &[]);
        self.out.switch_to_block(after);
        self.advance(fast, initial, Iteration { done: total, ahead: 0 }, &mut values);
        values
    }

    /// Sets the header's linear parameters to what they are in `iteration`.
    fn advance(
        &mut self,
        fast: &FastLoop,
        initial: &[ir::Value],
        iteration: Iteration,
        values: &mut [ir::Value],
    ) {
        let params = &self.function.blocks[fast.counted.header()].params;
        for (index, &param) in params.iter().enumerate() {
            if let Role::Linear(Linear { stride, .. }) = fast.counted.role(param) {
                let done = self.out.ins().ireduce(types::I32, iteration.done);
                let travel = self.out.ins().imul_imm_s(done, stride);
                let start = self.out.ins().iadd(initial[index], travel);
                values[index] = self.out.ins().iadd_imm_s(start, stride * iteration.ahead as i64);
            }
        }
    }

    /// One copy of the body. Gives the header's arguments for the next.
    fn scalar_iteration(
        &mut self,
        fast: &FastLoop,
        iteration: Iteration,
        params: &[ir::Value],
    ) -> Vec<ir::Value> {
        let (function, counted) = (self.function, fast.counted);
        counted.blocks[1..].iter().for_each(|&block| self.declare(block));
        for &block in &counted.blocks {
            if block == counted.header() {
                self.bind(block, params);
            } else {
                self.start(block);
            }
            self.instructions(|this, inst| match (counted.role(inst), function.op(inst)) {
                (Role::Invariant | Role::RangeCheck(_), _) => this.refresh(inst),
                (Role::Stream(_), op) => {
                    this.check_deferred_null();
                    let place = this.stream_place(fast.streams[&inst], iteration);
                    if let Op::SetElement { value, .. } = *op {
                        this.store(place, value);
                    } else {
                        let value = this.load(place);
                        this.define(inst, value);
                    }
                }
                (Role::Cached(store), op) => {
                    this.cached_access(inst, stored_value(op), fast.caches[&store])
                }
                _ => this.instruction(inst),
            });
            if block == counted.header() {
                self.jump(&counted.body);
            } else if block != counted.latch {
                self.terminator(&function.blocks[block].terminator);
            }
        }
        self.values(&function.blocks[counted.latch].terminator.edges()[0].args)
    }

    /// A store still goes to memory at once, where another name for the variable may read it.
    fn cached_access(&mut self, inst: Value, stored: Option<Value>, cache: Variable) {
        if let Some(stored) = stored {
            self.instruction(inst);
            let stored = self.value(stored);
            self.out.def_var(cache, stored);
        } else {
            let value = self.out.use_var(cache);
            self.define(inst, value);
        }
    }

    pub(super) fn stream_place(&mut self, stream: Stream, iteration: Iteration) -> Place {
        let Access { index: Linear { offset, stride, .. }, element, .. } = stream.access;
        let bytes = storage_bytes(element) as i64;
        let travel = self.out.scaled(iteration.done, stride * bytes);
        let base = self.out.ins().iadd(stream.base, travel);
        self.element_at(base, ((offset + stride * iteration.ahead as i64) * bytes) as i32, element)
    }
}

fn block_args(values: &[ir::Value]) -> Vec<BlockArg> {
    values.iter().map(|&value| value.into()).collect()
}

//! The fast copy of a counted loop: hoisted, free of range checks, unrolled and perhaps in vectors.
//!
//! Guards come first, and prove of all iterations at once what the loop would check in each. The
//! copy then does as many whole rounds as it can, and goes on to the plain loop for the rest. If a
//! guard fails the plain loop does everything, so exceptions come exactly where they should.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, BlockArg, InstBuilder, types};
use rustc_hash::FxHashMap;
use uma_mil::{Block, Check, ClassId, Edge, Op, Storage, Value};

use super::Translator;
use super::memory::Place;
use crate::layout::storage_bytes;
use crate::loops::{CountedLoop, Linear, Role, for_each_use};

/// For fewer iterations the guards would cost more than they save.
const FEWEST_ITERATIONS: usize = 8;

/// An access of the fast loop.
#[derive(Clone, Copy)]
pub struct Stream {
    /// Where the element at the root of `index` is in the first iteration, less the array's header.
    pub base: ir::Value,
    pub index: Linear,
    pub element: Storage,
}

pub struct FastLoop<'a> {
    pub counted: &'a CountedLoop,
    /// Leads to the plain loop's first iteration.
    plain: ir::Block,
    /// The values that linear instructions have in the first iteration, widened.
    firsts: FxHashMap<Value, ir::Value>,
    pub streams: FxHashMap<Value, Stream>,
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
        let mut fast = FastLoop {
            counted,
            plain,
            firsts: FxHashMap::default(),
            streams: FxHashMap::default(),
        };
        for &block in &counted.blocks {
            for_each_use(function, block, |value| {
                if !counted.defines(value) {
                    self.refresh(value);
                }
            });
        }
        let plain_blocks: Vec<_> = counted.blocks.iter().map(|&block| self.blocks[block]).collect();
        self.is_in_fast_loop = true;
        let total = self.guards(&mut fast, &initial);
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

    /// Gives how many iterations the fast loop does.
    fn guards(&mut self, fast: &mut FastLoop, initial: &[ir::Value]) -> ir::Value {
        let (function, counted) = (self.function, fast.counted);
        for (&param, &value) in function.blocks[counted.header()].params.iter().zip(initial) {
            self.values[param] = value.into();
            self.note_first(fast, param);
        }
        self.hoist(fast, counted.header());
        let total = self.trip_count(fast);
        counted.blocks[1..].iter().for_each(|&block| self.hoist(fast, block));
        for inst in counted.instructions(function) {
            match (counted.role(inst), function.op(inst)) {
                (Role::RangeCheck(index), &Op::Check(Check::Bounds { length, .. })) => {
                    self.guard_range(fast, index, self.value(length), total);
                }
                (
                    Role::Stream(index),
                    &(Op::GetElement { array, element, .. }
                    | Op::SetElement { array, element, .. }),
                ) => {
                    self.guard(fast, self.value(array));
                    let length = self.length(array);
                    self.guard_range(fast, index, length, total);
                    let (array, bytes) = (self.value(array), storage_bytes(element) as i64);
                    let offset = self.out.ins().imul_imm_u(fast.firsts[&index.root], bytes);
                    fast.streams.insert(
                        inst,
                        Stream { base: self.out.ins().iadd(array, offset), index, element },
                    );
                }
                _ => {}
            }
        }
        if counted.lanes > 1 {
            self.guard_overlaps(fast);
        }
        total
    }

    /// Leaves for the plain loop if `condition` is zero.
    pub(super) fn guard(&mut self, fast: &FastLoop, condition: ir::Value) {
        let passed = self.out.create_block();
        self.out.ins().brif(condition, passed, &[], fast.plain, &[]);
        self.out.switch_to_block(passed);
    }

    fn note_first(&mut self, fast: &mut FastLoop, value: Value) {
        if let Role::Linear(_) = fast.counted.role(value) {
            let first = self.value(value);
            fast.firsts.insert(value, self.out.ins().sextend(types::I64, first));
        }
    }

    /// Computes the block's invariants, and its linear values for the first iteration.
    fn hoist(&mut self, fast: &mut FastLoop, block: Block) {
        for &inst in &self.function.blocks[block].insts {
            if let Role::Invariant | Role::Linear(_) = fast.counted.role(inst) {
                let op = self.function.op(inst);
                self.guard_operands(fast, op);
                if !matches!(op, Op::Check(_) | Op::InitClass(_)) {
                    self.instruction(inst);
                    self.note_first(fast, inst);
                }
            }
        }
    }

    /// Makes sure that `op` cannot fail. A load may owe its safety to a branch that is not hoisted
    /// with it, so nothing is taken for granted.
    fn guard_operands(&mut self, fast: &FastLoop, op: &Op) {
        match *op {
            Op::Check(Check::NotNull(value) | Check::NotZero(value)) | Op::Length(value) => {
                self.guard(fast, self.value(value));
            }
            Op::Check(Check::Bounds { index, length }) => {
                self.guard_index(fast, index, self.value(length))
            }
            Op::Check(Check::Cast { object, class }) => self.guard_instance(fast, object, class),
            Op::GetField { object, field } => {
                self.guard_instance(fast, object, self.program.fields[field].owner)
            }
            Op::GetElement { array, index, element } => {
                self.guard(fast, self.value(array));
                let is_array = self.has_elements(array, element);
                self.guard(fast, is_array);
                let length = self.length(array);
                self.guard_index(fast, index, length);
            }
            Op::InitClass(class) => {
                let is_initialised = self.is_initialised(class);
                self.guard(fast, is_initialised);
            }
            _ => {}
        }
    }

    fn guard_instance(&mut self, fast: &FastLoop, object: Value, class: ClassId) {
        self.guard(fast, self.value(object));
        let number = self.class_number(object);
        let is_member = self.is_member(number, class);
        self.guard(fast, is_member);
    }

    fn guard_index(&mut self, fast: &FastLoop, index: Value, length: ir::Value) {
        let index = self.value(index);
        let is_inside = self.out.ins().icmp(IntCC::UnsignedLessThan, index, length);
        self.guard(fast, is_inside);
    }

    /// Words do not wrap here, so what lies between two indices in bounds is in bounds.
    fn guard_range(&mut self, fast: &FastLoop, index: Linear, length: ir::Value, total: ir::Value) {
        let first = self.out.ins().iadd_imm_s(fast.firsts[&index.root], index.offset);
        let travel = self.out.ins().imul_imm_s(total, index.stride);
        let beyond = self.out.ins().iadd(first, travel);
        let last = self.out.ins().iadd_imm_s(beyond, -index.stride);
        let (lowest, highest) = if index.stride > 0 { (first, last) } else { (last, first) };
        let length = self.out.ins().uextend(types::I64, length);
        let starts_inside = self.out.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, lowest, 0);
        let ends_inside = self.out.ins().icmp(IntCC::SignedLessThan, highest, length);
        self.guard(fast, starts_inside);
        self.guard(fast, ends_inside);
    }

    /// The iterations that whole rounds cover. Guards that there are enough.
    fn trip_count(&mut self, fast: &FastLoop) -> ir::Value {
        let &CountedLoop { counter, bound, is_inclusive, lanes, copies, .. } = fast.counted;
        let (root, bound) = (fast.firsts[&counter.root], self.value(bound));
        let first = self.out.ins().iadd_imm_s(root, counter.offset);
        let first = if counter.offset == 0 { first } else { self.out.wrapped(first) };
        let bound = self.out.ins().sextend(types::I64, bound);
        let (low, high) = if counter.stride > 0 { (first, bound) } else { (bound, first) };
        let (distance, step) = (self.out.ins().isub(high, low), counter.stride.abs());
        let span = self.out.ins().iadd_imm_s(distance, i64::from(is_inclusive) + step - 1);
        let round = lanes * copies;
        let least = step * round.max(FEWEST_ITERATIONS) as i64;
        let is_enough = self.out.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, span, least);
        self.guard(fast, is_enough);
        let count = self.out.ins().udiv_imm_u(span, step);
        self.out.ins().band_imm_s(count, -(round as i64))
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

    pub(super) fn stream_place(&mut self, stream: Stream, iteration: Iteration) -> Place {
        let (Linear { offset, stride, .. }, bytes) =
            (stream.index, storage_bytes(stream.element) as i64);
        let travel = self.out.ins().imul_imm_s(iteration.done, stride * bytes);
        let base = self.out.ins().iadd(stream.base, travel);
        self.element_at(
            base,
            ((offset + stride * iteration.ahead as i64) * bytes) as i32,
            stream.element,
        )
    }
}

fn block_args(values: &[ir::Value]) -> Vec<BlockArg> {
    values.iter().map(|&value| value.into()).collect()
}

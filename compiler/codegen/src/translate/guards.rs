//! What comes before a fast loop: its invariants, and the guards that stand in for its checks.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use cranelift_frontend::Variable;
use rustc_hash::{FxHashMap, FxHashSet};
use uma_mil::{Block, Check, ClassId, Op, Value};

use super::Translator;
use super::fast_loop::{FastLoop, Stream, Streams};
use crate::layout::storage_bytes;
use crate::loops::{CountedLoop, FEWEST_ITERATIONS, Linear, Role, VECTOR_BYTES};

/// What an index is held against.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Limit {
    LengthOf(Value),
    Value(Value),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    NotZero(Value),
    Instance(Value, ClassId),
    Inside(Value, Limit),
}

/// The indices `root + offset`, for each of some offsets, must stay below `limit`.
struct Sweep {
    lowest: Linear,
    highest_offset: i64,
    limit: Limit,
}

pub struct Guards<'t, 'c, 'a, 'out> {
    translator: &'t mut Translator<'a, 'out>,
    counted: &'c CountedLoop,
    /// Leads to the plain loop's first iteration.
    failed: ir::Block,
    facts: FxHashSet<Fact>,
    /// The values that linear instructions have in the first iteration, widened.
    firsts: FxHashMap<Value, ir::Value>,
}

impl<'t, 'c, 'a, 'out> Guards<'t, 'c, 'a, 'out> {
    /// Goes to `plain` unless the fast loop can run, given the header's `initial` arguments. Gives
    /// the number of its iterations, and what else it needs.
    pub fn emit(
        translator: &'t mut Translator<'a, 'out>,
        counted: &'c CountedLoop,
        initial: &[ir::Value],
        plain: ir::Block,
    ) -> (ir::Value, FastLoop<'c>) {
        let (function, failed) = (translator.function, translator.out.cold_block());
        let mut guards = Guards {
            translator,
            counted,
            failed,
            facts: FxHashSet::default(),
            firsts: FxHashMap::default(),
        };
        for (&param, &value) in function.blocks[counted.header()].params.iter().zip(initial) {
            guards.translator.values[param] = value.into();
            guards.note_first(param);
        }
        guards.hoist(counted.header());
        let total = guards.trip_count(plain);
        counted.blocks[1..].iter().for_each(|&block| guards.hoist(block));
        guards.sweeps().iter().for_each(|sweep| guards.guard_sweep(sweep, total));
        let (streams, caches) = (guards.streams(), guards.caches());
        if counted.lanes > 1 {
            guards.guard_overlaps(&streams);
        }
        let out = &mut guards.translator.out;
        let passed = out.create_block();
        out.ins().jump(passed, &[]);
        out.switch_to_block(failed);
        out.ins().jump(plain, &[]);
        out.switch_to_block(passed);
        (total, FastLoop { counted, streams, caches })
    }

    /// Gives up if `condition` is zero.
    fn guard(&mut self, condition: ir::Value) {
        let out = &mut self.translator.out;
        let passed = out.create_block();
        out.ins().brif(condition, passed, &[], self.failed, &[]);
        out.switch_to_block(passed);
    }

    fn note_first(&mut self, value: Value) {
        if let Role::Linear(_) = self.counted.role(value) {
            let first = self.translator.value(value);
            self.firsts.insert(value, self.translator.out.ins().sextend(types::I64, first));
        }
    }

    /// Computes the block's invariants, and its linear values for the first iteration.
    fn hoist(&mut self, block: Block) {
        let function = self.translator.function;
        for &inst in &function.blocks[block].insts {
            if let Role::Invariant | Role::Linear(_) = self.counted.role(inst) {
                self.guard_operands(function.op(inst));
                if !matches!(function.op(inst), Op::Check(_) | Op::InitClass(_)) {
                    self.translator.instruction(inst);
                    self.note_first(inst);
                }
            }
        }
    }

    /// Makes sure that `op` cannot fail. A load may owe its safety to a branch that is not hoisted
    /// with it, so nothing is taken for granted.
    fn guard_operands(&mut self, op: &Op) {
        match *op {
            Op::Check(Check::NotNull(value) | Check::NotZero(value)) | Op::Length(value) => {
                self.establish(Fact::NotZero(value))
            }
            Op::Check(Check::Bounds { index, length }) => {
                self.establish(Fact::Inside(index, self.limit(length)))
            }
            Op::Check(Check::Cast { object, class }) => {
                self.establish(Fact::Instance(object, class))
            }
            Op::GetField { object, field } | Op::SetField { object, field, .. } => {
                self.establish(Fact::Instance(object, self.translator.program.fields[field].owner))
            }
            Op::GetElement { array, index, element }
            | Op::SetElement { array, index, element, .. } => {
                self.establish(Fact::Inside(index, Limit::LengthOf(array)));
                let is_array = self.translator.has_elements(array, element);
                self.guard(is_array);
            }
            Op::InitClass(class) => {
                let is_initialised = self.translator.is_initialised(class);
                self.guard(is_initialised);
            }
            _ => {}
        }
    }

    fn establish(&mut self, fact: Fact) {
        if !self.facts.insert(fact) {
            return;
        }
        let holds = match fact {
            Fact::NotZero(value) if self.translator.is_not_null(value) => return,
            Fact::NotZero(value) => self.translator.value(value),
            Fact::Instance(object, class) => {
                self.establish(Fact::NotZero(object));
                let number = self.translator.class_number(object);
                self.translator.is_member(number, class)
            }
            Fact::Inside(index, limit) => {
                let (index, length) = (self.translator.value(index), self.length(limit));
                self.translator.out.ins().icmp(IntCC::UnsignedLessThan, index, length)
            }
        };
        self.guard(holds);
    }

    fn limit(&self, length: Value) -> Limit {
        match *self.translator.function.op(length) {
            // An array from outside the loop is at hand only if the loop uses it.
            Op::Length(array) if self.counted.uses(self.translator.function, array) => {
                Limit::LengthOf(array)
            }
            _ => Limit::Value(length),
        }
    }

    fn length(&mut self, limit: Limit) -> ir::Value {
        match limit {
            Limit::Value(length) => self.translator.value(length),
            Limit::LengthOf(array) => {
                self.establish(Fact::NotZero(array));
                self.translator.length(array)
            }
        }
    }

    /// The iterations that whole rounds cover. Goes to `plain` if there are too few.
    fn trip_count(&mut self, plain: ir::Block) -> ir::Value {
        let &CountedLoop { counter, bound, is_inclusive, lanes, copies, .. } = self.counted;
        let (bound, out) = (self.translator.value(bound), &mut self.translator.out);
        let first = out.ins().iadd_imm_s(self.firsts[&counter.root], counter.offset);
        let first = out.ins().ireduce(types::I32, first);
        let [first, bound] = [first, bound].map(|int| out.ins().sextend(types::I64, int));
        let (low, high) = if counter.stride > 0 { (first, bound) } else { (bound, first) };
        let (distance, step) = (out.ins().isub(high, low), counter.stride.abs());
        let span = out.ins().iadd_imm_s(distance, i64::from(is_inclusive) + step - 1);
        let round = lanes * copies;
        let least = step * round.max(FEWEST_ITERATIONS) as i64;
        let (is_short, enough) =
            (out.ins().icmp_imm_s(IntCC::SignedLessThan, span, least), out.create_block());
        out.ins().brif(is_short, plain, &[], enough, &[]);
        out.switch_to_block(enough);
        let count = out.ins().udiv_imm_u(span, step);
        out.ins().band_imm_s(count, -(round as i64))
    }

    fn sweeps(&self) -> Vec<Sweep> {
        let (function, mut sweeps) = (self.translator.function, Vec::<Sweep>::new());
        for inst in self.counted.instructions(function) {
            let (index, limit) = match (self.counted.role(inst), function.op(inst)) {
                (Role::RangeCheck(index), &Op::Check(Check::Bounds { length, .. })) => {
                    (index, self.limit(length))
                }
                (Role::Stream(access), _) => (access.index, Limit::LengthOf(access.array)),
                _ => continue,
            };
            match sweeps
                .iter_mut()
                .find(|sweep| (sweep.lowest.root, sweep.limit) == (index.root, limit))
            {
                Some(sweep) => {
                    sweep.lowest.offset = sweep.lowest.offset.min(index.offset);
                    sweep.highest_offset = sweep.highest_offset.max(index.offset);
                }
                None => sweeps.push(Sweep { lowest: index, highest_offset: index.offset, limit }),
            }
        }
        sweeps
    }

    /// Words do not wrap here, so what lies between two indices in bounds is in bounds.
    fn guard_sweep(&mut self, sweep: &Sweep, total: ir::Value) {
        let Linear { root, offset, stride } = sweep.lowest;
        let (first, length) = (self.firsts[&root], self.length(sweep.limit));
        let out = &mut self.translator.out;
        let travel = out.ins().imul_imm_s(total, stride);
        let beyond = out.ins().iadd(first, travel);
        let last = out.ins().iadd_imm_s(beyond, -stride);
        let (lowest, highest) = if stride > 0 { (first, last) } else { (last, first) };
        let highest = out.ins().iadd_imm_s(highest, sweep.highest_offset);
        let length = out.ins().uextend(types::I64, length);
        let starts_inside = out.ins().icmp_imm_s(IntCC::SignedGreaterThanOrEqual, lowest, -offset);
        let ends_inside = out.ins().icmp(IntCC::SignedLessThan, highest, length);
        self.guard(starts_inside);
        self.guard(ends_inside);
    }

    fn streams(&mut self) -> Streams {
        let (translator, mut streams) = (&mut *self.translator, Streams::default());
        for (inst, access) in self.counted.accesses(translator.function) {
            let (array, bytes) = (translator.value(access.array), storage_bytes(access.element));
            let offset = translator.out.scaled(self.firsts[&access.index.root], bytes as i64);
            streams.insert(inst, Stream { base: translator.out.ins().iadd(array, offset), access });
        }
        streams
    }

    fn caches(&mut self) -> FxHashMap<Value, Variable> {
        let (function, counted) = (self.translator.function, self.counted);
        let stores =
            counted.instructions(function).filter(|&inst| counted.role(inst) == Role::Cached(inst));
        let cache = |store| {
            self.guard_operands(function.op(store));
            let place = self.translator.place(function.op(store));
            let (first, out) = (self.translator.load(place), &mut self.translator.out);
            let ty = out.type_of(first);
            let variable = out.declare_var(ty);
            out.def_var(variable, first);
            (store, variable)
        };
        stores.map(cache).collect()
    }

    /// Guards that no lane touches what another lane of the same vector writes.
    fn guard_overlaps(&mut self, streams: &Streams) {
        let all = self.counted.accesses(self.translator.function).map(|(inst, _)| streams[&inst]);
        for store in all.clone().filter(|stream| stream.access.is_store) {
            for other in all.clone().filter(|other| !store.access.is_abreast_of(&other.access)) {
                let elements = store.access.index.offset - other.access.index.offset;
                let out = &mut self.translator.out;
                let distance = out.ins().isub(store.base, other.base);
                let distance = out
                    .ins()
                    .iadd_imm_s(distance, elements * storage_bytes(store.access.element) as i64);
                // Less one, a distance of zero is the largest of all.
                let magnitude = out.ins().iabs(distance);
                let gap = out.ins().iadd_imm_s(magnitude, -1);
                let is_apart = out.ins().icmp_imm_u(
                    IntCC::UnsignedGreaterThanOrEqual,
                    gap,
                    VECTOR_BYTES as i64 - 1,
                );
                self.guard(is_apart);
            }
        }
    }
}

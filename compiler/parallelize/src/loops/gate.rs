//! The way from a loop's preheader to the scheduler, and on to the iteration that leaves the loop.

use rustc_hash::FxHashMap;
use uma_dependence::{Carried, Step};
use uma_mil::{Args, BinaryOp, Block, Comparison, Edge, FuncId, Terminator, Ty, Value};
use uma_runtime::schedule::protocol::{Loop, Role, symbol};

use super::{Counted, LoopSite};
use crate::Accepted;
use crate::gates::Gate;

impl LoopSite<'_> {
    /// The gate's builder is at the preheader. Where the copy lacks a value that the gate needs,
    /// this gives `None`, and the preheader must get its own terminator back.
    pub fn add_gate(
        &self,
        gate: &mut Gate,
        site: &Accepted,
        roles: &[Option<FuncId>; Role::COUNT],
        entry: &Edge,
        resume: Block,
    ) -> Option<()> {
        let starts = &entry.args;
        let bound = match self.counted {
            Some(counted) => Some(self.bound(gate, counted, starts)?),
            None => None,
        };
        let range = self.counted.zip(bound).map(|(counted, bound)| match counted.step > 0 {
            true => (starts[counted.variable], bound),
            false => (bound, starts[counted.variable]),
        });
        let (code, counted_step) =
            (&mut gate.code, self.counted.map_or(0, |c| c.step.saturating_abs()));
        let is_open = match range.filter(|_| !self.is_recursive) {
            Some((low, high)) => {
                // The gate never opens wider than this, which the optimizer may be able to decide.
                let distance = code.binary(BinaryOp::Sub, high, low);
                if i64::from(self.widest_gate) > counted_step.saturating_add(1) {
                    let widest = code.integer(code.ty(distance), self.widest_gate.into());
                    let may_pass = code.compare(Comparison::Ge, distance, widest);
                    code.leave_unless(may_pass, entry.clone());
                }
                let least = code.gate(site.account);
                let least = code.convert(least, code.ty(distance));
                code.compare(Comparison::Ge, distance, least)
            }
            None => code.is_gate_open(site.account),
        };
        code.leave_unless(is_open, entry.clone());

        let trips =
            self.counted.zip(range).map(|(counted, range)| most_trips(gate, counted, range));
        let guards_hold = gate.guards_hold(&self.plan.guards, trips)?;
        self.fill_buffer(gate, roles, starts, bound)?;
        let index = gate.code.index(site.index);
        let has_run = gate.code.service(symbol::LOOP, &[index, guards_hold]);
        // In a task whose loop is inside the same handler, the exception is passed on instead.
        if let Some(unwind) = &self.plan.unwind
            && let Some(target) = gate.ids.block(unwind.target)
        {
            let unwind = Edge { target, args: gate.ids.values(&unwind.args)? };
            let next = gate.code.new_block();
            gate.code.end(Terminator::Invoke { normal: Edge::new(next, []), unwind });
            gate.code.block = next;
        }
        let code = &mut gate.code;
        code.leave_unless(has_run, entry.clone());
        let buffer = code.transfer();
        let load = |(index, &start)| code.load(buffer, Loop::VARIABLES_AT + index, code.ty(start));
        let variables: Args = starts.iter().enumerate().map(load).collect();
        code.jump(resume, variables);
        Some(())
    }

    /// Works out the bound as the header is about to.
    fn bound(&self, gate: &mut Gate, counted: Counted, starts: &[Value]) -> Option<Value> {
        let params = gate.original.blocks[self.plan.header].params.iter().copied();
        let mut copies: FxHashMap<Value, Value> = params.zip(starts.iter().copied()).collect();
        let prelude = counted.prelude(gate.original, self.plan);
        for &inst in prelude.iter().filter(|inst| self.plan.head.values.contains(inst)) {
            let mut data = gate.original.values[inst].clone();
            for operand in data.op.operands() {
                let copy = copies.get(&operand).copied().or_else(|| gate.value(operand))?;
                copies.insert(operand, copy);
            }
            data.op.map_operands(|operand| copies[&operand]);
            copies.insert(
                inst,
                gate.code.function.append(gate.code.block, data.op, data.ty, data.loc),
            );
        }
        copies.get(&counted.trips.bound).copied().or_else(|| gate.value(counted.trips.bound))
    }

    fn fill_buffer(
        &self,
        gate: &mut Gate,
        roles: &[Option<FuncId>; Role::COUNT],
        starts: &[Value],
        bound: Option<Value>,
    ) -> Option<()> {
        let (shape, buffer) = (&self.shape, gate.code.transfer());
        let guards = (shape.guards_at()..).zip(self.guards.iter().copied());
        let roles = roles.iter().enumerate().filter_map(|(word, role)| Some((word, (*role)?)));
        roles
            .chain(guards)
            .for_each(|(word, function)| gate.code.store_entry(buffer, word, function));
        for (index, (&start, carried)) in starts.iter().zip(&self.plan.carried).enumerate() {
            gate.code.store(buffer, Loop::VARIABLES_AT + index, start);
            if let (Carried::Counter(step), Some(_)) = (*carried, bound) {
                let step = match step {
                    Step::Constant(step) => gate.code.integer(Ty::I64, step),
                    Step::Invariant(step) => gate.value(step)?,
                };
                gate.code.store(buffer, shape.steps_at() + index, step);
            }
        }
        bound.into_iter().for_each(|bound| gate.code.store(buffer, Loop::BOUND_AT, bound));
        for (word, &input) in (shape.inputs_at()..).zip(&self.inputs) {
            let input = gate.value(input)?;
            gate.code.store(buffer, word, input);
        }
        Some(())
    }
}

/// A double that is at least the trip count.
fn most_trips(gate: &mut Gate, counted: Counted, (low, high): (Value, Value)) -> Value {
    let code = &mut gate.code;
    let (one, step) = (code.index(1), code.integer(Ty::I64, counted.step.saturating_abs()));
    let [low, high, one, step] = [low, high, one, step].map(|value| code.convert(value, Ty::F64));
    let distance = code.binary(BinaryOp::Sub, high, low);
    let steps = code.binary(BinaryOp::Div, distance, step);
    code.binary(BinaryOp::Add, steps, one)
}

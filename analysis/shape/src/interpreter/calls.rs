//! Calls, class initialisers, and the exceptions that leave them.

use std::rc::Rc;

use uma_mil::{Args, Block, Callee, ClassId, FuncId, Op, Value};

use super::control::{Frame, State};
use super::instructions::{may_hold, origin};
use super::paths::Paths;
use super::solver::{Answer, Visit};
use crate::domain::{
    Bits, Call, Grouping, Heap, Impossible, Origin, SlotSet, Var, immutable, is_objects,
};

/// Pins the arguments of a call, so that the callee sees which object each is.
pub fn refine_actuals(heap: &mut Heap, count: usize) -> Result<(), Impossible> {
    (0..count as u32).try_for_each(|index| heap.refine(Var::Actual(index), Bits::default()))
}

impl Frame<'_, '_> {
    /// The heap after the call returns, if it can.
    pub fn call(
        &mut self,
        inst: Value,
        callee: Callee,
        args: &Args,
        state: &State,
    ) -> Option<State> {
        let wants_result = self.outline.roles.is_tracked(inst);
        let (mut entered, mut passed) = (Vec::new(), Vec::new());
        for target in self.program.targets(callee) {
            let usage = &self.solver.usages[target];
            let is_needed = self.changes_heap(target, state)
                || (wants_result && usage.returns_object && !usage.returns_by_path);
            if !is_needed && !usage.has_points {
                passed.push(target);
                continue;
            }
            let Ok(heap) = self.bind(inst, callee, target, args, state, is_needed) else {
                continue;
            };
            if is_needed {
                entered.extend(self.enter(inst, target, heap).map(Rc::new));
            } else {
                self.solver.visit(self.context, inst, target, Visit::Passed(heap));
                passed.push(target);
            }
        }
        for after in &mut entered {
            let heap = self.edit(after);
            if wants_result {
                heap.rename(Var::Result, Var::Value(inst));
            }
            heap.forget(|var| var == Var::Result);
        }
        if !passed.is_empty() {
            let mut after = Rc::clone(state);
            if wants_result {
                let mut sources = Vec::new();
                for &target in
                    passed.iter().filter(|&&target| self.solver.usages[target].returns_object)
                {
                    let paths = Paths::new(
                        self.program,
                        self.solver.effects.summary(target),
                        state,
                        |index| Var::Value(args[index as usize]),
                    );
                    sources.extend(paths.returned().map(|edge| (edge, None)));
                }
                self.edit(&mut after).assign_from(
                    Var::Value(inst),
                    &sources,
                    &Bits::default(),
                    true,
                );
            }
            let outline = Rc::clone(&self.outline);
            self.forget(
                &mut after,
                |value| outline.lifetimes.dying_after(inst).contains(&value),
                !entered.is_empty(),
            );
            entered.push(after);
        }
        self.merge(entered)
    }

    /// A call whose effect summary shows no change of pointers is passed over.
    fn changes_heap(&self, target: FuncId, heap: &Heap) -> bool {
        let usage = &self.solver.usages[target];
        usage.changes_pointers || !usage.initialises.is_subset(&heap.initialised)
    }

    /// The heap with the call's `Var::Actual`s, if the receiver can be one for `target`.
    fn bind(
        &mut self,
        inst: Value,
        callee: Callee,
        target: FuncId,
        args: &Args,
        state: &State,
        pins: bool,
    ) -> Result<Heap, Impossible> {
        self.charge(state.size());
        let mut heap = Heap::clone(state);
        if let Callee::Virtual(selector) = callee {
            let selector = &self.program.selectors[selector];
            let has_immutable = selector
                .rows
                .iter()
                .any(|row| row.1 == target && self.solver.may_be_immutable(row.0));
            let dispatches = |class| selector.target(class) == Some(target);
            heap.assume(Var::Value(args[0]), |heap, region| {
                if is_objects(region) {
                    may_hold(heap, region, dispatches)
                } else {
                    region == immutable() && has_immutable
                }
            })?;
        }
        let usage = &self.solver.usages[target];
        for (index, &arg) in args.iter().enumerate().filter(|_| pins && !self.is_hurried()) {
            if usage.has_points || usage.changes_under.contains(index) {
                heap.refine(Var::Value(arg), Bits::default())?;
            }
        }
        for (index, &arg) in (0..).zip(args).filter(|(_, arg)| self.function.is_ref(**arg)) {
            self.assign(&mut heap, Var::Actual(index), arg);
        }
        let dying = self.outline.lifetimes.dying_after(inst);
        heap.forget(|var| matches!(var, Var::Value(value) if dying.contains(&value)));
        Ok(heap)
    }

    /// Analyses the callee, or reuses what is known of it, and returns the heap after it.
    fn enter(&mut self, inst: Value, target: FuncId, heap: Heap) -> Option<Heap> {
        self.charge(4 * heap.size());
        let at = self.function.values[inst].loc;
        let is_recursive =
            self.solver.calls.component_of(target) == self.solver.calls.component_of(self.id);
        let heap = heap.normalised(self.detail());
        let (call, entry) = self.solver.divide(heap.clone(), target, is_recursive);
        match self.solver.answer(self.context, target, entry) {
            Answer::Known(context, exit) => {
                self.solver.visit(self.context, inst, target, Visit::Entered(context));
                exit.map(|exit| call.finish(&exit, at, !is_recursive))
            }
            Answer::Unknown => {
                self.solver.visit(self.context, inst, target, Visit::Unknown);
                Some(self.scramble(inst, heap, &self.solver.usages[target].visible))
            }
        }
    }

    fn unknown_origin(&self, inst: Value) -> Origin {
        origin(self.program, self.program.known.object, self.function.values[inst].loc)
    }

    /// The heap after a call that may have done anything with what it can see.
    fn scramble(&self, inst: Value, heap: Heap, visible: &SlotSet) -> Heap {
        let (call, entry) = Call::new(heap, visible, |_, _| true, Grouping::AllInOne);
        let exit = Heap::unknown_exit(&entry, visible, self.unknown_origin(inst));
        call.finish(&exit, self.function.values[inst].loc, true)
    }

    /// The initialiser may run now, or may have run before on some path.
    pub fn initialise(&mut self, inst: Value, class: ClassId, state: &mut State) {
        if state.is_initialised(class) {
            return;
        }
        self.edit(state).initialised.insert(class.as_u32() as usize);
        if let Some(initialiser) = self.program.classes[class].initialiser {
            let ran = self.call(inst, Callee::Direct(initialiser), &Args::new(), state);
            if let Some(merged) = self.merge(ran.into_iter().chain([Rc::clone(state)]).collect()) {
                *state = merged;
            }
        }
    }

    /// The heap in which `inst` throws to `handler`, with the exception as `Var::Result` if that
    /// is tracked. The states inside a callee are not kept, so what it can change is scrambled.
    pub fn unwind(&mut self, inst: Value, handler: Block, state: &State) -> State {
        let catch = self.function.blocks[handler].insts.first();
        let wants_exception = catch.is_some_and(|&catch| self.outline.roles.is_tracked(catch));
        let op = self.function.op(inst);
        let callees = self.program.callees(op);
        let mut slots = self.solver.fault_slots.clone();
        callees.iter().for_each(|&callee| slots.union_with(&self.solver.usages[callee].visible));
        let throws_old = |callee: FuncId| {
            wants_exception && !self.solver.effects.summary(callee).thrown.is_empty()
        };
        let is_changed =
            callees.iter().any(|&callee| self.changes_heap(callee, state) || throws_old(callee));
        let mut state = Rc::clone(state);
        match op {
            Op::InitClass(class) if state.is_initialised(*class) && !wants_exception => {}
            Op::Call(..) | Op::InitClass(_) if is_changed || matches!(op, Op::InitClass(_)) => {
                let heap = self.edit(&mut state);
                for (index, arg) in
                    (0..).zip(op.operands()).filter(|(_, arg)| self.function.is_ref(*arg))
                {
                    self.assign(heap, Var::Actual(index), arg);
                }
                *heap = self.scramble(inst, heap.normalised(self.detail()), &slots);
                heap.forget(|var| var == Var::Result && !wants_exception);
            }
            Op::Throw(exception) if wants_exception => {
                self.edit(&mut state).copy(Var::Result, Var::Value(*exception))
            }
            _ if wants_exception => {
                let origin = self.unknown_origin(inst);
                self.edit(&mut state).allocate_unknown(Var::Result, &slots, origin);
            }
            _ => {}
        }
        state
    }
}

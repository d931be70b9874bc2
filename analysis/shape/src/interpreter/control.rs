//! One function in one context: heaps flow along its edges until none grows.

use std::collections::BTreeSet;
use std::rc::Rc;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use uma_mil::{
    Block, Comparison, Constant, Edge, FuncId, Function, Op, Program, Terminator, Value,
};

use super::roles::Role;
use super::solver::{ContextId, Outline, Pace, Solver};
use crate::domain::{Detail, Heap, Impossible, Segment, Var, null};
use crate::request::Point;

/// Heaps are shared until they change, so code that leaves pointers alone costs next to nothing.
pub type State = Rc<Heap>;

/// The block that an edge leaves, and its index there.
type EdgeName = (Block, usize);

pub struct OverBudget;

pub struct Frame<'s, 'p> {
    pub solver: &'s mut Solver<'p>,
    pub program: &'p Program,
    pub context: ContextId,
    pub id: FuncId,
    pub function: &'p Function,
    pub outline: Rc<Outline>,
    /// What the function had cost before this run.
    steps_at_start: u64,
    /// What each edge last brought to a block.
    arrivals: SecondaryMap<Block, Vec<(EdgeName, State)>>,
    /// All that has come to each loop header, and how often that has grown.
    invariants: FxHashMap<Block, (State, u32)>,
    returns: Vec<(Block, State)>,
    /// Positions in reverse postorder.
    pending: BTreeSet<usize>,
}

impl<'s, 'p> Frame<'s, 'p> {
    pub fn new(solver: &'s mut Solver<'p>, context: ContextId, id: FuncId) -> Self {
        let (program, outline) = (solver.program, solver.outline(id));
        Frame {
            steps_at_start: solver.steps(id),
            solver,
            program,
            context,
            id,
            function: &program.functions[id],
            outline,
            arrivals: SecondaryMap::new(),
            invariants: FxHashMap::default(),
            returns: Vec::new(),
            pending: BTreeSet::new(),
        }
    }

    /// Returns the heaps in which the function returns, with `Var::Result` and the arguments.
    pub fn run(mut self, entry: &Heap) -> Result<Vec<State>, OverBudget> {
        let outline = Rc::clone(&self.outline);
        let start = self.function.entry();
        let mut heap = entry.clone();
        for (index, &param) in (0..).zip(&self.function.blocks[start].params) {
            if outline.lifetimes.is_live_in(start, param) {
                heap.copy(Var::Value(param), Var::Argument(index));
            }
        }
        heap.forget_unexposed_arguments();
        self.run_block(start, Rc::new(heap));
        while let Some(position) = self.pending.pop_first() {
            let block = outline.roles.cfg.reverse_postorder()[position];
            let state = match self.invariants.get(&block) {
                Some((invariant, _)) => Some(Rc::clone(invariant)),
                None => self.merge(
                    self.arrivals[block].iter().map(|arrival| Rc::clone(&arrival.1)).collect(),
                ),
            };
            if let Some(state) = state {
                self.run_block(block, state);
            }
            if self.is_over_budget() {
                return Err(OverBudget);
            }
        }
        if self.is_over_budget() {
            return Err(OverBudget);
        }
        Ok(self.returns.into_iter().map(|(_, state)| state).collect())
    }

    pub fn charge(&mut self, steps: usize) {
        self.solver.charge(self.id, steps);
    }

    /// Whether the function has used so much of its budget that it refines no more.
    pub fn is_hurried(&self) -> bool {
        self.solver.pace(self.id, self.steps_at_start) >= Pace::Hurried
    }

    fn is_over_budget(&self) -> bool {
        self.solver.pace(self.id, self.steps_at_start) == Pace::Abandoned
    }

    pub fn detail(&self) -> Detail {
        self.solver.detail(self.id, self.steps_at_start)
    }

    /// One heap for several, without work if they are all the same one.
    pub fn merge(&mut self, mut states: Vec<State>) -> Option<State> {
        states.dedup_by(|a, b| Rc::ptr_eq(a, b));
        if states.len() < 2 {
            return states.pop();
        }
        states.iter().for_each(|state| self.charge(state.size()));
        Some(Rc::new(Heap::join(&states.iter().map(Rc::as_ref).collect::<Vec<_>>(), self.detail())))
    }

    /// The heap, to change it.
    pub fn edit<'h>(&mut self, state: &'h mut State) -> &'h mut Heap {
        self.charge(state.size());
        Rc::make_mut(state)
    }

    fn run_block(&mut self, block: Block, mut state: State) {
        let (data, outline) = (&self.function.blocks[block], Rc::clone(&self.outline));
        let mut settled_size = state.size();
        for &inst in &data.insts {
            self.observe(Point::Before(inst), &state);
            if let Terminator::Invoke { unwind, .. } = &data.terminator
                && data.insts.last() == Some(&inst)
            {
                let thrown = self.unwind(inst, unwind.target, &state);
                self.follow(block, 1, unwind, thrown);
            }
            if self.is_over_budget() || self.execute(block, inst, &mut state).is_err() {
                return;
            }
            let dying = outline.lifetimes.dying_after(inst);
            self.forget(&mut state, |value| dying.contains(&value), !dying.is_empty());
            if state.size() > settled_size * 2 + 16 {
                self.charge(state.size());
                state = Rc::new(state.normalised(self.detail()));
                settled_size = state.size();
            }
        }
        self.observe(Point::End(block), &state);
        match &data.terminator {
            Terminator::Branch { condition, then, otherwise } => {
                for (index, edge) in [then, otherwise].into_iter().enumerate() {
                    let mut state = Rc::clone(&state);
                    if self.assume(block, *condition, index == 0, &mut state).is_ok() {
                        self.follow(block, index, edge, state);
                    }
                }
            }
            Terminator::Invoke { normal, .. } => self.follow(block, 0, normal, state),
            Terminator::Return(value) => self.leave(block, *value, state),
            terminator => {
                for (index, edge) in terminator.edges().into_iter().enumerate() {
                    self.follow(block, index, edge, Rc::clone(&state));
                }
            }
        }
    }

    fn observe(&mut self, point: Point, state: &State) {
        if self.outline.points.contains_key(&point) {
            self.solver.record(self.context, point, Rc::clone(state));
        }
    }

    /// Leaves the heap shared if it has no dead variable. Unless `may_be_any`, it does not look.
    pub fn forget(&mut self, state: &mut State, is_dead: impl Fn(Value) -> bool, may_be_any: bool) {
        let is_dead = |var| matches!(var, Var::Value(value) if is_dead(value));
        if may_be_any && state.variables().any(is_dead) {
            self.edit(state).forget(is_dead);
        }
    }

    /// `var = value`
    pub fn assign(&self, heap: &mut Heap, var: Var, value: Value) {
        if self.function.constant(value) == Some(Constant::Null) {
            heap.assign_null(var);
        } else {
            heap.copy(var, Var::Value(value));
        }
    }

    /// Refines the state by the outcome of a comparison of references made in this block.
    fn assume(
        &mut self,
        block: Block,
        condition: Value,
        outcome: bool,
        state: &mut State,
    ) -> Result<(), Impossible> {
        let Op::Compare(comparison, a, b) = *self.function.op(condition) else { return Ok(()) };
        if !self.function.is_ref(a) || !self.function.blocks[block].insts.contains(&condition) {
            return Ok(());
        }
        let are_equal = (comparison == Comparison::Eq) == outcome;
        let is_null = |value| self.function.constant(value) == Some(Constant::Null);
        let (a, b) = if is_null(a) { (b, a) } else { (a, b) };
        match (self.outline.roles.is_tracked(a), self.outline.roles.is_tracked(b)) {
            (true, false) if is_null(b) => self.assume_null(a, are_equal, state),
            (true, true) if are_equal => {
                self.edit(state).assume_equal(Var::Value(a), Var::Value(b))
            }
            (true, true) => self.edit(state).assume_different(Var::Value(a), Var::Value(b)),
            _ => Ok(()),
        }
    }

    pub fn assume_null(
        &mut self,
        value: Value,
        is_null: bool,
        state: &mut State,
    ) -> Result<(), Impossible> {
        let var = Var::Value(value);
        if !is_null && !state.points_to(var, null()) {
            return Ok(());
        }
        self.edit(state).assume(var, |_, region| (region == null()) == is_null)
    }

    fn leave(&mut self, block: Block, value: Option<Value>, mut state: State) {
        let heap = self.edit(&mut state);
        if let Some(value) = value.filter(|&value| self.function.is_ref(value)) {
            self.assign(heap, Var::Result, value);
        }
        heap.forget(|var| matches!(var, Var::Value(_)));
        heap.relabel_segments(|_| Segment::Any);
        self.returns.retain(|earlier| earlier.0 != block);
        self.returns.push((block, state));
    }

    fn follow(&mut self, from: Block, index: usize, edge: &Edge, mut state: State) {
        let outline = Rc::clone(&self.outline);
        let (roles, target) = (&outline.roles, edge.target);
        let params = &self.function.blocks[target].params;
        let is_live = |value: Value| outline.lifetimes.is_live_in(target, value);
        let passed = || params.iter().zip(&edge.args).filter(|(param, _)| is_live(**param));
        for (&param, &arg) in passed() {
            let heap = self.edit(&mut state);
            self.assign(heap, Var::Incoming(param), arg);
            if roles.role[param] != Role::Pinned || self.is_hurried() {
                heap.unpin(Var::Incoming(param));
            }
        }
        self.forget(&mut state, |value| !is_live(value) || params.contains(&value), true);
        for (&param, _) in passed() {
            Rc::make_mut(&mut state).rename(Var::Incoming(param), Var::Value(param));
        }
        self.move_counters(target, &mut state);
        if roles.loops.headed_by(target).is_some() {
            self.widen(target, state);
        } else {
            let arrivals = &mut self.arrivals[target];
            arrivals.retain(|arrival| arrival.0 != (from, index));
            arrivals.push(((from, index), state));
            self.pending.insert(roles.cfg.position(target));
        }
    }

    /// Steps the counters of a loop that repeats, and forgets those of loops that are left.
    fn move_counters(&mut self, target: Block, state: &mut State) {
        let outline = Rc::clone(&self.outline);
        let roles = &outline.roles;
        if roles.counters.is_empty() {
            return;
        }
        for counter in state.counters().collect::<BTreeSet<Value>>() {
            let (natural, is_upward) = roles.counters[&counter];
            if !roles.loops.contains(natural, target) {
                self.edit(state).relabel_segments(|part| {
                    if part.counter() == Some(counter) { Segment::Any } else { part }
                });
            } else if roles.loops.headed_by(target) == Some(natural) {
                self.edit(state).step_counter(counter, is_upward);
            }
        }
    }

    fn widen(&mut self, header: Block, state: State) {
        let grown = match self.invariants.get(&header) {
            Some((invariant, _)) if Rc::ptr_eq(invariant, &state) => return,
            Some((invariant, rounds)) => invariant
                .widened_by(&state, self.detail().after(*rounds))
                .map(|heap| (heap, rounds + 1)),
            None => Some((state.normalised(self.detail()), 0)),
        };
        self.charge(2 * state.size());
        if let Some((heap, rounds)) = grown {
            self.invariants.insert(header, (Rc::new(heap), rounds));
            self.pending.insert(self.outline.roles.cfg.position(header));
        }
    }
}

//! IFDS over abstract objects. A context is a function with the form in which one object enters
//! it; what becomes of the object there is worked out once and replayed at each such call.

use std::{collections::VecDeque, rc::Rc};

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use uma_effects::{Bound, Bounds};
use uma_mil::{Callee, FuncId, Program, SelectorId, Ty};

use crate::{
    fact::{Fact, Reach},
    sets::{Holds, Sets, Var},
    steps::{Action, Jump, Operand, Steps},
};

/// With more escaped objects than this at a load, its result is a `Maybe` and splits no set.
const WIDENING_THRESHOLD: u32 = 48;
/// A function with more contexts than this gets further objects with every parameter a `Maybe`.
const MOST_CONTEXTS: usize = 40;
/// A function may have this many facts, and so many more for each step.
const FREE_FACTS: usize = 8192;
const FACTS_PER_STEP: usize = 96;
/// A virtual call with more targets than this is treated as unknown code.
const MOST_TARGETS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context(u32);
entity_impl!(Context);

/// An object as it arrives at a step, in the context that it came from.
#[derive(Clone, PartialEq, Eq, Hash)]
struct PathEdge<Set> {
    context: Context,
    step: u32,
    fact: Fact<Set>,
}

/// How an object can leave a function: whether it is the result, and how far it has got.
type Exit = (Holds, Reach);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// Allocated by the function or its callees.
    Own,
    /// In the heap at the call, and in no parameter.
    Heap,
    Passed,
}

struct ContextState<Set> {
    function: FuncId,
    origin: Origin,
    exits: SmallVec<[Exit; 4]>,
    /// The calls that wait for its exits, with the caller's view of the object.
    callers: Vec<PathEdge<Set>>,
}

/// One function that the analysis has reached.
pub(crate) struct Solved<Set> {
    pub steps: Rc<Steps>,
    /// For each step, the objects that arrive there in any context.
    pub facts: Vec<Vec<Fact<Set>>>,
    seen: FxHashSet<PathEdge<Set>>,
    escaped_counts: Vec<u32>,
    facts_left: usize,
    context_count: usize,
    own: Context,
}

pub(crate) struct Solver<'a, S: Sets> {
    program: &'a Program,
    bounds: Bounds,
    pub sets: S,
    pub functions: FxHashMap<FuncId, Solved<S::Set>>,
    unseeded: Vec<FuncId>,
    contexts: PrimaryMap<Context, ContextState<S::Set>>,
    context_ids: FxHashMap<(FuncId, Fact<S::Set>), Context>,
    targets: SecondaryMap<SelectorId, Option<Rc<[FuncId]>>>,
    /// First in, first out, so that a load sees most of its objects before it decides to widen.
    work: VecDeque<PathEdge<S::Set>>,
    /// Exits that the callers have yet to hear of.
    exits: Vec<(Context, Exit)>,
}

impl<'a, S: Sets> Solver<'a, S> {
    pub fn new(program: &'a Program) -> Solver<'a, S> {
        Solver {
            program,
            bounds: Bounds::infer(program),
            sets: S::default(),
            functions: FxHashMap::default(),
            unseeded: Vec::new(),
            contexts: PrimaryMap::new(),
            context_ids: FxHashMap::default(),
            targets: SecondaryMap::new(),
            work: VecDeque::new(),
            exits: Vec::new(),
        }
    }

    /// Lets the function be called with any arguments at all.
    pub fn start(&mut self, function: FuncId) {
        if self.program.functions[function].has_body() {
            let steps = self.reach(function);
            let params: Vec<Var> = steps.params.iter().flatten().copied().collect();
            // Up to a point, each subset of the parameters is spelled out.
            let (exact, vague) = params.split_at(params.len().min(3));
            for subset in 0..1 << exact.len() {
                let chosen = exact.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1);
                let members = chosen
                    .map(|it| (*it.1, Holds::Yes))
                    .chain(vague.iter().map(|&it| (it, Holds::Maybe)));
                let set = self.extend(S::Set::default(), members);
                self.enter(function, Fact { set, reach: Reach::Escaped });
            }
        }
    }

    pub fn run(&mut self) {
        loop {
            if let Some((context, exit)) = self.exits.pop() {
                for caller in self.contexts[context].callers.clone() {
                    self.resume(&caller, exit);
                }
            } else if let Some(function) = self.unseeded.pop() {
                self.seed(function);
            } else if let Some(edge) = self.work.pop_front() {
                self.follow(edge);
            } else {
                return;
            }
        }
    }

    fn reach(&mut self, function: FuncId) -> Rc<Steps> {
        let solved = self.functions.entry(function).or_insert_with(|| {
            let steps = Rc::new(Steps::new(self.program, &self.bounds, function));
            let count = steps.steps.len();
            self.unseeded.push(function);
            Solved {
                steps,
                facts: vec![Vec::new(); count],
                seen: FxHashSet::default(),
                escaped_counts: vec![0; count],
                facts_left: FREE_FACTS + FACTS_PER_STEP * count,
                context_count: 0,
                own: self.contexts.push(ContextState::new(function, Origin::Own)),
            }
        });
        solved.steps.clone()
    }

    /// Starts the objects that no caller passes: those made here or below, and the rest of the heap.
    fn seed(&mut self, function: FuncId) {
        let (steps, context) = (self.reach(function), self.functions[&function].own);
        self.enter(function, Fact::unheld(Reach::Escaped));
        steps.started.iter().for_each(|&started| self.start(started));
        for (index, step) in steps.steps.iter().enumerate() {
            let edge =
                PathEdge { context, step: index as u32, fact: Fact::unheld(Reach::Confined) };
            match step.action {
                Action::Allocate(var) => self.define(&edge, var, Holds::Yes),
                Action::Call { callee, .. } => {
                    for &target in self.targets(callee).iter().flat_map(|targets| &targets[..]) {
                        self.reach(target);
                        self.await_exits(self.functions[&target].own, &edge);
                    }
                }
                _ => {}
            }
        }
    }

    /// `None` for a call that is not followed.
    fn targets(&mut self, callee: Option<Callee>) -> Option<SmallVec<[FuncId; 4]>> {
        let callee = callee?;
        let mut targets = match callee {
            Callee::Direct(_) => self.program.targets(callee),
            Callee::Virtual(selector) => {
                if self.targets[selector].is_none() {
                    let targets = self.program.targets(callee);
                    if targets.len() > MOST_TARGETS {
                        targets.iter().for_each(|&target| self.start(target));
                    }
                    self.targets[selector] = Some(targets[..].into());
                }
                self.targets[selector].as_deref().filter(|all| all.len() <= MOST_TARGETS)?.into()
            }
        };
        targets.retain(|target| self.program.functions[*target].has_body());
        Some(targets)
    }

    fn enter(&mut self, function: FuncId, mut fact: Fact<S::Set>) -> Context {
        let steps = self.reach(function);
        if let Some(&known) = self.context_ids.get(&(function, fact.clone())) {
            return known;
        }
        if self.functions[&function].context_count >= MOST_CONTEXTS && !fact.is_unheld() {
            let params = steps.params.iter().flatten().map(|&param| (param, Holds::Maybe));
            fact = Fact { set: self.extend(S::Set::default(), params), reach: Reach::Escaped };
        }
        let next = self.contexts.next_key();
        let context = *self.context_ids.entry((function, fact.clone())).or_insert(next);
        if context == next {
            let origin = if fact.is_unheld() { Origin::Heap } else { Origin::Passed };
            self.contexts.push(ContextState::new(function, origin));
            self.functions.entry(function).and_modify(|solved| solved.context_count += 1);
            self.arrive(context, 0, fact);
        }
        context
    }

    fn arrive(&mut self, context: Context, step: usize, mut fact: Fact<S::Set>) {
        let ContextState { function, origin, .. } = self.contexts[context];
        if fact.is_unheld() {
            let returns_reference = self.program.functions[function].result == Some(Ty::Ref);
            match fact.reach {
                // Each function has a context for the rest of the heap, which takes these over.
                Reach::Confined | Reach::Escaped if origin == Origin::Own => return,
                Reach::Confined => return self.leave(context, (Holds::No, Reach::Confined)),
                Reach::Escaped if origin == Origin::Passed && !returns_reference => {
                    return self.leave(context, (Holds::No, Reach::Escaped));
                }
                Reach::Escaped | Reach::Unknown => {}
            }
        }
        let Some(solved) = self.functions.get_mut(&function) else { return };
        if solved.facts_left == 0 || fact.reach == Reach::Unknown {
            fact = Fact::unheld(Reach::Unknown);
        }
        let edge = PathEdge { context, step: step as u32, fact };
        if solved.seen.insert(edge.clone()) {
            solved.facts_left = solved.facts_left.saturating_sub(1);
            solved.escaped_counts[step] += u32::from(edge.fact.reach == Reach::Escaped);
            solved.facts[step].push(edge.fact.clone());
            self.work.push_back(edge);
        }
    }

    fn follow(&mut self, mut edge: PathEdge<S::Set>) {
        let function = self.contexts[edge.context].function;
        let solved = &self.functions[&function];
        let (steps, index) = (solved.steps.clone(), edge.step as usize);
        let is_crowded = solved.escaped_counts[index] > WIDENING_THRESHOLD;
        let step = &steps.steps[index];
        if let Some(&lowest) = step.dead.first() {
            let is_dead = |var| step.dead.binary_search(&var).is_ok();
            edge.fact.set = self.sets.without(&edge.fact.set, lowest, is_dead);
        }
        let is_in = |operand| self.is_in(&steps, &edge.fact, operand);
        let is_handed_over = match &step.action {
            Action::Store(value) => is_in(*value) != Holds::No,
            Action::Call { args, .. } => args.iter().any(|&arg| is_in(arg) != Holds::No),
            _ => false,
        };
        // What a callee did before it threw is not followed.
        let handed =
            edge.fact.reaching(if is_handed_over { Reach::Escaped } else { Reach::Confined });
        if let Some(unwind) = &step.unwind {
            self.jump(&steps, edge.context, &handed, unwind);
        }
        match step.action {
            Action::Allocate(_) | Action::Store(_) | Action::Pass => {
                self.arrive(edge.context, index + 1, handed)
            }
            Action::Load(var) => self.focus(&steps, &edge, var, is_crowded),
            Action::Select(var, choices) => {
                for choice in choices {
                    self.define(&edge, var, self.is_in(&steps, &edge.fact, choice));
                }
            }
            Action::Call { .. } if handed.reach == Reach::Confined => {
                self.arrive(edge.context, index + 1, handed)
            }
            Action::Call { callee, ref args, result } => match (self.targets(callee), result) {
                (Some(targets), _) => {
                    targets.into_iter().for_each(|target| self.call(&steps, &edge, target, args))
                }
                (None, Some(var)) => {
                    self.focus(&steps, &PathEdge { fact: handed, ..edge }, var, is_crowded)
                }
                (None, None) => self.arrive(edge.context, index + 1, handed),
            },
            Action::Return(value) => {
                self.leave(edge.context, (self.is_in(&steps, &edge.fact, value), edge.fact.reach));
            }
            Action::Jump(ref jumps) => {
                jumps.iter().for_each(|jump| self.jump(&steps, edge.context, &edge.fact, jump));
            }
        }
    }

    fn extend(&mut self, set: S::Set, members: impl IntoIterator<Item = (Var, Holds)>) -> S::Set {
        members.into_iter().fold(set, |set, (var, holds)| self.sets.with(&set, var, holds))
    }

    fn define(&mut self, edge: &PathEdge<S::Set>, var: Var, holds: Holds) {
        let fact = Fact { set: self.sets.with(&edge.fact.set, var, holds), reach: edge.fact.reach };
        self.arrive(edge.context, edge.step as usize + 1, fact);
    }

    /// Whether the object can be had from the heap as an instance of such a class.
    fn can_find(&self, steps: &Steps, fact: &Fact<S::Set>, bound: Bound) -> bool {
        fact.reach >= Reach::Escaped
            && self.sets.members(&fact.set).all(|(member, holds)| {
                holds == Holds::Maybe
                    || steps.variables[member].bound.may_overlap(self.program, bound)
            })
    }

    fn is_in(&self, steps: &Steps, fact: &Fact<S::Set>, operand: Operand) -> Holds {
        match operand {
            Operand::Var(var) => fact.holds(&self.sets, var),
            Operand::Literal(class) if self.can_find(steps, fact, Bound::exactly(class)) => {
                Holds::Maybe
            }
            Operand::Literal(_) | Operand::Null => Holds::No,
        }
    }

    /// A load finds an escaped object or does not, which splits its set in two.
    fn focus(&mut self, steps: &Steps, edge: &PathEdge<S::Set>, var: Var, is_crowded: bool) {
        let can_find = self.can_find(steps, &edge.fact, steps.variables[var].bound);
        match (can_find, is_crowded) {
            (false, _) => self.define(edge, var, Holds::No),
            (true, true) => self.define(edge, var, Holds::Maybe),
            (true, false) => {
                [Holds::No, Holds::Yes].into_iter().for_each(|it| self.define(edge, var, it))
            }
        }
    }

    /// The phi nodes of one edge: reads every argument, drops what is dead, and adds the parameters.
    fn jump(&mut self, steps: &Steps, context: Context, fact: &Fact<S::Set>, jump: &Jump) {
        if let Some((pair, is_equal)) = jump.test {
            match pair.map(|operand| self.is_in(steps, fact, operand)) {
                [Holds::Yes, Holds::No] | [Holds::No, Holds::Yes] if is_equal => return,
                [Holds::Yes, Holds::Yes] if !is_equal => return,
                _ => {}
            }
        }
        let copies: SmallVec<[_; 4]> =
            jump.copies.iter().map(|&(param, arg)| (param, self.is_in(steps, fact, arg))).collect();
        let is_dead = |var| !steps.is_live_in(jump.target, var);
        let kept = self.sets.without(&fact.set, Var::from_u32(0), is_dead);
        let fact = Fact { set: self.extend(kept, copies), reach: fact.reach };
        self.arrive(context, steps.of_block[jump.target].start, fact);
    }

    fn call(&mut self, caller: &Steps, edge: &PathEdge<S::Set>, target: FuncId, args: &[Operand]) {
        let steps = self.reach(target);
        let params: SmallVec<[_; 4]> = (steps.params.iter().zip(args))
            .filter_map(|(&param, &arg)| Some((param?, self.is_in(caller, &edge.fact, arg))))
            .collect();
        let set = self.extend(S::Set::default(), params);
        let context = self.enter(target, Fact { set, reach: edge.fact.reach.min(Reach::Escaped) });
        self.await_exits(context, edge);
    }

    fn await_exits(&mut self, context: Context, call: &PathEdge<S::Set>) {
        self.contexts[context].callers.push(call.clone());
        for exit in self.contexts[context].exits.clone() {
            self.resume(call, exit);
        }
    }

    fn leave(&mut self, context: Context, (holds, reach): Exit) {
        let exit = (holds, reach.min(Reach::Escaped));
        if !self.contexts[context].exits.contains(&exit) {
            self.contexts[context].exits.push(exit);
            self.exits.push((context, exit));
        }
    }

    /// The return function of two arguments: the caller's variables still hold the object.
    fn resume(&mut self, call: &PathEdge<S::Set>, (holds, reach): Exit) {
        let steps = &self.functions[&self.contexts[call.context].function].steps;
        let edge = PathEdge { fact: call.fact.reaching(reach), ..*call };
        match steps.steps[call.step as usize].action {
            Action::Call { result: Some(var), .. } => self.define(&edge, var, holds),
            _ => self.arrive(edge.context, edge.step as usize + 1, edge.fact),
        }
    }
}

impl<Set> ContextState<Set> {
    fn new(function: FuncId, origin: Origin) -> ContextState<Set> {
        ContextState { function, origin, exits: SmallVec::new(), callers: Vec::new() }
    }
}

//! Calling contexts: each function is analysed once for each entry heap, and again whenever the exit
//! heap of something that it calls has grown.

mod collect;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashMap;
use uma_effects::Effects;
use uma_mil::{CallGraph, ClassId, FuncId, Program, Value};

use super::control::{Frame, OverBudget, State};
use super::lifetimes::Lifetimes;
use super::paths::Paths;
use super::roles::Roles;
use super::usage::{Usage, usages};
use crate::domain::{Call, Detail, Grouping, Heap, SlotSet, Var};
use crate::request::{Point, Request, Shapes};

/// A function's budget, in edges handled: a base, and more for each instruction and each caller.
const BASE_STEPS: u64 = 40_000;
const STEPS_PER_VALUE: u64 = 200;
const STEPS_PER_CALLER: u64 = 5_000;
/// A run that starts within the budget may go this many times over before it hurries: a function
/// that is analysed once can afford more than one that keeps coming back.
const BUDGETS_PER_RUN: u64 = 2;
/// A picture of the whole heap is worth waiting for.
const BUDGETS_FOR_PICTURES: u64 = 16;
const LOW_PRIORITY_DIVISOR: u64 = 6;
/// Past this many contexts, and two for each caller, a function's entry heaps are folded further.
const EXACT_CONTEXTS: usize = 12;

/// Keeps the analysis within its own stack.
const MAX_CALL_DEPTH: usize = 4_000;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ContextId(u32);
entity_impl!(ContextId);

/// What is worked out once for a function, whatever its context.
pub struct Outline {
    pub roles: Roles,
    pub lifetimes: Lifetimes,
    pub points: FxHashMap<Point, Vec<Value>>,
}

/// How much care a function can still afford.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pace {
    Careful,
    /// No more refinement, and regions are no longer told apart by what reaches them.
    Hurried,
    /// Nor by where they were allocated, or by the variables that point to them.
    Coarse,
    /// Its calls are taken to do anything with what they can see.
    Abandoned,
}

/// How a call was last treated.
pub enum Visit {
    Entered(ContextId),
    /// Passed over in this heap, which has the `Var::Actual`s.
    Passed(Heap),
    Unknown,
}

pub enum Answer {
    /// With the exit heap, unless the call has not been seen to return.
    Known(ContextId, Option<State>),
    Unknown,
}

struct Context {
    function: FuncId,
    entry: State,
    /// False if only the heaps at its points matter.
    wants_exit: bool,
    exit: Option<State>,
    /// How often the exit has grown.
    rounds: u32,
    is_abandoned: bool,
    callers: BTreeSet<ContextId>,
    points: BTreeMap<Point, State>,
    visits: BTreeMap<(Value, FuncId), Visit>,
}

#[derive(Clone, Default)]
struct Account {
    steps: u64,
    /// It relinks nodes for tangled code.
    serves_tangle: bool,
    contexts: Vec<(u64, ContextId)>,
    outline: Option<Rc<Outline>>,
}

pub struct Solver<'p> {
    pub program: &'p Program,
    pub calls: &'p CallGraph,
    pub effects: &'p Effects,
    pub usages: SecondaryMap<FuncId, Usage>,
    /// What the exceptions of failed checks may hold.
    pub fault_slots: SlotSet,
    request: &'p Request,
    immutable_classes: Vec<ClassId>,
    contexts: PrimaryMap<ContextId, Context>,
    accounts: SecondaryMap<FuncId, Account>,
    stale: BTreeSet<ContextId>,
    depth: usize,
}

/// Finds the heaps that the request asks for.
pub fn analyse(
    program: &Program,
    calls: &CallGraph,
    effects: &Effects,
    request: &Request,
) -> Shapes {
    let usages = usages(program, calls, effects, request);
    let mut fault_slots = SlotSet::default();
    program.known.faults.iter().for_each(|&fault| fault_slots.union_with(&usages[fault].visible));
    let mut accounts: SecondaryMap<FuncId, Account> = SecondaryMap::new();
    for id in calls.bottom_up().rev().filter(|&id| usages[id].relinks) {
        let is_tangled =
            |&caller: &FuncId| usages[caller].is_tangled || accounts[caller].serves_tangle;
        accounts[id].serves_tangle = calls.callers(id).iter().all(is_tangled);
    }
    let immutable =
        program.classes.iter().filter(|(_, class)| class.is_immutable).map(|(id, _)| id);
    let solver = Solver {
        program,
        calls,
        effects,
        usages,
        fault_slots,
        request,
        immutable_classes: immutable.chain([program.known.char_array]).collect(),
        contexts: PrimaryMap::new(),
        accounts,
        stale: BTreeSet::new(),
        depth: 0,
    };
    solver.collect()
}

impl Solver<'_> {
    pub fn outline(&mut self, id: FuncId) -> Rc<Outline> {
        let (program, usages, request) = (self.program, &self.usages, self.request);
        Rc::clone(self.accounts[id].outline.get_or_insert_with(|| {
            let points = request.points.get(&id).cloned().unwrap_or_default();
            let roles = Roles::new(program, id, usages, &points);
            let lifetimes = Lifetimes::new(&program.functions[id], &roles, &points);
            Rc::new(Outline { roles, lifetimes, points })
        }))
    }

    /// Whether a reference of this type can be one that the graph does not follow.
    pub fn may_be_immutable(&self, class: ClassId) -> bool {
        self.immutable_classes.iter().any(|&immutable| self.program.is_subtype(immutable, class))
    }

    pub fn charge(&mut self, function: FuncId, steps: usize) {
        // A step's cost grows with the width of the relations.
        self.accounts[function].steps += (steps + steps * steps / 128) as u64;
    }

    fn budget(&self, function: FuncId) -> u64 {
        let values = self.program.functions[function].values.len() as u64;
        let callers = self.calls.callers(function).len() as u64;
        let scale = if self.request.shows_whole_heap { BUDGETS_FOR_PICTURES } else { 1 };
        let share =
            if self.request.low_priority.contains(&function) { LOW_PRIORITY_DIVISOR } else { 1 };
        scale * (BASE_STEPS + values * STEPS_PER_VALUE + callers * STEPS_PER_CALLER) / share
    }

    pub fn steps(&self, function: FuncId) -> u64 {
        self.accounts[function].steps
    }

    /// For a run that began when the function had cost `steps_at_start`.
    pub fn pace(&self, function: FuncId, steps_at_start: u64) -> Pace {
        let (account, budget) = (&self.accounts[function], self.budget(function));
        match (steps_at_start / budget)
            .max((account.steps - steps_at_start) / (BUDGETS_PER_RUN * budget))
        {
            4.. => Pace::Abandoned,
            _ if self.usages[function].is_tangled || account.serves_tangle => Pace::Coarse,
            2 | 3 => Pace::Coarse,
            1 => Pace::Hurried,
            0 => Pace::Careful,
        }
    }

    fn pace_of_next_run(&self, function: FuncId) -> Pace {
        self.pace(function, self.steps(function))
    }

    /// A recursive function builds one structure, from however many sites.
    pub fn detail(&self, function: FuncId, steps_at_start: u64) -> Detail {
        let pace = self.pace(function, steps_at_start);
        Detail {
            reachability: pace == Pace::Careful,
            sites: pace < Pace::Coarse && !self.calls.is_recursive(function),
            pins: pace < Pace::Coarse,
        }
    }

    pub fn record(&mut self, context: ContextId, point: Point, state: State) {
        self.contexts[context].points.insert(point, state);
    }

    pub fn visit(&mut self, context: ContextId, inst: Value, callee: FuncId, visit: Visit) {
        if self.usages[callee].has_points {
            self.contexts[context].visits.insert((inst, callee), visit);
        }
    }

    /// Divides a caller's heap for a call, and gives the callee's entry heap.
    pub fn divide(&self, heap: Heap, callee: FuncId, is_recursive: bool) -> (Call, Heap) {
        let usage = &self.usages[callee];
        let is_crowded = self.accounts[callee].contexts.len()
            > EXACT_CONTEXTS + 2 * self.calls.callers(callee).len();
        let mut initialised = heap.initialised.clone();
        initialised.intersect_with(&usage.initialises);
        // A summary leaves out what class initialisers do.
        let is_summarised = initialised == usage.initialises && !self.request.shows_whole_heap;
        let touched = is_summarised.then(|| {
            Paths::new(self.program, self.effects.summary(callee), &heap, Var::Actual).touched()
        });
        let is_touched =
            |region, slot| touched.as_ref().is_none_or(|touched| touched.contains(region, slot));
        let grouping = match () {
            () if is_recursive || self.pace_of_next_run(callee) >= Pace::Coarse => {
                Grouping::ByFamily
            }
            () if is_crowded || self.pace_of_next_run(callee) == Pace::Hurried => {
                Grouping::ByOrigin
            }
            () => Grouping::AsTheyAre,
        };
        let (call, mut entry) = Call::new(heap, &usage.visible, is_touched, grouping);
        entry.initialised = initialised;
        (call, entry)
    }

    pub fn answer(&mut self, caller: ContextId, callee: FuncId, entry: Heap) -> Answer {
        let Some(id) = self.context(callee, entry, true) else { return Answer::Unknown };
        let context = &mut self.contexts[id];
        context.callers.insert(caller);
        if context.is_abandoned { Answer::Unknown } else { Answer::Known(id, context.exit.clone()) }
    }

    /// The context with this entry heap, analysed now if it is new and the budget allows.
    fn context(&mut self, function: FuncId, entry: Heap, wants_exit: bool) -> Option<ContextId> {
        let fingerprint = entry.fingerprint();
        let known = self.accounts[function].contexts.iter().find(|&&(print, id)| {
            let context = &self.contexts[id];
            print == fingerprint
                && context.wants_exit == wants_exit
                && context.entry.says_the_same_as(&entry)
        });
        if let Some(&(_, id)) = known {
            return Some(id);
        }
        if self.pace_of_next_run(function) == Pace::Abandoned
            || self.depth >= MAX_CALL_DEPTH
            || !self.program.functions[function].has_body()
        {
            return None;
        }
        let id = self.contexts.push(Context {
            function,
            entry: Rc::new(entry),
            wants_exit,
            exit: None,
            rounds: 0,
            is_abandoned: false,
            callers: BTreeSet::new(),
            points: BTreeMap::new(),
            visits: BTreeMap::new(),
        });
        self.accounts[function].contexts.push((fingerprint, id));
        self.stale.insert(id);
        // Older contexts may be under way further up the stack, which will get to them.
        self.depth += 1;
        while let Some(&next) = self.stale.last().filter(|&&next| next >= id || self.depth == 1) {
            self.stale.remove(&next);
            self.run(next);
        }
        self.depth -= 1;
        Some(id)
    }

    fn run(&mut self, id: ContextId) {
        let Context { function, wants_exit, is_abandoned: false, .. } = self.contexts[id] else {
            return;
        };
        let entry = Rc::clone(&self.contexts[id].entry);
        let detail = self.detail(function, self.steps(function)).after(self.contexts[id].rounds);
        let outcome = Frame::new(self, id, function).run(&entry);

        let context = &mut self.contexts[id];
        match outcome {
            Err(OverBudget) => context.is_abandoned = true,
            Ok(returns) if wants_exit && !returns.is_empty() => {
                let heaps: Vec<&Heap> =
                    context.exit.iter().chain(&returns).map(Rc::as_ref).collect();
                let mut exit = Heap::join(&heaps, detail);
                exit.bounds.clear();
                if context.exit.as_ref().is_some_and(|old| old.says_the_same_as(&exit)) {
                    return;
                }
                (context.exit, context.rounds) = (Some(Rc::new(exit)), context.rounds + 1);
            }
            Ok(_) => return,
        }
        self.stale.extend(&context.callers);
    }
}

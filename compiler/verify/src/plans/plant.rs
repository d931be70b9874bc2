//! The probes that mark out a site's activations and their iterations or calls.

use uma_dependence::{CallsPlan, Carried, Guard, LoopPlan, Plan, Step};
use uma_mil::{Block, Edge, Function, Loc, Op, Program, Terminator, Value};

use super::claim::Claim;
use super::{guards, partial};
use crate::planter::{Planter, Spot};
use crate::probe::Probe;

#[derive(Clone, Copy)]
pub struct PlanProbe {
    pub claim: usize,
    pub event: Event,
}

#[derive(Clone, Copy)]
pub enum Event {
    /// `[the variables' first values.., the guards' words..]`, on the way into a loop.
    Start,
    /// `[counter, bound]`, before each test of a counted loop.
    Test,
    /// `[value]`, of the guard with this index.
    Distinct { guard: usize, is_reference: bool },
    /// `[value, its twin]`, where a reduction's variable is used for something else.
    Look { param: Value, at: Loc },
    /// Three words for each variable, at the end of an iteration.
    Next,
    /// `[the guards' words..]`, before the call with this index in its group.
    Call(usize),
    /// The position is that of a way out of a loop other than its own test.
    Leave(Option<Loc>),
}

pub struct SitePlanter<'a, 'p> {
    pub program: &'a Program,
    pub planter: &'a mut Planter<'p>,
    pub index: usize,
    pub claim: &'a Claim<'a>,
    /// The site's position.
    pub loc: Loc,
}

impl SitePlanter<'_, '_> {
    pub fn plant(&mut self) {
        match self.claim.plan {
            Plan::Loop(plan) => self.plant_loop(plan),
            Plan::Calls(plan) => self.plant_calls(plan),
        }
        let (function, blocks) = (self.planter.original, self.claim.blocks());
        let is_outside = |block: &Block| !blocks.contains(block) && !function.is_handler(*block);
        let mut exits: Vec<(Block, Block)> = Vec::new();
        for &from in blocks {
            let targets =
                function.blocks[from].terminator.edges().into_iter().map(|edge| edge.target);
            exits.extend(targets.filter(is_outside).map(|to| (from, to)));
        }
        exits.sort_unstable();
        exits.dedup();
        let line = |loc: Loc| self.program.user_location(loc).map(|at| (at.file, at.line));
        let own_line = line(self.loc);
        for &(from, to) in &exits {
            let at = function.blocks[from].terminator_loc;
            let is_early = exits.len() > 1 && from != blocks[0] && line(at) != own_line;
            self.event(Spot::Edge(from, to), Event::Leave(is_early.then_some(at)), []);
        }
    }

    fn event(&mut self, spot: Spot, event: Event, words: impl IntoIterator<Item = Value>) {
        self.planter.plant(spot, Probe::Plan(PlanProbe { claim: self.index, event }), words);
    }

    fn plant_calls(&mut self, plan: &CallsPlan) {
        for (position, &call) in plan.calls.iter().enumerate() {
            let words = guards::entry_words(self.claim.guards(), self.planter);
            self.event(Spot::Before(call), Event::Call(position), words);
        }
    }

    fn plant_loop(&mut self, plan: &LoopPlan) {
        let function = self.planter.original;
        let jump = |is_inside: bool| {
            let blocks = self.planter.blocks.iter().copied();
            let mut jumps = blocks.filter_map(|block| jump_to(function, block, plan.header));
            let found = jumps.find(|jump| plan.blocks.contains(&jump.0) == is_inside);
            found.expect("a prepared loop has a preheader and a latch")
        };
        let ((preheader, entry), (latch, back)) = (jump(false), jump(true));
        let guard_words = guards::entry_words(self.claim.guards(), self.planter);
        self.event(
            Spot::End(preheader),
            Event::Start,
            entry.args.iter().copied().chain(guard_words),
        );
        if let Some(count) = plan.trip_count.filter(|_| !self.claim.is_pretence) {
            self.event(Spot::End(plan.header), Event::Test, [count.counter, count.bound]);
        }
        for (index, guard) in self.claim.guards().iter().enumerate() {
            if let Guard::Distinct { value, .. } = *guard {
                let event = Event::Distinct { guard: index, is_reference: function.is_ref(value) };
                self.event(definition(function, plan, value), event, [value]);
            }
        }
        let mut words = Vec::new();
        for (index, &param) in function.blocks[plan.header].params.iter().enumerate() {
            let next = back.args[index];
            let extra = match plan.carried[index] {
                Carried::Counter(Step::Invariant(step)) => step,
                Carried::Reduction(reduction) => {
                    let twin =
                        partial::twin(self.planter, plan, param, reduction, entry.args[index]);
                    for &(spot, value) in &twin.looks {
                        let event = Event::Look { param, at: function.values[value].loc };
                        self.event(spot, event, [value, twin.of(value)]);
                    }
                    twin.of(next)
                }
                Carried::Counter(_) | Carried::Cursor | Carried::Head | Carried::Tail => next,
            };
            words.extend([param, next, extra]);
        }
        self.event(Spot::End(latch), Event::Next, words);
    }
}

pub fn jump_to(function: &Function, block: Block, target: Block) -> Option<(Block, &Edge)> {
    match &function.blocks[block].terminator {
        Terminator::Jump(edge) if edge.target == target => Some((block, edge)),
        _ => None,
    }
}

/// Where an iteration first has a value.
fn definition(function: &Function, plan: &LoopPlan, value: Value) -> Spot {
    let holds = |block: &&Block| {
        let data = &function.blocks[**block];
        data.params.contains(&value) || data.insts.contains(&value)
    };
    match plan.blocks.iter().find(holds) {
        Some(_) if *function.op(value) != Op::Param => Spot::After(value),
        block => Spot::Start(*block.unwrap_or(&plan.header)),
    }
}

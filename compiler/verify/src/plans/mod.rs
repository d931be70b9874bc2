//! Holds each site's plans against the run. This file follows their activations, and `accesses`
//! finds what the stages would reorder.

mod accesses;
mod activation;
mod carried;
mod claim;
mod guards;
mod history;
mod partial;
mod plant;

use rustc_hash::FxHashMap;
use uma_dependence::{LoopPlan, Site, Verdict};
use uma_mil::{Block, FuncId, Function, Loc, Op, Program, Value};

pub use self::accesses::Effect;
use self::activation::Activation;
use self::claim::Claim;
use self::guards::Guards;
pub use self::history::History;
use self::history::Time;
pub use self::plant::PlanProbe;
use self::plant::{Event, SitePlanter, jump_to};
use crate::mirror::Mirror;
use crate::names;
use crate::planter::Planter;
use crate::report::{Finding, SiteRecord};
use crate::stack::Stack;

pub struct PlanCheck<'a> {
    program: &'a Program,
    sites: &'a [Site],
    claims: Vec<Claim<'a>>,
    by_function: FxHashMap<FuncId, Vec<usize>>,
    records: Vec<SiteRecord>,
    /// In the order of their starts. Groups of calls in one frame may overlap; all others nest.
    live: Vec<Activation>,
    /// The indices of those that have a tail.
    tailed: Vec<usize>,
    now: Time,
}

impl<'a> PlanCheck<'a> {
    pub fn new(program: &'a Program, sites: &'a [Site], assumed: &[usize]) -> PlanCheck<'a> {
        let (mut claims, mut records) = (Vec::new(), Vec::new());
        for (index, site) in sites.iter().enumerate() {
            let is_assumed = assumed.contains(&index);
            claims.extend(Claim::of_site(index, site, is_assumed));
            let is_claimed = is_assumed || site.verdict != Verdict::Serial;
            records.push(SiteRecord { is_claimed, is_assumed, ..SiteRecord::default() });
        }
        let mut by_function: FxHashMap<FuncId, Vec<usize>> = FxHashMap::default();
        for (index, claim) in claims.iter().enumerate() {
            by_function.entry(claim.function()).or_default().push(index);
        }
        let (live, tailed) = Default::default();
        PlanCheck { program, sites, claims, by_function, records, live, tailed, now: 0 }
    }

    pub fn plant(&self, planter: &mut Planter) {
        for &index in self.by_function.get(&planter.id).into_iter().flatten() {
            let claim = &self.claims[index];
            let loc = self.sites[claim.site].loc;
            SitePlanter { program: self.program, planter, index, claim, loc }.plant();
        }
    }

    pub fn finish(self) -> Vec<SiteRecord> {
        self.records
    }

    pub fn observe(&mut self, probe: PlanProbe, words: &[u64], stack: &Stack, mirror: &Mirror) {
        let (claim, depth) = (probe.claim, stack.depth());
        let mut in_frame = self.live.iter().enumerate().rev().take_while(|it| it.1.depth == depth);
        let index = in_frame.find(|it| it.1.claim == claim).map(|it| it.0);
        match (probe.event, index) {
            (Event::Start, _) => self.start(claim, depth, words, mirror, 0),
            (Event::Call(position), Some(index)) if self.live[index].position < position => {
                self.live[index].position = position;
                self.next_round(index);
            }
            (Event::Call(position), _) => {
                index.into_iter().for_each(|index| self.end(index, true));
                self.start(claim, depth, words, mirror, position);
            }
            (_, None) => {}
            (Event::Test, Some(index)) => self.count_trips(index, words[0] as i64, words[1] as i64),
            (Event::Distinct { guard, is_reference }, Some(index)) => {
                let activation = &mut self.live[index];
                if !is_reference || words[0] != 0 {
                    let value = if is_reference { mirror.identity(words[0]) } else { words[0] };
                    activation.guards.see(guard, value, activation.rounds);
                }
            }
            (Event::Look { param, at }, Some(index)) if words[0] != words[1] => {
                let name = names::variable(self.function(index), param);
                let what = format!("an iteration looks at the running total in {name}");
                self.live[index].complain(false, || Finding::new(what, [(at, "computed here")]));
            }
            (Event::Look { .. }, _) => {}
            (Event::Next, Some(index)) => {
                self.test_variables(index, words);
                self.next_round(index);
            }
            (Event::Leave(early), Some(index)) => self.leave(index, early),
        }
    }

    /// Ends the activations in the frames above `depth`, and those there that `handler` is outside.
    pub fn unwind(&mut self, depth: usize, handler: Option<(Block, Loc)>) {
        for index in (0..self.live.len()).rev() {
            let activation = &mut self.live[index];
            let claim = &self.claims[activation.claim];
            if activation.depth < depth {
                break;
            }
            let is_outside = |(block, _): (Block, Loc)| !claim.blocks().contains(&block);
            if activation.depth > depth || handler.is_some_and(is_outside) {
                if let (Some((_, at)), true) = (handler, claim.is_plain) {
                    let what = "an exception ends it while later iterations would be running";
                    activation.complain(false, || Finding::new(what, [(at, "caught here")]));
                }
                self.end(index, true);
            }
        }
    }

    fn function(&self, index: usize) -> &'a Function {
        &self.program.functions[self.claims[self.live[index].claim].function()]
    }

    fn start(
        &mut self,
        index: usize,
        depth: usize,
        words: &[u64],
        mirror: &Mirror,
        position: usize,
    ) {
        let claim = &self.claims[index];
        if self.records[claim.site].finding.is_some() {
            return;
        }
        let (firsts, guard_words) = words.split_at(claim.carried().len());
        let guards = Guards::on_entry(claim.guards(), guard_words, mirror);
        self.now += 1;
        self.tailed.extend(claim.has_tail().then_some(self.live.len()));
        self.live.push(Activation {
            claim: index,
            depth,
            start: self.now,
            boundary: self.now,
            position,
            guards,
            firsts: firsts.into(),
            ..Activation::default()
        });
    }

    fn next_round(&mut self, index: usize) {
        let activation = &mut self.live[index];
        activation.end_round(true);
        self.now += 1;
        activation.rounds += 1;
        activation.boundary = self.now;
        if self.claims[activation.claim].as_loop().is_some() {
            activation.private.clear();
        }
    }

    fn count_trips(&mut self, index: usize, counter: i64, bound: i64) {
        let function = self.function(index);
        let activation = &mut self.live[index];
        if let (Some(plan), 0) = (self.claims[activation.claim].as_loop(), activation.rounds)
            && let Some(count) = plan.trip_count
        {
            activation.trips = carried::trips(function, plan, count, counter, bound);
            activation.guards.count(activation.trips);
        }
    }

    fn test_variables(&mut self, index: usize, words: &[u64]) {
        let function = self.function(index);
        let activation = &mut self.live[index];
        let claim = &self.claims[activation.claim];
        let Some(plan) = claim.as_loop() else { return };
        for (position, words) in words.as_chunks().0.iter().enumerate() {
            let param = function.blocks[plan.header].params[position];
            let (ty, first) = (function.values[param].ty, activation.firsts[position] as i64);
            let words = words.map(|word| word as i64);
            if let Some(fault) =
                carried::fault(plan.carried[position], ty, first, words, claim.is_pretence)
            {
                activation.complain(false, || {
                    let what = format!("{} {fault}", names::variable(function, param));
                    Finding::new(what, [(update(function, plan, position), "changed here")])
                });
            }
        }
    }

    fn leave(&mut self, index: usize, early: Option<Loc>) {
        let activation = &mut self.live[index];
        let (claim, rounds) = (&self.claims[activation.claim], activation.rounds);
        if let Some(trips) = activation.trips.filter(|&trips| trips != rounds) {
            let what = format!("it has {rounds} iterations where {trips} were counted");
            activation.complain(true, || Finding::new(what, []));
        }
        if let (Some(at), true) = (early, claim.is_plain) {
            let what = "an iteration ends it while later ones would be running";
            activation.complain(false, || Finding::new(what, [(at, "left here")]));
        }
        let is_shared = claim.is_plain || claim.as_loop().is_none();
        self.end(index, is_shared);
    }

    fn end(&mut self, index: usize, is_last_round_shared: bool) {
        let mut activation = self.live.remove(index);
        self.tailed.truncate(self.tailed.partition_point(|&tailed| tailed < index));
        let later = index..self.live.len();
        self.tailed.extend(later.filter(|&it| self.claims[self.live[it].claim].has_tail()));

        activation.end_round(is_last_round_shared);
        let claim = &self.claims[activation.claim];
        let record = &mut self.records[claim.site];
        if activation.guards.have_failed {
            record.skipped += 1;
        } else if activation.rounds > u64::from(claim.as_loop().is_some()) {
            record.runs += 1;
        }
        // With no second iteration, there is nothing to pretend about.
        let has_company = !claim.is_pretence || activation.rounds > 0;
        if let (Some(suspicion), None, true) = (activation.outcome(), &record.finding, has_company)
        {
            (record.finding, record.is_heap_conflict) =
                (Some(suspicion.finding), suspicion.is_heap_conflict);
        }
    }
}

/// A statement that gives the header's parameter with this index its next value.
fn update(function: &Function, plan: &LoopPlan, position: usize) -> Loc {
    let jumps =
        |target| plan.blocks.iter().filter_map(move |&block| jump_to(function, block, target));
    let mut pending: Vec<Value> = jumps(plan.header).map(|jump| jump.1.args[position]).collect();
    let mut next = 0;
    while let Some(&value) = pending.get(next) {
        next += 1;
        if !matches!(function.op(value), Op::Param | Op::Const(_)) {
            return function.values[value].loc;
        }
        for &block in &plan.blocks[1..] {
            let index = function.blocks[block].params.iter().position(|&param| param == value);
            for arg in
                index.into_iter().flat_map(|index| jumps(block).map(move |it| it.1.args[index]))
            {
                pending.extend((!pending.contains(&arg)).then_some(arg));
            }
        }
    }
    function.blocks[plan.header].terminator_loc
}

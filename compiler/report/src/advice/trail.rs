//! Rebuilds the chain of calls from a site down to something that it does.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use uma_dependence::{Plan, Site};
use uma_effects::{Effects, Summary};
use uma_mil::{FuncId, Loc, Op, Program, Value};

/// The search gives up after this many methods, and the chain is then left out.
const MOST_METHODS: usize = 256;

#[derive(Default)]
pub struct Trail {
    /// The calls in the user's files, the outermost first.
    pub calls: Vec<Loc>,
    /// The library method that does it, as the user's code called it.
    pub library_method: Option<FuncId>,
}

/// A position, and then the calls that it was inlined at.
pub fn frames(program: &Program, loc: Loc) -> impl Iterator<Item = Loc> {
    std::iter::successors(Some(loc), |&at| program.locations[at].inlined_at)
}

pub fn is_users(program: &Program, loc: Loc) -> bool {
    !program.files[program.locations[loc].file].is_library
}

/// The instructions of one copy of a site's code, if any is left.
pub fn instructions(program: &Program, site: &Site) -> Option<(FuncId, Vec<Value>)> {
    Some(match site.plans.first().or(site.assumed_plans.first())? {
        Plan::Loop(plan) => {
            let blocks = &program.functions[plan.function].blocks;
            (
                plan.function,
                plan.blocks.iter().flat_map(|&block| &blocks[block].insts).copied().collect(),
            )
        }
        Plan::Calls(plan) => (plan.function, plan.calls.clone()),
    })
}

impl Trail {
    /// What the position itself tells: the calls that it was inlined at.
    pub fn of_inlined(program: &Program, loc: Loc) -> Trail {
        let mut trail = Trail::default();
        trail.prepend(program, loc);
        trail.calls.pop();
        let in_library = frames(program, loc).take_while(|&at| !is_users(program, at));
        trail.library_method = in_library.last().map(|at| program.locations[at].method);
        trail
    }

    /// The shortest way from the instructions to `goal`, through calls whose summaries `lead` there.
    pub fn find(
        program: &Program,
        effects: &Effects,
        start: (FuncId, Vec<Value>),
        goal: Loc,
        lead: impl Fn(&Summary) -> bool,
    ) -> Option<Trail> {
        let spot = |loc| program.user_location(loc).map(|at| (at.file, at.line, at.column));
        let wanted = spot(goal)?;
        let mut seen = FxHashSet::default();
        let mut pending = VecDeque::from([(start, Vec::new())]);
        while let Some(((id, insts), calls)) = pending.pop_front() {
            let function = &program.functions[id];
            let here =
                insts.iter().filter(|&&inst| spot(function.values[inst].loc) == Some(wanted));
            if let Some(&inst) = here.max_by_key(|&&inst| {
                (function.values[inst].loc == goal, matches!(function.op(inst), Op::Call(..)))
            }) {
                let mut trail = Trail::of_inlined(program, function.values[inst].loc);
                let callees = program.callees(function.op(inst));
                let is_library =
                    |&callee: &FuncId| !is_users(program, program.functions[callee].loc);
                trail.library_method =
                    trail.library_method.or(callees.into_iter().find(is_library));
                calls.iter().rev().for_each(|&call| trail.prepend(program, call));
                return Some(trail);
            }
            for inst in insts {
                let Op::Call(callee, _) = *function.op(inst) else { continue };
                for target in program.targets(callee) {
                    if seen.len() < MOST_METHODS
                        && lead(effects.summary(target))
                        && seen.insert(target)
                    {
                        let blocks = program.functions[target].blocks.values();
                        let insts = blocks.flat_map(|block| &block.insts).copied().collect();
                        pending.push_back((
                            (target, insts),
                            [&calls[..], &[function.values[inst].loc]].concat(),
                        ));
                    }
                }
            }
        }
        None
    }

    fn prepend(&mut self, program: &Program, call: Loc) {
        let is_written = |&at: &Loc| {
            is_users(program, at) && !program.functions[program.locations[at].method].is_synthetic
        };
        frames(program, call).filter(is_written).for_each(|at| self.calls.insert(0, at));
    }
}

//! Runs the passes on one function at a time, callees before their callers.

use uma_mil::{CallGraph, FuncId, Function, Program};

use crate::inline::{self, Inliner, Policy};
use crate::lengths::FixedLengths;
use crate::local;
use crate::simplify::simplify;
use crate::summary::Summaries;

/// Each round of inlining can expose the class of a receiver, and so more to inline.
const INLINING_ROUNDS: usize = 6;
const CLEANING_ROUNDS: usize = 8;

pub(crate) struct BottomUp {
    pub summaries: Summaries,
    inliner: Inliner,
    /// Present after the proofs, when loops and calls need no longer be those of the source.
    lengths: Option<FixedLengths>,
}

impl BottomUp {
    pub fn new(program: &Program, policy: Policy) -> BottomUp {
        BottomUp {
            summaries: Summaries::new(program),
            inliner: Inliner::new(program, policy),
            lengths: (!policy.keeps_sites).then(|| FixedLengths::new(program)),
        }
    }

    /// Improves the reachable functions for which `is_wanted` holds.
    pub fn run(&mut self, program: &mut Program, is_wanted: impl Fn(FuncId) -> bool) {
        let calls = CallGraph::new(program);
        for component in calls.components() {
            if !component.iter().any(|&id| is_wanted(id)) {
                continue;
            }
            if calls.is_recursive(component[0]) {
                self.summaries.update(program, component);
            }
            // The library's part of a cycle, such as `forEach`, may be inlined into the user's.
            let mut members = component.clone();
            members.sort_by_key(|&id| !program.is_library(id));
            for id in members.into_iter().filter(|&id| is_wanted(id)) {
                let declaration = program.functions[id].without_body();
                let mut function = std::mem::replace(&mut program.functions[id], declaration);
                self.improve(program, id, &mut function);
                program.functions[id] = function;
                if self.lengths.is_some()
                    && let Some(mut unfolded) = inline::unfold(program, id)
                {
                    check(program, id, &unfolded, "unfolding");
                    self.clean(program, id, &mut unfolded);
                    local::compact(&mut unfolded);
                    program.functions[id] = unfolded;
                }
                self.inliner.offer(program, &calls, id);
            }
            self.summaries.update(program, component);
        }
    }

    fn improve(&self, program: &mut Program, id: FuncId, function: &mut Function) {
        if !function.has_body() {
            return;
        }
        self.clean(program, id, function);
        let mut budget = self.inliner.budget(function);
        for _ in 0..INLINING_ROUNDS {
            let reshaped = self.reshape(program, id, function);
            if !(self.inliner.run(program, id, function, &mut budget) || reshaped) {
                break;
            }
            check(program, id, function, "inlining");
            self.clean(program, id, function);
        }
        local::remove_overwritten_stores(function);
        local::remove_dead_code(function);
        local::compact(function);
        check(program, id, function, "compaction");
    }

    /// The passes that change loops and calls beyond recognition. Tells whether any did.
    fn reshape(&self, program: &Program, id: FuncId, function: &mut Function) -> bool {
        let Some(lengths) = self.lengths.as_ref().filter(|_| !program.is_opaque(id)) else {
            return false;
        };
        let folded = lengths.fold(function);
        let unrolled = local::unroll_loops(function);
        if folded || unrolled {
            check(program, id, function, "unrolling");
            self.clean(program, id, function);
        }
        inline::expand_virtual_calls(program, function) || unrolled
    }

    /// Repeats the local passes while they give each other work.
    fn clean(&self, program: &Program, id: FuncId, function: &mut Function) {
        let run = |function: &mut Function, name, pass: &dyn Fn(&mut Function) -> bool| {
            let changed = pass(function);
            if changed {
                check(program, id, function, name);
            }
            changed
        };
        for _ in 0..CLEANING_ROUNDS {
            let pruned = run(function, "simplifying", &|f| simplify(program, &self.summaries, f));
            let exposed = run(function, "trivial parameters", &local::remove_trivial_params);
            run(function, "dead code", &local::remove_dead_code);
            run(function, "merging blocks", &local::merge_blocks);
            let threaded = run(function, "jump threading", &local::thread_jumps);
            let dissolved = run(function, "dissolving", &|f| local::replace_scalars(program, f));
            if dissolved {
                run(function, "trivial parameters", &local::remove_trivial_params);
            }
            if !(pruned || exposed || threaded || dissolved) {
                break;
            }
        }
    }
}

/// Drops the functions that nothing calls any more, and puts the others in normal form.
pub(crate) fn finish(program: &mut Program) {
    let calls = CallGraph::new(program);
    for (id, function) in &mut program.functions {
        if !calls.is_reachable(id) {
            *function = function.without_body();
        } else if function.has_body() {
            local::normalise(function);
        }
    }
}

fn check(program: &Program, id: FuncId, function: &Function, after: &str) {
    if uma_mil::checks_itself()
        && let Err(error) = program.verify_body(id, function)
    {
        panic!("after {after}: {error}");
    }
}

//! MIL to MIL passes.
//!
//! [`prepare`] brings a program into the form that the proofs rely on, and [`optimize`] makes it
//! fast once they are done. Source positions, variable names, loop marks and watches survive both.

mod aliased;
mod bottom_up;
mod fold;
mod identity;
mod initialisers;
mod inline;
mod lengths;
mod local;
mod rewrite;
mod simplify;
mod summary;
mod type_flow;

use uma_mil::Program;

use crate::bottom_up::BottomUp;
use crate::inline::Policy;
use crate::type_flow::TypeFlow;

/// Devirtualizes, inlines small functions and dissolves local objects, so that a loop over an
/// iterator becomes a loop over a cursor. Afterwards:
///
/// - functions that cannot run have no body, and a call that cannot return ends its block;
/// - blocks are numbered in reverse postorder, and the entry starts with all the constants;
/// - every loop has a preheader and one latch, which both end in a plain jump;
/// - a loop mark stands only on a loop's header, and no loop has been rotated or peeled;
/// - the edges of branches and switches carry no arguments.
pub fn prepare(program: &mut Program) {
    check(program, "lowering");
    TypeFlow::of(program).narrow(program);
    check(program, "type flow");
    initialisers::run_early(program);
    initialisers::remove_redundant(program);
    check(program, "class initialisation");

    let mut passes = BottomUp::new(program, Policy::BEFORE_PROOFS);
    passes.run(program, |_| true);
    // Inlining has told the callers of shared code apart, so a second look finds more.
    let flow = TypeFlow::of(program);
    let narrowed = flow.narrow(program);
    passes.run(program, |function| narrowed.contains(function));
    identity::number_objects(program, &flow);
    bottom_up::finish(program);
    check(program, "preparation");
}

/// Inlines what [`prepare`] left alone for the proofs' sake, and tidies up after the parallelizer.
/// The result has the same form as that of [`prepare`].
pub fn optimize(program: &mut Program) {
    let mut passes = BottomUp::new(program, Policy::AFTER_PROOFS);
    passes.run(program, |_| true);
    bottom_up::finish(program);
    aliased::forward_loads(program, &passes.summaries);
    program
        .functions
        .values_mut()
        .filter(|function| function.has_body())
        .for_each(local::hoist_lengths);
    check(program, "optimization");
}

fn check(program: &Program, after: &str) {
    if uma_mil::checks_itself()
        && let Err(error) = program.verify()
    {
        panic!("after {after}: {error}");
    }
}

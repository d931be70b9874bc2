//! Runs a program serially, and holds what the analyses claim against what really happens.
//!
//! `planter` puts probes into the program, and `checker` gets what they report. It keeps the call
//! `stack` and a `mirror` of the heap for the checks of `plans` and `shapes`. None of these shares
//! any reasoning with the analyses.

mod checker;
mod instrument;
mod mirror;
mod names;
mod plans;
mod planter;
mod probe;
mod report;
mod shapes;
mod stack;
mod watch;
mod work;

use uma_dependence::Analysis;
use uma_mil::Program;
use uma_runtime::HeapOptions;

use crate::checker::Checker;
pub use crate::report::{Finding, Report, SiteRecord, Tally};
pub use crate::watch::watch_sites;
pub use crate::work::{STEPS_WORTH_SHARING, SiteWork, Work, count_work};

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// The sites to treat as fully parallel, by their index in the analysis.
    pub assumed: &'a [usize],
    pub arguments: &'a [String],
    pub heap: HeapOptions,
    pub shows_output: bool,
}

/// `program` is as `analysis` saw it.
pub fn verify(
    program: &Program,
    analysis: &Analysis,
    options: Options,
) -> Result<Report, uma_codegen::Error> {
    let mut checker = Checker::new(program, analysis, options.assumed);
    let (instrumented, probes) = instrument::program(program, |planter| checker.plant(planter));
    let runtime = uma_codegen::load(instrumented, options.heap)?;
    if !options.shows_output {
        runtime.mute();
    }
    let status = runtime.run_observed(options.arguments, &mut |probe, words| {
        checker.observe(&probes[probe as usize], words);
    });
    Ok(checker.finish(status))
}

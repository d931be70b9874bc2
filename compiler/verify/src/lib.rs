//! Runs a program serially, and holds what the analyses claim against what really happens.
//!
//! `instrument` has the `planter` put probes into the program, and `checker` gets what they report.
//! It keeps the call `stack` and a `mirror` of the heap for the checks of `plans`, `shapes`,
//! `effects` and `aliases`. None of these shares any reasoning with the analyses.
//!
//! `uma advise --profile` plants probes too: `watch` looks for conflicts, and `work` counts steps.

mod aliases;
mod checker;
mod effects;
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

use uma_alias::Aliases;
use uma_dependence::Analysis;
use uma_effects::{Effects, Instance};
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
    /// Whose effect summaries to check, if not the base instance's. The verdicts always rest on that.
    pub instances: &'a [Instance],
}

/// What the analyses say of one program.
#[derive(Clone, Copy)]
pub struct Claims<'a> {
    pub analysis: &'a Analysis,
    pub effects: &'a [Effects],
    pub aliases: &'a Aliases,
}

/// `program` is as `analysis` saw it.
pub fn verify(
    program: &Program,
    analysis: &Analysis,
    options: Options,
) -> Result<Report, uma_codegen::Error> {
    let instances =
        if options.instances.is_empty() { &[Instance::BASE] } else { options.instances };
    let effects: &Vec<_> = &instances.iter().map(|&it| Effects::analyse(program, it)).collect();
    verify_claims(
        program,
        Claims { analysis, effects, aliases: &Aliases::analyse(program) },
        options,
    )
}

pub fn verify_claims(
    program: &Program,
    claims: Claims,
    options: Options,
) -> Result<Report, uma_codegen::Error> {
    let mut checker = Checker::new(program, claims.analysis, options.assumed);
    checker.also_check(claims.effects, claims.aliases);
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

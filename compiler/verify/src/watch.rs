//! Checks the sites and no other claim, for a limited time, to tell which serial ones conflict.

use std::time::{Duration, Instant};

use uma_dependence::Analysis;
use uma_mil::Program;
use uma_runtime::HeapOptions;

use crate::checker::Checker;
use crate::instrument;
use crate::report::Report;

/// Reading the clock at every probe would double the time.
const PROBES_PER_LOOK: u64 = 1 << 16;

/// Hands `receive` the report when the run ends, or after `patience` if that is sooner. A run
/// cannot be stopped from within, so `receive` should end the process.
pub fn watch_sites(
    program: &Program,
    analysis: &Analysis,
    arguments: &[String],
    patience: Duration,
    mut receive: impl FnMut(Report),
) -> Result<(), uma_codegen::Error> {
    let checker = Checker::new(program, analysis, &[]);
    let (instrumented, probes) =
        instrument::program(program, |planter| checker.plant_sites(planter));
    let runtime = uma_codegen::load(instrumented, HeapOptions::default())?;
    runtime.mute();
    let (mut checker, mut count) = (Some(checker), 0_u64);
    let start = Instant::now();
    let status = runtime.run_observed(arguments, &mut |probe, words| {
        count += 1;
        if let Some(checker) =
            checker.take_if(|_| count.is_multiple_of(PROBES_PER_LOOK) && start.elapsed() > patience)
        {
            receive(Report { is_complete: false, ..checker.finish(0) });
        }
        checker.iter_mut().for_each(|checker| checker.observe(&probes[probe as usize], words));
    });
    checker.into_iter().for_each(|checker| receive(checker.finish(status)));
    Ok(())
}

//! `uma verify`.

use std::process::ExitCode;

use crate::arguments::{Heap, Instances, Output, ProgramArguments, SourceLine, Sources};
use crate::failure::{Failure, Outcome};
use crate::pipeline::{self, Analysed};

/// The exit status when a run contradicts a claim.
const CONTRADICTED: u8 = 3;

/// Run a program serially, and hold each claim of the analyses against what really happens
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// Treat the site at this line as parallel, to see what would collide
    #[arg(long, value_name = "FILE:LINE")]
    assume: Vec<SourceLine>,
    #[command(flatten)]
    instances: Instances,
    /// Let the program print, before the report
    #[arg(long)]
    show_output: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    heap: Heap,
    #[command(flatten)]
    program: ProgramArguments,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let Analysed { program, analysis, .. } = pipeline::analyse(&arguments.sources)?;
    let mut assumed = Vec::new();
    for line in &arguments.assume {
        assumed.extend(line.sites_in(&program, &analysis.sites)?);
    }
    let options = uma_verify::Options {
        assumed: &assumed,
        arguments: &arguments.program.words,
        heap: arguments.heap.options(),
        shows_output: arguments.show_output,
        instances: &arguments.instances.chosen().map(|preset| preset.1).collect::<Vec<_>>(),
    };
    let report = uma_verify::verify(&program, &analysis, options)?;
    arguments.output.write(&report.text(&program, &analysis.sites))?;
    match report.contradictions() {
        0 if report.is_complete => Ok(ExitCode::SUCCESS),
        0 => Err(Failure::usage("the run is too large to check to its end")),
        _ => Ok(ExitCode::from(CONTRADICTED)),
    }
}

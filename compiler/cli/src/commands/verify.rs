//! `uma verify`.

use std::process::ExitCode;

use uma_dependence::Site;
use uma_mil::Program;

use crate::arguments::{Heap, Output, ProgramArguments, SourceLine, Sources};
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
        assumed.extend(sites_at(&program, &analysis.sites, line)?);
    }
    let options = uma_verify::Options {
        assumed: &assumed,
        arguments: &arguments.program.words,
        heap: arguments.heap.options(),
        shows_output: arguments.show_output,
    };
    let report = uma_verify::verify(&program, &analysis, options)?;
    arguments.output.write(&report.text(&program, &analysis.sites))?;
    match report.contradictions() {
        0 if report.is_complete => Ok(ExitCode::SUCCESS),
        0 => Err(Failure::usage("the run is too large to check to its end")),
        _ => Ok(ExitCode::from(CONTRADICTED)),
    }
}

fn sites_at(program: &Program, sites: &[Site], line: &SourceLine) -> Result<Vec<usize>, Failure> {
    let file = line.file_in(program)?;
    let places = sites.iter().map(|site| &program.locations[site.loc]).enumerate();
    let in_file = places.filter(|(_, at)| at.file == file);
    let found: Vec<usize> =
        in_file.clone().filter(|(_, at)| at.line == line.line).map(|it| it.0).collect();
    if !found.is_empty() {
        return Ok(found);
    }
    let nearest = in_file.map(|(_, at)| at.line).min_by_key(|other| other.abs_diff(line.line));
    let hint =
        nearest.map(|nearest| format!("; the nearest is at line {nearest}")).unwrap_or_default();
    let path = &program.files[file].path;
    Err(Failure::usage(format!("no loop or group of calls starts at {path}:{}{hint}", line.line)))
}

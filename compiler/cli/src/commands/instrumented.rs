//! `uma instrumented`: the runs that `uma advise --profile` starts. It is not for people.

use std::process::ExitCode;
use std::time::Duration;

use crate::arguments::{ProgramArguments, Sources};
use crate::failure::Outcome;
use crate::pipeline::{self, Analysed};
use crate::profile::{Conflicts, Counts};
use crate::trial::hand_back;

/// Watching every access is too slow for the whole of a long run.
const PATIENCE: Duration = Duration::from_secs(5);

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_enum)]
    subject: Subject,
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    program: ProgramArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Subject {
    Work,
    Conflicts,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let Analysed { program, analysis, .. } = pipeline::analyse(&arguments.sources)?;
    let words = &arguments.program.words;
    match arguments.subject {
        Subject::Work => {
            let tasks = uma_parallelize::parallelize(&mut program.clone(), &analysis.sites, false);
            let group = |plans: &Vec<Result<usize, _>>| {
                plans.iter().flatten().next().map(|&index| tasks.sites.sites[index].account)
            };
            let groups: Vec<Option<usize>> = tasks.outcomes.iter().map(group).collect();
            let work = uma_verify::count_work(&program, &analysis.sites, &groups, words)?;
            hand_back(&Counts { work, groups });
        }
        Subject::Conflicts => {
            uma_verify::watch_sites(&program, &analysis, words, PATIENCE, |report| {
                let seen = report.sites.iter().map(|site| {
                    (site.finding.is_some() || site.runs > 0).then_some(site.finding.is_some())
                });
                hand_back(&Conflicts { is_complete: report.is_complete, seen: seen.collect() });
                std::process::exit(0)
            })?
        }
    }
    Ok(ExitCode::SUCCESS)
}

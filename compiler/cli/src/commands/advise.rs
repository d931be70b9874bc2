//! `uma advise`.

use std::io::Write;
use std::process::ExitCode;

use uma_dependence::Verdict;
use uma_report::advice::{Advice, TextStyle};
use uma_report::listing::Listing;

use crate::arguments::{Output, SourceLine, Sources};
use crate::failure::Outcome;
use crate::measurement::why_refused;
use crate::pipeline::{self, Analysed};
use crate::terminal::{self, Progress};

/// The exit status if a site that `--require` names falls short.
const REQUIREMENT_FAILED: u8 = 1;

/// Say which loops and calls can run in parallel, and why the others cannot
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Explain every site in the text, trivial ones too
    #[arg(long)]
    all: bool,
    /// Exit with status 1 unless the site at this line is parallel
    #[arg(long, value_name = "FILE:LINE")]
    require: Vec<SourceLine>,
    /// The worst verdict that --require accepts [default: parallel]
    #[arg(long, value_enum, value_name = "VERDICT", requires = "require")]
    at_least: Option<Least>,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Least {
    Parallel,
    Ordered,
    Guarded,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let progress = Progress::start("analysing");
    let Analysed { mut program, effects, analysis } = pipeline::analyse(&arguments.sources)?;
    let sites = &analysis.sites;
    let mut required = Vec::new();
    for line in &arguments.require {
        required.extend(line.sites_in(&program, sites)?);
    }
    let sources = arguments.sources.load()?;
    let listing = Listing::new(&sources);
    let mut advice = Advice::new(&program, &effects, sites, &listing);
    let outcomes = uma_parallelize::parallelize(&mut program, sites, false).outcomes;
    for (site, plans) in outcomes.iter().enumerate() {
        if let (Some(&Err(refusal)), true) = (plans.first(), plans.iter().all(Result::is_err)) {
            advice.set_unshared(site, why_refused(refusal));
        }
    }
    drop(progress);

    let is_coloured = arguments.output.file.is_none() && terminal::wants_colour();
    let written = arguments.output.write(&match arguments.format {
        Format::Text => advice.text(TextStyle { is_coloured, shows_all: arguments.all }),
        Format::Json => advice.json(),
    });
    let least = match arguments.at_least.unwrap_or(Least::Parallel) {
        Least::Parallel => Verdict::Parallel,
        Least::Ordered => Verdict::Ordered,
        Least::Guarded => Verdict::Guarded,
    };
    required.retain(|&site| sites[site].verdict > least);
    for &site in &required {
        let (least, brief) = (least.name(), advice.brief(site));
        // If standard error is closed, the status still tells.
        drop(writeln!(std::io::stderr(), "error: required to be {least}, but {brief}"));
    }
    // A reader that has gone must not hide a failed requirement.
    match required.is_empty() {
        true => written.map(|()| ExitCode::SUCCESS),
        false => Ok(ExitCode::from(REQUIREMENT_FAILED)),
    }
}

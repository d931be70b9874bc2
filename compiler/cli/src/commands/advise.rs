//! `uma advise`.

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use uma_dependence::Verdict;
use uma_report::advice::{Advice, TextStyle};
use uma_report::listing::Listing;
use uma_report::shape::{Scope, ShapeReport};

use crate::arguments::{Output, ProgramArguments, SourceLine, Sources};
use crate::failure::{Failure, Outcome};
use crate::measurement::why_refused;
use crate::pipeline::{self, Analysed};
use crate::terminal::{self, Progress};
use crate::trial::Trial;

/// The exit status if a site that `--require` names falls short.
const REQUIREMENT_FAILED: u8 = 1;

/// Say which loops and calls can run in parallel, and why the others cannot
#[derive(clap::Args)]
#[command(after_help = "Examples:
  uma advise src
  uma advise --profile --format html -o advice.html src -- 1000
  uma advise --require Mesh.java:50 src")]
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
    /// Run the program to rank the sites by their time, and project its speed-up
    #[arg(long)]
    profile: bool,
    /// The profiled program's standard input [default: none]
    #[arg(long, value_name = "FILE", requires = "profile")]
    input: Option<PathBuf>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    program: ProgramArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// SARIF 2.1.0, for editors and code review
    Sarif,
    /// One page with the source, the reasons and pictures of the heap
    Html,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Least {
    Parallel,
    Ordered,
    Guarded,
}

pub fn execute(arguments: Arguments) -> Outcome {
    if !arguments.profile && !arguments.program.words.is_empty() {
        return Err(Failure::usage(
            "the program's arguments are only for --profile, which runs it",
        ));
    }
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
    let is_pictured = matches!(arguments.format, Format::Html);
    let shapes = is_pictured.then(|| ShapeReport::new(&program, &effects, Scope::Sites(sites)));
    let outcomes = uma_parallelize::parallelize(&mut program, sites, false).outcomes;
    advice.set_unshared(outcomes.iter().enumerate().filter_map(|(site, plans)| {
        let refusal = plans.first()?.err().filter(|_| plans.iter().all(Result::is_err))?;
        Some((site, why_refused(refusal)))
    }));
    if arguments.profile {
        let (sources, input) = (&arguments.sources, arguments.input.as_deref());
        let trial = Trial { sources, arguments: &arguments.program.words, input };
        let (whole, profiles) = trial.profile(sites, &progress)?;
        advice.set_profile(whole, profiles);
    }
    let is_coloured = arguments.output.file.is_none() && terminal::wants_colour();
    let report = match (shapes, arguments.format) {
        (Some(shapes), _) => advice.html(&shapes),
        (None, Format::Json) => advice.json(),
        (None, Format::Sarif) => advice.sarif(),
        (None, _) => advice.text(TextStyle { is_coloured, shows_all: arguments.all }),
    };
    drop(progress);

    let written = arguments.output.write(&report);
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

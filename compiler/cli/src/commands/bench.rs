//! `uma bench`: runs a program serially and in parallel, in turns and each time in a new process.

mod table;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::{ExitCode, Stdio};
use std::time::Instant;

use serde::Serialize;
use uma_runtime::schedule::Schedule;

use super::run::thread_count;
use crate::arguments::{Output, ProgramArguments, Sources};
use crate::failure::{Failure, Outcome};
use crate::measurement::{Measurement, SiteRow};
use crate::pipeline;
use crate::terminal::Progress;
use crate::trial::Trial;

/// The exit status if some run printed something else, or ended otherwise.
const OUTPUTS_DIFFER: u8 = 1;

/// Time a program serially and in parallel, as a whole and site by site
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// The numbers of threads to try, such as 1,2,4 [default: one for each core]
    #[arg(long, value_name = "N,..", value_delimiter = ',', value_parser = thread_count)]
    threads: Vec<NonZeroUsize>,
    /// How often to run each
    #[arg(long, value_name = "N", default_value = "5")]
    runs: NonZeroUsize,
    /// The program's standard input [default: none]
    #[arg(long, value_name = "FILE")]
    input: Option<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    program: ProgramArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Serial,
    /// Serial, with the clock read at each site.
    Timed,
    Parallel(NonZeroUsize),
}

struct Run {
    /// With start-up and compilation.
    seconds: f64,
    measurement: Measurement,
}

#[derive(Clone, Copy, Serialize)]
struct Times {
    median: f64,
    least: f64,
    most: f64,
}

#[derive(Serialize)]
struct Whole {
    /// From starting `uma` to its end, and from the start of `main` to its end.
    total_seconds: Times,
    run_seconds: Times,
}

#[derive(Serialize)]
struct Parallel {
    threads: usize,
    /// No more than there are cores.
    threads_used: usize,
    #[serde(flatten)]
    whole: Whole,
    total_speedup: f64,
    run_speedup: f64,
    sites: Vec<Site>,
}

#[derive(Serialize)]
struct Site {
    file: String,
    line: u32,
    method: String,
    kind: String,
    verdict: String,
    used_threads: bool,
    reason: Option<String>,
    /// These are missing for a site that is tiny, or is only entered inside another.
    serial_seconds: Option<Times>,
    parallel_seconds: Option<Times>,
    speedup: Option<f64>,
}

#[derive(Serialize)]
struct Report {
    version: u32,
    runs: usize,
    exit_status: Option<i32>,
    serial: Whole,
    parallel: Vec<Parallel>,
}

pub fn execute(arguments: Arguments) -> Outcome {
    // A refused program is reported once, and in colour.
    pipeline::prepare(&arguments.sources, None)?;
    let mut counts = arguments.threads.clone();
    if counts.is_empty() {
        counts.extend(NonZeroUsize::new(Schedule::Auto.threads(None)));
    }
    let parallel = counts.iter().map(|&count| Mode::Parallel(count));
    let modes: Vec<Mode> = [Mode::Serial, Mode::Timed].into_iter().chain(parallel).collect();

    let mut runs: Vec<Vec<Run>> = modes.iter().map(|_| Vec::new()).collect();
    let (mut expected, progress) = (None, Progress::start("starting"));
    for round in 1..=arguments.runs.get() {
        progress.step(format!("round {round} of {}", arguments.runs));
        for (&mode, runs) in modes.iter().zip(&mut runs) {
            let (run, ending) = run_once(&arguments, mode)?;
            if *expected.get_or_insert_with(|| ending.clone()) != ending {
                drop(progress);
                eprintln!("error: {}", difference(mode));
                return Ok(ExitCode::from(OUTPUTS_DIFFER));
            }
            runs.push(run);
        }
    }
    drop(progress);

    let serial = Whole::of(&runs[0]);
    let compare = |(count, parallel): (&NonZeroUsize, &Vec<Run>)| {
        Parallel::of(count.get(), parallel, &serial, &runs[1])
    };
    let report = Report {
        version: 1,
        runs: arguments.runs.get(),
        exit_status: expected.and_then(|ending| ending.0),
        parallel: counts.iter().zip(&runs[2..]).map(compare).collect(),
        serial,
    };
    arguments.output.write(&match arguments.format {
        Format::Text => table::text(&report),
        Format::Json => serde_json::to_string_pretty(&report).map_err(Failure::usage)? + "\n",
    })?;
    Ok(ExitCode::SUCCESS)
}

fn difference(mode: Mode) -> String {
    match mode {
        Mode::Serial | Mode::Timed => "two serial runs differ in their output or exit status, so \
            nothing can be compared; does the program print times or unseeded random numbers?"
            .into(),
        Mode::Parallel(threads) => {
            format!(
                "a run on {threads} threads differs from the serial one in its output or exit status"
            )
        }
    }
}

/// A run's exit status and standard output.
type Ending = (Option<i32>, Vec<u8>);

fn run_once(arguments: &Arguments, mode: Mode) -> Result<(Run, Ending), Failure> {
    let threads;
    let flags: &[&str] = match mode {
        Mode::Serial => &[],
        Mode::Timed => &["--parallelize", "--schedule", "timed"],
        Mode::Parallel(count) => {
            threads = count.to_string();
            &["--parallelize", "--threads", &threads]
        }
    };
    let trial = Trial {
        sources: &arguments.sources,
        arguments: &arguments.program.words,
        input: arguments.input.as_deref(),
    };
    let start = Instant::now();
    let (measurement, output) =
        trial.run(&[&["run", "--measure"], flags].concat(), Stdio::piped())?;
    let seconds = start.elapsed().as_secs_f64();
    Ok((Run { seconds, measurement }, (output.status.code(), output.stdout)))
}

impl Times {
    /// There is at least one.
    fn of(seconds: impl Iterator<Item = f64>) -> Times {
        let mut sorted: Vec<f64> = seconds.collect();
        sorted.sort_by(f64::total_cmp);
        let last = sorted.len() - 1;
        let median = sorted[last / 2].midpoint(sorted[last.div_ceil(2)]);
        Times { median, least: sorted[0], most: sorted[last] }
    }
}

impl Whole {
    fn of(runs: &[Run]) -> Whole {
        Whole {
            total_seconds: Times::of(runs.iter().map(|run| run.seconds)),
            run_seconds: Times::of(runs.iter().map(|run| run.measurement.seconds)),
        }
    }
}

impl Parallel {
    fn of(threads: usize, runs: &[Run], serial: &Whole, timed: &[Run]) -> Parallel {
        let whole = Whole::of(runs);
        let rows = |runs: &[Run], index: usize| -> Vec<SiteRow> {
            runs.iter().map(|run| run.measurement.sites[index].clone()).collect()
        };
        let indices = 0..runs[0].measurement.sites.len();
        Parallel {
            threads,
            threads_used: runs[0].measurement.threads,
            total_speedup: serial.total_seconds.median / whole.total_seconds.median,
            run_speedup: serial.run_seconds.median / whole.run_seconds.median,
            whole,
            sites: indices.map(|index| Site::of(&rows(timed, index), &rows(runs, index))).collect(),
        }
    }
}

impl Site {
    fn of(serial: &[SiteRow], parallel: &[SiteRow]) -> Site {
        let helped = parallel.iter().filter(|row| row.helped > 0).count();
        let used_threads = 2 * helped >= parallel.len();
        let times = |rows: &[SiteRow]| {
            // A visit that is tiny except for compiling it says nothing about the site.
            let is_timed = rows.iter().all(|row| row.visits > 0 && row.seconds >= 1e-4);
            is_timed.then(|| Times::of(rows.iter().map(|row| row.seconds)))
        };
        let both = times(serial).zip(times(parallel));
        let SiteRow { file, line, method, kind, verdict, .. } = parallel[0].clone();
        Site {
            file,
            line,
            method,
            kind,
            verdict,
            used_threads,
            reason: parallel.iter().find_map(|row| row.reason.clone()).filter(|_| !used_threads),
            serial_seconds: both.map(|times| times.0),
            parallel_seconds: both.map(|times| times.1),
            speedup: both.map(|(serial, parallel)| serial.median / parallel.median),
        }
    }
}

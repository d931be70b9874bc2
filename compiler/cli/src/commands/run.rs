//! `uma run`.

use std::num::NonZeroUsize;
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use uma_runtime::schedule::{self, Schedule};

use crate::arguments::{Heap, ProgramArguments, Sources};
use crate::failure::{Failure, Outcome};
use crate::measurement::{Measurement, SiteRow};
use crate::{pipeline, trial};

/// More would only exhaust the address space with stacks.
const MOST_THREADS: usize = 1024;

/// Compile a program and run it
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// Run the loops and calls that are proved independent on all cores
    #[arg(long)]
    parallelize: bool,
    /// How many threads to use at most [default: one for each core]
    #[arg(long, value_name = "N", requires = "parallelize", value_parser = thread_count)]
    threads: Option<NonZeroUsize>,
    /// How to share out the work [default: auto]
    #[arg(long, value_enum, requires = "parallelize")]
    schedule: Option<ScheduleName>,
    /// Picks the order for `--schedule shuffle`
    #[arg(long, value_name = "N", requires = "parallelize")]
    seed: Option<u64>,
    /// End standard error with the measurements that `uma bench` reads
    #[arg(long, hide = true)]
    measure: bool,
    #[command(flatten)]
    heap: Heap,
    #[command(flatten)]
    program: ProgramArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum ScheduleName {
    /// Only where threads pay
    Auto,
    /// Split every site as finely as possible, whatever it costs
    Eager,
    /// As eager, but on one thread in a random order, so that a wrong verdict shows
    Shuffle,
    #[value(hide = true)]
    Timed,
}

pub fn thread_count(text: &str) -> Result<NonZeroUsize, String> {
    let count = text.parse::<NonZeroUsize>().ok().filter(|count| count.get() <= MOST_THREADS);
    count.ok_or_else(|| format!("expected a whole number from 1 to {MOST_THREADS}"))
}

pub fn execute(arguments: Arguments) -> Outcome {
    let schedule = match (arguments.schedule.unwrap_or(ScheduleName::Auto), arguments.seed) {
        (ScheduleName::Shuffle, seed) => Schedule::Shuffle { seed: seed.unwrap_or(0) },
        (_, Some(_)) => return Err(Failure::usage("--seed is only for `--schedule shuffle`")),
        (ScheduleName::Auto, _) => Schedule::Auto,
        (ScheduleName::Eager, _) => Schedule::Eager,
        (ScheduleName::Timed, _) => Schedule::Timed,
    };
    let threads = if arguments.parallelize { schedule.threads(arguments.threads) } else { 1 };
    let (status, measurement) = match (schedule, threads) {
        (Schedule::Auto, 1) => run_serially(&arguments)?,
        _ => run_in_parallel(&arguments, schedule, threads)?,
    };
    if arguments.measure {
        trial::hand_back(&measurement);
    }
    Ok(ExitCode::from(status as u8))
}

fn run_serially(arguments: &Arguments) -> Result<(i32, Measurement), Failure> {
    let program = pipeline::compile(&arguments.sources)?;
    let runtime = uma_codegen::load(program, arguments.heap.options())?;
    let start = Instant::now();
    let status = runtime.run(&arguments.program.words);
    // The process is about to end, which frees everything faster.
    std::mem::forget(runtime);
    Ok((status, Measurement::new(1, start.elapsed(), Vec::new())))
}

fn run_in_parallel(
    arguments: &Arguments,
    schedule: Schedule,
    threads: usize,
) -> Result<(i32, Measurement), Failure> {
    let mut analysed = pipeline::analyse(&arguments.sources)?;
    let mut tasks = pipeline::parallelize(&mut analysed, schedule);
    let pipeline::Analysed { program, effects, analysis } = analysed;
    let mut rows: Vec<_> = analysis.sites.iter().map(|site| SiteRow::new(&program, site)).collect();
    // Freeing these would only delay the program.
    std::mem::forget((effects, analysis));
    let runtime = Arc::new(uma_codegen::load(program, arguments.heap.options())?);
    std::mem::forget(Arc::clone(&runtime));
    tasks.sites.entries = tasks.tasks.iter().copied().map(uma_codegen::entry_of).collect();

    let start = Instant::now();
    // SAFETY: the sites are those that the parallelizer gave this program.
    let (status, reports) =
        unsafe { schedule::run(runtime, tasks.sites, schedule, threads, &arguments.program.words) };
    let time = start.elapsed();
    rows.iter_mut().zip(&tasks.outcomes).for_each(|(row, plans)| row.fill_in(plans, &reports));
    Ok((status, Measurement::new(threads, time, rows)))
}

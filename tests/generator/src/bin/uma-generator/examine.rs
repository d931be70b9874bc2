//! Compiles one program once and runs it in each way, with a heading before what each prints.

use std::sync::Arc;

use uma_alias::{Aliases, Lists, PlainSets};
use uma_dependence::{Analysis, SiteKind, Verdict};
use uma_effects::{Effects, Instance};
use uma_generator::SUPPORT_CLASS;
use uma_mil::Program;
use uma_runtime::schedule::{self, Schedule};
use uma_runtime::{HeapOptions, WORKER_STACK_BYTES};
use uma_verify::Report;

use crate::Fallible;

/// Starts a heading. No generated program prints it.
pub const MARK: char = '\u{1}';
pub const COMPILING: &str = "compiling";
pub const REFUSED: &str = "refused";
pub const VERIFIED: &str = "verify";
pub const CONTRADICTED: &str = "contradicted";
pub const FEATURES: &str = "features";

/// What a program can show in its run. Sites that only take checksums do not count.
pub const FEATURE_NAMES: [&str; 6] = [
    "a `parallel` site that writes the heap",
    "a real dependence through the heap",
    "an `ordered` site",
    "a `guarded` site whose guards passed",
    "a `guarded` site whose guards failed",
    "an end by an exception or `System.exit`",
];

const EAGER_THREADS: usize = 3;
const HEAP_BYTES: usize = 64 << 20;

#[derive(clap::Args, Clone, Debug, Default)]
pub struct Checks {
    /// Also run the optimized serial code, and the `auto` schedule. The run that `verify` makes is not optimized
    #[arg(long)]
    pub optimizer: bool,
    /// Collect garbage very often
    #[arg(long)]
    pub gc_stress: bool,
    /// Leave out the parallel schedules, which take half of the time
    #[arg(long)]
    pub verify_only: bool,
    /// Verify the effect summaries of every instance, and compare alias lists with plain sets
    #[arg(long)]
    pub all_instances: bool,
}

impl Checks {
    pub fn words(&self) -> Vec<String> {
        let flags = [
            (self.optimizer, "--optimizer"),
            (self.gc_stress, "--gc-stress"),
            (self.verify_only, "--verify-only"),
            (self.all_instances, "--all-instances"),
        ];
        flags.iter().filter(|flag| flag.0).map(|flag| flag.1.into()).collect()
    }

    fn heap(&self) -> HeapOptions {
        HeapOptions { max_bytes: Some(HEAP_BYTES), is_stressed: self.gc_stress }
    }
}

pub fn standard_input(checks: Checks) -> Fallible<()> {
    let source = std::io::read_to_string(std::io::stdin())?;
    let thread = std::thread::Builder::new().stack_size(2 * WORKER_STACK_BYTES);
    thread.spawn(move || examine(&source, &checks))?.join().map_err(|_| "the compiler panicked")?
}

fn heading(name: &str) {
    println!("{MARK}{name}");
}

fn examine(source: &str, checks: &Checks) -> Fallible<()> {
    heading(COMPILING);
    let mut sources = uma_frontend::Sources::default();
    sources.add("Main.java", source);
    let Ok(mut program) = uma_frontend::compile(&sources, &Default::default()).map_err(|errors| {
        heading(REFUSED);
        errors.print();
    }) else {
        return Ok(());
    };
    uma_optimize::prepare(&mut program);
    let analysis = uma_dependence::analyse(&program, &Effects::analyse(&program, Instance::BASE));

    heading(VERIFIED);
    let presets = Instance::PRESETS.iter().filter(|_| checks.all_instances);
    let instances: &Vec<_> = &presets.map(|preset| preset.1).collect();
    let options = uma_verify::Options {
        instances,
        heap: checks.heap(),
        shows_output: true,
        ..Default::default()
    };
    let report = uma_verify::verify(&program, &analysis, options)?;
    println!("status {}", report.status);
    if report.contradictions() > 0 {
        heading(CONTRADICTED);
        print!("{}", report.text(&program, &analysis.sites));
        return Ok(());
    }
    if checks.all_instances && !alias_representations_agree(&program) {
        heading(CONTRADICTED);
        println!("alias lists and plain sets differ");
        return Ok(());
    }
    heading(FEATURES);
    let features = features(source, &program, &analysis, &report);
    println!("{}", features.map(|it| if it { "1" } else { "0" }).concat());

    if checks.optimizer {
        heading("the optimized run");
        let mut program = program.clone();
        uma_optimize::optimize(&mut program);
        println!("status {}", uma_codegen::load(program, checks.heap())?.run(&[]));
    }
    if checks.verify_only {
        return Ok(());
    }
    if checks.optimizer {
        run_in_parallel(
            program.clone(),
            &analysis,
            &[("the auto run", Schedule::Auto, 2)],
            checks,
        )?;
    }
    let exhaustive = [
        ("the shuffled run", Schedule::Shuffle { seed: source.len() as u64 }, 1),
        ("the eager run", Schedule::Eager, EAGER_THREADS),
    ];
    run_in_parallel(program, &analysis, &exhaustive, checks)
}

fn alias_representations_agree(program: &Program) -> bool {
    let (lists, sets) =
        (Aliases::<Lists>::analyse(program), Aliases::<PlainSets>::analyse(program));
    program.functions.keys().all(|function| lists.points(function) == sets.points(function))
}

/// Each run has a name, a schedule and a number of threads. All are exhaustive, or none.
fn run_in_parallel(
    mut program: Program,
    analysis: &Analysis,
    runs: &[(&str, Schedule, usize)],
    checks: &Checks,
) -> Fallible<()> {
    heading(COMPILING);
    let mut tasks =
        uma_parallelize::parallelize(&mut program, &analysis.sites, runs[0].1.is_exhaustive());
    uma_optimize::optimize(&mut program);
    tasks.sites.entries = tasks.tasks.iter().copied().map(uma_codegen::entry_of).collect();
    for &(name, schedule, threads) in runs {
        heading(name);
        let runtime = Arc::new(uma_codegen::load(program.clone(), checks.heap())?);
        // SAFETY: the sites are those that the parallelizer gave this program.
        let (status, _) =
            unsafe { schedule::run(runtime, tasks.sites.clone(), schedule, threads, &[]) };
        println!("status {status}");
    }
    Ok(())
}

fn features(
    source: &str,
    program: &Program,
    analysis: &Analysis,
    report: &Report,
) -> [bool; FEATURE_NAMES.len()] {
    let mut found = [false; FEATURE_NAMES.len()];
    for (site, record) in analysis.sites.iter().zip(&report.sites) {
        let class = &program.classes[program.functions[site.method].owner];
        let has_run_as = |verdict| site.verdict == verdict && record.runs > 0;
        let shown = [
            has_run_as(Verdict::Parallel) && !site.evidence.writes.is_empty(),
            record.is_heap_conflict,
            has_run_as(Verdict::Ordered),
            has_run_as(Verdict::Guarded),
            site.verdict == Verdict::Guarded && record.skipped > 0,
            report.status != 0,
        ];
        let line = source.lines().nth(program.locations[site.loc].line as usize - 1);
        let calls_support =
            site.kind == SiteKind::Calls && line.is_some_and(|it| it.contains(SUPPORT_CLASS));
        if class.simple_name != SUPPORT_CLASS && !calls_support {
            found.iter_mut().zip(shown).for_each(|(found, shown)| *found |= shown);
        }
    }
    found
}

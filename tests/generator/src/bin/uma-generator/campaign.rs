//! Tests a range of seeds, and reports the faults and what the programs had in them.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

use uma_generator::Grammar;

use crate::Fallible;
use crate::examine::{Checks, FEATURE_NAMES};
use crate::jvm::{self, Sample};
use crate::trial::{self, Clean, Fault};

#[derive(clap::Args)]
pub struct Arguments {
    /// The first seed
    #[arg(long, default_value_t = 0)]
    from: u64,
    /// How many programs to test
    #[arg(long, default_value_t = 1000)]
    count: u64,
    /// Start no program after this many seconds
    #[arg(long)]
    seconds: Option<u64>,
    /// Start no program after one has failed
    #[arg(long)]
    fail_fast: bool,
    /// How many programs to test at once
    #[arg(long, default_value_t = 1)]
    jobs: usize,
    /// Also run this many of them on the JVM, if one is installed
    #[arg(long, value_name = "COUNT", default_value_t = 0)]
    jvm: usize,
    /// Save each program that fails in this folder
    #[arg(long, value_name = "FOLDER")]
    finds: Option<PathBuf>,
    /// Leave the programs that fail as they are. Otherwise the first of each kind is shrunk
    #[arg(long)]
    no_shrink: bool,
    /// Use the templates in these files, not the built-in ones
    #[arg(long, value_name = "FILE", num_args = 1..)]
    grammar: Vec<PathBuf>,
    #[command(flatten)]
    checks: Checks,
}

struct Tested {
    seed: u64,
    source: String,
    outcome: Result<Clean, Fault>,
}

/// Tells whether every program was clean.
pub fn run(arguments: &Arguments) -> Fallible<bool> {
    let start = Instant::now();
    let tested = test_all(arguments)?;
    let (count, time) = (tested.len(), start.elapsed());
    let (mut samples, mut kinds) = (Vec::new(), Vec::new());
    let mut shown = [0; FEATURE_NAMES.len()];
    for Tested { seed, source, outcome } in tested {
        match outcome {
            Ok(Clean { output, features }) => {
                shown.iter_mut().zip(features).for_each(|(sum, has)| *sum += usize::from(has));
                let is_sampled = samples.len() < arguments.jvm && jvm::can_run(&source);
                samples.extend(is_sampled.then_some(Sample { seed, source, output }));
            }
            Err(fault) => {
                let is_left = arguments.no_shrink || kinds.contains(&fault.kind);
                kinds.push(fault.kind.clone());
                let (source, fault) = if is_left {
                    (source, fault)
                } else {
                    trial::shrink(&source, fault, &arguments.checks)?
                };
                report(arguments, seed, &source, &fault, !is_left)?;
            }
        }
    }
    if !samples.is_empty() && jvm::is_installed() {
        for (sample, fault) in jvm::compare(&samples)? {
            report(arguments, sample.seed, &sample.source, &fault, false)?;
            kinds.push(fault.kind);
        }
        println!("{} programs were also run on the JVM", samples.len());
    }
    let each = time.as_millis() / count.max(1) as u128;
    println!(
        "{count} programs from seed {}, {each} ms each, {} failed",
        arguments.from,
        kinds.len()
    );
    for (name, shown) in FEATURE_NAMES.iter().zip(shown) {
        println!("{:3}% had {name}", 100 * shown / count.max(1));
    }
    Ok(kinds.is_empty())
}

fn test_all(arguments: &Arguments) -> Fallible<Vec<Tested>> {
    let texts: Result<String, _> = arguments.grammar.iter().map(std::fs::read_to_string).collect();
    let grammar = Some(texts?).filter(|text| !text.is_empty());
    let grammar = grammar.map(|text| Grammar::parse(&text)).transpose()?;
    let (start, taken, is_over) = (Instant::now(), AtomicU64::new(0), AtomicBool::new(false));
    let has_time = || arguments.seconds.is_none_or(|limit| start.elapsed().as_secs() < limit);
    let next = || {
        let goes_on = has_time() && !is_over.load(Ordering::Relaxed);
        goes_on.then(|| taken.fetch_add(1, Ordering::Relaxed)).filter(|&it| it < arguments.count)
    };
    let test = |index: u64| {
        let seed = arguments.from.wrapping_add(index);
        let source =
            grammar.as_ref().map_or_else(|| uma_generator::program(seed), |it| it.program(seed));
        let outcome = trial::run(&source, &arguments.checks)?;
        is_over.fetch_or(arguments.fail_fast && outcome.is_err(), Ordering::Relaxed);
        Ok(Tested { seed, source, outcome })
    };
    let job = || std::iter::from_fn(next).map(test).collect::<Fallible<Vec<Tested>>>();
    std::thread::scope(|scope| {
        let jobs: Vec<_> = (0..arguments.jobs).map(|_| scope.spawn(job)).collect();
        let mut all = Vec::new();
        for job in jobs {
            all.extend(job.join().map_err(|_| "a job panicked")??);
        }
        all.sort_by_key(|tested| tested.seed);
        Ok(all)
    })
}

fn report(
    arguments: &Arguments,
    seed: u64,
    source: &str,
    fault: &Fault,
    is_small: bool,
) -> Fallible<()> {
    println!("seed {seed}: {}\n{}\n", fault.kind, fault.details.trim_end());
    if let Some(folder) = &arguments.finds {
        std::fs::create_dir_all(folder)?;
        std::fs::write(folder.join(format!("Seed{seed}.java")), source)?;
    } else if is_small {
        println!("{source}");
    }
    Ok(())
}

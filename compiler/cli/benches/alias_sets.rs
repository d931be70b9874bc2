//! Time and peak memory of the alias analysis, with hash-consed lists and with plain sets.
//!
//! `cargo bench --bench alias_sets [-- PATH...]` takes the Olden programs by default.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use peak_alloc::PeakAlloc;
use uma_alias::{Aliases, Lists, PlainSets, Sets};
use uma_mil::Program;
use uma_syntax::Sources;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

const RUNS: usize = 7;

/// The median milliseconds, and the most megabytes in use beyond the program itself.
fn measure<S: Sets>(program: &Program) -> [f64; 2] {
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    let mut times = [(); RUNS].map(|()| {
        let start = Instant::now();
        drop(std::hint::black_box(Aliases::<S>::analyse(program)));
        start.elapsed()
    });
    times.sort_unstable();
    [times[RUNS / 2].as_secs_f64() * 1e3, (HEAP.peak_usage() - before) as f64 / f64::from(1 << 20)]
}

fn programs() -> Vec<PathBuf> {
    let words = std::env::args().skip(1).filter(|word| !word.starts_with("--"));
    let mut paths: Vec<PathBuf> = words.map(PathBuf::from).collect();
    if paths.is_empty() {
        let olden = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/olden");
        let entries = olden.read_dir().into_iter().flatten().flatten();
        paths.extend(entries.map(|entry| entry.path()).filter(|path| path.is_dir()));
        paths.sort();
    }
    paths
}

fn main() -> ExitCode {
    println!("| program | lists (ms) | sets (ms) | saved | lists (MB) | sets (MB) | saved |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let paths = programs();
    let mut mean_savings = [0.0; 2];
    for path in &paths {
        let compiled =
            Sources::load(&[path]).and_then(|it| uma_frontend::compile(&it, &Default::default()));
        let Ok(program) = compiled else {
            eprintln!("{} does not compile: `uma check` says why", path.display());
            return ExitCode::FAILURE;
        };
        let (lists, sets) = (measure::<Lists>(&program), measure::<PlainSets>(&program));
        print!("| {} |", path.file_name().unwrap_or_default().display());
        for ((lists, sets), mean) in lists.into_iter().zip(sets).zip(&mut mean_savings) {
            let saved = 100.0 * (1.0 - lists / sets);
            *mean += saved / paths.len() as f64;
            print!(" {lists:.2} | {sets:.2} | {saved:.0}% |");
        }
        println!();
    }
    println!("| mean | | | {:.0}% | | | {:.0}% |", mean_savings[0], mean_savings[1]);
    ExitCode::SUCCESS
}

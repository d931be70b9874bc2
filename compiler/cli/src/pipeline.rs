//! From source files to MIL that is ready for code generation.

use std::io::Write;
use std::time::Instant;

use uma_dependence::Analysis;
use uma_effects::{Effects, Instance};
use uma_mil::Program;
use uma_parallelize::Parallelized;
use uma_runtime::schedule::Schedule;

use crate::arguments::{SourceLine, Sources};
use crate::failure::Failure;

/// A prepared program, and what has been proved about it.
pub struct Analysed {
    pub program: Program,
    pub effects: Effects,
    pub analysis: Analysis,
}

/// The program as the front end leaves it, with a watch at the line if one is given.
pub fn lower(sources: &Sources, at: Option<&SourceLine>) -> Result<Program, Failure> {
    let watch = at.map(|at| (at.file.to_string_lossy().into_owned(), at.line));
    let options = uma_frontend::Options { main_class: sources.main.clone(), watch };
    Ok(uma_frontend::compile(&sources.load()?, &options)?)
}

/// The program as the proofs see it.
pub fn prepare(sources: &Sources, at: Option<&SourceLine>) -> Result<Program, Failure> {
    let mut program = lower(sources, at)?;
    uma_optimize::prepare(&mut program);
    Ok(program)
}

pub fn analyse(sources: &Sources) -> Result<Analysed, Failure> {
    let program = prepare(sources, None)?;
    let effects = timed("effects", || Effects::analyse(&program, Instance::BASE));
    let analysis = timed("proofs", || uma_dependence::analyse(&program, &effects));
    Ok(Analysed { program, effects, analysis })
}

/// With `UMA_TIMINGS` set, says on standard error how long a phase took.
fn timed<T>(name: &str, phase: impl FnOnce() -> T) -> T {
    let start = Instant::now();
    let result = phase();
    if std::env::var_os("UMA_TIMINGS").is_some() {
        drop(writeln!(std::io::stderr(), "{name} {:.2} ms", start.elapsed().as_secs_f64() * 1e3));
    }
    result
}

pub fn compile(sources: &Sources) -> Result<Program, Failure> {
    let mut program = prepare(sources, None)?;
    uma_optimize::optimize(&mut program);
    Ok(program)
}

/// Gives the program its tasks, and optimizes it.
pub fn parallelize(analysed: &mut Analysed, schedule: Schedule) -> Parallelized {
    let Analysed { program, analysis, .. } = analysed;
    let tasks = uma_parallelize::parallelize(program, &analysis.sites, schedule.is_exhaustive());
    uma_optimize::optimize(program);
    tasks
}

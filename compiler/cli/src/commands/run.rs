//! `uma run`.

use std::process::ExitCode;

use crate::arguments::{Heap, ProgramArguments, Sources};
use crate::failure::Outcome;
use crate::pipeline;

/// Compile a program and run it
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    heap: Heap,
    #[command(flatten)]
    program: ProgramArguments,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let program = pipeline::compile(&arguments.sources)?;
    let runtime = uma_codegen::load(program, arguments.heap.options())?;
    let status = runtime.run(&arguments.program.words);
    // The process is about to end, which frees everything faster.
    std::mem::forget(runtime);
    Ok(ExitCode::from(status as u8))
}

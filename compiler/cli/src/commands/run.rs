//! `uma run`.

use crate::arguments::{ProgramArguments, Sources};
use crate::failure::{Failure, Outcome};
use crate::pipeline;

/// Compile a program and run it
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    program: ProgramArguments,
}

pub fn execute(arguments: Arguments) -> Outcome {
    pipeline::compile(&arguments.sources)?;
    Err(Failure::usage("no code generator is linked in"))
}

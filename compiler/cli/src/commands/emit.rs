//! `uma emit`.

use std::process::ExitCode;

use crate::arguments::{Output, Sources};
use crate::failure::Outcome;
use crate::pipeline;

/// Print the code that a program compiles to
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    output: Output,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let program = pipeline::compile(&arguments.sources)?;
    arguments.output.write(&format!("{program:#?}\n"))?;
    Ok(ExitCode::SUCCESS)
}

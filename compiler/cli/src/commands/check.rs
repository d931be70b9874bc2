//! `uma check`.

use std::process::ExitCode;

use crate::arguments::Sources;
use crate::failure::Outcome;

/// Report a program's errors without running it
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
}

pub fn execute(arguments: Arguments) -> Outcome {
    uma_frontend::check(&arguments.sources.load()?)?;
    Ok(ExitCode::SUCCESS)
}

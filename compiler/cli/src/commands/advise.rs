//! `uma advise`.

use std::process::ExitCode;

use uma_report::advice::Advice;

use crate::arguments::{Output, Sources};
use crate::failure::Outcome;
use crate::pipeline;

/// Say which loops and calls can run in parallel, and why the others cannot
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

pub fn execute(Arguments { sources, format, output }: Arguments) -> Outcome {
    let analysed = pipeline::analyse(&sources)?;
    let advice = Advice::new(&analysed.program, &analysed.analysis.sites);
    output.write(&match format {
        Format::Text => advice.text(),
        Format::Json => advice.json(),
    })?;
    Ok(ExitCode::SUCCESS)
}

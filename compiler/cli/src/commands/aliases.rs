//! `uma aliases`.

use std::process::ExitCode;

use uma_alias::Aliases;
use uma_report::aliases::AliasReport;

use crate::arguments::{Output, SourceLine, Sources};
use crate::failure::Outcome;
use crate::pipeline;

/// Show which variables hold the same object before a line
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// The line at which a statement starts
    #[arg(long, value_name = "FILE:LINE")]
    at: SourceLine,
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

pub fn execute(Arguments { sources, at, format, output }: Arguments) -> Outcome {
    let program = pipeline::lower(&sources, Some(&at))?;
    let file = &program.files[at.file_in(&program)?].path;
    let report = AliasReport::new(&program, &Aliases::analyse(&program), file, at.line);
    output.write(&match format {
        Format::Text => report.text(),
        Format::Json => report.json(),
    })?;
    Ok(ExitCode::SUCCESS)
}

//! `uma shape`.

use std::process::ExitCode;

use uma_effects::{Effects, Instance};
use uma_report::shape::{Scope, ShapeReport};

use crate::arguments::{Output, SourceLine, Sources};
use crate::failure::Outcome;
use crate::pipeline;
use crate::terminal::Progress;

/// Show the lists, trees and shared objects that the heap may hold
#[derive(clap::Args)]
#[command(after_help = "Examples:
  uma shape examples/lists/Reverse.java
  uma shape --at Mesh.java:50 --format svg -o heap.svg examples/olden/em3d")]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    /// The line at which a statement starts [default: each loop]
    #[arg(long, value_name = "FILE:LINE")]
    at: Option<SourceLine>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Dot,
    Svg,
}

pub fn execute(Arguments { sources, at, format, output }: Arguments) -> Outcome {
    let progress = Progress::start("analysing");
    let scope = if at.is_some() { Scope::Watched } else { Scope::Loops };
    let program = pipeline::prepare(&sources, at.as_ref())?;
    let report = ShapeReport::new(&program, &Effects::analyse(&program, Instance::BASE), scope);
    let text = match format {
        Format::Text => report.text(),
        Format::Json => report.json(),
        Format::Dot => report.dot(),
        Format::Svg => report.svg(),
    };
    drop(progress);
    output.write(&text)?;
    Ok(ExitCode::SUCCESS)
}

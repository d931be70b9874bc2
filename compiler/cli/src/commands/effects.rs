//! `uma effects`.

use std::process::ExitCode;
use std::time::Instant;

use uma_effects::Effects;
use uma_report::effects::{self as report, Statistics};

use crate::arguments::{Instances, Output, Sources};
use crate::failure::{Failure, Outcome};
use crate::pipeline;

/// Show each method's purity, side effects, escapes and callees
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    sources: Sources,
    #[command(flatten)]
    instances: Instances,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Show only the methods with this name, given as `method` or `Class.method`
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// Give the time, the sizes of the summaries and the precision of the clients
    #[arg(long)]
    stats: bool,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    /// The transformer graphs, for Graphviz
    Dot,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let Arguments { sources, instances, format, method, stats, output } = arguments;
    if instances.chosen().count() > 1 && !stats {
        return Err(Failure::usage("`--instance all` compares statistics, so it needs --stats"));
    } else if stats && format == Format::Dot {
        return Err(Failure::usage("--stats gives text or JSON, not DOT"));
    }
    let program = pipeline::lower(&sources, None)?;

    let mut rows = Vec::new();
    let mut first = None;
    for (name, instance) in instances.chosen() {
        let start = Instant::now();
        let effects = Effects::analyse(&program, instance);
        let time = start.elapsed();
        let mut methods = report::methods(&program, &effects);
        if let Some(wanted) = &method {
            methods.retain(|it| it.name == *wanted || it.name.ends_with(&format!(".{wanted}")));
            if methods.is_empty() {
                return Err(Failure::usage(format!("the program has no method named {wanted}")));
            }
        }
        rows.extend(stats.then(|| Statistics::new(&program, &effects, &methods, name, time)));
        first.get_or_insert((name, effects, methods));
    }
    let (name, effects, methods) = first.ok_or_else(|| Failure::usage("no instance was chosen"))?;
    output.write(&match format {
        Format::Text if stats => report::statistics_table(&rows),
        Format::Text => report::text(&methods),
        Format::Json => report::json(name, &methods, &rows),
        Format::Dot => report::dot(&program, &effects, &methods),
    })?;
    Ok(ExitCode::SUCCESS)
}

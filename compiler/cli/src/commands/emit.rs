//! `uma emit`.

use std::process::ExitCode;

use uma_codegen::listing;
use uma_runtime::schedule::Schedule;

use crate::arguments::{Output, Sources};
use crate::failure::Outcome;
use crate::pipeline;

/// Print the code that a program compiles to
#[derive(clap::Args)]
pub struct Arguments {
    form: Form,
    #[command(flatten)]
    sources: Sources,
    /// Show the code that `run --parallelize` runs
    #[arg(long)]
    parallelize: bool,
    /// The machine to compile for, such as x86_64 or aarch64-apple-darwin [default: this one]
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Form {
    /// The compiler's own intermediate code, after its optimizer
    Mil,
    /// Cranelift's intermediate code
    Clif,
    /// Assembly
    Asm,
}

pub fn execute(arguments: Arguments) -> Outcome {
    let program = if arguments.parallelize {
        let mut analysed = pipeline::analyse(&arguments.sources)?;
        pipeline::parallelize(&mut analysed, Schedule::Auto);
        analysed.program
    } else {
        pipeline::compile(&arguments.sources)?
    };
    let target = arguments.target.as_deref();
    arguments.output.write(&match arguments.form {
        Form::Mil => program.to_string(),
        Form::Clif => listing(program, uma_codegen::Form::Clif, target)?,
        Form::Asm => listing(program, uma_codegen::Form::Assembly, target)?,
    })?;
    Ok(ExitCode::SUCCESS)
}

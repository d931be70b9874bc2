//! The `uma` command: parses its arguments, runs one command and gives the exit status.

mod arguments;
mod commands;
mod failure;
mod measurement;
mod pipeline;
mod profile;
mod terminal;
mod trial;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::failure::Failure;

/// The compiler recurses over the source, whose nesting the parser limits to fit this stack.
const COMPILER_STACK_BYTES: usize = 256 << 20;

const EXAMPLES: &str = "Examples:
  uma advise src                       which loops and calls can run in parallel, and why not
  uma run --parallelize src -- 1000    run on all cores, with 1000 as the program's argument
  uma bench src                        time it serially and in parallel
  uma verify --assume Main.java:12 src see what would collide in the loop at that line

`uma COMMAND --help` lists a command's flags.";

/// A compiler and parallelization advisor for Java.
#[derive(Parser)]
#[command(name = "uma", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let compiler = std::thread::Builder::new()
        .name("compiler".into())
        .stack_size(COMPILER_STACK_BYTES)
        .spawn(|| command.execute());
    let outcome = match compiler {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Err(Failure::usage(format!("cannot start the compiler's thread: {error}"))),
    };
    outcome.unwrap_or_else(Failure::report)
}

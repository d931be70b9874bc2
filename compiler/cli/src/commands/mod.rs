//! The commands, one to a file. Each has its `Arguments` and an `execute` that takes them.

mod advise;
mod aliases;
mod bench;
mod check;
mod completions;
mod effects;
mod emit;
mod instrumented;
mod run;
mod shape;
mod verify;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub enum Command {
    Run(run::Arguments),
    Advise(advise::Arguments),
    Bench(bench::Arguments),
    Verify(verify::Arguments),
    Shape(shape::Arguments),
    Effects(effects::Arguments),
    Aliases(aliases::Arguments),
    Check(check::Arguments),
    Emit(emit::Arguments),
    Completions(completions::Arguments),
    #[command(hide = true)]
    Instrumented(instrumented::Arguments),
}

impl Command {
    pub fn execute(self) -> Outcome {
        match self {
            Command::Run(arguments) => run::execute(arguments),
            Command::Advise(arguments) => advise::execute(arguments),
            Command::Effects(arguments) => effects::execute(arguments),
            Command::Aliases(arguments) => aliases::execute(arguments),
            Command::Bench(arguments) => bench::execute(arguments),
            Command::Verify(arguments) => verify::execute(arguments),
            Command::Check(arguments) => check::execute(arguments),
            Command::Emit(arguments) => emit::execute(arguments),
            Command::Shape(arguments) => shape::execute(arguments),
            Command::Completions(arguments) => completions::execute(arguments),
            Command::Instrumented(arguments) => instrumented::execute(arguments),
        }
    }
}

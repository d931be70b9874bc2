//! `uma completions`.

use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use crate::arguments::Output;
use crate::failure::Outcome;

/// Write a script that makes a shell complete uma's commands and flags
#[derive(clap::Args)]
#[command(after_help = "Examples:
  source <(uma completions bash)
  uma completions fish -o ~/.config/fish/completions/uma.fish")]
pub struct Arguments {
    shell: Shell,
    #[command(flatten)]
    output: Output,
}

pub fn execute(Arguments { shell, output }: Arguments) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "uma", &mut script);
    output.write(&String::from_utf8_lossy(&script))?;
    Ok(ExitCode::SUCCESS)
}

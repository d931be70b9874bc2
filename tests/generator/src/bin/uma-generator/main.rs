//! Runs generated programs through `verify` and the parallel schedules, and shrinks those that fail.

mod campaign;
mod examine;
mod jvm;
mod trial;

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::examine::Checks;

type Fallible<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// Random Java programs that test the analyses and the parallelizer.
#[derive(Parser)]
enum Command {
    /// Print the program that a seed gives
    Print { seed: u64 },
    /// Test a range of seeds
    Run(campaign::Arguments),
    /// Print the smallest part of a generated program that still fails as it does
    Shrink {
        file: PathBuf,
        #[command(flatten)]
        checks: Checks,
    },
    /// Check the program on standard input in this process, which it may crash
    #[command(hide = true)]
    Examine(Checks),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Print { seed } => {
            print!("{}", uma_generator::program(seed));
            Ok(true)
        }
        Command::Run(arguments) => campaign::run(&arguments),
        Command::Shrink { file, checks } => shrink(file, &checks).map(|()| true),
        Command::Examine(checks) => examine::standard_input(checks).map(|()| true),
    };
    match outcome {
        Ok(is_clean) => ExitCode::from(u8::from(!is_clean)),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn shrink(file: PathBuf, checks: &Checks) -> Fallible<()> {
    let source = std::fs::read_to_string(file)?;
    let fault = trial::run(&source, checks)?.err().ok_or("the program shows no fault")?;
    let (source, fault) = trial::shrink(&source, fault, checks)?;
    print!("{source}");
    eprintln!("{}", fault.details);
    Ok(())
}

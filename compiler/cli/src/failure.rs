//! The ways in which a command can end early, and the exit status of each.

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

use uma_frontend::Diagnostics;

/// The exit status for a refused program or bad usage.
const REFUSED: u8 = 2;

/// How a command ends: with its own exit status, or early.
pub type Outcome = Result<ExitCode, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The program is wrong, or is outside the language.
    Refused(Box<Diagnostics>),
    /// The command line is wrong, or asks for what this machine cannot do.
    Usage(String),
    /// Whoever read our output has gone, so there is nothing left to say.
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: impl Display) -> Failure {
        Failure::Usage(message.to_string())
    }

    pub fn report(self) -> ExitCode {
        match self {
            Failure::Refused(diagnostics) => diagnostics.print(),
            // If standard error is closed too, the status still tells.
            Failure::Usage(message) => drop(writeln!(std::io::stderr(), "error: {message}")),
            Failure::ClosedPipe => return ExitCode::SUCCESS,
        }
        ExitCode::from(REFUSED)
    }
}

impl From<Diagnostics> for Failure {
    fn from(diagnostics: Diagnostics) -> Failure {
        Failure::Refused(Box::new(diagnostics))
    }
}

impl From<uma_codegen::Error> for Failure {
    fn from(error: uma_codegen::Error) -> Failure {
        Failure::usage(error)
    }
}

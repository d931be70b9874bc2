//! The ways in which a command can end early, and the exit status of each.

use std::fmt::Display;
use std::io::Write;
use std::process::ExitCode;

/// The exit status for a refused program or bad usage.
const REFUSED: u8 = 2;

/// How a command ends: with its own exit status, or early.
pub type Outcome = Result<ExitCode, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// The program or the command line is wrong. The text is complete and ends in a line break.
    Refused(String),
    /// Whoever read our output has gone, so there is nothing left to say.
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: impl Display) -> Failure {
        Failure::Refused(format!("error: {message}\n"))
    }

    pub fn report(self) -> ExitCode {
        match self {
            Failure::Refused(text) => {
                // If standard error is closed too, the status still tells.
                let _ = std::io::stderr().write_all(text.as_bytes());
                ExitCode::from(REFUSED)
            }
            Failure::ClosedPipe => ExitCode::SUCCESS,
        }
    }
}

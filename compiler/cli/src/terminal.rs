//! What is shown only to a person at a terminal: colour, and the progress of long work.

use std::io::{IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

/// Work that ends sooner shows nothing.
const QUIET_TIME: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);
const CLEAR_LINE: &str = "\r\x1b[K";

fn is_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|term| term == "dumb")
}

/// For standard output.
pub fn wants_colour() -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    std::io::stdout().is_terminal() && !is_refused && !is_dumb()
}

/// A line on standard error with the current step and the time so far. Dropping it wipes the line.
pub struct Progress(Option<(Sender<String>, JoinHandle<()>)>);

impl Progress {
    pub fn start(step: &str) -> Progress {
        if !std::io::stderr().is_terminal() || is_dumb() {
            return Progress(None);
        }
        let (sender, steps) = mpsc::channel();
        let (mut step, start) = (step.to_owned(), Instant::now());
        let show = move || {
            let mut is_shown = false;
            loop {
                match steps.recv_timeout(TICK) {
                    Ok(next) => step = next,
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                is_shown = start.elapsed() >= QUIET_TIME;
                if is_shown {
                    let seconds = start.elapsed().as_secs_f64();
                    drop(write!(std::io::stderr(), "{CLEAR_LINE}{step} ({seconds:.1} s)"));
                }
            }
            if is_shown {
                drop(write!(std::io::stderr(), "{CLEAR_LINE}"));
            }
        };
        Progress(std::thread::Builder::new().spawn(show).ok().map(|thread| (sender, thread)))
    }

    pub fn step(&self, step: impl Into<String>) {
        if let Some((sender, _)) = &self.0 {
            drop(sender.send(step.into()));
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((sender, thread)) = self.0.take() {
            drop(sender);
            drop(thread.join());
        }
    }
}

//! Running the `uma` binary from a test.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

/// Only a hang takes this long, even under emulation on a busy machine.
const TIME_LIMIT: Duration = Duration::from_secs(300);

pub fn repository() -> PathBuf {
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    package.ancestors().nth(2).expect("the package is inside the repository").into()
}

/// The binary, run from the root of the repository. `UMA_RUNNER` names an emulator for it.
pub fn uma() -> Command {
    let runner = std::env::var("UMA_RUNNER").unwrap_or_default();
    let mut words = runner.split_whitespace().chain([env!("CARGO_BIN_EXE_uma")]);
    let mut command = Command::new(words.next().expect("the binary is a word"));
    command.env("UMA_SELF_CHECK", "1");
    command.args(words).current_dir(repository());
    command
}

pub struct Finished {
    /// `None` if it was killed, by a crash or for taking too long.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn finish(command: &mut Command, input: &[u8]) -> Finished {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().expect("the command starts");
    let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (Some(mut stdin), Some(stdout), Some(stderr)) = pipes else {
        unreachable!("all are piped")
    };
    let (is_open, closed) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        // A program need not read all of its input.
        scope.spawn(move || stdin.write_all(input).ok());
        let stderr = scope.spawn(|| text(stderr));
        let stdout = scope.spawn(|| (text(stdout), drop(is_open)).0);
        if closed.recv_timeout(TIME_LIMIT) == Err(mpsc::RecvTimeoutError::Timeout) {
            child.kill().expect("the command can be killed");
        }
        let status = child.wait().expect("the command ends").code();
        let [stdout, stderr] = [stdout, stderr].map(|reader| reader.join().expect("it was read"));
        Finished { status, stdout, stderr }
    })
}

fn text(mut pipe: impl Read) -> String {
    let mut bytes = Vec::new();
    pipe.read_to_end(&mut bytes).expect("the pipe can be read");
    String::from_utf8_lossy(&bytes).into_owned()
}

//! Runs a program in another `uma` process, which ends its standard error with a line of JSON.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::arguments::Sources;
use crate::failure::Failure;

pub struct Trial<'a> {
    pub sources: &'a Sources,
    pub arguments: &'a [String],
    /// The program's standard input.
    pub input: Option<&'a Path>,
}

impl Trial<'_> {
    /// `words` are a command and its flags.
    pub fn run<T: DeserializeOwned>(
        &self,
        words: &[&str],
        stdout: Stdio,
    ) -> Result<(T, Output), Failure> {
        let cannot_start = |error| Failure::usage(format!("cannot start another uma: {error}"));
        let mut command = Command::new(std::env::current_exe().map_err(cannot_start)?);
        command.args(words).args(self.sources.main.iter().flat_map(|main| ["--main", main]));
        command.args(&self.sources.paths).arg("--").args(self.arguments);
        let open = |path: &Path| {
            File::open(path)
                .map_err(|error| Failure::usage(format!("cannot read {}: {error}", path.display())))
        };
        command.stdin(self.input.map(open).transpose()?.map_or_else(Stdio::null, Stdio::from));
        let output = command.stdout(stdout).output().map_err(cannot_start)?;
        let last_line = output.stderr.trim_ascii_end().rsplit(|&byte| byte == b'\n').next();
        let findings = serde_json::from_slice(last_line.unwrap_or_default()).map_err(|_| {
            let said = String::from_utf8_lossy(&output.stderr);
            Failure::usage(format!("a run broke off ({})\n{}", output.status, said.trim_end()))
        })?;
        Ok((findings, output))
    }
}

/// For the other process.
pub fn hand_back(findings: &impl Serialize) {
    let line = serde_json::to_string(findings).expect("findings have only plain fields");
    // If this fails, the reader reports that it got nothing.
    drop(writeln!(std::io::stderr(), "\n{line}"));
}

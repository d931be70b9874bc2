//! Examines a program in a process of its own, and compares what its runs printed.

use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::Fallible;
use crate::examine::{COMPILING, CONTRADICTED, Checks, FEATURES, MARK, REFUSED, VERIFIED};

/// Only a hang takes this long, even in a debug build on a busy machine.
const TIME_LIMIT: Duration = Duration::from_secs(60);
/// Shrinking makes endless programs, so it gives up on one that takes this many times the original.
const SHRINKING_PATIENCE: u32 = 4;
const MOST_OUTPUT_BYTES: u64 = 16 << 20;

pub struct Clean {
    /// What every run printed, with its exit status.
    pub output: String,
    pub features: Vec<bool>,
}

pub struct Fault {
    /// The same for any program that fails in this way.
    pub kind: String,
    pub details: String,
}

pub fn run(source: &str, checks: &Checks) -> Fallible<Result<Clean, Fault>> {
    run_within(source, checks, TIME_LIMIT)
}

pub fn shrink(source: &str, fault: Fault, checks: &Checks) -> Fallible<(String, Fault)> {
    let start = Instant::now();
    let _ = run(source, checks)?;
    if fault.kind == REFUSED || start.elapsed() >= TIME_LIMIT {
        return Ok((source.into(), fault));
    }
    let limit = SHRINKING_PATIENCE * start.elapsed();
    let small = uma_generator::shrink(
        source,
        |candidate| matches!(run_within(candidate, checks, limit), Ok(Err(other)) if other.kind == fault.kind),
    );
    let fault = run(&small, checks)?.err().unwrap_or(fault);
    Ok((small, fault))
}

fn run_within(source: &str, checks: &Checks, limit: Duration) -> Fallible<Result<Clean, Fault>> {
    let (reader, writer) = std::io::pipe()?;
    let mut child = Command::new(std::env::current_exe()?)
        .arg("examine")
        .args(checks.words())
        .stdin(Stdio::piped())
        .stdout(writer.try_clone()?)
        .stderr(writer)
        .spawn()?;
    child.stdin.take().ok_or("the input is piped")?.write_all(source.as_bytes())?;
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        sender.send(reader.take(MOST_OUTPUT_BYTES).read_to_end(&mut bytes).map(|_| bytes))
    });
    let (bytes, has_hung) = match receiver.recv_timeout(limit) {
        Ok(bytes) => (bytes?, false),
        Err(_) => {
            child.kill()?;
            (receiver.recv()??, true)
        }
    };
    let status = child.wait()?;
    let ending = match () {
        () if has_hung => Some("a hang".into()),
        () => (!status.success()).then(|| status.to_string()),
    };
    Ok(judge(&String::from_utf8_lossy(&bytes), ending))
}

/// `ending` is set if the process did not end well.
fn judge(transcript: &str, ending: Option<String>) -> Result<Clean, Fault> {
    let sections: Vec<(&str, &str)> =
        transcript.split(MARK).filter_map(|it| it.split_once('\n')).collect();
    let section = |name: &str| sections.iter().find(|section| section.0 == name).map(|it| it.1);
    if let Some(ending) = ending {
        let (name, text) = sections.last().copied().unwrap_or((COMPILING, transcript));
        let place =
            text.split_once("panicked at").and_then(|it| it.1.lines().next()).unwrap_or_default();
        return Err(Fault { kind: format!("{ending} in {name}{place}"), details: text.into() });
    } else if let Some(errors) = section(REFUSED) {
        return Err(Fault { kind: REFUSED.into(), details: errors.into() });
    } else if let Some(report) = section(CONTRADICTED) {
        let first = report.split("\n\n").next().unwrap_or(report);
        let claim =
            first.lines().next().and_then(|line| line.split_once(' ')).map_or("", |it| it.1);
        let without_names: String = claim.split('`').step_by(2).collect();
        return Err(Fault {
            kind: without_names.replace(char::is_numeric, ""),
            details: first.into(),
        });
    }
    let output = without_traces(section(VERIFIED).unwrap_or_default());
    for &(name, text) in sections.iter().filter(|it| ![COMPILING, FEATURES].contains(&it.0)) {
        if let Some(details) = difference(&output, &without_traces(text)) {
            return Err(Fault { kind: format!("{name} prints something else"), details });
        }
    }
    let features = section(FEATURES).unwrap_or_default().trim().chars().map(|it| it == '1');
    Ok(Clean { output, features: features.collect() })
}

fn without_traces(output: &str) -> String {
    output.split_inclusive('\n').filter(|line| !line.starts_with('\t')).collect()
}

pub fn difference(expected: &str, actual: &str) -> Option<String> {
    let [ours, theirs] = [expected, actual].map(|text| text.lines().chain(["the end"]));
    let (index, (ours, theirs)) =
        ours.zip(theirs).enumerate().find(|(_, pair)| pair.0 != pair.1)?;
    Some(format!("line {} is `{theirs}` and should be `{ours}`", index + 1))
}

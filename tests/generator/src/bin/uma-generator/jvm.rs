//! Runs a batch of programs on the JVM, with one `javac` and one `java` for all.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::Fallible;
use crate::examine::MARK;
use crate::trial::{self, Fault};

const UNCAUGHT: &str = "Exception in thread \"main\" ";

pub struct Sample {
    pub seed: u64,
    pub source: String,
    pub output: String,
}

pub fn is_installed() -> bool {
    Command::new("javac").arg("--version").output().is_ok_and(|output| output.status.success())
}

/// One that ends the JVM would take the rest of its batch along.
pub fn can_run(source: &str) -> bool {
    !source.contains("System.exit")
}

/// A fault for each sample on which the JVM disagrees.
pub fn compare(samples: &[Sample]) -> Fallible<Vec<(&Sample, Fault)>> {
    let folder = std::env::temp_dir().join(format!("uma-generator-{}", std::process::id()));
    fs::create_dir_all(&folder)?;
    let printed = run(samples, &folder);
    fs::remove_dir_all(&folder)?;
    let printed = printed?;
    let faults = samples.iter().zip(printed.split(MARK)).filter_map(|(sample, expected)| {
        let details = trial::difference(expected, &without_message(&sample.output))?;
        Some((sample, Fault { kind: "the JVM prints something else".into(), details }))
    });
    Ok(faults.collect())
}

fn run(samples: &[Sample], folder: &Path) -> Fallible<String> {
    let mut files = vec![folder.join("Batch.java")];
    let mut packages = String::new();
    for Sample { seed, source, .. } in samples {
        let file = folder.join(format!("Seed{seed}.java"));
        fs::write(&file, format!("package p{seed}; {source}"))?;
        files.push(file);
        packages += &format!("\"p{seed}\", ");
    }
    fs::write(&files[0], include_str!("Batch.java").replace("/* packages */", &packages))?;
    output_of(
        Command::new("javac").arg("-J-XX:TieredStopAtLevel=1").arg("-d").arg(folder).args(files),
    )?;
    output_of(Command::new("java").arg("-cp").arg(folder).arg("Batch"))
}

fn output_of(command: &mut Command) -> Fallible<String> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// The texts of the JVM's own messages are not promised.
fn without_message(output: &str) -> String {
    let Some((before, report)) = output.split_once(UNCAUGHT) else { return output.into() };
    let class = report.split([':', '\n']).next().unwrap_or(report);
    format!("{before}{UNCAUGHT}{class}\nstatus 1\n")
}

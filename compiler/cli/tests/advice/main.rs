//! `uma advise` and `uma shape`, and the manual's pages on them.

mod everyday;
mod formats;
mod hazards;
mod heaps;
mod manual;
mod profile;
#[path = "../support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{Finished, finish, uma};

fn run(words: &[&str]) -> Finished {
    finish(uma().args(words), &[])
}

/// The report of a command that must succeed.
fn report(words: &[&str]) -> String {
    let finished = run(words);
    assert_eq!(finished.status, Some(0), "{words:?}: {}", finished.stderr);
    finished.stdout
}

fn json(words: &[&str]) -> Value {
    let words = [&words[..1], &["--format", "json"], &words[1..]].concat();
    serde_json::from_str(&report(&words)).expect("the report is JSON")
}

fn list(value: &Value) -> &[Value] {
    value.as_array().expect("it is a list")
}

fn text(value: &Value) -> &str {
    value.as_str().expect("it is a string")
}

fn site_at(advice: &Value, line: usize) -> &Value {
    let found = list(&advice["sites"]).iter().find(|site| site["line"] == line);
    found.unwrap_or_else(|| panic!("no site at line {line} in {advice:#}"))
}

/// The number of the first line that holds `part`.
fn line_of(source: &str, part: &str) -> usize {
    1 + source.lines().position(|line| line.contains(part)).expect("the source has such a line")
}

/// Saves a file for one test, and gives its path.
fn saved(name: &str, source: &str) -> String {
    let path: PathBuf = Path::new(env!("CARGO_TARGET_TMPDIR")).join("advice").join(name);
    std::fs::create_dir_all(path.parent().expect("it is in a folder")).expect("the folder is made");
    std::fs::write(&path, source).expect("the file is written");
    path.to_string_lossy().into_owned()
}

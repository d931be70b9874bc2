//! A Java program on disk, and what each of the two compilers makes of it.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use uma_frontend::{Diagnostics, Sources};

pub fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/javac")
}

pub fn is_recording() -> bool {
    std::env::var_os("UMA_JAVAC").is_some()
}

pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// The source files of a program, which is a file or a folder.
pub fn source_files(program: &Path) -> Vec<PathBuf> {
    if program.is_dir() {
        return entries(program).iter().flat_map(|entry| source_files(entry)).collect();
    }
    program
        .extension()
        .filter(|&ending| ending == "java")
        .map(|_| program.to_owned())
        .into_iter()
        .collect()
}

pub fn file_name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

/// Checks files given by name and text.
pub fn check<'a>(files: impl IntoIterator<Item = (&'a str, String)>) -> Option<Diagnostics> {
    let mut sources = Sources::default();
    for (name, text) in files {
        sources.add(name, text);
    }
    uma_frontend::check(&sources).err()
}

/// The place of each error, as `File.java:LINE`.
pub fn places(errors: &Diagnostics) -> Vec<String> {
    let sources = errors.sources();
    let spans = errors.list().iter().map(|error| error.span().expect("an error has a place"));
    spans
        .map(|span| format!("{}:{}", sources[span.file].path, sources.position(span).line))
        .collect()
}

/// For each program, the places of the errors that javac reports.
pub fn ask_javac(programs: &[PathBuf]) -> Vec<Vec<String>> {
    let mut java = Command::new("java")
        .args(["-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1"])
        .arg(folder().join("Verdicts.java"))
        .arg(Path::new(env!("CARGO_TARGET_TMPDIR")).join("classes"))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("recording needs a JDK");
    let list: Vec<_> = programs.iter().map(|program| program.to_str().unwrap()).collect();
    java.stdin.take().unwrap().write_all(list.join("\n").as_bytes()).unwrap();
    let answers = String::from_utf8(java.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(answers.lines().count(), programs.len(), "javac gave up");
    answers.lines().map(|line| line.split_whitespace().map(str::to_owned).collect()).collect()
}

//! The checks that a test program goes through.

use libtest_mimic::Failed;
use serde_json::Value;

use crate::case::{Case, Mark, Marker};
use crate::support::{Finished, finish, uma};

const REFUSED: i32 = 2;
const CONTRADICTED: i32 = 3;

type Check = fn(&Case) -> Result<(), Failed>;

pub fn for_case(case: &Case) -> Vec<(&'static str, Check)> {
    if case.marked(Marker::Error).next().is_some() {
        return vec![("refused", refused)];
    }
    let mut checks: Vec<(&str, Check)> = vec![
        ("serial", |case| output(case, "")),
        ("auto", |case| output(case, "--parallelize")),
        ("stress", |case| output(case, "--parallelize --schedule eager --threads 4 --gc-stress")),
    ];
    // A shuffled run may start on an endless iteration that the program never reaches.
    if case.status == 0 {
        checks.push(("shuffle", |case| output(case, "--parallelize --schedule shuffle --seed 7")));
    }
    if !case.marks.is_empty() {
        checks.extend([("verdicts", verdicts as Check), ("verify", verify)]);
    }
    checks
}

/// Runs a command that runs the program.
fn execute(case: &Case, words: &[&str], status: i32) -> Result<Finished, Failed> {
    let mut command = uma();
    command.args(words).arg(&case.path).arg("--").args(&case.arguments);
    ending_in(status, words, finish(&mut command, case.input.as_bytes()))
}

/// Runs a command that only reads the program.
fn analyse(case: &Case, words: &[&str], status: i32) -> Result<Finished, Failed> {
    ending_in(status, words, finish(uma().args(words).arg(&case.path), &[]))
}

fn ending_in(status: i32, words: &[&str], finished: Finished) -> Result<Finished, Failed> {
    if finished.status == Some(status) {
        return Ok(finished);
    }
    let ending = finished.status.map_or("was killed".into(), |code| format!("gave {code}"));
    let excerpt: Vec<_> = finished.stderr.lines().take(20).collect();
    Err(format!("`{}` {ending}, not {status}:\n{}", words.join(" "), excerpt.join("\n")).into())
}

fn output(case: &Case, mode: &str) -> Result<(), Failed> {
    let expected = case.output.as_deref().ok_or("there is no .out file")?;
    let flags = mode.split_whitespace().chain(case.flags.iter().map(String::as_str));
    let finished =
        execute(case, &["run"].into_iter().chain(flags).collect::<Vec<_>>(), case.status)?;
    if let Some(text) = case.error_texts.iter().find(|&text| !finished.stderr.contains(text)) {
        return Err(format!("standard error lacks `{text}`:\n{}", finished.stderr).into());
    }
    if finished.stdout == expected {
        return Ok(());
    }
    let [ours, theirs] = [&finished.stdout, expected].map(|text| text.split_inclusive('\n'));
    let line = ours.clone().zip(theirs.clone()).take_while(|(ours, theirs)| ours == theirs).count();
    let [ours, theirs] = [ours, theirs].map(|mut lines| lines.nth(line).unwrap_or_default());
    Err(format!("line {} of the output is {ours:?}, not {theirs:?}", line + 1).into())
}

fn refused(case: &Case) -> Result<(), Failed> {
    let errors = analyse(case, &["check"], REFUSED)?.stderr;
    let is_missing = |mark: &&Mark| !errors.contains(&format!("{}:{}:", mark.file, mark.line));
    match case.marked(Marker::Error).find(is_missing) {
        Some(mark) => Err(format!("no error at line {}:\n{errors}", mark.line).into()),
        None => Ok(()),
    }
}

fn verdicts(case: &Case) -> Result<(), Failed> {
    let report: Value =
        serde_json::from_str(&analyse(case, &["advise", "--format", "json"], 0)?.stdout)?;
    let sites = report["sites"].as_array().ok_or("the report has no sites")?;
    for Mark { file, line, marker } in &case.marks {
        let is_here = |site: &&Value| {
            let path = std::path::Path::new(site["file"].as_str().unwrap_or_default());
            path.ends_with(file) && site["line"] == *line
        };
        let here: Vec<_> = sites.iter().filter(is_here).collect();
        let is_met = |site: &Value| match marker {
            Marker::Parallel => site["verdict"] == "parallel",
            Marker::NotSerial => site["verdict"] != "serial",
            Marker::Serial => site["verdict"] == "serial",
            Marker::NotParallel | Marker::Error => site["verdict"] != "parallel",
        };
        if here.is_empty() {
            return Err(format!("no site is listed at {file}:{line}").into());
        }
        if let Some(site) = here.into_iter().find(|site| !is_met(site)) {
            let (verdict, reason) = (&site["verdict"], &site["reason"]);
            return Err(format!("{file}:{line} is {verdict}, not {marker:?}: {reason}").into());
        }
    }
    Ok(())
}

fn verify(case: &Case) -> Result<(), Failed> {
    execute(case, &["verify"], 0)?;
    for Mark { file, line, .. } in case.marked(Marker::NotParallel) {
        execute(case, &["verify", "--assume", &format!("{file}:{line}")], CONTRADICTED)?;
    }
    Ok(())
}

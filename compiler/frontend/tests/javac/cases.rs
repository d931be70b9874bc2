//! Programs that try one rule on each line. The lines where javac reports an error end in
//! `// error`, and the front end has to report on exactly those.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use uma_syntax::DiagnosticKind;

use crate::program::{
    ask_javac, check, entries, file_name, folder, is_recording, places, source_files,
};

const MARK: &str = " // error";

#[test]
fn errors_are_on_the_lines_that_javac_names() {
    let programs = entries(&folder().join("cases"));
    if is_recording() {
        for (program, errors) in programs.iter().zip(ask_javac(&programs)) {
            source_files(program).iter().for_each(|file| mark(file, &errors));
        }
    }
    let faults: Vec<_> = programs.iter().flat_map(|program| disagreements(program)).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// Each line with its place.
fn lines(file: &Path) -> Vec<(String, String)> {
    let text = fs::read_to_string(file).unwrap();
    text.lines()
        .zip(1..)
        .map(|(line, at)| (format!("{}:{at}", file_name(file)), line.to_owned()))
        .collect()
}

fn mark(file: &Path, errors: &[String]) {
    let marked = lines(file).into_iter().map(|(place, line)| {
        format!(
            "{}{}\n",
            line.trim_end_matches(MARK),
            if errors.contains(&place) { MARK } else { "" }
        )
    });
    fs::write(file, marked.collect::<String>()).unwrap();
}

fn disagreements(program: &Path) -> Vec<String> {
    let files = source_files(program);
    let errors =
        check(files.iter().map(|file| (file_name(file), fs::read_to_string(file).unwrap())));
    let mut faults = Vec::new();
    let mut reported = BTreeSet::new();
    let all: Vec<_> = files.iter().flat_map(|file| lines(file)).collect();
    for (place, error) in
        errors.iter().flat_map(|errors| places(errors).into_iter().zip(errors.list()))
    {
        let line = all.iter().find(|line| line.0 == place).map_or("", |line| line.1.trim());
        if !line.ends_with(MARK) || error.kind == DiagnosticKind::Unsupported {
            faults.push(format!("{place}: {line}\n    javac does not say: {}", error.message));
        }
        reported.insert(place);
    }
    let missed =
        all.iter().filter(|(place, line)| line.ends_with(MARK) && !reported.contains(place));
    faults.extend(missed.map(|(place, line)| format!("{place}: {}\n    is accepted", line.trim())));
    faults
}

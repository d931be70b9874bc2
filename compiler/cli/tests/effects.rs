//! `uma effects`, against the expectations in the comments of a fixture.

mod support;

use serde_json::Value;
use support::{Finished, finish, uma};
use uma_effects::Instance;

const FIXTURE: &str = "compiler/cli/tests/fixtures/effects/Summaries.java";

fn effects(words: &[&str]) -> Finished {
    finish(uma().args(["effects", FIXTURE]).args(words), &[])
}

fn report(words: &[&str]) -> Value {
    let finished = effects(&[words, &["--format", "json"]].concat());
    serde_json::from_str(&finished.stdout).expect(&finished.stderr)
}

/// The line of a method, a field of its report, and that field as text.
fn expectations() -> Vec<(usize, &'static str, &'static str)> {
    let lines: Vec<&str> = include_str!("fixtures/effects/Summaries.java").lines().collect();
    let expectation = |(index, line): (usize, &&'static str)| {
        let (field, expected) = line.strip_prefix("    // ")?.split_once(':')?;
        let comments = lines[index..].iter().take_while(|line| line.starts_with("    //"));
        Some((index + comments.count() + 1, field, expected.trim()))
    };
    lines.iter().enumerate().filter_map(expectation).collect()
}

fn field_of(report: &Value, line: usize, field: &str) -> String {
    let methods = report["methods"].as_array().expect("there are methods");
    match &methods.iter().find(|method| method["line"] == line).expect("it is listed")[field] {
        Value::Array(items) => {
            items.iter().filter_map(Value::as_str).collect::<Vec<_>>().join(", ")
        }
        other => other.to_string(),
    }
}

#[test]
fn the_base_instance_gives_the_expected_summaries() {
    let report = report(&[]);
    assert_eq!(report["version"], 1);
    let wrong: Vec<String> = (expectations().into_iter())
        .map(|(line, field, expected)| (line, field, expected, field_of(&report, line, field)))
        .filter(|(_, _, expected, found)| expected != found)
        .map(|(line, field, expected, found)| {
            format!("line {line}, {field}: {found}, not {expected}")
        })
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn no_instance_misses_a_side_effect() {
    let impure: Vec<usize> = (expectations().into_iter())
        .filter(|&(_, field, expected)| (field, expected) == ("pure", "false") || field == "writes")
        .map(|expectation| expectation.0)
        .collect();
    assert!(impure.len() > 10);
    for (instance, _) in Instance::PRESETS {
        let report = report(&["--instance", instance]);
        for &line in &impure {
            assert_eq!(field_of(&report, line, "pure"), "false", "{instance}, line {line}");
        }
    }
}

#[test]
fn statistics_show_what_cloning_and_merging_are_worth() {
    let report = report(&["--instance", "all", "--stats"]);
    let rows = report["stats"].as_array().expect("there are statistics");
    assert_eq!(rows.len(), Instance::PRESETS.len());
    let of = |instance: &str, metric: &str| {
        let row = rows.iter().find(|row| row["instance"] == instance);
        row.and_then(|row| row[metric].as_u64()).expect("it is measured")
    };
    assert!(of("base", "pure") > of("no-cloning", "pure"));
    assert!(of("base", "local_allocations") > of("dsa", "local_allocations"));
    assert!(effects(&["--stats"]).stdout.starts_with("instance"));
}

#[test]
fn one_method_is_shown_as_text_and_as_a_graph() {
    let text = effects(&["--method", "Summaries.keep"]).stdout;
    assert!(text.contains("): impure\n  writes       Summaries.kept\n"), "{text}");
    let dot = effects(&["--method", "keep", "--format", "dot"]).stdout;
    assert!(dot.contains("[label=\"Summaries.kept\", style=solid]"), "{dot}");
    assert_eq!(dot.matches("subgraph").count(), 1);
}

#[test]
fn bad_options_are_explained() {
    for (words, message) in [
        (&["--instance", "best"][..], "flow-aware"),
        (&["--instance", "all"], "needs --stats"),
        (&["--method", "absent"], "no method named absent"),
        (&["--stats", "--format", "dot"], "not DOT"),
    ] {
        let finished = effects(words);
        assert_eq!(finished.status, Some(2), "{words:?}");
        assert!(finished.stderr.contains(message), "{}", finished.stderr);
    }
}

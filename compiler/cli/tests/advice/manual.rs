//! Holds the manual to what `uma` does.

use uma_report::advice::Code;

use crate::support::repository;
use crate::{json, line_of, report, saved, site_at};

const REASONS: &str = include_str!("../../../../docs/reasons.md");
const COMMANDS: &str = include_str!("../../../../docs/commands.md");
const TUTORIAL: &str = include_str!("../../../../docs/tutorial.md");

/// The first block in this language.
fn block<'a>(page: &'a str, language: &str) -> &'a str {
    let (_, rest) =
        page.split_once(&format!("```{language}\n")).expect("the page has such a block");
    rest.split("```").next().unwrap_or_default()
}

/// One side of a diff: the one without the lines that start with `dropped`.
fn side(diff: &str, dropped: char) -> String {
    let lines = diff.lines().filter(|line| !line.starts_with(dropped));
    lines.map(|line| format!("{}\n", line.get(1..).unwrap_or_default())).collect()
}

/// The verdict and code of an example's site.
fn judge(name: &str, example: &str) -> (String, String) {
    let cases: String =
        (0..700).map(|case| format!("if (in[i] == {case}) out[i] = {case};")).collect();
    let example = example.replace("CASES", &cases);
    let (members, statements) = example.rsplit_once("\n\n").unwrap_or(("", &example));
    let shared = block(REASONS, "java");
    let source = format!(
        "import java.util.*;\nclass Example {{\n{shared}{members}\npublic static void main(String[] args) {{\n{statements}}}\n}}\n"
    );
    let advice = json(&["advise", &saved(&format!("{name}/Example.java"), &source)]);
    let site = site_at(&advice, line_of(&source, "// site"));
    (crate::text(&site["verdict"]).to_owned(), crate::text(&site["code"]).to_owned())
}

#[test]
fn each_code_has_an_example_whose_change_makes_the_site_parallel() {
    let mut faults = Vec::new();
    for code in Code::ALL.iter().map(|code| code.name()) {
        let (_, section) = REASONS.split_once(&format!("### `{code}`\n")).expect(code);
        let diff = block(section, "diff");
        let before = judge(&format!("{code}-before"), &side(diff, '+'));
        let after = judge(&format!("{code}-after"), &side(diff, '-'));
        if before.1 != code || after.0 != "parallel" {
            faults.push(format!("{code}: {before:?} becomes {after:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert_eq!(REASONS.matches("\n### ").count(), Code::ALL.len());
}

#[test]
fn every_command_and_flag_is_listed() {
    let help = report(&["--help"]);
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&name| name != "help")
        .collect();
    assert!(commands.contains(&"advise"), "{help}");
    for command in commands {
        assert!(COMMANDS.contains(&format!("`{command}")), "{command}");
        for flag in
            report(&[command, "-h"]).split_whitespace().filter(|word| word.starts_with("--"))
        {
            assert!(
                COMMANDS.contains(flag.trim_end_matches(|end: char| !end.is_alphabetic())),
                "{command} {flag}"
            );
        }
    }
}

#[test]
fn the_tutorial_goes_from_a_blocked_loop_to_a_parallel_one() {
    let mut source = std::fs::read_to_string(repository().join("examples/tutorial/Walks.java"))
        .expect("it exists");
    let verdict = |source: &str| {
        let advice = json(&["advise", &saved("tutorial/Walks.java", source)]);
        let site = site_at(&advice, line_of(source, "for (Walker walker : walkers) {"));
        let heading = format!(
            "{} loop in Walks.main [{}]",
            crate::text(&site["verdict"]),
            crate::text(&site["code"])
        );
        assert!(TUTORIAL.contains(&heading), "{heading}");
        site["verdict"].clone()
    };
    for (start, _) in TUTORIAL.match_indices("```diff") {
        assert_eq!(verdict(&source), "serial");
        let diff = block(&TUTORIAL[start..], "diff");
        assert!(source.contains(&side(diff, '+')), "{diff}");
        source = source.replace(&side(diff, '+'), &side(diff, '-'));
    }
    assert_eq!(verdict(&source), "parallel");
}

//! `uma aliases` against the comments of a fixture, and lists against plain sets.

mod support;

use std::path::{Path, PathBuf};

use support::{Finished, finish, repository, uma};
use uma_alias::{Aliases, Lists, PlainSets};
use uma_mil::{Op, Program};
use uma_syntax::Sources;

const FIXTURE: &str = "compiler/cli/tests/fixtures/aliases/Sets.java";

fn aliases(line: usize, format: &str) -> Finished {
    let at = format!("Sets.java:{line}");
    finish(uma().args(["aliases", FIXTURE, "--at", &at, "--format", format]), &[])
}

#[test]
fn the_sets_at_each_line_are_as_expected() {
    let lines = include_str!("fixtures/aliases/Sets.java").lines().zip(1..);
    let expectations: Vec<_> = lines
        .filter_map(|(text, line)| Some((line + 1, text.trim().strip_prefix("// sets: ")?)))
        .collect();
    assert!(!expectations.is_empty());
    for (line, expected) in expectations {
        let finished = aliases(line, "json");
        let report: serde_json::Value =
            serde_json::from_str(&finished.stdout).expect(&finished.stderr);
        let expected: Vec<Vec<&str>> =
            expected.split(", ").map(|set| set.split(' ').collect()).collect();
        assert_eq!(report["sets"], serde_json::json!(expected), "line {line}");
    }
}

#[test]
fn the_text_names_the_variables_that_are_always_the_same() {
    let text = aliases(18, "text").stdout;
    assert!(
        text.contains("  {a, b, c, d}\n") && text.ends_with("Always the same: a, b, d\n"),
        "{text}"
    );
}

#[test]
fn a_line_without_a_statement_is_refused() {
    let finished = aliases(1, "text");
    assert_eq!(finished.status, Some(2));
    assert!(finished.stderr.contains("statement"), "{}", finished.stderr);
}

/// The entries two levels below a folder.
fn programs_under(folder: &str) -> Vec<PathBuf> {
    let entries =
        |folder: &Path| folder.read_dir().into_iter().flatten().flatten().map(|it| it.path());
    let is_program =
        |path: &PathBuf| path.is_dir() || path.extension().is_some_and(|it| it == "java");
    entries(&repository().join(folder))
        .flat_map(|group| entries(&group))
        .filter(is_program)
        .collect()
}

/// False if the program is refused.
fn compare_lists_with_plain_sets(sources: &Sources, name: &str) -> bool {
    let Ok(program) = uma_frontend::compile(sources, &Default::default()) else { return false };
    let (lists, plain) =
        (Aliases::<Lists>::analyse(&program), Aliases::<PlainSets>::analyse(&program));
    assert!(!lists.points(program.known.entry).is_empty(), "{name}");
    for function in program.functions.keys() {
        assert!(
            lists.points(function) == plain.points(function),
            "{name}: {}",
            program.function_name(function)
        );
    }
    true
}

#[test]
fn lists_and_plain_sets_agree_on_every_test_program_and_example() {
    let paths = [programs_under("tests/programs"), programs_under("examples")].concat();
    let compared = paths.iter().filter(|path| {
        Sources::load(&[path])
            .is_ok_and(|it| compare_lists_with_plain_sets(&it, &path.to_string_lossy()))
    });
    assert!(compared.count() > paths.len() / 2);
}

#[test]
fn a_load_is_saved_only_where_the_alias_sets_keep_the_arguments_apart() {
    let path = "compiler/cli/tests/fixtures/aliases/Reloads.java";
    let sources = Sources::load(&[repository().join(path)]).expect("it can be read");
    let mut program = uma_frontend::compile(&sources, &Default::default()).expect("it compiles");
    uma_optimize::prepare(&mut program);
    let loads_again = |program: &Program| {
        [("apart", 10), ("together", 16)].map(|(name, line)| {
            let function =
                program.functions.values().find(|it| it.name == name).expect("it is there");
            let insts = function.blocks.values().flat_map(|block| &block.insts);
            insts.map(|&inst| &function.values[inst]).any(|data| {
                matches!(data.op, Op::GetField { .. }) && program.locations[data.loc].line == line
            })
        })
    };
    assert_eq!(loads_again(&program), [true, true]);
    uma_optimize::optimize(&mut program);
    assert_eq!(loads_again(&program), [false, true]);
    assert_eq!(finish(uma().args(["run", path]), &[]).stdout, "12\n9\n");
}

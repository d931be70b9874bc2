//! How `uma run` and `uma emit` behave at their edges.

mod support;

use std::io::Read;
use std::process::{Command, Stdio};

use support::{Finished, finish, repository, uma};

const TREES: &str = "examples/olden/treeadd";

fn run(words: &[&str]) -> Finished {
    finish(uma().args(words), &[])
}

fn assert_refused(words: &[&str], message: &str) {
    let finished = run(words);
    assert_eq!(finished.status, Some(2), "{words:?}");
    assert!(finished.stderr.contains(message), "{words:?}: {}", finished.stderr);
}

/// Runs `script` in a shell, in which `"$@"` is the binary.
fn shell(script: &str) -> Finished {
    let uma = uma();
    let mut shell = Command::new("sh");
    shell.args(["-c", script, "sh"]).arg(uma.get_program()).args(uma.get_args());
    finish(shell.current_dir(repository()), &[])
}

#[test]
fn assembly_is_listed_for_both_processors_with_the_programs_names() {
    for (target, call) in [("x86_64", "call"), ("aarch64-apple-darwin", "bl")] {
        let listing = run(&["emit", "asm", "--target", target, TREES]).stdout;
        let calls_by_name = |line: &str| line.trim().starts_with(call) && line.contains("<init>#");
        assert!(listing.lines().any(calls_by_name), "{target}:\n{listing}");
    }
}

#[test]
fn intermediate_code_is_listed() {
    for (form, word) in [("mil", "function "), ("clif", "brif ")] {
        assert!(run(&["emit", form, TREES]).stdout.contains(word), "{form}");
    }
}

#[test]
fn bad_options_are_explained() {
    assert_refused(&["emit", "asm", "--target", "riscv64", TREES], "x86_64 and aarch64");
    assert_refused(&["emit", "mil", "-o", "no/such/folder", TREES], "cannot write no/such/folder");
    assert_refused(&["run", "--max-heap", "lots", TREES], "such as 512m");
    assert_refused(&["run", "--max-heap", "512", TREES], "at least 1m");
    assert_refused(&["run", "--max-heap", "100g", TREES], "the limit is 28 GB");
}

#[test]
fn a_closed_pipe_ends_an_endless_printer_quietly() {
    let mut command = uma();
    command.args(["run", "compiler/cli/tests/fixtures/EndlessPrinter.java"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 100]).unwrap();
    let ending = child.wait_with_output().unwrap();
    assert_eq!((ending.status.code(), ending.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_two_streams_keep_their_order() {
    let finished = shell(r#""$@" run tests/programs/runtime/UncaughtTrace.java 2>&1"#);
    assert!(finished.stdout.starts_with("before\nException in thread"), "{}", finished.stdout);
}

#[test]
#[cfg(target_os = "linux")]
fn endless_recursion_is_caught_under_an_address_space_limit() {
    let program = "tests/programs/runtime/DeepRecursion";
    let finished = shell(&format!(r#"ulimit -v 8388608 && "$@" run {program}.java"#));
    let expected = std::fs::read_to_string(repository().join(program).with_extension("out"));
    assert_eq!(finished.stdout, expected.unwrap(), "{}", finished.stderr);
}

//! What `uma verify` reports, and its exit status.

mod support;

use support::{Finished, finish, uma};

const FOLDER: &str = "compiler/cli/tests/fixtures/verify/";

/// With one argument the program's first loop has no conflict, and with none it throws.
fn verify(flags: &str, arguments: &[&str]) -> Finished {
    let mut command = uma();
    command.arg("verify").args(flags.split_whitespace()).args([FOLDER, "--"]).args(arguments);
    let finished = finish(&mut command, &[]);
    Finished { stdout: finished.stdout.replace(FOLDER, ""), ..finished }
}

#[test]
fn claims_hold_however_the_program_ends() {
    for (arguments, status) in [(&["a"][..], 5), (&[], 1)] {
        let Finished { status: ours, stdout, .. } = verify("", arguments);
        assert_eq!(ours, Some(0));
        assert!(stdout.contains(&format!("The program ended with status {status}.")), "{stdout}");
    }
}

#[test]
fn a_serial_site_is_listed_only_if_this_run_showed_no_conflict() {
    let listed = "showed no conflict in this run:\n    Collisions.java:15: the loop is serial";
    assert!(verify("", &["a"]).stdout.contains(listed));
    assert!(!verify("", &["a", "b"]).stdout.contains("Collisions.java:15"));
}

#[test]
fn an_assumption_shows_the_lines_that_collide() {
    let cases = [
        (
            15,
            "element 1 of one `int[]`\n    Collisions.java:17: written here\n    Collisions.java:16: then read here",
        ),
        (
            20,
            "`hash` carries a value from one iteration to the next\n    Collisions.java:21: changed here",
        ),
        (8, "`int[]`\n    Collisions.java:9: written here\n    Collisions.java:5: then read here"),
    ];
    for (line, text) in cases {
        let Finished { status, stdout, .. } =
            verify(&format!("--assume Collisions.java:{line}"), &["a", "b"]);
        assert_eq!(status, Some(3));
        assert!(stdout.starts_with(&format!("Collisions.java:{line}: contradicted")), "{stdout}");
        assert!(stdout.contains(text), "{stdout}");
    }
    assert_eq!(verify("--assume Collisions.java:15", &["a"]).status, Some(0));
}

#[test]
fn an_assumption_must_name_a_site() {
    let finished = verify("--assume Collisions.java:14", &[]);
    assert_eq!(finished.status, Some(2));
    assert!(finished.stderr.contains("15"), "{}", finished.stderr);
}

#[test]
fn the_program_prints_only_if_asked_to() {
    assert!(!verify("", &["a"]).stdout.contains("fib "));
    assert!(verify("--show-output", &["a"]).stdout.starts_with("fib "));
}

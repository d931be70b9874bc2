//! Runs every program under `tests/programs` and `examples`, and holds it to its expectations.
//!
//! A test is named `CHECK::PATH`, so `cargo test --test programs serial::` runs one check on all
//! programs. `case` describes the expectations, and `checks` the checks.

mod case;
mod checks;
#[path = "../support/mod.rs"]
mod support;

use std::process::ExitCode;
use std::sync::Arc;

use libtest_mimic::{Arguments, Trial};

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for case in ["tests/programs", "examples"].into_iter().flat_map(case::find).map(Arc::new) {
        for (name, check) in checks::for_case(&case) {
            let case = Arc::clone(&case);
            let name = format!("{name}::{}", case.path.display());
            trials.push(Trial::test(name, move || check(&case)));
        }
    }
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

//! A short run of the generator. `UMA_GENERATED_PROGRAMS` makes it longer.

use std::process::Command;

const PROGRAMS: &str = "80";
const ON_THE_JVM: &str = "15";

#[test]
fn generated_programs_are_clean_and_have_both_proofs_and_dependences() {
    let count = std::env::var("UMA_GENERATED_PROGRAMS").unwrap_or(PROGRAMS.into());
    let jobs = std::thread::available_parallelism().map_or(1, usize::from).to_string();
    let finished = Command::new(env!("CARGO_BIN_EXE_uma-generator"))
        .args(["run", "--count", &count, "--jobs", &jobs, "--jvm", ON_THE_JVM, "--no-shrink"])
        .output()
        .expect("the generator starts");
    let report = String::from_utf8_lossy(&finished.stdout);
    assert!(finished.status.success(), "{report}{}", String::from_utf8_lossy(&finished.stderr));

    let share = |feature: &str| {
        let line = report.lines().find(|line| line.contains(feature))?;
        line.split_once('%')?.0.trim().parse::<u32>().ok()
    };
    assert!(share("`parallel` site") > Some(33), "{report}");
    assert!(share("real dependence") > Some(33), "{report}");
}

#[test]
fn a_seed_gives_one_program() {
    assert_eq!(uma_generator::program(7), uma_generator::program(7));
    assert_ne!(uma_generator::program(7), uma_generator::program(8));
}

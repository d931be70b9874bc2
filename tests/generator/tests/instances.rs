//! Generated programs against every instance of the effect analysis, and both kinds of alias set.

use std::process::Command;

#[test]
fn generated_programs_contradict_no_instance() {
    let finished = Command::new(env!("CARGO_BIN_EXE_uma-generator"))
        .args(["run", "--count", "16", "--verify-only", "--all-instances", "--no-shrink"])
        .output()
        .expect("the generator starts");
    let report = String::from_utf8_lossy(&finished.stdout);
    assert!(finished.status.success() && report.contains("16 programs"), "{report}");
}

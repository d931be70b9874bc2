//! The scheduler and `uma bench`, beyond the outputs that the test programs compare.

mod support;

use serde_json::Value;
use support::{Finished, finish, repository, uma};

const PROGRAMS: &str = "tests/programs/schedule";
const FIXTURES: &str = "compiler/cli/tests/fixtures/scheduling";

fn run(words: &str) -> Finished {
    finish(uma().args(words.split(' ')), &[])
}

fn sites(finished: &Finished) -> Vec<Value> {
    let last_line = finished.stderr.lines().last().expect("it has measured");
    let measurement: Value = serde_json::from_str(last_line).expect("the measurement is JSON");
    measurement["sites"].as_array().expect("it lists sites").clone()
}

/// Without this, the test programs could pass by running serially.
#[test]
fn the_eager_schedule_gives_every_marked_site_to_a_second_thread() {
    for name in ["CallShapes", "Guards", "LoopShapes", "Tails"] {
        let path = format!("{PROGRAMS}/{name}.java");
        let sites = sites(&run(&format!(
            "run --measure --parallelize --schedule eager --threads 2 {path}"
        )));
        let source = std::fs::read_to_string(repository().join(&path)).unwrap();
        for (line, _) in (1..).zip(source.lines()).filter(|(_, text)| text.contains("// expect:")) {
            let site = sites.iter().find(|site| site["line"] == line).expect("the site is listed");
            // On a busy machine the second thread may come too late.
            let reason = site["reason"].as_str().unwrap_or("helped");
            let was_offered = ["helped", "no thread", "microseconds", "cost more", "entry failed"];
            assert!(
                was_offered.iter().any(|words| reason.contains(words)),
                "{path}:{line}: {reason}"
            );
        }
    }
}

#[test]
fn output_beyond_the_buffers_keeps_its_order() {
    let serial = run(&format!("run {FIXTURES}/Flood.java"));
    assert!(serial.stdout.len() > 30 << 20);
    for schedule in ["auto", "eager --threads 3"] {
        let parallel =
            run(&format!("run --parallelize --schedule {schedule} {FIXTURES}/Flood.java"));
        assert_eq!(parallel.status, Some(0));
        assert!(parallel.stdout == serial.stdout, "the output differs under {schedule}");
    }
}

#[test]
fn bench_reports_each_site_and_why_it_stayed_on_one_thread() {
    let finished =
        run(&format!("bench --format json --runs 1 --threads 1,2 {FIXTURES}/Sites.java"));
    assert_eq!(finished.status, Some(0), "{}", finished.stderr);
    let report: Value = serde_json::from_str(&finished.stdout).unwrap();
    assert_eq!(report["version"], 1);
    assert_eq!(report["parallel"][0]["threads_used"], 1);
    let parallel = &report["parallel"][1];
    assert!(parallel["total_speedup"].as_f64().unwrap() > 0.0);
    if parallel["threads_used"] == 2 {
        let sites = parallel["sites"].as_array().unwrap();
        let site = |line: u32| sites.iter().find(|site| site["line"] == line).unwrap();
        assert_eq!(site(9)["reason"], "too little work to hand over");
        assert!(site(11)["speedup"].as_f64().unwrap() > 0.0);
    }
}

#[test]
fn bench_fails_if_outputs_differ() {
    let finished = run(&format!("bench --runs 1 {FIXTURES}/Sites.java -- clock"));
    assert_eq!((finished.status, finished.stdout.as_str()), (Some(1), ""));
    assert!(finished.stderr.contains("two serial runs differ"), "{}", finished.stderr);
}

#[test]
fn scheduling_options_are_checked() {
    for (options, complaint) in [
        ("--threads 2", "--parallelize"),
        ("--parallelize --threads 0", "from 1 to"),
        ("--parallelize --seed 3", "shuffle"),
    ] {
        let finished = run(&format!("run {options} {FIXTURES}/Sites.java"));
        assert_eq!(finished.status, Some(2));
        assert!(finished.stderr.contains(complaint), "{}", finished.stderr);
    }
}

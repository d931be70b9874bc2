//! The counts of `--profile`, which are the same in every run. Times are left to the benchmarks.

use serde_json::Value;

use crate::{json, line_of, list, site_at};

const FIXTURE: &str = "compiler/cli/tests/fixtures/advice/Profiled.java";

#[test]
fn work_and_span_tell_how_many_parts_could_run_at_once() {
    let advice = json(&["advise", "--profile", FIXTURE]);
    let profile = |comment| {
        &site_at(&advice, line_of(include_str!("../fixtures/advice/Profiled.java"), comment))["profile"]
    };
    let number = |value: &Value| value.as_f64().expect("it is a number");
    let one_part = number(&profile("// 100")["work"]) / 100.0;
    for (comment, parts, at_once) in
        [("// 100", 100.0, 100.0), ("// 64", 64.0, 64.0), ("// a chain", 99.0, 1.0)]
    {
        let [work, span] = ["work", "span"].map(|field| number(&profile(comment)[field]));
        assert_eq!(
            ((work / one_part).round(), (work / span).round()),
            (parts, at_once),
            "{comment}"
        );
        assert_eq!(profile(comment)["visits"], 1);
    }
    assert_eq!((number(&profile("// throws")["work"]) / one_part).round(), 4.0);
    assert_eq!(profile("// a chain")["conflict_seen"], true);
    assert_eq!(profile("// no real conflict")["conflict_seen"], false);
    assert!(profile("// not reached").is_null());

    assert_eq!(advice["profile"]["exit_status"], 4);
    let cores: Vec<&Value> =
        list(&advice["profile"]["projection"]).iter().map(|it| &it["cores"]).collect();
    assert_eq!(cores, [2, 4, 8, 16, 32, 64]);
}

//! Each program in `tests/programs/hazards` hides one real dependence. Its reason must name it.

use crate::support::repository;
use crate::{json, list, site_at, text};

const FOLDER: &str = "tests/programs/hazards";

/// A program, its site's line and code, the line of the cause, and words that name the cause.
const CAUSES: &[(&str, usize, &str, usize, &str)] = &[
    ("AccumulatorReadMidLoop", 18, "carried-variable", 24, "`total`"),
    ("AliasedMatrixRows", 9, "shared-object", 5, "`matrix` may be there twice"),
    ("BipartiteOneInnerEdge", 53, "shared-object", 34, "`incoming[k].level`"),
    ("CalleeIntroducesSharing", 38, "shared-object", 24, "the same `int[]` in `data`"),
    ("ChildWritesParent", 22, "same-object", 29, "`parent.lastReport`"),
    ("DeepStaticCounter", 32, "static-field", 7, "`issued`"),
    ("DeeplySharedLeaf", 29, "neighbour-object", 43, "`right`"),
    ("DuplicateScatterIndex", 20, "same-element", 21, "`index[i]`"),
    ("HistogramWithRanks", 26, "same-element", 28, "`bins[bin]`"),
    ("LassoCountedWalk", 28, "cycle", 21, "close a cycle"),
    ("LazyCacheAndClassInit", 35, "static-field", 17, "`cache`"),
    ("LazyCacheAndClassInit", 41, "class-initialisation", 42, "`Extension`"),
    ("LinkToPreviousFresh", 20, "carried-variable", 21, "`latest`"),
    ("ListsShareTail", 25, "shared-object", 13, "the same `Cell` in `next`"),
    ("MemoisedFibonacci", 14, "same-element", 16, "`memo[n]`"),
    ("NonAssociativeFold", 19, "carried-variable", 21, "`h`"),
    ("RareOverrideWrites", 52, "same-object", 32, "`settings.gain`"),
    ("ReadNextElement", 13, "neighbour-element", 14, "`a[i + 1]`"),
    ("ReadSuccessorValue", 28, "neighbour-object", 9, "`next.value`"),
    ("SameChildBothSides", 28, "shared-object", 17, "`left` and following `right`"),
    ("SameObjectTwiceInArray", 23, "shared-object", 10, "`items` may be there twice"),
    ("ScratchCarriesState", 28, "same-object", 9, "`scratch`"),
    ("SharedRandomWalkers", 28, "shared-random", 11, "the `Random` in `random`"),
    ("SharingOnSecondTrip", 24, "shared-object", 34, "the same `Payload` in `payload`"),
    ("ShiftedCopyBetweenViews", 17, "shared-object", 12, "the same `int[]` in `data`"),
    ("TwoCellsOnePayload", 27, "shared-object", 20, "the same `Payload` in `payload`"),
    ("WalkEditsItsList", 19, "handed-on", 26, "is linked in"),
];

#[test]
fn each_reason_names_the_true_cause_and_its_line() {
    let mut faults = Vec::new();
    for &(name, line, code, cause, words) in CAUSES {
        let advice = json(&["advise", &format!("{FOLDER}/{name}.java")]);
        let site = site_at(&advice, line);
        let reason = text(&site["reason"]);
        let mut marks =
            list(&site["accesses"]).iter().chain(list(&site["related"])).chain([&site["sharing"]]);
        let has_line =
            marks.any(|mark| mark["line"] == cause) && reason.contains(&format!("line {cause}"));
        if site["code"] != code || !has_line || !reason.contains(words) {
            faults.push(format!("{name}:{line}: {} {reason}", site["code"]));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_hazard_has_its_cause_listed() {
    for entry in std::fs::read_dir(repository().join(FOLDER)).expect("the folder exists") {
        let path = entry.expect("the folder can be read").path();
        assert!(
            CAUSES.iter().any(|cause| path.file_stem().is_some_and(|stem| stem == cause.0)),
            "{path:?}"
        );
    }
}

#[test]
fn the_chain_of_calls_leads_to_the_access() {
    let chain = |name: &str, line| -> Vec<String> {
        let advice = json(&["advise", &format!("{FOLDER}/{name}.java")]);
        let access = &site_at(&advice, line)["accesses"][0];
        let steps = list(&access["calls"]).iter().chain([access]);
        steps
            .map(|step| format!("{}:{}", text(&step["method"]).replace(name, ""), step["line"]))
            .collect()
    };
    assert_eq!(
        chain("DeepStaticCounter", 32),
        [".main:33", "Job.run:19", ".seedFor:11", ".nextSerial:7"]
    );
    assert_eq!(chain("RareOverrideWrites", 52), [".main:53", "Stage.run:16", "Tuner.finish:32"]);
}

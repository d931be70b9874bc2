//! The forms that advice takes, and `--require`.

use serde_json::Value;

use crate::{json, list, report, run, saved, site_at, text};

const EM3D: &str = "examples/olden/em3d";
const MARKUP: &str = include_str!("../fixtures/advice/Markup.java");

#[test]
fn the_text_opens_with_a_summary_and_folds_trivial_sites() {
    let (short, long) = (report(&["advise", EM3D]), report(&["advise", "--all", EM3D]));
    let advice = json(&["advise", EM3D]);
    let sites = list(&advice["sites"]);
    let trivial = sites.iter().filter(|site| site["trivial"] == true).count();
    let headings = |text: &str| text.lines().filter(|line| line.starts_with(EM3D)).count();
    assert!(short.starts_with(&format!("{} sites: ", sites.len())), "{short}");
    assert!(
        short.lines().nth(2).is_some_and(|first| first.contains("parallel loop in Mesh.advance")),
        "{short}"
    );
    assert!(short.contains(&format!("Not shown: {trivial} trivial sites")), "{short}");
    assert_eq!((headings(&short), headings(&long)), (sites.len() - trivial, sites.len()));
    assert!(!long.contains('\x1b'), "a pipe gets no colour");
}

#[test]
fn reasons_speak_of_collections_as_the_user_does() {
    for (declaration, statement, words) in [
        (
            "Map<Integer, Integer> seen = new HashMap<>()",
            "seen.merge(i % 7, 1, Integer::sum)",
            "the map in `seen`",
        ),
        ("Set<Integer> seen = new TreeSet<>()", "seen.add(i)", "the set in `seen`"),
        ("Deque<Integer> seen = new ArrayDeque<>()", "seen.push(i)", "the queue in `seen`"),
        ("List<Integer> seen = new LinkedList<>()", "seen.add(i)", "the list in `seen`"),
        (
            "List<Integer> seen = new ArrayList<>(List.of(1))",
            "seen.set(0, seen.get(0) * i)",
            "the elements of `seen`",
        ),
        (
            "StringBuilder seen = new StringBuilder()",
            "seen.append(i)",
            "the string builder in `seen`",
        ),
        (
            "double[] seen = new double[99]",
            "seen[i] = Math.random()",
            "the generator behind `Math.random`",
        ),
    ] {
        let source = format!(
            "import java.util.*; class A {{ public static void main(String[] args) {{ {declaration};\nfor (int i = 0; i < 99; i++) {statement};\nSystem.out.println(seen); }} }}"
        );
        let advice = json(&["advise", &saved("collections/A.java", &source)]);
        assert!(text(&site_at(&advice, 2)["reason"]).contains(words), "{advice:#}");
        assert!(!advice.to_string().contains("java/"), "{advice:#}");
    }
}

#[test]
fn a_requirement_fails_when_its_site_falls_short() {
    let ordered = "tests/programs/hazards/ReadNextElement.java";
    for (words, status, complaint) in [
        (&["--require", "Mesh.java:50", "--require", "Mesh.java:54", EM3D][..], 0, ""),
        (
            &["--require", "Mesh.java:50", "--require", "Mesh.java:36", EM3D],
            1,
            "Mesh.java:36 is serial",
        ),
        (&["--require", "Mesh.java:51", EM3D], 2, "the nearest is at line 50"),
        (&["--require", "ReadNextElement.java:13", ordered], 1, "is ordered"),
        (&["--require", "ReadNextElement.java:13", "--at-least", "ordered", ordered], 0, ""),
    ] {
        let finished = run(&[&["advise"], words].concat());
        assert_eq!(finished.status, Some(status), "{words:?}");
        assert!(finished.stderr.contains(complaint), "{}", finished.stderr);
    }
}

#[test]
fn sarif_has_a_result_for_each_site_with_its_rule_and_places() {
    let path = saved("sarif/a b#.java", MARKUP);
    let log: Value =
        serde_json::from_str(&report(&["advise", "--format", "sarif", &path])).expect("it is JSON");
    let (results, rules) =
        (list(&log["runs"][0]["results"]), &log["runs"][0]["tool"]["driver"]["rules"]);
    assert_eq!((text(&log["version"]), results.len()), ("2.1.0", 4));
    for result in results {
        assert_eq!(
            rules[result["ruleIndex"].as_u64().expect("it is a number") as usize]["id"],
            result["ruleId"]
        );
        assert!(
            text(&result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"])
                .ends_with("/a%20b%23.java")
        );
    }
    let shared =
        results.iter().find(|result| result["ruleId"] == "shared-object").expect("one site shares");
    let lines: Vec<&Value> = list(&shared["relatedLocations"])
        .iter()
        .map(|it| &it["physicalLocation"]["region"]["startLine"])
        .collect();
    assert_eq!(lines, [23, 23, 18]);
    assert_eq!(shared["level"], "warning");
}

#[test]
fn source_text_and_file_names_stay_text() {
    let path = saved("markup/<b>\"&lt;\\.java", MARKUP);
    let page = report(&["advise", "--format", "html", &path]);
    assert_eq!(
        (
            page.matches("</script>").count(),
            page.matches("<b>").count(),
            page.matches("<!--").count()
        ),
        (2, 0, 0)
    );
    assert!(report(&["shape", "--format", "svg", &path]).contains("&lt;b&gt;\"&amp;lt;\\.java"));
    assert!(report(&["shape", "--format", "dot", &path]).contains(r#"<b>\"&amp;lt;\\.java"#));
}

#[test]
fn a_program_without_sites_gets_every_format() {
    let path = saved("empty/A.java", "class A { public static void main(String[] args) {} }");
    assert!(report(&["advise", &path]).contains("no loops"));
    assert!(list(&json(&["advise", "--profile", &path])["sites"]).is_empty());
    assert!(report(&["advise", "--format", "html", &path]).contains(r#""sites":[]"#));
    assert!(report(&["shape", "--format", "svg", &path]).ends_with("</svg>\n"));
}

#[test]
fn completions_know_the_flags() {
    assert!(report(&["completions", "bash"]).contains("--require"));
}

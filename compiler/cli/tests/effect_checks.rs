//! `verify` notices each kind of false claim about effects and aliases. The claims are made for a
//! twin of the program that runs, which has the same instructions on other operands.

use uma_alias::Aliases;
use uma_effects::{Effects, Instance};
use uma_mil::Program;
use uma_syntax::Sources;
use uma_verify::{Claims, Options};

fn program(statement: &str, arguments: &str) -> Program {
    let mut sources = Sources::default();
    let text = format!(
        "class Main {{
            static Main kept;
            Main next;
            int value;
            static Main act(Main first, Main second) {{
                Main own = new Main();
                {statement}
            }}
            public static void main(String[] args) {{
                Main a = new Main(), b = new Main();
                act({arguments});
            }}
        }}"
    );
    sources.add("Main.java", text);
    uma_frontend::compile(&sources, &Default::default()).expect("it compiles")
}

fn findings(claimed: &Program, run: &Program) -> String {
    let analysis = uma_dependence::analyse(run, &Effects::analyse(run, Instance::BASE));
    let (effects, aliases) = (Effects::analyse(claimed, Instance::BASE), Aliases::analyse(claimed));
    let claims = Claims { analysis: &analysis, effects: &[effects], aliases: &aliases };
    let report = uma_verify::verify_claims(run, claims, Options::default()).expect("it runs");
    let findings = report.others.iter().flat_map(|tally| &tally.findings);
    findings.map(|finding| format!("{}\n", finding.1.what)).collect()
}

#[test]
fn each_false_claim_is_contradicted() {
    for (claimed, run, arguments, expected) in [
        (
            "own.value = 1; return null;",
            "first.value = 1; return null;",
            "a, b",
            "though it is pure",
        ),
        (
            "first.value = 1; return null;",
            "second.value = 1; return null;",
            "a, b",
            "wrote `Main.value`",
        ),
        ("return first.next;", "return second.next;", "a, b", "read `Main.next`"),
        ("kept = first; return null;", "kept = second; return null;", "a, b", "wrote the static"),
        ("return first;", "return second;", "a, b", "returned an object"),
        (
            "Main box = new Main(); box.next = first; return box;",
            "Main box = new Main(); box.next = own; return box;",
            "a, b",
            "that is local to it",
        ),
        (
            "first.next = second; return null;",
            "first.next = second; return null;",
            "a, a",
            "`first` and `second`",
        ),
    ] {
        let (claimed, run) = (program(claimed, "a, b"), program(run, arguments));
        assert_eq!(findings(&run, &run), "");
        let found = findings(&claimed, &run);
        assert!(found.contains(expected), "{expected}: {found}");
    }
}

//! What the proofs and the optimizer gain from effect summaries, and what the limits cost.

use std::fmt::Write;

use uma_dependence::Verdict;
use uma_effects::{Effects, Instance, Node, Slot};
use uma_mil::{FuncId, Op, Program};
use uma_syntax::Sources;

fn compile(text: &str) -> Program {
    let mut sources = Sources::default();
    sources.add("Main.java", text);
    uma_frontend::compile(&sources, &Default::default()).expect("it compiles")
}

fn function(program: &Program, name: &str) -> FuncId {
    let mut ids = program.functions.keys();
    ids.find(|&id| program.function_name(id) == name).expect("it is declared")
}

#[test]
fn a_proof_is_lost_when_summaries_confuse_two_calls_of_one_helper() {
    let mut program = compile(include_str!("fixtures/effects/OneWalker.java"));
    uma_optimize::prepare(&mut program);
    let verdict = |instance| {
        let effects =
            Effects::analyse(&program, Instance::named(instance).expect("it is a preset"));
        let sites = uma_dependence::analyse(&program, &effects).sites;
        sites.iter().find(|site| program.locations[site.loc].line == 34).map(|site| site.verdict)
    };
    assert_eq!(verdict("base"), Some(Verdict::Parallel));
    assert_eq!(verdict("wsr"), Some(Verdict::Serial));
}

#[test]
fn a_load_survives_a_call_that_writes_its_field_only_in_a_temporary() {
    let loads_around_call_with = |argument: &str| {
        let mut program = compile(&format!(
            "class Main {{
                int count;
                static void bump(Main it, int n) {{ it.count++; if (n > 0) bump(it, n - 1); }}
                static void work(Main it, int n) {{ bump({argument}, n); if (n > 0) work(it, n - 1); }}
                static int twice(Main it, int n) {{
                    int before = it.count;
                    work(it, n);
                    return before + it.count + (n > 0 ? twice(it, n - 1) : 0);
                }}
                public static void main(String[] args) {{ System.exit(twice(new Main(), args.length)); }}
            }}"
        ));
        uma_optimize::prepare(&mut program);
        let twice = &program.functions[function(&program, "Main.twice")];
        let insts = twice.blocks.values().flat_map(|block| &block.insts);
        insts.filter(|&&inst| matches!(twice.op(inst), Op::GetField { .. })).count()
    };
    assert_eq!(["new Main()", "it"].map(loads_around_call_with), [1, 2]);
}

#[test]
fn a_summary_that_outgrows_its_limit_is_flagged_and_keeps_its_write() {
    // Each level doubles the paths that are read, and they all differ in what is read next.
    let mut text = String::from(
        "class Main { Main a, b, own; int x, y; static int f0(Main it) { return it.x; }\n",
    );
    for level in 1..=80 {
        let below = level - 1;
        writeln!(
            text,
            "Main c{level}; int z{level};
            static int f{level}(Main it) {{ return f{below}(it.a) + f{below}(it.b.c{level}) + it.z{level}; }}"
        )
        .expect("a string takes any text");
    }
    text += "void top() { own.y = f80(this); } public static void main(String[] args) {} }";
    let program = compile(&text);
    let effects = Effects::analyse(&program, Instance::BASE);
    assert_eq!(effects.summary(function(&program, "Main.f2")).coarse, None);

    let top = effects.summary(function(&program, "Main.top"));
    assert!(top.coarse.is_some() && top.nodes.len() <= 96);
    let [write] = top.writes().collect::<Vec<_>>()[..] else { panic!("there is one write") };
    let [load] = top.loads.iter().filter(|load| load.to == write.node).collect::<Vec<_>>()[..]
    else {
        panic!("one load leads to it")
    };
    let name = |slot| if let Slot::Field(field) = slot { &program.fields[field].name } else { "" };
    assert_eq!(
        (top.nodes[load.from], name(load.slot), name(write.slot)),
        (Node::Param(0), "own", "y")
    );
}

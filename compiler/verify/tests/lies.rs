//! Each check must be able to fail. These tests tamper with a true analysis, or with the program
//! after it, and expect the run to say so.

use uma_dependence::{Carried, LoopPlan, Plan, Reduction, Site, Stage, Step, Verdict};
use uma_effects::{Effects, Instance};
use uma_mil::{Op, Program};
use uma_runtime::WORKER_STACK_BYTES;

const MEMBERS: &str = "
    static class Cell { int v; Cell next, aux; }
    static class Late { static int v = mix(total++); }
    static int total;
    static int mix(int x) { for (int k = 0; k < 9; k++) { x = (x * 31 + k) % 1009; } return x; }";

/// Verifies a `main` whose second line has the site. Gives the report, with the line numbers of `body`.
fn report(body: &str, tamper: impl FnOnce(&mut Program, &mut Site) + Send) -> String {
    let source = format!(
        "class T {{ public static void main(String[] args) {{ int n = args.length + 6; int[] a = new int[9]; {body} }} {MEMBERS} }}"
    );
    let verify = || {
        let mut sources = uma_frontend::Sources::default();
        sources.add("T.java", source);
        let mut program =
            uma_frontend::compile(&sources, &Default::default()).expect("it compiles");
        uma_optimize::prepare(&mut program);
        let mut analysis =
            uma_dependence::analyse(&program, &Effects::analyse(&program, Instance::BASE));
        let site = analysis.sites.iter_mut().find(|site| program.locations[site.loc].line == 2);
        tamper(&mut program, site.expect("line 2 has a site"));
        let options = uma_verify::Options {
            heap: uma_runtime::HeapOptions { max_bytes: Some(16 << 20), is_stressed: true },
            ..Default::default()
        };
        uma_verify::verify(&program, &analysis, options)
            .expect("it loads")
            .text(&program, &analysis.sites)
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(2 * WORKER_STACK_BYTES);
        thread.spawn_scoped(scope, verify).expect("it starts").join().expect("it ends")
    })
}

/// The true plan holds, and the changed one is contradicted in these words.
#[track_caller]
fn assert_caught(body: &str, lie: impl FnOnce(&Program, &mut LoopPlan) + Send, words: &str) {
    let honest = report(body, |_, _| {});
    assert!(honest.contains("No claim was contradicted"), "{honest}");
    let text = report(body, |program, site| {
        site.verdict = Verdict::Parallel;
        site.plans.append(&mut site.assumed_plans);
        let [Plan::Loop(plan)] = &mut site.plans[..] else { panic!("the site is one loop") };
        lie(program, plan);
    });
    assert!(text.starts_with("T.java:2: contradicted") && text.contains(words), "{text}");
}

fn recast(plan: &mut LoopPlan, is_counter: bool, new: Carried) {
    let chosen =
        plan.carried.iter_mut().filter(|it| matches!(it, Carried::Counter(_)) == is_counter);
    chosen.for_each(|carried| *carried = new);
}

#[test]
fn a_missing_tail() {
    let body = "\nfor (int i = 0; i < n; i++) { total += mix(i); }";
    assert_caught(
        body,
        |_, plan| plan.tail = Stage::default(),
        "conflict over the static `T.total`",
    );
}

#[test]
fn a_tail_that_its_own_bulk_would_overtake() {
    let body = "\nfor (int i = 0; i < n; i++) { a[i] = i; a[i] += mix(a[i * n / 6]); }";
    let first_store_in_tail = |program: &Program, plan: &mut LoopPlan| {
        let function = &program.functions[plan.function];
        let mut insts = plan.blocks.iter().flat_map(|&block| &function.blocks[block].insts);
        let store = insts.find(|&&inst| matches!(function.op(inst), Op::SetElement { .. }));
        (plan.tail, plan.guards) =
            (Stage { values: store.copied().into_iter().collect(), branches: vec![] }, vec![]);
    };
    assert_caught(body, first_store_in_tail, "tail and its later work conflict over element 0");
}

#[test]
fn a_head_that_reads_what_the_bulk_writes() {
    let body = "\nfor (int i = 0; i < n; i++) { a[i] = mix(i); if (a[i * n / 6] < 0) { break; } }";
    let loads_in_head = |program: &Program, plan: &mut LoopPlan| {
        let function = &program.functions[plan.function];
        let insts = plan.blocks.iter().flat_map(|&block| &function.blocks[block].insts);
        plan.head
            .values
            .extend(insts.filter(|&&inst| matches!(function.op(inst), Op::GetElement { .. })));
    };
    assert_caught(body, loads_in_head, "what runs ahead and the work before it conflict");
}

#[test]
fn a_missing_guard() {
    let scatter =
        "int[] to = {0, 1, 2, 3, 4, 1};\nfor (int i = 0; i < n; i++) { a[to[i]] = mix(a[to[i]]); }";
    let stride = "int s = n - 6;\nfor (int i = 0; i < n; i++) { a[i * s] = mix(a[i * s]); }";
    for body in [scatter, stride] {
        assert!(report(body, |_, _| {}).contains("its guards failed once"));
        let lie = |_: &Program, plan: &mut LoopPlan| plan.guards.clear();
        assert_caught(body, lie, "two iterations conflict over element");
    }
}

#[test]
fn a_class_that_is_initialised_inside() {
    let body = "\nfor (int i = 0; i < n; i++) { a[i] = mix(i) + (i == 3 ? Late.v : 0); }";
    assert_caught(body, |_, plan| plan.guards.clear(), "a class is initialised");
}

#[test]
fn output_that_is_not_kept_in_order() {
    let body = "\nfor (int i = 0; i < n; i++) { System.out.println(mix(i)); }";
    assert_caught(body, |_, plan| plan.prints = false, "something is printed");
}

#[test]
fn a_wrong_step_or_trip_count() {
    let body = "\nfor (int i = 0; i < n; i++) { a[i] = mix(i); }";
    let uncounted_by_two = |_: &Program, plan: &mut LoopPlan| {
        plan.trip_count = None;
        recast(plan, true, Carried::Counter(Step::Constant(2)));
    };
    assert_caught(body, uncounted_by_two, "`i` does not change by its counter's step");
    let one_more = |_: &Program, plan: &mut LoopPlan| {
        plan.trip_count.iter_mut().for_each(|it| it.inclusive = true)
    };
    assert_caught(body, one_more, "6 iterations where 7 were counted");
}

#[test]
fn a_fold_that_is_no_reduction() {
    let sum =
        |_: &Program, plan: &mut LoopPlan| recast(plan, false, Carried::Reduction(Reduction::Add));
    let hash = "int s = 1;\nfor (int i = 0; i < n; i++) { s = s * 31 + mix(i); } total = s;";
    assert_caught(hash, sum, "`s` does not change as its reduction says");
    let prefix = "int s = 1;\nfor (int i = 0; i < n; i++) { s += mix(i); a[i] = s; } total = s;";
    assert_caught(prefix, sum, "looks at the running total in `s`");
}

#[test]
fn a_conflict_between_two_runs_of_an_inner_loop() {
    let body =
        "\nfor (int i = 0; i < 2; i++) {\nfor (int j = 0; j < n; j++) { a[j] = mix(a[8] + j); } }";
    assert_caught(body, |_, plan| plan.tail = Stage::default(), "element 0");
}

#[test]
fn a_heap_that_the_shape_graph_does_not_describe() {
    let body = "Cell h = null; for (int i = 0; i < n; i++) { Cell c = new Cell(); c.aux = new Cell(); c.next = h; h = c; }
        for (Cell c = h; c != null; c = c.next) { c.aux.v += mix(c.v); }";
    let text = report(body, |program, _| {
        let is_aux = |field| program.fields[field].name == "aux";
        for data in program.functions.values_mut().flat_map(|function| function.values.values_mut())
        {
            if let Op::SetField { object, field, value } = &mut data.op
                && is_aux(*field)
            {
                *value = *object;
            }
        }
    });
    assert!(text.contains("T.java:2: contradicted: ") && text.contains("shape graph"), "{text}");
}

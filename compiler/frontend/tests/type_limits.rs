//! Programs made to take a checker exponential time, or to overflow its stack, get an answer.

use uma_frontend::Sources;

const PRELUDE: &str = "import java.util.*; import java.util.function.*; class Pair<A, B> {}";

fn check(classes: &str) -> Result<(), String> {
    let mut sources = Sources::default();
    sources.add("Large.java", format!("{PRELUDE} {classes}"));
    uma_frontend::check(&sources).map_err(|errors| errors.list()[0].message.clone())
}

fn method(members: &str, body: &str) -> String {
    format!("class Large {{ {members} void run(int x) {{ {body} }} }}")
}

/// `pattern` for each number below `count`, with `#` for the number and `@` for the next.
fn numbered(count: usize, pattern: &str) -> String {
    (0..count)
        .map(|at| pattern.replace('#', &at.to_string()).replace('@', &(at + 1).to_string()))
        .collect()
}

fn nested(depth: usize, open: &str, core: &str) -> String {
    format!("Object value = {}{core}{};", numbered(depth, open), ")".repeat(depth))
}

#[test]
fn large_valid_programs_are_accepted() {
    let overloads = "<T> T f(Supplier<T> s) { return null; } int f(IntSupplier s) { return 0; }";
    let sealed = "sealed interface I@ extends I#, J# {} sealed interface J@ extends I#, J# {}";
    let programs = [
        method(overloads, &nested(60, "f(() -> ", "1")),
        method("", &nested(60, "Optional.of(x).flatMap(v# -> ", "Optional.of(1)")),
        method("", &nested(60, "new ArrayList<>(", "")),
        method("", &format!("Map.ofEntries({}null);", numbered(500, "Map.entry(#, List.of()), "))),
        method("", &numbered(20_000, "int v# = x;")),
        format!(
            "sealed interface I0 {{}} sealed interface J0 {{}} {} non-sealed class Last implements I40, J40 {{}} {}",
            numbered(40, sealed),
            method("I0 first;", "Object value = (Runnable) first;")
        ),
    ];
    for program in programs {
        assert_eq!(check(&program), Ok(()), "{program:.80}");
    }
}

#[test]
fn types_that_double_at_each_step_are_refused() {
    let supertypes = numbered(60, "class C@<T> extends C#<Pair<T, T>> {}");
    let programs = [
        method("<T> Pair<T, T> twice(T t) { return null; }", &nested(60, "twice(", "1")),
        format!(
            "class C0<T> {{ T item; }} {supertypes} {}",
            method("C60<String> c;", "x = c.item;")
        ),
        format!("class C<T> {{ C<Pair<T, T>> next; Object last = this{}; }}", ".next".repeat(60)),
    ];
    for program in programs {
        assert_eq!(
            check(&program).unwrap_err(),
            "a type made of more than 1000 others is not supported"
        );
    }
}

#[test]
fn long_chains_of_declarations_are_refused() {
    let classes = numbered(2000, "class C# extends C@ {}") + "class C2000 {}";
    assert_eq!(
        check(&classes).unwrap_err(),
        "more than 250 levels of inheritance are not supported"
    );
    let constants =
        numbered(6000, "static final int C# = Large.C@;") + "static final int C6000 = 0;";
    assert!(check(&method(&constants, "")).unwrap_err().starts_with("constants nested more than"));
}

#[test]
fn a_subtype_question_without_end_is_answered_no() {
    let classes = "interface N<Z> {} class C<X> implements N<N<? super C<C<X>>>> {}";
    let program = classes.to_owned() + &method("C<String> c;", "N<? super C<String>> n = c;");
    assert!(check(&program).is_err());
}

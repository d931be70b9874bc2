//! Deep programs compile up to the stated limit, and are refused by name past it.

use uma_frontend::{Options, Sources};

/// Each is an opening, a core and a closing; the outer two are repeated.
const STATEMENTS: [[&str; 3]; 6] = [
    ["{", "x++;", "}"],
    ["if (x == 1) x++; else ", ";", ""],
    ["while (x > 0) ", "x--;", ""],
    ["try { ", "x /= x;", "} finally { x++; }"],
    ["try { ", "x++;", "} catch (Error e) {}"],
    ["switch (x) { default: ", "x++;", "}"],
];
const EXPRESSIONS: [[&str; 3]; 8] = [
    ["(", "x", ")"],
    ["~", "x", ""],
    ["(int) ", "x", ""],
    ["f(", "x", ")"],
    ["x = ", "1", ""],
    ["x > 0 ? 1 : ", "2", ""],
    ["", "x", " + x"],
    ["", "\"\"", ".trim()"],
];

fn compile(body: &str) -> Result<(), String> {
    let mut sources = Sources::default();
    let members = "static int f(int x) { return x; } public static void main(String[] args)";
    sources
        .add("Deep.java", format!("class Deep {{ {members} {{ int x = args.length; {body} }} }}"));
    uma_frontend::compile(&sources, &Options::default())
        .map(drop)
        .map_err(|errors| errors.to_string())
}

fn bodies(depth: usize) -> impl Iterator<Item = String> {
    let nest = move |[open, core, close]: [&str; 3]| {
        [&open.repeat(depth), core, &close.repeat(depth)].concat()
    };
    let values =
        EXPRESSIONS.into_iter().map(move |parts| format!("Object value = {};", nest(parts)));
    STATEMENTS.into_iter().map(nest).chain(values)
}

#[test]
fn deep_programs_compile() {
    for body in bodies(4900) {
        assert_eq!(compile(&body), Ok(()), "{:.60}", body);
    }
}

#[test]
fn deeper_programs_are_refused() {
    for body in bodies(20_000) {
        let refusal = compile(&body).unwrap_err();
        assert!(refusal.starts_with("unsupported: code nested more than 5000"), "{refusal}");
    }
}

#[test]
fn copies_of_finally_blocks_are_bounded() {
    let body = "try { x /= x; } finally { ".repeat(40) + &"}".repeat(40);
    assert!(compile(&body).unwrap_err().contains("this method is too large"));
}

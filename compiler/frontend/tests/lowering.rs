//! What the passes and analyses rely on in lowered code, and no program's output shows.

use uma_frontend::{Options, Sources};
use uma_mil::{Function, Op, Program, Terminator};

fn compile(text: &str, options: Options) -> Result<Program, String> {
    let mut sources = Sources::default();
    sources.add("src/Main.java", text);
    sources.add("src/NotMain.java", "");
    uma_frontend::compile(&sources, &options).map_err(|errors| errors.to_string())
}

/// A class `Main` with these members, and an empty `main` method.
fn with_members(members: &str) -> String {
    format!("class Main {{ public static void main(String[] args) {{}} {members} }}")
}

fn lowered(members: &str) -> Program {
    compile(&with_members(members), Options::default()).unwrap()
}

fn function<'p>(program: &'p Program, name: &str) -> &'p Function {
    let id = program.functions.keys().find(|&id| program.function_name(id) == name);
    &program.functions[id.unwrap_or_else(|| panic!("no function {name}"))]
}

#[test]
fn a_loop_carries_only_what_changes_and_is_used() {
    let program = lowered(
        "int sum(int[] all) { int total = 0, scale = 2, last = 0;
            for (int i = 0; i < all.length; i++) { last = all[i]; total += last * scale; }
            return total; }",
    );
    let sum = function(&program, "Main.sum");
    let header = sum.blocks.values().find(|block| block.loop_site.is_some()).unwrap();
    let names = header.params.iter().map(|&param| sum.values[param].name.as_deref().unwrap());
    assert_eq!(names.collect::<Vec<_>>(), ["total", "i"]);
}

#[test]
fn each_loop_is_listed_once_at_its_keyword() {
    let program = lowered(
        "void f(int n) {
  if (false) while (n > 0) n--;
  try { f(n); } finally { do n++; while (n < 0); }
  for (int[] row : new int[2][2]) {} }",
    );
    let places = program.loops.values().map(|site| &program.locations[site.loc]);
    assert_eq!(
        places.map(|at| (at.line, at.column)).collect::<Vec<_>>(),
        [(2, 14), (3, 27), (4, 3)]
    );
}

#[test]
fn only_code_inside_a_try_has_unwind_edges() {
    let program = lowered("void f() { f(); try { f(); } catch (Error e) { f(); } f(); }");
    let blocks = function(&program, "Main.f").blocks.values();
    assert_eq!(
        blocks.filter(|block| matches!(block.terminator, Terminator::Invoke { .. })).count(),
        1
    );
}

#[test]
fn a_selector_has_the_instantiated_classes_under_its_receiver() {
    let program = lowered(
        "static class A { void m() {} } static class B extends A {} static class C extends B { void m() {} }
         static class Unmade extends B { void m() {} }
         void f(B b) { b.m(); new A(); new B(); new C(); }",
    );
    let selector = program.selectors.values().find(|selector| selector.name == "Main$B.m").unwrap();
    let rows = selector.rows.iter().map(|&(class, target)| {
        format!("{}: {}", program.classes[class].simple_name, program.function_name(target))
    });
    assert_eq!(rows.collect::<Vec<_>>(), ["B: Main$A.m", "C: Main$C.m"]);
}

#[test]
fn a_class_is_initialised_only_where_that_may_be_needed() {
    let program = lowered(
        "static int own = 1;
         static class Plain { static int n; static final int K = 1; }
         static class Lazy { static int n = 1; static int inside() { return n + own + Plain.n; } }
         int outside() { return Lazy.n; }",
    );
    let count = |name| {
        function(&program, name)
            .values
            .values()
            .filter(|it| matches!(it.op, Op::InitClass(_)))
            .count()
    };
    assert_eq!((count("Main$Lazy.inside"), count("Main.outside")), (0, 1));
}

#[test]
fn an_unused_outer_instance_is_not_kept() {
    let program =
        lowered("int n; class Node { Node next; } class Cursor { int get() { return n; } }");
    let fields = |name| {
        let class = program.classes.values().find(|class| class.simple_name == name).unwrap();
        class.fields.iter().map(|&field| &*program.fields[field].name).collect::<Vec<_>>()
    };
    assert_eq!((fields("Node"), fields("Cursor")), (vec!["next"], vec!["Main.this"]));
}

#[test]
fn a_watch_holds_the_assigned_references_in_scope() {
    let text = with_members(
        "void f(Object given, int number) {
            { Object gone = given; }
            Object unset, set = given;
            if (given instanceof String text) {
                Object later = null;
            } else
                return;
        }",
    );
    let watched = |file: &str, line| {
        let program =
            compile(&text, Options { watch: Some((file.into(), line)), ..Options::default() })?;
        let names =
            function(&program, "Main.f").values.values().find_map(|value| match &value.op {
                Op::Watch(names, _) => Some(names.join(" ")),
                _ => None,
            });
        Ok::<_, String>(names.unwrap())
    };
    assert_eq!(watched("Main.java", 5).unwrap(), "this given set text");
    assert_eq!(watched("src/Main.java", 7).unwrap(), "this given set");
    for (file, line, reason) in [
        ("Main.java", 8, "no statement starts on this line"),
        ("Main.java", 9, "has no line 9"),
        ("ain.java", 5, "could be any of"),
        ("Other.java", 5, "no file"),
    ] {
        assert!(watched(file, line).unwrap_err().contains(reason), "{file}:{line}");
    }
}

#[test]
fn the_main_class_is_the_only_one_or_the_one_asked_for() {
    let two =
        "package p; class A { public static void main(String[] a) {} static class B extends A {} }
               class C { public static void main(String... a) {} }";
    let chosen = |text: &str, name: Option<&str>| {
        let program =
            compile(text, Options { main_class: name.map(Into::into), ..Options::default() })?;
        Ok::<_, String>(program.classes[program.functions[program.known.entry].owner].name.clone())
    };
    assert_eq!(chosen(two, Some("C")).unwrap(), "p.C");
    assert_eq!(chosen(two, Some("p.A.B")).unwrap(), "p.A$B");
    for (text, name, reason) in [
        (two, None, "pick one with `--main`: p.A, p.C"),
        (two, Some("D"), "no class named `D`"),
        ("class A {}", None, "no class has a `main` method"),
        ("class A { void main(String[] a) {} }", None, "cannot start a program"),
    ] {
        assert!(chosen(text, name).unwrap_err().contains(reason), "{reason}");
    }
}

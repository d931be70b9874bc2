//! What `prepare` promises the proofs, shown on small programs.

use uma_frontend::{Options, Sources};
use uma_mil::{
    Block, Callee, Cfg, Constant, Dominators, FuncId, Function, LoopData, LoopForest, Native, Op,
    Program, Terminator, Ty,
};

/// The members of a class `T`, prepared.
fn prepared(members: &str) -> Program {
    let mut sources = Sources::default();
    let imports = "import java.util.*; import java.util.function.*;";
    sources.add("T.java", format!("{imports} public class T {{ {members} }}"));
    let mut program = uma_frontend::compile(&sources, &Options::default())
        .unwrap_or_else(|errors| panic!("{errors}"));
    uma_optimize::prepare(&mut program);
    program
}

fn id_of(program: &Program, name: &str) -> FuncId {
    let mut ids = program.functions.keys();
    ids.find(|&id| program.function_name(id) == name && program.functions[id].has_body())
        .unwrap_or_else(|| panic!("{name} has no body in\n{program}"))
}

fn marked_loop(function: &Function) -> LoopData {
    let cfg = Cfg::new(function);
    let loops = LoopForest::new(&cfg, &Dominators::new(&cfg));
    let marked = loops.iter().find(|(_, data)| function.blocks[data.header].loop_site.is_some());
    marked.expect("a loop is marked").1.clone()
}

fn ops<'a>(function: &'a Function, blocks: &'a [Block]) -> impl Iterator<Item = &'a Op> {
    blocks.iter().flat_map(|&block| &function.blocks[block].insts).map(|&inst| function.op(inst))
}

fn count(program: &Program, is_wanted: impl Fn(&Op) -> bool) -> usize {
    let values = program.functions.values().flat_map(|function| function.values.values());
    values.filter(|data| is_wanted(&data.op)).count()
}

/// The types of the variables of the loop in `T.walk`, which must neither call nor allocate.
fn cursors(members: &str) -> Vec<Ty> {
    let program = prepared(&format!("static class Item {{ int value; Item next; }} {members}"));
    let id = id_of(&program, "T.walk");
    let function = &program.functions[id];
    let data = marked_loop(function);
    let listing = program.display_function(id);
    let is_plain = |op: &Op| !matches!(op, Op::Call(..) | Op::New(_) | Op::InitClass(_));
    assert!(ops(function, &data.blocks).all(is_plain), "{listing}");
    let stores = ops(function, &data.blocks).filter(|op| matches!(op, Op::SetField { .. }));
    assert_eq!(stores.count(), 1, "only the body's own store may be left in {listing}");
    for block in [data.preheader(), data.latch()] {
        assert!(matches!(function.blocks[block.unwrap()].terminator, Terminator::Jump(_)));
    }
    function.blocks[data.header].params.iter().filter_map(|&p| function.values[p].ty).collect()
}

fn collection_cursors(class: &str, fill: &str, items: &str) -> Vec<Ty> {
    cursors(&format!(
        "static void walk({class} all) {{ for (Item item : {items}) item.value++; }}
         public static void main(String[] args) {{
             {class} all = new {class}();
             for (int i = 0; i < 9; i++) {fill};
             walk(all);
         }}"
    ))
}

#[test]
fn a_local_enumeration_becomes_a_cursor() {
    let variables = cursors(
        "static Enumeration from(final Item first) {
             class Walker implements Enumeration {
                 Item at = first;
                 public boolean hasMoreElements() { return at != null && at.value >= 0; }
                 public Object nextElement() { Item item = at; at = at.next; return item; }
             }
             return new Walker();
         }
         static void walk(Item first) {
             for (Enumeration e = from(first); e.hasMoreElements();) ((Item) e.nextElement()).value++;
         }
         public static void main(String[] args) { walk(new Item()); }",
    );
    assert_eq!(variables, [Ty::Ref]);
}

#[test]
fn the_librarys_iterators_become_counters_and_cursors() {
    let add = "all.add(new Item())";
    assert_eq!(collection_cursors("ArrayList<Item>", add, "all"), [Ty::I32]);
    assert!(collection_cursors("LinkedList<Item>", add, "all").contains(&Ty::Ref));
    let put = "all.put(i, new Item())";
    assert!(collection_cursors("HashMap<Integer, Item>", put, "all.values()").contains(&Ty::Ref));
}

#[test]
fn a_lambda_passed_to_a_small_method_dissolves() {
    let variables = cursors(
        "static void apply(Item item, Consumer<Item> action) { action.accept(item); }
         static void walk(Item[] items, int by) {
             for (Item item : items) apply(item, it -> it.value += by);
         }
         public static void main(String[] args) {
             apply(new Item(), it -> System.out.println(it.value));
             walk(new Item[] {new Item()}, args.length);
         }",
    );
    assert_eq!(variables, [Ty::I32]);
}

#[test]
fn each_virtual_call_keeps_only_its_own_receivers() {
    let program = prepared(
        "interface Shape { int sides(); }
         static class A implements Shape { public int sides() { return 1; } }
         static class B implements Shape { public int sides() { return 2; } }
         static class C implements Shape { public int sides() { return 3; } }
         static int walk(Shape[] some, Shape one) {
             int sum = 0;
             for (Shape shape : some) sum += shape.sides() * one.sides();
             return sum;
         }
         public static void main(String[] args) {
             System.out.println(walk(new Shape[] {new A(), new B()}, new C()));
         }",
    );
    let function = &program.functions[id_of(&program, "T.walk")];
    let blocks = marked_loop(function).blocks;
    let targets = ops(function, &blocks).filter_map(|op| match *op {
        Op::Call(callee @ Callee::Virtual(_), _) => Some(program.targets(callee).to_vec()),
        _ => None,
    });
    let expected = vec![id_of(&program, "T$A.sides"), id_of(&program, "T$B.sides")];
    assert_eq!(targets.collect::<Vec<_>>(), [expected]);
}

#[test]
fn only_self_contained_initialisers_run_early() {
    let is_lazy = |initialiser: &str| {
        let program = prepared(&format!(
            "static int shared; static final int[] FIXED = {{1}}; enum Colour {{ RED }}
             static class Holder {{ static int x; static {{ {initialiser} }} }}
             public static void main(String[] args) {{
                 for (String word : args) shared += Holder.x + FIXED[0]++;
             }}"
        ));
        count(
            &program,
            |op| matches!(*op, Op::InitClass(class) if program.classes[class].name == "T$Holder"),
        ) > 0
    };
    assert!(!is_lazy("int[] table = new int[99]; for (int i = 0; i < 99; i++) x += table[i] = i;"));
    assert!(!is_lazy("x = new Random(42).nextInt(10) + Colour.RED.ordinal() + (int) Math.sin(1);"));
    for visible in [
        "x = shared;",
        "shared = 1;",
        "x = FIXED[0];",
        "System.out.println();",
        "x = new Random().nextInt();",
        "x = 1 / x;",
        "while (x == 0) x *= 2;",
    ] {
        assert!(is_lazy(visible), "{visible}");
    }
}

#[test]
fn an_initialisation_in_every_caller_is_not_repeated() {
    let program = prepared(
        "static class Loud { static int x; static { System.out.println(); } }
         static void walk(int n) { for (int i = 0; i < n; i++) Loud.x += i; }
         public static void main(String[] args) { Loud.x = 1; walk(args.length); }",
    );
    assert_eq!(count(&program, |op| matches!(op, Op::InitClass(_))), 1);
}

#[test]
fn only_objects_that_are_hashed_are_numbered() {
    let program = prepared(
        "static class Key {} static class Other {} static Object kept;
         public static void main(String[] args) {
             kept = new Other();
             System.out.println(new HashSet<Key>().add(new Key()));
         }",
    );
    let mut numbered = Vec::new();
    for function in program.functions.values() {
        for data in function.values.values() {
            if let Op::Native(Native::SetIdentity, args) = &data.op
                && let Op::New(class) = *function.op(args[0])
            {
                numbered.push(program.classes[class].name.as_str());
            }
        }
    }
    assert_eq!(numbered, ["T$Key"]);
}

#[test]
fn inlined_code_keeps_its_place_and_the_callers_names() {
    let program = prepared(
        "static int twice(int x) {\n return x * 2;\n }
         static void walk(int[] a) { for (int i = 0; i < 9; i++) { int big = twice(i); a[i] = big; } }
         public static void main(String[] args) { walk(new int[9]); }",
    );
    let values = &program.functions[id_of(&program, "T.walk")].values;
    let big = values.values().find(|data| data.name.as_deref() == Some("big")).unwrap();
    let place = &program.locations[big.loc];
    assert_eq!((place.line, program.locations[place.inlined_at.unwrap()].line), (2, 4));
}

#[test]
fn the_verifier_names_what_is_broken() {
    let program = prepared(
        "static void walk(int[] a) { for (int i = 0; i < a.length; i++) a[i] = i; }
         public static void main(String[] args) { walk(new int[args.length]); }",
    );
    let id = id_of(&program, "T.walk");
    let data = marked_loop(&program.functions[id]);
    let (header, latch) = (data.header, data.latch().unwrap());
    let complaint = |damage: &dyn Fn(&mut Function)| {
        let mut function = program.functions[id].clone();
        damage(&mut function);
        program.verify_body(id, &function).unwrap_err().message
    };
    assert!(complaint(&|f| f.blocks[header].insts.reverse()).contains("does not dominate"));
    assert!(
        complaint(&|f| f.blocks[latch].terminator.edges_mut()[0].args.clear())
            .contains("arguments")
    );
    assert!(complaint(&|f| f.redirect(latch, header, f.entry())).contains("to the entry"));
    let mistype =
        |f: &mut Function| _ = f.append(latch, Op::Const(Constant::Null), Some(Ty::I32), f.loc);
    assert!(complaint(&mistype).contains("wrong types"));
}

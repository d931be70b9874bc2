//! The figures of "A Framework for Efficient Modular Heap Analysis", each summary applied to a heap.

use std::collections::BTreeSet;

use uma_effects::{Effects, Instance, Node, Object, PreState, Slot, Summary};
use uma_mil::Program;
use uma_syntax::Sources;

type Objects = BTreeSet<&'static str>;

/// Cells with names, before a call. Their only field is `next`, and the statics are null.
struct Heap {
    arguments: &'static [&'static str],
    next: &'static [(&'static str, &'static str)],
}

impl PreState for Heap {
    type Address = &'static str;

    fn argument(&self, index: u32) -> Option<&'static str> {
        Some(self.arguments[index as usize])
    }

    fn contents(&self, holder: Option<&'static str>, _: Slot) -> Vec<&'static str> {
        self.next.iter().filter(|edge| Some(edge.0) == holder).map(|edge| edge.1).collect()
    }
}

/// The heap after a call. Whatever the call allocates is named `new`.
struct Outcome {
    /// The holder of a static is its name.
    edges: BTreeSet<(String, &'static str)>,
    returned: Objects,
}

impl Outcome {
    fn targets(&self, holder: &str) -> Objects {
        self.edges.iter().filter(|edge| edge.0 == holder).map(|edge| edge.1).collect()
    }

    fn contents(&self, list: &str) -> Objects {
        let mut cells = self.targets(list);
        while let Some(cell) =
            cells.iter().flat_map(|cell| self.targets(cell)).find(|it| !cells.contains(it))
        {
            cells.insert(cell);
        }
        cells
    }
}

fn summary(instance: &str, method: &str) -> (Program, Summary) {
    let mut sources = Sources::default();
    sources.add("Figures.java", include_str!("fixtures/effects/Figures.java"));
    let program = uma_frontend::compile(&sources, &Default::default()).expect("it compiles");
    let effects = Effects::analyse(&program, Instance::named(instance).expect("it is a preset"));
    let name = format!("Figures.{method}");
    let function = program.functions.keys().find(|&id| program.function_name(id) == name);
    let summary = effects.summary(function.expect("it is declared")).clone();
    (program, summary)
}

fn apply(instance: &str, method: &str, heap: &Heap) -> Outcome {
    let (program, summary) = summary(instance, method);
    let sets = summary.resolve(heap, usize::MAX).expect("there is no limit");
    let names = |node| {
        sets[node].iter().map(|object| match *object {
            Object::Older(name) => name,
            Object::Statics => "statics",
            Object::Fresh(_) => "new",
        })
    };
    let mut edges: BTreeSet<_> = heap.next.iter().map(|edge| (edge.0.to_owned(), edge.1)).collect();
    for store in &summary.stores {
        for holder in names(store.from) {
            let holder =
                if let Slot::Static(id) = store.slot { &program.statics[id].name } else { holder };
            edges.extend(names(store.to).map(|target| (holder.to_owned(), target)));
        }
    }
    Outcome { edges, returned: summary.returned.iter().flat_map(|&node| names(node)).collect() }
}

#[test]
fn figure_1_1_has_the_summary_of_figure_2_1() {
    let (_, summary) = summary("base", "figure1_1");
    let kind = |node| match summary.nodes[node] {
        Node::Param(0) => "x",
        Node::Param(_) => "y",
        Node::Fresh(_) => "t",
        _ => "loaded",
    };
    let [loads, stores] = [&summary.loads, &summary.stores]
        .map(|links| links.iter().map(|link| (kind(link.from), kind(link.to))).collect::<Vec<_>>());
    assert_eq!(summary.nodes.len(), 4);
    assert_eq!(stores, [("x", "t"), ("t", "y")]);
    assert_eq!(loads, [("y", "loaded")]);
    assert_eq!(summary.returned, [summary.loads[0].to]);
}

#[test]
fn figure_1_1_returns_the_fresh_object_only_if_its_arguments_alias() {
    let apart = Heap { arguments: &["a", "b"], next: &[("b", "c")] };
    assert_eq!(apply("base", "figure1_1", &apart).returned, Objects::from(["c"]));
    for (instance, _) in Instance::PRESETS {
        let aliased = Heap { arguments: &["a", "a"], next: &[] };
        assert!(apply(instance, "figure1_1", &aliased).returned.contains("new"), "{instance}");
    }
}

#[test]
fn figure_5_9_keeps_the_load_from_an_escaped_fresh_object() {
    let apart = Heap { arguments: &["a", "b"], next: &[("b", "c")] };
    assert_eq!(apply("base", "figure5_9", &apart).returned, Objects::new());
    for (instance, _) in Instance::PRESETS {
        let aliased = Heap { arguments: &["a", "a"], next: &[] };
        assert!(apply(instance, "figure5_9", &aliased).returned.contains("a"), "{instance}");
    }
}

/// Two lists of two cells each, and three cells to add.
const LISTS: Heap =
    Heap { arguments: &["l1", "l2", "x", "y", "z"], next: &[("l1", "a"), ("l2", "b")] };

fn added_to(instance: &str, list: &str) -> Objects {
    &apply(instance, "p", &LISTS).contents(list) & &Objects::from(["x", "y", "z"])
}

#[test]
fn figure_7_1_wsr_adds_every_cell_to_both_lists() {
    for instance in ["wsr", "flow-aware"] {
        assert_eq!(added_to(instance, "l1"), Objects::from(["x", "y", "z"]));
        assert_eq!(added_to(instance, "l2"), Objects::from(["x", "y", "z"]));
    }
}

#[test]
fn figure_7_1_dsa_has_one_node_for_list_add_and_keeps_z_apart() {
    let (_, list_add) = summary("dsa", "listAdd");
    let ends = list_add.loads.iter().chain(&list_add.stores).flat_map(|link| [link.from, link.to]);
    let nodes: BTreeSet<_> = ends.chain(list_add.includes.iter().map(|pair| pair.1)).collect();
    assert_eq!((nodes.len(), list_add.includes.len()), (1, 2));

    let outcome = apply("dsa", "p", &LISTS);
    assert_eq!(added_to("dsa", "l1"), Objects::from(["x", "y"]));
    assert!(outcome.contents("l1").contains("l2"));
    assert_eq!(outcome.targets("l3"), Objects::from(["new", "z"]));
}

#[test]
fn figure_7_1_access_paths_tell_the_lists_apart() {
    for instance in ["access-path", "base"] {
        let outcome = apply(instance, "p", &LISTS);
        assert!(!outcome.targets("l1").contains("y") && !outcome.targets("a").contains("z"));
        assert_eq!(added_to(instance, "l2"), Objects::from(["x", "y"]));
        assert_eq!(outcome.targets("l3"), Objects::from(["new"]));
    }
}

#[test]
fn figure_7_1_only_flow_aware_knows_that_the_first_cell_is_z() {
    let cells = Heap { arguments: &["x", "y", "z"], next: &[] };
    let first = |instance| apply(instance, "q", &cells).targets("fst");
    assert_eq!(first("flow-aware"), Objects::from(["z"]));
    for instance in ["wsr", "dsa", "access-path"] {
        assert!(first(instance).is_superset(&Objects::from(["x", "y", "z"])), "{instance}");
    }
}

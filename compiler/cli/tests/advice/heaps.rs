//! `uma shape` on the programs of the papers.

use serde_json::Value;

use crate::support::repository;
use crate::{json, line_of, list, report, run, saved};

fn only_heap(path: &str, at: &str) -> Value {
    let shapes = json(&["shape", "--at", at, path]);
    let [heap] = list(&shapes["points"][0]["heaps"]) else { panic!("not one heap: {shapes:#}") };
    heap.clone()
}

/// The one edge with this label from the target of `from`, or for `None` from a variable.
fn follow<'a>(heap: &'a Value, from: Option<&Value>, label: &str) -> &'a Value {
    let source = from.map_or(&Value::Null, |edge| &edge["to"]);
    let edges: Vec<_> = list(&heap["edges"])
        .iter()
        .filter(|edge| edge["from"] == *source && edge["label"] == label)
        .collect();
    let [edge] = edges[..] else { panic!("not one edge `{label}`: {heap:#}") };
    edge
}

fn target<'a>(heap: &'a Value, edge: &Value) -> &'a Value {
    &heap["regions"][edge["to"].as_u64().expect("it is an index") as usize]
}

#[test]
fn em3d_has_two_disjoint_lists_whose_nodes_own_their_arrays() {
    let heap = &only_heap("examples/olden/em3d", "Mesh.java:50");
    let mesh = follow(heap, None, "this");
    let [electric, magnetic] = ["electric", "magnetic"].map(|side| follow(heap, Some(mesh), side));
    assert_ne!(electric["to"], magnetic["to"]);
    for (side, other) in [(electric, magnetic), (magnetic, electric)] {
        let is_list = |walk: &Value| walk["layout"] == "List" && list(&walk["over"]) == ["next"];
        assert!(list(&target(heap, side)["better_layouts"]).iter().any(is_list), "{heap:#}");
        assert_eq!(follow(heap, Some(side), "next")["to"], side["to"]);
        for field in ["sources", "targets", "weights"] {
            assert_eq!(follow(heap, Some(side), field)["shared"], false, "{field}");
        }
        let sources = follow(heap, Some(side), "sources");
        assert_eq!(follow(heap, Some(sources), "[]")["to"], other["to"]);
    }
}

#[test]
fn each_list_program_ends_with_a_list_of_unshared_data() {
    for name in ["Append", "Build", "Copy", "Delete", "Find", "Insert", "Quicksort", "Reverse"] {
        let path = format!("examples/lists/{name}.java");
        let source = std::fs::read_to_string(repository().join(&path)).expect("the example exists");
        let heap = &only_heap(
            &path,
            &format!("{name}.java:{}", line_of(&source, "println(cell.data.value)")),
        );
        let cells = follow(heap, None, "list");
        assert_eq!(target(heap, cells)["layout"], "List", "{name}");
        for field in ["next", "data"] {
            assert_eq!(follow(heap, Some(cells), field)["shared"], false, "{name}");
        }
    }
}

#[test]
fn sharing_and_cycles_are_shown_with_their_lines() {
    let shared = report(&[
        "shape",
        "--at",
        "TwoCellsOnePayload.java:27",
        "tests/programs/hazards/TwoCellsOnePayload.java",
    ]);
    assert!(shared.contains("shared since TwoCellsOnePayload.java:20"), "{shared}");
    let lasso = report(&["shape", "tests/programs/hazards/LassoCountedWalk.java"]);
    assert!(
        lasso.contains("Cycle of Cell over next; closed at LassoCountedWalk.java:21"),
        "{lasso}"
    );
}

#[test]
fn a_collection_points_straight_at_what_it_holds() {
    let source = "import java.util.*; class A { int x; public static void main(String[] args) {
        Map<String, A> byName = new HashMap<>();
        for (String name : args) byName.put(name, new A());
        System.out.println(byName.size() + Math.random()); } }";
    let heap = &only_heap(&saved("map/A.java", source), "A.java:4");
    let map = follow(heap, None, "byName");
    assert_eq!(list(&target(heap, follow(heap, Some(map), "[]"))["classes"]), ["A"]);
    assert_eq!((list(&heap["variables"]).len(), list(&heap["regions"]).len()), (2, 3), "{heap:#}");
}

#[test]
fn a_line_without_a_statement_is_refused() {
    assert_eq!(
        run(&["shape", "--at", "Build.java:1", "examples/lists/Build.java"]).status,
        Some(2)
    );
}

//! Everyday loops, whose reasons must speak of what the source shows.

use crate::{json, saved, site_at, text};

const EITHER_LIST: &str =
    "List<Integer> list = args.length > 0 ? new ArrayList<>() : new LinkedList<>(); list.add(1);";
const MAP: &str = "Map<String, Cell> map = new HashMap<>(); \
    for (String name : args) map.put(name, new Cell());";
const TEXT: &str = "String s = \"text\" + args.length;";

/// Declarations, a loop, its code, and words of its reason or its change.
const CASES: &[(&str, &str, &str, &str)] = &[
    (EITHER_LIST, "for (int x : list) total += work(x);", "early-exit", "several classes"),
    (
        EITHER_LIST,
        "for (Iterator<Integer> it = list.iterator(); it.hasNext(); ) total += work(it.next());",
        "early-exit",
        "several classes",
    ),
    (EITHER_LIST, "for (int x : new ArrayList<>(list)) total += work(x);", "reduction", "`total`"),
    (
        TEXT,
        "for (int i = 0; i < work(s.length()) - 1; i++) total += work(i);",
        "early-exit",
        "calls `work(s.length())`",
    ),
    (
        "",
        "for (int i = 0; work(i) != i; i++) total += work(-i);",
        "early-exit",
        "work of its iterations",
    ),
    (
        MAP,
        "for (var e : map.entrySet()) total += work(e.getValue().value);",
        "carried-variable",
        "only be walked",
    ),
    (
        MAP,
        "for (Cell cell : map.values()) cell.value = work(cell.value);",
        "same-object",
        "each object only once",
    ),
    (
        "Map<Integer, List<Integer>> groups = new TreeMap<>();",
        "for (int i = 0; i < 99; i++) groups.computeIfAbsent(i % 7, k -> new ArrayList<>()).add(i);",
        "shared-collection",
        "the map in `groups`",
    ),
    (
        "int[][] grid = new int[99][99];",
        "for (int r = 1; r < 99; r++)\nfor (int c = 0; c < 99; c++) grid[r][c] = work(grid[r - 1][c]);",
        "neighbour-element",
        "`grid[r - 1]` in another",
    ),
    (
        "Deque<Integer> queue = new ArrayDeque<>(); queue.add(99);",
        "while (!queue.isEmpty()) { int x = queue.poll(); if (x > 0) queue.add(x - 1); }",
        "shared-collection",
        "as one batch",
    ),
];

#[test]
fn each_reason_fits_its_loop() {
    let mut faults = Vec::new();
    for &(declarations, site, code, words) in CASES {
        let source = format!(
            "import java.util.*; class A {{ static class Cell {{ int value; }}
            static int work(int x) {{ for (int k = 0; k < 1000; k++) x = x * 31 + k; return x; }}
            public static void main(String[] args) {{ long total = 0; {declarations}
            {site}
            System.out.println(total); }} }}"
        );
        let advice = json(&["advise", &saved("everyday/A.java", &source)]);
        let found = site_at(&advice, 4);
        let said = format!("{} {}", text(&found["reason"]), found["change"]);
        if found["code"] != code || !said.contains(words) {
            faults.push(format!("{site}: {} {said}", found["code"]));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

//! Heaps for Graphviz: one graph, with a cluster for each heap.

use std::fmt::Write;

use super::ShapeReport;
use super::drawing::{Drawing, INK, Look, SHARED_INK};
use crate::words::printable;

impl ShapeReport {
    pub fn dot(&self) -> String {
        let mut out = "digraph heaps {\n  node [shape=box, style=\"filled,rounded\"];\n".to_owned();
        for (number, (title, heap)) in self.heaps().enumerate() {
            let _ =
                writeln!(out, "  subgraph cluster_{number} {{\n    label=\"{}\";", escaped(&title));
            let drawing = Drawing::of(heap);
            for (index, node) in drawing.nodes.iter().enumerate() {
                let lines: Vec<String> = node.lines.iter().map(|line| escaped(line)).collect();
                let border =
                    if matches!(node.look, Look::Variable) { ", peripheries=0" } else { "" };
                let (label, fill) = (lines.join("\\n"), node.look.fill());
                let _ = writeln!(
                    out,
                    "    n{number}_{index} [label=\"{label}\", fillcolor=\"{fill}\"{border}];"
                );
            }
            for arrow in &drawing.arrows {
                let (colour, style) =
                    if arrow.is_shared { (SHARED_INK, "dashed") } else { (INK, "solid") };
                let ends = format!("n{number}_{} -> n{number}_{}", arrow.from, arrow.to);
                let _ = writeln!(
                    out,
                    "    {ends} [label=\"{}\", color=\"{colour}\", style={style}];",
                    escaped(&arrow.label)
                );
            }
            out += "  }\n";
        }
        out + "}\n"
    }
}

/// Graphviz reads HTML's entities in plain labels too.
fn escaped(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

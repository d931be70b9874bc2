//! Heaps as text: the variables, and then each region with the pointers that leave it.

use std::fmt::Write;

use super::ShapeReport;
use super::view::{ELEMENTS, Edge, HeapView, Region, Walk};
use crate::words::{listed, printable};

impl ShapeReport {
    pub fn text(&self) -> String {
        let mut parts = Vec::new();
        for point in &self.points {
            if point.heaps.is_empty() {
                parts.push(format!("{}: no run gets here.\n", printable(&point.title())));
            }
            let limit = if point.limited {
                "  The analysis hit a limit here, and assumed the worst.\n"
            } else {
                ""
            };
            parts.extend(
                point
                    .titled_heaps()
                    .map(|(title, heap)| format!("{}:\n{limit}{}", printable(&title), heap.text())),
            );
        }
        if parts.is_empty() {
            "There is no loop or statement here that a run gets to.\n".to_owned()
        } else {
            parts.join("\n")
        }
    }
}

/// A, B, .. Z, and then A1, B1, ..
pub fn region_name(index: usize) -> String {
    let letter = char::from(b'A' + (index % 26) as u8);
    if index < 26 { letter.to_string() } else { format!("{letter}{}", index / 26) }
}

impl HeapView {
    fn text(&self) -> String {
        let mut out = String::new();
        if self.variables.is_empty() {
            out += "  No variable holds an object that can change.\n";
        }
        for variable in &self.variables {
            let edges =
                self.edges.iter().filter(|edge| edge.from.is_none() && edge.label == variable.name);
            let targets: Vec<String> = edges
                .map(|edge| region_name(edge.to))
                .chain(variable.may_be_null.then(|| "null".to_owned()))
                .collect();
            let _ = writeln!(out, "  {} -> {}", variable.name, targets.join(" or "));
        }
        for (index, region) in self.regions.iter().enumerate() {
            let origin = if region.allocated_at.is_empty() {
                String::new()
            } else {
                format!(", from {}", listed(region.allocated_at.clone()))
            };
            let _ = writeln!(
                out,
                "  {}: {}{origin}",
                region_name(index),
                region.description().join("; ")
            );
            for edge in self.edges.iter().filter(|edge| edge.from == Some(index)) {
                let sharing = edge.sharing().map_or(String::new(), |words| format!(", {words}"));
                let _ =
                    writeln!(out, "      {} -> {}{sharing}", edge.selector(), region_name(edge.to));
            }
        }
        for (index, edge) in self.edges.iter().enumerate() {
            let same = self.connections.iter().filter(|it| it.may_be_same && it.edges[0] == index);
            let others = listed(same.map(|it| self.edges[it.edges[1]].path()));
            if !others.is_empty() {
                let _ = writeln!(
                    out,
                    "  In {}, {} may be the same object as {others}.",
                    region_name(edge.to),
                    edge.path()
                );
            }
        }
        out
    }
}

impl Region {
    /// What it holds, and then its layouts.
    pub fn description(&self) -> Vec<String> {
        let classes = self.classes.join(" or ");
        if self.walk.over.is_empty() || self.is_container {
            return vec![format!("{} {classes}", if self.many { "many" } else { "one" })];
        }
        let over = |walk: &Walk| walk.over.join(", ");
        let mut lines =
            vec![format!("{} of {classes} over {}", self.walk.layout, over(&self.walk))];
        lines.extend(self.cycle_at.iter().map(|at| format!("closed at {at}")));
        lines.extend(
            self.better_layouts.iter().map(|walk| format!("{} over {}", walk.layout, over(walk))),
        );
        lines
    }
}

impl Edge {
    fn selector(&self) -> String {
        if self.from.is_none() || self.label == ELEMENTS {
            self.label.clone()
        } else {
            format!(".{}", self.label)
        }
    }

    fn path(&self) -> String {
        self.from.map(region_name).unwrap_or_default() + &self.selector()
    }

    pub fn sharing(&self) -> Option<String> {
        match &self.shared_at {
            Some(at) => Some(format!("shared since {at}")),
            None if self.shared => Some("shared".to_owned()),
            None => self.many.then(|| "unshared".to_owned()),
        }
    }
}

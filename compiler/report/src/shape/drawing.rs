//! A heap as boxes and arrows, for any way of drawing them.

use super::text::region_name;
use super::view::{ELEMENTS, HeapView};

#[derive(Clone, Copy)]
pub enum Look {
    Variable,
    One,
    Many,
    /// Its objects may be reached by several paths, or lie on a cycle.
    Tangled,
}

pub struct Node {
    pub lines: Vec<String>,
    pub look: Look,
}

pub struct Arrow {
    pub from: usize,
    pub to: usize,
    pub label: String,
    pub is_shared: bool,
}

pub struct Drawing {
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
}

pub const INK: &str = "#3d4652";
pub const SHARED_INK: &str = "#c0362c";

impl Look {
    pub fn fill(self) -> &'static str {
        match self {
            Look::Variable => "#ffffff",
            Look::One => "#eef1f5",
            Look::Many => "#d9ecdf",
            Look::Tangled => "#fbe3c8",
        }
    }
}

impl Drawing {
    pub fn of(heap: &HeapView) -> Drawing {
        let regions = heap.regions.iter().enumerate().map(|(index, region)| {
            let mut lines = region.description();
            lines[0] = format!("{}: {}", region_name(index), lines[0]);
            let look = match region.walk.layout {
                "MultiPath" | "Cycle" if !region.is_container => Look::Tangled,
                _ if region.many => Look::Many,
                _ => Look::One,
            };
            Node { lines, look }
        });
        let mut nodes: Vec<Node> = regions.collect();
        let mut arrows = Vec::new();
        for variable in &heap.variables {
            let edges =
                heap.edges.iter().filter(|edge| edge.from.is_none() && edge.label == variable.name);
            let known = arrows.len();
            arrows.extend(edges.map(|edge| Arrow {
                from: nodes.len(),
                to: edge.to,
                label: String::new(),
                is_shared: false,
            }));
            let null = if arrows.len() == known { " = null" } else { "" };
            nodes.push(Node {
                lines: vec![format!("{}{null}", variable.name)],
                look: Look::Variable,
            });
        }
        // A region's layout already tells of the unshared pointers within it.
        for edge in heap.edges.iter().filter(|edge| edge.from != Some(edge.to) || edge.shared) {
            let Some(from) = edge.from else { continue };
            let sharing = edge
                .sharing()
                .filter(|_| edge.shared)
                .map_or(String::new(), |words| format!(" {words}"));
            arrows.push(Arrow {
                from,
                to: edge.to,
                label: format!("{}{sharing}", edge.label.replace(ELEMENTS, "elements")),
                is_shared: edge.shared,
            });
        }
        Drawing { nodes, arrows }
    }
}

//! The report of `uma shape`: abstract heaps, with the source's own names.
//!
//! `survey` asks the analysis for them, and `view` names their parts. `text` writes them out, and
//! `drawing` gives the boxes and arrows for `dot` and `svg`.

mod dot;
mod drawing;
mod survey;
mod svg;
mod text;
mod view;

use serde::Serialize;

pub use self::survey::Scope;
use self::view::HeapView;

#[derive(Serialize)]
pub struct ShapeReport {
    version: u32,
    /// In the order of the source.
    points: Vec<PointView>,
}

#[derive(Serialize)]
struct PointView {
    file: String,
    line: u32,
    column: u32,
    method: String,
    /// Whether the analysis ran past its budget here, and assumed the worst.
    limited: bool,
    /// One for each calling context. None if no run gets here.
    heaps: Vec<HeapView>,
}

impl ShapeReport {
    pub fn json(&self) -> String {
        crate::words::json(self)
    }

    /// Each heap with its title.
    fn heaps(&self) -> impl Iterator<Item = (String, &HeapView)> {
        self.points.iter().flat_map(PointView::titled_heaps)
    }
}

impl PointView {
    fn title(&self) -> String {
        format!("Before {}:{}, in {}", self.file, self.line, self.method)
    }

    fn titled_heaps(&self) -> impl Iterator<Item = (String, &HeapView)> {
        self.heaps.iter().zip(1..).map(|(heap, number)| match self.heaps.len() {
            1 => (self.title(), heap),
            count => (format!("{} (case {number} of {count})", self.title()), heap),
        })
    }
}

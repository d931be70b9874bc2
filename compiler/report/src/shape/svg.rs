//! Heaps as SVG. `layout` places the boxes and routes the arrows; its own writer is not used,
//! because its pictures have clashing ids and cannot share a page.

use std::fmt::Write;

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use super::ShapeReport;
use super::drawing::{Drawing, INK, Look, SHARED_INK};
use super::view::HeapView;
use crate::words::escaped_markup;

const FONT: &str = r#"font-family="ui-monospace,Menlo,Consolas,monospace" font-size="13""#;
/// The room that one character takes in that font.
const CHARACTER_WIDTH: usize = 8;
const LINE_HEIGHT: f64 = 18.0;
const MARGIN: f64 = 10.0;
/// A larger heap takes too long to lay out, and could not be read.
const MOST_ARROWS: usize = 150;

impl ShapeReport {
    /// One picture, with the heaps below each other.
    pub fn svg(&self) -> String {
        let (mut body, mut size) = (String::new(), Point::splat(MARGIN));
        for (title, heap) in self.heaps() {
            let (canvas, top) = (Canvas::of(heap), size.y + LINE_HEIGHT);
            let _ = writeln!(
                body,
                r#"<text x="{MARGIN}" y="{top:.0}" font-weight="bold">{}</text>"#,
                escaped_markup(&title)
            );
            let _ = writeln!(body, "{}", canvas.placed(top + MARGIN));
            size.x = size.x.max(canvas.size().x).max(width_of(&title) + 2.0 * MARGIN);
            size.y = top + canvas.size().y + 2.0 * MARGIN;
        }
        document(&body, size)
    }

    /// A picture of each heap before the site or statement that starts at a place.
    pub(crate) fn pictures(
        &self,
        file: &str,
        line: u32,
        column: u32,
    ) -> impl Iterator<Item = String> {
        let points = self
            .points
            .iter()
            .filter(move |it| (it.line, it.column, &*it.file) == (line, column, file));
        let heaps = points.flat_map(|point| &point.heaps).filter(|heap| !heap.regions.is_empty());
        heaps.map(Canvas::of).map(|canvas| document(&canvas.placed(0.0), canvas.size()))
    }
}

fn document(body: &str, Point { x, y }: Point) -> String {
    let open = format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{x:.0}" height="{y:.0}" viewBox="0 0 {x:.0} {y:.0}" {FONT}>"#
    );
    format!("{open}\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n")
}

fn width_of(text: &str) -> f64 {
    (text.lines().map(|line| line.chars().count()).max().unwrap_or(0) * CHARACTER_WIDTH) as f64
}

struct Canvas {
    shapes: String,
    /// These go on top of the shapes.
    labels: String,
    least: Point,
    most: Point,
    is_in_box: bool,
}

impl Canvas {
    fn of(heap: &HeapView) -> Canvas {
        let drawing = Drawing::of(heap);
        let mut canvas = Canvas {
            shapes: String::new(),
            labels: String::new(),
            least: Point::splat(f64::MAX),
            most: Point::splat(f64::MIN),
            is_in_box: false,
        };
        let look = StyleAttr { font_size: CHARACTER_WIDTH, ..StyleAttr::simple() };
        if drawing.nodes.is_empty() || drawing.arrows.len() > MOST_ARROWS {
            let note = if drawing.nodes.is_empty() {
                "no objects"
            } else {
                "too large to draw: see the text format"
            };
            canvas.draw_text(Point::zero(), note, &look);
            return canvas;
        }
        let mut graph = VisualGraph::new(Orientation::TopToBottom);
        let add = |node: &super::drawing::Node| {
            let text = node.lines.join("\n");
            let size = Point::new(
                width_of(&text) + 2.0 * MARGIN,
                node.lines.len() as f64 * LINE_HEIGHT + MARGIN,
            );
            let mut element =
                Element::create(ShapeKind::Box(text), look.clone(), Orientation::TopToBottom, size);
            let stroke = if matches!(node.look, Look::Variable) { "none" } else { INK };
            element.properties = Some(format!(r#"fill="{}" stroke="{stroke}""#, node.look.fill()));
            graph.add_node(element)
        };
        let nodes: Vec<_> = drawing.nodes.iter().map(add).collect();
        for arrow in &drawing.arrows {
            let mut line = Arrow { look: look.clone(), ..Arrow::simple(&arrow.label) };
            if arrow.is_shared {
                line.line_style = layout::core::style::LineStyleKind::Dashed;
            }
            graph.add_edge(line, nodes[arrow.from], nodes[arrow.to]);
        }
        graph.do_it(false, false, false, &mut canvas);
        canvas
    }

    fn size(&self) -> Point {
        self.most.sub(self.least).add(Point::splat(2.0 * MARGIN))
    }

    fn placed(&self, top: f64) -> String {
        let (x, y) = (MARGIN - self.least.x, top + MARGIN - self.least.y);
        format!("<g transform=\"translate({x:.0} {y:.0})\">\n{}{}</g>", self.shapes, self.labels)
    }

    fn cover(&mut self, point: Point) {
        self.least = Point::new(self.least.x.min(point.x), self.least.y.min(point.y));
        self.most = Point::new(self.most.x.max(point.x), self.most.y.max(point.y));
    }
}

fn extent(corner: Point, size: Point) -> String {
    format!(
        r#"x="{:.0}" y="{:.0}" width="{:.0}" height="{:.0}""#,
        corner.x, corner.y, size.x, size.y
    )
}

fn pair(point: Point) -> String {
    format!("{:.0},{:.0}", point.x, point.y)
}

impl RenderBackend for Canvas {
    fn draw_rect(
        &mut self,
        corner: Point,
        size: Point,
        _: &StyleAttr,
        properties: Option<String>,
        _: Option<ClipHandle>,
    ) {
        self.cover(corner);
        self.cover(corner.add(size));
        self.is_in_box = true;
        let place = extent(corner, size);
        let _ =
            writeln!(self.shapes, r#"<rect {place} rx="6" {}/>"#, properties.unwrap_or_default());
    }

    fn draw_text(&mut self, centre: Point, text: &str, _: &StyleAttr) {
        let half = Point::new(width_of(text), text.lines().count() as f64 * LINE_HEIGHT).scale(0.5);
        self.cover(centre.sub(half));
        self.cover(centre.add(half));
        // Text that no box was just drawn for is an arrow's label, and the arrow runs through it.
        if !std::mem::take(&mut self.is_in_box) {
            let _ = writeln!(
                self.labels,
                r#"<rect {} fill="white"/>"#,
                extent(centre.sub(half), half.scale(2.0))
            );
        }
        for (row, line) in text.lines().enumerate() {
            let baseline = centre.y - half.y + (row as f64 + 0.75) * LINE_HEIGHT;
            let place = format!(r#"x="{:.0}" y="{baseline:.0}" text-anchor="middle""#, centre.x);
            let _ = writeln!(self.labels, "<text {place}>{}</text>", escaped_markup(line));
        }
    }

    /// `path` has the start and its control point, and then each control point with its point.
    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        is_dashed: bool,
        heads: (bool, bool),
        _: &StyleAttr,
        _: Option<String>,
        _: &str,
    ) {
        let [first, second, rest @ ..] = path else { return };
        path.iter().flat_map(|step| [step.0, step.1]).for_each(|point| self.cover(point));
        let mut curve =
            format!("M{} C{} {} {}", pair(first.0), pair(first.1), pair(second.0), pair(second.1));
        curve.extend(rest.iter().map(|step| format!(" S{} {}", pair(step.0), pair(step.1))));
        let (ink, dashes) =
            if is_dashed { (SHARED_INK, r#" stroke-dasharray="6 4""#) } else { (INK, "") };
        let _ = writeln!(
            self.shapes,
            r#"<path d="{curve}" fill="none" stroke="{ink}" stroke-width="1.5"{dashes}/>"#
        );

        let last = rest.last().unwrap_or(second);
        let (tip, control) = if heads.0 { *first } else { (last.1, last.0) };
        let back = control.sub(tip).scale(9.0 / control.distance_to(tip).max(1.0));
        let side = Point::new(-back.y, back.x).scale(0.45);
        let corners = [tip, tip.add(back).add(side), tip.add(back).sub(side)].map(pair).join(" ");
        let _ = writeln!(self.shapes, r#"<polygon points="{corners}" fill="{ink}"/>"#);
    }

    // Only records and circles need the rest, and a heap has neither.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}

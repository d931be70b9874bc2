//! One heap in the user's terms. What the variables cannot reach is left out, and a library object
//! with all its inner parts becomes one region that points straight at what it holds.

use serde::Serialize;
use uma_mil::{ClassId, ClassKind, Loc, Program, Storage};
use uma_shape::{Count, Layout, Picture, PicturedEdge, Sharing, Slot, Var};

use super::survey::Variables;
use crate::listing::file_name;
use crate::names::{OwnNames, class_name};

/// The label of a pointer from an array, or from a collection to what it holds.
pub const ELEMENTS: &str = "[]";

#[derive(Default, PartialEq, Serialize)]
pub struct HeapView {
    /// The user's statics are among them, as `Class.field`.
    pub variables: Vec<Variable>,
    pub regions: Vec<Region>,
    pub edges: Vec<Edge>,
    pub connections: Vec<Connection>,
}

#[derive(PartialEq, Serialize)]
pub struct Variable {
    pub name: String,
    pub may_be_null: bool,
}

#[derive(PartialEq, Serialize)]
pub struct Region {
    pub classes: Vec<String>,
    pub many: bool,
    #[serde(flatten)]
    pub walk: Walk,
    /// Where `walk` is worse than a tree, the fields over which it is a list or a tree.
    pub better_layouts: Vec<Walk>,
    pub allocated_at: Vec<String>,
    pub cycle_at: Option<String>,
    /// Arrays and library objects only pass on the links of the objects that own them.
    #[serde(skip)]
    pub is_container: bool,
}

#[derive(PartialEq, Serialize)]
pub struct Walk {
    pub layout: &'static str,
    pub over: Vec<String>,
}

#[derive(PartialEq, Serialize)]
pub struct Edge {
    /// An index into the regions; `None` for a variable.
    pub from: Option<usize>,
    pub label: String,
    pub to: usize,
    /// Whether it stands for more than one pointer: the papers' `maxCut`.
    pub many: bool,
    /// Whether two of them may point to one object: the papers' interference.
    pub shared: bool,
    pub shared_at: Option<String>,
}

/// Two edges into one region whose targets are not disjoint.
#[derive(PartialEq, Serialize)]
pub struct Connection {
    pub edges: [usize; 2],
    /// If not, they are distinct objects of which one may lead to the other.
    pub may_be_same: bool,
}

struct Viewer<'a> {
    program: &'a Program,
    picture: &'a Picture,
    view: HeapView,
    /// For each region of the view, its index in the picture, and whether it is the library's.
    shown: Vec<(usize, bool)>,
    /// For each edge of the view, the picture's edges that it stands for.
    origins: Vec<Vec<usize>>,
}

impl HeapView {
    pub fn new(
        program: &Program,
        names: &OwnNames,
        picture: &Picture,
        variables: &Variables,
    ) -> HeapView {
        let mut viewer = Viewer {
            program,
            picture,
            view: HeapView::default(),
            shown: Vec::new(),
            origins: Vec::new(),
        };
        for (name, value) in variables {
            if let Some(own) = names.variable(name) {
                viewer.add_variable(own, Slot::Var(Var::Value(*value)), own != &**name);
            }
        }
        for edge in &picture.edges {
            if let Slot::Static(id) = edge.slot
                && !program.classes[program.statics[id].owner].is_library
            {
                viewer.add_variable(&viewer.label(edge.slot), edge.slot, false);
            }
        }
        let mut next = 0;
        while next < viewer.shown.len() {
            viewer.add_edges(next);
            next += 1;
        }
        viewer.connect();
        viewer.view
    }
}

impl Viewer<'_> {
    /// With `is_inner`, the slot is a field of a library object that has been dissolved.
    fn add_variable(&mut self, name: &str, slot: Slot, is_inner: bool) {
        let picture = self.picture;
        let edges: Vec<usize> =
            (0..picture.edges.len()).filter(|&edge| picture.edges[edge].slot == slot).collect();
        let may_be_null = !is_inner && picture.nullable.contains(&slot);
        // One that has neither holds a string or a wrapper, which the analysis does not follow.
        if (may_be_null || !edges.is_empty())
            && self.view.variables.iter().all(|known| known.name != name)
        {
            self.view.variables.push(Variable { name: name.to_owned(), may_be_null });
            edges.into_iter().for_each(|edge| self.add_edge(None, name.to_owned(), edge, is_inner));
        }
    }

    fn add_edges(&mut self, region: usize) {
        let (picture, (first, is_library)) = (self.picture, self.shown[region]);
        let mut parts = vec![first];
        let mut next = 0;
        while let Some(&part) = parts.get(next) {
            for (index, edge) in
                picture.edges.iter().enumerate().filter(|(_, edge)| edge.source == Some(part))
            {
                let is_inside = is_library || next > 0 || self.is_library_field(edge.slot);
                if !is_inside || self.is_content(edge) {
                    self.add_edge(Some(region), self.label(edge.slot), index, false);
                } else if !parts.contains(&edge.target) {
                    parts.push(edge.target);
                }
            }
            next += 1;
        }
    }

    fn add_edge(&mut self, from: Option<usize>, label: String, index: usize, is_inner: bool) {
        let edge = &self.picture.edges[index];
        let to = self.region(edge.target, is_inner);
        let shared = edge.interference == Sharing::Same;
        let shared_at = edge.shared_at.and_then(|at| self.line(at));
        let twin =
            self.view.edges.iter().position(|it| (it.from, &it.label, it.to) == (from, &label, to));
        let Some(twin) = twin else {
            self.view.edges.push(Edge {
                from,
                label,
                to,
                many: edge.max_cut == Count::Many,
                shared,
                shared_at,
            });
            return self.origins.push(vec![index]);
        };
        let meets = self.sharing(&self.origins[twin], &[index]) == Some(Sharing::Same);
        let known = &mut self.view.edges[twin];
        (known.many, known.shared) = (true, known.shared || shared || meets);
        known.shared_at = known.shared_at.take().or(shared_at);
        self.origins[twin].push(index);
    }

    fn region(&mut self, index: usize, is_inner: bool) -> usize {
        if let Some(known) = self.shown.iter().position(|shown| shown.0 == index) {
            return known;
        }
        let picture = self.picture;
        let region = &picture.regions[index];
        let is_inner = is_inner && !self.has_users_class(index);
        let name = |&class: &ClassId| match class_name(self.program, class) {
            name if name.contains("$$Lambda") => "lambda".to_owned(),
            name => name.to_owned(),
        };
        let mut classes: Vec<String> = region.classes.iter().map(name).collect();
        classes.dedup();
        if is_inner || classes.is_empty() {
            classes = vec![if is_inner { "collection" } else { "Object" }.to_owned()];
        }
        let mut allocated_at: Vec<String> =
            region.allocated_at.iter().filter_map(|&at| self.line(at)).collect();
        allocated_at.sort();
        allocated_at.dedup();
        self.view.regions.push(Region {
            classes,
            many: region.size == Count::Many && !is_inner,
            walk: if is_inner {
                self.walk(Layout::Singleton, &[])
            } else {
                self.walk(region.layout, &region.recursive_slots)
            },
            better_layouts: region
                .better_layouts
                .iter()
                .filter(|_| !is_inner)
                .map(|(slots, layout)| self.walk(*layout, slots))
                .collect(),
            allocated_at,
            is_container: !self.has_users_class(index)
                && !picture
                    .edges
                    .iter()
                    .any(|edge| (edge.source, edge.target) == (Some(index), index)),
            cycle_at: region
                .cycle_at
                .filter(|_| region.layout == Layout::Cycle)
                .and_then(|at| self.line(at)),
        });
        self.shown.push((index, is_inner));
        self.shown.len() - 1
    }

    fn walk(&self, layout: Layout, slots: &[Slot]) -> Walk {
        let mut over: Vec<String> = slots.iter().map(|&slot| self.label(slot)).collect();
        over.sort_by(|a, b| (a == ELEMENTS, a).cmp(&(b == ELEMENTS, b)));
        over.dedup();
        let layout = match layout {
            Layout::Singleton => "Singleton",
            Layout::List => "List",
            Layout::Tree => "Tree",
            Layout::MultiPath => "MultiPath",
            Layout::Cycle => "Cycle",
        };
        Walk { layout, over }
    }

    fn connect(&mut self) {
        for second in 0..self.origins.len() {
            for first in 0..second {
                if let Some(sharing) = self.sharing(&self.origins[first], &self.origins[second]) {
                    self.view.connections.push(Connection {
                        edges: [first, second],
                        may_be_same: sharing == Sharing::Same,
                    });
                }
            }
        }
    }

    /// The closest that two of the picture's edges, one from each set, may come.
    fn sharing(&self, ours: &[usize], theirs: &[usize]) -> Option<Sharing> {
        if self.picture.edges[ours[0]].target != self.picture.edges[theirs[0]].target {
            return None;
        }
        let joins = |a, b| ours.contains(&a) && theirs.contains(&b);
        let connections =
            self.picture.connections.iter().filter(|&&(a, b, _)| joins(a, b) || joins(b, a));
        // Two variables can have one value, and two collections' inner parts can be one region.
        let common =
            ours.iter().filter(|edge| theirs.contains(edge)).map(|&edge| &self.picture.edges[edge]);
        let within = common.map(|edge| edge.source.map_or(Sharing::Same, |_| edge.interference));
        connections
            .map(|connection| connection.2)
            .chain(within)
            .max()
            .filter(|&it| it != Sharing::Disjoint)
    }

    fn is_library_field(&self, slot: Slot) -> bool {
        matches!(slot, Slot::Field(field) if self.program.classes[self.program.fields[field].owner].is_library)
    }

    /// Whether a pointer inside a library object is to something that was put into it. Those have
    /// the erased type `Object`.
    fn is_content(&self, edge: &PicturedEdge) -> bool {
        let anything = Storage::Ref(self.program.known.object);
        let is_erased = match (edge.slot, edge.source) {
            (Slot::Field(field), _) => self.program.fields[field].storage == anything,
            (_, Some(array)) => self.picture.regions[array]
                .classes
                .iter()
                .any(|&class| self.program.classes[class].kind == ClassKind::Array(anything)),
            (_, None) => false,
        };
        is_erased || self.has_users_class(edge.target)
    }

    fn has_users_class(&self, region: usize) -> bool {
        let is_users = |&class: &ClassId| {
            let class = &self.program.classes[class];
            !class.is_library && !matches!(class.kind, ClassKind::Array(_))
        };
        self.picture.regions[region].classes.iter().any(is_users)
    }

    fn label(&self, slot: Slot) -> String {
        match slot {
            Slot::Static(id) => {
                let field = &self.program.statics[id];
                format!("{}.{}", class_name(self.program, field.owner), field.name)
            }
            Slot::Field(field) => match self.program.fields[field].name.as_str() {
                name if !self.is_library_field(slot) => name.to_owned(),
                "key" => "keys".to_owned(),
                "comparator" => "comparator".to_owned(),
                _ => ELEMENTS.to_owned(),
            },
            Slot::Element(_) | Slot::Var(_) | Slot::Dropped => ELEMENTS.to_owned(),
        }
    }

    fn line(&self, loc: Loc) -> Option<String> {
        let at = self
            .program
            .user_location(loc)
            .filter(|at| !self.program.functions[at.method].is_synthetic)?;
        Some(format!("{}:{}", file_name(&self.program.files[at.file].path), at.line))
    }
}

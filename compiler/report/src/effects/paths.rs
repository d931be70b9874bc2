//! The access paths that lead to each node of a summary, as short regular expressions.

use std::collections::{BTreeMap, BTreeSet};
use std::{fmt, rc::Rc};

use petgraph::graph::DiGraph;
use uma_effects::{NodeId, Slot};

use super::names::Names;

/// A node with more paths than this is shown as anything below their roots.
const MOST_PATHS: usize = 12;

/// Any one of these fields.
type Step = Rc<BTreeSet<String>>;

fn step(field: String) -> Step {
    Rc::new(BTreeSet::from([field]))
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    Step(Step),
    /// These steps in turn, any number of times.
    Repeat(Vec<Step>),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    root: String,
    parts: Vec<Part>,
}

pub(super) struct Paths<'a> {
    names: Names<'a>,
    /// For each node, the nodes that it is loaded from.
    sources: Vec<BTreeMap<NodeId, Step>>,
    of_node: Vec<BTreeSet<Path>>,
}

fn index(node: NodeId) -> usize {
    node.as_u32() as usize
}

impl<'a> Paths<'a> {
    pub fn new(names: Names<'a>) -> Paths<'a> {
        let summary = names.summary;
        let count = summary.nodes.len();
        let mut paths = Paths {
            names,
            sources: vec![BTreeMap::new(); count],
            of_node: vec![BTreeSet::new(); count],
        };
        let mut graph: DiGraph<NodeId, ()> = DiGraph::default();
        for node in summary.nodes.keys() {
            graph.add_node(node);
            paths.of_node[index(node)].extend(names.node(node).map(Path::at));
        }
        for &(param, node) in &summary.includes {
            paths.of_node[index(node)].extend(names.node(param).map(Path::at));
        }
        for load in &summary.loads {
            let fields = paths.sources[index(load.to)].entry(load.from).or_default();
            Rc::make_mut(fields).insert(names.slot(load.slot));
            graph.add_edge(load.from.as_u32().into(), load.to.as_u32().into(), ());
        }
        for component in petgraph::algo::kosaraju_scc(&graph).iter().rev() {
            paths.add_component(&component.iter().map(|&node| graph[node]).collect::<Vec<_>>());
        }
        paths
    }

    /// The ways to write the places, each a node and perhaps one of its slots.
    pub fn spell(&self, places: impl IntoIterator<Item = (NodeId, Option<Slot>)>) -> Vec<String> {
        let mut all = BTreeSet::new();
        for (node, slot) in places {
            let last = slot.map(|slot| Part::Step(step(self.names.slot(slot))));
            all.extend(self.of_node[index(node)].iter().map(|path| path.then(last.clone())));
        }
        fold_repeats(&mut all);
        all.into_iter().map(|path| path.rotated().to_string()).collect()
    }

    fn add_component(&mut self, members: &[NodeId]) {
        let mut entries = Vec::new();
        let mut inner = Step::default();
        for &node in members {
            let mut paths = std::mem::take(&mut self.of_node[index(node)]);
            for (from, step) in &self.sources[index(node)] {
                if members.contains(from) {
                    Rc::make_mut(&mut inner).extend(step.iter().cloned());
                }
                let before = self.of_node[index(*from)].iter().filter(|_| !members.contains(from));
                paths.extend(before.map(|path| path.then([Part::Step(step.clone())])));
            }
            entries.push((node, paths));
        }
        for (entry, paths) in entries.iter().filter(|entry| !entry.1.is_empty()) {
            let suffixes = match self.ring(members, *entry) {
                _ if inner.is_empty() => vec![(*entry, Vec::new())],
                Some(ring) => around(&ring),
                None => members
                    .iter()
                    .map(|&node| (node, vec![Part::Repeat(vec![inner.clone()])]))
                    .collect(),
            };
            for (node, suffix) in suffixes {
                self.of_node[index(node)]
                    .extend(paths.iter().map(|path| path.then(suffix.clone())));
            }
        }
        for &node in members {
            let paths = &mut self.of_node[index(node)];
            if paths.len() > MOST_PATHS {
                *paths = paths.iter().map(Path::anything_below_root).collect();
            }
        }
    }

    /// If the members form one simple cycle: each from `start` on, with the step that leaves it.
    fn ring(&self, members: &[NodeId], start: NodeId) -> Option<Vec<(NodeId, Step)>> {
        let mut ring = Vec::new();
        let mut node = start;
        for _ in members {
            let mut steps =
                members.iter().filter_map(|&to| Some((to, self.sources[index(to)].get(&node)?)));
            let (next, step) = steps.next().filter(|_| steps.next().is_none())?;
            ring.push((node, step.clone()));
            node = next;
        }
        Some(ring)
    }
}

/// What leads from the first node of a cycle to each of its nodes.
fn around(ring: &[(NodeId, Step)]) -> Vec<(NodeId, Vec<Part>)> {
    let steps = || ring.iter().map(|member| member.1.clone());
    let suffix = |count| {
        let lap = steps().cycle().skip(count).take(ring.len()).collect();
        steps().take(count).map(Part::Step).chain([Part::Repeat(lap)]).collect()
    };
    ring.iter().enumerate().map(|(count, member)| (member.0, suffix(count))).collect()
}

/// Replaces `a.x` and `a.next.next*.x` by `a.next*.x`.
fn fold_repeats(paths: &mut BTreeSet<Path>) {
    while let Some([long, short, folded]) = paths.iter().find_map(|path| {
        (0..path.parts.len()).find_map(|at| {
            let start = path.lap_before(at)?;
            let without = |end| Path {
                root: path.root.clone(),
                parts: [&path.parts[..start], &path.parts[end..]].concat(),
            };
            paths.contains(&without(at + 1)).then(|| [path.clone(), without(at + 1), without(at)])
        })
    }) {
        paths.remove(&long);
        paths.remove(&short);
        paths.insert(folded);
    }
}

impl Path {
    fn at(root: String) -> Path {
        Path { root, parts: Vec::new() }
    }

    fn then(&self, parts: impl IntoIterator<Item = Part>) -> Path {
        Path { root: self.root.clone(), parts: self.parts.iter().cloned().chain(parts).collect() }
    }

    /// Turns `a.(b.a)*.b` into `a.b.(a.b)*`, which reads as `(a.b)+`.
    fn rotated(self) -> Path {
        if let [before @ .., Part::Repeat(lap), Part::Step(last)] = &self.parts[..]
            && lap[0] == *last
        {
            let lap = [&lap[1..], &lap[..1]].concat();
            let parts = [before, &[Part::Step(last.clone()), Part::Repeat(lap)]].concat();
            let path = Path { root: self.root.clone(), parts };
            if path.lap_before(before.len() + 1).is_some() {
                return path;
            }
        }
        self
    }

    fn anything_below_root(&self) -> Path {
        // The first step from the statics is the static's name.
        let named = self.parts.iter().take(usize::from(self.root.is_empty())).cloned();
        Path::at(self.root.clone()).then(named.chain([Part::Repeat(vec![step("?".to_owned())])]))
    }

    /// If the part is a repeat that follows one lap of its own steps, where that lap starts.
    fn lap_before(&self, at: usize) -> Option<usize> {
        let Part::Repeat(lap) = &self.parts[at] else { return None };
        let start = at.checked_sub(lap.len())?;
        self.parts[start..at]
            .iter()
            .cloned()
            .eq(lap.iter().cloned().map(Part::Step))
            .then_some(start)
    }
}

impl fmt::Display for Path {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut words: Vec<String> = Vec::new();
        for (at, part) in self.parts.iter().enumerate() {
            let word = match part {
                Part::Step(step) => spell_step(step),
                Part::Repeat(lap) => {
                    let count = if self.lap_before(at).is_some() { '+' } else { '*' };
                    words.truncate(words.len() - if count == '+' { lap.len() } else { 0 });
                    match &lap[..] {
                        [step] => format!("{}{count}", spell_step(step)),
                        _ => format!("({}){count}", join(lap.iter().map(spell_step))),
                    }
                }
            };
            words.push(word);
        }
        out.write_str(&join(std::iter::once(self.root.clone()).chain(words)))
    }
}

fn spell_step(step: &Step) -> String {
    let fields: Vec<&str> = step.iter().map(String::as_str).collect();
    if let [field] = fields[..] { field.to_owned() } else { format!("({})", fields.join("|")) }
}

fn join(words: impl Iterator<Item = String>) -> String {
    words.fold(String::new(), |text, word| {
        let dot = if text.is_empty() || word.starts_with('[') { "" } else { "." };
        text + dot + &word
    })
}

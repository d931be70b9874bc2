//! The units that get summaries, the order in which they get them, and the targets of a virtual
//! call. A selector is a unit of its own, so that many calls with many targets stay linear.

use std::rc::Rc;

use cranelift_entity::EntityRef;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use uma_mil::{Callee, ClassId, FuncId, Op, Program, SelectorId};

use crate::Bound;

/// A receiver with more possible targets than this gets the selector's joined summary.
const MOST_TARGETS: usize = 6;

/// Numbers the functions and then the selectors.
pub(crate) fn unit_index(function_count: usize, unit: Callee) -> usize {
    match unit {
        Callee::Direct(function) => function.index(),
        Callee::Virtual(selector) => function_count + selector.index(),
    }
}

pub(crate) struct Component {
    /// Callees tend to come first.
    pub members: Vec<Callee>,
    pub is_recursive: bool,
}

/// The components of the call graph, each after all that it calls. Unused selectors are left out.
pub(crate) fn components(program: &Program) -> Vec<Component> {
    let index = |unit| NodeIndex::new(unit_index(program.functions.len(), unit));
    let mut graph: DiGraph<Callee, ()> = DiGraph::default();
    let functions = program.functions.keys().map(Callee::Direct);
    for unit in functions.chain(program.selectors.keys().map(Callee::Virtual)) {
        graph.add_node(unit);
    }
    let mut is_used = vec![false; graph.node_count()];
    for (id, function) in &program.functions {
        is_used[id.index()] |= function.has_body();
        for &inst in function.blocks.values().flat_map(|block| &block.insts) {
            let Op::Call(callee, _) = *function.op(inst) else { continue };
            graph.add_edge(index(Callee::Direct(id)), index(callee), ());
            if let Callee::Virtual(_) = callee
                && !std::mem::replace(&mut is_used[index(callee).index()], true)
            {
                for target in program.targets(callee) {
                    graph.add_edge(index(callee), index(Callee::Direct(target)), ());
                }
            }
        }
    }
    let mut finish_times = vec![0; graph.node_count()];
    let mut walk = petgraph::visit::DfsPostOrder::empty(&graph);
    let mut time = 0;
    for root in
        std::iter::once(index(Callee::Direct(program.known.entry))).chain(graph.node_indices())
    {
        walk.move_to(root);
        while let Some(node) = walk.next(&graph) {
            finish_times[node.index()] = time;
            time += 1;
        }
    }
    let components = petgraph::algo::kosaraju_scc(&graph).into_iter();
    components
        .filter(|nodes| is_used[nodes[0].index()])
        .map(|mut nodes| {
            nodes.sort_unstable_by_key(|node| finish_times[node.index()]);
            Component {
                is_recursive: nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]),
                members: nodes.into_iter().map(|node| graph[node]).collect(),
            }
        })
        .collect()
}

/// Remembers the targets for each selector and kind of receiver.
#[derive(Default)]
pub(crate) struct Dispatcher {
    targets: FxHashMap<(SelectorId, Option<Bound>), Rc<[Callee]>>,
}

impl Dispatcher {
    /// What a call runs for receivers within the bound, or for immutable ones if there is none.
    pub fn targets(
        &mut self,
        program: &Program,
        selector: SelectorId,
        receiver: Option<Bound>,
    ) -> Rc<[Callee]> {
        let found = self.targets.entry((selector, receiver)).or_insert_with(|| {
            let mut rows = &program.selectors[selector].rows[..];
            if let Some(Bound { class, is_exact: true }) = receiver {
                rows =
                    rows.binary_search_by_key(&class, |row| row.0).map_or(&[], |at| &rows[at..=at]);
            }
            let fits = |class: ClassId| match receiver {
                _ if program.classes[class].is_immutable => receiver.is_none(),
                Some(bound) => program.is_subtype(class, bound.class),
                None => false,
            };
            let mut targets: Vec<FuncId> =
                rows.iter().filter(|row| fits(row.0)).map(|row| row.1).collect();
            targets.sort_unstable();
            targets.dedup();
            if targets.len() > MOST_TARGETS && receiver.is_some() {
                return Rc::new([Callee::Virtual(selector)]);
            }
            targets.into_iter().map(Callee::Direct).collect()
        });
        found.clone()
    }
}

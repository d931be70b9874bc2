//! Picks the points and variables to show, and asks the shape analysis for their heaps.

use std::collections::BTreeMap;
use std::sync::Arc;

use uma_dependence::{Plan, Site};
use uma_effects::Effects;
use uma_mil::{
    Block, CallGraph, Cfg, DefUse, Dominators, FuncId, Function, Liveness, Loc, LoopForest, Op,
    Program, Value,
};
use uma_shape::{Point, Request};

use super::view::HeapView;
use super::{PointView, ShapeReport};

use crate::names::{OwnNames, method_name};

#[derive(Clone, Copy)]
pub enum Scope<'a> {
    /// Before the statement that the program was compiled to watch.
    Watched,
    /// Before each loop of the user's.
    Loops,
    /// Before each loop, and before each group of calls among these sites.
    Sites(&'a [Site]),
}

pub type Variables = Vec<(Arc<str>, Value)>;

struct Question {
    function: FuncId,
    point: Point,
    loc: Loc,
    variables: Variables,
}

impl ShapeReport {
    pub fn new(program: &Program, effects: &Effects, scope: Scope) -> ShapeReport {
        let calls = CallGraph::new(program);
        let functions = program.functions.iter().filter(|(_, function)| function.has_body());
        let mut questions: Vec<Question> = match scope {
            Scope::Watched => functions.flat_map(|(id, function)| watches(id, function)).collect(),
            Scope::Loops | Scope::Sites(_) => functions
                .filter(|&(id, _)| calls.is_reachable(id))
                .flat_map(|(id, _)| loops(program, id))
                .collect(),
        };
        if let Scope::Sites(sites) = scope {
            questions.extend(sites.iter().filter_map(|site| first_call(program, site)));
        }
        let mut request = Request::default();
        request.shows_whole_heap = true;
        for question in &questions {
            request.ask(
                question.function,
                question.point,
                question.variables.iter().map(|it| it.1),
            );
        }
        let shapes = uma_shape::analyse(program, &calls, effects, &request);

        // A statement can have several copies, as in a `finally` block.
        let mut points = BTreeMap::new();
        let names = OwnNames::new(program);
        for Question { function, point, loc, variables } in questions {
            let at = &program.locations[loc];
            let view = points.entry((at.file, at.line, at.column)).or_insert_with(|| PointView {
                file: program.files[at.file].path.clone(),
                line: at.line,
                column: at.column,
                method: method_name(program, at.method),
                limited: false,
                heaps: Vec::new(),
            });
            view.limited |= shapes.is_limited(function);
            for heap in shapes.at(function, point) {
                let heap = HeapView::new(program, &names, &heap.picture(), &variables);
                if !view.heaps.contains(&heap) {
                    view.heaps.push(heap);
                }
            }
        }
        ShapeReport { version: 1, points: points.into_values().collect() }
    }
}

fn watches(id: FuncId, function: &Function) -> impl Iterator<Item = Question> {
    function.blocks.values().flat_map(|block| &block.insts).filter_map(move |&inst| {
        let Op::Watch(names, values) = function.op(inst) else { return None };
        let variables =
            names.iter().cloned().zip(values.iter().copied()).filter(|it| function.is_ref(it.1));
        Some(Question {
            function: id,
            point: Point::Before(inst),
            loc: function.values[inst].loc,
            variables: variables.collect(),
        })
    })
}

fn loops(program: &Program, id: FuncId) -> Vec<Question> {
    let function = &program.functions[id];
    if function.blocks.values().all(|block| block.loop_site.is_none()) {
        return Vec::new();
    }
    let cfg = Cfg::new(function);
    let liveness = Liveness::new(function, &cfg, &DefUse::new(function, &cfg));
    let ask = |header: Block, preheader: Block| {
        let loc = program.loops[function.blocks[header].loop_site?].loc;
        let edges = function.blocks[preheader].terminator.edges();
        let entry = edges.iter().find(|edge| edge.target == header)?;
        let carried =
            function.blocks[header].params.iter().copied().zip(entry.args.iter().copied());
        let live = liveness.live_in(header).iter().rev().map(|&value| (value, value));
        Some(Question {
            function: id,
            point: Point::End(preheader),
            loc,
            variables: named(function, carried.chain(live)),
        })
    };
    let forest = LoopForest::new(&cfg, &Dominators::new(&cfg));
    forest.iter().filter_map(|(_, data)| ask(data.header, data.preheader()?)).collect()
}

fn first_call(program: &Program, site: &Site) -> Option<Question> {
    let Plan::Calls(plan) = site.plans.first().or(site.assumed_plans.first())? else { return None };
    let (function, call) = (&program.functions[plan.function], *plan.calls.first()?);
    let arguments = function.op(call).operands().into_iter().map(|value| (value, value));
    Some(Question {
        function: plan.function,
        point: Point::Before(call),
        loc: site.loc,
        variables: named(function, arguments),
    })
}

/// Each pair is a value whose name counts, and the one that it stands for. The method's
/// parameters, but for `main`'s, are added unless their names have gone to newer values.
fn named(function: &Function, pairs: impl Iterator<Item = (Value, Value)>) -> Variables {
    let params = function.blocks[function.entry()]
        .params
        .iter()
        .filter(|_| function.name != "main")
        .map(|&param| (param, param));
    let mut variables = Variables::new();
    for (holder, value) in pairs.chain(params).filter(|pair| function.is_ref(pair.1)) {
        let name = function.values[holder].name.as_ref();
        if let Some(name) = name.filter(|&name| variables.iter().all(|known| known.0 != *name)) {
            variables.push((name.clone(), value));
        }
    }
    variables.sort();
    variables
}

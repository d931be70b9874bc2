//! The metrics by which the paper's chapter 8 compares instances, over the user's methods.

use std::{fmt::Write, time::Duration};

use serde::Serialize;
use uma_effects::Effects;
use uma_mil::Program;

use super::Method;

#[derive(Serialize)]
pub struct Statistics {
    instance: &'static str,
    /// For the whole program, the library included.
    milliseconds: f64,
    /// Nodes and edges in a summary.
    size: Spread,
    /// Edges for each node.
    degree: Spread,
    methods: usize,
    pure: usize,
    /// Written access paths in an impure method.
    side_effects: Spread,
    local_allocations: usize,
    call_graph_edges: usize,
}

#[derive(Serialize)]
struct Spread {
    mean: f64,
    /// The mean absolute deviation.
    deviation: f64,
    max: f64,
}

impl Spread {
    fn of(values: impl Iterator<Item = f64>) -> Spread {
        let values: Vec<f64> = values.collect();
        let count = values.len().max(1) as f64;
        let mean = values.iter().fold(0.0, |sum, value| sum + value) / count;
        let deviation = values.iter().fold(0.0, |sum, value| sum + (value - mean).abs()) / count;
        Spread { mean, deviation, max: values.into_iter().fold(0.0, f64::max) }
    }
}

impl Statistics {
    pub fn new(
        program: &Program,
        effects: &Effects,
        methods: &[Method],
        instance: &'static str,
        time: Duration,
    ) -> Statistics {
        let graphs = || {
            let summaries = methods.iter().map(|method| effects.summary(method.function));
            summaries.map(|it| (it.nodes.len() as f64, it.edge_count() as f64))
        };
        let impure = || methods.iter().filter(|method| !method.pure);
        Statistics {
            instance,
            milliseconds: time.as_secs_f64() * 1000.0,
            size: Spread::of(graphs().map(|(nodes, edges)| nodes + edges)),
            degree: Spread::of(graphs().map(|(nodes, edges)| edges / nodes.max(1.0))),
            methods: methods.len(),
            pure: methods.len() - impure().count(),
            side_effects: Spread::of(impure().map(|method| method.writes.len() as f64)),
            local_allocations: methods.iter().map(|method| method.local_allocations.len()).sum(),
            call_graph_edges: methods
                .iter()
                .map(|it| effects.callees(program, it.function).len())
                .sum(),
        }
    }
}

pub fn statistics_table(rows: &[Statistics]) -> String {
    let headings =
        ["instance", "Time (ms)", "Size (max)", "Deg. (dev)", "Pure", "SE (dev)", "LA", "CGE"];
    let cells = rows.iter().map(|row| {
        [
            row.instance.to_owned(),
            format!("{:.1}", row.milliseconds),
            format!("{:.1} ({})", row.size.mean, row.size.max),
            format!("{:.2} ({:.2})", row.degree.mean, row.degree.deviation),
            format!("{} of {}", row.pure, row.methods),
            format!("{:.1} ({:.1})", row.side_effects.mean, row.side_effects.deviation),
            row.local_allocations.to_string(),
            row.call_graph_edges.to_string(),
        ]
    });
    let mut out = String::new();
    for [instance, time, size, degree, pure, effects, local, edges] in
        std::iter::once(headings.map(str::to_owned)).chain(cells)
    {
        let _ = writeln!(
            out,
            "{instance:<18} {time:>9} {size:>12} {degree:>12} {pure:>12} {effects:>12} {local:>6} {edges:>6}"
        );
    }
    out + "\nSize: nodes and edges in a summary. Deg.: edges for each node. SE: written paths in an impure\nmethod. LA: allocation sites whose objects die with the call. CGE: edges in the call graph.\n"
}

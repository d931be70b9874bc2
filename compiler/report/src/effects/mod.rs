//! The report of `uma effects`: each method's purity, side effects, escapes and callees.

mod dot;
mod names;
mod paths;
mod statistics;

use std::fmt::Write;

use serde::Serialize;
use uma_effects::{Bounds, Effects, NodeId, Purity, Witness};
use uma_mil::{FuncId, Program};

pub use dot::dot;
use names::Names;
use paths::Paths;
pub use statistics::{Statistics, statistics_table};

use crate::names::{class_name, full_name};

#[derive(Serialize)]
pub struct Method {
    pub name: String,
    class: String,
    file: String,
    line: u32,
    pure: bool,
    reads: Vec<String>,
    writes: Vec<String>,
    /// Parameters that are stored, returned or thrown, and allocations that can outlive the call.
    escapes: Vec<String>,
    local_allocations: Vec<String>,
    returns: Vec<String>,
    callees: Vec<String>,
    initialises: Vec<String>,
    prints: bool,
    reads_outside: bool,
    exits: bool,
    may_throw: bool,
    /// The method whose summary hit a limit, if this one's depends on such a method.
    coarse: Option<String>,
    #[serde(skip)]
    function: FuncId,
}

/// The methods, constructors, initialisers and lambdas in the user's files, in source order.
pub fn methods(program: &Program, effects: &Effects) -> Vec<Method> {
    let (purity, bounds) = (Purity::new(program, effects), Bounds::infer(program));
    let place = |function: FuncId| &program.locations[program.functions[function].loc];
    let mut functions: Vec<FuncId> = (program.functions.iter())
        .filter(|(id, it)| {
            it.has_body() && !it.is_synthetic && !program.files[place(*id).file].is_library
        })
        .map(|(id, _)| id)
        .collect();
    functions
        .sort_by_key(|&id| (&program.files[place(id).file].path, place(id).line, place(id).column));

    let describe = |function: FuncId| {
        let summary = effects.summary(function);
        let names = Names { program, function, summary };
        let paths = Paths::new(names);
        let accessed = |is_write| {
            let accesses = summary.accesses.iter().filter(|access| access.is_write == is_write);
            paths.spell(accesses.map(|access| (access.node, Some(access.slot))))
        };
        let allocations = |is_local| {
            let values = &program.functions[function].values;
            (effects.allocations(program, function))
                .filter(move |allocation| allocation.is_local == is_local)
                .map(|it| names.allocation(bounds.of(function, it.inst).class, values[it.inst].loc))
        };
        let params = summary.escaping_params().map(|index| names.param(index));
        let mut callees: Vec<_> =
            effects.callees(program, function).iter().map(|&it| full_name(program, it)).collect();
        callees.sort_unstable();
        callees.dedup();
        let class_of = |started: &(_, Witness)| class_name(program, started.0).to_owned();
        Method {
            name: full_name(program, function),
            class: program.classes[program.functions[function].owner].name.clone(),
            file: program.files[place(function).file].path.clone(),
            line: place(function).line,
            pure: purity.is_pure(function),
            reads: accessed(false),
            writes: accessed(true),
            escapes: params.chain(allocations(false)).collect(),
            local_allocations: allocations(true).collect(),
            returns: paths.spell(summary.returned.iter().map(|&node: &NodeId| (node, None))),
            callees,
            initialises: summary.initialises.iter().map(class_of).collect(),
            prints: summary.prints.is_some(),
            reads_outside: summary.reads_outside.is_some(),
            exits: summary.exits.is_some(),
            may_throw: summary.may_throw,
            coarse: summary.coarse.map(|it| full_name(program, it)),
            function,
        }
    };
    functions.into_iter().map(describe).collect()
}

pub fn json(instance: &str, methods: &[Method], statistics: &[Statistics]) -> String {
    #[derive(Serialize)]
    struct Report<'a> {
        version: u32,
        instance: &'a str,
        methods: &'a [Method],
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        stats: &'a [Statistics],
    }
    format!(
        "{:#}\n",
        serde_json::json!(Report { version: 1, instance, methods, stats: statistics })
    )
}

pub fn text(methods: &[Method]) -> String {
    let mut out = String::new();
    for method in methods {
        let purity = if method.pure { "pure" } else { "impure" };
        let _ = writeln!(out, "{} ({}:{}): {purity}", method.name, method.file, method.line);
        let flags = [
            (method.prints, "prints"),
            (method.reads_outside, "reads input or the clock"),
            (method.exits, "exits"),
        ];
        let outside: Vec<String> =
            flags.iter().filter(|it| it.0).map(|it| it.1.to_owned()).collect();
        let limit: Vec<String> = method
            .coarse
            .iter()
            .map(|name| format!("{name} is too large to summarise exactly"))
            .collect();
        for (heading, items) in [
            ("writes", &method.writes),
            ("reads", &method.reads),
            ("outside", &outside),
            ("returns", &method.returns),
            ("escapes", &method.escapes),
            ("local", &method.local_allocations),
            ("calls", &method.callees),
            ("initialises", &method.initialises),
            ("note", &limit),
        ] {
            write_row(&mut out, heading, items);
        }
        out.push('\n');
    }
    let pure = methods.iter().filter(|method| method.pure).count();
    let _ = writeln!(out, "pure methods: {pure} of {}", methods.len());
    out
}

/// A heading and its items, wrapped to the width of a terminal.
fn write_row(out: &mut String, heading: &str, items: &[String]) {
    const WIDTH: usize = 84;
    let mut lines: Vec<String> = Vec::new();
    for item in items {
        match lines.last_mut() {
            Some(line) if line.len() + item.len() + 2 <= WIDTH => *line += &format!(", {item}"),
            _ => lines.push(item.clone()),
        }
    }
    if !lines.is_empty() {
        let _ = writeln!(out, "  {heading:<12} {}", lines.join(&format!(",\n  {:<12} ", "")));
    }
}

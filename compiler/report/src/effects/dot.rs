//! Summaries as Graphviz pictures, drawn as the paper draws them: what is external is dashed.

use std::fmt::Write;

use uma_effects::{Effects, Node, NodeId};
use uma_mil::Program;

use super::{Method, names::Names};

pub fn dot(program: &Program, effects: &Effects, methods: &[Method]) -> String {
    let mut out =
        String::from("digraph effects {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
    for (number, method) in methods.iter().enumerate() {
        let (function, summary) = (method.function, effects.summary(method.function));
        let names = Names { program, function, summary };
        let id = |node: NodeId| format!("m{number}_{node}");
        let mut line = |text: String| _ = writeln!(out, "  {text}");
        line(format!("subgraph cluster_{number} {{"));
        line(format!("  label={};", quoted(&format!("{} (line {})", method.name, method.line))));
        if summary.nodes.is_empty() {
            line(format!("  m{number}_empty [shape=plaintext, label=\"no effect on the heap\"];"));
        }
        for (node, kind) in &summary.nodes {
            let style = if matches!(kind, Node::Fresh(_)) { "rounded" } else { "rounded,dashed" };
            line(format!(
                "  {} [label={}, style=\"{style}\"];",
                id(node),
                quoted(&label(names, node))
            ));
        }
        for (links, style) in [(&summary.loads, "dashed"), (&summary.stores, "solid")] {
            for link in links {
                let label = quoted(&names.slot(link.slot));
                line(format!(
                    "  {} -> {} [label={label}, style={style}];",
                    id(link.from),
                    id(link.to)
                ));
            }
        }
        for &(param, node) in &summary.includes {
            line(format!("  {} -> {} [style=dotted, arrowhead=empty];", id(param), id(node)));
        }
        for (nodes, name) in [(&summary.returned, "returned"), (&summary.thrown, "thrown")] {
            if !nodes.is_empty() {
                line(format!("  m{number}_{name} [shape=plaintext, label={name}];"));
            }
            nodes.iter().for_each(|&node| line(format!("  m{number}_{name} -> {};", id(node))));
        }
        line("}".to_owned());
    }
    out + "}\n"
}

fn label(names: Names, node: NodeId) -> String {
    let name = match names.summary.nodes[node] {
        Node::Statics => Some("statics".to_owned()),
        _ => names.node(node),
    };
    let accesses = [(false, "reads"), (true, "writes")].map(|(is_write, verb)| {
        let accesses =
            names.summary.accesses.iter().filter(|it| (it.node, it.is_write) == (node, is_write));
        let slots: Vec<String> = accesses.map(|access| names.slot(access.slot)).collect();
        (!slots.is_empty()).then(|| format!("{verb} {}", slots.join(", ")))
    });
    name.into_iter().chain(accesses.into_iter().flatten()).collect::<Vec<_>>().join("\n")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

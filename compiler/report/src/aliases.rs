//! The report of `uma aliases`: the alias sets at a watched line, with the source's names.

use std::{collections::BTreeSet, fmt::Write};

use uma_alias::Aliases;
use uma_mil::{Op, Program};

use crate::names::full_name;

/// A set with more unsure variables than this is not spelled out as all its cases.
const MOST_SPELLED_OUT: usize = 6;

type Names = BTreeSet<String>;

#[derive(Default)]
pub struct AliasReport {
    file: String,
    line: u32,
    method: String,
    variables: Names,
    /// Each exactly the variables that may hold one object.
    sets: BTreeSet<Names>,
    /// Variables that hold one object, and others that may hold it in any combination.
    widened: BTreeSet<(Names, Names)>,
}

impl AliasReport {
    /// Joins all the copies of the watched statement, as a `finally` block has several.
    pub fn new(program: &Program, aliases: &Aliases, file: &str, line: u32) -> AliasReport {
        let mut report = AliasReport { file: file.to_owned(), line, ..AliasReport::default() };
        for (id, function) in &program.functions {
            if !function.values.values().any(|value| matches!(value.op, Op::Watch(..))) {
                continue;
            }
            report.method = full_name(program, id);
            for point in aliases.points(id) {
                let Some(Op::Watch(names, values)) = point.before.map(|inst| function.op(inst))
                else {
                    continue;
                };
                report.variables.extend(names.iter().map(|name| name.to_string()));
                for set in &point.sets {
                    let named = |members: &[_]| {
                        let variables =
                            names.iter().zip(values).filter(|it| members.contains(it.1));
                        variables.map(|it| it.0.to_string()).collect()
                    };
                    report.add(named(&set.sure), named(&set.maybe));
                }
            }
        }
        report.sets.remove(&Names::new());
        report
    }

    fn add(&mut self, sure: Names, maybe: Names) {
        if maybe.len() > MOST_SPELLED_OUT {
            self.widened.insert((sure, maybe));
            return;
        }
        for case in 0..1 << maybe.len() {
            let chosen = maybe.iter().enumerate().filter(|(bit, _)| case >> bit & 1 == 1);
            self.sets.insert(sure.iter().chain(chosen.map(|it| it.1)).cloned().collect());
        }
    }

    pub fn json(&self) -> String {
        let widened = self
            .widened
            .iter()
            .map(|(sure, maybe)| serde_json::json!({"sure": sure, "maybe": maybe}));
        let report = serde_json::json!({
            "version": 1,
            "file": self.file,
            "line": self.line,
            "method": self.method,
            "variables": self.variables,
            "sets": self.sets,
            "widened": widened.collect::<Vec<_>>(),
        });
        format!("{report:#}\n")
    }

    pub fn text(&self) -> String {
        let mut out = format!("Before {}:{}, in {}", self.file, self.line, self.method);
        if self.sets.is_empty() && self.widened.is_empty() {
            return out + ", no variable holds an object.\n";
        }
        out += ", each object is held by exactly one of these sets of variables:\n";
        for set in &self.sets {
            let _ = writeln!(out, "  {{{}}}", list(set));
        }
        for (sure, maybe) in &self.widened {
            let members = sure.iter().cloned().chain(maybe.iter().map(|name| format!("{name}?")));
            let _ = writeln!(out, "  {{{}}}", list(&members.collect::<Vec<_>>()));
        }
        let null: Vec<&String> = self
            .variables
            .iter()
            .filter(|name| self.membership(name).iter().all(|it| *it == Some(false)))
            .collect();
        for group in self.must_alias_groups(&null) {
            let _ = writeln!(out, "Always the same: {}", list(group));
        }
        if !null.is_empty() {
            let _ = writeln!(out, "Always null: {}", list(null));
        }
        out
    }

    /// Whether each set has the variable, unless that is unsure.
    fn membership(&self, name: &String) -> Vec<Option<bool>> {
        let widened = self
            .widened
            .iter()
            .map(|(sure, maybe)| (!maybe.contains(name)).then(|| sure.contains(name)));
        self.sets.iter().map(|set| Some(set.contains(name))).chain(widened).collect()
    }

    fn must_alias_groups(&self, null: &[&String]) -> Vec<Vec<&String>> {
        let mut known: Vec<_> = (self.variables.iter().filter(|name| !null.contains(name)))
            .map(|name| (self.membership(name), name))
            .filter(|(membership, _)| !membership.contains(&None))
            .collect();
        known.sort();
        let groups = known.chunk_by(|a, b| a.0 == b.0).filter(|group| group.len() > 1);
        groups.rev().map(|group| group.iter().map(|it| it.1).collect()).collect()
    }
}

fn list<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    names.into_iter().map(String::as_str).collect::<Vec<_>>().join(", ")
}

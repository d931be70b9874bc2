//! The purity client. A pure method changes nothing that existed before the call, and neither
//! prints, exits, nor reads input or the clock. A constructor may set its own object's fields.

use cranelift_entity::{EntityRef, SecondaryMap};
use uma_mil::{ClassId, FuncId, Program};

use crate::{
    Access, Effects, Node, Slot, Summary,
    collect::{Adjacency, forwards},
};

pub struct Purity<'a> {
    program: &'a Program,
    effects: &'a Effects,
    /// The classes whose initialisers do more than set up their own statics.
    is_intrusive: SecondaryMap<ClassId, bool>,
}

impl<'a> Purity<'a> {
    pub fn new(program: &'a Program, effects: &'a Effects) -> Purity<'a> {
        let main = program.functions[program.known.entry].owner;
        let mut started_by: SecondaryMap<ClassId, Vec<ClassId>> = SecondaryMap::new();
        let mut pending = Vec::new();
        for (class, data) in program.classes.iter().filter(|it| it.0 != main) {
            let Some(summary) = data.initialiser.map(|it| effects.summary(it)) else { continue };
            summary.initialises.iter().for_each(|started| started_by[started.0].push(class));
            if is_external(summary) || !keeps_to_class(program, summary, class) {
                pending.push(class);
            }
        }
        let mut is_intrusive = SecondaryMap::new();
        while let Some(class) = pending.pop() {
            if !std::mem::replace(&mut is_intrusive[class], true) {
                pending.extend(&started_by[class]);
            }
        }
        Purity { program, effects, is_intrusive }
    }

    pub fn is_pure(&self, function: FuncId) -> bool {
        let summary = self.effects.summary(function);
        self.side_effects(function).next().is_none()
            && !is_external(summary)
            && summary.initialises.iter().all(|started| !self.is_intrusive[started.0])
    }

    /// The writes that make the method impure.
    pub fn side_effects(&self, function: FuncId) -> impl Iterator<Item = &Access> {
        let summary = self.effects.summary(function);
        let is_constructor = self.program.functions[function].name == "<init>";
        summary
            .writes()
            .filter(move |write| !is_constructor || summary.nodes[write.node] != Node::Param(0))
    }
}

fn is_external(summary: &Summary) -> bool {
    summary
        .prints
        .or(summary.exits)
        .or(summary.reads_outside)
        .or(summary.initialises_more)
        .is_some()
}

/// Whether an initialiser writes only its class's statics, and objects that it put into them.
fn keeps_to_class(program: &Program, summary: &Summary, class: ClassId) -> bool {
    let is_own =
        |slot| matches!(slot, Slot::Static(field) if program.statics[field].owner == class);
    let from_other_statics =
        summary.loads.iter().filter(|load| summary.is_root(load.from) && !is_own(load.slot));
    let foreign = Adjacency::new(summary, summary.loads.iter().map(forwards))
        .reach(from_other_statics.map(|load| load.to));
    let stores_foreign = summary.stores.iter().any(|store| foreign[store.to.index()]);
    summary.writes().all(|write| match summary.nodes[write.node] {
        Node::Statics => is_own(write.slot),
        _ => !foreign[write.node.index()] && !stores_foreign,
    })
}

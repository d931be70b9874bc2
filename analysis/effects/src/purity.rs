//! The purity client. A pure method changes nothing that existed before the call, and neither
//! prints, exits, nor reads input or the clock. A constructor may set its own object's fields.

use cranelift_entity::SecondaryMap;
use uma_mil::{ClassId, FuncId, Program};

use crate::{Access, Effects, Object, PreState, Slot, Summary};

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
            if is_external(summary) || changes_others(program, summary, class) {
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
        !self.has_side_effects(function)
            && !is_external(summary)
            && summary.initialises.iter().all(|started| !self.is_intrusive[started.0])
    }

    fn has_side_effects(&self, id: FuncId) -> bool {
        let (program, summary) = (self.program, self.effects.summary(id));
        let function = &program.functions[id];
        if function.name != "<init>" {
            return summary.writes().next().is_some();
        }
        // A subclass may have set its own fields before it called this constructor.
        let is_blank = |slot| matches!(slot, Slot::Field(it) if program.is_subtype(function.owner, program.fields[it].owner));
        writes_older(summary, &Birth { newborn: Object::Older(Age::Newborn), is_blank: &is_blank })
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

/// Whether an initialiser writes more than its class's statics and what it puts into them.
fn changes_others(program: &Program, summary: &Summary, class: ClassId) -> bool {
    let is_blank = |slot| matches!(slot, Slot::Static(it) if program.statics[it].owner == class);
    writes_older(summary, &Birth { newborn: Object::Statics, is_blank: &is_blank })
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Age {
    Newborn,
    Old,
}

/// The state before a constructor or an initialiser: what it is there to set is still null.
struct Birth<'a> {
    newborn: Object<Age>,
    is_blank: &'a dyn Fn(Slot) -> bool,
}

impl PreState for Birth<'_> {
    type Address = Age;

    fn argument(&self, index: u32) -> Option<Age> {
        Some(if index == 0 { Age::Newborn } else { Age::Old })
    }

    fn contents(&self, holder: Option<Age>, slot: Slot) -> Vec<Age> {
        let is_null =
            holder.map_or(Object::Statics, Object::Older) == self.newborn && (self.is_blank)(slot);
        if is_null { Vec::new() } else { vec![Age::Old] }
    }
}

fn writes_older(summary: &Summary, birth: &Birth) -> bool {
    let Some(sets) = summary.resolve(birth, usize::MAX) else { return true };
    let is_older = |write: &Access, object: Object<Age>| match object {
        Object::Older(age) => age == Age::Old,
        Object::Statics => object != birth.newborn || !(birth.is_blank)(write.slot),
        Object::Fresh(_) => false,
    };
    summary.writes().any(|write| sets[write.node].iter().any(|&object| is_older(write, object)))
}

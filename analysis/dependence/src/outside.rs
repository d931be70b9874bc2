//! What a site does besides reading and writing memory, and what those effects rule out.

use uma_effects::Slot;
use uma_mil::{ClassId, FuncId, Loc, Op, Value};

use crate::Obstacle;
use crate::code::Code;
use crate::world::World;

#[derive(Default)]
pub struct Outside {
    pub prints: Vec<(Value, Loc)>,
    pub initialises: Vec<(ClassId, Loc)>,
    /// Every slot that the site may write.
    pub written: Vec<Slot>,
    /// A method whose summary had to be made coarse.
    pub coarse: Option<FuncId>,
}

impl Outside {
    /// Fails on an effect that cannot be held back until its turn.
    pub fn of(world: &World, code: &Code) -> Result<Outside, Obstacle> {
        let mut outside = Outside::default();
        for &inst in &code.values {
            let at = code.body.loc(inst);
            if let Op::InitClass(class) = *code.function().op(inst) {
                outside.initialises.push((class, at));
            }
            world.for_each_slot(code.body.id, inst, |slot, is_write| {
                outside.written.extend(is_write.then_some(slot))
            });
            let Some(summary) = world.summary(code.body.id, inst) else { continue };
            let place = |witness: uma_effects::Witness| world.user_place(witness.at, at);
            if let Some(witness) = summary.exits {
                return Err(Obstacle::ProgramExit(place(witness)));
            }
            if let Some(witness) = summary.reads_outside {
                return Err(Obstacle::Input(place(witness)));
            }
            if let Some(witness) = summary.initialises_more {
                return Err(Obstacle::Initialisation(None, place(witness)));
            }
            outside.prints.extend(summary.prints.map(|witness| (inst, place(witness))));
            outside.initialises.extend(
                summary.initialises.iter().map(|&(class, witness)| (class, place(witness))),
            );
            outside.coarse = outside.coarse.or(summary.coarse);
        }
        outside.written.sort_unstable();
        outside.written.dedup();
        outside.initialises.sort_unstable();
        outside.initialises.dedup_by_key(|entry| entry.0);
        Ok(outside)
    }

    pub fn writes(&self, slot: Slot) -> bool {
        self.written.iter().any(|written| written.overlaps(slot))
    }

    /// Whether the test needs to know the heap at the site.
    pub fn needs_heap(&self) -> bool {
        !self.written.is_empty() || !self.initialises.is_empty()
    }
}

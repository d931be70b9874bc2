//! Checks that a call adds cells and cargo only to the lists of the node that it was called on.

use cranelift_entity::SecondaryMap;
use uma_effects::{Node, NodeId, Slot, Summary};
use uma_mil::{Op, Value};

use super::{Handover, instructions, reachable};
use crate::code::Body;
use crate::world::World;

/// What a reference may be, other than the node, a thing of its own, or a cell in one of its lists.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Zone {
    may_be_foreign: bool,
    /// It may be a cell that is in no list yet.
    may_be_loose: bool,
}

impl Zone {
    const ANY: Zone = Zone { may_be_foreign: true, may_be_loose: true };
    const NEW_CELL: Zone = Zone { may_be_foreign: false, may_be_loose: true };

    fn or(self, other: Zone) -> Zone {
        Zone {
            may_be_foreign: self.may_be_foreign || other.may_be_foreign,
            may_be_loose: self.may_be_loose || other.may_be_loose,
        }
    }
}

struct Rules<'a> {
    world: &'a World<'a>,
    handover: &'a Handover,
}

pub fn fills_own_lists(world: &World, handover: &Handover) -> bool {
    let (program, rules) = (world.program, Rules { world, handover });
    let initialisers = program.classes.values().filter_map(|class| class.initialiser);
    let starts = program.roots().chain(initialisers).filter(|&id| world.calls.is_reachable(id));
    let mut outside = reachable(world, starts, Some(handover.method)).into_iter();
    let fills_outside = outside.any(|id| {
        instructions(program, id).any(|(_, _, op)| match *op {
            Op::SetField { field, value, .. } => {
                (field == handover.field || handover.lists.is_link(program, field))
                    && program.functions[id].constant(value).is_none()
            }
            _ => false,
        })
    });
    let body = Body::new(program, handover.method);
    let zones = rules.zones(&body);
    !fills_outside
        && instructions(program, body.id).all(|(_, inst, op)| match *op {
            Op::SetField { object, field, value } => {
                rules.allows(Slot::Field(field), zones[object], zones[value])
            }
            Op::Call(..) if handover.is_called_by(program, op) => true,
            Op::Call(_, ref args) => {
                !program.callees(op).contains(&body.id)
                    && world.summary(body.id, inst).is_none_or(|summary| {
                        rules.allows_call(&summary, |index| zones[args[index]])
                    })
            }
            _ => true,
        })
}

impl Rules<'_> {
    fn is_link(&self, slot: Slot) -> bool {
        matches!(slot, Slot::Field(field) if self.handover.lists.is_link(self.world.program, field))
    }

    fn loaded(&self, slot: Slot, base: Zone) -> Zone {
        let may_be_foreign = base != Zone::default();
        match slot {
            _ if self.is_link(slot) => Zone { may_be_foreign, may_be_loose: base.may_be_loose },
            Slot::Field(field) if self.handover.skeleton.is_own(field) => {
                Zone { may_be_foreign, may_be_loose: false }
            }
            // Nothing is loose that is no cell.
            _ => self.foreign(slot),
        }
    }

    fn foreign(&self, slot: Slot) -> Zone {
        let program = self.world.program;
        let class = match slot {
            Slot::Field(field) => super::declared_class(program.fields[field].storage),
            _ => None,
        };
        class.map_or(Zone::ANY, |class| self.of_class(class))
    }

    fn of_class(&self, class: uma_mil::ClassId) -> Zone {
        let may_be_loose = self.handover.may_be_hidden(self.world.program, class);
        Zone { may_be_foreign: true, may_be_loose }
    }

    /// Cells that are in a list already stay in it, as the lists are encapsulated.
    fn allows(&self, slot: Slot, base: Zone, value: Zone) -> bool {
        let adds = slot == Slot::Field(self.handover.field)
            || slot == Slot::Any
            || self.is_link(slot) && value.may_be_loose;
        // A new cell that points into a list may be taken for one of it.
        let joins = self.is_link(slot) && base.may_be_loose && value.may_be_foreign;
        !(adds && base.may_be_foreign || joins)
    }

    fn zones(&self, body: &Body) -> SecondaryMap<Value, Zone> {
        let (program, function) = (self.world.program, body.function);
        let params = &function.blocks[function.entry()].params;
        let mut zones: SecondaryMap<Value, Zone> = SecondaryMap::new();
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            let blocks = body.cfg.reverse_postorder().iter();
            for value in blocks.flat_map(|&block| function.blocks[block].values()) {
                let any = || self.of_class(self.world.bounds().of(body.id, value).class);
                let zone = match *function.op(value) {
                    _ if !function.is_ref(value)
                        || value == params[self.handover.skeleton.parameter] =>
                    {
                        continue;
                    }
                    Op::Const(_) => continue,
                    Op::Param if params.contains(&value) => any(),
                    Op::Param => {
                        let incoming = body.def_use.incoming(value).iter();
                        incoming.fold(Zone::default(), |zone, from| zone.or(zones[from.1]))
                    }
                    Op::Select { then, otherwise, .. } => zones[then].or(zones[otherwise]),
                    Op::New(class) if self.handover.lists.has_part(program, class) => {
                        Zone::NEW_CELL
                    }
                    Op::GetField { object, field } => {
                        self.loaded(Slot::Field(field), zones[object])
                    }
                    _ => any(),
                };
                has_grown |= std::mem::replace(&mut zones[value], zone) != zone;
            }
        }
        zones
    }

    fn allows_call(&self, summary: &Summary, argument: impl Fn(usize) -> Zone) -> bool {
        let mut zones: SecondaryMap<NodeId, Zone> = SecondaryMap::new();
        for (id, node) in &summary.nodes {
            let class = summary.class_of(id).class;
            zones[id] = match *node {
                Node::Param(index) => argument(index as usize),
                Node::Fresh(_) if self.handover.lists.has_part(self.world.program, class) => {
                    Zone::NEW_CELL
                }
                Node::Fresh(_) | Node::Statics => self.of_class(class),
                Node::Loaded => Zone::default(),
            };
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for load in &summary.loads {
                let zone = zones[load.to].or(self.loaded(load.slot, zones[load.from]));
                has_grown |= std::mem::replace(&mut zones[load.to], zone) != zone;
            }
        }
        summary
            .stores
            .iter()
            .all(|store| self.allows(store.slot, zones[store.from], zones[store.to]))
    }
}

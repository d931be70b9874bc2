//! Holds the shape analysis's heaps against snapshots of the real one.

use rustc_hash::FxHashMap;
use uma_mil::{ClassKind, Function, Program};
use uma_shape::{Object, Point, Referent, Shapes, Slot, SlotSet, Snapshot, Var, Violation};

use crate::mirror::Mirror;
use crate::names;
use crate::planter::{Planter, Spot};
use crate::probe::Probe;
use crate::report::{Finding, Tally};

/// A snapshot holds the nearest of the pointers that the roots reach, this many at most.
const MOST_POINTERS: usize = 2_000;
/// Once a point's snapshots have cost this much, one is taken each time that its visits double.
const ALLOWANCE: usize = 4_000;
const COST_OF_SNAPSHOT: usize = 20;

#[derive(Clone, Default)]
struct Visits {
    count: u64,
    cost: usize,
    has_failed: bool,
}

pub struct ShapeCheck<'a> {
    program: &'a Program,
    shapes: &'a Shapes,
    visits: Vec<Visits>,
    tally: Tally,
}

impl<'a> ShapeCheck<'a> {
    pub fn new(program: &'a Program, shapes: &'a Shapes) -> ShapeCheck<'a> {
        let visits = vec![Visits::default(); shapes.points().len()];
        ShapeCheck { program, shapes, visits, tally: Tally::new("heap snapshots") }
    }

    pub fn plant(&self, planter: &mut Planter) {
        let points = self.shapes.points();
        let first = points.partition_point(|point| point.0 < planter.id);
        for (index, (function, point, variables)) in points.iter().enumerate().skip(first) {
            if *function != planter.id {
                break;
            }
            let spot = match *point {
                Point::Before(inst) => Spot::Before(inst),
                Point::End(block) => Spot::End(block),
            };
            planter.plant(spot, Probe::Snapshot(index), variables.iter().copied());
        }
    }

    pub fn finish(self) -> Tally {
        self.tally
    }

    pub fn observe(&mut self, index: usize, words: &[u64], mirror: &Mirror) {
        let visits = &mut self.visits[index];
        visits.count += 1;
        if visits.has_failed || visits.cost > ALLOWANCE && !visits.count.is_power_of_two() {
            return;
        }
        let (id, point, ref variables) = self.shapes.points()[index];
        let nothing = SlotSet::default();
        let visible = self.shapes.visible(id).unwrap_or(&nothing);
        let statics = visible.iter().filter_map(|slot| match slot {
            Slot::Static(id) if self.program.statics[id].storage.is_ref() => {
                Some((slot, mirror.static_value(id)))
            }
            _ => None,
        });
        let variables = variables.iter().map(|&value| Slot::Var(Var::Value(value)));
        let mut camera = Camera::new(self.program, mirror, visible);
        camera.take(variables.zip(words.iter().copied()).chain(statics));
        visits.cost += COST_OF_SNAPSHOT + camera.pointers;
        self.tally.checked += 1;
        if let Err(violation) = self.shapes.check(id, point, &camera.snapshot) {
            visits.has_failed = true;
            let function = &self.program.functions[id];
            let at = match point {
                Point::Before(inst) => function.values[inst].loc,
                Point::End(block) => function.blocks[block].terminator_loc,
            };
            let what = describe(self.program, function, &violation);
            self.tally.findings.push((at, Finding::new(what, [])));
        }
    }
}

fn describe(program: &Program, function: &Function, violation: &Violation) -> String {
    let name = |slot: Slot| match slot {
        Slot::Var(Var::Value(value)) => names::variable(function, value),
        Slot::Static(id) => names::static_field(program, id),
        Slot::Field(field) => names::field(program, field),
        Slot::Element(_) => "an array element".into(),
        Slot::Var(_) | Slot::Dropped => "a pointer".into(),
    };
    match violation {
        Violation::Missing(slot) => {
            format!("{} points where the shape graph has no edge", name(*slot))
        }
        Violation::Shared(first, second) => {
            format!(
                "{} and {} share an object, which the shape graph denies",
                name(*first),
                name(*second)
            )
        }
        Violation::Stray(first, second) => {
            format!("{} does not lead back along {}", name(*second), name(*first))
        }
        Violation::Cycle(slots) => {
            let slots: Vec<String> = slots.iter().map(|&slot| name(slot)).collect();
            format!("there is a cycle over {}, which the shape graph denies", slots.join(", "))
        }
        Violation::NotSingle(class) => {
            let class = &program.classes[*class].simple_name;
            format!("there are two `{class}` objects where the shape graph has one")
        }
        Violation::Unreached => "the run got here, which the shape analysis rules out".into(),
    }
}

/// Copies what some roots reach, breadth first.
struct Camera<'a> {
    program: &'a Program,
    mirror: &'a Mirror<'a>,
    visible: &'a SlotSet,
    snapshot: Snapshot,
    /// The originals of the snapshot's objects, and their indices by address.
    originals: Vec<&'a crate::mirror::Object>,
    indices: FxHashMap<u64, usize>,
    pointers: usize,
}

impl<'a> Camera<'a> {
    fn new(program: &'a Program, mirror: &'a Mirror, visible: &'a SlotSet) -> Camera<'a> {
        let (snapshot, originals, indices) = Default::default();
        Camera { program, mirror, visible, snapshot, originals, indices, pointers: 0 }
    }

    fn take(&mut self, roots: impl Iterator<Item = (Slot, u64)>) {
        for (slot, address) in roots {
            let referent = self.referent(address);
            self.snapshot.roots.push((slot, referent));
        }
        let mut next = 0;
        while next < self.originals.len() {
            self.follow(next);
            next += 1;
        }
    }

    fn follow(&mut self, index: usize) {
        let object = self.originals[index];
        let fields = self.mirror.fields(object.class);
        for (position, cell) in object.cells.iter().enumerate() {
            let (slot, storage) = match self.program.classes[object.class].kind {
                ClassKind::Array(storage) if storage.is_ref() => (Slot::ELEMENT, storage),
                ClassKind::Array(_) => return,
                _ => (Slot::Field(fields[position]), self.program.fields[fields[position]].storage),
            };
            if self.pointers == MOST_POINTERS {
                return;
            }
            if storage.is_ref()
                && self.visible.contains(slot)
                && let Referent::Object(target) = self.referent(cell.value)
            {
                self.snapshot.objects[index].pointers.push((slot, target));
                self.pointers += 1;
            }
        }
    }

    fn referent(&mut self, address: u64) -> Referent {
        let Some(object) = self.mirror.object(address).filter(|object| !object.is_immutable) else {
            return if address == 0 { Referent::Null } else { Referent::Immutable };
        };
        Referent::Object(*self.indices.entry(address).or_insert_with(|| {
            self.originals.push(object);
            self.snapshot.objects.push(Object { class: object.class, pointers: Vec::new() });
            self.originals.len() - 1
        }))
    }
}

//! One call, with the real objects that each node of its summary stands for. Objects go by their
//! serials, and the statics by 0.

use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use uma_effects::{NodeId, Object, PreState, Slot, Summary};
use uma_mil::{ClassKind, FuncId, Program, Storage, Value};

use crate::mirror::{Location, Mirror};
use crate::plans::Effect;

/// If a summary reaches more of the heap than this, only the slots that it names are checked.
const MOST_STEPS: usize = 3_000;
/// With more stores of fresh objects than this, escapes are not checked.
const MOST_STORES: usize = 5_000;
const COST_OF_SAMPLE: usize = 50;

/// An object's address and serial.
type Handle = (u64, u64);

pub struct Sample<'a> {
    pub function: FuncId,
    pub depth: usize,
    pub cost: usize,
    summary: &'a Summary,
    born_after: u64,
    /// Cleared when a class initialiser runs, since summaries leave those out.
    is_binding: bool,
    /// For each node, its older objects, and whether it has fresh ones.
    nodes: Option<SecondaryMap<NodeId, (FxHashSet<u64>, bool)>>,
    /// The accesses that have been found in the summary.
    covered: FxHashSet<(u64, Slot, bool)>,
    /// The objects from allocations that are claimed to be local.
    locals: FxHashMap<u64, Value>,
    /// The fresh object in each variable that the call has given one.
    stores: FxHashMap<Location, u64>,
}

impl<'a> Sample<'a> {
    pub fn new(
        function: FuncId,
        summary: &'a Summary,
        depth: usize,
        born_after: u64,
        before: Before,
    ) -> Sample<'a> {
        let mut cost = COST_OF_SAMPLE;
        let nodes = summary.resolve(&before, MOST_STEPS).map(|sets| {
            let mut nodes: SecondaryMap<NodeId, (FxHashSet<u64>, bool)> = SecondaryMap::new();
            for (node, object) in
                sets.iter().flat_map(|(node, set)| set.iter().map(move |it| (node, it)))
            {
                cost += 1;
                match *object {
                    Object::Older((_, serial)) => _ = nodes[node].0.insert(serial),
                    Object::Statics => _ = nodes[node].0.insert(0),
                    Object::Fresh(_) => nodes[node].1 = true,
                }
            }
            nodes
        });
        Sample {
            function,
            depth,
            cost: if nodes.is_some() { cost } else { MOST_STEPS },
            summary,
            born_after,
            is_binding: true,
            nodes,
            covered: FxHashSet::default(),
            locals: FxHashMap::default(),
            stores: FxHashMap::default(),
        }
    }

    pub fn allow_everything(&mut self) {
        self.is_binding = false;
    }

    fn holds(&self, node: NodeId, object: u64) -> bool {
        self.nodes.as_ref().is_none_or(|nodes| {
            if object > self.born_after { nodes[node].1 } else { nodes[node].0.contains(&object) }
        })
    }

    fn is_exempt(&self, holder: u64) -> bool {
        holder > self.born_after || !self.is_binding
    }

    pub fn may_access(&mut self, holder: u64, slot: Slot, is_write: bool) -> bool {
        let holder_key = if self.nodes.is_some() { holder } else { 0 };
        if self.is_exempt(holder) || !self.covered.insert((holder_key, slot, is_write)) {
            return true;
        }
        let mut accesses = self.summary.accesses.iter();
        accesses.any(|it| {
            it.is_write == is_write && it.slot.overlaps(slot) && self.holds(it.node, holder)
        })
    }

    pub fn may_store(&self, holder: u64, slot: Slot, target: u64) -> bool {
        let mut stores = self.summary.stores.iter().filter(|store| store.slot.overlaps(slot));
        self.is_exempt(holder)
            || stores.any(|it| self.holds(it.from, holder) && self.holds(it.to, target))
    }

    pub fn may_return(&self, object: u64) -> bool {
        !self.is_binding || self.summary.returned.iter().any(|&node| self.holds(node, object))
    }

    pub fn may_affect(&self, effect: Effect) -> bool {
        !self.is_binding
            || match effect {
                Effect::Output => self.summary.prints.is_some(),
                Effect::Input => self.summary.reads_outside.is_some(),
                Effect::Exit => self.summary.exits.is_some(),
                Effect::Initialisation => true,
            }
    }

    pub fn add_local(&mut self, object: u64, inst: Value) {
        if self.locals.len() < MOST_STORES {
            self.locals.insert(object, inst);
        }
    }

    pub fn note_store(&mut self, location: Location, target: Option<u64>) {
        if self.stores.len() < MOST_STORES {
            self.cost += 1;
            match target.filter(|&target| target > self.born_after) {
                Some(target) => self.stores.insert(location, target),
                None => self.stores.remove(&location),
            };
        }
    }

    /// The allocation of a local object that `handle` or an older object still reaches.
    pub fn survivor(&self, handle: Option<u64>) -> Option<Value> {
        if self.locals.is_empty() || self.stores.len() >= MOST_STORES {
            return None;
        }
        let mut targets: FxHashMap<u64, Vec<u64>> = FxHashMap::default();
        for (location, &target) in &self.stores {
            targets.entry(location.object.max(self.born_after)).or_default().push(target);
        }
        let mut pending: Vec<u64> = handle.into_iter().chain([self.born_after]).collect();
        let mut survivors = Vec::new();
        while let Some(object) = pending.pop() {
            survivors.extend(self.locals.get(&object));
            pending.extend(targets.remove(&object).unwrap_or_default());
        }
        survivors.into_iter().min()
    }
}

/// The heap as a call begins.
pub struct Before<'a> {
    pub program: &'a Program,
    pub mirror: &'a Mirror<'a>,
    pub arguments: &'a [u64],
}

impl Before<'_> {
    fn handle(&self, address: u64) -> Option<Handle> {
        self.mirror.object(address).map(|object| (address, object.serial))
    }
}

impl PreState for Before<'_> {
    type Address = Handle;

    fn argument(&self, index: u32) -> Option<Handle> {
        self.handle(self.arguments[index as usize])
    }

    fn contents(&self, holder: Option<Handle>, wanted: Slot) -> Vec<Handle> {
        let program = self.program;
        let is_wanted = |slot: Slot| slot.overlaps(wanted) && slot.holds_pointers(program);
        let words: Vec<u64> = match (holder.and_then(|it| self.mirror.object(it.0)), wanted) {
            (None, Slot::Static(id)) => vec![self.mirror.static_value(id)],
            (None, _) => {
                let statics = program.statics.keys().filter(|&id| is_wanted(Slot::Static(id)));
                statics.map(|id| self.mirror.static_value(id)).collect()
            }
            (Some(object), _) => {
                let fields = self.mirror.fields(object.class);
                let cells = object.cells.iter().enumerate().filter(|(index, _)| {
                    match program.classes[object.class].kind {
                        ClassKind::Array(element) => {
                            matches!(element, Storage::Ref(_)) && is_wanted(Slot::RefElement)
                        }
                        _ => is_wanted(Slot::Field(fields[*index])),
                    }
                });
                cells.map(|(_, cell)| cell.value).collect()
            }
        };
        words.into_iter().filter_map(|word| self.handle(word)).collect()
    }
}

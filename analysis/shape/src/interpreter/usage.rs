//! What each function, with all that it calls, needs of the heap.

use cranelift_entity::SecondaryMap;
use uma_effects::{Effects, Node, NodeId, Summary};
use uma_mil::{
    BlockData, CallGraph, Cfg, ClassId, ClassKind, Dominators, Field, FuncId, Function, LoopForest,
    Native, Op, Program, Storage, Value,
};

use crate::Request;
use crate::domain::{Bits, Slot, SlotSet};

#[derive(Clone, Debug, Default)]
pub struct Usage {
    /// The slots that it follows or changes.
    pub visible: SlotSet,

    /// The classes that it may initialise.
    pub initialises: Bits,
    /// It is library code that changes the links between nodes.
    pub relinks: bool,
    /// It does so in a loop, as maps do. No proof rests on the order of those nodes, so it
    /// is not worth refining.
    pub is_tangled: bool,
    /// The client wants a heap somewhere in it.
    pub has_points: bool,
    /// Its own summary has it change a pointer that existed before the call.
    pub changes_pointers: bool,
    /// The parameters that lead to such a pointer.
    pub changes_under: Bits,
    /// Its own summary has it return a mutable object.
    pub returns_object: bool,
    /// The summary alone says which: it is one of the older objects that its paths lead to.
    pub returns_by_path: bool,
}

impl Usage {
    /// Whether a call can change the graph other than by its result.
    pub fn affects_heap(&self) -> bool {
        self.changes_pointers || !self.initialises.is_empty()
    }

    fn include(&mut self, callee: &Usage) {
        self.visible.union_with(&callee.visible);

        self.initialises.union_with(&callee.initialises);
        self.has_points |= callee.has_points;
    }
}

/// Whether a slot of this type can hold a mutable object.
fn holds_objects(program: &Program, storage: Storage) -> bool {
    matches!(storage, Storage::Ref(class) if !program.classes[class].is_immutable)
}

/// The slot and its type, if the instruction loads or stores a pointer that the graph records.
pub fn pointer_slot(program: &Program, op: &Op) -> Option<(Slot, ClassId)> {
    let (slot, storage) = match *op {
        Op::GetField { field, .. } | Op::SetField { field, .. } => {
            let data = &program.fields[field];
            (
                Slot::Field(field),
                Some(data.storage).filter(|_| !program.classes[data.owner].is_immutable)?,
            )
        }
        Op::GetStatic(id) | Op::SetStatic(id, _) => (Slot::Static(id), program.statics[id].storage),
        Op::GetElement { element, .. } | Op::SetElement { element, .. } => (Slot::ELEMENT, element),
        _ => return None,
    };
    match storage {
        Storage::Ref(class) if holds_objects(program, storage) => Some((slot, class)),
        _ => None,
    }
}

/// The graph's slot for one of a summary, if it can hold a pointer that the graph records.
pub fn summary_slot(program: &Program, slot: uma_effects::Slot) -> Option<Slot> {
    match slot {
        uma_effects::Slot::Field(field) => {
            holds_objects(program, program.fields[field].storage).then_some(Slot::Field(field))
        }
        uma_effects::Slot::Static(id) => {
            holds_objects(program, program.statics[id].storage).then_some(Slot::Static(id))
        }
        uma_effects::Slot::RefElement => Some(Slot::ELEMENT),
        uma_effects::Slot::Element(_) | uma_effects::Slot::Any => None,
    }
}

pub fn usages(
    program: &Program,
    calls: &CallGraph,
    effects: &Effects,
    request: &Request,
) -> SecondaryMap<FuncId, Usage> {
    let mut usages: SecondaryMap<FuncId, Usage> = SecondaryMap::new();
    let cloned = slots_of(program, |class| is_cloneable(program, class));
    let mut everything = slots_of(program, |_| true);
    for id in
        program.statics.keys().filter(|&id| holds_objects(program, program.statics[id].storage))
    {
        everything.insert(Slot::Static(id));
    }
    for component in calls.components() {
        let mut shared = Usage::default();
        for &id in component {
            shared.has_points |= request.points.contains_key(&id);
            let function = &program.functions[id];
            note_relinking(program, function, &usages, &mut shared);
            let asked = request
                .points
                .get(&id)
                .into_iter()
                .flat_map(|points| points.values().flatten().copied());
            add_own_usage(program, function, asked, &cloned, &mut shared);
            for &callee in calls
                .callees(id)
                .iter()
                .filter(|&&callee| calls.component_of(callee) != calls.component_of(id))
            {
                let (usage, summary) = (&usages[callee], effects.summary(callee));
                let is_always_passed = !(usage.affects_heap()
                    || usage.returns_object && !usage.returns_by_path
                    || usage.has_points);
                if is_always_passed
                    && summary.loads.iter().all(|load| load.slot != uma_effects::Slot::Any)
                {
                    let slots =
                        summary.loads.iter().filter_map(|load| summary_slot(program, load.slot));
                    slots.for_each(|slot| shared.visible.insert(slot));
                } else {
                    shared.include(usage);
                }
            }
        }
        if request.shows_whole_heap && shared.has_points {
            shared.visible = everything.clone();
        }
        for &id in component {
            let summary = effects.summary(id);
            let is_fresh = |node: &Node| matches!(node, Node::Fresh(_));
            let has_paths_only = !summary.nodes.values().any(is_fresh)
                && summary.loads.iter().all(|load| load.slot != uma_effects::Slot::Any);
            usages[id] = Usage {
                changes_pointers: summary.changes_pointers(program),
                changes_under: changes_under(program, summary),
                returns_object: !summary.returned.is_empty(),
                returns_by_path: has_paths_only && summary.stores.is_empty(),
                ..shared.clone()
            };
        }
    }
    usages
}

/// Whether the instruction is library code that stores a pointer from one node to another of its kind.
fn relinks(program: &Program, op: &Op, usages: &SecondaryMap<FuncId, Usage>) -> bool {
    match *op {
        Op::SetField { field, .. } => {
            let Field { owner, storage, .. } = program.fields[field];
            matches!(storage, Storage::Ref(class) if class != program.known.object && program.is_subtype(owner, class))
                && !program.is_subtype(owner, program.known.throwable)
        }
        Op::Call(callee, _) => program.targets(callee).iter().any(|&target| usages[target].relinks),
        _ => false,
    }
}

fn note_relinking(
    program: &Program,
    function: &Function,
    usages: &SecondaryMap<FuncId, Usage>,
    usage: &mut Usage,
) {
    let is_relinking = |block: &BlockData| {
        block.insts.iter().any(|&inst| relinks(program, function.op(inst), usages))
    };
    if program.classes[function.owner].is_library && function.blocks.values().any(is_relinking) {
        let cfg = Cfg::new(function);
        let loops = LoopForest::new(&cfg, &Dominators::new(&cfg));
        let ops =
            function.blocks.values().flat_map(|block| &block.insts).map(|&inst| function.op(inst));
        usage.relinks = true;
        usage.is_tangled |= function
            .blocks
            .iter()
            .any(|(id, block)| loops.innermost(id).is_some() && is_relinking(block))
            || ops.flat_map(|op| program.callees(op)).any(|callee| usages[callee].is_tangled);
    }
}

fn changes_under(program: &Program, summary: &Summary) -> Bits {
    let writes = summary.writes().filter(|write| write.slot.holds_pointers(program));
    let mut pending: Vec<NodeId> = writes.map(|write| write.node).collect();
    let (mut seen, mut params) = (Bits::default(), Bits::default());
    while let Some(node) = pending.pop() {
        if seen.insert(node.as_u32() as usize) {
            pending
                .extend(summary.loads.iter().filter(|load| load.to == node).map(|load| load.from));
            if let Node::Param(index) = summary.nodes[node] {
                params.insert(index as usize);
            }
        }
    }
    params
}

/// A variable that the client asks for is in the graph, so the slot that it comes from must be too.
fn add_own_usage(
    program: &Program,
    function: &Function,
    asked: impl Iterator<Item = Value>,
    cloned: &SlotSet,
    usage: &mut Usage,
) {
    let mut followed = followed_values(function);
    asked.for_each(|value| followed[value] = true);
    for inst in function.blocks.values().flat_map(|block| &block.insts) {
        match function.op(*inst) {
            Op::Native(Native::ArrayCopy, _) => usage.visible.insert(Slot::ELEMENT),
            Op::Native(Native::Clone, _) => usage.visible.union_with(cloned),
            Op::InitClass(class) => drop(usage.initialises.insert(class.as_u32() as usize)),
            op => {
                if let Some((slot, _)) = pointer_slot(program, op)
                    && (!function.is_ref(*inst) || followed[*inst])
                {
                    usage.visible.insert(slot);
                }
            }
        }
    }
}

/// The values with a use other than a comparison. A back pointer that is only tested stays hidden.
fn followed_values(function: &Function) -> SecondaryMap<Value, bool> {
    let mut followed = SecondaryMap::new();
    for block in function.blocks.values() {
        for op in block
            .insts
            .iter()
            .map(|&inst| function.op(inst))
            .filter(|op| !matches!(op, Op::Compare(..)))
        {
            op.for_each_operand(|operand| followed[operand] = true);
        }
        block.terminator.for_each_use(|operand| followed[operand] = true);
    }
    followed
}

fn is_cloneable(program: &Program, class: ClassId) -> bool {
    let data = &program.classes[class];
    data.name == "java.lang.Cloneable"
        || data
            .superclass
            .iter()
            .chain(&data.interfaces)
            .any(|&parent| is_cloneable(program, parent))
}

/// Array elements, and the pointer fields of the chosen classes.
fn slots_of(program: &Program, is_chosen: impl Fn(ClassId) -> bool) -> SlotSet {
    let mut slots = SlotSet::default();
    slots.insert(Slot::ELEMENT);
    for (class, data) in program.classes.iter() {
        if data.kind == ClassKind::Concrete && !data.is_immutable && is_chosen(class) {
            let fields = program.all_fields(class).into_iter();
            let pointers =
                fields.filter(|&field| holds_objects(program, program.fields[field].storage));
            pointers.for_each(|field| slots.insert(Slot::Field(field)));
        }
    }
    slots
}

//! What the local passes know about a call: whether it can return, and which kinds of memory
//! location it may overwrite.

use cranelift_entity::{EntityRef, SecondaryMap};
use uma_mil::{Cfg, FieldId, FuncId, Function, Native, Op, Program, StaticId, Storage, Terminator};

/// All the memory locations that one declaration stands for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Place {
    Field(FieldId),
    Static(StaticId),
    /// The elements of arrays of one primitive type, or of all arrays of references.
    Elements(u8),
}

const ELEMENT_KINDS: u8 = 9;

impl Place {
    pub fn read_by(op: &Op) -> Option<Place> {
        match *op {
            Op::GetField { field, .. } => Some(Place::Field(field)),
            Op::GetStatic(field) => Some(Place::Static(field)),
            Op::GetElement { element, .. } => Some(Place::elements(element)),
            _ => None,
        }
    }

    pub fn written_by(op: &Op) -> Option<Place> {
        match *op {
            Op::SetField { field, .. } => Some(Place::Field(field)),
            Op::SetStatic(field, _) => Some(Place::Static(field)),
            Op::SetElement { element, .. } => Some(Place::elements(element)),
            _ => None,
        }
    }

    fn elements(element: Storage) -> Place {
        Place::Elements(match element {
            Storage::Boolean => 0,
            Storage::Byte => 1,
            Storage::Char => 2,
            Storage::Short => 3,
            Storage::Int => 4,
            Storage::Long => 5,
            Storage::Float => 6,
            Storage::Double => 7,
            Storage::Ref(_) => 8,
        })
    }

    /// Only its constructor or class initialiser writes it, and that has run or is under way
    /// before anything reads it: no call between two reads can change it.
    pub fn is_final(self, program: &Program) -> bool {
        match self {
            Place::Field(field) => program.fields[field].is_final,
            Place::Static(field) => program.statics[field].is_final,
            Place::Elements(_) => false,
        }
    }
}

/// A set of places, of a fixed size. In a large program several places share a bit, which only
/// makes the set seem larger.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Places([u64; 16]);

impl Places {
    const ALL: Places = Places([u64::MAX; 16]);

    fn bit(place: Place) -> (usize, u64) {
        let index = match place {
            Place::Elements(kind) => kind.into(),
            Place::Field(field) => usize::from(ELEMENT_KINDS) + 2 * field.index(),
            Place::Static(field) => usize::from(ELEMENT_KINDS) + 2 * field.index() + 1,
        };
        (index / 64 % 16, 1 << (index % 64))
    }

    pub fn contains(&self, place: Place) -> bool {
        let (word, bit) = Places::bit(place);
        self.0[word] & bit != 0
    }

    fn insert(&mut self, place: Place) {
        let (word, bit) = Places::bit(place);
        self.0[word] |= bit;
    }

    fn add(&mut self, other: &Places) {
        self.0.iter_mut().zip(other.0).for_each(|(word, more)| *word |= more);
    }
}

#[derive(Clone)]
struct Summary {
    can_return: bool,
    /// Stores to objects that the function itself allocates do not count.
    writes: Places,
}

impl Default for Summary {
    fn default() -> Summary {
        Summary { can_return: true, writes: Places::ALL }
    }
}

#[derive(Default)]
pub(crate) struct Summaries(SecondaryMap<FuncId, Summary>);

impl Summaries {
    /// Summarises a component of the call graph, whose callees have been summarised.
    pub fn update(&mut self, program: &Program, component: &[FuncId]) {
        component.iter().for_each(|&id| self.0[id].writes = Places::default());
        let mut writes = Places::default();
        for &id in component {
            let function = &program.functions[id];
            self.0[id].can_return = !function.has_body();
            for &block in Cfg::new(function).reverse_postorder() {
                let data = &function.blocks[block];
                self.0[id].can_return |= matches!(data.terminator, Terminator::Return(_));
                for op in data.insts.iter().map(|&inst| function.op(inst)) {
                    if let Some(place) = Place::written_by(op) {
                        if !stores_to_fresh_object(function, op) {
                            writes.insert(place);
                        }
                    } else if let Some(more) = self.indirect_writes(program, op) {
                        writes.add(&more);
                    }
                }
            }
        }
        component.iter().for_each(|&id| self.0[id].writes = writes);
    }

    /// What an instruction other than a store may overwrite, if anything.
    pub fn indirect_writes(&self, program: &Program, op: &Op) -> Option<Places> {
        let mut writes = Places::default();
        match op {
            Op::Service(..) => return Some(Places::ALL),
            Op::Native(Native::ArrayCopy | Native::Read, _) => {
                (0..ELEMENT_KINDS).for_each(|kind| writes.insert(Place::Elements(kind)));
            }
            Op::Call(..) | Op::InitClass(_) => {
                program.callees(op).into_iter().for_each(|id| writes.add(&self.0[id].writes));
            }
            _ => return None,
        }
        Some(writes)
    }

    pub fn never_completes(&self, program: &Program, op: &Op) -> bool {
        match *op {
            Op::Call(callee, _) => !program.targets(callee).iter().any(|&id| self.0[id].can_return),
            Op::Native(Native::Exit, _) | Op::Throw(_) => true,
            _ => false,
        }
    }
}

fn stores_to_fresh_object(function: &Function, store: &Op) -> bool {
    match *store {
        Op::SetField { object, .. } | Op::SetElement { array: object, .. } => {
            matches!(function.op(object), Op::New(_) | Op::NewArray { .. })
        }
        _ => false,
    }
}

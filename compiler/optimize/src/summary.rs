//! What the local passes know about a call: whether it can return, and which kinds of memory
//! location it may overwrite.

use cranelift_entity::{EntityRef, SecondaryMap};
use uma_effects::{Effects, Instance, Slot, Summary};
use uma_mil::{
    Block, Callee, Cfg, ClassId, FieldId, FuncId, Native, Op, Program, StaticId, Storage,
    Terminator,
};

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

/// The writes come from the effect summaries, which stay true while the passes rewrite the code.
pub(crate) struct Summaries {
    never_returns: SecondaryMap<FuncId, bool>,
    writes: SecondaryMap<FuncId, Places>,
    /// What initialising a class may write, with the classes that it initialises in turn.
    initialisers: SecondaryMap<ClassId, Places>,
}

impl Summaries {
    pub fn new(program: &Program) -> Summaries {
        let effects = Effects::analyse(program, Instance::BASE);
        let mut summaries = Summaries {
            never_returns: SecondaryMap::new(),
            writes: SecondaryMap::with_default(Places::ALL),
            initialisers: SecondaryMap::new(),
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (class, data) in &program.classes {
                let Some(initialiser) = data.initialiser else { continue };
                let writes = summaries.places_written(effects.summary(initialiser));
                changed |= std::mem::replace(&mut summaries.initialisers[class], writes) != writes;
            }
        }
        for (id, _) in program.functions.iter().filter(|(_, function)| function.has_body()) {
            summaries.writes[id] = summaries.places_written(effects.summary(id));
        }
        summaries
    }

    fn places_written(&self, summary: &Summary) -> Places {
        let mut places = summary.initialises_more.map_or_else(Places::default, |_| Places::ALL);
        summary.initialises.iter().for_each(|started| places.add(&self.initialisers[started.0]));
        for write in summary.writes() {
            places.insert(match write.slot {
                Slot::Field(field) => Place::Field(field),
                Slot::Static(field) => Place::Static(field),
                Slot::Element(element) => Place::elements(element),
                Slot::RefElement => Place::Elements(ELEMENT_KINDS - 1),
                Slot::Any => return Places::ALL,
            });
        }
        places
    }

    /// Notes which functions of a component can still return.
    pub fn update(&mut self, program: &Program, component: &[FuncId]) {
        for &id in component {
            let function = &program.functions[id];
            let returns =
                |&block: &Block| matches!(function.blocks[block].terminator, Terminator::Return(_));
            self.never_returns[id] =
                function.has_body() && !Cfg::new(function).reverse_postorder().iter().any(returns);
        }
    }

    /// What an instruction other than a store may overwrite, if anything.
    pub fn indirect_writes(&self, program: &Program, op: &Op) -> Option<Places> {
        let mut writes = Places::default();
        match op {
            Op::Service(..) => return Some(Places::ALL),
            Op::Native(Native::ArrayCopy | Native::Read, _) => {
                (0..ELEMENT_KINDS).for_each(|kind| writes.insert(Place::Elements(kind)));
            }
            Op::Call(callee, _) => {
                program.targets(*callee).into_iter().for_each(|id| writes.add(&self.writes[id]));
            }
            Op::InitClass(class) => return Some(self.initialisers[*class]),
            _ => return None,
        }
        Some(writes)
    }

    pub fn never_completes(&self, program: &Program, op: &Op) -> bool {
        match *op {
            Op::Call(Callee::Direct(id), _) => self.never_returns[id],
            Op::Call(Callee::Virtual(selector), _) => {
                program.selectors[selector].rows.iter().all(|row| self.never_returns[row.1])
            }
            Op::Native(Native::Exit, _) | Op::Throw(_) => true,
            _ => false,
        }
    }
}

//! Whole-program type flow: the classes that each reference can have, found together with the
//! functions that can run. There is one set for each value, field, static and array class.

mod constraints;
mod narrow;
mod sets;
mod solver;

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use uma_mil::{ClassId, ClassKind, FuncId, Program, Value};

use self::sets::{ClassSet, ClassSets};

pub(crate) struct TypeFlow {
    sets: ClassSets,
    reached: EntitySet<FuncId>,
    /// For each instruction that depends on an object's class, the classes that get there.
    subjects: FxHashMap<(FuncId, Value), ClassSet>,
    /// For each store check, the classes of the value.
    stored: FxHashMap<(FuncId, Value), ClassSet>,
    /// The classes whose identity hash may be asked for.
    identified: EntitySet<ClassId>,
    /// The classes whose hash may be asked for other than by `Object.toString`.
    hashed: EntitySet<ClassId>,
    /// The classes that reach `Native::Clone`.
    cloned: EntitySet<ClassId>,
}

impl TypeFlow {
    pub fn of(program: &Program) -> TypeFlow {
        constraints::solve(program)
    }

    pub fn needs_identity(&self, class: ClassId) -> bool {
        self.identified.contains(class)
    }

    /// Whether its objects should have different identities.
    pub fn needs_number(&self, class: ClassId) -> bool {
        self.needs_identity(class) && self.hashed.contains(class)
    }

    /// Whether some `Native::Clone` may copy an object whose identity hash is asked for.
    pub fn clones_identified(&self, program: &Program) -> bool {
        let is_object = |class: ClassId| program.classes[class].kind == ClassKind::Concrete;
        self.cloned.iter().any(|class| is_object(class) && self.needs_number(class))
    }
}

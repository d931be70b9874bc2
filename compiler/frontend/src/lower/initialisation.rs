//! Which classes need initialising, and where that has surely been started.

use rustc_hash::{FxHashMap, FxHashSet};
use uma_mil::FuncId;

use super::{Job, Lowering};
use crate::check;
use crate::symbols::{ClassId, Nesting, Symbols};
use crate::tree::Initialiser;

#[derive(Default)]
pub(super) struct Initialisation {
    initialised_with: FxHashMap<ClassId, Option<ClassId>>,
    used_library: FxHashSet<ClassId>,
    /// What the entry runs first.
    pub library: Vec<FuncId>,
}

/// The class's static initialisers, but for those of constants, which no code reads.
pub(super) fn static_steps<'s>(
    symbols: &'s Symbols,
    class: ClassId,
) -> impl Iterator<Item = &'s Initialiser> {
    check::initialisers(symbols, class, true).iter().filter(move |step| match step {
        Initialiser::Field(field, _) => check::field_constant(symbols, *field).is_none(),
        Initialiser::Block(_) => true,
    })
}

fn has_static_code(symbols: &Symbols, class: ClassId) -> bool {
    symbols.members(class).methods.iter().any(|&method| symbols[method].is_static)
        || static_steps(symbols, class).next().is_some()
}

impl Lowering<'_, '_> {
    /// The class to name in an `InitClass` that initialises `class`: itself, or the nearest
    /// superclass that has something to run.
    pub(super) fn initialised_with(&mut self, class: ClassId) -> Option<ClassId> {
        let symbols = self.symbols;
        if symbols[class].is_library {
            return None;
        }
        if let Some(&known) = self.initialisation.initialised_with.get(&class) {
            return known;
        }
        let has_steps = static_steps(symbols, class).next().is_some();
        let answer = match self.initialised_first(class)[..] {
            [] if !has_steps => None,
            [only] if !has_steps => Some(only),
            _ => {
                let (owner, function) = (self.class(class), self.initialiser(class));
                self.classes.table[owner].initialiser = Some(function);
                Some(class)
            }
        };
        self.initialisation.initialised_with.insert(class, answer);
        answer
    }

    /// What is initialised before the class's own initialisers run.
    pub(super) fn initialised_first(&mut self, class: ClassId) -> Vec<ClassId> {
        let parents = self.symbols.parents(class);
        if self.symbols[class].is_interface() {
            return Vec::new();
        }
        let superclass = parents.superclass.and_then(|parent| self.initialised_with(parent));
        superclass
            .into_iter()
            .chain(self.initialised_by_implementing(&parents.interfaces))
            .collect()
    }

    /// Those of the interfaces and their ancestors that have default methods, and need initialising.
    pub(super) fn initialised_by_implementing(&mut self, interfaces: &[ClassId]) -> Vec<ClassId> {
        let symbols = self.symbols;
        let mut found = Vec::new();
        ancestors_first(symbols, interfaces, &mut FxHashSet::default(), &mut found);
        found.retain(|&interface| {
            let mut methods =
                symbols.members(interface).methods.iter().map(|&method| &symbols[method]);
            methods.any(|method| !method.is_abstract && !method.is_static)
        });
        found.into_iter().filter_map(|interface| self.initialised_with(interface)).collect()
    }

    /// Whether the initialisation of `class` has begun whenever code of `running` runs.
    pub(super) fn is_started(&self, class: ClassId, running: ClassId) -> bool {
        let symbols = self.symbols;
        // A local class is reached only from the code around it. An inner object has an outer one, but
        // an inner class's static code runs without either.
        let creators =
            std::iter::successors(Some(running), |&inner| match symbols[inner].nesting {
                Nesting::Local | Nesting::Anonymous => symbols[inner].enclosing,
                Nesting::TopLevel | Nesting::Member => {
                    symbols[inner].outer_instance.filter(|_| !has_static_code(symbols, inner))
                }
            });
        creators.chain([self.main.class]).any(|started| {
            started == class
                || !symbols[class].is_interface() && symbols.is_subclass(started, class)
        })
    }

    /// Has the entry initialise a library class whose static fields are used.
    pub(super) fn use_statics_of(&mut self, class: ClassId) {
        if self.symbols[class].is_library && self.initialisation.used_library.insert(class) {
            let function = self.initialiser(class);
            self.initialisation.library.push(function);
        }
    }

    fn initialiser(&mut self, class: ClassId) -> FuncId {
        let owner = self.class(class);
        let function = self.declare("<clinit>", owner, Vec::new(), None, self.symbols[class].span);
        self.queue.push_back((function, Job::Initialiser(class)));
        function
    }
}

/// The user's among `interfaces` and their ancestors, each after those that it extends.
fn ancestors_first(
    symbols: &Symbols,
    interfaces: &[ClassId],
    seen: &mut FxHashSet<ClassId>,
    found: &mut Vec<ClassId>,
) {
    for &interface in interfaces {
        if !symbols[interface].is_library && seen.insert(interface) {
            ancestors_first(symbols, &symbols.parents(interface).interfaces, seen, found);
            found.push(interface);
        }
    }
}

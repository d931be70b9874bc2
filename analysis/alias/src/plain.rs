//! Sets as balanced trees that are copied on each change. They rely on no order of definitions.

use std::{collections::BTreeMap, rc::Rc};

use crate::sets::{Holds, Sets, Var};

#[derive(Default)]
pub struct PlainSets;

impl Sets for PlainSets {
    type Set = Rc<BTreeMap<Var, Holds>>;

    fn with(&mut self, set: &Self::Set, var: Var, holds: Holds) -> Self::Set {
        let mut set = set.clone();
        if holds != Holds::No {
            Rc::make_mut(&mut set).insert(var, holds);
        } else if set.contains_key(&var) {
            Rc::make_mut(&mut set).remove(&var);
        }
        set
    }

    fn without(&mut self, set: &Self::Set, _: Var, is_dead: impl Fn(Var) -> bool) -> Self::Set {
        let mut set = set.clone();
        if set.keys().any(|&var| is_dead(var)) {
            Rc::make_mut(&mut set).retain(|&var, _| !is_dead(var));
        }
        set
    }

    fn holds(&self, set: &Self::Set, var: Var) -> Holds {
        set.get(&var).copied().unwrap_or(Holds::No)
    }

    fn members(&self, set: &Self::Set) -> impl Iterator<Item = (Var, Holds)> {
        set.iter().rev().map(|(&var, &holds)| (var, holds))
    }
}

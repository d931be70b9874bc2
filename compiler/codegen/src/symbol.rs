//! The things that machine code refers to by address.

use uma_mil::{FuncId, Program};
use uma_runtime::{Entry, Leaf, Routine};

/// What the runtime knows a function by.
pub fn entry_of(function: FuncId) -> Entry {
    Entry(function.as_u32() as usize)
}

/// A piece of code that we generate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unit {
    Function(FuncId),
    /// Lets the runtime call a function, with an array of words.
    Entry(FuncId),
    /// Lets a function call a routine of the runtime, and keep all of its registers.
    Stub(Routine),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Unit(Unit),
    Routine(Routine),
    Leaf(Leaf),
    Service(&'static str),
}

impl Symbol {
    /// No two symbols have the same name.
    pub fn name(self, program: &Program) -> String {
        let function = |id: FuncId| format!("{}#{}", program.function_name(id), id.as_u32());
        match self {
            Symbol::Unit(Unit::Function(id)) => function(id),
            Symbol::Unit(Unit::Entry(id)) => format!("entry:{}", function(id)),
            Symbol::Unit(Unit::Stub(routine)) => format!("stub:{routine:?}"),
            Symbol::Routine(routine) => format!("runtime:{routine:?}"),
            Symbol::Leaf(leaf) => format!("native:{leaf:?}"),
            Symbol::Service(name) => format!("service:{name}"),
        }
    }

    /// Where it is, if it is a part of the runtime.
    pub fn runtime_address(self) -> Option<usize> {
        match self {
            Symbol::Unit(_) => None,
            Symbol::Routine(routine) => Some(routine.address()),
            Symbol::Leaf(leaf) => Some(leaf.address()),
            Symbol::Service(name) => uma_runtime::service_address(name),
        }
    }
}

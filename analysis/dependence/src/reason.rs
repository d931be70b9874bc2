//! The evidence for a verdict, in terms that a report can turn into the source's own words.

use std::sync::Arc;

use uma_effects::Slot;
use uma_mil::{ClassId, FieldId, FuncId, Loc, Value};

use crate::Reduction;

/// A source variable's name, if the value has one.
pub type Name = Option<Arc<str>>;

#[derive(Clone, Debug, Default)]
pub struct Evidence {
    /// What keeps the site from `parallel`: for `serial` the decisive one, for `ordered` what the
    /// tail is for, and for `guarded` what the check settles.
    pub obstacle: Option<Obstacle>,
    /// The variables that tell one iteration from another.
    pub walks: Vec<Walk>,
    pub reductions: Vec<(Name, Reduction)>,
    /// One write for each slot of older objects that the independent parts write.
    pub writes: Vec<Touch>,
    /// What is checked on entry.
    pub checks: Vec<EntryCheck>,
    /// For a group of calls, where each of them is.
    pub calls: Vec<Loc>,
    /// The proof rests on objects of this class being handed only up a tree.
    pub handed_up: Option<ClassId>,
    /// The proof rests on these two parameters bounding every index.
    pub span: Option<[Name; 2]>,
    /// A method that ran past an analysis budget and may have cost the proof.
    pub limited: Option<FuncId>,
}

#[derive(Clone, Debug)]
pub enum Walk {
    Counter(Name),
    Cursor(Name, Vec<FieldId>),
}

#[derive(Clone, Debug)]
pub enum EntryCheck {
    /// The value that is computed here differs in every iteration.
    Distinct(Name, Loc),
    Differ(Name, Name),
    Initialised(ClassId),
    /// A stride is positive, and small enough for indices not to overflow.
    Stride,
}

#[derive(Clone, Debug)]
pub enum Obstacle {
    /// No run of the program gets here.
    Unreached,
    /// The loop's body never gets back to its start.
    NeverRepeats,
    /// The loop does nothing but find its next iteration.
    NoWork,
    Conflict(Box<Conflict>),
    /// A local variable takes a value from one iteration to the next. It is updated at `at`.
    Carried {
        name: Name,
        at: Loc,
        is_float: bool,
    },
    /// Whether the loop goes on is decided here, by the work of its iterations.
    EarlyExit(Loc),
    /// The loop has no exit but by an exception.
    Endless,
    /// Output must keep its order.
    Output(Loc),
    /// Standard input or the clock is read.
    Input(Loc),
    /// `System.exit` may be called.
    ProgramExit(Loc),
    /// A class may be initialised for the first time here. `None` if there are too many to list.
    Initialisation(Option<ClassId>, Loc),
    /// After an exception, the handler at `at` could see what later iterations or calls wrote.
    Handler {
        at: Loc,
        write: Option<Touch>,
    },
    /// A later call, or whether it is made, depends on what happens at this place before it.
    CallNeeds {
        call: Loc,
        needs: Loc,
        is_result: bool,
    },
    /// Indices may overflow and meet, or a stride may be zero.
    Stride(Touch),
    /// The dependence test ran past its budget.
    TooLarge,
}

/// A read or write.
#[derive(Clone, Debug)]
pub struct Touch {
    pub slot: Slot,
    pub is_write: bool,
    /// The innermost place in a user's file.
    pub at: Loc,
    /// The instruction of the site that makes it, perhaps a call.
    pub inst: Value,
    /// The function that holds `inst`.
    pub function: FuncId,
    /// The variable or field through which the object is reached.
    pub through: Name,
}

/// Two accesses, at least one a write, that different iterations or calls may make to one place.
#[derive(Clone, Debug)]
pub struct Conflict {
    pub earlier: Touch,
    pub later: Touch,
    pub cause: Cause,
}

/// Why the two may be the same place.
#[derive(Clone, Debug)]
pub enum Cause {
    /// It is a static field, or is reached from one.
    Static,
    /// Both go through one variable's object, whatever the iteration.
    SameObject(Name),
    /// Both go through one array, at indices that may be equal.
    SameIndex(Name),
    /// Two variables may hold one object.
    Aliased(Name, Name),
    /// Two pointers, in these fields or array elements, may lead to one object since the store at `at`.
    Shared { slots: [Slot; 2], at: Option<Loc> },
    /// The structure may loop back on itself since the store at `at`.
    Cycle { at: Option<Loc> },
    /// One follows a pointer to an object of the other's.
    Neighbour(Slot),
    /// An object that one iteration makes is handed to a later one.
    HandedOn(Loc),
}

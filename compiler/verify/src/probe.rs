//! What instrumented code reports. Each kind of probe lists the words that come with it: an
//! integer is sign-extended, a reference is its address, and a floating-point number is its bits.

use uma_mil::{Block, ClassId, FieldId, FuncId, Loc, StaticId, Value};

use crate::plans::PlanProbe;

pub enum Probe {
    /// `[parameters..]`
    Enter(FuncId),
    /// `[result]`, if there is one.
    Return,
    /// `[exception]`, at the start of this handler.
    Catch(Block, Loc),
    /// Just before an instruction, or just after one that allocates.
    Action(Instruction, Action),
    Plan(PlanProbe),
    /// `[variables..]`, at the shape analysis's point with this index.
    Snapshot(usize),
    /// `[variables..]`, at the alias analysis's point with this index.
    Aliases(usize),
}

#[derive(Clone, Copy)]
pub struct Instruction {
    pub value: Value,
    /// `None` in the library.
    pub user_loc: Option<Loc>,
}

#[derive(Clone, Copy)]
pub enum Action {
    /// A call, or perhaps a class's initialisation.
    Call,
    /// `[object, length]`, where only an array has a length.
    New(ClassId),
    /// `[object, length, model]`: an array like the model.
    NewLike,
    /// `[object, length, original]`
    Clone,
    /// `[string, characters]`, made by the runtime.
    NewString,
    /// `[characters]`, which now belong to a string.
    Freeze,
    /// `[object]`
    GetField(FieldId),
    /// `[object, value]`
    SetField(FieldId),
    GetStatic(StaticId),
    /// `[value]`
    SetStatic(StaticId),
    /// `[array, index]`
    GetElement,
    /// `[array, index, value]`
    SetElement,
    /// `[source, from, target, to, count]`
    CopyElements,
    /// `[stream, characters, from, count]`
    Print,
    /// Standard input or the clock is read.
    Input,
    Exit,
}

//! What the test of every site draws on: the program, and the effects of its instructions.

use std::borrow::Cow;
use std::cell::OnceCell;

use uma_effects::{Bounds, Effects, Slot, Summary};
use uma_mil::{CallGraph, FuncId, Loc, Op, Program, Value};

use crate::cost::Costs;
use crate::ownership::Ownership;

pub struct World<'p> {
    pub program: &'p Program,
    pub calls: &'p CallGraph,
    pub effects: &'p Effects,
    pub costs: Costs,
    pub ownership: Ownership,
    bounds: OnceCell<Bounds>,
}

/// The slot that an instruction reads or writes itself, and whether it writes.
pub fn direct_access(program: &Program, op: &Op) -> Option<(Slot, bool)> {
    let slot = match *op {
        Op::GetField { field, .. } | Op::SetField { field, .. }
            if !program.classes[program.fields[field].owner].is_immutable =>
        {
            Slot::Field(field)
        }
        Op::GetStatic(id) | Op::SetStatic(id, _) => Slot::Static(id),
        Op::GetElement { element, .. } | Op::SetElement { element, .. } => {
            Slot::of_element(element)
        }
        _ => return None,
    };
    Some((slot, matches!(op, Op::SetField { .. } | Op::SetStatic(..) | Op::SetElement { .. })))
}

impl<'p> World<'p> {
    pub fn new(program: &'p Program, calls: &'p CallGraph, effects: &'p Effects) -> World<'p> {
        World {
            program,
            calls,
            effects,
            costs: Costs::new(program, calls),
            ownership: Ownership::default(),
            bounds: OnceCell::new(),
        }
    }

    pub fn bounds(&self) -> &Bounds {
        self.bounds.get_or_init(|| Bounds::infer(self.program))
    }
    /// `inner`, unless that is in the library.
    pub fn user_place(&self, inner: Loc, outer: Loc) -> Loc {
        if self.program.user_location(inner).is_some() { inner } else { outer }
    }

    /// The summary of a call or a native.
    pub fn summary(&self, function: FuncId, inst: Value) -> Option<Cow<'p, Summary>> {
        match self.program.functions[function].op(inst) {
            Op::Call(callee, _) => Some(Cow::Borrowed(self.effects.of_call(*callee))),
            Op::Native(uma_mil::Native::Math(_), _) => None,
            Op::Native(..) => {
                Some(Cow::Owned(self.effects.of_native(self.program, function, inst)))
            }
            _ => None,
        }
    }

    /// Calls `visit` with each slot that the instruction may read or write, and whether it writes.
    pub fn for_each_slot(&self, function: FuncId, inst: Value, mut visit: impl FnMut(Slot, bool)) {
        if let Some((slot, is_write)) =
            direct_access(self.program, self.program.functions[function].op(inst))
        {
            visit(slot, is_write);
        }
        for access in self.summary(function, inst).iter().flat_map(|summary| &summary.accesses) {
            visit(access.slot, access.is_write);
        }
    }

    pub fn may_initialise(&self, function: FuncId, inst: Value) -> bool {
        matches!(self.program.functions[function].op(inst), Op::InitClass(_))
            || self.summary(function, inst).is_some_and(|summary| {
                !summary.initialises.is_empty() || summary.initialises_more.is_some()
            })
    }

    /// Other than for lack of stack or memory.
    pub fn may_throw(&self, function: FuncId, inst: Value) -> bool {
        matches!(self.program.functions[function].op(inst), Op::Check(_) | Op::Throw(_))
            || self.summary(function, inst).is_some_and(|summary| summary.may_throw)
    }
}

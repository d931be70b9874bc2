//! The effect of each instruction on the heap.

use uma_mil::{Block, Check, ClassId, Loc, Native, Op, Program, Value};

use super::control::{Frame, State};
use super::roles::Role;
use super::usage::pointer_slot;
use crate::domain::{
    Heap, Impossible, Origin, Pins, Place, Region, RegionId, Slot, Var, is_objects,
};

pub fn origin(program: &Program, class: ClassId, site: Loc) -> Origin {
    let parent = |class: &ClassId| {
        program.classes[*class].superclass.filter(|&parent| parent != program.known.object)
    };
    Origin {
        family: std::iter::successors(Some(class), parent).last().unwrap_or(class),
        site: Some(site),
        context: 0,
    }
}

/// Whether the region may hold an object of a class that passes the test.
pub fn may_hold(heap: &Heap, region: RegionId, test: impl Fn(ClassId) -> bool) -> bool {
    let classes = heap.classes(region);
    classes.is_empty() || classes.iter().copied().any(test)
}

impl Frame<'_, '_> {
    pub fn execute(
        &mut self,
        block: Block,
        inst: Value,
        state: &mut State,
    ) -> Result<(), Impossible> {
        let (op, at, var) =
            (self.function.op(inst), self.function.values[inst].loc, Var::Value(inst));
        let role = self.outline.roles.role[inst];
        match *op {
            Op::Check(Check::NotNull(value)) if self.outline.roles.is_tracked(value) => {
                return self.assume_null(value, false, state);
            }
            Op::Check(Check::Cast { object, class }) if self.outline.roles.is_tracked(object) => {
                return self.cast(object, class, state);
            }
            Op::SetElement { array, .. } if self.outline.roles.swaps.contains(&inst) => {
                self.edit(state).permute(Var::Value(array))
            }
            Op::SetField { value, .. } | Op::SetStatic(_, value) | Op::SetElement { value, .. } => {
                if let Some((place, _)) = self.place(block, op) {
                    let refines = !self.is_hurried();
                    self.edit(state).store(place, Var::Value(value), at, refines)?;
                }
            }
            Op::Native(Native::ArrayCopy, ref args) => {
                self.edit(state).copy_elements(Var::Value(args[0]), Var::Value(args[2]), at)?
            }
            Op::Call(callee, ref args) => {
                *state = self.call(inst, callee, args, state).ok_or(Impossible)?
            }
            Op::InitClass(class) => self.initialise(inst, class, state),
            Op::Throw(_) | Op::Native(Native::Exit, _) => return Err(Impossible),
            _ if role == Role::Ignored => {}
            Op::GetField { .. } | Op::GetStatic(_) | Op::GetElement { .. } => {
                if let Some((place, class)) = self.place(block, op) {
                    let may_be_immutable = self.solver.may_be_immutable(class);
                    let pins = match role {
                        _ if self.is_hurried() => Pins::Neither,
                        Role::Ignored | Role::Tracked => Pins::Neither,
                        Role::Moved => Pins::Base,
                        Role::Pinned => Pins::Both,
                    };
                    self.edit(state).load(var, place, may_be_immutable, pins)?;
                }
            }
            Op::New(class) | Op::NewArray { class, .. } => {
                let region =
                    Region::fresh(smallvec::smallvec![class], origin(self.program, class, at));
                self.edit(state).allocate(var, region);
            }
            Op::Native(native, ref args) => self.edit(state).allocate_like(
                var,
                Var::Value(args[0]),
                at,
                native == Native::Clone,
            ),
            Op::Catch => self.edit(state).rename(Var::Result, var),
            Op::Select { then, otherwise, .. } => {
                let choices = [then, otherwise].map(|value| {
                    let mut choice = State::clone(state);
                    let heap = self.edit(&mut choice);
                    self.assign(heap, var, value);
                    choice
                });
                *state = self.merge(choices.into()).ok_or(Impossible)?;
            }
            _ => {
                unreachable!("no other instruction makes a reference before the analyses have run")
            }
        }
        Ok(())
    }

    /// What a load or store of a recorded pointer names, and the slot's type.
    fn place(&self, block: Block, op: &Op) -> Option<(Place, ClassId)> {
        let (slot, class) = pointer_slot(self.program, op)?;
        let place = match *op {
            Op::GetField { object, .. } | Op::SetField { object, .. } => {
                Place { base: Some(Var::Value(object)), slot }
            }
            Op::GetElement { array, index, .. } | Op::SetElement { array, index, .. } => {
                let segment = self.outline.roles.segment(self.function, block, index);
                Place { base: Some(Var::Value(array)), slot: Slot::Element(segment) }
            }
            _ => Place { base: None, slot },
        };
        Some((place, class))
    }

    fn cast(&mut self, object: Value, class: ClassId, state: &mut State) -> Result<(), Impossible> {
        let (program, var) = (self.program, Var::Value(object));
        let passes = |heap: &Heap, region| {
            !is_objects(region) || may_hold(heap, region, |own| program.is_subtype(own, class))
        };
        if state.var_edges(var).iter().all(|&edge| passes(state, state.target(edge))) {
            return Ok(());
        }
        self.edit(state).assume(var, passes)
    }
}

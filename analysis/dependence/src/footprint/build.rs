//! Turns a site's instructions, and the summaries of its calls, into paths and accesses.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use uma_mil::{Args, Block, Loc, Op, Value};
use uma_shape::Labels;

use super::arithmetic::Range;
use super::index::{Index, Iterations};
use super::polynomial::Polynomial;
use super::{Access, Address, Footprint, Inputs, Load, Place, State, StateId, TermId};
use crate::code::{Body, Code};
use crate::outside::Outside;
use crate::reason::Name;
use crate::world::{World, direct_access};
use crate::{Step, Touch};

/// How a loop's variable differs from one iteration to the next.
#[derive(Clone, Copy, Debug)]
pub enum Variation {
    Counter {
        first: Value,
        step: Step,
    },
    /// Follows these fields.
    Cursor {
        first: Value,
        next: Value,
        chain: Labels,
    },
    /// Holds what that cursor held in the iteration before.
    Trailing {
        first: Value,
        cursor: Value,
    },
    Other {
        first: Value,
        next: Value,
    },
}

pub type FrameId = usize;
pub const SITE: FrameId = 0;

/// The site's function, or one call that is looked into.
pub struct Frame<'b> {
    pub body: Rc<Body<'b>>,
    pub call: Option<CallSite>,
}

pub struct CallSite {
    pub frame: FrameId,
    pub block: Block,
    pub(super) args: Args,
    pub(super) depth: u32,
    /// The nearest position in a user's file.
    pub(super) at: Loc,
}

pub struct Builder<'b> {
    pub(super) world: &'b World<'b>,
    pub code: &'b Code<'b>,
    pub outside: &'b Outside,
    inputs: &'b Inputs,
    pub variations: &'b FxHashMap<Value, Variation>,
    /// The values that a guard finds to be distinct.
    pub guarded: &'b [Value],
    pub frames: Vec<Frame<'b>>,
    pub ranges: Vec<Range>,
    /// The inner counters in the index that is being worked out.
    pub active: Vec<(FrameId, Value)>,
    pub iterations: Iterations,
    pub(super) footprint: Footprint,
    term_of: FxHashMap<(FrameId, Value), TermId>,
    pub(super) statics: TermId,
    /// Whatever is thrown in the site, and so may be caught in it.
    pub(super) thrown: TermId,
}

impl<'b> Builder<'b> {
    pub fn new(
        world: &'b World<'b>,
        code: &'b Code<'b>,
        outside: &'b Outside,
        inputs: &'b Inputs,
        variations: &'b FxHashMap<Value, Variation>,
        guarded: &'b [Value],
    ) -> Builder<'b> {
        let mut builder = Builder {
            world,
            code,
            outside,
            inputs,
            variations,
            guarded,
            frames: vec![Frame { body: Rc::clone(&code.body), call: None }],
            ranges: Vec::new(),
            active: Vec::new(),
            iterations: Iterations::default(),
            footprint: Footprint::default(),
            term_of: FxHashMap::default(),
            statics: 0,
            thrown: 0,
        };
        builder.statics = builder.term_with(State::Statics, None);
        builder.thrown = builder.new_term();
        builder
    }

    /// Notes a counter that moves by one without wrapping, and stops short of `bound + beyond`.
    pub fn sweep(&mut self, first: Value, step: i64, end: Option<(Value, i64)>) {
        let header = self.code.blocks[0];
        let end = end.and_then(|(bound, beyond)| {
            Some(self.polynomial(SITE, header, bound, 0)?.plus_constant(beyond))
        });
        if let Some(first) = self.polynomial(SITE, header, first, 0) {
            self.iterations.sweeps.push((Polynomial::constant(step), first, end));
        }
    }

    pub fn finish(mut self) -> (Footprint, Iterations) {
        for &value in &self.code.values {
            self.add(SITE, self.code.block_of(value), value, value);
        }
        self.footprint.close_copies();
        (self.footprint, self.iterations)
    }

    pub(super) fn new_term(&mut self) -> TermId {
        self.footprint.terms.push(Default::default());
        self.footprint.terms.len() - 1
    }

    fn add_state(&mut self, term: TermId, state: State, name: Name) -> StateId {
        let id = self.footprint.states.len();
        self.footprint.states.push(state);
        self.footprint.names.push(name);
        self.footprint.terms[term].push(Place { state: id, is_earlier: false });
        id
    }

    pub(super) fn term_with(&mut self, state: State, name: Name) -> TermId {
        let term = self.new_term();
        self.add_state(term, state, name);
        term
    }

    pub(super) fn copy(&mut self, into: TermId, from: TermId, is_earlier: bool) {
        self.footprint.copies.push((into, from, is_earlier));
    }

    /// The caller's frame, block and value for a parameter of a callee.
    pub(super) fn argument(&self, frame: FrameId, param: Value) -> Option<(FrameId, Block, Value)> {
        let Frame { body, call } = &self.frames[frame];
        let call = call.as_ref()?;
        let index = body.function.blocks[body.function.entry()]
            .params
            .iter()
            .position(|&own| own == param)?;
        Some((call.frame, call.block, call.args[index]))
    }

    /// The variable's name, or else that of the field that it was loaded from.
    pub(super) fn name(&self, frame: FrameId, value: Value) -> Name {
        let (program, function) = (self.world.program, self.frames[frame].body.function);
        let is_users = !program.is_in_library(function.values[value].loc);
        let loaded_from = || match *function.op(value) {
            Op::GetField { field, .. } if is_users => {
                Some(program.fields[field].name.as_str().into())
            }
            Op::GetStatic(id) if is_users => Some(program.statics[id].name.as_str().into()),
            Op::GetField { object: base, .. } | Op::GetElement { array: base, .. } => {
                self.name(frame, base)
            }
            _ => None,
        };
        function.values[value].name.clone().or_else(loaded_from)
    }

    /// What a reference may hold.
    pub(super) fn term(&mut self, frame: FrameId, value: Value) -> TermId {
        if let Some(&term) = self.term_of.get(&(frame, value)) {
            return term;
        }
        let term = self.new_term();
        self.term_of.insert((frame, value), term);
        if frame != SITE || self.frames[SITE].body.function.constant(value).is_some() {
            return term;
        }
        let (name, chain) = (self.name(SITE, value), self.chain(value));
        let is_guarded = self.guarded.contains(&value);
        if !self.code.has(value) {
            let state = self.add_state(term, State::Input { value, load: None }, name);
            if self.inputs.reloadable.contains(&value)
                && let Some(from) = self.address(SITE, self.code.blocks[0], value)
            {
                let (into, load) = (self.new_term(), self.footprint.loads.len());
                self.footprint.states[state] = State::Input { value, load: Some(load) };
                self.footprint.loads.push(Load { from, into, state, inst: None });
            }
        } else if is_guarded || chain.is_some() {
            let among = self.new_term();
            self.add_state(term, State::Chosen { value, among, chain, is_guarded }, name);
        }
        term
    }

    fn chain(&self, value: Value) -> Option<Labels> {
        match self.variations.get(&value) {
            Some(&Variation::Cursor { chain, .. }) => Some(chain),
            _ => None,
        }
    }

    /// The term that a value's definition adds to: its own, unless it is one chosen out of that.
    fn defined(&mut self, frame: FrameId, value: Value) -> TermId {
        let term = self.term(frame, value);
        let is_chosen =
            frame == SITE && (self.guarded.contains(&value) || self.chain(value).is_some());
        match self.footprint.terms[term].first().map(|place| &self.footprint.states[place.state]) {
            Some(&State::Chosen { among, .. }) if is_chosen => among,
            _ => term,
        }
    }

    fn address(&mut self, frame: FrameId, block: Block, inst: Value) -> Option<Address> {
        let op = self.frames[frame].body.function.op(inst);
        let (slot, _) = direct_access(self.world.program, op)?;
        let (base, index): (TermId, Option<Rc<Index>>) = match *op {
            Op::GetField { object, .. } | Op::SetField { object, .. } => {
                (self.term(frame, object), None)
            }
            Op::GetElement { array, index, .. } | Op::SetElement { array, index, .. } => {
                (self.term(frame, array), Some(self.index(frame, block, index)))
            }
            _ => (self.statics, None),
        };
        Some(Address { base, slot, index })
    }

    pub(super) fn add_load(
        &mut self,
        from: Address,
        into: TermId,
        inst: Option<Value>,
        name: Name,
    ) {
        if from.slot.holds_pointers(self.world.program) {
            let state = self.add_state(into, State::Loaded(self.footprint.loads.len()), name);
            self.footprint.loads.push(Load { from, into, state, inst });
        }
    }

    pub(super) fn add_access(
        &mut self,
        at: Address,
        is_write: bool,
        place: Loc,
        through: Name,
        top: Value,
    ) {
        let function = self.code.body.id;
        let touch = Touch { slot: at.slot, is_write, at: place, inst: top, function, through };
        self.footprint.accesses.push(Access { at, touch });
    }

    /// The position of a value, or of the call to it if it is in the library.
    pub(super) fn user_place(&self, frame: FrameId, value: Value) -> Loc {
        let own = self.frames[frame].body.loc(value);
        self.frames[frame].call.as_ref().map_or(own, |call| self.world.user_place(own, call.at))
    }

    /// Adds a parameter or instruction, which is the site's own `top` or lies below it.
    pub(super) fn add(&mut self, frame: FrameId, block: Block, value: Value, top: Value) {
        let body = Rc::clone(&self.frames[frame].body);
        let (op, at) = (body.function.op(value), self.user_place(frame, value));
        let result = body.function.is_ref(value).then(|| self.defined(frame, value));
        if let Some(address) = self.address(frame, block, value) {
            let through = op
                .operands()
                .first()
                .filter(|_| address.base != self.statics)
                .and_then(|&base| self.name(frame, base));
            self.add_access(
                address.clone(),
                body.function.values[value].ty.is_none(),
                at,
                through,
                top,
            );
            match (op, result) {
                (
                    &(Op::SetField { value: stored, .. }
                    | Op::SetStatic(_, stored)
                    | Op::SetElement { value: stored, .. }),
                    _,
                ) if body.function.is_ref(stored) => {
                    let stored = self.term(frame, stored);
                    self.footprint.stores.push((address, stored));
                }
                (_, Some(into)) => {
                    let is_once = frame == SITE && !self.code.repeats(block);
                    self.add_load(address, into, is_once.then_some(value), self.name(frame, value));
                }
                _ => {}
            }
            return;
        }
        match (op, result) {
            (Op::Param, Some(into)) => self.add_parameter(frame, value, into),
            (Op::New(_) | Op::NewArray { .. }, Some(into)) => {
                _ = self.add_state(into, State::Fresh { inst: top, at }, self.name(frame, value))
            }
            (Op::Catch, Some(into)) => {
                self.add_state(into, State::Fresh { inst: top, at }, None);
                self.copy(into, self.thrown, false);
            }
            (Op::Throw(exception), _) => {
                let exception = self.term(frame, *exception);
                self.copy(self.thrown, exception, false);
            }
            (&Op::Select { then, otherwise, .. }, Some(into)) => {
                for choice in [then, otherwise] {
                    let choice = self.term(frame, choice);
                    self.copy(into, choice, false);
                }
            }
            (Op::Call(_, args) | Op::Native(_, args), _) => {
                let Some(summary) = self.world.summary(body.id, value) else { return };
                match self.callees_to_enter(frame, block, op, &summary) {
                    Some(callees) => callees
                        .into_iter()
                        .for_each(|callee| self.enter(frame, block, value, callee, result, top)),
                    None => self.apply(frame, &summary, args, result, at, top),
                }
            }
            _ => {}
        }
    }

    fn add_parameter(&mut self, frame: FrameId, param: Value, into: TermId) {
        let body = Rc::clone(&self.frames[frame].body);
        let sources: Vec<(FrameId, Value, bool)> =
            match self.variations.get(&param).filter(|_| frame == SITE) {
                Some(
                    &(Variation::Cursor { first, next, .. } | Variation::Other { first, next }),
                ) => vec![(SITE, first, false), (SITE, next, true)],
                Some(&Variation::Trailing { first, cursor }) => {
                    let cursor = self.term(SITE, cursor);
                    self.add_state(
                        into,
                        State::Previous(self.footprint.terms[cursor][0].state),
                        self.name(SITE, param),
                    );
                    vec![(SITE, first, false)]
                }
                _ => match self.argument(frame, param) {
                    Some((caller, _, arg)) => vec![(caller, arg, false)],
                    None => {
                        let incoming = body.def_use.incoming(param).iter();
                        incoming
                            .filter(|from| frame != SITE || self.code.has_block(from.0))
                            .map(|from| (frame, from.1, false))
                            .collect()
                    }
                },
            };
        for (frame, source, is_earlier) in sources {
            let source = self.term(frame, source);
            self.copy(into, source, is_earlier);
        }
    }
}

//! Turns a site's instructions, and the summaries of its calls, into paths and accesses.

use std::collections::BTreeSet;
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use uma_effects::{Node, NodeId, Slot, Summary};
use uma_mil::{Args, Block, FuncId, Loc, Op, Terminator, Ty, Value};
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

/// A summary says nothing of indices, so a callee that is given one is looked into, within limits.
const MAX_CALL_DEPTH: u32 = 3;
const MAX_CALLEE_VALUES: usize = 1500;
const MAX_FRAMES: usize = 24;
const MAX_EXACT_LOADS: usize = 24;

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
    args: Args,
    depth: u32,
    /// The nearest position in a user's file.
    at: Loc,
}

pub struct Builder<'b> {
    world: &'b World<'b>,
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
    footprint: Footprint,
    term_of: FxHashMap<(FrameId, Value), TermId>,
    statics: TermId,
    /// Whatever is thrown in the site, and so may be caught in it.
    thrown: TermId,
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

    fn new_term(&mut self) -> TermId {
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

    fn term_with(&mut self, state: State, name: Name) -> TermId {
        let term = self.new_term();
        self.add_state(term, state, name);
        term
    }

    fn copy(&mut self, into: TermId, from: TermId, is_earlier: bool) {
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
    fn name(&self, frame: FrameId, value: Value) -> Name {
        let (program, function) = (self.world.program, self.frames[frame].body.function);
        let is_users =
            !program.files[program.locations[function.values[value].loc].file].is_library;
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
    fn term(&mut self, frame: FrameId, value: Value) -> TermId {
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

    fn add_load(&mut self, from: Address, into: TermId, inst: Option<Value>, name: Name) {
        if from.slot.holds_pointers(self.world.program) {
            let state = self.add_state(into, State::Loaded(self.footprint.loads.len()), name);
            self.footprint.loads.push(Load { from, into, state, inst });
        }
    }

    fn add_access(&mut self, at: Address, is_write: bool, place: Loc, through: Name, top: Value) {
        let (inst_at, function) = (self.code.body.loc(top), self.code.body.id);
        let touch =
            Touch { slot: at.slot, is_write, at: place, inst: top, inst_at, function, through };
        self.footprint.accesses.push(Access { at, touch });
    }

    /// The position of a value, or of the call to it if it is in the library.
    fn user_place(&self, frame: FrameId, value: Value) -> Loc {
        let own = self.frames[frame].body.loc(value);
        self.frames[frame].call.as_ref().map_or(own, |call| self.world.user_place(own, call.at))
    }

    /// Adds a parameter or instruction, which is the site's own `top` or lies below it.
    fn add(&mut self, frame: FrameId, block: Block, value: Value, top: Value) {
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

    fn callees_to_enter(
        &mut self,
        frame: FrameId,
        block: Block,
        op: &Op,
        summary: &Summary,
    ) -> Option<Vec<FuncId>> {
        let Op::Call(callee, args) = op else { return None };
        let (program, function) = (self.world.program, self.frames[frame].body.function);
        let targets = program.targets(*callee);
        let is_suitable = |&target: &FuncId| {
            let callee = &program.functions[target];
            callee.has_body()
                && callee.values.len() <= MAX_CALLEE_VALUES
                && !self.world.calls.is_recursive(target)
                && !program.is_opaque(target)
        };
        let is_element = |slot: Slot| matches!(slot, Slot::Element(_) | Slot::RefElement);
        let is_worthwhile =
            self.frames[frame].call.as_ref().is_none_or(|call| call.depth < MAX_CALL_DEPTH)
                && self.frames.len() + targets.len() <= MAX_FRAMES
                && summary.accesses.iter().any(|access| is_element(access.slot))
                && targets.iter().all(is_suitable)
                && args.iter().any(|&arg| {
                    function.values[arg].ty == Some(Ty::I32)
                        && self.varies_regularly(frame, block, arg)
                });
        is_worthwhile.then(|| targets.into_vec())
    }

    fn enter(
        &mut self,
        frame: FrameId,
        block: Block,
        call: Value,
        callee: FuncId,
        result: Option<TermId>,
        top: Value,
    ) {
        let body = Rc::new(Body::new(self.world.program, callee));
        let caller = &self.frames[frame];
        let depth = caller.call.as_ref().map_or(1, |call| call.depth + 1);
        let call = CallSite {
            frame,
            block,
            args: caller.body.function.op(call).operands(),
            depth,
            at: self.user_place(frame, call),
        };
        let inner = self.frames.len();
        self.frames.push(Frame { body: Rc::clone(&body), call: Some(call) });
        for &block in body.cfg.reverse_postorder() {
            let data = &body.function.blocks[block];
            data.params
                .iter()
                .chain(&data.insts)
                .for_each(|&value| self.add(inner, block, value, top));
            if let (Terminator::Return(Some(value)), Some(result)) = (&data.terminator, result) {
                let returned = self.term(inner, *value);
                self.copy(result, returned, false);
            }
        }
    }

    /// Adds a call's summary, with its parameters standing for the arguments.
    fn apply(
        &mut self,
        frame: FrameId,
        summary: &Summary,
        args: &Args,
        result: Option<TermId>,
        at: Loc,
        top: Value,
    ) {
        let representative = representatives(summary);
        let mut terms = SecondaryMap::with_default(self.statics);
        let mut names: SecondaryMap<NodeId, Name> = SecondaryMap::new();
        for (id, node) in &summary.nodes {
            terms[id] = match *node {
                Node::Statics => self.statics,
                Node::Param(index) => {
                    names[id] = self.name(frame, args[index as usize]);
                    self.term(frame, args[index as usize])
                }
                Node::Loaded if representative[id] != id => terms[representative[id]],
                Node::Loaded => self.new_term(),
                Node::Fresh(site) => self.term_with(
                    State::Fresh { inst: top, at: self.world.user_place(site, at) },
                    None,
                ),
            };
        }
        let address = |node, slot| Address { base: terms[node], slot, index: None };
        let mut bases: FxHashMap<(TermId, Slot), TermId> = FxHashMap::default();
        for load in &summary.loads {
            let name = self.world.slot_name(load.slot).or_else(|| names[load.from].clone());
            if matches!(summary.nodes[load.to], Node::Loaded) && names[load.to].is_none() {
                names[load.to] = name.clone();
            }
            let base = *bases.entry((terms[load.to], load.slot)).or_insert_with(|| {
                let base = self.new_term();
                self.add_load(
                    Address { base, slot: load.slot, index: None },
                    terms[load.to],
                    None,
                    name,
                );
                base
            });
            self.copy(base, terms[load.from], false);
        }
        let mut known = FxHashSet::default();
        for store in summary
            .stores
            .iter()
            .filter(|store| known.insert((terms[store.from], store.slot, terms[store.to])))
        {
            self.footprint.stores.push((address(store.from, store.slot), terms[store.to]));
        }
        let mut known = FxHashSet::default();
        for access in summary
            .accesses
            .iter()
            .filter(|access| known.insert((terms[access.node], access.slot, access.is_write)))
        {
            let place = self.world.user_place(access.witness.at, at);
            self.add_access(
                address(access.node, access.slot),
                access.is_write,
                place,
                names[access.node].clone(),
                top,
            );
        }
        summary.thrown.iter().for_each(|&node| self.copy(self.thrown, terms[node], false));
        if let Some(result) = result {
            summary.returned.iter().for_each(|&node| self.copy(result, terms[node], false));
        }
    }
}

/// The first node that each is merged with. In a large summary, loaded nodes are merged if the same
/// parameters lead to them and by the same last slots: the graph will tell their objects apart.
fn representatives(summary: &Summary) -> PrimaryMap<NodeId, NodeId> {
    if summary.loads.len() <= MAX_EXACT_LOADS {
        return summary.nodes.keys().collect();
    }
    let mut roots: SecondaryMap<NodeId, u64> = SecondaryMap::new();
    let mut slots: SecondaryMap<NodeId, BTreeSet<Slot>> = SecondaryMap::new();
    for (id, _) in summary.nodes.iter().filter(|(_, node)| **node != Node::Loaded) {
        roots[id] = 1 << (id.as_u32() % 64);
    }
    let mut has_grown = true;
    while std::mem::take(&mut has_grown) {
        for load in &summary.loads {
            has_grown |= roots[load.from] & !roots[load.to] != 0;
            roots[load.to] |= roots[load.from];
            slots[load.to].insert(load.slot);
        }
    }
    let mut firsts = FxHashMap::default();
    let first = |(id, node): (NodeId, &Node)| {
        if *node == Node::Loaded {
            *firsts.entry((roots[id], &slots[id])).or_insert(id)
        } else {
            id
        }
    };
    summary.nodes.iter().map(first).collect()
}

impl World<'_> {
    /// The name of a field or static of the user's.
    fn slot_name(&self, slot: Slot) -> Name {
        let (name, owner) = match slot {
            Slot::Field(field) => {
                (&self.program.fields[field].name, self.program.fields[field].owner)
            }
            Slot::Static(id) => (&self.program.statics[id].name, self.program.statics[id].owner),
            _ => return None,
        };
        (!self.program.classes[owner].is_library).then(|| name.as_str().into())
    }
}

//! The calls in a site: each is added by its effect summary, or looked into if indices matter.

use std::collections::BTreeSet;
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use uma_effects::{Node, NodeId, Slot, Summary};
use uma_mil::{Args, Block, FuncId, Loc, Op, Terminator, Ty, Value};

use super::build::{Builder, CallSite, Frame, FrameId};
use super::{Address, State, TermId};
use crate::code::Body;
use crate::reason::Name;
use crate::world::World;

/// A summary says nothing of indices, so a callee that is given one is looked into, within limits.
const MAX_CALL_DEPTH: u32 = 3;
const MAX_CALLEE_VALUES: usize = 1500;
const MAX_FRAMES: usize = 24;
const MAX_EXACT_LOADS: usize = 24;

impl Builder<'_> {
    pub(super) fn callees_to_enter(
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

    pub(super) fn enter(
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
            data.values().for_each(|value| self.add(inner, block, value, top));
            if let (Terminator::Return(Some(value)), Some(result)) = (&data.terminator, result) {
                let returned = self.term(inner, *value);
                self.copy(result, returned, false);
            }
        }
    }

    /// Adds a call's summary, with its parameters standing for the arguments.
    pub(super) fn apply(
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

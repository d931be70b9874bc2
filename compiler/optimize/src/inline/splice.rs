//! Replaces one call with a copy of its callee.

use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::FxHashMap;
use uma_mil::{Args, Block, Callee, Edge, Function, Loc, Location, Op, Program, Terminator, Value};

/// What is left of a call that has been taken out of its block.
pub(super) struct Removed {
    pub callee: Callee,
    pub args: Args,
    /// The code that followed the call. The call's value lives on as its parameter.
    pub after: Block,
    pub unwind: Option<Edge>,
}

pub(super) fn remove_call(caller: &mut Function, block: Block, index: usize) -> Removed {
    let call = caller.blocks[block].insts[index];
    let is_guarded = caller.guarded(block) == Some(call);
    let Op::Call(callee, args) = std::mem::replace(&mut caller.values[call].op, Op::Param) else {
        unreachable!("the instruction is a call")
    };
    let after = caller.split_block(block, index + 1);
    caller.blocks[block].insts.pop();
    if caller.values[call].ty.is_some() {
        caller.blocks[after].params.push(call);
    }
    let mut unwind = None;
    if is_guarded && let Terminator::Invoke { normal, unwind: edge } = caller.take_terminator(after)
    {
        caller.blocks[after].terminator = Terminator::Jump(normal);
        unwind = Some(edge);
    }
    Removed { callee, args, after, unwind }
}

/// The instruction at `index` of `block` is a direct call, and its callee is compact.
pub(super) fn inline_call(
    program: &mut Program,
    caller: &mut Function,
    block: Block,
    index: usize,
) {
    let call = caller.blocks[block].insts[index];
    let Removed { callee: Callee::Direct(id), args, after, unwind } =
        remove_call(caller, block, index)
    else {
        unreachable!("only direct calls are inlined")
    };
    let callee = &program.functions[id];
    let is_library = |function: &Function| program.classes[function.owner].is_library;
    let keeps_names = !is_library(callee) || is_library(caller);
    let mut places = InlinedPlaces {
        locations: &mut program.locations,
        call: caller.values[call].loc,
        known: FxHashMap::default(),
    };
    let (first_value, first_block) = (caller.values.len(), caller.blocks.len());
    let value_of = |value: Value| Value::new(first_value + value.index());
    for (value, data) in &callee.values {
        let mut data = data.clone();
        data.op.map_operands(value_of);
        data.loc = places.inlined(data.loc);
        data.name = data.name.filter(|_| keeps_names && value.index() >= args.len());
        caller.values.push(data);
    }
    for data in callee.blocks.values() {
        let mut data = data.clone();
        data.params.iter_mut().chain(&mut data.insts).for_each(|value| *value = value_of(*value));
        data.terminator.map_values(value_of);
        data.terminator_loc = places.inlined(data.terminator_loc);
        for edge in data.terminator.edges_mut() {
            edge.target = Block::new(first_block + edge.target.index());
        }
        if let Terminator::Return(result) = data.terminator {
            if let (Some(result), Some(name)) = (result, caller.values[call].name.clone()) {
                caller.values[result].name = Some(name);
            }
            data.terminator = Terminator::Jump(Edge::new(after, result));
        }
        caller.blocks.push(data);
    }
    caller.blocks[block].terminator = Terminator::Jump(Edge::new(Block::new(first_block), args));
    if let Some(unwind) = unwind {
        for copied in first_block..caller.blocks.len() {
            caller.guard_block(Block::new(copied), &unwind);
        }
    }
}

/// The callee's positions, as inlined at one call.
struct InlinedPlaces<'a> {
    locations: &'a mut PrimaryMap<Loc, Location>,
    call: Loc,
    known: FxHashMap<Loc, Loc>,
}

impl InlinedPlaces<'_> {
    fn inlined(&mut self, loc: Loc) -> Loc {
        let mut chain = Vec::new();
        let mut next = Some(loc);
        while let Some(link) = next.filter(|link| !self.known.contains_key(link)) {
            chain.push(link);
            next = self.locations[link].inlined_at;
        }
        let mut outer = next.map_or(self.call, |link| self.known[&link]);
        for link in chain.into_iter().rev() {
            outer =
                self.locations.push(Location { inlined_at: Some(outer), ..self.locations[link] });
            self.known.insert(link, outer);
        }
        outer
    }
}

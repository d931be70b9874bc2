//! What a program may still read after an exception has left a site. Iterations after the failing
//! one may have run by then, so a site is serial if their writes could be seen.

use std::collections::BTreeMap;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashSet;
use uma_effects::{Access, Slot};
use uma_mil::{Block, FuncId, Function, Loc, Op, Terminator};

use crate::code::Code;
use crate::world::World;
use crate::{Obstacle, Touch};

/// Each slot that may be read, with a handler after which it is.
#[derive(Clone, Default)]
pub struct Reads(BTreeMap<Slot, Loc>);

impl Reads {
    pub fn handler_reading(&self, slot: Slot) -> Option<Loc> {
        let any = if slot == Slot::Any { self.0.values().next() } else { self.0.get(&Slot::Any) };
        self.0.get(&slot).or(any).copied()
    }

    fn add_all(&mut self, other: &Reads) {
        for (&slot, &handler) in &other.0 {
            self.0.entry(slot).or_insert(handler);
        }
    }
}

pub struct Handlers {
    /// For each function, what is read after an exception has left it.
    beyond: SecondaryMap<FuncId, Reads>,
}

impl Handlers {
    /// Covers the functions that pass `has_sites`, which must hold for their callers too.
    pub fn new(world: &World, has_sites: impl Fn(FuncId) -> bool) -> Handlers {
        let program = world.program;
        let mut handlers = Handlers { beyond: SecondaryMap::new() };
        handlers.beyond[program.known.entry] = reported(world);
        for component in
            world.calls.components().iter().rev().filter(|component| has_sites(component[0]))
        {
            let mut shared = Reads::default();
            component.iter().for_each(|&id| shared.add_all(&handlers.beyond[id]));
            let mut caught: Vec<(FuncId, Reads)> = Vec::new();
            for &id in component {
                let function = &program.functions[id];
                for block in function.blocks.values() {
                    let (Terminator::Invoke { unwind, .. }, Some(&last)) =
                        (&block.terminator, block.insts.last())
                    else {
                        continue;
                    };
                    let mut callees = program.callees(function.op(last));
                    callees.retain(|callee| has_sites(*callee));
                    if !callees.is_empty() {
                        let reads = reads_after(world, id, unwind.target);
                        if callees.iter().any(|callee| component.contains(callee)) {
                            shared.add_all(&reads);
                        }
                        caught.extend(callees.into_iter().map(|callee| (callee, reads.clone())));
                    }
                }
            }
            caught.iter().for_each(|(callee, reads)| handlers.beyond[*callee].add_all(reads));
            for &callee in component
                .iter()
                .flat_map(|&id| world.calls.callees(id))
                .filter(|&&callee| has_sites(callee))
            {
                handlers.beyond[callee].add_all(&shared);
            }
        }
        handlers
    }

    /// What is read after an exception from a site of `function` that goes to `handler`, or out.
    pub fn after(&self, world: &World, function: FuncId, handler: Option<Block>) -> Reads {
        let mut reads =
            handler.map(|handler| reads_after(world, function, handler)).unwrap_or_default();
        reads.add_all(&self.beyond[function]);
        reads
    }
}

/// Fails if, after an exception, a handler could see a write that was made out of turn.
pub fn check_handlers(
    world: &World,
    handlers: &Handlers,
    code: &Code,
    handler: Option<Block>,
    writes: &[Touch],
) -> Result<(), Obstacle> {
    if writes.is_empty() {
        return Ok(());
    }
    let reads = handlers.after(world, code.body.id, handler);
    let seen = writes.iter().find_map(|write| Some((reads.handler_reading(write.slot)?, write)));
    seen.map_or(Ok(()), |(at, write)| Err(Obstacle::Handler { at, write: Some(write.clone()) }))
}

/// What the report of an uncaught exception reads: the exception's fields, and whatever the user's
/// overriding methods do. The library's own arrays in an exception change only with its fields.
fn reported(world: &World) -> Reads {
    let program = world.program;
    let is_throwable = |class| program.is_subtype(class, program.known.throwable);
    let (mut pending, mut seen) = (vec![program.known.report_uncaught], FxHashSet::default());
    let mut reads = Reads::default();
    while let Some(id) = pending.pop() {
        let is_users = !program.is_library(id);
        let is_own_field =
            |slot| matches!(slot, Slot::Field(field) if is_throwable(program.fields[field].owner));
        let is_counted =
            |access: &&Access| !access.is_write && (is_users || is_own_field(access.slot));
        let accesses = world.effects.summary(id).accesses.iter().filter(is_counted);
        reads.0.extend(accesses.map(|access| (access.slot, access.witness.at)));
        // It turns only exceptions into text, whatever other `toString` methods the call could reach.
        let is_called = |&&callee: &&FuncId| {
            program.is_library(callee) || is_throwable(program.functions[callee].owner)
        };
        pending.extend(
            world
                .calls
                .callees(id)
                .iter()
                .filter(is_called)
                .filter(|&&callee| !is_users && seen.insert(callee)),
        );
    }
    reads
}

/// What the rest of the program reads, from a handler on, unless it throws out of the function.
fn reads_after(world: &World, id: FuncId, handler: Block) -> Reads {
    let program = world.program;
    let function = &program.functions[id];
    let at = function.blocks[handler]
        .insts
        .first()
        .map_or(function.loc, |&catch| function.values[catch].loc);
    let mut reads = Reads::default();
    let mut pending = vec![(id, handler, 0)];
    let (mut seen, mut returned) = (FxHashSet::default(), FxHashSet::default());
    while let Some((id, block, start)) = pending.pop() {
        if !seen.insert((id, block, start)) {
            continue;
        }
        let data = &program.functions[id].blocks[block];
        for &inst in &data.insts[start..] {
            world.for_each_slot(id, inst, |slot, is_write| {
                reads.0.extend((!is_write).then_some((slot, at)))
            });
            if world.may_initialise(id, inst) {
                reads.0.insert(Slot::Any, at);
            }
        }
        pending.extend(data.terminator.edges().iter().map(|edge| (id, edge.target, 0)));
        if matches!(data.terminator, Terminator::Return(_)) && returned.insert(id) {
            for &caller in world.calls.callers(id) {
                let calls = calls_to(world, &program.functions[caller], id);
                pending.extend(calls.map(|(block, index)| (caller, block, index + 1)));
            }
        }
    }
    reads
}

fn calls_to<'a>(
    world: &'a World,
    caller: &'a Function,
    callee: FuncId,
) -> impl Iterator<Item = (Block, usize)> + 'a {
    let is_call = move |op: &Op| world.program.callees(op).contains(&callee);
    caller.blocks.iter().flat_map(move |(block, data)| {
        let insts = data.insts.iter().enumerate();
        insts
            .filter(move |(_, inst)| is_call(caller.op(**inst)))
            .map(move |(index, _)| (block, index))
    })
}

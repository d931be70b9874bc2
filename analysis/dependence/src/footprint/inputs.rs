//! The references that a site starts with, and the loads that they still match.
//!
//! After `pivot = a[k]`, the graph knows only that `pivot` is one of the rows. If the slot has not
//! been written since, the site can treat it as `a[k]` itself, and so tell it from `a[i]`.

use rustc_hash::FxHashSet;
use uma_mil::{Block, Op, Value};

use crate::code::Body;
use crate::world::{World, direct_access};

const MAX_DEPTH: u32 = 2;
const MAX_BLOCKS_BETWEEN: usize = 48;

#[derive(Default)]
pub struct Inputs {
    /// The variables that the graph must have at the site.
    pub references: Vec<Value>,
    /// Those of them whose load would give the same again.
    pub reloadable: FxHashSet<Value>,
}

impl Inputs {
    /// The site starts in `block`, before the instruction `until` or else at its end.
    pub fn new(
        world: &World,
        body: &Body,
        values: Vec<Value>,
        block: Block,
        until: Option<Value>,
    ) -> Inputs {
        let mut inputs = Inputs::default();
        let mut pending: Vec<(Value, u32)> = values.into_iter().map(|value| (value, 0)).collect();
        while let Some((value, depth)) = pending.pop() {
            if !body.function.is_ref(value)
                || body.function.constant(value).is_some()
                || inputs.references.contains(&value)
            {
                continue;
            }
            inputs.references.push(value);
            if let Op::GetField { object: base, .. } | Op::GetElement { array: base, .. } =
                *body.function.op(value)
                && depth < MAX_DEPTH
                && is_unchanged(world, body, value, block, until)
            {
                inputs.reloadable.insert(value);
                pending.push((base, depth + 1));
            }
        }
        inputs
    }
}

/// Whether nothing between a load and the site can write the slot that it read.
fn is_unchanged(
    world: &World,
    body: &Body,
    load: Value,
    site: Block,
    until: Option<Value>,
) -> bool {
    let (Some((slot, _)), Some(home)) =
        (direct_access(world.program, body.function.op(load)), body.def_use.block_of(load))
    else {
        return false;
    };
    let is_harmless = |&inst: &Value| {
        let mut writes = world.may_initialise(body.id, inst);
        world.for_each_slot(body.id, inst, |other, is_write| {
            writes |= is_write && other.overlaps(slot)
        });
        !writes
    };
    // Walks back from the site. Its own block is walked again, whole, if a loop leads round to it.
    let mut pending = vec![(site, until)];
    let mut seen = FxHashSet::default();
    while let Some((block, until)) = pending.pop() {
        let insts = &body.function.blocks[block].insts;
        let before = insts.iter().position(|&inst| Some(inst) == until).unwrap_or(insts.len());
        if !insts[..before].iter().rev().take_while(|&&inst| inst != load).all(is_harmless)
            || seen.len() > MAX_BLOCKS_BETWEEN
        {
            return false;
        }
        if block != home {
            pending.extend(
                body.cfg
                    .predecessors(block)
                    .iter()
                    .filter(|&&from| seen.insert(from))
                    .map(|&from| (from, None)),
            );
        }
    }
    true
}

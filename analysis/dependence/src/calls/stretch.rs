//! The code from one call of a group to the last, and the conflicts within it.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use uma_effects::Slot;
use uma_mil::{Block, Op, Value};
use uma_shape::Heap;

use super::groups::{blocks_after, handler_in};
use crate::code::{Body, Code, Part};
use crate::footprint::{Access, Builder, Inputs, Orders, Overlaps, lasting_writes, rival_pairs};
use crate::outside::Outside;
use crate::ranges::{Ranges, is_recursive_call};
use crate::slice::Slice;
use crate::world::World;
use crate::{CallsPlan, Conflict, Obstacle, Stage, Touch};

pub struct Stretch<'b> {
    pub calls: Vec<Value>,
    pub code: Code<'b>,
    pub prospect: Result<(Outside, Inputs), Obstacle>,
    /// For the kinds of array in which the heap alone did not keep two calls apart.
    pub ranges: RefCell<Vec<(Slot, Option<Ranges>)>>,
}

impl<'b> Stretch<'b> {
    /// From the first of the calls to those of the others that can follow it.
    pub fn new(world: &World, body: &Rc<Body<'b>>, calls: &[Value]) -> Stretch<'b> {
        let ahead = blocks_after(body, calls[0]);
        let definition = |value: Value| body.def_use.definition(value);
        let calls: Vec<Value> = calls
            .iter()
            .copied()
            .filter(|&call| definition(call).is_some_and(|at| ahead.contains(&at.0)))
            .collect();
        let positions: Vec<(Block, usize)> =
            calls.iter().filter_map(|&call| definition(call)).collect();
        let (start, _) = positions[0];
        let mut main: Vec<Block> = Vec::new();
        let mut pending: Vec<Block> = positions.iter().map(|at| at.0).collect();
        while let Some(block) = pending.pop() {
            if ahead.contains(&block) && !main.contains(&block) {
                main.push(block);
                pending.extend(body.cfg.predecessors(block).iter().filter(|_| block != start));
            }
        }
        let goes_on = |block: Block| {
            body.normal_successors(block).any(|next| next != start && main.contains(&next))
        };
        let ways_out = main
            .iter()
            .filter(|&&block| goes_on(block))
            .flat_map(|&block| body.normal_successors(block));
        let doomed = ways_out
            .filter(|next| !main.contains(next))
            .filter_map(|next| body.doomed_from(next, |from| main.contains(&from)));
        let is_part = |value: Value| {
            definition(value).is_some_and(|(block, index)| {
                let is_before_a_call = !main.contains(&block)
                    || goes_on(block)
                    || positions.iter().any(|&at| at.0 == block && index <= at.1);
                is_before_a_call && (block != start || index >= positions[0].1)
            })
        };
        let code = Code::new(Rc::clone(body), &main, doomed.flatten().collect(), is_part);
        let prospect =
            Outside::of(world, &code).and_then(|outside| match handler_in(body, &code.blocks) {
                Some(handler) => Err(Obstacle::Handler {
                    at: body.function.blocks[handler].terminator_loc,
                    write: None,
                }),
                None => {
                    Ok((outside, Inputs::new(world, body, code.inputs(), start, Some(calls[0]))))
                }
            });
        Stretch { calls, code, prospect, ranges: RefCell::default() }
    }

    /// Whether two calls use a kind of array only at indices that differ.
    fn have_own_ranges(&self, world: &World, earlier: &Touch, later: &Touch) -> bool {
        let body = &self.code.body;
        let is_suitable = |touch: &Touch| {
            matches!(touch.slot, Slot::Element(_) | Slot::RefElement)
                && is_recursive_call(world, body, touch.inst)
                && body.loops.innermost(self.code.block_of(touch.inst)).is_none()
        };
        if !is_suitable(earlier) || !is_suitable(later) {
            return false;
        }
        let mut known = self.ranges.borrow_mut();
        if known.iter().all(|entry| entry.0 != later.slot) {
            known.push((later.slot, Ranges::find(world, body, later.slot)));
        }
        let mut found =
            known.iter().filter(|entry| entry.0 == later.slot).flat_map(|entry| &entry.1);
        found.any(|ranges| ranges.are_apart(earlier.inst, later.inst))
    }

    fn main_blocks(&self) -> impl Iterator<Item = Block> {
        self.code.blocks.iter().copied().filter(|block| !self.code.doomed.contains(block))
    }

    pub fn plain_plan(&self) -> CallsPlan {
        let (function, blocks) = (self.code.body.id, self.main_blocks().collect());
        CallsPlan {
            function,
            calls: self.calls.clone(),
            blocks,
            early: Stage::default(),
            guards: Vec::new(),
            prints: false,
        }
    }

    /// What decides whether the later calls are made, and with what.
    pub fn needs_of_later_calls(&self, world: &World) -> Result<Slice, Obstacle> {
        let code = &self.code;
        let mut early = Slice::default();
        for &call in &self.calls[1..] {
            let mut needed = Slice::default();
            needed.add_with_needs(code, Part::Value(call));
            let mut parts: Vec<Part> =
                needed.parts().filter(|&part| part != Part::Value(call)).collect();
            // Where the ways part, the early stage has to know which one leads on.
            let forks = self.main_blocks().filter(|&block| {
                let onward =
                    code.body.normal_successors(block).filter(|next| !code.doomed.contains(next));
                onward.count() > 1
                    && code.leads_to(block, code.block_of(call))
                    && !code.always_leads_to(block, code.block_of(call))
            });
            parts.extend(forks.map(Part::Branch));
            parts
                .into_iter()
                .try_for_each(|part| self.make_early(world, &mut early, part, call))?;
        }
        Ok(early)
    }

    /// Adds a part that `call` needs. Whether it writes only to its own objects is tested later.
    fn make_early(
        &self,
        world: &World,
        early: &mut Slice,
        part: Part,
        call: Value,
    ) -> Result<(), Obstacle> {
        let (code, id) = (&self.code, self.code.body.id);
        early.add_with_needs(code, part);
        let is_too_much = |&value: &Value| {
            let is_heavy = world
                .program
                .callees(code.function().op(value))
                .iter()
                .any(|&target| world.costs.is_heavy(target));
            is_heavy
                || world.summary(id, value).is_some_and(|summary| summary.prints.is_some())
                || matches!(code.function().op(value), Op::SetStatic(..))
        };
        match early.values().find(is_too_much) {
            Some(value) => Err(Obstacle::CallNeeds {
                call: code.body.loc(call),
                needs: code.body.loc(value),
                is_result: self.calls.contains(&value),
            }),
            None => Ok(()),
        }
    }

    /// Tests this stretch of `whole` in each heap, and gives the calls' writes.
    pub fn test(
        &self,
        world: &World,
        whole: &Stretch,
        heaps: &[Rc<Heap>],
        early: &mut Slice,
    ) -> Result<Vec<Touch>, Obstacle> {
        let (outside, inputs) = self.prospect.as_ref().map_err(Obstacle::clone)?;
        if heaps.is_empty() {
            return Ok(Vec::new());
        }
        let (footprint, iterations) =
            Builder::new(world, &self.code, outside, inputs, &FxHashMap::default(), &[]).finish();
        let pairs = rival_pairs(&footprint.accesses);
        let mut overlaps: Vec<Overlaps> = Vec::new();
        for heap in heaps {
            let mut on_heap = Overlaps::new(world, heap, footprint.clone(), &iterations, &[]);
            loop {
                pairs.iter().try_for_each(|&pair| {
                    self.test_pair(world, whole, &mut on_heap, pair, early)
                })?;
                if !on_heap.follow_stores(&[Orders::SAME]) {
                    break;
                }
            }
            let is_stray = |access: &&Access| {
                access.touch.is_write
                    && early.has_value(access.touch.inst)
                    && !is_private(&on_heap, access, early)
            };
            if let Some(access) = on_heap.footprint.accesses.iter().find(is_stray) {
                return Err(Obstacle::CallNeeds {
                    call: self.code.body.loc(self.calls[1]),
                    needs: access.touch.at,
                    is_result: false,
                });
            }
            overlaps.push(on_heap);
        }
        Ok(lasting_writes(&overlaps, |inst| self.calls.contains(&inst)))
    }

    fn test_pair(
        &self,
        world: &World,
        whole: &Stretch,
        overlaps: &mut Overlaps,
        pair: (usize, usize),
        early: &mut Slice,
    ) -> Result<(), Obstacle> {
        let [earlier, later] = [pair.0, pair.1].map(|access| &overlaps.footprint.accesses[access]);
        let (first, second) = (earlier.touch.inst, later.touch.inst);
        let starts_early = self.calls[1..].contains(&second) || early.has_value(second);
        // A failure's message is built while the later calls may be running.
        let is_doomed = self.code.doomed.contains(&self.code.block_of(first));
        if !starts_early || first == second || !(self.code.may_precede(first, second) || is_doomed)
        {
            return Ok(());
        }
        // The early stage keeps its own order, and has run before the call starts.
        let is_private =
            is_private(overlaps, earlier, early) && !self.calls.contains(&first) && !is_doomed;
        if early.has_value(first) && (early.has_value(second) || is_private) {
            return Ok(());
        }
        let [earlier, later] = [earlier, later].map(|access| access.touch.clone());
        match overlaps.conflict(pair.0, pair.1, Orders::SAME) {
            None => Ok(()),
            Some(_) if whole.have_own_ranges(world, &earlier, &later) => Ok(()),
            Some(_) if overlaps.is_exhausted() => Err(Obstacle::TooLarge),
            Some(_) if is_private => whole.make_early(world, early, Part::Value(first), second),
            Some(meeting) => {
                Err(Obstacle::Conflict(Box::new(Conflict { earlier, later, cause: meeting.cause })))
            }
        }
    }
}

/// Whether the access is only to objects that the early stage allocates.
fn is_private(overlaps: &Overlaps, access: &Access, early: &Slice) -> bool {
    overlaps
        .allocators(access)
        .is_some_and(|allocators| allocators.into_iter().all(|inst| early.has_value(inst)))
}

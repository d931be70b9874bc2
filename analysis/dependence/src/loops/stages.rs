//! Divides an iteration into head, bulk and tail.
//!
//! Of two accesses that may conflict, the later one must be in the tail, which keeps program order.
//! If that makes the tail large, or puts part of the head into it, the loop is serial.

use cranelift_entity::EntitySet;
use uma_mil::{Op, Value};

use super::iteration::Iteration;
use crate::code::Part;
use crate::cost::repeated;
use crate::footprint::{Orders, Overlaps, Remedy, rival_pairs};
use crate::outside::Outside;
use crate::slice::{Slice, Users};
use crate::world::World;
use crate::{Conflict, Obstacle};

/// The bulk must be more than this many times the serial stages for them to count as small.
const BULK_RATIO: u64 = 2;

#[derive(Clone)]
pub struct Failure {
    pub obstacle: Obstacle,
    pub remedy: Option<Remedy>,
}

impl From<Obstacle> for Failure {
    fn from(obstacle: Obstacle) -> Failure {
        Failure { obstacle, remedy: None }
    }
}

#[derive(Clone)]
pub struct Stages<'a> {
    world: &'a World<'a>,
    iteration: &'a Iteration<'a>,
    users: &'a Users,
    pub head: Slice,
    /// The head and what the guards compute: all of it runs ahead of the iterations.
    ahead: Slice,
    /// The work in the head beyond stepping and testing counters and cursors.
    head_work: u64,
    pub tail: Slice,
    /// What added most to the serial stages, and how much.
    pub worst: Option<(u64, Failure)>,
}

impl<'a> Stages<'a> {
    /// `walk` is the part of the head that every loop of its kind has.
    pub fn new(
        world: &'a World<'a>,
        iteration: &'a Iteration<'a>,
        users: &'a Users,
        walk: Slice,
    ) -> Stages<'a> {
        Stages {
            world,
            iteration,
            users,
            ahead: walk.clone(),
            head: walk,
            head_work: 0,
            tail: Slice::default(),
            worst: None,
        }
    }

    /// Whether a slice can run ahead: it changes nothing and surely ends.
    fn can_run_ahead(&self, slice: &Slice) -> bool {
        let (code, program) = (&self.iteration.code, self.world.program);
        let is_harmless = |inst: Value| {
            let summary = self.world.summary(code.body.id, inst);
            summary.is_none_or(|summary| {
                summary.writes().next().is_none() && !summary.may_throw && summary.prints.is_none()
            }) && !code.function().is_ref(inst)
                && !self.world.may_initialise(code.body.id, inst)
        };
        slice.parts().all(|part| match part {
            Part::Branch(block) => {
                let inner = code
                    .body
                    .loops
                    .enclosing(block)
                    .take_while(|&natural| natural != self.iteration.natural);
                let is_users = |natural| {
                    code.function().blocks[code.body.loops[natural].header].loop_site.is_some()
                };
                code.function().blocks[block].terminator.operand().is_some()
                    && !inner.into_iter().any(is_users)
            }
            Part::Value(value) => match code.function().op(value) {
                Op::Call(callee, _) => {
                    let is_finite = |&target: &_| {
                        program.is_library(target) && !self.world.costs.is_heavy(target)
                    };
                    program.targets(*callee).iter().all(is_finite) && is_harmless(value)
                }
                Op::Native(..) => is_harmless(value),
                Op::New(_) | Op::NewArray { .. } | Op::Catch => false,
                _ => true,
            },
        })
    }

    /// Returns false, and adds nothing, if the part cannot run ahead.
    pub fn add_to_head(&mut self, part: Part, reason: Option<Obstacle>) -> bool {
        let mut head = self.head.clone();
        head.add_with_needs(&self.iteration.code, part);
        if !self.can_run_ahead(&head) {
            return false;
        }
        let added = self.work(head.parts().filter(|&part| !self.head.has(part)), true);
        self.ahead.add_with_needs(&self.iteration.code, part);
        self.head = head;
        if let Some(reason) = reason {
            self.head_work += added;
            self.blame(added, reason.into());
        }
        true
    }

    /// The slice that computes a value for a guard, if it can run ahead and can ever differ.
    pub fn add_guard(&mut self, value: Value) -> Option<Slice> {
        if !self.may_vary(value) {
            return None;
        }
        let mut slice = self.head.clone();
        slice.add_with_needs(&self.iteration.code, Part::Value(value));
        self.ahead.add_with_needs(&self.iteration.code, Part::Value(value));
        self.can_run_ahead(&slice).then_some(slice)
    }

    fn may_vary(&self, value: Value) -> bool {
        let (code, mut pending, mut seen) = (&self.iteration.code, vec![value], EntitySet::new());
        while let Some(value) = pending.pop() {
            if code.has(value) && seen.insert(value) {
                match code.function().op(value) {
                    Op::Param => return true,
                    op => pending.extend(op.operands()),
                }
            }
        }
        false
    }

    fn blame(&mut self, work: u64, failure: Failure) {
        if self.worst.as_ref().is_none_or(|worst| work > worst.0) {
            self.worst = Some((work, failure));
        }
    }

    pub fn add_to_tail(&mut self, value: Value, failure: Failure) -> Result<(), Failure> {
        let before = self.work(self.tail.parts(), true);
        self.tail.add_with_users(self.users, Part::Value(value));
        if self.iteration.catches() || self.tail.parts().any(|part| self.ahead.has(part)) {
            return Err(failure);
        }
        self.blame(self.work(self.tail.parts(), true) - before, failure);
        self.check_balance()
    }

    pub fn is_bulk(&self, value: Value) -> bool {
        !self.head.has_value(value) && !self.tail.has_value(value)
    }

    pub fn check_balance(&self) -> Result<(), Failure> {
        let bulk = self.iteration.code.values.iter().filter(|&&value| self.is_bulk(value));
        let serial = self.head_work + self.work(self.tail.parts(), true);
        if self.work(bulk.map(|&value| Part::Value(value)), false) > BULK_RATIO * serial {
            return Ok(());
        }
        Err(self.worst.clone().map_or(Obstacle::NoWork.into(), |worst| worst.1))
    }

    fn work(&self, parts: impl Iterator<Item = Part>, is_serial: bool) -> u64 {
        let (code, program, costs) = (&self.iteration.code, self.world.program, &self.world.costs);
        let of = |part| {
            let Part::Value(value) = part else { return 0 };
            let (block, op) = (code.block_of(value), code.function().op(value));
            if code.doomed.contains(&block) {
                return 0;
            }
            let inner = code
                .body
                .loops
                .enclosing(block)
                .take_while(|&natural| natural != self.iteration.natural);
            // The loops that come from the library's iterators take few steps for each element.
            let depth = inner
                .filter(|&natural| {
                    code.function().blocks[code.body.loops[natural].header].loop_site.is_some()
                        || !is_serial
                })
                .count();
            repeated(
                if is_serial { costs.of_serial(program, op) } else { costs.of(program, op) },
                depth as u32,
            )
        };
        parts.map(of).sum()
    }

    /// Puts the later access of each conflict between two iterations into the tail.
    pub fn order_iterations(&mut self, overlaps: &mut Overlaps) -> Result<(), Failure> {
        let pairs = rival_pairs(&overlaps.footprint.accesses);
        loop {
            for &(earlier, later) in &pairs {
                self.order(overlaps, earlier, later, Orders::BEFORE)?;
            }
            if !overlaps.follow_stores(&[Orders::SAME, Orders::BEFORE]) {
                return Ok(());
            }
        }
    }

    /// Keeps the order of one iteration's own accesses where the stages would turn it round.
    /// Returns whether the tail has grown.
    pub fn order_within(&mut self, overlaps: &mut Overlaps) -> Result<bool, Failure> {
        let before = self.tail.parts().count();
        for (earlier, later) in rival_pairs(&overlaps.footprint.accesses) {
            let [first, second] =
                [earlier, later].map(|access| overlaps.footprint.accesses[access].touch.inst);
            let is_turned = self.tail.has_value(first)
                || (self.ahead.has_value(second) && !self.ahead.has_value(first));
            if is_turned && self.iteration.code.may_precede(first, second) {
                self.order(overlaps, earlier, later, Orders::SAME)?;
            }
        }
        Ok(self.tail.parts().count() > before)
    }

    fn order(
        &mut self,
        overlaps: &mut Overlaps,
        earlier: usize,
        later: usize,
        orders: Orders,
    ) -> Result<(), Failure> {
        let inst = overlaps.footprint.accesses[later].touch.inst;
        if self.tail.has_value(inst) {
            return Ok(());
        }
        let Some(meeting) = overlaps.conflict(earlier, later, orders) else { return Ok(()) };
        if overlaps.is_exhausted() {
            return Err(Obstacle::TooLarge.into());
        }
        let [earlier, later] =
            [earlier, later].map(|access| overlaps.footprint.accesses[access].touch.clone());
        // Within one iteration the fault lies with whatever put the earlier access into the tail.
        let follows_tail =
            orders == Orders::SAME && meeting.remedy.is_none() && self.tail.has_value(earlier.inst);
        let obstacle = match &self.worst {
            Some((_, worst)) if follows_tail => worst.obstacle.clone(),
            _ => Obstacle::Conflict(Box::new(Conflict { earlier, later, cause: meeting.cause })),
        };
        self.add_to_tail(inst, Failure { obstacle, remedy: meeting.remedy })
    }

    /// The bulk's output is held back apart from the tail's, so if the tail can print or cut the
    /// output short, it has to do all the printing. Returns whether the tail has grown.
    pub fn order_output(&mut self, outside: &Outside) -> Result<bool, Failure> {
        let id = self.iteration.code.body.id;
        let is_visible = |value: Value| {
            self.world.may_throw(id, value) || outside.prints.iter().any(|print| print.0 == value)
        };
        let early = outside.prints.iter().find(|print| !self.tail.has_value(print.0));
        match early {
            Some(&(inst, at)) if self.tail.values().any(is_visible) => {
                self.add_to_tail(inst, Obstacle::Output(at).into()).map(|()| true)
            }
            _ => Ok(false),
        }
    }
}

//! Tests a loop against the heaps at its entry, adding checks on entry where a proof falls short.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use uma_mil::{Ty, Value};
use uma_shape::{Heap, integer_constant};

use super::carried::Variable;
use super::stages::{Failure, Stages};
use super::{LoopSite, Prospect};
use crate::footprint::{
    Builder, Footprint, Iterations, Overlaps, Remedy, Requirement, Variation, lasting_writes,
};
use crate::handlers::{Handlers, check_handlers};
use crate::judgement::Judgement;
use crate::world::World;
use crate::{Carried, EntryCheck, Evidence, Guard, LoopPlan, Obstacle, Plan, Touch, Verdict};

const MAX_GUARDS: usize = 3;

/// What is needed to test the loop against the heaps at its entry.
pub(super) struct Trial<'a> {
    pub site: &'a LoopSite<'a>,
    pub prospect: &'a Prospect,
    pub world: &'a World<'a>,
    pub handlers: &'a Handlers,
    pub heaps: &'a [Rc<Heap>],
}

impl Trial<'_> {
    /// Tries for a proof, and then with one more check on entry for as long as that gets further.
    pub fn run(&self) -> Result<Judgement, Obstacle> {
        let mut remedies: Vec<(Remedy, Obstacle)> = Vec::new();
        loop {
            let has_others =
                self.site.variables.iter().any(|variable| variable.kind == Carried::Tail);
            let attempt = |prefers_head| self.attempt(&remedies, prefers_head);
            let failure = match attempt(false) {
                Ok(judgement) => return Ok(judgement),
                Err(failure) if !has_others => failure,
                Err(failure) => match attempt(true) {
                    Ok(judgement) => return Ok(judgement),
                    Err(other) => {
                        if other.remedy.is_some() && failure.remedy.is_none() {
                            other
                        } else {
                            failure
                        }
                    }
                },
            };
            match failure.remedy {
                Some(remedy)
                    if remedies.len() < MAX_GUARDS
                        && remedies.iter().all(|tried| tried.0 != remedy) =>
                {
                    remedies.push((remedy, failure.obstacle))
                }
                _ => {
                    return Err(remedies
                        .into_iter()
                        .next()
                        .map_or(failure.obstacle, |first| first.1));
                }
            }
        }
    }

    fn attempt(
        &self,
        remedies: &[(Remedy, Obstacle)],
        prefers_head: bool,
    ) -> Result<Judgement, Failure> {
        let (site, code, outside) = (self.site, &self.site.iteration.code, &self.prospect.outside);
        let mut stages = site.stages(self.world, prefers_head)?;
        let (mut guards, mut distinct, mut differing) = (Vec::new(), Vec::new(), Vec::new());
        for (remedy, obstacle) in remedies {
            match *remedy {
                Remedy::Distinct(value) => {
                    let slice = stages
                        .add_guard(value)
                        .filter(|slice| !slice.parts().any(|part| stages.tail.has(part)));
                    guards.push(Guard::Distinct {
                        value,
                        slice: slice.ok_or_else(|| obstacle.clone())?.to_stage(code),
                    });
                    distinct.push(value);
                }
                Remedy::Differ(a, b) => {
                    guards.push(Guard::Differ(a, b));
                    differing.push((a, b));
                }
            }
        }
        let (footprint, iterations) = if self.heaps.is_empty() {
            Default::default()
        } else {
            self.footprint(&stages, &distinct)
        };
        let mut overlaps: Vec<Overlaps> = Vec::new();
        for heap in self.heaps {
            let mut on_heap =
                Overlaps::new(self.world, heap, footprint.clone(), &iterations, &differing);
            stages.order_iterations(&mut on_heap)?;
            overlaps.push(on_heap);
        }
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for on_heap in &mut overlaps {
                has_grown |= stages.order_within(on_heap)?;
            }
            has_grown |= stages.order_output(outside)?;
        }
        let writes = lasting_writes(&overlaps, |inst| stages.is_bulk(inst));
        let seen = [&writes[..], &self.published_writes(&stages, &overlaps)].concat();
        check_handlers(
            self.world,
            self.handlers,
            code,
            self.prospect.unwind.as_ref().map(|edge| edge.target),
            &seen,
        )?;

        let mut judgement = self.conclude(&stages, Evidence { writes, ..Evidence::default() });
        let name = |value: Value| code.function().values[value].name.clone();
        for (remedy, obstacle) in remedies {
            let check = match *remedy {
                Remedy::Distinct(value) => EntryCheck::Distinct(name(value), code.body.loc(value)),
                Remedy::Differ(a, b) => EntryCheck::Differ(name(a), name(b)),
            };
            judgement.note_check(check, obstacle.clone());
        }
        guard_strides(&mut judgement, &footprint, &overlaps, &mut guards);
        judgement.guard_initialisation(outside, self.heaps, &mut guards);
        judgement.plan = Some(Plan::Loop(self.plan(&stages, guards)));
        Ok(judgement)
    }

    /// A tail may publish what the bulk has made, and then fail while the bulk has gone on with it.
    /// Gives the bulk's writes that a handler could see in that way.
    fn published_writes(&self, stages: &Stages, overlaps: &[Overlaps]) -> Vec<Touch> {
        let code = &self.site.iteration.code;
        if !stages.tail.values().any(|value| self.world.may_throw(code.body.id, value)) {
            return Vec::new();
        }
        let is_late = |inst: Value| {
            stages.is_bulk(inst) && stages.tail.values().any(|early| code.may_precede(early, inst))
        };
        let may_be_published = |made: Value, writer: Value| {
            (made != writer || code.repeats(code.block_of(made)))
                && stages.tail.values().any(|it| it == made || code.may_precede(made, it))
        };
        let mut writes = Vec::new();
        for on_heap in overlaps {
            let late = on_heap.footprint.accesses.iter().filter(|access| {
                let writer = access.touch.inst;
                let is_seen =
                    |made: Vec<Value>| made.iter().any(|&it| may_be_published(it, writer));
                access.touch.is_write
                    && is_late(writer)
                    && on_heap.allocators(access).is_none_or(is_seen)
            });
            writes.extend(late.map(|access| access.touch.clone()));
        }
        writes
    }

    fn footprint(&self, stages: &Stages, distinct: &[Value]) -> (Footprint, Iterations) {
        let (site, iteration) = (self.site, &self.site.iteration);
        let function = iteration.code.function();
        let variations: FxHashMap<Value, Variation> =
            site.variables.iter().map(|variable| (variable.param, variable.variation)).collect();
        let mut builder = Builder::new(
            self.world,
            &iteration.code,
            &self.prospect.outside,
            &self.prospect.inputs,
            &variations,
            distinct,
        );
        builder.iterations.are_counted = site.counted(stages).is_some();
        // A list has fewer than 2^32 cells.
        builder.iterations.are_few =
            site.variables.iter().any(|variable| variable.kind == Carried::Cursor);
        for variable in site
            .variables
            .iter()
            .filter(|variable| function.values[variable.param].ty == Some(Ty::I32))
        {
            let Some(counter) = variable.counter else { continue };
            let (first, trips) = (
                iteration.first(variable.param),
                site.counted(stages).filter(|trips| trips.counter == variable.param),
            );
            if !counter.never_wraps && trips.is_none() {
                continue;
            }
            builder.iterations.are_few = true;
            if counter.step.abs() == 1 {
                builder.sweep(
                    first,
                    counter.step,
                    trips.map(|trips| (trips.bound, i64::from(trips.inclusive) * counter.step)),
                );
            }
            let ends = trips.filter(|_| counter.never_wraps).and_then(|trips| {
                integer_constant(function, first).zip(integer_constant(function, trips.bound))
            });
            if let Some((first, bound)) = ends {
                builder.iterations.constant_count =
                    Some((bound - first).abs() / counter.step.abs() + 1);
            }
        }
        builder.finish()
    }

    fn conclude(&self, stages: &Stages, mut evidence: Evidence) -> Judgement {
        let (site, function) = (self.site, self.site.iteration.code.function());
        let is_in_order = |variable: &Variable| variable.kind == Carried::Tail;
        let print = self.prospect.outside.prints.first().map(|print| Obstacle::Output(print.1));
        let is_ordered = !stages.tail.is_empty() || site.variables.iter().any(is_in_order);
        evidence.obstacle =
            stages.worst.clone().filter(|_| is_ordered).map(|worst| worst.1.obstacle).or(print);
        for variable in site.variables.iter().filter(|variable| stages.is_bulk(variable.param)) {
            if let Carried::Reduction(reduction) = variable.kind {
                evidence.reductions.push((function.values[variable.param].name.clone(), reduction));
            }
        }
        let verdict = if is_ordered || evidence.obstacle.is_some() {
            Verdict::Ordered
        } else {
            Verdict::Parallel
        };
        Judgement { verdict, evidence, plan: None }
    }

    fn plan(&self, stages: &Stages, guards: Vec<Guard>) -> LoopPlan {
        let (site, code) = (self.site, &self.site.iteration.code);
        let carried = |variable: &Variable| match variable.kind {
            _ if stages.tail.has_value(variable.param) => Carried::Tail,
            Carried::Tail => Carried::Head,
            kind => kind,
        };
        let carried: Vec<Carried> = site.variables.iter().map(carried).collect();
        LoopPlan {
            trip_count: site.counted(stages),
            carried,
            head: stages.head.to_stage(code),
            tail: stages.tail.to_stage(code),
            guards,
            prints: self.prospect.outside.prints.iter().any(|print| stages.is_bulk(print.0)),
            unwind: self.prospect.unwind.clone(),
            ..site.plain_plan()
        }
    }
}

/// Guards each stride that the proof rests on. A formality leaves the verdict as it is.
fn guard_strides(
    judgement: &mut Judgement,
    footprint: &Footprint,
    overlaps: &[Overlaps],
    guards: &mut Vec<Guard>,
) {
    let requirements = || overlaps.iter().flat_map(|on_heap| &on_heap.requirements);
    let write =
        footprint.accesses.iter().rfind(|access| access.touch.is_write && access.is_strided());
    for requirement in requirements() {
        let guard = Guard::Fits(requirement.stride.clone());
        if guards.contains(&guard) {
            continue;
        }
        guards.push(guard);
        let is_formality =
            |other: &Requirement| other.is_formality && other.stride == requirement.stride;
        if let Some(write) = write
            && !requirements().any(is_formality)
        {
            judgement.note_check(EntryCheck::Stride, Obstacle::Stride(write.touch.clone()));
        }
    }
}

//! The verdict for a loop.

mod carried;
mod iteration;
mod reduction;
mod stages;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use uma_mil::{Edge, Loop, Ty, Value};
use uma_shape::{Heap, Point, Request, Shapes, integer_constant};

use self::carried::Variable;
use self::iteration::Iteration;
use self::stages::{Failure, Stages};
use crate::code::{Body, Part};
use crate::footprint::{Builder, Footprint, Inputs, Iterations, Overlaps, Remedy, Variation};
use crate::handlers::Handlers;
use crate::judgement::{Judgement, check_handlers, lasting_writes};
use crate::outside::Outside;
use crate::slice::{Slice, Users};
use crate::world::World;
use crate::{
    Carried, EntryCheck, Evidence, Guard, LoopPlan, Obstacle, Plan, Stage, TripCount, Verdict,
};

const MAX_GUARDS: usize = 3;

/// One copy of a user's loop, with all that can be said of it without the heap.
pub struct LoopSite<'b> {
    iteration: Iteration<'b>,
    variables: Vec<Variable>,
    users: Users,
    trip_count: Option<TripCount>,
    prospect: Result<Prospect, Obstacle>,
}

struct Prospect {
    outside: Outside,
    unwind: Option<Edge>,
    inputs: Inputs,
}

/// What is needed to test the loop against the heaps at its entry.
struct Trial<'a> {
    site: &'a LoopSite<'a>,
    prospect: &'a Prospect,
    world: &'a World<'a>,
    handlers: &'a Handlers,
    heaps: &'a [Rc<Heap>],
}

impl<'b> LoopSite<'b> {
    pub fn new(
        world: &World,
        body: &Rc<Body<'b>>,
        natural: Loop,
        request: &mut Request,
    ) -> Option<LoopSite<'b>> {
        let iteration = Iteration::new(body, natural)?;
        let variables = Variable::all(&iteration);
        let step_of =
            |value| Some(variables.iter().find(|variable| variable.param == value)?.counter?.step);
        let trip_count = iteration.trip_count(step_of);
        let users = Users::new(&iteration.code);
        let mut site =
            LoopSite { iteration, variables, users, trip_count, prospect: Err(Obstacle::Endless) };
        site.prospect = site.prospect(world);
        if let Some(prospect) =
            site.prospect.as_ref().ok().filter(|prospect| prospect.outside.needs_heap())
        {
            request.ask(body.id, site.point(), prospect.inputs.references.iter().copied());
        }
        Some(site)
    }

    fn point(&self) -> Point {
        Point::End(self.iteration.preheader)
    }

    fn prospect(&self, world: &World) -> Result<Prospect, Obstacle> {
        let iteration = &self.iteration;
        let outside = Outside::of(world, &iteration.code)?;
        if iteration.exits.is_empty() {
            return Err(Obstacle::Endless);
        }
        self.stages(world, false)
            .or_else(|failure| self.stages(world, true).map_err(|_| failure.obstacle))?;
        let mut inputs = iteration.code.inputs();
        inputs.extend(iteration.params().iter().map(|&param| iteration.first(param)));
        let inputs = Inputs::new(world, &iteration.code.body, inputs, iteration.preheader, None);
        Ok(Prospect { outside, unwind: iteration.unwind()?, inputs })
    }

    fn carried_obstacle(&self, param: Value) -> Obstacle {
        let (code, function) = (&self.iteration.code, self.iteration.code.function());
        let data = &function.values[param];
        // The merge of a variable's values has no statement of its own.
        let mut update = self.iteration.next(param);
        for _ in 0..code.blocks.len() {
            let mut merged = code
                .body
                .def_use
                .incoming(update)
                .iter()
                .filter(|_| update != param && code.has(update));
            match merged
                .rfind(|from| !self.iteration.params().contains(&from.1) && code.has(from.1))
            {
                Some(from) => update = from.1,
                None => break,
            }
        }
        let at = code.body.loc(if code.has(update) { update } else { param });
        Obstacle::Carried {
            name: data.name.clone(),
            at,
            is_float: data.ty.is_some_and(Ty::is_float),
        }
    }

    /// The stages that the variables and exits call for. Variables of no harmless kind go into the
    /// tail, or with `prefers_head` into the head if they can.
    fn stages<'a>(
        &'a self,
        world: &'a World<'a>,
        prefers_head: bool,
    ) -> Result<Stages<'a>, Failure> {
        let (iteration, code) = (&self.iteration, &self.iteration.code);
        let mut walk = Slice::default();
        for variable in self.variables.iter().filter(|variable| variable.is_walk()) {
            walk.add_with_needs(code, Part::Value(variable.param));
        }
        let mut stages = Stages::new(world, iteration, &self.users, walk);
        let others = || {
            self.variables
                .iter()
                .filter(|variable| variable.kind == Carried::Tail)
                .map(|variable| variable.param)
        };
        for &exit in &iteration.exits {
            let mut needed = Slice::default();
            needed.add_with_needs(code, Part::Branch(exit));
            let early = Obstacle::EarlyExit(code.loc(Part::Branch(exit)));
            let carried = others()
                .find(|&param| needed.has_value(param))
                .map(|param| self.carried_obstacle(param));
            let is_own_test =
                exit == iteration.header || iteration.exits.len() == 1 && carried.is_none();
            let reason = if is_own_test { carried } else { Some(early.clone()) };
            if !stages.add_to_head(Part::Branch(exit), reason.clone()) {
                return Err(reason.unwrap_or(early).into());
            }
        }
        for param in others().filter(|_| prefers_head) {
            stages.add_to_head(Part::Value(param), Some(self.carried_obstacle(param)));
        }
        for param in others() {
            if !stages.head.has_value(param) {
                stages.add_to_tail(param, self.carried_obstacle(param).into())?;
            }
        }
        stages.check_balance()?;
        Ok(stages)
    }

    pub fn judge(&self, world: &World, handlers: &Handlers, shapes: &Shapes) -> Judgement {
        let id = self.iteration.code.body.id;
        let outcome = self.prospect.as_ref().map_err(Obstacle::clone).and_then(|prospect| {
            let heaps = shapes.at(id, self.point());
            if heaps.is_empty() && prospect.outside.needs_heap() {
                return Err(Obstacle::Unreached);
            }
            Trial { site: self, prospect, world, handlers, heaps }.run()
        });
        let mut judgement = outcome.unwrap_or_else(|obstacle| {
            Judgement::serial(obstacle, Some(Plan::Loop(self.plain_plan())))
        });
        if let (Ok(prospect), true) = (&self.prospect, judgement.verdict != Verdict::Parallel) {
            judgement.evidence.limited =
                shapes.is_limited(id).then_some(id).or(prospect.outside.coarse);
        }
        judgement.evidence.walks =
            self.variables.iter().filter_map(|variable| variable.walk(&self.iteration)).collect();
        judgement
    }

    /// A plan with everything in the bulk.
    fn plain_plan(&self) -> LoopPlan {
        LoopPlan {
            function: self.iteration.code.body.id,
            header: self.iteration.header,
            blocks: self.iteration.code.blocks.clone(),
            carried: self.variables.iter().map(|variable| variable.kind).collect(),
            head: Stage::default(),
            tail: Stage::default(),
            trip_count: None,
            guards: Vec::new(),
            prints: false,
            unwind: None,
        }
    }
}

impl Trial<'_> {
    /// Tries for a proof, and then with one more check on entry for as long as that gets further.
    fn run(&self) -> Result<Judgement, Obstacle> {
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
        // A tail may publish what the bulk has made, and then fail while the bulk has gone on with it.
        let may_publish = !stages.tail.is_empty()
            && stages.tail.values().any(|value| self.world.may_throw(code.body.id, value));
        let is_late = |inst: Value| {
            stages.is_bulk(inst) && stages.tail.values().any(|early| code.may_precede(early, inst))
        };
        let late = footprint
            .accesses
            .iter()
            .filter(|access| may_publish && access.touch.is_write && is_late(access.touch.inst));
        let seen: Vec<_> =
            writes.iter().cloned().chain(late.map(|access| access.touch.clone())).collect();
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
        for requirement in overlaps.iter().flat_map(|on_heap| &on_heap.requirements) {
            let guard = Guard::Fits(requirement.stride.clone());
            let is_settled = |other: &crate::footprint::Requirement| {
                other.is_formality && other.stride == requirement.stride
            };
            if !guards.contains(&guard) {
                guards.push(guard);
                let write = footprint
                    .accesses
                    .iter()
                    .rev()
                    .find(|access| access.touch.is_write && access.is_strided());
                if let (Some(write), false) = (
                    write,
                    overlaps.iter().flat_map(|on_heap| &on_heap.requirements).any(is_settled),
                ) {
                    judgement.note_check(EntryCheck::Stride, Obstacle::Stride(write.touch.clone()));
                }
            }
        }
        judgement.guard_initialisation(outside, self.heaps, &mut guards);
        judgement.plan = Some(Plan::Loop(self.plan(&stages, guards)));
        Ok(judgement)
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

impl LoopSite<'_> {
    /// The trip count, unless the head has more than counters and so has to be walked anyway.
    fn counted(&self, stages: &Stages) -> Option<TripCount> {
        let mut in_head =
            self.variables.iter().filter(|variable| stages.head.has_value(variable.param));
        self.trip_count
            .filter(|_| in_head.all(|variable| matches!(variable.kind, Carried::Counter(_))))
    }
}

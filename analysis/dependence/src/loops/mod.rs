//! The verdict for a loop.

mod carried;
mod iteration;
mod reduction;
mod stages;
mod trial;

use std::rc::Rc;

use uma_mil::{Block, Edge, Loop, Ty, Value};
use uma_shape::{Point, Request, Shapes};

use self::carried::Variable;
use self::iteration::Iteration;
use self::stages::{Failure, Stages};
use self::trial::Trial;
use crate::code::{Body, Code, Part};
use crate::footprint::Inputs;
use crate::handlers::Handlers;
use crate::judgement::Judgement;
use crate::outside::Outside;
use crate::slice::{Slice, Users};
use crate::world::World;
use crate::{Carried, LoopPlan, Obstacle, Plan, Stage, TripCount, Verdict};

/// One copy of a user's loop, with all that can be said of it without the heap.
pub struct LoopSite<'b> {
    iteration: Iteration<'b>,
    variables: Vec<Variable>,
    users: Users,
    trip_count: Option<TripCount>,
    prospect: Result<Prospect, Obstacle>,
}

pub(crate) struct Prospect {
    outside: Outside,
    unwind: Option<Edge>,
    inputs: Inputs,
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

    /// An iteration, and the handler around it.
    pub fn code(&self) -> (&Code<'b>, Option<Block>) {
        let unwind = self.prospect.as_ref().ok().and_then(|prospect| prospect.unwind.as_ref());
        (&self.iteration.code, unwind.map(|edge| edge.target))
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

    /// The trip count, unless the head has more than counters and so has to be walked anyway.
    fn counted(&self, stages: &Stages) -> Option<TripCount> {
        let mut in_head =
            self.variables.iter().filter(|variable| stages.head.has_value(variable.param));
        self.trip_count
            .filter(|_| in_head.all(|variable| matches!(variable.kind, Carried::Counter(_))))
    }
}

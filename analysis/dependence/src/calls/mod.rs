//! The verdict for a group of calls.
//!
//! A later call starts early, so it must not conflict with anything that comes between the first
//! call and itself, the earlier calls included. The same goes for the code that works out whether
//! it is made and what it is given.

mod groups;
mod stretch;

use std::rc::Rc;

use uma_mil::{Block, Value};
use uma_shape::{Heap, Point, Request, Shapes};

pub use self::groups::groups;
use self::stretch::Stretch;
use crate::code::{Body, Code};
use crate::handlers::{Handlers, check_handlers};
use crate::judgement::Judgement;
use crate::world::World;
use crate::{CallsPlan, Evidence, Guard, Obstacle, Plan, Touch, Verdict};

pub struct CallsSite<'b> {
    /// From the first call, and from each later one that can be made without an earlier.
    stretches: Vec<Stretch<'b>>,
}

impl<'b> CallsSite<'b> {
    pub fn new(
        world: &World,
        body: &Rc<Body<'b>>,
        calls: &[Value],
        request: &mut Request,
    ) -> CallsSite<'b> {
        let blocks: Vec<Block> =
            calls.iter().filter_map(|&call| body.def_use.block_of(call)).collect();
        let is_start = |&index: &usize| {
            !blocks[..index]
                .iter()
                .any(|&earlier| body.dominators.dominates(earlier, blocks[index]))
        };
        let stretches = (0..calls.len())
            .filter(is_start)
            .map(|index| Stretch::new(world, body, &calls[index..]));
        let stretches: Vec<Stretch> = stretches.filter(|stretch| stretch.calls.len() > 1).collect();
        for stretch in &stretches {
            if let Some((_, inputs)) =
                stretch.prospect.as_ref().ok().filter(|(outside, _)| outside.needs_heap())
            {
                request.ask(
                    body.id,
                    Point::Before(stretch.calls[0]),
                    inputs.references.iter().copied(),
                );
            }
        }
        CallsSite { stretches }
    }

    pub fn code(&self) -> impl Iterator<Item = &Code<'b>> {
        self.stretches.iter().map(|stretch| &stretch.code)
    }

    pub fn judge(&self, world: &World, handlers: &Handlers, shapes: &Shapes) -> Judgement {
        let whole = &self.stretches[0];
        let id = whole.code.body.id;
        let mut judgement = self.prove(world, handlers, shapes).unwrap_or_else(|obstacle| {
            let mut judgement = Judgement::serial(obstacle, Some(Plan::Calls(whole.plain_plan())));
            let coarse = whole.prospect.as_ref().ok().and_then(|(outside, _)| outside.coarse);
            judgement.evidence.limited = shapes.is_limited(id).then_some(id).or(coarse);
            judgement
        });
        judgement.evidence.calls =
            whole.calls.iter().map(|&call| whole.code.body.loc(call)).collect();
        judgement
    }

    fn prove(
        &self,
        world: &World,
        handlers: &Handlers,
        shapes: &Shapes,
    ) -> Result<Judgement, Obstacle> {
        let whole = &self.stretches[0];
        let (outside, _) = whole.prospect.as_ref().map_err(Obstacle::clone)?;
        let mut early = whole.needs_of_later_calls(world)?;
        let heaps_of =
            |stretch: &Stretch| shapes.at(whole.code.body.id, Point::Before(stretch.calls[0]));
        let heaps: Vec<Rc<Heap>> = self.stretches.iter().flat_map(heaps_of).cloned().collect();
        if heaps.is_empty() && outside.needs_heap() {
            return Err(Obstacle::Unreached);
        }
        let mut writes: Vec<Touch> = Vec::new();
        let mut size = 0;
        while size != early.parts().count() + 1 {
            size = early.parts().count() + 1;
            writes.clear();
            for stretch in &self.stretches {
                writes.extend(stretch.test(world, whole, heaps_of(stretch), &mut early)?);
            }
        }
        check_handlers(world, handlers, &whole.code, None, &writes)?;
        let print = outside.prints.iter().find(|print| whole.calls.contains(&print.0));
        let evidence = Evidence {
            obstacle: print.map(|print| Obstacle::Output(print.1)),
            writes,
            ..Evidence::default()
        };
        let mut judgement = Judgement {
            verdict: if print.is_some() { Verdict::Ordered } else { Verdict::Parallel },
            evidence,
            plan: None,
        };
        let mut plan = CallsPlan {
            early: early.to_stage(&whole.code),
            prints: print.is_some(),
            ..whole.plain_plan()
        };
        for span in whole.ranges.borrow().iter().flat_map(|entry| &entry.1).map(|it| it.span) {
            let values = &whole.code.function().values;
            judgement.evidence.span =
                Some([span.low, span.high].map(|end| values[end].name.clone()));
            plan.guards.push(Guard::Bounded(span));
        }
        judgement.guard_initialisation(outside, &heaps, &mut plan.guards);
        judgement.plan = Some(Plan::Calls(plan));
        Ok(judgement)
    }
}

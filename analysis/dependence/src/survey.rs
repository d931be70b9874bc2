//! Finds every site of a program, asks the shape analysis for the heaps that they need, and judges
//! each.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashSet;
use uma_effects::{Effects, Instance};
use uma_mil::{Block, CallGraph, FileId, FuncId, Loc, Program};
use uma_shape::{Request, Shapes};

use crate::calls::{CallsSite, groups};
use crate::code::{Body, Code};
use crate::handlers::Handlers;
use crate::handover::Handover;
use crate::judgement::Judgement;
use crate::loops::LoopSite;
use crate::world::World;
use crate::{Obstacle, Site, SiteKind, Verdict};

pub struct Analysis {
    /// In the order of the source.
    pub sites: Vec<Site>,
    /// The heaps that the verdicts rest on: at the end of a loop's preheader, or before a call.
    pub shapes: Shapes,
}

/// `program` has been through `prepare`, and `effects` are its summaries in the base instance.
pub fn analyse(program: &Program, effects: &Effects) -> Analysis {
    let calls = CallGraph::new(program);
    let world = World::new(program, &calls, effects);
    let handlers = Handlers::new(&world, |id| world.costs.is_heavy(id));
    let handovers = Handover::find_all(&world);
    let mut request = Request::default();
    request.low_priority.extend(handovers.iter().flat_map(|handover| handover.methods(&world)));
    let mut analysis = judge_all(&world, &handlers, request, &|judgement, _| judgement);
    for handover in handovers {
        improve_by(&handover, &world, &handlers, &mut analysis.sites);
    }
    analysis
}

/// Takes the better verdicts that the handover's view of the program gives.
fn improve_by(handover: &Handover, world: &World, handlers: &Handlers, sites: &mut [Site]) {
    let view = handover.view(world.program);
    let (calls, effects) = (CallGraph::new(&view), Effects::analyse(&view, Instance::BASE));
    let in_view = World::new(&view, &calls, &effects);
    let handlers_in_view = Handlers::new(&in_view, |id| in_view.costs.is_heavy(id));
    let review = |mut judgement: Judgement, parts: &[(&Code, Option<Block>)]| {
        let is_called = parts.iter().any(|part| handover.is_called_in(world.program, part.0));
        judgement.evidence.handed_up = is_called.then_some(handover.cargo);
        let holds =
            parts.iter().all(|&(code, handler)| handover.covers(world, handlers, code, handler));
        if holds { judgement } else { Judgement::serial(Obstacle::TooLarge, None) }
    };
    for better in judge_all(&in_view, &handlers_in_view, Request::default(), &review).sites {
        let is_worse = |site: &&mut Site| {
            (site.loc, site.kind) == (better.loc, better.kind) && site.verdict > better.verdict
        };
        if let Some(site) = sites.iter_mut().find(is_worse) {
            *site = better;
        }
    }
}

/// Has the last word on a judgement. It is given the site's code, and the handler around it.
type Review<'a> = &'a dyn Fn(Judgement, &[(&Code, Option<Block>)]) -> Judgement;

fn judge_all(world: &World, handlers: &Handlers, mut request: Request, review: Review) -> Analysis {
    let (program, calls) = (world.program, world.calls);
    let (mut loops, mut call_groups) = (Vec::new(), Vec::new());
    for id in calls.bottom_up().filter(|&id| world.costs.is_heavy(id)) {
        let body = Rc::new(Body::new(program, id));
        for (natural, data) in body.loops.iter() {
            if let Some(site) = body.function.blocks[data.header].loop_site {
                loops.push((
                    program.loops[site].loc,
                    LoopSite::new(world, &body, natural, &mut request),
                ));
            }
        }
        for group in groups(world, &body) {
            call_groups
                .push((body.loc(group[0]), CallsSite::new(world, &body, &group, &mut request)));
        }
    }
    let shapes = uma_shape::analyse(program, calls, world.effects, &request);
    let mut sites = Sites { program, found: BTreeMap::new() };
    for (loc, site) in loops {
        let judgement =
            site.map(|site| review(site.judge(world, handlers, &shapes), &[site.code()]));
        sites.add(
            SiteKind::Loop,
            loc,
            judgement.unwrap_or_else(|| Judgement::serial(Obstacle::TooLarge, None)),
        );
    }
    for (loc, site) in call_groups {
        let parts: Vec<_> = site.code().map(|code| (code, None)).collect();
        sites.add(SiteKind::Calls, loc, review(site.judge(world, handlers, &shapes), &parts));
    }
    sites.add_missing_loops(calls);
    Analysis { sites: sites.found.into_values().collect(), shapes }
}

struct Sites<'p> {
    program: &'p Program,
    found: BTreeMap<(FileId, u32, u32), Site>,
}

impl Sites<'_> {
    fn key(&self, loc: Loc) -> (FileId, u32, u32) {
        let at = &self.program.locations[loc];
        (at.file, at.line, at.column)
    }

    /// A site with several copies of its code has the worst verdict of those that a run can reach.
    fn add(&mut self, kind: SiteKind, loc: Loc, Judgement { verdict, evidence, plan }: Judgement) {
        let is_unreached =
            |evidence: &crate::Evidence| matches!(evidence.obstacle, Some(Obstacle::Unreached));
        let method = self.program.locations[loc].method;
        let mut site = Site {
            kind,
            loc,
            method,
            verdict,
            evidence,
            plans: Vec::new(),
            assumed_plans: Vec::new(),
        };
        let mut plans: Vec<_> = plan.into_iter().collect();
        if let Some(mut other) =
            self.found.remove(&self.key(loc)).filter(|other| !is_unreached(&other.evidence))
        {
            plans.retain(|_| !is_unreached(&site.evidence));
            plans.append(&mut other.plans);
            plans.append(&mut other.assumed_plans);
            if is_unreached(&site.evidence) || other.verdict >= site.verdict {
                site = other;
            }
        }
        *(if site.verdict == Verdict::Serial {
            &mut site.assumed_plans
        } else {
            &mut site.plans
        }) = plans;
        self.found.insert(self.key(loc), site);
    }

    /// Lists the loops of which no code is left.
    fn add_missing_loops(&mut self, calls: &CallGraph) {
        let program = self.program;
        let inlined: FxHashSet<FuncId> = program
            .locations
            .values()
            .filter(|at| at.inlined_at.is_some())
            .map(|at| at.method)
            .collect();
        for site in program.loops.values() {
            if !self.found.contains_key(&self.key(site.loc)) {
                let method = program.locations[site.loc].method;
                let obstacle = if calls.is_reachable(method) || inlined.contains(&method) {
                    Obstacle::NeverRepeats
                } else {
                    Obstacle::Unreached
                };
                self.add(SiteKind::Loop, site.loc, Judgement::serial(obstacle, None));
            }
        }
    }
}

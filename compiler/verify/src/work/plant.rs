//! Gives a program a clock of steps, and probes that read it wherever a site starts, goes on or ends.

use uma_dependence::{CallsPlan, LoopPlan, Plan, Site};
use uma_mil::{
    BinaryOp, Block, Cfg, Constant, Function, Native, Op, Program, Static, StaticId, Storage,
    Terminator, Ty,
};

use crate::planter::{Planter, Spot};

#[derive(Clone, Copy)]
pub enum Event {
    /// An iteration or a call starts: the first of its visit, or any call.
    Start {
        site: usize,
    },
    /// One ends. So many of its steps have to run in program order.
    PartEnds {
        site: usize,
        in_order: u64,
    },
    /// A loop with no call or loop inside has no probe in its body, which takes at most `body` steps.
    FlatLoopEnds {
        site: usize,
        body: u64,
        in_order: u64,
    },
    Leave {
        site: usize,
    },
    /// Control is here, so all deeper frames have ended.
    Resume,
}

struct Clocked<'a> {
    planter: Planter<'a, Event>,
    clock: StaticId,
}

pub fn instrument(program: &Program, sites: &[Site]) -> (Program, Vec<Event>) {
    let (mut instrumented, mut events) = (program.clone(), Vec::new());
    let clock = Static {
        name: "steps".into(),
        owner: program.known.object,
        storage: Storage::Long,
        is_final: false,
    };
    let clock = instrumented.statics.push(clock);
    let mut plans = cranelift_entity::SecondaryMap::<_, Vec<_>>::new();
    for (index, site) in sites.iter().enumerate() {
        for plan in site.plans.iter().chain(&site.assumed_plans) {
            let (Plan::Loop(LoopPlan { function, .. }) | Plan::Calls(CallsPlan { function, .. })) =
                plan;
            plans[*function].push((index, plan));
        }
    }
    for (id, function) in program.functions.iter().filter(|(_, function)| function.has_body()) {
        let cfg = Cfg::new(function);
        let mut clocked = Clocked {
            planter: Planter::new(id, function, cfg.reverse_postorder(), &mut events),
            clock,
        };
        clocked.plant_resumptions(id == program.known.entry || id == program.known.report_uncaught);
        for &(site, plan) in &plans[id] {
            match plan {
                Plan::Loop(plan) => clocked.plant_loop(site, plan, &cfg),
                Plan::Calls(plan) => clocked.plant_calls(site, plan),
            }
        }
        let mut counting = clocked.planter.finish();
        for &block in cfg.reverse_postorder() {
            advance_clock(&mut counting, block, clock, steps(function, block));
        }
        instrumented.functions[id] = counting;
    }
    (instrumented, events)
}

fn steps(function: &Function, block: Block) -> u64 {
    let insts = function.blocks[block].insts.iter();
    1 + insts.filter(|&&inst| !matches!(function.op(inst), Op::Const(_) | Op::Check(_))).count()
        as u64
}

fn advance_clock(function: &mut Function, block: Block, clock: StaticId, steps: u64) {
    let first = usize::from(function.is_handler(block));
    let loc = function.loc;
    let old = function.add_value(Op::GetStatic(clock), Some(Ty::I64), loc);
    let step = function.add_value(Op::Const(Constant::I64(steps as i64)), Some(Ty::I64), loc);
    let new = function.add_value(Op::Binary(BinaryOp::Add, old, step), Some(Ty::I64), loc);
    let store = function.add_value(Op::SetStatic(clock, new), None, loc);
    function.blocks[block].insts.splice(first..first, [old, step, new, store]);
}

impl Clocked<'_> {
    fn plant(&mut self, spot: Spot, event: Event) {
        let now = self.planter.compute(Op::GetStatic(self.clock), Ty::I64);
        self.planter.plant(spot, event, [now]);
    }

    /// At handlers, and wherever the run may end.
    fn plant_resumptions(&mut self, is_outermost: bool) {
        let function = self.planter.original;
        for &block in self.planter.blocks {
            let data = &function.blocks[block];
            if function.is_handler(block) {
                self.plant(Spot::Start(block), Event::Resume);
            }
            if is_outermost && matches!(data.terminator, Terminator::Return(_)) {
                self.plant(Spot::End(block), Event::Resume);
            }
            for &inst in data
                .insts
                .iter()
                .filter(|&&inst| matches!(function.op(inst), Op::Native(Native::Exit, _)))
            {
                self.plant(Spot::Before(inst), Event::Resume);
            }
        }
    }

    fn plant_loop(&mut self, site: usize, plan: &LoopPlan, cfg: &Cfg) {
        let function = self.planter.original;
        let is_plain = |&block: &Block| {
            let calls = function.blocks[block]
                .insts
                .iter()
                .any(|&inst| matches!(function.op(inst), Op::Call(..)));
            !calls && (block == plan.header || !cfg.is_loop_header(block))
        };
        let is_flat = plan.blocks.iter().all(is_plain);
        let walk = if plan.trip_count.is_some() { 0 } else { plan.head.values.len() };
        let in_order = (walk + plan.tail.values.len()) as u64;
        for &from in cfg.predecessors(plan.header) {
            if !plan.blocks.contains(&from) {
                self.plant(Spot::End(from), Event::Start { site });
            } else if !is_flat {
                self.plant(Spot::End(from), Event::PartEnds { site, in_order });
            }
        }
        let body = plan.blocks.iter().map(|&block| steps(function, block)).sum();
        self.plant_exits(
            &plan.blocks,
            if is_flat {
                Event::FlatLoopEnds { site, body, in_order }
            } else {
                Event::Leave { site }
            },
        );
    }

    fn plant_calls(&mut self, site: usize, plan: &CallsPlan) {
        for &call in &plan.calls {
            self.plant(Spot::Before(call), Event::Start { site });
            self.plant(Spot::After(call), Event::PartEnds { site, in_order: 0 });
        }
        plan.calls
            .last()
            .into_iter()
            .for_each(|&last| self.plant(Spot::After(last), Event::Leave { site }));
        self.plant_exits(&plan.blocks, Event::Leave { site });
    }

    fn plant_exits(&mut self, blocks: &[Block], event: Event) {
        let function = self.planter.original;
        for &from in blocks {
            for edge in function.blocks[from]
                .terminator
                .edges()
                .iter()
                .filter(|edge| !blocks.contains(&edge.target))
            {
                let to = edge.target;
                self.plant(
                    if function.is_handler(to) { Spot::Start(to) } else { Spot::Edge(from, to) },
                    event,
                );
            }
        }
    }
}

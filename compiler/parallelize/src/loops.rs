//! A loop site: the functions that the scheduler runs it with.

mod gate;
mod resume;
mod slice;
mod tail;
mod template;

use cranelift_entity::EntitySet;
use uma_dependence::{Carried, Guard, LoopPlan, Reduction, Step, TripCount};
use uma_mil::{Block, Cfg, Constant, FuncId, Function, Op, Program, Terminator, Ty, Value};
use uma_runtime::schedule::protocol::{self, MOST_VARIABLES, Role, TRANSFER_WORDS, Variable};

use self::template::Template;
use crate::Refusal;
use crate::cost::{Costs, WORTH_SHARING};
use crate::mapping::Mapping;

/// What it costs to log a value and read it back.
const LOGGING_COST: u64 = 4;

pub(crate) struct LoopSite<'a> {
    pub plan: &'a LoopPlan,
    pub shape: protocol::Loop,
    pub widest_gate: i32,
    is_recursive: bool,
    has_own_handlers: bool,
    counted: Option<Counted>,
    /// In the original function's ids.
    inputs: Vec<Value>,
    /// From the original function to the loop's own functions.
    pub mapping: Mapping,
    /// The blocks of those that have a part in the tail, and so cannot hold another site.
    pub tail_blocks: EntitySet<Block>,
    /// The nested roles are missing, as they need the other sites.
    pub roles: [Option<FuncId>; Role::COUNT],
    guards: Vec<FuncId>,
}

/// A trip count that a gate can work out before the loop.
#[derive(Clone, Copy)]
struct Counted {
    trips: TripCount,
    /// The counter's index among the header's parameters.
    variable: usize,
    step: i64,
}

impl<'a> LoopSite<'a> {
    pub fn new(
        program: &mut Program,
        costs: Option<&Costs>,
        plan: &'a LoopPlan,
        is_recursive: bool,
    ) -> Result<LoopSite<'a>, Refusal> {
        let original = &program.functions[plan.function];
        let has_own_handlers = plan.blocks.iter().any(|&block| original.is_handler(block));
        let counted = Counted::of(original, plan);
        let template = Template::new(original, plan, counted)?;
        let distinct = plan.guards.iter().filter_map(|guard| match guard {
            Guard::Distinct { value, slice } => Some(template.keys(*value, slice)),
            _ => None,
        });
        let guards: Vec<Function> = distinct.collect::<Result<_, _>>()?;
        let has_tail = !plan.tail.is_empty() || plan.carried.contains(&Carried::Tail);
        let shape = protocol::Loop {
            variables: plan.carried.iter().map(|&carried| variable(carried)).collect(),
            counting: counted.map(|counted| protocol::Counting {
                variable: counted.variable,
                is_inclusive: counted.trips.inclusive,
                is_long: original.values[counted.trips.counter].ty == Some(Ty::I64),
            }),
            inputs: template.inputs.len(),
            guards: guards.len(),
            has_tail,
            stops_itself: template.stops_itself(),
        };
        if shape.variables.len() > MOST_VARIABLES || shape.words() > TRANSFER_WORDS {
            return Err(Refusal::TooWide);
        }
        let ordered = has_tail.then(|| template.ordered()).transpose()?;
        let logged = ordered.as_ref().map_or(0, |ordered| ordered.words);
        let least_trips = match costs {
            Some(costs) => least_trips(program, costs, &template, &shape, logged)?,
            None => 2,
        };
        let widest_gate = counted.map_or(Ok(0), |c| c.gate_for(original, plan, least_trips))?;

        let mut bodies = vec![(Role::Run, template.whole())];
        if counted.is_none() {
            bodies.push((Role::Walk, template.walk()?));
        }
        let mut tail_blocks = EntitySet::new();
        if let Some(ordered) = ordered {
            bodies.extend([(Role::Bulk, ordered.bulk), (Role::Replay, ordered.replay)]);
            tail_blocks = ordered.blocks;
        }
        // A plan that its stages do not fit must cost speed, and not the result.
        let mut all = bodies.iter().map(|body| &body.1).chain(&guards);
        all.try_for_each(|body| program.verify_body(plan.function, body))
            .map_err(|_| Refusal::Entangled)?;

        let Template { inputs, mapping, .. } = template;
        let mut roles = [None; Role::COUNT];
        for (role, body) in bodies {
            roles[role as usize] = Some(program.functions.push(body));
        }
        let guards = guards.into_iter().map(|body| program.functions.push(body)).collect();
        Ok(LoopSite {
            plan,
            shape,
            widest_gate,
            is_recursive,
            has_own_handlers,
            counted,
            inputs,
            mapping,
            tail_blocks,
            roles,
            guards,
        })
    }

    pub fn guards(&self) -> &[FuncId] {
        &self.guards
    }
}

fn variable(carried: Carried) -> Variable {
    match carried {
        Carried::Counter(_) | Carried::Cursor | Carried::Head => Variable::Head,
        Carried::Tail => Variable::Tail,
        Carried::Reduction(reduction) => Variable::Reduction(match reduction {
            Reduction::Add => protocol::Reduction::Add,
            Reduction::Mul => protocol::Reduction::Mul,
            Reduction::Xor => protocol::Reduction::Xor,
            Reduction::And => protocol::Reduction::And,
            Reduction::Or => protocol::Reduction::Or,
            Reduction::Min => protocol::Reduction::Min,
            Reduction::Max => protocol::Reduction::Max,
            Reduction::Flag => protocol::Reduction::Flag,
        }),
    }
}

/// The fewest iterations that can be worth sharing, unless no number is.
fn least_trips(
    program: &Program,
    costs: &Costs,
    template: &Template,
    shape: &protocol::Loop,
    logged_words: usize,
) -> Result<u64, Refusal> {
    let cfg = Cfg::new(&template.function);
    let cost = |counts: &dyn Fn(Value) -> bool| {
        let blocks = template.blocks.iter().copied().filter(|&b| template.post.reaches_end(b));
        costs.of_blocks(program, &template.function, &cfg, blocks, counts)
    };
    let is_serial = |value| template.head.has(value) || template.tail.has(value);
    let Some(bulk) = cost(&|value| !is_serial(value)) else { return Ok(2) };
    let walk = if shape.counting.is_some() { Some(0) } else { cost(&|v| template.head.has(v)) };
    let serial = walk.zip(cost(&|value| template.tail.has(value))).map(|(a, b)| a + b);
    let overhead = LOGGING_COST * (logged_words + 4 * shape.guards) as u64;
    match serial {
        Some(serial) if bulk >= 2 * (serial + overhead) => Ok((WORTH_SHARING / (bulk + 2)).max(2)),
        _ => Err(Refusal::MostlySerial),
    }
}

impl Counted {
    /// The gate works out the bound first, so the header may do nothing else that shows before it.
    fn of(function: &Function, plan: &LoopPlan) -> Option<Counted> {
        let trips = plan.trip_count?;
        let header = &function.blocks[plan.header];
        let variable = header.params.iter().position(|&param| param == trips.counter)?;
        let Carried::Counter(Step::Constant(step)) = plan.carried[variable] else { return None };
        let is_quiet =
            |inst: &Value| plan.head.values.contains(inst) || !function.op(*inst).has_effect();
        let only_counts =
            !plan.carried.iter().any(|c| matches!(c, Carried::Cursor | Carried::Head));
        let tests = matches!(header.terminator, Terminator::Branch { .. });
        let counted = Counted { trips, variable, step };
        (step != 0 && only_counts && tests && counted.prelude(function, plan).iter().all(is_quiet))
            .then_some(counted)
    }

    /// The header's instructions as far as the bound.
    fn prelude<'a>(&self, function: &'a Function, plan: &LoopPlan) -> &'a [Value] {
        let insts = &function.blocks[plan.header].insts;
        &insts[..insts.iter().position(|&inst| inst == self.trips.bound).map_or(0, |at| at + 1)]
    }

    /// The least distance from start to bound that gives `trips` iterations, if it can be reached.
    fn gate_for(&self, function: &Function, plan: &LoopPlan, trips: u64) -> Result<i32, Refusal> {
        let distance = (trips - 1).saturating_mul(self.step.unsigned_abs());
        let least = distance.saturating_add((!self.trips.inclusive).into());
        let constant = |value| match *function.op(value) {
            Op::Const(Constant::I32(number)) => Some(number),
            _ => None,
        };
        // Blocks are in reverse postorder, so the preheader is the nearest one that jumps here.
        let earlier = function.blocks.values().take(plan.header.as_u32() as usize);
        let start = earlier.rev().find_map(|block| match &block.terminator {
            Terminator::Jump(edge) if edge.target == plan.header => Some(edge.args[self.variable]),
            _ => None,
        });
        match start.and_then(constant).zip(constant(self.trips.bound)) {
            Some((start, bound)) if u64::from(start.abs_diff(bound)) < least => {
                Err(Refusal::TooSmall)
            }
            _ => Ok(i32::try_from(least).unwrap_or(i32::MAX)),
        }
    }
}

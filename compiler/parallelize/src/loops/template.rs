//! A loop copied into a function of its own, from which each of its roles is cut:
//!
//! ```text
//! entry:           load the inputs and the variables
//! top(variables):  if the count is reached, go to stop
//!                  ...the loop's blocks; the latch goes to top, and every exit to stop...
//! stop:            store the variables, and return how many iterations reached the latch
//! ```

use cranelift_entity::EntitySet;
use uma_dependence::{Carried, LoopPlan, Stage};
use uma_mil::{
    BinaryOp, Block, Cfg, Comparison, Edge, Function, Loc, Op, PostDominators, Terminator, Ty,
    Value,
};

use super::Counted;
use crate::Refusal;
use crate::builder::{Builder, new_function};
use crate::copying::copy_into;
use crate::mapping::Mapping;

/// A stage in the template's ids.
#[derive(Clone, Default)]
pub(super) struct Part {
    pub values: EntitySet<Value>,
    pub branches: EntitySet<Block>,
}

impl Part {
    pub fn has(&self, value: Value) -> bool {
        self.values.contains(value)
    }
}

pub(super) struct Template<'a> {
    plan: &'a LoopPlan,
    pub function: Function,
    pub loc: Loc,
    pub mapping: Mapping,
    /// In the original function's ids.
    pub inputs: Vec<Value>,
    /// The copies of the plan's blocks.
    pub blocks: Vec<Block>,
    pub top: Block,
    pub latch: Block,
    /// It is empty until [`Template::finish`] has been called.
    pub stop: Block,
    /// Within one iteration.
    pub post: PostDominators,
    pub head: Part,
    pub tail: Part,
    variables_address: Value,
    /// The last parameter: a log, or the room for a guard's keys.
    pub log: Value,
    /// How many iterations have reached the latch.
    pub done: Value,
    /// What `stop` returns.
    result: Value,
}

impl<'a> Template<'a> {
    pub fn new(
        original: &Function,
        plan: &'a LoopPlan,
        counted: Option<Counted>,
    ) -> Result<Template<'a>, Refusal> {
        let loc = original.blocks[plan.header].terminator_loc;
        let (mut function, params) =
            new_function(original, "loop", vec![Ty::I64; 4], Some(Ty::I64));
        let [inputs_address, variables_address, count, log] = params[..] else { unreachable!() };
        let (entry, top, stop) = (function.entry(), function.add_block(), function.add_block());
        let mut mapping = copy_loop(original, plan, &mut function, stop)?;
        let blocks: Vec<Block> = plan.blocks.iter().map(|block| mapping.blocks[block]).collect();
        let header = mapping.blocks[&plan.header];

        let mut code = Builder::at(&mut function, entry, loc);
        let mut inputs = Vec::new();
        for &block in &blocks {
            let mut used = Vec::new();
            code.function.for_each_use(block, |value| used.push(value));
            for value in used {
                mapping.values.entry(value).or_insert_with(|| match original.constant(value) {
                    Some(constant) => code.constant(constant),
                    None => {
                        inputs.push(value);
                        let ty = original.values[value].ty.unwrap_or(Ty::I32);
                        code.load(inputs_address, inputs.len() - 1, ty)
                    }
                });
            }
            code.function.map_uses(block, |value| mapping.values[&value]);
        }

        let types: Vec<Ty> =
            code.function.blocks[header].params.iter().map(|&p| code.ty(p)).collect();
        let load = |(word, &ty)| code.load(variables_address, word, ty);
        let starts: Vec<Value> = types.iter().enumerate().map(load).collect();
        let variables: Vec<Value> = types.iter().map(|&ty| code.add_param(top, ty)).collect();
        let done = code.add_param(top, Ty::I64);
        let end = counted.map(|counted| {
            let ty = types[counted.variable];
            let (count, step) = (code.convert(count, ty), code.integer(ty, counted.step));
            let distance = code.binary(BinaryOp::Mul, count, step);
            let test = if counted.step > 0 { Comparison::Lt } else { Comparison::Gt };
            let end = code.binary(BinaryOp::Add, starts[counted.variable], distance);
            (test, variables[counted.variable], end)
        });
        let zero = code.integer(Ty::I64, 0);
        code.jump(top, starts.into_iter().chain([zero]));

        code.block = top;
        let (test, progress, end) = end.unwrap_or((Comparison::Lt, done, count));
        let condition = code.compare(test, progress, end);
        let next = code.offset(done, 1);
        let (then, otherwise) = (Edge::new(header, variables), Edge::new(stop, []));
        code.end(Terminator::Branch { condition, then, otherwise });
        let latch =
            close_loop(&mut function, &blocks, header, top, next).ok_or(Refusal::Entangled)?;
        if counted.is_some() {
            let terminator = &mut function.blocks[header].terminator;
            let staying = terminator.edges().into_iter().find(|edge| edge.target != stop).cloned();
            *terminator = Terminator::Jump(staying.ok_or(Refusal::Entangled)?);
        }

        let post = PostDominators::towards(&Cfg::new(&function), |block| block == latch);
        let mut template = Template {
            plan,
            function,
            loc,
            mapping,
            inputs,
            blocks,
            top,
            latch,
            stop,
            post,
            head: Part::default(),
            tail: Part::default(),
            variables_address,
            log,
            done,
            result: if counted.is_some() { count } else { done },
        };
        template.head = template.part(&plan.head, is_in_head);
        template.tail = template.part(&plan.tail, |carried| carried == Carried::Tail);
        Ok(template)
    }

    /// A stage, with the variables that `carries` picks.
    pub fn part(&self, stage: &Stage, carries: impl Fn(Carried) -> bool) -> Part {
        let mut part = Part::default();
        part.values.extend(stage.values.iter().filter_map(|v| self.mapping.values.get(v)).copied());
        part.branches
            .extend(stage.branches.iter().filter_map(|b| self.mapping.blocks.get(b)).copied());
        for block in [self.top, self.mapping.blocks[&self.plan.header]] {
            let params = self.function.blocks[block].params.iter().zip(&self.plan.carried);
            part.values
                .extend(params.filter(|(_, carried)| carries(**carried)).map(|pair| *pair.0));
        }
        part
    }

    /// Fills in the `stop` block of a copy, which stores the variables that `keeps` picks.
    pub fn finish(
        &self,
        mut function: Function,
        name: &str,
        keeps: impl Fn(Value) -> bool,
    ) -> Function {
        function.name = format!("{}.{name}", function.name);
        let mut code = Builder::at(&mut function, self.stop, self.loc);
        let variables = &self.function.blocks[self.top].params[..self.plan.carried.len()];
        for (word, &variable) in variables.iter().enumerate().filter(|pair| keeps(*pair.1)) {
            code.store(self.variables_address, word, variable);
        }
        code.end(Terminator::Return(Some(self.result)));
        function
    }

    pub fn whole(&self) -> Function {
        self.finish(self.function.clone(), "run", |_| true)
    }

    /// Whether an iteration that leaves the loop has done nothing that it cannot do again.
    pub fn stops_itself(&self) -> bool {
        let (function, cfg) = (&self.function, Cfg::new(&self.function));
        let mut seen = EntitySet::new();
        seen.insert(self.top);
        let mut pending = cfg.predecessors(self.stop).to_vec();
        while let Some(block) = pending.pop() {
            if !seen.insert(block) {
                continue;
            }
            let can_repeat = |&inst: &Value| {
                let op = function.op(inst);
                self.head.has(inst) || !op.has_effect() || matches!(op, Op::Check(_))
            };
            if !function.blocks[block].insts.iter().all(can_repeat) {
                return false;
            }
            pending.extend(cfg.predecessors(block));
        }
        true
    }
}

pub(super) fn is_in_head(carried: Carried) -> bool {
    matches!(carried, Carried::Counter(_) | Carried::Cursor | Carried::Head)
}

/// The copies still use the original's values. What was thrown out of the loop is now thrown out of
/// the function, so the plan's handler must have covered all of it.
fn copy_loop(
    original: &Function,
    plan: &LoopPlan,
    function: &mut Function,
    stop: Block,
) -> Result<Mapping, Refusal> {
    let mapping = copy_into(function, original, &plan.blocks);
    for &block in &plan.blocks {
        let data = &original.blocks[block];
        let unguarded = data.insts.iter().filter(|&&inst| original.guarded(block) != Some(inst));
        if plan.unwind.is_some() && unguarded.into_iter().any(|&i| original.op(i).may_throw()) {
            return Err(Refusal::Entangled);
        }
        let terminator = &mut function.blocks[mapping.blocks[&block]].terminator;
        if let Terminator::Invoke { normal, unwind } = &data.terminator
            && !mapping.blocks.contains_key(&unwind.target)
        {
            if plan.unwind.as_ref() != Some(unwind) {
                return Err(Refusal::Entangled);
            }
            let throws =
                original.guarded(block).is_some_and(|i| matches!(original.op(i), Op::Throw(_)));
            *terminator =
                if throws { Terminator::Unreachable } else { Terminator::Jump(normal.clone()) };
        }
        for edge in terminator.edges_mut() {
            match mapping.blocks.get(&edge.target) {
                Some(&target) => edge.target = target,
                None => *edge = Edge::new(stop, []),
            }
        }
    }
    Ok(mapping)
}

/// Sends the latch to `top`, which takes over the loop's mark, and returns the latch.
fn close_loop(
    function: &mut Function,
    blocks: &[Block],
    header: Block,
    top: Block,
    done: Value,
) -> Option<Block> {
    function.blocks[top].loop_site = function.blocks[header].loop_site.take();
    blocks.iter().copied().find(|&block| match &mut function.blocks[block].terminator {
        Terminator::Jump(edge) if edge.target == header => {
            edge.target = top;
            edge.args.push(done);
            true
        }
        _ => false,
    })
}

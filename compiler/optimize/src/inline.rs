//! Which calls to inline. A callee is measured once its own passes are done, so sizes bound the
//! growth of the whole program.

mod dispatch;
mod recursion;
mod splice;

use cranelift_entity::{EntitySet, SecondaryMap};
use uma_mil::{
    Block, CallGraph, Callee, Cfg, Dominators, FuncId, Function, LoopForest, Op, Program,
    Terminator, Value,
};

pub(crate) use dispatch::expand_virtual_calls;
pub(crate) use recursion::unfold;

/// Sizes are counted in instructions and branches, without constants, checks and failure paths.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    /// Leaves alone what the proofs want to see as it is: users' loops, calls around recursion, and
    /// the opaque parts of the library.
    pub keeps_sites: bool,
    /// No larger than a call, and so always inlined.
    tiny: usize,
    small: usize,
    /// For a call in a loop.
    repeated: usize,
    /// For a callee that makes an object or is handed a new one, which may then dissolve.
    dissolving: usize,
}

impl Policy {
    pub const BEFORE_PROOFS: Policy =
        Policy { keeps_sites: true, tiny: 6, small: 30, repeated: 30, dissolving: 120 };
    pub const AFTER_PROOFS: Policy =
        Policy { keeps_sites: false, repeated: 80, ..Policy::BEFORE_PROOFS };
}

#[derive(Clone, Copy)]
struct Candidate {
    size: usize,
    /// With everything counted.
    cost: usize,
    is_constructor: bool,
    /// It is mostly used once or twice, where inlining would only lengthen compilation.
    is_opaque: bool,
    returns_new_object: bool,
}

pub(crate) struct Inliner {
    policy: Policy,
    candidates: SecondaryMap<FuncId, Option<Candidate>>,
    /// The library's functions that rearrange references in a loop, or call one that does. The shape
    /// analysis takes those more easily one at a time.
    relinks: SecondaryMap<FuncId, bool>,
}

impl Inliner {
    pub fn new(program: &Program, policy: Policy) -> Inliner {
        let candidates = SecondaryMap::with_capacity(program.functions.len());
        Inliner { policy, candidates, relinks: SecondaryMap::new() }
    }

    /// Considers a function for inlining from now on. It must be compact.
    pub fn offer(&mut self, program: &Program, calls: &CallGraph, id: FuncId) {
        let function = &program.functions[id];
        self.relinks[id] = program.is_library(id)
            && (stores_references_in_loop(function)
                || calls.callees(id).iter().any(|&to| self.relinks[to] && !program.is_opaque(to)));
        let allowed = function.has_body() && self.is_allowed(program, calls, id);
        self.candidates[id] = allowed
            .then(|| measure(function, program.is_opaque(id)))
            .flatten()
            .filter(|candidate| candidate.size <= self.policy.dissolving);
    }

    fn is_allowed(&self, program: &Program, calls: &CallGraph, id: FuncId) -> bool {
        let is_users = |id: FuncId| !program.functions[id].is_synthetic && !program.is_library(id);
        let function = &program.functions[id];
        let makes_exception = function.name == "<init>"
            && program.is_subtype(function.owner, program.known.throwable);
        if makes_exception
            || function.is_never_inlined
            || starts_with_service(function)
            || function.name == "<clinit>"
            || calls.callees(id).contains(&id) && calls_directly(function, id)
            || self.policy.keeps_sites && is_users(id) && calls.is_recursive(id)
        {
            return false;
        }
        let starts_recursion = is_users(id)
            && calls.callees(id).iter().any(|&to| is_users(to) && calls.is_recursive(to));
        let has_loop_site = function.blocks.values().any(|block| block.loop_site.is_some());
        let is_kept = program.is_opaque(id) || has_loop_site || starts_recursion;
        !(self.policy.keeps_sites && (is_kept || self.relinks[id] && !is_users(id)))
    }

    /// How much a function may grow by callees that are not tiny.
    pub fn budget(&self, function: &Function) -> usize {
        1500 + 2 * function.blocks.values().map(|block| block.insts.len()).sum::<usize>()
    }

    /// Inlines one level of calls, and tells whether there were any.
    pub fn run(
        &self,
        program: &mut Program,
        id: FuncId,
        function: &mut Function,
        budget: &mut usize,
    ) -> bool {
        let cfg = Cfg::new(function);
        let candidate = |op: &Op| match *op {
            Op::Call(Callee::Direct(callee), _) if callee != id => self.candidates[callee],
            _ => None,
        };
        let cold = cold_blocks(function, &cfg);
        let loops = LoopForest::new(&cfg, &Dominators::new(&cfg));
        let escaping = escaping_values(function, &cfg, |op| candidate(op).is_some());
        // Objects that can dissolve matter most, so their calls get the budget first.
        let mut calls = Vec::new();
        for &block in cfg.reverse_postorder() {
            for (index, &inst) in function.blocks[block].insts.iter().enumerate() {
                let op = function.op(inst);
                let Some(callee) = candidate(op) else { continue };
                let is_local = |value| match *function.op(value) {
                    Op::NewArray { length, .. } => {
                        !self.policy.keeps_sites && function.constant(length).is_some()
                    }
                    ref op => matches!(op, Op::New(_)),
                };
                let dissolves = callee.returns_new_object && !escaping.contains(inst)
                    || op.operands().into_iter().any(|a| is_local(a) && !escaping.contains(a));
                let usual = if loops.innermost(block).is_some() {
                    self.policy.repeated
                } else {
                    self.policy.small
                };
                let limit = match () {
                    _ if callee.is_opaque && loops.innermost(block).is_none() => self.policy.tiny,
                    _ if callee.is_opaque => self.policy.small / 2,
                    _ if dissolves => self.policy.dissolving,
                    _ if cold.contains(block) => self.policy.tiny,
                    _ if callee.is_constructor || callee.returns_new_object => {
                        usual.max(2 * self.policy.small)
                    }
                    _ => usual,
                };
                if callee.size <= limit {
                    let is_free =
                        callee.size <= self.policy.tiny && callee.cost <= self.policy.small;
                    calls.push((!dissolves, block, index, if is_free { 0 } else { callee.cost }));
                }
            }
        }
        calls.sort_by_key(|call| call.0);
        calls.retain(|call| budget.checked_sub(call.3).map(|left| *budget = left).is_some());
        // From the back, so that splitting a block leaves the earlier indices valid.
        calls.sort_by_key(|&(_, block, index, _)| std::cmp::Reverse((block, index)));
        for &(_, block, index, _) in &calls {
            splice::inline_call(program, function, block, index);
        }
        !calls.is_empty()
    }
}

/// The scheduler counts on the frames of the functions that start by calling it.
fn starts_with_service(function: &Function) -> bool {
    let first = function.blocks.values().take(1).flat_map(|entry| &entry.insts);
    first.map(|&inst| function.op(inst)).any(|op| matches!(op, Op::Service(..)))
}

fn stores_references_in_loop(function: &Function) -> bool {
    let cfg = Cfg::new(function);
    let loops = LoopForest::new(&cfg, &Dominators::new(&cfg));
    let mut blocks = loops.iter().filter(|(_, data)| data.depth == 1).flat_map(|(_, l)| &l.blocks);
    blocks.any(|&block| {
        function.blocks[block].insts.iter().any(|&inst| match *function.op(inst) {
            Op::SetField { value, .. } | Op::SetElement { value, .. } => function.is_ref(value),
            _ => false,
        })
    })
}

fn calls_directly(function: &Function, callee: FuncId) -> bool {
    let mut ops = function.values.values().map(|data| &data.op);
    ops.any(|op| matches!(*op, Op::Call(Callee::Direct(target), _) if target == callee))
}

/// `None` for a function that never returns.
fn measure(function: &Function, is_opaque: bool) -> Option<Candidate> {
    let cfg = Cfg::new(function);
    let (cold, gated) = (cold_blocks(function, &cfg), gated_blocks(function, &cfg));
    let mut candidate = Candidate {
        size: 0,
        cost: function.values.len() + function.blocks.len(),
        is_constructor: function.name == "<init>",
        is_opaque,
        returns_new_object: false,
    };
    let mut returns = false;
    for (_, data) in
        function.blocks.iter().filter(|&(block, _)| !cold.contains(block) && !gated.contains(block))
    {
        let sizes = data.insts.iter().map(|&inst| match function.op(inst) {
            Op::Const(_) | Op::Check(_) | Op::Context | Op::LoadRaw { .. } => 0,
            Op::Call(..) | Op::New(_) | Op::NewArray { .. } => 3,
            _ => 1,
        });
        candidate.size += sizes.sum::<usize>() + data.terminator.edges().len().saturating_sub(1);
        if let Terminator::Return(result) = data.terminator {
            returns = true;
            candidate.returns_new_object |=
                result.is_some_and(|value| matches!(function.op(value), Op::New(_)));
        }
    }
    returns.then_some(candidate)
}

/// The blocks behind the gate of a parallel site, which must not keep a function from being inlined.
fn gated_blocks(function: &Function, cfg: &Cfg) -> EntitySet<Block> {
    let mut gated = EntitySet::new();
    for &block in &cfg.reverse_postorder()[1..] {
        let mut ops = function.blocks[block].insts.iter().map(|&inst| function.op(inst));
        let mut before = cfg.predecessors(block).iter().copied();
        if ops.any(|op| matches!(op, Op::Service(..)))
            || before.all(|from| gated.contains(from) || cfg.is_back_edge(from, block))
        {
            gated.insert(block);
        }
    }
    gated
}

/// The blocks from which every path soon throws.
fn cold_blocks(function: &Function, cfg: &Cfg) -> EntitySet<Block> {
    let mut cold = EntitySet::new();
    for &block in cfg.reverse_postorder().iter().rev() {
        if !matches!(function.blocks[block].terminator, Terminator::Return(_))
            && cfg.successors(block).iter().all(|&next| cold.contains(next))
        {
            cold.insert(block);
        }
    }
    cold
}

/// The values that would still be needed as whole objects if all candidates were inlined.
fn escaping_values(
    function: &Function,
    cfg: &Cfg,
    is_candidate: impl Fn(&Op) -> bool,
) -> EntitySet<Value> {
    let mut escaping = EntitySet::new();
    for &block in cfg.reverse_postorder() {
        let data = &function.blocks[block];
        for op in data.insts.iter().map(|&inst| function.op(inst)) {
            match *op {
                Op::SetField { object, .. } if matches!(function.op(object), Op::New(_)) => {}
                Op::SetField { value, .. } => escaping.extend([value]),
                // The class of a new receiver is known, so the call is about to become direct.
                Op::Call(Callee::Virtual(_), ref args) => {
                    escaping.extend(args[1..].iter().copied())
                }
                Op::SetElement { value, .. } => escaping.extend([value]),
                Op::GetElement { .. }
                | Op::GetField { .. }
                | Op::Check(_)
                | Op::Compare(..)
                | Op::InstanceOf { .. } => {}
                _ if is_candidate(op) => {}
                _ => escaping.extend(op.operands()),
            }
        }
        data.terminator.for_each_use(|value| escaping.extend([value]));
    }
    escaping
}

//! A plain copy of a serial loop that leads to sites, for as long as their visits are tiny.
//!
//! Even a closed gate slows a visit of a few nanoseconds, mostly by what the optimizer cannot do
//! around it. The copy has no gates and calls plain versions, at one test an iteration.

mod outline;

use cranelift_entity::EntitySet;
use uma_dependence::Guard;
use uma_mil::{
    Block, Callee, Cfg, Comparison, DefUse, Dominators, Edge, FuncId, Function, Liveness, LoopData,
    LoopForest, Op, Program, Redefinitions, Terminator, Ty, Value,
};
use uma_runtime::schedule::protocol::{BYPASS_ENDED, BYPASS_STARTS, BYPASS_UNTRIED, symbol};

use self::outline::{Exit, Outline};
use crate::builder::{Builder, unlisted_loc};
use crate::{Accepted, Code};

/// How many iterations run with their gates between two questions to the scheduler.
const WINDOW: usize = 64;
/// A longer body hides the cost of its gates.
const MOST_INSTRUCTIONS: usize = 400;
/// What the gated loop carries besides: the iterations left in its window, and the scheduler's word.
const STATE: [Ty; 2] = [Ty::I32, Ty::I64];

/// Gives a copy to each loop that lies in no shared loop, and has a block of a site or a call that
/// `leads_to_site`.
pub(crate) fn add_bypasses(
    program: &mut Program,
    function: &mut Function,
    sites: &[&Accepted],
    leads_to_site: impl Fn(FuncId) -> bool,
    redefinitions: &mut Redefinitions,
) {
    let cfg = Cfg::new(function);
    let loops = LoopForest::new(&cfg, &Dominators::new(&cfg));
    let (mut in_shared_loop, mut in_site) = (EntitySet::new(), EntitySet::new());
    for site in sites {
        match &site.code {
            Code::Loop(code) => in_shared_loop.extend(code.plan.blocks.iter().copied()),
            Code::Calls(code) => in_site.extend(code.plan.blocks.iter().copied()),
        }
    }
    in_site.extend(in_shared_loop.iter());
    let is_suitable = |data: &&LoopData| {
        let insts = || data.blocks.iter().flat_map(|&block| &function.blocks[block].insts);
        let has_gates = data.blocks.iter().any(|&block| in_site.contains(block))
            || insts().any(|&inst| {
                let op = function.op(inst);
                matches!(op, Op::Call(..)) && program.callees(op).into_iter().any(&leads_to_site)
            });
        has_gates
            && !feeds_later_guard(function, data, sites)
            && data.preheader().is_some_and(|block| !in_shared_loop.contains(block))
            && !in_shared_loop.contains(data.header)
            && insts().count() <= MOST_INSTRUCTIONS
    };
    let chosen: Vec<&LoopData> = loops.iter().map(|(_, data)| data).filter(is_suitable).collect();
    if chosen.is_empty() {
        return;
    }
    let def_use = DefUse::new(function, &cfg);
    let live = Liveness::new(function, &cfg, &def_use);
    let outlines: Vec<_> = chosen.iter().map(|data| Outline::new(function, data, &live)).collect();
    let unlisted = unlisted_loc(program);
    for (data, outline) in chosen.into_iter().zip(outlines) {
        let Some(Outline { function: copy, inputs, exits }) = outline else { continue };
        let (top, starts) = add_windows(function, data);
        let variables = function.blocks[top].params.clone();
        let variables = &variables[..variables.len() - STATE.len()];
        let mut code = Builder::at(function, starts, unlisted);
        let callee = Callee::Direct(program.functions.push(copy));
        let args = variables.iter().chain(&inputs).copied().collect();
        let value = code.emit(Op::Call(callee, args), Ty::I32);
        let mut take = |exit| take_exit(&mut code, exit, &def_use, redefinitions);
        let cases = (0..).zip(exits.iter().map(&mut take)).collect();
        let default = come_back(&mut code, top, variables);
        code.block = starts;
        code.end(Terminator::Switch { value, cases, default });
    }
}

/// The guard of a stride may read a value that no code after the loop does, and that the copy
/// would therefore not hand back.
fn feeds_later_guard(function: &Function, data: &LoopData, sites: &[&Accepted]) -> bool {
    let guards = sites.iter().flat_map(|site| match &site.code {
        Code::Loop(code) if !data.blocks.contains(&code.plan.header) => &code.plan.guards[..],
        _ => &[],
    });
    let mut own = EntitySet::new();
    own.extend(data.blocks.iter().flat_map(|&block| function.blocks[block].values()));
    guards.flat_map(Guard::inputs).any(|value| own.contains(value))
}

/// Makes the loop ask the scheduler after each window. Gives its new header, whose parameters end
/// with the state, and an empty block in which the bypass starts.
fn add_windows(function: &mut Function, data: &LoopData) -> (Block, Block) {
    let loc = function.blocks[data.header].terminator_loc;
    let top = function.add_forwarder(data.header);
    let variables = function.blocks[top].params.clone();
    let mut code = Builder::at(function, top, loc);
    let [left, since] = STATE.map(|ty| code.add_param(top, ty));
    let (gated, starts) = (code.new_block(), code.new_block());
    let state = STATE.map(|ty| code.add_param(gated, ty));
    let fewer = code.offset(left, -1);
    code.leave_if(fewer, Edge::new(gated, [fewer, since]));
    let answer = code.service(symbol::BYPASS, &[since]);
    let (go, window) = (code.integer(Ty::I64, BYPASS_STARTS), code.index(WINDOW));
    let condition = code.compare(Comparison::Eq, answer, go);
    let (then, otherwise) = (Edge::new(starts, []), Edge::new(gated, [window, answer]));
    code.end(Terminator::Branch { condition, then, otherwise });
    code.block = gated;
    code.jump(data.header, variables);

    let way_in = code.function.add_forwarder(data.header);
    let first_variables = code.function.blocks[way_in].params.clone();
    code.block = way_in;
    let untried = [code.index(WINDOW), code.integer(Ty::I64, BYPASS_UNTRIED)];
    code.jump(top, first_variables.into_iter().chain(untried));
    data.entries.iter().for_each(|&entry| function.redirect(entry, data.header, way_in));
    for &latch in &data.latches {
        let edges = function.blocks[latch].terminator.edges_mut();
        for edge in edges.into_iter().filter(|edge| edge.target == data.header) {
            edge.target = top;
            edge.args.extend(state);
        }
    }
    (top, starts)
}

/// An edge to code that leaves the loop as its copy did.
fn take_exit(
    code: &mut Builder,
    exit: &Exit,
    def_use: &DefUse,
    redefinitions: &mut Redefinitions,
) -> Edge {
    code.block = code.new_block();
    let buffer = code.transfer();
    for (word, &output) in exit.outputs.iter().enumerate() {
        let home = def_use.block_of(output).expect("a value of the loop has a block");
        redefinitions.add(output, home, output);
        redefinitions.add(output, code.block, code.load(buffer, word, code.ty(output)));
    }
    if code.function.is_handler(exit.edge.target) {
        let exception = code.load(buffer, exit.outputs.len(), Ty::Ref);
        code.emit(Op::Throw(exception), None);
        let normal = Edge::new(code.new_block(), []);
        code.end(Terminator::Invoke { normal, unwind: exit.edge.clone() });
    } else {
        code.end(Terminator::Jump(exit.edge.clone()));
    }
    Edge::new(code.block, [])
}

/// An edge to code that goes on at `top` from where the copy was called back.
fn come_back(code: &mut Builder, top: Block, variables: &[Value]) -> Edge {
    code.block = code.new_block();
    let buffer = code.transfer();
    let load = |(word, &variable)| code.load(buffer, word, code.ty(variable));
    let mut args: Vec<Value> = variables.iter().enumerate().map(load).collect();
    args.extend([code.index(1), code.integer(Ty::I64, BYPASS_ENDED)]);
    code.jump(top, args);
    Edge::new(code.block, [])
}

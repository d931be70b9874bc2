//! A plain copy of a serial loop that leads to sites, for as long as their visits are tiny.
//!
//! Even a closed gate slows a visit of a few nanoseconds, mostly by what the optimizer cannot do
//! around it. The copy has no gates and calls plain versions, at one test an iteration.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use uma_mil::{
    Block, Cfg, Dominators, Edge, Function, LoopData, LoopForest, Op, Redefinitions, Terminator,
    Ty, Value,
};
use uma_runtime::schedule::protocol::{
    BYPASS_ENDED, BYPASS_OFFSET, BYPASS_STARTS, BYPASS_UNTRIED, symbol,
};

use crate::builder::Builder;
use crate::copying::copy_blocks;
use crate::{Accepted, Code};

/// How many iterations run with their gates between two questions to the scheduler.
const WINDOW: usize = 64;
/// A longer body hides the cost of its gates.
const MOST_INSTRUCTIONS: usize = 400;

/// Gives a copy to each loop that lies in no site, and holds one or a call that `leads_to_site`.
/// Returns the copies' instructions.
pub(crate) fn add_bypasses(
    function: &mut Function,
    sites: &[&Accepted],
    leads_to_site: impl Fn(&Op) -> bool,
    redefinitions: &mut Redefinitions,
) -> EntitySet<Value> {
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
            || insts().any(|&inst| leads_to_site(function.op(inst)));
        has_gates
            && data.preheader().is_some_and(|block| !in_shared_loop.contains(block))
            && !in_shared_loop.contains(data.header)
            && insts().count() <= MOST_INSTRUCTIONS
    };
    let chosen: Vec<&LoopData> = loops.iter().map(|(_, data)| data).filter(is_suitable).collect();
    let mut plain = EntitySet::new();
    // Outer loops come first, so each is copied before anything inside it has changed.
    for data in chosen {
        let copies = add_bypass(function, data, redefinitions);
        plain.extend(copies.values().flat_map(|&copy| function.blocks[copy].insts.iter().copied()));
    }
    plain
}

fn add_bypass(
    function: &mut Function,
    data: &LoopData,
    redefinitions: &mut Redefinitions,
) -> FxHashMap<Block, Block> {
    let copies = copy_blocks(function, &data.blocks, redefinitions);
    let loc = function.blocks[data.header].terminator_loc;
    // Both latches, and the way in, now lead to `top`.
    let (top, plain_latch) =
        (function.add_forwarder(data.header), function.add_forwarder(data.header));
    let variables = function.blocks[top].params.clone();
    let plain_variables = function.blocks[plain_latch].params.clone();
    copies.values().for_each(|&copy| function.redirect(copy, copies[&data.header], plain_latch));

    let mut code = Builder::at(function, top, loc);
    let (left, since) = (code.add_param(top, Ty::I32), code.add_param(top, Ty::I64));
    let gated = code.new_block();
    let state = [Ty::I32, Ty::I64].map(|ty| code.add_param(gated, ty));
    let fewer = code.offset(left, -1);
    code.leave_if(fewer, Edge::new(gated, [fewer, since]));
    let answer = code.service(symbol::BYPASS, &[since]);
    let (starts, window) = (code.integer(Ty::I64, BYPASS_STARTS), code.index(WINDOW));
    let is_plain = code.compare(uma_mil::Comparison::Eq, answer, starts);
    code.end(Terminator::Branch {
        condition: is_plain,
        then: Edge::new(copies[&data.header], variables.iter().copied()),
        otherwise: Edge::new(gated, [window, answer]),
    });
    code.block = gated;
    code.jump(data.header, variables);

    code.block = plain_latch;
    let flag = code.context_word(BYPASS_OFFSET);
    let has_ended = code.is_zero(flag);
    code.leave_unless(has_ended, Edge::new(copies[&data.header], plain_variables.iter().copied()));
    let ended = [code.index(1), code.integer(Ty::I64, BYPASS_ENDED)];
    code.jump(top, plain_variables.into_iter().chain(ended));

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
    copies
}

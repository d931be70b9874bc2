//! Jump threading: an edge that passes a constant to a block that only tests it goes straight to
//! the outcome. This turns an inlined `hasNext()` into plain exit tests. A loop's header is never
//! copied, so loops are neither rotated nor peeled.

use smallvec::SmallVec;
use uma_mil::{
    Block, BlockData, Cfg, Constant, Edge, Function, Op, Redefinitions, Terminator, Value,
};

use crate::fold;

/// The most instructions that are copied for one edge.
const COPY_LIMIT: usize = 2;

pub(crate) fn thread_jumps(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    // Pairs of a block and its copy.
    let mut copies = Vec::new();
    for &block in cfg.reverse_postorder() {
        let mut terminator = function.take_terminator(block);
        for edge in terminator.edges_mut() {
            if cfg.predecessors(edge.target).len() > 1
                && !cfg.is_loop_header(edge.target)
                && let Some(onward) = outcome(function, edge)
            {
                let copy = copy_block(function, edge.target, onward);
                copies.push((std::mem::replace(&mut edge.target, copy), copy));
            }
        }
        function.blocks[block].terminator = terminator;
    }
    if copies.is_empty() {
        return false;
    }
    let mut redefinitions = Redefinitions::default();
    for (original, copy) in copies {
        for (value, copied) in
            function.blocks[original].values().zip(function.blocks[copy].values())
        {
            redefinitions.add(value, original, value);
            redefinitions.add(value, copy, copied);
        }
    }
    redefinitions.repair(function);
    true
}

/// The edge by which control leaves the target of `edge`, if the arguments settle that.
fn outcome(function: &Function, edge: &Edge) -> Option<Edge> {
    let data = &function.blocks[edge.target];
    let Terminator::Branch { condition, then, otherwise } = &data.terminator else { return None };
    let is_arithmetic =
        |&inst: &Value| matches!(function.op(inst), Op::Compare(..) | Op::Binary(..));
    if data.insts.len() > COPY_LIMIT || !data.insts.iter().all(is_arithmetic) {
        return None;
    }
    let mut known: SmallVec<[(Value, Option<Constant>); 4]> =
        data.params.iter().zip(&edge.args).map(|(&p, &arg)| (p, function.constant(arg))).collect();
    let look_up = |known: &[(Value, Option<Constant>)], value| {
        known.iter().find(|entry| entry.0 == value).map_or(function.constant(value), |e| e.1)
    };
    for &inst in &data.insts {
        let inst_data = &function.values[inst];
        let result = fold::arithmetic(&inst_data.op, inst_data.ty, |v| look_up(&known, v));
        known.push((inst, result));
    }
    Some(if look_up(&known, *condition)? == Constant::I32(0) { otherwise } else { then }.clone())
}

/// The copy still uses the original's values, until they are repaired.
fn copy_block(function: &mut Function, original: Block, onward: Edge) -> Block {
    let mut copy = BlockData {
        terminator: Terminator::Jump(onward),
        loop_site: None,
        ..function.blocks[original].clone()
    };
    for value in copy.params.iter_mut().chain(&mut copy.insts) {
        *value = function.copy_value(*value);
    }
    function.blocks.push(copy)
}

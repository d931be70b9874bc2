//! Jump threading: an edge that passes a constant to a block that only tests it goes straight to
//! the outcome. This turns an inlined `hasNext()` into plain exit tests. A loop's header is never
//! copied, so loops are neither rotated nor peeled.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use uma_mil::{Block, BlockData, Cfg, Constant, Edge, Function, Op, Terminator, Value};

use crate::fold;
use crate::ssa::{SsaBuilder, Variable};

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
    if !copies.is_empty() {
        repair_uses(function, &copies);
    }
    !copies.is_empty()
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

/// The copy still uses the original's values, until [`repair_uses`] has run.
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

/// Each value of a copied block now has several definitions.
fn repair_uses(function: &mut Function, copies: &[(Block, Block)]) {
    let cfg = Cfg::new(function);
    let mut ssa = SsaBuilder::new(&cfg);
    let mut variables: FxHashMap<Value, Variable> = FxHashMap::default();
    for &(original, copy) in copies {
        let values = |block| {
            let data = &function.blocks[block];
            data.params.iter().chain(&data.insts).copied()
        };
        for (value, copied) in values(original).zip(values(copy)) {
            let data = &function.values[value];
            let Some(ty) = data.ty else { continue };
            let variable = *variables.entry(value).or_insert_with(|| ssa.declare(ty, data.loc));
            ssa.define(variable, original, value);
            ssa.define(variable, copy, copied);
        }
    }
    for &block in cfg.reverse_postorder() {
        let mut used = Vec::new();
        function.for_each_use(block, |value| used.extend(variables.get_key_value(&value)));
        let mut replacements = FxHashMap::default();
        for (&value, &variable) in used {
            let current = ssa
                .defined_in(variable, block)
                .unwrap_or_else(|| ssa.value_at_entry(function, variable, block));
            function.values[current].name = function.values[value].name.clone();
            replacements.insert(value, current);
        }
        if !replacements.is_empty() {
            function.map_uses(block, |value| *replacements.get(&value).unwrap_or(&value));
        }
    }
    ssa.finish(function);
}

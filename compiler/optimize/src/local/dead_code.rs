//! Removes instructions and block parameters whose values nothing needs.

use cranelift_entity::{EntitySet, SecondaryMap};
use uma_mil::{Block, Cfg, Function, Value};

use super::params::retain_params;

pub(crate) fn remove_dead_code(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let mut param_places: SecondaryMap<Value, Option<(Block, usize)>> = SecondaryMap::new();
    let mut pending = Vec::new();
    for &block in cfg.reverse_postorder() {
        let data = &function.blocks[block];
        for (index, &param) in data.params.iter().enumerate() {
            param_places[param] = Some((block, index));
        }
        pending.extend(data.insts.iter().filter(|&&inst| function.op(inst).has_effect()));
        pending.extend(data.terminator.operand());
    }
    let mut live = EntitySet::with_capacity(function.values.len());
    while let Some(value) = pending.pop() {
        if !live.insert(value) {
            continue;
        }
        function.op(value).for_each_operand(|operand| pending.push(operand));
        if let Some((block, index)) = param_places[value] {
            for &from in cfg.predecessors(block) {
                let edges = function.blocks[from].terminator.edges().into_iter();
                pending.extend(edges.filter(|e| e.target == block).map(|edge| edge.args[index]));
            }
        }
    }
    let mut changed = retain_params(function, &cfg, |param| live.contains(param));
    for &block in cfg.reverse_postorder() {
        changed |= function.retain_insts(block, |inst| live.contains(inst));
    }
    changed
}

//! Skips empty blocks, and merges each block into a predecessor that is the only way to it.

use cranelift_entity::{EntitySet, SecondaryMap};
use uma_mil::{Block, Cfg, Function, Terminator, Value};

use crate::rewrite::Substitution;

pub(crate) fn merge_blocks(function: &mut Function) -> bool {
    let mut cfg = Cfg::new(function);
    if cfg.reverse_postorder().len() == 1 {
        return false;
    }
    let skipped = skip_empty_blocks(function, &cfg);
    if skipped {
        cfg = Cfg::new(function);
    }
    merge_chains(function, &cfg) || skipped
}

fn skip_empty_blocks(function: &mut Function, cfg: &Cfg) -> bool {
    let used_elsewhere = params_used_outside_their_blocks(function, cfg);
    let mut changed = false;
    // Going backward, an empty block's own edge has already been taken as far as it goes.
    for &block in cfg.reverse_postorder().iter().rev() {
        let mut terminator = function.take_terminator(block);
        for edge in terminator.edges_mut() {
            let between = &function.blocks[edge.target];
            if let Terminator::Jump(onward) = &between.terminator
                && between.insts.is_empty()
                && between.loop_site.is_none()
                && !cfg.is_loop_header(edge.target)
                && !between.params.iter().any(|&param| used_elsewhere.contains(param))
            {
                let mut onward = onward.clone();
                for arg in &mut onward.args {
                    if let Some(index) = between.params.iter().position(|param| param == arg) {
                        *arg = edge.args[index];
                    }
                }
                *edge = onward;
                changed = true;
            }
        }
        function.blocks[block].terminator = terminator;
    }
    changed
}

fn params_used_outside_their_blocks(function: &Function, cfg: &Cfg) -> EntitySet<Value> {
    let mut homes: SecondaryMap<Value, Option<Block>> = SecondaryMap::new();
    let mut used = EntitySet::new();
    for &block in cfg.reverse_postorder() {
        let data = &function.blocks[block];
        data.params.iter().for_each(|&param| homes[param] = Some(block));
        function.for_each_use(block, |value| {
            if homes[value].is_some_and(|home| home != block) {
                used.insert(value);
            }
        });
    }
    used
}

fn merge_chains(function: &mut Function, cfg: &Cfg) -> bool {
    let mut substitution = Substitution::default();
    let mut changed = false;
    for &block in cfg.reverse_postorder() {
        while let Terminator::Jump(edge) = &function.blocks[block].terminator
            && cfg.predecessors(edge.target).len() == 1
        {
            let (next, args) = (edge.target, edge.args.clone());
            let params = std::mem::take(&mut function.blocks[next].params);
            for (param, arg) in params.into_iter().zip(args) {
                substitution.replace(function, param, arg);
            }
            let insts = std::mem::take(&mut function.blocks[next].insts);
            let terminator = function.take_terminator(next);
            let loc = function.blocks[next].terminator_loc;
            let data = &mut function.blocks[block];
            data.insts.extend(insts);
            (data.terminator, data.terminator_loc) = (terminator, loc);
            changed = true;
        }
    }
    substitution.apply(function, cfg);
    changed
}

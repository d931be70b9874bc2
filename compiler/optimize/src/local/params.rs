//! Removes block parameters that only ever receive one value.

use smallvec::SmallVec;
use uma_mil::{Cfg, Function, Value};

use crate::rewrite::Substitution;

pub(crate) fn remove_trivial_params(function: &mut Function) -> bool {
    let cfg = Cfg::new(function);
    let mut substitution = Substitution::default();
    // A loop's parameter shows itself trivial once those inside the loop are gone.
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &block in &cfg.reverse_postorder()[1..] {
            let params = &function.blocks[block].params;
            if params.is_empty() {
                continue;
            }
            let edges: SmallVec<[_; 4]> = (cfg.predecessors(block).iter())
                .flat_map(|&from| function.blocks[from].terminator.edges())
                .filter(|edge| edge.target == block)
                .collect();
            let mut trivial: SmallVec<[(Value, Value); 4]> = SmallVec::new();
            for (index, &param) in params.iter().enumerate() {
                if substitution.is_replaced(param) {
                    continue;
                }
                let args = edges.iter().map(|edge| substitution.resolve(edge.args[index]));
                let mut others = args.filter(|&arg| arg != param);
                if let Some(only) = others.next().filter(|&first| others.all(|arg| arg == first)) {
                    trivial.push((param, only));
                }
            }
            drop(edges);
            for (param, only) in trivial {
                substitution.replace(function, param, only);
                changed = true;
            }
        }
    }
    substitution.apply(function, &cfg);
    !substitution.is_empty() && retain_params(function, &cfg, |p| !substitution.is_replaced(p))
}

/// Drops the parameters for which `keep` does not hold, and their arguments. The entry keeps its.
pub(super) fn retain_params(
    function: &mut Function,
    cfg: &Cfg,
    keep: impl Fn(Value) -> bool,
) -> bool {
    let mut changed = false;
    for &block in &cfg.reverse_postorder()[1..] {
        if function.blocks[block].params.iter().all(|&param| keep(param)) {
            continue;
        }
        let mut params = std::mem::take(&mut function.blocks[block].params);
        for &from in cfg.predecessors(block) {
            let edges = function.blocks[from].terminator.edges_mut();
            for edge in edges.into_iter().filter(|edge| edge.target == block) {
                let mut receivers = params.iter();
                edge.args.retain(|_| receivers.next().is_some_and(|&param| keep(param)));
            }
        }
        params.retain(|&param| keep(param));
        function.blocks[block].params = params;
        changed = true;
    }
    changed
}

//! Moves `array.length`, and the null check before it, from a loop's header to its preheader.
//!
//! A rotated loop has two copies of its header, and a value that both define costs a register move
//! and a jump in each iteration.

use cranelift_entity::EntitySet;
use uma_mil::{Cfg, Check, Dominators, Function, LoopForest, Op};

/// The function is in normal form, so a header runs whenever its preheader has.
pub(crate) fn hoist_lengths(function: &mut Function) {
    let cfg = Cfg::new(function);
    if !cfg.reverse_postorder().iter().any(|&block| cfg.is_loop_header(block)) {
        return;
    }
    for (_, data) in LoopForest::new(&cfg, &Dominators::new(&cfg)).iter() {
        let Some(preheader) = data.preheader() else { continue };
        let mut own = EntitySet::new();
        own.extend(data.blocks.iter().flat_map(|&block| function.blocks[block].values()));
        let mut hoisted = Vec::new();
        for &inst in &function.blocks[data.header].insts {
            match *function.op(inst) {
                Op::Length(array) | Op::Check(Check::NotNull(array))
                    if !own.contains(array) && function.guarded(data.header) != Some(inst) =>
                {
                    hoisted.push(inst)
                }
                // What follows may rely on it, or must not fail before it.
                ref op if op.has_effect() || op.may_throw() => break,
                _ => {}
            }
        }
        function.retain_insts(data.header, |inst| !hoisted.contains(&inst));
        function.blocks[preheader].insts.extend(hoisted);
    }
}

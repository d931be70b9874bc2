//! Which values are still needed at the borders of each block.

use cranelift_entity::SecondaryMap;

use crate::{Block, Cfg, DefUse, Function, Value};

#[derive(Clone, Debug)]
pub struct Liveness {
    live_in: SecondaryMap<Block, Vec<Value>>,
    live_out: SecondaryMap<Block, Vec<Value>>,
}

impl Liveness {
    pub fn new(function: &Function, cfg: &Cfg, def_use: &DefUse) -> Liveness {
        Liveness::of(function, cfg, def_use, |_| true)
    }

    /// Follows only the values for which `is_wanted` holds, such as the references.
    pub fn of(
        function: &Function,
        cfg: &Cfg,
        def_use: &DefUse,
        is_wanted: impl Fn(Value) -> bool,
    ) -> Liveness {
        let mut live = Liveness { live_in: SecondaryMap::new(), live_out: SecondaryMap::new() };
        let mut pending = Vec::new();
        for value in function.values.keys().filter(|&value| is_wanted(value)) {
            let Some(home) = def_use.block_of(value) else { continue };
            pending.extend(def_use.uses(value).iter().map(|used| used.block));
            while let Some(block) = pending.pop() {
                if block == home || !push_once(&mut live.live_in[block], value) {
                    continue;
                }
                for &before in cfg.predecessors(block) {
                    push_once(&mut live.live_out[before], value);
                    pending.push(before);
                }
            }
        }
        live
    }

    /// The values from other blocks that `block` or a later one needs, sorted. Its own parameters
    /// are not among them.
    pub fn live_in(&self, block: Block) -> &[Value] {
        &self.live_in[block]
    }

    /// The values that are live into some successor, sorted. A value that the terminator alone
    /// uses, as an operand or an argument, is not among them.
    pub fn live_out(&self, block: Block) -> &[Value] {
        &self.live_out[block]
    }

    pub fn is_live_in(&self, block: Block, value: Value) -> bool {
        self.live_in[block].binary_search(&value).is_ok()
    }
}

fn push_once(values: &mut Vec<Value>, value: Value) -> bool {
    let is_new = values.last() != Some(&value);
    if is_new {
        values.push(value);
    }
    is_new
}

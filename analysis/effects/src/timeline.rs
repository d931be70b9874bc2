//! Approximates "may happen before" by a total order, as the flow-aware analysis does.

use cranelift_entity::SecondaryMap;
use uma_mil::{Block, Cfg, Function};

/// When one instruction runs. A store can feed a load only if its time is not later.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Moment {
    first: u64,
    last: u64,
}

impl Moment {
    /// `within` is the time of the store in the summary of a callee.
    pub fn of_store(self, within: u32) -> u64 {
        self.first << 32 | u64::from(if self.first == self.last { within } else { 0 })
    }

    pub fn of_load(self, within: u32) -> u64 {
        self.last << 32 | u64::from(within)
    }
}

/// Numbers instructions in reverse postorder. One in a cycle may run anywhere in that cycle.
pub(crate) struct Timeline {
    starts: SecondaryMap<Block, u64>,
    cycles: SecondaryMap<Block, Option<Moment>>,
}

impl Timeline {
    pub fn new(function: &Function, cfg: &Cfg) -> Timeline {
        let order = cfg.reverse_postorder();
        let mut timeline = Timeline { starts: SecondaryMap::new(), cycles: SecondaryMap::new() };
        let mut spans: Vec<(usize, usize, u64)> = Vec::new();
        let mut next = 0;
        for (position, &block) in order.iter().enumerate() {
            timeline.starts[block] = next;
            next += function.blocks[block].insts.len() as u64 + 1;
            let earliest = cfg.successors(block).iter().map(|&to| cfg.position(to)).min();
            if let Some(mut first) = earliest.filter(|&to| to <= position) {
                while let Some(overlapped) = spans.pop_if(|span| span.1 >= first) {
                    first = first.min(overlapped.0);
                }
                spans.push((first, position, next - 1));
            }
        }
        for (first, last, end) in spans {
            let cycle = Moment { first: timeline.starts[order[first]], last: end };
            order[first..=last].iter().for_each(|&block| timeline.cycles[block] = Some(cycle));
        }
        timeline
    }

    pub fn moment(&self, block: Block, index: usize) -> Moment {
        let time = self.starts[block] + index as u64;
        self.cycles[block].unwrap_or(Moment { first: time, last: time })
    }
}

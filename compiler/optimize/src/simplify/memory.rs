//! Versions of memory. Two loads of one location agree if they see the same version of its place.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use uma_mil::{Block, Cfg, Dominators, Function, LoopForest, Op, Program};

use crate::summary::{Place, Summaries};

/// Places past this many share their versions with others.
const SLOTS: usize = u64::BITS as usize;

type Versions = SmallVec<[u32; 8]>;

pub(super) struct Memory {
    /// The slot of each place that the function reads.
    slots: FxHashMap<Place, usize>,
    /// Those of them that a call can change.
    mutable: Vec<(Place, usize)>,
    /// For each loop's header, the slots that the loop may write.
    written_in_loop: SecondaryMap<Block, u64>,
    at_exit: SecondaryMap<Block, Versions>,
    current: Versions,
    latest: u32,
}

impl Memory {
    pub fn new(
        program: &Program,
        summaries: &Summaries,
        function: &Function,
        cfg: &Cfg,
        dominators: &Dominators,
    ) -> Memory {
        let ops = |block: Block| function.blocks[block].insts.iter().map(|&inst| function.op(inst));
        let mut slots = FxHashMap::default();
        let mut mutable = Vec::new();
        for place in cfg.reverse_postorder().iter().flat_map(|&b| ops(b)).filter_map(Place::read_by)
        {
            let slot = slots.len() % SLOTS;
            slots.entry(place).or_insert_with(|| {
                mutable.extend((!place.is_final(program)).then_some((place, slot)));
                slot
            });
        }
        let mut memory = Memory {
            current: smallvec![0; slots.len().min(SLOTS)],
            slots,
            mutable,
            written_in_loop: SecondaryMap::new(),
            at_exit: SecondaryMap::new(),
            latest: 0,
        };
        let loops = LoopForest::new(cfg, dominators);
        for &block in cfg.reverse_postorder().iter().filter(|&&b| loops.innermost(b).is_some()) {
            let written =
                ops(block).fold(0, |all, op| all | memory.written(program, summaries, op));
            for around in loops.enclosing(block) {
                memory.written_in_loop[loops[around].header] |= written;
            }
        }
        memory
    }

    /// The version that `op` reads, or 0 if it is no load.
    pub fn version(&self, op: &Op) -> u32 {
        let slot = Place::read_by(op).and_then(|place| self.slots.get(&place));
        slot.map_or(0, |&slot| self.current[slot])
    }

    pub fn enter(&mut self, block: Block, mut sources: impl Iterator<Item = Block>) {
        let Some(first) = sources.next() else { return };
        self.current.clone_from(&self.at_exit[first]);
        let mut stale = self.written_in_loop[block];
        for source in sources {
            for (slot, (a, b)) in self.current.iter().zip(&self.at_exit[source]).enumerate() {
                stale |= u64::from(a != b) << slot;
            }
        }
        self.renew(stale);
    }

    pub fn execute(&mut self, program: &Program, summaries: &Summaries, op: &Op) {
        self.renew(self.written(program, summaries, op));
    }

    pub fn leave(&mut self, block: Block) {
        self.at_exit[block] = self.current.clone();
    }

    fn written(&self, program: &Program, summaries: &Summaries, op: &Op) -> u64 {
        if let Some(place) = Place::written_by(op) {
            return self.slots.get(&place).map_or(0, |slot| 1 << slot);
        }
        let Some(writes) = summaries.indirect_writes(program, op) else { return 0 };
        if self.mutable.len() > 4 * SLOTS {
            return u64::MAX >> (SLOTS - self.current.len());
        }
        let hit = self.mutable.iter().filter(|(place, _)| writes.contains(*place));
        hit.fold(0, |slots, (_, slot)| slots | 1 << slot)
    }

    fn renew(&mut self, mut slots: u64) {
        self.latest += u32::from(slots != 0);
        while slots != 0 {
            self.current[slots.trailing_zeros() as usize] = self.latest;
            slots &= slots - 1;
        }
    }
}

//! Runs the iterations of a loop one at a time in a random order, so that a wrong verdict shows.

use super::order::MOST_CHUNKS;
use super::share::{Claim, Share, Shared};
use crate::Roots;
use crate::schedule::protocol::{MOST_VARIABLES, Variable};
use crate::schedule::worker::Worker;

/// How many iterations are shuffled among each other, if they keep no logs.
const WINDOW: usize = 1 << 14;

impl Shared<'_> {
    pub fn run_shuffled(&self, worker: &Worker, share: &mut Share) {
        let window = if self.order.is_some() { MOST_CHUNKS } else { WINDOW };
        let width = self.code.shape.variables.len();
        let mut heads = Roots::new(worker.thread);
        while !self.is_spent() {
            let mut chunks = Vec::new();
            heads.words_mut(worker.thread).clear();
            while chunks.len() < window
                && let Claim::Chunk(chunk) = self.claim(worker, share, false)
            {
                chunks.push((chunk, heads.words().len()));
                heads.words_mut(worker.thread).extend(&share.variables[..width]);
            }
            worker.shuffle(&mut chunks);
            // Program order would show nothing.
            if chunks.is_sorted_by_key(|(chunk, _)| chunk.first) {
                chunks.reverse();
            }
            for (chunk, at) in chunks {
                let mut head = [0; MOST_VARIABLES];
                head[..width].copy_from_slice(&heads.words()[at..at + width]);
                self.code.copy(Variable::Head, &head, &mut share.variables);
                self.run(worker, share, &chunk);
            }
            self.order.iter().for_each(|order| order.replay_all(self, worker));
        }
    }
}

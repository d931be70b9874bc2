//! While the heap grows fast, an idle core takes the page faults of the memory just ahead.

use std::ops::Range;
use std::sync::mpsc::{Sender, channel};

use crate::platform;

/// A heap that stays smaller than this is not worth a thread.
const LEAST_BYTES: usize = 16 << 20;
const STEP_BYTES: usize = 2 << 20;
const LEAD_BYTES: usize = 4 * STEP_BYTES;

pub struct Prefaulter {
    heap: Range<usize>,
    /// Where the memory that has been asked for ends.
    reached: usize,
    /// The helper ends when this is dropped.
    requests: Option<Sender<usize>>,
}

impl Prefaulter {
    pub fn new(heap: Range<usize>) -> Prefaulter {
        Prefaulter { reached: heap.start + LEAST_BYTES, heap, requests: None }
    }

    /// Notes that the heap is in use up to `frontier`.
    pub fn advance(&mut self, frontier: usize) {
        if frontier + LEAD_BYTES < self.reached {
            return;
        }
        // The page at the frontier is about to be touched anyway.
        let start = self.reached.max(frontier + 1).next_multiple_of(STEP_BYTES);
        self.reached = (frontier + LEAD_BYTES + 1).next_multiple_of(STEP_BYTES);
        let steps = (start..self.reached).step_by(STEP_BYTES);
        for step in steps.take_while(|step| step + STEP_BYTES <= self.heap.end) {
            // Without a helper, each thread takes its own faults.
            let _ = self.requests.get_or_insert_with(start_helper).send(step);
        }
    }
}

fn start_helper() -> Sender<usize> {
    let (sender, receiver) = channel();
    let serve = move || {
        while let Ok(oldest) = receiver.recv() {
            // When it lags, the program's own threads will get to the older steps first.
            let step = receiver.try_iter().last().unwrap_or(oldest);
            platform::populate(step..step + STEP_BYTES);
        }
    };
    if super::mark::cores() > 1 {
        drop(
            std::thread::Builder::new().name("prefault".into()).stack_size(128 << 10).spawn(serve),
        );
    }
    sender
}

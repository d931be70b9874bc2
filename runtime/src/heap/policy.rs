//! How much may be allocated before the next collection.

use super::HeapOptions;

/// Small enough that a thread which keeps little reuses memory that is still in its cache.
const LEAST_BYTES_PER_THREAD: usize = 1 << 20;
/// At this many bytes for each step of marking, collecting takes a few percent of the time that
/// the briskest program spends allocating.
const BYTES_PER_STEP: usize = 1 << 10;
/// A small heap may grow by more than its live data: the geometric mean of that and this.
const AMPLE_BYTES: usize = 256 << 20;
const STRESSED_LEAST_BYTES: usize = 4 << 10;

/// What one collection found.
pub struct Census {
    /// The bytes of the lines that were kept.
    pub live_bytes: usize,
    /// The work that it took, in units of about one object's marking.
    pub steps: usize,
    /// How many of those objects lay far from the one before.
    pub jumps: usize,
    pub threads: usize,
}

pub fn first_allowance(options: HeapOptions) -> usize {
    if options.is_stressed { STRESSED_LEAST_BYTES } else { 8 * LEAST_BYTES_PER_THREAD }
}

pub fn allowance(census: &Census, options: HeapOptions) -> usize {
    if options.is_stressed {
        // In proportion to the work, so that a run still takes linear time.
        return (4 * census.steps).max(STRESSED_LEAST_BYTES);
    }
    let live = census.live_bytes;
    let affordable = live.max(live.saturating_mul(AMPLE_BYTES).isqrt());
    // Several threads spend it sooner, while collecting gets no faster: it already uses every core.
    let affordable = affordable + if census.threads > 1 { affordable.min(AMPLE_BYTES) } else { 0 };
    (census.steps * BYTES_PER_STEP).min(affordable).max(census.threads * LEAST_BYTES_PER_THREAD)
}

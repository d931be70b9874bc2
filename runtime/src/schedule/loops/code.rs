//! A loop as compiled code has handed it over, and the arithmetic on its variables.

use crate::Entry;
use crate::schedule::pool::Pool;
use crate::schedule::protocol::{Loop, MOST_VARIABLES, Reduction, Role, Site, Variable};
use crate::schedule::worker::Transfer;

pub(super) type Variables = [u64; MOST_VARIABLES];

/// It lives on the owner's stack, which keeps the inputs alive.
pub(super) struct LoopCode<'a> {
    pub index: usize,
    pub site: &'a Site,
    pub shape: &'a Loop,
    words: Transfer,
}

impl<'a> LoopCode<'a> {
    /// Empties the buffer, where stale references would keep garbage alive.
    pub fn read(
        index: usize,
        site: &'a Site,
        shape: &'a Loop,
        transfer: &mut Transfer,
    ) -> (LoopCode<'a>, Variables) {
        let mut variables = [0; MOST_VARIABLES];
        variables[..shape.variables.len()]
            .copy_from_slice(&transfer[Loop::VARIABLES_AT..shape.steps_at()]);
        let code = LoopCode { index, site, shape, words: *transfer };
        transfer[..shape.words()].fill(0);
        (code, variables)
    }

    pub fn write(&self, variables: &Variables, transfer: &mut Transfer) {
        transfer[Loop::VARIABLES_AT..self.shape.steps_at()]
            .copy_from_slice(&variables[..self.shape.variables.len()]);
    }

    /// So that compiling a serial stage does not count as its time, which could end the sharing.
    pub fn compile(&self, pool: &Pool, role: Role) {
        pool.runtime.program.address(self.entry(role));
    }

    pub fn entry(&self, role: Role) -> Entry {
        Entry(self.words[role as usize] as usize)
    }

    pub fn guards(&self) -> impl Iterator<Item = Entry> {
        let words = &self.words[self.shape.guards_at()..self.shape.inputs_at()];
        words.iter().map(|&word| Entry(word as usize))
    }

    /// The arguments of any of the loop's functions. Those without a log ignore the last.
    pub fn arguments(&self, variables: &mut Variables, count: u64, log: u64) -> [u64; 4] {
        let inputs = self.words[self.shape.inputs_at()..].as_ptr();
        [inputs as u64, variables.as_mut_ptr() as u64, count, log]
    }

    /// Whether anything must be kept in the order of the iterations.
    pub fn is_ordered(&self) -> bool {
        self.shape.has_tail || self.site.prints
    }

    fn step(&self, variable: usize) -> i64 {
        self.words[self.shape.steps_at() + variable] as i64
    }

    /// For a counted loop, the iterations that are left, or none if its counter would wrap.
    pub fn trips(&self, variables: &Variables) -> Option<u64> {
        let counting = self.shape.counting?;
        let (start, bound) =
            (variables[counting.variable] as i64, self.words[Loop::BOUND_AT] as i64);
        let (low, high) = if counting.is_long {
            (i64::MIN, i64::MAX)
        } else {
            (i32::MIN.into(), i32::MAX.into())
        };
        let step = self.step(counting.variable);
        let (is_before, end) =
            if step > 0 { (start <= bound, high) } else { (start >= bound, low) };
        if !is_before || step == 0 {
            return Some(0);
        }
        let distance = start.abs_diff(bound).saturating_add(counting.is_inclusive.into());
        let unwrapped = start.abs_diff(end) / step.unsigned_abs();
        let trips = distance.div_ceil(step.unsigned_abs());
        Some(if trips <= unwrapped { trips.min(i64::MAX as u64 / 4) } else { 0 })
    }

    /// A gate that keeps out this visit, and those not much longer.
    pub fn gate_size(&self, variables: &Variables) -> i32 {
        let Some(counting) = self.shape.counting else { return i32::MAX };
        let distance =
            (variables[counting.variable] as i64).abs_diff(self.words[Loop::BOUND_AT] as i64);
        i32::try_from(distance.saturating_add(distance / 2 + 1)).unwrap_or(i32::MAX)
    }

    /// Moves the counters of a counted loop on by `trips` iterations.
    pub fn advance(&self, variables: &mut Variables, trips: u64) {
        for index in self.indices(Variable::Head) {
            let distance = (self.step(index) as u64).wrapping_mul(trips);
            variables[index] = variables[index].wrapping_add(distance);
        }
    }

    pub fn copy(&self, kind: Variable, from: &Variables, to: &mut Variables) {
        self.indices(kind).for_each(|index| to[index] = from[index]);
    }

    fn indices(&self, kind: Variable) -> impl Iterator<Item = usize> {
        let kinds = &self.shape.variables;
        (0..kinds.len()).filter(move |&index| kinds[index] == kind)
    }

    fn reductions(&self) -> impl Iterator<Item = (usize, Reduction)> {
        self.shape.variables.iter().enumerate().filter_map(|(index, kind)| match *kind {
            Variable::Reduction(reduction) => Some((index, reduction)),
            _ => None,
        })
    }

    /// The variables with which one thread starts its share, if the loop starts from `start`.
    pub fn partial(&self, start: &Variables) -> Variables {
        let mut partial = *start;
        for (index, reduction) in self.reductions() {
            match reduction {
                Reduction::Add | Reduction::Xor => partial[index] = 0,
                Reduction::Mul => partial[index] = 1,
                _ => {}
            }
        }
        partial
    }

    /// Folds one thread's share into the totals. The low half is right for 32-bit variables too.
    pub fn reduce(&self, start: &Variables, partial: &Variables, totals: &mut Variables) {
        for (index, reduction) in self.reductions() {
            let (total, part) = (totals[index] as i64, partial[index] as i64);
            totals[index] = match reduction {
                Reduction::Add => total.wrapping_add(part),
                Reduction::Mul => total.wrapping_mul(part),
                Reduction::Xor => total ^ part,
                Reduction::And => total & part,
                Reduction::Or => total | part,
                Reduction::Min => total.min(part),
                Reduction::Max => total.max(part),
                Reduction::Flag if partial[index] == start[index] => total,
                Reduction::Flag => part,
            } as u64;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::schedule::protocol::{Counting, SiteKind, TRANSFER_WORDS};

    fn trips(start: i32, bound: i32, step: i32, is_inclusive: bool) -> Option<u64> {
        let shape = Loop {
            variables: vec![Variable::Head],
            counting: Some(Counting { variable: 0, is_inclusive, is_long: false }),
            inputs: 0,
            guards: 0,
            has_tail: false,
            stops_itself: true,
        };
        let kind = SiteKind::Loop(shape.clone());
        let site = Site { account: 0, is_recursive: false, prints: false, kind };
        let mut transfer = [0; TRANSFER_WORDS];
        for (at, word) in
            [(Loop::VARIABLES_AT, start), (Loop::BOUND_AT, bound), (shape.steps_at(), step)]
        {
            transfer[at] = i64::from(word) as u64;
        }
        let (code, variables) = LoopCode::read(0, &site, &shape, &mut transfer);
        code.trips(&variables)
    }

    #[test]
    fn trips_match_the_loop_unless_it_wraps() {
        let near = [i32::MIN, -3, i32::MAX - 9];
        for (base, step) in
            near.into_iter().flat_map(|base| [-4, -1, 1, 3].map(|step| (base, step)))
        {
            for (start, bound) in (0..100).map(|pair| (base + pair / 10, base + pair % 10)) {
                for is_inclusive in [false, true] {
                    let goes_on = |&at: &i32| match at.cmp(&bound) {
                        std::cmp::Ordering::Equal => is_inclusive,
                        order => order.is_lt() == (step > 0),
                    };
                    let counters = std::iter::successors(Some(start), |at| at.checked_add(step));
                    let taken: Vec<i32> = counters.take_while(goes_on).collect();
                    let wraps = taken.iter().any(|at| at.checked_add(step).is_none());
                    let expected = if wraps { 0 } else { taken.len() as u64 };
                    assert_eq!(trips(start, bound, step, is_inclusive), Some(expected));
                }
            }
        }
    }
}

//! Decides from the real values whether an activation's guards pass.

use rustc_hash::FxHashMap;
use uma_dependence::{Guard, Quantity, Span, Stride};
use uma_mil::{Op, Ty, Value};

use crate::mirror::Mirror;
use crate::planter::Planter;

/// The words that [`Guards::on_entry`] takes.
pub fn entry_words(guards: &[Guard], planter: &mut Planter) -> Vec<Value> {
    let mut words = Vec::new();
    for guard in guards {
        match guard {
            Guard::Distinct { .. } => {}
            Guard::Differ(a, b) | Guard::Bounded(Span { low: a, high: b, .. }) => {
                words.extend([a, b])
            }
            Guard::Initialised(class) => {
                words.push(planter.compute(Op::IsInitialised(*class), Ty::I32))
            }
            Guard::Fits(Stride(terms)) => {
                words.extend(terms.iter().flat_map(|term| &term.1).filter_map(base));
            }
        }
    }
    words
}

fn base(quantity: &Quantity) -> Option<Value> {
    match quantity {
        Quantity::Value(value) => Some(*value),
        Quantity::Static(_) => None,
        Quantity::Field(inner, _) | Quantity::Length(inner) => base(inner),
    }
}

#[derive(Default)]
pub struct Guards {
    pub have_failed: bool,
    /// The greatest stride that has to fit.
    stride: i128,
    /// For each guard's index and each value that it has seen, the iteration that gave it.
    seen: FxHashMap<(usize, u64), u64>,
}

impl Guards {
    pub fn on_entry(guards: &[Guard], words: &[u64], mirror: &Mirror) -> Guards {
        let mut state = Guards::default();
        let words = &mut words.iter().copied();
        state.have_failed = !guards.iter().all(|guard| match guard {
            Guard::Distinct { .. } => true,
            Guard::Differ(..) => words.next() != words.next(),
            Guard::Initialised(_) => words.next() == Some(1),
            Guard::Bounded(span) => words.next().zip(words.next()).is_some_and(|(low, high)| {
                let (low, high) = (low as i32, high as i32);
                low >= 0 && low.saturating_add(span.least_gap) <= high && high <= Span::HIGHEST
            }),
            Guard::Fits(stride) => stride_value(stride, words, mirror).is_some_and(|stride| {
                state.stride = state.stride.max(stride);
                stride >= 1
            }),
        });
        state
    }

    /// `None` if the counter would wrap.
    pub fn count(&mut self, trips: Option<u64>) {
        let fits = |trips| self.stride.saturating_mul(i128::from(trips)) < 1 << 31;
        self.have_failed |= !trips.is_some_and(fits);
    }

    pub fn see(&mut self, guard: usize, value: u64, iteration: u64) {
        if !self.have_failed {
            self.have_failed = *self.seen.entry((guard, value)).or_insert(iteration) != iteration;
        }
    }
}

fn stride_value(
    stride: &Stride,
    words: &mut impl Iterator<Item = u64>,
    mirror: &Mirror,
) -> Option<i128> {
    stride.0.iter().try_fold(0i128, |sum, (constant, factors)| {
        let product = factors.iter().try_fold(i128::from(*constant), |product, factor| {
            product.checked_mul(i128::from(read(factor, words, mirror)? as i64))
        });
        sum.checked_add(product?)
    })
}

fn read(
    quantity: &Quantity,
    words: &mut impl Iterator<Item = u64>,
    mirror: &Mirror,
) -> Option<u64> {
    match quantity {
        Quantity::Value(_) => words.next(),
        Quantity::Static(id) => Some(mirror.static_value(*id)),
        Quantity::Field(object, field) => mirror.field_value(read(object, words, mirror)?, *field),
        Quantity::Length(array) => {
            Some(mirror.object(read(array, words, mirror)?)?.cells.len() as u64)
        }
    }
}

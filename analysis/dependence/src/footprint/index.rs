//! Array indices as functions of the iteration, and the iterations in which two can be equal.
//!
//! All arithmetic is modulo 2^32, as Java's is. Where the argument needs more than that, it asks for
//! a check on entry that the indices do not go all the way round.

use uma_mil::Value;

use super::Orders;
use super::polynomial::{Atom, Monomial, Polynomial};
use crate::{Quantity, Stride};

/// In the iteration numbered `n`, the index is `stride * n` plus something from `low` to `high`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Index {
    pub stride: Polynomial,
    pub low: Polynomial,
    pub high: Polynomial,
    /// Every iteration uses it, so it is out of bounds before it can wrap around.
    pub is_unconditional: bool,
    /// The index is nothing but this value of the site, which a guard could check.
    pub value: Option<Value>,
    /// The lengths of the inner loops that it runs over, where they are not constant.
    pub extents: Vec<Polynomial>,
    /// What tests on the way to its use have shown it to differ from.
    pub avoided: Vec<Polynomial>,
    /// False if nothing is known of it but `value`.
    pub is_known: bool,
}

/// What is known of how a loop's iterations are numbered.
#[derive(Clone, Debug, Default)]
pub struct Iterations {
    /// There are fewer than 2^32 of them.
    pub are_few: bool,
    /// Their number is worked out on entry, so a stride can be checked against it.
    pub are_counted: bool,
    pub constant_count: Option<i64>,
    /// For a counter that moves by one and never wraps: itself, its first value, and the nearest
    /// value that it never takes at its other end.
    pub(super) sweeps: Vec<(Polynomial, Polynomial, Option<Polynomial>)>,
    pub(super) quantities: Vec<Quantity>,
}

/// A condition on entry that an answer rests on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Requirement {
    pub stride: Stride,
    /// It can fail only in a run that goes out of bounds, or has nothing to do.
    pub is_formality: bool,
}

const SMALL: i64 = 1 << 20;

fn small(polynomial: &Polynomial) -> Option<i64> {
    polynomial.as_constant().filter(|number| number.abs() < SMALL)
}

impl Index {
    fn avoids(&self, fixed: &Index) -> bool {
        fixed.stride == Polynomial::default()
            && fixed.exact().is_some_and(|index| self.avoided.contains(index))
    }

    fn exact(&self) -> Option<&Polynomial> {
        (self.low == self.high).then_some(&self.low)
    }
}

impl Iterations {
    /// The orders of two iterations in which the first's `a` can equal the second's `b`.
    pub fn orders(&self, a: &Index, b: &Index) -> (Orders, Vec<Requirement>) {
        if !a.is_known || !b.is_known {
            return (Orders::ALL, Vec::new());
        }
        if a.stride != b.stride {
            let are_apart =
                self.never_reaches(a, b) || self.never_reaches(b, a) || a.avoids(b) || b.avoids(a);
            return (if are_apart { Orders::NONE } else { Orders::ALL }, Vec::new());
        }
        let varies = |offset: &Polynomial| !offset.is_invariant();
        if [&a.low, &a.high, &b.low, &b.high].into_iter().any(varies) {
            let is_guarded = a.exact().is_some_and(is_distinct)
                && a.exact() == b.exact()
                && a.stride == Polynomial::default();
            return (if is_guarded { Orders::SAME } else { Orders::ALL }, Vec::new());
        }
        let gap = a.exact().zip(b.exact()).and_then(|(a, b)| small(&b.minus(a)));
        match (a.stride.as_constant(), gap) {
            (Some(0), Some(gap)) if gap != 0 => (Orders::NONE, Vec::new()),
            (Some(0), _) => (Orders::ALL, Vec::new()),
            (Some(stride), Some(0)) if stride % 2 != 0 && self.are_few => {
                (Orders::SAME, Vec::new())
            }
            (Some(stride), Some(gap)) => {
                // `stride * (first - second) = gap`
                let orders = match (gap.checked_rem(stride), gap.signum() * stride.signum()) {
                    (Some(0), 0) => Orders::SAME,
                    (Some(0), 1) => Orders::AFTER,
                    (Some(0), _) => Orders::BEFORE,
                    _ => Orders::NONE,
                };
                let otherwise = if gap == 0 { Orders::ALL } else { Orders::DIFFERENT };
                self.if_it_fits(a, b, orders).unwrap_or((otherwise, Vec::new()))
            }
            _ => {
                let is_narrow = |a: &Index, b: &Index| {
                    let room = magnitude(&a.stride).minus(&a.high.minus(&b.low));
                    gap == Some(0) || small(&room).is_some_and(|room| room > 0)
                };
                let orders = (is_narrow(a, b) && is_narrow(b, a))
                    .then(|| self.if_it_fits(a, b, Orders::SAME));
                orders.flatten().unwrap_or((Orders::ALL, Vec::new()))
            }
        }
    }

    /// Gives `orders`, on condition that the stride is not zero and does not wrap.
    fn if_it_fits(
        &self,
        a: &Index,
        b: &Index,
        orders: Orders,
    ) -> Option<(Orders, Vec<Requirement>)> {
        let stride = magnitude(&a.stride);
        // An inner loop's bound wraps too, unless its length is checked like a stride.
        let extents = a.extents.iter().chain(&b.extents).filter(|extent| **extent != stride);
        let is_spanned =
            |extent: &Polynomial| extent.atoms().all(|atom| stride.atoms().any(|own| own == atom));
        let mut requirements: Vec<Requirement> = extents
            .map(|extent| self.requirement(extent, is_spanned(extent)))
            .collect::<Option<_>>()?;
        if let (Some(stride), Some(count)) = (stride.as_constant(), self.constant_count) {
            return (stride.saturating_mul(count) < 1 << 31).then_some((orders, requirements));
        }
        // An inner loop that is entered shows that the stride which spans it is positive.
        let is_positive =
            stride.as_constant().is_some() || a.exact().is_none() || b.exact().is_none();
        let is_formality = stride.as_constant() == Some(1)
            || is_positive && (a.is_unconditional || b.is_unconditional);
        requirements.push(self.requirement(&stride, is_formality)?);
        Some((orders, requirements))
    }

    fn requirement(&self, stride: &Polynomial, is_formality: bool) -> Option<Requirement> {
        let product = |(monomial, coefficient): (&Monomial, i64)| {
            let quantity = |atom: &Atom| match atom {
                Atom::Invariant(number) if monomial.len() <= 3 => {
                    Some(self.quantities[*number].clone())
                }
                _ => None,
            };
            Some((
                i32::try_from(coefficient).ok()?,
                monomial.iter().map(quantity).collect::<Option<Vec<_>>>()?,
            ))
        };
        let terms = stride.terms().map(product).collect::<Option<Vec<_>>>()?;
        self.are_counted.then_some(Requirement { stride: Stride(terms), is_formality })
    }

    /// Whether `moving` is a counter that stays on one side of the valid index `fixed`.
    fn never_reaches(&self, moving: &Index, fixed: &Index) -> bool {
        let (Some(start), Some(index), Some(0)) =
            (moving.exact(), fixed.exact(), fixed.stride.as_constant())
        else {
            return false;
        };
        let mut sweeps =
            self.sweeps.iter().filter(|(step, first, _)| (step, first) == (&moving.stride, start));
        sweeps.any(|(step, first, end)| {
            // Below a valid index nothing wraps. Above it, only one step is sure not to.
            let is_below =
                |low: &Polynomial, least| small(&index.minus(low)).is_some_and(|gap| gap >= least);
            let is_above = |high: &Polynomial, least| {
                small(&high.minus(index))
                    .is_some_and(|gap| gap >= least && (gap <= 1 || small(index).is_some()))
            };
            if step.as_constant() == Some(1) {
                is_above(first, 1) || end.as_ref().is_some_and(|end| is_below(end, 0))
            } else {
                is_below(first, 1) || end.as_ref().is_some_and(|end| is_above(end, 0))
            }
        })
    }
}

/// The stride or its negation, whichever looks positive. A check on entry makes sure.
fn magnitude(stride: &Polynomial) -> Polynomial {
    let leading = stride.terms().max_by_key(|(monomial, _)| monomial.len());
    if leading.is_some_and(|(_, coefficient)| coefficient < 0) {
        stride.negated()
    } else {
        stride.clone()
    }
}

/// Whether it is a guarded value plus an invariant.
fn is_distinct(offset: &Polynomial) -> bool {
    let guarded = offset.atoms().find(|atom| matches!(atom, Atom::Distinct(_)));
    guarded
        .and_then(|atom| offset.split(atom))
        .is_some_and(|(factor, rest)| factor.as_constant() == Some(1) && rest.is_invariant())
}

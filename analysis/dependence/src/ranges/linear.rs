//! Linear inequalities over the integers, and Fourier-Motzkin elimination to draw conclusions.

use std::ops::{Add, Mul, Sub};

use smallvec::SmallVec;

pub type Unknown = u32;

/// More rows are dropped, which can only lose a conclusion.
const MAX_ROWS: usize = 120;
/// Within this, two expressions can be scaled and added without overflow.
const LARGEST_FACTOR: i64 = 1 << 12;
const LARGEST_CONSTANT: i64 = 1 << 46;

/// A sum of multiples of unknowns and a constant. As a fact, it is not negative.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Linear {
    /// Sorted, with no zero factor.
    terms: SmallVec<[(Unknown, i64); 4]>,
    constant: i64,
}

impl From<i64> for Linear {
    fn from(constant: i64) -> Linear {
        Linear { terms: SmallVec::new(), constant }
    }
}

impl Linear {
    pub fn unknown(unknown: Unknown) -> Linear {
        Linear { terms: smallvec::smallvec![(unknown, 1)], constant: 0 }
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// Arithmetic is safe only on expressions that are moderate, and by moderate factors.
    pub fn is_moderate(&self) -> bool {
        self.constant.abs() < LARGEST_CONSTANT && self.terms.iter().all(|term| is_moderate(term.1))
    }

    fn factor(&self, unknown: Unknown) -> i64 {
        self.terms.iter().find(|term| term.0 == unknown).map_or(0, |term| term.1)
    }

    /// The same fact about integers, in lowest terms.
    fn tightened(mut self) -> Linear {
        let divisor = self.terms.iter().fold(0, |divisor, term| gcd(divisor, term.1.abs()));
        if divisor > 1 {
            self.terms.iter_mut().for_each(|term| term.1 /= divisor);
            self.constant = self.constant.div_euclid(divisor);
        }
        self
    }
}

pub fn is_moderate(factor: i64) -> bool {
    factor.abs() < LARGEST_FACTOR
}

fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Add<&Linear> for Linear {
    type Output = Linear;

    fn add(mut self, other: &Linear) -> Linear {
        for &(unknown, factor) in &other.terms {
            match self.terms.binary_search_by_key(&unknown, |term| term.0) {
                Ok(index) => self.terms[index].1 += factor,
                Err(index) => self.terms.insert(index, (unknown, factor)),
            }
        }
        self.terms.retain(|term| term.1 != 0);
        self + other.constant
    }
}

impl Add<i64> for Linear {
    type Output = Linear;

    fn add(self, more: i64) -> Linear {
        Linear { constant: self.constant + more, ..self }
    }
}

impl Mul<i64> for &Linear {
    type Output = Linear;

    fn mul(self, factor: i64) -> Linear {
        let terms = self.terms.iter().filter(|_| factor != 0).map(|term| (term.0, term.1 * factor));
        Linear { terms: terms.collect(), constant: self.constant * factor }
    }
}

impl Sub for &Linear {
    type Output = Linear;

    fn sub(self, other: &Linear) -> Linear {
        other * -1 + self
    }
}

/// Whether the facts show that `goal` is not negative. `work` counts the rows that were handled.
pub fn entails(facts: &[Linear], goal: &Linear, work: &mut u64) -> bool {
    let is_stronger = |fact: &Linear| fact.terms == goal.terms && fact.constant <= goal.constant;
    if goal.as_constant().is_some_and(|number| number >= 0) || facts.iter().any(is_stronger) {
        return true;
    }
    let rows = facts.iter().cloned().chain([goal * -1 + -1]).filter(Linear::is_moderate);
    is_contradictory(rows.map(Linear::tightened).collect(), work)
}

fn is_contradictory(mut rows: Vec<Linear>, work: &mut u64) -> bool {
    loop {
        *work += rows.len() as u64;
        if rows.iter().any(|row| row.as_constant().is_some_and(|number| number < 0)) {
            return true;
        }
        rows.retain(|row| !row.terms.is_empty() && row.is_moderate());
        if rows.len() > MAX_ROWS {
            rows.sort_by_key(|row| row.terms.len());
            rows.truncate(MAX_ROWS);
        }
        rows.sort_unstable();
        rows.dedup_by(|weaker, stronger| weaker.terms == stronger.terms);
        let Some((unknown, equation)) = next_unknown(&rows) else { return false };
        let (bounds, mut rest): (Vec<Linear>, Vec<Linear>) =
            rows.into_iter().partition(|row| row.factor(unknown) != 0);
        let is_needed = |a: &Linear, b: &Linear| {
            equation.as_ref().is_none_or(|sides| sides.contains(a) || sides.contains(b))
        };
        for lower in bounds.iter().filter(|row| row.factor(unknown) > 0) {
            for upper in
                bounds.iter().filter(|row| row.factor(unknown) < 0 && is_needed(lower, row))
            {
                let sum = lower * -upper.factor(unknown) + &(upper * lower.factor(unknown));
                rest.push(sum.tightened());
            }
        }
        rows = rest;
    }
}

/// One that an equation gives, with both of that equation's rows, or else the cheapest to eliminate.
fn next_unknown(sorted: &[Linear]) -> Option<(Unknown, Option<[Linear; 2]>)> {
    for row in sorted.iter().filter(|row| row.terms[0].1 == 1) {
        let opposite = row * -1;
        if sorted.binary_search(&opposite).is_ok() {
            return Some((row.terms[0].0, Some([row.clone(), opposite])));
        }
    }
    let mut counts: SmallVec<[(Unknown, [i64; 2]); 16]> = SmallVec::new();
    for &(unknown, factor) in sorted.iter().flat_map(|row| &row.terms) {
        let index = counts.iter().position(|count| count.0 == unknown).unwrap_or_else(|| {
            counts.push((unknown, [0, 0]));
            counts.len() - 1
        });
        counts[index].1[usize::from(factor > 0)] += 1;
    }
    let cheapest = counts.iter().min_by_key(|(_, [upper, lower])| upper * lower - upper - lower);
    cheapest.map(|count| (count.0, None))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn linear([x, y, z, constant]: [i64; 4]) -> Linear {
        [x, y, z].into_iter().zip(0..).fold(constant.into(), |sum: Linear, (factor, unknown)| {
            sum + &(&Linear::unknown(unknown) * factor)
        })
    }

    #[test]
    fn a_midpoint_is_below_the_upper_end() {
        // 2z <= x + y and x < y
        let facts = [linear([1, 1, -2, 0]), linear([-1, 1, 0, -1])];
        assert!(entails(&facts, &linear([0, 1, -1, -1]), &mut 0));
        assert!(!entails(&facts, &linear([0, 1, -1, -2]), &mut 0));
    }

    proptest! {
        #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

        #[test]
        fn no_point_refutes_a_conclusion(rows in prop::collection::vec(prop::array::uniform4(-3_i64..4), 2..8)) {
            let facts: Vec<Linear> = rows[1..].iter().copied().map(linear).collect();
            if entails(&facts, &linear(rows[0]), &mut 0) {
                for [x, y, z] in (0..729).map(|at| [at % 9 - 4, at / 9 % 9 - 4, at / 81 - 4]) {
                    let holds = |row: &[i64; 4]| row[0] * x + row[1] * y + row[2] * z + row[3] >= 0;
                    prop_assert!(holds(&rows[0]) || !rows[1..].iter().all(holds));
                }
            }
        }
    }
}

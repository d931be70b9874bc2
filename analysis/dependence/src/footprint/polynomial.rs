//! Polynomials over the integers. One that stands for a Java `int` equals it modulo 2^32.

use std::collections::BTreeMap;

use smallvec::SmallVec;

/// A variable of a polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Atom {
    /// The number of the iteration, from 0.
    Iteration,
    /// Numbered by whoever builds the polynomial, as are the rest.
    Invariant(usize),
    /// The counter of an inner loop.
    Inner(usize),
    /// A value that a guard has found to differ in every iteration.
    Distinct(usize),
}

const MAX_DEGREE: usize = 4;
const MAX_TERMS: usize = 16;

pub type Monomial = SmallVec<[Atom; 2]>;

/// Has no zero coefficient.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(BTreeMap<Monomial, i64>);

impl Polynomial {
    pub fn constant(number: i64) -> Polynomial {
        Polynomial::default().plus_term(Monomial::new(), number)
    }

    pub fn atom(atom: Atom) -> Polynomial {
        Polynomial::default().plus_term(smallvec::smallvec![atom], 1)
    }

    fn plus_term(mut self, monomial: Monomial, coefficient: i64) -> Polynomial {
        let sum = self.0.remove(&monomial).unwrap_or(0) + coefficient;
        if sum != 0 {
            self.0.insert(monomial, sum);
        }
        self
    }

    pub fn terms(&self) -> impl Iterator<Item = (&Monomial, i64)> {
        self.0.iter().map(|(monomial, &coefficient)| (monomial, coefficient))
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.0.keys().flatten().copied()
    }

    pub fn as_constant(&self) -> Option<i64> {
        self.atoms().next().is_none().then(|| self.0.values().next().copied().unwrap_or(0))
    }

    pub fn has_int_coefficients(&self) -> bool {
        self.terms().all(|(_, coefficient)| coefficient.abs() <= i32::MAX.into())
    }

    pub fn is_invariant(&self) -> bool {
        self.atoms().all(|atom| matches!(atom, Atom::Invariant(_)))
    }

    pub fn plus(&self, other: &Polynomial) -> Polynomial {
        other.terms().fold(self.clone(), |sum, (monomial, coefficient)| {
            sum.plus_term(monomial.clone(), coefficient)
        })
    }

    pub fn plus_constant(&self, number: i64) -> Polynomial {
        self.clone().plus_term(Monomial::new(), number)
    }

    pub fn negated(&self) -> Polynomial {
        Polynomial(
            self.terms().map(|(monomial, coefficient)| (monomial.clone(), -coefficient)).collect(),
        )
    }

    pub fn minus(&self, other: &Polynomial) -> Polynomial {
        self.plus(&other.negated())
    }

    /// `None` if the product is too large to be of use.
    pub fn times(&self, other: &Polynomial) -> Option<Polynomial> {
        let mut product = Polynomial::default();
        for (ours, a) in self.terms() {
            for (theirs, b) in other.terms() {
                let mut monomial: Monomial = ours.iter().chain(theirs).copied().collect();
                monomial.sort_unstable();
                if monomial.len() > MAX_DEGREE {
                    return None;
                }
                product = product.plus_term(
                    monomial,
                    a.checked_mul(b).filter(|product| i32::try_from(*product).is_ok())?,
                );
            }
        }
        (product.0.len() <= MAX_TERMS).then_some(product)
    }

    /// Writes it as `factor * atom + rest`, if it is linear in the atom.
    pub fn split(&self, atom: Atom) -> Option<(Polynomial, Polynomial)> {
        let (mut factor, mut rest) = (Polynomial::default(), Polynomial::default());
        for (monomial, coefficient) in self.terms() {
            let others: Monomial =
                monomial.iter().copied().filter(|&other| other != atom).collect();
            match monomial.len() - others.len() {
                0 => rest = rest.plus_term(others, coefficient),
                1 => factor = factor.plus_term(others, coefficient),
                _ => return None,
            }
        }
        Some((factor, rest))
    }
}

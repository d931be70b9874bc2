//! The invariants of a loop: of some likely inequalities, those that every iteration keeps.

use uma_mil::{Loop, Op, Value};
use uma_shape::split_offset;

use super::linear::Linear;
use super::paths::{Departure, Path, Symbol, Unproved, Walker};
use crate::code::Body;

const MAX_VARIABLES: usize = 5;

/// The sum of `offset` and of some of the loop's variables, each with a sign, is not negative.
struct Candidate {
    signs: Vec<(usize, i64)>,
    offset: Linear,
    /// How often the offset may still be raised by one.
    slack: u8,
    /// It is of use only if the sum is zero.
    is_equation: bool,
}

impl Candidate {
    fn facts(&self, variables: &[Option<Linear>]) -> Option<Vec<Linear>> {
        let add = |sum: Linear, &(index, sign): &(usize, i64)| {
            Some(sum + &(variables[index].as_ref()? * sign))
        };
        let sum = self.signs.iter().try_fold(self.offset.clone(), add)?;
        Some(self.is_equation.then(|| &sum * -1).into_iter().chain([sum]).collect())
    }
}

impl Walker<'_> {
    /// Gives the ways out of a loop whose header has just been bound.
    pub fn run_loop(
        &mut self,
        body: &Body,
        natural: Loop,
        before: &Path,
    ) -> Result<Vec<Departure>, Unproved> {
        let header = body.loops[natural].header;
        let params = &body.function.blocks[header].params;
        let mut firsts: Vec<_> =
            params.iter().map(|&param| self.exact(before, before.integer(body, param))).collect();
        firsts
            .iter_mut()
            .filter(|first| first.is_some())
            .skip(MAX_VARIABLES)
            .for_each(|first| *first = None);
        let mut candidates = self.candidates(body, natural, before, &firsts);
        self.keep_those_that_hold(&mut candidates, &before.facts, &firsts);

        let mut start = before.clone();
        let variables: Vec<_> = firsts
            .iter()
            .map(|first| first.as_ref().map(|_| self.new_integer(&mut start)))
            .collect();
        start.bind(body, header, variables.iter().map(|it| it.clone().map(Symbol::Int)).collect());
        loop {
            let mut path = start.clone();
            path.facts.extend(candidates.iter().filter_map(|it| it.facts(&variables)).flatten());
            let departures = self.walk(body, header, path, Some(natural))?;
            let (repeats, exits): (Vec<_>, _) =
                departures.into_iter().partition(|it| it.target == Some(header));
            let mut is_stable = true;
            for Departure { passed, path, .. } in repeats {
                let next = passed.into_iter().map(|symbol| match symbol {
                    Some(Symbol::Int(integer)) => self.exact(&path, Some(integer)),
                    _ => None,
                });
                let next: Vec<_> = next.collect();
                is_stable &= self.keep_those_that_hold(&mut candidates, &path.facts, &next);
            }
            if is_stable {
                return Ok(exits);
            }
        }
    }

    /// Weakens or drops the others, and tells whether there were none.
    fn keep_those_that_hold(
        &mut self,
        candidates: &mut Vec<Candidate>,
        facts: &[Linear],
        variables: &[Option<Linear>],
    ) -> bool {
        let mut is_stable = true;
        candidates.retain_mut(|candidate| {
            loop {
                let goals = candidate.facts(variables);
                if goals.is_some_and(|goals| goals.iter().all(|goal| self.proves(facts, goal))) {
                    return true;
                }
                is_stable = false;
                let Some(slack) = candidate.slack.checked_sub(1) else { return false };
                (candidate.slack, candidate.offset) = (slack, candidate.offset.clone() + 1);
            }
        });
        is_stable
    }

    fn candidates(
        &mut self,
        body: &Body,
        natural: Loop,
        before: &Path,
        firsts: &[Option<Linear>],
    ) -> Vec<Candidate> {
        let known: Vec<usize> =
            (0..firsts.len()).filter(|&index| firsts[index].is_some()).collect();
        let as_at_first = |signs: Vec<(usize, i64)>, is_equation| {
            let terms =
                signs.iter().filter_map(|&(index, sign)| Some(firsts[index].as_ref()? * -sign));
            let offset = terms.fold(Linear::default(), |sum, term| sum + &term);
            Candidate { signs, offset, slack: 0, is_equation }
        };
        let near = |signs, offset: Linear| Candidate {
            signs,
            offset: offset + -1,
            slack: 2,
            is_equation: false,
        };
        let mut candidates = Vec::new();
        for &x in &known {
            let param = body.function.blocks[body.loops[natural].header].params[x];
            let bounds: Vec<_> =
                bounds_of(body, natural, param).filter_map(|it| before.integer(body, it)).collect();
            for sign in [1, -1] {
                candidates.push(as_at_first(vec![(x, sign)], false));
                candidates.extend(bounds.iter().map(|bound| near(vec![(x, sign)], bound * -sign)));
            }
            for &y in known.iter().filter(|&&y| y != x) {
                candidates.push(near(vec![(x, 1), (y, -1)], Linear::default()));
                let signs = [1, -1].into_iter().filter(|_| x < y);
                candidates.extend(signs.map(|sign| as_at_first(vec![(x, 1), (y, sign)], true)));
                // In a merge, one index moves whenever one of two others does.
                let others = known.iter().filter(|&&z| z != x && z > y);
                candidates
                    .extend(others.map(|&z| as_at_first(vec![(x, 1), (y, -1), (z, -1)], true)));
            }
        }
        candidates
    }
}

/// What the loop compares a variable with, give or take a constant.
fn bounds_of(body: &Body, natural: Loop, variable: Value) -> impl Iterator<Item = Value> {
    let function = body.function;
    let insts = body.loops[natural].blocks.iter().flat_map(|&block| &function.blocks[block].insts);
    let comparisons = insts.filter_map(|&inst| match *function.op(inst) {
        Op::Compare(_, a, b) => Some([(a, b), (b, a)]),
        _ => None,
    });
    let is_own = move |value| split_offset(function, value).0 == variable;
    comparisons.flatten().filter(move |pair| is_own(pair.0)).map(|pair| pair.1)
}

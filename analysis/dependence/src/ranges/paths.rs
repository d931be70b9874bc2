//! Follows every path of a method and of its callees, with what is known of the integers on it.

use rustc_hash::FxHashMap;
use uma_mil::{Block, Comparison, Edge, Loop, Op, PostDominators, Terminator, Ty, Value};
use uma_shape::integer_constant;

use super::Guess;
use super::linear::{Linear, Unknown, entails};
use crate::Span;
use crate::code::Body;
use crate::world::World;

const STEP_COST: u64 = 8;

/// The guess could not be shown, or the budget ran out.
pub struct Unproved;

#[derive(Clone, PartialEq)]
pub enum Symbol {
    /// Equal to this modulo 2^32.
    Int(Linear),
    /// An array that the method has made, and its length.
    NewArray(Option<Linear>),
}

/// The first and the last index.
pub type Range = [Linear; 2];

#[derive(Clone, Default, PartialEq)]
pub struct Path {
    /// Nothing is known of the others.
    pub values: FxHashMap<Value, Symbol>,
    pub facts: Vec<Linear>,
    /// The recursive calls that have been made on it.
    pub calls: Vec<(Value, Range)>,
}

/// Where a path goes: to a block with these arguments, or out of its function with this result.
pub struct Departure {
    pub target: Option<Block>,
    pub passed: Vec<Option<Symbol>>,
    pub path: Path,
}

pub struct Walker<'a> {
    pub world: &'a World<'a>,
    pub method: &'a Body<'a>,
    pub guess: Guess,
    pub range: Range,
    pub apart: FxHashMap<(Value, Value), bool>,
    pub budget: u64,
    pub depth: usize,
    /// Of the method.
    exits: PostDominators,
    unknowns: Unknown,
}

impl Path {
    pub fn symbol(&self, body: &Body, value: Value) -> Option<Symbol> {
        let constant = integer_constant(body.function, value)
            .filter(|_| body.function.values[value].ty == Some(Ty::I32));
        constant
            .map(|number| Symbol::Int(number.into()))
            .or_else(|| self.values.get(&value).cloned())
    }

    pub fn integer(&self, body: &Body, value: Value) -> Option<Linear> {
        match self.symbol(body, value)? {
            Symbol::Int(integer) => Some(integer),
            Symbol::NewArray(_) => None,
        }
    }

    pub fn set(&mut self, value: Value, symbol: Option<Symbol>) {
        match symbol.filter(|it| !matches!(it, Symbol::Int(integer) if !integer.is_moderate())) {
            Some(symbol) => self.values.insert(value, symbol),
            None => self.values.remove(&value),
        };
    }

    pub fn bind(&mut self, body: &Body, block: Block, passed: Vec<Option<Symbol>>) {
        let params = &body.function.blocks[block].params;
        params.iter().zip(passed).for_each(|(&param, symbol)| self.set(param, symbol));
    }
}

impl<'a> Walker<'a> {
    pub fn new(world: &'a World<'a>, method: &'a Body<'a>, guess: Guess, budget: u64) -> Self {
        let (range, apart) = Default::default();
        let exits = PostDominators::new(method.function, &method.cfg);
        Walker { world, method, exits, guess, range, apart, budget, depth: 0, unknowns: 0 }
    }

    pub fn check_method(&mut self) -> Result<(), Unproved> {
        let (body, mut path) = (self.method, Path::default());
        let entry = body.function.entry();
        for &param in &body.function.blocks[entry].params {
            if body.function.values[param].ty == Some(Ty::I32) {
                let unknown = self.new_integer(&mut path);
                path.set(param, Some(Symbol::Int(unknown)));
            }
        }
        let Span { low, high, .. } = self.guess.span;
        let (low, high) = path.integer(body, low).zip(path.integer(body, high)).ok_or(Unproved)?;
        path.facts.extend(self.precondition(&low, &high));
        self.range = self.range_of(low, high);
        self.walk(body, entry, path, None).map(drop)
    }

    /// What the guard checks of the outermost call, and each call must show of the next.
    pub fn precondition(&self, low: &Linear, high: &Linear) -> [Linear; 3] {
        let gap = high - low + -i64::from(self.guess.span.least_gap);
        [low.clone(), gap, high * -1 + i64::from(Span::HIGHEST)]
    }

    pub fn range_of(&self, low: Linear, high: Linear) -> Range {
        [low, high + -i64::from(self.guess.is_half_open)]
    }

    pub fn new_unknown(&mut self) -> Linear {
        self.unknowns += 1;
        Linear::unknown(self.unknowns)
    }

    pub fn new_integer(&mut self, path: &mut Path) -> Linear {
        let unknown = self.new_unknown();
        path.facts.extend(fits(&unknown));
        unknown
    }

    pub fn proves(&mut self, facts: &[Linear], goal: &Linear) -> bool {
        let mut work = 0;
        let holds = self.budget > 0 && entails(facts, goal, &mut work);
        self.budget = self.budget.saturating_sub(work);
        holds
    }

    /// The integer itself, and not only modulo 2^32, if it cannot have wrapped.
    pub fn exact(&mut self, path: &Path, integer: Option<Linear>) -> Option<Linear> {
        integer.filter(|it| fits(it).iter().all(|goal| self.proves(&path.facts, goal)))
    }

    /// The paths on which the condition has that outcome.
    pub fn assume(
        &mut self,
        body: &Body,
        path: &Path,
        condition: Value,
        outcome: bool,
    ) -> Vec<Path> {
        if let Some(known) = path.integer(body, condition).and_then(|it| it.as_constant()) {
            return (outcome == (known as i32 != 0)).then(|| path.clone()).into_iter().collect();
        }
        let mut exact = |value| self.exact(path, path.integer(body, value));
        let Op::Compare(comparison, a, b) = *body.function.op(condition) else {
            return vec![path.clone()];
        };
        let Some((a, b)) = exact(a).and_then(|a| Some((a, exact(b)?))) else {
            return vec![path.clone()];
        };
        let cases = match (comparison, outcome) {
            (Comparison::Lt, true) | (Comparison::Ge, false) => vec![vec![&b - &a + -1]],
            (Comparison::Le, true) | (Comparison::Gt, false) => vec![vec![&b - &a]],
            (Comparison::Gt, true) | (Comparison::Le, false) => vec![vec![&a - &b + -1]],
            (Comparison::Ge, true) | (Comparison::Lt, false) => vec![vec![&a - &b]],
            (Comparison::Eq, true) | (Comparison::Ne, false) => vec![vec![&a - &b, &b - &a]],
            _ => vec![vec![&b - &a + -1], vec![&a - &b + -1]],
        };
        cases.into_iter().filter_map(|facts| self.extended(path, facts)).collect()
    }

    /// `None` if the facts cannot all hold.
    pub fn extended(&mut self, path: &Path, facts: Vec<Linear>) -> Option<Path> {
        let mut path = path.clone();
        path.facts.extend(facts);
        (!self.proves(&path.facts, &(-1).into())).then_some(path)
    }

    /// Goes on from `start` until each path returns, or repeats or leaves the loop `within`.
    pub fn walk(
        &mut self,
        body: &Body,
        start: Block,
        path: Path,
        within: Option<Loop>,
    ) -> Result<Vec<Departure>, Unproved> {
        let (mut pending, mut ended) = (self.run_block(body, start, path)?, Vec::new());
        let mut seen: Vec<(Block, Path)> = Vec::new();
        while let Some(departure) = pending.pop() {
            let stays = |&target: &Block| {
                within.is_none_or(|it| {
                    body.loops.contains(it, target) && body.loops[it].header != target
                })
            };
            let Some(target) = departure.target.filter(stays) else {
                ended.push(departure);
                continue;
            };
            let Departure { passed, mut path, .. } = departure;
            // Paths that differ only in what is over can go on as one.
            path.values.retain(|&value, _| {
                body.def_use
                    .block_of(value)
                    .is_some_and(|home| body.dominators.dominates(home, target))
            });
            path.bind(body, target, passed);
            if body.cfg.predecessors(target).len() > 1 {
                if seen.iter().any(|other| other.0 == target && other.1 == path) {
                    continue;
                }
                seen.push((target, path.clone()));
            }
            pending.extend(match body.loops.headed_by(target) {
                Some(natural) => self.run_loop(body, natural, &path)?,
                None => self.run_block(body, target, path)?,
            });
        }
        Ok(ended)
    }

    fn run_block(
        &mut self,
        body: &Body,
        block: Block,
        path: Path,
    ) -> Result<Vec<Departure>, Unproved> {
        let data = &body.function.blocks[block];
        let follow = |edge: &Edge, path: Path| Departure {
            target: Some(edge.target),
            passed: edge.args.iter().map(|&arg| path.symbol(body, arg)).collect(),
            path,
        };
        let (mut paths, mut departures) = (vec![path], Vec::new());
        self.spend(path_cost(&paths))?;
        for &inst in &data.insts {
            self.spend(paths.len() as u64)?;
            if let Terminator::Invoke { unwind, .. } = &data.terminator
                && data.insts.last() == Some(&inst)
            {
                departures.extend(paths.iter().map(|path| follow(unwind, path.clone())));
            }
            let mut after = Vec::new();
            for path in paths {
                after.extend(self.step(body, inst, path)?);
            }
            paths = after;
        }
        for path in paths {
            match &data.terminator {
                Terminator::Branch { condition, then, otherwise } => {
                    // A later call starts without waiting for a test that could only throw.
                    let is_skipped = !path.calls.is_empty()
                        && [then, otherwise]
                            .iter()
                            .any(|edge| !self.exits.reaches_end(edge.target));
                    for (edge, outcome) in [(then, true), (otherwise, false)] {
                        let paths = match is_skipped {
                            true => vec![path.clone()],
                            false => self.assume(body, &path, *condition, outcome),
                        };
                        departures.extend(paths.into_iter().map(|path| follow(edge, path)));
                    }
                }
                Terminator::Return(result) => {
                    let passed = vec![result.and_then(|result| path.symbol(body, result))];
                    departures.push(Departure { target: None, passed, path });
                }
                Terminator::Invoke { normal, .. } => departures.push(follow(normal, path)),
                other => {
                    departures.extend(other.edges().iter().map(|edge| follow(edge, path.clone())))
                }
            }
        }
        Ok(departures)
    }

    fn spend(&mut self, steps: u64) -> Result<(), Unproved> {
        self.budget = self.budget.saturating_sub(STEP_COST * steps);
        if self.budget > 0 { Ok(()) } else { Err(Unproved) }
    }
}

fn path_cost(paths: &[Path]) -> u64 {
    paths.iter().map(|path| 1 + (path.facts.len() + path.values.len()) as u64 / STEP_COST).sum()
}

/// That it is in the range of an `int`.
fn fits(integer: &Linear) -> [Linear; 2] {
    [integer.clone() + -i64::from(i32::MIN), integer * -1 + i64::from(i32::MAX)]
}

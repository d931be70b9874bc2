//! Works out array indices symbolically, in the site and in the callees that it looks into.

use std::rc::Rc;

use uma_effects::Slot;
use uma_mil::{BinaryOp, Block, Comparison, Op, Ty, UnaryOp, Value};
use uma_shape::{Counter, comparison_towards, integer_constant};

use super::build::{Builder, FrameId, SITE, Variation};
use super::index::Index;
use super::polynomial::{Atom, Polynomial};
use crate::{Quantity, Step};

const MAX_DEPTH: u32 = 14;
/// How many dominators of an access are searched for tests of its index.
const MAX_DOMINATORS: usize = 14;

/// The values that an inner loop's counter takes in its body, both ends included.
#[derive(Clone)]
pub struct Range {
    counter: (FrameId, Value),
    low: Polynomial,
    high: Polynomial,
}

impl Builder<'_> {
    /// Describes an index that is used in `block`.
    pub(super) fn index(&mut self, frame: FrameId, block: Block, value: Value) -> Rc<Index> {
        let is_own =
            frame == SITE && self.code.has(value) && !self.code.repeats(self.code.block_of(value));
        let known = self.polynomial(frame, block, value, 0).and_then(|index| self.extremes(index));
        let is_unconditional = known.is_some() && self.is_unconditional(frame, block);
        let is_known = known.is_some();
        let running = self.ranges.iter().filter(|range| self.active.contains(&range.counter));
        let lengths = running.map(|range| range.high.minus(&range.low).plus_constant(1));
        let extents = lengths.filter(|length| length.as_constant().is_none()).collect();
        let avoided = self.avoided(frame, block, value);
        let (stride, low, high) = known.unwrap_or_default();
        Rc::new(Index {
            stride,
            low,
            high,
            is_unconditional,
            value: is_own.then_some(value),
            extents,
            avoided,
            is_known,
        })
    }

    /// The invariants that a test which leads to `block` has found the value not to equal.
    fn avoided(&mut self, frame: FrameId, block: Block, value: Value) -> Vec<Polynomial> {
        let body = Rc::clone(&self.frames[frame].body);
        let mut avoided = Vec::new();
        for below in std::iter::successors(Some(block), |&below| body.dominators.immediate(below))
            .take(MAX_DOMINATORS)
        {
            if let &[above] = body.cfg.predecessors(below)
                && let Some((Comparison::Ne | Comparison::Lt, a, b)) =
                    comparison_towards(body.function, above, below)
                && (a == value || b == value)
            {
                avoided.extend(
                    self.polynomial(frame, above, if a == value { b } else { a }, 0)
                        .filter(Polynomial::is_invariant),
                );
            }
        }
        avoided
    }

    /// The stride, and the least and greatest offsets over the inner loops.
    fn extremes(&self, index: Polynomial) -> Option<(Polynomial, Polynomial, Polynomial)> {
        let (mut low, mut high) = (index.clone(), index);
        // A range names only loops that were numbered before it.
        for (number, range) in self.ranges.iter().enumerate().rev() {
            low = self.at_end(&low, Atom::Inner(number), &range.low, &range.high)?;
            high = self.at_end(&high, Atom::Inner(number), &range.high, &range.low)?;
        }
        let ((stride, low), (same, high)) =
            (low.split(Atom::Iteration)?, high.split(Atom::Iteration)?);
        (stride == same && stride.is_invariant() && stride.has_int_coefficients())
            .then_some((stride, low, high))
    }

    /// Replaces a counter by `end`, or by `other_end` if the index falls as the counter rises.
    fn at_end(
        &self,
        index: &Polynomial,
        counter: Atom,
        end: &Polynomial,
        other_end: &Polynomial,
    ) -> Option<Polynomial> {
        let (factor, rest) = index.split(counter)?;
        let is_rising = factor
            .as_constant()
            .map_or_else(|| self.is_extent(&factor).then_some(true), |factor| Some(factor >= 0))?;
        Some(factor.times(if is_rising { end } else { other_end })?.plus(&rest))
    }

    /// Whether it is positive, being a multiple of something that a running inner loop counts up to.
    fn is_extent(&self, factor: &Polynomial) -> bool {
        self.ranges.iter().filter(|range| self.active.contains(&range.counter)).any(|range| {
            let starts_at = range.low.as_constant().filter(|&low| low >= 0);
            let reaches = |scale: i64| {
                let top = range
                    .high
                    .times(&Polynomial::constant(scale))
                    .and_then(|top| factor.minus(&top).as_constant());
                top.is_some_and(|slack| (1..1 << 20).contains(&slack))
            };
            starts_at.is_some()
                && factor.terms().any(|(_, scale)| (1..1 << 10).contains(&scale) && reaches(scale))
        })
    }

    /// Whether nothing but the tests of loops decides if `block` runs.
    fn is_unconditional(&self, frame: FrameId, block: Block) -> bool {
        let data = &self.frames[frame];
        let body = &data.body;
        let mut block = block;
        let outermost = (frame == SITE).then(|| self.code.blocks[0]);
        for natural in body.loops.enclosing(block) {
            let inner = &body.loops[natural];
            if !inner.latch().is_some_and(|latch| body.dominators.dominates(block, latch)) {
                return false;
            }
            if Some(inner.header) == outermost {
                return true;
            }
            block = inner.header;
        }
        let returns = body.cfg.reverse_postorder().iter().filter(|&&last| {
            matches!(body.function.blocks[last].terminator, uma_mil::Terminator::Return(_))
        });
        returns.into_iter().all(|&last| body.dominators.dominates(block, last))
            && data.call.as_ref().is_some_and(|call| self.is_unconditional(call.frame, call.block))
    }

    pub(super) fn varies_regularly(&mut self, frame: FrameId, block: Block, value: Value) -> bool {
        let polynomial = self.polynomial(frame, block, value, 0);
        polynomial.is_some_and(|polynomial| {
            polynomial.atoms().any(|atom| {
                atom == Atom::Iteration || matches!(atom, Atom::Distinct(_) | Atom::Inner(_))
            })
        })
    }

    /// The low 32 bits of an integer, as seen from `block`.
    pub(super) fn polynomial(
        &mut self,
        frame: FrameId,
        block: Block,
        value: Value,
        depth: u32,
    ) -> Option<Polynomial> {
        if depth == 0 {
            self.active.clear();
        }
        let function = self.frames[frame].body.function;
        if !function.values[value].ty?.is_integer() || depth > MAX_DEPTH {
            return None;
        }
        if let Some(number) = integer_constant(function, value) {
            return Some(Polynomial::constant((number as i32).into()));
        }
        if frame == SITE
            && self.guarded.contains(&value)
            && function.values[value].ty == Some(Ty::I32)
        {
            return Some(Polynomial::atom(Atom::Distinct(value.as_u32() as usize)));
        }
        let mut operand = |operand| self.polynomial(frame, block, operand, depth + 1);
        let computed = match *function.op(value) {
            Op::Binary(BinaryOp::Add, a, b) => operand(a).zip(operand(b)).map(|(a, b)| a.plus(&b)),
            Op::Binary(BinaryOp::Sub, a, b) => operand(a).zip(operand(b)).map(|(a, b)| a.minus(&b)),
            Op::Binary(BinaryOp::Mul, a, b) => {
                operand(a).zip(operand(b)).and_then(|(a, b)| a.times(&b))
            }
            Op::Binary(BinaryOp::Shl, a, b) => {
                let shift = integer_constant(function, b).filter(|shift| (0..31).contains(shift));
                operand(a)
                    .zip(shift)
                    .and_then(|(a, shift)| a.times(&Polynomial::constant(1 << shift)))
            }
            Op::Unary(UnaryOp::Neg, a) => operand(a).map(|a| a.negated()),
            Op::Unary(UnaryOp::Convert, a) => operand(a),
            Op::Param if frame != SITE || self.code.has(value) => {
                self.parameter(frame, block, value, depth)
            }
            _ => None,
        };
        computed.or_else(|| {
            let quantity = self
                .quantity(frame, value)
                .filter(|_| function.values[value].ty == Some(Ty::I32))?;
            let known = &mut self.iterations.quantities;
            let number = known.iter().position(|other| *other == quantity).unwrap_or(known.len());
            known.extend((number == known.len()).then_some(quantity));
            Some(Polynomial::atom(Atom::Invariant(number)))
        })
    }

    fn parameter(
        &mut self,
        frame: FrameId,
        block: Block,
        param: Value,
        depth: u32,
    ) -> Option<Polynomial> {
        if let Some((caller, from, arg)) = self.argument(frame, param) {
            return self.polynomial(caller, from, arg, depth + 1);
        }
        match self.variations.get(&param).filter(|_| frame == SITE) {
            Some(&Variation::Counter { first, step }) => {
                let step = match step {
                    Step::Constant(step) => Polynomial::constant(step),
                    Step::Invariant(step) => self.polynomial(SITE, block, step, depth + 1)?,
                };
                Some(step.times(&Polynomial::atom(Atom::Iteration))?.plus(&self.polynomial(
                    SITE,
                    block,
                    first,
                    depth + 1,
                )?))
            }
            Some(_) => None,
            None => self.inner_counter(frame, block, param, depth),
        }
    }

    fn inner_counter(
        &mut self,
        frame: FrameId,
        block: Block,
        param: Value,
        depth: u32,
    ) -> Option<Polynomial> {
        let body = Rc::clone(&self.frames[frame].body);
        let natural = body.loops.headed_by(body.def_use.block_of(param)?)?;
        let data = &body.loops[natural];
        if !body.loops.contains(natural, block)
            || block == data.header
            || body.function.values[param].ty != Some(Ty::I32)
        {
            return None;
        }
        let counter = Counter::of(body.function, &body.def_use, &body.dominators, data, param)?;
        let mut inside = body
            .cfg
            .successors(data.header)
            .iter()
            .filter(|&&next| body.loops.contains(natural, next));
        let (&next, None) = (inside.next()?, inside.next()) else { return None };
        let (comparison @ (Comparison::Lt | Comparison::Le), low, high) =
            comparison_towards(body.function, data.header, next)?
        else {
            return None;
        };
        let (own, bound) = if counter.step > 0 { (low, high) } else { (high, low) };
        let entry = data.preheader()?;
        let first = body.def_use.incoming(param).iter().find(|from| from.0 == entry)?.1;
        let first = self.polynomial(frame, entry, first, depth + 1)?;
        // Either operand of `Math.min` bounds the counter. The one that moves with its start is of use.
        let bounds = match *body.function.op(bound) {
            Op::Binary(BinaryOp::Min, a, b) if counter.step > 0 => vec![a, b],
            _ => vec![bound],
        };
        let bounds: Vec<Polynomial> = bounds
            .into_iter()
            .filter_map(|bound| self.polynomial(frame, entry, bound, depth + 1))
            .collect();
        let bound = bounds.iter().find(|bound| bound.minus(&first).is_invariant())?;
        let last = bound.plus_constant(if comparison == Comparison::Lt {
            -counter.step.signum()
        } else {
            0
        });
        let (low, high) = if counter.step > 0 { (first, last) } else { (last, first) };
        // From a small constant the range is exact. From anywhere else it is only if it is not
        // reversed, which a constant length shows, or else a stride of that length being positive.
        let is_anchored = low.as_constant().is_some_and(|low| low.unsigned_abs() < 1 << 20);
        let length = high.minus(&low).plus_constant(1);
        let is_block = length.as_constant().is_some_and(|length| length > 0)
            || low.split(Atom::Iteration).is_some_and(|(stride, _)| stride == length);
        if own != param
            || !(is_anchored || is_block)
            || !(counter.never_wraps || is_anchored && counter.step.abs() == 1)
        {
            return None;
        }
        self.active.push((frame, param));
        let number = self
            .ranges
            .iter()
            .position(|range| range.counter == (frame, param))
            .unwrap_or(self.ranges.len());
        self.ranges.extend((number == self.ranges.len()).then_some(Range {
            counter: (frame, param),
            low,
            high,
        }));
        Some(Polynomial::atom(Atom::Inner(number)))
    }

    /// The value as something that can be read before the site and does not change in it.
    fn quantity(&self, frame: FrameId, value: Value) -> Option<Quantity> {
        let function = self.frames[frame].body.function;
        let is_input = frame == SITE && !self.code.has(value);
        match *function.op(value) {
            Op::Const(_) => None,
            Op::Length(array) => Some(Quantity::Length(Box::new(self.quantity(frame, array)?))),
            _ if is_input => Some(Quantity::Value(value)),
            Op::GetStatic(id) if !self.outside.writes(Slot::Static(id)) => {
                Some(Quantity::Static(id))
            }
            Op::GetField { object, field } if !self.outside.writes(Slot::Field(field)) => {
                Some(Quantity::Field(Box::new(self.quantity(frame, object)?), field))
            }
            Op::Param => {
                self.argument(frame, value).and_then(|(caller, _, arg)| self.quantity(caller, arg))
            }
            _ => None,
        }
    }
}

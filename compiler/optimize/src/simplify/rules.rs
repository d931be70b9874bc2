//! Rewrites of single instructions, from their operands' definitions and the facts in force.

use uma_mil::{
    BinaryOp, Callee, Check, ClassId, ClassKind, Comparison, Constant, Edge, Function, Op, Program,
    Storage, Ty, Value,
};

use super::facts::{Facts, Outcomes};
use crate::fold;
use crate::rewrite::Constants;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Rewrite {
    /// Its operation may have been changed in place.
    Keep,
    Replace(Value),
    Remove,
    /// It is a check that cannot pass.
    Fails,
}

pub(super) struct Rules<'a> {
    pub program: &'a Program,
    pub function: &'a mut Function,
    pub facts: &'a mut Facts,
    pub constants: &'a mut Constants,
}

impl Rules<'_> {
    pub fn apply(&mut self, inst: Value) -> Rewrite {
        if let Op::Check(check) = *self.function.op(inst) {
            return match self.passes(check) {
                Some(true) => Rewrite::Remove,
                Some(false) => Rewrite::Fails,
                None => Rewrite::Keep,
            };
        }
        self.equivalent(inst).map_or(Rewrite::Keep, Rewrite::Replace)
    }

    fn equivalent(&mut self, inst: Value) -> Option<Value> {
        let data = &self.function.values[inst];
        if let Some(result) = fold::arithmetic(&data.op, data.ty, |v| self.function.constant(v)) {
            return Some(self.constant(result));
        }
        match data.op {
            Op::Binary(operator, a, b) if self.ty(a).is_integer() => {
                self.integer_identity(inst, operator, a, b)
            }
            Op::Compare(comparison, a, b) => match self.compares(comparison, a, b) {
                Some(holds) => Some(self.constant(fold::boolean(holds))),
                None => self.boolean_test(inst).filter(|test| test.1).map(|test| test.0),
            },
            Op::Select { condition, then, otherwise } => match self.truth(condition) {
                Some(holds) => Some(if holds { then } else { otherwise }),
                None => (then == otherwise).then_some(then),
            },
            Op::InstanceOf { object, class } => {
                let holds = !self.is_null(object) && self.is_instance(object, class)?;
                Some(self.constant(fold::boolean(holds)))
            }
            Op::Length(array) => match *self.function.op(array) {
                Op::NewArray { length, .. } => Some(length),
                _ => None,
            },
            Op::Call(Callee::Virtual(selector), ref args) => {
                let target = self.program.selectors[selector].target(self.exact_class(args[0])?)?;
                let call = Op::Call(Callee::Direct(target), args.clone());
                self.function.values[inst].op = call;
                None
            }
            _ => None,
        }
    }

    fn integer_identity(
        &mut self,
        inst: Value,
        operator: BinaryOp,
        a: Value,
        b: Value,
    ) -> Option<Value> {
        use BinaryOp::*;
        let commutes = matches!(operator, Add | Mul | And | Or | Xor | Min | Max);
        let (a, b) = if commutes && self.integer(a).is_some() { (b, a) } else { (a, b) };
        self.function.values[inst].op = Op::Binary(operator, a, b);
        let ty = self.ty(a);
        match (operator, self.integer(b)) {
            (Add | Sub | Or | Xor | Shl | Shr | UnsignedShr, Some(0))
            | (Mul | Div, Some(1))
            | (And, Some(-1)) => Some(a),
            (Mul | And, Some(0)) => Some(b),
            (And | Or | Min | Max, _) if a == b => Some(a),
            (Sub | Xor, _) if a == b => Some(self.constant(Constant::zero(ty))),
            (Add | Sub, Some(_)) => {
                let (base, inner) = self.offset(a)?;
                let total = fold::wrapped(ty, inner.wrapping_add(self.offset(inst)?.1));
                self.function.values[inst].op = Op::Binary(Add, base, self.constant(total));
                (total == Constant::zero(ty)).then_some(base)
            }
            _ => None,
        }
    }

    /// `value` as another value plus a constant.
    fn offset(&self, value: Value) -> Option<(Value, i64)> {
        match *self.function.op(value) {
            Op::Binary(BinaryOp::Add, base, by) => Some((base, self.integer(by)?)),
            Op::Binary(BinaryOp::Sub, base, by) => Some((base, self.integer(by)?.wrapping_neg())),
            _ => None,
        }
    }

    fn passes(&mut self, check: Check) -> Option<bool> {
        match check {
            Check::NotNull(value) | Check::NotZero(value) => self.truth(value),
            Check::Length(length) => self.is_natural(length),
            Check::Bounds { index, length } => {
                match (self.is_natural(index), self.compares(Comparison::Lt, index, length)) {
                    (Some(false), _) | (_, Some(false)) => Some(false),
                    (natural, below) => natural.and(below),
                }
            }
            Check::Cast { object, class } => {
                if self.is_null(object) || class == self.program.known.object {
                    return Some(true);
                }
                self.is_instance(object, class)
            }
            Check::Store { value, .. } if self.is_null(value) => Some(true),
            Check::Store { array, value } => {
                match self.program.classes[self.exact_class(array)?].kind {
                    ClassKind::Array(Storage::Ref(class)) => {
                        self.passes(Check::Cast { object: value, class })
                    }
                    _ => None,
                }
            }
        }
    }

    /// Whether `value` is at least zero.
    fn is_natural(&mut self, value: Value) -> Option<bool> {
        if matches!(self.function.op(value), Op::Length(_)) {
            return Some(true);
        }
        let zero = self.constant(Constant::I32(0));
        self.compares(Comparison::Ge, value, zero)
    }

    /// Whether `value` is neither zero nor null.
    pub fn truth(&mut self, value: Value) -> Option<bool> {
        let zero = self.constant(Constant::zero(self.ty(value)));
        match (self.compares(Comparison::Ne, value, zero), self.function.op(value)) {
            (None, &Op::Compare(comparison, a, b)) => self.compares(comparison, a, b),
            (known, _) => known,
        }
    }

    fn compares(&self, comparison: Comparison, a: Value, b: Value) -> Option<bool> {
        let ty = self.ty(a);
        let op = Op::Compare(comparison, a, b);
        if let Some(result) = fold::arithmetic(&op, None, |value| self.function.constant(value)) {
            return Some(result == fold::boolean(true));
        }
        if a == b && !ty.is_float() {
            return Some(matches!(comparison, Comparison::Eq | Comparison::Le | Comparison::Ge));
        }
        if ty == Ty::Ref && (self.never_equals(a, b) || self.never_equals(b, a)) {
            return Some(comparison == Comparison::Ne);
        }
        let may_be = |holds| self.facts.may_compare(a, b, Outcomes::of(comparison, holds, ty));
        [true, false].into_iter().find(|&holds| !may_be(!holds))
    }

    fn never_equals(&self, a: Value, b: Value) -> bool {
        let is_fresh = |value| matches!(self.function.op(value), Op::New(_) | Op::NewArray { .. });
        let entry_params = &self.function.blocks[self.function.entry()].params;
        let is_receiver = self.function.has_receiver && entry_params.first() == Some(&a);
        if self.is_null(b) {
            // So `length()` cannot throw, and may be the bound of a shared loop.
            if matches!(*self.function.op(a), Op::GetField { field, .. } if field == self.program.known.string_value)
            {
                return true;
            }
            return is_fresh(a) || is_receiver || *self.function.op(a) == Op::Catch;
        }
        is_fresh(a) && is_fresh(b)
    }

    /// Learns from a branch on `condition`.
    pub fn assume(&mut self, condition: Value, holds: bool) {
        self.assume_truth(condition, holds);
        match *self.function.op(condition) {
            Op::Compare(comparison, a, b) => {
                self.facts.restrict(a, b, Outcomes::of(comparison, holds, self.ty(a)));
            }
            Op::InstanceOf { object, class } if holds => {
                self.assume_truth(object, true);
                let cast = Op::Check(Check::Cast { object, class });
                self.facts.make_available(cast, None, 0, condition);
            }
            _ => {}
        }
    }

    pub fn assume_passed(&mut self, check: Check) {
        let natural = match check {
            Check::NotNull(value) | Check::NotZero(value) => return self.assume_truth(value, true),
            Check::Cast { .. } | Check::Store { .. } => return,
            Check::Length(length) => length,
            Check::Bounds { index, length } => {
                self.facts.restrict(index, length, Outcomes::of(Comparison::Lt, true, Ty::I32));
                index
            }
        };
        let zero = self.constant(Constant::I32(0));
        self.facts.restrict(natural, zero, Outcomes::of(Comparison::Ge, true, Ty::I32));
    }

    fn assume_truth(&mut self, value: Value, holds: bool) {
        let ty = self.ty(value);
        let zero = self.constant(Constant::zero(ty));
        self.facts.restrict(value, zero, Outcomes::of(Comparison::Ne, holds, ty));
    }

    /// The test whose opposite `condition` is.
    pub fn negated(&self, condition: Value) -> Option<Value> {
        self.boolean_test(condition).filter(|test| !test.1).map(|test| test.0)
    }

    /// If `value` only repeats or negates a test: that test, and whether it repeats it.
    fn boolean_test(&self, value: Value) -> Option<(Value, bool)> {
        let (test, constant, repeats_for) = match *self.function.op(value) {
            Op::Compare(Comparison::Eq, test, constant) => (test, constant, 1),
            Op::Compare(Comparison::Ne, test, constant)
            | Op::Binary(BinaryOp::Xor, test, constant) => (test, constant, 0),
            _ => return None,
        };
        let constant = self.integer(constant).filter(|number| (0..=1).contains(number))?;
        self.is_test(test).then_some((test, constant == repeats_for))
    }

    fn is_test(&self, value: Value) -> bool {
        matches!(self.function.op(value), Op::Compare(..) | Op::InstanceOf { .. })
    }

    /// One edge for a branch whose two edges differ at most in passing its test's result.
    pub fn merged_edge(&self, condition: Value, then: &Edge, otherwise: &Edge) -> Option<Edge> {
        if then.target != otherwise.target {
            return None;
        }
        let args = then.args.iter().zip(&otherwise.args).map(|(&a, &b)| {
            let is_result = self.is_test(condition)
                && self.function.constant(a) == Some(fold::boolean(true))
                && self.function.constant(b) == Some(fold::boolean(false));
            if is_result { Some(condition) } else { (a == b).then_some(a) }
        });
        Some(Edge { target: then.target, args: args.collect::<Option<_>>()? })
    }

    fn is_instance(&self, object: Value, class: ClassId) -> Option<bool> {
        Some(self.program.is_subtype(self.exact_class(object)?, class))
    }

    /// The class of an object that is not null, if its definition tells.
    fn exact_class(&self, object: Value) -> Option<ClassId> {
        match *self.function.op(object) {
            Op::New(class) | Op::NewArray { class, .. } => Some(class),
            Op::Const(Constant::String(_)) => Some(self.program.known.string),
            _ => None,
        }
    }

    fn is_null(&self, value: Value) -> bool {
        self.function.constant(value) == Some(Constant::Null)
    }

    fn integer(&self, value: Value) -> Option<i64> {
        self.function.constant(value).and_then(fold::integer)
    }

    fn constant(&mut self, constant: Constant) -> Value {
        self.constants.get(self.function, constant)
    }

    fn ty(&self, value: Value) -> Ty {
        self.function.values[value].ty.expect("an operand yields a value")
    }
}

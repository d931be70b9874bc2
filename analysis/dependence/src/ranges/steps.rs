//! What each instruction does to a path, and what it must be shown to keep to.

use uma_effects::Slot;
use uma_mil::{BinaryOp, Callee, Native, Op, Ty, Value};

use super::is_recursive_call;
use super::linear::{Linear, is_moderate};
use super::paths::{Path, Range, Symbol, Unproved, Walker};
use crate::code::Body;

const MAX_CALL_DEPTH: usize = 4;

impl Walker<'_> {
    pub fn step(
        &mut self,
        body: &Body,
        inst: Value,
        mut path: Path,
    ) -> Result<Vec<Path>, Unproved> {
        let integer = |value| path.integer(body, value);
        let is_int = body.function.values[inst].ty == Some(Ty::I32);
        let result = match *body.function.op(inst) {
            Op::GetElement { array, index, element }
            | Op::SetElement { array, index, element, .. } => {
                if Slot::of_element(element) == self.guess.slot && !is_new(&path, array) {
                    let index = integer(index).ok_or(Unproved)?;
                    self.require_inside(&path, &[index.clone(), index])?;
                }
                None
            }
            Op::NewArray { length, .. } => Some(Symbol::NewArray(integer(length))),
            Op::Native(Native::NewArrayLike, ref args) => Some(Symbol::NewArray(integer(args[1]))),
            Op::Native(Native::ArrayCopy, ref args) => {
                for (array, start) in [(args[0], args[1]), (args[2], args[3])] {
                    if !is_new(&path, array) {
                        let count = self.exact(&path, integer(args[4]));
                        let (start, count) = integer(start).zip(count).ok_or(Unproved)?;
                        self.require_inside(&path, &[start.clone(), start + &count + -1])?;
                    }
                }
                None
            }
            Op::Length(array) => self.length(&mut path, array),
            Op::Binary(op @ (BinaryOp::Min | BinaryOp::Max), a, b) if is_int => {
                return Ok(self.extreme(body, inst, op == BinaryOp::Min, [a, b], path));
            }
            Op::Binary(op, a, b) if is_int => {
                let operands = integer(a).zip(integer(b));
                operands.and_then(|(a, b)| self.arithmetic(op, a, b, &mut path)).map(Symbol::Int)
            }
            Op::Select { condition, then, otherwise } if is_int => {
                let mut paths = Vec::new();
                for (choice, outcome) in [(then, true), (otherwise, false)] {
                    for mut path in self.assume(body, &path, condition, outcome) {
                        path.set(inst, path.symbol(body, choice));
                        // Other choices may go by the same test.
                        if matches!(body.function.op(condition), Op::Compare(..)) {
                            path.set(condition, Some(Symbol::Int(i64::from(outcome).into())));
                        }
                        paths.push(path);
                    }
                }
                return Ok(paths);
            }
            Op::Call(_, ref args)
                if body.id == self.method.id && is_recursive_call(self.world, body, inst) =>
            {
                self.recurse(inst, args, &mut path)?;
                None
            }
            Op::Call(callee, ref args) if self.uses_slot(body, inst) => {
                return self.enter(body, inst, callee, args, &path);
            }
            Op::Native(..) if self.uses_slot(body, inst) => return Err(Unproved),
            Op::Native(Native::ArrayLength, ref args) if is_new(&path, args[0]) => {
                self.length(&mut path, args[0])
            }
            _ => None,
        };
        path.set(inst, result);
        Ok(vec![path])
    }

    fn uses_slot(&self, body: &Body, inst: Value) -> bool {
        let mut uses = false;
        self.world.for_each_slot(body.id, inst, |slot, _| uses |= slot.overlaps(self.guess.slot));
        uses
    }

    fn length(&mut self, path: &mut Path, array: Value) -> Option<Symbol> {
        if let Some(Symbol::NewArray(length)) = path.values.get(&array) {
            return length.clone().map(Symbol::Int);
        }
        let length = self.new_integer(path);
        path.facts.push(length.clone());
        Some(Symbol::Int(length))
    }

    /// The range is empty, or within the method's.
    fn require_inside(&mut self, path: &Path, [first, last]: &Range) -> Result<(), Unproved> {
        let facts = [&path.facts[..], &[last - first]].concat();
        let goals = [first - &self.range[0], &self.range[1] - last];
        if goals.iter().all(|goal| self.proves(&facts, goal)) { Ok(()) } else { Err(Unproved) }
    }

    fn arithmetic(
        &mut self,
        op: BinaryOp,
        a: Linear,
        b: Linear,
        path: &mut Path,
    ) -> Option<Linear> {
        let factor = |of: &Linear| of.as_constant().filter(|&number| is_moderate(number));
        let power = factor(&b).filter(|shift| (0..10).contains(shift)).map(|shift| 1 << shift);
        let divisor = match op {
            BinaryOp::Add => return Some(a + &b),
            BinaryOp::Sub => return Some(&a - &b),
            BinaryOp::Mul => return factor(&b).map(|b| &a * b).or_else(|| Some(&b * factor(&a)?)),
            BinaryOp::Shl => return Some(&a * power?),
            BinaryOp::Div => factor(&b).filter(|&divisor| divisor > 0)?,
            BinaryOp::Shr | BinaryOp::UnsignedShr => power?,
            _ => return None,
        };
        let dividend = self.exact(path, Some(a)).filter(|it| self.proves(&path.facts, it))?;
        let quotient = self.new_unknown();
        let remainder = &dividend - &(&quotient * divisor);
        path.facts.extend([&remainder * -1 + (divisor - 1), remainder]);
        Some(quotient)
    }

    fn extreme(
        &mut self,
        body: &Body,
        inst: Value,
        is_least: bool,
        operands: [Value; 2],
        mut path: Path,
    ) -> Vec<Path> {
        let [a, b] = operands.map(|operand| {
            // Of an operand that may have wrapped, it is enough that it is some integer.
            let exact = self.exact(&path, path.integer(body, operand));
            exact.unwrap_or_else(|| self.new_integer(&mut path))
        });
        let chosen = [(&a, &b), (&b, &a)].into_iter().filter_map(|(chosen, other)| {
            let order = if is_least { other - chosen } else { chosen - other };
            let mut path = self.extended(&path, vec![order])?;
            path.set(inst, Some(Symbol::Int(chosen.clone())));
            Some(path)
        });
        chosen.collect()
    }

    /// Takes the guess to hold for the call, as induction allows.
    fn recurse(&mut self, call: Value, args: &[Value], path: &mut Path) -> Result<(), Unproved> {
        let (body, span) = (self.method, self.guess.span);
        let params = &body.function.blocks[body.function.entry()].params;
        let passed = |param| path.integer(body, args[params.iter().position(|&own| own == param)?]);
        let (low, high) = passed(span.low).zip(passed(span.high)).ok_or(Unproved)?;
        if !self.precondition(&low, &high).iter().all(|goal| self.proves(&path.facts, goal)) {
            return Err(Unproved);
        }
        let range = self.range_of(low, high);
        self.require_inside(path, &range)?;
        for (earlier, other) in &path.calls {
            let common = [&range, other].map(|it| [&it[1] - &range[0], &it[1] - &other[0]]);
            let is_apart = self.extended(path, common.concat()).is_none();
            *self.apart.entry((*earlier, call)).or_insert(true) &= is_apart;
        }
        path.calls.push((call, range));
        Ok(())
    }

    fn enter(
        &mut self,
        caller: &Body,
        call: Value,
        callee: Callee,
        args: &[Value],
        path: &Path,
    ) -> Result<Vec<Path>, Unproved> {
        let program = self.world.program;
        let mut paths: Vec<Path> = Vec::new();
        for target in program.targets(callee) {
            if self.depth == MAX_CALL_DEPTH
                || self.world.calls.is_recursive(target)
                || !program.functions[target].has_body()
            {
                return Err(Unproved);
            }
            let body = Body::new(program, target);
            let mut inner = Path { facts: path.facts.clone(), ..Path::default() };
            let entry = body.function.entry();
            inner.bind(&body, entry, args.iter().map(|&arg| path.symbol(caller, arg)).collect());
            self.depth += 1;
            let returns = self.walk(&body, entry, inner, None)?;
            self.depth -= 1;
            // A later recursive call does not wait for this one to return, or to throw. And without a
            // result, the caller has no use for what was learnt.
            let teaches = path.calls.is_empty() && body.function.result.is_some();
            if !path.calls.is_empty() && returns.is_empty() {
                let mut after = path.clone();
                after.set(call, None);
                paths.push(after);
            }
            for mut departure in returns {
                let mut after = path.clone();
                if teaches {
                    after.facts = departure.path.facts;
                }
                let result = match departure.passed.pop().flatten() {
                    result if teaches => result,
                    Some(Symbol::NewArray(_)) => Some(Symbol::NewArray(None)),
                    _ => None,
                };
                after.set(call, result);
                if !paths.contains(&after) {
                    paths.push(after);
                }
            }
        }
        Ok(paths)
    }
}

fn is_new(path: &Path, array: Value) -> bool {
    matches!(path.values.get(&array), Some(Symbol::NewArray(_)))
}

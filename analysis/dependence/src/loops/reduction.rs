//! Exact reductions: integer variables that the loop only folds values into, by one associative and
//! commutative operation, and never looks at.

use rustc_hash::FxHashSet;
use uma_mil::{BinaryOp, Block, Comparison, Op, Terminator, User, Value};
use uma_shape::comparison_towards;

use super::iteration::Iteration;
use crate::Reduction;
use crate::code::Code;

pub fn reduction(iteration: &Iteration, param: Value) -> Option<Reduction> {
    let (code, function) = (&iteration.code, iteration.code.function());
    function.values[param].ty.filter(|ty| ty.is_integer())?;
    let mut kinds: Vec<Reduction> = Vec::new();
    // The values of the variable within an iteration.
    let mut partial = FxHashSet::from_iter([param]);
    // The arguments that replace it with a greater or lesser value.
    let mut replacements: Vec<(Block, Value)> = Vec::new();
    let mut pending = vec![param];
    while let Some(value) = pending.pop() {
        for used in code.body.def_use.uses(value).iter().filter(|used| code.has_block(used.block)) {
            let next = match used.user {
                User::Param(next) if !code.has(next) => continue,
                User::Param(next) if next == param || !iteration.params().contains(&next) => next,
                User::Inst(test) if matches!(function.op(test), Op::Compare(..)) => {
                    let (kind, from, merged) = extremum(code, test, value)?;
                    kinds.push(kind);
                    replacements.push((from, merged));
                    continue;
                }
                User::Inst(next) => {
                    kinds.push(fold_of(function.op(next), value)?);
                    next
                }
                User::Param(_) | User::Terminator => return None,
            };
            if partial.insert(next) {
                pending.push(next);
            }
        }
    }
    let mut flags = Vec::new();
    for &value in &partial {
        if function.op(value).operands().iter().filter(|operand| partial.contains(operand)).count()
            > 1
        {
            return None;
        }
        for &(from, arg) in
            code.body.def_use.incoming(value).iter().filter(|from| code.has_block(from.0))
        {
            match (partial.contains(&arg), replacements.contains(&(from, value))) {
                (true, false) | (false, true) => {}
                (true, true) => return None,
                (false, false) => flags.push(function.constant(arg)?),
            }
        }
    }
    kinds.extend(flags.first().map(|_| Reduction::Flag));
    let is_uniform =
        kinds.iter().all(|kind| *kind == kinds[0]) && flags.iter().all(|flag| *flag == flags[0]);
    kinds.first().copied().filter(|_| is_uniform)
}

fn fold_of(op: &Op, partial: Value) -> Option<Reduction> {
    let Op::Binary(operation, left, _) = *op else { return None };
    Some(match operation {
        BinaryOp::Add => Reduction::Add,
        BinaryOp::Sub if left == partial => Reduction::Add,
        BinaryOp::Mul => Reduction::Mul,
        BinaryOp::And => Reduction::And,
        BinaryOp::Or => Reduction::Or,
        BinaryOp::Xor => Reduction::Xor,
        BinaryOp::Min => Reduction::Min,
        BinaryOp::Max => Reduction::Max,
        _ => return None,
    })
}

/// Recognises `if (x > best) best = x;` and nothing else under the test. Gives the block that passes
/// `x`, and the parameter that takes it.
fn extremum(code: &Code, test: Value, best: Value) -> Option<(Reduction, Block, Value)> {
    let function = code.function();
    let [used] = code.body.def_use.uses(test) else { return None };
    let (User::Terminator, Terminator::Branch { then, otherwise, .. }) =
        (used.user, &function.blocks[used.block].terminator)
    else {
        return None;
    };
    let jump = |arm: Block| match &function.blocks[arm].terminator {
        Terminator::Jump(edge)
            if function.blocks[arm].insts.is_empty()
                && code.body.cfg.predecessors(arm).len() == 1
                && code.has_block(edge.target) =>
        {
            Some(edge)
        }
        _ => None,
    };
    let (taken, other) = (jump(then.target)?, jump(otherwise.target)?);
    let mut differences =
        (0..taken.args.len()).filter(|&index| other.args.get(index) != Some(&taken.args[index]));
    let (index, None, true) =
        (differences.next()?, differences.next(), taken.target == other.target)
    else {
        return None;
    };
    let (arm, candidate, kept) = if other.args[index] == best {
        (then.target, taken.args[index], best)
    } else {
        (otherwise.target, other.args[index], taken.args[index])
    };
    let (Comparison::Lt | Comparison::Le, low, high) =
        comparison_towards(function, used.block, arm)?
    else {
        return None;
    };
    let kind = match (low, high) {
        _ if kept != best => return None,
        _ if (low, high) == (best, candidate) => Reduction::Max,
        _ if (low, high) == (candidate, best) => Reduction::Min,
        _ => return None,
    };
    Some((kind, arm, function.blocks[taken.target].params[index]))
}

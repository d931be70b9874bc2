//! Loop counters: header parameters that change by a constant in each iteration.

use uma_mil::{
    BinaryOp, Block, Check, Comparison, Constant, DefUse, Dominators, Function, LoopData, Op,
    Terminator, Value,
};

#[derive(Clone, Copy, Debug)]
pub struct Counter {
    pub step: i64,
    /// A test or a bounds check in every iteration keeps it from overflowing.
    pub never_wraps: bool,
}

pub fn integer_constant(function: &Function, value: Value) -> Option<i64> {
    match function.constant(value)? {
        Constant::I32(number) => Some(number.into()),
        Constant::I64(number) => Some(number),
        _ => None,
    }
}

/// Writes `value` as another value plus a constant, which may wrap.
pub fn split_offset(function: &Function, mut value: Value) -> (Value, i64) {
    let small =
        |value| integer_constant(function, value).filter(|number| i32::try_from(*number).is_ok());
    let mut offset = 0;
    loop {
        let (rest, more) = match *function.op(value) {
            Op::Binary(BinaryOp::Add, a, b) if small(a).is_some() => (b, small(a)),
            Op::Binary(BinaryOp::Add, a, b) => (a, small(b)),
            Op::Binary(BinaryOp::Sub, a, b) => (a, small(b).map(|number| -number)),
            _ => (value, None),
        };
        let Some(more) = more else { return (value, offset) };
        (value, offset) = (rest, offset + more);
    }
}

/// What the loop's one latch passes to a parameter of its header.
fn next_value(def_use: &DefUse, data: &LoopData, param: Value) -> Option<Value> {
    let latch = data.latch()?;
    def_use.incoming(param).iter().find(|incoming| incoming.0 == latch).map(|incoming| incoming.1)
}

/// The comparison of two integers that holds on the way from `block` to its successor `towards`.
pub fn comparison_towards(
    function: &Function,
    block: Block,
    towards: Block,
) -> Option<(Comparison, Value, Value)> {
    let Terminator::Branch { condition, then, otherwise } = &function.blocks[block].terminator
    else {
        return None;
    };
    let Op::Compare(comparison, a, b) = *function.op(*condition) else { return None };
    if then.target == otherwise.target || !function.values[a].ty?.is_integer() {
        return None;
    }
    Some(match (comparison, then.target == towards) {
        (Comparison::Lt, true) | (Comparison::Ge, false) => (Comparison::Lt, a, b),
        (Comparison::Le, true) | (Comparison::Gt, false) => (Comparison::Le, a, b),
        (Comparison::Gt, true) | (Comparison::Le, false) => (Comparison::Lt, b, a),
        (Comparison::Ge, true) | (Comparison::Lt, false) => (Comparison::Le, b, a),
        (Comparison::Eq, true) | (Comparison::Ne, false) => (Comparison::Eq, a, b),
        (Comparison::Ne, true) | (Comparison::Eq, false) => (Comparison::Ne, a, b),
    })
}

impl Counter {
    pub fn of(
        function: &Function,
        def_use: &DefUse,
        dominators: &Dominators,
        data: &LoopData,
        param: Value,
    ) -> Option<Counter> {
        let (base, step) = split_offset(function, next_value(def_use, data, param)?);
        if base != param || step == 0 || i32::try_from(step).is_err() {
            return None;
        }
        let on_every_path = std::iter::successors(data.latch(), |&block| {
            (block != data.header).then(|| dominators.immediate(block))?
        });
        let mut on_every_path = on_every_path.peekable();
        let mut never_wraps = false;
        while let Some(block) = on_every_path.next() {
            let mut insts = function.blocks[block].insts.iter();
            let is_caught = match &function.blocks[block].terminator {
                Terminator::Invoke { unwind, .. } => data.blocks.contains(&unwind.target),
                _ => false,
            };
            never_wraps |=
                !is_caught && insts.any(|&inst| is_checked_index(function, inst, param, step));
            // A test counts if its other outcome leaves the loop.
            if let Some(&above) = on_every_path.peek()
                && function.blocks[above]
                    .terminator
                    .edges()
                    .iter()
                    .all(|edge| edge.target == block || !data.blocks.contains(&edge.target))
                && let Some(test) = comparison_towards(function, above, block)
            {
                never_wraps |= leaves_room(function, test, param, step);
            }
        }
        Some(Counter { step, never_wraps })
    }
}

fn is_checked_index(function: &Function, inst: Value, counter: Value, step: i64) -> bool {
    matches!(*function.op(inst), Op::Check(Check::Bounds { index, .. }) if index == counter && step <= 1)
}

fn leaves_room(
    function: &Function,
    (comparison, low, high): (Comparison, Value, Value),
    counter: Value,
    step: i64,
) -> bool {
    let (ours, bound) = if step > 0 { (low, high) } else { (high, low) };
    let is_far = |number: i64| i32::try_from(number.saturating_add(step)).is_ok();
    let has_room = integer_constant(function, bound).is_some_and(is_far);
    ours == counter
        && match comparison {
            Comparison::Lt => step.abs() == 1 || has_room,
            Comparison::Le => has_room,
            _ => false,
        }
}

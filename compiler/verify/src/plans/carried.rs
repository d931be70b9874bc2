//! Tests how a loop's variables change from one iteration to the next.

use uma_dependence::{Carried, LoopPlan, Reduction, Step, TripCount};
use uma_mil::{Function, Ty};

/// The words that one variable has at the end of an iteration.
const WORDS_PER_VARIABLE: usize = 3;

/// Gives what is wrong with a variable, from its value in this iteration, its value in the next,
/// and a third word: a counter's invariant step, or a reduction's result for this iteration alone.
pub fn fault(
    carried: Carried,
    ty: Option<Ty>,
    first: i64,
    [old, new, extra]: [i64; WORDS_PER_VARIABLE],
    is_pretence: bool,
) -> Option<&'static str> {
    let is = |expected: i64| {
        if ty == Some(Ty::I32) { expected as i32 == new as i32 } else { expected == new }
    };
    let (holds, fault) = match carried {
        Carried::Counter(step) => {
            let step = if let Step::Constant(step) = step { step } else { extra };
            (is(old.wrapping_add(step)), "does not change by its counter's step")
        }
        Carried::Reduction(reduction) => (
            fold(reduction, first, old, extra).is_some_and(is),
            "does not change as its reduction says",
        ),
        Carried::Head | Carried::Tail => {
            (!is_pretence || new == old, "carries a value from one iteration to the next")
        }
        Carried::Cursor => return None,
    };
    (!holds).then_some(fault)
}

fn fold(reduction: Reduction, first: i64, total: i64, part: i64) -> Option<i64> {
    Some(match reduction {
        Reduction::Add => total.wrapping_add(part),
        Reduction::Mul => total.wrapping_mul(part),
        Reduction::Xor => total ^ part,
        Reduction::And => total & part,
        Reduction::Or => total | part,
        Reduction::Min => total.min(part),
        Reduction::Max => total.max(part),
        Reduction::Flag if part == first => total,
        Reduction::Flag if total == first || total == part => part,
        Reduction::Flag => return None,
    })
}

/// How many iterations the plan promises, or `None` if the counter would wrap before the bound.
pub fn trips(
    function: &Function,
    plan: &LoopPlan,
    count: TripCount,
    first: i64,
    bound: i64,
) -> Option<u64> {
    let params = &function.blocks[plan.header].params;
    let index = params.iter().position(|&param| param == count.counter)?;
    let Carried::Counter(Step::Constant(step)) = plan.carried[index] else { return None };
    let [first, bound, step] = [first, bound, step].map(i128::from);
    let distance = (bound - first) * step.signum() + i128::from(count.inclusive);
    let trips = (distance.max(0) + step.abs() - 1).checked_div(step.abs())?;
    let last = first + trips * step;
    let fits = match function.values[count.counter].ty {
        Some(Ty::I32) => i32::try_from(last).is_ok(),
        _ => i64::try_from(last).is_ok(),
    };
    fits.then_some(trips as u64)
}

//! Puts into words a test that ends a loop and cannot run ahead of its iterations. Often the source
//! has no `break` or `return`, and a call in the loop's own test is in the way.

use uma_dependence::{Carried, Plan};
use uma_mil::{Loc, Op, Terminator, Value};

use super::explainer::Explainer;
use super::{Code, Reason, trail};

pub const COPY_THE_ELEMENTS: &str = "Copy the elements into a new `ArrayList` or an array first, and \
    loop over that.";

impl Explainer<'_> {
    pub fn early_exit(&self, at: Loc) -> Reason {
        let line = self.line(at);
        if self.asks_unknown_iterator(at) {
            let text = format!(
                "The iterator ({line}) may be of several classes, so the elements cannot be \
                found ahead of the iterations, and neither can the end of the loop."
            );
            return Reason::new(Code::EarlyExit, text)
                .change(COPY_THE_ELEMENTS)
                .related(self.mark(at, "the iterator's class is not known here"));
        }
        if let Some(call) = self.call_in_bound(at) {
            let words = match self.quote(call) {
                quote if quote.is_call() => format!("`{}`", quote.text),
                _ => "a method".to_owned(),
            };
            let text = format!(
                "The loop's test calls {words} ({}) before each iteration, and nothing shows \
                that the call is safe to make early. So the iterations are not known in advance.",
                self.line(call)
            );
            return Reason::new(Code::EarlyExit, text)
                .change(
                    "If the call gives the same every time, make it once before the loop and \
                    keep the result in a local variable.",
                )
                .related(self.mark(call, "the bound comes from this"));
        }
        let text = format!(
            "Whether the loop goes on is decided by the work of its iterations ({line}), so none \
            can start before the one before it has got that far."
        );
        Reason::new(Code::EarlyExit, text)
            .change(
                "If doing every iteration is affordable, run the loop to its end, store each \
                result, and look for the first that counts afterwards.",
            )
            .related(self.mark(at, "the loop may end here"))
    }

    /// Whether the test at `at` is a call of `hasNext` that may run several methods.
    fn asks_unknown_iterator(&self, at: Loc) -> bool {
        let Some((id, insts)) = trail::instructions(self.program, self.site) else { return false };
        let function = &self.program.functions[id];
        insts.into_iter().any(|inst| {
            let Op::Call(callee, _) = *function.op(inst) else { return false };
            let [first, _, ..] = self.program.targets(callee)[..] else { return false };
            ["hasNext", "hasMoreElements"].contains(&&*self.program.functions[first].name)
                && self.place(function.values[inst].loc) == self.place(at)
        })
    }

    /// The call in a test such as `i < text.length() - 1`, which compares the loop's counter with
    /// something that does not depend on the loop's variables.
    fn call_in_bound(&self, at: Loc) -> Option<Loc> {
        let Plan::Loop(plan) = self.site.assumed_plans.first()? else { return None };
        let function = &self.program.functions[plan.function];
        let header = &function.blocks[plan.header];
        let Terminator::Branch { condition, .. } = header.terminator else { return None };
        let Op::Compare(_, left, right) = *function.op(condition) else { return None };
        let is_counter = |value: Value| {
            let mut variables = header.params.iter().zip(&plan.carried);
            variables.any(|(&param, kind)| param == value && matches!(kind, Carried::Counter(_)))
        };
        if header.terminator_loc != at || is_counter(left) == is_counter(right) {
            return None;
        }
        let mut needed = vec![if is_counter(left) { right } else { left }];
        let mut call = None;
        for &inst in header.insts.iter().rev() {
            if needed.contains(&inst) {
                needed.extend(function.op(inst).operands());
                call = call.or(matches!(function.op(inst), Op::Call(..)).then_some(inst));
            }
        }
        let is_invariant = !header.params.iter().any(|param| needed.contains(param));
        call.filter(|_| is_invariant).map(|call| function.values[call].loc)
    }
}

//! The whole reason for a verdict: why a site is safe, or its obstacle and what is done about it.

use uma_dependence::{EntryCheck, Reduction, SiteKind, Verdict, Walk};
use uma_effects::Slot;

use super::explainer::Explainer;
use super::subject::is_declared;
use super::{Code, Reason};
use crate::names::{class_name, method_name};
use crate::words::listed;

/// A reason names no more writes than this.
const MOST_WRITES: usize = 3;

impl Explainer<'_> {
    pub fn reason(&self) -> Reason {
        let (evidence, part) = (&self.site.evidence, self.part());
        let Some(obstacle) = &evidence.obstacle else { return self.proof() };
        let mut reason = self.obstacle(obstacle);
        match self.site.verdict {
            Verdict::Ordered => {
                reason.text += &format!(
                    " That step runs in program order, and the rest of each {part} is independent."
                );
            }
            Verdict::Guarded => {
                let checks = listed(evidence.checks.iter().map(|check| self.check(check)));
                reason.text += &format!(
                    " So it is checked on entry that {checks}; if not, the {part}s run one by one."
                );
            }
            Verdict::Parallel | Verdict::Serial => {}
        }
        if let Some(method) = evidence.limited {
            let is_library = self.program.classes[self.program.functions[method].owner].is_library;
            let place = if is_library {
                "the class library".to_owned()
            } else {
                format!("`{}`", method_name(self.program, method))
            };
            reason.text += &format!(
                " The analysis hit a limit in {place} and assumed the worst there, which may have cost the proof."
            );
        }
        reason
    }

    fn check(&self, check: &EntryCheck) -> String {
        match check {
            EntryCheck::Distinct(name, at) => {
                let quote = self.quote(*at);
                let value = match self.variable(name) {
                    None if quote.text.is_empty() => format!("the value from {}", self.line(*at)),
                    name => format!("`{}`", name.unwrap_or(&quote.text)),
                };
                format!("{value} is different in every iteration")
            }
            EntryCheck::Differ(first, second) => {
                format!(
                    "{} is not {}",
                    self.named(first, "the one object"),
                    self.named(second, "the other")
                )
            }
            EntryCheck::Initialised(class) => {
                format!("`{}` is initialised", class_name(self.program, *class))
            }
            EntryCheck::Stride => "the stride is positive and small enough".to_owned(),
        }
    }

    fn proof(&self) -> Reason {
        let evidence = &self.site.evidence;
        let mut calls: Vec<String> = evidence.calls.iter().map(|&call| self.line(call)).collect();
        calls.dedup();
        let mut sentences = vec![self.own_writes()];
        sentences.extend((calls.len() > 1).then(|| format!("The calls are at {}.", listed(calls))));
        sentences.extend(evidence.walks.iter().find_map(|walk| self.walk(walk)));
        sentences.extend(evidence.span.as_ref().map(|[low, high]| {
            format!(
                "Each call keeps to the indices between its {} and its {}, and those \
                    ranges do not meet.",
                self.named(low, "lower bound"),
                self.named(high, "upper bound")
            )
        }));
        sentences.extend(evidence.handed_up.map(|class| {
            format!(
                "Each `{}` is only ever handed up the tree, so no two subtrees hold the same one.",
                class_name(self.program, class)
            )
        }));
        let totals = evidence.reductions.iter().map(|(name, reduction)| {
            format!("{} is {}", self.named(name, "one variable"), noun(*reduction))
        });
        let code = if evidence.reductions.is_empty() {
            Code::Independent
        } else {
            sentences.push(format!("The order does not matter to the totals: {}.", listed(totals)));
            Code::Reduction
        };
        let mut reason = Reason::new(code, sentences.join(" "));
        if self.site.kind == SiteKind::Calls {
            reason.related = evidence
                .calls
                .iter()
                .skip(1)
                .map(|&call| self.mark(call, "runs beside the first call"))
                .collect();
        }
        reason
    }

    fn own_writes(&self) -> String {
        let (writes, part) = (&self.site.evidence.writes, self.part());
        if writes.is_empty() {
            return format!(
                "No {part} changes an object that another can reach: what they share, \
                    they only read."
            );
        }
        let mut written: Vec<String> = Vec::new();
        for touch in writes.iter().take(4 * MOST_WRITES) {
            let words =
                format!("{} ({})", self.describe(touch, part).subject.words, self.line(touch.at));
            if !written.contains(&words) {
                written.push(words);
            }
        }
        if written.len() > MOST_WRITES {
            written.truncate(MOST_WRITES);
            written.push("more".to_owned());
        }
        format!(
            "No {part} reads or writes what another writes: each has a place of its own for {}.",
            listed(written)
        )
    }

    /// Why a cursor's objects are distinct, if the proof rests on that.
    fn walk(&self, walk: &Walk) -> Option<String> {
        let Walk::Cursor(name, fields) = walk else { return None };
        let is_written_through = |through: &_| through == name;
        let is_needed = self.site.evidence.writes.iter().any(|write| {
            matches!(write.slot, Slot::Field(_)) && is_written_through(&write.through)
        });
        let is_own = fields.iter().all(|&field| is_declared(self.program, Slot::Field(field)));
        let fields =
            listed(fields.iter().map(|&field| format!("`{}`", self.program.fields[field].name)));
        let name = self.variable(name).filter(|_| is_needed && is_own)?;
        Some(format!("`{name}` follows {fields}, which never leads to the same object twice."))
    }
}

fn noun(reduction: Reduction) -> &'static str {
    match reduction {
        Reduction::Add => "an exact sum",
        Reduction::Mul => "an exact product",
        Reduction::Xor => "an exclusive or",
        Reduction::And => "a conjunction",
        Reduction::Or => "a disjunction",
        Reduction::Min => "a minimum",
        Reduction::Max => "a maximum",
        Reduction::Flag => "a flag that is only ever set",
    }
}

//! What one plan claims, in the form that the check needs.

use cranelift_entity::SecondaryMap;
use uma_dependence::{Carried, Guard, LoopPlan, Plan, Site, Verdict};
use uma_mil::{Block, FuncId, Value};

/// When an instruction would run, if the site ran in parallel.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Stage {
    /// Side by side with other iterations or calls.
    #[default]
    Bulk,
    /// Before everything else: a head, a guard or an early stage.
    Ahead,
    /// In program order, after all that comes before it: a tail, or the code between calls.
    InOrder,
}

pub struct Claim<'a> {
    /// The index of its site.
    pub site: usize,
    pub plan: &'a Plan,
    /// Pretends that the site is fully parallel: nothing runs in order, and the guards pass.
    pub is_pretence: bool,
    /// The plan only lists the site's code, and has no stages.
    pub is_plain: bool,
    stages: SecondaryMap<Value, Stage>,
}

impl<'a> Claim<'a> {
    pub fn of_site(
        index: usize,
        site: &'a Site,
        is_assumed: bool,
    ) -> impl Iterator<Item = Claim<'a>> {
        let is_pretence = is_assumed || site.verdict == Verdict::Serial;
        site.plans
            .iter()
            .chain(&site.assumed_plans)
            .map(move |plan| Claim::new(index, plan, is_pretence))
    }

    fn new(site: usize, plan: &'a Plan, is_pretence: bool) -> Claim<'a> {
        let mut stages = SecondaryMap::with_default(match plan {
            Plan::Loop(_) => Stage::Bulk,
            Plan::Calls(_) => Stage::InOrder,
        });
        let mut set =
            |values: &[Value], stage| values.iter().for_each(|&value| stages[value] = stage);
        match plan {
            Plan::Loop(plan) => {
                set(&plan.head.values, Stage::Ahead);
                if !is_pretence {
                    for guard in &plan.guards {
                        if let Guard::Distinct { slice, .. } = guard {
                            set(&slice.values, Stage::Ahead);
                        }
                    }
                    set(&plan.tail.values, Stage::InOrder);
                }
            }
            Plan::Calls(plan) => {
                set(&plan.early.values, Stage::Ahead);
                set(&plan.calls, Stage::Bulk);
            }
        }
        let is_plain = matches!(plan, Plan::Loop(plan) if is_pretence && plan.head.is_empty());
        Claim { site, plan, is_pretence, is_plain, stages }
    }

    /// A failed check throws from no instruction that the stack knows of.
    pub fn stage(&self, inst: Option<Value>) -> Stage {
        match (inst, self.plan) {
            (Some(inst), _) => self.stages[inst],
            (None, Plan::Loop(_)) => Stage::Bulk,
            (None, Plan::Calls(_)) => Stage::InOrder,
        }
    }

    pub fn function(&self) -> FuncId {
        match self.plan {
            Plan::Loop(plan) => plan.function,
            Plan::Calls(plan) => plan.function,
        }
    }

    pub fn blocks(&self) -> &'a [Block] {
        match self.plan {
            Plan::Loop(plan) => &plan.blocks,
            Plan::Calls(plan) => &plan.blocks,
        }
    }

    pub fn guards(&self) -> &'a [Guard] {
        match self.plan {
            _ if self.is_pretence => &[],
            Plan::Loop(plan) => &plan.guards,
            Plan::Calls(plan) => &plan.guards,
        }
    }

    pub fn prints(&self) -> bool {
        match self.plan {
            Plan::Loop(plan) => plan.prints,
            Plan::Calls(plan) => plan.prints,
        }
    }

    pub fn as_loop(&self) -> Option<&'a LoopPlan> {
        match self.plan {
            Plan::Loop(plan) => Some(plan),
            Plan::Calls(_) => None,
        }
    }

    pub fn carried(&self) -> &'a [Carried] {
        self.as_loop().map_or(&[], |plan| &plan.carried)
    }

    pub fn has_tail(&self) -> bool {
        !self.is_pretence && self.as_loop().is_some_and(|plan| !plan.tail.is_empty())
    }

    /// What runs side by side, in the plural.
    pub fn parts(&self) -> &'static str {
        if self.as_loop().is_some() { "iterations" } else { "calls" }
    }
}

//! Verdicts to tasks: rewrites a program so that the scheduler can run its proved sites in parallel.
//!
//! Every function stays as it is, as its *plain* version. Those that lead to a site also get a
//! *splitting* version, in which each site has a gate that leads to the scheduler.

mod builder;
mod bypass;
mod calls;
mod copying;
mod cost;
mod gates;
mod loops;
mod mapping;
mod versions;

use cranelift_entity::SecondaryMap;
use uma_dependence::{Plan, Site};
use uma_mil::{CallGraph, FuncId, Program};
use uma_runtime::schedule::protocol::{self, Sites};

use crate::calls::CallsSite;
use crate::cost::Costs;
use crate::loops::LoopSite;
use crate::versions::Versions;

/// Why a site that is not serial is left alone all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// All its work takes less time than handing some of it over would.
    TooSmall,
    /// Its walk and its tail, which are serial, are most of its work.
    MostlySerial,
    /// It has more variables than the scheduler takes.
    TooWide,
    /// Its control flow cannot be cut into stages, as when a handler inside it decides the tail.
    Entangled,
}

pub struct Parallelized {
    /// What the scheduler needs to know, but for the entries.
    pub sites: Sites,
    /// The functions that only the scheduler calls, the likeliest to be needed first.
    pub tasks: Vec<FuncId>,
    /// For each plan of each site that was given: its index in `sites`, or why it has none.
    pub outcomes: Vec<Vec<Result<usize, Refusal>>>,
}

/// A plan that is going to be carried out.
struct Accepted<'a> {
    function: FuncId,
    /// Its index among the scheduler's sites.
    index: usize,
    account: usize,
    code: Code<'a>,
}

enum Code<'a> {
    Loop(Box<LoopSite<'a>>),
    Calls(CallsSite<'a>),
}

type SitesByFunction<'a> = SecondaryMap<FuncId, Vec<&'a Accepted<'a>>>;

/// `sites` are those of `program` as it is now. With `is_exhaustive`, none is refused for being
/// too small to gain anything, and no loop gets a plain copy that bypasses its gates.
pub fn parallelize(program: &mut Program, sites: &[Site], is_exhaustive: bool) -> Parallelized {
    let calls = CallGraph::new(program);
    let costs = (!is_exhaustive).then(|| Costs::new(program, &calls));
    let mut table =
        Table { sites: Sites::default(), recursions: vec![None; calls.components().len()] };
    let mut accepted = Vec::new();
    let mut accept = |plan| {
        let site = table.accept(program, &calls, costs.as_ref(), plan)?;
        accepted.push(site);
        Ok(accepted.len() - 1)
    };
    let outcomes = sites.iter().map(|site| site.plans.iter().map(&mut accept).collect()).collect();

    let mut by_function = SitesByFunction::new();
    accepted.iter().for_each(|site| by_function[site.function].push(site));
    let tasks =
        Versions::new(&calls, &by_function, &table.recursions, !is_exhaustive).make_all(program);
    Parallelized { sites: table.sites, tasks, outcomes }
}

struct Table {
    sites: Sites,
    /// The account of each component of the call graph that has a recursive site.
    recursions: Vec<Option<usize>>,
}

impl Table {
    fn accept<'a>(
        &mut self,
        program: &mut Program,
        calls: &CallGraph,
        costs: Option<&Costs>,
        plan: &'a Plan,
    ) -> Result<Accepted<'a>, Refusal> {
        let (function, prints, shared_insts) = match plan {
            Plan::Loop(plan) => {
                let blocks = &program.functions[plan.function].blocks;
                let insts = plan.blocks.iter().flat_map(|&block| blocks[block].insts.clone());
                (plan.function, plan.prints, insts.collect())
            }
            Plan::Calls(plan) => (plan.function, plan.prints, plan.calls.clone()),
        };
        let component = calls.component_of(function).ok_or(Refusal::TooSmall)?;
        let is_recursive = shared_insts.into_iter().any(|inst| {
            let callees = program.callees(program.functions[function].op(inst));
            callees.into_iter().any(|callee| calls.component_of(callee) == Some(component))
        });
        let (gate, kind, code) = match plan {
            Plan::Loop(plan) => {
                let site = LoopSite::new(program, costs, plan, is_recursive)?;
                (
                    site.widest_gate,
                    protocol::SiteKind::Loop(site.shape.clone()),
                    Code::Loop(site.into()),
                )
            }
            Plan::Calls(plan) => {
                let site = CallsSite::new(program, costs, plan)?;
                (0, protocol::SiteKind::Calls(site.arities.clone()), Code::Calls(site))
            }
        };
        let mut open_account = |gate| {
            self.sites.gates.push(gate);
            self.sites.gates.len() - 1
        };
        let account = match is_recursive {
            true => *self.recursions[component].get_or_insert_with(|| open_account(0)),
            false => open_account(gate),
        };
        self.sites.sites.push(protocol::Site { account, is_recursive, prints, kind });
        Ok(Accepted { function, index: self.sites.sites.len() - 1, account, code })
    }
}

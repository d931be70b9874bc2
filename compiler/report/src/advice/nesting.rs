//! How deep in loops each site lies and how deep it goes, across calls. Without a profile, that is
//! the best guess at which sites matter.

use rustc_hash::{FxHashMap, FxHashSet};
use uma_dependence::{Plan, Site, SiteKind, Verdict};
use uma_mil::{Block, CallGraph, Cfg, Dominators, FuncId, LoopForest, Program};

/// A recursion repeats about as much as two nested loops.
const RECURSION: u32 = 2;

#[derive(Clone, Copy, Default)]
pub struct Nesting {
    /// The most loops around the site.
    pub outside: u32,
    /// The most loops within it, itself included.
    pub inside: u32,
    /// Whether it only ever runs inside a loop that is not serial.
    pub is_covered: bool,
    /// Whether a site that is not serial lies within it.
    pub holds_proved: bool,
}

struct Survey<'a> {
    program: &'a Program,
    calls: CallGraph,
    /// The headers of the user's loops around each block, from the innermost outward.
    loops: FxHashMap<FuncId, FxHashMap<Block, Vec<Block>>>,
    proved_headers: FxHashSet<(FuncId, Block)>,
    /// Of the components of the call graph.
    nestings: Vec<Option<Nesting>>,
    depths: Vec<u32>,
    leads_to_proved: Vec<bool>,
}

pub fn of_sites(program: &Program, sites: &[Site]) -> Vec<Nesting> {
    let calls = CallGraph::new(program);
    let proved =
        sites.iter().filter(|site| site.verdict != Verdict::Serial).flat_map(|site| &site.plans);
    let header = |plan: &Plan| match plan {
        Plan::Loop(plan) => Some((plan.function, plan.header)),
        Plan::Calls(_) => None,
    };
    let mut survey = Survey {
        program,
        loops: calls.bottom_up().map(|id| (id, enclosing_loops(program, id))).collect(),
        proved_headers: proved.clone().filter_map(header).collect(),
        leads_to_proved: vec![false; calls.components().len()],
        nestings: vec![None; calls.components().len()],
        depths: vec![0; calls.components().len()],
        calls,
    };
    for own in proved.filter_map(|plan| survey.calls.component_of(plan_code(plan).0)) {
        survey.leads_to_proved[own] = true;
    }
    let order: Vec<FuncId> = survey.calls.bottom_up().collect();
    order.iter().for_each(|&id| survey.measure(id));
    order.iter().rev().for_each(|&id| survey.pass_down(id));
    sites.iter().map(|site| survey.of_site(site).unwrap_or_default()).collect()
}

fn plan_code(plan: &Plan) -> (FuncId, &[Block]) {
    match plan {
        Plan::Loop(plan) => (plan.function, &plan.blocks),
        Plan::Calls(plan) => (plan.function, &plan.blocks),
    }
}

fn enclosing_loops(program: &Program, id: FuncId) -> FxHashMap<Block, Vec<Block>> {
    let function = &program.functions[id];
    if function.blocks.values().all(|block| block.loop_site.is_none()) {
        return FxHashMap::default();
    }
    let cfg = Cfg::new(function);
    let forest = LoopForest::new(&cfg, &Dominators::new(&cfg));
    let headers = |block| {
        let headers = forest.enclosing(block).map(|natural| forest[natural].header);
        headers.filter(|&header| function.blocks[header].loop_site.is_some()).collect()
    };
    cfg.reverse_postorder().iter().map(|&block| (block, headers(block))).collect()
}

impl Survey<'_> {
    fn headers(&self, id: FuncId, block: Block) -> &[Block] {
        self.loops.get(&id).and_then(|loops| loops.get(&block)).map_or(&[], Vec::as_slice)
    }

    fn recursion(&self, id: FuncId) -> u32 {
        let is_library = self.program.classes[self.program.functions[id].owner].is_library;
        if self.calls.is_recursive(id) && !is_library { RECURSION } else { 0 }
    }

    /// The components that the block calls.
    fn callees(&self, id: FuncId, block: Block) -> impl Iterator<Item = usize> {
        let function = &self.program.functions[id];
        let callees = function.blocks[block]
            .insts
            .iter()
            .flat_map(|&inst| self.program.callees(function.op(inst)));
        callees.filter_map(|callee| self.calls.component_of(callee))
    }

    fn calls_proved(&self, id: FuncId, block: Block) -> bool {
        self.callees(id, block).any(|callee| self.leads_to_proved[callee])
    }

    fn measure(&mut self, id: FuncId) {
        let Some(own) = self.calls.component_of(id) else { return };
        let depth = |block| {
            let below = self
                .callees(id, block)
                .filter(|&callee| callee != own)
                .map(|callee| self.depths[callee]);
            self.headers(id, block).len() as u32 + below.max().unwrap_or(0)
        };
        let deepest = self.program.functions[id].blocks.keys().map(depth).max().unwrap_or(0);
        self.depths[own] = self.depths[own].max(deepest + self.recursion(id));
        self.leads_to_proved[own] |=
            self.program.functions[id].blocks.keys().any(|block| self.calls_proved(id, block));
    }

    /// What lies around code that is inside these loops of a function.
    fn around(&self, id: FuncId, headers: &[Block]) -> Nesting {
        let caller =
            self.calls.component_of(id).and_then(|own| self.nestings[own]).unwrap_or_default();
        Nesting {
            outside: caller.outside + self.recursion(id) + headers.len() as u32,
            inside: 0,
            holds_proved: false,
            is_covered: caller.is_covered
                || headers.iter().any(|&header| self.proved_headers.contains(&(id, header))),
        }
    }

    fn pass_down(&mut self, id: FuncId) {
        let own = self.calls.component_of(id);
        for block in self.program.functions[id].blocks.keys() {
            let here = self.around(id, self.headers(id, block));
            for callee in
                self.callees(id, block).filter(|&callee| Some(callee) != own).collect::<Vec<_>>()
            {
                let known = self.nestings[callee].get_or_insert(here);
                known.outside = known.outside.max(here.outside);
                known.is_covered &= here.is_covered;
            }
        }
    }

    fn of_site(&self, site: &Site) -> Option<Nesting> {
        let (id, blocks) = plan_code(site.plans.first().or(site.assumed_plans.first())?);
        let own = usize::from(site.kind == SiteKind::Loop);
        let around = self.headers(id, *blocks.first()?).get(own..)?;
        let depth = |&block: &Block| {
            let below =
                self.callees(id, block).map(|callee| self.depths[callee]).max().unwrap_or(0);
            self.headers(id, block).len().saturating_sub(around.len()) as u32 + below
        };
        let mut nesting =
            Nesting { inside: blocks.iter().map(depth).max()?, ..self.around(id, around) };
        nesting.holds_proved = blocks.iter().any(|&block| {
            self.calls_proved(id, block)
                || block != blocks[0] && self.proved_headers.contains(&(id, block))
        });
        let component = self.calls.component_of(id)?;
        if blocks.iter().any(|&block| self.callees(id, block).any(|callee| callee == component)) {
            // The recursion is counted inside the site.
            nesting.outside -= self.recursion(id);
        }
        Some(nesting)
    }
}

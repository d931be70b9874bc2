//! Makes the versions of each function that leads to a site, as calls come to need them.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use uma_mil::{
    Block, CallGraph, Callee, Cfg, Edge, FuncId, Function, Loc, Op, Program, Redefinitions,
    Selector, SelectorId, Terminator, Ty, Value,
};
use uma_runtime::schedule::protocol::{FUEL_OFFSET, Role, symbol};

use crate::builder::{Builder, new_function, unlisted_loc};
use crate::bypass::add_bypasses;
use crate::calls::{self, Group};
use crate::gates::Gate;
use crate::loops::LoopSite;
use crate::mapping::Ids;
use crate::{Accepted, Code, SitesByFunction};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Version {
    /// Has a gate at each site.
    Splitting,
    /// For a recursion with a site. It has no gates, but turns to the splitting version while its
    /// thread has fuel, so it costs one test a call and can still be split when a worker is hungry.
    Polling,
    /// What is called from outside such a recursion: the plain version, unless its gate is open.
    Entry,
    /// What the entry turns to. It tells the scheduler when the recursion begins and ends.
    Visit,
}

/// What has been declared, and has no body yet.
enum Job<'a> {
    Version(FuncId, Version),
    /// A copy of one of a loop's own functions, with the sites inside it.
    Nested(&'a Accepted<'a>, &'a LoopSite<'a>, Role),
}

pub(crate) struct Versions<'a> {
    calls: &'a CallGraph,
    sites: &'a SitesByFunction<'a>,
    recursions: &'a [Option<usize>],
    has_bypasses: bool,
    leads_to_site: EntitySet<FuncId>,
    versions: FxHashMap<(FuncId, Version), FuncId>,
    selectors: FxHashMap<(SelectorId, Option<usize>), SelectorId>,
    roles: FxHashMap<usize, [Option<FuncId>; Role::COUNT]>,
    jobs: Vec<(FuncId, Job<'a>)>,
    tasks: Vec<FuncId>,
}

impl<'a> Versions<'a> {
    pub fn new(
        calls: &'a CallGraph,
        sites: &'a SitesByFunction<'a>,
        recursions: &'a [Option<usize>],
        has_bypasses: bool,
    ) -> Versions<'a> {
        let mut leads_to_site = EntitySet::new();
        for component in calls.components() {
            let leads = |&id: &FuncId| {
                !sites[id].is_empty()
                    || calls.callees(id).iter().any(|&to| leads_to_site.contains(to))
            };
            if component.iter().any(leads) {
                leads_to_site.extend(component.iter().copied());
            }
        }
        let (versions, selectors, roles, jobs, tasks) = Default::default();
        Versions {
            calls,
            sites,
            recursions,
            has_bypasses,
            leads_to_site,
            versions,
            selectors,
            roles,
            jobs,
            tasks,
        }
    }

    /// Returns the functions that only the scheduler calls.
    pub fn make_all(mut self, program: &mut Program) -> Vec<FuncId> {
        program.known.entry = self.target(program, program.known.entry, None);
        for class in program.classes.keys() {
            let initialiser = program.classes[class].initialiser;
            program.classes[class].initialiser =
                initialiser.map(|id| self.target(program, id, None));
        }
        while let Some((id, job)) = self.jobs.pop() {
            let name = program.functions[id].name.clone();
            let body = match job {
                Job::Version(original, version) => self.make_version(program, original, version),
                Job::Nested(site, code, role) => self.make_nested(program, site, code, role),
            };
            program.functions[id] = Function { name, ..body };
        }
        self.tasks
    }

    /// The account of the recursion that a function is part of, if that has a site.
    fn recursion(&self, id: FuncId) -> Option<usize> {
        self.recursions[self.calls.component_of(id)?]
    }

    fn declare(
        &mut self,
        program: &mut Program,
        like: FuncId,
        suffix: &str,
        job: Job<'a>,
    ) -> FuncId {
        let mut declaration = program.functions[like].without_body();
        declaration.name = format!("{}.{suffix}", declaration.name);
        let id = program.functions.push(declaration);
        self.jobs.push((id, job));
        id
    }

    fn version(&mut self, program: &mut Program, id: FuncId, version: Version) -> FuncId {
        self.versions.get(&(id, version)).copied().unwrap_or_else(|| {
            let suffix = ["splitting", "polling", "entry", "visit"][version as usize];
            let declared = self.declare(program, id, suffix, Job::Version(id, version));
            self.versions.insert((id, version), declared);
            declared
        })
    }

    /// The version that code with gates calls, from inside the recursion `from`.
    fn target(&mut self, program: &mut Program, id: FuncId, from: Option<usize>) -> FuncId {
        match self.recursion(id) {
            _ if !self.leads_to_site.contains(id) => id,
            None => self.version(program, id, Version::Splitting),
            same if same == from => self.version(program, id, Version::Polling),
            Some(_) => self.version(program, id, Version::Entry),
        }
    }

    fn callee(&mut self, program: &mut Program, callee: Callee, from: Option<usize>) -> Callee {
        let selector = match callee {
            Callee::Direct(id) => return Callee::Direct(self.target(program, id, from)),
            Callee::Virtual(selector) => selector,
        };
        Callee::Virtual(self.selectors.get(&(selector, from)).copied().unwrap_or_else(|| {
            let Selector { name, mut rows } = program.selectors[selector].clone();
            rows.iter_mut().for_each(|row| row.1 = self.target(program, row.1, from));
            let is_same = rows == program.selectors[selector].rows;
            let new =
                if is_same { selector } else { program.selectors.push(Selector { name, rows }) };
            self.selectors.insert((selector, from), new);
            new
        }))
    }

    fn retarget(
        &mut self,
        program: &mut Program,
        function: &mut Function,
        original: FuncId,
        kept: &EntitySet<Value>,
    ) {
        let from = self.recursion(original);
        for &inst in function.blocks.values().flat_map(|block| &block.insts) {
            if let (Op::Call(callee, _), false) =
                (&mut function.values[inst].op, kept.contains(inst))
            {
                *callee = self.callee(program, *callee, from);
            }
        }
    }

    fn make_version(&mut self, program: &mut Program, id: FuncId, version: Version) -> Function {
        let mut function = program.functions[id].clone();
        let account = self.recursion(id);
        let unlisted = unlisted_loc(program);
        match (version, account) {
            (Version::Polling, Some(_)) => {
                self.retarget(program, &mut function, id, &EntitySet::new());
                let splitting = self.version(program, id, Version::Splitting);
                divert(&mut function, splitting, unlisted, |code| {
                    let fuel = code.context_word(FUEL_OFFSET);
                    code.is_zero(fuel)
                });
            }
            (Version::Entry, Some(account)) => {
                let visit = self.version(program, id, Version::Visit);
                divert(&mut function, visit, unlisted, |code| code.gate(account));
            }
            (Version::Visit, Some(account)) => {
                let polling = self.version(program, id, Version::Polling);
                return visit(&function, unlisted, account, [id, polling]);
            }
            _ => {
                self.add_gates(program, &mut function, id, Ids(None), &self.sites[id]);
                if let Some(account) = account {
                    divert(&mut function, id, unlisted, |code| {
                        let account = code.index(account);
                        code.service(symbol::DESCEND, &[account])
                    });
                }
            }
        }
        function
    }

    /// The sites that lie wholly in the bulk of a loop's function for `role`.
    fn sites_inside(&self, site: &Accepted, code: &LoopSite, role: Role) -> Vec<&'a Accepted<'a>> {
        let is_free = |block: &Block| {
            let copy = code.mapping.blocks.get(block);
            copy.is_some_and(|&copy| role == Role::Run || !code.tail_blocks.contains(copy))
        };
        let is_inside = |other: &&Accepted| match &other.code {
            Code::Loop(inner) => other.index != site.index && inner.plan.blocks.iter().all(is_free),
            Code::Calls(inner) => inner.plan.blocks.iter().all(is_free),
        };
        self.sites[site.function].iter().copied().filter(is_inside).collect()
    }

    fn make_nested(
        &mut self,
        program: &mut Program,
        site: &Accepted,
        code: &LoopSite,
        role: Role,
    ) -> Function {
        let plain = code.roles[role as usize].expect("a nested role has a plain one");
        let mut function = program.functions[plain].clone();
        let inside = self.sites_inside(site, code, role);
        self.add_gates(program, &mut function, site.function, Ids(Some(&code.mapping)), &inside);
        function
    }

    fn roles(
        &mut self,
        program: &mut Program,
        site: &'a Accepted<'a>,
        code: &'a LoopSite<'a>,
    ) -> [Option<FuncId>; Role::COUNT] {
        if let Some(&roles) = self.roles.get(&site.index) {
            return roles;
        }
        let mut roles = code.roles;
        for (role, nested) in [(Role::Run, Role::RunNested), (Role::Bulk, Role::BulkNested)] {
            let Some(plain) = roles[role as usize] else { continue };
            let function = &program.functions[plain];
            let insts = function.blocks.values().flat_map(|block| &block.insts);
            let mut callees = insts.flat_map(|&inst| program.callees(function.op(inst)));
            let has_sites = callees.any(|callee| self.leads_to_site.contains(callee))
                || !self.sites_inside(site, code, role).is_empty();
            roles[nested as usize] = Some(match has_sites {
                true => self.declare(program, plain, "nested", Job::Nested(site, code, role)),
                false => plain,
            });
        }
        self.tasks.extend(roles.iter().flatten().chain(code.guards()));
        self.roles.insert(site.index, roles);
        roles
    }

    /// What the scheduler runs to make a call of the function `original`.
    fn task(&mut self, program: &mut Program, original: FuncId, call: Value) -> Option<FuncId> {
        let Op::Call(callee, ref args) = *program.functions[original].op(call) else { return None };
        let caller = &program.functions[original];
        let params = args.iter().filter_map(|&arg| caller.values[arg].ty).collect();
        let (mut thunk, params) = new_function(caller, "call", params, caller.values[call].ty);
        let loc = caller.values[call].loc;
        let task = match self.callee(program, callee, self.recursion(original)) {
            Callee::Direct(target) => target,
            callee => {
                let entry = thunk.entry();
                let mut code = Builder::at(&mut thunk, entry, loc);
                let result = code.call_for_result(callee, &params);
                code.end(Terminator::Return(result));
                program.functions.push(thunk)
            }
        };
        self.tasks.push(task);
        Some(task)
    }

    /// Gives a copy of some of the code of `original` its gates, and makes it call their versions.
    fn add_gates(
        &mut self,
        program: &mut Program,
        function: &mut Function,
        original: FuncId,
        ids: Ids,
        sites: &[&'a Accepted<'a>],
    ) {
        let mut redefinitions = Redefinitions::default();
        // A recursion must stay in its polling version, and a chunk's own loop is the scheduler's.
        if self.has_bypasses && ids.0.is_none() && self.recursion(original).is_none() {
            let leads_to_site = |id| self.leads_to_site.contains(id);
            add_bypasses(program, function, sites, leads_to_site, &mut redefinitions);
        }
        let cfg = Cfg::new(function);
        let (mut loops, mut groups) = (Vec::new(), Vec::new());
        for &site in sites {
            match &site.code {
                Code::Loop(code) => {
                    let way_in = way_in(function, &cfg, ids.block(code.plan.header));
                    let resume = code.copy_for_resuming(function, &cfg, ids, &mut redefinitions);
                    loops.extend(way_in.zip(resume).map(|ways| (site, code, ways)));
                }
                Code::Calls(code) => {
                    let later = code.plan.calls[1..].iter();
                    let tasks: Option<_> =
                        later.map(|&call| self.task(program, original, call)).collect();
                    groups.extend(tasks.and_then(|tasks| Group::new(site, code, ids, tasks)));
                }
            }
        }
        for (site, code, ((preheader, entry), resume)) in loops {
            let roles = self.roles(program, site, code);
            let loc = function.blocks[entry.target].terminator_loc;
            let original = &program.functions[original];
            let mut gate =
                Gate { code: Builder::at(function, preheader, loc), program, original, ids };
            if code.add_gate(&mut gate, site, &roles, &entry, resume).is_none() {
                function.blocks[preheader].terminator = Terminator::Jump(entry);
            }
        }
        redefinitions.repair(function);
        let plain = match groups.is_empty() {
            true => EntitySet::new(),
            false => calls::add_gates(program, function, &groups),
        };
        self.retarget(program, function, original, &plain);
    }
}

/// A loop's preheader, and its edge to the header.
fn way_in(function: &Function, cfg: &Cfg, header: Option<Block>) -> Option<(Block, Edge)> {
    let preheader = *cfg.predecessors(header?).first()?;
    match &function.blocks[preheader].terminator {
        Terminator::Jump(edge) => Some((preheader, edge.clone())),
        _ => None,
    }
}

/// Makes a function hand its arguments to `other` instead, unless `goes_on` gives a true value.
fn divert(
    function: &mut Function,
    other: FuncId,
    loc: Loc,
    goes_on: impl FnOnce(&mut Builder) -> Value,
) {
    let entry = function.entry();
    let (body, params) = (function.split_block(entry, 0), function.blocks[entry].params.clone());
    let mut code = Builder::at(function, entry, loc);
    let condition = goes_on(&mut code);
    code.leave_if(condition, Edge::new(body, []));
    let result = code.call_for_result(Callee::Direct(other), &params);
    code.end(Terminator::Return(result));
}

fn visit(like: &Function, loc: Loc, account: usize, [plain, polling]: [FuncId; 2]) -> Function {
    let (mut function, params) = new_function(like, "visit", like.params.clone(), like.result);
    let entry = function.entry();
    let mut code = Builder::at(&mut function, entry, loc);
    let account = code.index(account);
    let mark = code.service(symbol::ENTER, &[account]);
    let buffer = code.transfer();
    let condition = code.load(buffer, 0, Ty::I32);
    let blocks = [code.new_block(), code.new_block()];
    let [otherwise, then] = blocks.map(|block| Edge::new(block, []));
    code.end(Terminator::Branch { condition, then, otherwise });
    let unwind = code.leaving_handler(mark);
    for (block, callee) in blocks.into_iter().zip([plain, polling]) {
        code.block = block;
        let result = code.call_for_result(Callee::Direct(callee), &params);
        code.service(symbol::LEAVE, &[mark]);
        code.end(Terminator::Return(result));
        code.function.guard_block(block, &unwind);
    }
    function
}

//! Composition. A callee's summary is replayed as the loads and stores that it stands for, and a
//! virtual call gains targets as nodes reach its receiver.

use cranelift_entity::EntityRef;
use smallvec::SmallVec;
use uma_mil::{Callee, FieldId, SelectorId, Value};

use super::{Body, Site, Transfer};
use crate::{
    Link, Node, NodeId, Slot, Summary, Witness,
    naming::Name,
    solver::{Load, Var},
    timeline::Moment,
};

pub(super) struct VirtualCall {
    site: Site,
    selector: SelectorId,
    args: SmallVec<[Var; 4]>,
    result: Var,
    /// Each target so far, with the receivers that reach it.
    targets: Vec<(Callee, Var)>,
}

impl<'a> Transfer<'a> {
    pub(super) fn call(
        &mut self,
        body: &Body,
        inst: Value,
        site: Site,
        callee: Callee,
        args: &[Value],
    ) -> Var {
        let args = body.vars(args);
        let selector = match self.effects.only_target(callee) {
            Callee::Virtual(selector) => selector,
            direct => {
                let is_replaced = |field| body.overwrites.is_replaced(inst, field, inst);
                return self.compose(site, direct, &args, &is_replaced);
            }
        };
        let (call, receiver, result) = (self.virtual_calls.len(), args[0], self.solver.var());
        self.virtual_calls.push(VirtualCall { site, selector, args, result, targets: Vec::new() });
        self.dispatch(call, None);
        self.solver.watch(receiver, call);
        result
    }

    /// Follows a virtual call for one node, or for the immutable receivers, which have none.
    pub(super) fn dispatch(&mut self, index: usize, receiver: Option<NodeId>) {
        let bound = receiver.map(|node| self.solver.bound(node));
        let selector = self.virtual_calls[index].selector;
        for &target in self.dispatcher.targets(self.program, selector, bound).iter() {
            let call = &mut self.virtual_calls[index];
            let known = call.targets.iter().find(|known| known.0 == target).map(|known| known.1);
            let this = known.unwrap_or_else(|| self.solver.var());
            if let Some(node) = receiver {
                self.solver.add(this, node);
            }
            if known.is_none() {
                call.targets.push((target, this));
                let (site, result, mut args) = (call.site, call.result, call.args.clone());
                args[0] = this;
                let returned = self.compose(site, target, &args, &|_| false);
                self.solver.copy(returned, result);
            }
        }
    }

    /// Makes the unit do whatever `target` does with the same arguments.
    pub(super) fn delegate(&mut self, target: Callee, params: &[Var]) {
        let site =
            Site { name: Name::of(self.unit), loc: None, moment: Moment::default(), handler: None };
        let result = self.compose(site, target, params, &|_| false);
        self.solver.copy(result, self.returned);
    }

    /// `is_replaced` tells the fields of the result that the caller overwrites before any use.
    fn compose(
        &mut self,
        mut site: Site,
        target: Callee,
        args: &[Var],
        is_replaced: &dyn Fn(FieldId) -> bool,
    ) -> Var {
        let summary = self.effects.of_call(target);
        let is_recursive = self.effects.is_open(target);
        site.name = Name::of((site.name, target));
        self.solution.callees.push(target);

        let vars = self.replay_loads(site, summary, args, is_recursive);
        let var = |node: NodeId| vars[node.index()];
        let has_sole_result = !is_recursive && has_sole_result(summary);
        for store in &summary.stores {
            let is_dead = has_sole_result
                && summary.returned.contains(&store.from)
                && matches!(store.slot, Slot::Field(field) if is_replaced(field));
            if !is_dead {
                let time = site.moment.of_store(if is_recursive { 0 } else { store.time });
                self.solver.store(var(store.from), store.slot, var(store.to), time);
            }
        }
        let seen_here = self.witnesses(site);
        for access in &summary.accesses {
            self.solver.access(
                var(access.node),
                access.slot,
                access.is_write,
                seen_here(access.witness),
            );
        }
        self.inherit_flags(summary, seen_here);
        if summary.may_throw {
            self.throw(site, Var::EMPTY);
        }
        summary.thrown.iter().for_each(|&node| self.throw(site, var(node)));
        match summary.returned[..] {
            [] => Var::EMPTY,
            [node] if !is_recursive => var(node),
            ref nodes => {
                let result = self.solver.var();
                nodes.iter().for_each(|&node| self.solver.copy(var(node), result));
                result
            }
        }
    }

    /// Gives each of the callee's nodes a variable: the paper's mapping η.
    fn replay_loads(
        &mut self,
        site: Site,
        summary: &Summary,
        args: &[Var],
        is_recursive: bool,
    ) -> Vec<Var> {
        let cloning = self.effects.instance.cloning;
        let label = |node| summary.labels[node].at_call(site.name, cloning, is_recursive);
        let load = |link: &Link| Load {
            slot: link.slot,
            label: label(link.to),
            time: site.moment.of_load(if is_recursive { 0 } else { link.time }),
        };
        let mut vars: Vec<Var> = Vec::with_capacity(summary.nodes.len());
        let mut later: Vec<&Link> = Vec::new();
        let mut loads = &summary.loads[..];
        for (id, &node) in &summary.nodes {
            let incoming;
            (incoming, loads) = loads.split_at(loads.partition_point(|link| link.to <= id));
            let var = match (node, incoming) {
                (Node::Param(index), _) => args[index as usize],
                (Node::Statics, _) => Var::STATICS,
                (Node::Fresh(at), _) => self.solver.allocate(at, label(id)).0,
                // Which loads are shared could change between the rounds of a recursion.
                (Node::Loaded, [only])
                    if only.from < id && !is_recursive && summary.includes.is_empty() =>
                {
                    vars.push(self.solver.load(vars[only.from.index()], load(only)));
                    continue;
                }
                (Node::Loaded, _) => self.solver.var(),
            };
            vars.push(var);
            later.extend(incoming);
        }
        for link in later {
            self.solver.load_into(vars[link.from.index()], load(link), vars[link.to.index()]);
        }
        for &(param, node) in &summary.includes {
            self.solver.copy(vars[param.index()], vars[node.index()]);
        }
        vars
    }

    /// How a callee's witnesses look from this call.
    fn witnesses(&self, site: Site) -> impl Fn(Witness) -> Witness + use<'a> {
        let program = self.program;
        let own = site.loc.and_then(|loc| program.user_loc(loc));
        move |inner| {
            let is_library = program.is_in_library(inner.at);
            Witness {
                at: own.filter(|_| is_library).unwrap_or(inner.at),
                through: site.loc.unwrap_or(inner.through),
            }
        }
    }

    fn inherit_flags(&mut self, callee: &Summary, seen_here: impl Fn(Witness) -> Witness) {
        for &(class, witness) in &callee.initialises {
            self.initialise(class, seen_here(witness));
        }
        let own = &mut self.solution.graph;
        own.prints = own.prints.or(callee.prints.map(&seen_here));
        own.reads_outside = own.reads_outside.or(callee.reads_outside.map(&seen_here));
        own.exits = own.exits.or(callee.exits.map(&seen_here));
        own.initialises_more = own.initialises_more.or(callee.initialises_more.map(&seen_here));
        own.coarse = own.coarse.or(callee.coarse);
    }
}

/// Whether the result is a fresh object to which the caller gets the only reference.
fn has_sole_result(summary: &Summary) -> bool {
    summary.includes.is_empty()
        && summary.returned.iter().all(|&node| {
            summary.is_fresh(node)
                && !summary.thrown.contains(&node)
                && summary.loads.iter().chain(&summary.stores).all(|link| link.to != node)
        })
}

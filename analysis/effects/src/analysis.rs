//! The bottom-up driver: summarises each component of the call graph after those that it calls.

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use uma_mil::{Callee, FuncId, Program, SelectorId, Value};

use crate::{
    Instance, Merging, Node, NodeId, Summary,
    bounds::Bounds,
    coarsen::Grain,
    dispatch::{self, Component, Dispatcher, unit_index},
    hierarchy::Hierarchy,
    quotient::Types,
    solver::{Detail, OutOfSteps},
    transfer::{Solution, Transfer},
};

/// A recursion gets this many rounds to settle, and then two more at each coarser grain.
const EXACT_ROUNDS: usize = 16;

/// The summaries of a program's functions. One without a body has an empty summary.
pub struct Effects {
    pub(crate) instance: Instance,
    pub(crate) hierarchy: Hierarchy,
    pub(crate) bounds: Bounds,
    function_count: usize,
    only_targets: SecondaryMap<SelectorId, Option<FuncId>>,
    units: Vec<Unit>,
}

/// What is known of a function or a selector.
#[derive(Clone, Default)]
pub(crate) struct Unit {
    summary: Summary,
    /// Each of its own allocations, and whether the objects are sure to die with the call.
    pub allocations: Vec<(Value, bool)>,
    pub callees: Vec<Callee>,
    grain: Grain,
    detail: Detail,
    /// Whether it belongs to the recursion that is being solved.
    is_open: bool,
}

impl Effects {
    pub fn analyse(program: &Program, instance: Instance) -> Effects {
        let hierarchy = Hierarchy::new(program);
        let mut only_targets = SecondaryMap::new();
        for (id, selector) in &program.selectors {
            let first = selector.rows.first().map(|row| row.1);
            only_targets[id] = first.filter(|&it| selector.rows.iter().all(|row| row.1 == it));
        }
        let mut effects = Effects {
            instance,
            bounds: Bounds::within(program, &hierarchy),
            hierarchy,
            function_count: program.functions.len(),
            only_targets,
            units: vec![Unit::default(); program.functions.len() + program.selectors.len()],
        };
        let mut dispatcher = Dispatcher::default();
        for component in dispatch::components(program) {
            effects.solve_component(program, &mut dispatcher, &component);
        }
        effects
    }

    pub fn instance(&self) -> Instance {
        self.instance
    }

    pub fn summary(&self, function: FuncId) -> &Summary {
        &self.unit(Callee::Direct(function)).summary
    }

    /// Covers every target of a call that the program makes.
    pub fn of_call(&self, callee: Callee) -> &Summary {
        &self.unit(self.only_target(callee)).summary
    }

    /// The summary of a `Native` instruction, whose operands are its parameters.
    pub fn of_native(&self, program: &Program, function: FuncId, inst: Value) -> Summary {
        let unit = Callee::Direct(function);
        let (solution, _) =
            self.solve(program, &mut Dispatcher::default(), unit, Detail::Full, |it| {
                it.solve_native(function, inst)
            });
        let mut summary = solution.graph;
        summary.collect_garbage();
        summary
    }

    pub(crate) fn only_target(&self, callee: Callee) -> Callee {
        match callee {
            Callee::Virtual(selector) => self.only_targets[selector].map_or(callee, Callee::Direct),
            Callee::Direct(_) => callee,
        }
    }

    pub(crate) fn is_open(&self, unit: Callee) -> bool {
        self.unit(unit).is_open
    }

    pub(crate) fn unit(&self, unit: Callee) -> &Unit {
        &self.units[unit_index(self.function_count, unit)]
    }

    fn unit_mut(&mut self, unit: Callee) -> &mut Unit {
        &mut self.units[unit_index(self.function_count, unit)]
    }

    fn solve_component(
        &mut self,
        program: &Program,
        dispatcher: &mut Dispatcher,
        component: &Component,
    ) {
        let members: Vec<Callee> =
            component.members.iter().copied().filter(|&it| self.only_target(it) == it).collect();
        if component.is_recursive {
            members.iter().for_each(|&member| self.unit_mut(member).is_open = true);
            self.solve_recursion(program, dispatcher, &members);
        }
        for member in members {
            let mut unit = match component.is_recursive {
                true => std::mem::take(self.unit_mut(member)),
                false => self.summarise(program, dispatcher, member, false),
            };
            self.close(program, member, &mut unit, component.is_recursive);
            *self.unit_mut(member) = unit;
        }
    }

    /// Ends when no summary changes, which makes them all right by induction on the depth of calls.
    /// At the coarsest grain summaries only grow, and there are few of them.
    fn solve_recursion(
        &mut self,
        program: &Program,
        dispatcher: &mut Dispatcher,
        members: &[Callee],
    ) {
        let mut changed_at: FxHashMap<Callee, usize> = FxHashMap::default();
        let mut solved_at = vec![0; members.len()];
        let mut clock = 0;
        for round in 0usize.. {
            let floor =
                Grain::ALL[(round.saturating_sub(EXACT_ROUNDS) / 2).min(Grain::ALL.len() - 1)];
            let start = clock;
            for (&member, solved_at) in members.iter().zip(&mut solved_at) {
                let is_newer = |callee| changed_at.get(callee).is_some_and(|at| at >= solved_at);
                if round > 0 && !self.unit(member).callees.iter().any(is_newer) {
                    continue;
                }
                clock += 1;
                *solved_at = clock;
                let mut unit = self.summarise(program, dispatcher, member, floor == Grain::Blob);
                let types = Types { program, hierarchy: &self.hierarchy };
                unit.grain = unit.grain.max(floor);
                unit.summary.coarsen(types, unit.grain);
                unit.shrink(types, |it| it.is_too_large_for_recursion());
                unit.summary.order_by_label();
                if !is_same(&unit.summary, &self.unit(member).summary) {
                    changed_at.insert(member, clock);
                }
                *self.unit_mut(member) = unit;
            }
            if clock == start {
                break;
            }
        }
    }

    /// The unit's graph without its garbage, given the summaries known so far.
    fn summarise(
        &self,
        program: &Program,
        dispatcher: &mut Dispatcher,
        id: Callee,
        accumulates: bool,
    ) -> Unit {
        let Unit { grain, detail, is_open, .. } = *self.unit(id);
        let (solution, detail) =
            self.solve(program, dispatcher, id, detail, |it| it.solve(accumulates));
        let Solution { graph: mut summary, shared, allocations, mut callees } = solution;
        let types = Types { program, hierarchy: &self.hierarchy };
        let images = match self.instance.merging {
            Merging::Unification => Some(summary.unify(types, &shared)),
            Merging::QuasiUnification => Some(summary.merge_by_field(types)),
            Merging::None | Merging::Equivalent | Merging::ByField => None,
        };
        let outliving = summary.collect_garbage();
        let dies =
            |node: NodeId| !outliving[images.as_ref().map_or(node, |it| it[node.index()]).index()];
        let allocations =
            allocations.iter().map(|&(inst, node)| (inst, node.is_some_and(dies))).collect();
        callees.sort_unstable_by_key(|&callee| unit_index(self.function_count, callee));
        callees.dedup();
        Unit { summary, allocations, callees, grain, detail, is_open }
    }

    /// Lowers the detail until the steps suffice.
    fn solve(
        &self,
        program: &Program,
        dispatcher: &mut Dispatcher,
        unit: Callee,
        mut detail: Detail,
        run: impl Fn(Transfer) -> Result<Solution, OutOfSteps>,
    ) -> (Solution, Detail) {
        loop {
            match run(Transfer::new(program, self, dispatcher, unit, detail)) {
                Ok(solution) => return (solution, detail),
                Err(OutOfSteps) if detail == Detail::Full => detail = Detail::BySlot,
                Err(OutOfSteps) => detail = Detail::Collapsed,
            }
        }
    }

    /// The merging at a method's exit, once its summary can no longer change.
    fn close(&self, program: &Program, id: Callee, unit: &mut Unit, is_recursive: bool) {
        let types = Types { program, hierarchy: &self.hierarchy };
        let summary = &mut unit.summary;
        match self.instance.merging {
            Merging::Equivalent if summary.nodes.len() - summary.roots().count() > 1 => {
                summary.merge_equal_sources(types);
                if is_recursive || summary.is_too_large() {
                    summary.merge_equal_fates(types);
                }
            }
            Merging::ByField => _ = summary.merge_by_field(types),
            Merging::Unification => summary.confuse_loads_and_stores(),
            _ => {}
        }
        let function = match id {
            Callee::Direct(function) => Some(function),
            Callee::Virtual(selector) => program.selectors[selector].rows.first().map(|row| row.1),
        };
        // `Object.clone` names every cloneable field, and each caller keeps only its own.
        let is_exempt = matches!(id, Callee::Direct(function)
            if program.functions[function].owner == program.known.object);
        unit.shrink(types, |it| it.is_too_large() && !is_exempt);
        if unit.grain > Grain::FreshByClass || unit.detail != Detail::Full {
            unit.summary.coarse = unit.summary.coarse.or(function);
        }
        unit.summary.order_breadth_first();
        unit.is_open = false;
    }
}

impl Unit {
    fn shrink(&mut self, types: Types, is_too_large: impl Fn(&Summary) -> bool) {
        for grain in Grain::ALL {
            if !is_too_large(&self.summary) {
                return;
            }
            self.grain = self.grain.max(grain);
            self.summary.coarsen(types, grain);
        }
    }
}

/// Compares all that a caller can see but the witnesses and the order of edges in time.
fn is_same(a: &Summary, b: &Summary) -> bool {
    let parts = |it: &Summary| {
        let nodes = it.nodes.iter().map(|(id, &node)| {
            (
                Some(node).filter(|node| !matches!(node, Node::Fresh(_))),
                it.labels[id].name,
                it.class_of(id),
            )
        });
        let links = [&it.loads, &it.stores].map(|links| {
            links.iter().map(|link| (link.from, link.slot, link.to)).collect::<Vec<_>>()
        });
        let accesses = it.accesses.iter().map(|access| (access.node, access.slot, access.is_write));
        let listed = it.initialises.iter().filter(|_| it.initialises_more.is_none());
        let mut classes: Vec<_> = listed.map(|class| class.0).collect();
        classes.sort_unstable();
        let flags =
            [it.prints, it.reads_outside, it.exits, it.initialises_more].map(|flag| flag.is_some());
        (nodes.collect::<Vec<_>>(), links, accesses.collect::<Vec<_>>(), classes, flags)
    };
    (a.may_throw, &a.returned, &a.thrown, &a.includes)
        == (b.may_throw, &b.returned, &b.thrown, &b.includes)
        && parts(a) == parts(b)
}

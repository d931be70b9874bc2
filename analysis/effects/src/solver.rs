//! Solves one method's inclusion constraints: which nodes each variable can hold.
//!
//! Simplification is eager. A load from an internal node takes what the method stored there, and
//! leaves an external edge only if a store through some alias could have put anything else there.
//! A load from an external node always leaves one, and callers match it with the stores.

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use uma_mil::{Loc, Program};

use crate::{
    Access, Bound, Flow, Instance, Link, Naming, Node, NodeId, Slot, Summary, Witness,
    hierarchy::{Hierarchy, is_leaf_array},
    naming::{Label, Name},
};

/// A set of nodes. Besides those, it may always hold null and immutable objects.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Var(u32);
entity_impl!(Var);

impl Var {
    pub const EMPTY: Var = Var(0);
    pub const STATICS: Var = Var(1);
    /// Everything stored where the caller can reach it.
    const ESCAPED: Var = Var(2);
    /// Stands for every variable of a collapsed method.
    const ALL: Var = Var(3);
}

pub(crate) struct OutOfSteps;

/// A method that runs out of steps is solved again in less detail.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Detail {
    #[default]
    Full,
    /// Loaded nodes are named by their root and the slot that they come from.
    BySlot,
    /// All variables are one, and so are all nodes of a kind. The work is linear, and has no limit.
    Collapsed,
}

/// What happens to each node that reaches a variable.
#[derive(Clone, Copy)]
enum Use {
    Copy(Var),
    Load(usize),
    Store(usize),
    Escape,
    Report(usize),
}

#[derive(Default)]
struct VarState {
    nodes: SmallVec<[NodeId; 4]>,
    uses: SmallVec<[Use; 2]>,
}

/// Up to this many nodes, a variable is searched rather than hashed.
const FEW_NODES: usize = 16;

struct NodeState {
    node: Node,
    label: Label,
    /// Where the loads that lead here start, and how many they are, if the naming asks.
    root: Name,
    depth: u8,
    /// These three are kept for internal nodes alone.
    escapes: bool,
    stores: Vec<usize>,
    loads: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Load {
    pub slot: Slot,
    pub label: Label,
    pub time: u64,
}

#[derive(Clone, Copy)]
struct Store {
    base: Var,
    slot: Slot,
    value: Var,
    time: u64,
}

pub(crate) struct Solver<'a> {
    program: &'a Program,
    hierarchy: &'a Hierarchy,
    instance: Instance,
    detail: Detail,
    steps_left: isize,
    nodes: PrimaryMap<NodeId, NodeState>,
    by_name: FxHashMap<(Name, bool, Bound), NodeId>,
    vars: PrimaryMap<Var, VarState>,
    in_large_vars: FxHashSet<(Var, NodeId)>,
    copies: FxHashSet<(Var, Var)>,
    loads: Vec<(Load, Var)>,
    shared_loads: FxHashMap<(Var, Slot, Bound), Var>,
    stores: Vec<Store>,
    accesses: Vec<(Var, Slot, bool, Witness)>,
    work: Vec<(Use, NodeId)>,
    external_edges: Vec<(NodeId, Slot, NodeId, u64)>,
    /// Loads from internal nodes that have needed no external edge so far.
    hidden_loads: Vec<(NodeId, usize)>,
    /// For each slot, the earliest store through a loaded node, which may be an internal one.
    aliased_stores: FxHashMap<Slot, u64>,
}

/// The steps that a method may take, and those that each of its constraints adds.
const FREE_STEPS: isize = 20_000;
const STEPS_PER_CONSTRAINT: isize = 40;

impl<'a> Solver<'a> {
    pub fn new(
        program: &'a Program,
        hierarchy: &'a Hierarchy,
        instance: Instance,
        detail: Detail,
    ) -> Solver<'a> {
        let mut solver = Solver {
            program,
            hierarchy,
            instance,
            detail,
            steps_left: if detail == Detail::Collapsed { isize::MAX / 2 } else { FREE_STEPS },
            nodes: PrimaryMap::new(),
            by_name: FxHashMap::default(),
            vars: (0..=Var::ALL.0).map(|_| VarState::default()).collect(),
            in_large_vars: FxHashSet::default(),
            copies: FxHashSet::default(),
            loads: Vec::new(),
            shared_loads: FxHashMap::default(),
            stores: Vec::new(),
            accesses: Vec::new(),
            work: Vec::new(),
            external_edges: Vec::new(),
            hidden_loads: Vec::new(),
            aliased_stores: FxHashMap::default(),
        };
        let label = Label::new(Name::of(Node::Statics), Bound::exactly(program.known.object));
        let statics = solver.push_node(Node::Statics, label, 0);
        solver.add(Var::STATICS, statics);
        solver.attach(Var::ESCAPED, Use::Escape);
        solver
    }

    pub fn var(&mut self) -> Var {
        if self.is_collapsed() { Var::ALL } else { self.vars.push(VarState::default()) }
    }

    pub fn param(&mut self, index: u32, bound: Bound) -> Var {
        let node = Node::Param(index);
        let (var, node) = (self.var(), self.push_node(node, Label::new(Name::of(node), bound), 0));
        self.add(var, node);
        var
    }

    pub fn allocate(&mut self, at: Loc, label: Label) -> (Var, NodeId) {
        let (var, node) = (self.var(), self.named_node(Node::Fresh(at), label, 0));
        self.add(var, node);
        (var, node)
    }

    pub fn copy(&mut self, from: Var, to: Var) {
        if from != to && from != Var::EMPTY && self.copies.insert((from, to)) {
            self.attach(from, Use::Copy(to));
        }
    }

    /// Where order does not count, loads of one slot from one variable share their result.
    pub fn load(&mut self, base: Var, load: Load) -> Var {
        let key = (base, load.slot, load.label.bound);
        if base == Var::EMPTY {
            return Var::EMPTY;
        } else if let Some(&shared) = self.shared_loads.get(&key) {
            return shared;
        }
        let result = self.var();
        self.load_into(base, load, result);
        if self.instance.flow == Flow::Insensitive {
            self.shared_loads.insert(key, result);
        }
        result
    }

    pub fn load_into(&mut self, base: Var, mut load: Load, result: Var) {
        if self.is_collapsed() {
            if self.shared_loads.insert((base, Slot::Any, self.anything()), result).is_some() {
                return;
            }
            load = Load { slot: Slot::Any, time: u64::MAX, ..load };
        }
        self.loads.push((load, result));
        self.constrain(base, Use::Load(self.loads.len() - 1));
    }

    pub fn store(&mut self, base: Var, slot: Slot, value: Var, time: u64) {
        let is_repeat = self.is_collapsed()
            && self.stores.iter().any(|it| (it.base, it.value) == (base, value));
        if value != Var::EMPTY && base != Var::EMPTY && !is_repeat {
            let (slot, time) = if self.is_collapsed() { (Slot::Any, 0) } else { (slot, time) };
            self.stores.push(Store { base, slot, value, time });
            self.constrain(base, Use::Store(self.stores.len() - 1));
        }
    }

    pub fn access(&mut self, base: Var, slot: Slot, is_write: bool, witness: Witness) {
        if base != Var::EMPTY {
            self.steps_left += STEPS_PER_CONSTRAINT;
            self.accesses.push((base, slot, is_write, witness));
        }
    }

    /// Has [`Solver::run`] report each node of the variable, with this tag.
    pub fn watch(&mut self, var: Var, tag: usize) {
        self.constrain(var, Use::Report(tag));
    }

    pub fn add(&mut self, var: Var, node: NodeId) {
        let state = &mut self.vars[var];
        if state.nodes[..state.nodes.len().min(FEW_NODES)].contains(&node)
            || state.nodes.len() >= FEW_NODES && !self.in_large_vars.insert((var, node))
        {
            return;
        }
        state.nodes.push(node);
        self.work.extend(state.uses.iter().map(|&used| (used, node)));
    }

    pub fn bound(&self, node: NodeId) -> Bound {
        self.nodes[node].label.bound
    }

    pub fn nodes_of(&self, var: Var) -> &[NodeId] {
        &self.vars[var].nodes
    }

    /// The nodes of each of the method's variables.
    pub fn sets(&self) -> impl Iterator<Item = &[NodeId]> {
        self.vars.values().skip(Var::ALL.0 as usize).map(|state| &state.nodes[..])
    }

    /// Runs until a watched variable gains a node, or else until nothing changes.
    pub fn run(&mut self) -> Result<Option<(usize, NodeId)>, OutOfSteps> {
        loop {
            while let Some((used, node)) = self.work.pop() {
                self.spend(1)?;
                match used {
                    Use::Copy(to) => self.add(to, node),
                    Use::Load(load) => self.load_from(node, load),
                    Use::Store(store) => self.store_to(node, store),
                    Use::Escape => self.escape(node),
                    Use::Report(tag) => return Ok(Some((tag, node))),
                }
            }
            self.spend(self.hidden_loads.len())?;
            self.reveal_loads();
            if self.work.is_empty() {
                return Ok(None);
            }
        }
    }

    /// Writes the solved graph, temporaries and all, with the nodes numbered as they are here.
    pub fn write_graph(&mut self, graph: &mut Summary) -> Result<(), OutOfSteps> {
        let size = |var: Var| self.vars[var].nodes.len();
        let stores = self.stores.iter().map(|store| size(store.base) * size(store.value));
        self.spend(stores.chain(self.accesses.iter().map(|access| size(access.0))).sum())?;

        for state in self.nodes.values() {
            graph.add_node(state.node, state.label);
        }
        let mut store_times = Vec::new();
        if self.instance.flow == Flow::HappensBefore {
            store_times.extend(self.stores.iter().map(|store| store.time));
            store_times.sort_unstable();
        }
        let rank = |time| store_times.partition_point(|&store| store <= time) as u32;
        for &(from, slot, to, time) in &self.external_edges {
            graph.loads.push(Link { from, slot, to, time: rank(time) });
        }
        for &Store { base, slot, value, time } in &self.stores {
            for from in self.holders(base, slot) {
                let link = |&to| Link { from, slot, to, time: rank(time) };
                graph.stores.extend(self.nodes_of(value).iter().map(link));
            }
        }
        for &(base, slot, is_write, witness) in &self.accesses {
            let older = self.holders(base, slot).filter(|&node| !self.is_internal(node));
            graph.accesses.extend(older.map(|node| Access { node, slot, is_write, witness }));
        }
        Ok(())
    }

    fn holders(&self, var: Var, slot: Slot) -> impl Iterator<Item = NodeId> {
        self.nodes_of(var).iter().copied().filter(move |&node| self.may_have(node, slot))
    }

    fn may_have(&self, node: NodeId, slot: Slot) -> bool {
        self.hierarchy.may_have(self.program, self.bound(node), slot)
    }

    fn is_internal(&self, node: NodeId) -> bool {
        matches!(self.nodes[node].node, Node::Fresh(_))
    }

    fn is_collapsed(&self) -> bool {
        self.detail == Detail::Collapsed
    }

    fn anything(&self) -> Bound {
        Bound::below(self.program.known.object)
    }

    fn spend(&mut self, steps: usize) -> Result<(), OutOfSteps> {
        self.steps_left = self.steps_left.saturating_sub_unsigned(steps);
        if self.steps_left < 0 { Err(OutOfSteps) } else { Ok(()) }
    }

    fn push_node(&mut self, node: Node, label: Label, depth: u8) -> NodeId {
        let (stores, loads) = (Vec::new(), Vec::new());
        let root = if let Node::Fresh(_) = node { Name::of(()) } else { label.name };
        self.nodes.push(NodeState { node, label, root, depth, escapes: false, stores, loads })
    }

    fn named_node(&mut self, node: Node, mut label: Label, depth: u8) -> NodeId {
        if self.is_collapsed() {
            label = Label::new(Name::folded(()), self.anything());
        }
        let next = self.nodes.next_key();
        let key = (label.name, node == Node::Loaded, label.bound);
        let id = *self.by_name.entry(key).or_insert(next);
        if id == next { self.push_node(node, label, depth) } else { id }
    }

    fn constrain(&mut self, var: Var, used: Use) {
        self.steps_left += STEPS_PER_CONSTRAINT;
        self.attach(var, used);
    }

    fn attach(&mut self, var: Var, used: Use) {
        let state = &mut self.vars[var];
        state.uses.push(used);
        self.work.extend(state.nodes.iter().map(|&node| (used, node)));
    }

    fn load_from(&mut self, node: NodeId, load: usize) {
        if !self.may_have(node, self.loads[load].0.slot)
            || is_leaf_array(self.program, self.bound(node).class)
        {
            return;
        } else if !self.is_internal(node) {
            return self.add_external_edge(node, load);
        }
        self.nodes[node].loads.push(load);
        self.hidden_loads.push((node, load));
        for index in 0..self.nodes[node].stores.len() {
            self.feed(self.nodes[node].stores[index], load);
        }
    }

    fn store_to(&mut self, node: NodeId, store: usize) {
        let Store { slot, value, time, .. } = self.stores[store];
        if !self.may_have(node, slot) {
            return;
        }
        if self.is_internal(node) {
            self.nodes[node].stores.push(store);
            for index in 0..self.nodes[node].loads.len() {
                self.feed(store, self.nodes[node].loads[index]);
            }
        } else if self.nodes[node].node == Node::Loaded {
            let earliest = self.aliased_stores.entry(slot).or_insert(time);
            *earliest = time.min(*earliest);
        }
        if self.nodes[node].escapes || !self.is_internal(node) {
            self.copy(value, Var::ESCAPED);
        }
    }

    fn feed(&mut self, store: usize, load: usize) {
        let (store, (load, result)) = (self.stores[store], self.loads[load]);
        self.steps_left -= 1;
        if store.slot.overlaps(load.slot) && store.time <= load.time {
            self.copy(store.value, result);
        }
    }

    fn escape(&mut self, node: NodeId) {
        self.nodes[node].escapes = true;
        for index in 0..self.nodes[node].stores.len() {
            self.copy(self.stores[self.nodes[node].stores[index]].value, Var::ESCAPED);
        }
    }

    /// The case of the paper's Figure 5.9: an escaped object may have been written under another name.
    fn reveal_loads(&mut self) {
        let earliest = self.aliased_stores.values().min().copied();
        for (node, index) in std::mem::take(&mut self.hidden_loads) {
            let load = self.loads[index].0;
            let of_slot = |slot| self.aliased_stores.get(&slot).copied();
            let times = match load.slot {
                Slot::Any => [earliest, None],
                slot => [of_slot(slot), of_slot(Slot::Any)],
            };
            if self.nodes[node].escapes && times.into_iter().flatten().any(|it| it <= load.time) {
                self.add_external_edge(node, index);
            } else {
                self.hidden_loads.push((node, index));
            }
        }
    }

    fn add_external_edge(&mut self, from: NodeId, load: usize) {
        let (Load { slot, label, time }, result) = self.loads[load];
        let NodeState { label: source, root, depth, .. } = self.nodes[from];
        let to = match self.instance.naming {
            _ if self.detail == Detail::BySlot => {
                let label = Label::new(Name::folded((root, slot)), label.bound);
                let to = self.named_node(Node::Loaded, label, 0);
                self.nodes[to].root = root;
                to
            }
            Naming::CreationSite => self.named_node(Node::Loaded, label, 0),
            Naming::AccessPath(limit) if depth >= limit.max(1) => from,
            Naming::AccessPath(limit) => {
                let bound = if depth + 1 >= limit { self.anything() } else { label.bound };
                let label = Label::new(Name::of((source.name, slot)), bound);
                self.named_node(Node::Loaded, label, depth + 1)
            }
        };
        self.external_edges.push((from, slot, to, time));
        self.add(result, to);
    }
}

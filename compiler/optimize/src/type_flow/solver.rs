//! Propagates sets of classes along a graph that grows as calls and array accesses are resolved.

use std::collections::VecDeque;

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use uma_mil::{ClassId, ClassKind, FuncId, Program, SelectorId, Storage, Ty};

use super::sets::{ClassSet, ClassSets};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Node(u32);
entity_impl!(Node);

/// What happens to the classes that arrive at a node.
#[derive(Clone, Copy)]
pub(super) enum Rule {
    Copy(Node),
    /// Passes on the subtypes of a class.
    Filter(Node, ClassId),
    /// The node holds arrays: their elements flow to another.
    Load(Node),
    /// The node holds arrays: another flows to their elements.
    Store(Node),
    /// The node is the receiver of the virtual call with this index.
    Dispatch(usize),
}

/// The nodes of the references among a function's or a call's arguments, and of its result.
#[derive(Clone)]
pub(super) struct Ports {
    pub args: SmallVec<[Option<Node>; 4]>,
    pub result: Option<Node>,
}

struct NodeData {
    classes: ClassSet,
    /// The classes that its rules have seen.
    seen: ClassSet,
    rules: SmallVec<[Rule; 2]>,
}

pub(super) struct Solver<'a> {
    program: &'a Program,
    pub sets: ClassSets,
    nodes: PrimaryMap<Node, NodeData>,
    changed: VecDeque<Node>,
    /// For each class of arrays of references, the node and the type of its elements.
    elements: SecondaryMap<ClassId, Option<(Node, ClassId)>>,
    /// What is stored to arrays of unknown class, and what is loaded from them.
    any_array: (Node, Node),
    functions: SecondaryMap<FuncId, Option<Ports>>,
    /// Functions that have been reached and whose bodies have yet to be added.
    pub unvisited: Vec<FuncId>,
    virtual_calls: Vec<(SelectorId, Ports)>,
    linked: FxHashSet<(usize, FuncId)>,
    /// One stand-in for all the calls through a selector whose receiver can have any class.
    hubs: FxHashMap<SelectorId, Ports>,
}

impl<'a> Solver<'a> {
    pub fn new(program: &'a Program) -> Solver<'a> {
        let mut solver = Solver {
            program,
            sets: ClassSets::new(program),
            nodes: PrimaryMap::new(),
            changed: VecDeque::new(),
            elements: SecondaryMap::new(),
            any_array: (Node(0), Node(0)),
            functions: SecondaryMap::new(),
            unvisited: Vec::new(),
            virtual_calls: Vec::new(),
            linked: FxHashSet::default(),
            hubs: FxHashMap::default(),
        };
        solver.any_array = (solver.node(), solver.node());
        for &class in solver.sets.members(ClassSet::ANY).iter() {
            if let ClassKind::Array(Storage::Ref(bound)) = program.classes[class].kind {
                let node = solver.node();
                solver.elements[class] = Some((node, bound));
                solver.add_rule(solver.any_array.0, Rule::Filter(node, bound));
                solver.add_rule(node, Rule::Copy(solver.any_array.1));
            }
        }
        solver
    }

    pub fn node(&mut self) -> Node {
        let empty = ClassSet::EMPTY;
        self.nodes.push(NodeData { classes: empty, seen: empty, rules: SmallVec::new() })
    }

    pub fn classes(&self, node: Node) -> ClassSet {
        self.nodes[node].classes
    }

    pub fn add_class(&mut self, node: Node, class: ClassId) {
        let set = self.sets.single(class);
        self.add_classes(node, set);
    }

    pub fn add_classes(&mut self, node: Node, set: ClassSet) {
        let data = &mut self.nodes[node];
        let union = self.sets.union(data.classes, set);
        if union != data.classes && data.classes == data.seen {
            self.changed.push_back(node);
        }
        data.classes = union;
    }

    pub fn add_rule(&mut self, node: Node, rule: Rule) {
        self.nodes[node].rules.push(rule);
        self.fire(rule, ClassSet::EMPTY, self.nodes[node].seen);
    }

    /// Makes a function reachable.
    pub fn ports(&mut self, id: FuncId) -> Ports {
        self.functions[id].clone().unwrap_or_else(|| {
            let function = &self.program.functions[id];
            let mut port = |ty: Option<Ty>| (ty == Some(Ty::Ref)).then(|| self.node());
            let args = function.params.iter().map(|&ty| port(Some(ty))).collect();
            let ports = Ports { args, result: port(function.result) };
            self.functions[id] = Some(ports.clone());
            self.unvisited.push(id);
            ports
        })
    }

    pub fn call_direct(&mut self, id: FuncId, call: &Ports) {
        let (function, callee) = (&self.program.functions[id], self.ports(id));
        if function.has_receiver
            && let (Some(from), Some(to)) = (call.args[0], callee.args[0])
        {
            self.add_rule(from, Rule::Filter(to, function.owner));
        }
        self.link(call, &callee, function.has_receiver.into());
    }

    pub fn call_virtual(&mut self, selector: SelectorId, call: Ports) {
        if let Some(receiver) = call.args[0] {
            self.virtual_calls.push((selector, call));
            self.add_rule(receiver, Rule::Dispatch(self.virtual_calls.len() - 1));
        }
    }

    fn link(&mut self, call: &Ports, callee: &Ports, first_arg: usize) {
        let args = call.args.iter().zip(&callee.args).skip(first_arg);
        for (from, to) in args.chain([(&callee.result, &call.result)]) {
            if let (Some(from), Some(to)) = (*from, *to) {
                self.add_rule(from, Rule::Copy(to));
            }
        }
    }

    /// Runs until no set changes.
    pub fn propagate(&mut self) {
        while let Some(node) = self.changed.pop_front() {
            let data = &mut self.nodes[node];
            let (before, now) = (std::mem::replace(&mut data.seen, data.classes), data.classes);
            for index in 0..data.rules.len() {
                self.fire(self.nodes[node].rules[index], before, now);
            }
        }
    }

    fn fire(&mut self, rule: Rule, before: ClassSet, now: ClassSet) {
        match (rule, now) {
            (_, ClassSet::EMPTY) => {}
            (Rule::Copy(to), _) => self.add_classes(to, now),
            (Rule::Filter(to, bound), _) => {
                let kept = self.sets.filter(self.program, now, bound);
                self.add_classes(to, kept);
            }
            (Rule::Load(to), ClassSet::ANY) => self.add_rule(self.any_array.1, Rule::Copy(to)),
            (Rule::Store(from), ClassSet::ANY) => self.add_rule(from, Rule::Copy(self.any_array.0)),
            (Rule::Dispatch(call), ClassSet::ANY) => self.dispatch_on_any_class(call),
            _ => {
                let old = self.sets.members(before);
                for &class in self.sets.members(now).iter() {
                    if old.binary_search(&class).is_err() {
                        self.fire_for_class(rule, class);
                    }
                }
            }
        }
    }

    fn fire_for_class(&mut self, rule: Rule, class: ClassId) {
        match (rule, self.elements[class]) {
            (Rule::Load(to), Some((elements, _))) => self.add_rule(elements, Rule::Copy(to)),
            (Rule::Store(from), Some((elements, bound))) => {
                self.add_rule(from, Rule::Filter(elements, bound));
            }
            (Rule::Dispatch(call), _) => self.dispatch(call, class),
            _ => {}
        }
    }

    fn dispatch(&mut self, call: usize, class: ClassId) {
        if let Some(target) = self.program.selectors[self.virtual_calls[call].0].target(class) {
            let receivers = self.sets.single(class);
            self.call_on(call, target, receivers);
        }
    }

    fn call_on(&mut self, call: usize, target: FuncId, receivers: ClassSet) {
        let (ports, callee) = (self.virtual_calls[call].1.clone(), self.ports(target));
        if let Some(receiver) = callee.args[0] {
            self.add_classes(receiver, receivers);
        }
        if self.linked.insert((call, target)) {
            self.link(&ports, &callee, 1);
        }
    }

    fn dispatch_on_any_class(&mut self, call: usize) {
        let (selector, ports) = self.virtual_calls[call].clone();
        let hub = self.hubs.get(&selector).cloned().unwrap_or_else(|| {
            let args = ports.args.iter().map(|arg| arg.map(|_| self.node())).collect();
            let hub = Ports { args, result: ports.result.map(|_| self.node()) };
            self.hubs.insert(selector, hub.clone());
            self.virtual_calls.push((selector, hub.clone()));
            let (index, all) = (self.virtual_calls.len() - 1, self.sets.members(ClassSet::ANY));
            for &(class, target) in &self.program.selectors[selector].rows {
                if all.binary_search(&class).is_err() {
                    continue;
                }
                // One by one, every class would seem to have its identity hash asked for.
                let is_default = self.program.functions[target].owner == self.program.known.object;
                let receivers = if is_default { ClassSet::ANY } else { self.sets.single(class) };
                self.call_on(index, target, receivers);
            }
            hub
        });
        self.link(&ports, &hub, 1);
    }
}

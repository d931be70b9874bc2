//! Removes each `InitClass` that another one precedes on every path, across calls too.

use cranelift_entity::{EntitySet, SecondaryMap};
use fixedbitset::FixedBitSet;
use uma_mil::{Block, CallGraph, Cfg, ClassId, FuncId, Function, Op, Program, Terminator, Value};

/// A set of the classes that still have an initialiser.
type Started = FixedBitSet;

pub(crate) fn remove_redundant(program: &mut Program) {
    let mut bits = SecondaryMap::new();
    let lazy = program.classes.iter().filter(|(_, c)| c.initialiser.is_some() && !c.is_library);
    let count = lazy.enumerate().map(|(bit, (class, _))| bits[class] = Some(bit)).count();
    let mut redundant: SecondaryMap<FuncId, EntitySet<Value>> = SecondaryMap::new();
    if count > 0 {
        let mut flow = Flow { program, bits, count, on_return: SecondaryMap::new() };
        let calls = CallGraph::new(program);
        for id in calls.bottom_up() {
            flow.on_return[id] = flow.walk(id, &Started::with_capacity(count), |_, _| {});
        }
        flow.find_redundant(&calls, &mut redundant);
    }
    for (id, function) in &mut program.functions {
        let does_nothing = |function: &Function, inst| {
            matches!(*function.op(inst), Op::InitClass(class)
                if program.classes[class].initialiser.is_none() || redundant[id].contains(inst))
        };
        for block in function.blocks.keys() {
            let insts = &function.blocks[block].insts;
            if insts.iter().any(|&inst| does_nothing(function, inst)) {
                let kept = insts.iter().copied().filter(|&inst| !does_nothing(function, inst));
                function.set_insts(block, kept.collect());
            }
        }
    }
}

struct Flow<'a> {
    program: &'a Program,
    bits: SecondaryMap<ClassId, Option<usize>>,
    count: usize,
    /// What each function has surely started when it returns.
    on_return: SecondaryMap<FuncId, Option<Started>>,
}

impl Flow<'_> {
    /// Callers come first. Within a cycle, what holds on entry shrinks to a fixed point.
    fn find_redundant(
        &self,
        calls: &CallGraph,
        redundant: &mut SecondaryMap<FuncId, EntitySet<Value>>,
    ) {
        let mut on_entry: SecondaryMap<FuncId, Option<Started>> = SecondaryMap::new();
        let mut stale = EntitySet::new();
        for root in self.program.roots() {
            on_entry[root] = Some(Started::with_capacity(self.count));
            stale.insert(root);
        }
        for component in calls.components().iter().rev() {
            while component.iter().any(|&id| stale.contains(id)) {
                for &id in component.iter().rev() {
                    let Some(entry) = stale.remove(id).then(|| on_entry[id].clone()).flatten()
                    else {
                        continue;
                    };
                    redundant[id].clear();
                    self.walk(id, &entry, |inst, started| {
                        let op = self.program.functions[id].op(inst);
                        let own = self.started_by(op);
                        if own.is_some_and(|bit| started.contains(bit)) {
                            redundant[id].insert(inst);
                            return;
                        }
                        for callee in self.program.callees(op) {
                            let mut inside = started.clone();
                            inside.extend(own);
                            if meet(&mut on_entry[callee], &inside) {
                                stale.insert(callee);
                            }
                        }
                    });
                }
            }
        }
    }

    fn started_by(&self, op: &Op) -> Option<usize> {
        match *op {
            Op::InitClass(class) => self.bits[class],
            _ => None,
        }
    }

    /// Shows `visit` what has been started before each instruction, and gives what has been on
    /// return. The set only grows along a path, so back edges change nothing.
    fn walk(
        &self,
        id: FuncId,
        entry: &Started,
        mut visit: impl FnMut(Value, &Started),
    ) -> Option<Started> {
        let function = &self.program.functions[id];
        let mut states: SecondaryMap<Block, Option<Started>> = SecondaryMap::new();
        states[function.entry()] = Some(entry.clone());
        let mut on_return = None;
        for &block in Cfg::new(function).reverse_postorder() {
            let Some(mut started) = states[block].take() else { continue };
            let data = &function.blocks[block];
            let edges = data.terminator.edges();
            for &inst in &data.insts {
                visit(inst, &started);
                if function.guarded(block) == Some(inst) {
                    meet(&mut states[edges[1].target], &started);
                }
                match *function.op(inst) {
                    Op::Call(uma_mil::Callee::Direct(callee), _) => {
                        self.on_return[callee].iter().for_each(|more| started.union_with(more));
                    }
                    ref op => started.extend(self.started_by(op)),
                }
            }
            if let Terminator::Return(_) = data.terminator {
                meet(&mut on_return, &started);
            }
            for edge in edges {
                meet(&mut states[edge.target], &started);
            }
        }
        on_return
    }
}

/// Tells whether `known` has changed.
fn meet(known: &mut Option<Started>, other: &Started) -> bool {
    match known {
        Some(known) if known.is_subset(other) => return false,
        Some(known) => known.intersect_with(other),
        None => *known = Some(other.clone()),
    }
    true
}

//! Who calls whom, and the strongly connected components of that graph.

use cranelift_entity::{EntityRef, SecondaryMap};
use smallvec::{SmallVec, smallvec};

use crate::{Cfg, FuncId, Op, Program, graph::NONE};

impl Program {
    /// The functions that the runtime calls: the entry first, then those that report or throw.
    pub fn roots(&self) -> impl Iterator<Item = FuncId> + use<> {
        [self.known.entry, self.known.report_uncaught].into_iter().chain(self.known.faults)
    }

    /// The functions that an instruction may run or hands to the runtime. The library functions
    /// that throw for a failed check are not counted.
    pub fn callees(&self, op: &Op) -> SmallVec<[FuncId; 4]> {
        match *op {
            Op::Call(callee, _) => self.targets(callee),
            Op::InitClass(class) => self.classes[class].initialiser.into_iter().collect(),
            Op::FunctionAddress(function) => smallvec![function],
            _ => SmallVec::new(),
        }
    }
}

/// Covers the functions that [`Program::roots`] reach.
#[derive(Clone, Debug, Default)]
pub struct CallGraph {
    callees: SecondaryMap<FuncId, Vec<FuncId>>,
    callers: SecondaryMap<FuncId, Vec<FuncId>>,
    components: Vec<Vec<FuncId>>,
    component_of: SecondaryMap<FuncId, Option<u32>>,
}

impl CallGraph {
    /// Tarjan's algorithm, which finds the edges as it meets each function.
    pub fn new(program: &Program) -> CallGraph {
        let mut graph = CallGraph::default();
        let mut numbers = vec![NONE; program.functions.len()];
        let mut open: Vec<FuncId> = Vec::new();
        // Each entry: a function, how many of its callees are done, and its lowest link.
        let mut path: Vec<(FuncId, usize, u32)> = Vec::new();
        let mut roots = program.roots();
        loop {
            let next = match path.last_mut() {
                Some((function, done, _)) => {
                    *done += 1;
                    graph.callees[*function].get(*done - 1).copied()
                }
                None => roots.next(),
            };
            let link = match next {
                Some(callee) if numbers[callee.index()] == NONE => {
                    numbers[callee.index()] = open.len() as u32;
                    path.push((callee, 0, open.len() as u32));
                    open.push(callee);
                    graph.add_edges(program, callee);
                    continue;
                }
                Some(callee) if graph.is_reachable(callee) => continue,
                Some(callee) => numbers[callee.index()],
                None => {
                    let Some((function, _, link)) = path.pop() else { break };
                    if link == numbers[function.index()] {
                        graph.add_component(open.split_off(link as usize));
                    }
                    link
                }
            };
            if let Some((_, _, lowest)) = path.last_mut() {
                *lowest = link.min(*lowest);
            }
        }
        graph.callers.values_mut().for_each(|callers| callers.sort_unstable());
        graph
    }

    fn add_edges(&mut self, program: &Program, caller: FuncId) {
        let function = &program.functions[caller];
        let mut callees = Vec::new();
        for &block in Cfg::new(function).reverse_postorder() {
            for &inst in &function.blocks[block].insts {
                callees.extend(program.callees(function.op(inst)));
            }
        }
        callees.sort_unstable();
        callees.dedup();
        for &callee in &callees {
            self.callers[callee].push(caller);
        }
        self.callees[caller] = callees;
    }

    fn add_component(&mut self, mut members: Vec<FuncId>) {
        members.reverse();
        for &member in &members {
            self.component_of[member] = Some(self.components.len() as u32);
        }
        self.components.push(members);
    }

    /// Sorted, each once.
    pub fn callees(&self, function: FuncId) -> &[FuncId] {
        &self.callees[function]
    }

    /// Sorted, each once.
    pub fn callers(&self, function: FuncId) -> &[FuncId] {
        &self.callers[function]
    }

    /// Each component comes after all that it calls. Within one, callees tend to come first.
    pub fn components(&self) -> &[Vec<FuncId>] {
        &self.components
    }

    /// The members of [`CallGraph::components`], in that order.
    pub fn bottom_up(&self) -> impl DoubleEndedIterator<Item = FuncId> {
        self.components.iter().flatten().copied()
    }

    /// An index into [`CallGraph::components`].
    pub fn component_of(&self, function: FuncId) -> Option<usize> {
        self.component_of[function].map(|index| index as usize)
    }

    pub fn is_reachable(&self, function: FuncId) -> bool {
        self.component_of[function].is_some()
    }

    /// Whether the function can call itself, directly or not.
    pub fn is_recursive(&self, function: FuncId) -> bool {
        self.component_of(function).is_some_and(|index| self.components[index].len() > 1)
            || self.callees[function].binary_search(&function).is_ok()
    }
}

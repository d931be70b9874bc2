//! Which functions test for stack overflow: one on each cycle of calls, and on each long chain.

use cranelift_entity::{EntitySet, SecondaryMap};
use uma_mil::{CallGraph, FuncId, Program};

/// So many frames fit with ease in the stack that the runtime holds back.
const LONGEST_UNCHECKED_CHAIN: u32 = 16;

pub fn checked_functions(program: &Program) -> EntitySet<FuncId> {
    let graph = CallGraph::new(program);
    let mut checked = EntitySet::new();
    // The most frames that a call can push before the next check.
    let mut chains: SecondaryMap<FuncId, Option<u32>> = SecondaryMap::new();
    for function in graph.bottom_up() {
        // A callee that has not been seen yet closes a cycle.
        let longest = |longest: u32, &callee: &FuncId| Some(longest.max(chains[callee]?));
        let below = graph.callees(function).iter().try_fold(0, longest);
        let chain = below.filter(|&below| below < LONGEST_UNCHECKED_CHAIN).map(|below| below + 1);
        if chain.is_none() {
            checked.insert(function);
        }
        chains[function] = chain.or(Some(0));
    }
    checked
}

//! The escape and call-graph clients.

use uma_mil::{Callee, FuncId, Op, Program, Value};

use crate::{Bound, Effects, Node, NodeId, Summary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Allocation {
    pub inst: Value,
    /// Nothing that it makes can be reached once the call that made it has ended.
    pub is_local: bool,
}

impl Effects {
    /// The function's own allocations.
    pub fn allocations(&self, program: &Program, id: FuncId) -> impl Iterator<Item = Allocation> {
        let function = &program.functions[id];
        self.unit(Callee::Direct(id)).allocations.iter().map(move |&(inst, dies)| {
            // The library may hand an array of characters to a string, which has no node.
            let may_join_string = program.is_in_library(function.values[inst].loc)
                && !matches!(function.op(inst), Op::New(_))
                && self
                    .bounds
                    .of(id, inst)
                    .may_overlap(program, Bound::exactly(program.known.char_array));
            Allocation { inst, is_local: dies && !may_join_string }
        })
    }

    /// What the function's own calls can run, given what their receivers can be; sorted.
    pub fn callees(&self, program: &Program, function: FuncId) -> Vec<FuncId> {
        let units = &self.unit(Callee::Direct(function)).callees;
        let mut callees: Vec<FuncId> =
            units.iter().flat_map(|&unit| program.targets(unit)).collect();
        callees.sort_unstable();
        callees.dedup();
        callees
    }
}

impl Summary {
    /// The parameters that are stored, returned or thrown.
    pub fn escaping_params(&self) -> impl Iterator<Item = u32> {
        let escapes = |node: NodeId| {
            self.stores.iter().any(|store| store.to == node)
                || self.returned.contains(&node)
                || self.thrown.contains(&node)
        };
        self.nodes.iter().filter_map(move |(id, &node)| match node {
            Node::Param(index) if self.holders_of(id).any(escapes) => Some(index),
            _ => None,
        })
    }

    /// A parameter's node, and those that include it.
    fn holders_of(&self, param: NodeId) -> impl Iterator<Item = NodeId> {
        let merged = self.includes.iter().filter(move |pair| pair.0 == param);
        merged.map(|pair| pair.1).chain([param])
    }
}

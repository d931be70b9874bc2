//! Turns variables with several definitions into SSA form.
//!
//! A join gets a parameter whenever a variable is looked up through it. Those that turn out to
//! receive only one value are left for [`crate::local::remove_trivial_params`].

use std::collections::VecDeque;

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use uma_mil::{Block, Cfg, Function, Loc, Ty, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Variable(u32);
entity_impl!(Variable);

struct VariableData {
    ty: Ty,
    loc: Loc,
    /// How many blocks define it, and the last of them.
    definers: (u32, Option<Block>),
}

/// All definitions must be given before the first look-up, and some definition must lie on every
/// path to a look-up.
pub(crate) struct SsaBuilder<'a> {
    cfg: &'a Cfg,
    variables: PrimaryMap<Variable, VariableData>,
    at_exit: FxHashMap<(Variable, Block), Value>,
    at_entry: FxHashMap<(Variable, Block), Value>,
    /// Parameters that still lack their arguments, in the order in which they were added.
    pending: VecDeque<(Variable, Block)>,
}

impl SsaBuilder<'_> {
    pub fn new(cfg: &Cfg) -> SsaBuilder<'_> {
        SsaBuilder {
            cfg,
            variables: PrimaryMap::new(),
            at_exit: FxHashMap::default(),
            at_entry: FxHashMap::default(),
            pending: VecDeque::new(),
        }
    }

    pub fn declare(&mut self, ty: Ty, loc: Loc) -> Variable {
        self.variables.push(VariableData { ty, loc, definers: (0, None) })
    }

    /// From now on the variable holds `value` at the end of `block`.
    pub fn define(&mut self, variable: Variable, block: Block, value: Value) {
        if self.at_exit.insert((variable, block), value).is_none() {
            let definers = &mut self.variables[variable].definers;
            *definers = (definers.0 + 1, Some(block));
        }
    }

    /// The latest definition that `block` itself has been given.
    pub fn defined_in(&self, variable: Variable, block: Block) -> Option<Value> {
        self.at_exit.get(&(variable, block)).copied()
    }

    pub fn value_at_entry(
        &mut self,
        function: &mut Function,
        variable: Variable,
        block: Block,
    ) -> Value {
        let data = &self.variables[variable];
        if let (1, Some(definer)) = data.definers {
            return self.at_exit[&(variable, definer)];
        }
        let mut path = vec![block];
        let mut at = block;
        let value = loop {
            if let Some(&value) = self.at_entry.get(&(variable, at)) {
                break value;
            }
            let &[before] = self.cfg.predecessors(at) else {
                self.pending.push_back((variable, at));
                break function.add_param(at, data.ty, data.loc);
            };
            if let Some(value) = self.defined_in(variable, before) {
                break value;
            }
            path.push(before);
            at = before;
        };
        self.at_entry.extend(path.into_iter().map(|block| ((variable, block), value)));
        value
    }

    /// Adds the arguments of the new parameters to the edges.
    pub fn finish(mut self, function: &mut Function) {
        while let Some((variable, join)) = self.pending.pop_front() {
            for &before in self.cfg.predecessors(join) {
                let value = self
                    .defined_in(variable, before)
                    .unwrap_or_else(|| self.value_at_entry(function, variable, before));
                let edges = function.blocks[before].terminator.edges_mut();
                edges.into_iter().filter(|edge| edge.target == join).for_each(|edge| {
                    edge.args.push(value);
                });
            }
        }
    }
}

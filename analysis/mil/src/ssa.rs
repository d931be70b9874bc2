//! Turns variables with several definitions into SSA form.
//!
//! A join gets a parameter whenever a variable is looked up through it. Those that turn out to
//! receive only one value are left for a later pass to remove.

use std::collections::VecDeque;

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

use crate::{Block, Cfg, Function, Loc, Ty, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable(u32);
entity_impl!(Variable);

struct VariableData {
    ty: Ty,
    loc: Loc,
    /// How many blocks define it, and the last of them.
    definers: (u32, Option<Block>),
}

/// All definitions must be given before the first look-up, and some definition must lie on every
/// path to a look-up.
pub struct SsaBuilder<'a> {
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

/// Values that have several definitions for now, as after copying blocks. Copies keep using the
/// original's ids until [`Redefinitions::repair`] has run.
#[derive(Default)]
pub struct Redefinitions(Vec<(Value, Block, Value)>);

impl Redefinitions {
    /// In `block`, before any use there, `definition` takes the place of `original`. An original's
    /// own definition counts only if it is added too.
    pub fn add(&mut self, original: Value, block: Block, definition: Value) {
        self.0.push((original, block, definition));
    }

    /// Makes each use of an original refer to the definition that reaches it.
    pub fn repair(self, function: &mut Function) {
        let cfg = Cfg::new(function);
        let mut ssa = SsaBuilder::new(&cfg);
        let mut variables: FxHashMap<Value, Variable> = FxHashMap::default();
        for (original, block, definition) in self.0 {
            let data = &function.values[original];
            if let Some(ty) = data.ty {
                let variable =
                    variables.entry(original).or_insert_with(|| ssa.declare(ty, data.loc));
                ssa.define(*variable, block, definition);
            }
        }
        for &block in cfg.reverse_postorder() {
            let mut used = Vec::new();
            function.for_each_use(block, |value| used.extend(variables.get_key_value(&value)));
            let mut replacements = FxHashMap::default();
            for (&value, &variable) in used {
                let current = ssa
                    .defined_in(variable, block)
                    .unwrap_or_else(|| ssa.value_at_entry(function, variable, block));
                function.values[current].name = function.values[value].name.clone();
                replacements.insert(value, current);
            }
            if !replacements.is_empty() {
                function.map_uses(block, |value| *replacements.get(&value).unwrap_or(&value));
            }
        }
        ssa.finish(function);
    }
}

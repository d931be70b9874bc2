//! What passes share when they rewrite a function: pending replacements and a pool of constants.

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use uma_mil::{Cfg, Constant, Function, Op, Value};

/// Values that are to be replaced by others, in all their uses at once.
#[derive(Default)]
pub(crate) struct Substitution {
    replacements: SecondaryMap<Value, Option<Value>>,
    count: usize,
}

impl Substitution {
    /// A nameless replacement takes over the name of `old`.
    pub fn replace(&mut self, function: &mut Function, old: Value, new: Value) {
        let new = self.resolve(new);
        if function.values[new].name.is_none() && function.constant(new).is_none() {
            function.values[new].name = function.values[old].name.clone();
        }
        self.replacements[old] = Some(new);
        self.count += 1;
    }

    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    pub fn is_replaced(&self, value: Value) -> bool {
        self.replacements[value].is_some()
    }

    pub fn resolve(&mut self, value: Value) -> Value {
        let mut last = value;
        while let Some(next) = self.replacements[last] {
            last = next;
        }
        let mut on_path = value;
        while on_path != last {
            on_path = self.replacements[on_path].replace(last).unwrap_or(last);
        }
        last
    }

    pub fn apply(&mut self, function: &mut Function, cfg: &Cfg) {
        if !self.is_empty() {
            for &block in cfg.reverse_postorder() {
                function.map_uses(block, |value| self.resolve(value));
            }
        }
    }
}

/// Constants that are to stand at the start of the entry block, each once.
#[derive(Default)]
pub(crate) struct Constants {
    values: FxHashMap<Constant, Value>,
    order: Vec<Value>,
}

impl Constants {
    pub fn get(&mut self, function: &mut Function, constant: Constant) -> Value {
        self.intern(constant, || {
            function.add_value(Op::Const(constant), Some(constant.ty()), function.loc)
        })
    }

    /// The pool's value for `constant`; `make` gives one that no block lists, if it has none yet.
    pub fn intern(&mut self, constant: Constant, make: impl FnOnce() -> Value) -> Value {
        *self.values.entry(constant).or_insert_with(|| {
            let value = make();
            self.order.push(value);
            value
        })
    }

    pub fn place(self, function: &mut Function) {
        let entry = function.entry();
        function.blocks[entry].insts.splice(0..0, self.order);
    }
}

/// Lists the values that `make` gives for an instruction right after it, where it has completed.
pub(crate) fn insert_after(
    function: &mut Function,
    mut make: impl FnMut(&mut Function, Value) -> Vec<Value>,
) {
    for &block in Cfg::new(function).reverse_postorder() {
        let guarded = function.guarded(block);
        let mut insts = Vec::new();
        for inst in std::mem::take(&mut function.blocks[block].insts) {
            insts.push(inst);
            let added = make(function, inst);
            if guarded != Some(inst) {
                insts.extend(added);
            } else if !added.is_empty() {
                let normal = function.blocks[block].terminator.edges()[0].target;
                let between = function.split_edges(block, |edge| edge.target == normal)[0];
                function.blocks[between].insts = added;
            }
        }
        function.blocks[block].insts = insts;
    }
}

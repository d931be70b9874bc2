//! Turns reads and writes of variables into pruned SSA form.
//!
//! A read of a variable that its block has not written gives a placeholder. When the function is
//! complete, each placeholder that reachable code uses is traced through its block's predecessors.
//! It becomes a parameter of the block only if different values arrive.

use std::sync::Arc;

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashMap;
use uma_mil::{Args, Block, Cfg, Constant, Function, Loc, Op, Ty, Value};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Variable(u32);
entity_impl!(Variable);

enum Writes {
    None,
    /// Only its declaration, which dominates every read.
    Declared(Value),
    Other,
}

struct VariableData {
    ty: Ty,
    name: Option<Arc<str>>,
    writes: Writes,
}

#[derive(Default)]
pub(super) struct Variables {
    table: PrimaryMap<Variable, VariableData>,
    latest: FxHashMap<(Block, Variable), Value>,
    placeholders: SecondaryMap<Value, Option<(Block, Variable)>>,
    replacements: SecondaryMap<Value, PackedOption<Value>>,
}

/// A placeholder, with the value that each predecessor of its block has for it.
struct Merge {
    block: Block,
    variable: Variable,
    value: Value,
    inputs: Args,
}

impl Variables {
    pub fn add(&mut self, ty: Ty, name: Option<Arc<str>>) -> Variable {
        self.table.push(VariableData { ty, name, writes: Writes::None })
    }

    pub fn read(&mut self, function: &mut Function, block: Block, variable: Variable) -> Value {
        *self.latest.entry((block, variable)).or_insert_with(|| {
            let data = &self.table[variable];
            let value = function.add_value(Op::Param, Some(data.ty), function.loc);
            function.values[value].name = data.name.clone();
            self.placeholders[value] = Some((block, variable));
            value
        })
    }

    pub fn write(
        &mut self,
        function: &mut Function,
        block: Block,
        variable: Variable,
        value: Value,
        is_declaration: bool,
    ) {
        let data = &mut self.table[variable];
        data.writes = match data.writes {
            Writes::None if is_declaration => Writes::Declared(value),
            _ => Writes::Other,
        };
        if function.values[value].name.is_none() {
            function.values[value].name = data.name.clone();
        }
        self.latest.insert((block, variable), value);
    }

    /// Gives the function without placeholders and unreachable blocks. A block's parameters are
    /// placed at its entry in `starts`.
    pub fn finish(mut self, mut function: Function, starts: &PrimaryMap<Block, Loc>) -> Function {
        let cfg = Cfg::new(&function);
        let mut merges = self.trace(&mut function, &cfg);
        merges.sort_unstable_by_key(|merge| (cfg.position(merge.block), merge.variable));
        self.drop_trivial(&mut merges);
        let mut arguments: FxHashMap<(Block, Block), Args> = FxHashMap::default();
        for Merge { block, value, inputs, .. } in merges {
            function.blocks[block].params.push(value);
            function.values[value].loc = starts[block];
            for (&from, input) in cfg.predecessors(block).iter().zip(inputs) {
                arguments.entry((from, block)).or_default().push(input);
            }
        }
        for &block in cfg.reverse_postorder() {
            for edge in function.blocks[block].terminator.edges_mut() {
                edge.args = arguments.get(&(block, edge.target)).cloned().unwrap_or_default();
            }
        }
        self.renumber(function, &cfg)
    }

    fn trace(&mut self, function: &mut Function, cfg: &Cfg) -> Vec<Merge> {
        let mut wanted = Vec::new();
        for &block in cfg.reverse_postorder() {
            let data = &function.blocks[block];
            for &inst in &data.insts {
                function.op(inst).for_each_operand(|operand| wanted.push(operand));
            }
            wanted.extend(data.terminator.operand());
        }
        let mut traced = EntitySet::new();
        let mut merges = Vec::new();
        while let Some(value) = wanted.pop() {
            let Some((block, variable)) = self.placeholders[value].filter(|_| traced.insert(value))
            else {
                continue;
            };
            if let Writes::Declared(declared) = self.table[variable].writes {
                self.replacements[value] = declared.into();
                wanted.push(declared);
            } else if block == function.entry() {
                // Definite assignment has shown that no run comes this way to a read.
                function.values[value].op = Op::Const(Constant::zero(self.table[variable].ty));
                function.blocks[block].insts.insert(0, value);
            } else {
                let before = cfg.predecessors(block).iter();
                let inputs: Args =
                    before.map(|&from| self.read(function, from, variable)).collect();
                wanted.extend(&inputs);
                merges.push(Merge { block, variable, value, inputs });
            }
        }
        merges
    }

    /// On a reducible graph, such as Java's statements give, what remains is minimal.
    fn drop_trivial(&mut self, merges: &mut Vec<Merge>) {
        loop {
            let count = merges.len();
            merges.retain_mut(|merge| {
                merge.inputs.iter_mut().for_each(|input| *input = self.resolve(*input));
                let mut others = merge.inputs.iter().copied().filter(|&input| input != merge.value);
                let only = others.next().filter(|&first| others.all(|other| other == first));
                self.replacements[merge.value] = only.into();
                only.is_none()
            });
            if merges.len() == count {
                return;
            }
        }
    }

    fn resolve(&mut self, mut value: Value) -> Value {
        while let Some(next) = self.replacements[value].expand() {
            if let Some(after) = self.replacements[next].expand() {
                self.replacements[value] = after.into();
            }
            value = next;
        }
        value
    }

    fn renumber(mut self, mut function: Function, cfg: &Cfg) -> Function {
        let old_values = std::mem::take(&mut function.values);
        let mut blocks: Vec<_> = std::mem::take(&mut function.blocks).into_iter().collect();
        blocks.retain(|(block, _)| cfg.is_reachable(*block));
        blocks.sort_unstable_by_key(|(block, _)| cfg.position(*block));
        let mut numbers = SecondaryMap::with_default(Value::from_u32(0));
        for (_, mut data) in blocks {
            for value in data.params.iter_mut().chain(&mut data.insts) {
                numbers[*value] = function.values.push(old_values[*value].clone());
                *value = numbers[*value];
            }
            function.blocks.push(data);
        }
        let mut renumbered = |value| numbers[self.resolve(value)];
        function.values.values_mut().for_each(|data| data.op.map_operands(&mut renumbered));
        for data in function.blocks.values_mut() {
            data.terminator.map_values(&mut renumbered);
            for edge in data.terminator.edges_mut() {
                edge.target = Block::from_u32(cfg.position(edge.target) as u32);
            }
        }
        function
    }
}

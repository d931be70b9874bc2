//! Turns reads and writes of variables into pruned SSA form.
//!
//! A read of a variable that its block has not written gives a placeholder. When the function is
//! complete, merges are placed at the iterated dominance frontier of each variable's writes, and a
//! walk of the dominator tree resolves the placeholders. A merge becomes a parameter of its block
//! only if it is used and different values arrive.

use std::sync::Arc;

use cranelift_entity::packed_option::PackedOption;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use uma_mil::{Args, Block, Cfg, Constant, Dominators, Function, Loc, Op, Ty, Value};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Variable(u32);
entity_impl!(Variable);

struct VariableData {
    ty: Ty,
    name: Option<Arc<str>>,
    /// It has no value in the blocks that were made before this one.
    first_block: Block,
    written_in: Vec<Block>,
    has_placeholder: bool,
}

#[derive(Default)]
pub(super) struct Variables {
    table: PrimaryMap<Variable, VariableData>,
    latest: FxHashMap<(Block, Variable), Value>,
    placeholders: SecondaryMap<Block, Vec<(Variable, Value)>>,
    /// In the order in which they happen.
    writes: SecondaryMap<Block, Vec<(Variable, Value)>>,
    replacements: SecondaryMap<Value, PackedOption<Value>>,
}

#[derive(Clone)]
struct Merge {
    variable: Variable,
    value: Value,
    /// What each predecessor of its block passes.
    inputs: SmallVec<[(Block, Value); 2]>,
}

type Merges = SecondaryMap<Block, Vec<Merge>>;

impl VariableData {
    fn new_value(&self, function: &mut Function, op: Op) -> Value {
        let value = function.add_value(op, Some(self.ty), function.loc);
        function.values[value].name = self.name.clone();
        value
    }
}

impl Variables {
    pub fn add(&mut self, ty: Ty, name: Option<Arc<str>>, first_block: Block) -> Variable {
        self.table.push(VariableData {
            ty,
            name,
            first_block,
            written_in: Vec::new(),
            has_placeholder: false,
        })
    }

    pub fn read(&mut self, function: &mut Function, block: Block, variable: Variable) -> Value {
        *self.latest.entry((block, variable)).or_insert_with(|| {
            let value = self.table[variable].new_value(function, Op::Param);
            self.table[variable].has_placeholder = true;
            self.placeholders[block].push((variable, value));
            value
        })
    }

    pub fn write(
        &mut self,
        function: &mut Function,
        block: Block,
        variable: Variable,
        value: Value,
    ) {
        let data = &mut self.table[variable];
        data.written_in.push(block);
        if function.values[value].name.is_none() {
            function.values[value].name = data.name.clone();
        }
        self.writes[block].push((variable, value));
        self.latest.insert((block, variable), value);
    }

    /// Gives the function without placeholders and unreachable blocks. A block's parameters are
    /// placed at its entry in `starts`.
    pub fn finish(mut self, mut function: Function, starts: &PrimaryMap<Block, Loc>) -> Function {
        let cfg = Cfg::new(&function);
        let dominators = Dominators::new(&cfg);
        let mut merges = self.place_merges(&mut function, &cfg, &dominators);
        let zeros = self.rename(&mut function, &cfg, &dominators, &mut merges);
        let used = self.used_values(&function, &cfg, &merges);
        merges.values_mut().for_each(|merges| merges.retain(|merge| used.contains(merge.value)));
        while self.drop_trivial(&cfg, &mut merges) {}

        let entry = function.entry();
        function.blocks[entry]
            .insts
            .splice(..0, zeros.into_iter().filter(|&zero| used.contains(zero)));
        let mut arguments: FxHashMap<(Block, Block), Args> = FxHashMap::default();
        for (block, merges) in merges.iter() {
            for merge in merges {
                function.blocks[block].params.push(merge.value);
                function.values[merge.value].loc = starts[block];
                for &(from, input) in &merge.inputs {
                    arguments.entry((from, block)).or_default().push(input);
                }
            }
        }
        for &block in cfg.reverse_postorder() {
            for edge in function.blocks[block].terminator.edges_mut() {
                edge.args = arguments.get(&(block, edge.target)).cloned().unwrap_or_default();
            }
        }
        self.renumber(function, &cfg)
    }

    fn place_merges(&self, function: &mut Function, cfg: &Cfg, dominators: &Dominators) -> Merges {
        let frontiers = frontiers(cfg, dominators);
        let mut merges = Merges::new();
        for (variable, data) in self.table.iter().filter(|(_, data)| data.has_placeholder) {
            let mut defining = data.written_in.clone();
            while let Some(block) = defining.pop() {
                for &join in frontiers[block].iter().filter(|&&join| join >= data.first_block) {
                    if merges[join].last().is_none_or(|last| last.variable != variable) {
                        let value = data.new_value(function, Op::Param);
                        merges[join].push(Merge { variable, value, inputs: SmallVec::new() });
                        defining.push(join);
                    }
                }
            }
        }
        merges
    }

    /// Finds what each placeholder and merge receives. Where no write comes before, definite
    /// assignment has shown that the value does not matter; this gives the zeros that stand in.
    fn rename(
        &mut self,
        function: &mut Function,
        cfg: &Cfg,
        dominators: &Dominators,
        merges: &mut Merges,
    ) -> Vec<Value> {
        let mut definitions: SecondaryMap<Variable, Vec<(Block, Value)>> = SecondaryMap::new();
        let mut zeros = Vec::new();
        for (variable, data) in self.table.iter().filter(|(_, data)| data.has_placeholder) {
            let zero = data.new_value(function, Op::Const(Constant::zero(data.ty)));
            definitions[variable].push((function.entry(), zero));
            zeros.push(zero);
        }
        for &block in dominators.preorder() {
            let reaching = |definitions: &mut Vec<(Block, Value)>| {
                while definitions.pop_if(|last| !dominators.dominates(last.0, block)).is_some() {}
                definitions[definitions.len() - 1].1
            };
            for merge in &merges[block] {
                definitions[merge.variable].push((block, merge.value));
            }
            for &(variable, placeholder) in &self.placeholders[block] {
                let value = reaching(&mut definitions[variable]);
                self.replacements[placeholder] = value.into();
                if function.values[value].name.is_none() {
                    function.values[value].name = function.values[placeholder].name.clone();
                }
            }
            for &(variable, value) in &self.writes[block] {
                definitions[variable].push((block, value));
            }
            for &successor in cfg.successors(block) {
                for merge in &mut merges[successor] {
                    merge.inputs.push((block, reaching(&mut definitions[merge.variable])));
                }
            }
        }
        zeros
    }

    fn used_values(&mut self, function: &Function, cfg: &Cfg, merges: &Merges) -> EntitySet<Value> {
        let by_value: FxHashMap<Value, &Merge> =
            merges.values().flatten().map(|merge| (merge.value, merge)).collect();
        let mut wanted = Vec::new();
        for &block in cfg.reverse_postorder() {
            function.for_each_use(block, |value| wanted.push(value));
        }
        let mut used = EntitySet::new();
        while let Some(value) = wanted.pop() {
            let value = self.resolve(value);
            if used.insert(value)
                && let Some(merge) = by_value.get(&value)
            {
                wanted.extend(merge.inputs.iter().map(|input| input.1));
            }
        }
        used
    }

    /// Drops the merges that receive only one value, and tells whether there were any.
    fn drop_trivial(&mut self, cfg: &Cfg, merges: &mut Merges) -> bool {
        let mut has_dropped = false;
        for &block in cfg.reverse_postorder() {
            merges[block].retain(|merge| {
                let inputs = merge.inputs.iter().map(|input| self.resolve(input.1));
                let mut others = inputs.filter(|&input| input != merge.value);
                let only = others.next().filter(|&first| others.all(|other| other == first));
                self.replacements[merge.value] = only.into();
                has_dropped |= only.is_some();
                only.is_none()
            });
        }
        has_dropped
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

/// For each block, the joins at which its dominance ends.
fn frontiers(cfg: &Cfg, dominators: &Dominators) -> SecondaryMap<Block, SmallVec<[Block; 2]>> {
    let mut frontiers: SecondaryMap<Block, SmallVec<[Block; 2]>> = SecondaryMap::new();
    for &join in cfg.reverse_postorder() {
        for &before in cfg.predecessors(join) {
            for block in std::iter::successors(Some(before), |&block| dominators.immediate(block)) {
                if Some(block) == dominators.immediate(join)
                    || frontiers[block].last() == Some(&join)
                {
                    break;
                }
                frontiers[block].push(join);
            }
        }
    }
    frontiers
}

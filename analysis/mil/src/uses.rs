//! Where each value is defined and where it is used, in the reachable blocks.

use cranelift_entity::EntityRef;

use crate::{Block, Cfg, Function, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Use {
    /// For an argument, the block that the edge leaves.
    pub block: Block,
    pub user: User,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum User {
    Inst(Value),
    /// The terminator tests or returns the value.
    Terminator,
    /// An edge passes the value to this block parameter.
    Param(Value),
}

/// Lists of items, one for each value, in two allocations.
#[derive(Clone, Debug)]
struct PerValue<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> PerValue<T> {
    fn new(values: usize, pairs: &[(Value, T)]) -> PerValue<T> {
        let mut starts = vec![0; values + 1];
        for (value, _) in pairs {
            starts[value.index()] += 1;
        }
        for index in 1..=values {
            starts[index] += starts[index - 1];
        }
        let mut items: Vec<T> = pairs.iter().map(|pair| pair.1).collect();
        for &(value, item) in pairs.iter().rev() {
            starts[value.index()] -= 1;
            items[starts[value.index()] as usize] = item;
        }
        PerValue { starts, items }
    }

    fn get(&self, value: Value) -> &[T] {
        match self.starts.get(value.index()..value.index() + 2) {
            Some(range) => &self.items[range[0] as usize..range[1] as usize],
            None => &[],
        }
    }
}

#[derive(Clone, Debug)]
pub struct DefUse {
    definitions: Vec<Option<(Block, u32)>>,
    uses: PerValue<Use>,
    incoming: PerValue<(Block, Value)>,
}

impl DefUse {
    pub fn new(function: &Function, cfg: &Cfg) -> DefUse {
        let count = function.values.len();
        let mut definitions = vec![None; count];
        let mut uses = Vec::with_capacity(2 * count);
        let mut incoming = Vec::new();
        for &block in cfg.reverse_postorder() {
            let data = &function.blocks[block];
            for (position, value) in data.values().enumerate() {
                definitions[value.index()] = Some((block, position as u32));
            }
            for &inst in &data.insts {
                let user = User::Inst(inst);
                function.op(inst).for_each_operand(|value| uses.push((value, Use { block, user })));
            }
            if let Some(value) = data.terminator.operand() {
                uses.push((value, Use { block, user: User::Terminator }));
            }
            for edge in data.terminator.edges() {
                for (&arg, &param) in edge.args.iter().zip(&function.blocks[edge.target].params) {
                    uses.push((arg, Use { block, user: User::Param(param) }));
                    incoming.push((param, (block, arg)));
                }
            }
        }
        DefUse {
            definitions,
            uses: PerValue::new(count, &uses),
            incoming: PerValue::new(count, &incoming),
        }
    }

    /// The block that lists `value`, unless no reachable one does.
    pub fn block_of(&self, value: Value) -> Option<Block> {
        self.definition(value).map(|(block, _)| block)
    }

    /// The block of `value`, and its index among that block's parameters and then instructions.
    pub fn definition(&self, value: Value) -> Option<(Block, usize)> {
        let (block, position) = (*self.definitions.get(value.index())?)?;
        Some((block, position as usize))
    }

    /// In reverse postorder, once for each operand.
    pub fn uses(&self, value: Value) -> &[Use] {
        self.uses.get(value)
    }

    /// What each edge passes to a block parameter, with the block that the edge leaves.
    pub fn incoming(&self, param: Value) -> &[(Block, Value)] {
        self.incoming.get(param)
    }
}

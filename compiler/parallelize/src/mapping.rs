//! From the ids that a plan uses to those of a copy of its code.

use rustc_hash::FxHashMap;
use uma_mil::{Block, Value};

#[derive(Clone, Default)]
pub(crate) struct Mapping {
    pub values: FxHashMap<Value, Value>,
    pub blocks: FxHashMap<Block, Block>,
}

/// A copy of a whole function has the same ids, and needs no mapping.
#[derive(Clone, Copy)]
pub(crate) struct Ids<'a>(pub Option<&'a Mapping>);

impl Ids<'_> {
    pub fn value(self, value: Value) -> Option<Value> {
        self.0.map_or(Some(value), |mapping| mapping.values.get(&value).copied())
    }

    pub fn block(self, block: Block) -> Option<Block> {
        self.0.map_or(Some(block), |mapping| mapping.blocks.get(&block).copied())
    }

    pub fn values<B: FromIterator<Value>>(self, values: &[Value]) -> Option<B> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    pub fn blocks<B: FromIterator<Block>>(self, blocks: &[Block]) -> Option<B> {
        blocks.iter().map(|&block| self.block(block)).collect()
    }
}

//! Copies blocks, within their function or into another.

use rustc_hash::FxHashMap;
use uma_mil::{Block, Function, Redefinitions};

use crate::mapping::Mapping;

/// Edges between the blocks lead to the copies, and all others where they did. The copies use the
/// originals' values until `redefinitions` are repaired.
pub(crate) fn copy_blocks(
    function: &mut Function,
    blocks: &[Block],
    redefinitions: &mut Redefinitions,
) -> FxHashMap<Block, Block> {
    let copies: FxHashMap<Block, Block> =
        blocks.iter().map(|&block| (block, function.add_block())).collect();
    for &block in blocks {
        let (mut data, copy) = (function.blocks[block].clone(), copies[&block]);
        for value in data.params.iter_mut().chain(&mut data.insts) {
            let original = std::mem::replace(value, function.copy_value(*value));
            redefinitions.add(original, block, original);
            redefinitions.add(original, copy, *value);
        }
        for edge in data.terminator.edges_mut() {
            edge.target = copies.get(&edge.target).copied().unwrap_or(edge.target);
        }
        data.loop_site = None;
        function.blocks[copy] = data;
    }
    copies
}

/// The copies still have the original's edges, and use its values.
pub(crate) fn copy_into(function: &mut Function, original: &Function, blocks: &[Block]) -> Mapping {
    let mut mapping = Mapping::default();
    for &block in blocks {
        let mut data = original.blocks[block].clone();
        for value in data.params.iter_mut().chain(&mut data.insts) {
            let copy = function.values.push(original.values[*value].clone());
            mapping.values.insert(std::mem::replace(value, copy), copy);
        }
        mapping.blocks.insert(block, function.blocks.push(data));
    }
    mapping
}

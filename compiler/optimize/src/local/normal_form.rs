//! The form in which functions are handed on: see [`crate::prepare`].

use cranelift_entity::{PrimaryMap, SecondaryMap};
use uma_mil::{Block, Cfg, Function, Op, Terminator, Value, ValueData};

use super::remove_trivial_params;

pub(crate) fn normalise(function: &mut Function) {
    let cfg = Cfg::new(function);
    if cfg.reverse_postorder().len() > 1 {
        for &header in cfg.reverse_postorder().iter().filter(|&&block| cfg.is_loop_header(block)) {
            let (latches, entries): (Vec<Block>, Vec<Block>) =
                cfg.predecessors(header).iter().partition(|&&from| cfg.is_back_edge(from, header));
            funnel(function, &entries, header);
            funnel(function, &latches, header);
        }
        remove_trivial_params(function);
        for block in function.blocks.keys() {
            if function.blocks[block].terminator.operand().is_some() {
                function.split_edges(block, |edge| !edge.args.is_empty());
            }
        }
    }
    compact(function);
}

/// Makes the edges from `sources` reach `header` through one block that ends in a jump.
fn funnel(function: &mut Function, sources: &[Block], header: Block) {
    if matches!(*sources, [only] if matches!(function.blocks[only].terminator, Terminator::Jump(_)))
    {
        return;
    }
    let funnel = function.add_forwarder(header);
    sources.iter().for_each(|&source| function.redirect(source, header, funnel));
}

/// Numbers blocks and values in reverse postorder, without gaps, and drops the marks of loops that
/// cannot repeat.
pub(crate) fn compact(function: &mut Function) {
    let cfg = Cfg::new(function);
    let mut values: PrimaryMap<Value, ValueData> = PrimaryMap::new();
    let mut renamed: SecondaryMap<Value, Option<Value>> = SecondaryMap::new();
    let mut blocks = PrimaryMap::with_capacity(cfg.reverse_postorder().len());
    for &block in cfg.reverse_postorder() {
        let terminator = function.take_terminator(block);
        let old = &mut function.blocks[block];
        let mut data = uma_mil::BlockData {
            params: std::mem::take(&mut old.params),
            insts: std::mem::take(&mut old.insts),
            terminator,
            terminator_loc: old.terminator_loc,
            loop_site: old.loop_site.filter(|_| cfg.is_loop_header(block)),
        };
        let rename = |renamed: &SecondaryMap<Value, Option<Value>>, value| {
            renamed[value].expect("a definition comes before its uses")
        };
        for value in data.params.iter_mut().chain(&mut data.insts) {
            let old = &mut function.values[*value];
            let mut op = std::mem::replace(&mut old.op, Op::Param);
            op.map_operands(|operand| rename(&renamed, operand));
            let new = values.push(ValueData { op, name: old.name.take(), ..*old });
            renamed[std::mem::replace(value, new)] = Some(new);
        }
        data.terminator.map_values(|value| rename(&renamed, value));
        for edge in data.terminator.edges_mut() {
            edge.target = Block::from_u32(cfg.position(edge.target) as u32);
        }
        blocks.push(data);
    }
    (function.blocks, function.values) = (blocks, values);
}

//! The plain copy of a loop, as a function of its own. Beside the gated loop it would share that
//! loop's registers, and so its spills.
//!
//! It takes the loop's variables and then its inputs. It returns the index of the exit that it took,
//! or the number of exits if it was called back, and leaves what is needed next in the transfer buffer.

use cranelift_entity::EntitySet;
use uma_mil::{Block, Edge, Function, Liveness, LoopData, Terminator, Ty, Value};
use uma_runtime::schedule::protocol::{BYPASS_OFFSET, TRANSFER_WORDS};

use crate::builder::{Builder, new_function};
use crate::copying::copy_into;

/// The inputs and the exits are in the original function's ids.
pub(super) struct Outline {
    pub function: Function,
    pub inputs: Vec<Value>,
    pub exits: Vec<Exit>,
}

pub(super) struct Exit {
    pub edge: Edge,
    /// The loop's values that are used from here on. On the way to a handler, the exception follows.
    pub outputs: Vec<Value>,
}

impl Outline {
    pub fn new(original: &Function, data: &LoopData, live: &Liveness) -> Option<Outline> {
        let mut own = EntitySet::new();
        own.extend(data.blocks.iter().flat_map(|&block| original.blocks[block].values()));
        let (exits, variables) =
            (exits(original, data, live, &own), &original.blocks[data.header].params);
        let counts = exits.iter().map(|exit| exit.outputs.len()).chain([variables.len()]);
        if counts.max() >= Some(TRANSFER_WORDS) {
            return None;
        }
        let mut outside = Vec::new();
        for &block in &data.blocks {
            original
                .for_each_use(block, |value| outside.extend(own.insert(value).then_some(value)));
        }
        let (constants, inputs): (Vec<Value>, Vec<Value>) =
            outside.into_iter().partition(|&value| original.constant(value).is_some());

        let types = variables.iter().chain(&inputs).filter_map(|&value| original.values[value].ty);
        let (mut function, params) =
            new_function(original, "plain", types.collect(), Some(Ty::I32));
        function.is_never_inlined = true;
        let (entry, (starts, given)) = (function.entry(), params.split_at(variables.len()));
        let mut mapping = copy_into(&mut function, original, &data.blocks);
        let header = mapping.blocks[&data.header];
        let mut code =
            Builder::at(&mut function, entry, original.blocks[data.header].terminator_loc);
        mapping.values.extend(inputs.iter().copied().zip(given.iter().copied()));
        for value in constants {
            mapping.values.insert(value, code.constant(original.constant(value)?));
        }
        code.jump(header, starts.iter().copied());

        let mut ways_out = Vec::new();
        for (index, exit) in exits.iter().enumerate() {
            let mut outputs: Vec<Value> = exit.outputs.iter().map(|v| mapping.values[v]).collect();
            if original.is_handler(exit.edge.target) {
                outputs.push(code.start_handler().1);
            } else {
                code.block = code.new_block();
            }
            ways_out.push(code.block);
            leave(&mut code, index, &outputs);
        }
        let latch = add_latch(&mut code, header, exits.len());
        for block in &data.blocks {
            let copy = mapping.blocks[block];
            function.blocks[copy].loop_site = None;
            for edge in function.blocks[copy].terminator.edges_mut() {
                match exits.iter().position(|exit| exit.edge == *edge) {
                    Some(index) => *edge = Edge::new(ways_out[index], []),
                    None if edge.target == data.header => edge.target = latch,
                    None => edge.target = mapping.blocks[&edge.target],
                }
            }
            function.map_uses(copy, |value| mapping.values[&value]);
        }
        Some(Outline { function, inputs, exits })
    }
}

fn exits(
    function: &Function,
    data: &LoopData,
    live: &Liveness,
    own: &EntitySet<Value>,
) -> Vec<Exit> {
    let mut exits: Vec<Exit> = Vec::new();
    for edge in data.blocks.iter().flat_map(|&block| function.blocks[block].terminator.edges()) {
        if !data.blocks.contains(&edge.target) && exits.iter().all(|exit| exit.edge != *edge) {
            let needed = live.live_in(edge.target).iter().chain(&edge.args).copied();
            let mut outputs: Vec<Value> = needed.filter(|&value| own.contains(value)).collect();
            outputs.sort_unstable();
            outputs.dedup();
            exits.push(Exit { edge: edge.clone(), outputs });
        }
    }
    exits
}

/// A block that goes on to the header for as long as the bypass lasts.
fn add_latch(code: &mut Builder, header: Block, result: usize) -> Block {
    let latch = code.function.add_forwarder(header);
    let variables = code.function.blocks[latch].params.clone();
    code.block = latch;
    let flag = code.context_word(BYPASS_OFFSET);
    let has_ended = code.is_zero(flag);
    code.leave_unless(has_ended, Edge::new(header, variables.iter().copied()));
    leave(code, result, &variables);
    latch
}

fn leave(code: &mut Builder, result: usize, outputs: &[Value]) {
    let buffer = code.transfer();
    outputs.iter().enumerate().for_each(|(word, &value)| code.store(buffer, word, value));
    let result = code.index(result);
    code.end(Terminator::Return(Some(result)));
}

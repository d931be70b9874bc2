//! The calls that are under way.

use uma_mil::{Loc, Value};

use crate::probe::Instruction;

struct Frame {
    /// Where the function's probes keep their words, which tells it from the other frames.
    address: usize,
    /// The instruction that is accessing memory or calling. `None` while a failed check throws.
    current: Option<Value>,
    /// The innermost position in a user's file, here or in a caller.
    place: Loc,
}

pub struct Stack(Vec<Frame>);

impl Stack {
    /// The bottom frame stands for the runtime, at `place`.
    pub fn new(place: Loc) -> Stack {
        Stack(vec![Frame { address: 0, current: None, place }])
    }

    /// The depth of the running function.
    pub fn depth(&self) -> usize {
        self.0.len() - 1
    }

    /// The instruction that the function at `depth` is in.
    pub fn current(&self, depth: usize) -> Option<Value> {
        self.0[depth].current
    }

    pub fn place(&self) -> Loc {
        self.0[self.depth()].place
    }

    pub fn enter(&mut self, address: usize) {
        self.0.push(Frame { address, current: None, place: self.place() });
    }

    pub fn begin(&mut self, instruction: Instruction) {
        let depth = self.depth();
        let top = &mut self.0[depth];
        top.current = Some(instruction.value);
        top.place = instruction.user_loc.unwrap_or(top.place);
    }

    /// Ends the calls above `depth`, and the instruction that is running there.
    pub fn resume(&mut self, depth: usize) {
        self.0.truncate(depth + 1);
        self.0[depth].current = None;
    }

    /// The depth of the frame at `address`.
    pub fn find(&self, address: usize) -> usize {
        self.0.iter().rposition(|frame| frame.address == address).unwrap_or(0)
    }
}

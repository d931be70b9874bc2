//! The body of a fast loop in vector instructions.

use cranelift_codegen::ir::{self, InstBuilder, MemFlagsData};
use uma_mil::{BinaryOp, Op, Value};

use super::Translator;
use super::fast_loop::{FastLoop, Iteration};
use super::memory::stored_type;
use crate::loops::{Role, VECTOR_BYTES};

impl Translator<'_, '_> {
    pub(super) fn vector_iteration(&mut self, fast: &FastLoop, iteration: Iteration) {
        for inst in fast.counted.instructions(self.function) {
            let op = self.function.op(inst);
            self.values[inst] = match (fast.counted.role(inst), op) {
                (Role::Stream(_), _) => self.vector_access(fast, inst, iteration),
                (Role::Varying, &Op::Unary(op, operand)) => {
                    let x = self.vector(fast, operand);
                    Some(self.unary_instruction(op, x))
                }
                (Role::Varying, &Op::Binary(op, left, right)) => {
                    let is_shift =
                        matches!(op, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UnsignedShr);
                    let y = if is_shift { self.value(right) } else { self.vector(fast, right) };
                    let x = self.vector(fast, left);
                    Some(self.binary_instruction(op, x, y))
                }
                _ => continue,
            }
            .into();
        }
    }

    /// The value in each lane. An invariant is repeated, and narrowed to fit.
    fn vector(&mut self, fast: &FastLoop, value: Value) -> ir::Value {
        let (mut value, lanes) = (self.value(value), fast.counted.lanes);
        let (ty, lane_bytes) = (self.out.type_of(value), VECTOR_BYTES / lanes);
        if ty.is_vector() {
            return value;
        }
        if ty.bytes() as usize > lane_bytes {
            let lane =
                ir::Type::int_with_byte_size(lane_bytes as u16).expect("a lane is an integer");
            value = self.out.ins().ireduce(lane, value);
        }
        let vector = vector_of(self.out.type_of(value), lanes);
        self.out.ins().splat(vector, value)
    }

    fn vector_access(
        &mut self,
        fast: &FastLoop,
        inst: Value,
        iteration: Iteration,
    ) -> Option<ir::Value> {
        let place = self.stream_place(fast.streams[&inst], iteration);
        let flags = MemFlagsData::new().with_notrap().with_alias_region(place.flags.alias_region());
        if let Op::SetElement { value, .. } = *self.function.op(inst) {
            let vector = self.vector(fast, value);
            self.out.ins().store(flags, vector, place.base, place.offset);
            return None;
        }
        let ty = vector_of(stored_type(place.storage), fast.counted.lanes);
        Some(self.out.ins().load(ty, flags, place.base, place.offset))
    }
}

fn vector_of(lane: ir::Type, lanes: usize) -> ir::Type {
    lane.by(lanes as u32).expect("there is a vector of each number type")
}

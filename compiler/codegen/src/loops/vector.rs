//! Decides whether neighbouring iterations of a counted loop can share vector instructions.
//!
//! Each lane does just what its iteration would, so floating-point results are unchanged. Whether
//! two arrays overlap is tested when the loop starts.

use uma_mil::{BinaryOp, Function, Op, Terminator, Ty, UnaryOp, Value};

use super::{Access, CountedLoop, Role};
use crate::layout::storage_bytes;

/// Cranelift has no wider vectors.
pub const VECTOR_BYTES: usize = 16;

/// How many iterations a vector holds, if the loop can use vectors.
pub fn lanes(function: &Function, counted: &CountedLoop) -> Option<usize> {
    let is_straight = counted.blocks[1..].iter().all(|&block| {
        let data = &function.blocks[block];
        data.params.is_empty()
            && matches!(data.terminator, Terminator::Jump(_) | Terminator::Invoke { .. })
    });
    let header = &function.blocks[counted.header()];
    let carries_nothing = header.params.iter().all(|&param| counted.role(param) != Role::Varying);
    let accesses = counted.accesses(function).map(|(_, access)| access);
    let bytes = storage_bytes(accesses.clone().find(|access| access.is_store)?.element);
    let lanes = VECTOR_BYTES / bytes;
    let fits = |access: Access| {
        let is_contiguous = access.index.stride == 1 && storage_bytes(access.element) == bytes;
        is_contiguous
            && !access.element.is_ref()
            && !accesses.clone().any(|other| feeds(&access, &other, lanes))
    };
    let is_lanewise = |inst| {
        Some(inst) == header.terminator.operand() || is_lanewise(function, counted, inst, bytes)
    };
    let is_possible = is_straight && carries_nothing && accesses.clone().all(fits);
    (is_possible && counted.instructions(function).all(is_lanewise)).then_some(lanes)
}

/// Whether `access` is sure to write what `other` touches in another lane.
fn feeds(access: &Access, other: &Access, lanes: usize) -> bool {
    let distance = access.index.offset.abs_diff(other.index.offset) as usize;
    access.is_store && access.is_abreast_of(other) && (1..lanes).contains(&distance)
}

fn is_lanewise(function: &Function, counted: &CountedLoop, inst: Value, bytes: usize) -> bool {
    use BinaryOp::*;
    let is_vector = |value| match counted.role(value) {
        Role::Invariant | Role::Stream(_) => true,
        Role::Varying => !matches!(function.op(value), Op::Compare(..)),
        Role::Linear(_) | Role::RangeCheck(_) | Role::Cached(_) => false,
    };
    let ty = function.values[inst].ty;
    let fills_lane =
        matches!((ty, bytes), (Some(Ty::I32 | Ty::F32), 4) | (Some(Ty::I64 | Ty::F64), 8));
    let is_float = ty.is_some_and(Ty::is_float);
    match (counted.role(inst), function.op(inst)) {
        (Role::Invariant | Role::Linear(_) | Role::RangeCheck(_), _) => true,
        (Role::Stream(_), &Op::SetElement { value, .. }) => is_vector(value),
        (Role::Stream(_), _) => true,
        (_, &Op::Unary(UnaryOp::Neg | UnaryOp::Abs | UnaryOp::Sqrt, x)) => {
            fills_lane && is_vector(x)
        }
        (_, &Op::Binary(op, x, y)) => {
            let has_instruction = match op {
                Add | Sub | Mul | And | Or | Xor | Min | Max => true,
                Div => is_float,
                Shl | Shr | UnsignedShr => counted.role(y) == Role::Invariant,
                Rem => false,
            };
            has_instruction && fills_lane && is_vector(x) && is_vector(y)
        }
        _ => false,
    }
}

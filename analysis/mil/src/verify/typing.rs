//! The types that each operation takes and gives.

use smallvec::SmallVec;

use crate::Ty::{F64, I32, I64, Ref};
use crate::{BinaryOp, Check, Comparison, Function, Op, Program, Ty, UnaryOp, Value};

pub(super) fn is_well_typed(program: &Program, function: &Function, inst: Value) -> bool {
    let op = function.op(inst);
    let result = function.values[inst].ty;
    let operands: SmallVec<[Ty; 4]> =
        op.operands().into_iter().filter_map(|operand| function.values[operand].ty).collect();
    let is = |takes: &[Ty], gives: Option<Ty>| *operands == *takes && result == gives;
    match *op {
        Op::Param => result.is_some(),
        Op::Const(constant) => result == Some(constant.ty()),
        Op::Unary(operator, _) => result.is_some_and(|to| unary(operator, operands[0], to)),
        Op::Binary(operator, ..) => {
            let ty = operands[0];
            match operator {
                BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UnsignedShr => {
                    ty.is_integer() && is(&[ty, I32], Some(ty))
                }
                BinaryOp::And | BinaryOp::Or | BinaryOp::Xor => {
                    ty.is_integer() && is(&[ty, ty], Some(ty))
                }
                _ => ty != Ref && is(&[ty, ty], Some(ty)),
            }
        }
        Op::Compare(comparison, ..) => {
            (operands[0] != Ref || matches!(comparison, Comparison::Eq | Comparison::Ne))
                && is(&[operands[0]; 2], Some(I32))
        }
        Op::Select { .. } => is(&[I32, operands[1], operands[1]], Some(operands[1])),
        Op::InstanceOf { .. } | Op::Length(_) => is(&[Ref], Some(I32)),
        Op::Check(Check::NotNull(_) | Check::Cast { .. }) | Op::Throw(_) => is(&[Ref], None),
        Op::Check(Check::Bounds { .. }) => is(&[I32, I32], None),
        Op::Check(Check::NotZero(_)) => is(&[I32], None) || is(&[I64], None),
        Op::Check(Check::Length(_)) => is(&[I32], None),
        Op::Check(Check::Store { .. }) => is(&[Ref, Ref], None),
        Op::New(_) | Op::Catch => result == Some(Ref),
        Op::NewArray { .. } => is(&[I32], Some(Ref)),
        Op::GetField { field, .. } => is(&[Ref], Some(program.fields[field].storage.ty())),
        Op::SetField { field, .. } => is(&[Ref, program.fields[field].storage.ty()], None),
        Op::GetStatic(field) => result == Some(program.statics[field].storage.ty()),
        Op::SetStatic(field, _) => is(&[program.statics[field].storage.ty()], None),
        Op::GetElement { element, .. } => is(&[Ref, I32], Some(element.ty())),
        Op::SetElement { element, .. } => is(&[Ref, I32, element.ty()], None),
        Op::Call(callee, _) => program.targets(callee).into_iter().all(|target| {
            let target = &program.functions[target];
            is(&target.params, target.result)
        }),
        Op::Native(..) | Op::Service(..) => true,
        Op::InitClass(_) | Op::Watch(..) => result.is_none(),
        Op::FunctionAddress(_) | Op::Frame { .. } | Op::Context => result == Some(I64),
        Op::LoadRaw { .. } => operands[0] == I64 && result.is_some(),
        Op::StoreRaw { .. } => operands[0] == I64 && result.is_none(),
        Op::IsInitialised(_) => result == Some(I32),
    }
}

fn unary(operator: UnaryOp, from: Ty, to: Ty) -> bool {
    match operator {
        UnaryOp::Neg | UnaryOp::Abs => from != Ref && from == to,
        UnaryOp::Convert => from != Ref && to != Ref,
        UnaryOp::Bitcast => {
            matches!((from, to), (I32, Ty::F32) | (Ty::F32, I32) | (I64, F64) | (F64, I64))
        }
        UnaryOp::ToByte | UnaryOp::ToChar | UnaryOp::ToShort => from == I32 && to == I32,
        UnaryOp::BitCount | UnaryOp::LeadingZeros | UnaryOp::TrailingZeros => {
            from.is_integer() && to == I32
        }
        UnaryOp::Sqrt | UnaryOp::Floor | UnaryOp::Ceil | UnaryOp::Rint => from == F64 && to == F64,
    }
}

//! Java's arithmetic on constants.

use std::cmp::Ordering;

use uma_mil::Constant::{F32, F64, I32, I64};
use uma_mil::{BinaryOp, Comparison, Constant, Op, Ty, UnaryOp, Value};

/// The result of an arithmetic instruction of type `ty`, if `known` gives all its operands.
pub(crate) fn arithmetic(
    op: &Op,
    ty: Option<Ty>,
    known: impl Fn(Value) -> Option<Constant>,
) -> Option<Constant> {
    match *op {
        Op::Const(constant) => Some(constant),
        Op::Unary(operator, a) => unary(operator, known(a)?, ty?),
        Op::Binary(operator, a, b) => binary(operator, known(a)?, known(b)?),
        Op::Compare(comparison, a, b) => Some(boolean(compare(comparison, known(a)?, known(b)?))),
        _ => None,
    }
}

pub(crate) fn boolean(holds: bool) -> Constant {
    I32(holds.into())
}

pub(crate) fn integer(constant: Constant) -> Option<i64> {
    match constant {
        I32(number) => Some(number.into()),
        I64(number) => Some(number),
        _ => None,
    }
}

/// The low bits of `number` as a constant of an integer type.
pub(crate) fn wrapped(ty: Ty, number: i64) -> Constant {
    if ty == Ty::I32 { I32(number as i32) } else { I64(number) }
}

/// Widening is exact, so floats compare and convert as doubles.
fn real(constant: Constant) -> Option<f64> {
    match constant {
        F32(bits) => Some(f32::from_bits(bits).into()),
        F64(bits) => Some(f64::from_bits(bits)),
        _ => None,
    }
}

fn rounded(ty: Ty, number: f64) -> Constant {
    if ty == Ty::F32 { F32((number as f32).to_bits()) } else { F64(number.to_bits()) }
}

fn unary(operator: UnaryOp, a: Constant, to: Ty) -> Option<Constant> {
    Some(match (operator, a) {
        (UnaryOp::Neg, I32(_) | I64(_)) => wrapped(to, integer(a)?.wrapping_neg()),
        (UnaryOp::Neg, _) => rounded(to, -real(a)?),
        (UnaryOp::Abs, I32(_) | I64(_)) => wrapped(to, integer(a)?.wrapping_abs()),
        (UnaryOp::Abs, _) => rounded(to, real(a)?.abs()),
        (UnaryOp::Convert, I32(_) | I64(_)) => match to {
            Ty::F32 => F32((integer(a)? as f32).to_bits()),
            Ty::F64 => F64((integer(a)? as f64).to_bits()),
            _ => wrapped(to, integer(a)?),
        },
        (UnaryOp::Convert, _) => match to {
            Ty::I32 => I32(real(a)? as i32),
            Ty::I64 => I64(real(a)? as i64),
            _ => rounded(to, real(a)?),
        },
        (UnaryOp::Bitcast, I32(bits)) => F32(bits as u32),
        (UnaryOp::Bitcast, I64(bits)) => F64(bits as u64),
        (UnaryOp::Bitcast, F32(bits)) => I32(bits as i32),
        (UnaryOp::Bitcast, F64(bits)) => I64(bits as i64),
        (UnaryOp::ToByte, I32(number)) => I32((number as i8).into()),
        (UnaryOp::ToChar, I32(number)) => I32((number as u16).into()),
        (UnaryOp::ToShort, I32(number)) => I32((number as i16).into()),
        (UnaryOp::BitCount, I32(number)) => I32(number.count_ones() as i32),
        (UnaryOp::BitCount, I64(number)) => I32(number.count_ones() as i32),
        (UnaryOp::LeadingZeros, I32(number)) => I32(number.leading_zeros() as i32),
        (UnaryOp::LeadingZeros, I64(number)) => I32(number.leading_zeros() as i32),
        (UnaryOp::TrailingZeros, I32(number)) => I32(number.trailing_zeros() as i32),
        (UnaryOp::TrailingZeros, I64(number)) => I32(number.trailing_zeros() as i32),
        (UnaryOp::Sqrt, _) => rounded(to, real(a)?.sqrt()),
        (UnaryOp::Floor, _) => rounded(to, real(a)?.floor()),
        (UnaryOp::Ceil, _) => rounded(to, real(a)?.ceil()),
        (UnaryOp::Rint, _) => rounded(to, real(a)?.round_ties_even()),
        _ => return None,
    })
}

fn binary(operator: BinaryOp, a: Constant, b: Constant) -> Option<Constant> {
    let ty = a.ty();
    if ty.is_float() {
        // A double has more than twice a float's digits, so rounding twice does no harm.
        return Some(rounded(ty, real_binary(operator, real(a)?, real(b)?)?));
    }
    let (a, b) = (integer(a)?, integer(b)?);
    let (count, unsigned) =
        if ty == Ty::I32 { (b & 31, u64::from(a as u32)) } else { (b & 63, a as u64) };
    let result = match operator {
        BinaryOp::Div | BinaryOp::Rem if b == 0 => return None,
        BinaryOp::Add => a.wrapping_add(b),
        BinaryOp::Sub => a.wrapping_sub(b),
        BinaryOp::Mul => a.wrapping_mul(b),
        BinaryOp::Div => a.wrapping_div(b),
        BinaryOp::Rem => a.wrapping_rem(b),
        BinaryOp::And => a & b,
        BinaryOp::Or => a | b,
        BinaryOp::Xor => a ^ b,
        BinaryOp::Shl => a << count,
        BinaryOp::Shr => a >> count,
        BinaryOp::UnsignedShr => (unsigned >> count) as i64,
        BinaryOp::Min => a.min(b),
        BinaryOp::Max => a.max(b),
    };
    Some(wrapped(ty, result))
}

fn real_binary(operator: BinaryOp, a: f64, b: f64) -> Option<f64> {
    Some(match operator {
        BinaryOp::Add => a + b,
        BinaryOp::Sub => a - b,
        BinaryOp::Mul => a * b,
        BinaryOp::Div => a / b,
        BinaryOp::Rem => a % b,
        BinaryOp::Min | BinaryOp::Max if a.is_nan() || b.is_nan() => f64::NAN,
        BinaryOp::Min => std::cmp::min_by(a, b, f64::total_cmp),
        BinaryOp::Max => std::cmp::max_by(a, b, f64::total_cmp),
        _ => return None,
    })
}

fn compare(comparison: Comparison, a: Constant, b: Constant) -> bool {
    let order = match a.ty() {
        Ty::I32 | Ty::I64 => Some(integer(a).cmp(&integer(b))),
        Ty::F32 | Ty::F64 => real(a).partial_cmp(&real(b)),
        Ty::Ref => (a == b).then_some(Ordering::Equal),
    };
    match comparison {
        Comparison::Ne => order != Some(Ordering::Equal),
        Comparison::Eq => order.is_some_and(Ordering::is_eq),
        Comparison::Lt => order.is_some_and(Ordering::is_lt),
        Comparison::Le => order.is_some_and(Ordering::is_le),
        Comparison::Gt => order.is_some_and(Ordering::is_gt),
        Comparison::Ge => order.is_some_and(Ordering::is_ge),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn double(number: f64) -> Constant {
        F64(number.to_bits())
    }

    #[test]
    fn integers_wrap_and_shifts_mask_their_count() {
        assert_eq!(binary(BinaryOp::Div, I32(i32::MIN), I32(-1)), Some(I32(i32::MIN)));
        assert_eq!(binary(BinaryOp::Rem, I64(i64::MIN), I64(-1)), Some(I64(0)));
        assert_eq!(binary(BinaryOp::Div, I32(1), I32(0)), None);
        assert_eq!(binary(BinaryOp::Shl, I32(1), I32(33)), Some(I32(2)));
        assert_eq!(binary(BinaryOp::UnsignedShr, I32(-1), I32(28)), Some(I32(15)));
        assert_eq!(binary(BinaryOp::UnsignedShr, I64(-1), I32(-4)), Some(I64(15)));
        assert_eq!(unary(UnaryOp::Abs, I32(i32::MIN), Ty::I32), Some(I32(i32::MIN)));
    }

    #[test]
    fn floats_keep_javas_zeros_and_nans() {
        assert_eq!(binary(BinaryOp::Min, double(0.0), double(-0.0)), Some(double(-0.0)));
        assert_eq!(binary(BinaryOp::Max, double(1.0), double(f64::NAN)), Some(double(f64::NAN)));
        assert_eq!(unary(UnaryOp::Convert, double(f64::NAN), Ty::I32), Some(I32(0)));
        assert_eq!(unary(UnaryOp::Convert, double(1e30), Ty::I32), Some(I32(i32::MAX)));
        assert!(compare(Comparison::Ne, double(f64::NAN), double(f64::NAN)));
        assert!(!compare(Comparison::Ge, double(f64::NAN), double(0.0)));
        assert!(compare(Comparison::Eq, double(-0.0), double(0.0)));
    }
}

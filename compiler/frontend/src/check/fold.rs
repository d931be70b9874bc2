//! Evaluating constant expressions (JLS 15.29). Operands have already been promoted.

use std::fmt::LowerExp;

use crate::tree::Constant::{self, Boolean, Double, Float, Int, Long};
use crate::tree::{BinaryOp, UnaryOp};
use crate::types::Type;

/// Rust's `as` saturates and rounds exactly as Java's casts do.
pub(super) fn convert(constant: &Constant, to: Type) -> Constant {
    macro_rules! cast {
        ($value:expr) => {
            match to {
                Type::BYTE => Int(i32::from($value as i32 as i8)),
                Type::SHORT => Int(i32::from($value as i32 as i16)),
                Type::CHAR => Int(i32::from($value as i32 as u16)),
                Type::INT => Int($value as i32),
                Type::LONG => Long($value as i64),
                Type::FLOAT => Float($value as f32),
                _ => Double($value as f64),
            }
        };
    }
    match *constant {
        Int(value) => cast!(value),
        Long(value) => cast!(value),
        Float(value) => cast!(value),
        Double(value) => cast!(value),
        Boolean(_) | Constant::String(_) => constant.clone(),
    }
}

pub(super) fn unary(op: UnaryOp, operand: &Constant) -> Option<Constant> {
    Some(match (op, operand) {
        (UnaryOp::Negate, Int(value)) => Int(value.wrapping_neg()),
        (UnaryOp::Negate, Long(value)) => Long(value.wrapping_neg()),
        (UnaryOp::Negate, Float(value)) => Float(-value),
        (UnaryOp::Negate, Double(value)) => Double(-value),
        (UnaryOp::Complement, Int(value)) => Int(!value),
        (UnaryOp::Complement, Long(value)) => Long(!value),
        (UnaryOp::Not, Boolean(value)) => Boolean(!value),
        _ => return None,
    })
}

/// `None` for a division by zero, which has to throw when it runs.
pub(super) fn binary(op: BinaryOp, left: &Constant, right: &Constant) -> Option<Constant> {
    macro_rules! integer {
        ($make:ident, $unsigned:ty, $a:expr, $b:expr) => {
            $make(match op {
                BinaryOp::Add => $a.wrapping_add($b),
                BinaryOp::Sub => $a.wrapping_sub($b),
                BinaryOp::Mul => $a.wrapping_mul($b),
                BinaryOp::Div | BinaryOp::Rem if $b == 0 => return None,
                BinaryOp::Div => $a.wrapping_div($b),
                BinaryOp::Rem => $a.wrapping_rem($b),
                BinaryOp::Shl => $a.wrapping_shl($b as u32),
                BinaryOp::Shr => $a.wrapping_shr($b as u32),
                BinaryOp::UnsignedShr => ($a as $unsigned).wrapping_shr($b as u32) as _,
                BinaryOp::BitAnd => $a & $b,
                BinaryOp::BitOr => $a | $b,
                BinaryOp::BitXor => $a ^ $b,
                _ => return compare(op, $a, $b),
            })
        };
    }
    macro_rules! floating {
        ($make:ident, $a:expr, $b:expr) => {
            $make(match op {
                BinaryOp::Add => $a + $b,
                BinaryOp::Sub => $a - $b,
                BinaryOp::Mul => $a * $b,
                BinaryOp::Div => $a / $b,
                BinaryOp::Rem => $a % $b,
                _ => return compare(op, $a, $b),
            })
        };
    }
    Some(match (left, right) {
        (&Int(a), &Int(b)) => integer!(Int, u32, a, b),
        (&Long(a), &Long(b)) => integer!(Long, u64, a, b),
        (Long(_), &Int(distance)) => return binary(op, left, &Long(distance.into())),
        (&Float(a), &Float(b)) => floating!(Float, a, b),
        (&Double(a), &Double(b)) => floating!(Double, a, b),
        (&Boolean(a), &Boolean(b)) => Boolean(match op {
            BinaryOp::And | BinaryOp::BitAnd => a & b,
            BinaryOp::Or | BinaryOp::BitOr => a | b,
            BinaryOp::BitXor => a ^ b,
            _ => return compare(op, a, b),
        }),
        (Constant::String(a), Constant::String(b)) => return compare(op, a, b),
        _ => return None,
    })
}

fn compare<T: PartialOrd>(op: BinaryOp, a: T, b: T) -> Option<Constant> {
    Some(Boolean(match op {
        BinaryOp::Eq => a == b,
        BinaryOp::Ne => a != b,
        BinaryOp::Lt => a < b,
        BinaryOp::Le => a <= b,
        BinaryOp::Gt => a > b,
        BinaryOp::Ge => a >= b,
        _ => return None,
    }))
}

/// What concatenation makes of a constant of type `ty`.
pub(super) fn text(constant: &Constant, ty: Type) -> Vec<u16> {
    let text = match *constant {
        Constant::String(ref text) => return text.to_vec(),
        Int(code) if ty == Type::CHAR => return vec![code as u16],
        Boolean(value) => value.to_string(),
        Int(value) => value.to_string(),
        Long(value) => value.to_string(),
        Float(value) => floating_text(value),
        Double(value) => floating_text(value),
    };
    text.encode_utf16().collect()
}

/// As `Double.toString`: the shortest digits that identify the value, and at least two.
fn floating_text(value: impl LowerExp) -> String {
    let mut scientific = format!("{value:e}");
    if !scientific.contains('.') {
        scientific = format!("{value:.1e}");
    }
    let Some((mantissa, exponent)) = scientific.split_once('e') else {
        return scientific.replace("inf", "Infinity");
    };
    let (sign, mantissa) = mantissa.split_at(usize::from(mantissa.starts_with('-')));
    let digits = mantissa.replace('.', "");
    let plain = match exponent.parse::<isize>() {
        Ok(power @ -3..0) => format!("0.{}{digits}", "0".repeat(power.unsigned_abs() - 1)),
        Ok(power @ 0..7) => {
            let point = power.unsigned_abs() + 1;
            let padded = format!("{digits:0<point$}");
            format!("{}.{}", &padded[..point], &padded[point..])
        }
        _ => return format!("{sign}{mantissa}E{exponent}"),
    };
    let plain = plain.trim_end_matches('0');
    format!("{sign}{plain}{}", if plain.ends_with('.') { "0" } else { "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floating_point_constants_read_as_java_prints_them() {
        let doubles = [0.0, -0.0, 1.0, 100.0, 0.001, 0.0001, 1234.5, 9_999_999.0, 1e7, 5e-324];
        let printed = "0.0 -0.0 1.0 100.0 0.001 1.0E-4 1234.5 9999999.0 1.0E7 4.9E-324";
        assert_eq!(doubles.map(floating_text).join(" "), printed);
        let floats = [0.1, f32::MAX, f32::NAN, f32::NEG_INFINITY];
        assert_eq!(floats.map(floating_text).join(" "), "0.1 3.4028235E38 NaN -Infinity");
    }

    #[test]
    fn arithmetic_wraps_and_masks_as_java_does() {
        assert_eq!(binary(BinaryOp::Div, &Int(i32::MIN), &Int(-1)), Some(Int(i32::MIN)));
        assert_eq!(binary(BinaryOp::Rem, &Long(1), &Long(0)), None);
        assert_eq!(binary(BinaryOp::Shl, &Int(1), &Int(33)), Some(Int(2)));
        assert_eq!(binary(BinaryOp::UnsignedShr, &Long(-1), &Int(-1)), Some(Long(1)));
        assert_eq!(convert(&Double(1e10), Type::SHORT), Int(-1));
        assert_eq!(convert(&Double(f64::NAN), Type::LONG), Long(0));
    }
}

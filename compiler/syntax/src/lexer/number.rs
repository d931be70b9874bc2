//! The values of numeric literals.

use crate::ast::Literal;

const MALFORMED: &str = "malformed number";

/// `is_negated` makes a decimal integer negative, which lets it reach the least value of its type.
pub(crate) fn value(written: &str, is_negated: bool) -> Result<Literal, &'static str> {
    let written = written.to_ascii_lowercase();
    let (radix, rest) = match written.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, &*written),
    };
    let is_digit = |character: char| character.is_digit(radix);
    let pieces: Vec<&str> = rest.split('_').collect();
    let is_misplaced = |(index, piece): (usize, &&str)| {
        let is_inner_run = piece.is_empty() && index > 0 && index + 1 < pieces.len();
        !is_inner_run
            && (index > 0 && !piece.starts_with(is_digit)
                || index + 1 < pieces.len() && !piece.ends_with(is_digit))
    };
    if pieces.iter().enumerate().any(is_misplaced) {
        return Err("an underscore in a number must stand between digits");
    }
    let text = pieces.concat();
    match radix {
        10 if text.contains(['.', 'e', 'f', 'd']) => floating(&text, decimal_float),
        16 if text.contains(['.', 'p']) => floating(&text, hexadecimal_float),
        10 if text.starts_with('0') => integer(&text, 8, false),
        _ => integer(&text, radix, is_negated),
    }
}

/// Whether `value` takes a preceding minus sign into account.
pub(crate) fn is_decimal_integer(written: &str) -> bool {
    let digits = written.trim_end_matches(['l', 'L']);
    !digits.starts_with('0') && digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'_')
}

fn integer(text: &str, radix: u32, is_negated: bool) -> Result<Literal, &'static str> {
    let (digits, is_long) = text.strip_suffix('l').map_or((text, false), |digits| (digits, true));
    if radix == 8 && digits.contains(['8', '9']) {
        return Err("a number that starts with 0 is octal, and has no digits 8 or 9");
    }
    if digits.is_empty() || !digits.chars().all(|character| character.is_digit(radix)) {
        return Err(MALFORMED);
    }
    let limit = match (radix, is_long) {
        (10, false) => i32::MAX as u64 + u64::from(is_negated),
        (10, true) => i64::MAX as u64 + u64::from(is_negated),
        (_, false) => u64::from(u32::MAX),
        (_, true) => u64::MAX,
    };
    let magnitude = match u64::from_str_radix(digits, radix) {
        Ok(magnitude) if magnitude <= limit => magnitude,
        Ok(_) if !is_long => {
            return Err("this number is too large for an `int`; a `long` ends in `L`");
        }
        _ => return Err("this number is too large for a `long`"),
    };
    let bits = if is_negated { magnitude.wrapping_neg() } else { magnitude };
    Ok(if is_long { Literal::Long(bits as i64) } else { Literal::Int(bits as i32) })
}

/// `parse` rounds to a `float` if asked, and also says whether the written number is zero.
fn floating(
    text: &str,
    parse: fn(&str, bool) -> Option<(f64, bool)>,
) -> Result<Literal, &'static str> {
    let is_float = text.ends_with('f');
    let digits = text.strip_suffix(['f', 'd']).unwrap_or(text);
    match parse(digits, is_float).ok_or(MALFORMED)? {
        (value, _) if value.is_infinite() => Err("this floating-point number is too large"),
        (0.0, false) => Err("this floating-point number is too small"),
        (value, _) if is_float => Ok(Literal::Float(value as f32)),
        (value, _) => Ok(Literal::Double(value)),
    }
}

fn decimal_float(text: &str, is_float: bool) -> Option<(f64, bool)> {
    let value = if is_float { f64::from(text.parse::<f32>().ok()?) } else { text.parse().ok()? };
    Some((value, text.split('e').next()?.trim_matches(['0', '.']).is_empty()))
}

fn hexadecimal_float(text: &str, is_float: bool) -> Option<(f64, bool)> {
    let (digits, exponent) = text.split_once('p')?;
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let mut exponent = i64::from(exponent.parse::<i32>().ok()?) - 4 * fraction.len() as i64;
    let mut mantissa = 0u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16)?);
        if mantissa >> 60 == 0 {
            mantissa = mantissa << 4 | digit;
        } else {
            // Digits past the precision only break ties.
            mantissa |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    let (precision, least_exponent) = if is_float { (24, -149) } else { (53, -1074) };
    let width = i64::from(u64::BITS - mantissa.leading_zeros());
    let dropped = (width - precision).max(least_exponent - exponent).clamp(0, 127);
    let (wide, unit) = (u128::from(mantissa), 1u128 << dropped);
    let (kept, rest) = (wide / unit, wide % unit);
    let rounded = kept + u128::from(2 * rest + kept % 2 > unit);
    let scale = (exponent + dropped).clamp(-2000, 2000) as i32;
    let value = rounded as f64 * 2f64.powi(scale / 2) * 2f64.powi(scale - scale / 2);
    Some((if is_float { f64::from(value as f32) } else { value }, mantissa == 0))
}

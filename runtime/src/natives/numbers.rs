//! Floating-point numbers where Java differs from C and Rust.

use std::fmt::LowerExp;

pub mod math {
    pub use libm::*;

    /// C gives 1 for 1 to any power and for -1 to an infinite one, where Java gives NaN.
    pub fn pow(base: f64, exponent: f64) -> f64 {
        if base.abs() == 1.0 && !exponent.is_finite() {
            f64::NAN
        } else {
            libm::pow(base, exponent)
        }
    }
}

pub fn double_text(number: f64) -> String {
    text(number.abs(), number)
}

pub fn float_text(number: f32) -> String {
    text(number.abs(), number.into())
}

/// What `toString` gives: the shortest digits that identify `magnitude`, but two at least.
fn text(magnitude: impl LowerExp, number: f64) -> String {
    if number.is_nan() {
        return "NaN".into();
    }
    let sign = if number.is_sign_negative() { "-" } else { "" };
    if number.is_infinite() {
        return format!("{sign}Infinity");
    }
    let mut scientific = format!("{magnitude:e}");
    if !scientific.contains('.') {
        scientific = format!("{magnitude:.1e}");
    }
    let (mantissa, exponent) = scientific.split_once('e').expect("the format has an exponent");
    let exponent: i32 = exponent.parse().expect("an exponent is a number");
    let digits = mantissa.replace('.', "");
    let digits = digits.trim_end_matches('0');
    match exponent {
        -3..0 => format!("{sign}0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        0..7 => {
            let whole = exponent as usize + 1;
            let padded = format!("{digits:0<width$}", width = whole + 1);
            format!("{sign}{}.{}", &padded[..whole], &padded[whole..])
        }
        _ => format!("{sign}{mantissa}E{exponent}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn doubles_print_as_in_java() {
        let cases = [
            (-0.0, "-0.0"),
            (100.0, "100.0"),
            (0.001, "0.001"),
            (0.0009, "9.0E-4"),
            (9999999.5, "9999999.5"),
            (1e7, "1.0E7"),
            (0.1 + 0.2, "0.30000000000000004"),
            (5e-324, "4.9E-324"),
            (f64::NEG_INFINITY, "-Infinity"),
        ];
        for (number, text) in cases {
            assert_eq!(double_text(number), text);
        }
    }

    #[test]
    fn floats_print_their_own_shortest_digits() {
        assert_eq!(float_text(0.1), "0.1");
        assert_eq!(float_text(f32::from_bits(1)), "1.4E-45");
        assert_eq!(float_text(f32::MAX), "3.4028235E38");
    }
}

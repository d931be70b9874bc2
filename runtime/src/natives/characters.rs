//! The classes and cases of Unicode characters, as `java.lang.Character` has them.

const LETTER: i32 = 1;
const DIGIT: i32 = 2;
const UPPER_CASE: i32 = 4;
const LOWER_CASE: i32 = 8;
const SPACE: i32 = 16;

/// The zero of each run of ten decimal digits in the basic plane.
const ZEROES: [u32; 37] = [
    0x30, 0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66,
    0xde6, 0xe50, 0xed0, 0xf20, 0x1040, 0x1090, 0x17e0, 0x1810, 0x1946, 0x19d0, 0x1a80, 0x1a90,
    0x1b50, 0x1bb0, 0x1c40, 0x1c50, 0xa620, 0xa8d0, 0xa900, 0xa9d0, 0xa9f0, 0xaa50, 0xabf0, 0xff10,
];

pub extern "C" fn kind(code_point: u32) -> i32 {
    let Some(character) = char::from_u32(code_point) else { return 0 };
    let is_numeric = character.is_numeric();
    let is_digit = is_numeric && ZEROES.iter().any(|&zero| (zero..zero + 10).contains(&code_point));
    let is_space = match character {
        '\x1c'..='\x1f' => true,
        '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}' => false,
        _ => character.is_whitespace(),
    };
    let flags = [
        (character.is_alphabetic() && !is_numeric, LETTER),
        (is_digit, DIGIT),
        (character.is_uppercase(), UPPER_CASE),
        (character.is_lowercase(), LOWER_CASE),
        (is_space, SPACE),
    ];
    flags.iter().filter(|flag| flag.0).map(|flag| flag.1).sum()
}

pub extern "C" fn to_upper_case(code_point: u32) -> u32 {
    char::from_u32(code_point).and_then(|c| single(c.to_uppercase())).unwrap_or(code_point)
}

pub extern "C" fn to_lower_case(code_point: u32) -> u32 {
    // The one longer mapping, that of a dotted capital I, starts with the letter that Java gives.
    char::from_u32(code_point).and_then(|c| c.to_lowercase().next()).map_or(code_point, u32::from)
}

fn single(mut mapping: impl ExactSizeIterator<Item = char>) -> Option<u32> {
    if mapping.len() == 1 { mapping.next().map(u32::from) } else { None }
}

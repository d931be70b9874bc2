//! From a file's bytes to its text, in whichever encoding an editor saved it.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum DecodeError {
    Binary,
    /// The bytes break the rules of the encoding that the file shows itself to have.
    Malformed {
        encoding: &'static str,
        line: usize,
    },
}

pub(crate) fn decode(bytes: &[u8]) -> Result<String, DecodeError> {
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes)?,
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes)?,
        _ => {
            let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes), 0));
            let (text, malformed) = encoding.decode_without_bom_handling(&bytes[mark..]);
            if malformed && !is_binary(&text) {
                let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
                let line = before.matches('\n').count() + 1;
                return Err(DecodeError::Malformed { encoding: encoding.name(), line });
            }
            text.into_owned()
        }
    };
    if is_binary(&text) {
        return Err(DecodeError::Binary);
    }
    // A tool that adds a mark without looking leaves two.
    Ok(text.strip_prefix('\u{FEFF}').map(str::to_owned).unwrap_or(text))
}

/// Java is mostly ASCII, so in UTF-16 every other byte is mostly zero.
fn guess(bytes: &[u8]) -> &'static Encoding {
    let sample = &bytes[..bytes.len().min(4096)];
    let mostly_zero = |parity: usize| {
        sample.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count() * 8 > sample.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    }
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, DecodeError> {
    let (units, rest) = bytes.as_chunks::<4>();
    let text: Option<String> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.is_empty()).ok_or(DecodeError::Binary)
}

/// A stray control character is the lexer's to report; one in every fifty means that this is no text.
fn is_binary(text: &str) -> bool {
    let controls =
        text.bytes().filter(|&byte| byte < b'\t' || (0x0E..0x1A).contains(&byte)).count();
    controls > 1 && controls * 50 > text.len()
}

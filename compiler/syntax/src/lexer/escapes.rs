//! Unicode escapes, which Java replaces before it looks for tokens.

use std::borrow::Cow;
use std::ops::Range;

/// Text with its escapes replaced, and the way back to offsets in the text as written.
pub(super) struct Translated<'a> {
    pub text: Cow<'a, str>,
    /// After each replaced escape: the offset here, and the offset as written.
    anchors: Vec<(usize, usize)>,
    /// As written.
    pub malformed: Vec<Range<usize>>,
}

impl<'a> Translated<'a> {
    /// A lone surrogate has no place in a `str`, so its escape stays for the literal to decode.
    pub fn of(written: &'a str) -> Translated<'a> {
        let (mut anchors, mut malformed) = (Vec::new(), Vec::new());
        let mut text = String::new();
        let mut copied = 0;
        for (at, _) in written.match_indices("\\u") {
            let backslashes = written[..at].bytes().rev().take_while(|&byte| byte == b'\\').count();
            if at < copied || backslashes % 2 == 1 {
                continue;
            }
            let Some((unit, length)) = unicode_escape(&written[at..]) else {
                malformed.push(at..at + 2);
                continue;
            };
            let next = unicode_escape(&written[at + length..]);
            let units = [unit, next.map_or(0, |next| next.0)];
            if let Some(Ok(character)) = char::decode_utf16(units).next() {
                text.push_str(&written[copied..at]);
                text.push(if character == '\r' { '\n' } else { character });
                let second = next.filter(|_| character.len_utf16() == 2);
                copied = at + length + second.map_or(0, |second| second.1);
                anchors.push((text.len(), copied));
            }
        }
        let text = if copied == 0 {
            Cow::Borrowed(written)
        } else {
            Cow::Owned(text + &written[copied..])
        };
        Translated { text, anchors, malformed }
    }

    pub fn written_offset(&self, offset: usize) -> usize {
        match self.anchors.partition_point(|anchor| anchor.0 <= offset).checked_sub(1) {
            Some(last) => self.anchors[last].1 + (offset - self.anchors[last].0),
            None => offset,
        }
    }
}

/// The UTF-16 unit of the escape that starts `text`, and the escape's length.
pub(super) fn unicode_escape(text: &str) -> Option<(u16, usize)> {
    let rest = text.strip_prefix("\\u")?.trim_start_matches('u');
    let digits =
        rest.get(..4).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
    Some((u16::from_str_radix(digits, 16).ok()?, text.len() - rest.len() + 4))
}

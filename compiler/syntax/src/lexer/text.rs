//! The values of character literals, string literals and text blocks.

use super::escapes::unicode_escape;

pub(crate) fn character(written: &str) -> Result<u16, String> {
    match string(written)?[..] {
        [unit] => Ok(unit),
        [] => Err("empty character literal".to_owned()),
        _ => Err("a character literal holds one `char`; a string takes double quotes".to_owned()),
    }
}

pub(crate) fn string(written: &str) -> Result<Vec<u16>, String> {
    unescape(&written[1..written.len() - 1])
}

pub(crate) fn text_block(written: &str) -> Result<Vec<u16>, String> {
    let content = (written[3..written.len() - 3].trim_start_matches([' ', '\t', '\x0C']))
        .strip_prefix('\n')
        .ok_or("a text block must start a new line after its opening `\"\"\"`")?;
    let lines: Vec<&str> = content.split('\n').collect();
    // The last line counts even when blank: it holds the closing quotes.
    let margin = (lines.iter().enumerate())
        .filter(|(index, line)| index + 1 == lines.len() || !line.chars().all(is_space))
        .map(|(_, line)| line.chars().take_while(|&character| is_space(character)).count())
        .min()
        .unwrap_or(0);
    let stripped = lines.iter().map(|line| {
        let start = line.char_indices().nth(margin).map_or(line.len(), |(at, _)| at);
        line[start..].trim_end_matches(is_space)
    });
    unescape(&stripped.collect::<Vec<_>>().join("\n"))
}

/// As `Character.isWhitespace`.
fn is_space(character: char) -> bool {
    let is_unbreakable = matches!(character, '\u{85}' | '\u{A0}' | '\u{2007}' | '\u{202F}');
    character.is_whitespace() && !is_unbreakable || matches!(character, '\x1C'..='\x1F')
}

fn unescape(mut text: &str) -> Result<Vec<u16>, String> {
    let mut units = Vec::with_capacity(text.len());
    while let Some(at) = text.find('\\') {
        units.extend(text[..at].encode_utf16());
        let (unit, length) = escape(&text[at..])?;
        units.extend(unit);
        text = &text[at + length..];
    }
    units.extend(text.encode_utf16());
    Ok(units)
}

/// What the escape that starts `text` stands for, and its length.
fn escape(text: &str) -> Result<(Option<u16>, usize), String> {
    if let Some((surrogate @ 0xD800..=0xDFFF, length)) = unicode_escape(text) {
        return Ok((Some(surrogate), length));
    }
    let character = match text[1..].chars().next().unwrap_or(' ') {
        'b' => '\x08',
        't' => '\t',
        'n' => '\n',
        'f' => '\x0C',
        'r' => '\r',
        's' => ' ',
        '\n' => return Ok((None, 2)),
        same @ ('"' | '\'' | '\\') => same,
        first @ '0'..='7' => {
            let most = if first <= '3' { 3 } else { 2 };
            let digits = text[1..].chars().take(most).map_while(|digit| digit.to_digit(8));
            let (value, count) =
                digits.fold((0, 0), |(value, count), digit| (value * 8 + digit, count + 1));
            return Ok((Some(value as u16), 1 + count));
        }
        other => {
            return Err(format!("`\\{other}` is not an escape; a backslash is written `\\\\`"));
        }
    };
    Ok((Some(character as u16), 2))
}

//! Small helpers for writing English and JSON.

use serde::Serialize;

/// "a, b and c".
pub(crate) fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} and {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// "1 site" or "2 sites".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Without the characters that a terminal would obey.
pub(crate) fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// Breaks at spaces, but not inside backticks or parentheses.
pub(crate) fn wrapped(text: &str, width: usize) -> Vec<String> {
    let (mut is_quoted, mut is_bracketed) = (false, false);
    let is_break = |character| {
        is_quoted ^= character == '`';
        is_bracketed = !is_quoted && (character == '(' || is_bracketed && character != ')');
        character == ' ' && !is_quoted && !is_bracketed
    };
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(is_break) {
        match lines.last_mut() {
            Some(line) if line.chars().count() + 1 + word.chars().count() <= width => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

pub(crate) fn json(report: &impl Serialize) -> String {
    serde_json::to_string_pretty(report).expect("a report has only plain fields") + "\n"
}

/// Text that stays text in HTML and SVG.
pub(crate) fn escaped_markup(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

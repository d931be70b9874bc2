//! Sets out Java text with one statement, or one end of a block, to a line.

/// The text has no comments, and no brace or semicolon in a literal.
pub fn lines(text: &str) -> String {
    let (mut out, mut line) = (String::new(), String::new());
    let (mut depth, mut parentheses) = (0usize, 0);
    for (at, next) in text.char_indices() {
        parentheses += i32::from(next == '(') - i32::from(next == ')');
        line.push(next);
        let rest = text[at + next.len_utf8()..].trim_start();
        let goes_on = ["else", "catch", "finally", ";"].iter().any(|word| rest.starts_with(word));
        if parentheses > 0 || !"{};".contains(next) || next == '}' && goes_on {
            continue;
        }
        let words: Vec<&str> = line.split_whitespace().collect();
        depth = depth.saturating_sub(words[0].starts_with('}').into());
        out += &format!("{}{}\n", "    ".repeat(depth), words.join(" "));
        depth += usize::from(next == '{');
        line.clear();
    }
    out
}

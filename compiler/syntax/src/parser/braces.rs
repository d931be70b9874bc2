//! Finds the brace at fault in a file whose braces do not balance.
//!
//! The parser notices only much later, and then at every member. Indentation shows what was meant.

use crate::Diagnostic;
use crate::lexer::{Token, Tokens};

/// An open brace, and the indentations at which its closing brace would look right.
struct Opened {
    index: usize,
    indents: [usize; 2],
}

/// Gives the error, and the offset from which the parser's own errors are only its echoes.
pub(super) fn unbalanced(tokens: &Tokens) -> Option<(Diagnostic, u32)> {
    let all =
        || (0..).map(|index| (index, tokens.token(index))).take_while(|it| it.1 != Token::End);
    let count = |wanted| all().filter(|it| it.1 == wanted).count();
    let (opening, closing) = (count(Token::OpenBrace), count(Token::CloseBrace));
    // An unclosed literal may have swallowed a brace.
    if opening == closing || count(Token::Invalid) > 0 {
        return None;
    }
    let mut open: Vec<Opened> = Vec::new();
    let (mut line_indent, mut statement_indent) = (0, None);
    for (index, token) in all() {
        if let Some((_, margin)) = tokens.gap_before(index).rsplit_once('\n') {
            line_indent = margin.len() - margin.trim_start().len();
        }
        let indents = [line_indent, *statement_indent.get_or_insert(line_indent)];
        match token {
            Token::OpenBrace => open.push(Opened { index, indents }),
            Token::CloseBrace => {
                let (opened, span) = (open.pop()?, tokens.span(index));
                let opener = tokens.span(opened.index);
                if opening > closing && opened.indents.iter().all(|&indent| line_indent < indent) {
                    let error = Diagnostic::error(opener, "this `{` is never closed");
                    let hint = "by its indentation, this closes something further out";
                    return Some((error.with_related(span, hint), opener.start));
                }
                if opening < closing && opened.indents.iter().all(|&indent| line_indent > indent) {
                    let error = Diagnostic::error(span, "this `}` has no `{` of its own");
                    return Some((
                        error.with_related(opener, "it closes this one too early"),
                        span.start,
                    ));
                }
            }
            Token::Semicolon => {}
            _ => continue,
        }
        statement_indent = None;
    }
    None
}

//! Splits text into tokens, and pairs the brackets among them.

mod escapes;
pub(crate) mod number;
pub(crate) mod text;
mod token;

use std::ops::Range;

use logos::Logos;
pub(crate) use token::Token;

use crate::{Diagnostic, Sources, Span};
use escapes::Translated;

/// Past this many errors in a file, more would tell nothing new.
pub(crate) const MAX_ERRORS: usize = 100;

struct Lexeme {
    token: Token,
    start: u32,
    end: u32,
    /// For an opening parenthesis or brace, the index of the one that closes it; or else 0.
    closer: u32,
}

/// The tokens of a stretch of one file. The last is [`Token::End`].
pub(crate) struct Tokens<'a> {
    stretch: Span,
    translated: Translated<'a>,
    lexemes: Vec<Lexeme>,
}

impl<'a> Tokens<'a> {
    pub fn of(sources: &'a Sources, stretch: Span, errors: &mut Vec<Diagnostic>) -> Tokens<'a> {
        let translated = Translated::of(sources.text(stretch));
        let mut tokens = Tokens { stretch, translated, lexemes: Vec::new() };
        for range in tokens.translated.malformed.iter().take(MAX_ERRORS) {
            errors.push(
                Diagnostic::error(tokens.file_span(range.clone()), "malformed Unicode escape")
                    .with_note("`\\u` needs four hexadecimal digits, even in a comment"),
            );
        }
        tokens.lexemes = tokens.scan(errors);
        tokens.pair(Token::OpenParen, Token::CloseParen);
        tokens.pair(Token::OpenBrace, Token::CloseBrace);
        tokens
    }

    fn scan(&self, errors: &mut Vec<Diagnostic>) -> Vec<Lexeme> {
        // DOS editors end a file with Ctrl-Z, and Java allows it.
        let text = self.translated.text.strip_suffix('\x1A').unwrap_or(&self.translated.text);
        let mut lexemes = Vec::with_capacity(text.len() / 6);
        let mut lexer = Token::lexer(text);
        while let Some(mut outcome) = lexer.next() {
            let is_cut_short =
                outcome.is_err() || !lexer.remainder().starts_with(|c: char| c.is_ascii());
            if is_cut_short && lexer.slice().starts_with(starts_identifier) {
                let rest = lexer.remainder();
                let more = rest.find(|c| !continues_identifier(c)).unwrap_or(rest.len());
                lexer.bump(more);
                if more > 0 || outcome.is_err() {
                    outcome = Ok(Token::Ident);
                }
            }
            let token = outcome.unwrap_or_else(|()| {
                errors.push(lexical_error(self.span_of(lexer.span()), lexer.slice()));
                Token::Invalid
            });
            if token != Token::Comment {
                let Range { start, end } = lexer.span();
                lexemes.push(Lexeme { token, start: start as u32, end: end as u32, closer: 0 });
            }
            if errors.len() >= MAX_ERRORS {
                break;
            }
        }
        let end = lexemes.last().map_or(0, |last| last.end);
        lexemes.push(Lexeme { token: Token::End, start: end, end, closer: 0 });
        lexemes
    }

    fn pair(&mut self, opener: Token, closer: Token) {
        let mut open = Vec::new();
        for index in 0..self.lexemes.len() {
            let token = self.lexemes[index].token;
            if token == opener {
                open.push(index);
            } else if token == closer
                && let Some(opened) = open.pop()
            {
                self.lexemes[opened].closer = index as u32;
            }
        }
    }

    fn lexeme(&self, index: usize) -> &Lexeme {
        &self.lexemes[index.min(self.lexemes.len() - 1)]
    }

    pub fn token(&self, index: usize) -> Token {
        self.lexeme(index).token
    }

    /// With Unicode escapes replaced.
    pub fn text(&self, index: usize) -> &str {
        let lexeme = self.lexeme(index);
        &self.translated.text[lexeme.start as usize..lexeme.end as usize]
    }

    pub fn span(&self, index: usize) -> Span {
        let lexeme = self.lexeme(index);
        self.span_of(lexeme.start as usize..lexeme.end as usize)
    }

    pub fn closer(&self, index: usize) -> Option<usize> {
        Some(self.lexeme(index).closer as usize).filter(|&closer| closer != 0)
    }

    /// What stands between this token and the one before it.
    pub fn gap_before(&self, index: usize) -> &str {
        let start = self.lexeme(index).start;
        let end_before = index.checked_sub(1).map_or(0, |before| self.lexeme(before).end);
        &self.translated.text[end_before as usize..start as usize]
    }

    fn span_of(&self, range: Range<usize>) -> Span {
        let written = |offset| self.translated.written_offset(offset);
        self.file_span(written(range.start)..written(range.end))
    }

    fn file_span(&self, range: Range<usize>) -> Span {
        let Span { file, start, .. } = self.stretch;
        Span { file, start: start + range.start as u32, end: start + range.end as u32 }
    }
}

fn starts_identifier(character: char) -> bool {
    let is_currency = matches!(character, '$' | '¢'..='¥' | '\u{20A0}'..='\u{20C0}');
    is_currency || character == '_' || unicode_ident::is_xid_start(character)
}

fn continues_identifier(character: char) -> bool {
    starts_identifier(character) || unicode_ident::is_xid_continue(character)
}

fn lexical_error(span: Span, text: &str) -> Diagnostic {
    let unclosed = |what: &str, label: &str| {
        Diagnostic::error(span, format!("unclosed {what}")).with_label(label)
    };
    match text.chars().next().unwrap_or_default() {
        '"' if text.starts_with("\"\"\"") => unclosed("text block", "no `\"\"\"` ends it"),
        '"' => unclosed("string literal", "no `\"` ends it on this line"),
        '\'' => unclosed("character literal", "no `'` ends it on this line"),
        '/' => unclosed("comment", "no `*/` ends it"),
        character => {
            let code = format!("U+{:04X}", character as u32);
            let shown = match character {
                '\\' | '“' | '”' | '‘' | '’' => format!("`{character}`"),
                _ if character.escape_debug().len() == 1 => format!("`{character}` ({code})"),
                _ => code,
            };
            let error = Diagnostic::error(span, format!("illegal character {shown}"));
            match character {
                '“' | '”' => error.with_help("write a straight quote, `\"`"),
                '‘' | '’' => error.with_help("write a straight quote, `'`"),
                '–' | '—' | '−' => error.with_help("write a minus sign, `-`"),
                _ if character.is_whitespace() => error.with_help("write an ordinary space"),
                _ => error,
            }
        }
    }
}

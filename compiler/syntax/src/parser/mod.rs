//! A recursive-descent parser, one function a production. After an error it resumes at the next
//! statement or member. This file has the cursor over the tokens and the reporting of errors.

mod braces;
mod declaration;
mod expression;
mod lookahead;
mod modifiers;
mod primary;
mod statement;
mod switch;
mod types;

use rustc_hash::FxHashSet;

use crate::ast::{Block, Ident, MethodBody, Name, Unit};
use crate::lexer::{MAX_ERRORS, Token, Tokens};
use crate::{Diagnostic, FileId, Sources, Span};

/// The greatest height of a syntax tree, so that every later walk fits its stack.
const MAX_NESTING: u32 = 5000;

/// Parses a whole file. The method bodies of a library file wait for [`MethodBody::block`].
pub fn parse(sources: &Sources, file: FileId) -> Result<Unit, Vec<Diagnostic>> {
    let whole = Span { file, start: 0, end: sources[file].text.len() as u32 };
    Parser::run(sources, whole, |parser| {
        parser.skips_bodies = sources[file].is_library;
        let unit = parser.unit();
        if !parser.errors.is_empty()
            && !parser.has_given_up
            && let Some((cause, echoes)) = braces::unbalanced(&parser.tokens)
        {
            parser.errors.retain(|error| error.span().is_none_or(|span| span.start < echoes));
            parser.errors.push(cause);
        }
        Ok(unit)
    })
}

impl MethodBody {
    /// It can fail only in a library file.
    pub fn block(&self, sources: &Sources) -> Result<&Block, Vec<Diagnostic>> {
        if let Some(block) = self.block.get() {
            return Ok(block);
        }
        let block = Parser::run(sources, self.span, Parser::block)?;
        Ok(self.block.get_or_init(|| block))
    }
}

/// An error has been reported, and the production cannot go on.
struct Failed;

type Parsed<T> = Result<T, Failed>;

struct Parser<'a> {
    tokens: Tokens<'a>,
    cursor: usize,
    errors: Vec<Diagnostic>,
    /// The token at which the last error was found. Another error there would be its echo.
    failed_at: Option<usize>,
    has_given_up: bool,
    names: FxHashSet<Name>,
    skips_bodies: bool,
    depth: u32,
    /// The depth of the deepest node in the construct being parsed.
    deepest: u32,
}

impl<'a> Parser<'a> {
    fn run<T>(
        sources: &'a Sources,
        stretch: Span,
        production: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Result<T, Vec<Diagnostic>> {
        let mut errors = Vec::new();
        let mut parser = Parser {
            tokens: Tokens::of(sources, stretch, &mut errors),
            cursor: 0,
            has_given_up: errors.len() >= MAX_ERRORS,
            errors,
            failed_at: None,
            names: FxHashSet::default(),
            skips_bodies: false,
            depth: 0,
            deepest: 0,
        };
        match production(&mut parser) {
            Ok(tree) if parser.errors.is_empty() => Ok(tree),
            _ => Err(parser.errors),
        }
    }

    fn peek(&self) -> Token {
        self.ahead(0)
    }

    fn ahead(&self, count: usize) -> Token {
        if self.has_given_up { Token::End } else { self.tokens.token(self.cursor + count) }
    }

    fn at(&self, token: Token) -> bool {
        self.peek() == token
    }

    /// Whether the next token is this contextual keyword.
    fn at_word(&self, word: &str) -> bool {
        self.at(Token::Ident) && self.tokens.text(self.cursor) == word
    }

    fn span(&self) -> Span {
        self.tokens.span(self.cursor)
    }

    fn previous_span(&self) -> Span {
        self.tokens.span(self.cursor.saturating_sub(1))
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous_span())
    }

    fn bump(&mut self) -> Span {
        let span = self.span();
        self.cursor += usize::from(!self.at(Token::End));
        span
    }

    fn eat(&mut self, token: Token) -> bool {
        let is_there = self.at(token);
        self.cursor += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, token: Token) -> Parsed<Span> {
        if self.at(token) {
            return Ok(self.bump());
        }
        let wanted = format!("`{}`", token.spelling().unwrap_or_default());
        let Span { file, end, .. } = self.previous_span();
        let error = Diagnostic::error(Span { file, start: end, end }, self.complaint(&wanted));
        Err(self.fail(error.with_label(format!("{wanted} belongs here"))))
    }

    /// One that is missing at the end of a line is reported, and parsing goes on as if it were there.
    fn semicolon(&mut self) -> Parsed<()> {
        match self.expect(Token::Semicolon) {
            Err(Failed) if !self.at_line_start() && !self.at(Token::CloseBrace) => Err(Failed),
            _ => Ok(()),
        }
    }

    fn at_line_start(&self) -> bool {
        self.tokens.gap_before(self.cursor).contains('\n')
    }

    fn ident(&mut self) -> Parsed<Ident> {
        match self.peek() {
            Token::Ident => Ok(self.word()),
            Token::Underscore => Err(self.too_new("`_` as a name")),
            _ => Err(self.expected("a name")),
        }
    }

    /// Takes the next token, whatever its kind, as a name.
    fn word(&mut self) -> Ident {
        let text = self.tokens.text(self.cursor);
        let name = self.names.get(text).cloned().unwrap_or_else(|| {
            let name = Name::from(text);
            self.names.insert(name.clone());
            name
        });
        Ident { name, span: self.bump() }
    }

    /// One or more items with `separator` between them.
    fn separated<T>(
        &mut self,
        separator: Token,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `(a, b)`, or `()`.
    fn parenthesised_list<T>(
        &mut self,
        item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.expect(Token::OpenParen)?;
        let items = if self.at(Token::CloseParen) {
            Vec::new()
        } else {
            self.separated(Token::Comma, item)?
        };
        self.expect(Token::CloseParen)?;
        Ok(items)
    }

    /// Parses a child of the node being parsed.
    fn nested<T>(&mut self, production: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let outer_deepest = std::mem::replace(&mut self.deepest, self.depth);
        self.depth += 1;
        let outcome = self.sink().and_then(|()| production(self));
        self.depth -= 1;
        self.deepest = self.deepest.max(outer_deepest);
        outcome
    }

    /// What has been parsed of this construct becomes the child of a new node, as in `a + b + c`.
    fn sink(&mut self) -> Parsed<()> {
        self.deepest += 1;
        if self.deepest <= MAX_NESTING {
            return Ok(());
        }
        let message = format!("code nested more than {MAX_NESTING} levels deep is not supported");
        self.report(Diagnostic::unsupported(self.span(), message));
        self.has_given_up = true;
        Err(Failed)
    }

    fn complaint(&self, wanted: &str) -> String {
        let found = match self.peek() {
            Token::End => "the end of the file".to_owned(),
            Token::String | Token::TextBlock => "a string".to_owned(),
            token if token.is_keyword() => {
                format!("the keyword `{}`", self.tokens.text(self.cursor))
            }
            _ => format!("`{:.40}`", self.tokens.text(self.cursor)),
        };
        format!("expected {wanted}, found {found}")
    }

    fn expected(&mut self, wanted: &str) -> Failed {
        self.fail(Diagnostic::error(self.span(), self.complaint(wanted)))
    }

    fn too_new(&mut self, feature: &str) -> Failed {
        let message = format!("{feature} came after Java 17, and is not supported");
        self.fail(Diagnostic::unsupported(self.span(), message))
    }

    /// Reports that the next token does not fit, unless that follows from an earlier error.
    fn fail(&mut self, error: Diagnostic) -> Failed {
        let is_echo = self.failed_at.replace(self.cursor) == Some(self.cursor)
            || self.at(Token::Invalid)
            || self.at(Token::End) && !self.errors.is_empty();
        if !is_echo {
            self.report(error);
        }
        Failed
    }

    fn report(&mut self, error: Diagnostic) {
        if !self.has_given_up {
            self.errors.push(error);
            self.has_given_up = self.errors.len() >= MAX_ERRORS;
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::error(span, message));
    }

    /// Parses items until `is_end`, a closing brace or the end of the file. A broken one is skipped.
    fn recovering(
        &mut self,
        is_end: impl Fn(Token) -> bool,
        mut item: impl FnMut(&mut Self) -> Parsed<()>,
    ) {
        while !is_end(self.peek()) && !matches!(self.peek(), Token::CloseBrace | Token::End) {
            let start = self.cursor;
            if item(self).is_err() {
                self.skip_broken_item(start);
            }
        }
    }

    /// Moves past the `;` or the block that ends the statement or member that began at `start`.
    fn skip_broken_item(&mut self, start: usize) {
        let failure = self.cursor;
        let mut index = start;
        loop {
            let token = self.tokens.token(index);
            if token == Token::End || token == Token::CloseBrace && index >= failure {
                break;
            }
            let is_for_header = index > 0 && self.tokens.token(index - 1) == Token::For;
            let closer =
                self.tokens.closer(index).filter(|_| token == Token::OpenBrace || is_for_header);
            index = closer.unwrap_or(index) + 1;
            let goes_on = matches!(
                self.tokens.token(index),
                Token::Else
                    | Token::Catch
                    | Token::Finally
                    | Token::CloseParen
                    | Token::Comma
                    | Token::Dot
            );
            let is_last = match token {
                Token::Semicolon | Token::OpenBrace => !goes_on,
                // An unclosed literal has swallowed the semicolon.
                Token::Invalid => self.tokens.gap_before(index).contains('\n'),
                _ => false,
            };
            if is_last && index > failure {
                break;
            }
        }
        self.cursor = index.max(failure);
    }

    /// Takes the brace that closes the one at `open`.
    fn close_brace(&mut self, open: Span) -> Parsed<Span> {
        if self.eat(Token::CloseBrace) {
            return Ok(self.since(open));
        }
        let error = Diagnostic::error(self.span(), self.complaint("`}`"));
        Err(self.fail(error.with_related(open, "this brace is not closed")))
    }
}

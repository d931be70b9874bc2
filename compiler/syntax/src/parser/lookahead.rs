//! Looks ahead, without building anything, where Java's grammar needs more than one token.

use super::Parser;
use super::types::primitive;
use crate::lexer::Token;

/// Bounds the work spent on a run of comparisons that looks like type arguments.
const MAX_TYPE_DEPTH: u32 = 255;

impl Parser<'_> {
    /// Whether a type and then a name come next.
    pub(super) fn at_declaration(&self) -> bool {
        self.after_type(self.cursor, 0).is_some_and(|end| match self.tokens.token(end) {
            Token::Ident | Token::Underscore => true,
            // The declaration then says that a keyword is no name.
            next => next.is_keyword() && self.tokens.token(end + 1) == Token::Assign,
        })
    }

    /// Whether a result type, a name and a parenthesis come next.
    pub(super) fn at_method(&self) -> bool {
        let end = if self.at(Token::Void) {
            Some(self.cursor + 1)
        } else {
            self.after_type(self.cursor, 0)
        };
        end.is_some_and(|name| {
            self.tokens.token(name) == Token::Ident
                && self.tokens.token(name + 1) == Token::OpenParen
        })
    }

    /// Whether what comes next starts like a statement, and unlike any member.
    pub(super) fn at_statement(&self) -> bool {
        use Token::*;
        let follows_name = self.after_type(self.cursor, 0).map(|end| self.tokens.token(end));
        matches!(self.peek(), If | For | While | Do | Return | Try | Switch | Throw)
            || self.at(Ident) && matches!(follows_name, Some(OpenParen | Assign | PlusPlus))
    }

    pub(super) fn at_lambda(&self) -> bool {
        let last = match self.peek() {
            Token::Ident | Token::Underscore => Some(self.cursor),
            Token::OpenParen => self.tokens.closer(self.cursor),
            _ => None,
        };
        last.is_some_and(|last| self.tokens.token(last + 1) == Token::Arrow)
    }

    /// Whether the parenthesis that comes next opens a cast.
    pub(super) fn at_cast(&self) -> bool {
        let mut end = self.after_type(self.cursor + 1, 0);
        while let Some(and) = end.filter(|&end| self.tokens.token(end) == Token::And) {
            end = self.after_type(and + 1, 0);
        }
        end.filter(|&end| self.tokens.token(end) == Token::CloseParen).is_some_and(|end| {
            primitive(self.ahead(1)).is_some() || starts_operand(self.tokens.token(end + 1))
        })
    }

    /// Whether what comes next can only be a type, as in `int[]::new` or `Map.Entry[].class`.
    pub(super) fn at_type_operand(&self) -> bool {
        self.after_type(self.cursor, 0).is_some_and(|end| {
            let is_plain_name = self.tokens.token(end - 1) == Token::Ident;
            match self.tokens.token(end) {
                Token::ColonColon => !is_plain_name,
                Token::Dot => self.tokens.token(end + 1) == Token::Class,
                _ => false,
            }
        })
    }

    /// Whether `yield` comes next as a keyword, and not as a variable's name.
    pub(super) fn at_yield(&self) -> bool {
        self.at_word("yield")
            && match self.ahead(1) {
                Token::PlusPlus | Token::MinusMinus => self.ahead(2) != Token::Semicolon,
                Token::Plus | Token::Minus => true,
                next => starts_operand(next),
            }
    }

    /// The index that follows the type at `index`, if there is one.
    fn after_type(&self, index: usize, depth: u32) -> Option<usize> {
        let token = |index| self.tokens.token(index);
        let mut index = self.after_annotations(index);
        if primitive(token(index)).is_some() {
            index += 1;
        } else {
            loop {
                index = (token(index) == Token::Ident).then_some(index + 1)?;
                if token(index) == Token::Less {
                    index = self.after_type_arguments(index, depth + 1)?;
                }
                if token(index) != Token::Dot
                    || !matches!(token(index + 1), Token::Ident | Token::At)
                {
                    break;
                }
                index = self.after_annotations(index + 1);
            }
        }
        while let Some(end) = self.after_empty_brackets(index) {
            index = end;
        }
        Some(index)
    }

    pub(super) fn after_empty_brackets(&self, index: usize) -> Option<usize> {
        let open = self.after_annotations(index);
        let pair = (self.tokens.token(open), self.tokens.token(open + 1));
        (pair == (Token::OpenBracket, Token::CloseBracket)).then_some(open + 2)
    }

    fn after_type_arguments(&self, mut index: usize, depth: u32) -> Option<usize> {
        let token = |index| self.tokens.token(index);
        if depth > MAX_TYPE_DEPTH {
            return None;
        }
        loop {
            index = self.after_annotations(index + 1);
            index = match (token(index), token(index + 1)) {
                (Token::Question, Token::Extends | Token::Super) => {
                    self.after_type(index + 2, depth)?
                }
                (Token::Question, _) => index + 1,
                _ => self.after_type(index, depth)?,
            };
            if token(index) != Token::Comma {
                return (token(index) == Token::Greater).then_some(index + 1);
            }
        }
    }

    fn after_annotations(&self, mut index: usize) -> usize {
        let token = |index| self.tokens.token(index);
        while token(index) == Token::At && token(index + 1) == Token::Ident {
            index += 2;
            while token(index) == Token::Dot && token(index + 1) == Token::Ident {
                index += 2;
            }
            if token(index) == Token::OpenParen {
                index = self.tokens.closer(index).unwrap_or(index) + 1;
            }
        }
        index
    }
}

/// Whether the token starts an operand and cannot be an infix or postfix operator.
fn starts_operand(token: Token) -> bool {
    use Token::*;
    let is_literal = matches!(token, Number | Character | String | TextBlock | True | False | Null);
    is_literal
        || primitive(token).is_some()
        || matches!(token, Ident | OpenParen | Bang | Tilde | This | Super | New | Switch | Void)
}

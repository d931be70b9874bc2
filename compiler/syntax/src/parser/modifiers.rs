//! Modifiers and annotations.

use super::{Parsed, Parser};
use crate::ast::{Ident, Modifier, Modifiers};
use crate::lexer::Token;

impl Parser<'_> {
    pub(super) fn modifiers(&mut self) -> Parsed<Modifiers> {
        let mut modifiers = Modifiers::default();
        loop {
            let start = self.span();
            if self.at_annotation() {
                match &*self.annotation()?.name {
                    "Override" => modifiers.override_annotation = Some(self.since(start)),
                    "FunctionalInterface" => {
                        modifiers.functional_annotation = Some(self.since(start))
                    }
                    _ => {}
                }
            } else if let Some(modifier) = self.next_modifier() {
                self.cursor += if modifier == Modifier::NonSealed { 3 } else { 1 };
                if modifiers.has(modifier) {
                    self.error(start, format!("repeated modifier `{}`", modifier.name()));
                } else {
                    modifiers.written.push((modifier, self.since(start)));
                }
            } else {
                return Ok(modifiers);
            }
        }
    }

    pub(super) fn next_modifier(&self) -> Option<Modifier> {
        Some(match self.peek() {
            Token::Public => Modifier::Public,
            Token::Protected => Modifier::Protected,
            Token::Private => Modifier::Private,
            Token::Static => Modifier::Static,
            Token::Abstract => Modifier::Abstract,
            Token::Final => Modifier::Final,
            Token::Native => Modifier::Native,
            Token::Synchronized => Modifier::Synchronized,
            Token::Transient => Modifier::Transient,
            Token::Volatile => Modifier::Volatile,
            Token::Strictfp => Modifier::Strictfp,
            Token::Default => Modifier::Default,
            _ if self.at_word("sealed") && precedes_class(self.ahead(1)) => Modifier::Sealed,
            _ if self.at_word("non")
                && self.ahead(1) == Token::Minus
                && self.tokens.text(self.cursor + 2) == "sealed"
                && precedes_class(self.ahead(3)) =>
            {
                Modifier::NonSealed
            }
            _ => return None,
        })
    }

    /// The modifiers of a variable: whether it is `final`.
    pub(super) fn variable_modifiers(&mut self) -> Parsed<bool> {
        let modifiers = self.modifiers()?;
        Ok(self.only_final(&modifiers))
    }

    pub(super) fn only_final(&mut self, modifiers: &Modifiers) -> bool {
        for &(modifier, span) in &modifiers.written {
            if modifier != Modifier::Final {
                let message =
                    format!("a local variable or parameter cannot be `{}`", modifier.name());
                self.error(span, message);
            }
        }
        modifiers.has(Modifier::Final)
    }

    fn at_annotation(&self) -> bool {
        self.at(Token::At) && self.ahead(1) != Token::Interface
    }

    pub(super) fn annotations(&mut self) -> Parsed<()> {
        while self.at_annotation() {
            self.annotation()?;
        }
        Ok(())
    }

    /// Gives the annotation's simple name.
    fn annotation(&mut self) -> Parsed<Ident> {
        self.bump();
        let mut name = self.ident()?;
        while self.eat(Token::Dot) {
            name = self.ident()?;
        }
        if self.at(Token::OpenParen) {
            self.parenthesised_list(|parser| {
                if parser.at(Token::Ident) && parser.ahead(1) == Token::Assign {
                    parser.cursor += 2;
                }
                parser.element_value()
            })?;
        }
        Ok(name)
    }

    pub(super) fn element_value(&mut self) -> Parsed<()> {
        self.nested(|parser| match parser.peek() {
            Token::At => parser.annotation().map(drop),
            Token::OpenBrace => parser.braced_list(Parser::element_value).map(drop),
            _ => parser.expression().map(drop),
        })
    }
}

/// Whether the token can follow `sealed` used as a modifier.
fn precedes_class(token: Token) -> bool {
    use Token::*;
    matches!(
        token,
        Class
            | Interface
            | Enum
            | At
            | Public
            | Protected
            | Private
            | Static
            | Abstract
            | Final
            | Strictfp
    )
}

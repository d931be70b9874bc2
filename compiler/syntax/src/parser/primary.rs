//! Operands: literals, names, `new`, and the selections, calls and indices that follow them.

use super::types::primitive;
use super::{Parsed, Parser};
use crate::Diagnostic;
use crate::ast::*;
use crate::lexer::{Token, number, text};

impl Parser<'_> {
    pub(super) fn postfix(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = self.primary()?;
        let mut expr = self.node(start, kind);
        loop {
            let kind = match self.peek() {
                Token::Dot if self.at_constructor_keyword(1) => break,
                Token::Dot => self.selection(expr)?,
                Token::ColonColon => self.method_reference(expr)?,
                Token::OpenBracket => {
                    ExprKind::Index { array: Box::new(expr), index: Box::new(self.bracketed()?) }
                }
                token @ (Token::PlusPlus | Token::MinusMinus) => {
                    self.bump();
                    let is_increment = token == Token::PlusPlus;
                    ExprKind::Step { is_increment, is_prefix: false, target: Box::new(expr) }
                }
                _ => break,
            };
            expr = self.node(start, kind);
            self.sink()?;
        }
        Ok(expr)
    }

    fn bracketed(&mut self) -> Parsed<Expr> {
        self.bump();
        let expr = self.expression()?;
        self.expect(Token::CloseBracket)?;
        Ok(expr)
    }

    fn primary(&mut self) -> Parsed<ExprKind> {
        use Token::*;
        match self.peek() {
            Number | Character | String | TextBlock | True | False | Null => {
                Ok(self.literal(false))
            }
            OpenParen => Ok(ExprKind::Parenthesised(Box::new(self.parenthesised()?))),
            This | Super => self.this_or_super(None),
            New => self.creation(None),
            Switch => self.switch(false).map(ExprKind::Switch),
            Void if self.ahead(1) == Dot => self.type_operand(),
            token if (token == Ident || primitive(token).is_some()) && self.at_type_operand() => {
                self.type_operand()
            }
            Ident if self.ahead(1) == OpenParen => self.call(None, Vec::new()),
            Ident => Ok(ExprKind::Name(self.word())),
            _ => Err(self.expected("an expression")),
        }
    }

    pub(super) fn literal(&mut self, is_negated: bool) -> ExprKind {
        let written = self.tokens.text(self.cursor);
        let value = match self.peek() {
            Token::Number => number::value(written, is_negated).map_err(str::to_owned),
            Token::Character => text::character(written).map(Literal::Char),
            Token::String => text::string(written).map(Literal::String),
            Token::TextBlock => text::text_block(written).map(Literal::String),
            Token::Null => Ok(Literal::Null),
            token => Ok(Literal::Boolean(token == Token::True)),
        };
        let span = self.bump();
        ExprKind::Literal(value.unwrap_or_else(|message| {
            self.error(span, message);
            Literal::Null
        }))
    }

    fn this_or_super(&mut self, qualifier: Option<Type>) -> Parsed<ExprKind> {
        if self.eat(Token::This) {
            return Ok(ExprKind::This(qualifier));
        }
        self.bump();
        if !matches!(self.peek(), Token::Dot | Token::ColonColon) {
            return Err(self.expected("`.` after `super`"));
        }
        Ok(ExprKind::Super(qualifier))
    }

    fn type_operand(&mut self) -> Parsed<ExprKind> {
        let ty = self.type_or_void()?;
        if !self.eat(Token::Dot) {
            return Ok(ExprKind::Type(ty));
        }
        self.expect(Token::Class)?;
        Ok(ExprKind::ClassLiteral(ty))
    }

    fn selection(&mut self, target: Expr) -> Parsed<ExprKind> {
        self.bump();
        match self.peek() {
            Token::New => self.creation(Some(target)),
            Token::This | Token::Super => {
                let qualifier = self.as_type(&target)?;
                self.this_or_super(Some(qualifier))
            }
            next if next == Token::Less || self.ahead(1) == Token::OpenParen => {
                let type_args = self.type_arguments()?;
                self.call(Some(target), type_args)
            }
            _ => Ok(ExprKind::Select { target: Box::new(target), name: self.ident()? }),
        }
    }

    /// Reads a dotted name again as a type.
    fn as_type(&mut self, expr: &Expr) -> Parsed<Type> {
        let mut segments = Vec::new();
        let mut rest = Some(expr);
        while let Some(part) = rest {
            let name;
            (name, rest) = match &part.kind {
                ExprKind::Name(name) => (name, None),
                ExprKind::Select { target, name } => (name, Some(&**target)),
                _ => return Err(self.expected("a name")),
            };
            segments.push(Segment { name: name.clone(), args: None });
        }
        segments.reverse();
        Ok(Type { kind: TypeKind::Named(segments), span: expr.span })
    }

    fn call(&mut self, target: Option<Expr>, type_args: Vec<Type>) -> Parsed<ExprKind> {
        let name = self.ident()?;
        Ok(ExprKind::Call(Box::new(Call { target, type_args, name, args: self.arguments()? })))
    }

    pub(super) fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        self.parenthesised_list(Parser::expression)
    }

    fn method_reference(&mut self, target: Expr) -> Parsed<ExprKind> {
        self.bump();
        let type_args = self.type_arguments()?;
        let name = if self.at(Token::New) { self.word() } else { self.ident()? };
        Ok(ExprKind::MethodRef { target: Box::new(target), type_args, name })
    }

    fn creation(&mut self, outer: Option<Expr>) -> Parsed<ExprKind> {
        self.bump();
        let type_args = self.type_arguments()?;
        let ty = self.element_type(true)?;
        if matches!(self.peek(), Token::OpenBracket | Token::At) && outer.is_none() {
            return self.array_creation(ty);
        }
        if matches!(ty.kind, TypeKind::Primitive(_)) {
            return Err(self.expected("`[`"));
        }
        let args = self.arguments()?;
        let body = self.anonymous_body()?;
        Ok(ExprKind::New(Box::new(New { outer, type_args, ty, args, body })))
    }

    fn array_creation(&mut self, mut ty: Type) -> Parsed<ExprKind> {
        if let TypeKind::Named(segments) = &ty.kind
            && segments.iter().any(|segment| segment.args.as_ref().is_some_and(Vec::is_empty))
        {
            self.error(ty.span, "an array cannot be created with `<>`");
        }
        let mut lengths = Vec::new();
        self.annotations()?;
        while self.at(Token::OpenBracket) && self.ahead(1) != Token::CloseBracket {
            lengths.push(self.bracketed()?);
            ty = self.array_of(ty)?;
        }
        let ty = self.dimensions(ty)?;
        let mistake = match (lengths.is_empty(), self.peek()) {
            (true, Token::OpenBrace) => {
                let init = Some(Box::new(self.variable_initialiser()?));
                return Ok(ExprKind::NewArray { ty, lengths, init });
            }
            (true, _) => "a new array needs a length or a list of elements",
            (false, Token::OpenBrace) => {
                "a new array takes a length or a list of elements, not both"
            }
            (false, Token::OpenBracket) => "a length cannot follow an empty `[]`",
            (false, _) => return Ok(ExprKind::NewArray { ty, lengths, init: None }),
        };
        Err(self.fail(Diagnostic::error(ty.span, mistake)))
    }

    /// What follows `=` in a declaration, if that comes next.
    pub(super) fn initialiser(&mut self) -> Parsed<Option<Expr>> {
        self.eat(Token::Assign).then(|| self.variable_initialiser()).transpose()
    }

    fn variable_initialiser(&mut self) -> Parsed<Expr> {
        if !self.at(Token::OpenBrace) {
            return self.expression();
        }
        let start = self.span();
        let elements = self.nested(|parser| parser.braced_list(Parser::variable_initialiser))?;
        Ok(self.node(start, ExprKind::ArrayInit(elements)))
    }

    /// `{a, b}`, perhaps with a last comma.
    pub(super) fn braced_list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.bump();
        let mut items = Vec::new();
        if !self.eat(Token::Comma) {
            while !self.at(Token::CloseBrace) {
                items.push(item(self)?);
                if !self.eat(Token::Comma) {
                    break;
                }
            }
        }
        self.expect(Token::CloseBrace)?;
        Ok(items)
    }
}

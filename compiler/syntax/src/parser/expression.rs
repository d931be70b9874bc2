//! Expressions made with operators, and lambdas.

use super::{Parsed, Parser};
use crate::Span;
use crate::ast::*;
use crate::lexer::{Token, number};

/// An infix operator, which may be spelled with several tokens.
struct Infix {
    /// `None` for `=`.
    op: Option<BinaryOp>,
    assigns: bool,
    length: usize,
}

const RELATIONAL: u8 = 7;

fn precedence(op: BinaryOp) -> u8 {
    use BinaryOp::*;
    match op {
        Or => 1,
        And => 2,
        BitOr => 3,
        BitXor => 4,
        BitAnd => 5,
        Eq | Ne => 6,
        Lt | Le | Gt | Ge => RELATIONAL,
        Shl | Shr | UnsignedShr => 8,
        Add | Sub => 9,
        Mul | Div | Rem => 10,
    }
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.nested(Parser::assignment)
    }

    pub(super) fn parenthesised(&mut self) -> Parsed<Expr> {
        self.expect(Token::OpenParen)?;
        let expr = self.expression()?;
        self.expect(Token::CloseParen)?;
        Ok(expr)
    }

    /// A node that reaches from `start` to the last token taken.
    pub(super) fn node(&self, start: Span, kind: ExprKind) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    fn assignment(&mut self) -> Parsed<Expr> {
        if self.at_lambda() {
            return self.lambda();
        }
        let target = self.conditional(true)?;
        let Some(Infix { op, assigns: true, length }) = self.next_infix() else {
            return Ok(target);
        };
        let op_span = self.take_operator(length)?;
        let value = Box::new(self.expression()?);
        Ok(self
            .node(target.span, ExprKind::Assign { op, op_span, target: Box::new(target), value }))
    }

    /// In a case label an arrow ends the expression, so there is no lambda.
    pub(super) fn conditional(&mut self, allows_lambda: bool) -> Parsed<Expr> {
        let condition = self.binary(0)?;
        if !self.eat(Token::Question) {
            return Ok(condition);
        }
        let then = Box::new(self.expression()?);
        self.expect(Token::Colon)?;
        let otherwise = Box::new(self.nested(|parser| {
            if allows_lambda && parser.at_lambda() {
                parser.lambda()
            } else {
                parser.conditional(allows_lambda)
            }
        })?);
        let start = condition.span;
        Ok(self
            .node(start, ExprKind::Conditional { condition: Box::new(condition), then, otherwise }))
    }

    /// Takes the operators that bind more tightly than `floor`.
    fn binary(&mut self, floor: u8) -> Parsed<Expr> {
        let mut left = self.unary()?;
        loop {
            left = match self.next_infix() {
                Some(Infix { op: Some(op), assigns: false, length }) if precedence(op) > floor => {
                    let op_span = self.take_operator(length)?;
                    let right = Box::new(self.nested(|parser| parser.binary(precedence(op)))?);
                    self.node(
                        left.span,
                        ExprKind::Binary { op, op_span, left: Box::new(left), right },
                    )
                }
                None if self.at(Token::InstanceOf) && RELATIONAL > floor => {
                    self.instance_of(left)?
                }
                _ => return Ok(left),
            };
        }
    }

    fn take_operator(&mut self, length: usize) -> Parsed<Span> {
        let start = self.span();
        self.sink()?;
        self.cursor += length;
        Ok(self.since(start))
    }

    fn next_infix(&self) -> Option<Infix> {
        use BinaryOp::*;
        let (op, assigns) = match self.peek() {
            Token::Assign => return Some(Infix { op: None, assigns: true, length: 1 }),
            Token::Greater => return Some(self.infix_from_greater()),
            Token::OrOr => (Or, false),
            Token::AndAnd => (And, false),
            Token::Equal => (Eq, false),
            Token::NotEqual => (Ne, false),
            Token::Less => (Lt, false),
            Token::LessEqual => (Le, false),
            token @ (Token::Or | Token::OrAssign) => (BitOr, token != Token::Or),
            token @ (Token::Caret | Token::CaretAssign) => (BitXor, token != Token::Caret),
            token @ (Token::And | Token::AndAssign) => (BitAnd, token != Token::And),
            token @ (Token::ShiftLeft | Token::ShiftLeftAssign) => (Shl, token != Token::ShiftLeft),
            token @ (Token::Plus | Token::PlusAssign) => (Add, token != Token::Plus),
            token @ (Token::Minus | Token::MinusAssign) => (Sub, token != Token::Minus),
            token @ (Token::Star | Token::StarAssign) => (Mul, token != Token::Star),
            token @ (Token::Slash | Token::SlashAssign) => (Div, token != Token::Slash),
            token @ (Token::Percent | Token::PercentAssign) => (Rem, token != Token::Percent),
            _ => return None,
        };
        Some(Infix { op: Some(op), assigns, length: 1 })
    }

    fn infix_from_greater(&self) -> Infix {
        let is_joined = |ahead: usize, token| {
            self.ahead(ahead) == token && self.tokens.gap_before(self.cursor + ahead).is_empty()
        };
        let count = 1 + (1..3).take_while(|&ahead| is_joined(ahead, Token::Greater)).count();
        let has_equals = is_joined(count, Token::Assign);
        let op = match count {
            1 if has_equals => BinaryOp::Ge,
            1 => BinaryOp::Gt,
            2 => BinaryOp::Shr,
            _ => BinaryOp::UnsignedShr,
        };
        Infix {
            op: Some(op),
            assigns: has_equals && count > 1,
            length: count + usize::from(has_equals),
        }
    }

    fn instance_of(&mut self, operand: Expr) -> Parsed<Expr> {
        self.take_operator(1)?;
        let is_final = self.variable_modifiers()?;
        let ty = self.ty()?;
        if self.at(Token::OpenParen) {
            return Err(self.too_new("a record pattern"));
        }
        let name = (is_final || self.at(Token::Ident)).then(|| self.ident()).transpose()?;
        let binding = name.map(|name| Box::new(Binding { is_final, name }));
        Ok(self
            .node(operand.span, ExprKind::InstanceOf { operand: Box::new(operand), ty, binding }))
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let op = match self.peek() {
            Token::Minus
                if self.ahead(1) == Token::Number
                    && number::is_decimal_integer(self.tokens.text(self.cursor + 1)) =>
            {
                self.bump();
                let literal = self.literal(true);
                return Ok(self.node(start, literal));
            }
            Token::Plus => UnaryOp::Plus,
            Token::Minus => UnaryOp::Minus,
            Token::Bang => UnaryOp::Not,
            Token::Tilde => UnaryOp::Complement,
            token @ (Token::PlusPlus | Token::MinusMinus) => {
                self.bump();
                let target = Box::new(self.nested(Parser::unary)?);
                let is_increment = token == Token::PlusPlus;
                return Ok(
                    self.node(start, ExprKind::Step { is_increment, is_prefix: true, target })
                );
            }
            Token::OpenParen if self.at_cast() => return self.cast(),
            _ => return self.postfix(),
        };
        self.bump();
        let operand = Box::new(self.nested(Parser::unary)?);
        Ok(self.node(start, ExprKind::Unary { op, operand }))
    }

    fn cast(&mut self) -> Parsed<Expr> {
        let start = self.bump();
        let types = self.separated(Token::And, Parser::ty)?;
        self.expect(Token::CloseParen)?;
        let is_primitive = matches!(types[0].kind, TypeKind::Primitive(_));
        let production =
            if !is_primitive && self.at_lambda() { Parser::lambda } else { Parser::unary };
        let operand = Box::new(self.nested(production)?);
        Ok(self.node(start, ExprKind::Cast { types, operand }))
    }

    fn lambda(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let params = match self.peek() {
            Token::OpenParen => self.parenthesised_list(Parser::lambda_parameter)?,
            _ => vec![self.lambda_parameter()?],
        };
        if let Some(odd) = params.iter().find(|param| param.ty.is_some() != params[0].ty.is_some())
        {
            self.error(odd.name.span, "give a type to all of a lambda's parameters, or to none");
        }
        let arrow = self.expect(Token::Arrow)?;
        let body = match self.peek() {
            Token::OpenBrace => LambdaBody::Block(self.block()?),
            _ => LambdaBody::Expr(self.expression()?),
        };
        Ok(self.node(start, ExprKind::Lambda(Box::new(Lambda { params, arrow, body }))))
    }

    fn lambda_parameter(&mut self) -> Parsed<Local> {
        let is_final = self.variable_modifiers()?;
        if self.at_word("var") && self.ahead(1) == Token::Ident {
            self.bump();
        }
        if matches!(self.ahead(1), Token::Comma | Token::CloseParen | Token::Arrow) {
            return Ok(Local { is_final, ty: None, name: self.ident()?, init: None });
        }
        let Param { ty, name, .. } = self.parameter()?.ok_or_else(|| self.expected("a name"))?;
        Ok(Local { is_final, ty: Some(ty), name, init: None })
    }
}

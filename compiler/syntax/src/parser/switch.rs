//! Switch statements and switch expressions.

use super::{Parsed, Parser};

use crate::ast::{ArmBody, Expr, StmtKind, Switch, SwitchArm};
use crate::lexer::Token;

impl Parser<'_> {
    pub(super) fn switch_statement(&mut self) -> Parsed<StmtKind> {
        self.switch(true).map(StmtKind::Switch)
    }

    pub(super) fn switch(&mut self, is_statement: bool) -> Parsed<Box<Switch>> {
        let start = self.bump();
        let selector = self.parenthesised()?;
        let open = self.expect(Token::OpenBrace)?;
        let mut arms = Vec::new();
        self.recovering(
            |_| false,
            |parser| {
                arms.push(parser.switch_arm(is_statement)?);
                Ok(())
            },
        );
        self.close_brace(open)?;
        let has_colon = |arm: &SwitchArm| matches!(arm.body, ArmBody::Statements(_));
        if let Some(other) = arms.iter().find(|arm| has_colon(arm) != has_colon(&arms[0])) {
            self.error(other.span, "one switch cannot mix `case ... ->` with `case ...:`");
        }
        Ok(Box::new(Switch { selector, arms, span: self.since(start) }))
    }

    fn switch_arm(&mut self, is_statement: bool) -> Parsed<SwitchArm> {
        let start = self.span();
        let labels = if self.eat(Token::Case) {
            self.separated(Token::Comma, Parser::case_label)?
        } else if self.eat(Token::Default) {
            Vec::new()
        } else {
            return Err(self.expected("`case`, `default` or `}`"));
        };
        let span = self.since(start);
        let body = if !self.eat(Token::Arrow) {
            self.expect(Token::Colon)?;
            ArmBody::Statements(
                self.statements(|next| matches!(next, Token::Case | Token::Default)),
            )
        } else if matches!(self.peek(), Token::OpenBrace | Token::Throw) {
            ArmBody::ArrowStmt(self.statement()?)
        } else {
            let value = self.expression()?;
            let value = if is_statement { self.as_statement(value) } else { value };
            self.semicolon()?;
            ArmBody::ArrowExpr(value)
        };
        Ok(SwitchArm { labels, span, body })
    }

    fn case_label(&mut self) -> Parsed<Expr> {
        if self.at_declaration() || self.at(Token::Null) {
            return Err(self.too_new("a pattern or `null` as a case label"));
        }
        self.nested(|parser| parser.conditional(false))
    }
}

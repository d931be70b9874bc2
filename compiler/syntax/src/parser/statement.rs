//! Blocks, statements and local variables.

use super::{Parsed, Parser};
use crate::Diagnostic;
use crate::ast::*;
use crate::lexer::Token;

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Parsed<Block> {
        let open = self.expect(Token::OpenBrace)?;
        let stmts = self.statements(|_| false);
        Ok(Block { stmts, span: self.close_brace(open)? })
    }

    pub(super) fn statements(&mut self, is_end: impl Fn(Token) -> bool) -> Vec<Stmt> {
        let mut stmts = Vec::new();
        self.recovering(is_end, |parser| {
            stmts.push(parser.statement()?);
            Ok(())
        });
        stmts
    }

    pub(super) fn statement(&mut self) -> Parsed<Stmt> {
        self.spanned_statement(Parser::statement_kind)
    }

    fn spanned_statement(&mut self, kind: fn(&mut Self) -> Parsed<StmtKind>) -> Parsed<Stmt> {
        let start = self.span();
        let kind = self.nested(kind)?;
        Ok(Stmt { kind, span: self.since(start) })
    }

    /// The body of a loop, an `if` or a label.
    fn substatement(&mut self) -> Parsed<Box<Stmt>> {
        let stmt = self.statement()?;
        if matches!(stmt.kind, StmtKind::Locals(_) | StmtKind::Class(_)) {
            self.report(
                Diagnostic::error(stmt.span, "a declaration is not allowed here")
                    .with_help("put it in braces"),
            );
        }
        Ok(Box::new(stmt))
    }

    fn statement_kind(&mut self) -> Parsed<StmtKind> {
        match self.peek() {
            Token::OpenBrace => self.block().map(StmtKind::Block),
            Token::If => self.if_statement(),
            Token::While => self.while_statement(),
            Token::For => self.for_statement(),
            Token::Try => self.try_statement(),
            Token::Switch => self.switch_statement(),
            Token::Synchronized if self.ahead(1) == Token::OpenParen => {
                self.bump();
                Ok(StmtKind::Synchronized { lock: self.parenthesised()?, body: self.block()? })
            }
            Token::Ident if self.ahead(1) == Token::Colon => {
                let label = self.word();
                self.bump();
                Ok(StmtKind::Labelled { label, body: self.substatement()? })
            }
            Token::Else => self.orphan("if"),
            Token::Catch | Token::Finally => self.orphan("try"),
            Token::Case | Token::Default => self.orphan("switch"),
            Token::Void if self.at_method() => self.local_declaration(),
            _ if self.next_modifier().is_some() || self.at(Token::At) || self.at_class() => {
                self.local_declaration()
            }
            _ => {
                let kind = self.simple_statement()?;
                self.semicolon()?;
                Ok(kind)
            }
        }
    }

    fn orphan(&mut self, parent: &str) -> Parsed<StmtKind> {
        let message = format!("`{}` without `{parent}`", self.tokens.text(self.cursor));
        Err(self.fail(Diagnostic::error(self.span(), message)))
    }

    /// A statement that ends in a semicolon, up to that.
    fn simple_statement(&mut self) -> Parsed<StmtKind> {
        if self.at_yield() {
            self.bump();
            return self.expression().map(StmtKind::Yield);
        }
        if self.eat(Token::Break) {
            Ok(StmtKind::Break(self.label()))
        } else if self.eat(Token::Continue) {
            Ok(StmtKind::Continue(self.label()))
        } else if self.eat(Token::Return) {
            self.expression_unless(Token::Semicolon).map(StmtKind::Return)
        } else if self.eat(Token::Throw) {
            self.expression().map(StmtKind::Throw)
        } else if self.eat(Token::Assert) {
            let condition = self.expression()?;
            let message = self.eat(Token::Colon).then(|| self.expression()).transpose()?;
            Ok(StmtKind::Assert { condition, message: message.map(Box::new) })
        } else if self.eat(Token::Do) {
            let body = self.substatement()?;
            self.expect(Token::While)?;
            Ok(StmtKind::Do { body, condition: self.parenthesised()? })
        } else if self.at(Token::Semicolon) {
            Ok(StmtKind::Empty)
        } else if self.at_declaration() {
            self.locals(false).map(StmtKind::Locals)
        } else {
            self.call_or_assignment()
        }
    }

    fn label(&mut self) -> Option<Ident> {
        self.at(Token::Ident).then(|| self.word())
    }

    fn expression_unless(&mut self, end: Token) -> Parsed<Option<Expr>> {
        (!self.at(end) && !self.at(Token::CloseBrace)).then(|| self.expression()).transpose()
    }

    fn call_or_assignment(&mut self) -> Parsed<StmtKind> {
        if self.at(Token::Less) || self.at_constructor_keyword(0) {
            return self.constructor_call(None);
        }
        let expr = self.expression()?;
        // An expression stops before `.super(`.
        if self.eat(Token::Dot) {
            return self.constructor_call(Some(expr));
        }
        Ok(StmtKind::Expr(self.as_statement(expr)))
    }

    pub(super) fn at_constructor_keyword(&self, ahead: usize) -> bool {
        matches!(self.ahead(ahead), Token::This | Token::Super)
            && self.ahead(ahead + 1) == Token::OpenParen
    }

    fn constructor_call(&mut self, outer: Option<Expr>) -> Parsed<StmtKind> {
        let type_args = self.type_arguments()?;
        let is_super = outer.is_some() || !self.eat(Token::This);
        if is_super {
            self.expect(Token::Super)?;
        }
        let args = self.arguments()?;
        Ok(StmtKind::ConstructorCall(Box::new(ConstructorCall {
            is_super,
            outer,
            type_args,
            args,
        })))
    }

    pub(super) fn as_statement(&mut self, expr: Expr) -> Expr {
        if !expr.is_statement() {
            self.fail(
                Diagnostic::error(expr.span, "not a statement")
                    .with_label("this value is never used")
                    .with_note("only an assignment, a call, `new`, `++` or `--` can stand alone"),
            );
        }
        expr
    }

    fn statement_expression(&mut self) -> Parsed<Expr> {
        let expr = self.expression()?;
        Ok(self.as_statement(expr))
    }

    fn local_declaration(&mut self) -> Parsed<StmtKind> {
        let modifiers = self.modifiers()?;
        if self.at_class() {
            return Ok(StmtKind::Class(Box::new(self.class(modifiers)?)));
        }
        if self.at_method() {
            return Err(self.fail(Diagnostic::error(
                self.span(),
                "a method cannot be declared inside another",
            )));
        }
        let is_final = self.only_final(&modifiers);
        let locals = self.locals(is_final)?;
        self.semicolon()?;
        Ok(StmtKind::Locals(locals))
    }

    fn locals(&mut self, is_final: bool) -> Parsed<Vec<Local>> {
        let ty = self.type_or_var()?;
        let locals = self.separated(Token::Comma, |parser| parser.local(is_final, ty.clone()))?;
        if let (None, [_, second, ..]) = (ty, &locals[..]) {
            self.error(second.name.span, "`var` declares one variable at a time");
        }
        Ok(locals)
    }

    fn local(&mut self, is_final: bool, ty: Option<Type>) -> Parsed<Local> {
        let name = self.ident()?;
        let ty = self.declarator_type(ty, name.span)?;
        Ok(Local { is_final, ty, name, init: self.initialiser()? })
    }

    fn if_statement(&mut self) -> Parsed<StmtKind> {
        self.bump();
        let condition = self.parenthesised()?;
        let then = self.substatement()?;
        let otherwise = self.eat(Token::Else).then(|| self.substatement()).transpose()?;
        Ok(StmtKind::If { condition, then, otherwise })
    }

    fn while_statement(&mut self) -> Parsed<StmtKind> {
        self.bump();
        Ok(StmtKind::While { condition: self.parenthesised()?, body: self.substatement()? })
    }

    fn for_statement(&mut self) -> Parsed<StmtKind> {
        self.bump();
        self.expect(Token::OpenParen)?;
        let mut init = self.for_init()?;
        if let [Stmt { kind: StmtKind::Locals(locals), .. }] = &mut init[..]
            && let [Local { init: None, .. }] = locals[..]
            && self.eat(Token::Colon)
        {
            let variable = Box::new(locals.remove(0));
            let iterable = self.expression()?;
            self.expect(Token::CloseParen)?;
            return Ok(StmtKind::ForEach { variable, iterable, body: self.substatement()? });
        }
        self.expect(Token::Semicolon)?;
        let condition = self.expression_unless(Token::Semicolon)?;
        self.expect(Token::Semicolon)?;
        let update = match self.peek() {
            Token::CloseParen => Vec::new(),
            _ => self.separated(Token::Comma, Parser::statement_expression)?,
        };
        self.expect(Token::CloseParen)?;
        Ok(StmtKind::For { init, condition, update, body: self.substatement()? })
    }

    fn for_init(&mut self) -> Parsed<Vec<Stmt>> {
        if self.at(Token::Semicolon) {
            Ok(Vec::new())
        } else if self.at_variable() {
            Ok(vec![self.spanned_statement(|parser| {
                let is_final = parser.variable_modifiers()?;
                parser.locals(is_final).map(StmtKind::Locals)
            })?])
        } else {
            self.separated(Token::Comma, |parser| {
                parser.spanned_statement(|parser| parser.statement_expression().map(StmtKind::Expr))
            })
        }
    }

    fn at_variable(&self) -> bool {
        matches!(self.peek(), Token::Final | Token::At) || self.at_declaration()
    }

    fn try_statement(&mut self) -> Parsed<StmtKind> {
        let keyword = self.bump();
        let resources = if self.eat(Token::OpenParen) { self.resources()? } else { Vec::new() };
        let body = self.block()?;
        let mut catches = Vec::new();
        while self.eat(Token::Catch) {
            catches.push(self.catch_clause()?);
        }
        let finally = self.eat(Token::Finally).then(|| self.block()).transpose()?;
        if resources.is_empty() && catches.is_empty() && finally.is_none() {
            self.error(keyword, "`try` needs a `catch`, a `finally` or a resource");
        }
        Ok(StmtKind::Try(Box::new(Try { resources, body, catches, finally })))
    }

    /// Each resource encloses those after it, as a nested `try` would.
    fn resources(&mut self) -> Parsed<Vec<Resource>> {
        let mut resources = vec![self.resource()?];
        while self.eat(Token::Semicolon) && !self.at(Token::CloseParen) {
            self.sink()?;
            resources.push(self.resource()?);
        }
        self.expect(Token::CloseParen)?;
        Ok(resources)
    }

    fn resource(&mut self) -> Parsed<Resource> {
        if !self.at_variable() {
            let expr = self.expression()?;
            if !matches!(expr.kind, ExprKind::Name(_) | ExprKind::Select { .. } | ExprKind::This(_))
            {
                self.error(expr.span, "a resource must be a variable, or declare one");
            }
            return Ok(Resource::Existing(expr));
        }
        let is_final = self.variable_modifiers()?;
        let ty = self.type_or_var()?;
        let local = self.local(is_final, ty)?;
        if local.init.is_none() {
            self.expect(Token::Assign)?;
        }
        Ok(Resource::Declared(local))
    }

    fn catch_clause(&mut self) -> Parsed<Catch> {
        self.expect(Token::OpenParen)?;
        let is_final = self.variable_modifiers()?;
        let types = self.separated(Token::Or, Parser::ty)?;
        let name = self.ident()?;
        self.expect(Token::CloseParen)?;
        Ok(Catch { is_final, types, name, body: self.block()? })
    }
}

//! Statements: blocks, declarations, `if`, and the jumps.

use uma_syntax::{Diagnostic, Span, ast};

use super::conversions::without_implicit_cast;
use super::declarations::check_class;
use super::expressions::keyword;
use super::{Checker, Code, invalid, report_large_type};
use crate::symbols::{LocalId, ScopeKind};
use crate::tree::{Block, Expr, Stmt, StmtKind, TargetId};
use crate::types::Type;

impl<'a> Checker<'_, 'a> {
    pub(super) fn block(&mut self, block: &'a ast::Block) -> Block {
        let statements = self.scoped(|checker| checker.statements(&block.stmts));
        Block { statements, end: block.span.last_byte() }
    }

    /// What they declare stays in scope.
    pub(super) fn statements(&mut self, syntax: &'a [ast::Stmt]) -> Vec<Stmt> {
        let mut checked = Vec::with_capacity(syntax.len());
        for statement in syntax {
            match &statement.kind {
                ast::StmtKind::Locals(locals) => {
                    for local in locals {
                        let (id, value) = self.local(local, local.is_final);
                        checked
                            .push(Stmt { kind: StmtKind::Local(id, value), span: local.name.span });
                    }
                }
                ast::StmtKind::Class(class) => checked.push(self.local_class(class)),
                _ => {
                    let mut bindings = Vec::new();
                    checked.push(self.statement_with_bindings(statement, &mut bindings));
                    self.bind_all(&bindings);
                }
            }
            report_large_type(self, self.first_word(statement.span));
        }
        checked
    }

    pub(super) fn statement(&mut self, syntax: &'a ast::Stmt) -> Stmt {
        self.statement_with_bindings(syntax, &mut Vec::new())
    }

    /// `bindings` receives the pattern variables that are in scope after the statement.
    fn statement_with_bindings(
        &mut self,
        syntax: &'a ast::Stmt,
        bindings: &mut Vec<LocalId>,
    ) -> Stmt {
        use ast::StmtKind as Syntax;
        let span = self.first_word(syntax.span);
        let kind = match &syntax.kind {
            Syntax::Empty => StmtKind::Empty,
            Syntax::Block(block) => StmtKind::Block(self.block(block)),
            Syntax::Locals(_) | Syntax::Class(_) => {
                self.misplaced(span, "a declaration is not allowed here")
            }
            Syntax::Expr(expr) => return self.expression_statement(expr),
            Syntax::ConstructorCall(_) => self.misplaced(
                span,
                "`this(...)` or `super(...)` must be the first statement of a constructor",
            ),
            Syntax::If { condition, then, otherwise } => {
                self.if_statement(condition, then, otherwise.as_deref(), bindings)
            }
            Syntax::While { .. }
            | Syntax::Do { .. }
            | Syntax::For { .. }
            | Syntax::ForEach { .. } => {
                self.scoped(|checker| checker.loop_statement(&syntax.kind, span, bindings))
            }
            Syntax::Labelled { label, body } => self.labelled(label, body, bindings),
            Syntax::Switch(switch) => self.switch_statement(switch),
            Syntax::Break(label) => self
                .jump_target(label.as_ref(), false, span)
                .map_or(StmtKind::Empty, StmtKind::Break),
            Syntax::Continue(label) => self
                .jump_target(label.as_ref(), true, span)
                .map_or(StmtKind::Empty, StmtKind::Continue),
            Syntax::Yield(value) => self.yield_statement(value, span),
            Syntax::Return(value) => self.return_statement(value.as_ref(), span),
            Syntax::Throw(exception) => self.throw_statement(exception),
            Syntax::Try(attempt) => self.try_statement(attempt),
            Syntax::Synchronized { lock, body } => {
                let value = self.value(lock);
                if value.ty.is_primitive() || value.ty == Type::NULL {
                    self.error(
                        span,
                        format!("only an object can be locked, not `{}`", self.show(value.ty)),
                    );
                }
                StmtKind::Synchronized(value, self.block(body))
            }
            Syntax::Assert { condition, message } => StmtKind::Assert(
                self.test(condition).expr,
                message.as_ref().map(|message| self.value(message)),
            ),
        };
        Stmt { kind, span }
    }

    fn first_word(&self, span: Span) -> Span {
        let text = self.sources().text(span);
        let end = text.find(|c: char| !c.is_alphanumeric()).unwrap_or(text.len());
        keyword(span, &text[..end.max(text.chars().next().map_or(0, char::len_utf8))])
    }

    fn misplaced(&self, span: Span, message: &str) -> StmtKind {
        self.error(span, message);
        StmtKind::Empty
    }

    pub(super) fn expression_statement(&mut self, syntax: &'a ast::Expr) -> Stmt {
        Stmt {
            kind: StmtKind::Expr(without_implicit_cast(self.expression(syntax))),
            span: self.place(syntax),
        }
    }

    /// Declares a variable, and gives its initial value.
    pub(super) fn local(
        &mut self,
        syntax: &'a ast::Local,
        is_final: bool,
    ) -> (LocalId, Option<Expr>) {
        let (local, value) = match &syntax.ty {
            Some(ty) => {
                let ty = self.resolve(ty);
                let local = self.declare(&syntax.name, ty, is_final);
                (local, syntax.init.as_ref().map(|init| self.initial_value(init, ty)))
            }
            None => {
                let value = self.inferred_value(syntax);
                let ty = self.project_upward(value.ty);
                (self.declare(&syntax.name, ty, is_final), Some(self.convert(value, ty)))
            }
        };
        if let Some(value) = value.as_ref().filter(|value| is_final && value.ty == self[local].ty)
            && let Some(constant) = value.constant()
        {
            self[local].constant.get_or_init(|| constant.clone());
        }
        (local, value)
    }

    fn inferred_value(&mut self, syntax: &'a ast::Local) -> Expr {
        let name = &syntax.name;
        let value = self.scoped(|checker| {
            checker.enter(ScopeKind::Inferring(&name.name));
            syntax.init.as_ref().map(|init| checker.value(init))
        });
        let reason = match value {
            Some(value) if value.ty != Type::NULL => return value,
            Some(_) => "`null` could have any type",
            None => "it has no initialiser",
        };
        self.fail(
            Diagnostic::error(name.span, format!("cannot infer the type of `{}`", name.name))
                .with_label(reason),
        )
    }

    fn local_class(&mut self, syntax: &'a ast::Class) -> Stmt {
        let earlier = self.own_scopes().find_map(|kind| match *kind {
            ScopeKind::LocalClass(class) if self[class].name == &*syntax.name.name => Some(class),
            _ => None,
        });
        if let Some(earlier) = earlier {
            self.report_duplicate("class", &syntax.name, self[earlier].span);
        }
        let (class, scope) = self.enter_local_class(syntax, self.scope);
        self.scope = scope;
        check_class(self.symbols, class);
        Stmt { kind: StmtKind::Class(class), span: syntax.name.span }
    }

    fn if_statement(
        &mut self,
        condition: &'a ast::Expr,
        then: &'a ast::Stmt,
        otherwise: Option<&'a ast::Stmt>,
        bindings: &mut Vec<LocalId>,
    ) -> StmtKind {
        let test = self.test(condition);
        let then = self.with_bindings(&test.when_true, |checker| checker.statement(then));
        let otherwise =
            otherwise.map(|s| self.with_bindings(&test.when_false, |checker| checker.statement(s)));
        if !test.when_true.is_empty() || !test.when_false.is_empty() {
            match (
                then.completes_normally(),
                otherwise.as_ref().is_none_or(Stmt::completes_normally),
            ) {
                (true, false) => *bindings = test.when_true,
                (false, true) => *bindings = test.when_false,
                _ => {}
            }
        }
        StmtKind::If(test.expr, Box::new(then), otherwise.map(Box::new))
    }

    fn labelled(
        &mut self,
        label: &'a ast::Ident,
        body: &'a ast::Stmt,
        bindings: &mut Vec<LocalId>,
    ) -> StmtKind {
        let mut scopes = self.own_scopes().take_while(|kind| !matches!(kind, ScopeKind::Lambda));
        if scopes.any(|kind| matches!(kind, ScopeKind::Label { name, .. } if **name == *label.name))
        {
            self.error(label.span, format!("the label `{}` is already in use", label.name));
        }
        use ast::StmtKind::{Do, For, ForEach, While};
        let is_on_loop =
            matches!(body.kind, While { .. } | Do { .. } | For { .. } | ForEach { .. });
        let target = self.new_target();
        let body = self.scoped(|checker| {
            checker.enter(ScopeKind::Label { name: &label.name, target, is_on_loop });
            checker.statement_with_bindings(body, bindings)
        });
        if !bindings.is_empty() && body.breaks_to(target) {
            bindings.clear();
        }
        StmtKind::Labelled(target, Box::new(body))
    }

    fn jump_target(
        &self,
        label: Option<&ast::Ident>,
        is_continue: bool,
        span: Span,
    ) -> Option<TargetId> {
        let word = if is_continue { "continue" } else { "break" };
        let mut last_loop = None;
        let mut problem = None;
        for kind in self.own_scopes() {
            match *kind {
                ScopeKind::Loop(target) if label.is_none() => return Some(target),
                ScopeKind::Loop(target) => last_loop = Some(target),
                ScopeKind::Switch(target) if label.is_none() && !is_continue => {
                    return Some(target);
                }
                ScopeKind::Label { name, target, is_on_loop }
                    if label.is_some_and(|l| *l.name == *name) =>
                {
                    if !is_continue || is_on_loop {
                        return if is_continue { last_loop } else { Some(target) };
                    }
                    problem = Some(format!("`{name}` does not label a loop"));
                    break;
                }
                ScopeKind::SwitchExpression(_) => {
                    problem = Some(format!("`{word}` cannot leave a switch expression"));
                    break;
                }
                ScopeKind::Lambda => break,
                _ => {}
            }
        }
        self.error(
            span,
            problem.unwrap_or_else(|| match label {
                Some(label) => format!("cannot find the label `{}`", label.name),
                None => format!(
                    "`{word}` is not inside a loop{}",
                    if is_continue { "" } else { " or a switch" }
                ),
            }),
        );
        None
    }

    /// The innermost lambda or switch expression.
    fn result_scope(&self) -> Option<&ScopeKind<'a>> {
        self.own_scopes()
            .find(|kind| matches!(kind, ScopeKind::Lambda | ScopeKind::SwitchExpression(_)))
    }

    /// Adds to `results`, and gives the placeholder.
    fn pending_result(&mut self, value: &'a ast::Expr) -> Expr {
        let result = self.operand(value);
        self.results.push(result);
        invalid(value.span)
    }

    pub(super) fn yield_statement(&mut self, value: &'a ast::Expr, span: Span) -> StmtKind {
        match self.result_scope() {
            Some(&ScopeKind::SwitchExpression(target)) => {
                StmtKind::Yield(target, self.pending_result(value))
            }
            _ => self.misplaced(span, "`yield` is not inside a switch expression"),
        }
    }

    fn return_statement(&mut self, value: Option<&'a ast::Expr>, span: Span) -> StmtKind {
        let method = match (self.result_scope(), self.code) {
            (Some(ScopeKind::Lambda), _) => {
                return StmtKind::Return(value.map(|value| self.pending_result(value)));
            }
            (Some(_), _) => {
                return self.misplaced(span, "`return` cannot leave a switch expression");
            }
            _ if self.is_compact_constructor() => {
                return self.misplaced(span, "a compact constructor cannot `return`");
            }
            (None, Code::Method(method)) => method,
            (None, _) => return self.misplaced(span, "`return` is not inside a method"),
        };
        let (name, result) = (self[method].name, self.signature(method).result);
        let problem = match (value, result) {
            (None, Type::VOID | Type::ERROR) => return StmtKind::Return(None),
            (Some(value), Type::VOID) => {
                Diagnostic::error(self.place(value), format!("`{name}` cannot return a value"))
            }
            (Some(value), _) => return StmtKind::Return(Some(self.assigned(value, result))),
            (None, _) => Diagnostic::error(
                span,
                format!("`{name}` has to return a value of type `{}`", self.show(result)),
            ),
        };
        self.report(self.with_declaration(problem, self[method].span));
        StmtKind::Return(None)
    }
}

/// Puts `values` in place of the placeholders of a lambda's or switch expression's statements.
pub(super) fn fill_results(statements: &mut [Stmt], values: &mut impl Iterator<Item = Expr>) {
    for statement in statements {
        match &mut statement.kind {
            StmtKind::Return(Some(placeholder)) | StmtKind::Yield(_, placeholder) => {
                if let Some(value) = values.next() {
                    *placeholder = value;
                }
            }
            StmtKind::Block(block) | StmtKind::Synchronized(_, block) => {
                fill_results(&mut block.statements, values)
            }
            StmtKind::If(_, then, otherwise) => {
                for branch in std::iter::once(then).chain(otherwise) {
                    fill_results(std::slice::from_mut(branch), values);
                }
            }
            StmtKind::Loop(repeated) => {
                fill_results(std::slice::from_mut(&mut repeated.body), values)
            }
            StmtKind::Labelled(_, body) => fill_results(std::slice::from_mut(body), values),
            StmtKind::Switch(switch) => {
                switch.cases.iter_mut().for_each(|case| fill_results(&mut case.statements, values))
            }
            StmtKind::Try(attempt) => {
                let catches = attempt.catches.iter_mut().map(|catch| &mut catch.body);
                for block in
                    std::iter::once(&mut attempt.body).chain(catches).chain(&mut attempt.finally)
                {
                    fill_results(&mut block.statements, values);
                }
            }
            _ => {}
        }
    }
}

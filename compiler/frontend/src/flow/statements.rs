//! The flow of control through statements.

use uma_syntax::{Diagnostic, Span};

use super::Flow;
use super::state::State;
use crate::tree::{Block, Constant, Expr, Loop, Stmt, StmtKind, Switch, TargetId};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Jump {
    Break(TargetId),
    Continue(TargetId),
    /// Each `yield` makes two: one for a value that is true, and one for false.
    Yield(TargetId, bool),
    Return(Span),
}

impl Flow<'_, '_> {
    pub(super) fn block(&mut self, block: &Block) {
        let mark = self.variables.mark();
        // The stores that end a record's constructor are placed at its closing brace.
        let is_written =
            |stmt: &&Stmt| stmt.span != block.end || !matches!(stmt.kind, StmtKind::Expr(_));
        block.statements.iter().filter(is_written).for_each(|stmt| self.stmt(stmt));
        self.variables.end_scope(mark);
    }

    fn stmt(&mut self, stmt: &Stmt) {
        if !std::mem::replace(&mut self.state.is_reachable, true) {
            self.error(stmt.span, "unreachable statement");
            self.frame.has_unreachable_code = true;
        }
        self.watch(stmt);
        self.reached_stmt(stmt);
    }

    fn reached_stmt(&mut self, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::Empty => {}
            StmtKind::Block(block) => self.block(block),
            StmtKind::Expr(expr) => self.expr(expr),
            StmtKind::Local(local, None) => _ = self.declare(*local),
            StmtKind::Local(local, value) => self.declare_with(*local, value.as_ref()),
            StmtKind::Class(class) => self.class(*class),
            StmtKind::ConstructorCall(call) => {
                call.outer.iter().chain(&call.args).for_each(|arg| self.expr(arg));
                self.throws(&call.throws, stmt.span);
            }
            StmtKind::If(condition, then, otherwise) => {
                let skipped = self.condition(condition);
                self.stmt(then);
                let after_then = self.switch_to(skipped);
                otherwise.iter().for_each(|otherwise| self.stmt(otherwise));
                self.state.join(&after_then);
            }
            StmtKind::Loop(repeated) => {
                self.breakable(repeated.target, |this| this.repetition(repeated))
            }
            StmtKind::Switch(switch) => {
                self.breakable(switch.target, |this| this.cases(switch, false))
            }
            StmtKind::Labelled(target, body) => self.breakable(*target, |this| this.stmt(body)),
            StmtKind::Break(target) => self.jump(Jump::Break(*target)),
            StmtKind::Continue(target) => self.jump(Jump::Continue(*target)),
            StmtKind::Yield(target, value) => {
                let otherwise = self.condition(value);
                self.frame.jumps.push((Jump::Yield(*target, false), otherwise));
                self.jump(Jump::Yield(*target, true));
            }
            StmtKind::Return(value) => {
                value.iter().for_each(|value| self.expr(value));
                self.jump(Jump::Return(stmt.span));
            }
            StmtKind::Throw(exception) => self.throw(exception, stmt.span),
            StmtKind::Try(attempt) => self.attempt(attempt),
            StmtKind::Assert(condition, message) => {
                let disabled = self.state.clone();
                let failed = self.condition(condition);
                let passed = self.switch_to(failed);
                message.iter().for_each(|message| self.expr(message));
                self.state = disabled;
                self.state.join(&passed);
            }
            StmtKind::Synchronized(lock, body) => {
                self.expr(lock);
                self.block(body);
            }
        }
    }

    fn jump(&mut self, jump: Jump) {
        self.frame.jumps.push((jump, std::mem::take(&mut self.state)));
    }

    /// Takes the jumps like `wanted` from those after the first `pending`, and joins their states.
    pub(super) fn arrivals(&mut self, pending: usize, wanted: Jump) -> State {
        let mut joined = State::default();
        for (_, state) in self.frame.jumps.extract_if(pending.., |(jump, _)| *jump == wanted) {
            joined.join(&state);
        }
        joined
    }

    fn breakable(&mut self, target: TargetId, visit: impl FnOnce(&mut Self)) {
        let pending = self.frame.jumps.len();
        visit(self);
        let broken = self.arrivals(pending, Jump::Break(target));
        self.state.join(&broken);
    }

    fn repetition(&mut self, repeated: &Loop) {
        let scope = self.variables.mark();
        repeated.init.iter().for_each(|stmt| self.reached_stmt(stmt));
        let (iteration, pending) = (self.variables.mark(), self.frame.jumps.len());
        let condition = repeated.condition.as_ref();
        let tested_first = repeated.tests_first.then(|| self.loop_test(condition));
        self.stmt(&repeated.body);
        let continued = self.arrivals(pending, Jump::Continue(repeated.target));
        self.state.join(&continued);
        repeated.update.iter().for_each(|stmt| self.reached_stmt(stmt));
        let finished = tested_first.unwrap_or_else(|| self.loop_test(condition));
        self.repeat(iteration);
        self.state = finished;
        // The variable of a pattern in a `while`'s condition may stay in scope.
        if !repeated.init.is_empty() {
            self.variables.end_scope(scope);
        }
    }

    /// Like `condition`, but the way that a constant never takes is unreachable.
    fn loop_test(&mut self, condition: Option<&Expr>) -> State {
        let Some(condition) = condition else { return State::default() };
        match condition.constant() {
            Some(Constant::Boolean(true)) => State::default(),
            Some(_) => std::mem::take(&mut self.state),
            None => self.condition(condition),
        }
    }

    pub(super) fn cases(&mut self, switch: &Switch, is_expression: bool) {
        let scope = self.variables.mark();
        self.expr(&switch.selector);
        let mut selected = std::mem::take(&mut self.state);
        let unmatched = selected.clone();
        selected.is_reachable = true;
        for (index, case) in switch.cases.iter().enumerate() {
            let start = self.variables.mark();
            self.state.join(&selected);
            case.statements.iter().for_each(|stmt| self.stmt(stmt));
            self.variables.declared_since(start).for_each(|slot| selected.declare(slot));
            let is_end = case.breaks || index + 1 == switch.cases.len();
            if is_end && is_expression && self.state.is_reachable {
                let span = match case.statements.last() {
                    Some(Stmt { kind: StmtKind::Block(block), .. }) if case.breaks => block.end,
                    _ => switch.end,
                };
                self.errors.push(
                    Diagnostic::error(span, "this case of a switch expression gives no value")
                        .with_help("end it with `yield` or `throw`"),
                );
            }
            if is_end && self.state.is_reachable {
                self.jump(if is_expression {
                    Jump::Yield(switch.target, true)
                } else {
                    Jump::Break(switch.target)
                });
            }
        }
        if !switch.cases.iter().any(|case| case.is_default) {
            self.state = unmatched;
        }
        self.variables.end_scope(scope);
    }
}

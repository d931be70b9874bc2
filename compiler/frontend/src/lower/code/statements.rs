//! Statements and loops.

use uma_mil::Terminator;
use uma_syntax::Span;

use super::Emitter;
use super::exceptions::{Exit, Scope, Target};
use crate::tree::{Block, Expr, Loop, Stmt, StmtKind};
use crate::walk::{Node, Walk};

impl<'s> Emitter<'_, 's, '_> {
    pub(super) fn block(&mut self, block: &'s Block) {
        self.stmts(&block.statements);
    }

    pub(super) fn stmts(&mut self, stmts: &'s [Stmt]) {
        stmts.iter().for_each(|stmt| self.stmt(stmt));
    }

    fn stmt(&mut self, stmt: &'s Stmt) {
        if self.has_failed(stmt.span) {
            return;
        }
        if !self.code.is_live() {
            return self.skip(stmt);
        }
        self.at(stmt.span, |this| {
            this.watch(stmt);
            this.live_stmt(stmt);
        });
    }

    /// A loop is listed even if it never runs.
    fn skip(&mut self, stmt: &Stmt) {
        let list = |node| {
            if let Node::Stmt(Stmt { kind: StmtKind::Loop(_), span }) = node {
                self.lowering.loop_site(*span, self.function);
            }
        };
        Walk(list).stmt(stmt);
    }

    fn live_stmt(&mut self, stmt: &'s Stmt) {
        match &stmt.kind {
            StmtKind::Empty | StmtKind::Class(_) | StmtKind::Local(_, None) => {}
            StmtKind::Assert(..) => self.skip(stmt),
            StmtKind::Block(block) => self.block(block),
            StmtKind::Expr(expr) => _ = self.expr(expr),
            StmtKind::Local(local, Some(value)) => {
                let value = self.expr(value);
                self.set_local(*local, value);
            }
            StmtKind::ConstructorCall(call) => self.constructor_call(call),
            StmtKind::If(condition, then, otherwise) => {
                self.if_stmt(condition, then, otherwise.as_deref())
            }
            StmtKind::Loop(repeated) => self.loop_stmt(repeated, stmt.span),
            StmtKind::Switch(switch) => self.switch(switch, None),
            StmtKind::Labelled(id, body) => {
                let end = self.code.block();
                let target = Target { id: *id, end, next_iteration: None, result: None };
                self.within(Scope::Target(target), |this| this.stmt(body));
                self.code.continue_in(end);
            }
            StmtKind::Break(id) => self.leave(*id, Exit::Break),
            StmtKind::Continue(id) => self.leave(*id, Exit::Continue),
            StmtKind::Yield(id, value) => {
                let value = self.expr(value);
                self.leave(*id, Exit::Yield(value));
            }
            StmtKind::Return(value) => {
                let value = value.as_ref().map(|value| self.expr(value));
                self.clean_up_to(0);
                self.code.terminate(Terminator::Return(value));
            }
            StmtKind::Throw(exception) => {
                let exception = self.non_null(exception);
                self.code.throw(exception);
            }
            StmtKind::Try(guarded) => self.try_stmt(guarded),
            StmtKind::Synchronized(lock, body) => {
                self.non_null(lock);
                self.block(body);
            }
        }
    }

    fn if_stmt(&mut self, condition: &'s Expr, then: &'s Stmt, otherwise: Option<&'s Stmt>) {
        let (then_block, end) = (self.code.block(), self.code.block());
        let otherwise_block = otherwise.map_or(end, |_| self.code.block());
        self.condition(condition, then_block, otherwise_block);
        self.code.enter(then_block);
        self.stmt(then);
        if let Some(otherwise) = otherwise {
            self.code.jump(end);
            self.code.enter(otherwise_block);
            self.stmt(otherwise);
        }
        self.code.continue_in(end);
    }

    fn loop_stmt(&mut self, repeated: &'s Loop, keyword: Span) {
        self.stmts(&repeated.init);
        let [header, next_iteration, end] = [(); 3].map(|()| self.code.block());
        self.code.continue_in(header);
        self.code.mark_loop(self.lowering.loop_site(keyword, self.function));
        let test = |this: &mut Self| {
            if let Some(condition) = &repeated.condition {
                let holds = this.code.block();
                this.condition(condition, holds, end);
                this.code.enter(holds);
            }
        };
        if repeated.tests_first {
            test(self);
        }
        let target =
            Target { id: repeated.target, end, next_iteration: Some(next_iteration), result: None };
        self.within(Scope::Target(target), |this| this.stmt(&repeated.body));
        self.code.continue_in(next_iteration);
        self.stmts(&repeated.update);
        if !repeated.tests_first {
            test(self);
        }
        self.code.jump(header);
        self.code.enter(end);
    }
}

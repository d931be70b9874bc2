//! Visits the parts of a typed tree in evaluation order.

use crate::tree::{Block, Expr, ExprKind, Initialiser, New, Stmt, StmtKind, Switch};

#[derive(Clone, Copy)]
pub(crate) enum Node<'t> {
    Stmt(&'t Stmt),
    Expr(&'t Expr),
}

/// Calls a function on each node, before the node's parts. It enters lambdas, but not classes.
pub(crate) struct Walk<F>(pub F);

impl<'t, F: FnMut(Node<'t>)> Walk<F> {
    pub fn initialiser(&mut self, initialiser: &'t Initialiser) {
        match initialiser {
            Initialiser::Field(_, value) => self.expr(value),
            Initialiser::Block(block) => self.block(block),
        }
    }

    pub fn block(&mut self, block: &'t Block) {
        self.stmts(&block.statements);
    }

    fn stmts(&mut self, stmts: impl IntoIterator<Item = &'t Stmt>) {
        stmts.into_iter().for_each(|stmt| self.stmt(stmt));
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'t Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    pub fn stmt(&mut self, stmt: &'t Stmt) {
        (self.0)(Node::Stmt(stmt));
        match &stmt.kind {
            StmtKind::Empty | StmtKind::Class(_) | StmtKind::Break(_) | StmtKind::Continue(_) => {}
            StmtKind::Block(block) => self.block(block),
            StmtKind::Expr(value) | StmtKind::Yield(_, value) | StmtKind::Throw(value) => {
                self.expr(value)
            }
            StmtKind::Local(_, value) | StmtKind::Return(value) => self.exprs(value),
            StmtKind::ConstructorCall(call) => self.construction(call),
            StmtKind::If(condition, then, otherwise) => {
                self.expr(condition);
                self.stmt(then);
                self.stmts(otherwise.as_deref());
            }
            StmtKind::Loop(repeated) => {
                self.stmts(&repeated.init);
                self.exprs(&repeated.condition);
                self.stmt(&repeated.body);
                self.stmts(&repeated.update);
            }
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Labelled(_, body) => self.stmt(body),
            StmtKind::Try(guarded) => {
                self.exprs(guarded.resources.iter().map(|resource| &resource.value));
                self.block(&guarded.body);
                self.exprs(guarded.resources.iter().rev().map(|resource| &resource.close));
                let catches = guarded.catches.iter().map(|catch| &catch.body);
                catches.chain(&guarded.finally).for_each(|block| self.block(block));
            }
            StmtKind::Assert(condition, message) => {
                self.expr(condition);
                self.exprs(message);
            }
            StmtKind::Synchronized(lock, body) => {
                self.expr(lock);
                self.block(body);
            }
        }
    }

    pub fn expr(&mut self, expr: &'t Expr) {
        (self.0)(Node::Expr(expr));
        match &expr.kind {
            ExprKind::Switch(switch) => self.switch(switch),
            ExprKind::Lambda(lambda) => {
                self.exprs(lambda.bound.iter().map(|bound| &bound.1));
                self.block(&lambda.body);
            }
            _ => for_each_operand(expr, |operand| self.expr(operand)),
        }
    }

    fn switch(&mut self, switch: &'t Switch) {
        self.expr(&switch.selector);
        self.stmts(switch.cases.iter().flat_map(|case| &case.statements));
    }

    fn construction(&mut self, new: &'t New) {
        self.exprs(new.outer.iter().chain(&new.args));
    }
}

/// The expressions directly inside `expr`, but for those of a switch or a lambda.
pub(crate) fn for_each_operand<'t>(expr: &'t Expr, mut visit: impl FnMut(&'t Expr)) {
    use ExprKind::*;
    match &expr.kind {
        Invalid
        | Null
        | Constant(_)
        | Local(_)
        | This(_)
        | Static { .. }
        | ClassLiteral(_)
        | Current
        | Switch(_)
        | Lambda(_) => {}
        Field { object: a, .. }
        | Length(a)
        | CloneArray(a)
        | Unary(_, a)
        | Convert(a)
        | Cast { value: a, .. }
        | NonNull(a)
        | InstanceOf { value: a, .. } => visit(a),
        Element { array: a, index: b }
        | Binary(_, a, b)
        | Assign { target: a, value: b }
        | Update { target: a, value: b, .. }
        | Sequence(a, b) => [a, b].into_iter().for_each(|operand| visit(operand)),
        Conditional(a, b, c) => [a, b, c].into_iter().for_each(|operand| visit(operand)),
        NewArray(operands) | ArrayOf(operands) | Concat(operands) => {
            operands.iter().for_each(visit)
        }
        Call(call) => call.receiver.iter().chain(&call.args).for_each(visit),
        New(new) => new.outer.iter().chain(&new.args).for_each(visit),
    }
}

//! `try` statements, and the jumps that pass through them. A `finally` block, or the closing of a
//! resource, is copied onto each way out.

use uma_mil::{Block, Comparison, Constant, Op, Ty, Value};

use super::Emitter;
use crate::lower::ssa::Variable;
use crate::tree::{self, Catch, Resource, TargetId, Try};

/// A statement around the code being written, as a jump sees it.
#[derive(Clone, Copy)]
pub(super) enum Scope<'s> {
    Target(Target),
    /// With the handler that is in force around the statement.
    Cleanup(Cleanup<'s>, Option<Block>),
}

#[derive(Clone, Copy)]
pub(super) struct Target {
    pub id: TargetId,
    pub end: Block,
    pub next_iteration: Option<Block>,
    /// That of a switch expression.
    pub result: Option<Variable>,
}

#[derive(Clone, Copy)]
pub(super) enum Cleanup<'s> {
    Finally(&'s tree::Block),
    Close(&'s Resource),
}

pub(super) enum Exit {
    Break,
    Continue,
    Yield(Value),
}

impl<'s> Emitter<'_, 's, '_> {
    pub(super) fn within(&mut self, scope: Scope<'s>, emit: impl FnOnce(&mut Self)) {
        self.scopes.push(scope);
        emit(self);
        self.scopes.pop();
    }

    pub(super) fn leave(&mut self, id: TargetId, exit: Exit) {
        let (depth, target) = (self.scopes.iter().enumerate().rev())
            .find_map(|(depth, scope)| match scope {
                Scope::Target(target) if target.id == id => Some((depth, *target)),
                _ => None,
            })
            .expect("a jump lies inside its target");
        self.clean_up_to(depth);
        if let (Exit::Yield(value), Some(result)) = (&exit, target.result) {
            self.code.write(result, *value);
        }
        let next_iteration = target.next_iteration.filter(|_| matches!(exit, Exit::Continue));
        self.code.jump(next_iteration.unwrap_or(target.end));
    }

    /// Runs the cleanups of the scopes from the innermost to the one at `depth`.
    pub(super) fn clean_up_to(&mut self, depth: usize) {
        let handler = self.code.handler;
        let mut left = Vec::new();
        while self.scopes.len() > depth {
            left.extend(self.scopes.pop());
            if let Some(&Scope::Cleanup(cleanup, outer_handler)) = left.last() {
                self.code.handler = outer_handler;
                self.clean_up(cleanup);
            }
        }
        self.scopes.extend(left.into_iter().rev());
        self.code.handler = handler;
    }

    fn clean_up(&mut self, cleanup: Cleanup<'s>) {
        match cleanup {
            Cleanup::Finally(block) => self.block(block),
            Cleanup::Close(resource) => {
                let end = self.code.block();
                let (object, null) =
                    (self.local(resource.local), self.code.constant(Constant::Null));
                let is_open = self.code.compare(Comparison::Ne, object, null);
                self.code.require(is_open, end);
                self.expr(&resource.close);
                self.code.continue_in(end);
            }
        }
    }

    /// Writes `body`, and `handle` for the exception that escapes from it. Control goes on after
    /// whichever completes.
    pub(super) fn guarded(
        &mut self,
        body: impl FnOnce(&mut Self),
        handle: impl FnOnce(&mut Self, Value),
    ) {
        let (handler, end) = (self.code.block(), self.code.block());
        let outer = self.code.handler.replace(handler);
        body(self);
        self.code.handler = outer;
        self.code.jump(end);
        self.code.enter(handler);
        let exception = self.code.value(Op::Catch, Ty::Ref);
        handle(self, exception);
        self.code.continue_in(end);
    }

    fn with_cleanup(&mut self, cleanup: Cleanup<'s>, body: impl FnOnce(&mut Self)) {
        let scope = Scope::Cleanup(cleanup, self.code.handler);
        self.guarded(
            |this| this.within(scope, body),
            |this, exception| {
                this.clean_up_after(cleanup, exception);
                this.code.throw(exception);
            },
        );
        self.clean_up(cleanup);
    }

    fn clean_up_after(&mut self, cleanup: Cleanup<'s>, exception: Value) {
        if let Cleanup::Finally(_) = cleanup {
            return self.clean_up(cleanup);
        }
        self.guarded(
            |this| this.clean_up(cleanup),
            |this, suppressed| {
                let add = this.lowering.library_method("Throwable", "addSuppressed");
                this.call_direct(add, [exception, suppressed]);
            },
        );
    }

    pub(super) fn try_stmt(&mut self, stmt: &'s Try) {
        let body = |this: &mut Self| this.with_resources(&stmt.resources, &stmt.body);
        let caught = |this: &mut Self| match stmt.catches[..] {
            [] => body(this),
            _ => this.guarded(body, |this, exception| this.catches(&stmt.catches, exception)),
        };
        match &stmt.finally {
            Some(finally) => self.with_cleanup(Cleanup::Finally(finally), caught),
            None => caught(self),
        }
    }

    fn with_resources(&mut self, resources: &'s [Resource], body: &'s tree::Block) {
        let Some((first, rest)) = resources.split_first() else {
            return self.block(body);
        };
        let value = self.expr(&first.value);
        self.set_local(first.local, value);
        self.with_cleanup(Cleanup::Close(first), |this| this.with_resources(rest, body));
    }

    fn catches(&mut self, catches: &'s [Catch], exception: Value) {
        let end = self.code.block();
        for catch in catches {
            let (matched, unmatched) = (self.code.block(), self.code.block());
            for &(ty, span) in &catch.classes {
                self.at(span, |this| {
                    let (class, next) = (this.lowering.class_of_type(ty), this.code.block());
                    let fits =
                        this.code.value(Op::InstanceOf { object: exception, class }, Ty::I32);
                    this.code.branch(fits, matched, next);
                    this.code.enter(next);
                });
            }
            self.code.jump(unmatched);
            self.code.enter(matched);
            self.set_local(catch.local, exception);
            self.block(&catch.body);
            self.code.jump(end);
            self.code.enter(unmatched);
        }
        self.code.throw(exception);
        self.code.enter(end);
    }
}

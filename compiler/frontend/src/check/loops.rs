//! Loops. An enhanced `for` becomes the basic one that JLS 14.14.2 defines it by.

use uma_syntax::{Diagnostic, Span, ast};

use super::conditions::Condition;
use super::operands::Operand;
use super::operators::integer;
use super::{Checker, invalid};
use crate::symbols::{LocalId, ScopeKind};
use crate::tree::{BinaryOp, Block, Expr, ExprKind, Loop, Stmt, StmtKind, TargetId};
use crate::types::Type;

/// How an enhanced `for` goes through its elements.
struct Walk {
    init: Vec<Stmt>,
    has_next: Expr,
    next: Expr,
    update: Vec<Stmt>,
}

impl<'a> Checker<'_, 'a> {
    /// `bindings` receives the pattern variables that are in scope after the loop.
    pub(super) fn loop_statement(
        &mut self,
        syntax: &'a ast::StmtKind,
        span: Span,
        bindings: &mut Vec<LocalId>,
    ) -> StmtKind {
        let target = self.new_target();
        let (mut init, mut update) = (Vec::new(), Vec::new());
        let tests_first = !matches!(syntax, ast::StmtKind::Do { .. });
        let (test, body) = match syntax {
            ast::StmtKind::While { condition, body } => {
                let test = self.test(condition);
                self.bind_all(&test.when_true);
                (Some(test), self.loop_body(body, target))
            }
            ast::StmtKind::Do { body, condition } => {
                let body = self.loop_body(body, target);
                (Some(self.test(condition)), body)
            }
            ast::StmtKind::For { init: first, condition, update: steps, body } => {
                init = self.statements(first);
                let test = condition.as_ref().map(|condition| self.test(condition));
                test.iter().for_each(|test| self.bind_all(&test.when_true));
                update = steps.iter().map(|step| self.expression_statement(step)).collect();
                (test, self.loop_body(body, target))
            }
            ast::StmtKind::ForEach { variable, iterable, body } => {
                return self.for_each(variable, iterable, body, target, span);
            }
            _ => return StmtKind::Empty,
        };
        let condition = test.map(|Condition { expr, when_false, .. }| {
            if !when_false.is_empty() && !body.breaks_to(target) {
                *bindings = when_false;
            }
            expr
        });
        StmtKind::Loop(Box::new(Loop { tests_first, target, init, condition, update, body }))
    }

    fn loop_body(&mut self, body: &'a ast::Stmt, target: TargetId) -> Stmt {
        self.scoped(|checker| {
            checker.enter(ScopeKind::Loop(target));
            checker.statement(body)
        })
    }

    fn for_each(
        &mut self,
        variable: &'a ast::Local,
        iterable: &'a ast::Expr,
        body: &'a ast::Stmt,
        target: TargetId,
        span: Span,
    ) -> StmtKind {
        let (place, source) = (self.place(iterable), self.value(iterable));
        let Walk { init, has_next, next, update } = match self.element_of(source.ty) {
            Some(element) => self.walk_array(source, element, span),
            None => self.walk_iterable(source, place, span),
        };
        let ty = variable
            .ty
            .as_ref()
            .map_or_else(|| self.project_upward(next.ty), |ty| self.resolve(ty));
        let value = self.assign_operand(Operand { span: place, ..Operand::typed(next) }, ty);
        let local = self.declare(&variable.name, ty, variable.is_final);
        let declaration =
            Stmt { kind: StmtKind::Local(local, Some(value)), span: variable.name.span };
        let block = Block {
            statements: vec![declaration, self.loop_body(body, target)],
            end: body.span.last_byte(),
        };
        let body = Stmt { kind: StmtKind::Block(block), span };
        StmtKind::Loop(Box::new(Loop {
            tests_first: true,
            target,
            init,
            condition: Some(has_next),
            update,
            body,
        }))
    }

    fn hold(&self, value: Expr, span: Span) -> (LocalId, Stmt) {
        let local = self.hidden_local(value.ty, span);
        (local, Stmt { kind: StmtKind::Local(local, Some(value)), span })
    }

    fn walk_array(&self, source: Expr, element: Type, span: Span) -> Walk {
        let ((array, hold_array), (index, hold_index)) =
            (self.hold(source, span), self.hold(integer(0, span), span));
        let read = |local| Box::new(self.read_local(local, span));
        let length = Expr { kind: ExprKind::Length(read(array)), ty: Type::INT, span };
        let step = self.stepped(*read(index), true, false, span);
        Walk {
            init: vec![hold_array, hold_index],
            has_next: self.binary(BinaryOp::Lt, *read(index), length, span),
            next: Expr {
                kind: ExprKind::Element { array: read(array), index: read(index) },
                ty: self.capture(element),
                span,
            },
            update: vec![Stmt { kind: StmtKind::Expr(step), span }],
        }
    }

    fn walk_iterable(&mut self, source: Expr, place: Span, span: Span) -> Walk {
        let site = self.capture(self.outermost_bound(source.ty));
        let iterable = self.as_super(site, self.lang("Iterable"));
        if iterable.is_none() && site != Type::ERROR {
            let message = format!("cannot loop over `{}`", self.show(source.ty));
            let source = ["toCharArray", "entrySet"]
                .into_iter()
                .find(|name| !self.methods_of(site, name).is_empty());
            let help = source.map(|name| format!("loop over its `{name}()`"));
            self.report(Diagnostic {
                help,
                ..Diagnostic::error(place, message).with_label("expected an array or an `Iterable`")
            });
        }
        let Some(iterable) = iterable else {
            return Walk {
                init: Vec::new(),
                has_next: invalid(span),
                next: invalid(span),
                update: Vec::new(),
            };
        };

        let iterator = self.implied_call(source, iterable, "iterator", span);
        let (cursor, hold_cursor) = self.hold(iterator, span);
        let mut call =
            |name| self.implied_call(self.read_local(cursor, span), self[cursor].ty, name, span);
        Walk {
            init: vec![hold_cursor],
            has_next: call("hasNext"),
            next: call("next"),
            update: Vec::new(),
        }
    }
}

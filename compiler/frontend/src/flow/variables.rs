//! Definite assignment, and the rules for final and effectively final variables. What is assigned
//! at the watched statement is noted here too.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use uma_syntax::{Diagnostic, Span};

use super::state::{Slot, State};
use super::{Flow, Watched};
use crate::symbols::{FieldId, LocalId, LocalKind};
use crate::tree::{Expr, ExprKind, Stmt, StmtKind};

#[derive(Clone, Copy)]
enum Subject {
    Local(LocalId),
    Field(FieldId),
}

struct Declaration {
    slot: Slot,
    /// That of its frame.
    depth: u32,
}

/// The first assignment of a variable, as far as a single pass over a loop can tell.
#[derive(Clone, Copy)]
struct FirstAssignment {
    subject: Subject,
    slot: Slot,
    span: Span,
}

#[derive(Default)]
pub(super) struct Variables {
    next_slot: Slot,
    declarations: FxHashMap<LocalId, Declaration>,
    in_scope: Vec<LocalId>,
    first_assignments: Vec<FirstAssignment>,
    /// Declared with a value, so that any assignment is a second one.
    initialised: FxHashSet<LocalId>,
    /// Where a variable stops being effectively final.
    reassigned: FxHashMap<LocalId, Span>,
    /// The uses that need an effectively final variable, and by what.
    final_uses: Vec<(LocalId, Span, &'static str)>,
}

/// A point in the walk, for asking what has been declared or assigned since.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    slots: Slot,
    in_scope: usize,
    assignments: usize,
}

impl Variables {
    pub fn mark(&self) -> Mark {
        Mark {
            slots: self.next_slot,
            in_scope: self.in_scope.len(),
            assignments: self.first_assignments.len(),
        }
    }

    pub fn end_scope(&mut self, mark: Mark) {
        self.in_scope.truncate(mark.in_scope);
    }

    /// Ends a frame, whose slots can then be used again.
    pub fn release(&mut self, mark: Mark) {
        self.end_scope(mark);
        self.next_slot = mark.slots;
        self.first_assignments.truncate(mark.assignments);
    }

    pub fn declared_since(&self, mark: Mark) -> Range<Slot> {
        mark.slots..self.next_slot
    }

    /// The state when an exception leaves code that started at `mark`, in `start`.
    pub fn interrupted(&self, start: &State, mark: Mark) -> State {
        let mut state = start.clone();
        self.first_assignments[mark.assignments..]
            .iter()
            .for_each(|it| state.perhaps_assign(it.slot));
        state
    }
}

impl Flow<'_, '_> {
    fn new_slot(&mut self) -> Slot {
        let slot = self.variables.next_slot;
        self.variables.next_slot += 1;
        self.state.declare(slot);
        slot
    }

    pub(super) fn declare(&mut self, local: LocalId) -> Slot {
        let slot = self.new_slot();
        self.variables.declarations.insert(local, Declaration { slot, depth: self.frame.depth });
        self.variables.in_scope.push(local);
        slot
    }

    pub(super) fn declare_with(&mut self, local: LocalId, value: Option<&Expr>) {
        let slot = self.declare(local);
        self.variables.initialised.insert(local);
        value.into_iter().for_each(|value| self.expr(value));
        self.state.assign(slot);
    }

    pub(super) fn declare_assigned(&mut self, local: LocalId) {
        self.declare_with(local, None);
    }

    pub(super) fn declare_blank_final(&mut self, field: FieldId) {
        let slot = self.new_slot();
        self.frame.blank_finals.insert(field, slot);
    }

    /// The variable that `expr` names, with its slot if its assignments are followed here.
    fn subject(&self, expr: &Expr) -> Option<(Subject, Option<Slot>)> {
        match expr.kind {
            ExprKind::Local(local) => Some((
                Subject::Local(local),
                self.variables.declarations.get(&local).map(|it| it.slot),
            )),
            ExprKind::Field { field, is_simple, .. } | ExprKind::Static { field, is_simple } => {
                let slot = self.frame.blank_finals.get(&field).copied().filter(|_| is_simple);
                Some((Subject::Field(field), slot))
            }
            _ => None,
        }
    }

    fn describe(&self, subject: Subject) -> (&str, Span) {
        match subject {
            Subject::Local(local) => (self.symbols[local].name, self.symbols[local].span),
            Subject::Field(field) => (self.symbols[field].name, self.symbols[field].span),
        }
    }

    fn variable_error(&mut self, span: Span, subject: Subject, complaint: &str) {
        let (name, declared) = self.describe(subject);
        let error = Diagnostic::error(span, format!("`{name}` {complaint}"));
        let is_shown = declared != span && declared.file == span.file;
        self.errors.push(if is_shown {
            error.with_related(declared, "declared here")
        } else {
            error
        });
    }

    pub(super) fn read(&mut self, expr: &Expr) {
        let Some((subject, Some(slot))) = self.subject(expr) else { return };
        if !self.state.is_surely_assigned(slot) {
            self.variable_error(expr.span, subject, "might not have been initialised");
            self.state.assign(slot);
        }
        self.note_capture(subject, expr.span);
    }

    fn note_capture(&mut self, subject: Subject, span: Span) {
        if let Subject::Local(local) = subject
            && self.variables.declarations[&local].depth < self.frame.depth
        {
            let user = if self.frame.is_lambda { "a lambda" } else { "an inner class" };
            self.variables.final_uses.push((local, span, user));
        }
    }

    pub(super) fn assign(&mut self, target: &Expr) {
        let Some((subject, slot)) = self.subject(target) else { return };
        let is_allowed_once = match subject {
            Subject::Local(local) => {
                !self.variables.initialised.contains(&local)
                    && self
                        .variables
                        .declarations
                        .get(&local)
                        .is_some_and(|it| it.depth == self.frame.depth)
            }
            Subject::Field(field) => self.is_initialised_here(field),
        };
        match slot {
            Some(slot) if is_allowed_once && !self.state.may_be_assigned(slot) => {
                self.variables.first_assignments.push(FirstAssignment {
                    subject,
                    slot,
                    span: target.span,
                });
            }
            Some(_) if is_allowed_once => {
                self.reassign(
                    subject,
                    target.span,
                    "is final, and might already have been assigned",
                );
            }
            _ => self.reassign(subject, target.span, "is final, so it cannot be assigned here"),
        }
        if let Some(slot) = slot {
            self.note_capture(subject, target.span);
            self.state.assign(slot);
        }
    }

    fn reassign(&mut self, subject: Subject, span: Span, complaint: &str) {
        match subject {
            Subject::Local(local) if !self.symbols[local].is_final => {
                self.variables.reassigned.entry(local).or_insert(span);
            }
            Subject::Field(field) if !self.symbols[field].is_final => {}
            _ => self.variable_error(span, subject, complaint),
        }
    }

    fn is_initialised_here(&self, field: FieldId) -> bool {
        self.frame.initialises == Some(self.symbols[field].owner)
    }

    /// At the back edge of a loop that started at `mark`.
    pub(super) fn repeat(&mut self, mark: Mark) {
        for first in self.variables.first_assignments.split_off(mark.assignments) {
            if first.slot >= mark.slots {
                continue;
            }
            if self.state.may_be_assigned(first.slot) {
                self.reassign(
                    first.subject,
                    first.span,
                    "is final, and might be assigned again by the loop",
                );
            } else {
                self.variables.first_assignments.push(first);
            }
        }
    }

    pub(super) fn require_finals(&mut self, place: impl Fn(FieldId) -> Span, when: &str) {
        let fields = self.frame.blank_finals.iter();
        let mut missing: Vec<FieldId> = fields
            .filter(|(_, slot)| !self.state.is_surely_assigned(**slot))
            .map(|it| *it.0)
            .collect();
        missing.retain(|&field| self.is_initialised_here(field));
        missing.sort_unstable();
        for field in missing {
            let complaint = format!("is final, and might not be initialised {when}");
            self.variable_error(place(field), Subject::Field(field), &complaint);
        }
    }

    /// `try (variable)` closes what the variable held at the start.
    pub(super) fn require_constant_resource(&mut self, resource: &Expr) {
        match self.subject(resource) {
            Some((Subject::Local(local), _)) => {
                self.variables.final_uses.push((local, resource.span, "a `try` as its resource"));
            }
            Some((Subject::Field(field), _)) if !self.symbols[field].is_final => {
                self.variable_error(
                    resource.span,
                    Subject::Field(field),
                    "must be final to be a resource",
                );
            }
            _ => {}
        }
    }

    pub(super) fn check_captures(&mut self) {
        let mut uses = std::mem::take(&mut self.variables.final_uses);
        uses.dedup();
        for (local, span, user) in uses {
            let Some(&assignment) = self.variables.reassigned.get(&local) else { continue };
            let name = self.symbols[local].name;
            let message =
                format!("`{name}` is used by {user}, so it must be final or effectively final");
            let error = Diagnostic::error(span, message);
            self.errors.push(if assignment == span {
                error.with_label("assigned here")
            } else {
                error
                    .with_related(assignment, "assigned here")
                    .with_help("copy it into a new variable that is never assigned again")
            });
        }
    }

    pub(super) fn watch(&mut self, stmt: &Stmt) {
        let is_on_line = self.watched_line.is_some_and(|line| {
            line.file == stmt.span.file && (line.start..line.end).contains(&stmt.span.start)
        });
        if !is_on_line || self.watched.is_some() || matches!(stmt.kind, StmtKind::Block(_)) {
            return;
        }
        let is_visible = |local: &LocalId| match self.symbols[*local].kind {
            _ if !self.symbols[*local].ty.is_reference() => false,
            LocalKind::Hidden => false,
            LocalKind::Pattern => self.state.matched.contains(local),
            LocalKind::Declared => {
                self.state.is_surely_assigned(self.variables.declarations[local].slot)
            }
        };
        let locals = self.variables.in_scope.iter().copied().filter(is_visible).collect();
        self.watched = Some(Watched { stmt, span: stmt.span, locals });
    }
}

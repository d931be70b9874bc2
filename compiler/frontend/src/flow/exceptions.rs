//! `try` statements and checked exceptions.

use uma_syntax::{Diagnostic, Span};

use super::Flow;
use crate::symbols::{LocalId, LocalKind, MethodId};
use crate::tree::{Block, Catch, Expr, ExprKind, Try};
use crate::types::Type;
use crate::walk::{Node, Walk};

#[derive(Clone, Copy)]
pub(super) struct Thrown {
    ty: Type,
    span: Span,
}

/// What an exception is about to leave.
#[derive(Clone, Copy)]
pub(super) enum Boundary {
    Method(MethodId),
    /// With the method that it implements.
    Lambda(MethodId),
    Initialiser,
}

impl Flow<'_, '_> {
    pub(super) fn throws(&mut self, types: &[Type], span: Span) {
        self.frame.thrown.extend(types.iter().map(|&ty| Thrown { ty, span }));
    }

    pub(super) fn throw(&mut self, exception: &Expr, span: Span) {
        self.expr(exception);
        let rethrown = match exception.kind {
            ExprKind::Local(local) => self.rethrown.get(&local).cloned(),
            _ => None,
        };
        let own = || Vec::from_iter((exception.ty != Type::NULL).then_some(exception.ty));
        self.throws(&rethrown.unwrap_or_else(own), span);
        self.state = Default::default();
    }

    fn is_covered(&self, ty: Type, by: &[Type]) -> bool {
        by.iter().any(|&other| self.symbols.is_subtype(ty, other))
    }

    pub(super) fn require_declared(
        &mut self,
        thrown: Vec<Thrown>,
        declared: &[Type],
        boundary: Boundary,
    ) {
        let symbols = self.symbols;
        for Thrown { ty, span } in thrown {
            if !symbols.is_checked_exception(ty) || self.is_covered(ty, declared) {
                continue;
            }
            let name = symbols.show(ty);
            let help = match boundary {
                Boundary::Method(method) => {
                    format!("catch it, or add `throws {name}` to `{}`", symbols[method].name)
                }
                Boundary::Lambda(method) => {
                    format!(
                        "catch it in the lambda, since `{}` does not declare it",
                        symbols.show_method(method)
                    )
                }
                Boundary::Initialiser => "catch it in an initialiser block".to_owned(),
            };
            let message = format!("the checked exception `{name}` is neither caught nor declared");
            self.errors.push(Diagnostic::error(span, message).with_help(help));
        }
    }

    pub(super) fn attempt(&mut self, attempt: &Try) {
        let (start, mark) = (self.state.clone(), self.variables.mark());
        let (pending_jumps, pending_thrown) = (self.frame.jumps.len(), self.frame.thrown.len());
        for resource in &attempt.resources {
            if self.symbols[resource.local].kind == LocalKind::Hidden {
                self.require_constant_resource(&resource.value);
            }
            self.declare_with(resource.local, Some(&resource.value));
            self.expr(&resource.close);
        }
        self.block(&attempt.body);
        self.variables.end_scope(mark);

        let interrupted = self.variables.interrupted(&start, mark);
        let in_body: Vec<Type> =
            self.frame.thrown[pending_thrown..].iter().map(|it| it.ty).collect();
        let caught =
            Vec::from_iter(attempt.catches.iter().flat_map(|catch| &catch.classes).map(|it| it.0));
        let mut escaping = self.frame.thrown.split_off(pending_thrown);
        escaping.retain(|thrown| !self.is_covered(thrown.ty, &caught));
        self.frame.thrown.extend(escaping);
        let mut earlier = 0;
        for catch in &attempt.catches {
            let completed = self.switch_to(interrupted.clone());
            self.catch(catch, &in_body, &caught[..earlier]);
            self.variables.end_scope(mark);
            self.state.join(&completed);
            earlier += catch.classes.len();
        }

        let Some(finally) = &attempt.finally else { return };
        let mut completed = self.switch_to(self.variables.interrupted(&start, mark));
        let (jumps, thrown) = (
            self.frame.jumps.split_off(pending_jumps),
            self.frame.thrown.split_off(pending_thrown),
        );
        self.block(finally);
        // One that ends abruptly swallows whatever was passing through it.
        if self.state.is_reachable {
            for (jump, mut state) in jumps {
                state.pass_through(&self.state);
                self.frame.jumps.push((jump, state));
            }
            self.frame.thrown.extend(thrown);
            completed.pass_through(&self.state);
            self.state = completed;
        }
    }

    fn catch(&mut self, catch: &Catch, in_body: &[Type], earlier: &[Type]) {
        let symbols = self.symbols;
        let exception = symbols.raw(symbols.lang("Exception"));
        let mut arriving = Vec::new();
        for &(class, span) in &catch.classes {
            let related = in_body.iter().filter_map(|&ty| {
                let narrower = symbols.is_subtype(class, symbols.erasure(ty)).then_some(class);
                symbols.is_subtype(ty, class).then_some(ty).or(narrower)
            });
            let related: Vec<Type> = related.collect();
            let may_be_unchecked =
                !symbols.is_checked_exception(class) || symbols.is_subtype(exception, class);
            if self.is_covered(class, earlier) {
                self.error(span, format!("`{}` has already been caught", symbols.show(class)));
            } else if related.is_empty() && !may_be_unchecked {
                self.error(
                    span,
                    format!("`{}` is never thrown in this `try`", symbols.show(class)),
                );
            }
            arriving.extend(related.into_iter().filter(|&ty| !self.is_covered(ty, earlier)));
        }
        if !assigns(&catch.body, catch.local) {
            arriving.sort_unstable();
            arriving.dedup();
            self.rethrown.insert(catch.local, arriving);
        }
        self.declare_assigned(catch.local);
        self.block(&catch.body);
    }
}

fn assigns(block: &Block, local: LocalId) -> bool {
    let mut is_found = false;
    let visit = |node| {
        if let Node::Expr(Expr { kind: ExprKind::Assign { target, .. }, .. }) = node {
            is_found |= matches!(target.kind, ExprKind::Local(assigned) if assigned == local);
        }
    };
    Walk(visit).block(block);
    is_found
}

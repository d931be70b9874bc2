//! The tree of running pieces of work, through which cancellation spreads.

use std::sync::atomic::{AtomicU64, Ordering};

/// A position in program order past which the pieces of one loop or call are cancelled.
pub(super) struct Cutoff(AtomicU64);

impl Cutoff {
    pub const fn none() -> Cutoff {
        Cutoff(AtomicU64::new(u64::MAX))
    }

    /// Tells whether `position` is the earliest so far.
    pub fn lower_to(&self, position: u64) -> bool {
        self.0.fetch_min(position, Ordering::AcqRel) > position
    }

    pub fn excludes(&self, position: u64) -> bool {
        self.0.load(Ordering::Acquire) < position
    }
}

/// One running piece of work. It lives on the stack of the thread that runs it.
pub(super) struct Scope<'a> {
    pub parent: ScopeRef,
    pub cutoff: &'a Cutoff,
    pub position: u64,
}

/// A scope, or the whole program. Whoever makes a scope waits for all the work that was offered
/// inside it, so the pointer is valid for as long as that work is offered or running.
#[derive(Clone, Copy)]
pub(super) struct ScopeRef(*const Scope<'static>);

// SAFETY: a scope never changes, and its cutoff is atomic.
unsafe impl Send for ScopeRef {}
// SAFETY: as above.
unsafe impl Sync for ScopeRef {}

impl Scope<'_> {
    pub fn as_ref(&self) -> ScopeRef {
        ScopeRef(std::ptr::from_ref(self).cast())
    }
}

impl ScopeRef {
    pub const PROGRAM: ScopeRef = ScopeRef(std::ptr::null());

    fn any(self, holds: impl Fn(&Scope) -> bool) -> bool {
        // SAFETY: see the type's comment.
        let scope = |at: ScopeRef| unsafe { at.0.as_ref() };
        std::iter::successors(scope(self), |inner| scope(inner.parent)).any(holds)
    }

    pub fn is_program(self) -> bool {
        self.0.is_null()
    }

    /// Only reads atomics, so a signal handler may ask.
    pub fn is_cancelled(self) -> bool {
        self.any(|scope| scope.cutoff.excludes(scope.position))
    }

    /// Whether it is part of the loop or call that has this cutoff.
    pub fn is_within(self, cutoff: &Cutoff) -> bool {
        self.any(|scope| std::ptr::eq(scope.cutoff, cutoff))
    }
}

//! Whether a statement can complete normally (JLS 14.22), which the scope of a pattern's variable
//! depends on.

use super::{Block, Constant, Stmt, StmtKind, Switch, TargetId, Try};

impl Block {
    pub fn completes_normally(&self) -> bool {
        all_complete(&self.statements)
    }
}

/// Takes the statements to be reachable, as they are in a valid program.
fn all_complete(statements: &[Stmt]) -> bool {
    statements.last().is_none_or(Stmt::completes_normally)
}

impl Stmt {
    pub fn completes_normally(&self) -> bool {
        match &self.kind {
            StmtKind::Block(block) | StmtKind::Synchronized(_, block) => block.completes_normally(),
            StmtKind::If(_, then, Some(otherwise)) => {
                then.completes_normally() || otherwise.completes_normally()
            }
            StmtKind::Loop(repeated) => {
                let (body, target) = (&repeated.body, repeated.target);
                let is_endless = (repeated.condition.as_ref())
                    .is_none_or(|test| test.constant() == Some(&Constant::Boolean(true)));
                let reaches_test = repeated.tests_first
                    || body.completes_normally()
                    || body.has_jump(&|jump| matches!(jump, StmtKind::Continue(t) if *t == target));
                !is_endless && reaches_test || body.breaks_to(target)
            }
            StmtKind::Switch(switch) => switch.completes_normally(),
            StmtKind::Labelled(target, body) => {
                body.completes_normally() || body.breaks_to(*target)
            }
            StmtKind::Try(attempt) => {
                !attempt.has_abrupt_finally()
                    && (attempt.body.completes_normally()
                        || attempt.catches.iter().any(|catch| catch.body.completes_normally()))
            }
            StmtKind::Break(_)
            | StmtKind::Continue(_)
            | StmtKind::Yield(..)
            | StmtKind::Return(_)
            | StmtKind::Throw(_) => false,
            _ => true,
        }
    }

    pub fn breaks_to(&self, target: TargetId) -> bool {
        self.has_jump(&|jump| matches!(jump, StmtKind::Break(to) if *to == target))
    }

    /// Whether it holds a jump that `is_wanted`, and that no `finally` inside it swallows.
    fn has_jump(&self, is_wanted: &dyn Fn(&StmtKind) -> bool) -> bool {
        let any = |statements: &[Stmt]| statements.iter().any(|s| s.has_jump(is_wanted));
        match &self.kind {
            StmtKind::Block(block) | StmtKind::Synchronized(_, block) => any(&block.statements),
            StmtKind::If(_, then, otherwise) => {
                then.has_jump(is_wanted)
                    || otherwise.as_ref().is_some_and(|s| s.has_jump(is_wanted))
            }
            StmtKind::Loop(repeated) => repeated.body.has_jump(is_wanted),
            StmtKind::Switch(switch) => switch.cases.iter().any(|case| any(&case.statements)),
            StmtKind::Labelled(_, body) => body.has_jump(is_wanted),
            StmtKind::Try(attempt) => {
                attempt.finally.as_ref().is_some_and(|block| any(&block.statements))
                    || !attempt.has_abrupt_finally()
                        && (any(&attempt.body.statements)
                            || attempt.catches.iter().any(|catch| any(&catch.body.statements)))
            }
            kind => is_wanted(kind),
        }
    }
}

impl Try {
    fn has_abrupt_finally(&self) -> bool {
        self.finally.as_ref().is_some_and(|block| !block.completes_normally())
    }
}

impl Switch {
    fn completes_normally(&self) -> bool {
        let mut statements = self.cases.iter().flat_map(|case| &case.statements);
        !self.cases.iter().any(|case| case.is_default)
            || self.cases.last().is_none_or(|last| all_complete(&last.statements))
            || self.cases.iter().any(|case| case.breaks && all_complete(&case.statements))
            || statements.any(|statement| statement.breaks_to(self.target))
    }
}

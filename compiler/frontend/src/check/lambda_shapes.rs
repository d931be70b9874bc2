//! What the text of a lambda says about its result, before its body can be checked (JLS 15.27.2).

use uma_syntax::Span;
use uma_syntax::ast::{self, LambdaBody};

/// Where the text of a lambda shows that it gives a value when it should not, or the reverse.
pub(super) fn misplaced_result(
    lambda: &ast::Lambda,
    span: Span,
    wants_value: bool,
) -> Option<Span> {
    let block = match &lambda.body {
        LambdaBody::Expr(expr) => {
            return (!wants_value && !expr.is_statement()).then_some(expr.span);
        }
        LambdaBody::Block(block) => block,
    };
    let mut returns = Vec::new();
    block.stmts.iter().for_each(|statement| collect_returns(statement, &mut returns));
    let wrong =
        returns.iter().find(|&&(_, has_value)| has_value != wants_value).map(|&(span, _)| span);
    let falls_off =
        wants_value && returns.is_empty() && block.stmts.last().is_none_or(surely_completes);
    wrong.or(falls_off.then_some(span))
}

/// The place of each `return`, and whether it has a value.
fn collect_returns(statement: &ast::Stmt, found: &mut Vec<(Span, bool)>) {
    if let ast::StmtKind::Return(value) = &statement.kind {
        found.push((value.as_ref().map_or(statement.span, |value| value.span), value.is_some()));
    }
    children(statement).into_iter().for_each(|child| collect_returns(child, found));
}

fn children(statement: &ast::Stmt) -> Vec<&ast::Stmt> {
    use ast::StmtKind::*;
    match &statement.kind {
        Block(block) | Synchronized { body: block, .. } => block.stmts.iter().collect(),
        If { then, otherwise, .. } => {
            std::iter::once(then).chain(otherwise).map(|s| &**s).collect()
        }
        While { body, .. }
        | Do { body, .. }
        | For { body, .. }
        | ForEach { body, .. }
        | Labelled { body, .. } => vec![body],
        Switch(switch) => (switch.arms.iter())
            .flat_map(|arm| match &arm.body {
                ast::ArmBody::Statements(statements) => statements,
                ast::ArmBody::ArrowStmt(statement) => std::slice::from_ref(statement),
                ast::ArmBody::ArrowExpr(_) => &[],
            })
            .collect(),
        Try(attempt) => {
            let blocks = attempt
                .catches
                .iter()
                .map(|catch| &catch.body)
                .chain([&attempt.body])
                .chain(&attempt.finally);
            blocks.flat_map(|block| &block.stmts).collect()
        }
        _ => Vec::new(),
    }
}

/// Judges by the text alone, before constants are known: there is no `throw` or endless loop that
/// could keep control from reaching the end.
fn surely_completes(statement: &ast::Stmt) -> bool {
    use ast::StmtKind::*;
    let could_be_constant = |test: &ast::Expr| matches!(test.kind, ast::ExprKind::Literal(_));
    match &statement.kind {
        Throw(_) => false,
        Block(block) => block.stmts.last().is_none_or(surely_completes),
        If { otherwise: None, .. } | ForEach { .. } => true,
        If { then, otherwise: Some(otherwise), .. } => {
            surely_completes(then) || surely_completes(otherwise)
        }
        While { condition, .. } | For { condition: Some(condition), .. } => {
            !could_be_constant(condition)
        }
        Do { condition, body } => !could_be_constant(condition) && surely_completes(body),
        For { condition: None, .. } => false,
        _ => children(statement).into_iter().all(surely_completes),
    }
}

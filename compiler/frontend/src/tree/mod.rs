//! The typed tree: what the checker makes of a body, for the flow checks and lowering.
//!
//! Nothing is left implicit. Names are resolved, constant expressions folded, and variable
//! arguments packed. Widening and the casts that erasure needs are nodes, and boxing is a call.
//! An enhanced `for` is a basic `for`, and a method reference is a lambda.

mod completion;
mod constant;
mod expression;
mod statement;

pub(crate) use constant::Constant;
pub(crate) use expression::{BinaryOp, Call, Dispatch, Expr, ExprKind, Lambda, New, UnaryOp};
pub(crate) use statement::{
    Block, Body, Case, Catch, Initialiser, Loop, Resource, Stmt, StmtKind, Switch, TargetId, Try,
};

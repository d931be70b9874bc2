//! Statements, and the arms that switch statements and switch expressions share.

use super::{Class, Expr, Ident, Type};
use crate::Span;

#[derive(Debug)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    /// With the braces.
    pub span: Span,
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    /// Starts at the statement's first token, which for a loop is its keyword.
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    Empty,
    Block(Block),
    /// One for each name that the declaration lists.
    Locals(Vec<Local>),
    Class(Box<Class>),
    /// The parser has checked that the expression can stand as a statement.
    Expr(Expr),
    /// `this(...)`, `super(...)` or `outer.super(...)`, wherever it was written.
    ConstructorCall(Box<ConstructorCall>),
    If {
        condition: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    While {
        condition: Expr,
        body: Box<Stmt>,
    },
    Do {
        body: Box<Stmt>,
        condition: Expr,
    },
    For {
        init: Vec<Stmt>,
        condition: Option<Expr>,
        update: Vec<Expr>,
        body: Box<Stmt>,
    },
    ForEach {
        variable: Box<Local>,
        iterable: Expr,
        body: Box<Stmt>,
    },
    Labelled {
        label: Ident,
        body: Box<Stmt>,
    },
    Switch(Box<Switch>),
    Break(Option<Ident>),
    Continue(Option<Ident>),
    Yield(Expr),
    Return(Option<Expr>),
    Throw(Expr),
    Try(Box<Try>),
    Synchronized {
        lock: Expr,
        body: Block,
    },
    Assert {
        condition: Expr,
        message: Option<Box<Expr>>,
    },
}

/// A local variable, a resource or a lambda's parameter.
#[derive(Debug)]
pub struct Local {
    pub is_final: bool,
    /// `None` for `var`, and for a lambda's parameter without a type.
    pub ty: Option<Type>,
    pub name: Ident,
    pub init: Option<Expr>,
}

#[derive(Debug)]
pub struct ConstructorCall {
    pub is_super: bool,
    pub outer: Option<Expr>,
    pub type_args: Vec<Type>,
    pub args: Vec<Expr>,
}

#[derive(Debug)]
pub struct Switch {
    pub selector: Expr,
    /// All of them have arrows, or none has.
    pub arms: Vec<SwitchArm>,
    pub span: Span,
}

/// One `case` or `default` and what follows it.
#[derive(Debug)]
pub struct SwitchArm {
    /// Empty for `default`.
    pub labels: Vec<Expr>,
    /// From the keyword to the last label.
    pub span: Span,
    pub body: ArmBody,
}

#[derive(Debug)]
pub enum ArmBody {
    /// After a colon. There may be none, and control falls through to the next arm.
    Statements(Vec<Stmt>),
    /// `-> expression;`. In a switch statement it is one that can stand as a statement.
    ArrowExpr(Expr),
    /// `-> { ... }` or `-> throw ...;`
    ArrowStmt(Stmt),
}

#[derive(Debug)]
pub struct Try {
    pub resources: Vec<Resource>,
    pub body: Block,
    pub catches: Vec<Catch>,
    pub finally: Option<Block>,
}

#[derive(Debug)]
pub enum Resource {
    /// It has an initialiser.
    Declared(Local),
    /// A name, a field access or `this`.
    Existing(Expr),
}

#[derive(Debug)]
pub struct Catch {
    pub is_final: bool,
    pub types: Vec<Type>,
    pub name: Ident,
    pub body: Block,
}

//! Typed statements and bodies.

use uma_syntax::Span;

use super::{Constant, Expr, New};
use crate::symbols::{ClassId, FieldId, LocalId};
use crate::types::Type;

/// The code of a method or constructor.
///
/// That of a constructor, `Object`'s apart, starts with a `ConstructorCall`. Default, anonymous and
/// implicit canonical constructors have one too, and a record's end by assigning its fields.
#[derive(Debug)]
pub(crate) struct Body {
    pub params: Vec<LocalId>,
    pub block: Block,
}

/// One step of the initialisation of a class or an instance.
#[derive(Debug)]
pub(crate) enum Initialiser {
    /// For an enum constant, the value is a `New`.
    Field(FieldId, Expr),
    Block(Block),
}

/// Names a statement that `break`, `continue` or `yield` can leave. Unique in the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TargetId(pub u32);

#[derive(Debug)]
pub(crate) struct Block {
    pub statements: Vec<Stmt>,
    /// The closing brace.
    pub end: Span,
}

#[derive(Debug)]
pub(crate) struct Stmt {
    pub kind: StmtKind,
    /// Its keyword, the name that it declares, or its expression.
    pub span: Span,
}

#[derive(Debug)]
pub(crate) enum StmtKind {
    Empty,
    Block(Block),
    Expr(Expr),
    Local(LocalId, Option<Expr>),
    /// The declaration of a local class, whose bodies are all checked.
    Class(ClassId),
    /// `this(..)` when the constructor is of the current class, otherwise `super(..)`, after which
    /// the instance initialisers run.
    ConstructorCall(Box<New>),
    If(Expr, Box<Stmt>, Option<Box<Stmt>>),
    Loop(Box<Loop>),
    Switch(Box<Switch>),
    /// A `break` with the label names this target, and a `continue` the loop's own.
    Labelled(TargetId, Box<Stmt>),
    Break(TargetId),
    Continue(TargetId),
    Yield(TargetId, Expr),
    Return(Option<Expr>),
    Throw(Expr),
    Try(Box<Try>),
    /// The condition and the message. The JVM evaluates neither by default.
    Assert(Expr, Option<Expr>),
    /// The lock, which must not be null, and the block.
    Synchronized(Expr, Block),
}

/// An enhanced `for` is a basic one over hidden variables, whose body declares the user's.
#[derive(Debug)]
pub(crate) struct Loop {
    /// Not so for `do`, whose body runs before the first test.
    pub tests_first: bool,
    pub target: TargetId,
    pub init: Vec<Stmt>,
    pub condition: Option<Expr>,
    pub update: Vec<Stmt>,
    pub body: Stmt,
}

/// A switch statement or expression. Control falls from one case into the next, unless it
/// has `Case::breaks` set.
#[derive(Debug)]
pub(crate) struct Switch {
    pub target: TargetId,
    /// An `int` (for an enum, the call of `ordinal`), or a `String`, which must not be null.
    pub selector: Expr,
    /// An expression without a default case covers every constant of its enum.
    pub cases: Vec<Case>,
    /// The closing brace.
    pub end: Span,
}

#[derive(Debug)]
pub(crate) struct Case {
    /// `Constant::Int` or `Constant::String`, all distinct.
    pub labels: Vec<Constant>,
    pub is_default: bool,
    pub statements: Vec<Stmt>,
    /// A rule (`case .. ->`): the switch is left when the statements complete.
    pub breaks: bool,
}

#[derive(Debug)]
pub(crate) struct Try {
    pub resources: Vec<Resource>,
    pub body: Block,
    pub catches: Vec<Catch>,
    pub finally: Option<Block>,
}

#[derive(Debug)]
pub(crate) struct Resource {
    /// Hidden, where the resource is an existing variable.
    pub local: LocalId,
    pub value: Expr,
    /// The call of `close` on `local`, to be made unless that is null.
    pub close: Expr,
}

#[derive(Debug)]
pub(crate) struct Catch {
    pub local: LocalId,
    /// The alternatives, each a class type.
    pub classes: Vec<(Type, Span)>,
    pub body: Block,
}

//! Typed expressions.

use uma_syntax::Span;
pub(crate) use uma_syntax::ast::BinaryOp;

use super::{Block, Constant, Switch};
use crate::symbols::{ClassId, FieldId, LocalId, MethodId};
use crate::types::{Type, Types};

#[derive(Debug)]
pub(crate) struct Expr {
    pub kind: ExprKind,
    /// The Java type, generics included. A reference value is an instance of its erasure, which
    /// may be a subclass of the type that its context asks for.
    pub ty: Type,
    /// The token that stands for the expression in messages and stack traces: an operator, the
    /// name of a member, `new`.
    pub span: Span,
}

impl Expr {
    pub fn constant(&self) -> Option<&Constant> {
        match &self.kind {
            ExprKind::Constant(constant) => Some(constant),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(crate) enum ExprKind {
    /// Occurs only beside a reported error.
    Invalid,
    Null,
    Constant(Constant),
    /// It may belong to an enclosing method, when read in a lambda or a local class.
    Local(LocalId),
    /// The instance of this class: the current one, or one reached from it by following
    /// `Class::outer_instance` until that class.
    This(ClassId),
    Field {
        object: Box<Expr>,
        field: FieldId,
        /// Written as `name` or `this.name`, which is what definite assignment tracks.
        is_simple: bool,
    },
    Static {
        field: FieldId,
        /// Written as a bare name.
        is_simple: bool,
    },
    Element {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    Length(Box<Expr>),
    /// `array.clone()`
    CloneArray(Box<Expr>),
    /// `T.class`, of an erased class or array type.
    ClassLiteral(Type),
    Call(Box<Call>),
    New(Box<New>),
    /// `new T[a][b][]`; `ty` is the type of the whole.
    NewArray(Vec<Expr>),
    /// `{a, b}`, or packed variable arguments; `ty` is the array's type.
    ArrayOf(Vec<Expr>),
    /// The operand has the type of the result.
    Unary(UnaryOp, Box<Expr>),
    /// Both operands have one type, from `int`, `long`, `float`, `double` and `boolean`, except that
    /// the distance of a shift is always an `int`, and that `==` and `!=` also compare references.
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    /// Two or more operands of any type, joined as text.
    Concat(Vec<Expr>),
    /// `condition ? then : otherwise`
    Conditional(Box<Expr>, Box<Expr>, Box<Expr>),
    Switch(Box<Switch>),
    /// The target is a `Local`, `Field`, `Static` or `Element`.
    Assign {
        target: Box<Expr>,
        value: Box<Expr>,
    },
    /// A compound assignment, increment or decrement: locates and reads `target` once, then stores
    /// `value`, in which the first thing evaluated is the one `Current`.
    Update {
        target: Box<Expr>,
        value: Box<Expr>,
        /// The result is what was read, as in `i++`.
        gives_old_value: bool,
    },
    /// What the enclosing `Update` read.
    Current,
    /// From one numeric primitive type to another, `ty`.
    Convert(Box<Expr>),
    /// Throws `ClassCastException` unless the operand is null or an instance of the erasure of `ty`.
    Cast {
        value: Box<Expr>,
        /// Needed by erasure, and not written in the source.
        is_implicit: bool,
    },
    /// Throws `NullPointerException` if the operand is null, and otherwise gives it.
    NonNull(Box<Expr>),
    InstanceOf {
        value: Box<Expr>,
        class: Type,
        /// Given the value when the test succeeds.
        binding: Option<LocalId>,
    },
    /// Evaluates and drops the first, then gives the second, as in `object.staticMember`. The
    /// second is never the target of an assignment: the sequence is put around the assignment.
    Sequence(Box<Expr>, Box<Expr>),
    Lambda(Box<Lambda>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnaryOp {
    Negate,
    Complement,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dispatch {
    Static,
    /// Runs exactly `Call::method` on the receiver: a private method, or a call through `super`.
    Direct,
    Virtual,
}

#[derive(Debug)]
pub(crate) struct Call {
    pub method: MethodId,
    pub dispatch: Dispatch,
    /// `None` exactly for `Dispatch::Static`.
    pub receiver: Option<Expr>,
    /// One for each parameter.
    pub args: Vec<Expr>,
    /// The method's `throws` clause, instantiated for this call.
    pub throws: Types,
}

/// A call of a constructor, by `new`, `this(..)` or `super(..)`.
///
/// The name and ordinal that every constructor of an enum receives and passes on are not among
/// `args`, so the call of `Enum`'s constructor has none.
#[derive(Debug)]
pub(crate) struct New {
    pub constructor: MethodId,
    /// Present exactly when the constructor's class has an `outer_instance`. Evaluated first.
    pub outer: Option<Expr>,
    pub args: Vec<Expr>,
    pub throws: Types,
}

#[derive(Debug)]
pub(crate) struct Lambda {
    /// The functional interface, then any marker interfaces from an intersection cast.
    pub interfaces: Vec<ClassId>,
    /// The abstract method. Its erased parameter types may be wider than those of `params`.
    pub method: MethodId,
    /// The receiver of `value::method`: evaluated when the lambda is, and captured by the body.
    pub bound: Option<(LocalId, Expr)>,
    pub params: Vec<LocalId>,
    /// A body that is an expression is a block with one statement.
    pub body: Block,
    pub result: Type,
    /// What the body may throw.
    pub throws: Types,
}

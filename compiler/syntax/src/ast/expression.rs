//! Expressions.

use super::{Block, ClassBody, Ident, Local, Switch, Type};
use crate::Span;

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// In range. A minus sign right before a decimal integer is part of it.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    Char(u16),
    /// UTF-16, with escapes replaced. A text block is one too.
    String(Vec<u16>),
    Boolean(bool),
    Null,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    /// A variable, or the start of a type's or package's name.
    Name(Ident),
    /// `target.name`: a field, a member type or a package.
    Select {
        target: Box<Expr>,
        name: Ident,
    },
    /// `this` or `Outer.this`.
    This(Option<Type>),
    /// `super` or `Outer.super`: only as the target of a selection, a call or a method reference.
    Super(Option<Type>),
    /// `int[]` or `List<String>`: only as the target of a method reference. A plain name there is a
    /// `Name` or a `Select`.
    Type(Type),
    ClassLiteral(Type),
    Parenthesised(Box<Expr>),
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    Call(Box<Call>),
    New(Box<New>),
    /// `new int[a][b][]`, or `new int[] {..}` with no lengths and an `ArrayInit`. `ty` is the type
    /// of the whole array.
    NewArray {
        ty: Type,
        lengths: Vec<Expr>,
        init: Option<Box<Expr>>,
    },
    /// `{a, b}`: only as a variable's initialiser, in a `NewArray` and in another `ArrayInit`.
    ArrayInit(Vec<Expr>),
    Unary {
        op: UnaryOp,
        operand: Box<Expr>,
    },
    /// `++` and `--`.
    Step {
        is_increment: bool,
        is_prefix: bool,
        target: Box<Expr>,
    },
    Binary {
        op: BinaryOp,
        op_span: Span,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// With an operator it is a compound assignment.
    Assign {
        op: Option<BinaryOp>,
        op_span: Span,
        target: Box<Expr>,
        value: Box<Expr>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Several types make an intersection.
    Cast {
        types: Vec<Type>,
        operand: Box<Expr>,
    },
    InstanceOf {
        operand: Box<Expr>,
        ty: Type,
        binding: Option<Box<Binding>>,
    },
    Lambda(Box<Lambda>),
    /// `name` is `new` for a constructor.
    MethodRef {
        target: Box<Expr>,
        type_args: Vec<Type>,
        name: Ident,
    },
    Switch(Box<Switch>),
}

impl Expr {
    /// Whether it can stand as a statement.
    pub fn is_statement(&self) -> bool {
        use ExprKind::{Assign, Call, New, Step};
        matches!(self.kind, Assign { .. } | Step { .. } | Call(_) | New(_))
    }
}

/// The variable of an `instanceof` pattern.
#[derive(Debug)]
pub struct Binding {
    pub is_final: bool,
    pub name: Ident,
}

#[derive(Debug)]
pub struct Call {
    pub target: Option<Expr>,
    pub type_args: Vec<Type>,
    pub name: Ident,
    pub args: Vec<Expr>,
}

#[derive(Debug)]
pub struct New {
    /// In `outer.new Inner()`.
    pub outer: Option<Expr>,
    /// The constructor's own.
    pub type_args: Vec<Type>,
    pub ty: Type,
    pub args: Vec<Expr>,
    pub body: Option<ClassBody>,
}

#[derive(Debug)]
pub struct Lambda {
    /// All of them have a type, or none has.
    pub params: Vec<Local>,
    pub arrow: Span,
    pub body: LambdaBody,
}

#[derive(Debug)]
pub enum LambdaBody {
    Expr(Expr),
    Block(Block),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
    Complement,
}

impl UnaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            UnaryOp::Plus => "+",
            UnaryOp::Minus => "-",
            UnaryOp::Not => "!",
            UnaryOp::Complement => "~",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Shl,
    Shr,
    UnsignedShr,
    BitAnd,
    BitOr,
    BitXor,
    And,
    Or,
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

impl BinaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            BinaryOp::Add => "+",
            BinaryOp::Sub => "-",
            BinaryOp::Mul => "*",
            BinaryOp::Div => "/",
            BinaryOp::Rem => "%",
            BinaryOp::Shl => "<<",
            BinaryOp::Shr => ">>",
            BinaryOp::UnsignedShr => ">>>",
            BinaryOp::BitAnd => "&",
            BinaryOp::BitOr => "|",
            BinaryOp::BitXor => "^",
            BinaryOp::And => "&&",
            BinaryOp::Or => "||",
            BinaryOp::Eq => "==",
            BinaryOp::Ne => "!=",
            BinaryOp::Lt => "<",
            BinaryOp::Le => "<=",
            BinaryOp::Gt => ">",
            BinaryOp::Ge => ">=",
        }
    }
}

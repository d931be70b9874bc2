//! The instructions. Only those for which [`Op::may_throw`] holds can fail: every other one relies
//! on the checks and branches that come before it.

use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use crate::{ClassId, FieldId, FuncId, Native, SelectorId, StaticId, Storage, StringId, Ty, Value};

pub type Args = SmallVec<[Value; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Constant {
    I32(i32),
    I64(i64),
    /// The bits of the number.
    F32(u32),
    F64(u64),
    Null,
    String(StringId),
    /// The one `java.lang.Class` object of a type.
    Class(ClassId),
}

impl Constant {
    pub fn ty(self) -> Ty {
        match self {
            Constant::I32(_) => Ty::I32,
            Constant::I64(_) => Ty::I64,
            Constant::F32(_) => Ty::F32,
            Constant::F64(_) => Ty::F64,
            Constant::Null | Constant::String(_) | Constant::Class(_) => Ty::Ref,
        }
    }

    /// What a fresh field or array element holds.
    pub fn zero(ty: Ty) -> Constant {
        match ty {
            Ty::I32 => Constant::I32(0),
            Ty::I64 => Constant::I64(0),
            Ty::F32 => Constant::F32(0),
            Ty::F64 => Constant::F64(0),
            Ty::Ref => Constant::Null,
        }
    }
}

/// Each has Java's meaning for the operand's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum UnaryOp {
    Neg,
    Abs,
    /// A cast between `I32`, `I64`, `F32` and `F64`, to the instruction's type.
    Convert,
    /// The same bits as the other type of the same width.
    Bitcast,
    /// From `I32` to `I32`, as `(byte)`, `(char)` and `(short)` do.
    ToByte,
    ToChar,
    ToShort,
    /// These three give an `I32` for either integer type.
    BitCount,
    LeadingZeros,
    TrailingZeros,
    /// These four are for `F64`.
    Sqrt,
    Floor,
    Ceil,
    Rint,
}

/// Each has Java's meaning. Operands and result have one type, but a shift count is an `I32`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    /// An integer divisor is not zero. `MIN_VALUE / -1` wraps.
    Div,
    Rem,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    UnsignedShr,
    Min,
    Max,
}

/// Signed for integers. With a NaN only `Ne` holds. References have `Eq` and `Ne` alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// Throws a [`crate::Fault`] unless its condition holds. It yields nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Check {
    NotNull(Value),
    /// `0 <= index < length`.
    Bounds {
        index: Value,
        length: Value,
    },
    NotZero(Value),
    /// An array length is not negative.
    Length(Value),
    /// The object is null or an instance of the class.
    Cast {
        object: Value,
        class: ClassId,
    },
    /// The value is null or an instance of the array's element type.
    Store {
        array: Value,
        value: Value,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    Direct(FuncId),
    /// Dispatches on the class of the first argument, which is not null.
    Virtual(SelectorId),
}

/// A C function of the runtime, for the scheduler and the checker. It gets the running thread's
/// context and then the arguments. It may read and write anything, and call back into MIL code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Service {
    pub symbol: &'static str,
    pub may_throw: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// A parameter of a block.
    Param,
    Const(Constant),
    Unary(UnaryOp, Value),
    Binary(BinaryOp, Value, Value),
    /// Gives 0 or 1.
    Compare(Comparison, Value, Value),
    Select {
        condition: Value,
        then: Value,
        otherwise: Value,
    },
    /// Gives 0 for null.
    InstanceOf {
        object: Value,
        class: ClassId,
    },
    Check(Check),

    /// An object whose fields are all zero. Its class has been initialised.
    New(ClassId),
    /// A zeroed array of the array class `class`. The length is not negative.
    NewArray {
        class: ClassId,
        length: Value,
    },
    GetField {
        object: Value,
        field: FieldId,
    },
    SetField {
        object: Value,
        field: FieldId,
        value: Value,
    },
    GetStatic(StaticId),
    SetStatic(StaticId, Value),
    Length(Value),
    /// `element` is the static element type: a reference array may have a narrower one.
    GetElement {
        array: Value,
        index: Value,
        element: Storage,
    },
    SetElement {
        array: Value,
        index: Value,
        element: Storage,
        value: Value,
    },

    Call(Callee, Args),
    Native(Native, Args),
    /// Runs the class's initialiser, unless that has been started before.
    InitClass(ClassId),
    /// Throws an object that is not null. It is the last instruction of its block.
    Throw(Value),
    /// The exception that an unwind edge brought here.
    Catch,
    /// Keeps the variables in scope at a line that the user asked about. It does nothing.
    Watch(Arc<[Arc<str>]>, Args),

    // The rest appear only after the proofs. Addresses are `I64` values.
    Service(Service, Args),
    /// The address of a function that the runtime can call.
    FunctionAddress(FuncId),
    /// The address of this many 8-byte words in the stack frame, which the collector scans.
    Frame {
        words: u32,
    },
    /// The address of the running thread's context.
    Context,
    /// Reads a value of the instruction's type from memory outside the Java heap.
    LoadRaw {
        address: Value,
        offset: i32,
    },
    StoreRaw {
        address: Value,
        offset: i32,
        value: Value,
    },
    /// 1 if the class's initialiser has run to its end, or else 0.
    IsInitialised(ClassId),
}

/// Runs `$visit` on a reference to each operand, whether `$op` is a shared or a mutable reference.
macro_rules! for_each_operand {
    ($op:expr, $visit:expr) => {
        match $op {
            Op::Param
            | Op::Const(_)
            | Op::New(_)
            | Op::GetStatic(_)
            | Op::InitClass(_)
            | Op::Catch
            | Op::FunctionAddress(_)
            | Op::Frame { .. }
            | Op::Context
            | Op::IsInitialised(_) => {}
            Op::Unary(_, a)
            | Op::InstanceOf { object: a, .. }
            | Op::Check(
                Check::NotNull(a)
                | Check::NotZero(a)
                | Check::Length(a)
                | Check::Cast { object: a, .. },
            )
            | Op::NewArray { length: a, .. }
            | Op::GetField { object: a, .. }
            | Op::SetStatic(_, a)
            | Op::Length(a)
            | Op::Throw(a)
            | Op::LoadRaw { address: a, .. } => $visit(a),
            Op::Binary(_, a, b)
            | Op::Compare(_, a, b)
            | Op::Check(
                Check::Bounds { index: a, length: b } | Check::Store { array: a, value: b },
            )
            | Op::SetField { object: a, value: b, .. }
            | Op::GetElement { array: a, index: b, .. }
            | Op::StoreRaw { address: a, value: b, .. } => [a, b].into_iter().for_each($visit),
            Op::Select { condition: a, then: b, otherwise: c }
            | Op::SetElement { array: a, index: b, value: c, .. } => {
                [a, b, c].into_iter().for_each($visit)
            }
            Op::Call(_, args) | Op::Native(_, args) | Op::Watch(_, args) | Op::Service(_, args) => {
                args.into_iter().for_each($visit)
            }
        }
    };
}

impl Op {
    pub fn operands(&self) -> Args {
        let mut operands = smallvec![];
        self.for_each_operand(|operand| operands.push(operand));
        operands
    }

    pub fn for_each_operand(&self, mut visit: impl FnMut(Value)) {
        let mut visit = |operand: &Value| visit(*operand);
        for_each_operand!(self, &mut visit);
    }

    pub fn map_operands(&mut self, mut replace: impl FnMut(Value) -> Value) {
        let mut rewrite = |operand: &mut Value| *operand = replace(*operand);
        for_each_operand!(self, &mut rewrite);
    }

    /// Whether it must run even if nothing uses its value. An allocation need not: a program cannot
    /// count on running out of memory.
    pub fn has_effect(&self) -> bool {
        match self {
            Op::Native(native, _) => !native.is_pure() && !native.allocates(),
            Op::Check(_)
            | Op::SetField { .. }
            | Op::SetStatic(..)
            | Op::SetElement { .. }
            | Op::Call(..)
            | Op::InitClass(_)
            | Op::Throw(_)
            | Op::Catch
            | Op::Watch(..)
            | Op::Service(..)
            | Op::StoreRaw { .. } => true,
            _ => false,
        }
    }

    pub fn may_throw(&self) -> bool {
        match self {
            Op::Check(_)
            | Op::New(_)
            | Op::NewArray { .. }
            | Op::Call(..)
            | Op::InitClass(_)
            | Op::Throw(_) => true,
            Op::Native(native, _) => native.allocates(),
            Op::Service(service, _) => service.may_throw,
            _ => false,
        }
    }
}

//! The types of values in registers and of slots in memory.

use crate::ClassId;

/// The type of an SSA value. Booleans (0 or 1), bytes, chars and shorts are widened to `I32`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    I32,
    I64,
    F32,
    F64,
    Ref,
}

impl Ty {
    pub fn is_integer(self) -> bool {
        matches!(self, Ty::I32 | Ty::I64)
    }

    pub fn is_float(self) -> bool {
        matches!(self, Ty::F32 | Ty::F64)
    }
}

/// The type of a field, a static or an array element. A stored value is already in its range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Storage {
    Boolean,
    Byte,
    Char,
    Short,
    Int,
    Long,
    Float,
    Double,
    /// Null, or an instance of this erased type.
    Ref(ClassId),
}

impl Storage {
    pub fn ty(self) -> Ty {
        match self {
            Storage::Boolean | Storage::Byte | Storage::Char | Storage::Short | Storage::Int => {
                Ty::I32
            }
            Storage::Long => Ty::I64,
            Storage::Float => Ty::F32,
            Storage::Double => Ty::F64,
            Storage::Ref(_) => Ty::Ref,
        }
    }

    pub fn is_ref(self) -> bool {
        matches!(self, Storage::Ref(_))
    }
}

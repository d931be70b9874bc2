//! The library's native methods and their stated effects. `java.lang.Vm` declares each of them but
//! `SetIdentity`, which `prepare` puts in.

/// A function of one or two doubles, computed by `libm`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MathFunction {
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Atan2,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Expm1,
    Log,
    Log10,
    Log1p,
    Pow,
    Cbrt,
    Hypot,
    Remainder,
}

/// A native touches only what its comment says. References passed to it are not null and ranges
/// are in bounds: the library checks them first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Native {
    Math(MathFunction),
    /// `(source, from, target, to, count)`: copies elements as `memmove` does, without store checks.
    ArrayCopy,
    /// `(object) -> Object`: a fresh shallow copy of an object or array.
    Clone,
    /// `(array, length) -> Object`: a fresh zeroed array of the same class.
    NewArrayLike,
    /// `(object) -> int`: the length of an array of any class, or -1 for another object.
    ArrayLength,
    /// `(object) -> Class`
    ClassOf,
    /// `(Class, object) -> boolean`
    IsInstance,
    /// `(object) -> int`: the length of an array, or what `SetIdentity` gave another object.
    Identity,
    /// `(object, int)`: follows the allocation of an object whose identity hash may be asked for.
    SetIdentity,
    /// `(int stream, char[], from, count)`: reads the characters and prints them as UTF-8, to
    /// standard output for stream 1 and standard error for 2.
    Write,
    /// `(char[]) -> int`: fills the start of the array from standard input; 0 at its end.
    Read,
    /// `(int status)`: ends the program.
    Exit,
    /// `() -> long`
    NanoTime,
    CurrentTimeMillis,
    /// `() -> String`: a line `\tat Class.method(File.java:N)\n` for each user frame.
    StackTrace,
    /// `(double) -> String`, as `Double.toString` gives it.
    DoubleToString,
    FloatToString,
    /// `(String) -> double`, for a decimal number whose syntax has been checked.
    ParseDouble,
    ParseFloat,
    /// `(int codePoint) -> int`: 1 if a letter, 2 a digit, 4 upper case, 8 lower case, 16 a space.
    CharacterKind,
    /// `(int codePoint) -> int`
    ToUpperCase,
    ToLowerCase,
}

impl Native {
    /// The native for a method of `java.lang.Vm`.
    pub fn named(name: &str) -> Option<Native> {
        use MathFunction::*;
        Some(match name {
            "sin" => Native::Math(Sin),
            "cos" => Native::Math(Cos),
            "tan" => Native::Math(Tan),
            "asin" => Native::Math(Asin),
            "acos" => Native::Math(Acos),
            "atan" => Native::Math(Atan),
            "atan2" => Native::Math(Atan2),
            "sinh" => Native::Math(Sinh),
            "cosh" => Native::Math(Cosh),
            "tanh" => Native::Math(Tanh),
            "exp" => Native::Math(Exp),
            "expm1" => Native::Math(Expm1),
            "log" => Native::Math(Log),
            "log10" => Native::Math(Log10),
            "log1p" => Native::Math(Log1p),
            "pow" => Native::Math(Pow),
            "cbrt" => Native::Math(Cbrt),
            "hypot" => Native::Math(Hypot),
            "remainder" => Native::Math(Remainder),
            "arrayCopy" => Native::ArrayCopy,
            "copyObject" => Native::Clone,
            "newArrayLike" => Native::NewArrayLike,
            "arrayLength" => Native::ArrayLength,
            "classOf" => Native::ClassOf,
            "isInstance" => Native::IsInstance,
            "identity" => Native::Identity,
            "write" => Native::Write,
            "read" => Native::Read,
            "exit" => Native::Exit,
            "nanoTime" => Native::NanoTime,
            "currentTimeMillis" => Native::CurrentTimeMillis,
            "stackTrace" => Native::StackTrace,
            "doubleToString" => Native::DoubleToString,
            "floatToString" => Native::FloatToString,
            "parseDouble" => Native::ParseDouble,
            "parseFloat" => Native::ParseFloat,
            "characterKind" => Native::CharacterKind,
            "toUpperCase" => Native::ToUpperCase,
            "toLowerCase" => Native::ToLowerCase,
            _ => return None,
        })
    }

    /// Whether it returns a fresh object, and so can run out of memory.
    pub(crate) fn allocates(self) -> bool {
        matches!(
            self,
            Native::Clone
                | Native::NewArrayLike
                | Native::StackTrace
                | Native::DoubleToString
                | Native::FloatToString
        )
    }

    /// Whether it changes nothing, and always gives the same result for the same arguments.
    pub fn is_pure(self) -> bool {
        matches!(
            self,
            Native::Math(_)
                | Native::ArrayLength
                | Native::ClassOf
                | Native::IsInstance
                | Native::Identity
                | Native::ParseDouble
                | Native::ParseFloat
                | Native::CharacterKind
                | Native::ToUpperCase
                | Native::ToLowerCase
        )
    }
}

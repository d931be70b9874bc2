//! The native methods that neither throw nor allocate. Compiled code calls them as C functions.

mod characters;
mod numbers;

use std::sync::OnceLock;
use std::time::{Instant, SystemTime};

pub(crate) use numbers::{double_text, float_text};

use crate::console::Stream;
use crate::object::{ELEMENTS_OFFSET, LENGTH_OFFSET, Object, Shape, compress, expand};
use crate::thread::Thread;

macro_rules! leaves {
    (
        pure { $($pure:ident => $pure_function:path,)* }
        with_thread { $($other:ident => $function:path,)* }
        math { $($math:ident => $libm:ident($($argument:ident),*): $float:ty,)* }
    ) => {
        /// A C function, with the parameters of the method of `java.lang.Vm` that it serves.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Leaf { $($pure,)* $($other,)* $($math,)* }

        impl Leaf {
            pub fn address(self) -> usize {
                (match self {
                    $(Leaf::$pure => $pure_function as *const (),)*
                    $(Leaf::$other => $function as _,)*
                    $(Leaf::$math => {
                        extern "C" fn wrapper($($argument: $float),*) -> $float {
                            numbers::math::$libm($($argument),*)
                        }
                        wrapper as _
                    })*
                }) as usize
            }

            /// Whether the thread's context comes before the other arguments.
            pub fn takes_thread(self) -> bool {
                matches!(self, $(Leaf::$other)|*)
            }
        }
    };
}

leaves! {
    pure {
        NanoTime => nano_time,
        CurrentTimeMillis => current_time_millis,
        CharacterKind => characters::kind,
        ToUpperCase => characters::to_upper_case,
        ToLowerCase => characters::to_lower_case,
    }
    with_thread {
        ArrayCopy => array_copy,
        IsInstance => is_instance,
        SetIdentity => set_identity,
        Write => write,
        Read => read,
        ParseDouble => parse_double,
        ParseFloat => parse_float,
    }
    math {
        Sin => sin(x): f64,
        Cos => cos(x): f64,
        Tan => tan(x): f64,
        Asin => asin(x): f64,
        Acos => acos(x): f64,
        Atan => atan(x): f64,
        Atan2 => atan2(y, x): f64,
        Sinh => sinh(x): f64,
        Cosh => cosh(x): f64,
        Tanh => tanh(x): f64,
        Exp => exp(x): f64,
        Expm1 => expm1(x): f64,
        Log => log(x): f64,
        Log10 => log10(x): f64,
        Log1p => log1p(x): f64,
        Pow => pow(x, y): f64,
        Cbrt => cbrt(x): f64,
        Hypot => hypot(x, y): f64,
        Remainder => remainder(x, y): f64,
        DoubleModulo => fmod(x, y): f64,
        FloatModulo => fmodf(x, y): f32,
    }
}

extern "C" fn nano_time() -> i64 {
    static ORIGIN: OnceLock<Instant> = OnceLock::new();
    ORIGIN.get_or_init(Instant::now).elapsed().as_nanos() as i64
}

extern "C" fn current_time_millis() -> i64 {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_millis() as i64
}

extern "C" fn array_copy(
    thread: &Thread,
    source: Object,
    from: u32,
    target: Object,
    to: u32,
    count: u32,
) {
    if let Shape::Array { shift, .. } = *source.shape(&thread.runtime().description.shapes) {
        let element =
            |array: Object, index| array.slot::<u8>(ELEMENTS_OFFSET + ((index as usize) << shift));
        // SAFETY: the library has checked both ranges, and that the elements are of one kind.
        unsafe { element(source, from).copy_to(element(target, to), (count as usize) << shift) };
    }
}

extern "C" fn is_instance(thread: &Thread, class: Object, object: Object) -> i32 {
    thread.runtime().program.is_subtype(object.class(), class.address()).into()
}

extern "C" fn set_identity(thread: &Thread, object: Object, identity: i32) {
    let shape = object.shape(&thread.runtime().description.shapes);
    if let Shape::Instance { has_identity: true, .. } = shape {
        // SAFETY: the class keeps that slot for this.
        unsafe { object.slot::<i32>(LENGTH_OFFSET).write(identity) };
    }
}

extern "C" fn write(thread: &Thread, stream: i32, text: Object, from: u32, count: u32) {
    let stream = if stream == 1 { Stream::Output } else { Stream::Error };
    // SAFETY: the library passes a `char[]`.
    thread.print(stream, &unsafe { text.elements() }[from as usize..][..count as usize]);
}

extern "C" fn read(thread: &Thread, buffer: Object) -> i32 {
    // SAFETY: the library passes a `char[]` of its own.
    thread.runtime().console.read(unsafe { buffer.elements_mut() }) as i32
}

extern "C" fn parse_double(thread: &Thread, string: Object) -> f64 {
    thread.text_of(string).parse().unwrap_or(f64::NAN)
}

extern "C" fn parse_float(thread: &Thread, string: Object) -> f32 {
    thread.text_of(string).parse().unwrap_or(f32::NAN)
}

impl Thread {
    fn text_of(&self, string: Object) -> String {
        let offset = self.runtime().description.string_value_offset;
        // SAFETY: the callers pass a `String`, whose field holds a `char[]`.
        String::from_utf16_lossy(unsafe { Object::at(expand(*string.slot(offset))).elements() })
    }

    /// Gives `None` if the heap is full.
    pub(crate) fn new_string(&self, text: &str) -> Option<Object> {
        let description = &self.runtime().description;
        let value = self.allocate(description.char_array, text.encode_utf16().count())?;
        let string = self.allocate(description.string, 0)?;
        // SAFETY: they are a fresh `char[]` and a fresh `String`.
        unsafe {
            value
                .elements_mut()
                .iter_mut()
                .zip(text.encode_utf16())
                .for_each(|(to, unit)| *to = unit);
            *string.slot(description.string_value_offset) = compress(value.address());
        }
        Some(string)
    }
}

//! The library's native methods: a few instructions each, or a call into the runtime.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use uma_mil::{MathFunction, Native, Op, Value};
use uma_runtime::{Leaf, Routine};

use super::Translator;
use crate::symbol::Symbol;

impl Translator<'_, '_> {
    pub(super) fn native(
        &mut self,
        native: Native,
        args: &[Value],
        result: Option<ir::Type>,
    ) -> Option<ir::Value> {
        let values = self.values(args);
        let leaf = match native {
            Native::ArrayLength => return Some(self.length_if_array(args[0])),
            Native::ClassOf => return Some(self.class_of(args[0])),
            Native::Identity => return Some(self.length(args[0])),
            Native::SetIdentity if matches!(self.function.op(args[0]), Op::New(_)) => {
                let place = self.length_slot(args[0]);
                self.store(place, args[1]);
                return None;
            }
            Native::NewArrayLike => {
                let number = self.class_number(args[0]);
                let header = self.array_header(number, args[1]);
                return Some(self.routine_result(Routine::Allocate, &[header]));
            }
            Native::Clone => return Some(self.routine_result(Routine::Clone, &values)),
            Native::StackTrace => return Some(self.routine_result(Routine::StackTrace, &values)),
            Native::DoubleToString => {
                return Some(self.routine_result(Routine::DoubleToString, &values));
            }
            Native::FloatToString => {
                return Some(self.routine_result(Routine::FloatToString, &values));
            }
            Native::Exit => {
                self.routine(Routine::Exit, &values);
                return None;
            }
            Native::Math(function) => math_leaf(function),
            Native::ArrayCopy => Leaf::ArrayCopy,
            Native::IsInstance => Leaf::IsInstance,
            Native::SetIdentity => Leaf::SetIdentity,
            Native::Write => Leaf::Write,
            Native::Read => Leaf::Read,
            Native::NanoTime => Leaf::NanoTime,
            Native::CurrentTimeMillis => Leaf::CurrentTimeMillis,
            Native::ParseDouble => Leaf::ParseDouble,
            Native::ParseFloat => Leaf::ParseFloat,
            Native::CharacterKind => Leaf::CharacterKind,
            Native::ToUpperCase => Leaf::ToUpperCase,
            Native::ToLowerCase => Leaf::ToLowerCase,
        };
        self.leaf(leaf, &values, result)
    }

    pub(super) fn leaf(
        &mut self,
        leaf: Leaf,
        args: &[ir::Value],
        result: Option<ir::Type>,
    ) -> Option<ir::Value> {
        let thread = leaf.takes_thread().then(|| self.out.thread());
        let args: Vec<_> = thread.iter().chain(args).copied().collect();
        self.out.call_runtime(Symbol::Leaf(leaf), &args, result)
    }

    fn length_if_array(&mut self, object: Value) -> ir::Value {
        let (number, length, none) =
            (self.class_number(object), self.length(object), self.out.int(-1));
        let first_array = i64::from(self.layout.hierarchy.first_array());
        let is_array =
            self.out.ins().icmp_imm_u(IntCC::UnsignedGreaterThanOrEqual, number, first_array);
        self.out.ins().select(is_array, length, none)
    }

    fn class_of(&mut self, object: Value) -> ir::Value {
        let image = &self.layout.image;
        let number = self.class_number(object);
        let number = self.out.ins().uextend(types::I64, number);
        let offset = self.out.ins().imul_imm_u(number, image.class_object_bytes() as i64);
        self.out.ins().iadd_imm_u(offset, image.class_object(0) as i64)
    }
}

fn math_leaf(function: MathFunction) -> Leaf {
    macro_rules! namesakes {
        ($($name:ident)*) => { match function { $(MathFunction::$name => Leaf::$name,)* } };
    }
    namesakes! {
        Sin Cos Tan Asin Acos Atan Atan2 Sinh Cosh Tanh Exp Expm1 Log Log10 Log1p Pow Cbrt Hypot
        Remainder
    }
}

//! The guards of a site that can be tested in line, before the scheduler is called.

use uma_dependence::{Guard, Quantity, Span, Stride};
use uma_mil::{BinaryOp, Comparison, Constant, Edge, Function, Op, Program, Ty, Value};

use crate::builder::Builder;
use crate::mapping::Ids;

/// Emits the code of a gate into a copy of the code that a plan speaks of.
pub(crate) struct Gate<'a> {
    pub code: Builder<'a>,
    pub program: &'a Program,
    pub original: &'a Function,
    pub ids: Ids<'a>,
}

impl Gate<'_> {
    /// `None` if the copy lacks the value.
    pub fn value(&mut self, value: Value) -> Option<Value> {
        let constant = self.original.constant(value).map(|constant| self.code.constant(constant));
        constant.or(self.ids.value(value))
    }

    /// Whether all guards but those of distinctness hold. `trips` is an upper bound, as a double.
    pub fn guards_hold(&mut self, guards: &[Guard], trips: Option<Value>) -> Option<Value> {
        let mut all = self.code.index(1);
        for guard in guards {
            let holds = match *guard {
                Guard::Distinct { .. } => continue,
                Guard::Differ(a, b) => {
                    let (a, b) = (self.value(a)?, self.value(b)?);
                    self.code.compare(Comparison::Ne, a, b)
                }
                Guard::Initialised(class) => self.code.emit(Op::IsInitialised(class), Ty::I32),
                Guard::Fits(ref stride) => self.fits(stride, trips?)?,
                Guard::Bounded(span) => self.is_bounded(span)?,
            };
            all = self.code.binary(BinaryOp::And, all, holds);
        }
        Some(all)
    }

    fn is_bounded(&mut self, span: Span) -> Option<Value> {
        let (low, high) = (self.value(span.low)?, self.value(span.high)?);
        let code = &mut self.code;
        let [low, high] = [low, high].map(|end| code.convert(end, Ty::I64));
        let [zero, highest] = [0, Span::HIGHEST.into()].map(|limit| code.integer(Ty::I64, limit));
        let least_high = code.offset(low, span.least_gap.into());
        let tests = [(zero, low), (least_high, high), (high, highest)]
            .map(|(a, b)| code.compare(Comparison::Le, a, b));
        tests.into_iter().reduce(|all, test| code.binary(BinaryOp::And, all, test))
    }

    /// Doubles are exact up to 2^53, so each product must stay well below that before they are added.
    fn fits(&mut self, stride: &Stride, trips: Value) -> Option<Value> {
        let done = self.code.new_block();
        let result = self.code.add_param(done, Ty::I32);
        let fails = Edge::new(done, [self.code.index(0)]);
        let mut sum = self.double(0.0);
        for (factor, quantities) in &stride.0 {
            let mut product = self.double((*factor).into());
            for quantity in quantities {
                let integer = self.quantity(quantity, &fails)?;
                let number = self.code.convert(integer, Ty::F64);
                product = self.code.binary(BinaryOp::Mul, product, number);
            }
            let size = self.code.emit(Op::Unary(uma_mil::UnaryOp::Abs, product), Ty::F64);
            self.require(Comparison::Lt, size, (1_u64 << 48) as f64, &fails);
            sum = self.code.binary(BinaryOp::Add, sum, product);
        }
        self.require(Comparison::Ge, sum, 1.0, &fails);
        let span = self.code.binary(BinaryOp::Mul, sum, trips);
        self.require(Comparison::Lt, span, (1_u64 << 31) as f64, &fails);
        let holds = self.code.index(1);
        self.code.jump(done, [holds]);
        self.code.block = done;
        Some(result)
    }

    fn double(&mut self, number: f64) -> Value {
        self.code.constant(Constant::F64(number.to_bits()))
    }

    fn require(&mut self, comparison: Comparison, value: Value, limit: f64, fails: &Edge) {
        let limit = self.double(limit);
        let holds = self.code.compare(comparison, value, limit);
        self.code.leave_unless(holds, fails.clone());
    }

    fn quantity(&mut self, quantity: &Quantity, fails: &Edge) -> Option<Value> {
        let program = self.program;
        Some(match *quantity {
            Quantity::Value(value) => self.value(value)?,
            Quantity::Static(field) => {
                self.code.emit(Op::GetStatic(field), program.statics[field].storage.ty())
            }
            Quantity::Field(ref base, field) => {
                let (object, data) = (self.quantity(base, fails)?, &program.fields[field]);
                let has_field =
                    self.code.emit(Op::InstanceOf { object, class: data.owner }, Ty::I32);
                self.code.leave_unless(has_field, fails.clone());
                self.code.emit(Op::GetField { object, field }, data.storage.ty())
            }
            Quantity::Length(ref base) => {
                let array = self.quantity(base, fails)?;
                let is_null = self.code.is_zero(array);
                self.code.leave_if(is_null, fails.clone());
                // Unlike `Length`, this is safe before the loop's own cast.
                let args = [array].into_iter().collect();
                self.code.emit(Op::Native(uma_mil::Native::ArrayLength, args), Ty::I32)
            }
        })
    }
}

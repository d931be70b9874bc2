//! The creation of arrays.

use uma_mil::{BinaryOp, Check, Comparison, Op, Ty, Value};

use super::Emitter;
use crate::tree::Expr;
use crate::types::Type;

impl<'s> Emitter<'_, 's, '_> {
    pub(super) fn new_array(&mut self, ty: Type, lengths: &'s [Expr]) -> Value {
        let lengths = self.exprs(lengths);
        for &length in &lengths {
            self.code.check(Check::Length(length));
        }
        self.filled_array(ty, &lengths)
    }

    /// An array whose elements are new arrays in turn, for as long as there are lengths.
    fn filled_array(&mut self, ty: Type, lengths: &[Value]) -> Value {
        let (array, row_type) = self.allocate_array(ty, lengths[0]);
        if lengths.len() == 1 {
            return array;
        }
        let counter = self.code.temporary(Ty::I32);
        let zero = self.code.int(0);
        self.code.write(counter, zero);
        let (header, end) = (self.code.block(), self.code.block());
        self.code.continue_in(header);
        let index = self.code.read(counter);
        let has_more = self.code.compare(Comparison::Lt, index, lengths[0]);
        self.code.require(has_more, end);
        let value = self.filled_array(row_type, &lengths[1..]);
        self.code.effect(Op::SetElement {
            array,
            index,
            element: self.lowering.storage(row_type),
            value,
        });
        let one = self.code.int(1);
        let next = self.code.binary(BinaryOp::Add, index, one);
        self.code.write(counter, next);
        self.code.jump(header);
        self.code.enter(end);
        array
    }

    pub(super) fn array_of<'e, T>(
        &mut self,
        ty: Type,
        elements: &'e [T],
        mut evaluate: impl FnMut(&mut Self, &'e T) -> Value,
    ) -> Value {
        let length = self.code.int(elements.len() as i32);
        let (array, element) = self.allocate_array(ty, length);
        let element = self.lowering.storage(element);
        for (index, source) in (0..).zip(elements) {
            let (value, index) = (evaluate(self, source), self.code.int(index));
            self.code.effect(Op::SetElement { array, index, element, value });
        }
        array
    }

    /// Also gives the type of its elements.
    fn allocate_array(&mut self, ty: Type, length: Value) -> (Value, Type) {
        let class = self.lowering.class_of_type(ty);
        self.lowering.instantiate(class);
        let element = self.lowering.element_type(ty).expect("it is an array type");
        (self.code.value(Op::NewArray { class, length }, Ty::Ref), element)
    }
}

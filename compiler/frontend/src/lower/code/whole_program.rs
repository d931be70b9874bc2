//! The functions that are written last, from what the rest of the program has used.

use std::collections::BTreeSet;

use uma_mil::{BinaryOp, ClassKind, Comparison, Constant, Op, Terminator, Ty, Value};

use super::Emitter;
use crate::symbols::ClassId;

impl Emitter<'_, '_, '_> {
    pub(super) fn entry(&mut self, arguments: Value) {
        for initialiser in self.lowering.initialisation.library.clone() {
            self.call_function(initialiser, []);
        }
        let main = self.lowering.main;
        if let Some(class) = self.lowering.initialised_with(main.class) {
            self.code.effect(Op::InitClass(self.lowering.class(class)));
        }
        self.call_direct(main.method, [arguments]);
        self.code.terminate(Terminator::Return(None));
    }

    pub(super) fn enum_constants(&mut self, sample: Value) {
        self.answer_for_enum(sample, |this, class| {
            this.initialise(class);
            this.call_direct(this.lowering.overload(class, "values", &[]), [])
        });
    }

    pub(super) fn enum_class(&mut self, sample: Value) {
        self.answer_for_enum(sample, |this, class| {
            this.code.constant(Constant::Class(this.lowering.class(class)))
        });
    }

    /// Returns the answer for the enum that `sample` is the `Class` or a constant of, or else null.
    fn answer_for_enum(&mut self, sample: Value, answer: impl Fn(&mut Self, ClassId) -> Value) {
        for declared in self.lowering.enums() {
            let (class, other) = (self.lowering.class(declared), self.code.block());
            let literal = self.code.constant(Constant::Class(class));
            let is_class = self.code.compare(Comparison::Eq, sample, literal);
            let is_constant = self.code.value(Op::InstanceOf { object: sample, class }, Ty::I32);
            let is_either = self.code.binary(BinaryOp::Or, is_class, is_constant);
            self.code.require(is_either, other);
            let result = answer(self, declared);
            self.code.terminate(Terminator::Return(Some(result)));
            self.code.enter(other);
        }
        let null = self.code.constant(Constant::Null);
        self.code.terminate(Terminator::Return(Some(null)));
    }

    /// A program can get an interface's `Class` only from a literal, so only those are compared.
    pub(super) fn is_interface(&mut self, sample: Value) {
        let values = self.lowering.functions.values().flat_map(|function| function.values.values());
        let interfaces: BTreeSet<_> = values
            .filter_map(|data| match data.op {
                Op::Const(Constant::Class(class)) => Some(class),
                _ => None,
            })
            .filter(|&class| self.lowering.classes.table[class].kind == ClassKind::Interface)
            .collect();
        let mut answer = self.code.int(0);
        for interface in interfaces {
            let literal = self.code.constant(Constant::Class(interface));
            let is_same = self.code.compare(Comparison::Eq, sample, literal);
            answer = self.code.binary(BinaryOp::Or, answer, is_same);
        }
        self.code.terminate(Terminator::Return(Some(answer)));
    }

    pub(super) fn literals(&mut self) {
        let literals: Vec<Constant> = self.lowering.strings.keys().map(Constant::String).collect();
        let ty = self.symbols.array_of(self.symbols.string());
        let array = self.array_of(ty, &literals, |this, &literal| this.code.constant(literal));
        self.code.terminate(Terminator::Return(Some(array)));
    }
}

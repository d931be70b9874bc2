//! Reads and assignments of variables, fields and elements.
//!
//! An assignment evaluates the parts of its target, then the value, and only then checks the target.

use uma_mil::{Check, Op, Storage, Ty, Value};

use super::Emitter;
use crate::lower::classes::value_type;
use crate::symbols::{FieldId, LocalId};
use crate::tree::{Expr, ExprKind};
use crate::types::Type;

#[derive(Clone, Copy)]
enum Place<'s> {
    Local(LocalId),
    Static(FieldId),
    Field { source: &'s Expr, object: Value, field: FieldId },
    Element { array: Value, index: Value, element: Type },
}

impl<'s> Emitter<'_, 's, '_> {
    pub(super) fn read(&mut self, expr: &'s Expr) -> Value {
        let place = self.locate(expr);
        self.check_place(place);
        self.load(place)
    }

    pub(super) fn assign(&mut self, target: &'s Expr, value: &'s Expr) -> Value {
        let place = self.locate(target);
        let value = self.expr(value);
        self.check_place(place);
        self.store(place, value);
        value
    }

    pub(super) fn update(
        &mut self,
        target: &'s Expr,
        value: &'s Expr,
        gives_old_value: bool,
    ) -> Value {
        let place = self.locate(target);
        let old = self.at(target.span, |this| {
            this.check_place(place);
            this.load(place)
        });
        let outer = self.current.replace(old);
        let new = self.expr(value);
        self.current = outer;
        self.store(place, new);
        if gives_old_value { old } else { new }
    }

    fn locate(&mut self, expr: &'s Expr) -> Place<'s> {
        match &expr.kind {
            ExprKind::Local(local) => Place::Local(*local),
            ExprKind::Static { field, .. } => Place::Static(*field),
            ExprKind::Field { object, field, .. } => {
                let owner = self.symbols.raw(self.symbols[*field].owner);
                Place::Field { source: object, object: self.expr_as(object, owner), field: *field }
            }
            ExprKind::Element { array, index } => Place::Element {
                element: self.lowering.element_type(array.ty).expect("only an array is indexed"),
                array: self.expr(array),
                index: self.expr(index),
            },
            _ => unreachable!("only a variable is assigned"),
        }
    }

    fn check_place(&mut self, place: Place) {
        match place {
            Place::Local(_) => {}
            Place::Static(field) => self.initialise(self.symbols[field].owner),
            Place::Field { source, object, .. } => self.check_not_null(source, object),
            Place::Element { array, index, .. } => {
                self.code.check(Check::NotNull(array));
                let length = self.code.value(Op::Length(array), Ty::I32);
                self.code.check(Check::Bounds { index, length });
            }
        }
    }

    fn load(&mut self, place: Place) -> Value {
        match place {
            Place::Local(local) => self.local(local),
            Place::Static(field) => self.load_static(field),
            Place::Field { object, field, .. } => self.load_field(object, field),
            Place::Element { array, index, element } => {
                let element = self.lowering.storage(element);
                self.code.value(Op::GetElement { array, index, element }, element.ty())
            }
        }
    }

    pub(super) fn load_static(&mut self, field: FieldId) -> Value {
        let ty = value_type(self.symbols.field_type(field));
        self.code.value(Op::GetStatic(self.lowering.static_field(field)), ty)
    }

    pub(super) fn load_field(&mut self, object: Value, field: FieldId) -> Value {
        let ty = value_type(self.symbols.field_type(field));
        self.code.value(Op::GetField { object, field: self.lowering.field(field) }, ty)
    }

    fn store(&mut self, place: Place, value: Value) {
        let store = match place {
            Place::Local(local) => return self.set_local(local, value),
            Place::Static(field) => Op::SetStatic(self.lowering.static_field(field), value),
            Place::Field { object, field, .. } => {
                Op::SetField { object, field: self.lowering.field(field), value }
            }
            Place::Element { array, index, element } => {
                if self.has_subtypes(element) {
                    self.code.check(Check::Store { array, value });
                }
                let element: Storage = self.lowering.storage(element);
                Op::SetElement { array, index, element, value }
            }
        };
        self.code.effect(store);
    }

    fn has_subtypes(&self, ty: Type) -> bool {
        match self.lowering.element_type(ty) {
            Some(element) => self.has_subtypes(element),
            None => self.symbols.class_of(ty).is_some_and(|class| !self.symbols[class].is_final),
        }
    }
}

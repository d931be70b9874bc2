//! Local variables, enclosing instances, and the hidden fields that carry them into inner code.

use std::sync::Arc;

use uma_mil as mil;
use uma_mil::{Args, Op, Ty, Value};
use uma_syntax::{Diagnostic, Span};

use super::Emitter;
use crate::lower::captures::Capture;
use crate::lower::classes::value_type;
use crate::lower::ssa::Variable;
use crate::symbols::{ClassId, LocalId, LocalKind};
use crate::tree::{Lambda, Stmt};

impl<'s> Emitter<'_, 's, '_> {
    fn variable(&mut self, local: LocalId) -> Variable {
        let data = &self.symbols[local];
        *self.locals.entry(local).or_insert_with(|| {
            let name = (data.kind != LocalKind::Hidden).then(|| data.name.into());
            self.code.variable(value_type(data.ty), name)
        })
    }

    pub(super) fn set_local(&mut self, local: LocalId, value: Value) {
        let variable = self.variable(local);
        self.code.write(variable, value);
    }

    pub(super) fn local(&mut self, local: LocalId) -> Value {
        if self.is_in_field(local) {
            let (object, owner) = (self.instance(self.class), self.lowering.class(self.class));
            return self.load_capture(object, owner, Capture::Local(local));
        }
        let data = &self.symbols[local];
        if data.class != self.class && !self.locals.contains_key(&local) {
            let message =
                format!("`{}` is needed by a class that is created out of its reach", data.name);
            self.lowering.errors.push(Diagnostic::error(data.span, message));
        }
        let variable = self.variable(local);
        self.code.read(variable)
    }

    /// Whether the current class has captured it, and this function has no copy of its own.
    fn is_in_field(&mut self, local: LocalId) -> bool {
        self.symbols[local].class != self.class
            && !self.locals.contains_key(&local)
            && self.held(self.class).is_some()
            && self.lowering.captures.of_class(self.class).binary_search(&local).is_ok()
    }

    pub(super) fn hold_instance(&mut self, class: ClassId, value: Value) {
        let name = if class == self.class {
            "this".into()
        } else {
            Capture::Instance(class).name(self.symbols)
        };
        self.code.name(value, &name);
        self.instances.push((class, value));
    }

    fn held(&self, class: ClassId) -> Option<Value> {
        self.instances.iter().find(|held| held.0 == class).map(|held| held.1)
    }

    /// The current instance of the current class, or of one around it.
    pub(super) fn instance(&mut self, class: ClassId) -> Value {
        if let Some(value) = self.held(class) {
            return value;
        }
        let symbols = self.symbols;
        let inner = std::iter::successors(Some(self.class), |&inner| symbols[inner].outer_instance)
            .find(|&inner| symbols[inner].outer_instance == Some(class))
            .expect("the checker names only instances that enclose the code");
        let (object, owner) = (self.instance(inner), self.lowering.class(inner));
        self.load_capture(object, owner, Capture::Instance(class))
    }

    pub(super) fn load_capture(
        &mut self,
        object: Value,
        owner: mil::ClassId,
        capture: Capture,
    ) -> Value {
        let field = self.lowering.captured_field(owner, capture);
        let value =
            self.code.value(Op::GetField { object, field }, value_type(capture.ty(self.symbols)));
        self.code.name(value, &capture.name(self.symbols));
        value
    }

    pub(super) fn store_capture(
        &mut self,
        object: Value,
        owner: mil::ClassId,
        capture: Capture,
        value: Value,
    ) {
        let field = self.lowering.captured_field(owner, capture);
        self.code.effect(Op::SetField { object, field, value });
    }

    pub(super) fn lambda(&mut self, lambda: &'s Lambda, span: Span) -> Value {
        if let Some((local, receiver)) = &lambda.bound {
            let receiver = self.expr(receiver);
            self.set_local(*local, receiver);
        }
        let captures = self.lowering.captures.of_lambda(lambda);
        let class = self.lowering.lambda(lambda, self.class, &captures, span);
        for interface in self.lowering.initialised_by_implementing(&lambda.interfaces) {
            self.initialise(interface);
        }
        let object = self.allocate(class);
        for capture in captures {
            let value = match capture {
                Capture::Instance(class) => self.instance(class),
                Capture::Local(local) => self.local(local),
            };
            self.store_capture(object, class, capture, value);
        }
        object
    }

    pub(super) fn allocate(&mut self, class: mil::ClassId) -> Value {
        self.lowering.instantiate(class);
        self.code.value(Op::New(class), Ty::Ref)
    }

    /// If the user asked about this statement, keeps alive the variables that its function has.
    pub(super) fn watch(&mut self, stmt: &Stmt) {
        let Some(watched) = self.lowering.watched.as_ref().filter(|it| std::ptr::eq(it.stmt, stmt))
        else {
            return;
        };
        let mut names: Vec<Arc<str>> = Vec::new();
        let mut values = Args::new();
        let locals = watched.locals.clone();
        self.lowering.has_met_watch = true;
        if let Some(this) = self.held(self.class) {
            names.push("this".into());
            values.push(this);
        }
        for local in locals {
            if self.locals.contains_key(&local) || self.is_in_field(local) {
                names.push(self.symbols[local].name.into());
                values.push(self.local(local));
            }
        }
        self.code.effect(Op::Watch(names.into(), values));
    }
}

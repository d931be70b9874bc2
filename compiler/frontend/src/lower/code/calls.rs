//! Calls of methods and constructors.

use uma_mil::{Args, BinaryOp, Callee, Native, Op, UnaryOp, Value};

use super::Emitter;
use crate::check;
use crate::lower::classes::result_type;
use crate::symbols::{ClassId, MethodId};
use crate::tree::{Call, Dispatch, New};

impl<'s> Emitter<'_, 's, '_> {
    pub(super) fn call(&mut self, call: &'s Call) -> Value {
        let symbols = self.symbols;
        let method = &symbols[call.method];
        let result = result_type(symbols.signature(call.method).result);
        let Some(receiver) = &call.receiver else {
            let args = self.exprs(&call.args);
            if method.is_native
                && symbols[method.owner].is_library
                && let Some(op) = native(method.name, &args)
            {
                return self.code.emit(op, result);
            }
            self.initialise(method.owner);
            return self.call_direct(call.method, args);
        };
        let mut args = Args::from_elem(self.expr_as(receiver, symbols.raw(method.owner)), 1);
        args.extend(self.exprs(&call.args));
        self.check_not_null(receiver, args[0]);
        // An array has no class here, and overrides nothing.
        let class = symbols.class_of(receiver.ty).filter(|_| call.dispatch == Dispatch::Virtual);
        let class =
            class.map(|it| if symbols.is_subclass(it, method.owner) { it } else { method.owner });
        match class.filter(|&class| self.may_be_overridden(call.method, class)) {
            Some(class) => {
                let callee = Callee::Virtual(self.lowering.selector(class, call.method));
                self.code.emit(Op::Call(callee, args), result)
            }
            None => self.call_direct(call.method, args),
        }
    }

    fn may_be_overridden(&self, method: MethodId, receiver: ClassId) -> bool {
        let symbols = self.symbols;
        let is_settled =
            symbols[receiver].is_final && symbols.implementation(receiver, method) == method;
        !symbols[method].is_final && !is_settled
    }

    /// The object is allocated after its arguments, which no program can tell from before them.
    pub(super) fn new_object(&mut self, new: &'s New) -> Value {
        let class = self.symbols[new.constructor].owner;
        self.initialise(class);
        let args = self.constructor_arguments(new);
        let class = self.lowering.class(class);
        let object = self.allocate(class);
        self.call_direct(new.constructor, std::iter::once(object).chain(args));
        object
    }

    /// `this(..)`, or `super(..)` and the instance initialisers.
    pub(super) fn constructor_call(&mut self, call: &'s New) {
        let args = self.constructor_arguments(call);
        let callee_class = self.symbols[call.constructor].owner;
        // The constructor of `Object` does nothing.
        if self.symbols.parents(callee_class).superclass.is_some() {
            let object = self.instance(self.class);
            self.call_direct(call.constructor, std::iter::once(object).chain(args));
        }
        if callee_class != self.class {
            let steps = check::initialisers(self.symbols, self.class, false);
            if !self.lowering.has_errors() {
                steps.iter().for_each(|step| self.initialiser(step));
            }
        }
    }

    fn constructor_arguments(&mut self, new: &'s New) -> Args {
        let class = self.symbols[new.constructor].owner;
        let mut args = self.exprs(&new.outer);
        if let Some(identity) = self.enum_identity
            && (self.lowering.is_enum(class) || class == self.symbols.lang("Enum"))
        {
            args.extend(identity);
        }
        args.extend(self.exprs(&new.args));
        args.extend(self.lowering.captures.of_class(class).iter().map(|&local| self.local(local)));
        args
    }
}

/// The instruction for a method of `java.lang.Vm`.
fn native(name: &str, args: &Args) -> Option<Op> {
    let unary = match name {
        "min" => return Some(Op::Binary(BinaryOp::Min, args[0], args[1])),
        "max" => return Some(Op::Binary(BinaryOp::Max, args[0], args[1])),
        "abs" => UnaryOp::Abs,
        "sqrt" => UnaryOp::Sqrt,
        "floor" => UnaryOp::Floor,
        "ceil" => UnaryOp::Ceil,
        "rint" => UnaryOp::Rint,
        "bitCount" => UnaryOp::BitCount,
        "leadingZeros" => UnaryOp::LeadingZeros,
        "trailingZeros" => UnaryOp::TrailingZeros,
        "bitcast" => UnaryOp::Bitcast,
        _ => return Some(Op::Native(Native::named(name)?, args.clone())),
    };
    Some(Op::Unary(unary, args[0]))
}

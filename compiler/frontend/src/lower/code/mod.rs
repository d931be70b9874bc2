//! Writes the code of one function. This file has what each kind of function starts and ends with.

mod arrays;
mod calls;
mod conditions;
mod exceptions;
mod expressions;
mod implied;
mod places;
mod statements;
mod strings;
mod switches;
mod variables;
mod whole_program;

use rustc_hash::FxHashMap;
use uma_mil::{Callee, Check, FuncId, Loc, Op, Terminator, Ty, Value};
use uma_syntax::{Diagnostic, Span};

use super::builder::Builder;
use super::captures::Capture;
use super::dispatch::Bridge;
use super::initialisation::static_steps;
use super::ssa::Variable;
use super::{Job, Lowering};
use crate::check;
use crate::symbols::{ClassId, FieldSource, LocalId, MethodId, Symbols};
use crate::tree::{Block, ExprKind, Initialiser, Lambda};
use exceptions::Scope;

/// Values and blocks in one function. Nested `finally` blocks can multiply its size.
const MAX_FUNCTION_SIZE: usize = 4_000_000;

struct Emitter<'l, 's, 'a> {
    lowering: &'l mut Lowering<'s, 'a>,
    symbols: &'s Symbols<'a>,
    code: Builder,
    function: FuncId,
    /// The class whose text holds the code.
    class: ClassId,
    /// The instances that are at hand without a load: the receiver, a constructor's outer instance,
    /// and those that a lambda has captured.
    instances: Vec<(ClassId, Value)>,
    locals: FxHashMap<LocalId, Variable>,
    /// The name and ordinal, in an enum's constructor or the creation of a constant.
    enum_identity: Option<[Value; 2]>,
    /// What the innermost compound assignment has read.
    current: Option<Value>,
    scopes: Vec<Scope<'s>>,
    locs: FxHashMap<Span, Loc>,
}

pub(super) fn generate<'s>(lowering: &mut Lowering<'s, '_>, function: FuncId, job: Job<'s>) {
    let symbols = lowering.symbols;
    let class = match job {
        Job::Method(method) => symbols[method].owner,
        Job::Lambda { enclosing: class, .. } | Job::Initialiser(class) => class,
        _ => lowering.main.class,
    };
    let (code, params) = Builder::new(lowering.functions[function].clone());
    let mut emitter = Emitter {
        lowering,
        symbols,
        code,
        function,
        class,
        instances: Vec::new(),
        locals: FxHashMap::default(),
        enum_identity: None,
        current: None,
        scopes: Vec::new(),
        locs: FxHashMap::default(),
    };
    match job {
        Job::Method(method) => emitter.method(method, &params),
        Job::Lambda { lambda, captures, .. } => emitter.lambda_body(lambda, &captures, &params),
        Job::Initialiser(_) => emitter.class_initialiser(),
        Job::Bridge(bridge) => emitter.bridge(&bridge, &params),
        Job::EnumConstants => emitter.enum_constants(params[0]),
        Job::EnumClass => emitter.enum_class(params[0]),
        Job::IsInterface => emitter.is_interface(params[0]),
        Job::Literals => emitter.literals(),
        Job::Entry => emitter.entry(params[0]),
    }
    if emitter.lowering.errors.is_empty() {
        emitter.lowering.functions[function] = emitter.code.finish();
    }
}

impl<'s> Emitter<'_, 's, '_> {
    fn method(&mut self, method: MethodId, mut params: &[Value]) {
        let data = &self.symbols[method];
        let body = check::body(self.symbols, method);
        if self.lowering.has_errors() {
            return;
        }
        if !data.is_static {
            self.hold_instance(self.class, params[0]);
            params = &params[1..];
        }
        let Some(body) = body else {
            return self.implied_method(method, params);
        };
        if data.is_constructor {
            params = self.hidden_parameters(params, data.arity);
        }
        self.body(&body.params, params, &body.block);
    }

    /// Takes a constructor's hidden parameters, and gives the declared ones. The hidden fields are
    /// set first, since a superclass's constructor may call a method that reads them.
    fn hidden_parameters<'p>(&mut self, mut params: &'p [Value], arity: usize) -> &'p [Value] {
        let (object, owner) = (self.instance(self.class), self.lowering.class(self.class));
        if let Some(outer) = self.symbols[self.class].outer_instance {
            self.hold_instance(outer, params[0]);
            self.store_capture(object, owner, Capture::Instance(outer), params[0]);
            params = &params[1..];
        }
        if self.lowering.is_enum(self.class) {
            self.enum_identity = Some([params[0], params[1]]);
            params = &params[2..];
        }
        let (declared, captured) = params.split_at(arity);
        for (&local, &value) in self.lowering.captures.of_class(self.class).iter().zip(captured) {
            self.set_local(local, value);
            self.store_capture(object, owner, Capture::Local(local), value);
        }
        declared
    }

    fn lambda_body(&mut self, lambda: &'s Lambda, captures: &[Capture], params: &[Value]) {
        let owner = self.lowering.functions[self.function].owner;
        for &capture in captures {
            let value = self.load_capture(params[0], owner, capture);
            match capture {
                Capture::Instance(class) => self.hold_instance(class, value),
                Capture::Local(local) => self.set_local(local, value),
            }
        }
        self.body(&lambda.params, &params[1..], &lambda.body);
    }

    fn body(&mut self, locals: &[LocalId], params: &[Value], block: &'s Block) {
        for (&local, &value) in locals.iter().zip(params) {
            self.set_local(local, value);
        }
        self.block(block);
        if self.lowering.functions[self.function].result.is_none() {
            self.at(block.end, |this| this.code.terminate(Terminator::Return(None)));
        }
    }

    fn class_initialiser(&mut self) {
        let steps: Vec<&Initialiser> = static_steps(self.symbols, self.class).collect();
        if self.lowering.has_errors() {
            return;
        }
        let run = |this: &mut Self| {
            steps.iter().for_each(|step| this.initialiser(step));
            this.code.terminate(Terminator::Return(None));
        };
        if self.symbols[self.class].is_library {
            return run(self);
        }
        for earlier in self.lowering.initialised_first(self.class) {
            self.code.effect(Op::InitClass(self.lowering.class(earlier)));
        }
        self.guarded(run, |this, escaped| {
            let failed = this.lowering.library_method("Faults", "initialiserFailed");
            let error = this.call_direct(failed, [escaped]);
            this.code.throw(error);
        });
    }

    fn initialiser(&mut self, step: &'s Initialiser) {
        let (field, value) = match step {
            Initialiser::Block(block) => return self.block(block),
            Initialiser::Field(field, value) => (*field, value),
        };
        let data = &self.symbols[field];
        self.at(data.span, |this| {
            if let (FieldSource::EnumConstant(_, ordinal), ExprKind::New(_)) =
                (data.source, &value.kind)
            {
                this.enum_identity = Some([this.text(data.name), this.code.int(ordinal as i32)]);
            }
            let value = this.expr(value);
            let store = if data.is_static {
                Op::SetStatic(this.lowering.static_field(field), value)
            } else {
                Op::SetField {
                    object: this.instance(this.class),
                    field: this.lowering.field(field),
                    value,
                }
            };
            this.code.effect(store);
        });
    }

    fn bridge(&mut self, bridge: &Bridge, params: &[Value]) {
        for (&object, &cast) in params[1..].iter().zip(&bridge.casts) {
            self.cast(object, cast);
        }
        let result = self.call_function(bridge.target, params.iter().copied());
        self.cast(result, bridge.result_cast);
        self.code.terminate(Terminator::Return(self.code.ty(result).map(|_| result)));
    }

    /// Runs `emit` with the code's position at `span`.
    fn at<T>(&mut self, span: Span, emit: impl FnOnce(&mut Self) -> T) -> T {
        let loc =
            *self.locs.entry(span).or_insert_with(|| self.lowering.location(span, self.function));
        let outer = std::mem::replace(&mut self.code.loc, loc);
        let result = emit(self);
        self.code.loc = outer;
        result
    }

    /// Whether lowering has failed, as it does here if the function has grown too large.
    fn has_failed(&mut self, span: Span) -> bool {
        if self.code.size() > MAX_FUNCTION_SIZE && self.lowering.errors.is_empty() {
            self.lowering.errors.push(
                Diagnostic::unsupported(span, "this method is too large")
                    .with_note("a `finally` block counts once for each way out of its `try`"),
            );
        }
        !self.lowering.errors.is_empty()
    }

    fn cast(&mut self, object: Value, class: Option<uma_mil::ClassId>) {
        if let Some(class) = class {
            self.code.check(Check::Cast { object, class });
        }
    }

    fn call_function(&mut self, function: FuncId, args: impl IntoIterator<Item = Value>) -> Value {
        let result: Option<Ty> = self.lowering.functions[function].result;
        self.code.emit(Op::Call(Callee::Direct(function), args.into_iter().collect()), result)
    }

    fn call_direct(&mut self, method: MethodId, args: impl IntoIterator<Item = Value>) -> Value {
        let function = self.lowering.function(method);
        self.call_function(function, args)
    }

    /// Starts the initialisation of `class`, unless that is known to be needless here.
    fn initialise(&mut self, class: ClassId) {
        if let Some(class) = self.lowering.initialised_with(class)
            && !self.lowering.is_started(class, self.class)
        {
            self.code.effect(Op::InitClass(self.lowering.class(class)));
        }
    }
}

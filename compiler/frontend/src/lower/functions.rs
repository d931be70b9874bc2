//! Declares the functions of the MIL program, and queues the work of writing them.

use cranelift_entity::PrimaryMap;
use uma_mil as mil;
use uma_mil::{FuncId, Ty};
use uma_syntax::Span;
use uma_syntax::ast::ClassKind;

use super::Lowering;
use super::captures::Capture;
use super::classes::{result_type, value_type};
use super::dispatch::Bridge;
use crate::symbols::{ClassId, MethodId};
use crate::tree::Lambda;
use crate::types::Type;

/// What a function's code is made from.
pub(super) enum Job<'s> {
    Method(MethodId),
    Lambda { lambda: &'s Lambda, enclosing: ClassId, captures: Vec<Capture> },
    Initialiser(ClassId),
    Bridge(Bridge),
    // The native methods of `Vm` that tell of the whole program.
    EnumConstants,
    EnumClass,
    IsInterface,
    Literals,
    Entry,
}

/// A function that a virtual call can run, with the Java types that it relies on and gives.
#[derive(Clone)]
pub(super) struct Target {
    pub function: FuncId,
    pub params: Vec<Type>,
    pub result: Type,
}

impl<'s> Lowering<'s, '_> {
    /// A constructor takes, after the receiver: its outer instance, an enum's name and ordinal, its
    /// declared parameters, and the variables that its class captures.
    pub(super) fn function(&mut self, method: MethodId) -> FuncId {
        if let Some(&id) = self.methods.get(&method) {
            return id;
        }
        let symbols = self.symbols;
        let (data, signature) = (&symbols[method], symbols.signature(method));
        let mut params = Vec::new();
        params.extend((!data.is_static).then_some(Ty::Ref));
        if data.is_constructor {
            params.extend(symbols[data.owner].outer_instance.map(|_| Ty::Ref));
            if self.is_enum(data.owner) {
                params.extend([Ty::Ref, Ty::I32]);
            }
        }
        params.extend(signature.params.iter().map(|&param| value_type(param)));
        if data.is_constructor {
            let captured = self.captures.of_class(data.owner);
            params.extend(captured.iter().map(|&local| value_type(symbols[local].ty)));
        }
        let name = if data.is_constructor { "<init>" } else { data.name };
        let owner = self.class(data.owner);
        let id = self.declare(name, owner, params, result_type(signature.result), data.span);
        self.functions[id].has_receiver = !data.is_static;
        self.methods.insert(method, id);
        if !(data.is_native && symbols[data.owner].is_library) {
            self.queue.push_back((id, Job::Method(method)));
        }
        id
    }

    /// Whether the class is an enum or the body of one of its constants.
    pub(super) fn is_enum(&self, class: ClassId) -> bool {
        self.symbols[class].kind == ClassKind::Enum
    }

    /// The class whose instances stand for the lambda.
    pub(super) fn lambda(
        &mut self,
        lambda: &'s Lambda,
        enclosing: ClassId,
        captures: &[Capture],
        span: Span,
    ) -> mil::ClassId {
        if let Some(&class) = self.lambdas.get(&std::ptr::from_ref(lambda)) {
            return class;
        }
        let symbols = self.symbols;
        let class = self.lambda_class(enclosing, &lambda.interfaces);
        let params: Vec<Type> = lambda.params.iter().map(|&param| symbols[param].ty).collect();
        let types = std::iter::once(Ty::Ref).chain(params.iter().map(|&param| value_type(param)));
        let name = symbols[lambda.method].name;
        let function = self.declare(name, class, types.collect(), result_type(lambda.result), span);
        self.functions[function].has_receiver = true;
        self.queue
            .push_back((function, Job::Lambda { lambda, enclosing, captures: captures.to_vec() }));
        let body = Target { function, params, result: lambda.result };
        self.dispatch.note_lambda(class, lambda.interfaces.clone(), body);
        self.lambdas.insert(lambda, class);
        class
    }

    /// A static function without a result that no source declares.
    pub(super) fn declare_synthetic(
        &mut self,
        name: &str,
        owner: mil::ClassId,
        params: Vec<Ty>,
        span: Span,
    ) -> FuncId {
        let id = self.declare(name, owner, params, None, span);
        self.functions[id].is_synthetic = true;
        id
    }

    pub(super) fn declare(
        &mut self,
        name: &str,
        owner: mil::ClassId,
        params: Vec<Ty>,
        result: Option<Ty>,
        span: Span,
    ) -> FuncId {
        let loc = self.location(span, self.functions.next_key());
        self.functions.push(mil::Function {
            name: name.to_owned(),
            owner,
            params,
            result,
            has_receiver: false,
            is_synthetic: false,
            is_never_inlined: false,
            loc,
            blocks: PrimaryMap::new(),
            values: PrimaryMap::new(),
        })
    }
}

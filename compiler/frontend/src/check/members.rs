//! The rules for the members that one class declares, a record's among them.

use rustc_hash::FxHashMap;
use uma_syntax::Diagnostic;
use uma_syntax::ast::{self, ClassKind, MethodKind};

use super::declarations::check_type_params;
use super::exceptions::require_throwable;
use super::{body, modifiers};
use crate::symbols::{Access, ClassId, FieldId, FieldSource, MethodId, MethodSource, Symbols};
use crate::tree::{Stmt, StmtKind};
use crate::types::{Type, Types};

/// The methods of `Object` without parameters, which an accessor would clash with.
const RESERVED_COMPONENTS: [&str; 8] =
    ["clone", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait"];

pub(super) fn check(symbols: &Symbols, class: ClassId) {
    let data = &symbols[class];
    let is_record = data.kind == ClassKind::Record;
    for &id in &symbols.members(class).fields {
        let field = &symbols[id];
        symbols.field_type(id);
        match field.source {
            FieldSource::Declared(syntax) => {
                modifiers::check_field(symbols, class, syntax);
                if is_record && !field.is_static {
                    symbols.error(field.span, "a record has no instance fields but its components");
                } else if data.is_interface() && syntax.init.is_none() {
                    symbols.error(field.span, "a field of an interface needs an initialiser");
                }
            }
            FieldSource::Component(_) if RESERVED_COMPONENTS.contains(&field.name) => {
                symbols.error(field.span, format!("a component cannot be called `{}`", field.name));
            }
            _ => {}
        }
    }
    for member in &data.syntax.members {
        match member {
            ast::Member::Initialiser { block, .. } if data.is_interface() => {
                symbols.error(block.span, "an interface cannot have an initialiser");
            }
            ast::Member::Initialiser { is_static: false, block } if is_record => {
                symbols.error(block.span, "a record cannot have an instance initialiser");
            }
            ast::Member::Method(syntax)
                if data.is_interface() && !matches!(syntax.kind, MethodKind::Method(_)) =>
            {
                symbols.error(syntax.name.span, "an interface cannot have a constructor");
            }
            _ => {}
        }
    }
    for methods in [&symbols.members(class).methods, symbols.constructors(class)] {
        check_distinct(symbols, methods);
        for &method in methods {
            if let MethodSource::Declared(syntax) = symbols[method].source {
                check_method(symbols, method, syntax);
            }
        }
    }
}

fn check_distinct(symbols: &Symbols, methods: &[MethodId]) {
    let mut seen: FxHashMap<(&str, Types), MethodId> = FxHashMap::default();
    for &method in methods {
        let erased: Types =
            symbols.signature(method).params.iter().map(|&ty| symbols.erasure(ty)).collect();
        if erased.contains(&Type::ERROR) {
            continue;
        }
        let other = *seen.entry((symbols[method].name, erased)).or_insert(method);
        if other == method {
            continue;
        }
        let (first, second) = if symbols[other].span < symbols[method].span {
            (other, method)
        } else {
            (method, other)
        };
        let (a, b) = (symbols.show_method(first), symbols.show_method(second));
        let message = if a == b {
            format!("`{b}` is already defined")
        } else {
            format!("`{b}` has the same erasure as `{a}`")
        };
        let twice =
            Diagnostic::error(symbols[second].span, message).with_label("defined again here");
        symbols.report(twice.with_related(symbols[first].span, "first defined here"));
    }
}

fn check_method(symbols: &Symbols, method: MethodId, syntax: &ast::Method) {
    let (data, signature) = (&symbols[method], symbols.signature(method));
    modifiers::check_method(symbols, data.owner, syntax);
    check_type_params(symbols, &signature.type_params, &syntax.type_params);
    for (&thrown, written) in signature.throws.iter().zip(&syntax.throws) {
        require_throwable(symbols, thrown, written.span);
    }
    if syntax.body.is_none() {
        for (at, param) in syntax.params.iter().enumerate() {
            if let Some(first) =
                syntax.params[..at].iter().find(|earlier| earlier.name.name == param.name.name)
            {
                symbols.report_duplicate("variable", &param.name, first.name.span);
            }
        }
    }
    let owner = &symbols[data.owner];
    let problem = match syntax.body {
        None if data.is_native && !owner.is_library => {
            return symbols
                .report(Diagnostic::unsupported(data.span, "native methods are not supported"));
        }
        None if !data.is_abstract && !data.is_native => {
            Some("this method needs a body, or has to be `abstract`")
        }
        Some(_) if data.is_abstract && owner.is_interface() => Some(
            "a method of an interface has a body only if it is `default`, `static` or `private`",
        ),
        Some(_) if data.is_abstract || data.is_native => {
            Some("an abstract or native method cannot have a body")
        }
        _ if owner.kind == ClassKind::Record => problem_in_record(symbols, method, syntax),
        _ => None,
    };
    if let Some(problem) = problem {
        symbols.error(data.span, problem);
    }
}

fn problem_in_record(
    symbols: &Symbols,
    method: MethodId,
    syntax: &ast::Method,
) -> Option<&'static str> {
    let (data, signature) = (&symbols[method], symbols.signature(method));
    let is_plain = signature.throws.is_empty() && signature.type_params.is_empty();
    let components = || {
        symbols.members(data.owner).fields[..symbols.components(data.owner).len()].iter().copied()
    };
    if !data.is_constructor {
        let component =
            components().find(|&field| symbols[field].name == data.name && data.arity == 0)?;
        let is_accessor = is_plain
            && data.access == Access::Public
            && !data.is_static
            && symbols.is_same(signature.result, symbols.field_type(component));
        return (!is_accessor).then_some("an accessor must be a `public` instance method that gives its component's type and throws nothing");
    }
    let first = syntax.body.as_ref()?.block(symbols.sources()).ok()?.stmts.first();
    let delegation = first.and_then(|statement| match &statement.kind {
        ast::StmtKind::ConstructorCall(call) => Some(call),
        _ => None,
    });
    let is_as_declared = |((field, written), &ty): ((FieldId, &ast::Param), &Type)| {
        symbols[field].name == &*written.name.name && symbols.is_same(ty, symbols.field_type(field))
    };
    if !symbols.is_canonical(method) {
        delegation
            .is_none_or(|call| call.is_super)
            .then_some("this constructor of a record has to start with `this(...)`")
    } else if delegation.is_some() {
        Some("the canonical constructor cannot call another")
    } else if data.access < symbols[data.owner].access {
        Some("the canonical constructor must be as accessible as its record")
    } else if !is_plain {
        Some("the canonical constructor has no type parameters and no `throws` clause")
    } else {
        let mut params = components().zip(&syntax.params).zip(&signature.params);
        (!params.all(is_as_declared))
            .then_some("the canonical constructor's parameters must be just like the components")
    }
}

pub(super) fn check_constructor_cycles(symbols: &Symbols, class: ClassId) {
    let constructors = symbols.constructors(class);
    let delegate =
        |&constructor: &MethodId| match body(symbols, constructor)?.block.statements.first()? {
            Stmt { kind: StmtKind::ConstructorCall(call), .. }
                if symbols[call.constructor].owner == class =>
            {
                Some(call.constructor)
            }
            _ => None,
        };
    let returns = |&&start: &&MethodId| {
        std::iter::successors(delegate(&start), delegate)
            .take(constructors.len())
            .any(|next| next == start)
    };
    if let Some(&circular) = constructors.iter().find(returns) {
        symbols.error(symbols[circular].span, "this constructor calls itself through `this(...)`");
    }
}

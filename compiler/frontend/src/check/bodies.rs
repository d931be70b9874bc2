//! The code of methods, constructors and initialisers, each checked when it is first asked for.

use uma_syntax::ast::{self, ClassKind};
use uma_syntax::{Diagnostic, Span};

use super::{Checker, Code};
use crate::symbols::{
    ClassId, FieldId, FieldSource, LocalId, MethodId, MethodSource, ScopeKind, Symbols,
};
use crate::tree::{Block, Body, Constant, Expr, ExprKind, Initialiser, Stmt, StmtKind};

/// Folding a constant first folds those that it uses, all on one stack.
const DEEPEST_FOLDING: usize = 10_000;

/// `None` for a method that is abstract or native, or whose code lowering makes.
pub(crate) fn body<'s>(symbols: &'s Symbols, method: MethodId) -> Option<&'s Body> {
    let data = &symbols[method];
    let check = || {
        let mut checker = Checker::new(symbols, data.owner, Code::Method(method));
        match data.source {
            MethodSource::Declared(syntax) => {
                match syntax.body.as_ref()?.block(symbols.sources()) {
                    Ok(block) => Some(checker.method_body(
                        method,
                        symbols.written_params(data.owner, syntax),
                        Some(block),
                    )),
                    Err(errors) => {
                        errors.into_iter().for_each(|error| symbols.report(error));
                        None
                    }
                }
            }
            MethodSource::ImplicitConstructor => {
                Some(checker.method_body(method, symbols.components(data.owner), None))
            }
            _ => None,
        }
    };
    data.body.get_or_init(check).as_ref()
}

/// The static or the instance initialisers of a class, in the order in which they run.
pub(crate) fn initialisers<'s>(
    symbols: &'s Symbols,
    class: ClassId,
    is_static: bool,
) -> &'s [Initialiser] {
    let data = &symbols[class];
    let cell = if is_static { &data.static_initialisers } else { &data.instance_initialisers };
    cell.get_or_init(|| {
        let fields = symbols
            .members(class)
            .fields
            .iter()
            .filter(|&&field| symbols[field].is_static == is_static);
        let mut steps: Vec<_> = fields
            .filter_map(|&field| {
                Some((
                    symbols[field].span,
                    Initialiser::Field(field, initial_value(symbols, field)?),
                ))
            })
            .collect();
        for member in &data.syntax.members {
            if let ast::Member::Initialiser { is_static: written, block } = member
                && *written == is_static
            {
                let mut checker =
                    Checker::new(symbols, class, Code::Block { span: block.span, is_static });
                steps.push((block.span, Initialiser::Block(checker.block(block))));
            }
        }
        steps.sort_by_key(|&(span, _)| span);
        steps.into_iter().map(|(_, step)| step).collect()
    })
}

fn initial_value(symbols: &Symbols, field: FieldId) -> Option<Expr> {
    let mut checker = Checker::new(symbols, symbols[field].owner, Code::Field(field));
    match symbols[field].source {
        FieldSource::Declared(syntax) => {
            Some(checker.initial_value(syntax.init.as_ref()?, symbols.field_type(field)))
        }
        FieldSource::EnumConstant(constant, _) => Some(checker.enum_constant(constant)),
        FieldSource::Component(_) => None,
    }
}

/// The value of a field that is a constant variable (JLS 4.12.4).
pub(crate) fn field_constant<'s>(symbols: &'s Symbols, field: FieldId) -> Option<&'s Constant> {
    let data = &symbols[field];
    if let Some(known) = data.constant.get() {
        return known.as_ref();
    }
    let ty = symbols.field_type(field);
    let depth = match data.source {
        FieldSource::Declared(ast::Field { init: Some(init), .. })
            if data.is_final && (ty.is_primitive() || symbols.is_string(ty)) =>
        {
            constant_depth(init)
        }
        _ => None,
    };
    let Some(depth) = depth else { return data.constant.get_or_init(|| None).as_ref() };
    let waiting = symbols.folding_depth.get();
    if waiting + depth > DEEPEST_FOLDING {
        let message =
            format!("constants nested more than {DEEPEST_FOLDING} levels deep are not supported");
        symbols.report(Diagnostic::unsupported(data.span, message));
        return None;
    }
    // A field that depends on itself is no constant.
    if data.is_being_folded.replace(true) {
        return None;
    }
    symbols.folding_depth.set(waiting + depth);
    let constant = initial_value(symbols, field).and_then(|value| value.constant().cloned());
    symbols.folding_depth.set(waiting);
    data.constant.get_or_init(|| constant).as_ref()
}

/// `None` unless it has only the forms of a constant expression, and so can be checked twice.
fn constant_depth(syntax: &ast::Expr) -> Option<usize> {
    use ast::ExprKind::*;
    let parts: &[&ast::Expr] = match &syntax.kind {
        Literal(_) | Name(_) => &[],
        Select { target: inner, .. }
        | Parenthesised(inner)
        | Unary { operand: inner, .. }
        | Cast { operand: inner, .. } => &[inner],
        Binary { left, right, .. } => &[left, right],
        Conditional { condition, then, otherwise } => &[condition, then, otherwise],
        _ => return None,
    };
    parts.iter().try_fold(1, |deepest, part| Some(deepest.max(1 + constant_depth(part)?)))
}

impl<'a> Checker<'_, 'a> {
    /// An implicit constructor has no `block`.
    fn method_body(
        &mut self,
        method: MethodId,
        written: &'a [ast::Param],
        block: Option<&'a ast::Block>,
    ) -> Body {
        let signature = self.symbols.signature(method);
        if !signature.type_params.is_empty() {
            self.enter(ScopeKind::TypeParams(signature.type_params.clone()));
        }
        let params = written.iter().zip(&signature.params);
        let params: Vec<_> = params.map(|(p, &ty)| self.declare(&p.name, ty, p.is_final)).collect();
        let mut rest = block.map_or(&[][..], |block| &block.stmts);
        let (start, end) = block.map_or((self[method].span, self[method].span), |b| {
            (Span { end: b.span.start + 1, ..b.span }, b.span.last_byte())
        });
        let mut statements = Vec::new();
        if self[method].is_constructor && self.parents(self.class).superclass.is_some() {
            statements.push(match rest.split_first() {
                Some((ast::Stmt { kind: ast::StmtKind::ConstructorCall(call), span }, after)) => {
                    rest = after;
                    self.constructor_call(Some(call), *span)
                }
                _ => self.constructor_call(None, start),
            });
        }
        statements.extend(self.statements(rest));
        if self[self.class].kind == ClassKind::Record
            && (block.is_none() || self.is_compact_constructor())
        {
            let fields = self.members(self.class).fields.iter().zip(&params);
            statements
                .extend(fields.map(|(&field, &param)| self.store_component(field, param, end)));
        }
        Body { params, block: Block { statements, end } }
    }

    fn store_component(&self, field: FieldId, param: LocalId, span: Span) -> Stmt {
        let ty = self[param].ty;
        let object = Box::new(self.instance(self.class, span));
        let target =
            Box::new(Expr { kind: ExprKind::Field { object, field, is_simple: true }, ty, span });
        let value = Box::new(self.read_local(param, span));
        Stmt {
            kind: StmtKind::Expr(Expr { kind: ExprKind::Assign { target, value }, ty, span }),
            span,
        }
    }
}

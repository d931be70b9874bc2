//! Lambdas, and what they share with method references: being given a functional interface.
//!
//! A body is checked once, as soon as the types of its parameters are known. The values that it
//! returns stay operands, so that each overload can hold them against its own result type.

use std::cell::RefCell;
use std::rc::Rc;

use uma_syntax::ast::{self, LambdaBody};
use uma_syntax::{Diagnostic, Span};

use super::conversions::without_implicit_cast;
use super::invocation::Inference;
use super::lambda_shapes::misplaced_result;
use super::mismatches::count;
use super::operands::{Context, Operand, OperandKind};
use super::references::Reference;
use super::statements::fill_results;
use super::{Checker, invalid};
use crate::symbols::{LocalId, ScopeId, ScopeKind, Signature};
use crate::tree::{Block, Expr, ExprKind, Lambda, Stmt, StmtKind};
use crate::types::{Fit, FunctionType, Type, Types};

pub(super) struct Function<'a> {
    form: Form<'a>,
    scope: ScopeId,
    body: RefCell<Option<FunctionBody<'a>>>,
}

pub(super) enum Form<'a> {
    /// With the types of its parameters, if it gives them or has none.
    Lambda(&'a ast::Lambda, Option<Types>),
    Reference(Box<Reference<'a>>),
}

pub(super) struct FunctionBody<'a> {
    pub params: Vec<LocalId>,
    /// `None` if the body is the one expression in `results`.
    pub block: Option<Block>,
    pub results: Vec<Operand<'a>>,
    pub thrown: Vec<Type>,
}

impl Function<'_> {
    pub fn noun(&self) -> &'static str {
        match self.form {
            Form::Lambda(..) => "lambda",
            Form::Reference(_) => "method reference",
        }
    }

    fn declared_params(&self) -> Option<&[Type]> {
        match &self.form {
            Form::Lambda(_, declared) => declared.as_deref(),
            Form::Reference(_) => None,
        }
    }

    /// Whether it says what it takes without a target, and so helps to choose an overload.
    pub fn has_own_parameters(&self) -> bool {
        match &self.form {
            Form::Lambda(_, declared) => declared.is_some(),
            Form::Reference(reference) => reference.exact.is_some(),
        }
    }

    pub fn lacks_target(&self, span: Span) -> Diagnostic {
        Diagnostic::error(span, format!("a {} needs a target type", self.noun()))
            .with_help("assign it to a variable of a functional interface, or cast it to one")
    }
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn function(&self, form: Form<'a>) -> Rc<Function<'a>> {
        Rc::new(Function { form, scope: self.scope, body: RefCell::new(None) })
    }

    pub(super) fn lambda(&mut self, lambda: &'a ast::Lambda) -> OperandKind<'a> {
        let written =
            lambda.params.iter().map(|param| param.ty.as_ref().map(|ty| self.resolve(ty)));
        let function = self.function(Form::Lambda(lambda, written.collect()));
        if let Some(params) = function.declared_params() {
            self.check_function_body(&function, params);
        }
        OperandKind::Function(function)
    }

    /// Does nothing if the body has been checked.
    fn check_function_body(&mut self, function: &Function<'a>, params: &[Type]) {
        if function.body.borrow().is_some() {
            return;
        }
        let outer = (std::mem::take(&mut self.results), std::mem::take(&mut self.thrown));
        let (params, block) = self.in_scope(function.scope, |checker| {
            checker.enter(ScopeKind::Lambda);
            match &function.form {
                Form::Lambda(lambda, _) => checker.lambda_body(lambda, params),
                Form::Reference(reference) => (checker.reference_body(reference, params), None),
            }
        });
        let results = std::mem::replace(&mut self.results, outer.0);
        let thrown = std::mem::replace(&mut self.thrown, outer.1);
        function.body.replace(Some(FunctionBody { params, block, results, thrown }));
    }

    fn lambda_body(
        &mut self,
        lambda: &'a ast::Lambda,
        types: &[Type],
    ) -> (Vec<LocalId>, Option<Block>) {
        let params = lambda.params.iter().zip(types);
        let params = params.map(|(p, &ty)| self.declare(&p.name, ty, p.is_final)).collect();
        match &lambda.body {
            LambdaBody::Block(block) => (params, Some(self.block(block))),
            LambdaBody::Expr(expr) => {
                let result = self.operand(expr);
                self.results.push(result);
                (params, None)
            }
        }
    }

    /// As [`Self::constrain`].
    pub(super) fn constrain_function(
        &mut self,
        function: &Rc<Function<'a>>,
        span: Span,
        target: Type,
        inference: Option<&mut Inference<'a>>,
    ) -> bool {
        if self.is_unknown(target) {
            if let Some(inference) = inference {
                inference.postpone(function, span, target);
            }
            return true;
        }
        if target == Type::ERROR {
            return true;
        }
        let wanted = match self.match_form(function, span, target) {
            Ok(wanted) => wanted.signature,
            Err(problem) => {
                if inference.is_some() {
                    self.report(*problem);
                }
                return false;
            }
        };
        let has_open_params = wanted.params.iter().any(|&param| self.types.has_unknown(param));
        match (&function.form, inference) {
            (_, None) if !function.has_own_parameters() => true,
            (_, Some(inference)) if has_open_params && !function.has_own_parameters() => {
                inference.postpone(function, span, target);
                true
            }
            (Form::Reference(reference), None) => self.constrain_exact(reference, &wanted),
            (Form::Reference(reference), Some(_)) if has_open_params => {
                let fits = self.constrain_exact(reference, &wanted);
                if !fits {
                    self.report(
                        self.with_bounds(self.unfit_reference(reference, &wanted), &[target]),
                    );
                }
                fits
            }
            (_, inference) => {
                self.check_function_body(function, &wanted.params);
                let body = function.body.borrow();
                body.as_ref().is_some_and(|body| self.constrain_results(body, &wanted, inference))
            }
        }
    }

    fn constrain_results(
        &mut self,
        body: &FunctionBody<'a>,
        wanted: &Signature,
        mut inference: Option<&mut Inference<'a>>,
    ) -> bool {
        let mut fits = true;
        for result in body.results.iter().filter(|_| wanted.result != Type::VOID) {
            fits &= self.constrain(
                result,
                wanted.result,
                Context::Assignment,
                inference.as_deref_mut(),
            ) != Fit::No;
        }
        if inference.is_some() {
            self.infer_thrown(&body.thrown, wanted);
        }
        fits
    }

    /// Bounds the unknowns in the `throws` clause of `wanted` by what a body throws (JLS 18.2.5).
    pub(super) fn infer_thrown(&self, thrown: &[Type], wanted: &Signature) {
        let (open, fixed): (Types, Types) =
            wanted.throws.iter().copied().partition(|&ty| self.is_unknown(self.followed(ty)));
        let needs_declaring = |ty| {
            self.is_checked_exception(ty)
                && !fixed.iter().any(|&allowed| self.is_subtype(ty, allowed))
        };
        for unknown in open {
            self.mark_thrown(self.followed(unknown));
            for &ty in thrown.iter().filter(|&&ty| self.value_of(ty).is_none_or(needs_declaring)) {
                self.attempt(|| self.is_subtype(ty, unknown));
            }
        }
    }

    /// The function type of `target`, if `function` has the right form for it.
    fn match_form(
        &self,
        function: &Function<'a>,
        span: Span,
        target: Type,
    ) -> Result<FunctionType, Box<Diagnostic>> {
        let fail = |message: String| Err(Box::new(Diagnostic::error(span, message)));
        let Some(wanted) = self.function_type(target, function.declared_params()) else {
            return fail(format!(
                "a {} cannot have type `{}`, which is not a functional interface",
                function.noun(),
                self.show(target)
            ));
        };
        let Signature { params, result, type_params, .. } = &wanted.signature;
        let (lambda, declared) = match &function.form {
            Form::Lambda(lambda, declared) => (lambda, declared),
            Form::Reference(reference) if self.could_take(reference, params.len()) => {
                return Ok(wanted);
            }
            Form::Reference(reference) => {
                return Err(Box::new(self.unfit_reference(reference, &wanted.signature)));
            }
        };
        let name =
            || format!("`{}.{}`", self[self[wanted.method].owner].name, self[wanted.method].name);
        if !type_params.is_empty() {
            return fail(format!("a lambda cannot implement the generic method {}", name()));
        }
        if lambda.params.len() != params.len() {
            let (given, taken) = (count(lambda.params.len(), "parameter"), params.len());
            return fail(format!("this lambda has {given}, and {} has {taken}", name()));
        }
        if let Some(declared) = declared
            && !(declared.iter().zip(params).all(|(&a, &b)| self.is_same(a, b))
                && self.is_subtype(wanted.ground, target))
        {
            let (given, taken) = (self.show_all(declared, ", "), self.show_all(params, ", "));
            return fail(format!(
                "this lambda takes `({given})`, and {} takes `({taken})`",
                name()
            ));
        }
        match misplaced_result(lambda, span, *result != Type::VOID) {
            None => Ok(wanted),
            Some(place) => Err(Box::new(Diagnostic::error(
                place,
                match *result {
                    Type::VOID => format!("this lambda gives a value, and {} is `void`", name()),
                    result => {
                        format!("this lambda has to give a value of type `{}`", self.show(result))
                    }
                },
            ))),
        }
    }

    pub(super) fn build_function(
        &mut self,
        function: &Function<'a>,
        span: Span,
        target: Type,
    ) -> Expr {
        let Some(wanted) = self.function_type(target, function.declared_params()) else {
            self.discard_function(function);
            return invalid(span);
        };
        let FunctionType { ground, interfaces, method, signature } = wanted;
        // An exact method reference took part in inference by its signature alone.
        let is_constrained = function.body.borrow().is_some();
        self.check_function_body(function, &signature.params);
        let Some(FunctionBody { params, block, results, .. }) = function.body.take() else {
            return invalid(span);
        };
        let result = signature.result;
        let values = results.into_iter().map(|value| match result {
            Type::VOID => without_implicit_cast(self.standalone(value)),
            _ if is_constrained => self.build(value, result),
            _ => self.assign_operand(value, result),
        });
        let mut values = values.collect::<Vec<_>>().into_iter();
        let body = match block {
            Some(mut block) => {
                fill_results(&mut block.statements, &mut values);
                block
            }
            None => Block {
                statements: values.map(|value| sole_statement(value, result)).collect(),
                end: span,
            },
        };
        let bound = match &function.form {
            Form::Reference(reference) => reference.bound.take(),
            Form::Lambda(..) => None,
        };
        let lambda =
            Lambda { interfaces, method, bound, params, body, result, throws: signature.throws };
        Expr { kind: ExprKind::Lambda(Box::new(lambda)), ty: ground, span }
    }

    pub(super) fn discard_function(&mut self, function: &Function<'a>) {
        if let Form::Lambda(lambda, _) = function.form {
            self.check_function_body(function, &vec![Type::ERROR; lambda.params.len()]);
        }
        let results =
            function.body.borrow_mut().as_mut().map(|body| std::mem::take(&mut body.results));
        self.discard_all(results.unwrap_or_default());
    }

    /// Whether an argument would sooner have the functional interface `first` than the unrelated
    /// `second` (JLS 15.12.2.5). `None` where only subtyping counts.
    pub(super) fn prefers_function_type(
        &self,
        arg: &Operand,
        first: Type,
        second: Type,
    ) -> Option<bool> {
        let function = match &arg.kind {
            OperandKind::Function(function) if function.has_own_parameters() => function,
            OperandKind::Choice(choice) => {
                let each = choice
                    .values
                    .iter()
                    .map(|value| self.prefers_function_type(value, first, second));
                return each.reduce(|a, b| Some(a? && b?))?;
            }
            _ => return None,
        };
        let (a, b) = (self.class_of(first)?, self.class_of(second)?);
        if self.is_subclass(a, b) || self.is_subclass(b, a) {
            return None;
        }
        let (mine, theirs) = (
            self.function_type(first, None)?.signature,
            self.function_type(second, None)?.signature,
        );
        if !mine.params.iter().zip(&theirs.params).all(|(&p, &q)| self.is_same(p, q)) {
            return Some(false);
        }
        let (a, b) = (mine.result, theirs.result);
        if a == Type::VOID || b == Type::VOID {
            return Some(b == Type::VOID);
        }
        let prefers = |found: Option<Type>| match a.is_primitive() == b.is_primitive() {
            true => self.is_subtype(a, b),
            false => found.is_some_and(Type::is_primitive) == a.is_primitive(),
        };
        Some(match (&function.form, &*function.body.borrow()) {
            (Form::Reference(reference), _) => {
                prefers(reference.exact.as_ref().map(|exact| exact.result))
            }
            (_, Some(body)) if !body.results.is_empty() => body.results.iter().all(|value| {
                self.prefers_function_type(value, a, b).unwrap_or_else(|| prefers(value.ty()))
            }),
            _ => self.is_subtype(a, b),
        })
    }
}

fn sole_statement(value: Expr, result: Type) -> Stmt {
    let span = value.span;
    Stmt {
        kind: if result == Type::VOID {
            StmtKind::Expr(value)
        } else {
            StmtKind::Return(Some(value))
        },
        span,
    }
}

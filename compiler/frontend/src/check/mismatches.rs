//! Explaining why a value does not fit its context, and why a call fits no method.

use uma_syntax::{Diagnostic, Span, ast};

use super::Checker;
use super::invocation::Inference;
use super::operands::{Operand, OperandKind};
use super::overloads::{Failure, Phase, Request};
use crate::symbols::{MethodId, jdk};
use crate::tree::ExprKind;
use crate::types::{Fit, PRIMITIVES, Type, Types};

/// How many overloads a message lists.
const MOST_CANDIDATES: usize = 6;

pub(super) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

impl<'a> Checker<'_, 'a> {
    /// What to underline for an expression: all of it, unless the token that javac points at is on
    /// a later line, in which case it starts there.
    pub(super) fn place(&self, syntax: &ast::Expr) -> Span {
        let whole = syntax.span;
        let start = match &syntax.kind {
            ast::ExprKind::Binary { op_span, .. } | ast::ExprKind::Assign { op_span, .. } => {
                op_span.start
            }
            ast::ExprKind::Select { name, .. } => name.span.start,
            ast::ExprKind::Call(call) => call.name.span.start,
            ast::ExprKind::Lambda(lambda) => return whole.to(lambda.arrow),
            ast::ExprKind::Conditional { condition, then, .. } => {
                let between = Span { start: condition.span.end, end: then.span.start, ..whole };
                between.start + self.sources().text(between).find('?').unwrap_or(0) as u32
            }
            _ => return whole,
        };
        let is_on_later_line = self.sources().text(Span { end: start, ..whole }).contains('\n');
        if is_on_later_line { Span { start, ..whole } } else { whole }
    }

    pub(super) fn mismatch(
        &self,
        operand: &Operand,
        found: Type,
        target: Type,
        callee: Option<MethodId>,
    ) -> Diagnostic {
        let (mut expected, mut actual) = (self.show(target), self.show(found));
        if let (true, Some(a), Some(b)) =
            (expected == actual, self.class_of(target), self.class_of(found))
            && a != b
            && !self.types.has_variable(target)
        {
            (expected, actual) = (self.qualified_name(a), self.qualified_name(b));
        }
        let is_lossy = target.is_numeric() && found.is_numeric();
        let message = match found {
            Type::VOID => "this call gives no value".to_owned(),
            _ if is_lossy => format!("possible lossy conversion from `{actual}` to `{expected}`"),
            _ => format!("incompatible types: `{actual}` cannot be converted to `{expected}`"),
        };
        let mut mismatch = Diagnostic::error(operand.span, message)
            .with_label(format!("expected `{expected}`, found `{actual}`"));
        let is_inferred = self.types.has_unknown(target) || self.types.has_unknown(found);
        if expected == actual && !is_inferred {
            mismatch = mismatch.with_note("they are different types of the same name");
        }
        if let Some(callee) = callee {
            mismatch =
                mismatch.with_note(format!("in this call of `{}`", self.show_method(callee)));
        }
        let help = if is_inferred { None } else { self.conversion_help(operand, found, target) };
        Diagnostic { help, ..self.with_bounds(mismatch, &[target, found]) }
    }

    /// Adds what is required of the type arguments that are being inferred in `types`.
    pub(super) fn with_bounds(&self, diagnostic: Diagnostic, types: &[Type]) -> Diagnostic {
        let mut unknowns = Types::new();
        let mut pending = types.to_vec();
        while let Some(ty) = pending.pop() {
            if self.is_unknown(ty) && !unknowns.contains(&ty) {
                unknowns.push(ty);
            }
            pending.extend(self[ty].parts());
        }
        let notes = unknowns.into_iter().filter_map(|unknown| self.describe_bounds(unknown));
        notes.fold(diagnostic, Diagnostic::with_note)
    }

    fn conversion_help(&self, operand: &Operand, found: Type, target: Type) -> Option<String> {
        let OperandKind::Typed(expr) = &operand.kind else { return None };
        let wanted = self.show(target);
        Some(match target {
            _ if found == Type::VOID || found == Type::NULL => return None,
            Type::BOOLEAN if matches!(expr.kind, ExprKind::Assign { .. }) => {
                "`=` assigns; write `==` to compare".to_owned()
            }
            Type::BOOLEAN if found.is_numeric() => {
                "compare it with something, as in `!= 0`".to_owned()
            }
            Type::FLOAT if found == Type::DOUBLE && expr.constant().is_some() => {
                "a `float` literal ends in `f`".to_owned()
            }
            _ if target.is_numeric() && found.is_numeric() => {
                format!("if the loss is intended, cast it with `({wanted})`")
            }
            _ if found.is_numeric() && self.unboxed(target).is_numeric() => {
                format!("cast it to `{}` first", self.show(self.unboxed(target)))
            }
            Type::CHAR if self.is_string(found) => {
                "a `char` stands in single quotes; `charAt` takes one from a string".to_owned()
            }
            _ if self.is_string(target) => "`String.valueOf` turns any value into text".to_owned(),
            _ if self.is_subtype(self.boxed(target), found) => {
                format!("if it is known to be one, cast it with `({wanted})`")
            }
            _ => return None,
        })
    }

    pub(super) fn report_failure(
        &mut self,
        request: &Request,
        args: &[Operand<'a>],
        failure: Failure,
    ) {
        if args.iter().any(Operand::is_invalid) || self.is_partly_unknown(request) {
            return;
        }
        let diagnostic = match failure {
            Failure::Ambiguous(methods) => {
                let name = self[methods[0]].name;
                let ambiguous =
                    Diagnostic::error(request.span, format!("the call of `{name}` is ambiguous"))
                        .with_label("several overloads fit equally well")
                        .with_help("cast an argument to choose one");
                self.with_candidates(ambiguous, &methods)
            }
            Failure::Inaccessible(method) => self.inaccessible_method(method, request.span),
            Failure::Inapplicable => match self.explain_inapplicable(request, args) {
                Some(diagnostic) => diagnostic,
                None => return,
            },
        };
        self.report(diagnostic);
    }

    /// Whether an earlier error may have hidden or spoilt the method that was meant.
    fn is_partly_unknown(&self, request: &Request) -> bool {
        request.type_args.contains(&Type::ERROR)
            || self.class_of(request.site).is_some_and(|class| self.has_incomplete_ancestor(class))
    }

    /// `None` if it has reported the argument at fault instead.
    fn explain_inapplicable(
        &mut self,
        request: &Request,
        args: &[Operand<'a>],
    ) -> Option<Diagnostic> {
        if let Some(lacking) = self.lacking_overload(request, args) {
            return Some(jdk::refusal(&lacking, request.span));
        }
        let mut visible = request.candidates.clone();
        if visible.iter().any(|&method| self.is_accessible(request, method)) {
            visible.retain(|&method| self.is_accessible(request, method));
        }
        let first = &self.symbols[visible[0]];
        let fitting: Vec<_> =
            visible.iter().copied().filter(|&m| self.takes(m, args.len())).collect();
        if let [only] = fitting[..] {
            let phase = if self[only].is_varargs { Phase::VariableArity } else { Phase::Loose };
            let mut inference = Inference::for_call(only);
            self.apply_method(request, only, args, phase, Some(&mut inference))?;
        }
        let noun = if first.is_constructor { "constructor" } else { "method" };
        if let ([only], []) = (&visible[..], &fitting[..]) {
            let least = if first.is_varargs { "at least " } else { "" };
            let wanted = count(first.arity - usize::from(first.is_varargs), "argument");
            let message = format!("{noun} `{}` takes {least}{wanted}", self.show_method(*only));
            let wrong = Diagnostic::error(request.span, message)
                .with_label(format!("given {}", count(args.len(), "argument")));
            return Some(self.with_declaration(wrong, first.span));
        }
        let given: Vec<_> = args.iter().map(|arg| self.show_operand(arg)).collect();
        let message = format!("no {noun} `{}` takes `({})`", first.name, given.join(", "));
        let none =
            Diagnostic::error(request.span, message).with_label("no overload fits these arguments");
        Some(self.with_candidates(none, if fitting.is_empty() { &visible } else { &fitting }))
    }

    fn show_operand(&self, operand: &Operand) -> String {
        match &operand.kind {
            OperandKind::Typed(expr) => self.show(expr.ty),
            OperandKind::Invocation(invocation) => self.show(invocation.result()),
            OperandKind::Choice(choice) => {
                choice.values.first().map_or_else(String::new, |value| self.show_operand(value))
            }
            OperandKind::Function(function) => function.noun().to_owned(),
        }
    }

    fn with_candidates(&self, diagnostic: Diagnostic, methods: &[MethodId]) -> Diagnostic {
        let listed = methods.iter().take(MOST_CANDIDATES).map(|&method| {
            format!(
                "there is `{}` in `{}`",
                self.show_method(method),
                self.show_class(self[method].owner)
            )
        });
        let rest = methods.len().checked_sub(MOST_CANDIDATES).filter(|&rest| rest > 0);
        listed
            .chain(rest.map(|rest| format!("and {rest} more")))
            .fold(diagnostic, Diagnostic::with_note)
    }

    /// An overload of the real JDK's that the arguments seem meant for.
    pub(super) fn lacking_overload(&self, request: &Request, args: &[Operand]) -> Option<String> {
        let first = &self[request.candidates[0]];
        let (class, name) = match first.is_constructor {
            true => (first.owner, jdk::CONSTRUCTOR),
            false => (self.class_of(request.site).unwrap_or(first.owner), first.name),
        };
        let all_fit = |params: &[&str], args: &[Operand]| {
            params.len() == args.len()
                && params.iter().zip(args).all(|(p, a)| self.seems_to_fit(a, p))
        };
        let fits = |params: &[&str]| {
            let spread = params.split_last().and_then(|(last, fixed)| {
                let element =
                    last.strip_suffix("[]").filter(|e| e.starts_with(char::is_uppercase))?;
                let (head, tail) = args.split_at_checked(fixed.len())?;
                Some(all_fit(fixed, head) && tail.iter().all(|arg| self.seems_to_fit(arg, element)))
            });
            all_fit(params, args) || spread == Some(true)
        };
        let lacking = self.lacking_overloads(class, name, &request.candidates);
        lacking.into_iter().find(|(_, params)| fits(params)).map(|(name, _)| name)
    }

    /// Only the simple name of the parameter's erased type is known.
    fn seems_to_fit(&self, arg: &Operand, param: &str) -> bool {
        let primitive = PRIMITIVES.into_iter().find(|primitive| primitive.name() == param);
        match (arg.ty(), primitive) {
            (Some(ty), Some(primitive)) => self.loose_fit(ty, Type::of(primitive)) != Fit::No,
            (Some(ty), None) => self.has_supertype_called(self.boxed(ty), param),
            (None, _) => primitive.is_none(),
        }
    }

    fn has_supertype_called(&self, ty: Type, name: &str) -> bool {
        match (self.element_of(ty), name.strip_suffix("[]"), self.class_of(ty)) {
            (Some(element), Some(name), _) if element.is_primitive() => self.show(element) == name,
            (Some(element), Some(name), _) => self.has_supertype_called(element, name),
            (_, _, Some(class)) => {
                self.ancestors(class).iter().any(|&above| self[above].name == name)
            }
            _ => ty == Type::NULL || name == "Object" && ty != Type::VOID,
        }
    }
}

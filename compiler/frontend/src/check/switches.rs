//! Switch statements and the frame of switch expressions: selectors, labels and arms.

use rustc_hash::FxHashMap;
use uma_syntax::ast::{self, ArmBody, ClassKind};
use uma_syntax::{Diagnostic, Span};

use super::Checker;
use super::choices::{Choice, Selection};
use super::expressions::keyword;
use super::operands::{Context, Operand, OperandKind};
use crate::symbols::{ClassId, FieldSource, ScopeKind};
use crate::tree::{Case, Constant, Expr, Stmt, StmtKind, Switch, TargetId};
use crate::types::{Fit, Type, TypeKind};

/// What the labels of one switch have to be, and which have been seen.
struct Labels {
    selector: Type,
    enumeration: Option<ClassId>,
    seen: FxHashMap<Key, Span>,
    /// One is in error.
    is_incomplete: bool,
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Default,
    Number(i32),
    Text(std::rc::Rc<[u16]>),
}

impl<'a> Checker<'_, 'a> {
    pub(super) fn switch_statement(&mut self, syntax: &'a ast::Switch) -> StmtKind {
        let (selector, mut labels) = self.selector(&syntax.selector);
        let target = self.new_target();
        let cases = self.cases(syntax, &mut labels, target, false);
        StmtKind::Switch(Box::new(Switch { target, selector, cases, end: syntax.span.last_byte() }))
    }

    pub(super) fn switch_expression(&mut self, syntax: &'a ast::Switch) -> OperandKind<'a> {
        let (selector, mut labels) = self.selector(&syntax.selector);
        let (target, span) = (self.new_target(), keyword(syntax.span, "switch"));
        let outer = std::mem::take(&mut self.results);
        let cases = self.cases(syntax, &mut labels, target, true);
        let values = std::mem::replace(&mut self.results, outer);
        if values.is_empty() {
            return OperandKind::Typed(
                self.fail_at(span, "this switch expression never gives a value"),
            );
        }
        self.check_exhaustive(&labels, span);
        let switch = Switch { target, selector, cases, end: syntax.span.last_byte() };
        OperandKind::Choice(Box::new(Choice { selection: Selection::Switch(switch), values, span }))
    }

    fn selector(&mut self, syntax: &'a ast::Expr) -> (Expr, Labels) {
        let value = self.value(syntax);
        let (ty, span) = (self.project_upward(value.ty), value.span);
        let is_class = matches!(self[ty], TypeKind::Class(..));
        let enumeration =
            self.class_of(ty).filter(|&class| is_class && self[class].kind == ClassKind::Enum);
        let selector =
            if enumeration.is_some() {
                self.plain_call(
                    value,
                    self.methods_named(self.lang("Enum"), "ordinal")[0],
                    Type::INT,
                    span,
                )
            } else if ty == Type::ERROR || is_class && self.is_string(ty) {
                value
            } else if self.is_subtype(self.unboxed(ty), Type::INT) {
                self.convert(value, Type::INT)
            } else {
                let unfit = Diagnostic::error(
                    self.place(syntax),
                    format!("cannot switch on `{}`", self.show(ty)),
                );
                self.fail(unfit.with_note(
                    "a switch takes an `int`, `short`, `byte`, `char`, `String` or enum",
                ))
            };
        let ty = if selector.ty == Type::ERROR { Type::ERROR } else { ty };
        (
            selector,
            Labels { selector: ty, enumeration, seen: FxHashMap::default(), is_incomplete: false },
        )
    }

    fn cases(
        &mut self,
        syntax: &'a ast::Switch,
        labels: &mut Labels,
        target: TargetId,
        is_expression: bool,
    ) -> Vec<Case> {
        self.scoped(|checker| {
            checker.enter(if is_expression {
                ScopeKind::SwitchExpression(target)
            } else {
                ScopeKind::Switch(target)
            });
            syntax.arms.iter().map(|arm| checker.case(arm, labels, is_expression)).collect()
        })
    }

    fn case(&mut self, arm: &'a ast::SwitchArm, labels: &mut Labels, is_expression: bool) -> Case {
        let is_default = arm.labels.is_empty();
        if is_default {
            self.note_label(labels, Key::Default, arm.span);
        }
        let constants = arm.labels.iter().filter_map(|label| self.label(label, labels)).collect();
        let statements = match &arm.body {
            ArmBody::Statements(statements) => self.statements(statements),
            ArmBody::ArrowStmt(statement) => vec![self.statement(statement)],
            ArmBody::ArrowExpr(value) if is_expression => {
                vec![Stmt { kind: self.yield_statement(value, value.span), span: value.span }]
            }
            ArmBody::ArrowExpr(expr) => vec![self.expression_statement(expr)],
        };
        let breaks = !matches!(arm.body, ArmBody::Statements(_));
        Case { labels: constants, is_default, statements, breaks }
    }

    fn label(&mut self, syntax: &'a ast::Expr, labels: &mut Labels) -> Option<Constant> {
        let constant = match labels.enumeration {
            _ if labels.selector == Type::ERROR => None,
            Some(enumeration) => self.enum_label(syntax, enumeration),
            None => self.constant_label(syntax, labels.selector),
        };
        match &constant {
            Some(Constant::Int(number)) => {
                self.note_label(labels, Key::Number(*number), syntax.span)
            }
            Some(Constant::String(text)) => {
                self.note_label(labels, Key::Text(text.clone()), syntax.span)
            }
            _ => labels.is_incomplete = true,
        }
        constant
    }

    fn note_label(&self, labels: &mut Labels, key: Key, span: Span) {
        let first = *labels.seen.entry(key).or_insert(span);
        if first != span {
            self.report(
                Diagnostic::error(span, "this switch already has such a label")
                    .with_related(first, "first used here"),
            );
        }
    }

    fn constant_label(&mut self, syntax: &'a ast::Expr, selector: Type) -> Option<Constant> {
        let value = self.value(syntax);
        let constant = value.constant().cloned();
        if self.value_fit(&value, selector, Context::Assignment) == Fit::No {
            let (found, operand) =
                (value.ty, Operand { span: syntax.span, ..Operand::typed(value) });
            self.report(Diagnostic {
                help: None,
                ..self.mismatch(&operand, found, selector, None)
            });
            return None;
        }
        if constant.is_none() && value.ty != Type::ERROR {
            self.report(
                Diagnostic::error(syntax.span, "a `case` label must be a constant")
                    .with_note("a constant is made of literals, and of `final` variables that are initialised with constants"),
            );
        }
        constant
    }

    /// The names of an enum's constants, by ordinal.
    fn constant_names(&self, enumeration: ClassId) -> Vec<&'a str> {
        let constants =
            self[enumeration].declaration.into_iter().flat_map(|syntax| &syntax.constants);
        constants.map(|constant| &*constant.name.name).collect()
    }

    fn enum_label(&self, syntax: &ast::Expr, enumeration: ClassId) -> Option<Constant> {
        let owner = self[enumeration].name;
        let ast::ExprKind::Name(name) = &syntax.kind else {
            self.error(syntax.span, format!("expected the bare name of a constant of `{owner}`"));
            return None;
        };
        if let Some(FieldSource::EnumConstant(_, ordinal)) =
            self.field_named(enumeration, &name.name).map(|f| self[f].source)
        {
            return Some(Constant::Int(ordinal as i32));
        }
        let missing =
            Diagnostic::error(name.span, format!("`{owner}` has no constant `{}`", name.name));
        self.report(self.suggest(missing, &name.name, || self.constant_names(enumeration)));
        None
    }

    fn check_exhaustive(&self, labels: &Labels, span: Span) {
        if labels.is_incomplete || labels.seen.contains_key(&Key::Default) {
            return;
        }
        let help = match labels.enumeration {
            None => "add a `default` arm".to_owned(),
            Some(enumeration) => {
                let mut names = self.constant_names(enumeration).into_iter().zip(0..);
                match names.find(|&(_, ordinal)| !labels.seen.contains_key(&Key::Number(ordinal))) {
                    Some((name, _)) => format!("add an arm for `{name}`, or a `default` arm"),
                    None => return,
                }
            }
        };
        self.report(
            Diagnostic::error(span, "this switch expression does not cover every value")
                .with_help(help),
        );
    }
}

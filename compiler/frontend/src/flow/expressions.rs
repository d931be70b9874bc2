//! The flow of control through expressions.

use super::Flow;
use super::state::State;
use super::statements::Jump;
use crate::symbols::Nesting;
use crate::tree::{BinaryOp, Constant, Expr, ExprKind, UnaryOp};
use crate::walk::for_each_operand;

impl Flow<'_, '_> {
    pub(super) fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Binary(BinaryOp::And | BinaryOp::Or, ..)
            | ExprKind::Conditional(..)
            | ExprKind::Switch(_) => {
                let otherwise = self.condition(expr);
                self.state.join(&otherwise);
            }
            ExprKind::Assign { target, value } => {
                self.operands(target);
                self.expr(value);
                self.assign(target);
            }
            ExprKind::Update { target, .. } => {
                self.operands(expr);
                self.assign(target);
            }
            ExprKind::Lambda(lambda) => self.lambda(lambda),
            ExprKind::Call(call) => {
                self.operands(expr);
                self.throws(&call.throws, expr.span);
            }
            ExprKind::New(new) => {
                self.operands(expr);
                self.throws(&new.throws, expr.span);
                let class = self.symbols[new.constructor].owner;
                if self.symbols[class].nesting == Nesting::Anonymous {
                    self.class(class);
                }
            }
            ExprKind::InstanceOf { value, binding, .. } => {
                self.expr(value);
                binding.iter().for_each(|&local| self.declare_assigned(local));
            }
            _ => {
                self.operands(expr);
                self.read(expr);
            }
        }
    }

    fn operands(&mut self, expr: &Expr) {
        for_each_operand(expr, |operand| self.expr(operand));
    }

    /// Leaves the state in which `expr` is true, and gives the one in which it is false.
    pub(super) fn condition(&mut self, expr: &Expr) -> State {
        match &expr.kind {
            ExprKind::Constant(Constant::Boolean(true)) => self.state.vacuous(),
            ExprKind::Constant(Constant::Boolean(false)) => {
                let vacuous = self.state.vacuous();
                self.switch_to(vacuous)
            }
            ExprKind::Unary(UnaryOp::Not, operand) => {
                let otherwise = self.condition(operand);
                self.switch_to(otherwise)
            }
            ExprKind::Binary(BinaryOp::And, left, right) => {
                let mut otherwise = self.condition(left);
                otherwise.join(&self.condition(right));
                otherwise
            }
            ExprKind::Binary(BinaryOp::Or, left, right) => {
                let undecided = self.condition(left);
                let decided = self.switch_to(undecided);
                let otherwise = self.condition(right);
                self.state.join(&decided);
                otherwise
            }
            ExprKind::Conditional(condition, first, second) => {
                let before_second = self.condition(condition);
                let mut otherwise = self.condition(first);
                let first_holds = self.switch_to(before_second);
                otherwise.join(&self.condition(second));
                self.state.join(&first_holds);
                otherwise
            }
            ExprKind::Switch(switch) => {
                let was_reachable = self.state.is_reachable;
                let pending = self.frame.jumps.len();
                self.cases(switch, true);
                let [holds, otherwise] = [true, false].map(|outcome| {
                    let mut state = self.arrivals(pending, Jump::Yield(switch.target, outcome));
                    state.is_reachable = was_reachable;
                    state
                });
                self.state = holds;
                otherwise
            }
            kind => {
                self.expr(expr);
                let otherwise = self.state.clone();
                if let ExprKind::InstanceOf { binding: Some(local), .. } = kind {
                    self.state.matched.push(*local);
                }
                otherwise
            }
        }
    }

    /// Gives the state that was current.
    pub(super) fn switch_to(&mut self, state: State) -> State {
        std::mem::replace(&mut self.state, state)
    }
}

//! Expressions that choose which way control goes.

use uma_mil::{Block, Ty, Value};

use super::Emitter;
use crate::lower::classes::value_type;
use crate::tree::{BinaryOp, Constant, Expr, ExprKind, UnaryOp};
use crate::types::Type;

impl<'s> Emitter<'_, 's, '_> {
    /// Jumps to `yes` or `no`. It follows the rules of definite assignment, constants included.
    pub(super) fn condition(&mut self, expr: &'s Expr, yes: Block, no: Block) {
        match &expr.kind {
            ExprKind::Constant(Constant::Boolean(holds)) => {
                self.code.jump(if *holds { yes } else { no })
            }
            ExprKind::Unary(UnaryOp::Not, operand) => self.condition(operand, no, yes),
            ExprKind::Binary(op @ (BinaryOp::And | BinaryOp::Or), left, right) => {
                let undecided = self.code.block();
                match op {
                    BinaryOp::And => self.condition(left, undecided, no),
                    _ => self.condition(left, yes, undecided),
                }
                self.code.enter(undecided);
                self.condition(right, yes, no);
            }
            ExprKind::Conditional(condition, then, otherwise) => {
                let blocks = [self.code.block(), self.code.block()];
                self.condition(condition, blocks[0], blocks[1]);
                for (block, operand) in blocks.into_iter().zip([then, otherwise]) {
                    self.code.enter(block);
                    self.condition(operand, yes, no);
                }
            }
            _ => {
                let value = self.expr(expr);
                self.at(expr.span, |this| this.code.branch(value, yes, no));
            }
        }
    }

    /// The value of `&&` or `||`.
    pub(super) fn truth_value(&mut self, expr: &'s Expr) -> Value {
        self.either(expr, Ty::I32, |this, holds| this.code.int(holds.into()))
    }

    pub(super) fn conditional(
        &mut self,
        condition: &'s Expr,
        operands: [&'s Expr; 2],
        ty: Type,
    ) -> Value {
        self.either(condition, value_type(ty), |this, holds| {
            this.expr(operands[usize::from(!holds)])
        })
    }

    fn either(
        &mut self,
        condition: &'s Expr,
        ty: Ty,
        value: impl Fn(&mut Self, bool) -> Value,
    ) -> Value {
        let result = self.code.temporary(ty);
        let [yes, no, end] = [(); 3].map(|()| self.code.block());
        self.condition(condition, yes, no);
        for (block, holds) in [(yes, true), (no, false)] {
            self.code.enter(block);
            let value = value(self, holds);
            self.code.write(result, value);
            self.code.jump(end);
        }
        self.code.enter(end);
        self.code.read(result)
    }
}

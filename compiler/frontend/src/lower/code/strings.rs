//! String concatenation. Each operand becomes text before the next is evaluated.

use uma_mil::Value;

use super::Emitter;
use crate::tree::{Constant, Expr, ExprKind};
use crate::types::Type;

/// The most that one `Strings.concat` takes.
const MAX_PARTS: usize = 4;

impl<'s> Emitter<'_, 's, '_> {
    pub(super) fn concat(&mut self, operands: &'s [Expr]) -> Value {
        let parts = operands.iter().map(|operand| {
            let value = self.expr(operand);
            match operand.kind {
                ExprKind::Constant(Constant::String(_)) | ExprKind::Concat(_) => value,
                _ => self.text_of(value, operand.ty),
            }
        });
        let parts = parts.collect();
        self.join(parts)
    }

    pub(super) fn text(&mut self, text: &str) -> Value {
        self.constant(&Constant::String(text.encode_utf16().collect()))
    }

    pub(super) fn text_of(&mut self, value: Value, ty: Type) -> Value {
        let param = match self.symbols.erasure(ty) {
            Type::BYTE | Type::SHORT => Type::INT,
            ty if ty.is_primitive() || ty == self.symbols.string() => ty,
            _ => self.symbols.object(),
        };
        self.call_direct(
            self.lowering.overload(self.symbols.lang("Strings"), "of", &[param]),
            [value],
        )
    }

    /// Joins in rounds, so that a character of a long chain is copied only a few times.
    pub(super) fn join(&mut self, mut parts: Vec<Value>) -> Value {
        let (strings, params) = (self.symbols.lang("Strings"), [self.symbols.string(); MAX_PARTS]);
        while parts.len() > 1 {
            let joined = parts.chunks(MAX_PARTS).map(|group| match group {
                [only] => *only,
                _ => {
                    let concat = self.lowering.overload(strings, "concat", &params[..group.len()]);
                    self.call_direct(concat, group.iter().copied())
                }
            });
            parts = joined.collect();
        }
        parts[0]
    }
}

//! The values of constant expressions.

use std::rc::Rc;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constant {
    Boolean(bool),
    /// Also a `byte`, `short` or `char`, within that type's range.
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    /// UTF-16.
    String(Rc<[u16]>),
}

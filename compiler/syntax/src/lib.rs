//! Java source files, their syntax trees and diagnostics.

pub mod ast;
mod diagnostic;
mod source;

pub use diagnostic::{Diagnostic, DiagnosticKind, Label};
pub use source::{FileId, Position, SourceFile, Sources, Span};

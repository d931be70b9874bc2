//! Java source files, their syntax trees and diagnostics.

pub mod ast;
mod decode;
mod diagnostic;
mod lexer;
mod load;
mod parser;
mod render;
mod source;

pub use diagnostic::{Diagnostic, DiagnosticKind, Label};
pub use parser::parse;
pub use render::Diagnostics;
pub use source::{FileId, Position, SourceFile, Sources, Span};

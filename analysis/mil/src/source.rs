//! Where MIL came from: files, positions and loop statements.

use crate::{FileId, FuncId, Loc};

#[derive(Clone, Debug)]
pub struct SourceFile {
    /// The path as the user gave it, or the path inside the class library.
    pub path: String,
    pub is_library: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub file: FileId,
    /// Counted from 1, as `column` is.
    pub line: u32,
    pub column: u32,
    /// The method whose text holds this position.
    pub method: FuncId,
    /// The call that inlining replaced with this code.
    pub inlined_at: Option<Loc>,
}

/// A loop statement in a user's file, whether or not any code is left of it.
#[derive(Clone, Debug)]
pub struct LoopSite {
    /// The position of the `for`, `while` or `do` keyword.
    pub loc: Loc,
}

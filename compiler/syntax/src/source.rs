//! The text of a program's files, and positions in it.

use std::borrow::Cow;
use std::ops::{Index, Range};
use std::sync::{Arc, OnceLock};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

impl FileId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A range of bytes in a file's text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// From the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { end: last.end.max(self.start), ..self }
    }

    /// Its last byte, such as the closing brace of a block.
    pub fn last_byte(self) -> Span {
        Span { start: self.end.saturating_sub(1).max(self.start), ..self }
    }

    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Both are counted from 1. A column counts characters, and a tab is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug)]
pub struct SourceFile {
    /// The path as the user gave it, or the path inside the class library.
    pub path: String,
    /// Decoded, with `\n` for every line end. Unicode escapes are still as written.
    pub text: Cow<'static, str>,
    pub is_library: bool,
    lines: OnceLock<Lines>,
}

#[derive(Debug)]
struct Lines {
    starts: Vec<u32>,
    /// The offsets of the bytes that do not start a character.
    continuations: Vec<u32>,
}

impl Lines {
    fn of(text: &str) -> Lines {
        let breaks = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let continuations = if text.is_ascii() {
            Vec::new()
        } else {
            (0..text.len()).filter(|&at| !text.is_char_boundary(at)).map(|at| at as u32).collect()
        };
        Lines { starts: std::iter::once(0).chain(breaks).collect(), continuations }
    }
}

impl SourceFile {
    fn position(&self, offset: u32) -> Position {
        let lines = self.lines.get_or_init(|| Lines::of(&self.text));
        let line = lines.starts.partition_point(|&start| start <= offset);
        let characters =
            |end: u32| end - lines.continuations.partition_point(|&at| at < end) as u32;
        let column = characters(offset) - characters(lines.starts[line - 1]) + 1;
        Position { line: line as u32, column }
    }
}

/// The files of one program. A clone shares their text.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<SourceFile>>,
}

impl Sources {
    /// Adds one of the user's files.
    pub fn add(&mut self, path: impl Into<String>, text: impl Into<String>) -> FileId {
        let mut text = text.into();
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        self.push(path.into(), Cow::Owned(text), false)
    }

    pub fn add_library(&mut self, path: String, text: &'static str) -> FileId {
        self.push(path, Cow::Borrowed(text), true)
    }

    fn push(&mut self, path: String, text: Cow<'static, str>, is_library: bool) -> FileId {
        self.files.push(Arc::new(SourceFile { path, text, is_library, lines: OnceLock::new() }));
        FileId(self.files.len() as u32 - 1)
    }

    pub fn iter(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (0..).map(FileId).zip(self.files.iter().map(Arc::as_ref))
    }

    /// Where the span starts.
    pub fn position(&self, span: Span) -> Position {
        self[span.file].position(span.start)
    }

    pub fn text(&self, span: Span) -> &str {
        &self[span.file].text[span.range()]
    }
}

impl Index<FileId> for Sources {
    type Output = SourceFile;

    fn index(&self, file: FileId) -> &SourceFile {
        &self.files[file.index()]
    }
}

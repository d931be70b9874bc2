//! A test program and what is expected of it.
//!
//! It is `Name.java`, with the JVM's output in `Name.out` and perhaps `Name.in` and `Name.args`. Or
//! it is a folder that holds `small.out`, and perhaps `small.in` and `small.args`. Comments in the
//! source say the rest:
//!
//! - `// exit: N` on a line of its own gives an exit status other than 0.
//! - `// stderr: TEXT` gives something that it prints on standard error.
//! - `// flags: WORDS` gives further options for `uma run`.
//! - `// expect: MARKER` at the end of a line is a [`Marker`] for that line.

use std::path::{Path, PathBuf};

use crate::support::repository;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marker {
    /// `parallel`: the site has that verdict.
    Parallel,
    /// `not-serial`: it is `parallel`, `ordered` or `guarded`.
    NotSerial,
    /// `not-parallel`: it has a real dependence, so any verdict but `parallel` will do.
    NotParallel,
    /// `serial`: a parallel run would go wrong, though a serial one need not show it.
    Serial,
    /// `error`: the program is refused, with an error at this line.
    Error,
}

pub struct Mark {
    /// The file's name, without its folder.
    pub file: String,
    pub line: usize,
    pub marker: Marker,
}

#[derive(Default)]
pub struct Case {
    /// From the root of the repository.
    pub path: PathBuf,
    pub flags: Vec<String>,
    pub arguments: Vec<String>,
    pub input: String,
    pub output: Option<String>,
    pub error_texts: Vec<String>,
    pub status: i32,
    pub marks: Vec<Mark>,
}

pub fn find(path: impl AsRef<Path>) -> Vec<Case> {
    let path = path.as_ref();
    if is_source(path) {
        vec![Case::read(path, path)]
    } else if repository().join(path).join("small.out").exists() {
        vec![Case::read(path, &path.join("small"))]
    } else {
        children(path).into_iter().flat_map(find).collect()
    }
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "java")
}

fn children(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(repository().join(folder)).into_iter().flatten().flatten();
    let mut children: Vec<_> = entries.map(|entry| folder.join(entry.file_name())).collect();
    children.sort();
    children
}

fn read(path: &Path) -> Option<String> {
    let bytes = std::fs::read(repository().join(path)).ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

fn words(text: &str) -> Vec<String> {
    text.split_whitespace().map(String::from).collect()
}

impl Case {
    /// The expectations are in the files that differ from `stem` only in their extension.
    fn read(path: &Path, stem: &Path) -> Case {
        let beside = |extension| read(&stem.with_extension(extension));
        let mut case = Case {
            path: path.into(),
            arguments: words(&beside("args").unwrap_or_default()),
            input: beside("in").unwrap_or_default(),
            output: beside("out"),
            ..Case::default()
        };
        case.read_comments(path);
        case
    }

    fn read_comments(&mut self, path: &Path) {
        if !is_source(path) {
            return children(path).iter().for_each(|child| self.read_comments(child));
        }
        let file = path.file_name().unwrap_or_default().to_string_lossy();
        for (line, text) in (1..).zip(read(path).unwrap_or_default().lines()) {
            if let Some(status) = text.strip_prefix("// exit: ") {
                self.status = status.trim().parse().expect("an exit status is a number");
            } else if let Some(error_text) = text.strip_prefix("// stderr: ") {
                self.error_texts.push(error_text.into());
            } else if let Some(flags) = text.strip_prefix("// flags: ") {
                self.flags = words(flags);
            } else if let Some((_, marker)) = text.split_once("// expect: ") {
                let marker = match marker.split_whitespace().next() {
                    Some("parallel") => Marker::Parallel,
                    Some("not-serial") => Marker::NotSerial,
                    Some("not-parallel") => Marker::NotParallel,
                    Some("serial") => Marker::Serial,
                    Some("error") => Marker::Error,
                    _ => panic!("{}:{line}: unknown marker `{marker}`", path.display()),
                };
                self.marks.push(Mark { file: file.to_string(), line, marker });
            }
        }
    }

    pub fn marked(&self, marker: Marker) -> impl Iterator<Item = &Mark> {
        self.marks.iter().filter(move |mark| mark.marker == marker)
    }
}

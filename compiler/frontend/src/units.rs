//! The syntax trees of a program: the user's files, and the embedded library's as they are needed.

use std::cell::{OnceCell, RefCell};

use uma_syntax::ast::Unit;
use uma_syntax::{Diagnostic, FileId, Sources};

/// Each file's path without `.java`, and its text. Sorted by path.
const LIBRARY: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/library.rs"));

/// The user's files, followed by the library's.
pub(crate) fn with_library(user: &Sources) -> Sources {
    let mut sources = user.clone();
    for (path, text) in LIBRARY {
        sources.add_library(format!("{path}.java"), text);
    }
    sources
}

pub(crate) struct Units<'a> {
    pub sources: &'a Sources,
    user: Vec<Unit>,
    /// In the order of [`LIBRARY`].
    library: Vec<(FileId, OnceCell<Option<Unit>>)>,
    library_errors: RefCell<Vec<Diagnostic>>,
}

impl<'a> Units<'a> {
    /// Parses the user's files. `sources` comes from [`with_library`].
    pub fn parse(sources: &'a Sources) -> Result<Units<'a>, Vec<Diagnostic>> {
        let (mut user, mut library, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        for (id, file) in sources.iter() {
            if file.is_library {
                library.push((id, OnceCell::new()));
                continue;
            }
            match uma_syntax::parse(sources, id) {
                Ok(unit) => user.push(unit),
                Err(found) => errors.extend(found),
            }
        }
        let units = Units { sources, user, library, library_errors: RefCell::default() };
        if errors.is_empty() { Ok(units) } else { Err(errors) }
    }

    pub fn user(&self) -> impl Iterator<Item = &Unit> {
        self.user.iter()
    }

    /// The file with a path such as `java/util/ArrayList`.
    pub fn library(&self, path: &str) -> Option<&Unit> {
        let (file, unit) =
            &self.library[LIBRARY.binary_search_by_key(&path, |file| file.0).ok()?];
        let parse = || {
            uma_syntax::parse(self.sources, *file)
                .map_err(|errors| self.library_errors.borrow_mut().extend(errors))
                .ok()
        };
        unit.get_or_init(parse).as_ref()
    }

    #[cfg(test)]
    pub fn library_paths(&self) -> impl Iterator<Item = &'static str> + use<> {
        LIBRARY.iter().map(|file| file.0)
    }

    /// Takes the syntax errors found in library files so far.
    pub fn library_errors(&self) -> Vec<Diagnostic> {
        self.library_errors.take()
    }
}

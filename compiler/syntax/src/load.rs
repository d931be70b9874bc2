//! Finds and reads the files that the command line names.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::decode::{DecodeError, decode};
use crate::{Diagnostic, Diagnostics, Sources};

const MAX_FILE_MIB: u64 = 16;
const MAX_TOTAL_MIB: usize = 64;

impl Sources {
    /// Reads each `.java` file, and every one under each folder. A file that is reached twice is
    /// read once.
    pub fn load(paths: &[impl AsRef<Path>]) -> Result<Sources, Diagnostics> {
        let mut loader = Loader::default();
        for path in paths {
            loader.argument(path.as_ref());
        }
        if loader.errors.is_empty() {
            Ok(loader.sources)
        } else {
            Err(Diagnostics::new(loader.sources, loader.errors))
        }
    }
}

#[derive(Default)]
struct Loader {
    sources: Sources,
    errors: Vec<Diagnostic>,
    seen: FxHashSet<PathBuf>,
    total_bytes: usize,
}

impl Loader {
    fn argument(&mut self, path: &Path) {
        let outcome = match fs::metadata(path) {
            Err(error) => Err(unreadable(path, &error)),
            Ok(metadata) if metadata.is_dir() => self.folder(path),
            Ok(_) if is_java(path) => self.file(path),
            Ok(_) => {
                Err(Diagnostic::general(format!("`{}` is not a Java source file", path.display()))
                    .with_help("give a file whose name ends in `.java`, or a folder of them"))
            }
        };
        self.errors.extend(outcome.err());
    }

    fn folder(&mut self, root: &Path) -> Result<(), Diagnostic> {
        let mut files = Vec::new();
        find_java_files(root, &mut FxHashSet::default(), &mut files)?;
        if files.is_empty() {
            return Err(Diagnostic::general(format!("no `.java` files in `{}`", root.display())));
        }
        for file in files {
            let outcome = self.file(&file);
            self.errors.extend(outcome.err());
        }
        Ok(())
    }

    fn file(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let is_full = |bytes: usize| bytes > MAX_TOTAL_MIB << 20;
        if is_full(self.total_bytes) || !self.seen.insert(identity(path)) {
            return Ok(());
        }
        let shown = path.display();
        let mut bytes = Vec::new();
        File::open(path)
            .and_then(|file| file.take((MAX_FILE_MIB << 20) + 1).read_to_end(&mut bytes))
            .map_err(|error| unreadable(path, &error))?;
        if bytes.len() as u64 > MAX_FILE_MIB << 20 {
            let message =
                format!("`{shown}` is larger than the limit of {MAX_FILE_MIB} MiB a file");
            return Err(Diagnostic::general(message));
        }
        self.total_bytes += bytes.len();
        if is_full(self.total_bytes) {
            let message =
                format!("the sources are larger than the limit of {MAX_TOTAL_MIB} MiB in all");
            return Err(Diagnostic::general(message));
        }
        let text = decode(&bytes).map_err(|error| match error {
            DecodeError::Binary => {
                Diagnostic::general(format!("`{shown}` is a binary file, not Java source"))
            }
            DecodeError::Malformed { encoding, line } => {
                Diagnostic::general(format!("{shown}:{line}: this line is not valid {encoding}"))
                    .with_help("save the file again as UTF-8")
            }
        })?;
        self.sources.add(shown.to_string(), text);
        Ok(())
    }
}

fn find_java_files(
    folder: &Path,
    visited: &mut FxHashSet<PathBuf>,
    files: &mut Vec<PathBuf>,
) -> Result<(), Diagnostic> {
    if !visited.insert(identity(folder)) {
        return Ok(());
    }
    // In a Maven or Gradle project, the rest is tests and build output.
    for program in ["src/main/java", "main/java"].map(|tree| folder.join(tree)) {
        if program.is_dir() {
            return find_java_files(&program, visited, files);
        }
    }
    let mut entries = fs::read_dir(folder)
        .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>())
        .map_err(|error| unreadable(folder, &error))?;
    entries.sort();
    for path in entries {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if name.starts_with('.') || name == "module-info.java" {
            continue;
        }
        if path.is_dir() {
            find_java_files(&path, visited, files)?;
        } else if is_java(&path) && path.is_file() {
            files.push(path);
        }
    }
    Ok(())
}

fn is_java(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("java"))
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn unreadable(path: &Path, error: &io::Error) -> Diagnostic {
    let reason = match error.kind() {
        io::ErrorKind::NotFound => "no such file or folder".to_owned(),
        kind => kind.to_string(),
    };
    Diagnostic::general(format!("cannot read `{}`: {reason}", path.display()))
}

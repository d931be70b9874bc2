//! The text of the user's files, by line.

use uma_mil::FileId;
use uma_syntax::Sources;

pub struct Listing<'a> {
    files: Vec<File<'a>>,
}

struct File<'a> {
    path: &'a str,
    text: &'a str,
    line_starts: Vec<usize>,
}

impl<'a> Listing<'a> {
    /// `sources` are the files that the program was compiled from.
    pub fn new(sources: &'a Sources) -> Listing<'a> {
        let files = sources.iter().map(|(_, file)| {
            let breaks = file.text.match_indices('\n').map(|(at, _)| at + 1);
            File {
                path: &file.path,
                text: &file.text,
                line_starts: [0].into_iter().chain(breaks).collect(),
            }
        });
        Listing { files: files.collect() }
    }

    /// Each file's path and text.
    pub(crate) fn files(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.files.iter().map(|file| (file.path, file.text))
    }

    pub(crate) fn text(&self, file: FileId) -> &'a str {
        self.files[file.as_u32() as usize].text
    }

    /// Without its line end.
    pub(crate) fn line(&self, file: FileId, line: u32) -> &'a str {
        let start = |line| self.start_of(file, line);
        self.text(file)[start(line)..start(line + 1)].trim_end_matches('\n')
    }

    /// In bytes from the start of the file. A column past the end of its line stands for that end.
    pub(crate) fn offset(&self, file: FileId, line: u32, column: u32) -> usize {
        let text = self.line(file, line);
        let within = text.char_indices().nth(column as usize - 1).map_or(text.len(), |it| it.0);
        self.start_of(file, line) + within
    }

    fn start_of(&self, file: FileId, line: u32) -> usize {
        let file = &self.files[file.as_u32() as usize];
        file.line_starts.get(line as usize - 1).copied().unwrap_or(file.text.len())
    }
}

pub(crate) fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

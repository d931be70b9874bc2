//! Shows diagnostics with the source that they point at.

use std::fmt;
use std::io::{IsTerminal, Write};

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};

use crate::{Diagnostic, DiagnosticKind, FileId, Label, Sources};

const MAX_SHOWN: usize = 50;

/// Why a program was refused, in source order. `Display` gives the text without colour.
#[derive(Clone)]
pub struct Diagnostics {
    sources: Sources,
    list: Vec<Diagnostic>,
}

impl Diagnostics {
    pub fn new(sources: Sources, mut list: Vec<Diagnostic>) -> Diagnostics {
        list.sort_by_key(|diagnostic| diagnostic.span().map(|span| (span.file, span.start)));
        list.dedup();
        Diagnostics { sources, list }
    }

    pub fn list(&self) -> &[Diagnostic] {
        &self.list
    }

    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Writes them to standard error, in colour if that is a terminal and `NO_COLOR` is not set.
    pub fn print(&self) {
        let mut stderr = std::io::stderr();
        let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let renderer =
            if stderr.is_terminal() && !is_plain { Renderer::styled() } else { Renderer::plain() };
        // With standard error closed there is nobody left to tell.
        let _ = stderr.write_all(self.render(&renderer).as_bytes());
    }

    fn render(&self, renderer: &Renderer) -> String {
        let mut parts: Vec<String> = (self.list.iter().take(MAX_SHOWN))
            .map(|diagnostic| renderer.render(&[self.group(diagnostic)]) + "\n")
            .collect();
        match self.list.len() {
            0 | 1 => {}
            count @ ..=MAX_SHOWN => parts.push(format!("{count} errors\n")),
            count => parts.push(format!("{count} errors; the first {MAX_SHOWN} are shown\n")),
        }
        parts.join("\n")
    }

    fn group<'a>(&'a self, diagnostic: &'a Diagnostic) -> Group<'a> {
        let level = match diagnostic.kind {
            DiagnosticKind::Error => Level::ERROR,
            DiagnosticKind::Unsupported => Level::ERROR.with_name("unsupported"),
        };
        let primary = diagnostic.primary.iter().map(|label| (AnnotationKind::Primary, &**label));
        let related = diagnostic.related.iter().map(|label| (AnnotationKind::Context, label));
        let mut by_file: Vec<(FileId, Vec<Annotation>)> = Vec::new();
        for (kind, label) in primary.chain(related) {
            let annotation = self.annotation(kind, label);
            match by_file.iter_mut().find(|(file, _)| *file == label.span.file) {
                Some((_, annotations)) => annotations.push(annotation),
                None => by_file.push((label.span.file, vec![annotation])),
            }
        }
        let snippets = by_file.into_iter().map(|(file, annotations)| {
            let file = &self.sources[file];
            Snippet::source(&*file.text).path(&file.path).annotations(annotations)
        });
        Group::with_title(level.primary_title(&diagnostic.message))
            .elements(snippets)
            .elements(diagnostic.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(diagnostic.help.iter().map(|help| Level::HELP.message(help)))
    }

    /// Marks only the first line of a long construct.
    fn annotation<'a>(&self, kind: AnnotationKind, label: &'a Label) -> Annotation<'a> {
        let text = &self.sources[label.span.file].text;
        let start = text.floor_char_boundary(label.span.start as usize);
        let end = text.ceil_char_boundary(label.span.end as usize).max(start);
        let length = text[start..end].find('\n').unwrap_or(end - start);
        kind.span(start..start + length).label(Some(&*label.text).filter(|text| !text.is_empty()))
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.render(&Renderer::plain()))
    }
}

impl fmt::Debug for Diagnostics {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Diagnostics {}

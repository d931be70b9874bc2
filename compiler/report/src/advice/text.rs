//! The advice as text for a terminal: a summary, and then the sites that matter most.

use std::fmt::Write;

use annotate_snippets::renderer::{AnsiColor, Style};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use uma_dependence::{SiteKind, Verdict};

use super::{Advice, Mark, Payoff, Place, SiteAdvice};

use crate::words::{counted, listed, printable, wrapped};

const WIDTH: usize = 100;
/// Later sites get one line each.
const MOST_IN_FULL: usize = 12;
const VERDICTS: [Verdict; 4] =
    [Verdict::Parallel, Verdict::Ordered, Verdict::Guarded, Verdict::Serial];
const BOLD: Style = Style::new().bold();

#[derive(Clone, Copy)]
pub struct TextStyle {
    pub is_coloured: bool,
    /// Explains every site, trivial ones too.
    pub shows_all: bool,
}

struct Text<'a> {
    advice: &'a Advice<'a>,
    style: TextStyle,
    out: String,
}

impl Advice<'_> {
    pub fn text(&self, style: TextStyle) -> String {
        let mut text = Text { advice: self, style, out: String::new() };
        text.summary();
        let (shown, folded): (Vec<_>, Vec<_>) =
            self.ranked().into_iter().partition(|site| style.shows_all || !site.trivial);
        let (full, brief) = shown.split_at(if style.shows_all {
            shown.len()
        } else {
            shown.len().min(MOST_IN_FULL)
        });
        full.iter().for_each(|site| text.site(site));
        text.rest(brief, &folded);
        text.out
    }
}

fn colour(verdict: Verdict) -> Style {
    let colour = match verdict {
        Verdict::Parallel => AnsiColor::Green,
        Verdict::Ordered => AnsiColor::Cyan,
        Verdict::Guarded => AnsiColor::Yellow,
        Verdict::Serial => AnsiColor::Red,
    };
    colour.on_default().bold()
}

impl Text<'_> {
    fn paint(&self, style: Style, text: &str) -> String {
        if self.style.is_coloured { format!("{style}{text}{style:#}") } else { text.to_owned() }
    }

    fn line(&mut self, line: &str) {
        self.out += line;
        self.out.push('\n');
    }

    /// "2 parallel and 1 serial".
    fn tally(&self, sites: &[&SiteAdvice]) -> String {
        listed(VERDICTS.iter().filter_map(|&verdict| {
            let count = sites.iter().filter(|site| site.verdict == verdict).count();
            (count > 0).then(|| self.paint(colour(verdict), &format!("{count} {}", verdict.name())))
        }))
    }

    fn summary(&mut self) {
        let sites = self.advice.ranked();
        if sites.is_empty() {
            return self
                .line("The program has no loops, and no calls that could run side by side.");
        }
        let mut summary = format!("{}: {}.", counted(sites.len(), "site"), self.tally(&sites));
        let _ = match sites.iter().filter(|site| site.threads_pay == Payoff::Yes).count() {
            0 => Ok(()),
            count => write!(summary, " Threads are expected to pay at {count}."),
        };
        self.line(&summary);
        for sentence in self.advice.profile_notes().into_iter().chain(self.advice.projection()) {
            wrapped(&printable(&sentence), WIDTH).iter().for_each(|line| self.line(line));
        }
    }

    fn heading(&self, site: &SiteAdvice) -> String {
        let Place { file, line, method, .. } = &site.place;
        format!(
            "{} {} in {method} [{}]",
            self.paint(BOLD, &format!("{}:{line}:", printable(file))),
            self.paint(
                colour(site.verdict),
                &format!("{} {}", site.verdict.name(), site.kind.name())
            ),
            site.reason.code.name()
        )
    }

    fn site(&mut self, site: &SiteAdvice) {
        self.line(&format!("\n{}", self.heading(site)));
        self.paragraph("", &site.reason.text);
        if site.verdict != Verdict::Parallel && site.reason.marks().next().is_some() {
            self.excerpt(site);
            let mut chains: Vec<String> = site.reason.marks().filter_map(chain).collect();
            chains.dedup();
            chains.iter().for_each(|chain| self.paragraph("calls: ", chain));
        }
        if let Some(change) = &site.reason.change {
            self.paragraph("change: ", change);
        }
        if site.verdict != Verdict::Serial || site.nesting.holds_proved {
            let expectation = match site.threads_pay {
                Payoff::Yes => "expected to pay:",
                Payoff::Maybe => "pay",
                Payoff::No => "not expected to pay:",
            };
            self.paragraph("threads: ", &format!("{expectation} {}.", site.threads_note));
        }
        if let Some(profile) = &site.profile {
            self.paragraph("profile: ", &profile.summary);
        }
    }

    fn paragraph(&mut self, label: &str, text: &str) {
        let mut lead = if label.is_empty() { String::new() } else { self.paint(BOLD, label) };
        for line in wrapped(&printable(text), WIDTH - 2 - label.len()) {
            self.line(&format!("  {lead}{line}"));
            lead = " ".repeat(label.len());
        }
    }

    /// The lines that the reason points at, file by file.
    fn excerpt(&mut self, site: &SiteAdvice) {
        let own =
            (site.kind == SiteKind::Loop).then_some((AnnotationKind::Visible, &site.place, None));
        let accesses = site
            .reason
            .accesses
            .iter()
            .chain(&site.reason.related)
            .map(|mark| (AnnotationKind::Primary, mark));
        let sharing = site.reason.sharing.iter().map(|mark| (AnnotationKind::Context, mark));
        let marks = accesses
            .chain(sharing)
            .map(|(kind, mark)| (kind, &mark.place, Some(mark.label.clone())));
        let mut marks: Vec<_> = own.into_iter().chain(marks).collect();
        marks.sort_by_key(|mark| {
            (mark.1.file_id != site.place.file_id, mark.1.file_id, mark.1.line)
        });

        marks.dedup_by(|later, first| {
            let is_same = later.1 == first.1 && later.0 == first.0;
            if let (true, Some(label), Some(more)) = (is_same, &mut first.2, &later.2) {
                *label += &format!(", {more}");
            }
            is_same
        });

        let listing = self.advice.listing;
        let snippets = marks.chunk_by(|a, b| a.1.file_id == b.1.file_id).map(|marks| {
            let (first, last) = (marks[0].1, marks[marks.len() - 1].1);
            let offset = |line, column| listing.offset(first.file_id, line, column);
            let start = offset(first.line, 1);
            let annotations = marks.iter().map(|(kind, at, label)| {
                kind.span(
                    offset(at.line, at.column) - start..offset(at.line, at.end_column) - start,
                )
                .label(label.clone())
            });
            Snippet::source(&listing.text(first.file_id)[start..offset(last.line, u32::MAX)])
                .line_start(first.line as usize)
                .path((first.file_id != site.place.file_id).then_some(first.file.as_str()))
                .annotations(annotations)
        });
        let renderer = if self.style.is_coloured { Renderer::styled() } else { Renderer::plain() };
        let rendered = renderer
            .term_width(WIDTH + 20)
            .render(&[Group::with_level(Level::ERROR).elements(snippets)]);
        rendered.lines().for_each(|line| self.line(&format!("  {line}")));
    }

    fn rest(&mut self, brief: &[&SiteAdvice], folded: &[&SiteAdvice]) {
        if brief.is_empty() && folded.is_empty() {
            return;
        }
        self.line("");
        brief.iter().for_each(|site| self.line(&self.heading(site)));
        if !folded.is_empty() {
            let count = counted(folded.len(), "trivial site");
            self.line(&format!("Not shown: {count} ({}).", self.tally(folded)));
        }
        self.line("`--all` explains every site.");
    }
}

/// "Main.main:33 > Job.run:19", if calls lead to the mark.
fn chain(mark: &Mark) -> Option<String> {
    let step = |at: &Place| format!("{}:{}", at.method, at.line);
    let steps: Vec<String> = mark.calls.iter().chain([&mark.place]).map(step).collect();
    (steps.len() > 1).then(|| steps.join(" > "))
}

//! What a checked run has shown, and its text.

use std::fmt::{self, Write};

use uma_dependence::{Site, SiteKind, Verdict};
use uma_mil::{Loc, Program};

use crate::mirror::MOST_CELLS;
use crate::names;

/// Something that happened, though a claim rules it out.
#[derive(Clone, Debug)]
pub struct Finding {
    pub what: String,
    /// The places that took part, each with what it did.
    pub places: Vec<(Loc, &'static str)>,
}

impl Finding {
    pub(crate) fn new(
        what: impl Into<String>,
        places: impl IntoIterator<Item = (Loc, &'static str)>,
    ) -> Finding {
        Finding { what: what.into(), places: places.into_iter().collect() }
    }
}

#[derive(Clone, Debug, Default)]
pub struct SiteRecord {
    /// Whether it is held to be independent. Any other site is only watched.
    pub(crate) is_claimed: bool,
    pub(crate) is_assumed: bool,
    /// How often it was checked with at least two iterations or calls.
    pub runs: u64,
    /// How often its guards failed.
    pub skipped: u64,
    /// The first conflict.
    pub finding: Option<Finding>,
    /// Whether that is between two accesses to the heap.
    pub is_heap_conflict: bool,
}

/// The outcome for one kind of claim that is not about a site.
#[derive(Clone, Debug)]
pub struct Tally {
    /// What `checked` counts, in the plural.
    pub unit: &'static str,
    pub(crate) checked: u64,
    /// Each with the place that the claim is about.
    pub findings: Vec<(Loc, Finding)>,
}

impl Tally {
    pub(crate) fn new(unit: &'static str) -> Tally {
        Tally { unit, checked: 0, findings: Vec::new() }
    }
}

pub struct Report {
    /// The program's exit status.
    pub status: i32,
    /// False if the heap grew too large to follow, and checking stopped there.
    pub is_complete: bool,
    /// One for each site of the analysis.
    pub sites: Vec<SiteRecord>,
    pub others: Vec<Tally>,
}

impl Report {
    pub fn contradictions(&self) -> usize {
        let sites = self.sites.iter().filter(|site| site.is_claimed && site.finding.is_some());
        sites.count() + self.others.iter().map(|tally| tally.findings.len()).sum::<usize>()
    }

    pub fn text(&self, program: &Program, sites: &[Site]) -> String {
        let mut text = Text { program, out: String::new() };
        text.report(self, sites).expect("a string takes any text");
        text.out
    }
}

struct Text<'a> {
    program: &'a Program,
    out: String,
}

impl Text<'_> {
    fn report(&mut self, report: &Report, sites: &[Site]) -> fmt::Result {
        let records = || sites.iter().zip(&report.sites);
        for (site, record) in records().filter(|(_, record)| record.is_claimed) {
            if let Some(finding) = &record.finding {
                let claim = format!("the {} {}", noun(site), verdict(site, record));
                self.finding(site.loc, &format!("{claim}, but "), finding)?;
            }
        }
        for (at, finding) in report.others.iter().flat_map(|tally| &tally.findings) {
            self.finding(*at, "", finding)?;
        }
        let has_run = |record: &SiteRecord| record.runs + record.skipped > 0;
        let clean = || records().filter(|(_, record)| record.finding.is_none() && has_run(record));
        self.list("Held:", clean().filter(|(_, record)| record.is_claimed))?;
        let heading = "Serial, but showed no conflict in this run:";
        self.list(heading, clean().filter(|(_, record)| !record.is_claimed))?;
        let is_idle =
            |record: &SiteRecord| record.is_claimed && record.finding.is_none() && !has_run(record);
        let heading = "Not checked, since no two iterations or calls ran:";
        self.list(heading, records().filter(|(_, record)| is_idle(record)))?;
        self.summary(report)
    }

    fn finding(&mut self, at: Loc, claim: &str, finding: &Finding) -> fmt::Result {
        let at = names::line(self.program, at);
        writeln!(self.out, "{at}: contradicted: {claim}{}", finding.what)?;
        for &(at, role) in &finding.places {
            writeln!(self.out, "    {}: {role}", names::line(self.program, at))?;
        }
        writeln!(self.out)
    }

    fn list<'s>(
        &mut self,
        heading: &str,
        records: impl Iterator<Item = (&'s Site, &'s SiteRecord)>,
    ) -> fmt::Result {
        let mut records = records.peekable();
        if records.peek().is_none() {
            return Ok(());
        }
        writeln!(self.out, "{heading}")?;
        for (site, record) in records {
            let at = names::line(self.program, site.loc);
            write!(self.out, "    {at}: the {} {}", noun(site), verdict(site, record))?;
            if record.runs > 0 {
                write!(self.out, "; checked {}", times(record.runs))?;
            }
            if record.skipped > 0 {
                write!(self.out, "; its guards failed {}", times(record.skipped))?;
            }
            writeln!(self.out)?;
        }
        writeln!(self.out)
    }

    fn summary(&mut self, report: &Report) -> fmt::Result {
        if !report.is_complete {
            writeln!(
                self.out,
                "Checking stopped when the heap passed {MOST_CELLS} fields and elements. Try a smaller input."
            )?;
        }
        let checked = report.sites.iter().filter(|site| site.is_claimed && site.runs > 0).count();
        write!(
            self.out,
            "The program ended with status {}. Sites checked: {checked}",
            report.status
        )?;
        for tally in &report.others {
            write!(self.out, "; {}: {}", tally.unit, tally.checked)?;
        }
        match report.contradictions() {
            0 => writeln!(self.out, ". No claim was contradicted."),
            1 => writeln!(self.out, ". 1 claim was contradicted."),
            count => writeln!(self.out, ". {count} claims were contradicted."),
        }
    }
}

fn noun(site: &Site) -> &'static str {
    match site.kind {
        SiteKind::Loop => "loop is",
        SiteKind::Calls => "calls are",
    }
}

fn verdict(site: &Site, record: &SiteRecord) -> &'static str {
    if record.is_assumed { "assumed parallel" } else { Verdict::name(site.verdict) }
}

fn times(count: u64) -> String {
    if count == 1 { "once".into() } else { format!("{count} times") }
}

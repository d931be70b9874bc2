//! What one `uma run --measure` tells `uma bench` and `uma advise --profile`, on the last line of
//! its standard error.

use std::time::Duration;

use serde::{Deserialize, Serialize};
use uma_dependence::{Site, Verdict};
use uma_mil::Program;
use uma_parallelize::Refusal;
use uma_runtime::schedule::{SiteReport, Unshared};

#[derive(Serialize, Deserialize)]
pub struct Measurement {
    pub threads: usize,
    /// From the start of `main` to its end.
    pub seconds: f64,
    /// The sites that are not serial.
    pub sites: Vec<SiteRow>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct SiteRow {
    pub file: String,
    pub line: u32,
    pub method: String,
    pub kind: String,
    pub verdict: String,
    /// How often another thread took some of its work.
    pub helped: u64,
    /// Why that never happened.
    pub reason: Option<String>,
    /// Its visits from outside any other site, and the time that they took.
    pub visits: u64,
    pub seconds: f64,
}

impl Measurement {
    pub fn new(threads: usize, time: Duration, mut sites: Vec<SiteRow>) -> Measurement {
        sites.retain(|site| site.verdict != Verdict::Serial.name());
        Measurement { threads, seconds: time.as_secs_f64(), sites }
    }
}

impl SiteRow {
    pub fn new(program: &Program, site: &Site) -> SiteRow {
        let place = &program.locations[site.loc];
        SiteRow {
            file: program.files[place.file].path.clone(),
            line: place.line,
            method: uma_report::method_name(program, site.method),
            kind: site.kind.name().into(),
            verdict: site.verdict.name().into(),
            helped: 0,
            reason: None,
            visits: 0,
            seconds: 0.0,
        }
    }

    /// Adds up the copies of the site's code. If none was helped, the one that got furthest says why.
    pub fn fill_in(&mut self, plans: &[Result<usize, Refusal>], reports: &[SiteReport]) {
        let mut reasons = vec![(0, "it never runs more than once at a time")];
        for plan in plans {
            let report = plan.map(|index| &reports[index]);
            if let Ok(report) = report {
                self.visits += report.visits;
                self.seconds += report.time.as_secs_f64();
            }
            match report.map(|report| report.helped) {
                Ok(Ok(count)) => self.helped += count,
                Ok(Err(unshared)) => reasons.push(why_unshared(unshared)),
                Err(refusal) => reasons.push((2, why_refused(refusal))),
            }
        }
        self.reason = reasons.iter().max().filter(|_| self.helped == 0).map(|best| best.1.into());
    }
}

fn why_unshared(unshared: Unshared) -> (u8, &'static str) {
    match unshared {
        Unshared::NotEntered => (1, "never reached with enough work, or only inside a busy site"),
        Unshared::Tiny => (3, "each visit takes only microseconds"),
        Unshared::NoTaker => (4, "no thread was free in time"),
        Unshared::Unprofitable => (5, "sharing cost more than it gained"),
        Unshared::GuardFailed => (6, "its check on entry failed"),
    }
}

pub fn why_refused(refusal: Refusal) -> &'static str {
    match refusal {
        Refusal::TooSmall => "too little work to hand over",
        Refusal::MostlySerial => "walking it and keeping its order are most of its work",
        Refusal::TooWide => "it has too many variables",
        Refusal::Entangled => "its exception handlers keep it from being split",
    }
}

//! Joins the times of one run and the counts of another into shares of the time and a projection.
//!
//! Steps are not all equally slow. So each group of sites that was timed has its own time per
//! step, and the rest of the program shares what is left.

use std::collections::BTreeMap;

use uma_dependence::{Site, Verdict};
use uma_report::advice::{Projection, SiteProfile};
use uma_verify::{STEPS_WORTH_SHARING, SiteWork};

use super::Counts;
use crate::measurement::Measurement;

const CORES: [u32; 6] = [2, 4, 8, 16, 32, 64];
/// What it takes to wake the other threads for a visit and to wait for them.
const SHARING_SECONDS: f64 = 3e-6;
/// Shared code also polls, logs and claims its chunks.
const SHARED_WORK_FACTOR: f64 = 1.1;

/// The outermost visits to a group of shared sites.
struct Timed {
    seconds: f64,
    visits: u64,
    /// Span over work.
    serial_fraction: f64,
}

pub struct Estimate<'a> {
    sites: &'a [Site],
    counts: &'a Counts,
    seconds: f64,
    timed: BTreeMap<usize, Timed>,
    /// The time of a step in each group that was both timed and counted, and of any other step.
    paces: BTreeMap<usize, f64>,
    other_pace: f64,
    /// How much slower shared work runs beside other cores.
    contention: f64,
}

impl Timed {
    /// By Brent's bound. The scheduler stops sharing where that does not pay.
    fn seconds_saved(&self, cores: u32, contention: f64) -> f64 {
        let shared = self.seconds
            * (1.0 - self.serial_fraction)
            * (1.0 - SHARED_WORK_FACTOR * contention / f64::from(cores));
        (shared - self.visits as f64 * SHARING_SECONDS).max(0.0)
    }
}

impl<'a> Estimate<'a> {
    pub fn new(
        sites: &'a [Site],
        measurement: &Measurement,
        counts: &'a Counts,
        contention: f64,
    ) -> Estimate<'a> {
        let proved = (0..sites.len()).filter(|&site| sites[site].verdict != Verdict::Serial);
        let mut rows: Vec<_> =
            proved.zip(&measurement.sites).filter(|(_, row)| row.seconds > 0.0).collect();
        // The site with the most work speaks for its group.
        rows.sort_by_key(|&(site, _)| counts.work.sites[site].work);
        let timed = rows.into_iter().filter_map(|(site, row)| {
            let SiteWork { work, span, .. } = counts.work.sites[site];
            let serial_fraction = span.max(1) as f64 / work.max(1) as f64;
            Some((
                counts.groups[site]?,
                Timed { seconds: row.seconds, visits: row.visits, serial_fraction },
            ))
        });
        let timed: BTreeMap<usize, Timed> = timed.collect();

        let (mut paces, mut seconds, mut steps) =
            (BTreeMap::new(), measurement.seconds, counts.work.whole.work);
        for (group, &work) in &counts.work.whole.by_group {
            if let Some(timed) = timed.get(group) {
                paces.insert(*group, timed.seconds / work.max(1) as f64);
                (seconds, steps) = (seconds - timed.seconds, steps - work);
            }
        }
        let other_pace = seconds.max(0.0) / steps.max(1) as f64;
        Estimate {
            sites,
            counts,
            seconds: measurement.seconds,
            timed,
            paces,
            other_pace,
            contention,
        }
    }

    pub fn projection(&self) -> Vec<Projection> {
        let project = |cores: u32| {
            let saved: f64 =
                self.timed.values().map(|timed| timed.seconds_saved(cores, self.contention)).sum();
            Projection {
                cores,
                speedup: 1.0 / (1.0 - self.share(saved)).max(1.0 / f64::from(cores)),
            }
        };
        CORES.into_iter().map(project).collect()
    }

    /// `None` if the run did not reach it.
    pub fn site(&self, site: usize) -> Option<SiteProfile> {
        let count = Some(&self.counts.work.sites[site]).filter(|count| count.visits > 0)?;
        let (mut shared_seconds, mut other_steps) = (0.0, count.work);
        for (group, &work) in &count.by_group {
            if let Some(pace) = self.paces.get(group) {
                (shared_seconds, other_steps) =
                    (shared_seconds + work as f64 * pace, other_steps.saturating_sub(work));
            }
        }
        let other_seconds = other_steps as f64 * self.other_pace;
        let gain = match self.counts.groups[site].and_then(|group| self.timed.get(&group)) {
            Some(timed) => timed.seconds * (1.0 - timed.serial_fraction),
            None if self.sites[site].verdict == Verdict::Serial
                && count.work / count.visits >= STEPS_WORTH_SHARING =>
            {
                other_seconds
            }
            None => 0.0,
        };
        Some(SiteProfile {
            share: self.share(shared_seconds + other_seconds),
            work: count.work,
            span: count.span,
            visits: count.visits,
            gain: self.share(gain),
            ..SiteProfile::default()
        })
    }

    fn share(&self, seconds: f64) -> f64 {
        (seconds / self.seconds.max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
    }
}

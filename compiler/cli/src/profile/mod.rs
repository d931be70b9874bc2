//! Profiles a program for `uma advise --profile`, in serial runs that are each a process.
//!
//! The first is at full speed, and times the outermost shared sites. Two more at once show how much
//! cores slow each other, and a short program repeats those three. Another counts every site's work
//! and span, and the last looks for conflicts in serial sites. `estimate` joins them.

mod estimate;

use std::process::Stdio;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use uma_dependence::{Site, Verdict};
use uma_report::advice::{Profile, SiteProfile};

use self::estimate::Estimate;
use crate::failure::Failure;
use crate::measurement::Measurement;
use crate::terminal::Progress;
use crate::trial::Trial;

/// Shorter times are mostly noise.
const LEAST_COMPARED_SECONDS: f64 = 0.05;
/// A program that is shorter is timed in several rounds, since other work on the machine comes and goes.
const LONGEST_REPEATED_SECONDS: f64 = 2.5;
const ROUNDS: usize = 3;

/// What the counting run hands back.
#[derive(Serialize, Deserialize)]
pub struct Counts {
    pub work: uma_verify::Work,
    /// For each site that threads would share, its group. A recursion's sites have one together.
    pub groups: Vec<Option<usize>>,
}

/// What the last run hands back.
#[derive(Serialize, Deserialize)]
pub struct Conflicts {
    pub is_complete: bool,
    /// For each site; `None` if no two of its parts were watched.
    pub seen: Vec<Option<bool>>,
}

impl Trial<'_> {
    pub fn profile(
        &self,
        sites: &[Site],
        progress: &Progress,
    ) -> Result<(Profile, Vec<Option<SiteProfile>>), Failure> {
        let (timed, contention) = self.time_with_contention(progress)?;
        progress.step("counting each site's work");
        let counts: Counts = self.measure(&["instrumented", "work"])?;
        let estimate = Estimate::new(sites, &timed, &counts, contention);
        let mut profiles: Vec<_> = (0..sites.len()).map(|site| estimate.site(site)).collect();

        let mut serial: Vec<_> = (profiles.iter_mut().enumerate())
            .filter_map(|(site, profile)| Some((site, profile.as_mut()?)))
            .filter(|(site, _)| sites[*site].verdict == Verdict::Serial)
            .collect();
        let mut checked_whole_run = true;
        if !serial.is_empty() {
            progress.step("looking for conflicts in serial sites");
            let conflicts: Conflicts = self.measure(&["instrumented", "conflicts"])?;
            serial
                .iter_mut()
                .for_each(|(site, profile)| profile.conflict_seen = conflicts.seen[*site]);
            checked_whole_run = conflicts.is_complete;
        }
        let whole = Profile {
            seconds: timed.seconds,
            exit_status: counts.work.status,
            checked_whole_run,
            projection: estimate.projection(),
        };
        Ok((whole, profiles))
    }

    fn time(&self) -> Result<Measurement, Failure> {
        self.measure(&["run", "--measure", "--parallelize", "--schedule", "timed"])
    }

    /// The median run, and the median of the rounds' contentions.
    fn time_with_contention(&self, progress: &Progress) -> Result<(Measurement, f64), Failure> {
        progress.step("timing the program");
        let first = self.time()?;
        let has_cores = std::thread::available_parallelism().is_ok_and(|cores| cores.get() > 1);
        if !has_cores || in_sites(&first) < LEAST_COMPARED_SECONDS {
            return Ok((first, 1.0));
        }
        progress.step("timing two copies at once");
        let rounds = if first.seconds < LONGEST_REPEATED_SECONDS { ROUNDS } else { 1 };
        let (mut contentions, mut runs) = (vec![self.contention(&first)?], vec![first]);
        for _ in 1..rounds {
            let run = self.time()?;
            contentions.push(self.contention(&run)?);
            runs.push(run);
        }
        contentions.sort_by(f64::total_cmp);
        runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        Ok((runs.swap_remove(rounds / 2), contentions[rounds / 2]))
    }

    /// How many times as long the shared sites take while another core does the same.
    fn contention(&self, alone: &Measurement) -> Result<f64, Failure> {
        let (first, second) = std::thread::scope(|scope| {
            let other = scope.spawn(|| self.time().ok());
            (self.time(), other.join().ok().flatten())
        });
        let first = in_sites(&first?);
        let together = second.map_or(first, |second| first.midpoint(in_sites(&second)));
        Ok((together / in_sites(alone)).clamp(1.0, 2.0))
    }

    fn measure<T: DeserializeOwned>(&self, words: &[&str]) -> Result<T, Failure> {
        Ok(self.run(words, Stdio::null())?.0)
    }
}

fn in_sites(run: &Measurement) -> f64 {
    run.sites.iter().map(|site| site.seconds).sum()
}

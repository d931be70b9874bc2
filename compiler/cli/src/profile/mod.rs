//! Profiles a program for `uma advise --profile`, in three serial runs that are each a process.
//!
//! The first is at full speed, and times the outermost shared sites. The second counts every
//! site's work and span, and the third looks for conflicts in serial sites. `estimate` joins them.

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

/// What the second run hands back.
#[derive(Serialize, Deserialize)]
pub struct Counts {
    pub work: uma_verify::Work,
    /// For each site that threads would share, its group. A recursion's sites have one together.
    pub groups: Vec<Option<usize>>,
}

/// What the third run hands back.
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
        progress.step("timing the program");
        let timed: Measurement =
            self.measure(&["run", "--measure", "--parallelize", "--schedule", "timed"])?;
        progress.step("counting each site's work");
        let counts: Counts = self.measure(&["instrumented", "work"])?;
        let estimate = Estimate::new(sites, &timed, &counts);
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

    fn measure<T: DeserializeOwned>(&self, words: &[&str]) -> Result<T, Failure> {
        Ok(self.run(words, Stdio::null())?.0)
    }
}

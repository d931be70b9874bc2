//! Adds what a run of the program has shown, and ranks the sites by it.

use std::cmp::Reverse;

use serde::Serialize;
use uma_dependence::{SiteKind, Verdict};

use super::{Advice, Payoff, SiteAdvice};
use crate::listing::file_name;
use crate::words::listed;

/// A site with less of the run time than this is trivial.
const LEAST_SHARE: f64 = 0.01;
/// A serial site is hot if it could take this much of the run time off one core.
const HOT_GAIN: f64 = 0.05;

#[derive(Serialize)]
pub struct Profile {
    /// Of a serial run, from the start of `main` to its end.
    pub seconds: f64,
    pub exit_status: i32,
    /// Whether conflicts were looked for in the whole run, or only in its start.
    pub checked_whole_run: bool,
    pub projection: Vec<Projection>,
}

#[derive(Serialize)]
pub struct Projection {
    pub cores: u32,
    pub speedup: f64,
}

#[derive(Default, Serialize)]
pub struct SiteProfile {
    /// Of the run time, with all that the site calls.
    pub share: f64,
    /// In steps, which are about one machine instruction each.
    pub work: u64,
    /// The steps that have to follow one another, as the verdicts stand.
    pub span: u64,
    pub visits: u64,
    /// The share of the run time that this site, and no other, takes or could take off one core.
    pub gain: f64,
    /// For a serial site, whether its parts really conflicted. `None` if that was not checked.
    pub conflict_seen: Option<bool>,
    /// The above in words. [`Advice::set_profile`] fills it in.
    pub summary: String,
}

impl Advice<'_> {
    /// `sites` has an entry for each site that the run reached.
    pub fn set_profile(&mut self, whole: Profile, sites: Vec<Option<SiteProfile>>) {
        for (site, mut profile) in self.sites.iter_mut().zip(sites) {
            site.trivial = profile.as_ref().is_none_or(|profile| profile.share < LEAST_SHARE);
            if let Some(profile) = &mut profile {
                profile.summary = summary(site, profile);
                site.weigh_payoff(profile);
            }
            site.profile = profile;
        }
        self.profile = Some(whole);
        let key = |profile: &SiteProfile| {
            [profile.gain, profile.share].map(|share| (share * 1000.0) as u32)
        };
        self.rank_by(|site| Reverse(site.profile.as_ref().map(key)));
    }

    pub(super) fn projection(&self) -> Option<String> {
        let points = self.profile.as_ref()?.projection.iter();
        let points: Vec<String> =
            points.map(|it| format!("{}: {:.1}x", it.cores, it.speedup)).collect();
        Some(format!("Projected speed-up by cores (not measured): {}.", points.join(", ")))
    }

    /// What the run has shown of the program as a whole.
    pub(super) fn profile_notes(&self) -> Vec<String> {
        let Some(profile) = &self.profile else { return Vec::new() };
        let ending = match profile.exit_status {
            0 => String::new(),
            status => format!(", and ended with status {status}"),
        };
        let mut sentences =
            vec![format!("The profiled run took {:.3} s on one core{ending}.", profile.seconds)];
        let is_promising = |profile: &SiteProfile| {
            profile.gain >= HOT_GAIN && profile.conflict_seen == Some(false)
        };
        let promising = self
            .ranked()
            .into_iter()
            .filter(|site| site.profile.as_ref().is_some_and(is_promising));
        let promising = listed(
            promising.map(|site| format!("{}:{}", file_name(&site.place.file), site.place.line)),
        );
        if !promising.is_empty() {
            let run = if profile.checked_whole_run { "this run" } else { "the start of this run" };
            sentences.push(format!("Hot and serial, but with no conflict in {run}: {promising}."));
        }
        sentences
    }
}

impl SiteAdvice {
    fn weigh_payoff(&mut self, profile: &SiteProfile) {
        if self.threads_pay == Payoff::No {
            return;
        }
        let (threads_pay, note) = match (profile.gain >= LEAST_SHARE, profile.share >= LEAST_SHARE)
        {
            (true, _) => (Payoff::Yes, "this run spent enough time in it"),
            (false, true) => (
                Payoff::Maybe,
                "little in this run: its visits are short, or lie inside another parallel site",
            ),
            (false, false) => (Payoff::No, "this run spent almost no time in it"),
        };
        (self.threads_pay, self.threads_note) = (threads_pay, note.to_owned());
    }
}

fn summary(site: &SiteAdvice, profile: &SiteProfile) -> String {
    let SiteProfile { share, work, span, visits, gain, .. } = *profile;
    let visits =
        if visits == 1 { "1 visit".to_owned() } else { format!("{} visits", rounded(visits)) };
    let mut text = format!(
        "{:.0}% of the run time in {visits}; work {}, span {} steps.",
        100.0 * share,
        rounded(work),
        rounded(span)
    );
    if site.verdict == Verdict::Serial && gain >= LEAST_SHARE {
        text +=
            &format!(" Making it parallel would share out {:.0}% more of the run.", 100.0 * gain);
    }
    let parts = if site.kind == SiteKind::Loop { "iterations" } else { "calls" };
    match profile.conflict_seen {
        Some(true) => text + &format!(" Its {parts} really conflicted."),
        Some(false) => {
            text + &format!(
                " No two {parts} were seen to conflict, so the obstacle may be only in the proof."
            )
        }
        None => text,
    }
}

/// "950", "12k" or "3.4M".
fn rounded(count: u64) -> String {
    let power = count.max(1).ilog(1000).min(4);
    let scaled = count as f64 / 1000_f64.powi(power as i32);
    let decimals = usize::from(power > 0 && scaled < 10.0);
    format!("{scaled:.decimals$}{}", ["", "k", "M", "G", "T"][power as usize])
}

//! The report of `uma advise`: each site with its verdict, the reason, and what to change.
//!
//! `verdict` and `obstacle` turn the evidence into words, with the help of `explainer`.
//! `text`, `sarif` and `html` lay the result out.

mod carried;
mod code;
mod conflict;
mod exit;
mod explainer;
mod html;
mod nesting;
mod obstacle;
mod profile;
mod quote;
mod sarif;
mod subject;
mod text;
mod trail;
mod verdict;

use std::cmp::Reverse;

use serde::{Serialize, Serializer};
use uma_dependence::{Site, SiteKind, Verdict};
use uma_effects::Effects;
use uma_mil::{FileId, Program};

pub use self::code::Code;
use self::explainer::{Context, Explainer};
use self::nesting::Nesting;
pub use self::profile::{Profile, Projection, SiteProfile};
pub use self::text::TextStyle;
use crate::listing::Listing;

pub struct Advice<'a> {
    listing: &'a Listing<'a>,
    /// In the order of the analysis, which is that of the source.
    sites: Vec<SiteAdvice>,
    profile: Option<Profile>,
}

#[derive(Serialize)]
struct SiteAdvice {
    #[serde(flatten)]
    place: Place,
    #[serde(serialize_with = "kind_name")]
    kind: SiteKind,
    #[serde(serialize_with = "verdict_name")]
    verdict: Verdict,
    #[serde(flatten)]
    reason: Reason,
    /// Whether an analysis ran past its budget on the way.
    limited: bool,
    threads_pay: Payoff,
    threads_note: String,
    /// 1 for the site that matters most.
    rank: usize,
    /// Whether the text only counts it.
    trivial: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<SiteProfile>,
    #[serde(skip)]
    nesting: Nesting,
    /// The column of the token that stands for the site.
    #[serde(skip)]
    start: u32,
}

/// A stretch of one line in a user's file.
#[derive(Clone, PartialEq, Serialize)]
struct Place {
    #[serde(skip)]
    file_id: FileId,
    file: String,
    line: u32,
    column: u32,
    end_column: u32,
    method: String,
}

/// A place that a reason points at.
#[derive(Serialize)]
struct Mark {
    #[serde(flatten)]
    place: Place,
    label: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    is_write: Option<bool>,
    /// The calls that lead there, the outermost first.
    calls: Vec<Place>,
}

#[derive(Serialize)]
struct Reason {
    code: Code,
    #[serde(rename = "reason")]
    text: String,
    change: Option<String>,
    accesses: Vec<Mark>,
    /// The statement that lets the accesses meet.
    sharing: Option<Mark>,
    related: Vec<Mark>,
}

/// Whether threads are expected to make a site faster.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Payoff {
    Yes,
    Maybe,
    No,
}

impl Reason {
    fn new(code: Code, text: impl Into<String>) -> Reason {
        Reason {
            code,
            text: text.into(),
            change: None,
            accesses: Vec::new(),
            sharing: None,
            related: Vec::new(),
        }
    }

    fn change(self, change: impl Into<String>) -> Reason {
        Reason { change: Some(change.into()), ..self }
    }

    fn related(mut self, mark: Mark) -> Reason {
        self.related.push(mark);
        self
    }

    fn marks(&self) -> impl Iterator<Item = &Mark> {
        self.accesses.iter().chain(&self.sharing).chain(&self.related)
    }
}

impl<'a> Advice<'a> {
    pub fn new(
        program: &Program,
        effects: &Effects,
        sites: &[Site],
        listing: &'a Listing<'a>,
    ) -> Advice<'a> {
        let context = Context::new(program, effects, listing);
        let advise = |(site, nesting): (&Site, Nesting)| {
            let explainer = Explainer { context: &context, program, site };
            let (threads_pay, note) = match (site.verdict, nesting) {
                (Verdict::Serial, Nesting { holds_proved: true, .. }) => {
                    (Payoff::No, "it is serial, though some sites inside it are not")
                }
                (Verdict::Serial, _) => (Payoff::No, "it is serial"),
                (_, Nesting { is_covered: true, .. }) => {
                    (Payoff::Maybe, "only when the parallel loop around it leaves cores idle")
                }
                (_, Nesting { inside: ..=1, .. }) => {
                    (Payoff::Maybe, "only if one visit runs thousands of steps")
                }
                _ => (Payoff::Yes, "its parts hold loops or recursion"),
            };
            SiteAdvice {
                place: explainer.place(site.loc),
                kind: site.kind,
                verdict: site.verdict,
                reason: explainer.reason(),
                limited: site.evidence.limited.is_some(),
                threads_pay,
                threads_note: note.to_owned(),
                rank: 0,
                trivial: false,
                profile: None,
                nesting,
                start: program.locations[site.loc].column,
            }
        };
        let sites = sites.iter().zip(nesting::of_sites(program, sites)).map(advise).collect();
        let mut advice = Advice { listing, sites, profile: None };
        advice.rank_by_nesting();
        advice
    }

    /// Notes why the parallelizer leaves these sites alone, though they are not serial.
    pub fn set_unshared<'w>(&mut self, refusals: impl Iterator<Item = (usize, &'w str)>) {
        for (site, why) in refusals {
            (self.sites[site].threads_pay, self.sites[site].threads_note) =
                (Payoff::No, why.to_owned());
        }
        self.rank_by_nesting();
    }

    /// A site's verdict and reason, in one line.
    pub fn brief(&self, site: usize) -> String {
        let SiteAdvice { place, verdict, reason, .. } = &self.sites[site];
        format!(
            "{}:{} is {} [{}]. {}",
            place.file,
            place.line,
            verdict.name(),
            reason.code.name(),
            reason.text
        )
    }

    pub fn json(&self) -> String {
        #[derive(Serialize)]
        struct Report<'a> {
            version: u32,
            #[serde(skip_serializing_if = "Option::is_none")]
            profile: Option<&'a Profile>,
            sites: &'a [SiteAdvice],
        }
        crate::words::json(&Report {
            version: 1,
            profile: self.profile.as_ref(),
            sites: &self.sites,
        })
    }

    fn rank_by_nesting(&mut self) {
        let depth = |site: &SiteAdvice| site.nesting.outside + site.nesting.inside;
        let deepest = self.sites.iter().map(depth).max().unwrap_or(0);
        for site in &mut self.sites {
            let is_idle =
                matches!(site.reason.code, Code::Unreached | Code::NeverRepeats | Code::NoWork);
            let is_flat_loop = site.kind == SiteKind::Loop && site.nesting.inside <= 1;
            site.trivial =
                is_idle || is_flat_loop && (site.nesting.is_covered || depth(site) < deepest);
        }
        self.rank_by(|site| {
            (
                site.threads_pay != Payoff::Yes,
                site.nesting.is_covered,
                Reverse(depth(site)),
                Reverse(site.nesting.inside),
            )
        });
    }

    /// Trivial sites come last, and the others by their keys.
    fn rank_by<K: Ord>(&mut self, key: impl Fn(&SiteAdvice) -> K) {
        let mut ranked: Vec<&mut SiteAdvice> = self.sites.iter_mut().collect();
        ranked.sort_by_key(|site| (site.trivial, key(site)));
        ranked.into_iter().zip(1..).for_each(|(site, rank)| site.rank = rank);
    }

    fn ranked(&self) -> Vec<&SiteAdvice> {
        let mut ranked: Vec<&SiteAdvice> = self.sites.iter().collect();
        ranked.sort_by_key(|site| site.rank);
        ranked
    }
}

fn kind_name<S: Serializer>(kind: &SiteKind, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(kind.name())
}

fn verdict_name<S: Serializer>(verdict: &Verdict, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(verdict.name())
}

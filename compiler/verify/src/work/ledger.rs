//! Turns the clock's readings into work and span.
//!
//! The span so far is the clock less `saved`. When a visit to a shared site ends, all of its parts
//! but the longest are added to `saved`.

use super::plant::Event;
use super::{STEPS_WORTH_SHARING, SiteWork, Work};

struct Visit {
    site: usize,
    frame: usize,
    /// The clock and the span when it started.
    start: (u64, u64),
    /// The span when its current part started.
    part_start: u64,
    /// The sum of its parts' spans, the longest of them, and how much of them is in program order.
    parts: u64,
    longest: u64,
    in_order: u64,
    /// Whether it lies in no other visit to its site.
    is_outermost: bool,
}

pub struct Ledger<'a> {
    groups: &'a [Option<usize>],
    now: u64,
    saved: u64,
    open: Vec<Visit>,
    /// The sites that have an open visit, the outermost first, and a flag for each site.
    open_sites: Vec<usize>,
    is_open: Vec<bool>,
    /// The outermost open visit to a shared site: its site, and its group.
    owner: Option<(usize, usize)>,
    whole: SiteWork,
    sites: Vec<SiteWork>,
}

impl<'a> Ledger<'a> {
    pub fn new(groups: &'a [Option<usize>]) -> Ledger<'a> {
        Ledger {
            groups,
            now: 0,
            saved: 0,
            open: Vec::new(),
            open_sites: Vec::new(),
            is_open: vec![false; groups.len()],
            owner: None,
            whole: SiteWork { visits: 1, ..SiteWork::default() },
            sites: vec![SiteWork::default(); groups.len()],
        }
    }

    pub fn finish(mut self, status: i32) -> Work {
        self.close_from(0);
        (self.whole.work, self.whole.span) = (self.now, self.span());
        Work { status, whole: self.whole, sites: self.sites }
    }

    /// `frame` is an address in the stack, which grows downward.
    pub fn observe(&mut self, event: Event, frame: usize, now: u64) {
        self.now = now;
        while self.open.last().is_some_and(|visit| visit.frame < frame) {
            self.close();
        }
        let find = |open: &[Visit], site| {
            let in_frame =
                open.iter().enumerate().rev().take_while(|(_, visit)| visit.frame == frame);
            in_frame.filter(|(_, visit)| visit.site == site).map(|(index, _)| index).next()
        };
        let span = self.span();
        match event {
            Event::Start { site } => match find(&self.open, site) {
                Some(index) => self.open[index].part_start = span,
                None => self.start(site, frame),
            },
            Event::PartEnds { site, in_order } => {
                let Some(index) = find(&self.open, site) else { return };
                let visit = &mut self.open[index];
                let part = span.saturating_sub(std::mem::replace(&mut visit.part_start, span));
                visit.parts += part;
                visit.longest = visit.longest.max(part);
                visit.in_order += in_order;
            }
            Event::FlatLoopEnds { site, body, in_order } => {
                let Some(index) = find(&self.open, site) else { return };
                let visit = &mut self.open[index];
                visit.parts = span.saturating_sub(visit.part_start);
                (visit.longest, visit.in_order) = (body, visit.parts / body * in_order);
                self.close_from(index);
            }
            Event::Leave { site } => {
                find(&self.open, site).into_iter().for_each(|index| self.close_from(index))
            }
            Event::Resume => {}
        }
    }

    fn span(&self) -> u64 {
        self.now - self.saved
    }

    fn start(&mut self, site: usize, frame: usize) {
        let is_outermost = !std::mem::replace(&mut self.is_open[site], true);
        if is_outermost {
            self.open_sites.push(site);
            self.owner = self.owner.or(self.groups[site].map(|group| (site, group)));
        }
        let span = self.span();
        self.open.push(Visit {
            site,
            frame,
            start: (self.now, span),
            part_start: span,
            parts: 0,
            longest: 0,
            in_order: 0,
            is_outermost,
        });
    }

    fn close_from(&mut self, index: usize) {
        while self.open.len() > index {
            self.close();
        }
    }

    fn close(&mut self) {
        let Some(visit) = self.open.pop() else { return };
        let work = self.now - visit.start.0;
        if self.groups[visit.site].is_some() && work >= STEPS_WORTH_SHARING {
            self.saved += visit.parts.saturating_sub(visit.longest + visit.in_order);
        }
        if !visit.is_outermost {
            return;
        }
        let span = self.span().saturating_sub(visit.start.1);
        let own = &mut self.sites[visit.site];
        (own.visits, own.work, own.span) = (own.visits + 1, own.work + work, own.span + span);
        self.is_open[visit.site] = false;
        self.open_sites.pop();
        let Some((owner, group)) = self.owner else { return };
        *own.by_group.entry(group).or_default() += work;
        if owner == visit.site {
            self.owner = None;
            *self.whole.by_group.entry(group).or_default() += work;
            for &outer in &self.open_sites {
                *self.sites[outer].by_group.entry(group).or_default() += work;
            }
        }
    }
}

//! What the explanation of every site draws on: the program, its text, and ways to point into it.

use rustc_hash::FxHashMap;
use uma_dependence::{Name, Site, SiteKind, Touch};
use uma_effects::{Effects, Slot, Summary};
use uma_mil::{FieldId, Loc, Op, Program};

use super::quote::Quote;
use super::subject::{self, Subject};
use super::trail::{self, Trail};
use super::{Mark, Place};
use crate::listing::Listing;
use crate::names::OwnNames;

pub struct Context<'a> {
    program: &'a Program,
    effects: &'a Effects,
    listing: &'a Listing<'a>,
    names: OwnNames<'a>,
    /// The statements that store an object that is not made on the spot in each of the user's fields.
    stores: FxHashMap<FieldId, Vec<Loc>>,
}

impl<'a> Context<'a> {
    pub fn new(
        program: &'a Program,
        effects: &'a Effects,
        listing: &'a Listing<'a>,
    ) -> Context<'a> {
        let mut stores: FxHashMap<FieldId, Vec<Loc>> = FxHashMap::default();
        for function in program.functions.values() {
            for &inst in function.blocks.values().flat_map(|block| &block.insts) {
                if let Op::SetField { field, value, .. } = *function.op(inst)
                    && function.is_ref(value)
                    && !matches!(function.op(value), Op::Const(_) | Op::New(_))
                    && subject::is_declared(program, Slot::Field(field))
                {
                    stores.entry(field).or_default().push(function.values[inst].loc);
                }
            }
        }

        Context { program, effects, listing, names: OwnNames::new(program), stores }
    }

    /// The statement that stores older objects into the field, if there is only one.
    pub fn only_store(&self, field: FieldId) -> Option<Loc> {
        let stores = self.stores.get(&field)?;
        let line = |&loc: &Loc| self.program.user_location(loc).map(|at| (at.file, at.line));
        stores.iter().all(|store| line(store) == line(&stores[0])).then(|| stores[0])
    }
}

/// Explains one site.
#[derive(Clone, Copy)]
pub struct Explainer<'a> {
    pub context: &'a Context<'a>,
    pub program: &'a Program,
    pub site: &'a Site,
}

/// An access, as the user wrote it.
pub struct Described {
    pub mark: Mark,
    pub quote: Quote,
    pub subject: Subject,
}

impl Explainer<'_> {
    /// What the site runs side by side.
    pub fn part(&self) -> &'static str {
        match self.site.kind {
            SiteKind::Loop => "iteration",
            SiteKind::Calls => "call",
        }
    }

    /// `loc` itself or the call that it is inlined at, if that is the user's; or else the site.
    fn user_loc(&self, loc: Loc) -> Loc {
        trail::frames(self.program, loc)
            .find(|&at| trail::is_users(self.program, at))
            .unwrap_or(self.site.loc)
    }

    pub fn quote(&self, loc: Loc) -> Quote {
        let at = &self.program.locations[self.user_loc(loc)];
        Quote::at(self.context.listing.line(at.file, at.line), at.column)
    }

    /// The user's text from a position to the end of its line.
    pub fn rest_of_line(&self, loc: Loc) -> &str {
        let at = &self.program.locations[self.user_loc(loc)];
        let line = self.context.listing.line(at.file, at.line);
        line.char_indices().nth(at.column as usize - 1).map_or("", |(start, _)| &line[start..])
    }

    pub fn place(&self, loc: Loc) -> Place {
        let at = &self.program.locations[self.user_loc(loc)];
        let columns = self.quote(loc).columns;
        Place {
            file_id: at.file,
            file: self.program.files[at.file].path.clone(),
            line: at.line,
            column: columns.start,
            end_column: columns.end,
            method: crate::names::method_name(self.program, at.method),
        }
    }

    /// "line 7" in the site's own file, and "Other.java:7" elsewhere.
    pub fn line(&self, loc: Loc) -> String {
        let at = &self.program.locations[self.user_loc(loc)];
        if at.file == self.program.locations[self.site.loc].file {
            return format!("line {}", at.line);
        }
        format!("{}:{}", crate::listing::file_name(&self.program.files[at.file].path), at.line)
    }

    /// Points at a statement, with the calls that it is known to be under.
    pub fn mark(&self, loc: Loc, label: impl Into<String>) -> Mark {
        self.mark_along(loc, label.into(), &Trail::of_inlined(self.program, loc))
    }

    /// Points at something that the site does, perhaps in calls whose summaries `lead` there.
    pub fn mark_effect(&self, loc: Loc, label: &str, lead: impl Fn(&Summary) -> bool) -> Mark {
        let start = trail::instructions(self.program, self.site);
        let found = start
            .and_then(|start| Trail::find(self.program, self.context.effects, start, loc, lead));
        found.map_or_else(
            || self.mark(loc, label),
            |trail| self.mark_along(loc, label.into(), &trail),
        )
    }

    fn mark_along(&self, loc: Loc, label: String, trail: &Trail) -> Mark {
        // Calls above the site's method are only where that was inlined.
        let is_own =
            |loc: Loc| self.program.locations[self.user_loc(loc)].method == self.site.method;
        let above = trail.calls.iter().chain([&loc]).position(|&call| is_own(call)).unwrap_or(0);
        let calls = trail.calls[above..].iter().map(|&call| self.place(call)).collect();
        Mark { place: self.place(loc), label, is_write: None, calls }
    }

    /// `who` makes the access: "one iteration".
    pub fn describe(&self, touch: &Touch, who: &str) -> Described {
        let lead = |summary: &Summary| {
            summary
                .accesses
                .iter()
                .any(|it| it.slot.overlaps(touch.slot) && it.is_write == touch.is_write)
        };
        let start = (touch.function, vec![touch.inst]);
        let trail = Trail::find(self.program, self.context.effects, start, touch.at, lead)
            .unwrap_or_else(|| Trail::of_inlined(self.program, touch.at));
        let quote = self.quote(touch.at);
        let touch =
            Touch { through: self.variable(&touch.through).map(Into::into), ..touch.clone() };
        let subject = Subject::of_touch(self.program, &touch, &quote, trail.library_method);
        let mut mark =
            self.mark_along(touch.at, format!("{who} {}", subject.verb(touch.is_write)), &trail);
        mark.is_write = Some(touch.is_write);
        Described { mark, quote, subject }
    }

    /// As much of a variable's name as is the user's.
    pub fn variable<'n>(&self, name: &'n Name) -> Option<&'n str> {
        self.context.names.variable(name.as_deref()?)
    }

    /// The variable in backticks, or `otherwise`.
    pub fn named(&self, name: &Name, otherwise: &str) -> String {
        self.variable(name).map_or(otherwise.to_owned(), |name| format!("`{name}`"))
    }
}

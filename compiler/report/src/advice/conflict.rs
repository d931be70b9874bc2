//! Puts a conflict into words: the two accesses, why they may meet, and what to change.

use uma_dependence::{Cause, Conflict, EntryCheck, Name, SiteKind, Walk};
use uma_effects::Slot;
use uma_mil::{BlockData, Loc, Op, Storage};

use super::explainer::{Described, Explainer};
use super::quote::is_word;
use super::subject::{is_declared, is_identity_counter};
use super::trail::Trail;
use super::{Code, Reason};
use crate::names::{Kind, class_name, known_as};

const SECOND_BUFFER: &str = "If the old values will do, write the new ones to a second";

impl Explainer<'_> {
    pub fn conflict(&self, conflict: &Conflict) -> Reason {
        let part = self.part();
        let first = self.describe(&conflict.earlier, &format!("one {part}"));
        let second = self.describe(&conflict.later, "a later one");
        let write = if conflict.earlier.is_write { &first } else { &second };
        let mut reason = self.cause(conflict, write, [&first, &second]);
        match write.subject.library {
            Some(Kind::Random) => {
                (reason.code, reason.change) = (Code::SharedRandom, Some(self.own_generator()))
            }
            Some(Kind::Collection)
                if matches!(reason.code, Code::SameObject | Code::StaticField) =>
            {
                (reason.code, reason.change) =
                    (Code::SharedCollection, Some(self.own_collection()));
            }
            _ => {}
        }
        let lines = [conflict.earlier.at, conflict.later.at].map(|at| self.line(at));
        let verbs = [
            first.subject.verb(conflict.earlier.is_write),
            second.subject.verb(conflict.later.is_write),
        ];
        let is_same = first.subject.words == second.subject.words;
        let later = match (is_same, lines[0] == lines[1]) {
            (true, true) if verbs[0] == verbs[1] => "so does a later one".to_owned(),
            (true, true) => format!("a later one {} it", verbs[1]),
            (true, false) => format!("a later one {} it ({})", verbs[1], lines[1]),
            (false, _) => {
                format!("a later one {} {} ({})", verbs[1], second.subject.words, lines[1])
            }
        };
        reason.text += &format!(
            " One {part} {} {} ({}), and {later}.",
            verbs[0], first.subject.words, lines[0]
        );
        reason.accesses = vec![first.mark, second.mark];
        reason
    }

    pub fn own_generator(&self) -> String {
        format!(
            "Give each {} or element a `Random` of its own, seeded from its \
                    index. The program then draws other numbers.",
            self.part()
        )
    }

    pub fn own_collection(&self) -> String {
        let test = self.rest_of_line(self.site.loc).split(')').next().unwrap_or_default();
        let change = match self.site.kind {
            SiteKind::Loop if test.starts_with("while") && test.ends_with(".isEmpty(") => {
                "If the order of the work does not matter, take all that is waiting as one batch, \
                work on that in an inner loop, and add the new work afterwards."
            }
            SiteKind::Loop => {
                "Let each iteration put its result in an array element of its own, and collect \
                the results afterwards."
            }
            SiteKind::Calls => {
                "If it gathers results, let each call return its own, and combine them \
                afterwards. If it is a cache, fill it beforehand."
            }
        };
        change.to_owned()
    }

    fn cause(&self, conflict: &Conflict, write: &Described, both: [&Described; 2]) -> Reason {
        let (part, slot) = (self.part(), conflict.earlier.slot);
        let is_indexed = both.iter().all(|access| access.quote.index().is_some());
        match &conflict.cause {
            Cause::Static | Cause::SameIndex(_)
                if is_indexed && let Some(reason) = self.neighbour_row(write, both) =>
            {
                reason
            }
            Cause::Static | Cause::Neighbour(Slot::Static(_)) if is_indexed => {
                self.same_index(&None, slot, write, both)
            }
            Cause::Static if is_identity_counter(self.program, slot) => {
                let text = "New objects are numbered in order, because their identity hash codes \
                    are used.";
                Reason::new(Code::StaticField, text)
                    .change("Give their class a `hashCode` method of its own.")
            }
            Cause::Static => {
                let text = match (slot, write.subject.library) {
                    (Slot::Static(field), None) => format!(
                        "All {part}s share the static field `{}`.",
                        self.program.statics[field].name
                    ),
                    _ => format!("All {part}s reach the same object through a static field."),
                };
                Reason::new(Code::StaticField, text).change(format!(
                    "If it is a running total, add up the {part}s' results in a local variable \
                    and store that afterwards. If it is filled on first use, fill it beforehand. \
                    Otherwise give each {part} the value as a parameter or a local variable."
                ))
            }
            // Only a walk through a collection is checked in this way.
            Cause::SameObject(name)
                if matches!(self.site.evidence.checks.first(), Some(EntryCheck::Distinct(..))) =>
            {
                let text = format!(
                    "Nothing shows that the walk through {} comes to each object only once.",
                    self.named(name, "the collection")
                );
                Reason::new(Code::SameObject, text).change(
                    "To save the check, also put each object in an array or a list when it is \
                    created, and loop over that.",
                )
            }
            Cause::SameObject(name) => self.same_object(name, write),
            Cause::SameIndex(name) if self.is_swept_by_all(conflict) => {
                self.same_object(name, write)
            }
            Cause::SameIndex(name) => self.same_index(name, slot, write, both),
            Cause::Aliased(first, second) => {
                let (first, second) =
                    (self.named(first, "one variable"), self.named(second, "another"));
                Reason::new(
                    Code::AliasedVariables,
                    format!(
                        "In some calls of this method, {first} and {second} may be the same object."
                    ),
                )
                .change("Never pass one object for both: pass a copy where they would be the same.")
            }
            Cause::Shared { slots, at } => self.shared(*slots, *at),
            Cause::Cycle { at } => {
                let since = at.map_or(String::new(), |at| {
                    format!(", since {} may close a cycle", self.line(at))
                });
                let mut reason = Reason::new(
                    Code::Cycle,
                    format!("The walk may come back to an object that it has passed{since}."),
                )
                .change(
                    "End the chain with `null`, or keep the objects in an array and loop \
                    over that.",
                );
                reason.sharing = at.map(|at| self.mark(at, "this may close a cycle"));
                reason
            }
            Cause::Neighbour(pointer) => self.neighbour(*pointer),
            Cause::HandedOn(at) => {
                let text = format!(
                    "An object that one {part} creates ({}) is linked in where a later \
                    one finds it.",
                    self.line(*at)
                );
                let mut reason = Reason::new(Code::HandedOn, text).change(
                    "Do the work on each object in one pass, and change the links in another.",
                );
                reason.sharing = Some(self.mark(*at, "the object is created here"));
                reason
            }
        }
    }

    /// Whether the write's index is a constant or an inner loop's counter, and so has nothing to do
    /// with which iteration makes it.
    fn is_swept_by_all(&self, conflict: &Conflict) -> bool {
        let write = if conflict.earlier.is_write { &conflict.earlier } else { &conflict.later };
        let function = &self.program.functions[write.function];
        let Op::SetElement { index, .. } = *function.op(write.inst) else { return false };
        let line = |loc: Loc| self.program.locations[loc].line;
        let is_inner = |block: &BlockData| {
            block
                .loop_site
                .is_some_and(|other| line(self.program.loops[other].loc) > line(self.site.loc))
        };
        let is_swept =
            function.blocks.values().any(|block| is_inner(block) && block.params.contains(&index));
        function.constant(index).is_some() || is_swept
    }

    /// For accesses to different rows of a matrix, if the loop's counter picks the written one.
    fn neighbour_row(&self, write: &Described, both: [&Described; 2]) -> Option<Reason> {
        let [first, second] =
            both.map(|access| access.quote.base.as_deref().filter(|row| row.ends_with(']')));
        let (first, second) = (first?, second?);
        let (_, row_index) = write.quote.base.as_deref()?.split_once('[')?;
        let picks_row = |walk: &Walk| {
            matches!(walk, Walk::Counter(Some(name))
                if row_index.split(|it| !is_word(it)).any(|word| word == &**name))
        };
        (first != second && self.site.evidence.walks.iter().any(picks_row)).then(|| {
            let text = format!("The row `{first}` in one iteration may be `{second}` in another.");
            Reason::new(Code::NeighbourElement, text)
                .change(format!("{SECOND_BUFFER} array, and swap the two afterwards."))
        })
    }

    fn neighbour(&self, pointer: Slot) -> Reason {
        let text = format!(
            "One {} follows {} to an object that another works on.",
            self.part(),
            self.pointer(pointer)
        );
        let mut reason = Reason::new(Code::NeighbourObject, text)
            .change(format!("{SECOND_BUFFER} field, and copy them back in a second pass."));
        // Calls on separate subtrees meet only where a link is not to a new object.
        if let (SiteKind::Calls, Slot::Field(field)) = (self.site.kind, pointer)
            && let Some(at) = self.context.only_store(field)
        {
            reason.text += &format!(
                " The store at {} may link in an object that is reached another way too.",
                self.line(at)
            );
            reason.sharing = Some(self.mark(at, "this may make the sharing"));
        }
        reason
    }

    fn same_object(&self, name: &Name, write: &Described) -> Reason {
        let (part, is_loop) = (self.part(), self.site.kind == SiteKind::Loop);
        let held = self.variable(name).map_or(String::new(), |name| format!(", through `{name}`"));
        let gather = match is_loop {
            true if write.quote.index().is_some() || write.subject.library.is_some() => {
                "If it gathers results, give each iteration its own, and combine them afterwards."
                    .to_owned()
            }
            true => format!(
                "If {} is a running total, keep it in a local variable and store it \
                    after the loop.",
                write.subject.words
            ),
            false => {
                "If it gathers results, let each call return its own, and combine them afterwards."
                    .to_owned()
            }
        };
        let change = match self.variable(name).unwrap_or("this") {
            "this" => gather,
            name if is_loop => {
                format!("If `{name}` is only scratch space, create it inside the loop. {gather}")
            }
            name => format!("If `{name}` is only scratch space, give each call its own. {gather}"),
        };
        Reason::new(Code::SameObject, format!("All {part}s use the same object{held}."))
            .change(change)
    }

    fn same_index(
        &self,
        name: &Name,
        slot: Slot,
        write: &Described,
        [first, second]: [&Described; 2],
    ) -> Reason {
        let part = self.part();
        let own_index = format!(
            "Let each {part} store its result at an index of its own, and move \
                    the results to their places afterwards."
        );
        let base = write.quote.index().and(write.quote.base.as_deref());
        let array = base.map_or_else(|| self.named(name, "an array"), |base| format!("`{base}`"));
        match (first.quote.index(), second.quote.index()) {
            (Some(one), Some(other)) if one != other => {
                let are = if first.quote.base == second.quote.base { "are" } else { "may be" };
                let text = format!(
                    "The index `{one}` in one {part} may equal `{other}` in another, and \
                    both {are} into {array}."
                );
                Reason::new(Code::NeighbourElement, text)
                    .change(format!("{SECOND_BUFFER} array, and swap the two afterwards."))
            }
            _ if matches!(slot, Slot::Field(_)) => {
                let text = format!(
                    "Two {part}s may pick the same array element, by way of {array}, and \
                    so work on the same object."
                );
                Reason::new(Code::SameElement, text).change(own_index)
            }
            (index, _) => {
                let why = index.map_or(String::new(), |index| {
                    format!(", since nothing shows that `{index}` never repeats")
                });
                Reason::new(
                    Code::SameElement,
                    format!("Two {part}s may use the same element of {array}{why}."),
                )
                .change(own_index)
            }
        }
    }

    fn shared(&self, slots: [Slot; 2], at: Option<Loc>) -> Reason {
        let field = match slots[0] {
            Slot::Field(field) if slots[0] == slots[1] && is_declared(self.program, slots[0]) => {
                Some(field)
            }
            _ => None,
        };
        let at = at
            .filter(|&at| self.program.user_location(at).is_some())
            .or_else(|| self.context.only_store(field?));
        let container = at.and_then(|at| self.container(at));
        let (holders, change) = if let Some(field) = field {
            let field = &self.program.fields[field];
            let owner = class_name(self.program, field.owner);
            let target = match field.storage {
                Storage::Ref(class) if class != self.program.known.object => {
                    format!("`{}`", class_name(self.program, class))
                }
                _ => "object".to_owned(),
            };
            (
                format!("Two `{owner}` objects may have the same {target} in `{}`", field.name),
                format!(
                    "Give each `{owner}` its own {target}: store a new one or a copy in `{}`. If \
                    they have to share it, work out the changes first and apply them afterwards.",
                    field.name
                ),
            )
        } else if slots.iter().all(|&slot| !is_declared(self.program, slot)) {
            let place =
                container.map_or("an array or a collection".to_owned(), |name| format!("`{name}`"));
            (
                format!(
                    "An object in {place} may be there twice, or in another array or \
                    collection as well"
                ),
                "Store a new object or a copy there, so that no object is held twice.".to_owned(),
            )
        } else {
            let [first, second] = slots.map(|slot| self.pointer(slot));
            (
                format!("Following {first} and following {second} may lead to the same object"),
                "Store a new object or a copy there, so that each object has one owner.".to_owned(),
            )
        };
        let since =
            at.map_or(String::new(), |at| format!(", because of the store at {}", self.line(at)));
        let mut reason =
            Reason::new(Code::SharedObject, format!("{holders}{since}.")).change(change);
        reason.sharing = at.map(|at| self.mark(at, "this may make the sharing"));
        reason
    }

    /// The array or collection that a statement stores into.
    fn container(&self, store: Loc) -> Option<String> {
        let method = Trail::of_inlined(self.program, store).library_method;
        let known = method.and_then(|it| known_as(self.program, self.program.functions[it].owner));
        let quote = self.quote(store);
        let adds = [".add", ".put", ".set", ".push", ".offer"]
            .iter()
            .any(|verb| quote.text.contains(verb));
        let is_store = quote.index().is_some() || quote.is_call() && (adds || known.is_some());
        quote.base.filter(|_| is_store)
    }

    fn pointer(&self, slot: Slot) -> String {
        match slot {
            Slot::Field(field) if is_declared(self.program, slot) => {
                format!("`{}`", self.program.fields[field].name)
            }
            Slot::Static(field) if is_declared(self.program, slot) => {
                format!("`{}`", self.program.statics[field].name)
            }
            _ => "an element of an array or collection".to_owned(),
        }
    }
}

//! Puts into words what keeps a site from being parallel. `conflict`, `carried` and `exit` take
//! the obstacles that have many cases.

use uma_dependence::{Obstacle, Touch};
use uma_mil::{ClassId, Loc};

use super::explainer::Explainer;
use super::{Code, Reason};
use crate::names::class_name;

impl Explainer<'_> {
    pub fn obstacle(&self, obstacle: &Obstacle) -> Reason {
        let part = self.part();
        match *obstacle {
            Obstacle::Conflict(ref conflict) => self.conflict(conflict),
            Obstacle::Unreached => {
                Reason::new(Code::Unreached, "No run that starts at `main` gets here.")
            }
            Obstacle::NeverRepeats => Reason::new(
                Code::NeverRepeats,
                "The body never runs a second time, so there is nothing to share out.",
            ),
            Obstacle::NoWork => Reason::new(
                Code::NoWork,
                "The loop does next to nothing but find its next iteration, so there \
                    is nothing to share out.",
            ),
            Obstacle::Carried { ref name, at, is_float } => self.carried(name, at, is_float),
            Obstacle::EarlyExit(at) => self.early_exit(at),
            Obstacle::Endless => Reason::new(
                Code::Endless,
                "The loop ends only by an exception, so its iterations are not known \
                    in advance.",
            )
            .change("Give the loop a condition, such as a bound on its counter."),
            Obstacle::Output(at) => Reason::new(
                Code::Output,
                format!("What is printed at {} must keep its order.", self.line(at)),
            )
            .change("Store the results, and print them afterwards.")
            .related(self.mark_effect(at, "this prints", |summary| summary.prints.is_some())),
            Obstacle::Input(at) => {
                let text = format!(
                    "Standard input or the clock is read at {}, and what that gives \
                    depends on the order of the {part}s.",
                    self.line(at)
                );
                Reason::new(Code::Input, text)
                    .change(
                        "Read the input in one loop and work on it in another. Take times around \
                    the whole.",
                    )
                    .related(self.mark_effect(at, "this reads input or the clock", |summary| {
                        summary.reads_outside.is_some()
                    }))
            }
            Obstacle::ProgramExit(at) => {
                let text = format!(
                    "`System.exit` may be called at {}, and no later {part} may have run \
                    by then.",
                    self.line(at)
                );
                Reason::new(Code::ProgramExit, text)
                    .change("Throw an exception there, or set a flag and exit afterwards.")
                    .related(self.mark_effect(at, "this ends the program", |summary| {
                        summary.exits.is_some()
                    }))
            }
            Obstacle::Initialisation(class, at) => self.initialisation(class, at),
            Obstacle::Handler { at, ref write } => self.handler(at, write.as_ref()),
            Obstacle::CallNeeds { call, needs, is_result } => {
                self.call_needs(call, needs, is_result)
            }
            Obstacle::Stride(ref touch) => {
                let write = self.describe(touch, "each iteration");
                let text = format!(
                    "The index of {} ({}) moves by a stride that may be zero or overflow, \
                    and two iterations would then meet.",
                    write.subject.words,
                    self.line(touch.at)
                );
                let reason = Reason::new(Code::Stride, text)
                    .change("Use an array of rows, or a constant stride.");
                Reason { accesses: vec![write.mark], ..reason }
            }
            Obstacle::TooLarge => Reason::new(
                Code::Limit,
                "The dependence test hit its limit here: the code is too large or too \
                    tangled to compare every pair of accesses.",
            )
            .change("Split the work into several smaller loops or methods."),
        }
    }

    fn initialisation(&self, class: Option<ClassId>, at: Loc) -> Reason {
        let class = class
            .map_or("a class".to_owned(), |class| format!("`{}`", class_name(self.program, class)));
        let text = format!(
            "The first use of {class} may be at {}, and its static initialiser \
                    must run at exactly that point.",
            self.line(at)
        );
        let lead = |summary: &uma_effects::Summary| {
            !summary.initialises.is_empty() || summary.initialises_more.is_some()
        };
        Reason::new(Code::ClassInitialisation, text)
            .change(format!("Use {class} once beforehand, so that it is initialised by then."))
            .related(self.mark_effect(at, "this may run a static initialiser", lead))
    }

    fn handler(&self, at: Loc, write: Option<&Touch>) -> Reason {
        let (part, line) = (self.part(), self.line(at));
        let write = write
            .map(|touch| (self.describe(touch, &format!("a later {part}")), self.line(touch.at)));
        let seen =
            write.as_ref().map_or(format!("how far later {part}s had got"), |(write, line)| {
                format!("what later {part}s wrote to {} ({line})", write.subject.words)
            });
        let text = format!(
            "If one {part} throws, the program goes on from the handler at \
                    {line}, and could see {seen}."
        );
        let reason = Reason::new(Code::Handler, text)
            .change(format!("Catch the exception inside each {part}, or not at all."))
            .related(self.mark(at, "the exception is caught here"));
        Reason { accesses: write.into_iter().map(|write| write.0.mark).collect(), ..reason }
    }

    fn call_needs(&self, call: Loc, needs: Loc, is_result: bool) -> Reason {
        let words = |loc| match self.quote(loc).text {
            text if text.is_empty() => format!("the code at {}", self.line(loc)),
            text => format!("`{text}` ({})", self.line(loc)),
        };
        let (later, earlier) = (words(call), words(needs));
        let reason = if is_result {
            Reason::new(
                Code::CallNeedsResult,
                format!(
                    "The arguments of {later}, or whether it is called at all, depend on \
                    the result of {earlier}."
                ),
            )
            .change(
                "Let each call work out a result of its own, and combine the results \
                    afterwards.",
            )
        } else {
            Reason::new(
                Code::CallWaits,
                format!("The call {later} cannot start early, because it depends on {earlier}."),
            )
            .change("Do that before the first call, so that only the calls are left.")
        };
        reason
            .related(self.mark(needs, "this comes first"))
            .related(self.mark(call, "this has to wait for it"))
    }
}

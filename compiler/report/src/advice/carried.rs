//! Puts into words a value that passes from one iteration to the next. It is a variable of the
//! user's, or a field of a library object that never leaves the method and has been dissolved.

use uma_dependence::Name;
use uma_mil::{ClassId, Loc};

use super::exit::COPY_THE_ELEMENTS;
use super::explainer::Explainer;
use super::quote::is_word;
use super::subject::Subject;
use super::trail::{self, Trail};
use super::{Code, Reason};
use crate::names::Kind;

impl Explainer<'_> {
    pub fn carried(&self, name: &Name, at: Loc, is_float: bool) -> Reason {
        let line = self.line(at);
        let (variable, own) = (self.variable(name), name.as_deref());
        // An iterator's cursor takes the name of the variable that it is given to.
        if own.is_some() && own == self.element_variable() {
            let text = format!(
                "The collection can only be walked from one element to the next ({line}), so \
                each iteration finds its element from that of the one before."
            );
            return Reason::new(Code::CarriedVariable, text)
                .change(COPY_THE_ELEMENTS)
                .related(self.mark(at, "each iteration takes one step"));
        }
        if !trail::is_users(self.program, at)
            && (variable != own || own.is_none_or(|own| own.contains('.')))
        {
            let method = Trail::of_inlined(self.program, at).library_method;
            let class = method.map(|it| self.program.functions[it].owner);
            let subject =
                Subject::in_library(self.program, class, method, &self.quote(at), variable);
            return self
                .changed_object(&subject, &line)
                .related(self.mark(at, "each iteration changes this"));
        }
        // A field whose update has no one place has that of the object's creation.
        if variable != own
            && let Some(class) = self.created_library_class(at)
        {
            let subject =
                Subject::in_library(self.program, Some(class), None, &self.quote(at), variable);
            return self
                .changed_object(&subject, &format!("created at {line}"))
                .related(self.mark(at, "all iterations share this"));
        }
        let variable = self.named(name, "a variable");
        let reason = if is_float {
            let text = format!(
                "Each iteration updates {variable} ({line}) from what the one before \
                    left in it, and floating-point arithmetic in another order would \
                    round differently."
            );
            Reason::new(Code::FloatingPoint, text).change(
                "If the terms do not depend on it, store each term in an array \
                    element of its own, and combine them in a second loop.",
            )
        } else {
            let text = format!(
                "Each iteration needs the value that the one before left in \
                    {variable} ({line}), and it is not a plain total such as an integer \
                    sum or maximum that nothing else reads."
            );
            Reason::new(Code::CarriedVariable, text).change(format!(
                "Move the work that does not need {variable} into a loop of its own, \
                    which stores its results in an array."
            ))
        };
        reason.related(self.mark(at, "the next iteration needs this"))
    }

    fn changed_object(&self, subject: &Subject, place: &str) -> Reason {
        let text = format!(
            "Each iteration changes {} ({place}), and the next one starts from that.",
            subject.words
        );
        match subject.library {
            Some(Kind::Random) => {
                Reason::new(Code::SharedRandom, text).change(self.own_generator())
            }
            Some(Kind::Collection) => {
                Reason::new(Code::SharedCollection, text).change(self.own_collection())
            }
            Some(Kind::Iterator) => {
                Reason::new(Code::CarriedVariable, text).change(COPY_THE_ELEMENTS)
            }
            Some(Kind::Other) | None => Reason::new(Code::CarriedVariable, text),
        }
    }

    /// The variable that the site declares, if it is a for-each loop.
    fn element_variable(&self) -> Option<&str> {
        let header = self.rest_of_line(self.site.loc).strip_prefix("for")?;
        let (declaration, rest) = header.split_at(header.find([':', ';', '='])?);
        declaration.trim_end().rsplit(|it| !is_word(it)).next().filter(|_| rest.starts_with(':'))
    }

    /// The class of the `new` at this position, if it is the library's.
    fn created_library_class(&self, at: Loc) -> Option<ClassId> {
        let written = self.rest_of_line(at).strip_prefix("new ")?.split(['<', '(']).next()?;
        let name = written.trim().rsplit('.').next()?;
        let mut classes = self.program.classes.iter();
        classes.find(|(_, class)| class.is_library && class.simple_name == name).map(|it| it.0)
    }
}

//! What an access is to, in the user's terms: never a field or a class that is the library's secret.

use uma_dependence::Touch;
use uma_effects::Slot;
use uma_mil::{ClassId, FuncId, Program};

use super::quote::Quote;
use crate::names::{Kind, class_name, known_as, method_name};

pub struct Subject {
    /// `None` for a field, static or element that the user's own code names.
    pub library: Option<Kind>,
    /// Such as "`cells[i].value`" or "the `Random` in `random`".
    pub words: String,
}

/// Whether the slot is a field or a static that the user declared.
pub fn is_declared(program: &Program, slot: Slot) -> bool {
    owner(program, slot).is_some_and(|owner| !program.classes[owner].is_library)
}

/// `Object` has no static but the one that the optimizer gives it.
pub fn is_identity_counter(program: &Program, slot: Slot) -> bool {
    matches!(slot, Slot::Static(_)) && owner(program, slot) == Some(program.known.object)
}

fn owner(program: &Program, slot: Slot) -> Option<ClassId> {
    match slot {
        Slot::Field(field) => Some(program.fields[field].owner),
        Slot::Static(field) => Some(program.statics[field].owner),
        Slot::RefElement | Slot::Element(_) | Slot::Any => None,
    }
}

impl Subject {
    pub fn verb(&self, is_write: bool) -> &'static str {
        match (is_write, self.library) {
            (true, None) => "writes",
            (true, Some(_)) => "changes",
            (false, None) => "reads",
            (false, Some(_)) => "uses",
        }
    }

    /// `quote` is the user's code that makes the access, perhaps by calling `library_method`.
    pub fn of_touch(
        program: &Program,
        touch: &Touch,
        quote: &Quote,
        library_method: Option<FuncId>,
    ) -> Subject {
        let through = touch.through.as_deref();
        let is_direct = library_method.is_none() && !quote.text.is_empty() && !quote.is_call();
        let words = match (touch.slot, library_method) {
            (Slot::Field(_), _)
                if is_direct
                    && is_declared(program, touch.slot)
                    && quote.base.as_ref().is_some_and(|base| base != "this") =>
            {
                format!("`{}`", quote.text)
            }
            (Slot::Field(field), _) if is_declared(program, touch.slot) => {
                let field = &program.fields[field];
                format!("`{}.{}`", class_name(program, field.owner), field.name)
            }
            (Slot::Static(field), _) if is_declared(program, touch.slot) => {
                format!("`{}`", program.statics[field].name)
            }
            (Slot::Static(_), _) if is_identity_counter(program, touch.slot) => {
                let words = "the counter behind identity hash codes".to_owned();
                return Subject { library: Some(Kind::Other), words };
            }
            (Slot::Field(_) | Slot::Static(_), _) | (_, Some(_)) => {
                return Subject::in_library(
                    program,
                    owner(program, touch.slot),
                    library_method,
                    quote,
                    through,
                );
            }
            (Slot::RefElement | Slot::Element(_), None) if quote.index().is_some() => {
                format!("`{}`", quote.text)
            }
            (Slot::RefElement | Slot::Element(_), None) => elements_of(through),
            (Slot::Any, None) => {
                through.map_or("an object".to_owned(), |name| format!("the object in `{name}`"))
            }
        };
        Subject { library: None, words }
    }

    /// State of a library object, whose class may be known from the field or from the method.
    pub fn in_library(
        program: &Program,
        field_owner: Option<ClassId>,
        method: Option<FuncId>,
        quote: &Quote,
        variable: Option<&str>,
    ) -> Subject {
        let receiver_class =
            method.map(|it| &program.functions[it]).filter(|it| it.has_receiver).map(|it| it.owner);
        let known =
            receiver_class.iter().chain(&field_owner).find_map(|&class| known_as(program, class));
        let static_method =
            method.filter(|_| receiver_class.is_none()).map(|it| method_name(program, it));
        let receiver =
            quote.base.as_deref().filter(|_| receiver_class.is_some() && quote.is_call());
        let (noun, kind) = known.unwrap_or(("object", Kind::Other));
        let words = match (receiver.or(variable), static_method) {
            (_, Some(method)) if method == "Math.random" => {
                "the generator behind `Math.random`".to_owned()
            }
            (Some(_), Some(_)) if field_owner.is_none() => elements_of(variable),
            (Some(name), _) if field_owner.is_none() && noun == "list" => elements_of(Some(name)),
            (Some(name), _) => format!("the {noun} in `{name}`"),
            (None, Some(method)) => format!("what `{method}` works on"),
            (None, None) => format!("the {noun}"),
        };
        Subject { library: Some(kind), words }
    }
}

fn elements_of(array: Option<&str>) -> String {
    array.map_or("the elements of an array".to_owned(), |name| format!("the elements of `{name}`"))
}

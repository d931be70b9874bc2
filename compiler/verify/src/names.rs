//! The source's words for places and variables.

use uma_mil::{FieldId, Function, Loc, Program, StaticId, Value};

use crate::mirror::Member;

/// `File.java:12`, in a user's file if the code was inlined into one.
pub fn line(program: &Program, loc: Loc) -> String {
    let at = program.user_location(loc).unwrap_or(&program.locations[loc]);
    format!("{}:{}", program.files[at.file].path, at.line)
}

pub fn variable(function: &Function, value: Value) -> String {
    function.values[value].name.as_ref().map_or("a variable".into(), |name| format!("`{name}`"))
}

pub fn field(program: &Program, field: FieldId) -> String {
    let data = &program.fields[field];
    format!("`{}.{}`", program.classes[data.owner].simple_name, data.name)
}

pub fn static_field(program: &Program, id: StaticId) -> String {
    let data = &program.statics[id];
    format!("the static `{}.{}`", program.classes[data.owner].simple_name, data.name)
}

pub fn member(program: &Program, member: Member) -> String {
    match member {
        Member::Static(id) => static_field(program, id),
        Member::Field(id) => format!("{} of one object", field(program, id)),
        Member::Element(class, index) => {
            format!("element {index} of one `{}`", program.classes[class].simple_name)
        }
    }
}

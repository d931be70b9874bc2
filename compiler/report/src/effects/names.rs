//! What the source calls the nodes and slots of a summary.

use uma_effects::{Node, NodeId, Slot, Summary};
use uma_mil::{ClassId, FuncId, Loc, Program};

use crate::names::class_name;

/// Names within one method's summary.
#[derive(Clone, Copy)]
pub(super) struct Names<'a> {
    pub program: &'a Program,
    pub function: FuncId,
    pub summary: &'a Summary,
}

impl Names<'_> {
    pub fn param(&self, index: u32) -> String {
        let function = &self.program.functions[self.function];
        let param = function.blocks[function.entry()].params[index as usize];
        match &function.values[param].name {
            _ if index == 0 && function.has_receiver => "this".to_owned(),
            Some(name) => name.to_string(),
            None => format!("<argument {index}>"),
        }
    }

    /// Empty for the statics, whose slots carry their class's name. A loaded node has no name.
    pub fn node(&self, node: NodeId) -> Option<String> {
        match self.summary.nodes[node] {
            Node::Param(index) => Some(self.param(index)),
            Node::Statics => Some(String::new()),
            Node::Loaded => None,
            Node::Fresh(at) => Some(self.allocation(self.summary.class_of(node).class, at)),
        }
    }

    pub fn allocation(&self, class: ClassId, at: Loc) -> String {
        let class = class_name(self.program, class);
        match self.program.user_location(at) {
            Some(at) => format!("new {class}@{}", at.line),
            None => format!("new {class}"),
        }
    }

    pub fn slot(&self, slot: Slot) -> String {
        match slot {
            Slot::Field(field) => self.program.fields[field].name.clone(),
            Slot::Static(field) => {
                let field = &self.program.statics[field];
                format!("{}.{}", class_name(self.program, field.owner), field.name)
            }
            Slot::RefElement | Slot::Element(_) => "[]".to_owned(),
            Slot::Any => "?".to_owned(),
        }
    }
}

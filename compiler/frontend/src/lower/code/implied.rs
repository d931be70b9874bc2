//! The methods that Java implies for enums and records.

use uma_mil::{BinaryOp, Comparison, Op, Terminator, Ty, Value};

use super::Emitter;
use crate::symbols::{ClassId, FieldId, FieldSource, MethodId, MethodSource, Symbols};
use crate::types::Type;

impl Emitter<'_, '_, '_> {
    /// `params` follow the receiver.
    pub(super) fn implied_method(&mut self, method: MethodId, params: &[Value]) {
        let result = match self.symbols[method].source {
            MethodSource::EnumValues => self.enum_values(),
            MethodSource::EnumValueOf => {
                let args = [
                    self.enum_values(),
                    params[0],
                    self.text(&canonical_name(self.symbols, self.class)),
                ];
                self.call_direct(self.lowering.library_method("Enum", "find"), args)
            }
            MethodSource::RecordAccessor(field) => self.component(field),
            MethodSource::RecordToString => self.record_text(),
            MethodSource::RecordHashCode => self.record_hash(),
            MethodSource::RecordEquals => self.record_equals(params[0]),
            MethodSource::Declared(_) | MethodSource::ImplicitConstructor => {
                unreachable!("the checker gives it a body, or refuses it as native")
            }
        };
        self.code.terminate(Terminator::Return(Some(result)));
    }

    fn fields_from(&self, is_wanted: fn(FieldSource) -> bool) -> Vec<FieldId> {
        let fields = self.symbols.members(self.class).fields.iter().copied();
        fields.filter(|&field| is_wanted(self.symbols[field].source)).collect()
    }

    fn enum_values(&mut self) -> Value {
        let constants = self.fields_from(|source| matches!(source, FieldSource::EnumConstant(..)));
        let ty = self.symbols.array_of(self.symbols.raw(self.class));
        self.array_of(ty, &constants, |this, &constant| this.load_static(constant))
    }

    fn components(&self) -> Vec<FieldId> {
        self.fields_from(|source| matches!(source, FieldSource::Component(_)))
    }

    fn component(&mut self, field: FieldId) -> Value {
        let object = self.instance(self.class);
        self.load_field(object, field)
    }

    fn record_text(&mut self) -> Value {
        let mut literal = format!("{}[", self.symbols[self.class].name);
        let mut parts = Vec::new();
        for field in self.components() {
            let separator = if parts.is_empty() { "" } else { ", " };
            let label =
                format!("{}{separator}{}=", std::mem::take(&mut literal), self.symbols[field].name);
            let value = self.component(field);
            parts.extend([self.text(&label), self.text_of(value, self.symbols.field_type(field))]);
        }
        parts.push(self.text(&(literal + "]")));
        self.join(parts)
    }

    fn record_hash(&mut self) -> Value {
        let mut hash = self.code.int(0);
        for field in self.components() {
            let value = self.component(field);
            let own = self.call_helper(self.symbols.field_type(field), "hashCode", &[value]);
            let factor = self.code.int(31);
            let scaled = self.code.binary(BinaryOp::Mul, hash, factor);
            hash = self.code.binary(BinaryOp::Add, scaled, own);
        }
        hash
    }

    /// Compares the last component first, as JDK 17 does.
    fn record_equals(&mut self, other: Value) -> Value {
        let (differs, class) = (self.code.block(), self.lowering.class(self.class));
        let is_like = self.code.value(Op::InstanceOf { object: other, class }, Ty::I32);
        self.code.require(is_like, differs);
        for field in self.components().into_iter().rev() {
            let pair = [self.component(field), self.load_field(other, field)];
            let is_equal = match self.symbols.field_type(field) {
                ty @ (Type::FLOAT | Type::DOUBLE) => {
                    let (order, zero) = (self.call_helper(ty, "compare", &pair), self.code.int(0));
                    self.code.compare(Comparison::Eq, order, zero)
                }
                ty if ty.is_primitive() => self.code.compare(Comparison::Eq, pair[0], pair[1]),
                ty => self.call_helper(ty, "equals", &pair),
            };
            self.code.require(is_equal, differs);
        }
        let yes = self.code.int(1);
        self.code.terminate(Terminator::Return(Some(yes)));
        self.code.enter(differs);
        self.code.int(0)
    }

    /// Calls a static method of the type's wrapper, or for a reference type of `Objects`.
    fn call_helper(&mut self, ty: Type, name: &str, args: &[Value]) -> Value {
        let symbols = self.symbols;
        let (class, param) = match ty.primitive() {
            Some(primitive) => (symbols.box_class(primitive), ty),
            None => (
                symbols.library_class("java.util.Objects").expect("it is embedded"),
                symbols.object(),
            ),
        };
        self.call_direct(
            self.lowering.overload(class, name, &vec![param; args.len()]),
            args.iter().copied(),
        )
    }
}

/// As `Class.getCanonicalName` gives it, with `null` for a class that has none.
fn canonical_name(symbols: &Symbols, class: ClassId) -> String {
    use crate::symbols::Nesting::{Member, TopLevel};
    let data = &symbols[class];
    match (data.nesting, data.enclosing.map(|outer| canonical_name(symbols, outer))) {
        (TopLevel, _) => data.binary_name.clone(),
        (Member, Some(outer)) if outer != "null" => format!("{outer}.{}", data.name),
        _ => "null".to_owned(),
    }
}

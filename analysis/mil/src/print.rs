//! MIL as text, for `uma emit mil` and for tests.

use std::fmt::{self, Display, Formatter};

use crate::{
    Block, Callee, Cfg, Check, ClassId, Constant, Edge, FieldId, FuncId, Function, Loc, Op,
    Program, StaticId, Terminator, Ty, Value,
};

impl Program {
    /// `Class.method`, with the class's full name.
    pub fn function_name(&self, function: FuncId) -> String {
        let function = &self.functions[function];
        format!("{}.{}", self.classes[function.owner].name, function.name)
    }

    pub fn display_function(&self, id: FuncId) -> impl Display {
        self.display_body(id, &self.functions[id])
    }

    pub(crate) fn display_body<'a>(&'a self, id: FuncId, function: &'a Function) -> impl Display {
        Printer { program: self, id, function }
    }
}

/// Every function that has a body.
impl Display for Program {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let mut bodies = self.functions.iter().filter(|(_, function)| function.has_body());
        bodies.try_for_each(|(id, _)| writeln!(out, "{}", self.display_function(id)))
    }
}

impl Display for Ty {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(&snake_case(self))
    }
}

struct Printer<'a> {
    program: &'a Program,
    id: FuncId,
    function: &'a Function,
}

impl Display for Printer<'_> {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "function {}({})", self.callee(self.id), list(&self.function.params))?;
        if let Some(result) = self.function.result {
            write!(out, " -> {result}")?;
        }
        writeln!(out, " {{")?;
        for &block in Cfg::new(self.function).reverse_postorder() {
            self.block(out, block)?;
        }
        writeln!(out, "}}")
    }
}

impl Printer<'_> {
    fn block(&self, out: &mut Formatter, block: Block) -> fmt::Result {
        let data = &self.function.blocks[block];
        write!(out, "{block}({}):", list(data.params.iter().map(|&param| self.declared(param))))?;
        if let Some(site) = data.loop_site {
            write!(out, "  ; {site} at {}", self.place(self.program.loops[site].loc))?;
        }
        writeln!(out)?;
        for &inst in &data.insts {
            let value = &self.function.values[inst];
            let result = value.ty.map_or_else(String::new, |_| self.declared(inst) + " = ");
            let text = result + &self.op(&value.op);
            writeln!(out, "    {text:<64} ; {}", self.place(value.loc))?;
        }
        writeln!(out, "    {}", terminator(&data.terminator))
    }

    fn declared(&self, value: Value) -> String {
        let data = &self.function.values[value];
        let name = data.name.as_ref().map_or_else(String::new, |name| format!(" \"{name}\""));
        format!("{value}{name}: {}", data.ty.map_or_else(|| "none".into(), |ty| ty.to_string()))
    }

    /// `File.java:LINE`, and then each call that it was inlined through.
    fn place(&self, loc: Loc) -> String {
        let locations = &self.program.locations;
        let chain = std::iter::successors(locations.get(loc), |at| locations.get(at.inlined_at?));
        let places = chain.map(|at| {
            let path = &self.program.files[at.file].path;
            format!("{}:{}", path.rsplit('/').next().unwrap_or(path), at.line)
        });
        places.collect::<Vec<_>>().join(" in ")
    }

    fn op(&self, op: &Op) -> String {
        let (head, subject) = match *op {
            Op::Const(constant) => return self.constant(constant),
            Op::Unary(operator, _) => (snake_case(&operator), None),
            Op::Binary(operator, ..) => (snake_case(&operator), None),
            Op::Compare(comparison, ..) => (snake_case(&comparison), None),
            Op::Check(check) => {
                let class = match check {
                    Check::Cast { class, .. } => Some(self.class(class)),
                    _ => None,
                };
                (format!("check_{}", snake_case(&check)), class)
            }
            _ => (snake_case(op), self.subject(op)),
        };
        let operands = op.operands().into_iter().map(|operand| operand.to_string());
        format!("{head} {}", list(subject.into_iter().chain(operands))).trim_end().to_owned()
    }

    /// What an instruction names besides its operands.
    fn subject(&self, op: &Op) -> Option<String> {
        Some(match *op {
            Op::InstanceOf { class, .. }
            | Op::New(class)
            | Op::NewArray { class, .. }
            | Op::InitClass(class)
            | Op::IsInitialised(class) => self.class(class),
            Op::GetField { field, .. } | Op::SetField { field, .. } => self.field(field),
            Op::GetStatic(field) | Op::SetStatic(field, _) => self.static_field(field),
            Op::Call(Callee::Direct(function), _) | Op::FunctionAddress(function) => {
                self.callee(function)
            }
            Op::Call(callee @ Callee::Virtual(selector), _) => {
                let targets = self.program.targets(callee).into_iter().map(|id| self.callee(id));
                format!("virtual {} [{}]", self.program.selectors[selector].name, list(targets))
            }
            Op::Native(native, _) => format!("{native:?}"),
            Op::Watch(ref names, _) => format!("[{}]", list(names.iter())),
            Op::Service(service, _) => service.symbol.to_owned(),
            Op::Frame { words } => words.to_string(),
            Op::LoadRaw { offset, .. } | Op::StoreRaw { offset, .. } => format!("{offset:+}"),
            _ => return None,
        })
    }

    fn constant(&self, constant: Constant) -> String {
        match constant {
            Constant::I32(number) => number.to_string(),
            Constant::I64(number) => number.to_string(),
            Constant::F32(bits) => format!("{:?}", f32::from_bits(bits)),
            Constant::F64(bits) => format!("{:?}", f64::from_bits(bits)),
            Constant::Null => "null".into(),
            Constant::String(id) => {
                format!("{:?}", String::from_utf16_lossy(&self.program.strings[id]))
            }
            Constant::Class(class) => format!("{}.class", self.class(class)),
        }
    }

    fn class(&self, class: ClassId) -> String {
        self.program.classes[class].name.clone()
    }

    fn field(&self, field: FieldId) -> String {
        let field = &self.program.fields[field];
        format!("{}.{}", self.class(field.owner), field.name)
    }

    fn static_field(&self, field: StaticId) -> String {
        let field = &self.program.statics[field];
        format!("{}.{}", self.class(field.owner), field.name)
    }

    fn callee(&self, function: FuncId) -> String {
        format!("{}#{}", self.program.function_name(function), function.as_u32())
    }
}

fn terminator(terminator: &Terminator) -> String {
    match terminator {
        Terminator::Jump(to) => format!("jump {}", edge(to)),
        Terminator::Branch { condition, then, otherwise } => {
            format!("branch {condition}, {}, {}", edge(then), edge(otherwise))
        }
        Terminator::Switch { value, cases, default } => {
            let cases = cases.iter().map(|(key, to)| format!("{key}: {}", edge(to)));
            format!("switch {value}, [{}], {}", list(cases), edge(default))
        }
        Terminator::Return(Some(value)) => format!("return {value}"),
        Terminator::Return(None) => "return".into(),
        Terminator::Invoke { normal, unwind } => {
            format!("invoke {}, unwind {}", edge(normal), edge(unwind))
        }
        Terminator::Unreachable => "unreachable".into(),
    }
}

fn edge(edge: &Edge) -> String {
    format!("{}({})", edge.target, list(&edge.args))
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// The name of an enum's variant: `GetField { .. }` gives `get_field`.
fn snake_case(variant: &impl fmt::Debug) -> String {
    let mut name = String::new();
    for letter in format!("{variant:?}").chars().take_while(char::is_ascii_alphanumeric) {
        if letter.is_ascii_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}

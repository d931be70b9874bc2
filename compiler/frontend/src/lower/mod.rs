//! Lowers a checked program to MIL.
//!
//! Functions are declared when first named and wait in a queue for their code, so the library is
//! lowered only as far as the user's methods reach it.

mod builder;
mod captures;
mod classes;
mod code;
mod dispatch;
mod functions;
mod initialisation;
mod library;
mod ssa;

use std::collections::VecDeque;

use cranelift_entity::PrimaryMap;
use rustc_hash::FxHashMap;
use uma_mil as mil;
use uma_mil::{Fault, FuncId, Loc, LoopId, Program, WellKnown};
use uma_syntax::{Diagnostic, Sources, Span};

use crate::flow::Watched;
use crate::request::Main;
use crate::symbols::{ClassId, MethodId, Symbols};
use crate::types::Type;
use captures::Captures;
use classes::Classes;
use dispatch::Dispatch;
use functions::{Job, Target};
use initialisation::Initialisation;

struct Lowering<'s, 'a> {
    symbols: &'s Symbols<'a>,
    sources: &'s Sources,
    main: Main,
    watched: Option<Watched>,
    has_met_watch: bool,
    errors: Vec<Diagnostic>,

    classes: Classes,
    captures: Captures<'s, 'a>,
    dispatch: Dispatch,
    initialisation: Initialisation,

    functions: PrimaryMap<FuncId, mil::Function>,
    methods: FxHashMap<MethodId, FuncId>,
    /// A `finally` block is lowered several times, but each lambda in it has one class.
    lambdas: FxHashMap<*const crate::tree::Lambda, mil::ClassId>,
    queue: VecDeque<(FuncId, Job<'s>)>,

    strings: PrimaryMap<mil::StringId, Vec<u16>>,
    string_ids: FxHashMap<Vec<u16>, mil::StringId>,
    locations: PrimaryMap<Loc, mil::Location>,
    loops: PrimaryMap<LoopId, mil::LoopSite>,
    loop_ids: FxHashMap<Span, LoopId>,
}

pub(crate) fn program(
    symbols: &Symbols,
    sources: &Sources,
    main: Main,
    watched: Option<Watched>,
) -> Result<Program, Vec<Diagnostic>> {
    let mut lowering = Lowering {
        symbols,
        sources,
        main,
        watched,
        has_met_watch: false,
        errors: Vec::new(),
        classes: Classes::default(),
        captures: Captures::new(symbols),
        dispatch: Dispatch::default(),
        initialisation: Initialisation::default(),
        functions: PrimaryMap::new(),
        methods: FxHashMap::default(),
        lambdas: FxHashMap::default(),
        queue: VecDeque::new(),
        strings: PrimaryMap::new(),
        string_ids: FxHashMap::default(),
        locations: PrimaryMap::new(),
        loops: PrimaryMap::new(),
        loop_ids: FxHashMap::default(),
    };
    for class in symbols.user_classes() {
        lowering.declare_all_of(class);
    }
    let known = lowering.well_known();
    lowering.drain();
    // The code of the rest depends on what the program turned out to use.
    for (name, job) in [
        ("enumConstants", Job::EnumConstants),
        ("enumClass", Job::EnumClass),
        ("isInterface", Job::IsInterface),
        ("literals", Job::Literals),
    ] {
        if let Some(&function) = lowering.methods.get(&lowering.library_method("Vm", name)) {
            lowering.queue.push_back((function, job));
            lowering.drain();
        }
    }
    code::generate(&mut lowering, known.entry, Job::Entry);
    lowering.drain();
    lowering.finish(known)
}

impl Lowering<'_, '_> {
    fn declare_all_of(&mut self, class: ClassId) {
        let symbols = self.symbols;
        self.class(class);
        let members = symbols.members(class);
        for &field in &members.fields {
            if symbols[field].is_static {
                self.static_field(field);
            } else {
                self.field(field);
            }
        }
        self.initialised_with(class);
        for &method in symbols.constructors(class).iter().chain(&members.methods) {
            if !symbols[method].is_abstract {
                self.function(method);
            }
        }
    }

    fn well_known(&mut self) -> WellKnown {
        let symbols = self.symbols;
        let [object, throwable, string, class] =
            ["Object", "Throwable", "String", "Class"].map(|name| symbols.lang(name));
        let made_by_runtime = [
            symbols.raw(string),
            symbols.raw(class),
            symbols.array_of(Type::CHAR),
            symbols.array_of(symbols.raw(string)),
        ];
        let [string_id, class_id, char_array, string_array] = made_by_runtime.map(|ty| {
            let id = self.class_of_type(ty);
            self.instantiate(id);
            id
        });
        let (owner, span) = (self.class(self.main.class), symbols[self.main.method].span);
        let mut fault = |name| self.function(self.library_method("Faults", name));
        WellKnown {
            report_uncaught: fault("reportUncaught"),
            faults: Fault::ALL.map(|kind| fault(kind.method_name())),
            entry: self.declare_synthetic("<entry>", owner, vec![mil::Ty::Ref], span),
            object: self.class(object),
            throwable: self.class(throwable),
            string: string_id,
            string_value: self.library_field(string, "value"),
            char_array,
            string_array,
            class: class_id,
            class_name: self.library_field(class, "name"),
            class_simple_name: self.library_field(class, "simpleName"),
        }
    }

    fn drain(&mut self) {
        while let Some((function, job)) = self.queue.pop_front() {
            code::generate(self, function, job);
        }
    }

    /// Library code is checked as it is reached, and its tree is of no use if that fails.
    fn has_errors(&mut self) -> bool {
        self.errors.extend(self.symbols.take_diagnostics());
        !self.errors.is_empty()
    }

    fn finish(mut self, known: WellKnown) -> Result<Program, Vec<Diagnostic>> {
        if let Some(watched) = &self.watched
            && !self.has_met_watch
        {
            self.errors.push(Diagnostic::error(watched.span, "no run can reach this statement"));
        }
        if self.has_errors() {
            return Err(self.errors);
        }
        self.drop_unread_outer_fields();
        let files = self.sources.iter().map(|(_, file)| mil::SourceFile {
            path: file.path.clone(),
            is_library: file.is_library,
        });
        Ok(Program {
            classes: self.classes.table,
            fields: self.classes.fields,
            statics: self.classes.statics,
            functions: self.functions,
            selectors: self.dispatch.into_selectors(),
            strings: self.strings,
            files: files.collect(),
            locations: self.locations,
            loops: self.loops,
            known,
        })
    }

    fn string(&mut self, text: &[u16]) -> mil::StringId {
        if let Some(&id) = self.string_ids.get(text) {
            return id;
        }
        let id = self.strings.push(text.to_vec());
        self.string_ids.insert(text.to_vec(), id);
        id
    }

    fn location(&mut self, span: Span, method: FuncId) -> Loc {
        let uma_syntax::Position { line, column } = self.sources.position(span);
        let file = mil::FileId::from_u32(span.file.index() as u32);
        self.locations.push(mil::Location { file, line, column, method, inlined_at: None })
    }

    /// `None` in the library.
    fn loop_site(&mut self, keyword: Span, method: FuncId) -> Option<LoopId> {
        if !self.sources[keyword.file].is_library && !self.loop_ids.contains_key(&keyword) {
            let loc = self.location(keyword, method);
            self.loop_ids.insert(keyword, self.loops.push(mil::LoopSite { loc }));
        }
        self.loop_ids.get(&keyword).copied()
    }
}

//! The checks that follow control through the user's code: reachability (JLS 14.22), definite
//! assignment (16), final and effectively final variables (4.12.4), and checked exceptions (11.2).
//!
//! This file visits classes and bodies. One pass serves all the checks.

mod exceptions;
mod expressions;
mod state;
mod statements;
mod variables;

use rustc_hash::FxHashMap;
use uma_syntax::ast::{ClassKind, MethodKind};
use uma_syntax::{Diagnostic, Span};

use crate::check;
use crate::symbols::{ClassId, FieldId, LocalId, MethodId, MethodSource, Nesting, Symbols};
use crate::tree::{Block, Initialiser, Lambda, Stmt, StmtKind};
use crate::types::Type;
use exceptions::{Boundary, Thrown};
use state::{Slot, State};
use statements::Jump;
use variables::Variables;

/// The statement that the user asked about.
pub(crate) struct Watched {
    /// Only ever compared.
    pub stmt: *const Stmt,
    pub span: Span,
    /// The reference variables that are in scope and definitely assigned before it.
    pub locals: Vec<LocalId>,
}

/// Checks the user's classes, and finds the first statement that starts in `watched_line`.
pub(crate) fn program(
    symbols: &Symbols,
    watched_line: Option<Span>,
) -> Result<Option<Watched>, Vec<Diagnostic>> {
    let mut flow = Flow {
        symbols,
        member_classes: FxHashMap::default(),
        errors: Vec::new(),
        state: State::default(),
        variables: Variables::default(),
        frame: Frame::default(),
        rethrown: FxHashMap::default(),
        watched_line,
        watched: None,
    };
    let mut top_level = Vec::new();
    for class in symbols.user_classes() {
        match (symbols[class].nesting, symbols[class].enclosing) {
            (Nesting::Member, Some(outer)) => {
                flow.member_classes.entry(outer).or_default().push(class)
            }
            (Nesting::TopLevel, _) => top_level.push(class),
            _ => {}
        }
    }
    for class in top_level {
        flow.class(class);
    }
    flow.check_captures();
    if flow.errors.is_empty() { Ok(flow.watched) } else { Err(flow.errors) }
}

struct Flow<'s, 'a> {
    symbols: &'s Symbols<'a>,
    member_classes: FxHashMap<ClassId, Vec<ClassId>>,
    errors: Vec<Diagnostic>,
    state: State,
    variables: Variables,
    frame: Frame,
    /// What throwing a `catch` parameter throws, if the parameter is never assigned.
    rethrown: FxHashMap<LocalId, Vec<Type>>,
    watched_line: Option<Span>,
    watched: Option<Watched>,
}

/// The method, lambda or run of initialisers being checked.
#[derive(Default)]
struct Frame {
    /// How many frames lie around it.
    depth: u32,
    is_lambda: bool,
    /// The class whose final fields it assigns.
    initialises: Option<ClassId>,
    /// The blank final fields whose assignments are followed here.
    blank_finals: FxHashMap<FieldId, Slot>,
    /// The jumps that have not met their target yet.
    jumps: Vec<(Jump, State)>,
    /// The exceptions that nothing has caught yet.
    thrown: Vec<Thrown>,
    has_unreachable_code: bool,
}

/// Whether it is a record's constructor at whose end Java, and not the source, assigns the fields.
fn has_implied_stores(symbols: &Symbols, constructor: MethodId) -> bool {
    match symbols[constructor].source {
        MethodSource::Declared(method) => matches!(method.kind, MethodKind::CompactConstructor),
        _ => symbols[symbols[constructor].owner].kind == ClassKind::Record,
    }
}

impl Flow<'_, '_> {
    /// Checks code that runs at another time than the code around it. It gives what that throws.
    fn frame(&mut self, is_lambda: bool, visit: impl FnOnce(&mut Self)) -> Vec<Thrown> {
        let blank_finals =
            if is_lambda { self.frame.blank_finals.clone() } else { FxHashMap::default() };
        let inner =
            Frame { depth: self.frame.depth + 1, is_lambda, blank_finals, ..Frame::default() };
        let (outer, state, mark) =
            (std::mem::replace(&mut self.frame, inner), self.state.clone(), self.variables.mark());
        self.state.is_reachable = true;
        visit(self);
        self.variables.release(mark);
        self.state = state;
        std::mem::replace(&mut self.frame, outer).thrown
    }

    /// The exceptions of an anonymous class's instance initialisers are thrown where it is created.
    fn class(&mut self, class: ClassId) {
        let symbols = self.symbols;
        let thrown = self.frame(false, |this| {
            this.initialisers(class, true);
            this.require_finals(
                |field| symbols[field].span,
                "by the end of the static initialisers",
            );
        });
        self.require_declared(thrown, &[], Boundary::Initialiser);

        let constructors = symbols.constructors(class);
        let is_anonymous = symbols[class].nesting == Nesting::Anonymous;
        let around = is_anonymous.then(|| self.frame.blank_finals.clone());
        let thrown = self.frame(false, |this| {
            this.frame.blank_finals = around.unwrap_or_default();
            this.initialisers(class, false);
            constructors.iter().for_each(|&constructor| this.method(constructor));
        });
        if is_anonymous {
            self.frame.thrown.extend(thrown);
        } else {
            for &constructor in constructors {
                let declared = &symbols.signature(constructor).throws;
                self.require_declared(thrown.clone(), declared, Boundary::Initialiser);
            }
        }

        symbols.members(class).methods.iter().for_each(|&method| self.method(method));
        for member in self.member_classes.remove(&class).unwrap_or_default() {
            self.class(member);
        }
    }

    fn initialisers(&mut self, class: ClassId, is_static: bool) {
        let symbols = self.symbols;
        self.frame.initialises = Some(class);
        for &field in &symbols.members(class).fields {
            let data = &symbols[field];
            if data.is_static == is_static && data.is_final && !data.has_initialiser() {
                self.declare_blank_final(field);
            }
        }
        for initialiser in check::initialisers(symbols, class, is_static) {
            match initialiser {
                Initialiser::Field(_, value) => self.expr(value),
                Initialiser::Block(block) => {
                    self.block(block);
                    if !std::mem::replace(&mut self.state.is_reachable, true) {
                        self.error(block.end, "an initialiser must be able to reach its end");
                    }
                }
            }
        }
    }

    fn method(&mut self, method: MethodId) {
        let symbols = self.symbols;
        let (data, signature) = (&symbols[method], symbols.signature(method));
        let Some(body) = check::body(symbols, method) else { return };
        let blank_finals = data.is_constructor.then(|| self.frame.blank_finals.clone());
        let thrown = self.frame(false, |this| {
            this.frame.initialises =
                (data.is_constructor && !has_implied_stores(symbols, method)).then_some(data.owner);
            this.frame.blank_finals = blank_finals.unwrap_or_default();
            if let Some(Stmt { kind: StmtKind::ConstructorCall(call), .. }) =
                body.block.statements.first()
                && symbols[call.constructor].owner == data.owner
            {
                this.frame.blank_finals.values().for_each(|&slot| this.state.assign(slot));
            }
            this.body(&body.params, &body.block, signature.result);
            match data.source {
                MethodSource::Declared(_) => {
                    this.require_finals(|_| body.block.end, "by this constructor")
                }
                _ => this.require_finals(|field| symbols[field].span, "by any constructor"),
            }
            for (jump, state) in std::mem::take(&mut this.frame.jumps) {
                if let Jump::Return(span) = jump {
                    this.state = state;
                    this.require_finals(|_| span, "before this `return`");
                }
            }
        });
        // What an anonymous class's constructor passes on was counted at its `new`.
        if !(data.is_constructor && symbols[data.owner].nesting == Nesting::Anonymous) {
            self.require_declared(thrown, &signature.throws, Boundary::Method(method));
        }
    }

    fn lambda(&mut self, lambda: &Lambda) {
        if let Some((local, receiver)) = &lambda.bound {
            self.expr(receiver);
            self.declare_assigned(*local);
        }
        let thrown =
            self.frame(true, |this| this.body(&lambda.params, &lambda.body, lambda.result));
        self.require_declared(thrown, &lambda.throws, Boundary::Lambda(lambda.method));
    }

    fn body(&mut self, params: &[LocalId], block: &Block, result: Type) {
        params.iter().for_each(|&param| self.declare_assigned(param));
        self.block(block);
        if self.state.is_reachable && result != Type::VOID && !self.frame.has_unreachable_code {
            let label =
                format!("control can get here without returning `{}`", self.symbols.show(result));
            self.errors
                .push(Diagnostic::error(block.end, "missing return statement").with_label(label));
        }
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.errors.push(Diagnostic::error(span, message));
    }
}

//! Whatever may throw by calling: functions, routines, services and class initialisers.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, BlockArg, ExceptionTableItem, InstBuilder, types};
use uma_mil::{Callee, ClassId, Constant, SelectorId, Service, Value};
use uma_runtime::{ClassState, Routine, Thread};

use super::emitter::{Region, signature};
use super::{JAVA_CONVENTION, Translator};
use crate::symbol::{Symbol, Unit};

#[derive(Clone, Copy)]
enum Target {
    Direct(ir::FuncRef),
    Indirect(ir::SigRef, ir::Value),
}

impl Translator<'_, '_> {
    pub(super) fn call(
        &mut self,
        callee: Callee,
        args: &[Value],
        result: Option<ir::Type>,
    ) -> Option<ir::Value> {
        let target = match callee {
            Callee::Direct(function) => Target::Direct(self.out.unit(Unit::Function(function))),
            Callee::Virtual(selector) => self.dispatch(selector, args, result),
        };
        self.invoke(target, &self.values(args))
    }

    fn dispatch(
        &mut self,
        selector: SelectorId,
        args: &[Value],
        result: Option<ir::Type>,
    ) -> Target {
        self.out.uses.selectors.push(selector);
        let number = self.class_number(args[0]);
        let code =
            self.out.table_entry(types::I64, self.layout.image.dispatch_slot(selector, 0), number);
        let params = args.iter().map(|&arg| self.out.type_of(self.value(arg)));
        let signature = signature(JAVA_CONVENTION, params, result);
        Target::Indirect(self.out.import_signature(signature), code)
    }

    /// Calls `target`, with the current instruction's handler if it has one.
    fn invoke(&mut self, target: Target, args: &[ir::Value]) -> Option<ir::Value> {
        let Some(unwind) = self.unwind else {
            let call = match target {
                Target::Direct(callee) => self.out.ins().call(callee, args),
                Target::Indirect(signature, code) => {
                    self.out.ins().call_indirect(signature, code, args)
                }
            };
            return self.out.inst_results(call).first().copied();
        };
        let signature = match target {
            Target::Direct(callee) => self.out.func.dfg.ext_funcs[callee].signature,
            Target::Indirect(signature, _) => signature,
        };
        let is_cold =
            self.out.current_block().is_some_and(|block| self.out.func.layout.is_cold(block));
        let returned = if is_cold { self.out.cold_block() } else { self.out.create_block() };
        let result_type =
            self.out.func.dfg.signatures[signature].returns.first().map(|ret| ret.value_type);
        let result = result_type.map(|ty| self.out.append_block_param(returned, ty));

        let (handler, mut handler_args) = (self.target(unwind.target), self.arguments(unwind));
        handler_args.push(BlockArg::TryCallExn(0));
        let dfg = &mut self.out.func.dfg;
        let normal = dfg.block_call(returned, result.map(|_| &BlockArg::TryCallRet(0)));
        let catch_all = ExceptionTableItem::Default(dfg.block_call(handler, &handler_args));
        let table =
            dfg.exception_tables.push(ir::ExceptionTableData::new(signature, normal, [catch_all]));
        match target {
            Target::Direct(callee) => self.out.ins().try_call(callee, args, table),
            Target::Indirect(_, code) => self.out.ins().try_call_indirect(code, args, table),
        };
        self.out.switch_to_block(returned);
        result
    }

    pub(super) fn routine(&mut self, routine: Routine, args: &[ir::Value]) {
        let words: Vec<_> = args.iter().map(|&arg| self.out.as_word(arg)).collect();
        let stub = self.out.unit(Unit::Stub(routine));
        self.invoke(Target::Direct(stub), &words);
    }

    /// Calls a routine that makes an object, and takes that out of the thread's context.
    pub(super) fn routine_result(&mut self, routine: Routine, args: &[ir::Value]) -> ir::Value {
        self.routine(routine, args);
        let thread = self.out.thread();
        let object = self.out.thread_field(types::I64, thread, Thread::RESULT_OFFSET);
        let null = self.out.word(0);
        self.out.set_thread_field(thread, Thread::RESULT_OFFSET, null);
        object
    }

    pub(super) fn throw(&mut self, exception: Value) {
        let exception = self.value(exception);
        match self.unwind {
            None => self.routine(Routine::Throw, &[exception]),
            Some(edge) => {
                let (handler, mut args) = (self.target(edge.target), self.arguments(edge));
                args.push(exception.into());
                self.out.ins().jump(handler, &args);
                let after = self.out.cold_block();
                self.out.switch_to_block(after);
            }
        }
    }

    /// Runs `body` out of line if `condition` is not zero.
    fn rarely(&mut self, condition: ir::Value, body: impl FnOnce(&mut Self)) {
        let (rare, done) = (self.out.cold_block(), self.out.create_block());
        self.out.ins().brif(condition, rare, &[], done, &[]);
        self.out.switch_to_block(rare);
        body(self);
        self.out.ins().jump(done, &[]);
        self.out.switch_to_block(done);
    }

    pub(super) fn service(
        &mut self,
        service: Service,
        args: &[Value],
        result: Option<ir::Type>,
    ) -> Option<ir::Value> {
        let mut args = self.values(args);
        args.insert(0, self.out.thread());
        let result = self.out.call_runtime(Symbol::Service(service.symbol), &args, result);
        if service.may_throw {
            let thread = self.out.thread();
            let is_raising = self.out.thread_field(types::I8, thread, Thread::IS_RAISING_OFFSET);
            self.rarely(is_raising, |this| this.routine(Routine::Rethrow, &[]));
        }
        result
    }

    /// The address of a class's state, and whether that compares so with `state`.
    fn test_state(
        &mut self,
        class: ClassId,
        comparison: IntCC,
        state: ClassState,
    ) -> (ir::Value, ir::Value) {
        let address =
            self.out.word(self.layout.image.class_state(self.layout.hierarchy.number(class)));
        let flags = self.out.access(Region::Tables);
        let current = self.out.ins().load(types::I8, flags, address, 0);
        (address, self.out.ins().icmp_imm_u(comparison, current, state as i64))
    }

    pub(super) fn initialise(&mut self, class: ClassId) {
        let Some(initialiser) = self.program.classes[class].initialiser else { return };

        self.out.uses.initialisers.push(initialiser);
        let (state, is_unusable) =
            self.test_state(class, IntCC::UnsignedLessThan, ClassState::Started);
        self.rarely(is_unusable, |this| {
            let (entry, class) =
                (this.out.entry(initialiser), this.constant(Constant::Class(class)));
            this.routine(Routine::Initialise, &[state, entry, class]);
        });
    }

    pub(super) fn is_initialised(&mut self, class: ClassId) -> ir::Value {
        if self.program.classes[class].initialiser.is_none() {
            return self.out.int(1);
        }
        let (_, is_finished) = self.test_state(class, IntCC::Equal, ClassState::Finished);
        self.out.ins().uextend(types::I32, is_finished)
    }
}

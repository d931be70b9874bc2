//! The program as the usual test can judge it: cells and cargo count as immutable, and in their place
//! the method writes to every list below its node.

use uma_mil::{Callee, Constant, Edge, Function, Op, Program, Storage, Terminator, Ty};

use super::Handover;

impl Handover {
    /// It is never run. Every id of the program means the same in it.
    pub fn view(&self, program: &Program) -> Program {
        let mut view = program.clone();
        for class in self.hidden_classes(program) {
            view.classes[class].is_immutable = true;
        }
        view.fields[self.field].storage = Storage::Ref(self.cargo);
        let toucher = view.functions.push(self.toucher(program));

        let method = &mut view.functions[self.method];
        let (entry, loc) = (method.entry(), method.loc);
        let node = method.blocks[entry].params[self.skeleton.parameter];
        let choice = method.add_value(Op::Const(Constant::I32(0)), Some(Ty::I32), loc);
        let args = [node, choice].into_iter().collect();
        let call = method.add_value(Op::Call(Callee::Direct(toucher), args), None, loc);
        method.blocks[entry].insts.splice(..0, [choice, call]);
        view
    }

    /// Takes any steps down the skeleton, and writes to whatever list it is at. No analysis follows
    /// the integer that decides.
    fn toucher(&self, program: &Program) -> Function {
        let mut function = Function {
            name: "touch".into(),
            owner: program.known.object,
            params: vec![Ty::Ref, Ty::I32],
            result: None,
            has_receiver: false,
            is_synthetic: true,
            ..program.functions[self.method].without_body()
        };
        let (loc, skeleton) = (function.loc, &self.skeleton);
        let [entry, step, end] = [(); 3].map(|()| function.add_block());
        let [node, choice] = [Ty::Ref, Ty::I32].map(|ty| function.add_param(entry, ty, loc));
        let object = function.add_param(step, Ty::Ref, loc);
        let null = function.append(entry, Op::Const(Constant::Null), Some(Ty::Ref), loc);
        function.blocks[entry].terminator = Terminator::Jump(Edge::new(step, [node]));

        let fields = skeleton
            .child_fields
            .iter()
            .copied()
            .chain(skeleton.own_fields.iter().map(|own| own.0));
        let element =
            Op::GetElement { array: object, index: choice, element: Storage::Ref(skeleton.node) };
        let loads = fields.map(|field| Op::GetField { object, field }).chain([element]);
        let mut cases = Vec::new();
        for (key, load) in (0..).zip(loads) {
            let block = function.add_block();
            let next = function.append(block, load, Some(Ty::Ref), loc);
            function.blocks[block].terminator = Terminator::Jump(Edge::new(step, [next]));
            cases.push((key, Edge::new(block, [])));
        }
        function.blocks[step].terminator =
            Terminator::Switch { value: choice, cases, default: Edge::new(end, []) };
        function.append(end, Op::SetField { object, field: skeleton.head, value: null }, None, loc);
        function.blocks[end].terminator = Terminator::Return(None);
        function
    }
}

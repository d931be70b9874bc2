//! Collects the probes for one function, and then writes them into its code.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use uma_mil::{
    Args, Block, Constant, FuncId, Function, Op, Service, Terminator, Ty, UnaryOp, Value,
};

use crate::probe::Probe;

const OBSERVE: Service = Service { symbol: uma_runtime::OBSERVE, may_throw: false };

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Spot {
    Before(Value),
    /// Once the instruction has ended normally.
    After(Value),
    /// Before a block's first instruction, or after its `Catch`.
    Start(Block),
    /// Before a terminator that is not an `Invoke`.
    End(Block),
    /// On an edge that is not an unwind edge.
    Edge(Block, Block),
}

pub struct Planter<'a, P = Probe> {
    pub id: FuncId,
    /// The function as the analyses saw it, and its reachable blocks.
    pub original: &'a Function,
    pub blocks: &'a [Block],
    /// The copy that will run.
    pub function: Function,
    probes: &'a mut Vec<P>,
    planted: FxHashMap<Spot, Vec<(usize, Args)>>,
    /// Instructions that only a probe needs, and that no block lists yet.
    computed: EntitySet<Value>,
}

impl<'a, P> Planter<'a, P> {
    pub fn new(
        id: FuncId,
        original: &'a Function,
        blocks: &'a [Block],
        probes: &'a mut Vec<P>,
    ) -> Planter<'a, P> {
        let (function, planted) = (original.clone(), FxHashMap::default());
        Planter { id, original, blocks, function, probes, planted, computed: EntitySet::new() }
    }

    /// Probes at one spot fire in the order of planting.
    pub fn plant(&mut self, spot: Spot, probe: P, words: impl IntoIterator<Item = Value>) {
        let planted = (self.probes.len(), words.into_iter().collect());
        self.planted.entry(spot).or_default().push(planted);
        self.probes.push(probe);
    }

    /// An instruction that runs just before the one probe that is given it.
    pub fn compute(&mut self, op: Op, ty: Ty) -> Value {
        let value = self.function.add_value(op, Some(ty), self.function.loc);
        self.computed.insert(value);
        value
    }

    pub fn finish(mut self) -> Function {
        let words = self.planted.values().flatten().map(|probe| probe.1.len()).max().unwrap_or(0);
        let frame = Op::Frame { words: words as u32 };
        let frame = self.function.add_value(frame, Some(Ty::I64), self.function.loc);
        for &block in self.blocks {
            self.rewrite(block, frame);
        }
        self.function
    }

    fn rewrite(&mut self, block: Block, frame: Value) {
        let guarded = self.function.guarded(block);
        let mut insts = Vec::new();
        insts.extend((block == self.function.entry()).then_some(frame));
        let is_handler = self.function.is_handler(block);
        let mut old = std::mem::take(&mut self.function.blocks[block].insts).into_iter();
        insts.extend(old.by_ref().take(is_handler.into()));
        self.emit(Spot::Start(block), frame, &mut insts);
        for inst in old {
            self.emit(Spot::Before(inst), frame, &mut insts);
            insts.push(inst);
            if Some(inst) != guarded {
                self.emit(Spot::After(inst), frame, &mut insts);
            }
        }
        self.emit(Spot::End(block), frame, &mut insts);
        self.function.blocks[block].insts = insts;

        let terminator = &self.original.blocks[block].terminator;
        for edge in terminator.edges() {
            let mut insts = Vec::new();
            if let (Terminator::Invoke { normal, .. }, Some(guarded)) = (terminator, guarded)
                && normal == edge
            {
                self.emit(Spot::After(guarded), frame, &mut insts);
            }
            self.emit(Spot::Edge(block, edge.target), frame, &mut insts);
            if !insts.is_empty() {
                let between = self.function.add_forwarder(edge.target);
                self.function.blocks[between].insts = insts;
                self.function.redirect(block, edge.target, between);
            }
        }
    }

    fn emit(&mut self, spot: Spot, frame: Value, insts: &mut Vec<Value>) {
        for (probe, words) in self.planted.remove(&spot).unwrap_or_default() {
            for (&word, offset) in words.iter().zip((0..).step_by(size_of::<u64>())) {
                if self.computed.remove(word) {
                    insts.push(word);
                }
                let value = self.widen(word, insts);
                self.add(Op::StoreRaw { address: frame, offset, value }, None, insts);
            }
            let [probe, count] = [probe, words.len()].map(|number| {
                self.add(Op::Const(Constant::I32(number as i32)), Some(Ty::I32), insts)
            });
            self.add(
                Op::Service(OBSERVE, [probe, frame, count].into_iter().collect()),
                None,
                insts,
            );
        }
    }

    fn widen(&mut self, value: Value, insts: &mut Vec<Value>) -> Value {
        let wide = match self.function.values[value].ty {
            Some(Ty::I32) => Ty::I64,
            Some(Ty::F32) => Ty::F64,
            _ => return value,
        };
        self.add(Op::Unary(UnaryOp::Convert, value), Some(wide), insts)
    }

    fn add(&mut self, op: Op, ty: Option<Ty>, insts: &mut Vec<Value>) -> Value {
        let value = self.function.add_value(op, ty, self.function.loc);
        insts.push(value);
        value
    }
}

//! Strong updates on an object that has just been made: finds the values of its fields that are
//! replaced before anything can read them, as in `v = super.clone(); v.data = new double[3]`.

use std::cell::OnceCell;

use smallvec::SmallVec;
use uma_mil::{Block, Cfg, Check, DefUse, Dominators, FieldId, Function, Op, User, Value};

pub(crate) struct Overwrites<'a> {
    function: &'a Function,
    cfg: &'a Cfg,
    /// Each `SetField` of a reference, as its object, its field and itself; sorted.
    stores: Vec<(Value, FieldId, Value)>,
    flow: OnceCell<(DefUse, Dominators)>,
}

/// An object with more stores than this is not worth the quadratic search.
const MOST_STORES: usize = 64;
/// The most blocks between an object and a store to it.
const LONGEST_LINE: usize = 64;

impl<'a> Overwrites<'a> {
    pub fn new(function: &'a Function, cfg: &'a Cfg) -> Overwrites<'a> {
        let insts = cfg.reverse_postorder().iter().flat_map(|&block| &function.blocks[block].insts);
        let mut stores: Vec<_> = insts
            .filter_map(|&inst| match *function.op(inst) {
                Op::SetField { object, field, value } if function.is_ref(value) => {
                    Some((object, field, inst))
                }
                _ => None,
            })
            .collect();
        stores.sort_unstable();
        Overwrites { function, cfg, stores, flow: OnceCell::new() }
    }

    /// Whether the value that `field` has just after `inst` is never read. The caller vouches that
    /// `object` is the only reference to its object when it is defined.
    pub fn is_replaced(&self, object: Value, field: FieldId, inst: Value) -> bool {
        let first = self.stores.partition_point(|store| store.0 < object);
        let stores = &self.stores[first..self.stores.partition_point(|store| store.0 <= object)];
        let later: SmallVec<[Value; 2]> = match stores.len() {
            ..=MOST_STORES => {
                stores.iter().filter(|it| it.1 == field && it.2 != inst).map(|it| it.2).collect()
            }
            _ => return false,
        };
        later.into_iter().any(|store| {
            let (def_use, dominators) = self
                .flow
                .get_or_init(|| (DefUse::new(self.function, self.cfg), Dominators::new(self.cfg)));
            let precedes = |a: Option<(Block, usize)>, b: Option<(Block, usize)>| match (a, b) {
                (Some(a), Some(b)) if a.0 == b.0 => a.1 < b.1,
                (Some(a), Some(b)) => dominators.dominates(a.0, b.0),
                _ => false,
            };
            let at = def_use.definition(store);
            self.runs_once_for(def_use.block_of(inst), def_use.block_of(object))
                && precedes(def_use.definition(inst), at)
                && def_use.uses(object).iter().all(|used| match used.user {
                    User::Inst(user) => {
                        self.ignores_field(user, object, field)
                            || precedes(at, def_use.definition(user))
                    }
                    _ => precedes(at, Some((used.block, usize::MAX))),
                })
        })
    }

    /// Whether the only way into `block` is a straight line from `home`. Otherwise a store in it
    /// could run again after the object has been passed on.
    fn runs_once_for(&self, block: Option<Block>, home: Option<Block>) -> bool {
        let only_predecessor = |&block: &Block| match *self.cfg.predecessors(block) {
            [only] => Some(only),
            _ => None,
        };
        std::iter::successors(block, only_predecessor).take(LONGEST_LINE).any(|it| Some(it) == home)
    }

    /// Whether the instruction neither reads the field nor copies the reference.
    fn ignores_field(&self, user: Value, object: Value, field: FieldId) -> bool {
        match *self.function.op(user) {
            Op::SetField { value, .. } => value != object,
            Op::GetField { field: read, .. } => read != field,
            Op::Check(Check::NotNull(_) | Check::Cast { .. })
            | Op::Compare(..)
            | Op::InstanceOf { .. }
            | Op::Watch(..) => true,
            _ => false,
        }
    }
}

//! Checks that no store links the structures of two owners.
//!
//! Within a function, references that links join are put into one group. A group that is stored in
//! may have only one source that could already belong to an owner: the rest must be new cells. If it
//! has several parameters, the callers must join those arguments in turn.

use cranelift_entity::{EntityRef, SecondaryMap};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use uma_mil::{ClassKind, FuncId, Native, Op, Terminator, User, Value};

use super::Structure;
use crate::code::Body;
use crate::world::World;

/// What a function asks of its callers.
#[derive(Clone, Default, PartialEq, Eq)]
struct Contract {
    /// Sets of parameters that it links to each other.
    joined: Vec<Vec<usize>>,
    /// The parameters that its result is connected to.
    returned: Vec<usize>,
    /// The result may come from anywhere, and not only from those or from new cells.
    returns_other: bool,
    returns_array: bool,
}

struct Broken;

pub fn keeps_owners_apart(world: &World, structure: &Structure) -> bool {
    let mut contracts: SecondaryMap<FuncId, Option<Contract>> = SecondaryMap::new();
    for component in world.calls.components() {
        let mut members: Vec<FuncId> =
            component.iter().copied().filter(|&id| is_involved(world, structure, id)).collect();
        let is_calling = |id: &FuncId| {
            world.calls.callees(*id).iter().any(|&callee| {
                contracts[callee]
                    .as_ref()
                    .is_some_and(|it| !it.joined.is_empty() || it.returns_array)
            })
        };
        if !members.is_empty() || component.iter().any(is_calling) {
            members.clone_from(component);
        }
        members.retain(|&id| world.program.functions[id].has_body());
        members.iter().for_each(|&id| contracts[id] = Some(Contract::default()));
        // Contracts only grow, and each has few ways to.
        for round in 0.. {
            let mut has_changed = false;
            for &id in &members {
                let Ok(contract) = Groups::new(world, structure, &contracts, id).check() else {
                    return false;
                };
                has_changed |= contracts[id].replace(contract.clone()) != Some(contract);
            }
            if !has_changed || !world.calls.is_recursive(component[0]) {
                break;
            }
            if round > 4 * members.len() + 8 {
                return false;
            }
        }
    }
    true
}

/// Whether the function makes or links parts itself, or handles an array of them.
fn is_involved(world: &World, structure: &Structure, id: FuncId) -> bool {
    let (program, function) = (world.program, &world.program.functions[id]);
    let mut values = function.blocks.values().flat_map(|block| block.values());
    values.any(|value| match *function.op(value) {
        Op::SetField { field, .. } => structure.is_link(program, field),
        Op::Native(Native::Clone, _) => true,
        _ => {
            function.is_ref(value)
                && structure.has_part(program, world.bounds().of(id, value).class)
        }
    })
}

struct Groups<'a> {
    world: &'a World<'a>,
    structure: &'a Structure,
    contracts: &'a SecondaryMap<FuncId, Option<Contract>>,
    body: Body<'a>,
    groups: UnionFind<usize>,
    /// One value of each group that is stored in.
    stored: Vec<Value>,
    /// The values that may belong to an owner already, or are one.
    sources: Vec<Value>,
}

impl<'a> Groups<'a> {
    fn new(
        world: &'a World<'a>,
        structure: &'a Structure,
        contracts: &'a SecondaryMap<FuncId, Option<Contract>>,
        id: FuncId,
    ) -> Groups<'a> {
        let body = Body::new(world.program, id);
        let groups = UnionFind::new(body.function.values.len());
        Groups {
            world,
            structure,
            contracts,
            body,
            groups,
            stored: Vec::new(),
            sources: Vec::new(),
        }
    }

    fn is_part(&self, function: FuncId, value: Value) -> bool {
        self.structure.has_part(self.world.program, self.world.bounds().of(function, value).class)
    }

    fn is_array_of_parts(&self, function: FuncId, value: Value) -> bool {
        let class = self.world.bounds().of(function, value).class;
        self.is_part(function, value)
            && matches!(self.world.program.classes[class].kind, ClassKind::Array(_))
    }

    fn join(&mut self, a: Value, b: Value) {
        if [a, b].iter().all(|&value| self.body.function.constant(value).is_none()) {
            self.groups.union(a.index(), b.index());
        }
    }

    fn link(&mut self, base: Value, value: Value) {
        if self.body.function.constant(value).is_none() {
            self.join(base, value);
            self.stored.push(base);
        }
    }

    fn check(mut self) -> Result<Contract, Broken> {
        let function = self.body.function;
        let blocks = self.body.cfg.reverse_postorder().iter().map(|&block| &function.blocks[block]);
        let values: Vec<Value> = blocks.flat_map(|block| block.values()).collect();
        let params = &function.blocks[function.entry()].params;
        for &value in &values[params.len()..] {
            self.add(value)?;
        }
        let mut arrays = values.iter().filter(|&&value| {
            function.is_ref(value) && self.is_array_of_parts(self.body.id, value)
        });
        if arrays.any(|&array| self.loses_type(array)) {
            return Err(Broken);
        }
        let group = |value: Value| self.groups.find(value.index());
        let params_in = |wanted: usize| {
            (0..params.len()).filter(|&index| group(params[index]) == wanted).collect::<Vec<_>>()
        };
        let mut sources: FxHashMap<usize, Vec<Value>> = FxHashMap::default();
        self.sources
            .iter()
            .for_each(|&source| sources.entry(group(source)).or_default().push(source));
        let mut contract = Contract::default();
        let mut stored: Vec<usize> = self.stored.iter().map(|&value| group(value)).collect();
        stored.sort_unstable();
        stored.dedup();
        for stored in stored {
            let joined = params_in(stored);
            match sources.get(&stored).map(Vec::as_slice) {
                None => contract.joined.extend((joined.len() > 1).then_some(joined)),
                Some(&[source])
                    if joined.is_empty()
                        && values.iter().all(|&value| {
                            group(value) != stored || self.lives_with(value, source)
                        }) => {}
                Some(_) => return Err(Broken),
            }
        }
        for block in function.blocks.values() {
            if let Terminator::Return(Some(value)) = block.terminator
                && function.is_ref(value)
            {
                contract.returned.extend(params_in(group(value)));
                contract.returns_other |= sources.contains_key(&group(value));
                contract.returns_array |= self.is_array_of_parts(self.body.id, value);
            }
        }
        contract.joined.sort_unstable();
        contract.returned.sort_unstable();
        contract.returned.dedup();
        Ok(contract)
    }

    fn add(&mut self, value: Value) -> Result<(), Broken> {
        let (program, function, id) = (self.world.program, self.body.function, self.body.id);
        match *function.op(value) {
            Op::SetField { object, field, value } if self.structure.is_link(program, field) => {
                self.link(object, value)
            }
            Op::SetElement { array, value, .. } if self.is_part(id, array) => {
                self.link(array, value)
            }
            Op::Native(Native::ArrayCopy, ref args) if self.is_part(id, args[2]) => {
                // Cells from an array of any other type could be anybody's.
                self.sources.extend((!self.is_part(id, args[0])).then_some(value));
                self.link(args[2], if self.is_part(id, args[0]) { args[0] } else { value });
            }
            Op::Call(callee, ref args) => {
                let mut is_source = false;
                for target in program.targets(callee) {
                    let Some(contract) = &self.contracts[target] else {
                        is_source = true;
                        continue;
                    };
                    for joined in &contract.joined {
                        let present = joined
                            .iter()
                            .map(|&index| args[index])
                            .filter(|&arg| function.constant(arg).is_none());
                        let present: Vec<Value> = present.collect();
                        present.iter().for_each(|&arg| self.link(present[0], arg));
                    }
                    contract.returned.iter().for_each(|&index| self.join(value, args[index]));
                    is_source |= contract.returns_other;
                    if contract.returns_array && !self.is_array_of_parts(id, value) {
                        return Err(Broken);
                    }
                }
                self.sources.extend((is_source && function.is_ref(value)).then_some(value));
            }
            _ if !function.is_ref(value) => {}
            Op::GetField { object, field } if self.structure.is_link(program, field) => {
                self.join(value, object)
            }
            Op::GetElement { array, .. } if self.is_part(id, array) => self.join(value, array),
            Op::Param if self.is_part(id, value) => {
                let incoming: Vec<Value> =
                    self.body.def_use.incoming(value).iter().map(|from| from.1).collect();
                incoming.into_iter().for_each(|arg| self.join(value, arg));
            }
            Op::New(class) if self.structure.is_owner(program, class) => self.sources.push(value),
            Op::New(_)
            | Op::NewArray { .. }
            | Op::Native(Native::NewArrayLike, _)
            | Op::Const(_) => {}
            Op::Native(Native::Clone, ref args) if self.is_array_of_parts(id, args[0]) => {
                self.link(value, args[0])
            }
            Op::Native(Native::Clone, ref args) if self.may_have_links(args[0]) => {
                return Err(Broken);
            }
            _ => self.sources.push(value),
        }
        Ok(())
    }

    fn may_have_links(&self, object: Value) -> bool {
        let (program, bound) = (self.world.program, self.world.bounds().of(self.body.id, object));
        let mut links =
            program.fields.iter().filter(|&(field, _)| self.structure.is_link(program, field));
        let is_interface = program.classes[bound.class].kind == ClassKind::Interface;
        links.any(|(_, field)| {
            is_interface
                || program.is_subtype(field.owner, bound.class)
                || program.is_subtype(bound.class, field.owner)
        })
    }

    /// Whether an array of parts goes where stores to it would not be seen as links.
    fn loses_type(&self, array: Value) -> bool {
        let (program, function, id) = (self.world.program, self.body.function, self.body.id);
        self.body.def_use.uses(array).iter().any(|used| match used.user {
            User::Terminator => false,
            User::Param(param) => !self.is_array_of_parts(id, param),
            User::Inst(inst) => match *function.op(inst) {
                Op::SetField { field, .. } => !self.structure.is_link(program, field),
                Op::SetElement { array: outer, .. } => !self.is_part(id, outer),
                Op::SetStatic(field, _) => !matches!(program.statics[field].storage, uma_mil::Storage::Ref(class) if self.structure.has_part(program, class)),
                Op::Native(Native::ArrayCopy, ref args) => !self.is_part(id, args[2]),
                Op::Native(Native::Clone | Native::NewArrayLike, _) | Op::Select { .. } => !self.is_array_of_parts(id, inst),
                Op::Call(callee, ref args) => program.targets(callee).into_iter().any(|target| {
                    let params = program.functions[target].blocks.values().next().map_or(&[][..], |entry| &entry.params);
                    args.iter().zip(params).any(|(&arg, &param)| arg == array && !self.is_array_of_parts(target, param))
                }),
                _ => false,
            },
        })
    }

    /// Whether a value is made anew whenever the source is, so that it cannot link two of the
    /// source's objects.
    fn lives_with(&self, value: Value, source: Value) -> bool {
        let (loops, block_of) = (&self.body.loops, |value| self.body.def_use.block_of(value));
        let Some(natural) = block_of(source).and_then(|block| loops.innermost(block)) else {
            return true;
        };
        let is_carried =
            |block| block == loops[natural].header && *self.body.function.op(value) == Op::Param;
        value == source
            || block_of(value)
                .is_some_and(|block| loops.contains(natural, block) && !is_carried(block))
    }
}

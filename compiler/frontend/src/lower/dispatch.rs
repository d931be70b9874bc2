//! Rapid type analysis: a selector gets a row for each instantiated class under its receiver type,
//! and a method is reached only through a row or a direct call.

use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap};
use rustc_hash::FxHashMap;
use uma_mil as mil;
use uma_mil::{FuncId, Selector, SelectorId};

use super::{Job, Lowering, Target};
use crate::symbols::{ClassId, MethodId};
use crate::types::Type;

/// Calls a method that expects narrower types, or gives a wider one, than the erased method that
/// it overrides. Without the casts, a value of the wrong class could get past the generics.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Bridge {
    pub target: FuncId,
    /// For each parameter after the receiver.
    pub casts: Vec<Option<mil::ClassId>>,
    pub result_cast: Option<mil::ClassId>,
}

/// Where a class gets its methods from. An array has only `Object`'s.
#[derive(Clone, Default)]
enum Origin {
    #[default]
    Array,
    Declared(ClassId),
    Lambda(Vec<ClassId>, Target),
}

#[derive(Default)]
pub(super) struct Dispatch {
    selectors: PrimaryMap<SelectorId, Selector>,
    selector_ids: FxHashMap<(ClassId, MethodId), SelectorId>,
    origins: SecondaryMap<mil::ClassId, Origin>,
    instantiated: EntitySet<mil::ClassId>,
    /// By receiver type.
    instances: SecondaryMap<mil::ClassId, Vec<mil::ClassId>>,
    calls: SecondaryMap<mil::ClassId, Vec<(SelectorId, MethodId)>>,
    bridges: FxHashMap<Bridge, FuncId>,
}

impl Dispatch {
    pub fn note_declaration(&mut self, class: mil::ClassId, declaration: ClassId) {
        self.origins[class] = Origin::Declared(declaration);
    }

    pub fn note_lambda(&mut self, class: mil::ClassId, interfaces: Vec<ClassId>, body: Target) {
        self.origins[class] = Origin::Lambda(interfaces, body);
    }

    pub fn into_selectors(mut self) -> PrimaryMap<SelectorId, Selector> {
        self.selectors.values_mut().for_each(|selector| selector.rows.sort_unstable());
        self.selectors
    }
}

impl Lowering<'_, '_> {
    pub(super) fn selector(&mut self, receiver: ClassId, method: MethodId) -> SelectorId {
        if let Some(&id) = self.dispatch.selector_ids.get(&(receiver, method)) {
            return id;
        }
        let name = format!("{}.{}", self.symbols[receiver].binary_name, self.symbols[method].name);
        let id = self.dispatch.selectors.push(Selector { name, rows: Vec::new() });
        self.dispatch.selector_ids.insert((receiver, method), id);
        let receiver = self.class(receiver);
        self.dispatch.calls[receiver].push((id, method));
        for class in self.dispatch.instances[receiver].clone() {
            self.add_row(id, method, class);
        }
        id
    }

    pub(super) fn instantiate(&mut self, class: mil::ClassId) {
        if !self.dispatch.instantiated.insert(class) {
            return;
        }
        let mut supertypes = vec![class];
        while let Some(supertype) = supertypes.pop() {
            if self.dispatch.instances[supertype].last() == Some(&class) {
                continue;
            }
            self.dispatch.instances[supertype].push(class);
            for (selector, method) in self.dispatch.calls[supertype].clone() {
                self.add_row(selector, method, class);
            }
            let data = &self.classes.table[supertype];
            supertypes.extend(data.superclass.iter().chain(&data.interfaces));
        }
    }

    fn add_row(&mut self, selector: SelectorId, method: MethodId, class: mil::ClassId) {
        let target = self.target(class, method);
        let function = self.bridged(target, method);
        self.dispatch.selectors[selector].rows.push((class, function));
    }

    fn target(&mut self, class: mil::ClassId, method: MethodId) -> Target {
        let symbols = self.symbols;
        let owner = symbols[method].owner;
        let chosen = match &self.dispatch.origins[class] {
            Origin::Declared(class) => symbols.implementation(*class, method),
            Origin::Array => method,
            Origin::Lambda(interfaces, body) => {
                let inherited = interfaces.iter().find(|&&it| symbols.is_subclass(it, owner));
                let chosen = inherited.map_or(method, |&it| symbols.implementation(it, method));
                if symbols[chosen].is_abstract {
                    match self.object_method_like(chosen) {
                        Some(inherited) => inherited,
                        None => return body.clone(),
                    }
                } else {
                    chosen
                }
            }
        };
        let signature = symbols.signature(chosen);
        Target {
            function: self.function(chosen),
            params: signature.params.to_vec(),
            result: signature.result,
        }
    }

    /// An interface may declare one of `Object`'s public methods again, as `Comparator` does.
    fn object_method_like(&self, method: MethodId) -> Option<MethodId> {
        let symbols = self.symbols;
        let namesakes = symbols.methods_named(symbols.lang("Object"), symbols[method].name);
        namesakes.iter().copied().find(|&other| {
            symbols[other].access == crate::symbols::Access::Public
                && symbols.signature(other).params == symbols.signature(method).params
        })
    }

    /// The function to run when `target` is called as `method`.
    fn bridged(&mut self, target: Target, method: MethodId) -> FuncId {
        let called = self.symbols.signature(method);
        let pairs = called.params.iter().zip(&target.params);
        let bridge = Bridge {
            target: target.function,
            casts: pairs.map(|(&given, &wanted)| self.needed_cast(given, wanted)).collect(),
            result_cast: self.needed_cast(target.result, called.result),
        };
        if bridge.casts.iter().chain([&bridge.result_cast]).all(Option::is_none) {
            return target.function;
        }
        if let Some(&function) = self.dispatch.bridges.get(&bridge) {
            return function;
        }
        let model = &self.functions[target.function];
        let at = mil::Location { method: self.functions.next_key(), ..self.locations[model.loc] };
        let function = self.functions.push(mil::Function {
            is_synthetic: true,
            loc: self.locations.push(at),
            ..model.without_body()
        });
        self.dispatch.bridges.insert(bridge.clone(), function);
        self.queue.push_back((function, Job::Bridge(bridge)));
        function
    }

    /// The class to cast to, unless every value of type `given` is surely one of type `wanted`.
    pub(super) fn needed_cast(&mut self, given: Type, wanted: Type) -> Option<mil::ClassId> {
        let symbols = self.symbols;
        let (given, wanted) = (symbols.erasure(given), symbols.erasure(wanted));
        let is_needed =
            given != wanted && wanted.is_reference() && !symbols.is_subtype(given, wanted);
        is_needed.then(|| self.class_of_type(wanted))
    }
}

//! The free variables of each type of an arena.

use std::hash::Hash;
use std::sync::Arc;

use crate::{EntityRef, HashMap};

/// Only a *generic* type has an entry, which is one that holds a variable or a quantifier. So a
/// program without quantifiers pays nothing here.
#[derive(Clone, Debug)]
pub struct FreeVariables<Id>(HashMap<Id, Arc<[Id]>>);

impl<Id> Default for FreeVariables<Id> {
    fn default() -> Self {
        FreeVariables(HashMap::default())
    }
}

impl<Id: Copy + Ord + Hash> FreeVariables<Id> {
    /// Whether the arena has no variable at all.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether the type holds a variable or a quantifier, at any depth.
    pub fn is_generic(&self, ty: Id) -> bool {
        self.0.contains_key(&ty)
    }

    /// The free variables of a type, oldest first.
    pub fn of(&self, ty: Id) -> &[Id] {
        self.0.get(&ty).map_or(&[], |variables| variables)
    }

    pub fn occurs(&self, variable: Id, ty: Id) -> bool {
        self.of(ty).binary_search(&variable).is_ok()
    }

    pub fn add_variable(&mut self, variable: Id) {
        self.0.insert(variable, Arc::from([variable]));
    }

    /// Finds the free variables of a type from those of its parts. A quantifier `binds` a variable
    /// in its last part. Returns whether the answer has changed, because the types of a cycle must
    /// be visited until none does.
    pub fn update(&mut self, ty: Id, parts: &[Id], binds: Option<Id>) -> bool {
        if binds.is_none() && !parts.iter().any(|&part| self.is_generic(part)) {
            return false;
        }
        let mut free = Vec::new();
        for (position, &part) in parts.iter().enumerate() {
            let bound = binds.filter(|_| position + 1 == parts.len());
            free.extend(self.of(part).iter().filter(|&&variable| Some(variable) != bound));
        }
        free.sort();
        free.dedup();
        let shared = parts.iter().filter_map(|part| self.0.get(part)).find(|of| ***of == *free);
        let free = shared.cloned().unwrap_or_else(|| free.into());
        self.0.insert(ty, free.clone()) != Some(free)
    }

    /// Finds the free variables of the types of one cycle. `shape` gives the arguments of
    /// [`Self::update`].
    pub fn update_cycle(&mut self, cycle: &[Id], shape: impl Fn(Id) -> (Vec<Id>, Option<Id>)) {
        if self.is_empty() {
            return;
        }
        let mut users: HashMap<Id, Vec<Id>> = HashMap::default();
        for &ty in cycle {
            shape(ty).0.into_iter().for_each(|part| users.entry(part).or_default().push(ty));
        }
        let mut pending = cycle.to_vec();
        while let Some(ty) = pending.pop() {
            let (parts, binds) = shape(ty);
            if self.update(ty, &parts, binds) {
                pending.extend(users.get(&ty).into_iter().flatten());
            }
        }
    }

    /// Forgets every type whose index is `count` or more.
    pub fn truncate(&mut self, count: usize)
    where
        Id: EntityRef,
    {
        self.0.retain(|ty, _| ty.index() < count);
    }
}

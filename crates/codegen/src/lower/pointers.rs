//! Keeps every pointer where the collector can find it, and otherwise in a register.
//!
//! A root is written to its home as late as possible, before the first call that it outlives, and
//! read back at its next use. Where paths meet, a root that has a home is in it, and any other is a
//! parameter of the block.

use cranelift_codegen::ir::{self, UserStackMapEntry, types};
use lsubc_base::HashMap;
use lsubc_machine::Block;
use lsubc_runtime::object::WORD;

use super::Lowering;
use crate::liveness::{Root, Safepoint};

/// Where each live root is. One that is not listed is in its home only.
#[derive(Default)]
pub struct Whereabouts(HashMap<Root, InRegister>);

#[derive(Clone, Copy)]
struct InRegister {
    value: ir::Value,
    also_in_home: bool,
}

impl Whereabouts {
    pub fn only(&self, live: &[Root]) -> Whereabouts {
        Whereabouts(live.iter().filter_map(|root| Some((*root, *self.0.get(root)?))).collect())
    }

    /// The value of a root whose home, if it has one, is out of date.
    pub fn unsaved(&self, root: Root) -> Option<ir::Value> {
        self.0.get(&root).filter(|held| !held.also_in_home).map(|held| held.value)
    }
}

impl Lowering<'_> {
    /// Makes the collector see null in whatever it may scan before the function has set it.
    pub(super) fn clear_roots(&mut self, entry: Block) {
        let null = self.integer(0);
        if self.homes.permanent {
            (0..self.homes.count).for_each(|home| self.store_frame(home, null));
        }
        self.liveness.live_in[entry].iter().for_each(|&root| self.define_root(root, null));
    }

    pub(super) fn define_root(&mut self, root: Root, value: ir::Value) {
        if self.homes.permanent {
            self.store_frame(self.home(root), value);
        } else {
            self.whereabouts.0.insert(root, InRegister { value, also_in_home: false });
        }
    }

    pub(super) fn read_root(&mut self, root: Root) -> ir::Value {
        if let Some(held) = self.whereabouts.0.get(&root) {
            return held.value;
        }
        let value = self.load_frame(self.home(root), types::I64);
        if !self.homes.permanent {
            self.whereabouts.0.insert(root, InRegister { value, also_in_home: true });
        }
        value
    }

    pub(super) fn save(&mut self, root: Root) {
        if let Some(value) = self.whereabouts.unsaved(root) {
            self.store_frame(self.home(root), value);
            self.whereabouts.0.insert(root, InRegister { value, also_in_home: true });
        }
    }

    /// Leaves what outlives a call in the frame alone, where the collector may change it.
    pub(super) fn spill(&mut self, safepoint: Option<&Safepoint>) {
        if let Some(safepoint) = safepoint {
            safepoint.live.iter().for_each(|&root| self.save(root));
            self.whereabouts = Whereabouts::default();
        }
    }

    /// Puts the homes of `roots` in the stack map of `call`.
    pub(super) fn map_stack(&mut self, call: ir::Inst, roots: &[Root]) {
        for &root in roots {
            let offset = (self.home(root) * WORD) as u32;
            let entry = UserStackMapEntry { ty: types::I64, slot: self.frame, offset };
            self.builder.func.dfg.append_user_stack_map_entry(call, entry);
        }
    }

    fn home(&self, root: Root) -> usize {
        self.homes.of(root).expect("a root that leaves its register has a home")
    }
}

//! Keeps every pointer where the collector can find it, and otherwise in a register.
//!
//! A root is written to its slot in the frame as late as possible, just before the first call that
//! it outlives. It is read back at its next use. Where paths meet, a root that has a slot is in
//! that slot, and any other root is a parameter of the block.

use cranelift_codegen::ir::{self, UserStackMapEntry, types};
use lsubc_base::HashMap;
use lsubc_machine::Block;
use lsubc_runtime::object::WORD;

use super::Lowering;
use crate::liveness::{Root, Safepoint};

/// The live roots that are in registers. A root that is not listed is only in its slot.
#[derive(Default)]
pub struct RootLocations(HashMap<Root, InRegister>);

#[derive(Clone, Copy)]
struct InRegister {
    value: ir::Value,
    also_in_frame: bool,
}

impl RootLocations {
    pub fn only(&self, live: &[Root]) -> RootLocations {
        RootLocations(live.iter().filter_map(|root| Some((*root, *self.0.get(root)?))).collect())
    }

    /// The value of a root that is only in a register, because it has no slot or its slot is out of
    /// date.
    pub fn unsaved(&self, root: Root) -> Option<ir::Value> {
        self.0.get(&root).filter(|held| !held.also_in_frame).map(|held| held.value)
    }
}

impl Lowering<'_> {
    /// Makes the collector see null in whatever it may scan before the function has set it.
    pub(super) fn clear_roots(&mut self, entry: Block) {
        let null = self.integer(0);
        if self.root_slots.permanent {
            (0..self.root_slots.count).for_each(|root_slot| self.store_frame(root_slot, null));
        }
        self.liveness.live_in[entry].iter().for_each(|&root| self.define_root(root, null));
    }

    pub(super) fn define_root(&mut self, root: Root, value: ir::Value) {
        if self.root_slots.permanent {
            self.store_frame(self.root_slot(root), value);
        } else {
            self.root_locations.0.insert(root, InRegister { value, also_in_frame: false });
        }
    }

    pub(super) fn read_root(&mut self, root: Root) -> ir::Value {
        if let Some(held) = self.root_locations.0.get(&root) {
            return held.value;
        }
        let value = self.load_frame(self.root_slot(root), types::I64);
        if !self.root_slots.permanent {
            self.root_locations.0.insert(root, InRegister { value, also_in_frame: true });
        }
        value
    }

    pub(super) fn save(&mut self, root: Root) {
        if let Some(value) = self.root_locations.unsaved(root) {
            self.store_frame(self.root_slot(root), value);
            self.root_locations.0.insert(root, InRegister { value, also_in_frame: true });
        }
    }

    /// Saves the roots that outlive a call, and forgets their copies in registers, since the
    /// collector may move their objects.
    pub(super) fn spill(&mut self, safepoint: Option<&Safepoint>) {
        if let Some(safepoint) = safepoint {
            safepoint.live.iter().for_each(|&root| self.save(root));
            self.root_locations = RootLocations::default();
        }
    }

    /// Lists the slots of `roots` in the stack map of `call`.
    pub(super) fn map_stack(&mut self, call: ir::Inst, roots: &[Root]) {
        for &root in roots {
            let offset = (self.root_slot(root) * WORD) as u32;
            let entry = UserStackMapEntry { ty: types::I64, slot: self.frame, offset };
            self.builder.func.dfg.append_user_stack_map_entry(call, entry);
        }
    }

    fn root_slot(&self, root: Root) -> usize {
        self.root_slots.of(root).expect("a root that leaves its register has a slot")
    }
}

//! What every stage of lsubc shares: spans, names, arenas and the causes of run-time failures.

mod binders;
mod code;
mod diagnostic;
mod failure;
mod graph;
mod labelled;
mod numeric;
mod primitive;
mod regular;
mod span;
mod symbol;

pub use binders::{FreeVariables, Quantifier, Quantifiers, TypeGraph, is_instance};
pub use code::Code;
pub use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap, entity_impl};
pub use diagnostic::{Diagnostic, Severity};
pub use failure::{Failure, LONGEST_DESCRIPTION, MOST_STEPS_OF_TEXT, abridge, describe_io_error};
pub use graph::{Component, bottom_up};
pub use labelled::Labelled;
pub use numeric::{BitOperation, MOST_DECIMALS, MathFunction, float_to_fixed, floor};
pub use primitive::{Comparison, Ground, Literal, Primitive, is_edge_case, quote};
pub use regular::{Node, RegularTrees};
pub use rustc_hash::{FxHashMap as HashMap, FxHashSet as HashSet};
pub use span::Span;
pub use symbol::Symbol;

/// A map that iterates in insertion order. Symbols hash by address, so iterating over a
/// [`HashMap`] would make the compiler's output differ from run to run.
pub type IndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;

/// A set that iterates in insertion order; see [`IndexMap`].
pub type IndexSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;

/// Declares a small typed index into an arena, which prints as `prefix` and its number.
#[macro_export]
macro_rules! handle {
    ($(#[$meta:meta])* $visibility:vis $name:ident, $prefix:literal) => {
        $(#[$meta])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(u32);
        $crate::entity_impl!($name, $prefix);
    };
}

/// Removes all but the first `length` entries of an arena, in time proportional to their number.
pub fn truncate<K: EntityRef, V>(arena: &mut PrimaryMap<K, V>, length: usize) {
    let mut entries = Vec::from(std::mem::take(arena));
    entries.truncate(length);
    *arena = entries.into();
}

/// Runs one level of a recursion whose depth the user's program decides, such as a walk over a
/// term. If the stack is nearly used up, the level runs on a new stack segment.
#[inline]
pub fn descend<R>(level: impl FnOnce() -> R) -> R {
    const RED_ZONE: usize = 128 << 10;
    const SEGMENT: usize = 4 << 20;
    stacker::maybe_grow(RED_ZONE, SEGMENT, level)
}

//! What the variables of the original program stand for in each copy.

use lsubc_base::{HashMap, PrimaryMap, Symbol, handle};
use lsubc_stlc::{CoercionId, TypeId, VariableId};

use super::definitions::DefinitionId;
use super::keys::Key;

handle!(pub FrameId, "frame");

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Variable(VariableId),
    /// The coercion of a type variable whose type is known.
    Coercion(CoercionId),
    /// A type abstraction, of which only the instances exist.
    Definition(DefinitionId),
}

/// The variables that one copy binds. The original binds each variable once, so a frame only grows,
/// and is still right when a part of the copy is made later.
#[derive(Default)]
struct Frame {
    outer: Option<FrameId>,
    variables: HashMap<VariableId, Meaning>,
    types: HashMap<TypeId, Key>,
    /// The name of the definition that is being copied.
    owner: Option<Symbol>,
}

pub(super) struct Frames(PrimaryMap<FrameId, Frame>);

impl Frames {
    /// The frame of the top level.
    pub const ROOT: FrameId = FrameId(0);

    pub fn new() -> Frames {
        Frames(PrimaryMap::from_iter([Frame::default()]))
    }

    pub fn inside(&mut self, outer: FrameId, owner: Option<Symbol>) -> FrameId {
        let owner = owner.or(self.0[outer].owner);
        self.0.push(Frame { outer: Some(outer), owner, ..Frame::default() })
    }

    pub fn owner(&self, frame: FrameId) -> Option<Symbol> {
        self.0[frame].owner
    }

    pub fn bind(&mut self, frame: FrameId, variable: VariableId, meaning: Meaning) {
        self.0[frame].variables.insert(variable, meaning);
    }

    pub fn bind_type(&mut self, frame: FrameId, variable: TypeId, key: Key) {
        self.0[frame].types.insert(variable, key);
    }

    pub fn meaning(&self, frame: FrameId, variable: VariableId) -> Option<Meaning> {
        self.outwards(frame).find_map(|frame| frame.variables.get(&variable).copied())
    }

    /// There is no key for a variable of a support function, or of a case of `Dynamic`.
    pub fn key(&self, frame: FrameId, variable: TypeId) -> Option<&Key> {
        self.outwards(frame).find_map(|frame| frame.types.get(&variable))
    }

    fn outwards(&self, frame: FrameId) -> impl Iterator<Item = &Frame> {
        std::iter::successors(Some(&self.0[frame]), |frame| Some(&self.0[frame.outer?]))
    }
}

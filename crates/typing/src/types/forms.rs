//! Interns a type, and finds its other forms from those of its parts.
//!
//! That is all it takes for a type whose parts are complete, recursive or not. A type on a new
//! cycle gets its forms later, in [`knots`](super::knots).

use lsubc_base::{EntityRef, Node};

use super::{Meaning, Type, TypeId, Types};

/// The other forms of one type, which [the parent module](super) explains. An alias has only the
/// first two, and takes the others from its head.
#[derive(Clone, Copy, Debug)]
pub(super) struct Forms {
    pub head: TypeId,
    /// `None` while the type is open.
    pub plain: Option<TypeId>,
    pub normal: Option<TypeId>,
    pub canonical: Option<TypeId>,
    /// Whether the type's expansion is infinite.
    pub is_recursive: bool,
}

impl Forms {
    pub fn of_open(id: TypeId) -> Forms {
        Forms { head: id, plain: None, normal: None, canonical: None, is_recursive: false }
    }
}

/// What the caller knows about the normal form of a type that it interns.
#[derive(Clone, Copy)]
enum Normal {
    Itself,
    Is(TypeId),
    NotYetKnown,
}

impl Types {
    /// An intersection or a union is made by [`Solver::combine`](crate::Solver::combine), which
    /// finds its normal form. Here it is taken to be one.
    pub fn intern(&mut self, ty: Type) -> TypeId {
        self.intern_as(ty, Normal::Itself)
    }

    /// Interns a combination whose normal form may be another type.
    pub(crate) fn intern_with_normal_form(&mut self, ty: Type, normal: TypeId) -> TypeId {
        self.intern_as(ty, Normal::Is(normal))
    }

    /// Interns a combination of open or recursive types, and leaves its normal form for later.
    pub(crate) fn intern_unnormalised(&mut self, ty: Type) -> TypeId {
        self.intern_as(ty, Normal::NotYetKnown)
    }

    /// Interning a type again fills in the forms that could not be found the first time.
    fn intern_as(&mut self, ty: Type, normal: Normal) -> TypeId {
        let known = self.find(&ty);
        if let Some(id) = known.filter(|&id| !self.is_open(id)) {
            self.set_normal_form(id, normal);
            return id;
        }
        let parts = match ty {
            Type::Alias(_, Meaning::Earlier(meaning)) => vec![meaning],
            Type::Alias(_, Meaning::Knot(knot)) => vec![self.meaning(knot).unwrap_or(knot)],
            Type::Top
            | Type::Bot
            | Type::Base(_)
            | Type::Arrow(..)
            | Type::Record(_)
            | Type::Variant(_)
            | Type::Apply(..)
            | Type::Combined(..)
            | Type::Variable(_)
            | Type::Quantified(_)
            | Type::Unknown => ty.parts(),
        };
        if parts.iter().any(|&part| self.is_open(part)) {
            return known.unwrap_or_else(|| self.insert_open(ty));
        }
        if let Type::Alias(..) = ty {
            let id = self.insert_closed(ty);
            self.forms[id] = self.forms[parts[0]];
            id
        } else if let Type::Quantified(_) = ty {
            self.insert_quantified(ty)
        } else if parts.iter().any(|&part| self.is_recursive(part)) {
            self.insert_recursive(ty, normal)
        } else {
            self.insert_finite(ty, normal)
        }
    }

    /// Gives a type an id, if it has none, and no forms.
    fn insert(&mut self, ty: Type) -> TypeId {
        let (index, is_new) = self.interned.insert_full(ty);
        let id = TypeId::new(index);
        if is_new {
            self.forms.push(Forms::of_open(id));
        }
        id
    }

    /// Like [`Types::insert`], for a type whose parts are closed. It finds the free variables.
    pub(super) fn insert_closed(&mut self, ty: Type) -> TypeId {
        let id = self.insert(ty);
        if let Type::Variable(_) = self.written(id) {
            self.variables.add_variable(id);
        } else if !self.variables.is_empty() {
            self.variables.update(id, &self.successors(id), self.written(id).binds());
        }
        id
    }

    /// The meaning of an alias, or the parts of any other type.
    pub(super) fn successors(&self, id: TypeId) -> Vec<TypeId> {
        self.meaning(id).map_or_else(|| self.written(id).parts(), |meaning| vec![meaning])
    }

    pub(super) fn insert_open(&mut self, ty: Type) -> TypeId {
        let id = self.insert(ty);
        self.open.push(id);
        id
    }

    /// The forms of a finite type are finite types too, and are interned before it.
    fn insert_finite(&mut self, ty: Type, normal: Normal) -> TypeId {
        let plain = ty.map(|part| self.plain(part));
        let (normal, plain, canonical) = match normal {
            Normal::Is(normal) => {
                let of_plain = self.plain(normal);
                let plain = (plain != ty).then(|| self.intern_with_normal_form(plain, of_plain));
                (Some(normal), plain, Some(self.canonical(normal)))
            }
            Normal::Itself | Normal::NotYetKnown => {
                let canonical = ty.map(|part| self.canonical(part)).sorted();
                let canonical = (canonical != ty).then(|| self.intern(canonical));
                let canonical = canonical.map(|canonical| self.canonical(canonical));
                (None, (plain != ty).then(|| self.intern(plain)), canonical)
            }
        };
        let id = self.insert_closed(ty);
        let [normal, plain, canonical] = [normal, plain, canonical].map(|form| form.or(Some(id)));
        self.forms[id] = Forms { head: id, plain, normal, canonical, is_recursive: false };
        id
    }

    fn insert_recursive(&mut self, ty: Type, normal: Normal) -> TypeId {
        let id = self.insert_closed(ty);
        let plain = self.plain_trees.classify(id, &self.plain_node(id));
        self.set_plain_form(id, plain);
        self.set_normal_form(id, normal);
        self.settle_newest(id);
        id
    }

    /// Settles the type that was closed last, if it is in normal form and its parts are settled.
    pub(super) fn settle_newest(&mut self, id: TypeId) {
        let is_settled = |part| self.forms[self.unfolded(part)].canonical.is_some();
        if self.forms[id].normal == Some(id) && self.written(id).parts().into_iter().all(is_settled)
        {
            self.unsettled.pop();
            self.set_canonical_form(id);
        }
    }

    /// Closes a recursive type that is no alias. It is then unsettled.
    pub(super) fn set_plain_form(&mut self, id: TypeId, plain: TypeId) {
        let normal = (!matches!(self.written(id), Type::Combined(..))).then_some(id);
        self.forms[id] =
            Forms { head: id, plain: Some(plain), normal, canonical: None, is_recursive: true };
        self.unsettled.insert(id);
    }

    /// A type keeps the first normal form that it is given.
    fn set_normal_form(&mut self, id: TypeId, normal: Normal) {
        self.forms[id].normal = self.forms[id].normal.or(match normal {
            Normal::Itself => Some(id),
            Normal::Is(normal) => Some(normal),
            Normal::NotYetKnown => None,
        });
    }

    /// Settles a type in normal form, whose parts are settled. Its canonical form may be finite
    /// although it is recursive, as that of `Rec X. {X \/ Top}` is.
    pub(super) fn set_canonical_form(&mut self, id: TypeId) {
        if let Type::Quantified(_) = self.written(id) {
            self.forms[id].canonical = Some(self.classify_canonically(id));
            return;
        }
        let sorted = self.written(id).map(|part| self.canonical(self.normal(part))).sorted();
        self.forms[id].canonical =
            Some(match sorted.parts().iter().any(|&p| self.is_recursive(p)) {
                true => self.canonical_trees.classify(id, &self.canonical_node(id)),
                false => self.intern(sorted),
            });
    }

    /// The node that stands for a type in the table of plain forms. A part that has no plain form
    /// yet is on the same cycle, and stands for itself.
    pub(super) fn plain_node(&self, id: TypeId) -> Node<TypeId, Type> {
        let ty = self.written(id);
        let parts = ty.parts().into_iter().map(|part| self.plain(self.unfolded(part))).collect();
        Node { label: ty.label(), parts, is_ordered: true }
    }

    /// Like [`Types::plain_node`], for the table of canonical forms.
    pub(super) fn canonical_node(&self, id: TypeId) -> Node<TypeId, Type> {
        let ty = self.written(id).clone().sorted();
        let part = |part| self.canonical(self.unfolded(self.normal(part)));
        let parts = ty.parts().into_iter().map(part).collect();
        let is_ordered = !matches!(ty, Type::Combined(..));
        Node { label: ty.label(), parts, is_ordered }
    }

    /// The type with its outermost aliases expanded.
    pub fn unfolded(&self, id: TypeId) -> TypeId {
        self.forms[id].head
    }

    /// The type itself, unless it is an intersection or a union that is not in normal form.
    pub fn normal(&self, id: TypeId) -> TypeId {
        let head = self.unfolded(id);
        self.forms[head].normal.filter(|&normal| normal != head).unwrap_or(id)
    }

    pub fn plain(&self, id: TypeId) -> TypeId {
        self.forms[id].plain.unwrap_or(id)
    }

    pub fn canonical(&self, id: TypeId) -> TypeId {
        self.forms[self.unfolded(id)].canonical.unwrap_or(id)
    }

    /// Whether the type is a recursive type or contains one, so that its expansion is infinite.
    pub fn is_recursive(&self, id: TypeId) -> bool {
        self.forms[id].is_recursive
    }

    /// Whether the type is under construction. Nothing can be asked about it yet.
    pub(crate) fn is_open(&self, id: TypeId) -> bool {
        self.forms[id].plain.is_none()
    }

    pub(crate) fn has_normal_form(&self, id: TypeId) -> bool {
        self.forms[self.unfolded(id)].normal.is_some()
    }
}

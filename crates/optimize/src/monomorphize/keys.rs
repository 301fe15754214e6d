//! Chooses which copy a type application or a package asks for.

use std::rc::Rc;

use lsubc_base::{HashMap, Span, Symbol};
use lsubc_stlc::{CoercionId, TermId, TermKind, TypeId, VariableId};

use super::frames::{FrameId, Meaning};
use super::{Cause, Copier, StaysGeneric};

/// How often one type application may build on its own earlier result before its argument counts as
/// growing without end.
const MOST_ROUNDS: usize = 2;

/// What a copy knows about one type variable.
#[derive(Clone)]
pub(super) enum Key {
    Known {
        /// The copy of the coercion to the bound. Its domain is the type. The type alone would not
        /// do, because several source types have one translation.
        coercion: CoercionId,
        /// The type applications that have built the type, each from the result of the one before.
        lineage: Rc<[TermId]>,
    },
    Generic(Cause, Span),
}

/// What tells one key from another.
pub(super) type KeyId = Option<CoercionId>;

impl Key {
    pub fn id(&self) -> KeyId {
        match *self {
            Key::Known { coercion, .. } => Some(coercion),
            Key::Generic(..) => None,
        }
    }
}

/// The label of the case that stands for a key.
pub(super) fn label(key: KeyId) -> Symbol {
    Symbol::new(&key.map_or("[any]".to_owned(), |coercion| format!("[{}]", coercion.as_u32())))
}

/// How often something may be copied, and how often each has been in this attempt.
#[derive(Default)]
struct Allowance {
    most: Option<usize>,
    used: HashMap<TermId, usize>,
}

impl Allowance {
    fn take(&mut self, term: TermId) -> bool {
        let used = self.used.entry(term).or_default();
        *used += 1;
        self.most.is_none_or(|most| *used <= most)
    }

    fn halve(&mut self) {
        let largest = self.used.values().copied().max().unwrap_or(0);
        self.most = Some(self.most.map_or(largest, |most| most.min(largest)) / 2);
    }
}

/// What the attempts so far have found to be too much.
#[derive(Default)]
pub(super) struct Limits {
    /// The type applications and packages that ask for the generic copy.
    generic: HashMap<TermId, Cause>,
    /// How many of those there were when this attempt began.
    known: usize,
    /// The keys that one type application may build from the variables around it. Limiting those
    /// first spares a function like `map`, which has many instances only because its callers do.
    builders: Allowance,
    /// The copies of one type abstraction or opening.
    binders: Allowance,
}

impl Limits {
    pub fn has_changed(&self) -> bool {
        self.generic.len() > self.known
    }

    /// With no allowance left, each term is copied once, so there is no need for a budget.
    pub fn can_tighten(&self) -> bool {
        self.binders.most != Some(0)
    }

    pub fn start_again(&mut self, was_within_budget: bool) {
        if !was_within_budget {
            let allowance =
                if self.builders.most == Some(0) { &mut self.binders } else { &mut self.builders };
            allowance.halve();
        }
        self.known = self.generic.len();
        self.builders.used.clear();
        self.binders.used.clear();
    }
}

impl Copier<'_> {
    /// The key for `site`, which is a type application or a package. `coercion` is the term that
    /// leads from its type argument to the bound.
    pub(super) fn key(&mut self, frame: FrameId, site: TermId, coercion: TermId) -> Key {
        let (source, span) = (self.source, self.source.terms[site].span);
        let mut longest: Option<Rc<[TermId]>> = None;
        for &variable in source.types.free_variables(source.type_of(coercion)) {
            match self.frames.key(frame, variable) {
                Some(Key::Known { lineage, .. }) => {
                    longest =
                        longest.into_iter().chain([lineage.clone()]).max_by_key(|each| each.len())
                }
                Some(generic @ Key::Generic(..)) => return generic.clone(),
                None => return Key::Generic(Cause::UnknownType, span),
            }
        }
        let is_passed_on = matches!(source.terms[coercion].kind, TermKind::Variable(_));
        if let Some(earlier) = longest.take_if(|_| !is_passed_on) {
            if earlier.iter().filter(|&&step| step == site).count() == MOST_ROUNDS {
                self.limits.generic.entry(site).or_insert(Cause::Grows);
            } else if !self.limits.builders.take(site) {
                self.limits.generic.entry(site).or_insert(Cause::Budget);
            }
            longest = Some(earlier.iter().copied().chain([site]).collect());
        }
        if let Some(&cause) = self.limits.generic.get(&site) {
            return Key::Generic(cause, span);
        }
        match self.known_coercion(frame, coercion) {
            Some(coercion) => Key::Known { coercion, lineage: longest.unwrap_or_default() },
            None => Key::Generic(Cause::UnknownType, span),
        }
    }

    /// Whether one more specialised copy of a type abstraction or an opening may be made.
    pub(super) fn may_specialise(&mut self, binder: TermId) -> bool {
        self.limits.binders.take(binder)
    }

    /// Binds a type variable and its coercion `c` in a new copy. Returns the copy of `c`, unless the
    /// key makes it known.
    pub(super) fn bind_key(
        &mut self,
        frame: FrameId,
        (variable, c): (TypeId, VariableId),
        key: &Key,
    ) -> Option<VariableId> {
        self.frames.bind_type(frame, variable, key.clone());
        match key.id() {
            Some(coercion) => {
                self.frames.bind(frame, c, Meaning::Coercion(coercion));
                None
            }
            None => Some(self.bind(frame, c)),
        }
    }

    /// Notes that `binder` has a copy for this key, if that is the generic one.
    pub(super) fn report(&mut self, frame: FrameId, binder: Span, key: &Key) {
        if let Key::Generic(cause, place) = *key
            && binder != Span::default()
        {
            self.generic.entry(binder).or_insert(StaysGeneric {
                name: self.frames.owner(frame),
                span: binder,
                cause,
                place,
            });
        }
    }

    /// A type of the original, as it is in a copy.
    pub(super) fn ty(&mut self, frame: FrameId, ty: TypeId) -> TypeId {
        let substitution = self.substitution(frame, ty);
        self.output.types.substitute(ty, &substitution)
    }

    /// The known types of the free variables of `ty`.
    pub(super) fn substitution(&self, frame: FrameId, ty: TypeId) -> Vec<(TypeId, TypeId)> {
        let known = |&variable: &TypeId| {
            let coercion = self.frames.key(frame, variable)?.id()?;
            Some((variable, self.output.types.plain(self.output.coercions[coercion].from)))
        };
        self.source.types.free_variables(ty).iter().filter_map(known).collect()
    }
}

//! Copies each coercion for the types of its variables, and for its parameters if they are known.

use lsubc_base::EntityRef;
use lsubc_stlc::{Coercion, CoercionId, Erasability, TermId, TermKind, TypeId};

use super::frames::{FrameId, Frames, Meaning};
use super::{Copier, Job};

/// A coercion of the original, the types of its variables, and its arguments or else none of them.
pub(super) type CoercionKey = (CoercionId, Vec<(TypeId, TypeId)>, Vec<CoercionId>);

impl Copier<'_> {
    /// The copy of the coercion that a term denotes, if it is one and all its arguments are known.
    pub(super) fn known_coercion(
        &mut self,
        frame: FrameId,
        mut term: TermId,
    ) -> Option<CoercionId> {
        let mut arguments = Vec::new();
        while let TermKind::Apply { function, argument } = self.source.terms[term].kind {
            arguments.push(self.known_variable(frame, argument)?);
            term = function;
        }
        arguments.reverse();
        let TermKind::Coercion(id) = self.source.terms[term].kind else {
            return self.known_variable(frame, term).filter(|_| arguments.is_empty());
        };
        (arguments.len() == self.source.coercions[id].parameters)
            .then(|| self.coercion(frame, id, arguments))
    }

    pub(super) fn known_variable(&self, frame: FrameId, term: TermId) -> Option<CoercionId> {
        let TermKind::Variable(variable) = self.source.terms[term].kind else { return None };
        let Meaning::Coercion(coercion) = self.frames.meaning(frame, variable)? else {
            return None;
        };
        Some(coercion)
    }

    /// The copy of a coercion. Without `arguments`, it keeps any parameters.
    pub(super) fn coercion(
        &mut self,
        user: FrameId,
        id: CoercionId,
        arguments: Vec<CoercionId>,
    ) -> CoercionId {
        let original = &self.source.coercions[id];
        let ty = self.source.type_of(original.function);
        let key = (id, self.substitution(user, ty), arguments);
        if let Some(&known) = self.coercions.get(&key) {
            return known;
        }
        let frame = self.frames.inside(Frames::ROOT, None);
        for &variable in self.source.types.free_variables(ty) {
            if let Some(key) = self.frames.key(user, variable).cloned() {
                self.frames.bind_type(frame, variable, key);
            }
        }
        let (parameters, inner) = self.source.parameters_of(id);
        let mut erasability = original.erasability;
        for (&parameter, &argument) in parameters.iter().zip(&key.2) {
            self.frames.bind(frame, parameter, Meaning::Coercion(argument));
            erasability = erasability.max(self.output.coercions[argument].erasability);
        }
        let (from, to, parameters) = (
            self.ty(frame, original.from),
            self.ty(frame, original.to),
            parameters.len() - key.2.len(),
        );
        let copy = self.output.coercions.push(Coercion {
            from,
            to,
            parameters,
            erasability,
            function: TermId::new(0),
            judgement: String::new(),
            rule: original.rule,
        });
        self.origins.push(id);
        self.coercions.insert(key, copy);
        self.jobs.push_back(Job::Coercion {
            copy,
            frame,
            function: if parameters == 0 { inner } else { original.function },
        });
        copy
    }

    /// A coercion that is always erased becomes the identity. Any abstraction that passes through it
    /// is then asked for the same keys, whether or not the coercion is called.
    pub(super) fn copy_coercion(&mut self, copy: CoercionId, frame: FrameId, function: TermId) {
        let Coercion { erasability, from, parameters, .. } = self.output.coercions[copy];
        let function = if erasability == Erasability::Always && parameters == 0 {
            let x = self.output.declare("x", from);
            let body = self.variable(x);
            self.lambda(x, body)
        } else {
            self.copy(frame, function)
        };
        self.output.coercions[copy].function = function;
        self.classes.define_coercion(copy, function);
    }
}

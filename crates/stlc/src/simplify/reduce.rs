//! Reductions of the function of a coercion, in place.
//!
//! None copies anything but a variable and its projections, and none drops, repeats or delays an
//! effect. A declared coercion has no effects, so it is dropped if its result is unused, but it is
//! never made to run twice.

use lsubc_base::{HashSet, Primitive, Symbol, descend};

use crate::{Arm, CoercionId, Program, TermId, TermKind, VariableId};

impl Program {
    /// Reduces under a lambda until nothing applies.
    pub(super) fn reduce(&mut self, function: TermId) {
        let body = self.terms[function].kind.subterms()[0];
        while self.pass(body) {}
    }

    /// Reduces each term once or more, from the root down, and says whether any changed.
    fn pass(&mut self, term: TermId) -> bool {
        let mut has_changed = false;
        while let Some(simpler) = self.contract(term) {
            self.overwrite(term, simpler);
            has_changed = true;
        }
        for subterm in self.terms[term].kind.subterms() {
            has_changed |= descend(|| self.pass(subterm));
        }
        has_changed
    }

    fn overwrite(&mut self, place: TermId, term: TermId) {
        self.terms[place].kind = self.terms[term].kind.clone();
    }

    fn contract(&mut self, term: TermId) -> Option<TermId> {
        if let Some(floated) = self.float(term) {
            return Some(floated);
        }
        let simpler = match self.terms[term].kind.clone() {
            TermKind::Apply { function, argument } => match self.terms[function].kind {
                TermKind::Lambda { parameter, body } => self.let_in(parameter, argument, body),
                _ => return None,
            },
            TermKind::Let { variable, value, body } => self.binding(variable, value, body)?,
            TermKind::Project { record, label } => self.projection(record, label)?,
            TermKind::Case { subject, arms, default: None } => {
                let same = self.same_variant(term, subject, &arms);
                same.or_else(|| self.known_case(subject, &arms))?
            }
            TermKind::Lambda { parameter, body } => self.same_function(parameter, body)?,
            TermKind::Record(fields) => self.same_record(term, &fields)?,
            TermKind::Map { coercion, list } if self.is_identity(coercion) => list,
            _ => return None,
        };
        Some(simpler)
    }

    /// Moves a `let` out of what a term evaluates first, where it would hide a redex.
    fn float(&mut self, term: TermId) -> Option<TermId> {
        let (TermKind::Let { value: first, .. }
        | TermKind::Apply { function: first, .. }
        | TermKind::Project { record: first, .. }
        | TermKind::Case { subject: first, .. }) = self.terms[term].kind
        else {
            return None;
        };
        let TermKind::Let { variable, value, body } = self.terms[first].kind else { return None };
        self.overwrite(first, body);
        let rest = self.terms.push(self.terms[term].clone());
        Some(self.let_in(variable, value, rest))
    }

    /// `let variable = value in body` without the `let`, or with one for each field of a record.
    fn binding(&mut self, variable: VariableId, value: TermId, body: TermId) -> Option<TermId> {
        let uses: Vec<_> = self.within(body).filter(|&term| self.is(term, variable)).collect();
        let may_move = match uses[..] {
            _ if self.is_path(value) => true,
            [] => self.is_pure(value),
            [only] => self.may_move(value, only, body),
            _ => false,
        };
        if !may_move {
            return self.split(variable, value, body, uses.len());
        }
        for place in uses {
            let value = self.copy_path(value);
            self.overwrite(place, value);
        }
        Some(body)
    }

    /// Whether `value` may be evaluated at `place`, instead of before the `body` that this is in.
    fn may_move(&self, value: TermId, place: TermId, body: TermId) -> bool {
        if matches!(self.terms[value].kind, TermKind::Lambda { .. } | TermKind::Literal(_)) {
            return true;
        }
        let is_pure = self.is_pure(value);
        let onward = |kind: &TermKind| match kind {
            // No `try` may see a coercion fail, but it must see the failure of a call.
            TermKind::Uncatchable(_) if !is_pure => Vec::new(),
            _ => always_evaluated(kind),
        };
        self.walk(body, onward).any(|term| term == place) && (is_pure || self.is_pure(body))
    }

    /// Binds the fields of a record one by one, if all its `uses` are projections.
    fn split(
        &mut self,
        record: VariableId,
        value: TermId,
        body: TermId,
        uses: usize,
    ) -> Option<TermId> {
        let TermKind::Record(fields) = self.terms[value].kind.clone() else { return None };
        let projections = self.within(body).filter_map(|term| match self.terms[term].kind {
            TermKind::Project { record: from, label } if self.is(from, record) => {
                Some((label, term))
            }
            _ => None,
        });
        let projections: Vec<_> = projections.collect();
        if projections.len() < uses {
            return None;
        }
        Some(fields.into_iter().rfold(body, |body, (label, field)| {
            let variable = self.declare("y", self.type_of(field));
            for &(_, place) in projections.iter().filter(|&&(wanted, _)| wanted == label) {
                self.terms[place].kind = TermKind::Variable(variable);
            }
            self.let_in(variable, field, body)
        }))
    }

    /// `{…, l=t, …}.l` is `t`.
    fn projection(&self, record: TermId, label: Symbol) -> Option<TermId> {
        let TermKind::Record(ref fields) = self.terms[record].kind else { return None };
        let &(_, field) = fields.iter().find(|&&(found, _)| found == label)?;
        fields.iter().all(|&(_, other)| other == field || self.is_pure(other)).then_some(field)
    }

    /// A `case` on an injection is one of its arms. So a `case` on a `case` whose arms inject, each
    /// at a label of its own, is one `case`.
    fn known_case(&mut self, subject: TermId, arms: &[Arm]) -> Option<TermId> {
        let chosen = |this: &Self, term: TermId| match this.terms[term].kind {
            TermKind::Inject { label, payload } => {
                Some((*arms.iter().find(|arm| arm.label == label)?, payload))
            }
            _ => None,
        };
        if let Some((arm, payload)) = chosen(self, subject) {
            return Some(self.let_in(arm.variable, payload, arm.body));
        }
        let TermKind::Case { subject, arms: mut inner, default: None } =
            self.terms[subject].kind.clone()
        else {
            return None;
        };
        let choices: Vec<_> =
            inner.iter().map(|arm| chosen(self, arm.body)).collect::<Option<_>>()?;
        let labels: HashSet<_> = choices.iter().map(|(arm, _)| arm.label).collect();
        if labels.len() < choices.len() {
            return None;
        }
        for (inner, (outer, payload)) in inner.iter_mut().zip(choices) {
            inner.body = self.let_in(outer.variable, payload, outer.body);
        }
        Some(self.case(subject, inner, self.type_of(arms.first()?.body)))
    }

    /// `case v of <lᵢ=x> ⇒ <lᵢ=x>` is `v`, if it has that type.
    fn same_variant(&self, term: TermId, subject: TermId, arms: &[Arm]) -> Option<TermId> {
        let is_kept = |arm: &Arm| {
            matches!(self.terms[arm.body].kind, TermKind::Inject { label, payload }
                if label == arm.label && self.is(payload, arm.variable))
        };
        (self.have_one_type(term, subject) && arms.iter().all(is_kept)).then_some(subject)
    }

    /// `{lᵢ = r.lᵢ}` is `r`, if it has that type.
    fn same_record(&self, term: TermId, fields: &[(Symbol, TermId)]) -> Option<TermId> {
        let source = |&(label, field): &(Symbol, TermId)| match self.terms[field].kind {
            TermKind::Project { record, label: taken } if taken == label => Some(record),
            _ => None,
        };
        let first = source(fields.first()?)?;
        let is_kept = |field| source(field).is_some_and(|other| self.is_same_path(first, other));
        (self.have_one_type(term, first) && fields.iter().all(is_kept)).then_some(first)
    }

    /// `λx. f x` is `f`.
    fn same_function(&self, parameter: VariableId, body: TermId) -> Option<TermId> {
        let TermKind::Apply { function, argument } = self.terms[body].kind else { return None };
        // No type is a part of itself, so the path does not start from the parameter.
        (self.is(argument, parameter) && self.is_path(function)).then_some(function)
    }

    fn is_identity(&self, coercion: CoercionId) -> bool {
        matches!(self.terms[self.coercions[coercion].function].kind,
            TermKind::Lambda { parameter, body } if self.is(body, parameter))
    }

    fn have_one_type(&self, left: TermId, right: TermId) -> bool {
        self.types.same(self.type_of(left), self.type_of(right))
    }

    fn is(&self, term: TermId, variable: VariableId) -> bool {
        matches!(self.terms[term].kind, TermKind::Variable(found) if found == variable)
    }

    /// Whether the term is a variable under any number of projections.
    fn is_path(&self, term: TermId) -> bool {
        self.is_same_path(term, term)
    }

    fn is_same_path(&self, mut left: TermId, mut right: TermId) -> bool {
        loop {
            match (&self.terms[left].kind, &self.terms[right].kind) {
                (
                    &TermKind::Project { record: first, label },
                    &TermKind::Project { record: second, label: other },
                ) if label == other => (left, right) = (first, second),
                (&TermKind::Variable(variable), _) => return self.is(right, variable),
                _ => return false,
            }
        }
    }

    /// Terms form a tree, so each use of a path needs projections of its own.
    fn copy_path(&mut self, term: TermId) -> TermId {
        let mut copy = self.terms[term].clone();
        if let TermKind::Project { record, .. } = &mut copy.kind {
            *record = descend(|| self.copy_path(*record));
        }
        self.terms.push(copy)
    }

    /// Whether evaluating the term does nothing but make a value.
    fn is_pure(&self, root: TermId) -> bool {
        let onward = |kind: &TermKind| match *kind {
            TermKind::Lambda { .. } => Vec::new(),
            _ => kind.subterms(),
        };
        let mut declared = HashSet::default();
        self.walk(root, onward).all(|term| match self.terms[term].kind {
            TermKind::Uncatchable(call) => declared.insert(call),
            TermKind::Apply { .. } => declared.contains(&term),
            TermKind::Primitive { primitive, .. } => {
                matches!(primitive, Primitive::NatToInt | Primitive::IntToFloat)
            }
            TermKind::Variable(_)
            | TermKind::Literal(_)
            | TermKind::Lambda { .. }
            | TermKind::Coerce { .. }
            | TermKind::Map { .. }
            | TermKind::Let { .. }
            | TermKind::Record(_)
            | TermKind::Project { .. }
            | TermKind::Inject { .. }
            | TermKind::Case { .. }
            | TermKind::Absurd(_) => true,
            _ => false,
        })
    }
}

/// The subterms that run exactly once when the term does.
fn always_evaluated(kind: &TermKind) -> Vec<TermId> {
    match *kind {
        TermKind::Lambda { .. } | TermKind::LetRec { .. } | TermKind::Try { .. } => Vec::new(),
        TermKind::Case { subject: first, .. }
        | TermKind::ListCase { subject: first, .. }
        | TermKind::If { condition: first, .. } => vec![first],
        _ => kind.subterms(),
    }
}

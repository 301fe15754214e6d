//! Writes the terms that [choose](super::choices) among copies by key, once all the keys are known.

use lsubc_base::Quantifier;
use lsubc_stlc::{Arm, TermId, TermKind, TypeId};

use super::Copier;
use super::choices::{Branch, Choice, Choices, Form, Use};
use super::keys::{KeyId, label};

impl Copier<'_> {
    /// Puts the real terms in the place of the placeholders.
    pub(super) fn finish_choices(&mut self) {
        let Choices { all, uses } = std::mem::take(&mut self.choices);
        let mut finished: Vec<_> = all
            .into_iter()
            .map(|(_, choice)| (choice.placeholder, self.finish_choice(choice)))
            .collect();
        for (placeholder, role) in uses {
            let ty = self.output.type_of(placeholder);
            let term = match role {
                Use::Instance(function, _) if self.has_one_key(function, Quantifier::All) => {
                    function
                }
                Use::Instance(function, key) => {
                    let unit = self.output.unit();
                    let argument = self.output.inject(label(key), unit, TypeId::UNIT);
                    let chosen = self.output.term(TermKind::Apply { function, argument }, ty);
                    self.payload(chosen, &[key], ty)
                }
                Use::Pack(contents, _) if self.has_one_key(placeholder, Quantifier::Some) => {
                    contents
                }
                Use::Pack(contents, key) => self.output.inject(label(key), contents, ty),
                Use::Contents(package, _) if self.has_one_key(package, Quantifier::Some) => package,
                Use::Contents(package, keys) => self.payload(package, &keys, ty),
            };
            finished.push((placeholder, term));
        }
        // A sequence of one term stands for that term, which may itself be a placeholder still.
        for (placeholder, term) in finished {
            self.output.terms[placeholder].kind = TermKind::Sequence(vec![term]);
        }
    }

    fn finish_choice(&mut self, choice: Choice) -> TermId {
        let Choice { placeholder, form, specialised, generic, others, .. } = choice;
        let ty = self.output.type_of(placeholder);
        let only = generic
            .or(specialised.first().map(|&(_, copy)| copy))
            .filter(|_| specialised.len() + others.len() == 1);
        let contents = |copy: Branch| copy.contents.expect("an opening binds the contents");
        let Form::Opening(package) = form else {
            return only.map_or_else(
                || self.selector(specialised, generic, &others, ty),
                |copy| copy.body,
            );
        };
        if let Some(copy) = only {
            return self.output.let_in(contents(copy), package, copy.body);
        }
        let subject = self.output.declare("package", self.output.type_of(package));
        let default = generic.map(|copy| {
            let package = self.output.variable(subject);
            let pair = self.payload(package, &others, ty);
            self.output.let_in(contents(copy), pair, copy.body)
        });
        let arms = specialised.into_iter().map(|(key, copy)| Arm {
            label: label(key),
            variable: contents(copy),
            body: copy.body,
        });
        let tested = self.output.variable(subject);
        let body = self.case(tested, arms.collect(), default, ty);
        self.output.let_in(subject, package, body)
    }

    /// The function that gives the instance of an abstraction for a key.
    fn selector(
        &mut self,
        specialised: Vec<(KeyId, Branch)>,
        generic: Option<Branch>,
        others: &[KeyId],
        ty: TypeId,
    ) -> TermId {
        let [key, shared] = ["key", "generic"].map(|name| self.output.declare(name, TypeId::UNIT));
        let mut instances: Vec<_> =
            specialised.into_iter().map(|(key, copy)| (key, copy.body)).collect();
        instances.extend(others.iter().map(|&key| (key, self.output.variable(shared))));
        let arms = instances.into_iter().map(|(key, instance)| Arm {
            label: label(key),
            variable: self.output.declare("_", TypeId::UNIT),
            body: self.output.inject(label(key), instance, ty),
        });
        let (arms, subject) = (arms.collect(), self.output.variable(key));
        let body = self.case(subject, arms, None, ty);
        let body = generic.map_or(body, |copy| self.output.let_in(shared, copy.body, body));
        self.output.term(TermKind::Lambda { parameter: key, body }, ty)
    }

    /// What a variant holds, if it is known to have the label of one of some keys.
    fn payload(&mut self, subject: TermId, keys: &[KeyId], ty: TypeId) -> TermId {
        let arms = keys.iter().map(|&key| {
            let variable = self.output.declare("chosen", ty);
            Arm { label: label(key), variable, body: self.output.variable(variable) }
        });
        let arms = arms.collect();
        self.case(subject, arms, None, ty)
    }

    fn case(
        &mut self,
        subject: TermId,
        arms: Vec<Arm>,
        default: Option<TermId>,
        ty: TypeId,
    ) -> TermId {
        let is_empty = arms.is_empty() && default.is_none();
        self.output.term(
            if is_empty {
                TermKind::Absurd(subject)
            } else {
                TermKind::Case { subject, arms, default }
            },
            ty,
        )
    }

    fn has_one_key(&mut self, term: TermId, quantifier: Quantifier) -> bool {
        self.classes.keys(term, quantifier).take(2).count() == 1
    }
}

//! Random declarative derivations of a program, with subsumption at other places.
//!
//! What a program can observe stays as the algorithm chose it: the signature of each operator, and
//! the types of lambdas, cells and variables. So does the form in which an elimination sees a `Bot`,
//! an intersection or a union, which is how a call chooses its branch.

use lsubc_base::{Symbol, descend};

use super::between::Chance;
use crate::{Constructor, DerivationId, Fields, Program, Rule, SubId, SubRule, Type, TypeId};

/// Gives each command a new derivation, chosen by the seed. The old ones stay in the arena, so
/// putting back the old commands undoes it.
pub fn vary(program: &mut Program, seed: u64) {
    let mut chance = Chance::new(seed);
    program.rewrite_commands(|program, root| Variation { program, chance: &mut chance }.vary(root));
}

struct Variation<'a> {
    program: &'a mut Program,
    chance: &'a mut Chance,
}

impl Variation<'_> {
    /// A new derivation with the same conclusion.
    fn vary(&mut self, id: DerivationId) -> DerivationId {
        let varied = descend(|| match self.program.as_subsumption(id) {
            Some((term, subtyping)) => self.subsumption(term, subtyping),
            None => {
                let moved = self.chance.one_in(3).then(|| self.widen_subject(id)).flatten();
                self.premises(moved.unwrap_or(id))
            }
        });
        if !self.chance.one_in(24) {
            return varied;
        }
        let same = self.program.relation.reflexive(self.program.type_of(varied));
        self.raise(varied, same)
    }

    fn premises(&mut self, id: DerivationId) -> DerivationId {
        let rule = &self.program.derivations[id].rule;
        let mut rule =
            rule.map_subtypings(|part| self.chance.rederive(&mut self.program.relation, part));
        rule.for_each_premise(|premise| *premise = self.vary(*premise));
        self.program.step(id, rule, self.program.type_of(id))
    }

    fn raise(&mut self, term: DerivationId, subtyping: SubId) -> DerivationId {
        let subtyping = self.chance.rederive(&mut self.program.relation, subtyping);
        self.program.subsume(term, subtyping)
    }

    fn subsumption(&mut self, term: DerivationId, subtyping: SubId) -> DerivationId {
        if self.chance.one_in(2)
            && let Some(pushed) = self.push_up(term, subtyping)
        {
            return self.premises(pushed);
        }
        if self.chance.one_in(4)
            && let Some((first, second)) = self.chance.halves(&mut self.program.relation, subtyping)
        {
            let halfway = self.subsumption(term, first);
            return self.raise(halfway, second);
        }
        let term = self.vary(term);
        self.raise(term, subtyping)
    }

    /// Moves a T-Sub from under the last rule of `term` to over it.
    fn push_up(&mut self, term: DerivationId, subtyping: SubId) -> Option<DerivationId> {
        let rule = match self.program.derivations[term].rule.clone() {
            rule if !rule.results().is_empty() => {
                rule.map_results(|result| self.program.subsume(result, subtyping))
            }
            Rule::Application { function, argument } => {
                let domain = self.program.relation.reflexive(self.program.type_of(argument));
                Rule::Application { function: self.wrap(function, domain, subtyping)?, argument }
            }
            Rule::Projection { record, label } => {
                Rule::Projection { record: self.narrow(record, label, subtyping)?, label }
            }
            Rule::Record(fields) => Rule::Record(self.raise_fields(fields, subtyping)?),
            _ => return None,
        };
        Some(self.program.step(term, rule, self.program.relation[subtyping].sup))
    }

    /// T-Sub on what an elimination takes apart, unless the algorithm has chosen a form for it.
    fn raise_subject(&mut self, subject: DerivationId, subtyping: SubId) -> Option<DerivationId> {
        let is_free = self.program.as_subsumption(subject).is_none();
        is_free.then(|| self.program.subsume(subject, subtyping))
    }

    fn wrap(
        &mut self,
        function: DerivationId,
        domain: SubId,
        result: SubId,
    ) -> Option<DerivationId> {
        let arrow = self.program.relation.arrow_from(domain, result);
        self.raise_subject(function, arrow)
    }

    /// The record with only one field, which `field` raises.
    fn narrow(
        &mut self,
        record: DerivationId,
        label: Symbol,
        field: SubId,
    ) -> Option<DerivationId> {
        let (wide, relation) = (self.program.type_of(record), &mut self.program.relation);
        let narrow = Type::Record(Fields::from_iter([(label, relation[field].sup)]));
        let narrow = relation.types.intern(narrow);
        let narrowing = relation.conclude(wide, narrow, SubRule::Record(vec![field]));
        self.raise_subject(record, narrowing)
    }

    /// Each field under its own premise of a subtyping in depth. A declared coercion stays outside:
    /// were it to fail, the effects of the later fields would be lost.
    fn raise_fields(
        &mut self,
        fields: Vec<(Symbol, DerivationId)>,
        subtyping: SubId,
    ) -> Option<Vec<(Symbol, DerivationId)>> {
        let relation = &self.program.relation;
        let SubRule::Record(premises) = relation[subtyping].rule.clone() else { return None };
        let wanted = relation.labelled(relation[subtyping].sup);
        let is_depth = wanted.labels().eq(fields.iter().map(|&(label, _)| label));
        if !is_depth || relation.runs_declared(subtyping) {
            return None;
        }
        let raise = |((label, field), premise)| (label, self.program.subsume(field, premise));
        Some(fields.into_iter().zip(premises).map(raise).collect())
    }

    /// Raises what an elimination takes apart, to no more than the elimination needs.
    fn widen_subject(&mut self, id: DerivationId) -> Option<DerivationId> {
        let ty = self.program.type_of(id);
        let rule = match self.program.derivations[id].rule {
            // The function is coerced to take the argument, instead of the argument to fit it.
            Rule::Application { function, argument } => {
                let (argument, domain) = self.program.as_subsumption(argument)?;
                let result = self.program.relation.reflexive(ty);
                Rule::Application { function: self.wrap(function, domain, result)?, argument }
            }
            Rule::Projection { .. } => {
                let same = self.program.relation.reflexive(ty);
                return self.push_up(id, same);
            }
            Rule::Deref(cell) => Rule::Deref(self.view(cell, Constructor::Source, ty)?),
            Rule::Assign { cell, value } => {
                let value = self.program.unsubsumed(value);
                let cell = self.view(cell, Constructor::Sink, self.program.type_of(value))?;
                Rule::Assign { cell, value }
            }
            _ => return None,
        };
        Some(self.program.step(id, rule, ty))
    }

    fn view(
        &mut self,
        cell: DerivationId,
        view: Constructor,
        contents: TypeId,
    ) -> Option<DerivationId> {
        let ty = self.program.relation.types.apply(view, contents);
        let subtyping = self.program.relation.runnable(self.program.type_of(cell), ty)?;
        self.raise_subject(cell, subtyping)
    }
}

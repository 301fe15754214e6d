//! Random declarative derivations of a program, with subsumption at other places.
//!
//! What a program can observe stays as the algorithm chose it: the signature of each operator, and
//! the types of lambdas, cells and variables.

use lsubc_base::descend;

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
        let mut rule = self.program.derivations[id].rule.clone();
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
        let program = &mut *self.program;
        let ty = program.relation[subtyping].sup;
        let rule = match (
            program.derivations[term].rule.clone(),
            program.relation[subtyping].rule.clone(),
        ) {
            (rule, _) if !rule.results().is_empty() => {
                rule.map_results(|result| program.subsume(result, subtyping))
            }
            (Rule::Application { function, argument }, _) => {
                let domain = program.relation.reflexive(program.type_of(argument));
                let arrow = program.relation.arrow_from(domain, subtyping);
                Rule::Application { function: program.subsume(function, arrow), argument }
            }
            (Rule::Projection { record, label }, _) => {
                let narrow =
                    program.relation.types.intern(Type::Record(Fields::from_iter([(label, ty)])));
                let narrowing = program.relation.conclude(
                    program.type_of(record),
                    narrow,
                    SubRule::Record(vec![subtyping]),
                );
                Rule::Projection { record: program.subsume(record, narrowing), label }
            }
            (Rule::Record(fields), SubRule::Record(premises))
                if program
                    .relation
                    .labelled(ty)
                    .labels()
                    .eq(fields.iter().map(|&(label, _)| label)) =>
            {
                let fields = fields.into_iter().zip(premises);
                Rule::Record(
                    fields
                        .map(|((label, field), premise)| (label, program.subsume(field, premise)))
                        .collect(),
                )
            }
            _ => return None,
        };
        Some(program.step(term, rule, ty))
    }

    /// Raises what an elimination takes apart, to no more than the elimination needs.
    fn widen_subject(&mut self, id: DerivationId) -> Option<DerivationId> {
        let ty = self.program.type_of(id);
        let rule = match self.program.derivations[id].rule {
            // The function is coerced to take the argument, instead of the argument to fit it.
            Rule::Application { function, argument } => {
                let (argument, domain) = self.program.as_subsumption(argument)?;
                let result = self.program.relation.reflexive(ty);
                let arrow = self.program.relation.arrow_from(domain, result);
                Rule::Application { function: self.program.subsume(function, arrow), argument }
            }
            Rule::Projection { .. } => {
                let same = self.program.relation.reflexive(ty);
                return self.push_up(id, same);
            }
            Rule::Deref(cell) => Rule::Deref(self.view(cell, Constructor::Source, ty)?),
            Rule::Assign { cell, value } => {
                let value = self.program.unsubsumed(value);
                Rule::Assign {
                    cell: self.view(cell, Constructor::Sink, self.program.type_of(value))?,
                    value,
                }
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
        Some(self.program.subsume(cell, subtyping))
    }
}

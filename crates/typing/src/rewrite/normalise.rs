//! Pushing T-Sub down a typing derivation until it stands only where the algorithm has it: on an
//! argument, a branch, or a term whose type is given (section 16.2).
//!
//! Each rewrite keeps the conclusion of the step that it replaces, so the whole program is valid
//! after every one.

use std::mem;

use lsubc_base::{HashMap, HashSet, Span, Symbol, descend};

use super::transitivity::Redex;
use crate::{Constructor, DerivationId, Fields, Program, Rule, SubId, SubRule, Type, TypeId};

/// One rewrite, as it is reported.
#[derive(Clone, Copy, Debug)]
pub struct Rewrite {
    pub name: &'static str,
    /// The term whose derivation it changed.
    pub span: Span,
    pub change: Change,
}

/// Two derivations with one conclusion.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// The next rewrite may alter these two and their premises.
    Typing {
        before: DerivationId,
        after: DerivationId,
    },
    Subtyping {
        before: SubId,
        after: SubId,
    },
}

/// Rewrites every derivation of a program in place, and calls `observe` after each rewrite.
pub fn normalise(program: &mut Program, mut observe: impl FnMut(&Program, Rewrite)) {
    program.rewrite_commands(|program, root| {
        let (done, settled) = Default::default();
        Normaliser { program, observe: &mut observe, done, settled }.normalise(root);
        root
    });
}

struct Normaliser<'a> {
    program: &'a mut Program,
    observe: &'a mut dyn FnMut(&Program, Rewrite),
    /// The derivations of each kind in which no rewrite applies.
    done: HashSet<DerivationId>,
    settled: HashSet<SubId>,
}

/// The name of a rewrite, and the step that it makes.
type Move = (&'static str, DerivationId);

impl Normaliser<'_> {
    fn normalise(&mut self, id: DerivationId) {
        while !self.done.contains(&id) {
            for premise in self.program.derivations[id].rule.premises() {
                descend(|| self.normalise(premise));
            }
            while self.rewrite_subtyping(id) {}
            let Some((name, new)) = self.next_move(id) else {
                self.done.insert(id);
                return;
            };
            let rule = self.program.derivations[new].rule.clone();
            let old = mem::replace(&mut self.program.derivations[id].rule, rule);
            let before = self.program.step(id, old, self.program.type_of(id));
            self.report(id, name, Change::Typing { before, after: id });
        }
    }

    /// Makes one rewrite in the subtyping premises of a step, if any applies.
    fn rewrite_subtyping(&mut self, id: DerivationId) -> bool {
        let Program { relation, derivations, .. } = &mut *self.program;
        let rule = &mut derivations[id].rule;
        let redex =
            rule.subtypings().into_iter().find_map(|id| relation.redex(id, &mut self.settled));
        let Some(Redex { name, before, after }) = redex else { return false };
        let mut done = HashMap::from_iter([(before, after)]);
        *rule = rule.map_subtypings(|id| relation.substitute(id, &mut done, &self.settled));
        self.report(id, name, Change::Subtyping { before, after });
        true
    }

    fn report(&mut self, id: DerivationId, name: &'static str, change: Change) {
        let span = self.program.derivations[id].span;
        (self.observe)(self.program, Rewrite { name, span, change });
    }

    fn next_move(&mut self, id: DerivationId) -> Option<Move> {
        match self.program.derivations[id].rule.clone() {
            Rule::Subsumption { term, subtyping } => self.subsumption(term, subtyping),
            Rule::Application { function, argument } => self.application(id, function, argument),
            Rule::Record(_) | Rule::Variant { .. } => self.construction(id),
            Rule::Projection { record, label } => self.projection(id, record, label),
            Rule::Deref(cell) => {
                let (cell, contents) = self.viewed(cell)?;
                Some(("T-Sub moves below T-Deref", self.below(id, Rule::Deref(cell), contents)))
            }
            Rule::Assign { cell, value } => {
                let (cell, contents) = self.viewed(cell)?;
                let rule = Rule::Assign { cell, value: self.program.subsume(value, contents) };
                let step = self.program.step(id, rule, TypeId::UNIT);
                Some(("T-Sub moves from the cell to the value", step))
            }
            rule => self.branches(id, &rule),
        }
    }

    fn projection(
        &mut self,
        id: DerivationId,
        record: DerivationId,
        label: Symbol,
    ) -> Option<Move> {
        let (record, subtyping) = self.program.as_subsumption(record)?;
        let relation = &self.program.relation;
        let SubRule::Record(ref premises) = relation[subtyping].rule else { return None };
        let field = premises[relation.labelled(relation[subtyping].sup).position(label)?];
        let step = self.below(id, Rule::Projection { record, label }, field);
        Some(("T-Sub moves below T-Proj", step))
    }

    /// The rule at the subtype of `subtyping`, and T-Sub below it.
    fn below(&mut self, id: DerivationId, rule: Rule, subtyping: SubId) -> DerivationId {
        let step = self.program.step(id, rule, self.program.relation[subtyping].sub);
        self.program.subsume(step, subtyping)
    }

    fn subsumption(&mut self, term: DerivationId, subtyping: SubId) -> Option<Move> {
        if self.program.relation[subtyping].rule == SubRule::Reflexive {
            return Some(("T-Sub by S-Refl does nothing", term));
        }
        let (inner, first) = self.program.as_subsumption(term)?;
        let both = self.program.relation.chain(first, subtyping);
        Some(("two uses of T-Sub are one, by S-Trans", self.program.subsume(inner, both)))
    }

    /// Half of an S-Arrow goes to the argument, where it stays, and half goes on down.
    fn application(
        &mut self,
        id: DerivationId,
        function: DerivationId,
        argument: DerivationId,
    ) -> Option<Move> {
        let (function, subtyping) = self.program.as_subsumption(function)?;
        let SubRule::Arrow { domain, result } = self.program.relation[subtyping].rule else {
            return None;
        };
        let rule = Rule::Application { function, argument: self.program.subsume(argument, domain) };
        Some((
            "T-Sub moves from the function to its argument and below T-App",
            self.below(id, rule, result),
        ))
    }

    fn construction(&mut self, id: DerivationId) -> Option<Move> {
        let mut rule = self.program.derivations[id].rule.clone();
        rule.premises().into_iter().find_map(|part| self.program.as_subsumption(part))?;
        let mut premises = Vec::new();
        rule.for_each_premise(|part| {
            let unchanged = (*part, self.program.relation.reflexive(self.program.type_of(*part)));
            let (term, subtyping) = self.program.as_subsumption(*part).unwrap_or(unchanged);
            *part = term;
            premises.push(subtyping);
        });
        let (sup, relation) = (self.program.type_of(id), &mut self.program.relation);
        let parts: Fields = relation
            .labelled(sup)
            .labels()
            .zip(premises.iter().map(|&premise| relation[premise].sub))
            .collect();
        let (name, sub, depth) = match rule {
            Rule::Record(_) => {
                ("T-Sub moves below T-Rcd", Type::Record(parts), SubRule::Record(premises))
            }
            _ => ("T-Sub moves below T-Variant", Type::Variant(parts), SubRule::Variant(premises)),
        };
        let sub = relation.types.intern(sub);
        let depth = relation.conclude(sub, sup, depth);
        Some((name, self.below(id, rule, depth)))
    }

    /// A cell under a T-Sub that only makes it a view, and the subtyping of the contents.
    fn viewed(&mut self, cell: DerivationId) -> Option<(DerivationId, SubId)> {
        let (cell, subtyping) = self.program.as_subsumption(cell)?;
        let relation = &mut self.program.relation;
        let contents = match relation[subtyping].rule {
            SubRule::Covariant(premise)
            | SubRule::Contravariant(premise)
            | SubRule::ViewDepth(premise) => premise,
            SubRule::View => {
                let contents =
                    relation.types.argument(relation[subtyping].sub, Constructor::Ref)?;
                relation.reflexive(contents)
            }
            _ => return None,
        };
        Some((cell, contents))
    }

    /// Branches are raised only as far as their join. For a `let` or a sequence, which has one, that
    /// is not at all.
    fn branches(&mut self, id: DerivationId, rule: &Rule) -> Option<Move> {
        let program = &mut *self.program;
        let mut results = rule.results();
        results.sort_by_key(|&result| program.derivations[result].span);
        let (_, moved) = results.iter().find_map(|&result| program.as_subsumption(result))?;
        if let [only] = results[..] {
            let rule = rule.map_results(|_| program.unsubsumed(only));
            return Some(("T-Sub moves below a rule with one result", self.below(id, rule, moved)));
        }
        let types: Vec<_> =
            results.iter().map(|&result| program.type_of(program.unsubsumed(result))).collect();
        let join = types.iter().fold(TypeId::BOT, |join, &ty| program.relation.join(join, ty));
        let rest = program.relation.runnable(join, program.type_of(id))?;
        if program.relation[rest].rule == SubRule::Reflexive {
            return None;
        }
        let raises = types.iter().map(|&ty| program.relation.runnable(ty, join));
        let raises: HashMap<_, _> =
            results.iter().copied().zip(raises.collect::<Option<Vec<_>>>()?).collect();
        let rule =
            rule.map_results(|result| program.subsume(program.unsubsumed(result), raises[&result]));
        Some((
            "branches rise only to their join, and T-Sub moves below",
            self.below(id, rule, rest),
        ))
    }
}

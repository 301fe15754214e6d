//! Pushes T-Sub down a typing derivation until it stands only where the algorithm has it: on an
//! argument, a branch, or a term whose type is given (section 16.2).
//!
//! Each rewrite keeps the conclusion of the step that it replaces, so the whole program is valid
//! after every rewrite.

use std::mem;

use lsubc_base::{HashMap, HashSet, Span, Symbol, descend};
use lsubc_typing::{
    Constructor, DerivationId, Fields, Program, Rule, SubId, SubRule, Type, TypeId, Unpacking,
};

use crate::transitivity::{Redex, Reducer};
use crate::{algorithmic_subtyping, rewrite_commands};

/// One rewrite, as it is reported.
#[derive(Clone, Copy, Debug)]
pub struct Rewrite {
    pub name: &'static str,
    /// The term whose derivation the rewrite changed.
    pub span: Span,
    pub change: Change,
}

/// A derivation before and after a rewrite. Both have the same conclusion.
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
    rewrite_commands(program, |program, axioms, root| {
        let (done, settled) = Default::default();
        Normaliser { program, axioms, observe: &mut observe, done, settled }.normalise(root);
        root
    });
}

struct Normaliser<'a> {
    program: &'a mut Program,
    /// How many axioms are declared above the command.
    axioms: usize,
    observe: &'a mut dyn FnMut(&Program, Rewrite),
    /// The typing derivations in which no rewrite applies.
    done: HashSet<DerivationId>,
    /// The subtyping derivations in which no rewrite applies.
    settled: HashSet<SubId>,
}

/// The name of a rewrite, and the derivation that it produces.
type TypingRewrite = (&'static str, DerivationId);

impl Normaliser<'_> {
    fn normalise(&mut self, id: DerivationId) {
        while !self.done.contains(&id) {
            for premise in self.program.derivations[id].rule.premises() {
                descend(|| self.normalise(premise));
            }
            while self.rewrite_subtyping(id) {}
            let Some((name, new)) = self.next_rewrite(id) else {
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
        let (rule, mut reducer) =
            (&mut derivations[id].rule, Reducer { relation, axioms: self.axioms });
        let redex =
            rule.subtypings().into_iter().find_map(|id| reducer.redex(id, &mut self.settled));
        let Some(Redex { name, before, after }) = redex else { return false };
        let mut done = HashMap::from_iter([(before, after)]);
        *rule = rule.map_subtypings(|id| reducer.substitute(id, &mut done, &self.settled));
        self.report(id, name, Change::Subtyping { before, after });
        true
    }

    fn report(&mut self, id: DerivationId, name: &'static str, change: Change) {
        let span = self.program.derivations[id].span;
        (self.observe)(self.program, Rewrite { name, span, change });
    }

    fn next_rewrite(&mut self, id: DerivationId) -> Option<TypingRewrite> {
        match self.program.derivations[id].rule.clone() {
            Rule::Subsumption { term, subtyping } => self.subsumption(term, subtyping),
            Rule::Application { function, argument } => self.application(id, function, argument),
            Rule::Record(_) => Some((
                "T-Sub moves below T-Rcd",
                self.construction(id, Type::Record, SubRule::Record)?,
            )),
            Rule::Variant { .. } => Some((
                "T-Sub moves below T-Variant",
                self.construction(id, Type::Variant, SubRule::Variant)?,
            )),
            Rule::Projection { record, label } => self.projection(id, record, label),
            Rule::Deref(cell) => {
                let (cell, contents) = self.cell_under_view(cell)?;
                Some((
                    "T-Sub moves below T-Deref",
                    self.subsume_below(id, Rule::Deref(cell), contents),
                ))
            }
            Rule::Assign { cell, value } => {
                let (cell, contents) = self.cell_under_view(cell)?;
                let rule = Rule::Assign { cell, value: self.program.subsume(value, contents) };
                let step = self.program.step(id, rule, TypeId::UNIT);
                Some(("T-Sub moves from the cell to the value", step))
            }
            rule @ (Rule::Let { .. }
            | Rule::LetRec { .. }
            | Rule::Sequence(_)
            | Rule::If { .. }
            | Rule::Case { .. }
            | Rule::ListCase { .. }
            | Rule::Test { .. }
            | Rule::Try { .. }) => self.branches(id, &rule),
            Rule::Unpack { unpacking, body } => self.unpack(id, unpacking, body),
            Rule::Variable(_)
            | Rule::Literal(_)
            | Rule::Constant(_)
            | Rule::Primitive { .. }
            | Rule::Abstraction { .. }
            | Rule::Overload { .. }
            | Rule::Fix(_)
            | Rule::Ascription(_)
            | Rule::And(..)
            | Rule::Or(..)
            | Rule::Ref(_)
            | Rule::List(_)
            | Rule::Operation { .. }
            | Rule::Wrap(_)
            | Rule::Unwrap(_)
            | Rule::Cast { .. }
            | Rule::Error
            | Rule::Inert
            | Rule::TypeAbstraction { .. }
            | Rule::TypeApplication { .. }
            | Rule::Pack { .. }
            | Rule::Unreachable(_) => None,
        }
    }

    fn projection(
        &mut self,
        id: DerivationId,
        record: DerivationId,
        label: Symbol,
    ) -> Option<TypingRewrite> {
        let (record, subtyping) = self.program.as_subsumption(record)?;
        let relation = &self.program.relation;
        let SubRule::Record(premises) = relation.rule_under_cycle(subtyping) else { return None };
        let field = premises[relation.types.labelled(relation[subtyping].sup).position(label)?];
        let step = self.subsume_below(id, Rule::Projection { record, label }, field);
        Some(("T-Sub moves below T-Proj", step))
    }

    /// T-Sub stays on the body of T-Unpack if it is what keeps the hidden type from escaping.
    fn unpack(
        &mut self,
        id: DerivationId,
        unpacking: Unpacking,
        body: DerivationId,
    ) -> Option<TypingRewrite> {
        let (body, subtyping) = self.program.as_subsumption(body)?;
        let hidden = self.program.bindings[unpacking.variable].ty;
        if self.program.types().mentions(self.program.type_of(body), hidden) {
            return None;
        }
        Some((
            "T-Sub moves below T-Unpack",
            self.subsume_below(id, Rule::Unpack { unpacking, body }, subtyping),
        ))
    }

    /// Concludes `rule` at the subtype of `subtyping`, and then applies T-Sub.
    fn subsume_below(&mut self, id: DerivationId, rule: Rule, subtyping: SubId) -> DerivationId {
        let step = self.program.step(id, rule, self.program.relation[subtyping].sub);
        self.program.subsume(step, subtyping)
    }

    fn subsumption(&mut self, term: DerivationId, subtyping: SubId) -> Option<TypingRewrite> {
        if self.program.relation[subtyping].rule == SubRule::Reflexive {
            return Some(("T-Sub by S-Refl does nothing", term));
        }
        let (inner, first) = self.program.as_subsumption(term)?;
        let both = self.program.relation.chain(first, subtyping);
        Some(("two uses of T-Sub are one, by S-Trans", self.program.subsume(inner, both)))
    }

    /// Splits an S-Arrow on the function. Its domain premise moves to the argument, where it stays.
    /// Its result premise moves below the application.
    fn application(
        &mut self,
        id: DerivationId,
        function: DerivationId,
        argument: DerivationId,
    ) -> Option<TypingRewrite> {
        let (function, subtyping) = self.program.as_subsumption(function)?;
        let SubRule::Arrow { domain, result } = *self.program.relation.rule_under_cycle(subtyping)
        else {
            return None;
        };
        let rule = Rule::Application { function, argument: self.program.subsume(argument, domain) };
        Some((
            "T-Sub moves from the function to its argument and below T-App",
            self.subsume_below(id, rule, result),
        ))
    }

    /// Moves T-Sub from the parts of a record or a variant to the whole. `make_type` and
    /// `make_rule` build the type and the subtyping rule of that form.
    fn construction(
        &mut self,
        id: DerivationId,
        make_type: fn(Fields) -> Type,
        make_rule: fn(Vec<SubId>) -> SubRule,
    ) -> Option<DerivationId> {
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
            .types
            .labelled(sup)
            .labels()
            .zip(premises.iter().map(|&premise| relation[premise].sub))
            .collect();
        let sub = relation.types.intern(make_type(parts));
        let depth = relation.conclude(sub, sup, make_rule(premises));
        Some(self.subsume_below(id, rule, depth))
    }

    /// If `cell` ends in a T-Sub to a view, returns the premise of that T-Sub and the subtyping of
    /// the contents.
    fn cell_under_view(&mut self, cell: DerivationId) -> Option<(DerivationId, SubId)> {
        let (cell, subtyping) = self.program.as_subsumption(cell)?;
        let relation = &mut self.program.relation;
        let contents = match *relation.rule_under_cycle(subtyping) {
            SubRule::Covariant(premise)
            | SubRule::Contravariant(premise)
            | SubRule::ViewDepth(premise) => premise,
            SubRule::View => {
                let contents =
                    relation.types.argument(relation[subtyping].sub, Constructor::Ref)?;
                relation.reflexive(contents)
            }
            SubRule::Reflexive
            | SubRule::Transitive(..)
            | SubRule::Top
            | SubRule::Bot
            | SubRule::Axiom(_)
            | SubRule::Arrow { .. }
            | SubRule::Record(_)
            | SubRule::RecordWidth
            | SubRule::RecordDepth(_)
            | SubRule::RecordPermutation
            | SubRule::Variant(_)
            | SubRule::VariantWidth
            | SubRule::VariantDepth(_)
            | SubRule::VariantPermutation
            | SubRule::Invariant(..)
            | SubRule::Part(_)
            | SubRule::PartDepth(..)
            | SubRule::AllParts(_)
            | SubRule::Distribute
            | SubRule::Variable
            | SubRule::Promotion(_)
            | SubRule::Quantified { .. }
            | SubRule::Merge(_)
            | SubRule::Side(_)
            | SubRule::SideDepth(..)
            | SubRule::AllSides(_)
            | SubRule::Recursion(..)
            | SubRule::Assumption(_)
            | SubRule::Normalise(_) => return None,
        };
        Some((cell, contents))
    }

    /// Raises the branches of a rule only as far as their join, and moves the rest of the subtyping
    /// below the rule. A `let` or a sequence has a single result, which is not raised at all.
    fn branches(&mut self, id: DerivationId, rule: &Rule) -> Option<TypingRewrite> {
        let program = &mut *self.program;
        let mut results = rule.results();
        results.sort_by_key(|&result| program.derivations[result].span);
        let (_, moved) = results.iter().find_map(|&result| program.as_subsumption(result))?;
        if let [only] = results[..] {
            let rule = rule.map_results(|_| program.unsubsumed(only));
            return Some((
                "T-Sub moves below a rule with one result",
                self.subsume_below(id, rule, moved),
            ));
        }
        let types: Vec<_> =
            results.iter().map(|&result| program.type_of(program.unsubsumed(result))).collect();
        let join = program.relation.attempt(self.axioms, &types, |solver| {
            types.iter().try_fold(TypeId::BOT, |join, &ty| solver.join(join, ty))
        })?;
        let whole = program.type_of(id);
        let rest = algorithmic_subtyping(&mut program.relation, self.axioms, join, whole)?;
        if program.relation[rest].rule == SubRule::Reflexive {
            return None;
        }
        let raises = types
            .iter()
            .map(|&ty| algorithmic_subtyping(&mut program.relation, self.axioms, ty, join));
        let raises: HashMap<_, _> =
            results.iter().copied().zip(raises.collect::<Option<Vec<_>>>()?).collect();
        let rule =
            rule.map_results(|result| program.subsume(program.unsubsumed(result), raises[&result]));
        Some((
            "branches rise only to their join, and T-Sub moves below",
            self.subsume_below(id, rule, rest),
        ))
    }
}

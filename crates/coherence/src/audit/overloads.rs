//! Finds the overloaded functions of a program, the branches that can never run, and the pairs of
//! branches whose domains overlap.

use lsubc_base::{Diagnostic, HashMap, HashSet, IndexMap, Span, descend};
use lsubc_typing::{
    Answer, BindingId, Budget, CommandId, CommandKind, Definition, DerivationId, Program, Rule,
    Type, TypeId, Types,
};

use super::branches::{self, Overlap};
use super::{Auditor, message};

/// The pairs of branches are quadratic in number, so only those of the first 20 are compared.
const MOST_PAIRS: usize = 20 * 19 / 2;

/// One derivation of an overloaded lambda. A lambda inside another has one for each outer branch.
pub(super) struct Overload {
    pub(super) command: CommandId,
    pub(super) step: DerivationId,
    /// What binds the local variables that it needs, from the outside in.
    pub(super) binders: Vec<Binder>,
    /// The derivations of the branches that can run.
    live: Vec<DerivationId>,
    /// The base types in their domains.
    bases: HashSet<TypeId>,
    /// The overlaps that have been compared, each with the command whose audit compared it.
    compared: HashMap<Overlap, CommandId>,
    /// The command whose audit warned of this lambda. One warning is enough.
    warned_at: Option<CommandId>,
}

#[derive(Clone)]
pub(super) enum Binder {
    Let(Definition),
    Group(Vec<Definition>),
    /// A parameter or a pattern, whose value is not known until the program runs.
    Unknown(BindingId),
}

/// For each branch of a lambda, its type and that of the branch that absorbs it, if one does.
type Absorptions = Vec<Option<[TypeId; 2]>>;

impl Auditor {
    pub(super) fn audit_overloads(
        &mut self,
        program: &mut Program,
        command: CommandId,
    ) -> Vec<Diagnostic> {
        // Most programs have no overload, and a scan of the arena is much faster than a tree walk.
        let unscanned = &program.derivations.as_values_slice()[self.steps_without_overload..];
        self.steps_without_overload +=
            unscanned.iter().take_while(|step| !matches!(step.rule, Rule::Overload { .. })).count();
        if self.steps_without_overload == program.derivations.len() {
            return Vec::new();
        }

        let first_new = self.overloads.len();
        let is_overload = |step| matches!(program.derivations[step].rule, Rule::Overload { .. });
        let mut roots = program.commands[command].kind.derivations();
        roots.retain(|&root| program.steps(root).any(is_overload));
        let mut budget = Budget::for_one_command();
        let mut search = Search::new(program, &mut budget, command, &mut self.overloads);
        roots.into_iter().for_each(|root| search.visit(root));
        let dead = search.absorptions;
        let mut diagnostics: Vec<_> = (dead.into_iter())
            .flat_map(|(span, branches)| {
                branches.into_iter().flatten().map(move |types| (span, types))
            })
            .map(|(span, types)| message::dead_branch(program, span, types))
            .collect();

        let new_axiom = if let CommandKind::Coerce { axiom, .. } = program.commands[command].kind {
            Some(program.relation.axioms()[axiom])
        } else {
            None
        };
        let first_due = if new_axiom.is_some() { 0 } else { first_new };
        let mut due = Vec::new();
        for (index, overload) in self.overloads.iter_mut().enumerate().skip(first_due) {
            let is_affected = |&base: &TypeId| {
                new_axiom.is_some_and(|axiom| program.relation.path(axiom.sup, base).is_some())
            };
            let is_withdrawn =
                matches!(program.commands[overload.command].kind, CommandKind::Rejected);
            let is_settled = is_withdrawn || overload.warned_at.is_some();
            if !is_settled && (index >= first_new || overload.bases.iter().any(is_affected)) {
                // Like a run that reaches the step limit, types too complex to compare get no
                // warning.
                due.extend(
                    overload
                        .new_overlaps(program, command, &mut budget)
                        .map(|found| (index, found)),
                );
            }
        }
        due.retain(|(_, overlaps)| !overlaps.is_empty());
        if due.is_empty() {
            return diagnostics;
        }

        let due: Vec<_> =
            due.iter().map(|(index, overlaps)| (&self.overloads[*index], &overlaps[..])).collect();
        let found = branches::compare(&mut self.sandbox, program, &due, &mut self.branch_trials);
        for overload in &mut self.overloads[first_due..] {
            if found.contains_key(&program.derivations[overload.step].span) {
                overload.warned_at = Some(command);
            }
        }
        let cause = program.commands[command].span;
        diagnostics.extend(found.into_iter().map(|(span, disagreement)| {
            let warning = message::disagreeing_branches(program, span, disagreement);
            match (cause.start..cause.end).contains(&span.start) {
                true => warning,
                false => warning.related(cause, "this makes their domains overlap"),
            }
        }));
        diagnostics
    }
}

impl Overload {
    pub(super) fn forget_from(&mut self, first: CommandId) {
        self.compared.retain(|_, command| *command < first);
        self.warned_at.take_if(|command| *command >= first);
    }

    /// The overlaps of its domains that have not been compared yet.
    fn new_overlaps(
        &mut self,
        program: &mut Program,
        command: CommandId,
        budget: &mut Budget,
    ) -> Answer<Vec<Overlap>> {
        let live = self.live.iter().enumerate();
        let pairs = live.flat_map(|(index, &second)| {
            self.live[..index].iter().map(move |&first| [first, second])
        });
        let mut overlaps = Vec::new();
        for branches in pairs.take(MOST_PAIRS) {
            let [(s1, s2), (t1, t2)] =
                branches.map(|branch| program.types().arrow_parts(program.type_of(branch)));
            let mut solver = program.relation.solver(budget);
            for argument in solver.overlap(s1, t1)? {
                overlaps.push(Overlap { branches, argument, result: solver.join(s2, t2)? });
            }
        }
        // No coercion confuses two results that have nothing in common.
        overlaps.retain(|overlap| {
            *program.types().normal_head(overlap.result) != Type::Top
                && !self.compared.contains_key(overlap)
                && self.compared.insert(*overlap, command).is_none()
        });
        Ok(overlaps)
    }
}

/// A walk over one command.
struct Search<'a> {
    program: &'a mut Program,
    budget: &'a mut Budget,
    command: CommandId,
    /// The binders around the current step, from the outside in.
    binders: Vec<Binder>,
    found: &'a mut Vec<Overload>,
    /// By the place of each lambda. A branch counts only if every derivation of it is absorbed.
    absorptions: IndexMap<Span, Absorptions>,
}

impl<'a> Search<'a> {
    fn new(
        program: &'a mut Program,
        budget: &'a mut Budget,
        command: CommandId,
        found: &'a mut Vec<Overload>,
    ) -> Self {
        Search {
            program,
            budget,
            command,
            binders: Vec::new(),
            found,
            absorptions: IndexMap::default(),
        }
    }

    fn visit(&mut self, step: DerivationId) {
        let rule = self.program.derivations[step].rule.clone();
        let premises = if let Rule::Overload { branches, parts } = &rule {
            let live: Vec<_> = parts.iter().map(|&(index, _)| branches[index]).collect();
            self.note_absorptions(step, branches, &live);
            self.note_overload(step, live.clone());
            live
        } else {
            rule.premises()
        };
        let outer = self.binders.len();
        if let Rule::LetRec { group, .. } = &rule {
            self.binders.push(Binder::Group(group.clone()));
        }
        let bound = rule.binders();
        for (position, premise) in premises.into_iter().enumerate() {
            let shared = self.binders.len();
            if let Rule::Let { definition, body } = rule
                && body == premise
            {
                self.binders.push(Binder::Let(definition));
            } else {
                let terms = bound
                    .own(position)
                    .iter()
                    .filter(|&&each| self.program.bound_variable(each).is_none());
                self.binders.extend(terms.copied().map(Binder::Unknown));
            }
            descend(|| self.visit(premise));
            self.binders.truncate(shared);
        }
        self.binders.truncate(outer);
    }

    fn note_absorptions(
        &mut self,
        step: DerivationId,
        branches: &[DerivationId],
        live: &[DerivationId],
    ) {
        let program = &mut *self.program;
        let mut absorptions: Absorptions = vec![None; branches.len()];
        for (absorption, &branch) in absorptions.iter_mut().zip(branches) {
            if !live.contains(&branch) {
                let (ty, others) =
                    (program.type_of(branch), live.iter().map(|&other| program.type_of(other)));
                let others: Vec<_> = others.collect();
                let by = others.into_iter().find(|&other| {
                    program.relation.solver(self.budget).is_subtype(other, ty) == Ok(true)
                });
                *absorption = by.map(|by| [ty, by]);
            }
        }
        let so_far =
            self.absorptions.entry(program.derivations[step].span).or_insert(absorptions.clone());
        so_far.iter_mut().zip(absorptions).for_each(|(earlier, now)| *earlier = now.and(*earlier));
    }

    fn note_overload(&mut self, step: DerivationId, live: Vec<DerivationId>) {
        if live.len() < 2 || self.budget.spend(self.binders.len()).is_err() {
            return;
        }
        let types = self.program.types();
        let domains = live.iter().map(|&branch| types.arrow_parts(self.program.type_of(branch)).0);
        let (bases, binders) = (bases(types, domains.collect()), self.needed_binders(step));
        let (command, compared) = (self.command, HashMap::default());
        self.found.push(Overload {
            command,
            step,
            binders,
            live,
            bases,
            compared,
            warned_at: None,
        });
    }

    /// The binders of the variables that a term uses, and of those that their definitions use. A
    /// definition with effects is never run, so its value is unknown.
    fn needed_binders(&self, term: DerivationId) -> Vec<Binder> {
        let program = &*self.program;
        let mut wanted: HashSet<_> = program.mentions(term).collect();
        let mut needed = Vec::new();
        for binder in self.binders.iter().rev() {
            let definitions = binder.definitions();
            let variables = match *binder {
                Binder::Unknown(variable) => vec![variable],
                Binder::Let(_) | Binder::Group(_) => {
                    definitions.iter().map(|definition| definition.binding).collect()
                }
            };
            if !variables.iter().any(|variable| wanted.contains(variable)) {
                continue;
            }
            if definitions.iter().any(|definition| program.has_effects(definition.value)) {
                needed.extend(variables.into_iter().rev().map(Binder::Unknown));
            } else {
                wanted.extend(
                    definitions.iter().flat_map(|definition| program.mentions(definition.value)),
                );
                needed.push(binder.clone());
            }
        }
        needed.reverse();
        needed
    }
}

impl Binder {
    pub(super) fn definitions(&self) -> &[Definition] {
        match self {
            Binder::Let(definition) => std::slice::from_ref(definition),
            Binder::Group(members) => members,
            Binder::Unknown(_) => &[],
        }
    }
}

fn bases(types: &Types, mut pending: Vec<TypeId>) -> HashSet<TypeId> {
    let mut seen = HashSet::default();
    while let Some(ty) = pending.pop().map(|ty| types.plain(types.normal(ty))) {
        if seen.insert(ty) {
            pending.extend(types.components(ty));
        }
    }
    seen.retain(|&ty| matches!(types.head(ty), Type::Base(_)));
    seen
}

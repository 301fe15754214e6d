//! The analysis of the whole program that comes before the translation.
//!
//! | Module | Decides |
//! |---|---|
//! | [`flows`] | which types keep their original value, for a cast to test |
//! | [`planner`] | how each cast tests its subject, as one of the [`cast_tests`] |
//! | [`printing`] | which tests are needed to print an intersection or a union |
//! | [`lazy`] | which arrow types take their argument as a thunk, for `fix` |
//! | [`cells`] | the coercions to and from the canonical form that a cell holds |
//! | [`instances`] | how generic code and its instances come to agree on all of those |
//!
//! Every subtyping question of this crate is asked here, and its answer is kept as a derivation.

mod cast_tests;
mod cells;
mod flows;
mod instances;
mod lazy;
mod planner;
mod printing;

use lsubc_base::{HashMap, HashSet};
use lsubc_typing::{DerivationId, Program, Relation, Rule, SubId, TypeId, Types};

pub use cast_tests::{Method, Test, TestId};
use cast_tests::{Query, Tests};
use cells::{CellForm, Cells};
use flows::FlowGraph;
use instances::SortedArgument;
pub use lazy::{FixedLambda, fixed_lambda};

#[derive(Debug, Default)]
pub struct Plan {
    /// The lazy arrow types, in canonical form.
    lazy: HashSet<TypeId>,
    cells: Cells,
    sorted_arguments: HashMap<DerivationId, SortedArgument>,
    other_bounds: HashMap<SubId, SubId>,
    flows: FlowGraph,
    tests: Tests,
    printing: printing::Queries,
}

impl Plan {
    pub fn new(program: &mut Program) -> Plan {
        let mut plan = Plan::default();
        let roots = program.commands.values().flat_map(|command| command.kind.derivations());
        let steps: Vec<_> = roots.flat_map(|root| program.steps(root)).collect();
        let mut fix_operands = Vec::new();
        let mut queries = Vec::new();
        for &step in &steps {
            plan.flows.subtypings.extend(program.derivations[step].rule.subtypings());
            match program.derivations[step].rule {
                Rule::Overload { .. } => {
                    plan.flows.note_overload(program.types(), program.type_of(step))
                }
                Rule::Fix(function) if fixed_lambda(program, function).is_none() => {
                    fix_operands.push(program.types().canonical(program.type_of(function)));
                }
                Rule::Cast { subject, axioms } => {
                    queries.push(cast_query(program, subject, program.type_of(step), axioms))
                }
                Rule::Test { subject, binding, axioms, .. } => {
                    queries.push(cast_query(program, subject, program.bindings[binding].ty, axioms))
                }
                Rule::TypeApplication { .. } | Rule::Pack { .. } => {
                    let sorted = instances::sorted_argument(program, &mut plan.cells, step);
                    plan.sorted_arguments.extend(sorted.map(|sorted| (step, sorted)));
                }
                Rule::Subsumption { .. }
                | Rule::TypeAbstraction { .. }
                | Rule::Unpack { .. }
                | Rule::Variable(_)
                | Rule::Literal(_)
                | Rule::Constant(_)
                | Rule::Primitive { .. }
                | Rule::Abstraction { .. }
                | Rule::Application { .. }
                | Rule::Let { .. }
                | Rule::LetRec { .. }
                | Rule::Fix(_)
                | Rule::Ascription(_)
                | Rule::Sequence(_)
                | Rule::If { .. }
                | Rule::And(..)
                | Rule::Or(..)
                | Rule::Record(_)
                | Rule::Projection { .. }
                | Rule::Variant { .. }
                | Rule::Case { .. }
                | Rule::Ref(_)
                | Rule::Deref(_)
                | Rule::Assign { .. }
                | Rule::List(_)
                | Rule::ListCase { .. }
                | Rule::Operation { .. }
                | Rule::Wrap(_)
                | Rule::Unwrap(_)
                | Rule::Error
                | Rule::Inert
                | Rule::Try { .. }
                | Rule::Unreachable(_) => {}
            }
        }
        plan.printing = printing::queries(program);
        let has_tests = !queries.is_empty() || plan.printing_queries().next().is_some();
        let mut links = Vec::new();
        if program.types().has_variables() && (has_tests || !fix_operands.is_empty()) {
            // The coercions of cells open quantifiers too.
            plan.cells.update(&mut program.relation);
            links = instances::links(program.types());
        }
        if has_tests {
            for &[one, other] in &links {
                plan.flows.add_flow(program.types(), one, other);
                plan.flows.add_flow(program.types(), other, one);
            }
            for &step in &steps {
                plan.flows.note_built(program.types(), program.type_of(step));
            }
            plan.find_tests(&mut program.relation, &queries);
        }
        plan.lazy = lazy::lazy_arrows(program, plan.flows.subtypings.clone(), &links, fix_operands);
        plan.cells.update(&mut program.relation);
        plan.other_bounds = instances::other_bounds(&mut program.relation);
        plan
    }

    /// Whether a value of this type keeps its original, for a cast to test.
    pub fn keeps_original(&self, types: &Types, ty: TypeId) -> bool {
        self.flows.keeps_original(types, ty)
    }

    /// The types at which a value of `ty` can have been built, if `ty` keeps its original.
    pub fn origins(&self, types: &Types, ty: TypeId) -> Vec<TypeId> {
        self.flows.origins(types, ty)
    }

    /// The test for a T-Downcast or T-Typetest of `subject` to `to`, or `None` if no value can
    /// pass.
    pub fn test_of(
        &self,
        program: &Program,
        subject: DerivationId,
        to: TypeId,
        axioms: usize,
    ) -> Option<TestId> {
        self.tests.answer(cast_query(program, subject, to, axioms))
    }

    /// The tests that choose how an intersection or a union prints, in a command that can use the
    /// first `axioms` axioms. A value prints at the target type of the first test that it passes,
    /// if any. A union has a list of tests for each of its sides, and an intersection has a single
    /// list.
    pub fn printing_tests(&self, combination: TypeId, axioms: usize) -> Vec<Vec<TestId>> {
        let answers = |queries: &Vec<Query>| {
            queries.iter().filter_map(|&query| self.tests.answer(query)).collect()
        };
        self.printing[&(combination, axioms)].iter().map(answers).collect()
    }

    pub fn test(&self, id: TestId) -> &Test {
        &self.tests.all[id]
    }

    /// Whether functions of this type take their argument as a thunk.
    pub fn is_lazy(&self, types: &Types, ty: TypeId) -> bool {
        self.lazy.contains(&types.canonical(ty))
    }

    /// `None` if the contents are written in their canonical form.
    pub fn cell_form(&self, contents: TypeId) -> Option<CellForm> {
        self.cells.forms.get(&contents).copied()
    }

    /// `None` if the T-TApp or T-Pack can use its type argument as it is written.
    pub fn sorted_argument(&self, step: DerivationId) -> Option<SortedArgument> {
        self.sorted_arguments.get(&step).copied()
    }

    /// See [`instances::other_bounds`].
    pub fn other_bound(&self, step: SubId) -> Option<SubId> {
        self.other_bounds.get(&step).copied()
    }

    fn printing_queries(&self) -> impl Iterator<Item = Query> {
        self.printing.values().flatten().flatten().copied()
    }

    /// Plans the tests of the casts and of printing.
    ///
    /// Most unions have no value that belongs to two sides. So a trial run first discards the
    /// printing queries that no value passes, and no type has to keep its original for those.
    fn find_tests(&mut self, relation: &mut Relation, casts: &[Query]) {
        let all_queries =
            |plan: &Plan| plan.printing_queries().chain(casts.iter().copied()).collect();
        let all: Vec<_> = all_queries(self);
        if all.len() > casts.len() {
            let trial = planner::plan_tests(relation, &mut self.flows.clone(), &all);
            for queries in self.printing.values_mut().flatten() {
                queries.retain(|&query| trial.answer(query).is_some());
            }
        }
        let needed: Vec<_> = all_queries(self);
        self.tests = planner::plan_tests(relation, &mut self.flows, &needed);
    }
}

/// The query for a cast of `subject` to the type `to`.
fn cast_query(program: &Program, subject: DerivationId, to: TypeId, axioms: usize) -> Query {
    let [from, to] = [program.type_of(subject), to].map(|ty| program.types().normal(ty));
    Query { from, to, axioms, is_original: false, may_narrow: true, is_for_printing: false }
}

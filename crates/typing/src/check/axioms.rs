//! `coerce`, which adds an axiom to the subtype relation.
//!
//! That an axiom agrees with the earlier ones can only be found by running them, so the front end
//! runs the coherence check afterwards, and takes the command back if the check fails.

use lsubc_base::{HashSet, Span};
use lsubc_syntax::ast::{self, TermId};

use super::CommandChecker;
use crate::problem::{ProblemKind, Role};
use crate::{Axiom, AxiomId, CommandKind, Conversion, Rule, SubRule, Type, TypeId, Types, Walk};

impl CommandChecker<'_> {
    pub(super) fn axiom(
        &mut self,
        ends: [ast::TypeId; 2],
        function: TermId,
        span: Span,
    ) -> CommandKind {
        let [sub, sup] = ends.map(|end| self.base_type(end));
        let arrow = self.types().arrow(sub, sup);
        let value = self.check(function, arrow, Role::Coercion);
        self.require_purity(value, sup);
        if [sub, sup].contains(&TypeId::UNKNOWN) {
            return CommandKind::Rejected;
        }
        if let Some(back) = self.program.relation.path(sup, sub) {
            let back =
                if back.is_empty() { vec![sub] } else { self.program.relation.types_along(&back) };
            self.report(span, ProblemKind::Cycle([vec![sub], back].concat()));
            return CommandKind::Rejected;
        }
        // The axiom is added even if its function has an error, so that its uses get no errors of
        // their own. That is needless if the subtyping holds already.
        if !self.is_error_free() && self.is_subtype(sub, sup) {
            return CommandKind::Rejected;
        }
        let name = format!("coerce[{} <: {}]", self.types().brief(sub), self.types().brief(sup));
        let function = self.define_synthetic(&name, arrow, value);
        let conversion = Conversion::Function(function.binding);
        let axiom = self.program.relation.add_axiom(Axiom { sub, sup, conversion });
        if let Some(changed) = self.program.relation.find_no_longer_normal() {
            self.program.relation.retract_axiom();
            self.report(span, ProblemKind::Absorbs(changed));
        }
        CommandKind::Coerce { axiom, function }
    }

    fn base_type(&mut self, syntax: ast::TypeId) -> TypeId {
        let ty = self.resolve(syntax);
        if matches!(self.normal_head(ty), Type::Base(_) | Type::Unknown) {
            let types = self.program.types();
            return types.plain(types.normal(ty));
        }
        self.report(self.ast.types[syntax].span, ProblemKind::AxiomNeedsBase(ty));
        TypeId::UNKNOWN
    }

    /// Makes this command depend on each `coerce` whose axiom it uses. A cast may use any axiom.
    /// Printing a union or an intersection may use any axiom that leads to one of its base types.
    pub(super) fn depend_on_axioms(&mut self, command: &CommandKind) {
        let program = &*self.program;
        let axioms = program.relation.axioms();
        if axioms.values().all(|axiom| matches!(axiom.conversion, Conversion::Primitive(_))) {
            return;
        }
        let mut used: Vec<AxiomId> = Vec::new();
        let mut pending = Vec::new();
        for step in command.derivations().into_iter().flat_map(|root| program.steps(root)) {
            let rule = &program.derivations[step].rule;
            if matches!(rule, Rule::Cast { .. } | Rule::Test { .. }) {
                used = axioms.keys().collect();
            }
            pending.extend(rule.subtypings());
        }
        if let CommandKind::Evaluate(term) = *command {
            let bases = bases_in_combinations(program.types(), program.type_of(term));
            let leads_there =
                |sup| bases.iter().any(|&to| program.relation.path(sup, to).is_some());
            used.extend(axioms.keys().filter(|&axiom| leads_there(axioms[axiom].sup)));
        }
        for step in Walk::of_all_premises().steps(&program.relation, pending) {
            if let SubRule::Axiom(axiom) = program.relation[step].rule {
                used.push(axiom);
            }
        }
        for axiom in used {
            if let Conversion::Function(binding) = self.program.relation.axioms()[axiom].conversion
            {
                let binding = self.program.bindings[binding];
                self.depend(binding.command, binding.name);
            }
        }
    }
}

/// The base types that a value of `ty` prints inside a union or an intersection.
fn bases_in_combinations(types: &Types, ty: TypeId) -> Vec<TypeId> {
    let (mut bases, mut pending, mut seen) = (Vec::new(), vec![(ty, false)], HashSet::default());
    while let Some(entry @ (ty, is_inside)) = pending.pop() {
        if seen.insert(entry) {
            let head = types.normal_head(ty);
            bases.extend((is_inside && matches!(head, Type::Base(_))).then_some(types.normal(ty)));
            let is_inside = is_inside || matches!(head, Type::Combined(..));
            pending.extend(types.components(ty).into_iter().map(|part| (part, is_inside)));
        }
    }
    bases
}

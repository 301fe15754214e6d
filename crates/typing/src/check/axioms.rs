//! `coerce`, which adds an axiom to the subtype relation.
//!
//! That an axiom agrees with the earlier ones can only be found by running them, so the driver has
//! that done, and calls [`Checker::retract`] if it does not.

use lsubc_base::{HashSet, Span};
use lsubc_syntax::ast::{self, TermId};

use super::{Checker, Context};
use crate::problem::{Kind, Role};
use crate::{Axiom, AxiomId, CommandId, CommandKind, Conversion, Rule, SubRule, Type, TypeId};

impl Checker {
    /// Rejects the last command, a `coerce`, and takes its axiom back.
    pub fn retract(&mut self, command: CommandId) {
        if let CommandKind::Coerce { .. } = self.program.commands[command].kind {
            self.program.commands[command].kind = CommandKind::Rejected;
            self.program.relation.retract_axiom();
        }
    }
}

impl Context<'_> {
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
                if back.is_empty() { vec![sub] } else { self.program.relation.stations(&back) };
            self.report(span, Kind::Cycle([vec![sub], back].concat()));
            return CommandKind::Rejected;
        }
        // Even if the function has an error the axiom stays, so that its uses are not reported
        // too, unless nothing needs it.
        if !self.is_sound() && self.program.relation.is_subtype(sub, sup) {
            return CommandKind::Rejected;
        }
        let name = format!("coerce[{} <: {}]", self.types().brief(sub), self.types().brief(sup));
        let function = self.hidden(&name, arrow, value);
        let conversion = Conversion::Function(function.binding);
        let axiom = self.program.relation.add_axiom(Axiom { sub, sup, conversion });
        if let Some(changed) = self.program.relation.first_unsettled() {
            self.program.relation.retract_axiom();
            self.report(span, Kind::Absorbs(changed));
        }
        CommandKind::Coerce { axiom, function }
    }

    fn base_type(&mut self, syntax: ast::TypeId) -> TypeId {
        let ty = self.resolve(syntax);
        if matches!(self.shape(ty), Type::Base(_) | Type::Unknown) {
            let types = self.program.types();
            return types.plain(types.normal(ty));
        }
        self.report(self.ast.types[syntax].span, Kind::AxiomNeedsBase(ty));
        TypeId::UNKNOWN
    }

    /// Notes the declared axioms that a command uses. A cast may use any.
    pub(super) fn depend_on_axioms(&mut self, command: &CommandKind) {
        let program = &*self.program;
        let axioms = program.relation.axioms();
        if axioms.values().all(|axiom| matches!(axiom.conversion, Conversion::Primitive(_))) {
            return;
        }
        let mut used: Vec<AxiomId> = Vec::new();
        let mut pending = Vec::new();
        for step in command.derivations().into_iter().flat_map(|root| program.steps(root)) {
            match program.derivations[step].rule {
                Rule::Cast { .. } | Rule::Test { .. } => used = axioms.keys().collect(),
                ref rule => pending.extend(rule.subtypings()),
            }
        }
        let mut seen = HashSet::default();
        while let Some(id) = pending.pop() {
            match program.relation[id].rule {
                SubRule::Axiom(axiom) => used.push(axiom),
                ref rule if seen.insert(id) => pending.extend(rule.premises()),
                _ => {}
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

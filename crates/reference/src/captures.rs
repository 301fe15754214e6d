//! Which local variables each lambda and each `letrec` group uses from around it.
//!
//! A closure keeps only those variables. If closures kept their whole environments, a loop that
//! passes on a new closure at each turn would keep all the old closures alive.
//!
//! The checker numbers a binding before it checks the binding's scope. So of the variables used
//! under a binder, those from outside are the ones with a lower number.

use std::collections::BTreeSet;

use lsubc_base::{SecondaryMap, descend};
use lsubc_typing::{BindingId, Definition, DerivationId, Program, Rule};

use crate::machine::type_bindings;

/// The captured variables of each binder. A lambda is identified by its parameter, and a group by
/// its first variable.
#[derive(Default)]
pub(crate) struct Captures(SecondaryMap<BindingId, Vec<BindingId>>);

impl Captures {
    /// The variables that a binder captures, in ascending order.
    pub(crate) fn of(&self, binder: BindingId) -> &[BindingId] {
        &self.0[binder]
    }

    /// Finds the captures of every lambda and group in a term. `recursive` is the variable that a
    /// top-level `letrec` defines by this term, if any. Inside its own definition that variable is
    /// local.
    pub(crate) fn analyse(
        &mut self,
        program: &Program,
        term: DerivationId,
        recursive: Option<BindingId>,
    ) {
        Analysis { program, recursive, open: Vec::new(), captures: self }.visit(term);
    }

    /// Finds the captures of a local group, without the term that the group stands in.
    pub(crate) fn analyse_group(&mut self, program: &Program, group: &[Definition]) {
        let mut analysis = Analysis { program, recursive: None, open: Vec::new(), captures: self };
        analysis.enclose(group[0].binding, group.iter().map(|member| member.value));
    }
}

struct Analysis<'a> {
    program: &'a Program,
    recursive: Option<BindingId>,
    /// The binders around the current term, outermost first, with their captures so far.
    open: Vec<(BindingId, BTreeSet<BindingId>)>,
    captures: &'a mut Captures,
}

impl Analysis<'_> {
    fn visit(&mut self, term: DerivationId) {
        let rule = &self.program.derivations[term].rule;
        descend(|| {
            if let Rule::Variable(variable) = *rule {
                self.mention(variable);
            } else if let Rule::Abstraction { parameter, body }
            | Rule::TypeAbstraction { parameter, body } = *rule
            {
                self.enclose(parameter, [body]);
            } else if let Rule::LetRec { ref group, body } = *rule {
                self.enclose(group[0].binding, group.iter().map(|member| member.value));
                self.visit(body);
            } else {
                self.mention_types(rule);
                rule.premises().into_iter().for_each(|premise| self.visit(premise));
            }
        });
    }

    /// Mentions the type variables that a rule needs at run time: those of a type that it passes on,
    /// or at which it calls a function.
    fn mention_types(&mut self, rule: &Rule) {
        let ty = if let Rule::TypeApplication { bound, .. } | Rule::Pack { bound, .. } = *rule {
            self.program.relation[bound].sub
        } else if let Rule::Application { function, .. } | Rule::Fix(function) = *rule {
            self.program.type_of(function)
        } else {
            return;
        };
        type_bindings(self.program.types(), ty).for_each(|binding| self.mention(binding));
    }

    fn enclose(&mut self, binder: BindingId, terms: impl IntoIterator<Item = DerivationId>) {
        self.open.push((binder, BTreeSet::new()));
        terms.into_iter().for_each(|term| self.visit(term));
        let (_, captured) = self.open.pop().expect("it was pushed above");
        self.captures.0[binder] = captured.into_iter().collect();
    }

    fn mention(&mut self, variable: BindingId) {
        if self.program.bindings[variable].command.is_some() && Some(variable) != self.recursive {
            return;
        }
        for (binder, captured) in self.open.iter_mut().rev() {
            // Once a binder has the variable, so have all those between it and the binding.
            if variable >= *binder || !captured.insert(variable) {
                break;
            }
        }
    }
}

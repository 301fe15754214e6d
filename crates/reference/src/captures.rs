//! Which local variables each lambda and each `letrec` group uses from around it.
//!
//! A closure keeps only those. If it kept its whole environment, a loop that passes on a new
//! closure each time round would keep all the old ones alive.
//!
//! The checker numbers a binding before it checks the binding's scope. So of the variables used
//! under a binder, those from outside are the ones with a lower number.

use std::collections::BTreeSet;

use lsubc_base::{SecondaryMap, descend};
use lsubc_typing::{BindingId, DerivationId, Program, Rule};

/// A lambda is known by its parameter, and a group by its first variable.
#[derive(Default)]
pub(crate) struct Captures(SecondaryMap<BindingId, Vec<BindingId>>);

impl Captures {
    /// In ascending order.
    pub(crate) fn of(&self, binder: BindingId) -> &[BindingId] {
        &self.0[binder]
    }

    /// Learns the lambdas and groups of a term. `recursive` is a name of the top level that is
    /// local to it.
    pub(crate) fn analyse(
        &mut self,
        program: &Program,
        term: DerivationId,
        recursive: Option<BindingId>,
    ) {
        Analysis { program, recursive, open: Vec::new(), captures: self }.visit(term);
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
        descend(|| match self.program.derivations[term].rule {
            Rule::Variable(variable) => self.mention(variable),
            Rule::Abstraction { parameter, body } => self.enclose(parameter, [body]),
            Rule::LetRec { ref group, body } => {
                self.enclose(group[0].binding, group.iter().map(|member| member.value));
                self.visit(body);
            }
            ref rule => rule.premises().into_iter().for_each(|premise| self.visit(premise)),
        });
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

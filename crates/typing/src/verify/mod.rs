//! An independent checker of derivations.
//!
//! It decides nothing and searches for nothing: it only looks whether each step is an instance of
//! its rule. Trusting the type checker therefore comes down to trusting these few pages.

mod subtyping;
mod typing;

use std::fmt;

use lsubc_base::{HashSet, Span, descend};

use crate::{BindingId, CommandKind, Definition, DerivationId, Program, Relation, SubId};

/// A step that its rule does not allow. It is a fault of the compiler, never of the program.
#[derive(Debug, PartialEq, Eq)]
pub enum Invalid {
    Subtyping { rule: &'static str, judgement: String },
    Typing { rule: String, span: Span },
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Invalid::Subtyping { rule, judgement } => write!(f, "{rule} does not give {judgement}"),
            Invalid::Typing { rule, span } => write!(f, "invalid step {rule} at {span:?}"),
        }
    }
}

/// Checks the derivations of all the commands that were accepted.
pub fn verify(program: &Program) -> Result<(), Invalid> {
    let mut verifier = Verifier { program, context: HashSet::default(), seen: HashSet::default() };
    for command in program.commands.values() {
        let definitions = command.kind.definitions();
        let bindings = definitions.iter().map(|definition| definition.binding);
        match command.kind {
            CommandKind::Recursive(_) => verifier.context.extend(bindings.clone()),
            CommandKind::Assume(binding) => _ = verifier.context.insert(binding),
            _ => {}
        }
        command.kind.derivations().into_iter().try_for_each(|root| verifier.derivation(root))?;
        if let Some(wrong) = definitions.iter().find(|&&d| !verifier.defines(d)) {
            return Err(verifier.invalid(wrong.value));
        }
        verifier.context.extend(bindings);
    }
    Ok(())
}

/// Checks one derivation of `S <: T`.
pub fn verify_subtyping(relation: &Relation, root: SubId) -> Result<(), Invalid> {
    subtyping::verify(relation, root, &mut HashSet::default())
}

struct Verifier<'a> {
    program: &'a Program,
    context: HashSet<BindingId>,
    seen: HashSet<SubId>,
}

impl Verifier<'_> {
    fn derivation(&mut self, id: DerivationId) -> Result<(), Invalid> {
        let rule = &self.program.derivations[id].rule;
        if !self.follows(id) {
            return Err(self.invalid(id));
        }
        for subtyping in rule.subtypings() {
            subtyping::verify(&self.program.relation, subtyping, &mut self.seen)?;
        }
        for premise in rule.premises() {
            let bound = rule.binds(premise);
            self.context.extend(&bound);
            descend(|| self.derivation(premise))?;
            bound.iter().for_each(|binding| _ = self.context.remove(binding));
        }
        Ok(())
    }

    fn defines(&self, Definition { binding, value }: Definition) -> bool {
        self.program.types().same(self.program.bindings[binding].ty, self.program.type_of(value))
    }

    fn invalid(&self, id: DerivationId) -> Invalid {
        let derivation = &self.program.derivations[id];
        Invalid::Typing { rule: format!("{:?}", derivation.rule), span: derivation.span }
    }
}

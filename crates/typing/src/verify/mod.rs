//! An independent checker of derivations.
//!
//! The verifier does not decide subtyping and does not search. It only checks that each step is an
//! instance of its rule. So trusting the type checker comes down to trusting these few pages.

mod guardedness;
mod subtyping;
mod typing;

use std::fmt;

use lsubc_base::{HashSet, Span, descend};

use crate::{
    BindingId, CommandKind, Definition, DerivationId, Program, Relation, SubId, Type, TypeId, Walk,
};

/// A step that its rule does not allow. It is a fault of the compiler, never of the program.
#[derive(Debug, PartialEq, Eq)]
pub enum Invalid {
    Subtyping {
        rule: &'static str,
        judgement: String,
    },
    /// This judgement is assumed in its own proof, with no type constructor in between.
    Unguarded {
        judgement: String,
    },
    Typing {
        rule: String,
        span: Span,
    },
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Invalid::Subtyping { rule, judgement } => write!(f, "{rule} does not give {judgement}"),
            Invalid::Unguarded { judgement } => write!(f, "the proof of {judgement} is circular"),
            Invalid::Typing { rule, span } => write!(f, "invalid step {rule} at {span:?}"),
        }
    }
}

/// Checks the derivations of all the commands that were accepted.
pub fn verify(program: &Program) -> Result<(), Invalid> {
    let mut verifier =
        Verifier { program, context: HashSet::default(), subtypings: Walk::of_all_premises() };
    for command in program.commands.values() {
        let definitions = command.kind.definitions();
        let bindings = definitions.iter().map(|definition| definition.binding);
        match command.kind {
            CommandKind::Recursive(_) => verifier.context.extend(bindings.clone()),
            CommandKind::Assume(binding) | CommandKind::Bounded(binding) => {
                _ = verifier.context.insert(binding)
            }
            CommandKind::Evaluate(_)
            | CommandKind::Unpack(_)
            | CommandKind::Define(_)
            | CommandKind::Abbreviate(_)
            | CommandKind::Opaque(_)
            | CommandKind::Base { .. }
            | CommandKind::Coerce { .. }
            | CommandKind::Rejected => {}
        }
        command.kind.derivations().into_iter().try_for_each(|root| verifier.derivation(root))?;
        let is_right =
            |d: &Definition| verifier.defines(*d) && verifier.has_required_type(&command.kind, *d);
        if let Some(wrong) = definitions.iter().find(|definition| !is_right(definition)) {
            return Err(verifier.invalid(wrong.value));
        }
        verifier.context.extend(bindings);
        if let CommandKind::Unpack(unpacking) = command.kind {
            if !verifier.unpacks(unpacking) {
                return Err(verifier.invalid(unpacking.package));
            }
            verifier.context.extend([unpacking.variable, unpacking.binding]);
        }
    }
    Ok(())
}

/// Checks one derivation of `S <: T`.
pub fn verify_subtyping(relation: &Relation, root: SubId) -> Result<(), Invalid> {
    subtyping::verify(relation, root, &mut Walk::of_all_premises())
}

struct Verifier<'a> {
    program: &'a Program,
    context: HashSet<BindingId>,
    subtypings: Walk,
}

impl Verifier<'_> {
    fn derivation(&mut self, id: DerivationId) -> Result<(), Invalid> {
        let rule = &self.program.derivations[id].rule;
        if !(self.follows(id) && self.is_in_scope(self.program.type_of(id))) {
            return Err(self.invalid(id));
        }
        for subtyping in rule.subtypings() {
            subtyping::verify(&self.program.relation, subtyping, &mut self.subtypings)?;
        }
        let binders = rule.binders();
        self.context.extend(&binders.shared);
        for (position, premise) in rule.premises().into_iter().enumerate() {
            self.context.extend(binders.own(position));
            descend(|| self.derivation(premise))?;
            binders.own(position).iter().for_each(|binding| _ = self.context.remove(binding));
        }
        binders.shared.iter().for_each(|binding| _ = self.context.remove(binding));
        Ok(())
    }

    fn defines(&self, Definition { binding, value }: Definition) -> bool {
        self.program.types().same(self.program.bindings[binding].ty, self.program.type_of(value))
    }

    /// Whether the function of a `coerce`, or the predicate of a `base`, has the type that its
    /// command requires.
    fn has_required_type(&self, command: &CommandKind, function: Definition) -> bool {
        let types = self.program.types();
        let maps = |from, to| {
            matches!(*types.head(self.program.type_of(function.value)), Type::Arrow(domain, result)
                if types.same(domain, from) && types.same(result, to))
        };
        match *command {
            CommandKind::Coerce { axiom, .. } => {
                let axiom = self.program.relation.axioms().get(axiom);
                axiom.is_some_and(|axiom| maps(axiom.sub, axiom.sup))
            }
            CommandKind::Base { ty, .. } => {
                types.representation(ty).is_some_and(|wrapped| maps(wrapped, TypeId::BOOL))
            }
            CommandKind::Evaluate(_)
            | CommandKind::Define(_)
            | CommandKind::Recursive(_)
            | CommandKind::Abbreviate(_)
            | CommandKind::Assume(_)
            | CommandKind::Opaque(_)
            | CommandKind::Bounded(_)
            | CommandKind::Unpack(_)
            | CommandKind::Rejected => true,
        }
    }

    fn invalid(&self, id: DerivationId) -> Invalid {
        let derivation = &self.program.derivations[id];
        Invalid::Typing { rule: format!("{:?}", derivation.rule), span: derivation.span }
    }
}

//! The typing derivations of a program, as a document.

use lsubc_base::descend;
use lsubc_syntax::Sources;
use lsubc_typing::{BindingId, CommandId, CommandKind, Derivation, DerivationId, Program, Rule};

use crate::subtypings::Draft;
use crate::view::eliminates_bot;
use crate::{Document, Judgement, Justification, Node, NodeId, Subject, View, excerpt};

/// The [`derivations`] of a whole program, as the algorithm found them.
pub fn algorithmic(program: &Program, sources: &Sources) -> Document {
    let commands: Vec<_> = program.commands.keys().collect();
    derivations(program, sources, View::Algorithmic, &commands)
}

/// A tree for each term and definition of some commands, each followed by the lemmas that it is the
/// first to use.
pub fn derivations(
    program: &Program,
    sources: &Sources,
    view: View,
    commands: &[CommandId],
) -> Document {
    let commands = || commands.iter().map(|&id| &program.commands[id]);
    let steps = commands().flat_map(|command| command.kind.derivations());
    let uses = steps.flat_map(|root| program.steps(root)).filter_map(|step| {
        match program.derivations[step].rule {
            Rule::Subsumption { subtyping, .. } => Some(subtyping),
            _ => None,
        }
    });
    let draft = Draft::new(&program.relation, view, uses);
    let mut builder = Builder { program, sources, context: Vec::new(), draft };
    for command in commands() {
        if let CommandKind::Evaluate(term) = command.kind {
            builder.section(Subject::Term(command.span), term);
        }
        for definition in command.kind.definitions() {
            let binding = program.bindings[definition.binding];
            builder.section(Subject::Definition(binding.name, binding.span), definition.value);
        }
    }
    builder.draft.finish()
}

struct Builder<'a> {
    program: &'a Program,
    sources: &'a Sources,
    /// The local variables in scope, as they are shown.
    context: Vec<String>,
    draft: Draft<'a>,
}

impl Builder<'_> {
    fn section(&mut self, subject: Subject, term: DerivationId) {
        let root = self.typing(term);
        self.draft.section(subject, root);
    }

    fn typing(&mut self, term: DerivationId) -> NodeId {
        let Derivation { ref rule, ty, span } = self.program.derivations[term];
        let judgement = Judgement::Typing {
            context: excerpt::context(&self.context),
            term: excerpt::term(self.sources.text(span)),
            ty: self.program.types().brief(ty),
        };
        let premises = descend(|| self.premises(rule));
        let justification = Justification::Rule(self.draft.view.typing_rule(self.program, rule));
        self.draft.add(Node { judgement, justification, span, premises })
    }

    fn premises(&mut self, rule: &Rule) -> Vec<NodeId> {
        let mut nodes = Vec::new();
        match *rule {
            // Its expansion is not in the source.
            Rule::Constant(_) => {}
            // Even to the algorithm, an annotated definition has no rule to fold this into.
            Rule::Subsumption { term, subtyping } => {
                self.premise(term, &mut nodes);
                nodes.push(self.draft.reference(subtyping, self.program.derivations[term].span));
            }
            _ => {
                let outside = self.context.len();
                if let Rule::LetRec { group, .. } = rule {
                    group.iter().for_each(|member| self.assume(member.binding));
                }
                let shared = self.context.len();
                for (index, premise) in rule.premises().into_iter().enumerate() {
                    own_variables(rule, index).into_iter().for_each(|own| self.assume(own));
                    match index == 0 && self.folds() && eliminates_bot(self.program, rule) {
                        true => nodes.push(self.typing(self.program.unsubsumed(premise))),
                        false => self.premise(premise, &mut nodes),
                    }
                    self.context.truncate(shared);
                }
                self.context.truncate(outside);
            }
        }
        nodes
    }

    /// Whether T-Sub is drawn as part of the rule under it.
    fn folds(&self) -> bool {
        self.draft.view == View::Algorithmic
    }

    /// Adds a premise. Folded, that is the term at its minimal type and each subtyping that raises it.
    fn premise(&mut self, premise: DerivationId, nodes: &mut Vec<NodeId>) {
        let Derivation { ref rule, span, .. } = self.program.derivations[premise];
        if self.folds()
            && let Rule::Subsumption { term, subtyping } = *rule
        {
            descend(|| self.premise(term, nodes));
            nodes.push(self.draft.reference(subtyping, span));
        } else {
            nodes.push(self.typing(premise));
        }
    }

    fn assume(&mut self, variable: BindingId) {
        let binding = self.program.bindings[variable];
        let ty = self.program.types().brief(binding.ty);
        self.context.push(excerpt::entry(binding.name.as_str(), &ty));
    }
}

/// The variables that are in scope in this premise alone. Asking [`Rule::binds`] for each premise
/// would take time quadratic in the arms of a `case`.
fn own_variables(rule: &Rule, premise: usize) -> Vec<BindingId> {
    match (rule, premise) {
        (Rule::Abstraction { parameter, .. }, _) => vec![*parameter],
        (Rule::Let { definition, .. }, 1) => vec![definition.binding],
        (Rule::Case { arms, .. }, 1..) => {
            arms.get(premise - 1).map(|arm| arm.binding).into_iter().collect()
        }
        (Rule::ListCase { head, tail, .. }, 2) => vec![*head, *tail],
        (Rule::Test { binding, .. }, 1) => vec![*binding],
        _ => Vec::new(),
    }
}

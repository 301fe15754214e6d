//! The typing derivations of a program, as a document.

use std::borrow::Cow;
use std::iter;

use lsubc_base::{Span, descend};
use lsubc_syntax::Sources;
use lsubc_typing::{
    BindingId, CommandId, CommandKind, Derivation, DerivationId, Program, Rule, RuleName,
};

use crate::subtypings::DocumentBuilder;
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
    let uses = steps
        .flat_map(|root| program.steps(root))
        .map(|step| &program.derivations[step].rule)
        .filter(|rule| !matches!(rule, Rule::Overload { .. }))
        .flat_map(Rule::subtypings);
    let document = DocumentBuilder::new(&program.relation, view, uses);
    let mut builder = TypingBuilder { program, sources, context: Vec::new(), document };
    for command in commands() {
        if let CommandKind::Evaluate(term) = command.kind {
            builder.section(Subject::Term(command.span), term);
        }
        if let CommandKind::Unpack(unpacking) = command.kind {
            let binding = program.bindings[unpacking.binding];
            builder.section(Subject::Definition(binding.name, binding.span), unpacking.package);
        }
        for definition in command.kind.definitions() {
            let binding = program.bindings[definition.binding];
            builder.section(Subject::Definition(binding.name, binding.span), definition.value);
        }
    }
    builder.document.finish()
}

struct TypingBuilder<'a> {
    program: &'a Program,
    sources: &'a Sources,
    /// The local variables in scope, as they are shown.
    context: Vec<String>,
    document: DocumentBuilder<'a>,
}

impl TypingBuilder<'_> {
    fn section(&mut self, subject: Subject, term: DerivationId) {
        let root = self.typing(term);
        self.document.section(subject, root);
    }

    fn typing(&mut self, term: DerivationId) -> NodeId {
        let Derivation { ref rule, ty, span } = self.program.derivations[term];
        let judgement = Judgement::Typing {
            context: excerpt::context(&self.context),
            term: excerpt::term(&self.text(term)),
            ty: self.program.types().brief(ty),
        };
        let name = self.program.last_rule(term);
        let mut premises = descend(|| self.premises(rule, name));
        if let Rule::TypeApplication { bound, .. } = *rule {
            premises.push(self.document.reference(bound, span));
        } else if let Rule::Pack { bound, .. } = *rule {
            premises.insert(0, self.document.reference(bound, span));
        }
        let justification = Justification::Rule(self.document.view.name(name).to_owned());
        self.document.add(Node { judgement, justification, span, premises })
    }

    /// The source of a term. A call also shows the type arguments that were inferred for it.
    fn text(&self, term: DerivationId) -> Cow<'_, str> {
        /// A longer call is cut short anyway.
        const MOST_ARGUMENTS: usize = 40;
        if let Some(text) = self.derived_text(term) {
            return text.into();
        }
        let span = self.program.derivations[term].span;
        let function = |&step: &DerivationId| {
            let rule = &self.program.derivations[step].rule;
            matches!(
                rule,
                Rule::Subsumption { .. } | Rule::Application { .. } | Rule::TypeApplication { .. }
            )
            .then(|| rule.premises()[0])
        };
        let (mut pieces, mut end) = (Vec::new(), span.end);
        for step in iter::successors(Some(term), function).take(MOST_ARGUMENTS) {
            let Derivation {
                rule: Rule::TypeApplication { bound, is_inferred: true, .. },
                span: callee,
                ..
            } = self.program.derivations[step]
            else {
                continue;
            };
            let argument = self.program.types().brief(self.program.relation[bound].sub);
            let after = self.sources.text(Span { start: callee.end, end });
            // The span of the function leaves out any parentheses around it.
            let (closing, after) =
                after.split_at(after.len() - after.trim_start_matches(')').len());
            pieces.push(format!("{closing} [{argument}]{after}"));
            end = callee.end;
        }
        let start = Cow::from(self.sources.text(Span { start: span.start, end }));
        pieces.into_iter().rfold(start, |text, piece| text + Cow::from(piece))
    }

    /// A variable that a derived form has introduced, or a projection from one. Neither is in the source.
    fn derived_text(&self, term: DerivationId) -> Option<String> {
        let (variable, suffix) =
            if let Rule::Projection { record, label } = self.program.derivations[term].rule {
                (record, format!(".{label}"))
            } else {
                (term, String::new())
            };
        let Rule::Variable(binding) =
            self.program.derivations[self.program.unsubsumed(variable)].rule
        else {
            return None;
        };
        let name = self.program.bindings[binding].name;
        name.as_str().ends_with('′').then(|| format!("{name}{suffix}"))
    }

    fn premises(&mut self, rule: &Rule, name: RuleName) -> Vec<NodeId> {
        let mut nodes = Vec::new();
        // The premise of a constant is its expansion, which is not in the source.
        if let Rule::Constant(_) = rule {
            return nodes;
        }
        // The algorithmic view draws T-Sub too where no rule is below it, as in `x : Float = 1`.
        if let Rule::Subsumption { term, subtyping } = *rule {
            self.premise(term, &mut nodes);
            nodes.push(self.document.reference(subtyping, self.program.derivations[term].span));
            return nodes;
        }
        let (binders, outside) = (rule.binders(), self.context.len());
        binders.shared.iter().for_each(|&variable| self.assume(variable));
        let shared = self.context.len();
        for (position, premise) in rule.premises().into_iter().enumerate() {
            binders.own(position).iter().for_each(|&variable| self.assume(variable));
            match position == 0 && self.folds() && name.eliminates_bot() {
                true => nodes.push(self.typing(self.program.unsubsumed(premise))),
                false => self.premise(premise, &mut nodes),
            }
            self.context.truncate(shared);
        }
        self.context.truncate(outside);
        nodes
    }

    /// Whether T-Sub is drawn as part of the rule under it.
    fn folds(&self) -> bool {
        self.document.view == View::Algorithmic
    }

    /// Adds a premise. If T-Sub is folded, this adds the term at its minimal type, followed by the
    /// subtyping premise of each T-Sub.
    fn premise(&mut self, premise: DerivationId, nodes: &mut Vec<NodeId>) {
        let Derivation { ref rule, span, .. } = self.program.derivations[premise];
        if self.folds()
            && let Rule::Subsumption { term, subtyping } = *rule
        {
            descend(|| self.premise(term, nodes));
            nodes.push(self.document.reference(subtyping, span));
        } else {
            nodes.push(self.typing(premise));
        }
    }

    fn assume(&mut self, variable: BindingId) {
        let binding = self.program.bindings[variable];
        if let Some(variable) = self.program.bound_variable(variable) {
            let bound = self.program.types().brief(variable.bound);
            return self.context.push(excerpt::entry(&format!("{}<", binding.name), &bound));
        }
        let ty = self.program.types().brief(binding.ty);
        self.context.push(excerpt::entry(binding.name.as_str(), &ty));
    }
}

//! The view of chapter 16, in which there is no T-Sub. Where a premise ends in one, the rule under
//! it gets the term at its minimal type `S`, and `S <: T` as a premise beside it.

use lsubc_base::{IndexMap, Primitive, Span, descend};
use lsubc_syntax::Sources;
use lsubc_typing::{
    BindingId, CommandKind, Derivation, DerivationId, Operation, Program, Rule, SubId, SubRule,
    Type,
};

use crate::sharing::Sharing;
use crate::{Document, Judgement, Justification, Node, NodeId, Section, Subject, excerpt};

/// A tree for each term and definition, each followed by the lemmas that it is the first to use.
pub fn algorithmic(program: &Program, sources: &Sources) -> Document {
    let mut builder = Builder {
        program,
        sources,
        sharing: Sharing::of(program),
        lemmas: IndexMap::default(),
        context: Vec::new(),
        document: Document::default(),
    };
    for command in program.commands.values() {
        if let CommandKind::Evaluate(term) = command.kind {
            builder.section(Subject::Term(command.span), term);
        }
        for definition in command.kind.definitions() {
            let binding = program.bindings[definition.binding];
            builder.section(Subject::Definition(binding.name, binding.span), definition.value);
        }
    }
    builder.document
}

struct Builder<'a> {
    program: &'a Program,
    sources: &'a Sources,
    sharing: Sharing,
    /// Those referred to so far, in the order of their numbers, each with its first use.
    lemmas: IndexMap<SubId, Span>,
    /// The local variables in scope, as they are shown.
    context: Vec<String>,
    document: Document,
}

impl Builder<'_> {
    fn section(&mut self, subject: Subject, term: DerivationId) {
        let mut proved = self.lemmas.len();
        let root = self.typing(term);
        self.document.sections.push(Section { subject, root });
        while let Some((&subtyping, &span)) = self.lemmas.get_index(proved) {
            proved += 1;
            let root = self.subtyping(subtyping, span);
            self.document.sections.push(Section { subject: Subject::Lemma(proved), root });
        }
    }

    fn typing(&mut self, term: DerivationId) -> NodeId {
        let Derivation { ref rule, ty, span } = self.program.derivations[term];
        let judgement = Judgement::Typing {
            context: excerpt::context(&self.context),
            term: excerpt::term(self.sources.text(span)),
            ty: self.program.types().brief(ty),
        };
        let premises = descend(|| self.premises(rule));
        let justification = Justification::Rule(typing_rule(self.program, rule).to_owned());
        self.document.nodes.push(Node { judgement, justification, span, premises })
    }

    fn premises(&mut self, rule: &Rule) -> Vec<NodeId> {
        let mut nodes = Vec::new();
        match *rule {
            // Its expansion is not in the source.
            Rule::Constant(_) => {}
            // An annotated definition of the top level has no rule to fold this into.
            Rule::Subsumption { term, subtyping } => {
                self.premise(term, &mut nodes);
                nodes.push(self.reference(subtyping, self.program.derivations[term].span));
            }
            _ => {
                let outside = self.context.len();
                if let Rule::LetRec { group, .. } = rule {
                    group.iter().for_each(|member| self.assume(member.binding));
                }
                let shared = self.context.len();
                for (index, premise) in rule.premises().into_iter().enumerate() {
                    own_variables(rule, index).into_iter().for_each(|own| self.assume(own));
                    match index == 0 && eliminates_bot(self.program, rule) {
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

    /// Adds a term at its minimal type, and then each subtyping that raises it.
    fn premise(&mut self, premise: DerivationId, nodes: &mut Vec<NodeId>) {
        let Derivation { ref rule, span, .. } = self.program.derivations[premise];
        if let Rule::Subsumption { term, subtyping } = *rule {
            descend(|| self.premise(term, nodes));
            nodes.push(self.reference(subtyping, span));
        } else {
            nodes.push(self.typing(premise));
        }
    }

    fn assume(&mut self, variable: BindingId) {
        let binding = self.program.bindings[variable];
        let ty = self.program.types().brief(binding.ty);
        self.context.push(excerpt::entry(binding.name.as_str(), &ty));
    }

    /// The derivation itself, or a leaf that names it if it is a lemma.
    fn reference(&mut self, subtyping: SubId, span: Span) -> NodeId {
        if !self.sharing.is_lemma(subtyping) {
            return descend(|| self.subtyping(subtyping, span));
        }
        let entry = self.lemmas.entry(subtyping);
        let justification = Justification::Lemma(entry.index() + 1);
        entry.or_insert(span);
        let judgement = self.subtype_judgement(subtyping);
        self.document.nodes.push(Node { judgement, justification, span, premises: Vec::new() })
    }

    fn subtyping(&mut self, subtyping: SubId, span: Span) -> NodeId {
        let premises = self.program.relation[subtyping].rule.premises().into_iter();
        let premises = premises.map(|premise| self.reference(premise, span)).collect();
        let judgement = self.subtype_judgement(subtyping);
        let justification = Justification::Rule(subtyping_rule(self.program, subtyping));
        self.document.nodes.push(Node { judgement, justification, span, premises })
    }

    fn subtype_judgement(&self, subtyping: SubId) -> Judgement {
        let (types, step) = (self.program.types(), &self.program.relation[subtyping]);
        Judgement::Subtyping { sub: types.brief(step.sub), sup: types.brief(step.sup) }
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

/// Whether the rule takes apart a `Bot`. The algorithm has rules of their own for that, which need
/// no subtyping.
fn eliminates_bot(program: &Program, rule: &Rule) -> bool {
    let (Rule::Application { function: subject, .. }
    | Rule::Projection { record: subject, .. }
    | Rule::Deref(subject)
    | Rule::Fix(subject)) = *rule
    else {
        return false;
    };
    *program.types().shape(program.type_of(program.unsubsumed(subject))) == Type::Bot
}

fn typing_rule(program: &Program, rule: &Rule) -> &'static str {
    let of_bot = eliminates_bot(program, rule);
    match rule {
        Rule::Subsumption { .. } => "T-Sub",
        Rule::Variable(_) => "TA-Var",
        Rule::Literal(_) => "TA-Lit",
        Rule::Constant(_) => "TA-Const",
        Rule::Primitive { primitive: Primitive::Successor, .. } => "TA-Succ",
        Rule::Primitive { primitive: Primitive::Predecessor, .. } => "TA-Pred",
        Rule::Primitive { primitive: Primitive::IsZero, .. } => "TA-IsZero",
        Rule::Primitive { .. } => "TA-Prim",
        Rule::Abstraction { .. } => "TA-Abs",
        Rule::Overload { .. } => "TA-Overload",
        Rule::Application { .. } if of_bot => "TA-AppBot",
        Rule::Application { .. } => "TA-App",
        Rule::Let { .. } => "TA-Let",
        Rule::LetRec { .. } => "TA-LetRec",
        Rule::Fix(_) if of_bot => "TA-FixBot",
        Rule::Fix(_) => "TA-Fix",
        Rule::Ascription(_) => "TA-Ascribe",
        Rule::Sequence(_) => "TA-Seq",
        Rule::If { .. } => "TA-If",
        Rule::And(..) => "TA-And",
        Rule::Or(..) => "TA-Or",
        Rule::Record(_) => "TA-Rcd",
        Rule::Projection { .. } if of_bot => "TA-ProjBot",
        Rule::Projection { .. } => "TA-Proj",
        Rule::Variant { .. } => "TA-Variant",
        Rule::Case { .. } => "TA-Case",
        Rule::Ref(_) => "TA-Ref",
        Rule::Deref(_) if of_bot => "TA-DerefBot",
        Rule::Deref(_) => "TA-Deref",
        Rule::Assign { .. } => "TA-Assign",
        Rule::List(items) if items.is_empty() => "TA-Nil",
        Rule::List(_) => "TA-List",
        Rule::ListCase { .. } => "TA-ListCase",
        Rule::Operation { operation, .. } => operation_rule(*operation),
        Rule::Wrap(_) => "TA-Wrap",
        Rule::Unwrap(_) => "TA-Unwrap",
        Rule::Cast { .. } => "TA-Downcast",
        Rule::Test { .. } => "TA-Typetest",
        Rule::Error => "TA-Error",
        Rule::Inert => "TA-Inert",
        Rule::Try { .. } => "TA-Try",
        Rule::Unreachable(_) => "TA-Unreachable",
    }
}

fn operation_rule(operation: Operation) -> &'static str {
    match operation {
        Operation::Cons => "TA-Cons",
        Operation::Head => "TA-Head",
        Operation::Tail => "TA-Tail",
        Operation::IsNil => "TA-IsNil",
        Operation::NewArray => "TA-Array",
        Operation::Length => "TA-Length",
        Operation::Index => "TA-Index",
        Operation::Update => "TA-Update",
        Operation::NewChannel => "TA-Chan",
        Operation::Send => "TA-Send",
        Operation::Receive => "TA-Recv",
        Operation::Spawn => "TA-Spawn",
        Operation::Arguments | Operation::ReadLine | Operation::Split => "TA-Prim",
    }
}

/// A rule that the algorithm shares with chapter 15 goes by its name in chapter 16.
fn subtyping_rule(program: &Program, subtyping: SubId) -> String {
    let name = program.relation.rule_name(subtyping);
    match program.relation[subtyping].rule {
        SubRule::Transitive(..)
        | SubRule::RecordWidth
        | SubRule::RecordDepth(_)
        | SubRule::RecordPermutation
        | SubRule::VariantWidth
        | SubRule::VariantDepth(_)
        | SubRule::VariantPermutation => name.to_owned(),
        _ => name.replacen("S-", "SA-", 1),
    }
}

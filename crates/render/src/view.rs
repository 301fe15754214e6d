//! The two ways to draw a derivation, and what each calls the rules.

use lsubc_base::Primitive;
use lsubc_typing::{Operation, Program, Relation, Rule, SubId, SubRule, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    /// That of chapter 16, in which there is no T-Sub. Where a premise ends in one, the rule under
    /// it gets the term at its minimal type `S`, and `S <: T` as a premise beside it.
    Algorithmic,
    /// That of chapter 15, which draws each step as it stands. For a tree with no `SA-` rule, first
    /// apply [`lsubc_typing::declarative`] or [`Relation::declarative`].
    Declarative,
}

impl View {
    pub(crate) fn typing_rule(self, program: &Program, rule: &Rule) -> String {
        match (self, rule) {
            (View::Declarative, _) | (_, Rule::Subsumption { .. }) => {
                format!("T-{}", typing_stem(rule, false))
            }
            _ => format!("TA-{}", typing_stem(rule, eliminates_bot(program, rule))),
        }
    }

    /// To the algorithm, a rule that it shares with chapter 15 goes by its name in chapter 16.
    pub(crate) fn subtyping_rule(self, relation: &Relation, subtyping: SubId) -> String {
        let name = relation.rule_name(subtyping);
        let is_only_declarative = matches!(
            relation[subtyping].rule,
            SubRule::Transitive(..)
                | SubRule::RecordWidth
                | SubRule::RecordDepth(_)
                | SubRule::RecordPermutation
                | SubRule::VariantWidth
                | SubRule::VariantDepth(_)
                | SubRule::VariantPermutation
        );
        match self == View::Declarative || is_only_declarative {
            true => name.to_owned(),
            false => name.replacen("S-", "SA-", 1),
        }
    }
}

/// Whether the rule takes apart a `Bot`. The algorithm has rules of their own for that, which need
/// no subtyping.
pub(crate) fn eliminates_bot(program: &Program, rule: &Rule) -> bool {
    let (Rule::Application { function: subject, .. }
    | Rule::Projection { record: subject, .. }
    | Rule::Deref(subject)
    | Rule::Fix(subject)) = *rule
    else {
        return false;
    };
    *program.types().shape(program.type_of(program.unsubsumed(subject))) == Type::Bot
}

/// What follows the `T-` or `TA-`.
fn typing_stem(rule: &Rule, of_bot: bool) -> &'static str {
    match rule {
        Rule::Subsumption { .. } => "Sub",
        Rule::Variable(_) => "Var",
        Rule::Literal(_) => "Lit",
        Rule::Constant(_) => "Const",
        Rule::Primitive { primitive: Primitive::Successor, .. } => "Succ",
        Rule::Primitive { primitive: Primitive::Predecessor, .. } => "Pred",
        Rule::Primitive { primitive: Primitive::IsZero, .. } => "IsZero",
        Rule::Primitive { .. } => "Prim",
        Rule::Abstraction { .. } => "Abs",
        Rule::Overload { .. } => "Overload",
        Rule::Application { .. } if of_bot => "AppBot",
        Rule::Application { .. } => "App",
        Rule::Let { .. } => "Let",
        Rule::LetRec { .. } => "LetRec",
        Rule::Fix(_) if of_bot => "FixBot",
        Rule::Fix(_) => "Fix",
        Rule::Ascription(_) => "Ascribe",
        Rule::Sequence(_) => "Seq",
        Rule::If { .. } => "If",
        Rule::And(..) => "And",
        Rule::Or(..) => "Or",
        Rule::Record(_) => "Rcd",
        Rule::Projection { .. } if of_bot => "ProjBot",
        Rule::Projection { .. } => "Proj",
        Rule::Variant { .. } => "Variant",
        Rule::Case { .. } => "Case",
        Rule::Ref(_) => "Ref",
        Rule::Deref(_) if of_bot => "DerefBot",
        Rule::Deref(_) => "Deref",
        Rule::Assign { .. } => "Assign",
        Rule::List(items) if items.is_empty() => "Nil",
        Rule::List(_) => "List",
        Rule::ListCase { .. } => "ListCase",
        Rule::Operation { operation, .. } => operation_stem(*operation),
        Rule::Wrap(_) => "Wrap",
        Rule::Unwrap(_) => "Unwrap",
        Rule::Cast { .. } => "Downcast",
        Rule::Test { .. } => "Typetest",
        Rule::Error => "Error",
        Rule::Inert => "Inert",
        Rule::Try { .. } => "Try",
        Rule::Unreachable(_) => "Unreachable",
    }
}

fn operation_stem(operation: Operation) -> &'static str {
    match operation {
        Operation::Cons => "Cons",
        Operation::Head => "Head",
        Operation::Tail => "Tail",
        Operation::IsNil => "IsNil",
        Operation::NewArray => "Array",
        Operation::Length => "Length",
        Operation::Index => "Index",
        Operation::Update => "Update",
        Operation::NewChannel => "Chan",
        Operation::Send => "Send",
        Operation::Receive => "Recv",
        Operation::Spawn => "Spawn",
        Operation::Arguments | Operation::ReadLine | Operation::Split => "Prim",
    }
}

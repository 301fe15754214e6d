//! Describes each rewrite of a normalisation, with the last few rules of each derivation on one
//! line.

use lsubc_base::Span;
use lsubc_rewrite::{Change, Rewrite};
use lsubc_syntax::Sources;
use lsubc_typing::{DerivationId, Program, Relation, Rule, SubId};

use crate::excerpt;

/// How many levels of rules are shown above the last rule. No rewrite looks further up.
const LEVELS: usize = 2;

/// How many premises of one rule are shown.
const MOST_PREMISES: usize = 6;

/// One rewrite. `before` and `after` are like `S-Trans(S-Refl, S-Arrow(S-Top, S-Base))`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RewriteSketch {
    pub name: &'static str,
    /// The term whose derivation it changed.
    pub span: Span,
    /// The conclusion of both derivations: `t : T` or `S <: T`.
    pub judgement: String,
    pub before: String,
    pub after: String,
}

/// Describes a rewrite that has just been made in `program`.
pub fn sketch(program: &Program, sources: &Sources, rewrite: Rewrite) -> RewriteSketch {
    let Rewrite { name, span, change } = rewrite;
    let (types, relation) = (program.types(), &program.relation);
    let (judgement, [before, after]) = match change {
        Change::Typing { before, after } => {
            let (term, ty) = (excerpt::term(sources.text(span)), program.type_of(after));
            let ends = [before, after].map(|id| typing(program, id, LEVELS));
            (format!("{term} : {}", types.brief(ty)), ends)
        }
        Change::Subtyping { before, after } => {
            let [sub, sup] = [relation[after].sub, relation[after].sup].map(|ty| types.brief(ty));
            (format!("{sub} <: {sup}"), [before, after].map(|id| subtyping(relation, id, LEVELS)))
        }
    };
    RewriteSketch { name, span, judgement, before, after }
}

fn typing(program: &Program, id: DerivationId, levels: usize) -> String {
    let rule = &program.derivations[id].rule;
    let name = program.last_rule(id).declarative();
    // The premise of a constant is its expansion, which is not in the source.
    let Some(levels) = levels.checked_sub(1).filter(|_| !matches!(rule, Rule::Constant(_))) else {
        return name.to_owned();
    };
    if let Some((term, subtyping)) = program.as_subsumption(id) {
        let subtyping = program.relation.rule_name(subtyping);
        return format!("{name}({}, {subtyping})", typing(program, term, levels));
    }
    over(name, &rule.premises(), |id| typing(program, id, levels))
}

fn subtyping(relation: &Relation, id: SubId, levels: usize) -> String {
    let name = relation.rule_name(id);
    let Some(levels) = levels.checked_sub(1) else { return name.to_owned() };
    over(name, &relation[id].rule.premises(), |id| subtyping(relation, id, levels))
}

/// `name(premise, …)`
fn over<Id: Copy>(name: &str, premises: &[Id], word: impl Fn(Id) -> String) -> String {
    let mut shown: Vec<_> = premises.iter().take(MOST_PREMISES).map(|&id| word(id)).collect();
    shown.extend((premises.len() > MOST_PREMISES).then(|| "…".to_owned()));
    if shown.is_empty() { name.to_owned() } else { format!("{name}({})", shown.join(", ")) }
}

//! Finds the arrow types whose functions take their argument as a thunk.
//!
//! In `fix f`, the function `f` is passed its own unevaluated result, so the type of `f` is *lazy*.
//! Every arrow type that the program coerces to a lazy type is lazy too. `fix (λx. t)` needs none
//! of this, because it becomes a `letrec`.

use lsubc_base::{HashMap, HashSet};
use lsubc_typing::{BindingId, DerivationId, Program, Rule, SubId, SubRule, TypeId, Walk};

/// The lazy types, in canonical form. `subtypings` are the derivations whose coercions the program
/// runs, and `pending` starts as the types of the operands of `fix` that need a thunk. The two
/// types of a [link](super::instances::links) are both lazy, or neither is.
pub(super) fn lazy_arrows(
    program: &Program,
    subtypings: Vec<SubId>,
    links: &[[TypeId; 2]],
    mut pending: Vec<TypeId>,
) -> HashSet<TypeId> {
    let mut lazy = HashSet::default();
    if pending.is_empty() {
        return lazy;
    }
    let types = program.types();
    let mut below: HashMap<TypeId, Vec<TypeId>> = HashMap::default();
    for step in Walk::of_coerced_premises().steps(&program.relation, subtypings) {
        let subtyping = &program.relation[step];
        if let SubRule::Arrow { .. } = subtyping.rule {
            let sub = types.canonical(subtyping.sub);
            below.entry(types.canonical(subtyping.sup)).or_default().push(sub);
        }
    }
    for &[one, other] in links {
        below.entry(one).or_default().push(other);
        below.entry(other).or_default().push(one);
    }
    while let Some(ty) = pending.pop() {
        if lazy.insert(ty) {
            pending.extend(below.remove(&ty).unwrap_or_default());
        }
    }
    lazy
}

/// The lambda in `fix (λx. t)`.
#[derive(Clone, Copy, Debug)]
pub struct FixedLambda {
    pub parameter: BindingId,
    pub body: DerivationId,
    /// The derivation that the body's type is below the parameter's, if the two differ.
    pub body_to_parameter: Option<SubId>,
}

/// Recognises an operand of `fix` that is a lambda, possibly under a T-Sub that changes only its
/// domain.
pub fn fixed_lambda(program: &Program, function: DerivationId) -> Option<FixedLambda> {
    let (lambda, body_to_parameter) = match program.as_subsumption(function) {
        Some((term, subtyping)) => {
            let SubRule::Arrow { domain, result } = program.relation[subtyping].rule else {
                return None;
            };
            (program.relation[result].rule == SubRule::Reflexive).then_some((term, Some(domain)))?
        }
        None => (function, None),
    };
    let Rule::Abstraction { parameter, body } = program.derivations[lambda].rule else {
        return None;
    };
    Some(FixedLambda { parameter, body, body_to_parameter })
}

//! Wrong steps of subtyping derivations.

use lsubc_base::EntityRef;
use lsubc_typing::{AxiomId, Invalid, SubId, SubRule, TypeId, verify_subtyping};

use crate::{Forge, split, spoilings};

/// Makes a rule from its premises.
type Build = fn(Vec<SubId>) -> SubRule;

/// The verifier's verdict on a step, and the complaint that would blame that step.
fn judge(build: Build, step: &str) -> (Result<(), Invalid>, Invalid) {
    let mut forge = Forge::new();
    let (premises, conclusion) = split(step);
    let premises = premises.into_iter().map(|premise| forge.subtyping(premise)).collect();
    let (sub, sup) = forge.sides(conclusion);
    let relation = &mut forge.frontend.checker.program.relation;
    let id = relation.conclude(sub, sup, build(premises));
    let judgement = format!("{} <: {}", relation.types.brief(sub), relation.types.brief(sup));
    (verify_subtyping(relation, id), Invalid::Subtyping { rule: relation.rule_name(id), judgement })
}

#[track_caller]
fn refuses(build: Build, wrong: &[&str]) {
    for step in wrong {
        let (verdict, complaint) = judge(build, step);
        assert_eq!(verdict, Err(complaint), "{step}");
    }
}

/// The rule allows `right`, but none of its spoilings and none of the `wrong` steps.
#[track_caller]
fn allows_only(build: Build, right: &str, wrong: &[&str]) {
    assert_eq!(judge(build, right).0, Ok(()), "{right}");
    spoilings(right).iter().for_each(|step| refuses(build, &[step]));
    refuses(build, wrong);
}

#[test]
fn reflexivity_transitivity_and_the_extremes() {
    allows_only(|_| SubRule::Reflexive, "Nat <: Nat", &["{a:Nat, b:Nat} <: {b:Nat, a:Nat}"]);
    allows_only(|p| SubRule::Transitive(p[0], p[1]), "Nat <: Int; Int <: Top ⊢ Nat <: Top", &[]);
    allows_only(|_| SubRule::Top, "String <: Top", &[]);
    allows_only(|_| SubRule::Bot, "Bot <: String", &[]);
}

#[test]
fn axioms() {
    allows_only(|_| SubRule::Axiom(AxiomId::new(0)), "Nat <: Int", &["Int <: Float"]);
    refuses(|_| SubRule::Axiom(AxiomId::new(9)), &["Nat <: Int"]);
}

#[test]
fn arrows() {
    allows_only(
        |p| SubRule::Arrow { domain: p[0], result: p[1] },
        "Nat <: Int; Bool <: Top ⊢ Int -> Bool <: Nat -> Top",
        &[
            "Nat <: Int; Bool <: Top ⊢ Nat -> Bool <: Int -> Top",
            "Nat <: Nat; Nat <: Nat ⊢ Nat <: Nat",
        ],
    );
}

#[test]
fn records() {
    allows_only(
        SubRule::Record,
        "Nat <: Int; Bool <: Top ⊢ {c:String, b:Bool, a:Nat} <: {a:Int, b:Top}",
        &[
            "Nat <: Int ⊢ {a:Nat} <: {b:Int}",
            "Nat <: Int; Nat <: Int ⊢ {a:Nat} <: {a:Int}",
            "Nat <: Int ⊢ {a:Nat, b:Nat} <: {a:Int, b:Int}",
            "Nat <: Int ⊢ <a:Nat> <: <a:Int>",
        ],
    );
    allows_only(
        |_| SubRule::RecordWidth,
        "{a:Nat, b:String} <: {a:Nat}",
        &["{b:Nat, a:Nat} <: {a:Nat}", "{a:Nat} <: {a:Nat, b:Nat}"],
    );
    allows_only(
        SubRule::RecordDepth,
        "Nat <: Int ⊢ {a:Nat} <: {a:Int}",
        &["Nat <: Int ⊢ {a:Nat, b:Nat} <: {a:Int}"],
    );
    allows_only(
        |_| SubRule::RecordPermutation,
        "{a:Nat, b:Bool} <: {b:Bool, a:Nat}",
        &["{a:Nat} <: {a:Nat, b:Nat}", "{a:Nat} <: {b:Nat}", "{a:Nat} <: <a:Nat>"],
    );
}

#[test]
fn variants() {
    allows_only(
        SubRule::Variant,
        "Nat <: Int; Bool <: Top ⊢ <a:Nat, b:Bool> <: <c:String, b:Top, a:Int>",
        &[
            "Nat <: Int ⊢ <a:Nat> <: <b:Int>",
            "Nat <: Int; Nat <: Int ⊢ <a:Nat> <: <a:Int>",
            "Nat <: Int ⊢ {a:Nat} <: {a:Int}",
        ],
    );
    allows_only(
        |_| SubRule::VariantWidth,
        "<a:Nat> <: <a:Nat, b:String>",
        &["<a:Nat> <: <b:Nat, a:Nat>", "<a:Nat, b:Nat> <: <a:Nat>"],
    );
    allows_only(
        SubRule::VariantDepth,
        "Nat <: Int ⊢ <a:Nat> <: <a:Int>",
        &["Nat <: Int ⊢ <a:Nat> <: <a:Int, b:Int>"],
    );
    allows_only(
        |_| SubRule::VariantPermutation,
        "<a:Nat, b:Bool> <: <b:Bool, a:Nat>",
        &["<a:Nat> <: <a:Nat, b:Nat>"],
    );
}

#[test]
fn variance() {
    allows_only(
        |p| SubRule::Covariant(p[0]),
        "Nat <: Int ⊢ List Nat <: List Int",
        &["Nat <: Int ⊢ Source Nat <: List Int", "Nat <: Int ⊢ Ref Nat <: Ref Int"],
    );
    allows_only(
        |p| SubRule::Contravariant(p[0]),
        "Nat <: Int ⊢ Sink Int <: Sink Nat",
        &["Nat <: Int ⊢ Output Int <: Sink Nat", "Nat <: Int ⊢ List Int <: List Nat"],
    );
    allows_only(
        |p| SubRule::Invariant(p[0], p[1]),
        "Nat <: Nat; Nat <: Nat ⊢ Ref Nat <: Ref Nat",
        &["Nat <: Nat; Nat <: Nat ⊢ Ref Nat <: Array Nat"],
    );
}

#[test]
fn views() {
    allows_only(|_| SubRule::View, "Ref Nat <: Source Nat", &["Chan Nat <: Source Nat"]);
    let view: Build = |p| SubRule::ViewDepth(p[0]);
    allows_only(
        view,
        "Nat <: Int ⊢ Ref Nat <: Source Int",
        &["Nat <: Int ⊢ Chan Nat <: Source Int"],
    );
    allows_only(view, "Nat <: Int ⊢ Chan Int <: Output Nat", &["Nat <: Int ⊢ Ref Nat <: Sink Int"]);
}

#[test]
fn intersections() {
    allows_only(|_| SubRule::Part(1), r"String /\ Nat <: Nat", &[r"String \/ Nat <: Nat"]);
    refuses(|_| SubRule::Part(2), &[r"String /\ Nat <: Nat"]);
    allows_only(
        |p| SubRule::PartDepth(1, p[0]),
        r"Nat <: Int ⊢ String /\ Nat <: Int",
        &[r"Nat <: Int ⊢ String \/ Nat <: Int"],
    );
    refuses(|p| SubRule::PartDepth(2, p[0]), &[r"Nat <: Int ⊢ String /\ Nat <: Int"]);
    allows_only(
        SubRule::AllParts,
        r"Bot <: Nat; Bot <: Bool ⊢ Bot <: Nat /\ Bool",
        &[r"Nat <: Nat ⊢ Nat <: Nat /\ Bool", r"Bot <: Nat; Bot <: Bool ⊢ Bot <: Nat \/ Bool"],
    );
}

#[test]
fn distribution() {
    allows_only(
        |_| SubRule::Distribute,
        r"(Unit -> Nat) /\ (Unit -> Bool) <: Unit -> (Nat /\ Bool)",
        &[
            r"(Unit -> Nat) /\ (Unit -> Bool) <: Unit -> (Nat /\ Bool /\ String)",
            r"(Unit -> Nat) /\ (Unit -> Bool) <: Unit -> (Nat \/ Bool)",
            r"(Unit -> Nat) \/ (Unit -> Bool) <: Unit -> (Nat /\ Bool)",
            r"(Unit -> Nat) /\ Bool <: Unit -> (Nat /\ Bool)",
            r"Nat /\ Bool <: String",
        ],
    );
    allows_only(
        |_| SubRule::Distribute,
        r"{a:Nat} /\ {a:Bool} <: {a:Nat /\ Bool}",
        &[
            r"{a:Nat} /\ {b:Bool} <: {a:Nat /\ Bool}",
            r"{a:Nat} /\ {a:Bool} <: {a:Nat /\ Bool, b:Nat}",
        ],
    );
    allows_only(
        SubRule::Merge,
        "Bot <: {a:Nat}; Bot <: {b:Bool} ⊢ Bot <: {a:Nat, b:Bool}",
        &[
            "Nat <: {}",
            "Bot <: {a:Nat} ⊢ Bot <: {a:Nat, b:Bool}",
            "Bot <: {b:Nat} ⊢ Bot <: {a:Nat}",
            "Bot <: Nat ⊢ Bot <: {a:Nat}",
        ],
    );
}

#[test]
fn unions() {
    allows_only(|_| SubRule::Side(1), r"Nat <: String \/ Nat", &[r"Nat <: String /\ Nat"]);
    refuses(|_| SubRule::Side(2), &[r"Nat <: String \/ Nat"]);
    allows_only(
        |p| SubRule::SideDepth(1, p[0]),
        r"Nat <: Int ⊢ Nat <: String \/ Int",
        &[r"Nat <: Int ⊢ Nat <: String /\ Int"],
    );
    refuses(|p| SubRule::SideDepth(2, p[0]), &[r"Nat <: Int ⊢ Nat <: String \/ Int"]);
    allows_only(
        SubRule::AllSides,
        r"Nat <: Top; Bool <: Top ⊢ Nat \/ Bool <: Top",
        &[r"Nat <: Nat ⊢ Nat \/ Bool <: Nat", r"Nat <: Top; Bool <: Top ⊢ Nat /\ Bool <: Top"],
    );
}

#[test]
fn normal_forms() {
    allows_only(
        |p| SubRule::Normalise(p.first().copied()),
        r"Nat \/ Int <: Int ⊢ Nat \/ Int <: Int",
        &["Nat <: Int ⊢ Nat <: Int", r"⊢ Nat \/ Int <: Int"],
    );
}

#[test]
fn a_false_premise_is_found_under_a_valid_step() {
    let (verdict, _) = judge(|p| SubRule::Covariant(p[0]), "Int <: Nat ⊢ List Int <: List Nat");
    assert_eq!(verdict.unwrap_err().to_string(), "S-Refl does not give Int <: Nat");
}

#[test]
fn a_step_cannot_be_its_own_premise() {
    let mut relation = Forge::new().frontend.checker.program.relation;
    let reflexive = relation.conclude(TypeId::BOOL, TypeId::BOOL, SubRule::Reflexive);
    let itself = SubId::new(reflexive.index() + 1);
    let circular = SubRule::Transitive(itself, reflexive);
    assert_eq!(relation.conclude(TypeId::NAT, TypeId::BOOL, circular), itself);
    let complaint = verify_subtyping(&relation, itself).unwrap_err();
    assert_eq!(complaint.to_string(), "S-Trans does not give Nat <: Bool");
}

/// The verdict on `judgement` by S-Rec, whose premise is built from the S-Assume of `assumed`.
fn judge_cycle(
    judgement: &str,
    assumed: &str,
    premise: impl FnOnce(&mut Forge, SubId) -> SubRule,
) -> Result<(), Invalid> {
    let mut forge = Forge::with("Nats = Rec X. Unit -> X; Tops = Rec X. Bot -> X;");
    let ((sub, sup), (lower, upper)) = (forge.sides(judgement), forge.sides(assumed));
    let relation = &mut forge.frontend.checker.program.relation;
    let assumption = relation.assume();
    let leaf = relation.conclude(lower, upper, SubRule::Assumption(assumption));
    let rule = premise(&mut forge, leaf);
    let relation = &mut forge.frontend.checker.program.relation;
    let premise = relation.conclude(sub, sup, rule);
    let root = relation.discharge(assumption, [sub, sup], premise);
    verify_subtyping(relation, root)
}

#[test]
fn a_cycle_passes_through_a_constructor() {
    let arrow = |forge: &mut Forge, result| SubRule::Arrow {
        domain: forge.subtyping("Bot <: Unit"),
        result,
    };
    assert_eq!(judge_cycle("Nats <: Tops", "Nats <: Tops", arrow), Ok(()));

    let transitive =
        |forge: &mut Forge, leaf| SubRule::Transitive(leaf, forge.subtyping("Nat <: Nat"));
    let circular = Invalid::Unguarded { judgement: "Top <: Nat".into() };
    assert_eq!(judge_cycle("Top <: Nat", "Top <: Nat", transitive), Err(circular));
}

#[test]
fn an_assumption_is_used_as_it_was_made() {
    let covariant = |_: &mut Forge, leaf| SubRule::Covariant(leaf);
    let complaint = Invalid::Subtyping { rule: "S-Assume", judgement: "Top <: Nat".into() };
    assert_eq!(judge_cycle("List Top <: List Nat", "Top <: Nat", covariant), Err(complaint));
}

#[test]
fn an_assumption_is_made_somewhere() {
    let relation = &mut Forge::new().frontend.checker.program.relation;
    let assumption = relation.assume();
    let leaf = relation.conclude(TypeId::TOP, TypeId::NAT, SubRule::Assumption(assumption));
    let complaint = Invalid::Subtyping { rule: "S-Assume", judgement: "Top <: Nat".into() };
    assert_eq!(verify_subtyping(relation, leaf), Err(complaint));
}

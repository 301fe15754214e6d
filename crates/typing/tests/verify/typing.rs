//! Wrong steps of typing derivations.

use std::vec;

use lsubc_base::{Literal, Primitive, Span, Symbol};
use lsubc_typing::{
    Arm, Binding, BindingId, CheckedCommand, CommandKind, Definition, Derivation, DerivationId,
    Invalid, Operation, Rule, SubId, verify,
};

use crate::{Forge, split, spoilings};

/// The place of the step under test. Its premises have none.
const PLACE: Span = Span { start: 7, end: 9 };

/// Hands out the premises of a step in the order that they are written.
struct Premises<'a> {
    forge: Forge,
    texts: vec::IntoIter<&'a str>,
}

impl Premises<'_> {
    /// `inert[T]`, which has any type `T`.
    fn term(&mut self) -> DerivationId {
        let ty = self.forge.ty(self.texts.next().unwrap());
        let derivation = Derivation { rule: Rule::Inert, ty, span: Span::default() };
        self.forge.frontend.checker.program.derivations.push(derivation)
    }

    fn terms(&mut self) -> Vec<DerivationId> {
        (0..self.texts.len()).map(|_| self.term()).collect()
    }

    fn variable(&mut self) -> BindingId {
        let (name, ty) = (Symbol::new("x"), self.forge.ty(self.texts.next().unwrap()));
        let binding = Binding { name, ty, span: Span::default(), command: None };
        self.forge.frontend.checker.program.bindings.push(binding)
    }

    fn definition(&mut self) -> Definition {
        Definition { binding: self.variable(), value: self.term() }
    }

    fn arm(&mut self, label: &str) -> Arm {
        Arm { label: Symbol::new(label), binding: self.variable(), body: self.term() }
    }

    fn subtyping(&mut self) -> SubId {
        self.forge.subtyping(self.texts.next().unwrap())
    }

    fn push_command(&mut self, kind: CommandKind) {
        let command =
            CheckedCommand { kind, span: Span::default(), uses: Vec::new(), is_library: false };
        self.forge.frontend.checker.program.commands.push(command);
    }
}

/// The verifier's verdict on a step, and the complaint that would blame that step.
fn judge(build: impl Fn(&mut Premises) -> Rule, step: &str) -> (Result<(), Invalid>, Invalid) {
    let (texts, conclusion) = split(step);
    let mut premises = Premises { forge: Forge::new(), texts: texts.into_iter() };
    let (rule, ty) = (build(&mut premises), premises.forge.ty(conclusion));
    let complaint = Invalid::Typing { rule: format!("{rule:?}"), span: PLACE };
    let root = premises.forge.frontend.checker.program.derivations.push(Derivation {
        rule,
        ty,
        span: PLACE,
    });
    premises.push_command(CommandKind::Evaluate(root));
    (verify(&premises.forge.frontend.checker.program), complaint)
}

#[track_caller]
fn refuses(build: impl Fn(&mut Premises) -> Rule, wrong: &[&str]) {
    for step in wrong {
        let (verdict, complaint) = judge(&build, step);
        assert_eq!(verdict, Err(complaint), "{step}");
    }
}

/// The rule allows `right`, but none of its spoilings and none of the `wrong` steps.
#[track_caller]
fn allows_only(build: impl Fn(&mut Premises) -> Rule, right: &str, wrong: &[&str]) {
    assert_eq!(judge(&build, right).0, Ok(()), "{right}");
    spoilings(right).iter().for_each(|step| refuses(&build, &[step]));
    refuses(build, wrong);
}

fn label(name: &str) -> Symbol {
    Symbol::new(name)
}

#[test]
fn subsumption() {
    let build = |p: &mut Premises| Rule::Subsumption { term: p.term(), subtyping: p.subtyping() };
    allows_only(build, "Nat; Nat <: Int ⊢ Int", &[]);
    let complaint = judge(build, "Int; Int <: Nat ⊢ Nat").0.unwrap_err();
    assert_eq!(complaint.to_string(), "S-Refl does not give Int <: Nat");
}

#[test]
fn variables() {
    let assumed = |p: &mut Premises| {
        let variable = p.variable();
        p.push_command(CommandKind::Assume(variable));
        Rule::Variable(variable)
    };
    allows_only(assumed, "Nat ⊢ Nat", &[]);
    refuses(|p| Rule::Variable(p.variable()), &["Nat ⊢ Nat"]);
}

#[test]
fn constants_and_primitives() {
    allows_only(|_| Rule::Literal(Literal::Nat(1)), "Nat", &[]);
    allows_only(|p| Rule::Constant(p.term()), "Nat ⊢ Nat", &[]);
    allows_only(|p| Rule::Ascription(p.term()), "Nat ⊢ Nat", &["Nat ⊢ Int"]);
    allows_only(
        |p| Rule::Primitive { primitive: Primitive::IsZero, operands: p.terms() },
        "Nat ⊢ Bool",
        &["Bool", "Nat; Nat ⊢ Bool"],
    );
}

#[test]
fn functions() {
    allows_only(
        |p| Rule::Abstraction { parameter: p.variable(), body: p.term() },
        "Nat; Bool ⊢ Nat -> Bool",
        &["Nat; Bool ⊢ Bool"],
    );
    allows_only(
        |p| Rule::Application { function: p.term(), argument: p.term() },
        "Nat -> Bool; Nat ⊢ Bool",
        &["Int -> Bool; Nat ⊢ Bool", "Bool; Nat ⊢ Bool"],
    );
    allows_only(|p| Rule::Fix(p.term()), "Nat -> Nat ⊢ Nat", &["Nat ⊢ Nat"]);
}

#[test]
fn overloads() {
    // There are two branches. Each part comes from the branch with its index.
    let overload = |indices: &'static [usize]| {
        move |p: &mut Premises| Rule::Overload {
            branches: vec![p.term(), p.term()],
            parts: indices.iter().map(|&index| (index, p.subtyping())).collect(),
        }
    };
    let premises =
        "Nat -> Nat; Bool -> Bool; Nat -> Nat <: Nat -> Nat; Bool -> Bool <: Bool -> Bool";
    let right = format!(r"{premises} ⊢ (Nat -> Nat) /\ (Bool -> Bool)");
    // These have the same normal form, so only the written type is wrong.
    let longer = format!(r"{right} /\ (Nat -> Top)");
    let absorbed = r"Nat -> Nat; Bool; Nat -> Nat <: Nat -> Nat ⊢ (Nat -> Nat) /\ (Nat -> Top)";
    let union = r"Nat -> Nat; Nat -> Top; Nat -> Nat <: Nat -> Top ⊢ (Nat -> Nat) \/ (Nat -> Top)";
    allows_only(overload(&[0, 1]), &right, &[&longer]);
    refuses(overload(&[0]), &[&right, absorbed, union]);
    refuses(overload(&[1, 0]), &[&right]);
    refuses(overload(&[0, 2]), &[&right]);
}

#[test]
fn definitions_and_sequences() {
    allows_only(
        |p| Rule::Let { definition: p.definition(), body: p.term() },
        "Nat; Nat; Bool ⊢ Bool",
        &[],
    );
    allows_only(
        |p| Rule::LetRec { group: vec![p.definition(), p.definition()], body: p.term() },
        "Nat; Nat; Int; Int; Bool ⊢ Bool",
        &[],
    );
    allows_only(|p| Rule::Sequence(p.terms()), "Unit; Unit; Nat ⊢ Nat", &["Unit"]);
}

#[test]
fn conditionals() {
    allows_only(
        |p| Rule::If { condition: p.term(), then: p.term(), otherwise: p.term() },
        "Bool; Nat; Nat ⊢ Nat",
        &[],
    );
    allows_only(|p| Rule::And(p.term(), p.term()), "Bool; Bool ⊢ Bool", &[]);
    allows_only(|p| Rule::Or(p.term(), p.term()), "Bool; Bool ⊢ Bool", &[]);
}

#[test]
fn records() {
    allows_only(
        |p| Rule::Record(vec![(label("a"), p.term()), (label("b"), p.term())]),
        "Nat; Bool ⊢ {a:Nat, b:Bool}",
        &["Nat; Nat ⊢ {b:Nat, a:Nat}", "Nat; Nat ⊢ {a:Nat}", "Nat; Nat ⊢ <a:Nat, b:Nat>"],
    );
    allows_only(
        |p| Rule::Projection { record: p.term(), label: label("a") },
        "{b:String, a:Nat} ⊢ Nat",
        &["{b:Nat} ⊢ Nat", "<a:Nat> ⊢ Nat"],
    );
}

#[test]
fn variants() {
    allows_only(
        |p| Rule::Variant { label: label("a"), payload: p.term() },
        "Nat ⊢ <a:Nat>",
        &["Nat ⊢ <b:Nat>", "Nat ⊢ <a:Nat, b:Nat>", "Nat ⊢ {a:Nat}"],
    );
    // A premise that is left over after the arms is the default.
    let case = |labels: &'static [&str]| {
        move |p: &mut Premises| Rule::Case {
            subject: p.term(),
            arms: labels.iter().map(|label| p.arm(label)).collect(),
            default: p.terms().pop(),
        }
    };
    allows_only(case(&["a", "b"]), "<a:Nat, b:Int>; Nat; Bool; Int; Bool ⊢ Bool", &[]);
    allows_only(
        case(&["a"]),
        "<a:Nat, b:String>; Nat; Bool; Bool ⊢ Bool",
        &[
            "<a:Nat, b:Nat>; Nat; Bool ⊢ Bool",
            "<b:Nat>; Nat; Bool ⊢ Bool",
            "{a:Nat}; Nat; Bool ⊢ Bool",
        ],
    );
    refuses(case(&["a", "a"]), &["<a:Nat, b:Nat>; Nat; Bool; Nat; Bool ⊢ Bool"]);
}

#[test]
fn cells() {
    allows_only(|p| Rule::Ref(p.term()), "Nat ⊢ Ref Nat", &["Nat ⊢ Source Nat"]);
    allows_only(|p| Rule::Deref(p.term()), "Source Nat ⊢ Nat", &["Sink Nat ⊢ Nat"]);
    allows_only(
        |p| Rule::Assign { cell: p.term(), value: p.term() },
        "Sink Nat; Nat ⊢ Unit",
        &["Source Nat; Nat ⊢ Unit"],
    );
}

#[test]
fn lists() {
    allows_only(|p| Rule::List(p.terms()), "Nat; Nat ⊢ List Nat", &["Nat ⊢ Array Nat"]);
    allows_only(
        |p| Rule::ListCase {
            subject: p.term(),
            empty: p.term(),
            head: p.variable(),
            tail: p.variable(),
            nonempty: p.term(),
        },
        "List Nat; Bool; Nat; List Nat; Bool ⊢ Bool",
        &["Array Nat; Bool; Nat; Array Nat; Bool ⊢ Bool"],
    );
}

#[test]
fn operations() {
    let rule =
        |operation| move |p: &mut Premises| Rule::Operation { operation, operands: p.terms() };
    allows_only(
        rule(Operation::Update),
        "Array Bool; Int; Bool ⊢ Unit",
        &["List Bool; Int; Bool ⊢ Unit", "Array Bool; Int ⊢ Unit"],
    );
    allows_only(rule(Operation::Cons), "Nat; List Nat ⊢ List Nat", &[]);
    allows_only(rule(Operation::Receive), "Chan Nat ⊢ Nat", &["Output Nat ⊢ Nat"]);
    allows_only(rule(Operation::Arguments), "Unit ⊢ List String", &["Unit ⊢ List Nat"]);
    allows_only(rule(Operation::ReadLine), "Unit ⊢ <some:String, none:Unit>", &[]);
    allows_only(rule(Operation::Spawn), "Unit -> Top ⊢ Unit", &[]);
}

#[test]
fn nominal_types() {
    allows_only(|p| Rule::Wrap(p.term()), "Nat ⊢ Metres", &[]);
    allows_only(|p| Rule::Unwrap(p.term()), "Metres ⊢ Nat", &[]);
}

/// The program has the two axioms of the numeric tower.
#[test]
fn casts() {
    let cast = |axioms| move |p: &mut Premises| Rule::Cast { subject: p.term(), axioms };
    allows_only(cast(2), "String ⊢ String", &[]);
    refuses(cast(3), &["String ⊢ String"]);
    let test = |axioms| {
        move |p: &mut Premises| Rule::Test {
            subject: p.term(),
            axioms,
            binding: p.variable(),
            then: p.term(),
            otherwise: p.term(),
        }
    };
    allows_only(test(2), "String; String; Nat; Nat ⊢ Nat", &[]);
    refuses(test(3), &["String; String; Nat; Nat ⊢ Nat"]);
}

#[test]
fn failures() {
    allows_only(|_| Rule::Error, "Bot", &[]);
    allows_only(|p| Rule::Try { body: p.term(), handler: p.term() }, "Nat; Nat ⊢ Nat", &[]);
    allows_only(|p| Rule::Unreachable(p.term()), "Bot ⊢ Bot", &[]);
}

//! Terms whose types do not follow from those of their parts.
//!
//! A term is written as the types of its parts and then its own: `Nat -> Bool; Nat ⊢ Bool` is an
//! application. Each type in a right term is spoilt in turn, so every type that a rule constrains
//! has a test. Wrong shapes are listed one by one.

use std::vec;

use lsubc_base::{Failure, Ground, Literal, Primitive, Symbol};
use lsubc_stlc::{
    Arm, CoercionId, CommandKind, Program, TermId, TermKind, TypeId, VariableId, check,
};

use crate::{Forge, assert_blames, notation};

/// The types that a term must have exactly. Where a rule allows any type, a term says `Any`.
const CONSTRAINED: [&str; 6] = ["Nat", "Int", "Bool", "Unit", "String", "Empty"];

/// Hands out the parts of a term in the order that they are written.
struct Parts<'a> {
    program: Program,
    texts: vec::IntoIter<&'a str>,
}

impl Parts<'_> {
    fn term(&mut self) -> TermId {
        self.program.term_of(self.texts.next().unwrap())
    }

    fn terms(&mut self) -> Vec<TermId> {
        (0..self.texts.len()).map(|_| self.term()).collect()
    }

    fn variable(&mut self) -> VariableId {
        self.program.variable_of(self.texts.next().unwrap())
    }

    fn lambda(&mut self) -> TermId {
        let (from, to) = self.texts.next().unwrap().split_once("->").unwrap();
        self.program.lambda_of(from, to)
    }

    fn coercion(&mut self) -> CoercionId {
        let (from, to) = self.texts.next().unwrap().split_once("<:").unwrap();
        let function = self.program.lambda_of(from, to);
        self.program.coercion_by(from, to, function)
    }

    fn arm(&mut self, label: &str) -> Arm {
        Arm { label: Symbol::new(label), variable: self.variable(), body: self.term() }
    }
}

/// A program that evaluates the term. Its `Dynamic` has one case, `a:Nat`.
fn program(build: impl Fn(&mut Parts) -> TermKind, text: &str) -> (Program, TermId) {
    let (texts, ty) = text.split_once('⊢').unwrap_or(("", text));
    let texts: Vec<_> = texts.split(';').filter(|part| !part.is_empty()).collect();
    let mut parts = Parts { program: Program::default(), texts: texts.into_iter() };
    let kind = build(&mut parts);
    let mut program = parts.program;
    program.dynamic.insert(label("a"), TypeId::ground(Ground::Nat));
    let ty = notation::parse(&mut program.types, ty);
    let term = program.term(kind, ty);
    program.evaluate(term);
    (program, term)
}

#[track_caller]
fn refuses(build: impl Fn(&mut Parts) -> TermKind, wrong: &[&str]) {
    for text in wrong {
        let (program, term) = program(&build, text);
        assert_blames(program, term, text);
    }
}

/// The checker allows `right`, but not with any one type replaced, and none of the `wrong` terms.
#[track_caller]
fn allows_only(build: impl Fn(&mut Parts) -> TermKind, right: &str, wrong: &[&str]) {
    check(&program(&build, right).0).expect(right);
    for (start, name) in CONSTRAINED.iter().flat_map(|name| right.match_indices(name)) {
        refuses(&build, &[&format!("{}Other{}", &right[..start], &right[start + name.len()..])]);
    }
    refuses(build, wrong);
}

fn label(name: &str) -> Symbol {
    Symbol::new(name)
}

#[test]
fn variables_literals_and_primitives() {
    let defined = |p: &mut Parts| {
        let variable = p.variable();
        let ty = p.program.variables[variable].ty;
        let value = p.program.term(TermKind::Fail(Failure::Error), ty);
        p.program.command(CommandKind::Define { variable, value });
        TermKind::Variable(variable)
    };
    allows_only(defined, "Nat ⊢ Nat", &[]);
    refuses(|p| TermKind::Variable(p.variable()), &["Nat ⊢ Nat"]);
    allows_only(|_| TermKind::Literal(Literal::Nat(1)), "Nat", &["Int"]);
    allows_only(
        |p| TermKind::Primitive { primitive: Primitive::IsZero, operands: p.terms() },
        "Nat ⊢ Bool",
        &["Bool", "Nat; Nat ⊢ Bool"],
    );
}

#[test]
fn functions_and_coercions() {
    allows_only(
        |p| TermKind::Lambda { parameter: p.variable(), body: p.term() },
        "Nat; Bool ⊢ Nat -> Bool",
        &["Nat; Bool ⊢ Bool"],
    );
    allows_only(
        |p| TermKind::Apply { function: p.term(), argument: p.term() },
        "Nat -> Bool; Nat ⊢ Bool",
        &["Int -> Bool; Nat ⊢ Bool", "{a:Nat, b:Nat} -> Bool; {b:Nat, a:Nat} ⊢ Bool"],
    );
    allows_only(
        |p| TermKind::Coerce { coercion: p.coercion(), operand: p.term() },
        "Nat <: Int; Nat ⊢ Int",
        &[],
    );
    allows_only(
        |p| TermKind::Map { coercion: p.coercion(), arguments: Vec::new(), list: p.term() },
        "Nat <: Int; List Nat ⊢ List Int",
        &["Nat <: Int; Array Nat ⊢ List Int", "Nat <: Int; List Nat ⊢ Array Int"],
    );
}

#[test]
fn definitions_and_control() {
    allows_only(
        |p| TermKind::Let { variable: p.variable(), value: p.term(), body: p.term() },
        "Nat; Nat; Bool ⊢ Bool",
        &[],
    );
    let recursive = "Nat -> Int; Nat -> Int; Bool ⊢ Bool";
    allows_only(
        |p| TermKind::LetRec { group: vec![(p.variable(), p.lambda())], body: p.term() },
        recursive,
        &[],
    );
    refuses(
        |p| TermKind::LetRec { group: vec![(p.variable(), p.term())], body: p.term() },
        &[recursive],
    );
    allows_only(|p| TermKind::Sequence(p.terms()), "Unit; Unit; Nat ⊢ Nat", &["Unit"]);
    allows_only(
        |p| TermKind::If { condition: p.term(), then: p.term(), otherwise: p.term() },
        "Bool; Nat; Nat ⊢ Nat",
        &[],
    );
}

#[test]
fn records() {
    allows_only(
        |p| TermKind::Record(vec![(label("a"), p.term()), (label("b"), p.term())]),
        "Nat; Bool ⊢ {a:Nat, b:Bool}",
        &["Nat; Nat ⊢ {b:Nat, a:Nat}", "Nat; Nat ⊢ {a:Nat}", "Nat; Nat ⊢ <a:Nat, b:Nat>"],
    );
    allows_only(
        |p| TermKind::Project { record: p.term(), label: label("a") },
        "{b:Any, a:Nat} ⊢ Nat",
        &["{b:Nat} ⊢ Nat", "<a:Nat> ⊢ Nat"],
    );
}

#[test]
fn variants() {
    let inject = |p: &mut Parts| TermKind::Inject { label: label("a"), payload: p.term() };
    allows_only(inject, "Nat ⊢ <b:Any, a:Nat>", &["Nat ⊢ <b:Nat>", "Nat ⊢ {a:Nat}"]);
    allows_only(inject, "Nat ⊢ Dynamic", &[]);
    // A part that is left over after the arms is the default.
    let case = |labels: &'static [&str]| {
        move |p: &mut Parts| TermKind::Case {
            subject: p.term(),
            arms: labels.iter().map(|label| p.arm(label)).collect(),
            default: p.terms().pop(),
        }
    };
    allows_only(case(&["a", "b"]), "<a:Nat, b:Int>; Nat; Bool; Int; Bool ⊢ Bool", &[]);
    allows_only(
        case(&["a"]),
        "<a:Nat, b:Any>; Nat; Bool; Bool ⊢ Bool",
        &["<a:Nat, b:Nat>; Nat; Bool ⊢ Bool", "<b:Nat>; Nat; Bool ⊢ Bool"],
    );
    allows_only(case(&["a"]), "Dynamic; Nat; Bool; Bool ⊢ Bool", &["Dynamic; Nat; Bool ⊢ Bool"]);
    refuses(case(&["a", "a"]), &["<a:Nat, b:Nat>; Nat; Bool; Nat; Bool ⊢ Bool"]);
    refuses(case(&[]), &["Nat; Bool ⊢ Bool", "Nat ⊢ Bool"]);
    allows_only(|p| TermKind::Absurd(p.term()), "Empty ⊢ Any", &[]);
}

#[test]
fn cells() {
    allows_only(|p| TermKind::Ref(p.term()), "Nat ⊢ Ref Nat", &["Nat ⊢ List Nat"]);
    allows_only(|p| TermKind::Deref(p.term()), "Ref Nat ⊢ Nat", &["List Nat ⊢ Nat"]);
    allows_only(
        |p| TermKind::Assign { cell: p.term(), value: p.term() },
        "Ref Nat; Nat ⊢ Unit",
        &["List Nat; Nat ⊢ Unit"],
    );
}

#[test]
fn lists() {
    allows_only(|p| TermKind::List(p.terms()), "Nat; Nat ⊢ List Nat", &["Nat ⊢ Array Nat"]);
    allows_only(
        |p| TermKind::Cons { head: p.term(), tail: p.term() },
        "Nat; List Nat ⊢ List Nat",
        &["Nat; Array Nat ⊢ Array Nat"],
    );
    allows_only(
        |p| TermKind::ListCase {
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
fn arrays() {
    allows_only(
        |p| TermKind::NewArray { size: p.term(), value: p.term() },
        "Nat; Bool ⊢ Array Bool",
        &["Nat; Bool ⊢ List Bool"],
    );
    allows_only(|p| TermKind::Length(p.term()), "Array Any ⊢ Nat", &["List Any ⊢ Nat"]);
    allows_only(
        |p| TermKind::Index { array: p.term(), index: p.term() },
        "Array Bool; Int ⊢ Bool",
        &["List Bool; Int ⊢ Bool", "Array Bool; Float ⊢ Bool"],
    );
    allows_only(
        |p| TermKind::Update { array: p.term(), index: p.term(), value: p.term() },
        "Array Bool; Int; Bool ⊢ Unit",
        &["List Bool; Int; Bool ⊢ Unit"],
    );
}

#[test]
fn channels_and_threads() {
    allows_only(|_| TermKind::NewChannel, "Chan Any", &["Ref Any"]);
    allows_only(
        |p| TermKind::Send { channel: p.term(), message: p.term() },
        "Chan Nat; Nat ⊢ Unit",
        &["Ref Nat; Nat ⊢ Unit"],
    );
    allows_only(|p| TermKind::Receive(p.term()), "Chan Nat ⊢ Nat", &["Ref Nat ⊢ Nat"]);
    allows_only(|p| TermKind::Spawn(p.term()), "Unit -> Unit ⊢ Unit", &[]);
}

#[test]
fn failures() {
    allows_only(|p| TermKind::FailWith(Failure::Error, p.term()), "String ⊢ Any", &[]);
    allows_only(|p| TermKind::Uncatchable(p.term()), "Nat ⊢ Nat", &[]);
    allows_only(|p| TermKind::Try { body: p.term(), handler: p.term() }, "Nat; Nat ⊢ Nat", &[]);
}

//! Type abstractions, type applications and packages.

use lsubc_base::{Failure, Quantifier, Symbol};
use lsubc_stlc::{Program, TermId, TermKind, Type, TypeId, Unpacking, check};

use crate::{Forge, assert_blames, notation};

/// A program that is being built, with a type variable `X`.
struct Generic {
    program: Program,
    x: TypeId,
}

impl Generic {
    fn list(&mut self, element: TypeId) -> TypeId {
        self.program.types.intern(Type::List(element))
    }

    fn quantified(&mut self, quantifier: Quantifier, body: TypeId) -> TypeId {
        self.program.types.intern(Type::Quantified { quantifier, variable: self.x, body })
    }

    /// `∀X. List X` or `∃X. List X`.
    fn of_lists(&mut self, quantifier: Quantifier) -> TypeId {
        let body = self.list(self.x);
        self.quantified(quantifier, body)
    }

    fn any(&mut self, ty: TypeId) -> TermId {
        self.program.term(TermKind::Fail(Failure::Error), ty)
    }

    /// `ΛX. body`
    fn abstraction(&mut self, quantifier: Quantifier, body: TermId) -> TermId {
        let ty = self.quantified(quantifier, self.program.type_of(body));
        self.program.term(TermKind::TypeLambda { variable: self.x, body }, ty)
    }
}

/// `build` makes a whole term and the part of it to blame. It must be well typed with `right`, and
/// with none of the `wrong` choices.
#[track_caller]
fn allows_only<Choice: Copy + std::fmt::Debug>(
    build: impl Fn(&mut Generic, Choice) -> [TermId; 2],
    right: Choice,
    wrong: &[Choice],
) {
    let program = |choice| {
        let mut program = Program::default();
        let x = program.types.new_variable(Symbol::new("X"));
        let mut generic = Generic { program, x };
        let [whole, part] = build(&mut generic, choice);
        generic.program.evaluate(whole);
        (generic.program, part)
    };
    check(&program(right).0).unwrap();
    for &choice in wrong {
        let (program, part) = program(choice);
        assert_blames(program, part, &format!("{choice:?}"));
    }
}

#[test]
fn an_abstraction_is_universal_and_its_body_is_a_lambda() {
    let build = |g: &mut Generic, (quantifier, is_lambda)| {
        let body = if is_lambda { g.program.lambda_of("Nat", "Nat") } else { g.any(TypeId::BOOL) };
        [g.abstraction(quantifier, body); 2]
    };
    allows_only(
        build,
        (Quantifier::All, true),
        &[(Quantifier::Some, true), (Quantifier::All, false)],
    );
}

#[test]
fn an_application_gives_the_instance_at_its_argument() {
    let build = |g: &mut Generic, (quantifier, argument)| {
        let (whole, ty) = (g.of_lists(quantifier), g.list(TypeId::BOOL));
        let function = g.any(whole);
        [g.program.term(TermKind::TypeApply { function, argument }, ty); 2]
    };
    let wrong = [(Quantifier::Some, TypeId::BOOL), (Quantifier::All, TypeId::UNIT)];
    allows_only(build, (Quantifier::All, TypeId::BOOL), &wrong);
}

#[test]
fn a_package_holds_the_instance_at_its_witness() {
    let build = |g: &mut Generic, (quantifier, witness)| {
        let (ty, held) = (g.of_lists(quantifier), g.list(TypeId::BOOL));
        let contents = g.any(held);
        [g.program.term(TermKind::Pack { witness, contents }, ty); 2]
    };
    let wrong = [(Quantifier::All, TypeId::BOOL), (Quantifier::Some, TypeId::UNIT)];
    allows_only(build, (Quantifier::Some, TypeId::BOOL), &wrong);
}

#[test]
fn an_opened_package_gives_its_body_and_keeps_its_variable() {
    let build = |g: &mut Generic, (is_abstract, escapes)| {
        let (list, arrow) = (g.list(g.x), notation::parse(&mut g.program.types, "Nat -> Unit"));
        let pair = [("1", arrow), ("2", list)].map(|(label, ty)| (Symbol::new(label), ty));
        let pair = g.program.types.intern(Type::Record(pair.into_iter().collect()));
        let whole = g.quantified(Quantifier::Some, pair);
        let held = if is_abstract { list } else { g.list(TypeId::BOOL) };
        let (package, contents) = (g.any(whole), g.program.declare("p", held));
        let coercion = g.program.variable_of("Nat -> Unit");
        let unpacking = Unpacking { variable: g.x, parts: [coercion, contents], package };
        let ty = if escapes { held } else { TypeId::BOOL };
        let body = g.any(ty);
        [g.program.term(TermKind::Unpack { unpacking, body }, ty); 2]
    };
    allows_only(build, (true, false), &[(false, false), (true, true)]);
}

/// In `ΛX. λa:X. ΛX. λb:Nat. a`, the type of `a` is not the inner `X`.
#[test]
fn a_variable_is_out_of_reach_where_its_type_is_bound_again() {
    let build = |g: &mut Generic, is_bound_again| {
        let (a, b) = (g.program.declare("a", g.x), g.program.variable_of("Nat"));
        let used = g.program.variable(a);
        let inner = g.program.lambda(b, used);
        let inner = if is_bound_again { g.abstraction(Quantifier::All, inner) } else { inner };
        let outer = g.program.lambda(a, inner);
        [g.abstraction(Quantifier::All, outer), used]
    };
    allows_only(build, false, &[true]);
}

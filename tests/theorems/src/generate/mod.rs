//! Random well-typed programs, as source text.
//!
//! They lean on subtyping: a term is nearly always built at a proper subtype of the one that is
//! wanted, and each definition is used again at several supertypes. Effects show the order of
//! evaluation. They avoid only the language's two exceptions to coherence: no declared coercion
//! fails, and branches that differ are never left for a coercion to choose between.

mod choices;
mod construct;
mod eliminate;
mod growth;
mod holders;
mod loops;
mod probes;
mod quantifiers;
mod recursive;
mod related;
mod scalars;
mod terms;
mod types;

use choices::Choices;
pub use loops::long_loop;
use quantifiers::Variable;
use types::Type;

const PRELUDE: [&str; 4] = [
    "clock = ref 0",
    "base Pos = Int where lambda n:Int. n > 0",
    "coerce Pos <: Int = lambda p:Pos. unwrap p",
    "neg = lambda x:Int, Float. -x",
];

/// The program that some bytes stand for.
pub fn program(bytes: &[u8]) -> String {
    let mut generator = Generator::new(bytes);
    let mut commands = PRELUDE.map(String::from).to_vec();
    for axiom in [Axiom::BoolToNat, Axiom::PosToString] {
        generator.coming.extend(generator.choices.one_in(2).then_some(axiom));
    }
    // The probes are written above the axioms that are still to come, and called below them.
    generator.declare_some(&mut commands);
    let probes = generator.probes(&mut commands);
    generator.declare_some(&mut commands);
    probes.iter().for_each(|probe| commands.push(generator.call_probe(probe)));
    // Small definitions try many types for few bytes, and large ones try the terms.
    for _ in 0..generator.choices.below(6) {
        generator.definition([1, 1], &mut commands);
    }
    let scalar = generator.choices.pick(&[Type::Bool, Type::Int, Type::Float, Type::String]);
    commands.push(generator.scalar(&scalar, 2));
    while !generator.choices.is_spent() {
        generator.declare_some(&mut commands);
        let depths = generator.choices.pick(&[[2, 1], [2, 3], [3, 3]]);
        generator.definition(depths, &mut commands);
    }
    commands.push("!clock;\n".into());
    commands.join(";\n")
}

/// Commands that print nothing, to put after any [`program`].
pub fn unrelated_commands(bytes: &[u8]) -> String {
    let mut generator = Generator::new(bytes);
    let upper = generator.choices.pick(&["Other", "Nat", "Float", "String", "Pos"]);
    let ty = generator.any_type(2);
    let commands = [
        format!("base Late = Unit; Other; coerce Late <: {upper} = lambda _:Late. error;"),
        format!("unused = lambda _:Unit. {};", generator.exactly(&ty, 3)),
        format!("test = lambda x:Top. x as! {};", ty.plain()),
        r"narrow = lambda x:Top. x as! {a:Nat} \/ {b:Int} as! {c:Top};".to_owned(),
    ];
    let first = generator.choices.below(commands.len());
    let chosen = (0..commands.len()).filter(|&index| index == first || generator.choices.one_in(3));
    chosen.map(|index| format!("{}\n", commands[index])).collect()
}

/// The `coerce` commands that only some programs have.
#[derive(Clone, Copy, PartialEq)]
enum Axiom {
    BoolToNat,
    PosToString,
}

impl Axiom {
    fn command(self) -> &'static str {
        match self {
            Axiom::BoolToNat => "coerce Bool <: Nat = lambda b:Bool. if b then 1 else 0",
            Axiom::PosToString => r#"coerce Pos <: String = lambda p:Pos. "+" ++ intToString p"#,
        }
    }

    fn is_lower_end(self) -> fn(&Type) -> bool {
        match self {
            Axiom::BoolToNat => |ty| *ty == Type::Bool,
            Axiom::PosToString => |ty| *ty == Type::Pos,
        }
    }
}

struct Generator<'a> {
    choices: Choices<'a>,
    declared: Vec<Axiom>,
    /// The axioms that a later command may declare.
    coming: Vec<Axiom>,
    /// One cast changes the translation of a whole program, so some programs have none.
    has_casts: bool,
    /// Huge numbers soon end a program by overflow, so only some programs have them.
    has_edge_cases: bool,
    /// A program with no quantifier takes a shorter way through the compiler.
    has_quantifiers: bool,
    /// Whether the type that is being made may hold no quantifier and no type variable.
    is_plain: bool,
    /// Whether this is within a `try` in which any operand may be an `error`.
    may_fail: bool,
    scope: Vec<(String, Type)>,
    variables: Vec<Variable>,
    names: usize,
}

impl<'a> Generator<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        let mut choices = Choices::new(bytes);
        let (has_casts, has_edge_cases) = (choices.below(3) > 0, choices.one_in(2));
        let has_quantifiers = choices.below(3) > 0;
        let (declared, coming, is_plain, may_fail, scope, variables, names) = Default::default();
        Generator {
            choices,
            declared,
            coming,
            has_casts,
            has_edge_cases,
            has_quantifiers,
            is_plain,
            may_fail,
            scope,
            variables,
            names,
        }
    }

    fn knows(&self, axiom: Axiom) -> bool {
        self.declared.contains(&axiom)
    }

    fn declare_some(&mut self, commands: &mut Vec<String>) {
        while !self.coming.is_empty() && self.choices.one_in(2) {
            let axiom = self.coming.remove(0);
            self.declared.push(axiom);
            commands.push(axiom.command().into());
        }
    }

    /// A definition, and commands that print what can be got out of it.
    fn definition(&mut self, [type_depth, term_depth]: [usize; 2], commands: &mut Vec<String>) {
        let (name, ty) = (self.name(), self.any_type(type_depth));
        commands.push(format!("{name} : {ty} = {}", self.term(&ty, term_depth)));
        self.scope.push((name.clone(), ty.clone()));
        for _ in 0..=self.choices.below(4) {
            let view = self.supertype(&ty);
            let term = format!("({name} as {view})");
            commands.push(match self.has_casts && self.choices.one_in(2) {
                true => self.tests_near(&term, &ty),
                false => self.eliminate(term, view, 4, 1).0,
            });
        }
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("x{}", self.names)
    }

    /// A new variable, and what is made with it in scope.
    fn under<R>(&mut self, ty: &Type, make: impl FnOnce(&mut Self) -> R) -> (String, R) {
        let name = self.name();
        self.scope.push((name.clone(), ty.clone()));
        let made = make(self);
        self.scope.pop();
        (name, made)
    }
}

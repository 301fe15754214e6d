//! Random well-typed programs, as source text.
//!
//! They lean on subtyping: a term is nearly always built at a proper subtype of the one that is
//! wanted, and each definition is used again at several supertypes. Effects show the order of
//! evaluation. They stay clear of the places where two modes may differ: no integer is past 2⁵³
//! unless it is about to overflow, no value fits two sides of a union, and no coercion fails.

mod choices;
mod construct;
mod eliminate;
mod scalars;
mod terms;
mod types;

use choices::Choices;
use types::Type;

/// The program that some bytes stand for.
pub fn program(bytes: &[u8]) -> String {
    let mut choices = Choices::new(bytes);
    let (truths_are_numbers, has_casts) = (choices.one_in(4), choices.one_in(2));
    let mut generator = Generator {
        choices,
        truths_are_numbers,
        has_casts,
        may_fail: false,
        scope: Vec::new(),
        names: 0,
    };
    let mut commands = vec![
        "clock = ref 0".to_owned(),
        "base Pos = Int where lambda n:Int. n > 0".to_owned(),
        "coerce Pos <: Int = lambda p:Pos. unwrap p".to_owned(),
    ];
    commands.extend(
        truths_are_numbers.then(|| "coerce Bool <: Nat = lambda b:Bool. if b then 1 else 0".into()),
    );
    for _ in 0..=generator.choices.below(5) {
        generator.definition(&mut commands);
    }
    commands.push("!clock;\n".into());
    commands.join(";\n")
}

struct Generator<'a> {
    choices: Choices<'a>,
    /// Whether the program declares `Bool <: Nat`.
    truths_are_numbers: bool,
    /// One cast changes the translation of a whole program, so some programs have none.
    has_casts: bool,
    /// Whether this is within a `try` in which any operand may be an `error`.
    may_fail: bool,
    scope: Vec<(String, Type)>,
    names: usize,
}

impl Generator<'_> {
    /// A definition, and commands that print what can be got out of it.
    fn definition(&mut self, commands: &mut Vec<String>) {
        let (name, ty) = (self.name(), self.any_type(3));
        commands.push(format!("{name} : {ty} = {}", self.term(&ty, 3)));
        self.scope.push((name.clone(), ty.clone()));
        for _ in 0..=self.choices.below(4) {
            let view = self.supertype(&ty);
            commands.push(self.eliminate(format!("({name} as {view})"), view, 4, 1).0);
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

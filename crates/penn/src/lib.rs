//! The Penn translation (section 15.6), from derivations to a calculus with no subtyping.
//!
//! It has three parts: `⟦T⟧` in [`types`], `⟦S <: T⟧` in [`coercions`] and `⟦Γ ⊢ t : T⟧` in
//! [`terms`]. Each works by cases on what it is given, so any valid derivation can be translated,
//! and none of them ever asks whether one type is a subtype of another.

mod carrying;
mod casts;
mod cells;
mod coercions;
mod combinations;
mod commands;
mod input;
mod lists;
mod operations;
mod printers;
mod recursion;
mod subtyping;
mod terms;
mod types;

use lsubc_base::{HashMap, HashSet, Symbol, descend};
use lsubc_stlc::{self as stlc, CoercionId, TermId, VariableId};
use lsubc_typing::{self as typing, BindingId, Plan, SubId, TestId};

pub use subtyping::translate_subtyping;

/// The translation of a program, command for command. A rejected command becomes nothing.
///
/// The source changes only by the derivations that its [`Plan`] adds.
pub fn translate(source: &mut typing::Program) -> stlc::Program {
    let plan = Plan::new(source);
    let mut translator = Translator::new(source, &plan);
    for command in source.commands.values() {
        let kind = translator.command(&command.kind);
        translator.target.commands.push(stlc::Command { kind, span: command.span });
    }
    translator.target
}

struct Translator<'a> {
    source: &'a typing::Program,
    plan: &'a Plan,
    target: stlc::Program,
    types: HashMap<typing::TypeId, stlc::TypeId>,
    coercions: HashMap<SubId, CoercionId>,
    support: HashMap<Support, VariableId>,
    /// The label of each type that is a member of a combination, or a case of `Dynamic`.
    labels: HashMap<typing::TypeId, Symbol>,
    taken_labels: HashSet<Symbol>,
    variables: HashMap<BindingId, Access>,
}

/// What a support function is for. Each is made once.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Support {
    Print(typing::TypeId),
    Description(typing::TypeId),
    Describe { ty: typing::TypeId, as_built: bool },
    AsBuilt(typing::TypeId),
    Test(TestId),
    Reverse(stlc::TypeId),
    Arguments,
    ReadLine,
    Split,
}

/// How the value of a source variable is obtained.
#[derive(Clone, Copy)]
struct Access {
    variable: VariableId,
    /// The target variable holds a fixed point that each use evaluates again.
    is_thunk: bool,
    /// The source variable has a supertype of what the target variable holds.
    subsumption: Option<SubId>,
}

impl<'a> Translator<'a> {
    fn new(source: &'a typing::Program, plan: &'a Plan) -> Self {
        Translator {
            source,
            plan,
            target: stlc::Program::default(),
            types: HashMap::default(),
            coercions: HashMap::default(),
            support: HashMap::default(),
            labels: HashMap::default(),
            taken_labels: HashSet::default(),
            variables: HashMap::default(),
        }
    }

    /// A type is translated as its normal form is.
    fn shape(&self, ty: typing::TypeId) -> &'a typing::Type {
        self.source.types().shape(ty)
    }

    /// A label that stands for a type: its text, if that is short and no other type's.
    fn label(&mut self, ty: typing::TypeId) -> Symbol {
        const LONGEST: usize = 32;
        if let Some(&known) = self.labels.get(&ty) {
            return known;
        }
        let text = self.source.types().brief(ty);
        let readable = Symbol::new(&format!("‹{text}›"));
        let is_usable = text.len() <= LONGEST && self.taken_labels.insert(readable);
        let label = if is_usable {
            readable
        } else {
            Symbol::new(&format!("‹{}›", self.labels.len() + 1))
        };
        self.labels.insert(ty, label);
        label
    }

    /// The fields of a record type, or the cases of a variant type.
    fn labelled(&self, ty: typing::TypeId) -> &'a typing::Fields {
        match self.shape(ty) {
            typing::Type::Record(fields) | typing::Type::Variant(fields) => fields,
            _ => unreachable!("a valid derivation has a record or variant here"),
        }
    }

    /// The constructor and the argument of a type such as `Ref T`.
    fn applied(&self, ty: typing::TypeId) -> (typing::Constructor, typing::TypeId) {
        match *self.shape(ty) {
            typing::Type::Apply(constructor, argument) => (constructor, argument),
            _ => unreachable!("a valid derivation has a type constructor here"),
        }
    }

    /// A new target variable for values of a source type.
    fn declare(&mut self, name: &str, ty: typing::TypeId) -> VariableId {
        let ty = self.ty(ty);
        self.target.declare(name, ty)
    }

    /// `λname:⟦ty⟧. body`, where the body is made from the parameter.
    fn function(
        &mut self,
        name: &str,
        ty: typing::TypeId,
        body: impl FnOnce(&mut Self, VariableId) -> TermId,
    ) -> TermId {
        let parameter = self.declare(name, ty);
        let body = body(self, parameter);
        self.target.lambda(parameter, body)
    }

    /// The support function for `purpose`, from `parameters` to `result`. Its body, which is made
    /// from those parameters, may call it.
    fn support<const N: usize>(
        &mut self,
        purpose: Support,
        name: &str,
        (parameters, result): ([(&str, stlc::TypeId); N], stlc::TypeId),
        body: impl FnOnce(&mut Self, [VariableId; N]) -> TermId,
    ) -> VariableId {
        if let Some(&known) = self.support.get(&purpose) {
            return known;
        }
        let function = self.declare_function(name, parameters.map(|(_, ty)| ty), result);
        self.support.insert(purpose, function);
        let parameters = parameters.map(|(name, ty)| self.target.declare(name, ty));
        let body = descend(|| body(self, parameters));
        let lambda = self.target.lambdas(&parameters, body);
        self.target.support.push((function, lambda));
        function
    }

    /// `letrec loop = λparameters. body in loop arguments`, where the body is made from `loop` and
    /// the parameters.
    fn repeat<const N: usize>(
        &mut self,
        arguments: [(&str, TermId); N],
        result: stlc::TypeId,
        body: impl FnOnce(&mut Self, VariableId, [VariableId; N]) -> TermId,
    ) -> TermId {
        let types = arguments.map(|(_, argument)| self.target.type_of(argument));
        let function = self.declare_function("loop", types, result);
        let parameters = arguments
            .map(|(name, argument)| self.target.declare(name, self.target.type_of(argument)));
        let body = body(self, function, parameters);
        let lambda = self.target.lambdas(&parameters, body);
        let start = self.target.call(function, arguments.map(|(_, argument)| argument));
        self.target.letrec_in(vec![(function, lambda)], start)
    }

    fn declare_function<const N: usize>(
        &mut self,
        name: &str,
        parameters: [stlc::TypeId; N],
        result: stlc::TypeId,
    ) -> VariableId {
        let types = &mut self.target.types;
        let ty = parameters
            .into_iter()
            .rfold(result, |result, domain| types.intern(stlc::Type::Arrow(domain, result)));
        self.target.declare(name, ty)
    }

    /// `let name = value in body`, where the body is made from the variable. The name ends in `′`,
    /// which no name of the source does, so that the printed term captures nothing.
    fn share(
        &mut self,
        name: &str,
        value: TermId,
        body: impl FnOnce(&mut Self, VariableId) -> TermId,
    ) -> TermId {
        if let stlc::TermKind::Variable(variable) = self.target.terms[value].kind {
            return body(self, variable);
        }
        let variable = self.target.declare(&format!("{name}′"), self.target.type_of(value));
        let body = body(self, variable);
        self.target.let_in(variable, value, body)
    }
}

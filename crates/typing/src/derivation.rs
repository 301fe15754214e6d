//! Typing derivations.
//!
//! Only T-Sub changes a type. Every other rule needs its premises at exactly the types that it
//! names, abbreviations aside, so a derivation shows each place where subtyping is used.

use lsubc_base::{Literal, Primitive, Span, Symbol, handle};

use crate::{CommandId, Operation, SubId, TypeId};

handle!(pub DerivationId, "derivation");
handle!(pub BindingId, "binding");

/// One entry of the context `Γ`. In the entry `X<:B` of a type variable, `ty` is that variable.
#[derive(Clone, Copy, Debug)]
pub struct Binding {
    pub name: Symbol,
    pub ty: TypeId,
    pub span: Span,
    /// The command that defines the variable, if the variable belongs to the top level.
    pub command: Option<CommandId>,
}

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub binding: BindingId,
    pub value: DerivationId,
}

/// `{X, x} = package`
#[derive(Clone, Copy, Debug)]
pub struct Unpacking {
    /// The entry `X<:B`.
    pub variable: BindingId,
    pub binding: BindingId,
    pub package: DerivationId,
}

/// A derivation of `Γ ⊢ t : ty`. The span gives `t`, and the binders above it give `Γ`.
#[derive(Clone, Debug)]
pub struct Derivation {
    pub rule: Rule,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Rule {
    Subsumption {
        term: DerivationId,
        subtyping: SubId,
    },
    Variable(BindingId),
    Literal(Literal),
    /// A built-in function that is not applied to all its operands. The premise is its expansion,
    /// a lambda for each operand.
    Constant(DerivationId),
    Primitive {
        primitive: Primitive,
        operands: Vec<DerivationId>,
    },
    Abstraction {
        parameter: BindingId,
        body: DerivationId,
    },
    /// `λx:S, T. t`, with a derivation of the lambda for each domain. `parts` has an entry for each
    /// part of the type's normal form: the index of the branch that implements the part, and the
    /// derivation that the branch's type is a subtype of the part.
    Overload {
        branches: Vec<DerivationId>,
        parts: Vec<(usize, SubId)>,
    },
    Application {
        function: DerivationId,
        argument: DerivationId,
    },
    Let {
        definition: Definition,
        body: DerivationId,
    },
    /// Within the group, each use of a variable evaluates its definition again.
    LetRec {
        group: Vec<Definition>,
        body: DerivationId,
    },
    Fix(DerivationId),
    Ascription(DerivationId),
    Sequence(Vec<DerivationId>),
    If {
        condition: DerivationId,
        then: DerivationId,
        otherwise: DerivationId,
    },
    And(DerivationId, DerivationId),
    Or(DerivationId, DerivationId),
    Record(Vec<(Symbol, DerivationId)>),
    Projection {
        record: DerivationId,
        label: Symbol,
    },
    Variant {
        label: Symbol,
        payload: DerivationId,
    },
    Case {
        subject: DerivationId,
        arms: Vec<Arm>,
        default: Option<DerivationId>,
    },
    Ref(DerivationId),
    /// `!t`, where `t` is a `Ref` or a `Source`.
    Deref(DerivationId),
    /// `cell := value`, where `cell` is a `Ref` or a `Sink`.
    Assign {
        cell: DerivationId,
        value: DerivationId,
    },
    /// A literal, or `nil`.
    List(Vec<DerivationId>),
    ListCase {
        subject: DerivationId,
        empty: DerivationId,
        head: BindingId,
        tail: BindingId,
        nonempty: DerivationId,
    },
    Operation {
        operation: Operation,
        operands: Vec<DerivationId>,
    },
    /// `X t`, where `X` is the nominal type that the rule concludes.
    Wrap(DerivationId),
    Unwrap(DerivationId),
    /// `t as! T`. The test at run time may use only the first `axioms` axioms, which are those
    /// declared above the cast.
    Cast {
        subject: DerivationId,
        axioms: usize,
    },
    /// `if t in T then x -> u else v`, where `T` is the type of the binding.
    Test {
        subject: DerivationId,
        axioms: usize,
        binding: BindingId,
        then: DerivationId,
        otherwise: DerivationId,
    },
    /// `λX<:B. t`, where the parameter is the entry `X<:B`.
    TypeAbstraction {
        parameter: BindingId,
        body: DerivationId,
    },
    /// `t [A]`, where `bound` derives that `A` is below the bound.
    TypeApplication {
        function: DerivationId,
        bound: SubId,
        /// Whether the checker chose `A`. The span is then that of `t` alone.
        is_inferred: bool,
    },
    /// `{*A, t} as T`, where `bound` derives that `A` is below the bound.
    Pack {
        bound: SubId,
        value: DerivationId,
    },
    Unpack {
        unpacking: Unpacking,
        body: DerivationId,
    },
    Error,
    Inert,
    Try {
        body: DerivationId,
        handler: DerivationId,
    },
    /// A `case`, an `unwrap` or a write whose subject has type `Bot`. The whole term has type `Bot`
    /// too, because evaluation never gets past the subject.
    Unreachable(DerivationId),
}

#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub label: Symbol,
    pub binding: BindingId,
    pub body: DerivationId,
}

impl Rule {
    /// The premises in tail position, such as the branches of an `if`. Each has the type of the
    /// conclusion, and one of them gives the term its value.
    pub fn results(&self) -> Vec<DerivationId> {
        let premises = self.premises();
        match self {
            Rule::Try { .. } => premises,
            Rule::If { .. } | Rule::Case { .. } | Rule::ListCase { .. } | Rule::Test { .. } => {
                premises[1..].to_vec()
            }
            Rule::Let { .. } | Rule::LetRec { .. } | Rule::Unpack { .. } | Rule::Sequence(_) => {
                premises[premises.len() - 1..].to_vec()
            }
            Rule::Subsumption { .. }
            | Rule::Variable(_)
            | Rule::Literal(_)
            | Rule::Constant(_)
            | Rule::Primitive { .. }
            | Rule::Abstraction { .. }
            | Rule::Overload { .. }
            | Rule::Application { .. }
            | Rule::Fix(_)
            | Rule::Ascription(_)
            | Rule::And(..)
            | Rule::Or(..)
            | Rule::Record(_)
            | Rule::Projection { .. }
            | Rule::Variant { .. }
            | Rule::Ref(_)
            | Rule::Deref(_)
            | Rule::Assign { .. }
            | Rule::List(_)
            | Rule::Operation { .. }
            | Rule::Wrap(_)
            | Rule::Unwrap(_)
            | Rule::Cast { .. }
            | Rule::TypeAbstraction { .. }
            | Rule::TypeApplication { .. }
            | Rule::Pack { .. }
            | Rule::Error
            | Rule::Inert
            | Rule::Unreachable(_) => Vec::new(),
        }
    }

    /// The typing premises, in the order of the source.
    pub fn premises(&self) -> Vec<DerivationId> {
        let mut premises = Vec::new();
        self.clone().for_each_premise(|premise| premises.push(*premise));
        premises
    }

    /// Visits the typing premises in the order of the source, and may replace them.
    pub fn for_each_premise(&mut self, mut visit: impl FnMut(&mut DerivationId)) {
        match self {
            Rule::Variable(_) | Rule::Literal(_) | Rule::Error | Rule::Inert => {}
            Rule::Subsumption { term: only, .. }
            | Rule::Constant(only)
            | Rule::Abstraction { body: only, .. }
            | Rule::Fix(only)
            | Rule::Ascription(only)
            | Rule::Projection { record: only, .. }
            | Rule::Variant { payload: only, .. }
            | Rule::Ref(only)
            | Rule::Deref(only)
            | Rule::Wrap(only)
            | Rule::Unwrap(only)
            | Rule::Cast { subject: only, .. }
            | Rule::TypeAbstraction { body: only, .. }
            | Rule::TypeApplication { function: only, .. }
            | Rule::Pack { value: only, .. }
            | Rule::Unreachable(only) => visit(only),
            Rule::Application { function: first, argument: second }
            | Rule::Let { definition: Definition { value: first, .. }, body: second }
            | Rule::Unpack { unpacking: Unpacking { package: first, .. }, body: second }
            | Rule::And(first, second)
            | Rule::Or(first, second)
            | Rule::Assign { cell: first, value: second }
            | Rule::Try { body: first, handler: second } => {
                [first, second].into_iter().for_each(visit);
            }
            Rule::If { condition: subject, then, otherwise }
            | Rule::Test { subject, then, otherwise, .. }
            | Rule::ListCase { subject, empty: then, nonempty: otherwise, .. } => {
                [subject, then, otherwise].into_iter().for_each(visit);
            }
            Rule::Primitive { operands: terms, .. }
            | Rule::Operation { operands: terms, .. }
            | Rule::List(terms)
            | Rule::Overload { branches: terms, .. }
            | Rule::Sequence(terms) => {
                terms.iter_mut().for_each(visit);
            }
            Rule::Record(fields) => fields.iter_mut().for_each(|(_, field)| visit(field)),
            Rule::LetRec { group, body } => {
                group.iter_mut().map(|member| &mut member.value).chain([body]).for_each(visit);
            }
            Rule::Case { subject, arms, default } => {
                visit(subject);
                arms.iter_mut().map(|arm| &mut arm.body).chain(default).for_each(visit);
            }
        }
    }

    /// The subtyping premises.
    pub fn subtypings(&self) -> Vec<SubId> {
        let mut subtypings = Vec::new();
        self.map_subtypings(|subtyping| {
            subtypings.push(subtyping);
            subtyping
        });
        subtypings
    }

    /// The same rule, with each of its [`Rule::subtypings`] replaced.
    pub fn map_subtypings(&self, mut f: impl FnMut(SubId) -> SubId) -> Rule {
        let mut rule = self.clone();
        match &mut rule {
            Rule::Subsumption { subtyping, .. }
            | Rule::TypeApplication { bound: subtyping, .. }
            | Rule::Pack { bound: subtyping, .. } => *subtyping = f(*subtyping),
            Rule::Overload { parts, .. } => parts.iter_mut().for_each(|part| part.1 = f(part.1)),
            Rule::Variable(_)
            | Rule::Literal(_)
            | Rule::Constant(_)
            | Rule::Primitive { .. }
            | Rule::Abstraction { .. }
            | Rule::Application { .. }
            | Rule::Let { .. }
            | Rule::LetRec { .. }
            | Rule::Fix(_)
            | Rule::Ascription(_)
            | Rule::Sequence(_)
            | Rule::If { .. }
            | Rule::And(..)
            | Rule::Or(..)
            | Rule::Record(_)
            | Rule::Projection { .. }
            | Rule::Variant { .. }
            | Rule::Case { .. }
            | Rule::Ref(_)
            | Rule::Deref(_)
            | Rule::Assign { .. }
            | Rule::List(_)
            | Rule::ListCase { .. }
            | Rule::Operation { .. }
            | Rule::Wrap(_)
            | Rule::Unwrap(_)
            | Rule::Cast { .. }
            | Rule::Test { .. }
            | Rule::TypeAbstraction { .. }
            | Rule::Unpack { .. }
            | Rule::Error
            | Rule::Inert
            | Rule::Try { .. }
            | Rule::Unreachable(_) => {}
        }
        rule
    }

    /// The same rule, with each of its [`Rule::results`] replaced.
    pub fn map_results(&self, mut f: impl FnMut(DerivationId) -> DerivationId) -> Rule {
        let mut others = self.premises().len() - self.results().len();
        let mut rule = self.clone();
        rule.for_each_premise(|premise| match others.checked_sub(1) {
            Some(fewer) => others = fewer,
            None => *premise = f(*premise),
        });
        rule
    }

    /// The variables that the rule adds to the contexts of its premises.
    pub fn binders(&self) -> Binders {
        let (shared, own) = match *self {
            Rule::Abstraction { parameter, .. } | Rule::TypeAbstraction { parameter, .. } => {
                (vec![], vec![vec![parameter]])
            }
            Rule::Unpack { unpacking, .. } => {
                (vec![], vec![vec![], vec![unpacking.variable, unpacking.binding]])
            }
            Rule::Let { definition, .. } => (vec![], vec![vec![], vec![definition.binding]]),
            Rule::LetRec { ref group, .. } => {
                (group.iter().map(|member| member.binding).collect(), vec![])
            }
            Rule::Case { ref arms, .. } => {
                let arms = arms.iter().map(|arm| vec![arm.binding]);
                (vec![], std::iter::once(vec![]).chain(arms).collect())
            }
            Rule::ListCase { head, tail, .. } => (vec![], vec![vec![], vec![], vec![head, tail]]),
            Rule::Test { binding, .. } => (vec![], vec![vec![], vec![binding]]),
            Rule::Subsumption { .. }
            | Rule::Variable(_)
            | Rule::Literal(_)
            | Rule::Constant(_)
            | Rule::Primitive { .. }
            | Rule::Overload { .. }
            | Rule::Application { .. }
            | Rule::Fix(_)
            | Rule::Ascription(_)
            | Rule::Sequence(_)
            | Rule::If { .. }
            | Rule::And(..)
            | Rule::Or(..)
            | Rule::Record(_)
            | Rule::Projection { .. }
            | Rule::Variant { .. }
            | Rule::Ref(_)
            | Rule::Deref(_)
            | Rule::Assign { .. }
            | Rule::List(_)
            | Rule::Operation { .. }
            | Rule::Wrap(_)
            | Rule::Unwrap(_)
            | Rule::Cast { .. }
            | Rule::Error
            | Rule::Inert
            | Rule::Try { .. }
            | Rule::TypeApplication { .. }
            | Rule::Pack { .. }
            | Rule::Unreachable(_) => (vec![], vec![]),
        };
        Binders { shared, own }
    }
}

/// The variables that one rule binds. Those of a `letrec` group are listed once and not for each
/// premise, so that a walk takes linear time in the size of the group.
#[derive(Clone, Debug)]
pub struct Binders {
    /// The variables that are in scope in every premise.
    pub shared: Vec<BindingId>,
    own: Vec<Vec<BindingId>>,
}

impl Binders {
    /// The variables that are in scope only in the premise at this position of [`Rule::premises`].
    pub fn own(&self, position: usize) -> &[BindingId] {
        self.own.get(position).map_or(&[], Vec::as_slice)
    }
}

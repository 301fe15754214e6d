//! The errors and warnings of the checker, as plain data. [`message`](crate::message) turns them
//! into text.

use lsubc_base::{Span, Symbol};

use lsubc_syntax::SyntaxError;

use crate::{Exhausted, Mismatch, Obstacle, TypeId, Work};

#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) span: Span,
    pub(crate) kind: ProblemKind,
    pub(crate) hint: Option<Hint>,
}

#[derive(Clone, Debug)]
pub(crate) enum ProblemKind {
    UnboundName {
        name: Symbol,
        near: Option<Symbol>,
    },
    /// This is only a warning, because the name becomes an opaque base type.
    UndeclaredType {
        name: Symbol,
        near: Option<Symbol>,
    },
    /// A type constructor with no argument.
    MissingArgument(Symbol),
    /// A type that was given an argument, and takes none.
    NotAConstructor(Symbol),
    /// A problem in defining or applying the type or parameter of this name.
    Definition {
        name: Symbol,
        problem: DefinitionProblem,
    },
    DuplicateLabel {
        label: Symbol,
        first: Span,
    },
    DuplicateDefinition {
        name: Symbol,
        first: Span,
    },
    Mismatch {
        role: Role,
        mismatch: Mismatch,
    },
    WrongForm {
        wanted: TypeForm,
        found: TypeId,
    },
    NoSuchField {
        label: Symbol,
        record: TypeId,
    },
    UncoveredCases {
        labels: Vec<Symbol>,
        unused: Vec<Symbol>,
        subject: TypeId,
    },
    NoSignature {
        operator: &'static str,
        operands: Vec<TypeId>,
        accepted: Vec<Vec<TypeId>>,
    },
    GroupNeedsLambda,
    /// A built-in name that works at any type, without its operands or a type in brackets.
    NeedsInstance(Symbol),
    /// A capitalised name is used as a term, but no nominal type has that name.
    NotNominal {
        name: Symbol,
        near: Option<Symbol>,
    },
    /// The name of a type that makes no values, where a term is needed.
    TypeAsTerm(Symbol),
    AxiomNeedsBase(TypeId),
    /// A `coerce` closes a cycle through these types. The first type is repeated at the end.
    Cycle(Vec<TypeId>),
    /// The function of a `coerce` can have an effect, at `place`.
    Impure {
        effect: Effect,
        place: Span,
    },
    /// No part of an intersection, or not every side of a union, takes the argument.
    NoBranch {
        function: TypeId,
        argument: TypeId,
    },
    /// These domains all fit the argument, and none is below the others.
    Ambiguous {
        argument: TypeId,
        candidates: Vec<TypeId>,
    },
    /// The subtyping holds, but its coercion cannot be built.
    NoCoercion {
        sub: TypeId,
        sup: TypeId,
        obstacle: Obstacle,
    },
    /// With a new axiom, this combination would have another normal form.
    Absorbs(TypeId),
    Generic(GenericProblem),
    /// The text parses, but is another language's notation, such as `0xFF`. This replaces the type
    /// errors that the text caused.
    Lookalike(SyntaxError),
    Warning(Warning),
    TooManyMembers,
    TooComplex(Work),
    /// A problem that an overloaded function has at one of its domains.
    InBranch {
        name: Symbol,
        domain: TypeId,
        problem: Box<ProblemKind>,
    },
}

#[derive(Clone, Debug)]
pub(crate) enum DefinitionProblem {
    NotContractive,
    /// A member of a `letrec` group is used with other arguments than these.
    NotRegular {
        parameters: Vec<TypeId>,
    },
    RepeatedParameter {
        first: Span,
    },
    WrongArity {
        wanted: usize,
        given: usize,
    },
    /// The name is given arguments, and nothing defines it.
    Undefined {
        arity: usize,
        near: Option<Symbol>,
    },
}

/// A problem with a type variable, a quantifier or a type argument.
#[derive(Clone, Debug)]
pub(crate) enum GenericProblem {
    /// A type argument, or the hidden type of a package, is not below the variable's bound.
    AboveBound {
        variable: TypeId,
        mismatch: Mismatch,
    },
    /// A type in brackets follows a term of this type, or a built-in name that takes none.
    NotPolymorphic(Option<TypeId>),
    /// The type after a package.
    NotExistential(TypeId),
    /// The body of an unpacking has the type `ty`, which mentions the hidden type.
    Escapes {
        variable: TypeId,
        ty: TypeId,
        binder: Span,
    },
    InCombination(TypeId),
    InCast(TypeId),
    /// A polymorphic value of this type is given a term, but no arrow follows its quantifiers.
    NothingToInferFrom(TypeId),
    Conflict(Conflict),
    TooManyVariables,
}

/// No type argument can be inferred, because one limit on it is not below another.
#[derive(Clone, Debug)]
pub(crate) struct Conflict {
    pub variable: TypeId,
    /// The arguments that set the two limits.
    pub below: Option<Span>,
    pub above: Option<Span>,
    /// Whether the upper limit is the variable's bound.
    pub is_bound: bool,
    pub mismatch: Mismatch,
}

/// A call with the type arguments that were inferred for it. `None` is a term.
#[derive(Clone, Debug)]
pub(crate) struct InferredCall {
    pub function: Option<Symbol>,
    pub arguments: Vec<Option<TypeId>>,
}

/// Code that is legal, but is probably a mistake.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Warning {
    /// `X;`, where `X` is already a type. There is no `place` if the earlier type was used without
    /// a declaration.
    HidesType {
        name: Symbol,
        hidden: TypeId,
        place: Option<Span>,
    },
    HidesBuiltInType(Symbol),
    /// `X <: B;`, where `X` is already a type.
    VariableHidesType(Symbol),
    /// `True;` or `False;`
    BoolAsType(Symbol),
    /// `f : T;`, which no command uses before a definition of `f`.
    HiddenAssumption {
        name: Symbol,
        ty: TypeId,
        definition: Span,
        is_used_inside: bool,
    },
    /// An arm for a label that the subject lacks, in a `case` that has a `_` arm.
    DeadArm {
        label: Symbol,
        subject: TypeId,
        near: Option<Symbol>,
    },
}

/// A common mistake near a problem, which would explain the problem. It adds a note to the
/// diagnostic.
#[derive(Clone, Debug)]
pub(crate) enum Hint {
    /// The problem is in a call whose type arguments were left out.
    Inferred(InferredCall),
    /// `f x as T`, for `(f x) as T`.
    AscribedArgument,
    /// `f g x`, for `f (g x)`.
    UngroupedArgument,
    /// The text at this place was taken as an argument of the term before it.
    Juxtaposed(Span),
    /// A definition that uses its own name.
    Recursion,
    /// An abbreviation that uses its own name.
    RecursiveType { name: Symbol, arity: usize },
    /// A nominal type that uses its own name.
    RecursiveNominalType,
    /// `List.map`, which reads as a projection.
    QualifiedName,
    /// The name was bound at this place, by a `let` or the like that a `;` has ended.
    EndedScope(Span),
    /// An argument on an unindented line. The line before ends at this place, without a `;`.
    ContinuedLine(Span),
    /// The field is missing because one branch of a join lacks it. `near` is a similar label that
    /// this branch has.
    DroppedByJoin { label: Symbol, having: Span, lacking: Span, near: Option<Symbol> },
    /// The type is `Top` because it is the join of these two branches.
    JoinedToTop([(Span, TypeId); 2]),
    /// An inner `case` has taken the arm at this place.
    ArmOfInnerCase(Span),
}

/// Why a term has to have a certain type.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Role {
    Argument,
    Operand(&'static str),
    Ascription,
    Annotation(Symbol),
    Condition,
    Sequenced,
    Assigned,
    /// The result of the function given to `fix`, which is passed back to it.
    FixedPoint,
    Element,
    Index,
    Predicate,
    Coercion,
    Sent,
    Packed,
}

/// The kind of type that a term needs in order to be taken apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TypeForm {
    Function,
    Record(Symbol),
    Variant,
    Readable,
    Writable,
    List,
    Array,
    Nominal,
    Receivable,
    Sendable,
    Package,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Read,
    Write,
    /// The function makes a cell, which its result may hold.
    Allocate,
    InputOutput,
    Channel,
    /// The function takes another function out of a nominal value, and so can run code that the
    /// purity test cannot see.
    UnknownFunction,
}

impl ProblemKind {
    /// The problem itself, without the branches of overloaded functions that it is in.
    pub(crate) fn outside_branches(&self) -> &ProblemKind {
        let mut kind = self;
        while let ProblemKind::InBranch { problem, .. } = kind {
            kind = problem;
        }
        kind
    }
}

impl Problem {
    pub(crate) fn new(span: Span, kind: ProblemKind) -> Problem {
        Problem { span, kind, hint: None }
    }

    /// The error for a question about the types at `span` that used up its
    /// [`Budget`](crate::Budget).
    pub fn exhausted(span: Span, Exhausted(work): Exhausted) -> Problem {
        Problem::new(span, ProblemKind::TooComplex(work))
    }

    pub fn is_error(&self) -> bool {
        !matches!(
            self.kind.outside_branches(),
            ProblemKind::UndeclaredType { .. } | ProblemKind::Warning(_)
        )
    }

    /// Whether the problem is a `case` with too few arms.
    pub fn is_missing_arm(&self) -> bool {
        matches!(self.kind.outside_branches(), ProblemKind::UncoveredCases { .. })
    }

    /// Whether the problem is only an undefined name, of a term or of a type.
    pub(crate) fn is_unknown_name(&self) -> bool {
        matches!(self.kind, ProblemKind::UnboundName { .. } | ProblemKind::UndeclaredType { .. })
    }

    /// The subtyping that was needed and does not hold, if that is the problem.
    pub fn mismatch(&self) -> Option<&Mismatch> {
        let ProblemKind::Mismatch { mismatch, .. } = &self.kind else { return None };
        Some(mismatch)
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn nearest(name: Symbol, candidates: impl Iterator<Item = Symbol>) -> Option<Symbol> {
    const LONGEST: usize = 64;
    let wanted = name.as_str().to_lowercase();
    let length = wanted.chars().count();
    let tolerance = (length / 3).min(3);
    candidates
        .filter(|&candidate| candidate != name && length <= LONGEST)
        .filter(|candidate| candidate.as_str().chars().count().abs_diff(length) <= tolerance)
        .map(|other| (strsim::osa_distance(&wanted, &other.as_str().to_lowercase()), other))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

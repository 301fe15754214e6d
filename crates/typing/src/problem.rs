//! What the checker can find wrong, as facts. [`message`](crate::message) words them.

use lsubc_base::{Span, Symbol};

use lsubc_syntax::Feature;

use crate::{Mismatch, Obstacle, TypeId};

#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) span: Span,
    pub(crate) kind: Kind,
    pub(crate) slip: Option<Slip>,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    UnboundName {
        name: Symbol,
        near: Option<Symbol>,
    },
    /// Only a warning.
    UndeclaredType {
        name: Symbol,
        near: Option<Symbol>,
    },
    /// A type constructor with no argument.
    MissingArgument(Symbol),
    /// A type that was given an argument, and takes none.
    NotAConstructor(Symbol),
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
        wanted: Form,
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
    /// A type in brackets after a name that the program has defined.
    NotInstantiable(Symbol),
    /// A capitalised name as a term, which is not that of a nominal type.
    NotNominal {
        name: Symbol,
        near: Option<Symbol>,
    },
    AxiomNeedsBase(TypeId),
    /// The types of the cycle, with the first one again at the end.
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
    Unrunnable {
        sub: TypeId,
        sup: TypeId,
        obstacle: Obstacle,
    },
    /// With a new axiom, this combination would have another normal form.
    Absorbs(TypeId),
    /// What parses as a call, but is syntax from a later chapter of the book.
    Unsupported(Feature),
    /// A built-in name with a space before its type in brackets.
    SpacedInstance(Symbol),
    TooManyMembers,
    TooComplex,
    /// A problem that an overloaded function has at one of its domains.
    InBranch {
        name: Symbol,
        domain: TypeId,
        problem: Box<Kind>,
    },
}

/// A common mistake in the text around a problem, which would explain it.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Slip {
    /// `f x as T`, for `(f x) as T`.
    AscribedArgument,
    /// `f g x`, for `f (g x)`.
    UngroupedArgument,
    /// What follows a term was taken as its argument.
    Juxtaposed(Span),
    /// A definition that uses its own name.
    Recursion,
    RecursiveType,
    /// A name that the `let` of the command before bound, here.
    EndedLet(Span),
    /// An inner `case` has taken the arm at this place.
    StolenArm(Span),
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
}

/// The form of type that an elimination needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effect {
    Read,
    Write,
    /// It makes a cell, which its result may hold.
    Allocate,
    InputOutput,
    Channel,
    /// It takes a function out of a nominal value, and so can run code that is not in sight.
    UnknownFunction,
}

impl Problem {
    pub(crate) fn new(span: Span, kind: Kind) -> Problem {
        Problem { span, kind, slip: None }
    }

    pub fn is_error(&self) -> bool {
        !matches!(self.kind, Kind::UndeclaredType { .. })
    }

    /// Whether it is only that nothing defines a name, of a term or of a type.
    pub(crate) fn is_unknown_name(&self) -> bool {
        matches!(self.kind, Kind::UnboundName { .. } | Kind::UndeclaredType { .. })
    }

    /// The subtyping that was needed and does not hold, if that is the problem.
    pub fn mismatch(&self) -> Option<&Mismatch> {
        match &self.kind {
            Kind::Mismatch { mismatch, .. } => Some(mismatch),
            _ => None,
        }
    }
}

/// The candidate that `name` is most likely a slip for.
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

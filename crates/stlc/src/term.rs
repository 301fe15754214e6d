//! Programs and terms of the target.
//!
//! Evaluation is call by value and left to right. Terms form a tree: each is used once, and each
//! variable is bound once. What is shared is a coercion or a definition.

use lsubc_base::{Failure, IndexMap, Literal, PrimaryMap, Primitive, Span, Symbol, handle};

use crate::{TypeId, Types};

handle!(pub TermId, "term");
handle!(pub VariableId, "variable");
handle!(pub CoercionId, "coercion");

#[derive(Debug, Default)]
pub struct Program {
    pub types: Types,
    pub terms: PrimaryMap<TermId, Term>,
    pub variables: PrimaryMap<VariableId, Variable>,
    /// A coercion uses only those before it.
    pub coercions: PrimaryMap<CoercionId, Coercion>,
    /// Functions that the translation made, such as those that print values. Each is a lambda.
    /// They are in scope everywhere, in each other too, and may use the commands' definitions.
    pub support: Vec<(VariableId, TermId)>,
    /// The cases of [`Type::Dynamic`](crate::Type::Dynamic): a label for each type that a value can
    /// have been built at, in a program that asks.
    pub dynamic: IndexMap<Symbol, TypeId>,
    /// One for each command of the source, in order.
    pub commands: Vec<Command>,
}

#[derive(Clone, Debug)]
pub struct Command {
    pub kind: CommandKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum CommandKind {
    /// Evaluates the term, and passes its value to `printer`, a term of type `T -> Unit`.
    Evaluate {
        term: TermId,
        printer: Option<TermId>,
    },
    Define {
        variable: VariableId,
        value: TermId,
    },
    /// Each term is a lambda, and sees all the variables.
    Recursive(Vec<(VariableId, TermId)>),
    /// Introduces the name of a [`Type::Named`](crate::Type::Named). It does nothing when run.
    Abbreviate(TypeId),
    /// A command of the source that leaves nothing to run or show.
    Nothing,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// For people only: several variables may have one name.
    pub name: Symbol,
    pub ty: TypeId,
}

/// `⟦S <: T⟧`: an ordinary function, marked with where it came from.
#[derive(Clone, Debug)]
pub struct Coercion {
    /// The name of the subtyping rule, such as `S-Arrow`.
    pub rule: &'static str,
    /// The source's `S <: T`, elided if it is long.
    pub judgement: String,
    pub from: TypeId,
    pub to: TypeId,
    /// A lambda of type `from -> to`, whose only free variables are those of the top level.
    pub function: TermId,
    pub work: Work,
}

/// The most that a coercion does, at any depth: in fields, cases, and the arguments and results
/// of functions, and the elements of lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Work {
    /// The two types differ only in the order of labels. Where layout ignores that order the
    /// coercion is nothing, and it must be dropped, or a tail call under it would grow the stack.
    Reorder,
    /// It also drops fields, adds cases or takes a `Nat` as an `Int`. It is nothing if the two
    /// types are given one layout.
    Forget,
    /// It makes different values, and has to run.
    Convert,
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    pub ty: TypeId,
    /// Where a failure of this term is reported. Empty in coercions and support functions, which
    /// many places share.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    Variable(VariableId),
    Literal(Literal),
    Lambda {
        parameter: VariableId,
        body: TermId,
    },
    Apply {
        function: TermId,
        argument: TermId,
    },
    /// The application of a coercion's function.
    Coerce {
        coercion: CoercionId,
        operand: TermId,
    },
    Let {
        variable: VariableId,
        value: TermId,
        body: TermId,
    },
    /// Each term of the group is a lambda, and sees all the group's variables.
    LetRec {
        group: Vec<(VariableId, TermId)>,
        body: TermId,
    },
    /// One or more terms, all but the last of type `Unit`.
    Sequence(Vec<TermId>),
    If {
        condition: TermId,
        then: TermId,
        otherwise: TermId,
    },
    Record(Vec<(Symbol, TermId)>),
    Project {
        record: TermId,
        label: Symbol,
    },
    Inject {
        label: Symbol,
        payload: TermId,
    },
    /// Each arm names a case of the subject's type. Without a default, every case has an arm.
    Case {
        subject: TermId,
        arms: Vec<Arm>,
        default: Option<TermId>,
    },
    /// Eliminates a value of the empty type, at any type.
    Absurd(TermId),
    Ref(TermId),
    Deref(TermId),
    Assign {
        cell: TermId,
        value: TermId,
    },
    Primitive {
        primitive: Primitive,
        operands: Vec<TermId>,
    },
    List(Vec<TermId>),
    Cons {
        head: TermId,
        tail: TermId,
    },
    ListCase {
        subject: TermId,
        empty: TermId,
        head: VariableId,
        tail: VariableId,
        nonempty: TermId,
    },
    /// Applies a coercion to each element of a list, first to last, in constant stack.
    Map {
        coercion: CoercionId,
        list: TermId,
    },
    /// A size or an index is a `Nat` or an `Int`. This fails with `NegativeSize`.
    NewArray {
        size: TermId,
        value: TermId,
    },
    Length(TermId),
    /// It fails with `Index`, as does an update, once all its operands are evaluated.
    Index {
        array: TermId,
        index: TermId,
    },
    Update {
        array: TermId,
        index: TermId,
        value: TermId,
    },
    /// An unbounded queue.
    NewChannel,
    /// Gives the message to the thread that has waited longest on the channel, which becomes ready,
    /// or else queues it. The sender goes on.
    Send {
        channel: TermId,
        message: TermId,
    },
    /// If the channel is empty, the thread waits, and the one that has been ready longest goes on.
    Receive(TermId),
    /// Makes a thread that is ready to force a thunk of `Unit`.
    Spawn(TermId),
    Fail(Failure),
    /// The string completes the failure's message.
    FailWith(Failure, TermId),
    /// A failure that escapes from the term ends the program, past any `try` around it.
    Uncatchable(TermId),
    Try {
        body: TermId,
        handler: TermId,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub label: Symbol,
    pub variable: VariableId,
    pub body: TermId,
}

impl TermKind {
    /// The immediate subterms, from left to right.
    pub fn subterms(&self) -> Vec<TermId> {
        self.clone().subterms_mut().into_iter().map(|term| *term).collect()
    }

    /// The places of the [`TermKind::subterms`].
    pub(crate) fn subterms_mut(&mut self) -> Vec<&mut TermId> {
        match self {
            Self::Variable(_) | Self::Literal(_) | Self::NewChannel | Self::Fail(_) => Vec::new(),
            Self::Lambda { body: only, .. }
            | Self::Coerce { operand: only, .. }
            | Self::Project { record: only, .. }
            | Self::Inject { payload: only, .. }
            | Self::Absurd(only)
            | Self::Map { list: only, .. }
            | Self::Length(only)
            | Self::Receive(only)
            | Self::Spawn(only)
            | Self::FailWith(_, only)
            | Self::Uncatchable(only)
            | Self::Ref(only)
            | Self::Deref(only) => vec![only],
            Self::Apply { function: first, argument: second }
            | Self::Let { value: first, body: second, .. }
            | Self::Assign { cell: first, value: second }
            | Self::Cons { head: first, tail: second }
            | Self::Send { channel: first, message: second }
            | Self::NewArray { size: first, value: second }
            | Self::Index { array: first, index: second }
            | Self::Try { body: first, handler: second } => vec![first, second],
            Self::If { condition: first, then: second, otherwise: third }
            | Self::ListCase { subject: first, empty: second, nonempty: third, .. }
            | Self::Update { array: first, index: second, value: third } => {
                vec![first, second, third]
            }
            Self::List(terms) | Self::Sequence(terms) | Self::Primitive { operands: terms, .. } => {
                terms.iter_mut().collect()
            }
            Self::Record(fields) => fields.iter_mut().map(|(_, field)| field).collect(),
            Self::LetRec { group, body } => {
                group.iter_mut().map(|(_, value)| value).chain([body]).collect()
            }
            Self::Case { subject, arms, default } => {
                let bodies = arms.iter_mut().map(|arm| &mut arm.body);
                [subject].into_iter().chain(bodies).chain(default).collect()
            }
        }
    }
}

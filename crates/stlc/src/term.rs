//! Programs and terms of the target.
//!
//! Evaluation is call by value and left to right. Terms form a tree: each term is used once, and
//! each variable is bound once. Code is shared only by naming a coercion or a definition.
//!
//! A coercion, a support function or a case of `Dynamic` may have free type variables. The first two
//! then hold for all types in their place, and are used where the same variables are in scope. An arm
//! for such a case binds the variables, as the opening of a package does.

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
    /// Every coercion is in scope in every other, so coercions may be recursive.
    pub coercions: PrimaryMap<CoercionId, Coercion>,
    /// Functions that the translation made, such as those that print values. Each is a lambda.
    /// They are in scope everywhere, so they may call each other. They may also use the commands'
    /// definitions.
    pub support: Vec<(VariableId, TermId)>,
    /// The cases of [`Type::Dynamic`](crate::Type::Dynamic): a label for each type that a value can
    /// have been built at. Casts and the printing of unions test a value by its case.
    pub dynamic: IndexMap<Symbol, TypeId>,
    /// The translation of each command of the source, in order.
    pub commands: Vec<TargetCommand>,
}

#[derive(Clone, Debug)]
pub struct TargetCommand {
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
    Unpack(Unpacking),
    /// Introduces the names of some types, which may use each other. It does nothing when run.
    Abbreviate(Vec<TypeId>),
    /// A command of the source that leaves nothing to run or show.
    Nothing,
}

/// `{X, {c, x}} = package`. The contents of every package are a pair.
#[derive(Clone, Copy, Debug)]
pub struct Unpacking {
    pub variable: TypeId,
    pub parts: [VariableId; 2],
    pub package: TermId,
}

#[derive(Clone, Copy, Debug)]
pub struct Variable {
    /// The name is only for printing, and several variables may share it.
    pub name: Symbol,
    pub ty: TypeId,
}

/// `⟦S <: T⟧`: an ordinary function, marked with the subtyping that it translates.
#[derive(Clone, Debug)]
pub struct Coercion {
    /// The name of the subtyping rule, such as `S-Arrow`.
    pub rule: &'static str,
    /// The source's `S <: T`, elided if it is long.
    pub judgement: String,
    pub from: TypeId,
    pub to: TypeId,
    /// How many coercions from type variables to their bounds the function takes first.
    pub parameters: usize,
    /// A lambda that takes the parameters and has the result `from -> to`. Its only free variables
    /// are those of the top level.
    pub function: TermId,
    /// With parameters, this holds only if they are at least as erasable.
    pub erasability: Erasability,
}

/// Whether compiled code can leave a coercion out. That depends on what the coercion does at any
/// depth: in fields, cases and list elements, and in the arguments and results of functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Erasability {
    /// The two types differ only in the order of labels, which layout ignores. Such a coercion must
    /// be left out, or a tail call under it would grow the stack.
    Always,
    /// The coercion also drops fields, adds cases or takes a `Nat` as an `Int`. It can be left out
    /// if the two types are given one layout.
    WithSharedLayout,
    /// The coercion makes different values, and has to run.
    Never,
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
    /// `ΛX. t`, where `t` is a lambda. So erasing the types changes no order of evaluation.
    TypeLambda {
        variable: TypeId,
        body: TermId,
    },
    TypeApply {
        function: TermId,
        argument: TypeId,
    },
    Pack {
        witness: TypeId,
        contents: TermId,
    },
    Unpack {
        unpacking: Unpacking,
        body: TermId,
    },
    /// A coercion's function, as a value.
    Coercion(CoercionId),
    /// The application of a coercion that has no parameters.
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
    /// Applies a coercion to each element of a list, first to last, in constant stack. There is an
    /// argument for each parameter of the coercion.
    Map {
        coercion: CoercionId,
        arguments: Vec<TermId>,
        list: TermId,
    },
    /// A size or an index is a `Nat` or an `Int`. A negative size fails with `NegativeSize`.
    NewArray {
        size: TermId,
        value: TermId,
    },
    Length(TermId),
    /// A read or an update out of range fails with `Index`, after all its operands are evaluated.
    Index {
        array: TermId,
        index: TermId,
    },
    Update {
        array: TermId,
        index: TermId,
        value: TermId,
    },
    /// Makes a channel, which is an unbounded queue.
    NewChannel,
    /// Gives the message to the thread that has waited longest on the channel, which becomes ready.
    /// If no thread waits, the message is queued. The sender keeps running.
    Send {
        channel: TermId,
        message: TermId,
    },
    /// If the channel is empty, the thread waits, and the longest-ready thread runs.
    Receive(TermId),
    /// Makes a ready thread that will call a function of type `Unit -> Unit`.
    Spawn(TermId),
    /// A value of any type, which the program never looks into.
    Placeholder,
    Fail(Failure),
    /// Fails at once. The term is the *detail* of the message, such as the value that a cast
    /// refused, and is evaluated only if no `try` catches the failure. The message then gets what
    /// the detail prints, followed by its value, which is a string.
    ///
    /// With [`Failure::Error`] the detail is the user's `t` of `error t`. Its output is then
    /// dropped, and it is abandoned if it has any other effect, fails or takes too long.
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

    /// The coercion that the term itself names, if any.
    pub(crate) fn coercion(&self) -> Option<CoercionId> {
        match *self {
            Self::Coerce { coercion, .. }
            | Self::Map { coercion, .. }
            | Self::Coercion(coercion) => Some(coercion),
            Self::Variable(_)
            | Self::Literal(_)
            | Self::Lambda { .. }
            | Self::Apply { .. }
            | Self::Let { .. }
            | Self::LetRec { .. }
            | Self::Sequence(_)
            | Self::If { .. }
            | Self::Record(_)
            | Self::Project { .. }
            | Self::Inject { .. }
            | Self::Case { .. }
            | Self::Absurd(_)
            | Self::TypeLambda { .. }
            | Self::TypeApply { .. }
            | Self::Pack { .. }
            | Self::Unpack { .. }
            | Self::Ref(_)
            | Self::Deref(_)
            | Self::Assign { .. }
            | Self::Primitive { .. }
            | Self::List(_)
            | Self::Cons { .. }
            | Self::ListCase { .. }
            | Self::NewArray { .. }
            | Self::Length(_)
            | Self::Index { .. }
            | Self::Update { .. }
            | Self::NewChannel
            | Self::Placeholder
            | Self::Send { .. }
            | Self::Receive(_)
            | Self::Spawn(_)
            | Self::Fail(_)
            | Self::FailWith(..)
            | Self::Uncatchable(_)
            | Self::Try { .. } => None,
        }
    }

    /// The [`TermKind::subterms`], for replacing them in place.
    pub fn subterms_mut(&mut self) -> Vec<&mut TermId> {
        match self {
            Self::Variable(_)
            | Self::Literal(_)
            | Self::Coercion(_)
            | Self::NewChannel
            | Self::Placeholder
            | Self::Fail(_) => Vec::new(),
            Self::Lambda { body: only, .. }
            | Self::Coerce { operand: only, .. }
            | Self::Project { record: only, .. }
            | Self::Inject { payload: only, .. }
            | Self::Absurd(only)
            | Self::TypeLambda { body: only, .. }
            | Self::TypeApply { function: only, .. }
            | Self::Pack { contents: only, .. }
            | Self::Length(only)
            | Self::Receive(only)
            | Self::Spawn(only)
            | Self::FailWith(_, only)
            | Self::Uncatchable(only)
            | Self::Ref(only)
            | Self::Deref(only) => vec![only],
            Self::Apply { function: first, argument: second }
            | Self::Let { value: first, body: second, .. }
            | Self::Unpack { unpacking: Unpacking { package: first, .. }, body: second }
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
            Self::Map { arguments, list, .. } => arguments.iter_mut().chain([list]).collect(),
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

impl Program {
    /// The lambda `t` of `ΛX. t`. Any other term is returned as it is.
    pub fn under_type_lambda(&self, term: TermId) -> TermId {
        if let TermKind::TypeLambda { body, .. } = self.terms[term].kind { body } else { term }
    }

    /// The parameters of a coercion, and the term under their lambdas.
    pub fn parameters_of(&self, coercion: CoercionId) -> (Vec<VariableId>, TermId) {
        let Coercion { parameters: count, mut function, .. } = self.coercions[coercion];
        let mut parameters = Vec::new();
        while parameters.len() < count
            && let TermKind::Lambda { parameter, body } = self.terms[function].kind
        {
            parameters.push(parameter);
            function = body;
        }
        (parameters, function)
    }
}

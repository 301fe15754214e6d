//! The syntax tree. Nodes live in arenas, so that a deep tree is dropped without recursion.

use lsubc_base::{PrimaryMap, Span, Symbol, handle};

handle!(pub TermId, "term");
handle!(pub TypeId, "type");

/// The terms and types of all the files of a program.
#[derive(Debug, Default)]
pub struct Ast {
    pub terms: PrimaryMap<TermId, Term>,
    pub types: PrimaryMap<TypeId, Type>,
}

/// A name or label where it is written. A wildcard is the name `_`. A field without a label has
/// its position as its name, and the span of its contents.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub symbol: Symbol,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Command {
    pub kind: CommandKind,
    /// Without the closing `;`.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum CommandKind {
    /// `t`
    Evaluate(TermId),
    /// `x = t` or `x : T = t`
    Define(Definition),
    /// `letrec f:T = t, g:U = u`
    Recursive(Vec<Recursive>),
    /// `X = T`
    Abbreviate { name: Name, ty: TypeId },
    /// `x : T`
    Assume { name: Name, ty: TypeId },
    /// `X`
    Opaque(Name),
    /// `import "file"`. The driver replaces it with that file's commands.
    Import(String),
    /// `base X = T where p`
    Base { name: Name, representation: TypeId, predicate: Option<TermId> },
    /// `coerce A <: B = f`
    Coerce { sub: TypeId, sup: TypeId, function: TermId },
    /// A command with a syntax error, and the names that it seems to define, so that their uses
    /// are not reported too.
    Malformed { terms: Vec<Name>, types: Vec<Name> },
}

#[derive(Clone, Copy, Debug)]
pub struct Definition {
    pub name: Name,
    pub annotation: Option<TypeId>,
    pub value: TermId,
}

#[derive(Clone, Copy, Debug)]
pub struct Recursive {
    pub name: Name,
    pub ty: TypeId,
    pub value: TermId,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    /// Any name on its own, built-in or not. `⊤` and `⊥` are the names `Top` and `Bot`.
    Name(Symbol),
    /// One of `Ref Source Sink List Array Chan Input Output`, and its argument.
    Apply {
        constructor: Name,
        argument: TypeId,
    },
    Arrow(TypeId, TypeId),
    Record(Vec<(Name, TypeId)>),
    Variant(Vec<(Name, TypeId)>),
    /// Two or more parts.
    Intersection(Vec<TypeId>),
    /// Two or more sides.
    Union(Vec<TypeId>),
}

#[derive(Clone, Debug)]
pub struct Term {
    pub kind: TermKind,
    /// Without the term's own parentheses, but with those of its first and last subterm.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    /// Also the built-in names, such as `succ` and `error`.
    Variable(Symbol),
    /// A capitalised name, which wraps a value in the nominal type of that name.
    Constructor(Symbol),
    /// `cons[T]` and the like.
    Instantiate {
        name: Name,
        ty: TypeId,
    },
    /// `inert[T]`
    Inert(TypeId),
    Unit,
    Bool(bool),
    /// Never negative: a sign is [`TermKind::Negate`].
    Nat(i64),
    Float(f64),
    String(Symbol),
    /// One domain, or several for an overloaded function.
    Lambda {
        parameter: Name,
        domains: Vec<TypeId>,
        body: TermId,
    },
    Apply {
        function: TermId,
        argument: TermId,
    },
    Let {
        definition: Definition,
        body: TermId,
    },
    LetRec {
        group: Vec<Recursive>,
        body: TermId,
    },
    Fix(TermId),
    If {
        condition: TermId,
        then: TermId,
        otherwise: TermId,
    },
    /// `if subject in ty then name -> then else otherwise`
    Test {
        subject: TermId,
        ty: TypeId,
        name: Name,
        then: TermId,
        otherwise: TermId,
    },
    Record(Vec<(Name, TermId)>),
    Project {
        record: TermId,
        label: Name,
    },
    Variant {
        label: Name,
        payload: TermId,
    },
    Case {
        subject: TermId,
        arms: Vec<Arm>,
        default: Option<TermId>,
    },
    List(Vec<TermId>),
    /// `case subject of [] ==> empty | head::tail ==> nonempty`, with its arms in either order.
    ListCase {
        subject: TermId,
        empty: TermId,
        head: Name,
        tail: Name,
        nonempty: TermId,
    },
    /// `(t; u; …)`, of two or more terms.
    Sequence(Vec<TermId>),
    /// `t as T`
    Ascribe {
        term: TermId,
        ty: TypeId,
    },
    /// `t as! T`
    Cast {
        term: TermId,
        ty: TypeId,
    },
    Ref(TermId),
    Deref(TermId),
    Assign {
        cell: TermId,
        value: TermId,
    },
    /// `array.(index)`
    Index {
        array: TermId,
        index: TermId,
    },
    /// `array.(index) := value`
    Update {
        array: TermId,
        index: TermId,
        value: TermId,
    },
    Try {
        body: TermId,
        handler: TermId,
    },
    Negate(TermId),
    Binary {
        operator: Operator,
        left: TermId,
        right: TermId,
    },
}

/// `<label=name> ==> body`
#[derive(Clone, Copy, Debug)]
pub struct Arm {
    pub label: Name,
    pub name: Name,
    pub body: TermId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Cons,
    Concatenate,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

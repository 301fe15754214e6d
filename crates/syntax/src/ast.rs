//! The syntax tree. Nodes live in arenas, so that a deep tree is dropped without recursion.

use lsubc_base::{PrimaryMap, Quantifier, Span, Symbol, handle};

use crate::{Arities, SyntaxError};

handle!(pub TermId, "term");
handle!(pub TypeId, "type");

/// The terms and types of all the files of a program.
#[derive(Debug, Default)]
pub struct Ast {
    pub terms: PrimaryMap<TermId, Term>,
    pub types: PrimaryMap<TypeId, Type>,
    /// The type names that the commands so far define, which guide the parsing of later commands.
    pub arities: Arities,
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
    /// The span excludes the closing `;`.
    pub span: Span,
    pub lookalikes: Vec<Lookalike>,
}

/// Text that parses, but was probably meant as something else. `-- note` negates the variable
/// `note` twice, and an unindented line continues a command that lacks its `;`.
///
/// Such a command may be correct, so the parser accepts it. If the checker then finds a type error
/// at `span`, the checker reports this `error` in place of the type error.
#[derive(Clone, Debug)]
pub struct Lookalike {
    pub span: Span,
    pub error: SyntaxError,
}

#[derive(Clone, Debug)]
pub enum CommandKind {
    /// `t`
    Evaluate(TermId),
    /// `x = t` or `x : T = t`
    Define(Definition),
    /// `letrec f:T = t, g:U = u`
    Recursive(Vec<Recursive>),
    /// `X = T`, `Pair X Y = T` or `Pair = lambda X. lambda Y. T`
    Abbreviate(TypeDefinition),
    /// `letrec Tree X = S, Forest X = T`
    RecursiveTypes(Vec<TypeDefinition>),
    /// `x : T`
    Assume { name: Name, ty: TypeId },
    /// `X`
    Opaque(Name),
    /// `X <: B`
    Bounded { name: Name, bound: TypeId },
    /// `{X, x} = t`
    Unpack(Unpacking),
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

/// `{variable, name} = package`
#[derive(Clone, Copy, Debug)]
pub struct Unpacking {
    pub variable: Name,
    pub name: Name,
    pub package: TermId,
}

/// `X<:B`, or just `X`, where the variable is bound.
#[derive(Clone, Copy, Debug)]
pub struct TypeParameter {
    pub name: Name,
    pub bound: Option<TypeId>,
}

/// The parameters are those before the `=`, and then those of the lambdas after it.
#[derive(Clone, Debug)]
pub struct TypeDefinition {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: TypeId,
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
    /// A built-in constructor or an abbreviation, and one or more arguments. Their number may be
    /// wrong.
    Apply {
        constructor: Name,
        arguments: Vec<TypeId>,
    },
    /// `Rec X. T` or `μX. T`
    Recursive {
        variable: Name,
        body: TypeId,
    },
    /// `All X<:B. T` or `{Some X<:B, T}`
    Quantified {
        quantifier: Quantifier,
        parameter: TypeParameter,
        body: TypeId,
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
    /// The span excludes parentheses around the whole term, but includes those around a subterm. In
    /// `((f) x)`, the span of the application is `(f) x`.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TermKind {
    /// A variable, or a built-in name such as `succ` or `error`.
    Variable(Symbol),
    /// A capitalised name, which wraps a value in the nominal type of that name.
    Constructor(Symbol),
    /// Square brackets that hold a type. They are always the argument of an application, as in
    /// `id [Nat]` or `cons[Nat]`. If they also read as a list, as `[Meters]` and `[{}]` do, then
    /// `list` is a [`TermKind::List`] with the same span, and the checker chooses.
    TypeArgument {
        ty: TypeId,
        list: Option<TermId>,
    },
    /// `inert[T]`
    Inert(TypeId),
    Unit,
    Bool(bool),
    /// Never negative: a sign is [`TermKind::Negate`].
    Nat(i64),
    Float(f64),
    String(Symbol),
    /// A lambda has one domain, or several if it is overloaded.
    Lambda {
        parameter: Name,
        domains: Vec<TypeId>,
        body: TermId,
    },
    /// `lambda X<:B. t`
    TypeLambda {
        parameter: TypeParameter,
        body: TermId,
    },
    /// `{*witness, value} as ty`
    Pack {
        witness: TypeId,
        value: TermId,
        ty: TypeId,
    },
    /// `let {X, x} = t in body`
    Unpack {
        unpacking: Unpacking,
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
    /// `{record with label=t, …}`. There is at least one field.
    With {
        record: TermId,
        fields: Vec<(Name, TermId)>,
    },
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

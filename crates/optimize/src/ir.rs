//! The optimiser's one IR: untyped, in A-normal form, and shaped as a tree. `docs/optimiser.md`
//! shows how it prints.
//!
//! Functions do not nest. A lambda is a function that takes its free variables before its argument.
//! A closure is that function applied to all its parameters but the last.

use std::mem;

use lsubc_base::{
    Failure, Labelled, Literal, PrimaryMap, Primitive, Span, Symbol, descend, handle,
};
use smallvec::SmallVec;

use crate::monomorphize::StaysGeneric;
use crate::provenance::{CoercionUse, Provenance, Site};

handle!(pub FunctionId, "function");
handle!(pub Global, "global");
handle!(pub Variable, "variable");
handle!(pub Label, "label");

impl Label {
    /// The label of a function's caller: to jump to it is to return.
    pub const RETURN: Label = Label(0);
}

/// The labels of a list's two cases. A list is a variant like any other, and its `CONS` case holds
/// a head and a tail.
pub const EMPTY: &str = "[]";
pub const CONS: &str = "::";

/// A whole program. It prints as `lsubc emit opt` shows it.
#[derive(Debug, Default)]
pub struct Program {
    pub(crate) functions: PrimaryMap<FunctionId, Function>,
    /// The name of each global. An entry defines a global before anything reads it. Only a global
    /// that stands for a cell is assigned again.
    pub(crate) globals: PrimaryMap<Global, Symbol>,
    /// Functions without parameters, which are run in order and which nothing calls.
    pub(crate) entries: Vec<FunctionId>,
    /// Each use of a coercion in the source, whether or not anything is left of it.
    pub(crate) sites: PrimaryMap<CoercionUse, Site>,
    /// The code that the optimiser could not specialise for all its type arguments. It is `None`
    /// if there was no generic code, or no optimising.
    pub generic: Option<Vec<StaysGeneric>>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Symbol,
    pub span: Span,
    /// The source's name for each variable that has one. A variable is bound at most once.
    pub variables: PrimaryMap<Variable, Option<Symbol>>,
    pub labels: PrimaryMap<Label, ()>,
    pub parameters: Vec<Variable>,
    pub body: Block,
    /// Whether inlining is forbidden, even of the function into itself.
    pub never_inline: bool,
}

impl Function {
    pub fn new(name: Symbol, span: Span) -> Function {
        Function {
            name,
            span,
            variables: PrimaryMap::new(),
            labels: PrimaryMap::from_iter([()]),
            parameters: Vec::new(),
            body: Block::default(),
            never_inline: false,
        }
    }
}

/// An operand, which takes no computation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Atom {
    Variable(Variable),
    Global(Global),
    Literal(Literal),
}

impl Atom {
    pub const UNIT: Atom = Atom::Literal(Literal::Unit);

    pub fn variable(self) -> Option<Variable> {
        match self {
            Atom::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    pub fn global(self) -> Option<Global> {
        match self {
            Atom::Global(global) => Some(global),
            _ => None,
        }
    }

    /// The atom as a key, or `None` for a literal that is not an integer.
    pub fn as_key(self) -> Option<AtomKey> {
        match self {
            Atom::Variable(variable) => Some(AtomKey::Variable(variable)),
            Atom::Global(global) => Some(AtomKey::Global(global)),
            Atom::Literal(Literal::Nat(number) | Literal::Int(number)) => {
                Some(AtomKey::Integer(number))
            }
            Atom::Literal(_) => None,
        }
    }
}

/// An atom that can be hashed, which a float literal cannot.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum AtomKey {
    Variable(Variable),
    Global(Global),
    Integer(i64),
}

impl From<Variable> for Atom {
    fn from(variable: Variable) -> Atom {
        Atom::Variable(variable)
    }
}

pub type Atoms = SmallVec<[Atom; 2]>;

/// A list of statements and a tail. What a statement binds is in scope for the rest of its block.
#[derive(Clone, Debug, Default)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub tail: Tail,
}

impl Block {
    pub fn of(tail: Tail) -> Block {
        Block { statements: Vec::new(), tail }
    }

    /// Puts the statements of `rest` after this block's, and its tail in place of this one's.
    pub fn continue_with(&mut self, mut rest: Block) {
        self.statements.append(&mut rest.statements);
        self.tail = mem::take(&mut rest.tail);
    }
}

/// Blocks nest as deeply as the source's branches do, so dropping them must be able to grow the
/// stack.
impl Drop for Block {
    fn drop(&mut self) {
        let contents = (mem::take(&mut self.statements), mem::take(&mut self.tail));
        descend(|| drop(contents));
    }
}

#[derive(Clone, Debug)]
pub enum Statement {
    Let(Let),
    Join(Join),
}

#[derive(Clone, Debug)]
pub struct Let {
    pub variable: Variable,
    pub operator: Operator,
    pub operands: Atoms,
    /// Where a failure is reported. It is empty in code that many places share.
    pub span: Span,
    pub provenance: Provenance,
}

/// A join point. It runs `body`, in which a jump to `label` binds the parameters and continues with
/// the statements after the join. So a chain of conditionals stays a flat list.
#[derive(Clone, Debug)]
pub struct Join {
    pub label: Label,
    pub parameters: Vec<Variable>,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub enum Operator {
    /// Builds a record from one operand for each label.
    Record(Labelled<()>),
    Project(Symbol),
    /// A case of a variant, which holds any number of operands.
    Inject(Symbol),
    /// Extracts the operand of an `Inject` at this position, from a value that is known to be of
    /// this case.
    Payload(Symbol, usize),
    /// Builds a closure. The operands are all the function's arguments but the last.
    Closure(FunctionId),
    /// Gives a closure its last argument.
    Apply,
    /// A direct call. It is a tail call if its block returns the result at once, outside any `Try`
    /// or `Uncatchable`.
    Call(FunctionId),
    Primitive(Primitive),
    /// Integer arithmetic that is proved not to fail here. The operand of a predecessor is proved
    /// not to be 0.
    Unchecked(Primitive),
    /// Stands for a part of a record or a variant that is computed later. Nothing reads that part
    /// before a `Fill` has stored it.
    Hole,
    /// Gives its operand, which was built around a `Hole`. The simplifier does not look through
    /// it, and so never takes the hole for the part's value.
    Open,
    /// Stores the second operand in the hole of the first, which came from an `Open`. Both are of
    /// one recursive type, and the path leads from the whole to the hole.
    Fill(Path),
    /// Reads the current value of a global that stands for a cell.
    Copy,
    /// Makes a cell that this function only reads and writes, and so keeps in registers.
    LocalCell,
    NewCell,
    Read,
    Write,
    /// Takes a size and the value of every element. It fails if the size is negative.
    NewArray,
    Length,
    /// Takes an index and a length, and fails unless the index is in range.
    CheckIndex,
    /// Takes an array and an index that is known to be in range.
    Element,
    /// Takes the new value after the operands of `Element`.
    SetElement,
    Define(Global),
    /// Queues a thread that calls the function with the operand, which is a cell.
    Spawn(FunctionId),
    /// Gives a ticket with which to wake the running thread.
    CurrentThread,
    /// Waits to be woken. Any other code may run meanwhile, as in a call of an unknown function.
    Suspend,
    /// Wakes the suspended thread that has this ticket. The result is false if a failure has ended
    /// that thread.
    Wake,
    /// Marks where a command starts in an entry, so that a failure can name it. It generates no
    /// code.
    BeginCommand,
    /// Raises the failure at once if a `try` would catch it. Otherwise the rest of the block
    /// computes the detail of the message, and ends in a [`Tail::Fail`]. No jump leaves that code.
    Unwind(Failure),
    /// Counts a step of the text of an `error`, and ends the program past a limit.
    SpendStep,
    /// Ends the program without the text of the `error` that it was computing.
    AbandonText,
}

pub type Path = Box<[Step]>;

/// A step from a value to one of its parts, as by `Project` or `Payload`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Field(Symbol),
    Payload(Symbol, usize),
}

impl Operator {
    /// The function that it calls, spawns or makes a closure of.
    pub fn function(&self) -> Option<FunctionId> {
        match *self {
            Operator::Call(id) | Operator::Closure(id) | Operator::Spawn(id) => Some(id),
            _ => None,
        }
    }

    /// Whether the result is immutable and holds just the operands.
    pub fn is_constructor(&self) -> bool {
        matches!(self, Operator::Record(_) | Operator::Inject(_) | Operator::Closure(_))
    }
}

/// How a block ends.
#[derive(Clone, Debug, Default)]
pub enum Tail {
    Jump(Label, Atoms),
    /// Takes the first arm that matches. Some arm always matches.
    Switch(Atom, Vec<Arm>),
    Loop(Box<Loop>),
    Try(Box<Try>),
    /// A failure that escapes from the block ends the program, past any `try`. After a jump out of
    /// the block, failures can be caught again.
    Uncatchable(Box<Block>),
    /// The string, if there is one, completes the failure's message; see [`Operator::Unwind`].
    Fail(Failure, Option<Atom>, Span),
    #[default]
    Unreachable,
}

impl Tail {
    pub fn jump(label: Label, argument: impl Into<Atom>) -> Tail {
        Tail::Jump(label, Atoms::from_slice(&[argument.into()]))
    }
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub pattern: Pattern,
    pub body: Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Truth(bool),
    Case(Symbol),
    /// The default, which may only be the last arm.
    Any,
}

impl Pattern {
    /// What the operand of `not` matches when its result matches this.
    pub fn opposite(self) -> Pattern {
        match self {
            Pattern::Truth(truth) => Pattern::Truth(!truth),
            other => other,
        }
    }

    /// The index of the arm that is taken by a value which matches this pattern.
    pub fn select(self, arms: &[Arm]) -> Option<usize> {
        arms.iter().position(|arm| arm.pattern == self || arm.pattern == Pattern::Any)
    }
}

/// A recursive join point: a jump to `label` runs the body again.
#[derive(Clone, Debug)]
pub struct Loop {
    pub label: Label,
    pub parameters: Vec<Variable>,
    pub initial: Atoms,
    pub body: Block,
}

/// A jump out of the body also leaves the `try`.
#[derive(Clone, Debug)]
pub struct Try {
    pub body: Block,
    pub handler: Block,
}

//! The optimiser's one IR: untyped, in A-normal form, and shaped as a tree.
//!
//! Functions do not nest. A lambda is a function that takes its free variables before its
//! argument, and a closure is that function applied to all but the last.

use std::mem;

use lsubc_base::{
    Failure, Labelled, Literal, PrimaryMap, Primitive, Span, Symbol, descend, handle,
};
use lsubc_stlc::CoercionId;
use smallvec::SmallVec;

use crate::origin::{Origin, Site};

handle!(pub FunctionId, "function");
handle!(pub Global, "global");
handle!(pub Variable, "variable");
handle!(pub Label, "label");

impl Label {
    /// The label of a function's caller: to jump to it is to return.
    pub const RETURN: Label = Label(0);
}

/// The cases of a list, which is a variant like any other. The second holds a head and a tail.
pub const EMPTY: &str = "[]";
pub const CONS: &str = "::";

/// A whole program. It prints as `lsubc emit opt` shows it.
#[derive(Debug, Default)]
pub struct Program {
    pub(crate) functions: PrimaryMap<FunctionId, Function>,
    /// The name of each. A global is defined by an entry before anything reads it, and only one
    /// that stands for a cell is defined again.
    pub(crate) globals: PrimaryMap<Global, Symbol>,
    /// Functions without parameters, which are run in order and which nothing calls.
    pub(crate) entries: Vec<FunctionId>,
    /// Each use of a coercion in the source, whether or not anything is left of it.
    pub(crate) sites: PrimaryMap<Site, (Span, CoercionId)>,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Symbol,
    pub span: Span,
    /// The source's name for each variable that has one. Each is bound at most once.
    pub variables: PrimaryMap<Variable, Option<Symbol>>,
    pub labels: PrimaryMap<Label, ()>,
    pub parameters: Vec<Variable>,
    pub body: Block,
    /// It is never inlined, not even into itself.
    pub stays_apart: bool,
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
            stays_apart: false,
        }
    }
}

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

    /// `None` for a literal that is not an integer.
    pub fn identity(self) -> Option<Identity> {
        match self {
            Atom::Variable(variable) => Some(Identity::Variable(variable)),
            Atom::Global(global) => Some(Identity::Global(global)),
            Atom::Literal(Literal::Nat(number) | Literal::Int(number)) => {
                Some(Identity::Integer(number))
            }
            Atom::Literal(_) => None,
        }
    }
}

/// An atom as the key of a table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Identity {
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

/// What a statement binds is in scope for the rest of its block.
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

/// Blocks nest as deeply as the source's branches do.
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
    pub origin: Origin,
}

/// Runs `body`, in which a jump to `label` binds the parameters and goes on with the statements
/// after this one. So a chain of conditionals stays a flat list.
#[derive(Clone, Debug)]
pub struct Join {
    pub label: Label,
    pub parameters: Vec<Variable>,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub enum Operator {
    /// Has an operand for each label.
    Record(Labelled<()>),
    Project(Symbol),
    /// A case of a variant, which holds any number of operands.
    Inject(Symbol),
    /// One of the operands of an `Inject`, from a value that is known to be of that case.
    Payload(Symbol, usize),
    /// The operands are all the function's arguments but the last.
    Closure(FunctionId),
    /// Gives a closure its last argument.
    Apply,
    /// It is a tail call if its block returns the result at once, outside any `Try` or
    /// `Uncatchable`.
    Call(FunctionId),
    Primitive(Primitive),
    /// Integer arithmetic that is known not to fail here, nor a predecessor to meet 0.
    Unchecked(Primitive),
    /// Of a head: a cons whose tail nothing reads before a `SetTail` has given it one.
    OpenCons,
    SetTail,
    /// The value that a global has now, where it stands for a cell.
    Copy,
    /// A cell that this function only reads and writes.
    LocalCell,
    NewCell,
    Read,
    Write,
    /// Of a size, which fails if it is negative, and the value of every element.
    NewArray,
    Length,
    /// Of an index and a length. It fails unless the index is in range.
    CheckIndex,
    /// Of an array and an index that is known to be in range.
    Element,
    /// Takes the new value after the operands of `Element`.
    SetElement,
    Define(Global),
    /// Queues a thread that calls the function with the operand, which is a cell.
    Spawn(FunctionId),
    /// A ticket with which to wake the running thread.
    Current,
    /// Waits to be woken. Any other code may run meanwhile, as in a call of an unknown function.
    Suspend,
    /// Of the ticket of a suspended thread. It is false if a failure has ended that thread.
    Wake,
}

impl Operator {
    /// The function that it calls, spawns or makes a closure of.
    pub fn function(&self) -> Option<FunctionId> {
        match *self {
            Operator::Call(id) | Operator::Closure(id) | Operator::Spawn(id) => Some(id),
            _ => None,
        }
    }

    /// Whether its result is immutable and holds just its operands.
    pub fn builds(&self) -> bool {
        matches!(self, Operator::Record(_) | Operator::Inject(_) | Operator::Closure(_))
    }
}

#[derive(Clone, Debug, Default)]
pub enum Tail {
    Jump(Label, Atoms),
    /// Takes the first arm that matches. One always does.
    Switch(Atom, Vec<Arm>),
    Loop(Box<Loop>),
    Try(Box<Try>),
    /// A failure that escapes from the block ends the program. A jump out of it ends that rule.
    Uncatchable(Box<Block>),
    /// The string, if there is one, completes the failure's message.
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
    /// Only as the last arm.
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

    /// The index of the arm that a value of this form takes.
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

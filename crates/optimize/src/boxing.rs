//! Gives the values that meet in generic code one layout.
//!
//! If `id` is not specialised, then `id 1` and `id "a"` pass a number and a string to one parameter,
//! and its class is *mixed*. Records, variants and closures can share a class as they are. This pass
//! makes the other values of a mixed class into cases too: `1` becomes `<#Int=1>` where it is made,
//! and is taken out again where it is added to. The class is then an ordinary variant, which the
//! collector can read, and which is flat if it is small. No tag is ever tested, because the program
//! is well typed.
//!
//! To find the mixed classes, the pass first boxes every value in a copy of the program, and runs the
//! flow analysis on that.

use std::mem;

use lsubc_base::{Ground, HashMap, PrimaryMap, Span, Symbol};

use crate::flow::{self, ClassType, Tag};
use crate::ir::{
    Atom, Atoms, Block, Function, Let, Operator, Pattern, Program, Statement, Tail, Variable,
};
use crate::provenance::Provenance;

/// What a value can be, as far as its layout goes.
#[derive(Clone, Copy)]
enum Kind {
    Scalar(Ground),
    /// A cell or an array.
    Mutable,
    /// A record, a variant or a closure, which needs no box.
    Data,
}

impl Kind {
    const INT: Kind = Kind::Scalar(Ground::Int);

    /// No label of the source starts with `#`.
    fn label(self) -> Symbol {
        Symbol::new(match self {
            Kind::Scalar(Ground::Unit) => "#Unit",
            Kind::Scalar(Ground::Bool) => "#Bool",
            Kind::Scalar(Ground::Nat | Ground::Int) => "#Int",
            Kind::Scalar(Ground::Float) => "#Float",
            Kind::Scalar(Ground::String) => "#String",
            Kind::Mutable => "#Mutable",
            Kind::Data => "data#",
        })
    }
}

pub fn box_mixed_classes(program: &mut Program) {
    let mut trial = Program {
        functions: program.functions.clone(),
        globals: program.globals.clone(),
        ..Program::default()
    };
    let mut questions = Vec::new();
    for (id, function) in &mut trial.functions {
        rewrite(function, &mut |atom| {
            questions.push((id, atom));
            true
        });
    }
    let flow = flow::infer(&trial).expect("a program in which all is boxed has only data");
    let mut mixed = HashMap::default();
    let mut answers = questions.into_iter().map(|(id, atom)| {
        let class = flow.atom(id, atom);
        *mixed.entry(class).or_insert_with(|| is_mixed(flow.class_type(class)))
    });
    for function in program.functions.values_mut() {
        rewrite(function, &mut |_| answers.next().expect("the same questions are asked again"));
    }
}

fn is_mixed(class_type: &ClassType) -> bool {
    let ClassType::Data(data) = class_type else { return false };
    let is_box = |tag: &&Tag| matches!(tag, Tag::Case(label) if label.as_str().starts_with('#'));
    let boxes = data.cases.keys().filter(is_box).count();
    let has_data = data.cases.len() > boxes || data.signature.is_some();
    boxes + usize::from(has_data) > 1
}

/// Boxes the values of a function. `is_boxed` is asked about each value that is made or inspected,
/// always in the same order.
fn rewrite(function: &mut Function, is_boxed: &mut dyn FnMut(Atom) -> bool) {
    let Function { variables, body, .. } = function;
    let mut boxer = Boxer { variables, is_boxed, statements: Vec::new() };
    body.visit_mut(&mut |block| boxer.block(block));
}

struct Boxer<'a> {
    variables: &'a mut PrimaryMap<Variable, Option<Symbol>>,
    is_boxed: &'a mut dyn FnMut(Atom) -> bool,
    /// The new statements of the current block.
    statements: Vec<Statement>,
}

impl Boxer<'_> {
    fn block(&mut self, block: &mut Block) {
        for statement in mem::take(&mut block.statements) {
            match statement {
                Statement::Let(binding) => self.binding(binding),
                Statement::Join(_) => self.statements.push(statement),
            }
        }
        match &mut block.tail {
            Tail::Jump(_, arguments) => {
                arguments.iter_mut().for_each(|each| self.operand(each, None))
            }
            Tail::Loop(repeated) => {
                repeated.initial.iter_mut().for_each(|each| self.operand(each, None))
            }
            Tail::Switch(subject, arms) => match arms.first().map(|arm| arm.pattern) {
                Some(Pattern::Truth(_)) => self.operand(subject, Some(Kind::Scalar(Ground::Bool))),
                // A read that nothing uses shows the analysis that the subject is data.
                _ => self.operand(&mut subject.clone(), Some(Kind::Data)),
            },
            Tail::Fail(_, Some(detail), _) => {
                self.operand(detail, Some(Kind::Scalar(Ground::String)))
            }
            Tail::Try(_) | Tail::Uncatchable(_) | Tail::Fail(..) | Tail::Unreachable => {}
        }
        block.statements = mem::take(&mut self.statements);
    }

    fn binding(&mut self, mut binding: Let) {
        let (inspected, made) = signature(&binding.operator);
        for (position, operand) in binding.operands.iter_mut().enumerate() {
            self.operand(operand, inspected.get(position).copied());
        }
        let (variable, span) = (binding.variable, binding.span);
        let Some(kind) = made.filter(|_| (self.is_boxed)(variable.into())) else {
            return self.statements.push(Statement::Let(binding));
        };
        let bare = self.variables.push(None);
        self.statements.push(Statement::Let(Let { variable: bare, ..binding }));
        self.emit(variable, Operator::Inject(kind.label()), bare.into(), span);
    }

    /// Takes an operand out of its box if it is `inspected`, and boxes a literal that is only passed
    /// on.
    fn operand(&mut self, operand: &mut Atom, inspected: Option<Kind>) {
        let next = self.variables.next_key();
        let (operator, boxed) = match (*operand, inspected) {
            (Atom::Literal(literal), None) => {
                (Operator::Inject(Kind::Scalar(literal.ground()).label()), next.into())
            }
            (Atom::Variable(_) | Atom::Global(_), Some(kind)) => {
                (Operator::Payload(kind.label(), 0), *operand)
            }
            (Atom::Literal(_), Some(_)) | (Atom::Variable(_) | Atom::Global(_), None) => return,
        };
        if (self.is_boxed)(boxed) {
            self.variables.push(None);
            self.emit(next, operator, mem::replace(operand, next.into()), Span::default());
        }
    }

    fn emit(&mut self, variable: Variable, operator: Operator, operand: Atom, span: Span) {
        let (operands, provenance) = (Atoms::from_slice(&[operand]), Provenance::default());
        self.statements.push(Statement::Let(Let {
            variable,
            operator,
            operands,
            span,
            provenance,
        }));
    }
}

/// The kinds of the first operands, which an operator inspects, and the kind of value that it makes.
/// It only passes on any later operands.
fn signature(operator: &Operator) -> (Vec<Kind>, Option<Kind>) {
    let unit = Some(Kind::Scalar(Ground::Unit));
    match operator {
        Operator::Primitive(primitive) | Operator::Unchecked(primitive) => {
            let (operands, result) = primitive.signature();
            (operands.into_iter().map(Kind::Scalar).collect(), Some(Kind::Scalar(result)))
        }
        Operator::NewCell | Operator::LocalCell => (vec![], Some(Kind::Mutable)),
        Operator::Read => (vec![Kind::Mutable], None),
        Operator::Write => (vec![Kind::Mutable], unit),
        Operator::NewArray => (vec![Kind::INT], Some(Kind::Mutable)),
        Operator::Length => (vec![Kind::Mutable], Some(Kind::INT)),
        Operator::CheckIndex => (vec![Kind::INT, Kind::INT], None),
        Operator::Element => (vec![Kind::Mutable, Kind::INT], None),
        Operator::SetElement => (vec![Kind::Mutable, Kind::INT], unit),
        Operator::CurrentThread => (vec![], Some(Kind::INT)),
        Operator::Wake => (vec![Kind::INT], Some(Kind::Scalar(Ground::Bool))),
        Operator::Spawn(_) | Operator::Suspend => (vec![], unit),
        Operator::Record(_)
        | Operator::Project(_)
        | Operator::Inject(_)
        | Operator::Payload(..)
        | Operator::Closure(_)
        | Operator::Apply
        | Operator::Call(_)
        | Operator::Hole
        | Operator::Open
        | Operator::Fill(_)
        | Operator::Copy
        | Operator::Define(_)
        | Operator::BeginCommand
        | Operator::Unwind(_)
        | Operator::SpendStep
        | Operator::AbandonText => (vec![], None),
    }
}

//! The flow analysis: type inference by unification, in which two values have one class only if
//! they can reach the same place. A class lists the cases, fields and lambdas that really occur.

mod classes;

use lsubc_base::{EntityRef, Ground, PrimaryMap, SecondaryMap, Symbol, descend};

use self::classes::Classes;
pub use self::classes::{Case, Class, Data, Field, Key, Shape, Tag};
use crate::ir::{
    Atom, Block, CONS, FunctionId, Global, Label, Let, Operator, Pattern, Program, Statement, Tail,
    Variable,
};

/// The result of the analysis.
pub struct Flow {
    numbering: Numbering,
    roots: PrimaryMap<Class, Class>,
    shapes: PrimaryMap<Class, Shape>,
}

impl Flow {
    pub fn result(&self, function: FunctionId) -> Class {
        self.root(self.numbering.result(function))
    }

    pub fn global(&self, global: Global) -> Class {
        self.root(self.numbering.global(global))
    }

    pub fn atom(&self, function: FunctionId, atom: Atom) -> Class {
        self.root(self.numbering.atom(function, atom))
    }

    /// The one name of a class. Those inside a [`Shape`] may be other names.
    pub fn root(&self, class: Class) -> Class {
        self.roots[class]
    }

    pub fn shape(&self, class: Class) -> &Shape {
        &self.shapes[self.root(class)]
    }

    /// Every class of records, variants or functions.
    pub fn data(&self) -> impl Iterator<Item = (Class, &Data)> {
        self.shapes.iter().filter_map(|(class, shape)| match shape {
            Shape::Data(data) => Some((class, &**data)),
            _ => None,
        })
    }
}

/// Fails, saying where, if the program is ill-typed, which only a faulty pass can make it.
pub fn infer(program: &Program) -> Result<Flow, String> {
    let mut classes = Classes::default();
    let numbering = Numbering::new(program, &mut classes);
    for (id, function) in &program.functions {
        let labels = SecondaryMap::new();
        let (numbering, classes) = (&numbering, &mut classes);
        Inference { program, numbering, classes, function: id, labels }.block(&function.body);
        if let Some(clash) = classes.clash.take() {
            return Err(format!("in `{}`, {clash}", function.name));
        }
    }
    let (roots, shapes) = classes.finish();
    Ok(Flow { numbering, roots, shapes })
}

/// The class that each thing starts in: first the ground types, then the globals, then each
/// function's result and variables.
struct Numbering {
    results: PrimaryMap<FunctionId, Class>,
}

impl Numbering {
    fn new(program: &Program, classes: &mut Classes) -> Numbering {
        for ground in Ground::ALL {
            classes.fresh(if ground == Ground::Unit {
                Shape::Blank
            } else {
                Shape::Scalar(ground)
            });
        }
        for _ in program.globals.keys() {
            classes.fresh(Shape::Blank);
        }
        let mut results = PrimaryMap::new();
        for function in program.functions.values() {
            results.push(classes.fresh(Shape::Blank));
            for _ in function.variables.keys() {
                classes.fresh(Shape::Blank);
            }
        }
        Numbering { results }
    }

    fn ground(&self, ground: Ground) -> Class {
        Class::new(if ground == Ground::Nat { Ground::Int } else { ground } as usize)
    }

    fn global(&self, global: Global) -> Class {
        Class::new(Ground::ALL.len() + global.index())
    }

    fn result(&self, function: FunctionId) -> Class {
        self.results[function]
    }

    fn variable(&self, function: FunctionId, variable: Variable) -> Class {
        Class::new(self.results[function].index() + 1 + variable.index())
    }

    fn atom(&self, function: FunctionId, atom: Atom) -> Class {
        match atom {
            Atom::Variable(variable) => self.variable(function, variable),
            Atom::Global(global) => self.global(global),
            Atom::Literal(literal) => self.ground(literal.ground()),
        }
    }
}

/// The constraints of one function.
struct Inference<'a> {
    program: &'a Program,
    numbering: &'a Numbering,
    classes: &'a mut Classes,
    function: FunctionId,
    labels: SecondaryMap<Label, &'a [Variable]>,
}

impl<'a> Inference<'a> {
    fn class(&self, atom: impl Into<Atom>) -> Class {
        self.numbering.atom(self.function, atom.into())
    }

    fn flows(&mut self, atom: impl Into<Atom>, class: Class) {
        self.classes.unify(self.class(atom), class);
    }

    fn is(&mut self, atom: impl Into<Atom>, ground: Ground) {
        self.flows(atom, self.numbering.ground(ground));
    }

    /// Passes arguments to variables of `owner`.
    fn pass(&mut self, arguments: &[Atom], owner: FunctionId, parameters: &[Variable]) {
        if arguments.len() != parameters.len() {
            self.classes.clash.get_or_insert_with(|| "the number of arguments is wrong".into());
        }
        for (&argument, &parameter) in arguments.iter().zip(parameters) {
            self.flows(argument, self.numbering.variable(owner, parameter));
        }
    }

    fn block(&mut self, block: &'a Block) {
        descend(|| {
            for statement in &block.statements {
                match statement {
                    Statement::Let(binding) => self.binding(binding),
                    Statement::Join(join) => {
                        self.labels[join.label] = &join.parameters;
                        self.block(&join.body);
                    }
                }
            }
            self.tail(&block.tail);
        });
    }

    fn tail(&mut self, tail: &'a Tail) {
        match tail {
            Tail::Jump(Label::RETURN, result) => {
                self.flows(result[0], self.numbering.result(self.function));
            }
            Tail::Jump(label, arguments) => {
                self.pass(arguments, self.function, self.labels[*label])
            }
            Tail::Switch(subject, arms) => match arms.first().map(|arm| arm.pattern) {
                Some(Pattern::Truth(_)) => self.is(*subject, Ground::Bool),
                _ => self.classes.update(self.class(*subject), |_| ()),
            },
            Tail::Loop(repeated) => {
                self.labels[repeated.label] = &repeated.parameters;
                self.pass(&repeated.initial, self.function, &repeated.parameters);
            }
            Tail::Fail(_, Some(detail), _) => self.is(*detail, Ground::String),
            Tail::Try(_) | Tail::Uncatchable(_) | Tail::Fail(..) | Tail::Unreachable => {}
        }
        tail.blocks().into_iter().for_each(|block| self.block(block));
    }

    fn binding(&mut self, binding: &Let) {
        let (result, operands) = (self.class(binding.variable), &binding.operands[..]);
        let positions = (0..).map(Key::Position);
        match binding.operator {
            Operator::Record(ref labels) => {
                self.build(result, Tag::Record, labels.labels().map(Key::Label), operands);
            }
            Operator::Inject(label) => self.build(result, Tag::Case(label), positions, operands),
            Operator::Project(label) => {
                self.read(operands[0], Tag::Record, Key::Label(label), result);
            }
            Operator::Payload(label, index) => {
                self.read(operands[0], Tag::Case(label), Key::Position(index), result);
            }
            Operator::Closure(id) => {
                self.build(result, Tag::Closure(id), positions, operands);
                self.closure(result, id, operands);
            }
            Operator::Apply => self.sign(self.class(operands[0]), self.class(operands[1]), result),
            Operator::Call(id) => {
                self.pass(operands, id, &self.program.functions[id].parameters);
                self.classes.unify(result, self.numbering.result(id));
            }
            Operator::Primitive(primitive) | Operator::Unchecked(primitive) => {
                let (inputs, output) = primitive.signature();
                for (&operand, ground) in operands.iter().zip(inputs) {
                    self.is(operand, ground);
                }
                self.is(binding.variable, output);
            }
            Operator::OpenCons => {
                let cons = Tag::Case(Symbol::new(CONS));
                self.build(result, cons, positions, operands);
                // A class that holds itself is boxed, so the cell has a place to store into.
                self.read(binding.variable.into(), cons, Key::Position(1), result);
            }
            Operator::SetTail => self.flows(operands[1], self.class(operands[0])),
            Operator::Copy => self.flows(operands[0], result),
            Operator::NewCell | Operator::LocalCell => self.holds(result, self.class(operands[0])),
            Operator::Read => self.holds(self.class(operands[0]), result),
            Operator::Write => self.holds(self.class(operands[0]), self.class(operands[1])),
            Operator::NewArray => {
                self.indexes(binding.variable.into(), operands[0], self.class(operands[1]))
            }
            Operator::Element => self.indexes(operands[0], operands[1], result),
            Operator::SetElement => self.indexes(operands[0], operands[1], self.class(operands[2])),
            Operator::CheckIndex => operands.iter().for_each(|&each| self.is(each, Ground::Int)),
            Operator::Length => self.measures(operands[0], binding.variable.into()),
            Operator::Define(global) => self.flows(operands[0], self.numbering.global(global)),
            Operator::Spawn(id) => self.pass(operands, id, &self.program.functions[id].parameters),
            Operator::Current => self.is(binding.variable, Ground::Int),
            Operator::Suspend => {}
            Operator::Wake => {
                self.is(operands[0], Ground::Int);
                self.is(binding.variable, Ground::Bool);
            }
        }
    }

    fn build(&mut self, data: Class, tag: Tag, keys: impl Iterator<Item = Key>, parts: &[Atom]) {
        self.classes.update(data, |data| data.cases.entry(tag).or_default().built = true);
        for (key, &part) in keys.zip(parts) {
            self.field(data, tag, key, Field { class: self.class(part), read: false });
        }
    }

    fn read(&mut self, subject: Atom, tag: Tag, key: Key, class: Class) {
        self.field(self.class(subject), tag, key, Field { class, read: true });
    }

    fn field(&mut self, data: Class, tag: Tag, key: Key, field: Field) {
        let known = self.classes.update(data, |data| {
            let known = data.cases.entry(tag).or_default().fields.entry(key).or_insert(field);
            known.read |= field.read;
            known.class
        });
        self.classes.unify(known, field.class);
    }

    fn closure(&mut self, closure: Class, id: FunctionId, captured: &[Atom]) {
        let parameters = &self.program.functions[id].parameters;
        let (&last, others) = parameters.split_last().expect("a lambda has an argument");
        self.pass(captured, id, others);
        self.sign(closure, self.numbering.variable(id, last), self.numbering.result(id));
    }

    fn sign(&mut self, function: Class, argument: Class, result: Class) {
        let known =
            self.classes.update(function, |data| *data.signature.get_or_insert((argument, result)));
        self.classes.unify(known.0, argument);
        self.classes.unify(known.1, result);
    }

    fn indexes(&mut self, array: Atom, number: Atom, element: Class) {
        self.is(number, Ground::Int);
        self.holds(self.class(array), element);
    }

    /// Like [`Self::indexes`], for an operation that touches no element.
    fn measures(&mut self, array: Atom, number: Atom) {
        let element = self.classes.fresh(Shape::Blank);
        self.indexes(array, number, element);
    }

    fn holds(&mut self, cell: Class, contents: Class) {
        let shape = self.classes.fresh(Shape::Mutable(contents));
        self.classes.unify(cell, shape);
    }
}

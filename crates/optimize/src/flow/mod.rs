//! The flow analysis, which is type inference by unification.
//!
//! Two records of type `{x:Nat, y:Nat}` get the same *class* only if they can reach the same
//! variable, so a class is finer than a type. A class lists the cases and lambdas that are really
//! built, and the fields that are really read. Defunctionalisation and layout both work class by
//! class.

mod classes;

use lsubc_base::{EntityRef, Ground, PrimaryMap, SecondaryMap, descend};

use self::classes::Classes;
pub use self::classes::{Case, Class, ClassType, Data, Field, FieldKey, Tag};
use crate::ir::{
    Atom, Block, FunctionId, Global, Label, Let, Operator, Pattern, Program, Statement, Step, Tail,
    Variable,
};

/// The result of the analysis.
pub struct Flow {
    numbering: Numbering,
    roots: PrimaryMap<Class, Class>,
    class_types: PrimaryMap<Class, ClassType>,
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

    /// The representative of a class. A class found inside a [`ClassType`] may not be one yet.
    pub fn root(&self, class: Class) -> Class {
        self.roots[class]
    }

    pub fn class_type(&self, class: Class) -> &ClassType {
        &self.class_types[self.root(class)]
    }

    /// The class of a field that the program builds or reads.
    pub fn field(&self, class: Class, tag: Tag, key: FieldKey) -> Class {
        let ClassType::Data(data) = self.class_type(class) else {
            unreachable!("only data has fields")
        };
        data.cases[&tag].fields[&key].class
    }

    /// Every class of records, variants or functions.
    pub fn data(&self) -> impl Iterator<Item = (Class, &Data)> {
        self.class_types.iter().filter_map(|(class, class_type)| match class_type {
            ClassType::Data(data) => Some((class, &**data)),
            _ => None,
        })
    }
}

/// Infers the classes of a program. It fails, naming the function, only if a faulty pass has left
/// the program ill-typed.
pub fn infer(program: &Program) -> Result<Flow, String> {
    let mut classes = Classes::default();
    let numbering = Numbering::new(program, &mut classes);
    for (id, function) in &program.functions {
        let labels = SecondaryMap::new();
        let (numbering, classes) = (&numbering, &mut classes);
        Inference { program, numbering, classes, function: id, labels }.block(&function.body);
        if let Some(conflict) = classes.conflict.take() {
            return Err(format!("in `{}`, {conflict}", function.name));
        }
    }
    let (roots, class_types) = classes.finish();
    Ok(Flow { numbering, roots, class_types })
}

/// Numbers the initial classes: first the ground types, then the globals, then each function's
/// result and variables.
struct Numbering {
    results: PrimaryMap<FunctionId, Class>,
}

impl Numbering {
    fn new(program: &Program, classes: &mut Classes) -> Numbering {
        for ground in Ground::ALL {
            classes.fresh(if ground == Ground::Unit {
                ClassType::Unconstrained
            } else {
                ClassType::Scalar(ground)
            });
        }
        for _ in program.globals.keys() {
            classes.fresh(ClassType::Unconstrained);
        }
        let mut results = PrimaryMap::new();
        for function in program.functions.values() {
            results.push(classes.fresh(ClassType::Unconstrained));
            for _ in function.variables.keys() {
                classes.fresh(ClassType::Unconstrained);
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

/// Generates and solves the constraints of one function.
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

    fn flows_to(&mut self, atom: impl Into<Atom>, class: Class) {
        self.classes.unify(self.class(atom), class);
    }

    fn has_ground_type(&mut self, atom: impl Into<Atom>, ground: Ground) {
        self.flows_to(atom, self.numbering.ground(ground));
    }

    /// Passes arguments to variables of `owner`.
    fn pass(&mut self, arguments: &[Atom], owner: FunctionId, parameters: &[Variable]) {
        if arguments.len() != parameters.len() {
            self.classes.conflict.get_or_insert_with(|| "the number of arguments is wrong".into());
        }
        for (&argument, &parameter) in arguments.iter().zip(parameters) {
            self.flows_to(argument, self.numbering.variable(owner, parameter));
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
                self.flows_to(result[0], self.numbering.result(self.function));
            }
            Tail::Jump(label, arguments) => {
                self.pass(arguments, self.function, self.labels[*label])
            }
            Tail::Switch(subject, arms) => match arms.first().map(|arm| arm.pattern) {
                Some(Pattern::Truth(_)) => self.has_ground_type(*subject, Ground::Bool),
                _ => self.classes.update(self.class(*subject), |_| ()),
            },
            Tail::Loop(repeated) => {
                self.labels[repeated.label] = &repeated.parameters;
                self.pass(&repeated.initial, self.function, &repeated.parameters);
            }
            Tail::Fail(_, Some(detail), _) => self.has_ground_type(*detail, Ground::String),
            Tail::Try(_) | Tail::Uncatchable(_) | Tail::Fail(..) | Tail::Unreachable => {}
        }
        tail.blocks().into_iter().for_each(|block| self.block(block));
    }

    fn binding(&mut self, binding: &Let) {
        let (result, operands) = (self.class(binding.variable), &binding.operands[..]);
        let positions = (0..).map(FieldKey::Position);
        match binding.operator {
            Operator::Record(ref labels) => {
                self.build(result, Tag::Record, labels.labels().map(FieldKey::Label), operands);
            }
            Operator::Inject(label) => self.build(result, Tag::Case(label), positions, operands),
            Operator::Project(label) => {
                self.read(operands[0], Tag::Record, FieldKey::Label(label), result);
            }
            Operator::Payload(label, index) => {
                self.read(operands[0], Tag::Case(label), FieldKey::Position(index), result);
            }
            Operator::Closure(id) => {
                self.build(result, Tag::Closure(id), positions, operands);
                self.closure(result, id, operands);
            }
            Operator::Apply => {
                self.has_signature(self.class(operands[0]), self.class(operands[1]), result)
            }
            Operator::Call(id) => {
                self.pass(operands, id, &self.program.functions[id].parameters);
                self.classes.unify(result, self.numbering.result(id));
            }
            Operator::Primitive(primitive) | Operator::Unchecked(primitive) => {
                let (inputs, output) = primitive.signature();
                for (&operand, ground) in operands.iter().zip(inputs) {
                    self.has_ground_type(operand, ground);
                }
                self.has_ground_type(binding.variable, output);
            }
            Operator::Fill(ref path) => self.fill(operands[0], path, operands[1]),
            Operator::Copy | Operator::Open => self.flows_to(operands[0], result),
            Operator::NewCell | Operator::LocalCell => {
                self.contains(result, self.class(operands[0]))
            }
            Operator::Read => self.contains(self.class(operands[0]), result),
            Operator::Write => self.contains(self.class(operands[0]), self.class(operands[1])),
            Operator::NewArray => {
                self.indexes(binding.variable.into(), operands[0], self.class(operands[1]))
            }
            Operator::Element => self.indexes(operands[0], operands[1], result),
            Operator::SetElement => self.indexes(operands[0], operands[1], self.class(operands[2])),
            Operator::CheckIndex => {
                operands.iter().for_each(|&each| self.has_ground_type(each, Ground::Int))
            }
            Operator::Length => self.has_length(operands[0], binding.variable.into()),
            Operator::Define(global) => self.flows_to(operands[0], self.numbering.global(global)),
            Operator::Spawn(id) => self.pass(operands, id, &self.program.functions[id].parameters),
            Operator::CurrentThread => self.has_ground_type(binding.variable, Ground::Int),
            Operator::Hole
            | Operator::Suspend
            | Operator::BeginCommand
            | Operator::Unwind(_)
            | Operator::SpendStep
            | Operator::AbandonText => {}
            Operator::Wake => {
                self.has_ground_type(operands[0], Ground::Int);
                self.has_ground_type(binding.variable, Ground::Bool);
            }
        }
    }

    fn build(
        &mut self,
        data: Class,
        tag: Tag,
        keys: impl Iterator<Item = FieldKey>,
        parts: &[Atom],
    ) {
        self.classes.update(data, |data| data.cases.entry(tag).or_default().built = true);
        for (key, &part) in keys.zip(parts) {
            self.field(data, tag, key, Field { class: self.class(part), read: false });
        }
    }

    fn read(&mut self, subject: Atom, tag: Tag, key: FieldKey, class: Class) {
        self.field(self.class(subject), tag, key, Field { class, read: true });
    }

    /// The hole gets the class of the whole, even if no such value is left to be stored there. The
    /// path is then a cycle of classes, so one of them is boxed, and there is an object to change.
    fn fill(&mut self, whole: Atom, path: &[Step], value: Atom) {
        let hole = path.iter().fold(self.class(whole), |data, &step| {
            let ((tag, key), class) = (step.place(), self.classes.fresh(ClassType::Unconstrained));
            self.field(data, tag, key, Field { class, read: false });
            class
        });
        self.flows_to(whole, hole);
        self.flows_to(value, hole);
    }

    fn field(&mut self, data: Class, tag: Tag, key: FieldKey, field: Field) {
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
        self.has_signature(closure, self.numbering.variable(id, last), self.numbering.result(id));
    }

    fn has_signature(&mut self, function: Class, argument: Class, result: Class) {
        let known =
            self.classes.update(function, |data| *data.signature.get_or_insert((argument, result)));
        self.classes.unify(known.0, argument);
        self.classes.unify(known.1, result);
    }

    fn indexes(&mut self, array: Atom, number: Atom, element: Class) {
        self.has_ground_type(number, Ground::Int);
        self.contains(self.class(array), element);
    }

    /// Like [`Self::indexes`], for an operation that touches no element.
    fn has_length(&mut self, array: Atom, number: Atom) {
        let element = self.classes.fresh(ClassType::Unconstrained);
        self.indexes(array, number, element);
    }

    fn contains(&mut self, cell: Class, contents: Class) {
        let class_type = self.classes.fresh(ClassType::Mutable(contents));
        self.classes.unify(cell, class_type);
    }
}

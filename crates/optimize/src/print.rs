//! The IR as text. Things keep the source's names, with `#2` and so on after a repeated one.

use std::fmt::{self, Display, Formatter, Write};
use std::hash::Hash;

use lsubc_base::{Failure, HashMap, HashSet, Span, Symbol, descend};

use crate::ir::{
    Atom, Block, CONS, Function, FunctionId, Global, Label, Let, Operator, Pattern, Program,
    Statement, Step, Tail, Variable,
};

/// Deeper blocks are indented no further, which keeps the text linear in the program's size.
const DEEPEST_INDENT: usize = 40;

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let texts: Vec<_> = self.listings().into_iter().map(|(_, _, text)| text).collect();
        out.write_str(&texts.join("\n"))
    }
}

impl Program {
    /// The name, the place and the text of each function.
    pub fn listings(&self) -> Vec<(String, Span, String)> {
        let entries: HashSet<_> = self.entries.iter().copied().collect();
        let (mut functions, mut globals) = (Names::default(), Names::default());
        let listing = |(id, function): (FunctionId, &Function)| {
            let mut text = String::new();
            let mut printer = Printer {
                out: &mut text,
                program: self,
                function,
                functions: &mut functions,
                globals: &mut globals,
                variables: Names::default(),
                labels: Names::default(),
            };
            let kind = if entries.contains(&id) { "entry" } else { "function" };
            printer.definition(kind, id).expect("writing to a string cannot fail");
            (printer.function_name(id), function.span, text)
        };
        self.functions.iter().map(listing).collect()
    }
}

/// Gives distinct names to things in the order that they are first printed.
struct Names<K> {
    numbers: HashMap<K, usize>,
    counts: HashMap<Option<Symbol>, usize>,
}

impl<K> Default for Names<K> {
    fn default() -> Self {
        Names { numbers: HashMap::default(), counts: HashMap::default() }
    }
}

impl<K: Hash + Eq> Names<K> {
    /// Counts from 1 among the things of one name.
    fn number(&mut self, key: K, name: Option<Symbol>) -> usize {
        *self.numbers.entry(key).or_insert_with(|| {
            let count = self.counts.entry(name).or_default();
            *count += 1;
            *count
        })
    }

    fn spell(&mut self, key: K, name: Option<Symbol>) -> String {
        match (name, self.number(key, name)) {
            (None, number) => format!("%{number}"),
            (Some(name), 1) => name.to_string(),
            (Some(name), number) => format!("{name}#{number}"),
        }
    }
}

struct Printer<'a> {
    out: &'a mut String,
    program: &'a Program,
    function: &'a Function,
    functions: &'a mut Names<FunctionId>,
    globals: &'a mut Names<Global>,
    variables: Names<Variable>,
    labels: Names<Label>,
}

impl Printer<'_> {
    fn definition(&mut self, keyword: &str, id: FunctionId) -> fmt::Result {
        let function = self.function;
        let (name, parameters) = (self.function_name(id), self.parameters(&function.parameters));
        self.nested(0, format!("{keyword} {name}({parameters})"), &function.body)
    }

    fn line(&mut self, depth: usize, text: impl Display) -> fmt::Result {
        writeln!(self.out, "{:width$}{text}", "", width = 2 * depth.min(DEEPEST_INDENT))
    }

    /// Prints a block under its heading, or on the same line if the block is only a jump or a
    /// failure.
    fn nested(&mut self, depth: usize, heading: impl Display, block: &Block) -> fmt::Result {
        if block.statements.iter().all(is_hidden)
            && let Some(exit) = self.exit(&block.tail)
        {
            return self.line(depth, format_args!("{heading}: {exit}"));
        }
        self.line(depth, format_args!("{heading}:"))?;
        descend(|| self.block(depth + 1, block))
    }

    fn block(&mut self, depth: usize, block: &Block) -> fmt::Result {
        for statement in &block.statements {
            match statement {
                _ if is_hidden(statement) => {}
                Statement::Let(binding) => {
                    let text = self.binding(binding);
                    self.line(depth, text)?;
                }
                Statement::Join(join) => {
                    let (label, parameters) =
                        (self.label(join.label), self.parameters(&join.parameters));
                    self.nested(depth, format!("join {label}({parameters}) after"), &join.body)?;
                }
            }
        }
        self.tail(depth, &block.tail)
    }

    fn tail(&mut self, depth: usize, tail: &Tail) -> fmt::Result {
        match tail {
            Tail::Switch(subject, arms) => {
                let subject = self.atom(*subject);
                self.line(depth, format_args!("case {subject}"))?;
                arms.iter().try_for_each(|arm| self.nested(depth, arm.pattern, &arm.body))
            }
            Tail::Loop(repeated) => {
                let bindings: Vec<_> = (repeated.parameters.iter().zip(&repeated.initial))
                    .map(|(&name, &first)| format!("{} = {}", self.atom(name), self.atom(first)))
                    .collect();
                let label = self.label(repeated.label);
                self.nested(depth, format!("loop {label}({})", bindings.join(", ")), &repeated.body)
            }
            Tail::Try(guarded) => {
                self.nested(depth, "try", &guarded.body)?;
                self.nested(depth, "with", &guarded.handler)
            }
            Tail::Uncatchable(body) => self.nested(depth, "uncatchable", body),
            Tail::Jump(..) | Tail::Fail(..) | Tail::Unreachable => {
                self.exit(tail).map_or(Ok(()), |exit| self.line(depth, exit))
            }
        }
    }

    /// The text of a tail that has no blocks.
    fn exit(&mut self, tail: &Tail) -> Option<String> {
        Some(match tail {
            Tail::Jump(Label::RETURN, result) => format!("return {}", self.atom(result[0])),
            Tail::Jump(label, arguments) => {
                format!("jump {}({})", self.label(*label), self.atoms(arguments).join(", "))
            }
            Tail::Fail(Failure::Error | Failure::ErrorCommand, None, _) => "error".into(),
            Tail::Fail(Failure::Error, Some(text), _) => format!("error {}", self.atom(*text)),
            Tail::Fail(failure, None, _) => format!("fail: {failure}"),
            Tail::Fail(failure, Some(detail), _) => {
                format!("fail: {}", failure.with_details(&[self.atom(*detail)]))
            }
            Tail::Unreachable => "unreachable".into(),
            Tail::Switch(..) | Tail::Loop(_) | Tail::Try(_) | Tail::Uncatchable(_) => return None,
        })
    }

    fn binding(&mut self, binding: &Let) -> String {
        let operation = self.operation(&binding.operator, &binding.operands);
        match binding.operator {
            Operator::Define(_)
            | Operator::CheckIndex
            | Operator::SetElement
            | Operator::Fill(_)
            | Operator::Spawn(_)
            | Operator::Suspend
            | Operator::Unwind(_)
            | Operator::SpendStep
            | Operator::AbandonText => operation,
            _ => format!("{} = {operation}", self.atom(binding.variable)),
        }
    }

    fn operation(&mut self, operator: &Operator, operands: &[Atom]) -> String {
        if let Operator::Unchecked(primitive) = *operator {
            return format!(
                "unchecked {}",
                self.operation(&Operator::Primitive(primitive), operands)
            );
        }
        let operands = self.atoms(operands);
        let all = operands.join(", ");
        match *operator {
            Operator::Record(ref labels) => {
                let fields = labels.labels().zip(operands).enumerate().map(|(index, field)| {
                    let (label, value) = field;
                    if label.is_position(index) { value } else { format!("{label}={value}") }
                });
                format!("{{{}}}", fields.collect::<Vec<_>>().join(", "))
            }
            Operator::Project(label) => part(&all, Step::Field(label)),
            Operator::Inject(label) if operands.is_empty() => format!("<{label}>"),
            Operator::Inject(label) if label.as_str() == CONS => operands.join(" :: "),
            Operator::Inject(label) => format!("<{label}={all}>"),
            Operator::Payload(label, index) => part(&all, Step::Payload(label, index)),
            Operator::Closure(id) => format!("closure {}({all})", self.function_name(id)),
            Operator::Apply => format!("apply {all}"),
            Operator::Call(id) => format!("{}({all})", self.function_name(id)),
            Operator::Primitive(primitive) if primitive.is_operator() && operands.len() == 2 => {
                operands.join(&format!(" {} ", primitive.spelling()))
            }
            Operator::Primitive(primitive) | Operator::Unchecked(primitive) => {
                format!("{} {}", primitive.spelling(), operands.join(" "))
            }
            Operator::Hole => "hole".into(),
            Operator::Open => format!("open {all}"),
            Operator::Fill(ref path) => {
                let place =
                    path.iter().fold(operands[0].clone(), |whole, &step| part(&whole, step));
                format!("fill {place} := {}", operands[1])
            }
            Operator::Copy => all,
            Operator::LocalCell => format!("local ref {all}"),
            Operator::NewCell => format!("ref {all}"),
            Operator::Read => format!("!{all}"),
            Operator::Write => operands.join(" := "),
            Operator::NewArray => format!("array {}", operands.join(" ")),
            Operator::Length => format!("length {all}"),
            Operator::CheckIndex => format!("check 0 <= {} < {}", operands[0], operands[1]),
            Operator::Element => format!("{}.({})", operands[0], operands[1]),
            Operator::SetElement => format!("{}.({}) := {}", operands[0], operands[1], operands[2]),
            Operator::Spawn(id) => format!("spawn {}({all})", self.function_name(id)),
            Operator::CurrentThread => "current thread".into(),
            Operator::Suspend => "suspend".into(),
            Operator::BeginCommand => "begin command".into(),
            Operator::Unwind(_) => "unwind if caught".into(),
            Operator::SpendStep => "spend a step".into(),
            Operator::AbandonText => "abandon the text".into(),
            Operator::Wake => format!("wake {all}"),
            Operator::Define(global) => format!("{} = {all}", self.atom(Atom::Global(global))),
        }
    }

    fn atom(&mut self, atom: impl Into<Atom>) -> String {
        match atom.into() {
            Atom::Variable(id) => self.variables.spell(id, self.function.variables[id]),
            Atom::Global(id) => {
                format!("@{}", self.globals.spell(id, Some(self.program.globals[id])))
            }
            Atom::Literal(literal) => literal.to_string(),
        }
    }

    fn atoms(&mut self, atoms: &[Atom]) -> Vec<String> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    fn parameters(&mut self, variables: &[Variable]) -> String {
        variables.iter().map(|&variable| self.atom(variable)).collect::<Vec<_>>().join(", ")
    }

    fn function_name(&mut self, id: FunctionId) -> String {
        self.functions.spell(id, Some(self.program.functions[id].name))
    }

    fn label(&mut self, label: Label) -> String {
        format!("L{}", self.labels.number(label, None))
    }
}

/// The mark at the start of a command does nothing, so it is left out, as spans are.
fn is_hidden(statement: &Statement) -> bool {
    matches!(statement, Statement::Let(Let { operator: Operator::BeginCommand, .. }))
}

impl Display for Pattern {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Pattern::Truth(truth) => write!(out, "| {truth}"),
            Pattern::Case(label) => write!(out, "| <{label}>"),
            Pattern::Any => write!(out, "| _"),
        }
    }
}

fn part(whole: &str, step: Step) -> String {
    match step {
        Step::Field(label) => format!("{whole}.{label}"),
        Step::Payload(label, index) => format!("{whole}.<{label}>.{}", index + 1),
    }
}

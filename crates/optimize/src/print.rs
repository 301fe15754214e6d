//! The IR as text. Things keep the source's names, with `#2` and so on after a repeated one.

use std::fmt::{self, Display, Formatter};
use std::hash::Hash;

use lsubc_base::{Failure, HashMap, HashSet, Symbol, descend};

use crate::ir::{
    Atom, Block, CONS, Function, FunctionId, Global, Label, Let, Operator, Pattern, Program,
    Statement, Tail, Variable,
};

/// Deeper blocks are indented no further, which keeps the text linear in the program's size.
const DEEPEST_INDENT: usize = 40;

impl Display for Program {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let entries: HashSet<_> = self.entries.iter().copied().collect();
        let (mut functions, mut globals) = (Names::default(), Names::default());
        for (index, (id, function)) in self.functions.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            let mut printer = Printer {
                out,
                program: self,
                function,
                functions: &mut functions,
                globals: &mut globals,
                variables: Names::default(),
                labels: Names::default(),
            };
            printer.definition(if entries.contains(&id) { "entry" } else { "function" }, id)?;
        }
        Ok(())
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

struct Printer<'a, 'f> {
    out: &'a mut Formatter<'f>,
    program: &'a Program,
    function: &'a Function,
    functions: &'a mut Names<FunctionId>,
    globals: &'a mut Names<Global>,
    variables: Names<Variable>,
    labels: Names<Label>,
}

impl Printer<'_, '_> {
    fn definition(&mut self, keyword: &str, id: FunctionId) -> fmt::Result {
        let function = self.function;
        let (name, parameters) = (self.function_name(id), self.parameters(&function.parameters));
        self.nested(0, format!("{keyword} {name}({parameters})"), &function.body)
    }

    fn line(&mut self, depth: usize, text: impl Display) -> fmt::Result {
        writeln!(self.out, "{:width$}{text}", "", width = 2 * depth.min(DEEPEST_INDENT))
    }

    /// A block under its heading, or beside it if it is only a way out.
    fn nested(&mut self, depth: usize, heading: impl Display, block: &Block) -> fmt::Result {
        if block.statements.is_empty()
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
            Tail::Fail(Failure::Error, ..) => "error".into(),
            Tail::Fail(failure, None, _) => format!("fail: {failure}"),
            Tail::Fail(failure, Some(detail), _) => {
                format!("fail: {failure}{}", self.atom(*detail))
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
            | Operator::SetTail => operation,
            Operator::Spawn(_) | Operator::Suspend => operation,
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
            Operator::Project(label) => format!("{all}.{label}"),
            Operator::Inject(label) if operands.is_empty() => format!("<{label}>"),
            Operator::Inject(label) if label.as_str() == CONS => operands.join(" :: "),
            Operator::Inject(label) => format!("<{label}={all}>"),
            Operator::Payload(label, index) => format!("{all}.<{label}>.{}", index + 1),
            Operator::Closure(id) => format!("closure {}({all})", self.function_name(id)),
            Operator::Apply => format!("apply {all}"),
            Operator::Call(id) => format!("{}({all})", self.function_name(id)),
            Operator::Primitive(primitive) if primitive.is_operator() && operands.len() == 2 => {
                operands.join(&format!(" {} ", primitive.spelling()))
            }
            Operator::Primitive(primitive) | Operator::Unchecked(primitive) => {
                format!("{} {}", primitive.spelling(), operands.join(" "))
            }
            Operator::OpenCons => format!("{all} :: _"),
            Operator::SetTail => format!("tail {}", operands.join(" := ")),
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
            Operator::Current => "current thread".into(),
            Operator::Suspend => "suspend".into(),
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

impl Display for Pattern {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Pattern::Truth(truth) => write!(out, "| {truth}"),
            Pattern::Case(label) => write!(out, "| <{label}>"),
            Pattern::Any => write!(out, "| _"),
        }
    }
}

//! The layout of each form of term.

use lsubc_base::{Failure, Literal, Primitive, Symbol, descend};
use pretty::DocAllocator;

use super::{Doc, Layout, show_type};
use crate::{Arm, CoercionId, TermId, TermKind, TypeId, Unpacking, VariableId};

const INDENT: isize = 2;

/// How tightly a form binds, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    /// A lambda, a `let` or another form that reaches as far right as it can.
    Binder,
    Assignment,
    Comparison,
    Concatenation,
    Sum,
    Product,
    Negation,
    Application,
    Atom,
}

impl<'a> Layout<'a> {
    pub(super) fn term(&self, term: TermId) -> Doc<'a> {
        self.term_at(Level::Binder, term)
    }

    pub(super) fn name(&self, variable: VariableId) -> Doc<'a> {
        self.arena.text(self.program.variables[variable].name.as_str())
    }

    /// `name = value`. The parameters of a function stay on the line of its name.
    pub(super) fn binding(&self, name: Doc<'a>, value: TermId) -> Doc<'a> {
        let (parameters, body) = self.parameters(value);
        let head = parameters.into_iter().fold(name.append(" ="), |head, parameter| {
            head.append(self.arena.softline().append(parameter).nest(2 * INDENT))
        });
        self.hang(head, self.term(body))
    }

    pub(super) fn group(&self, group: &[(VariableId, TermId)]) -> Doc<'a> {
        let members = group.iter().map(|&(variable, value)| {
            let ty = self.ty(self.program.variables[variable].ty);
            self.binding(self.name(variable).append(":").append(ty), value)
        });
        let separator = self.arena.text(",").append(self.arena.hardline());
        self.arena.text("letrec ").append(self.arena.intersperse(members, separator))
    }

    pub(super) fn unpacking(&self, keyword: &'static str, unpacking: Unpacking) -> Doc<'a> {
        let [first, second] = unpacking.parts.map(|part| self.program.variables[part].name);
        let variable = show_type(&self.program.types, unpacking.variable);
        self.binding(
            self.arena.text(format!("{keyword}{{{variable}, {{{first}, {second}}}}}")),
            unpacking.package,
        )
    }

    /// The term, in parentheses if it binds more loosely than `context` requires.
    fn term_at(&self, context: Level, term: TermId) -> Doc<'a> {
        let (level, doc) = descend(|| self.unparenthesised(term));
        if level < context { doc.nest(1).parens() } else { doc }
    }

    fn unparenthesised(&self, term: TermId) -> (Level, Doc<'a>) {
        let text = |text: &'static str| self.arena.text(text);
        let ty = self.program.type_of(term);
        match self.program.terms[term].kind {
            TermKind::Variable(variable) => (Level::Atom, self.name(variable)),
            TermKind::Literal(literal @ Literal::Int(..0)) => {
                (Level::Negation, self.arena.text(literal.to_string()))
            }
            TermKind::Literal(literal) => (Level::Atom, self.arena.text(literal.to_string())),
            TermKind::Lambda { .. } | TermKind::TypeLambda { .. } => {
                let (parameters, body) = self.parameters(term);
                let head = self.arena.intersperse(parameters, self.arena.softline());
                (Level::Binder, self.hang(head, self.term(body)))
            }
            TermKind::Apply { .. } | TermKind::TypeApply { .. } => self.spine(term),
            TermKind::Pack { witness, contents } => {
                let (_, package) =
                    self.list("{*", ",", [self.ty(witness), self.term(contents)].into_iter(), "}");
                (Level::Binder, self.hang(package, text("as ").append(self.ty(ty))))
            }
            TermKind::Coercion(coercion) => (Level::Atom, self.coercion(coercion)),
            TermKind::Coerce { coercion, operand } => {
                self.call(self.coercion(coercion), &[operand])
            }
            TermKind::Let { .. } | TermKind::LetRec { .. } | TermKind::Unpack { .. } => {
                (Level::Binder, self.lets(term))
            }
            TermKind::Sequence(ref terms) => {
                self.list("(", ";", terms.iter().map(|&term| self.term(term)), ")")
            }
            TermKind::If { .. } => (Level::Binder, self.conditional(term)),
            TermKind::Record(ref fields) => self.record(fields),
            TermKind::Project { record, label } => {
                (Level::Atom, self.term_at(Level::Atom, record).append(format!(".{label}")))
            }
            TermKind::Inject { label, payload } => {
                let payload = self.term_at(Level::Concatenation, payload);
                (Level::Atom, self.arena.text(format!("<{label}=")).append(payload).append(">"))
            }
            TermKind::Case { subject, ref arms, default } => self.case(subject, arms, default),
            TermKind::Absurd(operand) => self.call(text("absurd"), &[operand]),
            TermKind::Ref(contents) => self.call(text("ref"), &[contents]),
            TermKind::Deref(cell) => {
                (Level::Application, text("!").append(self.term_at(Level::Atom, cell)))
            }
            TermKind::Assign { cell, value } => {
                self.assignment(self.term_at(Level::Application, cell), value)
            }
            TermKind::Primitive { primitive, ref operands } => self.primitive(primitive, operands),
            TermKind::List(ref items) => {
                self.list("[", ",", items.iter().map(|&item| self.term(item)), "]")
            }
            TermKind::Cons { head, tail } => self.infix(
                Level::Concatenation,
                self.term_at(Level::Sum, head),
                "::",
                self.term_at(Level::Concatenation, tail),
            ),
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                let pattern = self.name(head).append("::").append(self.name(tail));
                self.patterns(subject, vec![(text("[]"), empty), (pattern, nonempty)])
            }
            TermKind::Map { coercion, ref arguments, list } => {
                let (_, function) = self.call(self.coercion(coercion), arguments);
                let function = if arguments.is_empty() { function } else { function.parens() };
                self.call(text("map ").append(function), &[list])
            }
            TermKind::NewArray { size, value } => self.call(text("array"), &[size, value]),
            TermKind::Length(array) => self.call(text("length"), &[array]),
            TermKind::Index { array, index } => (Level::Atom, self.element(array, index)),
            TermKind::Update { array, index, value } => {
                self.assignment(self.element(array, index), value)
            }
            TermKind::NewChannel => (Level::Application, text("chan unit")),
            TermKind::Send { channel, message } => self.call(text("send"), &[channel, message]),
            TermKind::Receive(channel) => self.call(text("recv"), &[channel]),
            TermKind::Spawn(thunk) => self.call(text("spawn"), &[thunk]),
            TermKind::FailWith(Failure::Error, detail) => self.call(text("error"), &[detail]),
            TermKind::FailWith(failure @ Failure::Refinement(_), _) => {
                (Level::Atom, self.failure(failure, ty))
            }
            TermKind::FailWith(_, detail) => self.call(text("failwith"), &[detail]),
            TermKind::Uncatchable(term) => self.call(text("uncatchable"), &[term]),
            TermKind::Placeholder => (Level::Atom, self.ty(ty).enclose("placeholder[", "]")),
            TermKind::Fail(failure) => (Level::Atom, self.failure(failure, ty)),
            TermKind::Try { body, handler } => {
                let body = self.hang(text("try"), self.term(body));
                let handler = self.hang(text("with"), self.term(handler));
                (Level::Binder, body.append(self.arena.line()).append(handler).group())
            }
        }
    }

    /// The coercion's name or, if it has no name, its function.
    fn coercion(&self, id: CoercionId) -> Doc<'a> {
        match self.names.get(&id) {
            Some(name) => self.arena.text(name.as_str()),
            None => self.term_at(Level::Atom, self.program.coercions[id].function),
        }
    }

    pub(super) fn ty(&self, ty: TypeId) -> Doc<'a> {
        self.arena.text(show_type(&self.program.types, ty))
    }

    /// `head body` on one line, or the body indented on the next.
    pub(super) fn hang(&self, head: Doc<'a>, body: Doc<'a>) -> Doc<'a> {
        head.append(self.arena.line().append(body).nest(INDENT).group())
    }

    /// The `λx:T.` or `ΛX.` of each lambda at the root of a term, and the body under those lambdas.
    fn parameters(&self, mut term: TermId) -> (Vec<Doc<'a>>, TermId) {
        let mut parameters = Vec::new();
        loop {
            let kind = &self.program.terms[term].kind;
            let (parameter, body) = if let TermKind::Lambda { parameter, body } = *kind {
                let ty = self.ty(self.program.variables[parameter].ty);
                (self.name(parameter).append(":").append(ty).enclose("λ", "."), body)
            } else if let TermKind::TypeLambda { variable, body } = *kind {
                (self.ty(variable).enclose("Λ", "."), body)
            } else {
                return (parameters, term);
            };
            parameters.push(parameter);
            term = body;
        }
    }

    /// `f [A] b c`, laid out as one call with three arguments.
    fn spine(&self, mut term: TermId) -> (Level, Doc<'a>) {
        let mut arguments = Vec::new();
        loop {
            let kind = &self.program.terms[term].kind;
            let (function, argument) = if let TermKind::Apply { function, argument } = *kind {
                (function, self.term_at(Level::Atom, argument))
            } else if let TermKind::TypeApply { function, argument } = *kind {
                (function, self.ty(argument).brackets())
            } else {
                return self.applied(self.term_at(Level::Atom, term), arguments.into_iter().rev());
            };
            arguments.push(argument);
            term = function;
        }
    }

    fn call(&self, function: Doc<'a>, arguments: &[TermId]) -> (Level, Doc<'a>) {
        self.applied(function, arguments.iter().map(|&term| self.term_at(Level::Atom, term)))
    }

    fn applied(
        &self,
        function: Doc<'a>,
        arguments: impl Iterator<Item = Doc<'a>>,
    ) -> (Level, Doc<'a>) {
        let arguments = self.arena.concat(arguments.map(|each| self.arena.line().append(each)));
        (Level::Application, function.append(arguments.nest(INDENT)).group())
    }

    fn list(
        &self,
        open: &'static str,
        separator: &'static str,
        items: impl Iterator<Item = Doc<'a>>,
        close: &'static str,
    ) -> (Level, Doc<'a>) {
        let separator = self.arena.text(separator).append(self.arena.line());
        (Level::Atom, self.arena.intersperse(items, separator).nest(1).enclose(open, close).group())
    }

    fn record(&self, fields: &[(Symbol, TermId)]) -> (Level, Doc<'a>) {
        let fields = fields.iter().enumerate().map(|(index, &(label, field))| {
            let label = if label.is_position(index) { String::new() } else { format!("{label}=") };
            self.arena.text(label).append(self.term(field))
        });
        self.list("{", ",", fields, "}")
    }

    /// A chain of `let`s, one under another.
    fn lets(&self, mut term: TermId) -> Doc<'a> {
        let mut lines = Vec::new();
        loop {
            let kind = &self.program.terms[term].kind;
            let (head, body) = if let TermKind::Let { variable, value, body } = *kind {
                (self.binding(self.arena.text("let ").append(self.name(variable)), value), body)
            } else if let TermKind::LetRec { ref group, body } = *kind {
                (self.group(group), body)
            } else if let TermKind::Unpack { unpacking, body } = *kind {
                (self.unpacking("let ", unpacking), body)
            } else {
                break;
            };
            lines.push(head.append(" in"));
            term = body;
        }
        lines.push(self.term(term));
        self.arena.intersperse(lines, self.arena.line()).group()
    }

    /// A chain of `else if`s, one under another.
    fn conditional(&self, mut term: TermId) -> Doc<'a> {
        let mut lines = Vec::new();
        while let TermKind::If { condition, then, otherwise } = self.program.terms[term].kind {
            let keyword = if lines.is_empty() { "if " } else { "else if " };
            let head = self.term(condition).nest(INDENT).enclose(keyword, " then");
            lines.push(self.hang(head, self.term(then)));
            term = otherwise;
        }
        lines.push(self.hang(self.arena.text("else"), self.term(term)));
        self.arena.intersperse(lines, self.arena.line()).group()
    }

    fn case(&self, subject: TermId, arms: &[Arm], default: Option<TermId>) -> (Level, Doc<'a>) {
        let arms = arms.iter().map(|arm| {
            (self.name(arm.variable).enclose(format!("<{}=", arm.label), ">"), arm.body)
        });
        self.patterns(
            subject,
            arms.chain(default.map(|body| (self.arena.text("_"), body))).collect(),
        )
    }

    fn patterns(&self, subject: TermId, arms: Vec<(Doc<'a>, TermId)>) -> (Level, Doc<'a>) {
        let count = arms.len();
        let arms = arms.into_iter().enumerate().map(|(index, (pattern, body))| {
            let bar =
                if index == 0 { self.arena.text("  ").flat_alt("") } else { self.arena.text("| ") };
            let body = self
                .term_at(if index + 1 == count { Level::Binder } else { Level::Assignment }, body);
            self.arena
                .line()
                .append(bar)
                .append(self.hang(pattern.append(" ==>"), body).nest(INDENT))
        });
        let head = self.term(subject).nest(INDENT).enclose("case ", " of");
        (Level::Binder, head.append(self.arena.concat(arms)).group())
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "the other operators are `*`, `/` and `%`")]
    fn primitive(&self, primitive: Primitive, operands: &[TermId]) -> (Level, Doc<'a>) {
        let spelling = primitive.spelling();
        let (level, left, right) = match primitive {
            _ if !primitive.is_operator() => return self.call(self.arena.text(spelling), operands),
            Primitive::Negate(_) => {
                let operand = self.term_at(Level::Application, operands[0]);
                return (Level::Negation, self.arena.text(spelling).append(operand));
            }
            Primitive::Compare(..) => {
                (Level::Comparison, Level::Concatenation, Level::Concatenation)
            }
            Primitive::Concatenate => (Level::Concatenation, Level::Sum, Level::Concatenation),
            Primitive::Add(_) | Primitive::Subtract(_) => (Level::Sum, Level::Sum, Level::Product),
            _ => (Level::Product, Level::Product, Level::Negation),
        };
        self.infix(
            level,
            self.term_at(left, operands[0]),
            spelling,
            self.term_at(right, operands[1]),
        )
    }

    fn infix(
        &self,
        level: Level,
        left: Doc<'a>,
        operator: &'static str,
        right: Doc<'a>,
    ) -> (Level, Doc<'a>) {
        let right = self.arena.line().append(operator).append(" ").append(right);
        (level, left.append(right.group()))
    }

    fn assignment(&self, place: Doc<'a>, value: TermId) -> (Level, Doc<'a>) {
        (Level::Assignment, self.hang(place.append(" :="), self.term_at(Level::Assignment, value)))
    }

    fn element(&self, array: TermId, index: TermId) -> Doc<'a> {
        self.term_at(Level::Atom, array).append(self.term(index).enclose(".(", ")"))
    }

    #[expect(
        clippy::wildcard_enum_match_arm,
        reason = "other failures have no syntax of their own"
    )]
    fn failure(&self, failure: Failure, ty: TypeId) -> Doc<'a> {
        match failure {
            Failure::Assumption(name) => self.arena.text(name.as_str()),
            Failure::Inert => self.ty(ty).enclose("inert[", "]"),
            _ => self.arena.text("error"),
        }
    }
}

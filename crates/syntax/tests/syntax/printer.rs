//! Prints commands as S-expressions, which show their grouping, and errors on one line each.

use std::fmt;

use lsubc_base::Span;
use lsubc_syntax::SyntaxError;
use lsubc_syntax::ast::*;

use crate::Parsed;

impl fmt::Display for Parsed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let commands = self.commands.iter().map(|command| self.command(&command.kind));
        let errors = self.errors.iter().map(|error| self.error(error));
        f.write_str(&commands.chain(errors).collect::<Vec<_>>().join("\n"))
    }
}

fn each<T>(items: &[T], print: impl Fn(&T) -> String) -> String {
    items.iter().map(print).collect::<Vec<_>>().join(" ")
}

impl Parsed {
    fn place(&self, span: Span) -> String {
        let location = self.sources.locate(span);
        format!("{}:{}", location.line, location.column)
    }

    fn error(&self, error: &SyntaxError) -> String {
        let diagnostic = error.diagnostic();
        let mut parts = vec![format!("{} {}", self.place(diagnostic.span), diagnostic.title)];
        let related = diagnostic.related.iter();
        parts.extend(related.map(|(span, label)| format!("{} {label}", self.place(*span))));
        parts.extend(diagnostic.notes.into_iter().chain(diagnostic.help));
        parts.join(" | ")
    }

    fn command(&self, command: &CommandKind) -> String {
        match command {
            CommandKind::Evaluate(term) => self.term(term),
            CommandKind::Define(definition) => format!("define {}", self.definition(definition)),
            CommandKind::Recursive(group) => format!("letrec {}", self.group(group)),
            CommandKind::Abbreviate(definition) => self.type_definition(definition),
            CommandKind::RecursiveTypes(group) => {
                format!("letrec {}", each(group, |member| self.type_definition(member)))
            }
            CommandKind::Assume { name, ty } => format!("assume {} {}", name.symbol, self.ty(ty)),
            CommandKind::Opaque(name) => format!("opaque {}", name.symbol),
            CommandKind::Bounded { name, bound } => {
                format!("bounded {} {}", name.symbol, self.ty(bound))
            }
            CommandKind::Unpack(unpacking) => self.unpacking(unpacking),
            CommandKind::Import(path) => format!("import {path:?}"),
            CommandKind::Base { name, representation, predicate } => {
                let predicate = predicate.map_or("-".to_owned(), |term| self.term(&term));
                format!("base {} {} {predicate}", name.symbol, self.ty(representation))
            }
            CommandKind::Coerce { sub, sup, function } => {
                format!("coerce {} {} {}", self.ty(sub), self.ty(sup), self.term(function))
            }
            CommandKind::Malformed { terms, types } => {
                let names = |names| each(names, |name: &Name| name.symbol.to_string());
                format!("malformed [{}] [{}]", names(terms), names(types))
            }
        }
    }

    fn definition(&self, Definition { name, annotation, value }: &Definition) -> String {
        let annotation = annotation.map_or(String::new(), |ty| format!(":{}", self.ty(&ty)));
        format!("{}{annotation}={}", name.symbol, self.term(value))
    }

    fn type_parameter(&self, parameter: &TypeParameter) -> String {
        let bound = parameter.bound.map(|bound| format!("<:{}", self.ty(&bound)));
        format!("{}{}", parameter.name.symbol, bound.unwrap_or_default())
    }

    fn unpacking(&self, Unpacking { variable, name, package }: &Unpacking) -> String {
        format!("unpack {} {} {}", variable.symbol, name.symbol, self.term(package))
    }

    fn type_definition(
        &self,
        TypeDefinition { name, parameters, body }: &TypeDefinition,
    ) -> String {
        let parameters: String =
            parameters.iter().map(|name| format!("[{}]", name.symbol)).collect();
        format!("type {}{parameters} {}", name.symbol, self.ty(body))
    }

    fn group(&self, group: &[Recursive]) -> String {
        each(group, |&Recursive { name, ty, value }| {
            self.definition(&Definition { name, annotation: Some(ty), value })
        })
    }

    fn ty(&self, ty: &TypeId) -> String {
        let types = |types: &[TypeId]| each(types, |ty| self.ty(ty));
        let field = |(label, ty): &(Name, TypeId)| format!("{}:{}", label.symbol, self.ty(ty));
        match &self.ast.types[*ty].kind {
            TypeKind::Name(name) => name.to_string(),
            TypeKind::Apply { constructor, arguments } => {
                format!("({} {})", constructor.symbol, types(arguments))
            }
            TypeKind::Recursive { variable, body } => {
                format!("(rec {} {})", variable.symbol, self.ty(body))
            }
            TypeKind::Quantified { quantifier, parameter, body } => {
                format!("({quantifier:?} {} {})", self.type_parameter(parameter), self.ty(body))
            }
            TypeKind::Arrow(domain, result) => format!("(-> {})", types(&[*domain, *result])),
            TypeKind::Record(fields) => format!("{{{}}}", each(fields, field)),
            TypeKind::Variant(fields) => format!("<{}>", each(fields, field)),
            TypeKind::Intersection(parts) => format!("(and {})", types(parts)),
            TypeKind::Union(sides) => format!("(or {})", types(sides)),
        }
    }

    fn form(&self, head: &str, terms: &[TermId]) -> String {
        format!("({head} {})", each(terms, |term| self.term(term)))
    }

    fn term(&self, term: &TermId) -> String {
        use TermKind::*;
        let field =
            |(label, term): &(Name, TermId)| format!("{}={}", label.symbol, self.term(term));
        match &self.ast.terms[*term].kind {
            Variable(name) => name.to_string(),
            Constructor(name) => format!("#{name}"),
            TypeArgument { ty, list: None } => format!("(type {})", self.ty(ty)),
            TypeArgument { ty, list: Some(list) } => {
                format!("(either {} {})", self.ty(ty), self.term(list))
            }
            TypeLambda { parameter, body } => {
                format!("(Lambda {} {})", self.type_parameter(parameter), self.term(body))
            }
            Pack { witness, value, ty } => {
                format!("(pack {} {} {})", self.ty(witness), self.term(value), self.ty(ty))
            }
            Unpack { unpacking, body } => {
                format!("({} {})", self.unpacking(unpacking), self.term(body))
            }
            Inert(ty) => format!("inert[{}]", self.ty(ty)),
            Unit => "()".to_owned(),
            Bool(value) => format!("#{value}"),
            Nat(value) => value.to_string(),
            Float(value) => format!("{value:?}f"),
            String(text) => format!("{:?}", text.as_str()),
            Lambda { parameter, domains, body } => {
                let domains = each(domains, |ty| self.ty(ty));
                self.form(&format!("lambda {}:[{domains}]", parameter.symbol), &[*body])
            }
            Apply { function, argument } => self.form(&self.term(function), &[*argument]),
            Let { definition, body } => {
                self.form(&format!("let {}", self.definition(definition)), &[*body])
            }
            LetRec { group, body } => self.form(&format!("letrec {}", self.group(group)), &[*body]),
            Fix(function) => self.form("fix", &[*function]),
            If { condition, then, otherwise } => self.form("if", &[*condition, *then, *otherwise]),
            Test { subject, ty, name, then, otherwise } => {
                let head = format!("test {}:{}", name.symbol, self.ty(ty));
                self.form(&head, &[*subject, *then, *otherwise])
            }
            Record(fields) => format!("{{{}}}", each(fields, field)),
            Project { record, label } => self.form(&format!(".{}", label.symbol), &[*record]),
            Variant { label, payload } => format!("<{}>", field(&(*label, *payload))),
            Case { subject, arms, default } => self.case(subject, arms, default),
            List(items) => format!("[{}]", each(items, |item| self.term(item))),
            ListCase { subject, empty, head, tail, nonempty } => {
                let pattern = format!("case {}::{}", head.symbol, tail.symbol);
                self.form(&pattern, &[*subject, *empty, *nonempty])
            }
            Sequence(terms) => self.form("sequence", terms),
            Ascribe { term, ty } => self.form(&format!("as {}", self.ty(ty)), &[*term]),
            Cast { term, ty } => self.form(&format!("as! {}", self.ty(ty)), &[*term]),
            Ref(value) => self.form("ref", &[*value]),
            Deref(cell) => self.form("!", &[*cell]),
            Assign { cell, value } => self.form(":=", &[*cell, *value]),
            Index { array, index } => self.form("index", &[*array, *index]),
            With { record, fields } => {
                let changes = fields
                    .iter()
                    .map(|(label, field)| format!(" {}={}", label.symbol, self.term(field)));
                format!("(with {}{})", self.term(record), changes.collect::<Vec<_>>().concat())
            }
            Update { array, index, value } => self.form("update", &[*array, *index, *value]),
            Try { body, handler } => self.form("try", &[*body, *handler]),
            Negate(operand) => self.form("-", &[*operand]),
            Binary { operator, left, right } => {
                self.form(&format!("{operator:?}"), &[*left, *right])
            }
        }
    }

    fn case(&self, subject: &TermId, arms: &[Arm], default: &Option<TermId>) -> String {
        let arm = |arm: &Arm| {
            self.form(&format!("<{}={}>", arm.label.symbol, arm.name.symbol), &[arm.body])
        };
        let default = default.map_or(String::new(), |body| self.form("_", &[body]));
        format!("(case {} {}{default})", self.term(subject), each(arms, arm))
    }
}

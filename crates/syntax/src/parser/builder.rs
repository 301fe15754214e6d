//! The parser's state: it adds nodes to the tree, keeps the tree within its limits, and
//! holds the first fault of the command being read.

use std::borrow::Cow;
use std::ops::Range;

use lsubc_base::{HashMap, SecondaryMap, Span, Symbol};

use super::heads::heads;
use crate::ast::{Ast, Name, Term, TermId, TermKind, Type, TypeId, TypeKind};
use crate::error::{Expected, SyntaxError, SyntaxErrorKind};
use crate::limits::{Limit, MAX_DEPTH, MAX_NODES};
use crate::source::SourceFile;
use crate::spelling::canonical;
use crate::token::{Token, TokenKind};

/// Why the parser stopped.
pub enum Fault {
    /// The token at `index` in the command is not what the grammar needs.
    Mismatch {
        index: usize,
        expected: Expected,
    },
    Error(SyntaxError),
}

pub struct Builder<'a> {
    file: &'a SourceFile,
    ast: &'a mut Ast,
    tokens: &'a [Token],
    /// The tokens that may still be matched: all of the command's, or none after a fault.
    visible: &'a [Token],
    fault: Option<Fault>,
    /// Whether a rule is only being tried, so that no nodes are built.
    is_rehearsing: bool,
    /// How many levels of the grammar's recursion are under way.
    pub nesting: usize,
    term_heights: SecondaryMap<TermId, u32>,
    type_heights: SecondaryMap<TypeId, u32>,
    /// A cache, so that a repeated word is not normalised again and does not take the interner's
    /// lock.
    symbols: HashMap<&'a str, Symbol>,
}

impl<'a> Builder<'a> {
    pub fn new(file: &'a SourceFile, ast: &'a mut Ast) -> Builder<'a> {
        Builder {
            file,
            ast,
            tokens: &[],
            visible: &[],
            fault: None,
            is_rehearsing: false,
            nesting: 0,
            term_heights: SecondaryMap::new(),
            type_heights: SecondaryMap::new(),
            symbols: HashMap::default(),
        }
    }

    pub fn start(&mut self, tokens: &'a [Token]) {
        (self.tokens, self.visible) = (tokens, tokens);
    }

    pub fn ahead(&self, index: usize) -> &'a [Token] {
        if index < self.visible.len() { &self.visible[index..] } else { &[] }
    }

    pub fn fail(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
        self.visible = &[];
    }

    pub fn reject(&mut self, span: Span, kind: SyntaxErrorKind) {
        self.fail(Fault::Error(SyntaxError { span, kind }));
    }

    /// Reports an exceeded limit at the token at `index`, or at the last token if `index` is past
    /// the end.
    pub fn report_limit(&mut self, limit: Limit, index: usize) {
        let span = self.tokens[index.min(self.tokens.len() - 1)].span;
        self.reject(span, SyntaxErrorKind::LimitExceeded(limit));
    }

    pub fn take_fault(&mut self) -> Option<Fault> {
        self.fault.take()
    }

    /// Hides the tokens from `end` on, and builds no nodes until the rehearsal ends.
    pub fn start_rehearsal(&mut self, end: usize) {
        debug_assert!(!self.is_rehearsing && self.fault.is_none());
        (self.is_rehearsing, self.visible) = (true, &self.tokens[..end]);
    }

    /// Forgets the rehearsal's fault, if it had one, and returns the index of the token at fault.
    /// An exceeded limit is not forgotten, since the other reading would exceed it too.
    pub fn end_rehearsal(&mut self) -> Option<usize> {
        (self.is_rehearsing, self.visible) = (false, self.tokens);
        match self.fault.take()? {
            Fault::Mismatch { index, .. } => Some(index),
            Fault::Error(error) => {
                let index = self.tokens.partition_point(|token| token.span.end <= error.span.start);
                if matches!(error.kind, SyntaxErrorKind::LimitExceeded(_)) {
                    self.fail(Fault::Error(error));
                }
                Some(index)
            }
        }
    }

    /// How many parameters a type name has, if the program has defined it.
    pub fn arity(&self, name: Token) -> Option<usize> {
        let text = self.text(name);
        let cached = self.symbols.get(text).copied();
        self.ast.arities.get(cached.unwrap_or_else(|| Symbol::new(&canonical(text))))
    }

    /// Records the type names that a command defines.
    pub fn define_types(&mut self, command: &[Token]) {
        for head in heads(self.file, command) {
            let name = self.name(head.name);
            self.ast.arities.set(name.symbol, head.arity);
        }
    }

    pub fn text(&self, token: Token) -> &'a str {
        self.file.slice(token.span)
    }

    /// The span of a nonempty range of the command's tokens.
    pub fn span(&self, tokens: Range<usize>) -> Span {
        Span {
            start: self.tokens[tokens.start].span.start,
            end: self.tokens[tokens.end - 1].span.end,
        }
    }

    pub fn name(&mut self, token: Token) -> Name {
        let text = self.text(token);
        let symbol = *self.symbols.entry(text).or_insert_with(|| Symbol::new(&word(token, text)));
        Name { symbol, span: token.span }
    }

    pub fn term_at(&self, term: TermId) -> &Term {
        &self.ast.terms[term]
    }

    pub fn term(&mut self, kind: TermKind, span: Span) -> TermId {
        if self.is_rehearsing {
            return self.ast.terms.next_key();
        }
        let height = self.check_limits(self.tallest_in_term(&kind), span);
        let term = self.ast.terms.push(Term { kind, span });
        self.term_heights[term] = height;
        term
    }

    pub fn ty(&mut self, kind: TypeKind, span: Span) -> TypeId {
        if self.is_rehearsing {
            return self.ast.types.next_key();
        }
        let height = self.check_limits(self.tallest_in_type(&kind), span);
        let ty = self.ast.types.push(Type { kind, span });
        self.type_heights[ty] = height;
        ty
    }

    /// Checks the limits for a new node whose tallest child has the height `tallest`, and returns
    /// the node's height. A chain such as `f a b c` is read by a loop, so counting the parser's own
    /// recursion would not bound the depth of the tree.
    fn check_limits(&mut self, tallest: u32, span: Span) -> u32 {
        let end = Span { start: span.end, end: span.end };
        if tallest as usize >= MAX_DEPTH {
            self.reject(end, SyntaxErrorKind::LimitExceeded(Limit::Depth));
        } else if self.ast.terms.len() + self.ast.types.len() >= MAX_NODES {
            self.reject(end, SyntaxErrorKind::LimitExceeded(Limit::Nodes));
        }
        tallest + 1
    }

    fn tallest_in_type(&self, kind: &TypeKind) -> u32 {
        let height = |ty: &TypeId| self.type_heights[*ty];
        match kind {
            TypeKind::Name(_) => 0,
            TypeKind::Apply { arguments, .. } => tallest(arguments.iter().map(height)),
            TypeKind::Recursive { body, .. } => height(body),
            TypeKind::Quantified { parameter, body, .. } => {
                tallest(parameter.bound.iter().chain([body]).map(height))
            }
            TypeKind::Arrow(domain, result) => height(domain).max(height(result)),
            TypeKind::Record(fields) | TypeKind::Variant(fields) => {
                tallest(fields.iter().map(|(_, ty)| height(ty)))
            }
            TypeKind::Intersection(parts) | TypeKind::Union(parts) => {
                tallest(parts.iter().map(height))
            }
        }
    }

    fn tallest_in_term(&self, kind: &TermKind) -> u32 {
        use TermKind::*;
        let of = |term: &TermId| self.term_heights[*term];
        let of_type = |ty: &TypeId| self.type_heights[*ty];
        match kind {
            Variable(_) | Constructor(_) | Unit | Bool(_) | Nat(_) | Float(_) | String(_) => 0,
            Inert(ty) => of_type(ty),
            // Each field becomes a `let`.
            With { record, fields } => {
                tallest(fields.iter().map(|(_, field)| field).chain([record]).map(of))
                    + fields.len() as u32
            }
            TypeArgument { ty, list } => of_type(ty).max(list.as_ref().map_or(0, of)),
            TypeLambda { parameter, body } => {
                of(body).max(parameter.bound.as_ref().map_or(0, of_type))
            }
            Pack { witness, value, ty } => tallest([of_type(witness), of(value), of_type(ty)]),
            Unpack { unpacking, body } => of(&unpacking.package).max(of(body)),
            Fix(only) | Ref(only) | Deref(only) | Negate(only) => of(only),
            Project { record: only, .. } | Variant { payload: only, .. } => of(only),
            Ascribe { term, ty } | Cast { term, ty } => of(term).max(of_type(ty)),
            Apply { function: left, argument: right }
            | Assign { cell: left, value: right }
            | Index { array: left, index: right }
            | Try { body: left, handler: right }
            | Binary { left, right, .. } => of(left).max(of(right)),
            If { condition: first, then: second, otherwise: third }
            | ListCase { subject: first, empty: second, nonempty: third, .. }
            | Update { array: first, index: second, value: third } => {
                tallest([first, second, third].map(of))
            }
            Test { subject, ty, then, otherwise, .. } => {
                tallest([subject, then, otherwise].map(of)).max(of_type(ty))
            }
            Lambda { domains, body, .. } => tallest(domains.iter().map(of_type)).max(of(body)),
            Let { definition, body } => {
                let annotation = definition.annotation.as_ref().map_or(0, of_type);
                tallest([annotation, of(&definition.value), of(body)])
            }
            LetRec { group, body } => {
                tallest(group.iter().map(|member| of(&member.value).max(of_type(&member.ty))))
                    .max(of(body))
            }
            Case { subject, arms, default } => {
                tallest(arms.iter().map(|arm| &arm.body).chain(default).chain([subject]).map(of))
            }
            Record(fields) => tallest(fields.iter().map(|(_, field)| of(field))),
            List(items) | Sequence(items) => tallest(items.iter().map(of)),
        }
    }
}

fn tallest(heights: impl IntoIterator<Item = u32>) -> u32 {
    heights.into_iter().max().unwrap_or(0)
}

/// A numeric label is its number, so `r.01` is `r.1`.
fn word(token: Token, text: &str) -> Cow<'_, str> {
    match token.kind {
        TokenKind::Nat => text[text.find(|digit| digit != '0').unwrap_or(text.len() - 1)..].into(),
        _ => canonical(text),
    }
}

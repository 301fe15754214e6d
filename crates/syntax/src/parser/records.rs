//! The grammar of records, of their copies, and of the patterns that take them apart.

use chumsky::prelude::{Parser, group, recursive};
use lsubc_base::{HashSet, Span, Symbol, descend};

use super::binders::{body, value};
use super::builder::Builder;
use super::combinators::*;
use super::terms::Subparsers;
use crate::ast::{Definition, Name, TermId, TermKind};
use crate::error::{Expected, SyntaxErrorKind};
use crate::limits::Limit;
use crate::token::{Bracket, Keyword, Token, TokenKind};

/// `{a=t, u}`, or the copy `{r with a=t, b=u}`.
pub fn record<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let replacement = label().then(value(parts));
    let replacements = comma_separated(Bracket::Curly, replacement.boxed(), Limit::Fields);
    let field =
        spanned(parts.enclosed.clone()).then(token(Keyword::With).then(replacements).or_not());
    let fields = fields(Bracket::Curly, TokenKind::Equals, field.boxed());
    term_node(fields.map_with(|mut fields, matched: &mut Match<'a, '_>| {
        let is_alone = fields.len() == 1;
        if let Some((label, ((record, span), replacements))) = fields.last_mut()
            && let Some((with, fields)) = replacements.take()
        {
            // A field without a label has its own place as that of its label.
            if is_alone && label.span.start == span.start {
                return TermKind::With { record: *record, fields };
            }
            matched.state().reject(with.span, SyntaxErrorKind::MisplacedWith);
        }
        TermKind::Record(fields.into_iter().map(|(label, ((term, _), _))| (label, term)).collect())
    }))
}

enum Pattern {
    Variable(Name),
    Record(Subpatterns, Span),
}

struct Subpatterns(Vec<(Name, Pattern)>);

/// A deep pattern is dropped whole if the text after it has an error.
impl Drop for Subpatterns {
    fn drop(&mut self) {
        descend(|| self.0.clear());
    }
}

/// `let {a=x, {y, z}} = t in u`, which is a derived form:
///
/// ```text
/// let r′ = t in let x = r′.a in let r2′ = r′.2 in let y = r2′.1 in let z = r2′.2 in u
/// ```
pub fn let_pattern<'a>(parts: &Subparsers<'a>) -> Boxed<'a, TermId> {
    let pattern = recursive(|pattern| {
        let part = required(nested(pattern), Expected::Name).boxed();
        let record = spanned(fields(Bracket::Curly, TokenKind::Equals, part));
        let has_field =
            |tokens: &[Token]| kind_at(tokens, 1) != Some(TokenKind::Close(Bracket::Curly));
        let record = if_next(
            has_field,
            record.map(|(fields, span)| Pattern::Record(Subpatterns(fields), span)),
        );
        bound_name().map(Pattern::Variable).or(record).boxed()
    });
    let keyword = token_where(|_, tokens| {
        tokens[0].kind == Keyword::Let.into()
            && kind_at(tokens, 1) == Some(TokenKind::Open(Bracket::Curly))
    });
    let annotation = token(TokenKind::Colon).ignore_then(parts.ty.clone()).or_not();
    let head = group((required(pattern, Expected::Name), annotation, value(parts))).boxed();
    let term = keyword.ignore_then(head).then(body(parts));
    term.map_with(|((pattern, annotation, value), body), matched: &mut Match<'a, '_>| {
        let span = extent(matched);
        let builder = &mut **matched.state();
        let mut definitions = flatten(builder, pattern, value);
        definitions[0].annotation = annotation;
        let bind = |body, definition| builder.term(TermKind::Let { definition, body }, span);
        definitions.into_iter().rfold(body, bind)
    })
    .boxed()
}

/// The definitions that bind the variables of a pattern to the parts of `value`, in order.
fn flatten(builder: &mut Builder<'_>, pattern: Pattern, value: TermId) -> Vec<Definition> {
    let (mut definitions, mut seen, mut records) = (Vec::new(), HashSet::default(), 0);
    let mut pending = vec![(pattern, value)];
    while let Some((pattern, value)) = pending.pop() {
        let name = match pattern {
            Pattern::Variable(name) => name,
            Pattern::Record(mut fields, span) => {
                records += 1;
                let number = if records == 1 { String::new() } else { records.to_string() };
                let symbol = Symbol::new(&format!("r{number}′"));
                pending.extend(fields.0.drain(..).rev().map(|(label, part)| {
                    let record = builder.term(TermKind::Variable(symbol), span);
                    let (Pattern::Variable(Name { span, .. }) | Pattern::Record(_, span)) = part;
                    (part, builder.term(TermKind::Project { record, label }, span))
                }));
                Name { symbol, span }
            }
        };
        if name.symbol.as_str() != "_" && !seen.insert(name.symbol) {
            builder.reject(name.span, SyntaxErrorKind::BoundTwice(name.symbol));
        }
        definitions.push(Definition { name, annotation: None, value });
    }
    definitions
}

//! Questions about types that are given as text: subtyping, joins and meets.

use lsubc_base::{Diagnostic, Span};
use lsubc_render::{Document, View};
use lsubc_syntax::ast::Ast;
use lsubc_syntax::{Sources, parse_type};
use lsubc_typing::{Budget, Checker, Exhausted, Problem, SubId, TypeId};

/// Asks questions in the scope of a program. The types that a question names stay interned, so a
/// caller that will check more commands should take the question back.
pub struct Questions<'a> {
    pub(crate) checker: &'a mut Checker,
    pub(crate) sources: &'a mut Sources,
}

/// The two types of a question.
#[derive(Clone, Copy)]
pub struct TypePair {
    pub types: [TypeId; 2],
    /// The text of the first type, where an error about the whole question points.
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Bound {
    Join,
    Meet,
}

/// The answer to a subtyping question.
pub enum Conclusion {
    /// The coercion is printed as a series of definitions, and as one simplified term.
    Holds {
        definitions: String,
        simplified: String,
    },
    HoldsWithoutCoercion(Diagnostic),
    Fails(Diagnostic),
}

impl Questions<'_> {
    /// Reads a text that is one type, which messages call `name`. There is no type if the
    /// diagnostics include an error.
    pub fn resolve(&mut self, name: &str, text: &str) -> (Option<(TypeId, Span)>, Vec<Diagnostic>) {
        let file = self.sources.add(name.to_owned(), text.to_owned());
        let mut ast = Ast { arities: self.checker.arities(), ..Ast::default() };
        let syntax = match parse_type(self.sources, file, &mut ast) {
            Ok(syntax) => syntax,
            Err(errors) => return (None, errors.iter().map(|error| error.diagnostic()).collect()),
        };
        let (ty, problems) = self.checker.resolve(&ast, syntax);
        let is_valid = !problems.iter().any(Problem::is_error);
        let types = self.checker.program.types();
        let diagnostics = problems.iter().map(|problem| problem.diagnostic(types)).collect();
        (is_valid.then(|| (ty, self.sources.file(file).span())), diagnostics)
    }

    pub fn resolve_pair(&mut self, texts: [&str; 2]) -> (Option<TypePair>, Vec<Diagnostic>) {
        let (first, mut diagnostics) = self.resolve("<first type>", texts[0]);
        let (second, of_second) = self.resolve("<second type>", texts[1]);
        diagnostics.extend(of_second);
        let pair = |((first, span), (second, _))| TypePair { types: [first, second], span };
        (first.zip(second).map(pair), diagnostics)
    }

    pub fn bound(&mut self, bound: Bound, pair: TypePair) -> Result<TypeId, Exhausted> {
        let ([left, right], mut budget) = (pair.types, Budget::for_one_command());
        let mut solver = self.checker.program.relation.solver(&mut budget);
        match bound {
            Bound::Join => solver.join(left, right),
            Bound::Meet => solver.meet(left, right),
        }
    }

    /// Decides a subtyping. The document holds the derivation, or the attempt at one if the
    /// subtyping fails. The coercion is laid out in `width` columns.
    pub fn subtype(
        &mut self,
        pair: TypePair,
        view: View,
        width: usize,
    ) -> Result<(Document, Conclusion), Exhausted> {
        let ([sub, sup], mut budget) = (pair.types, Budget::for_one_command());
        let relation = &mut self.checker.program.relation;
        Ok(match relation.solver(&mut budget).require(sub, sup)? {
            Ok(found) => {
                let found = match view {
                    View::Algorithmic => found,
                    View::Declarative => lsubc_rewrite::declarative_subtyping(relation, found),
                };
                let trees = lsubc_render::subtyping(relation, found, view);
                (trees, self.coercion(found, pair.span, width))
            }
            Err(mismatch) => {
                let trees = lsubc_render::refutation(relation, &mismatch);
                let types = &relation.types;
                let title =
                    format!("{} is not a subtype of {}", types.brief(sub), types.brief(sup));
                (trees, Conclusion::Fails(mismatch.diagnostic(pair.span, title, types)))
            }
        })
    }

    fn coercion(&mut self, subtyping: SubId, span: Span, width: usize) -> Conclusion {
        let program = &mut self.checker.program;
        let (sub, sup) = (program.relation[subtyping].sub, program.relation[subtyping].sup);
        match lsubc_penn::translate_subtyping(program, subtyping) {
            Ok((mut target, coercion)) => {
                let definitions = lsubc_stlc::print_coercion(&target, coercion, width);
                let simplified = lsubc_stlc::simplify(&mut target, coercion);
                let simplified = lsubc_stlc::print_closed(&target, simplified, width);
                let [definitions, simplified] =
                    [definitions, simplified].map(|text| text.trim_end().to_owned());
                Conclusion::Holds { definitions, simplified }
            }
            Err(obstacle) => Conclusion::HoldsWithoutCoercion(obstacle.diagnostic(
                span,
                sub,
                sup,
                program.types(),
            )),
        }
    }
}

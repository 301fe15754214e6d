//! Derivations as flat lists of steps, which can be built, cloned and dropped at any depth.

use std::fmt;

use lsubc_base::{SecondaryMap, descend};
use lsubc_render::{self as render, Document, Justification, NodeId, Subject, View};
use lsubc_syntax::Sources;

use crate::{Place, Program};

/// Which rules of the book a derivation is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rules {
    /// The rules of chapter 16, such as TA-App and SA-Rcd, which the checker follows.
    Algorithmic,
    /// The rules of chapter 15, with T-Sub, S-Refl and S-Trans.
    Declarative,
}

/// One or more derivation trees.
///
/// A step refers to its premises by their indices in [`steps`](Derivation::steps). A large
/// subtyping derivation that is needed several times is listed once, so a step can be the premise
/// of many.
///
/// ```
/// use lsubc_frontend::{Options, Rules, check};
///
/// let program = check("a.lam", "(lambda x:Top. x) 1;", &Options::default());
/// let derivation = program.derivation(Rules::Algorithmic);
/// let last = &derivation.steps[derivation.roots[0].step];
/// assert_eq!(last.rule, "TA-App");
/// let subtyping = &derivation.steps[last.premises[2]];
/// assert_eq!(subtyping.judgement.to_string(), "Nat <: Top");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Derivation {
    /// All the steps. Each comes after its premises.
    pub steps: Vec<Step>,
    /// The last step of each tree, in the order of the program.
    pub roots: Vec<Root>,
}

/// The conclusion of one tree of a [`Derivation`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Root {
    /// The name that is defined, if the tree belongs to a definition.
    pub name: Option<String>,
    /// An index into [`Derivation::steps`].
    pub step: usize,
}

/// One use of a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// The name of the rule, such as `T-App` or `S-Arrow`.
    pub rule: String,
    /// What the step concludes.
    pub judgement: Judgement,
    /// Indices into [`Derivation::steps`].
    pub premises: Vec<usize>,
    /// The term that is typed, or the first term that the subtyping is used on. The answer to
    /// [`Program::subtype`] has no places.
    pub place: Option<Place>,
}

/// The conclusion of a [`Step`]. Its parts are text to show, and a long part ends in `…`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Judgement {
    /// `Γ ⊢ t : T`
    #[non_exhaustive]
    Typing {
        /// The innermost local variables with their types, which extend the top level's `Γ`.
        context: Vec<String>,
        /// The term `t`.
        term: String,
        /// The type `T`.
        ty: String,
    },
    /// `S <: T`
    #[non_exhaustive]
    Subtyping {
        /// The type `S`.
        subtype: String,
        /// The type `T`.
        supertype: String,
    },
}

impl Program {
    /// A typing derivation for each term and definition that was not rejected. The function of a
    /// `coerce` and the predicate of a `base` count as definitions.
    pub fn derivation(&self, rules: Rules) -> Derivation {
        let export = |program: &lsubc_typing::Program, view| {
            let commands: Vec<_> = program.commands.keys().collect();
            let document = render::derivations(program, &self.sources, view, &commands);
            Derivation::new(&document, &self.sources)
        };
        match rules {
            Rules::Algorithmic => export(&self.checker.program, View::Algorithmic),
            Rules::Declarative => {
                let mut program = self.checker.program.clone();
                lsubc_rewrite::declarative(&mut program);
                export(&program, View::Declarative)
            }
        }
    }
}

impl Derivation {
    /// The document must hold derivations, and no failed attempt at one.
    pub(crate) fn new(document: &Document, sources: &Sources) -> Derivation {
        let (mut lemmas, mut trees) = (Vec::new(), Vec::new());
        for section in &document.sections {
            match section.subject {
                Subject::Lemma(_) => lemmas.push(section.root),
                Subject::Definition(name, _) => trees.push((Some(name.to_string()), section.root)),
                Subject::Term(_) | Subject::Subtyping => trees.push((None, section.root)),
            }
        }
        let (steps, indices) = Default::default();
        let mut builder = Builder { document, sources, lemmas, steps, indices };
        let roots = trees.into_iter().map(|(name, node)| Root { name, step: builder.step(node) });
        Derivation { roots: roots.collect(), steps: builder.steps }
    }
}

/// Copies the nodes of a document, and replaces each reference to a lemma with the lemma's own
/// step.
struct Builder<'a> {
    document: &'a Document,
    sources: &'a Sources,
    /// The root of each lemma, in the order of their numbers.
    lemmas: Vec<NodeId>,
    steps: Vec<Step>,
    /// The index in `steps` of each node that has been copied.
    indices: SecondaryMap<NodeId, Option<usize>>,
}

impl Builder<'_> {
    fn step(&mut self, id: NodeId) -> usize {
        if let Some(index) = self.indices[id] {
            return index;
        }
        let node = &self.document.nodes[id];
        let rule = match &node.justification {
            Justification::Rule(name) => name.clone(),
            Justification::Lemma(number) => return self.step(self.lemmas[number - 1]),
            Justification::Attempt(_) | Justification::Failure(_) => {
                unreachable!("only a refutation has steps that fail")
            }
        };
        let premises = descend(|| node.premises.iter().map(|&each| self.step(each)).collect());
        let judgement = match &node.judgement {
            render::Judgement::Typing { context, term, ty } => {
                Judgement::Typing { context: context.clone(), term: term.clone(), ty: ty.clone() }
            }
            render::Judgement::Subtyping { sub, sup } => {
                Judgement::Subtyping { subtype: sub.clone(), supertype: sup.clone() }
            }
        };
        let place = Place::if_written(node.span, self.sources);
        self.indices[id] = Some(self.steps.len());
        self.steps.push(Step { rule, judgement, premises, place });
        self.steps.len() - 1
    }
}

impl fmt::Display for Judgement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.clone() {
            Judgement::Typing { context, term, ty } => {
                render::Judgement::Typing { context, term, ty }.fmt(f)
            }
            Judgement::Subtyping { subtype: sub, supertype: sup } => {
                render::Judgement::Subtyping { sub, sup }.fmt(f)
            }
        }
    }
}

//! Finds the free variables of every lambda and recursive group, in one walk over the terms.

use lsubc_base::{HashMap, IndexSet, SecondaryMap, descend};
use lsubc_stlc::{Program, TermId, TermKind, VariableId};

use super::list;

/// A piece of code that becomes a function, or a group of functions, and so captures its free
/// variables.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum ClosureSite {
    /// A `Lambda`, or the group of a `LetRec`.
    Term(TermId),
    /// The batch of a long list literal that starts with this item.
    Batch(TermId),
}

pub struct FreeVariables<'a> {
    source: &'a Program,
    /// For a local variable, the number of lambdas around its binding.
    depths: SecondaryMap<VariableId, Option<usize>>,
    /// The free variables found so far in each enclosing lambda, the outermost first.
    open: Vec<IndexSet<VariableId>>,
    found: HashMap<ClosureSite, IndexSet<VariableId>>,
}

impl<'a> FreeVariables<'a> {
    pub fn new(source: &'a Program) -> Self {
        let (depths, open, found) = Default::default();
        FreeVariables { source, depths, open, found }
    }

    /// Removes and returns the free local variables of a closure site, which must lie within a term
    /// that has been scanned.
    pub fn take(&mut self, closure_site: ClosureSite) -> IndexSet<VariableId> {
        self.found.remove(&closure_site).unwrap_or_default()
    }

    pub fn scan(&mut self, term: TermId) {
        descend(|| match self.source.terms[term].kind {
            TermKind::Variable(variable) => self.record_use(variable),
            TermKind::Lambda { .. } => {
                self.enclose(ClosureSite::Term(term), |this| this.lambda(term))
            }
            TermKind::Let { variable, value, body } => {
                self.scan(value);
                self.bind(variable);
                self.scan(body);
            }
            TermKind::LetRec { ref group, body } => {
                self.enclose(ClosureSite::Term(term), |this| {
                    group.iter().for_each(|&(variable, _)| this.bind(variable));
                    group.iter().for_each(|&(_, lambda)| this.lambda(lambda));
                });
                group.iter().for_each(|&(variable, _)| self.bind(variable));
                self.scan(body);
            }
            TermKind::Case { subject, ref arms, default } => {
                arms.iter().for_each(|arm| self.bind(arm.variable));
                self.scan(subject);
                self.scan_all(arms.iter().map(|arm| arm.body).chain(default));
            }
            TermKind::Unpack { unpacking, body } => {
                self.scan(unpacking.package);
                unpacking.parts.into_iter().for_each(|part| self.bind(part));
                self.scan(body);
            }
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                self.bind(head);
                self.bind(tail);
                self.scan_all([subject, empty, nonempty]);
            }
            TermKind::List(ref items) => {
                let (own, batches) = list::split_into_batches(items);
                self.scan_all(own.iter().copied());
                for batch in batches {
                    self.enclose(ClosureSite::Batch(batch[0]), |this| {
                        this.scan_all(batch.iter().copied())
                    });
                }
            }
            // These forms bind no variable.
            ref kind @ (TermKind::Literal(_)
            | TermKind::Apply { .. }
            | TermKind::Coerce { .. }
            | TermKind::Sequence(_)
            | TermKind::If { .. }
            | TermKind::Record(_)
            | TermKind::Project { .. }
            | TermKind::Inject { .. }
            | TermKind::Absurd(_)
            | TermKind::TypeLambda { .. }
            | TermKind::TypeApply { .. }
            | TermKind::Pack { .. }
            | TermKind::Coercion(_)
            | TermKind::Ref(_)
            | TermKind::Deref(_)
            | TermKind::Assign { .. }
            | TermKind::Primitive { .. }
            | TermKind::Cons { .. }
            | TermKind::Map { .. }
            | TermKind::NewArray { .. }
            | TermKind::Length(_)
            | TermKind::Index { .. }
            | TermKind::Update { .. }
            | TermKind::NewChannel
            | TermKind::Placeholder
            | TermKind::Send { .. }
            | TermKind::Receive(_)
            | TermKind::Spawn(_)
            | TermKind::Fail(_)
            | TermKind::FailWith(..)
            | TermKind::Uncatchable(_)
            | TermKind::Try { .. }) => self.scan_all(kind.subterms()),
        });
    }

    fn scan_all(&mut self, terms: impl IntoIterator<Item = TermId>) {
        terms.into_iter().for_each(|term| self.scan(term));
    }

    fn lambda(&mut self, term: TermId) {
        let (parameter, body) = super::lambda_parts(self.source, term);
        self.bind(parameter);
        self.scan(body);
    }

    fn enclose(&mut self, closure_site: ClosureSite, scan_inside: impl FnOnce(&mut Self)) {
        self.open.push(IndexSet::default());
        scan_inside(self);
        self.found.extend(self.open.pop().map(|free| (closure_site, free)));
    }

    fn bind(&mut self, variable: VariableId) {
        self.depths[variable] = Some(self.open.len());
    }

    fn record_use(&mut self, variable: VariableId) {
        let Some(depth) = self.depths[variable] else { return };
        // If a lambda has the variable already, so do the lambdas around it.
        for free in self.open[depth..].iter_mut().rev() {
            if !free.insert(variable) {
                break;
            }
        }
    }
}

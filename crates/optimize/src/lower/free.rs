//! Finds the free variables of every lambda and recursive group, in one walk over the terms.

use lsubc_base::{HashMap, IndexSet, SecondaryMap, descend};
use lsubc_stlc::{Program, TermId, TermKind, VariableId};

use super::list;

/// What becomes a function, or a group of them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Enclosure {
    /// A `Lambda`, or the group of a `LetRec`.
    Term(TermId),
    /// The batch of a list's items that starts with this one.
    Batch(TermId),
}

pub struct FreeVariables<'a> {
    source: &'a Program,
    /// For a local variable, the number of lambdas around its binding.
    depths: SecondaryMap<VariableId, Option<usize>>,
    /// What is free so far in each lambda around the walk, the outermost first.
    open: Vec<IndexSet<VariableId>>,
    found: HashMap<Enclosure, IndexSet<VariableId>>,
}

impl<'a> FreeVariables<'a> {
    pub fn new(source: &'a Program) -> Self {
        let (depths, open, found) = Default::default();
        FreeVariables { source, depths, open, found }
    }

    /// The local variables that are free in it. It must lie within a term that has been scanned.
    pub fn take(&mut self, enclosure: Enclosure) -> IndexSet<VariableId> {
        self.found.remove(&enclosure).unwrap_or_default()
    }

    pub fn scan(&mut self, term: TermId) {
        descend(|| match self.source.terms[term].kind {
            TermKind::Variable(variable) => self.mention(variable),
            TermKind::Lambda { .. } => {
                self.enclose(Enclosure::Term(term), |this| this.lambda(term))
            }
            TermKind::Let { variable, value, body } => {
                self.scan(value);
                self.bind(variable);
                self.scan(body);
            }
            TermKind::LetRec { ref group, body } => {
                self.enclose(Enclosure::Term(term), |this| {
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
            TermKind::ListCase { subject, empty, head, tail, nonempty } => {
                self.bind(head);
                self.bind(tail);
                self.scan_all([subject, empty, nonempty]);
            }
            TermKind::List(ref items) => {
                let (own, batches) = list::divide(items);
                self.scan_all(own.iter().copied());
                for batch in batches {
                    self.enclose(Enclosure::Batch(batch[0]), |this| {
                        this.scan_all(batch.iter().copied())
                    });
                }
            }
            ref other => self.scan_all(other.subterms()),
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

    fn enclose(&mut self, enclosure: Enclosure, scan_inside: impl FnOnce(&mut Self)) {
        self.open.push(IndexSet::default());
        scan_inside(self);
        self.found.extend(self.open.pop().map(|free| (enclosure, free)));
    }

    fn bind(&mut self, variable: VariableId) {
        self.depths[variable] = Some(self.open.len());
    }

    fn mention(&mut self, variable: VariableId) {
        let Some(depth) = self.depths[variable] else { return };
        // A lambda that has the variable already has told those around it.
        for free in self.open[depth..].iter_mut().rev() {
            if !free.insert(variable) {
                break;
            }
        }
    }
}

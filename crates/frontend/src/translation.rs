//! The Penn translation of a program, in which each use of subtyping has become a function.

use lsubc_stlc::TermKind;

use crate::{Place, Program};

/// The number of columns that printed terms are laid out in.
pub(crate) const WIDTH: usize = 100;

/// A program in the simply typed lambda calculus without subtyping (section 15.6 of the book).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Translation {
    /// The coercions and the commands, as `lsubc emit coercions` prints them.
    pub text: String,
    /// Where the translation applies a coercion to a term of the source, ordered by place.
    pub sites: Vec<CoercionSite>,
}

/// One application of a coercion in a [`Translation`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CoercionSite {
    /// The term whose value is coerced.
    pub place: Place,
    /// The subtyping that the coercion stands for, such as `Nat <: Int`. A long one has a `…`.
    pub judgement: String,
}

impl Program {
    /// Translates the program, or returns `None` if it was not [accepted](Program::is_accepted).
    ///
    /// ```
    /// use lsubc_frontend::{Options, check};
    ///
    /// let translation = check("a.lam", "1 as Int;", &Options::default()).translate().unwrap();
    /// assert!(translation.text.contains("natToInt"));
    /// assert_eq!(translation.sites[0].judgement, "Nat <: Int");
    /// ```
    pub fn translate(&self) -> Option<Translation> {
        // Translating interns more types, which must not change the answers to later questions.
        let mut source = self.is_accepted().then(|| self.checker.program.clone())?;
        let target = lsubc_penn::translate(&mut source);
        let coerced = target.terms.values().filter_map(|term| {
            let TermKind::Coerce { coercion, .. } = term.kind else { return None };
            Some((term.span, coercion))
        });
        let mut coerced: Vec<_> = coerced.collect();
        coerced.sort();
        coerced.dedup();
        let sites = coerced.into_iter().filter_map(|(span, coercion)| {
            let place = Place::if_written(span, &self.sources)?;
            Some(CoercionSite { place, judgement: target.coercions[coercion].judgement.clone() })
        });
        Some(Translation { sites: sites.collect(), text: lsubc_stlc::print(&target, WIDTH) })
    }
}

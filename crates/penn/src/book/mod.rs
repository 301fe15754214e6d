//! Section 15.6 of the book, with one function for each case of its three translations.
//!
//! | The book writes | The code calls | Its cases are in |
//! |---|---|---|
//! | `⟦T⟧` | `self.ty(T)` | [`types`] |
//! | `⟦S <: T⟧ t` | `self.coerce(derivation, t)` | [`coercions`] |
//! | `⟦Γ ⊢ t : T⟧` | `self.term(derivation)`, or `self.operand(derivation)` if the rule takes the value apart | [`terms`] |
//!
//! Those four methods are in [`dispatch`](crate::dispatch), which calls back here for each case.
//!
//! Each rule is drawn above its function, followed by the target term. There `⟦t⟧` is short for the
//! translation of the premise that types `t`.
//!
//! An algorithmic typing rule is its declarative rule with T-Sub on some premises. For example,
//! TA-App is T-App with T-Sub on the argument. A derivation records those uses of T-Sub, so the two
//! rules have one translation and share a bar, here and in [`extensions`](crate::extensions). An
//! `SA-` name shares a bar with an `S-` name in the same way.

mod coercions;
mod terms;
mod types;

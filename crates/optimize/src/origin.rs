//! Which statements come from a coercion, and from which use of one in the source.

use lsubc_base::handle;

handle!(pub Site, "site");

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Origin {
    pub author: Author,
    /// The use of a coercion that the statement serves. Shared code has none until it is inlined.
    pub site: Option<Site>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Author {
    #[default]
    User,
    /// A subtyping rule.
    Rule,
    /// The function of a `coerce` command, where it runs as a coercion.
    Axiom,
}

impl Origin {
    /// The origin of a copy of this statement that replaces a call.
    pub fn inlined_at(self, call: Origin) -> Origin {
        match (self.author, call.author) {
            (_, Author::Axiom) => call,
            (Author::User, _) => self,
            (author, _) => Origin { author, site: self.site.or(call.site) },
        }
    }
}

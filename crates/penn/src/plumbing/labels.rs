//! Labels that stand for types, such as `‹Nat›` in the translation of `Nat \/ Bool`.

use lsubc_base::Symbol;
use lsubc_typing::TypeId;

use crate::Translator;

impl Translator<'_> {
    /// The label is the type's text if that is short and unique. Otherwise it is a number.
    pub(crate) fn label(&mut self, ty: TypeId) -> Symbol {
        const LONGEST: usize = 32;
        if let Some(&known) = self.labels.get(&ty) {
            return known;
        }
        let text = self.source.types().brief(ty);
        let readable = Symbol::new(&format!("‹{text}›"));
        let is_usable = text.len() <= LONGEST && self.taken_labels.insert(readable);
        let label = if is_usable {
            readable
        } else {
            Symbol::new(&format!("‹{}›", self.labels.len() + 1))
        };
        self.labels.insert(ty, label);
        label
    }
}

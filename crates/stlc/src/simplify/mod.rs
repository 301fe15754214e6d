//! A coercion as one would write it by hand: with the coercions that it uses inlined, and the
//! redexes that this exposes reduced. It is for reading; the optimiser does not depend on it.

mod reduce;
mod traverse;

use lsubc_base::{HashMap, IndexSet, SecondaryMap, Symbol, descend};

use crate::{Coercion, CoercionId, Program, Term, TermId, TermKind, VariableId};

/// A coercion that is used several times is inlined only if it comes to no more terms than this.
/// Inlining them all would turn a DAG into a tree.
const SMALL: usize = 16;

/// Adds a simpler coercion that does what `coercion` does, and returns it.
pub fn simplify(program: &mut Program, coercion: CoercionId) -> CoercionId {
    let uses = program.uses(coercion);
    Inliner { program, uses, simplified: HashMap::default() }.simplified(coercion)
}

struct Inliner<'a> {
    program: &'a mut Program,
    uses: SecondaryMap<CoercionId, usize>,
    simplified: HashMap<CoercionId, CoercionId>,
}

/// The copy of each variable that is bound in the function being copied.
type Renaming = HashMap<VariableId, VariableId>;

impl Inliner<'_> {
    fn simplified(&mut self, id: CoercionId) -> CoercionId {
        if let Some(&known) = self.simplified.get(&id) {
            return known;
        }
        let function = self.copy_function(id);
        self.program.reduce(function);
        self.name_apart(function, &mut HashMap::default());
        let coercion = Coercion { function, ..self.program.coercions[id].clone() };
        let new = self.program.coercions.push(coercion);
        self.simplified.extend([(id, new), (new, new)]);
        new
    }

    fn copy_function(&mut self, id: CoercionId) -> TermId {
        self.copy(self.program.coercions[id].function, &mut Renaming::default())
    }

    /// A copy with variables of its own, in which coercions are inlined or simplified.
    fn copy(&mut self, id: TermId, renaming: &mut Renaming) -> TermId {
        let Term { mut kind, ty, .. } = self.program.terms[id].clone();
        for binder in kind.binders_mut() {
            let fresh = self.program.variables.push(self.program.variables[*binder]);
            renaming.insert(*binder, fresh);
            *binder = fresh;
        }
        for subterm in kind.subterms_mut() {
            *subterm = descend(|| self.copy(*subterm, renaming));
        }
        let kind = descend(|| match kind {
            TermKind::Variable(old) => TermKind::Variable(*renaming.get(&old).unwrap_or(&old)),
            TermKind::Coerce { coercion, operand } => self.call(coercion, operand),
            TermKind::Map { coercion, list } => {
                TermKind::Map { coercion: self.simplified(coercion), list }
            }
            other => other,
        });
        self.program.term(kind, ty)
    }

    fn call(&mut self, mut coercion: CoercionId, operand: TermId) -> TermKind {
        if self.uses[coercion] != 1 {
            coercion = self.simplified(coercion);
            if self.program.within(self.program.coercions[coercion].function).count() > SMALL {
                return TermKind::Coerce { coercion, operand };
            }
        }
        TermKind::Apply { function: self.copy_function(coercion), argument: operand }
    }

    /// Numbers the variables that would hide another. `in_scope` counts those of each name.
    fn name_apart(&mut self, id: TermId, in_scope: &mut HashMap<&str, usize>) {
        let mut kind = self.program.terms[id].kind.clone();
        let mut stems = IndexSet::default();
        for &mut binder in kind.binders_mut() {
            let name = &mut self.program.variables[binder].name;
            let stem = name.as_str().trim_end_matches(|c: char| c.is_ascii_digit());
            *name = match in_scope.get(stem) {
                None | Some(0) => Symbol::new(stem),
                Some(count) => Symbol::new(&format!("{stem}{count}")),
            };
            stems.insert(stem);
        }
        stems.iter().for_each(|&stem| *in_scope.entry(stem).or_default() += 1);
        for subterm in kind.subterms() {
            descend(|| self.name_apart(subterm, in_scope));
        }
        stems.iter().for_each(|&stem| *in_scope.entry(stem).or_default() -= 1);
    }
}

//! Simplifies a coercion for display, by inlining the coercions that it uses and reducing the
//! redexes that this exposes. For example, `λr. {x=⟦Nat <: Int⟧ r.x}` becomes
//! `λr. {x=natToInt r.x}`. The optimiser does not depend on this module.

mod reduce;
mod traverse;

use lsubc_base::{HashMap, HashSet, IndexSet, SecondaryMap, Symbol, descend};

use crate::{Coercion, CoercionId, Program, Term, TermId, TermKind, VariableId};

/// A coercion that is used several times is inlined only if it comes to no more terms than this.
/// Inlining them all would turn a DAG into a tree.
const MAX_INLINED_TERMS: usize = 16;

/// Adds a simpler coercion that does what `coercion` does, and returns it.
pub fn simplify(program: &mut Program, coercion: CoercionId) -> CoercionId {
    let mut uses = program.coercion_uses(coercion);
    uses[coercion] += 1;
    let (simplified, unfinished, recursive) = Default::default();
    Inliner { program, uses, simplified, unfinished, recursive }.simplified(coercion)
}

struct Inliner<'a> {
    program: &'a mut Program,
    uses: SecondaryMap<CoercionId, usize>,
    simplified: HashMap<CoercionId, CoercionId>,
    /// The coercions that are being simplified.
    unfinished: HashSet<CoercionId>,
    /// The simplified coercions that use themselves, and so cannot be inlined.
    recursive: HashSet<CoercionId>,
}

/// The copy of each variable that is bound in the function being copied.
type Renaming = HashMap<VariableId, VariableId>;

impl Inliner<'_> {
    fn simplified(&mut self, id: CoercionId) -> CoercionId {
        if let Some(&known) = self.simplified.get(&id) {
            return known;
        }
        if !self.unfinished.insert(id) {
            let stand_in = self.program.coercions.push(self.program.coercions[id].clone());
            self.recursive.insert(stand_in);
            self.simplified.extend([(id, stand_in), (stand_in, stand_in)]);
            return stand_in;
        }
        let function = self.copy_function(id);
        self.program.reduce(function);
        self.name_apart(function, &mut HashMap::default());
        let coercion = Coercion { function, ..self.program.coercions[id].clone() };
        if let Some(&stand_in) = self.simplified.get(&id) {
            self.program.coercions[stand_in] = coercion;
            return stand_in;
        }
        let new = self.program.coercions.push(coercion);
        self.simplified.extend([(id, new), (new, new)]);
        new
    }

    fn copy_function(&mut self, id: CoercionId) -> TermId {
        self.copy(self.program.coercions[id].function, &mut Renaming::default())
    }

    /// Copies a term with fresh bound variables, and inlines or simplifies the coercions in it.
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
            TermKind::Coerce { coercion, operand } => match self.inline(coercion) {
                Ok(function) => TermKind::Apply { function, argument: operand },
                Err(coercion) => TermKind::Coerce { coercion, operand },
            },
            TermKind::Coercion(coercion) => match self.inline(coercion) {
                Ok(function) => self.program.terms[function].kind.clone(),
                Err(simplified) => TermKind::Coercion(simplified),
            },
            TermKind::Map { coercion, arguments, list } => {
                TermKind::Map { coercion: self.simplified(coercion), arguments, list }
            }
            TermKind::Literal(_)
            | TermKind::Lambda { .. }
            | TermKind::Apply { .. }
            | TermKind::Let { .. }
            | TermKind::LetRec { .. }
            | TermKind::Sequence(_)
            | TermKind::If { .. }
            | TermKind::Record(_)
            | TermKind::Project { .. }
            | TermKind::Inject { .. }
            | TermKind::Case { .. }
            | TermKind::Absurd(_)
            | TermKind::TypeLambda { .. }
            | TermKind::TypeApply { .. }
            | TermKind::Pack { .. }
            | TermKind::Unpack { .. }
            | TermKind::Ref(_)
            | TermKind::Deref(_)
            | TermKind::Assign { .. }
            | TermKind::Primitive { .. }
            | TermKind::List(_)
            | TermKind::Cons { .. }
            | TermKind::ListCase { .. }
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
            | TermKind::Try { .. } => kind,
        });
        self.program.term(kind, ty)
    }

    /// A copy of the coercion's function, or else the simplified coercion if it is not to be inlined.
    fn inline(&mut self, mut coercion: CoercionId) -> Result<TermId, CoercionId> {
        if self.uses[coercion] != 1 {
            coercion = self.simplified(coercion);
            if self.recursive.contains(&coercion)
                || self.program.descendants(self.program.coercions[coercion].function).count()
                    > MAX_INLINED_TERMS
            {
                return Err(coercion);
            }
        }
        Ok(self.copy_function(coercion))
    }

    /// Renames each variable that would shadow another, as `x` to `x1`. `in_scope` counts the
    /// enclosing variables of each name.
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

//! The notes on a mismatch between recursive types.

use lsubc_base::{HashMap, IndexSet};

use crate::{Mismatch, PremiseRole, TypeId, Types};

impl Mismatch {
    /// The pairs of types along the path, outermost first.
    fn pairs(&self) -> impl Iterator<Item = (TypeId, TypeId)> {
        let inner = self.path.iter().map(|&(_, sub, sup)| (sub, sup));
        [(self.sub, self.sup)].into_iter().chain(inner)
    }

    /// Shows the recursive types that the path unfolds. Of many, it shows those nearest the fault.
    pub(super) fn unfoldings(&self, types: &Types) -> Option<String> {
        const MOST: usize = 4;
        let along = self.pairs().flat_map(<[TypeId; 2]>::from);
        let unfolded: IndexSet<_> =
            along.filter(|&ty| types.is_recursive(ty) && types.unfolded(ty) != ty).collect();
        let line = |&ty: &TypeId| {
            format!("{} unfolds to {}", types.brief(ty), types.brief(types.unfolded(ty)))
        };
        let lines: Vec<_> =
            unfolded.iter().skip(unfolded.len().saturating_sub(MOST)).map(line).collect();
        (!lines.is_empty()).then(|| lines.join("\n"))
    }

    /// Explains a path that leads from `S <: T`, through a parameter, to `T <: S`.
    pub(super) fn binary_method(&self, types: &Types) -> Option<String> {
        let mut positions = HashMap::default();
        let (start, end, (sub, sup)) = self.pairs().enumerate().find_map(|(end, (sub, sup))| {
            let (lower, upper) = (types.plain(sub), types.plain(sup));
            positions.insert((lower, upper), end);
            let start = *positions.get(&(upper, lower)).filter(|_| types.is_recursive(sub))?;
            Some((start, end, (sub, sup)))
        })?;
        let roles: Vec<_> = self.path[start..end].iter().map(|&(role, ..)| role).collect();
        let parameter = roles.iter().position(|&role| role == PremiseRole::Domain)?;
        let method = roles[..parameter]
            .iter()
            .rev()
            .find_map(|role| if let PremiseRole::Field(label) = role { Some(label) } else { None });
        let cause = match method {
            Some(label) => format!(
                "`{label}` is a binary method: it takes an argument of the object's own type"
            ),
            None => "the type occurs in a parameter of its own unfolding".into(),
        };
        let (sub, sup) = (types.brief(sub), types.brief(sup));
        Some(format!(
            "{cause}.\nParameters compare the other way round, so {sup} <: {sub} would need {sub} <: {sup}"
        ))
    }
}

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use sparse_interp::{Progress, Session};
use sparse_poly::Poly;

use super::{Interpolation, Method, Minors, in_parallel};
use crate::{Error, PolyMatrix, Result};

/// Expands by minors for as long as that promises to beat interpolation, and then interpolates.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Auto {}

impl Auto {
    fn minors(matrix: &PolyMatrix) -> Minors {
        // Measured: recovering a term takes as long as 1500 products of terms, and its two to four
        // probes as long as one product for every five multiplications of a probe.
        let slowdown =
            matrix.ring().field().map_or(1.0, |field| f64::from(field.enlarged().degree().pow(2)));
        Minors::default().against((1500.0 + matrix.evaluation_cost() / 5.0) * slowdown)
    }

    /// Whether the expansion gets through its first few milliseconds without giving up.
    pub fn favours_minors(matrix: &PolyMatrix) -> bool {
        /// The terms of one level of minors at which the trial ends.
        const TRIAL_TERMS: u64 = 50_000;
        let stop = |progress: &Progress| {
            if progress.terms > TRIAL_TERMS { Break(()) } else { Continue(()) }
        };
        Self::minors(matrix).determinant(matrix, &mut Session::new(0).with_observer(Arc::new(stop)))
            != Err(Error::OverBudget)
    }

    /// The determinant by minors, or `None` if interpolation looks faster.
    pub(crate) fn expand(matrix: &PolyMatrix, session: &mut Session) -> Result<Option<Poly>> {
        match Self::minors(matrix).determinant(matrix, session) {
            Err(Error::OverBudget) => Ok(None),
            other => other.map(Some),
        }
    }
}

impl Method for Auto {
    fn name(&self) -> &str {
        "auto"
    }

    fn determinant(&self, matrix: &PolyMatrix, session: &mut Session) -> Result<Poly> {
        Ok(self.determinants(std::slice::from_ref(matrix), session)?.remove(0))
    }

    fn determinants(&self, matrices: &[PolyMatrix], session: &mut Session) -> Result<Vec<Poly>> {
        let expanded = in_parallel(matrices, session, Self::expand);
        let finish = |(matrix, expanded): (_, Result<Option<Poly>>)| {
            expanded?.map_or_else(|| Interpolation::default().determinant(matrix, session), Ok)
        };
        matrices.iter().zip(expanded).map(finish).collect()
    }
}

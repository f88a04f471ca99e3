//! The square-free factors of the gcd of the minors.

use poly_factor::{Factor, Family, Separation};
use poly_matrix::Determinants;
use sparse_interp::{Interpolator, Session};

use super::minors::Minors;
use crate::Result;

/// Interpolates the factors that hold the main variable, or else those of each variable in turn.
pub(super) fn interpolated(
    minors: &Minors,
    main: Option<usize>,
    interpolator: &dyn Interpolator,
    session: &mut Session,
) -> Result<Vec<Factor>> {
    let Some(family) = Determinants::new(&minors.blocks) else { return Ok(Vec::new()) };
    let variables: Vec<usize> = main.map_or(0..family.variables(), |main| main..main + 1).collect();
    let mut factors = Vec::new();
    for (done, &variable) in variables.iter().enumerate() {
        session.enter("separating factors")?;
        let separation = Separation::new(
            &family,
            variable,
            &variables[..done],
            &|e| minors.multiplicity(e),
            session,
        )?;
        factors.extend(separation.interpolate(interpolator, session)?);
    }
    Ok(factors)
}

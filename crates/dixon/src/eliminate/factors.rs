//! The square-free factors of the gcd of the minors.

use poly_factor::{Factor, Family, Separation, content, coprime_basis};
use poly_matrix::Determinants;
use sparse_interp::Session;

use super::minors::Minors;
use crate::{Options, Result};

/// The factors that hold the main variable, or else all.
pub(super) fn find(
    minors: &Minors,
    main: Option<usize>,
    options: &Options,
    session: &mut Session,
) -> Result<Vec<Factor>> {
    if options.interpolates_fractions() {
        match separated(minors, main, options, session) {
            // Images cannot tell multiplicities that reach the characteristic.
            Err(sparse_interp::Error::DegreeTooHigh(_)) => {}
            other => return Ok(other?),
        }
    }
    expanded(minors, main, options, session)
}

/// Interpolates the factors of each variable in turn, never the determinants themselves.
fn separated(
    minors: &Minors,
    main: Option<usize>,
    options: &Options,
    session: &mut Session,
) -> sparse_interp::Result<Vec<Factor>> {
    let Some(family) = Determinants::new(&minors.blocks) else { return Ok(Vec::new()) };
    let family = family.expanding(options.is_automatic());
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
        factors.extend(separation.interpolate(&*options.interpolator(), session)?);
    }
    Ok(factors)
}

/// Computes the determinants of the blocks, and splits those.
fn expanded(
    minors: &Minors,
    main: Option<usize>,
    options: &Options,
    session: &mut Session,
) -> Result<Vec<Factor>> {
    session.enter("expanding")?;
    let mut determinants = options.determinant()?.determinants(&minors.blocks, session)?;
    session.enter("separating factors")?;
    for (determinant, main) in determinants.iter_mut().zip(main.into_iter().cycle()) {
        *determinant = content(determinant, main, session)?.1;
    }
    let basis = coprime_basis(&determinants, session)?.into_iter();
    Ok(basis
        .map(|(f, exponents)| Factor::new(f, minors.multiplicity(&exponents)))
        .filter(|f| f.multiplicity > 0)
        .collect())
}

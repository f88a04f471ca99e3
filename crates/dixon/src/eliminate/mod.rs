//! Elimination: a resultant matrix, its minors and blocks, and the factors of their determinants.

mod factors;
mod minors;

use resultant_matrices::{Construction, Dixon, elimination_order};
use sparse_poly::Poly;

use crate::{Error, Options, Result, Stats, System};
use minors::Minors;

/// The answer of [`eliminate`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Eliminant {
    /// Square-free, pairwise coprime and primitive, the smallest first.
    pub factors: Vec<Factor>,
    /// Whether it is established that no solution is lost.
    pub complete: bool,
    /// What a user should know about this answer.
    pub warnings: Vec<String>,
    /// What was done.
    pub stats: Stats,
}

/// A factor of an [`Eliminant`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Factor {
    /// The factor, in the system's variables.
    pub polynomial: Poly,
    /// Its exponent in the determinant, or gcd of determinants, that was used.
    pub multiplicity: usize,
}

/// Eliminates the system's `eliminate` variables from one more equation than there are of them.
///
/// The product of the factors vanishes on the solutions. With a main variable, factors free of it
/// are left out.
///
/// # Errors
/// If the roles or the number of equations are wrong, or the system is degenerate.
pub fn eliminate(system: &System, options: &Options) -> Result<Eliminant> {
    system.check_elimination()?;
    let session = &mut options.session();
    session.enter("building the matrix")?;
    let order = match options.keep_order {
        true => system.eliminate.clone(),
        false => elimination_order(&system.equations, &system.eliminate, session)?,
    };
    let mut built = Dixon::default().build(&system.equations, &order, session)?;
    if built.matrix.rows() == 0 {
        return Err(Error::degenerate(
            "the Dixon matrix is zero, so it says nothing about this system",
        ));
    }
    let remaining = system.others(&system.eliminate);
    built.matrix = built.matrix.map(|entry| entry.restricted(&remaining));
    let main = system.main.and_then(|main| remaining.binary_search(&main).ok());
    let mut stats = Stats {
        method: "interpolation".to_owned(),
        order: system.named(&order),
        ..Stats::default()
    };
    let minors = Minors::new(&built, main, &mut stats, session)?;
    let found = factors::interpolated(&minors, main, &*options.chosen_interpolator(), session)?;

    let factor = |found: poly_factor::Factor| Factor {
        polynomial: found.polynomial.embedded(system.names.len(), &remaining),
        multiplicity: found.multiplicity,
    };
    let mut factors: Vec<Factor> = found.into_iter().map(factor).collect();
    factors.sort_by_key(|factor| factor.polynomial.term_count());
    let warning =
        "the Dixon matrix fails the Kapur–Saxena–Yang condition, so solutions may be lost";
    let warnings = Vec::from_iter((!minors.complete).then(|| warning.to_owned()));
    Ok(Eliminant { factors, complete: minors.complete, warnings, stats: stats.counted(session) })
}

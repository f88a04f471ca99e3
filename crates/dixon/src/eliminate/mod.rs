//! Elimination: a resultant matrix, its minors and blocks, and the factors of their determinants.

mod construct;
mod factors;
mod minors;

use poly_factor::Separation;
use poly_matrix::Determinants;
use poly_matrix::determinant::Auto;
use sparse_interp::Session;
use sparse_poly::Poly;

use crate::{Error, Options, Plan, Result, Stats, System};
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
    let session = &mut options.session();
    let Prepared { minors, main, mut stats } = prepare(system, options, session)?;
    let remaining = system.others(&system.eliminate);
    let mut factors = Vec::new();
    for found in factors::find(&minors, main, options, session)? {
        let polynomial = found.polynomial.embedded(system.names.len(), &remaining);
        let polynomial = construct::saturated(polynomial, &system.nonzero, session)?;
        factors.extend(
            (!polynomial.is_constant())
                .then_some(Factor { polynomial, multiplicity: found.multiplicity }),
        );
    }
    factors.sort_by_key(|factor| factor.polynomial.term_count());
    stats.method = options.method_name(session.progress().primes > 0);
    let warning = "the matrix fails the Kapur–Saxena–Yang condition, so solutions may be lost";
    let warnings = Vec::from_iter((!minors.complete).then(|| warning.to_owned()));
    Ok(Eliminant { factors, complete: minors.complete, warnings, stats: stats.counted(session) })
}

/// What [`eliminate`] would do. It builds the matrix and probes it, but computes no factor.
///
/// # Errors
/// As [`eliminate`].
pub fn explain(system: &System, options: &Options) -> Result<Plan> {
    let session = &mut options.session();
    let Prepared { minors, main, mut stats } = prepare(system, options, session)?;
    let (mut degrees, mut blocks, mut expands) = (Vec::new(), Vec::from_iter(&minors.blocks), true);
    if let Some(family) = Determinants::new(&minors.blocks)
        && let Ok(separation) =
            Separation::new(&family, main.unwrap_or(0), &[], &|e| minors.multiplicity(e), session)
    {
        degrees = separation.degrees();
        let favoured = |whole: Option<usize>| {
            whole.is_some_and(|member| Auto::favours_minors(&minors.blocks[member]))
        };
        expands = separation.whole_members(session).into_iter().all(favoured);
        blocks =
            separation.probed().into_iter().map(|(member, _)| &minors.blocks[member]).collect();
    }
    stats.method = options.method_name(!expands);
    let term_bound = blocks.iter().map(|block| block.term_bound()).fold(1.0, f64::max);
    Ok(Plan { stats: stats.counted(session), degrees, term_bound })
}

struct Prepared {
    minors: Minors,
    /// The main variable, among those that remain.
    main: Option<usize>,
    stats: Stats,
}

fn prepare(system: &System, options: &Options, session: &mut Session) -> Result<Prepared> {
    system.check_elimination()?;
    options.determinant()?;
    let mut stats = Stats::default();
    let built = construct::build(system, options, &mut stats, session)?;
    if built.matrix.entries().next().is_none() {
        return Err(Error::degenerate(
            "the Dixon matrix is zero, so it says nothing about this system",
        ));
    }
    let main =
        system.main.and_then(|main| system.others(&system.eliminate).binary_search(&main).ok());
    let minors = Minors::new(&built, main, options.interpolates_fractions(), &mut stats, session)?;
    Ok(Prepared { minors, main, stats })
}

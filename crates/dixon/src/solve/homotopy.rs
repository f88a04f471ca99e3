//! From the solutions of a general system to those of a special one.

use newton_polytope::Support;
use num_complex::Complex64;
use rayon::prelude::*;
use resultant_matrices::newton::ToricSolver;
use sparse_interp::Session;
use sparse_poly::Poly;
use zp_arith::primes;

use super::numeric::{Numeric, norm, solve_linear};
use crate::{Error, Result};

/// Points near all isolated solutions of `equations`, among others, with high probability.
///
/// With constant terms added, the mixed volume counts the solutions with zero coordinates too (Li
/// and Wang, "The BKK root count in Cⁿ").
pub(super) fn endpoints(equations: &[Poly], session: &mut Session) -> Result<Vec<Vec<Complex64>>> {
    let (target, origin) = (Numeric::new(equations), vec![0; equations.len()]);
    let mut start = target.clone();
    for terms in &mut start.equations {
        if terms.first().is_none_or(|term| term.0 != origin) {
            terms.insert(0, (origin.clone(), Complex64::ZERO));
        }
        terms
            .iter_mut()
            .for_each(|term| term.1 = Complex64::cis((session.random().word() >> 32) as f64));
    }
    let support = |terms: &Vec<(Vec<u32>, Complex64)>| {
        Support::new(terms.iter().map(|term| term.0.iter().map(|&e| e.into()).collect()))
    };
    let supports: Vec<Support> = start
        .equations
        .iter()
        .map(support)
        .collect::<newton_polytope::Result<_>>()
        .map_err(|_| Error::unverified())?;
    let (solver, field) = (ToricSolver::new(&supports, session)?, primes::random(session.random()));
    let images: Vec<Vec<u64>> = start
        .equations
        .iter()
        .map(|terms| field.random_vector(terms.len(), session.random()))
        .collect();
    let guesses =
        solver.solve(&start.coefficients(), &images, field, session.random()).unwrap_or_default();
    session.enter("following paths")?;
    let follow = |guess| {
        session.report().map(|()| start.polish(guess).map(|point| track(&start, &target, point)))
    };
    Ok(guesses
        .into_par_iter()
        .map(follow)
        .collect::<sparse_interp::Result<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect())
}

/// Follows the solution `point` of `target + s·start` while s falls from infinity toward 0, with
/// steps in log s, which suit paths that end at multiple or at very large solutions.
fn track(start: &Numeric, target: &Numeric, mut point: Vec<Complex64>) -> Vec<Complex64> {
    const FIRST: f64 = 30.0;
    const LAST: f64 = -200.0;
    const MAX_STEPS: usize = 4000;
    // Newton's step at log s, or with `tangent` the derivative by log s, negated.
    let change = |point: &[Complex64], log: f64, tangent: bool| {
        let blend = |(own, other): (Vec<Complex64>, Vec<Complex64>)| {
            let mut row: Vec<Complex64> =
                own.iter().zip(&other).map(|(a, b)| a + b * log.exp()).collect();
            if tangent {
                row[point.len()] = other[point.len()] * log.exp();
            }
            row
        };
        solve_linear(
            target.linearize(point).into_iter().zip(start.linearize(point)).map(blend).collect(),
        )
    };
    let moved = |point: &[Complex64], by: &[Complex64], factor: f64| {
        point.iter().zip(by).map(|(x, d)| x + d * factor).collect::<Vec<_>>()
    };
    let advance = |point: &[Complex64], log: f64, step: f64| {
        let halfway = moved(point, &change(point, log, true)?, step / 2.0);
        let mut next = moved(point, &change(&halfway, log - step / 2.0, true)?, step);
        // A correction that starts small and converges at once has stayed on its path.
        for limit in [1e-3, 1e-5, 1e-8] {
            let correction = change(&next, log - step, false)
                .filter(|correction| norm(correction) <= limit * norm(&next))?;
            next = moved(&next, &correction, -1.0);
        }
        Some(next)
    };
    let (mut log, mut step) = (FIRST, 1.0);
    for _ in 0..MAX_STEPS {
        match advance(&point, log, step) {
            Some(next) => {
                (point, log, step) =
                    (next, log - step, (1.5 * step).min(if log > -20.0 { 1.0 } else { 20.0 }))
            }
            None => step /= 2.0,
        }
        if log < LAST || step < 1e-5 {
            break;
        }
    }
    point
}

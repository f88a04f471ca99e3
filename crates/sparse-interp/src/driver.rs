//! Primes, retries and verification around an interpolator.

use sparse_poly::Ring;
use zp_arith::{Field, primes};

use crate::lift::Lift;
use crate::{BlackBox, Error, Fractions, Oracle, Result, Session, constants, rational};

/// So many unlucky attempts in a row are no longer chance.
const ATTEMPTS: usize = 12;
/// So many further primes that contradict the first one's support show that it lacks a term.
const CONTRADICTIONS: usize = 2;

/// A way to recover a black box in one field.
pub trait Interpolator: Sync {
    /// Recovers every output over the oracle's field, with no bounds given.
    ///
    /// # Errors
    /// [`Error::Unlucky`] asks for another attempt; other errors end the computation.
    fn interpolate(&self, oracle: &mut Oracle) -> Result<Fractions>;
}

/// Recovers the outputs of `black_box` over Q, for [`Ring::Integers`], or over a finite field.
///
/// Over Q, `interpolator` finds the supports modulo one prime; further primes, as many as the
/// coefficients need, only solve for those supports (Jinadu and Monagan's SparseKron). A field of
/// fewer than 2^31 elements is probed in its [extension](Field::enlarged).
///
/// The result is checked against the black box at fresh random points, over Q modulo a fresh prime.
/// A wrong one passes with probability about `degree/2^49` over Q, and `(degree/order)^2`
/// otherwise.
///
/// # Errors
/// [`Error::Inconsistent`] if no attempt passes that check, and any error of the interpolator.
/// A black box that is no rational function at all is probed until the observer cancels.
pub fn interpolate(
    black_box: &dyn BlackBox,
    interpolator: &dyn Interpolator,
    ring: Ring,
    session: &mut Session,
) -> Result<Fractions> {
    let mut smooth: Vec<Field> = primes::smooth().collect();
    // The largest primes first, since they hold the most exponents and the longest coefficients.
    smooth.sort_by_key(|field| std::cmp::Reverse(field.characteristic()));
    for (attempt, smooth) in smooth.into_iter().take(ATTEMPTS).enumerate() {
        let outcome = match ring.field() {
            Some(field) => over_field(black_box, interpolator, field, session),
            // The last attempts serve a black box whose coefficients hold all the smooth primes.
            None if attempt + 2 >= ATTEMPTS => {
                over_rationals(black_box, interpolator, primes::random(session.random()), session)
            }
            None => over_rationals(black_box, interpolator, smooth, session),
        };
        if outcome.as_ref().err() != Some(&Error::Unlucky) {
            return outcome;
        }
    }
    Err(Error::Inconsistent)
}

fn first_image(
    black_box: &dyn BlackBox,
    interpolator: &dyn Interpolator,
    field: Field,
    session: &mut Session,
) -> Result<Fractions> {
    let image = interpolator.interpolate(&mut Oracle::new(black_box, field, session)?)?;
    session.progress.primes += 1;
    Ok(image.normalized(field))
}

fn over_field(
    black_box: &dyn BlackBox,
    interpolator: &dyn Interpolator,
    field: Field,
    session: &mut Session,
) -> Result<Fractions> {
    let large = field.enlarged();
    let image = first_image(black_box, interpolator, large, session)?.over(field.into());
    let oracle = &mut Oracle::new(black_box, large, session)?;
    verified(oracle, image).and_then(|image| verified(oracle, image))
}

fn over_rationals(
    black_box: &dyn BlackBox,
    interpolator: &dyn Interpolator,
    first: Field,
    session: &mut Session,
) -> Result<Fractions> {
    let mut lift = Lift::new(first_image(black_box, interpolator, first, session)?, first);
    let (mut contradictions, mut refusals, mut ahead) = (0, 0, Vec::new());
    while contradictions < CONTRADICTIONS && refusals < ATTEMPTS {
        let candidate = lift.candidate();
        if candidate.is_none() && ahead.is_empty() {
            session.enter("lifting to the rationals")?;
            ahead = constants::batch(black_box, lift.primes(), session)?;
        }
        // Only the black box itself can verify a candidate.
        let known = ahead.pop_if(|_| candidate.is_none());
        let (field, source) = match &known {
            Some(known) => (known.field, known as &dyn BlackBox),
            None => (primes::random(session.random()), black_box),
        };
        let Some(mut oracle) =
            Oracle::new(source, field, session).ok().filter(|_| !lift.has(field))
        else {
            refusals += 1;
            continue;
        };
        if let Some(candidate) = candidate
            && verify(&mut oracle, &candidate)?
        {
            return Ok(candidate);
        }
        match rational::refit(&mut oracle, &lift.first)
            .and_then(|image| verified(&mut oracle, image))
        {
            Ok(image) => {
                lift.add(&image.normalized(field), field);
                (contradictions, refusals) = (0, 0);
                oracle.session.progress.primes += 1;
            }
            Err(Error::Unlucky) => contradictions += 1,
            Err(error) => return Err(error),
        }
    }
    Err(Error::Unlucky)
}

fn verified(oracle: &mut Oracle, image: Fractions) -> Result<Fractions> {
    if verify(oracle, &image)? { Ok(image) } else { Err(Error::Unlucky) }
}

/// Compares `fractions` with the black box at the first random point where that has a value.
fn verify(oracle: &mut Oracle, fractions: &Fractions) -> Result<bool> {
    oracle.session.enter("verifying")?;
    for _ in 0..4 * ATTEMPTS {
        let point = oracle.random_point();
        let values = oracle.probe_afresh(&point)?;
        if values.failed.is_empty() {
            return Ok(fractions.agree(&oracle.field(), &point, &values.matrix.column(0)));
        }
    }
    Ok(false)
}

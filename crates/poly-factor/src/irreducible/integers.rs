//! Zassenhaus's algorithm for one variable over the integers.

use num_bigint::BigInt;
use num_integer::Integer as _;
use sparse_interp::{Error, Result, Session};
use sparse_poly::{Poly, Ring};
use zp_arith::{Field, UniPoly};

use super::{IMAGES, degree_pattern, general_prime, regular_image, subsets};

/// Coefficients, lowest first.
type Dense = Vec<BigInt>;

/// The irreducible factors of a square-free polynomial in `variable` alone.
pub(super) fn factor(
    polynomial: &Poly,
    variable: usize,
    session: &mut Session,
) -> Result<Vec<Poly>> {
    let (mut rest, ones) = (polynomial.clone().primitive(), vec![1; polynomial.variables()]);
    let mut best: Option<(usize, UniPoly)> = None;
    for _ in 0..IMAGES {
        let image = regular_image(&rest, general_prime(session.random()), variable, &ones);
        best = best
            .into_iter()
            .chain(image.map(|image| (degree_pattern(&image).len(), image)))
            .min_by_key(|best| best.0);
        if matches!(best, Some((1, _))) {
            return Ok(vec![rest]);
        }
    }
    let modular: Vec<UniPoly> = best
        .ok_or(Error::Inconsistent)?
        .1
        .factor(session.random())
        .into_iter()
        .map(|f| f.0)
        .collect();
    let dense: Dense = rest
        .coefficients_in(variable)
        .iter()
        .map(|c| c.leading_coefficient().to_big().into_owned())
        .collect();
    // Mignotte's bound for a factor times the leading coefficient, and a word for the trace test.
    let bits = dense.len() as u64
        + u64::from(dense.len().ilog2())
        + rest.coefficient_bits()
        + rest.leading_coefficient().bits()
        + 66;
    let (mut lifted, modulus) =
        lift(&dense, &modular, bits, session)?.ok_or(Error::Inconsistent)?;

    let mut factors = Vec::new();
    loop {
        let leading = rest.leading_coefficient().to_big().into_owned();
        // The second coefficient of a product is the sum of theirs, and small for a true factor.
        let fraction = |f: &Dense| {
            (((&f[f.len() - 2] * &leading).mod_floor(&modulus) << 64u32) / &modulus)
                .iter_u64_digits()
                .next()
        };
        let traces: Vec<u64> = lifted.iter().map(|f| fraction(f).unwrap_or(0)).collect();
        let test = |subset: &[usize]| {
            let trace = subset.iter().fold(0u64, |sum, &i| sum.wrapping_add(traces[i])) as i64;
            (trace.unsigned_abs() <= subset.len() as u64 + 1).then_some(())?;
            let constant = subset
                .iter()
                .fold(leading.clone(), |all, &i| (all * &lifted[i][0]).mod_floor(&modulus));
            (centred(constant, &modulus).bits() + 64 < modulus.bits()).then_some(())?;
            let product = subset
                .iter()
                .fold(vec![leading.clone()], |all, &i| multiply(&all, &lifted[i], &modulus));
            let terms = product
                .into_iter()
                .zip(0u32..)
                .map(|(c, exponent)| ([exponent], centred(c, &modulus)));
            let candidate = Poly::from_terms(Ring::Integers, 1, terms)
                .embedded(ones.len(), &[variable])
                .primitive();
            Some((rest.exact_div(&candidate)?, candidate, subset.to_vec()))
        };
        let Some((quotient, factor, subset)) = subsets::search(lifted.len(), session, test)? else {
            break;
        };
        subset.into_iter().rev().for_each(|index| drop(lifted.remove(index)));
        rest = quotient;
        factors.push(factor);
    }
    factors.push(rest);
    Ok(factors)
}

fn centred(residue: BigInt, modulus: &BigInt) -> BigInt {
    if &residue * 2 > *modulus { residue - modulus } else { residue }
}

fn multiply(a: &[BigInt], b: &[BigInt], modulus: &BigInt) -> Dense {
    let mut product = vec![BigInt::default(); a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        product[i..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x * y);
    }
    product.into_iter().map(|c| c.mod_floor(modulus)).collect()
}

/// The monic `factors` of `polynomial` modulo a power of their prime with at least `bits` bits, one
/// digit at a time, and that power.
fn lift(
    polynomial: &[BigInt],
    factors: &[UniPoly],
    bits: u64,
    session: &Session,
) -> Result<Option<(Vec<Dense>, BigInt)>> {
    let field: Field = factors[0].field();
    let image = UniPoly::new(field, polynomial.iter().map(|c| field.reduce_big(c)).collect());
    let Some(inverses) =
        factors.iter().map(|f| image.quotient(f).inverse_mod(f)).collect::<Option<Vec<_>>>()
    else {
        return Ok(None);
    };
    let mut lifted: Vec<Dense> =
        factors.iter().map(|f| f.coefficients().iter().map(|&c| c.into()).collect()).collect();
    let mut modulus = BigInt::from(field.characteristic());
    while modulus.bits() <= bits {
        session.report()?;
        let next = &modulus * field.characteristic();
        let product = lifted
            .iter()
            .fold(polynomial[polynomial.len() - 1..].to_vec(), |all, f| multiply(&all, f, &next));
        let digits = polynomial
            .iter()
            .zip(product)
            .map(|(own, found)| field.reduce_big(&((own - found) / &modulus)));
        let error = UniPoly::new(field, digits.collect());
        for ((dense, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            let step = (&error.remainder(factor) * inverse).remainder(factor);
            dense
                .iter_mut()
                .zip(step.coefficients())
                .for_each(|(c, &digit)| *c += &modulus * digit);
        }
        modulus = next;
    }
    Ok(Some((lifted, modulus)))
}

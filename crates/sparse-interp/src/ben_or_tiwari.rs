use rayon::prelude::*;
use sparse_poly::Poly;

use crate::kronecker::Encoding;
use crate::sequence::{self, Sequence};
use crate::stream::Stream;
use crate::survey::Survey;
use crate::{Fractions, Interpolator, Oracle, Result};

/// Interpolates polynomials from about two probes for each term of the largest, or one where they
/// are dense, in quasi-linear time (Ben-Or and Tiwari, "A deterministic algorithm for sparse
/// multivariate polynomial interpolation").
///
/// By default the points are a Kronecker substitution, undone by discrete logarithms. Exponents
/// that do not fit the field are recovered in groups, at one more probe a term for each group.
#[derive(Clone, Copy, Debug, Default)]
pub struct BenOrTiwari {
    encoding: Encoding,
}

impl BenOrTiwari {
    /// Uses the original points, the powers of 2, 3, 5, …, which are undone by trial division.
    /// These need more groups, and each variable's degree has to be below `log₂ p`.
    pub fn prime_points() -> Self {
        Self { encoding: Encoding::Primes }
    }
}

impl Interpolator for BenOrTiwari {
    fn interpolate(&self, oracle: &mut Oracle) -> Result<Fractions> {
        let survey = Survey::of_polynomials(oracle)?;
        let one = Poly::constant(oracle.field(), oracle.black_box().variables(), 1);
        let (rests, ones) =
            (vec![None; survey.classes.len()], vec![one; survey.denominators.len()]);
        numerators(oracle, &survey, rests, ones, self.encoding)
    }
}

/// Finds the `rests` of the numerators that are missing, given those of the `denominators`.
pub(crate) fn numerators(
    oracle: &mut Oracle,
    survey: &Survey,
    mut rests: Vec<Option<Poly>>,
    denominators: Vec<Poly>,
    encoding: Encoding,
) -> Result<Fractions> {
    oracle.session.enter("interpolating")?;
    let (field, variables) = (oracle.field(), oracle.black_box().variables());
    let missing: Vec<_> =
        survey.distinct_outputs().filter(|&(output, _)| rests[output].is_none()).collect();
    let points = sequence::points_for(
        field,
        variables,
        missing.iter().map(|m| m.1),
        encoding,
        oracle.random(),
    )?;
    let start = |&(output, shape): &(usize, &sequence::Shape)| {
        (output, Sequence::new(shape.clone(), &points, oracle.random()))
    };
    let mut sequences: Vec<(usize, Sequence)> = missing.iter().map(start).collect();
    let mut streams: Vec<Vec<Option<Stream>>> =
        vec![vec![None; denominators.len()]; points.progressions()];
    let mut done = vec![0; points.progressions()];
    while sequences.iter().any(|(_, sequence)| sequence.result.is_none()) {
        for (progression, done) in done.iter_mut().enumerate() {
            let wanted =
                sequences.iter().map(|(_, s)| s.wanted(progression, *done)).max().unwrap_or(0);
            let count = wanted.saturating_sub(*done);
            if count == 0 {
                continue;
            }
            let at = points.points(progression, *done, count);
            let values = oracle.values(&at, Some(&points.ratio))?;
            let open = || sequences.iter().filter(|(_, sequence)| sequence.result.is_none());
            let bottom = |(class, stream): (usize, &mut Option<Stream>)| {
                let start =
                    || Stream::new(field, &denominators[class], &at.column(0), &points.ratio);
                let needed = open().any(|&(output, _)| survey.classes[output] == class);
                if needed { stream.get_or_insert_with(start).next(count) } else { Vec::new() }
            };
            let bottoms: Vec<Vec<u64>> =
                streams[progression].par_iter_mut().enumerate().map(bottom).collect();
            sequences.par_iter_mut().filter(|(_, s)| s.result.is_none()).for_each(
                |(output, sequence)| {
                    let mut tops = survey.stripped(&field, *output, &at, &values);
                    field.mul_assign(&mut tops, &bottoms[survey.classes[*output]]);
                    sequence.values[progression].extend(tops);
                },
            );
            *done = wanted;
        }
        sequences
            .par_iter_mut()
            .with_max_len(1)
            .try_for_each(|(_, sequence)| sequence.advance(&points))?;
        sequence::report(oracle.session, sequences.iter().map(|(_, sequence)| sequence))?;
    }
    sequences.into_iter().for_each(|(output, sequence)| rests[output] = sequence.result);
    Ok(survey.assemble(&Poly::zero(field, variables), rests, denominators))
}

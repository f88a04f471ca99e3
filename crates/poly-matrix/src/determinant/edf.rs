use poly_factor::lowest_terms;
use rayon::prelude::*;
use sparse_interp::Session;
use sparse_poly::Poly;

use super::{Method, product, size};
use crate::{PolyMatrix, Result};

/// Lewis's elimination with early detection of factors (Dixon-EDF).
///
/// Before each step, the gcds of the rows and of the columns are taken out; they are factors of the
/// determinant, once the multipliers of the row operations are cancelled against them.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Edf {}

impl Method for Edf {
    fn name(&self) -> &str {
        "edf"
    }

    fn determinant(&self, matrix: &PolyMatrix, session: &mut Session) -> Result<Poly> {
        let (size, mut active) = (size(matrix)?, matrix.clone());
        let (mut factors, mut multipliers, mut sign) = (Vec::new(), Vec::<Poly>::new(), 1);
        for done in 0..size {
            let (cleaned, mut found) = active.cleaned(session)?;
            let weight =
                |&(i, _, entry): &(usize, usize, &Poly)| (entry.term_count(), cleaned.row(i).len());
            let Some((row, column, pivot)) = cleaned.entries().min_by_key(weight) else {
                return Ok(matrix.constant(0));
            };
            sign *= if (row + column) % 2 == 0 { 1 } else { -1 };
            found.push(pivot.clone());
            active = eliminate(&cleaned, row, column, &mut multipliers, session)?;
            for multiplier in &mut multipliers {
                for factor in found.iter_mut().chain(&mut factors) {
                    if !multiplier.is_one() && !factor.is_one() {
                        (*factor, *multiplier) = lowest_terms(factor, multiplier, session)?;
                    }
                }
            }
            factors.extend(found);
            [&mut factors, &mut multipliers]
                .into_iter()
                .for_each(|list| list.retain(|f| !f.is_one()));
            session.advance(active.term_count(), Some((done + 1, size)))?;
        }
        let whole = product(matrix.constant(sign), factors);
        Ok(whole
            .exact_div(&product(matrix.constant(1), multipliers))
            .ok_or(sparse_interp::Error::Inconsistent)?)
    }
}

/// The matrix without the pivot's row and column. Notes what each row is multiplied by.
fn eliminate(
    matrix: &PolyMatrix,
    row: usize,
    column: usize,
    multipliers: &mut Vec<Poly>,
    session: &mut Session,
) -> Result<PolyMatrix> {
    let mut rows = Vec::new();
    for other in (0..matrix.rows()).filter(|&other| other != row) {
        let (below, multiplier) =
            lowest_terms(&-matrix.get(other, column), matrix.get(row, column), session)?;
        let entry = |j: usize| {
            Poly::sum_of_products([
                (&multiplier, matrix.get(other, j)),
                (&below, matrix.get(row, j)),
            ])
        };
        rows.push(
            (0..matrix.columns())
                .into_par_iter()
                .filter(|&j| j != column)
                .filter_map(entry)
                .collect(),
        );
        multipliers.push(multiplier);
    }
    Ok(PolyMatrix::from_rows(matrix.ring(), matrix.variables(), rows))
}

use poly_factor::lowest_terms;
use sparse_interp::{Error, Session};
use sparse_poly::Poly;

use super::{LinearSystem, Solution};
use crate::fraction_free::{FractionFree, exact_quotient};
use crate::{PolyMatrix, Result};

impl LinearSystem<'_> {
    /// Solves by fraction-free elimination and back substitution, and then cancels gcds (Lipson,
    /// "Symbolic methods for the computer solution of linear equations with applications to
    /// flowgraphs").
    ///
    /// It takes O(n³) products and divisions of polynomials that may be far larger than the answer.
    ///
    /// # Errors
    /// If the session is cancelled.
    pub fn lipson(&self, session: &mut Session) -> Result<Solution> {
        let (square, size) = (self.square(), self.determined.len());
        session.enter("eliminating")?;
        let FractionFree { rows, mut largest, .. } =
            FractionFree::new(&square, session)?.ok_or(Error::Inconsistent)?;
        let Some(last) = rows.last() else {
            return Ok(Solution { fractions: Vec::new(), largest_intermediate: Some(0) });
        };
        let (determinant, mut numerators) = (&last[size - 1], vec![last[size].clone(); size]);
        for (i, row) in rows.iter().enumerate().rev().skip(1) {
            session.report()?;
            let negated: Vec<Poly> = row[i + 1..size].iter().map(|entry| -entry).collect();
            let products =
                negated.iter().zip(&numerators[i + 1..]).chain([(&row[size], determinant)]);
            let (numerator, terms) = exact_quotient(products, &row[i])?;
            (numerators[i], largest) = (numerator, largest.max(terms));
        }
        session.enter("cancelling")?;
        let fractions =
            numerators.iter().map(|numerator| lowest_terms(numerator, determinant, session));
        Ok(Solution {
            fractions: fractions.collect::<sparse_interp::Result<_>>()?,
            largest_intermediate: Some(largest),
        })
    }

    /// The independent rows, with the free unknowns as variables on the right-hand side.
    fn square(&self) -> PolyMatrix {
        let (parameters, size) = (self.augmented.variables(), self.determined.len());
        let (variables, places) =
            (parameters + self.free.len(), (0..parameters).collect::<Vec<_>>());
        let mut square = PolyMatrix::zeros(self.augmented.ring(), variables, size, size + 1);
        for (i, &row) in self.rows.iter().enumerate() {
            for (column, entry) in self.augmented.row(row) {
                let (place, mut entry) = (self.place(*column), entry.embedded(variables, &places));
                if (size..size + self.free.len()).contains(&place) {
                    entry = -&(&entry * &entry.power_like(parameters + place - size, 1));
                }
                square.set(i, place.min(size), square.get(i, place.min(size)) + &entry);
            }
        }
        square
    }
}

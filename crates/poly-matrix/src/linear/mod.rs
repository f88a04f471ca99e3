//! Linear systems whose coefficients are polynomials in parameters.

mod black_box;
mod lipson;

use sparse_interp::{Interpolator, Session, interpolate};
use sparse_poly::Poly;
use zp_arith::{Field, Matrix, Recorder, SparseRow, Value};

use crate::{PolyMatrix, Result};

/// A system `A·x = b` that has a solution for general parameters.
#[derive(Clone, Debug)]
pub struct LinearSystem<'a> {
    augmented: &'a PolyMatrix,
    /// As many independent rows as the rank.
    rows: Vec<usize>,
    determined: Vec<usize>,
    free: Vec<usize>,
}

/// The values of the determined unknowns of a [`LinearSystem`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Each numerator and denominator, in lowest terms. Their variables are the parameters,
    /// followed by the free unknowns.
    pub fractions: Vec<(Poly, Poly)>,
    /// For Lipson's algorithm: the most terms of any intermediate polynomial.
    pub largest_intermediate: Option<usize>,
}

impl<'a> LinearSystem<'a> {
    /// Finds the rank and the free unknowns of the matrix `[A | b]` by sparse elimination, or
    /// `None` if there is no solution. As in a reduced echelon form, the last possible unknowns are
    /// free.
    ///
    /// The better of two random images decides; both are unlucky with probability `(degree/2^49)²`.
    pub fn new(augmented: &'a PolyMatrix, session: &mut Session) -> Option<Self> {
        let unknowns = augmented.columns().checked_sub(1)?;
        let eliminate = |()| {
            let field = augmented.ring().evaluation_field(session.random());
            let point = field.random_vector(augmented.variables(), session.random());
            let value = |(column, entry): &(usize, Poly)| {
                (*column, Value::constant(entry.evaluate(&field, &point)))
            };
            let rows: Vec<SparseRow> = (0..augmented.rows())
                .map(|i| augmented.row(i).iter().map(value).collect())
                .collect();
            (field, Recorder::new(field).eliminate(rows, unknowns))
        };
        let images = [(); 2].map(eliminate).into_iter();
        let (field, triangular) =
            images.max_by_key(|(_, t)| (t.pivots().len(), !t.is_consistent()))?;
        session.count_probes(2);
        triangular.is_consistent().then_some(())?;

        let mut is_pivot = vec![false; unknowns];
        triangular.pivots().for_each(|(_, column)| is_pivot[column] = true);
        let kernel_vector = |unit: usize| {
            let mut vector = vec![Value::ZERO; unknowns + 1];
            vector[unit] = Value::ONE;
            triangular.complete_kernel_vector(&mut Recorder::new(field), &mut vector);
            vector[..unknowns].iter().rev().map(|value| value.sample()).collect::<Vec<u64>>()
        };
        let free = last_independent(
            field,
            Matrix::from_rows(unknowns, (0..unknowns).filter(|&j| !is_pivot[j]).map(kernel_vector)),
        );
        let determined =
            (0..unknowns).filter(|unknown| free.binary_search(unknown).is_err()).collect();
        let mut rows: Vec<usize> = triangular.pivots().map(|(row, _)| row).collect();
        rows.sort_unstable();
        Some(Self { augmented, rows, determined, free })
    }

    /// The unknowns that a [`Solution`] gives, ascending.
    pub fn determined(&self) -> &[usize] {
        &self.determined
    }

    /// The unknowns that may take any value, ascending.
    pub fn free(&self) -> &[usize] {
        &self.free
    }

    /// Interpolates the solution in lowest terms from sparse solves modulo primes (Monagan, Sokhi
    /// and Srivastava, "Implementing sparse rational function interpolation in Maple with
    /// application to solving parametric linear systems"). No determinant is ever expanded.
    ///
    /// # Errors
    /// Those of [`interpolate`].
    pub fn interpolate(
        &self,
        interpolator: &dyn Interpolator,
        session: &mut Session,
    ) -> Result<Solution> {
        let fractions =
            interpolate(self, interpolator, self.augmented.ring(), session)?.into_pairs();
        Ok(Solution { fractions, largest_intermediate: None })
    }

    /// The place of a column of `[A | b]` when the determined unknowns come first, and `b` last.
    fn place(&self, column: usize) -> usize {
        let earlier_free = self.free.partition_point(|&free| free < column);
        self.determined.binary_search(&column).unwrap_or(self.determined.len() + earlier_free)
    }
}

/// The unknowns to leave free: the pivots of a kernel basis whose columns are reversed.
fn last_independent(field: Field, mut reversed: Matrix) -> Vec<usize> {
    let pivots = reversed.eliminate(&field, false).pivots;
    let mut free: Vec<usize> =
        pivots.into_iter().map(|(_, column)| reversed.columns() - 1 - column).collect();
    free.sort_unstable();
    free
}

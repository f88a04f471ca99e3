use rayon::prelude::*;
use sparse_interp::Session;
use sparse_poly::Poly;

use super::{Method, size};
use crate::{PolyMatrix, Result};

/// The Samuelson–Berkowitz algorithm, which builds the characteristic polynomials of the leading
/// submatrices: O(n⁴) products, and no division.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Berkowitz {}

impl Method for Berkowitz {
    fn name(&self) -> &str {
        "berkowitz"
    }

    fn determinant(&self, matrix: &PolyMatrix, session: &mut Session) -> Result<Poly> {
        let (size, zero) = (size(matrix)?, matrix.constant(0));
        // The coefficients of det(t·I − A), highest first.
        let mut characteristic = vec![matrix.constant(1)];
        for k in 0..size {
            let row_times = |row: usize, vector: &[Poly]| {
                let products = matrix
                    .row(row)
                    .iter()
                    .filter_map(|(column, entry)| Some((entry, vector.get(*column)?)));
                session
                    .report()
                    .map(|()| Poly::sum_of_products(products).unwrap_or_else(|| zero.clone()))
            };
            let mut toeplitz = vec![matrix.constant(1), -matrix.get(k, k)];
            let mut vector: Vec<Poly> = (0..k).map(|row| matrix.get(row, k).clone()).collect();
            for power in 0..k {
                toeplitz.push(-&row_times(k, &vector)?);
                if power + 1 < k {
                    vector = (0..k)
                        .into_par_iter()
                        .map(|row| row_times(row, &vector))
                        .collect::<sparse_interp::Result<_>>()?;
                }
            }
            let coefficient =
                |i: usize| Poly::sum_of_products(toeplitz[..=i].iter().rev().zip(&characteristic));
            let first = if k + 1 == size { size } else { 0 };
            characteristic = (first..k + 2).into_par_iter().filter_map(coefficient).collect();
            session
                .advance(characteristic.iter().map(Poly::term_count).sum(), Some((k + 1, size)))?;
        }
        let constant = characteristic.pop().unwrap_or(zero);
        Ok(if size % 2 == 1 { -&constant } else { constant })
    }
}

use poly_factor::gcd_all;
use sparse_interp::Session;
use sparse_poly::Poly;

use crate::{PolyMatrix, Result};

impl PolyMatrix {
    /// The matrix with each row, and then each column, divided by its gcd, and those gcds that are
    /// not 1. Their product times the new determinant is the old one.
    ///
    /// # Errors
    /// If the session is cancelled.
    pub fn cleaned(&self, session: &mut Session) -> Result<(Self, Vec<Poly>)> {
        let (mut matrix, mut divisors) = (self.clone(), Vec::new());
        for _ in 0..2 {
            for row in 0..matrix.rows() {
                let common = gcd_all(matrix.row(row).iter().map(|(_, entry)| entry), session)?;
                let Some(common) = common.filter(|common| !common.is_one()) else { continue };
                for (column, entry) in matrix.row(row).to_vec() {
                    matrix.set(
                        row,
                        column,
                        entry.exact_div(&common).ok_or(sparse_interp::Error::Inconsistent)?,
                    );
                }
                divisors.push(common);
            }
            matrix = matrix.transpose();
        }
        Ok((matrix, divisors))
    }
}

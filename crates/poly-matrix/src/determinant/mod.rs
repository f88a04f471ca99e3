//! Exact determinants, by interchangeable methods.

mod minors;

pub use minors::Minors;
use sparse_interp::Session;
use sparse_poly::Poly;

use crate::{Error, PolyMatrix, Result};

/// A way to compute a determinant.
pub trait Method: Send + Sync {
    /// The method's name, for reports.
    fn name(&self) -> &str;

    /// The exact determinant, sign included.
    ///
    /// # Errors
    /// [`Error::NotSquare`], a cancelled session, or a limit of the method.
    fn determinant(&self, matrix: &PolyMatrix, session: &mut Session) -> Result<Poly>;
}

fn size(matrix: &PolyMatrix) -> Result<usize> {
    let (rows, columns) = (matrix.rows(), matrix.columns());
    if rows == columns { Ok(rows) } else { Err(Error::NotSquare(rows, columns)) }
}

#![doc = include_str!("../README.md")]

mod dixon;
mod order;

pub use dixon::{Dixon, cancellation_matrix, dixon_polynomial};
pub use order::elimination_order;
pub use poly_matrix::Session;

use poly_matrix::PolyMatrix;
use sparse_poly::Poly;

/// Why there is no matrix.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The numbers of polynomials and of variables do not fit the construction.
    #[error("eliminating {variables} variables takes {} equations, but there are {equations}", variables + 1)]
    WrongCount {
        /// The number of polynomials.
        equations: usize,
        /// The number of variables to eliminate.
        variables: usize,
    },
    /// A determinant on the way failed.
    #[error(transparent)]
    Matrix(#[from] poly_matrix::Error),
}

/// The result of this crate's constructions.
pub type Result<T> = std::result::Result<T, Error>;

/// A way to build a resultant matrix.
pub trait Construction: Send + Sync {
    /// The construction's name, for reports.
    fn name(&self) -> &str;

    /// The matrix that eliminates `variables`, in this order, from one more polynomial than that.
    ///
    /// # Errors
    /// [`Error::WrongCount`], a cancelled session, or a limit of the construction.
    fn build(
        &self,
        polynomials: &[Poly],
        variables: &[usize],
        session: &mut Session,
    ) -> Result<ResultantMatrix>;
}

/// A matrix that sends the vector of its columns' monomials to 0 at every solution of a system.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ResultantMatrix {
    /// The entries, in the system's variables, of which the eliminated ones do not occur.
    pub matrix: PolyMatrix,
    /// For each column, the exponents of the eliminated variables, in the order of elimination.
    pub columns: Vec<Vec<u32>>,
    /// The same for the rows, if the transpose has the property too.
    pub rows: Option<Vec<Vec<u32>>>,
}

impl ResultantMatrix {
    /// A matrix with the monomials of its columns.
    pub fn new(matrix: PolyMatrix, columns: Vec<Vec<u32>>) -> Self {
        Self { matrix, columns, rows: None }
    }
}

fn check_count(polynomials: &[Poly], variables: &[usize]) -> Result<()> {
    let (equations, variables) = (polynomials.len(), variables.len());
    if equations == variables + 1 {
        Ok(())
    } else {
        Err(Error::WrongCount { equations, variables })
    }
}

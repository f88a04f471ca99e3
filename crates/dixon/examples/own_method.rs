//! Eliminates with a determinant method from outside the library.
#![allow(clippy::print_stdout)]

use dixon::poly_matrix::determinant::Method;
use dixon::poly_matrix::{self, PolyMatrix, Session};
use dixon::{Options, Poly, System};

/// Laplace's expansion along the rows.
struct Laplace;

fn expand(matrix: &PolyMatrix, columns: &[usize], session: &Session) -> poly_matrix::Result<Poly> {
    session.report()?;
    let (row, mut sum) =
        (matrix.rows() - columns.len(), matrix.constant(columns.is_empty().into()));
    for (place, &column) in columns.iter().enumerate() {
        let others = [&columns[..place], &columns[place + 1..]].concat();
        let term = matrix.get(row, column) * &expand(matrix, &others, session)?;
        sum = if place % 2 == 0 { &sum + &term } else { &sum - &term };
    }
    Ok(sum)
}

impl Method for Laplace {
    fn name(&self) -> &str {
        "laplace"
    }

    fn determinant(&self, matrix: &PolyMatrix, session: &mut Session) -> poly_matrix::Result<Poly> {
        expand(matrix, &Vec::from_iter(0..matrix.columns()), session)
    }
}

fn main() -> dixon::Result<()> {
    let system: System = "eliminate: x\nx^3 + p*x + q, 3*x^2 + p".parse()?;
    let answer = dixon::eliminate(&system, &Options::default().with_determinant(Laplace))?;
    for factor in &answer.factors {
        println!("{}, by {}", factor.polynomial.display(system.names()), answer.stats.method);
    }
    Ok(())
}

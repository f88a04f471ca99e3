//! Times each determinant method on the symmetric 7 × 7 Toeplitz matrix.
#![allow(clippy::print_stdout)]

use std::time::Instant;

use poly_matrix::determinant::{Bareiss, Berkowitz, Edf, Interpolation, Method, Minors};
use poly_matrix::{PolyMatrix, Session};
use sparse_poly::{Poly, Ring};

fn main() -> poly_matrix::Result<()> {
    const SIZE: usize = 7;
    let zero = Poly::zero(Ring::Integers, SIZE);
    let rows = (0..SIZE).map(|i| (0..SIZE).map(|j| zero.power_like(i.abs_diff(j), 1)).collect());
    let matrix = PolyMatrix::from_rows(Ring::Integers, SIZE, rows.collect());
    let methods: [&dyn Method; 5] = [
        &Minors::default(),
        &Berkowitz::default(),
        &Bareiss::default(),
        &Edf::default(),
        &Interpolation::default(),
    ];
    for method in methods {
        let start = Instant::now();
        let terms = method.determinant(&matrix, &mut Session::new(0))?.term_count();
        println!("{:<14} {terms} terms in {:.1?}", method.name(), start.elapsed());
    }
    Ok(())
}

//! Compares the sizes of the matrices that eliminate x, y and z from one system.
#![allow(clippy::print_stdout)]

use resultant_matrices::{Construction, Dixon, Hybrid, Macaulay, Session};
use sparse_poly::Parser;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let parser = Parser::new(&["x", "y", "z", "a"]);
    let equations = ["x^2 + y^2 - 1", "y^2 + z^2 - a", "x*z - 2", "x + y + z"]
        .map(|text| parser.polynomial(text));
    let system = equations.into_iter().collect::<Result<Vec<_>, _>>()?;
    let constructions: [&dyn Construction; 3] =
        [&Dixon::default(), &Hybrid::default(), &Macaulay::default()];
    for construction in constructions {
        let matrix = construction.build(&system, &[0, 1, 2], &mut Session::new(0))?.matrix;
        println!("{:<9} {} × {}", construction.name(), matrix.rows(), matrix.columns());
    }
    Ok(())
}

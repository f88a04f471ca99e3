//! Factors the polynomial in the first argument.
#![allow(clippy::print_stdout)]

use poly_factor::{Session, factor};
use sparse_poly::{Parser, names_in};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::env::args().nth(1).unwrap_or_else(|| "(x^6 - y^6)*(x + y)".to_owned());
    let names: Vec<String> = names_in(&text)?.into_iter().map(|(name, _)| name).collect();
    for factor in factor(&Parser::new(&names).polynomial(&text)?, &mut Session::new(0))? {
        println!("({})^{}", factor.polynomial.display(&names), factor.multiplicity);
    }
    Ok(())
}

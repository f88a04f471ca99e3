//! Helpers that the test files share.
#![allow(dead_code)]

use dixon::sparse_poly::Parser;
use dixon::{Eliminant, Options, Poly, System};

pub(crate) fn fixture(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../fixtures/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

pub(crate) fn run(text: &str, options: &Options) -> (System, Eliminant) {
    let system: System = text.parse().unwrap();
    let answer = dixon::eliminate(&system, options).unwrap();
    (system, answer)
}

pub(crate) fn polynomial(system: &System, text: &str) -> Poly {
    Parser::new(system.names()).polynomial(text).unwrap().over(system.equations()[0].ring())
}

pub(crate) fn polynomials(answer: &Eliminant) -> Vec<Poly> {
    answer.factors.iter().map(|factor| factor.polynomial.clone()).collect()
}

pub(crate) fn has_factor(answer: &Eliminant, factor: &Poly) -> bool {
    answer.factors.iter().any(|found| found.polynomial.exact_div(factor).is_some())
}

/// A2 of Example 1 in Jinadu and Monagan, "An interpolation algorithm for computing Dixon
/// resultants".
pub(crate) const ROBOT_A2: &str = "
    (al^2*l1^2 + 2*al^2*l1*x - al^2*l2^2 - 2*al^2*l2*l3 - al^2*l3^2 + al^2*x^2 + al^2*y^2 + l1^2 + 2*l1*x - l2^2
     + 2*l2*l3 - l3^2 + x^2 + y^2)*t1^2 + (-4*al^2*l1*y - 4*l1*y)*t1 + al^2*l1^2 - 2*al^2*l1*x - al^2*l2^2
    - 2*al^2*l2*l3 - al^2*l3^2 + al^2*x^2 + al^2*y^2 + l1^2 - 2*l1*x - l2^2 + 2*l2*l3 - l3^2 + x^2 + y^2";

//! The Dixon matrix against its definition.

use poly_matrix::determinant::{Method, Minors};
use resultant_matrices::*;
use sparse_poly::Parser;

/// Example 5 of Jinadu and Monagan, "An interpolation algorithm for computing Dixon resultants".
#[test]
fn the_triangle_example() {
    let parser = Parser::new(&["x1", "x2", "x3", "y1", "y2", "y3"]);
    let system = ["x2^2 + x3^2 - y3^2", "(x2 - y1)^2 + x3^2 - y2^2", "-x3*y1 + 2*x1"]
        .map(|t| parser.polynomial(t).unwrap());
    let (wide, session) =
        (Parser::new(&["x1", "x2", "x3", "y1", "y2", "y3", "b2", "b3"]), &mut Session::new(0));
    assert_eq!(
        cancellation_matrix(&system, &[1, 2]).unwrap().get(1, 1),
        &wide.polynomial("x2 - 2*y1 + b2").unwrap()
    );
    let delta = "y1*(-2*x2*y1 + y1^2 - y2^2 + y3^2)*b2 + y1*(x2*y1^2 - x2*y2^2 + x2*y3^2 - 2*y1*y3^2 + 4*x1*x3) + y1*(-2*x3*y1 + 4*x1)*b3";
    let found = dixon_polynomial(&system, &[1, 2], session).unwrap();
    assert_eq!(found.primitive(), wide.polynomial(delta).unwrap().primitive());
    let matrix = Dixon::default().build(&system, &[1, 2], session).unwrap().matrix;
    let resultant =
        "2*y1^4*(16*x1^2 + y1^4 - 2*y1^2*y2^2 - 2*y1^2*y3^2 + y2^4 - 2*y2^2*y3^2 + y3^4)";
    let determinant = Minors::default().determinant(&matrix, session).unwrap();
    assert!([determinant.clone(), -&determinant].contains(&parser.polynomial(resultant).unwrap()));
    assert_eq!(
        Dixon::default().build(&system, &[1], session),
        Err(Error::WrongCount { equations: 3, variables: 1 })
    );
}

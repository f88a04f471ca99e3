//! The constructions and resultants against each other.

use poly_matrix::determinant::Bareiss;
use proptest::prelude::*;
use resultant_matrices::*;
use sparse_interp::Auto;
use sparse_poly::{Parser, Poly, Ring};
use zp_arith::Random;

fn polynomial(random: &mut Random, degrees: &[u64], terms: usize) -> Poly {
    let term = |_| {
        (
            degrees.iter().map(|&d| random.below(d + 1) as u32).collect::<Vec<_>>(),
            random.below(19) as i64 - 9,
        )
    };
    Poly::from_terms(Ring::Integers, degrees.len(), (0..terms).map(term))
}

fn macaulay(polynomials: &[Poly], variables: &[usize]) -> Result<Poly> {
    Macaulay::resultant(
        polynomials,
        variables,
        &degrees_in(polynomials, variables),
        &Auto::default(),
        &mut Session::new(0),
    )
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn frdixon_equals_the_direct_matrix(seed: u64, count in 1usize..4, terms in 1usize..6) {
        let (random, session) = (&mut Random::new(seed), &mut Session::new(seed));
        let system: Vec<Poly> =
            (0..=count).map(|_| polynomial(random, &[2, 1, 3, 2], terms)).collect();
        let mut variables = [0, 1, 2, 3];
        random.shuffle(&mut variables);
        let direct = Dixon::default().build(&system, &variables[..count], session).unwrap();
        for recursive in [FrDixon::default(), FrDixon::original()] {
            prop_assert_eq!(
                &recursive.build(&system, &variables[..count], session).unwrap(),
                &direct
            );
        }
    }

    #[test]
    fn resultants_are_sylvester_determinants(seed: u64, m in 0u64..5, n in 0u64..5) {
        let (random, session) = (&mut Random::new(seed), &mut Session::new(seed));
        let [f, g] = [m, n].map(|degree| polynomial(random, &[degree, 1, 1], 4));
        let expected = resultant_by(&f, &g, 0, &Bareiss::default(), session).unwrap();
        prop_assert_eq!(&resultant(&f, &g, 0, session).unwrap(), &expected);
        if f.degree(0) * g.degree(0) > 0 {
            prop_assert_eq!(macaulay(&[f, g], &[0]).unwrap(), expected);
        }
    }

    /// Sparse factors make Macaulay's minor vanish.
    #[test]
    fn macaulays_resultant_is_multiplicative(seed: u64) {
        let random = &mut Random::new(seed);
        let [f, g, a, b] = [(); 4].map(|()| polynomial(random, &[1, 1, 1], 2));
        if let [Ok(left), Ok(right)] =
            [&a, &b].map(|last| macaulay(&[f.clone(), g.clone(), last.clone()], &[0, 1]))
        {
            prop_assert_eq!(macaulay(&[f, g, &a * &b], &[0, 1]).unwrap(), &left * &right);
        }
    }
}

#[test]
fn high_degrees_take_the_euclidean_path() {
    let parser = Parser::new(&["x", "a"]);
    let [f, g, expected] = ["x^1001 - a", "x^1000 - 2", "a^1000 - 2^1001"]
        .map(|text| parser.polynomial(text).unwrap());
    assert_eq!(resultant(&f, &g, 0, &mut Session::new(0)).unwrap(), expected);
}

/// Example 1 of Deng, Qi, Tang and Duan.
#[test]
fn the_heuristic_takes_the_variable_in_fewest_polynomials() {
    let parser = Parser::new(&["x1", "x2", "x3"]);
    let system = [
        "-3*x3^2 - x1*x2*x3 + x1^2*x2 + 9*x2*x3",
        "x2*x3^2 - 3*x2^2 - x3 + 5*x2 + 11",
        "-x2^2*x3 - 7*x1*x2 - x3^2 + 2*x2 - 9",
        "-x2*x3^2 - x2*x3 - x2^2 + x3",
    ];
    let system = system.map(|text| parser.polynomial(text).unwrap());
    let reduced =
        Hybrid::default().with_steps(1).reduce(&system, &[2, 1, 0], &mut Session::new(0)).unwrap();
    let printed = "x2^5*x3^2 + 7*x2^4*x3^2 + 2*x2^3*x3^3 - 4*x2^4*x3 + 7*x2^2*x3^3 + x2*x3^4 + 445*x2^3*x3 - 151*x2^2*x3^2
        + 4*x2^3 + 63*x2^2*x3 + 18*x2*x3^2 - 36*x2^2 + 81*x2";
    assert_eq!(
        (reduced.eliminated, &reduced.polynomials[2]),
        (vec![0], &parser.polynomial(printed).unwrap())
    );
}

#[test]
fn a_common_factor_is_dropped_and_reported() {
    let parser = Parser::new(&["x", "a"]);
    let system =
        ["(x - 1)*(x - a)", "(x - 1)*(x + 2)"].map(|text| parser.polynomial(text).unwrap());
    let built = Successive::default().build(&system, &[0], &mut Session::new(0)).unwrap();
    assert_eq!(
        (built.matrix.get(0, 0), built.complete),
        (&parser.polynomial("a + 2").unwrap(), false)
    );
}

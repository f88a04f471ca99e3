//! Factors that are planted, over the integers and over small and large primes.

use poly_factor::*;
use proptest::prelude::*;
use sparse_poly::{Integer, Parser, Poly, Ring};
use zp_arith::{Field, Random};

fn ring() -> impl Strategy<Value = Ring> {
    let moduli = vec![0, 0, 0, 2, 3, 127, (1 << 61) - 1];
    prop::sample::select(moduli).prop_map(|p| Field::new(p).map_or(Ring::Integers, Ring::Field))
}

/// Three distinct irreducible polynomials: each has one term that holds a variable, to the first
/// power, and a constant term.
fn irreducibles(ring: Ring, variables: usize, random: &mut Random) -> [Poly; 3] {
    loop {
        let found = [(); 3].map(|()| {
            let special = random.below(variables as u64) as usize;
            let terms = (0..2 + random.below(4)).map(|term| {
                let exponent = |v| {
                    if v == special || term == 0 {
                        u32::from(term == 1)
                    } else {
                        random.below(3) as u32
                    }
                };
                let exponents: Vec<u32> = (0..variables).map(exponent).collect();
                (
                    exponents,
                    Integer::from(random.below(41) as i64 - 20).pow(1 + random.below(9) as u32),
                )
            });
            (Poly::from_terms(ring, variables, terms.collect::<Vec<_>>()).primitive(), special)
        });
        let valid = |(f, special): &(Poly, usize)| {
            f.degree(*special) == 1 && f.terms().any(|(e, _)| e.iter().all(|&e| e == 0))
        };
        if found.iter().all(valid) && (0..3).all(|i| found[i].0 != found[(i + 1) % 3].0) {
            return found.map(|(f, _)| f);
        }
    }
}

fn product(factors: &[Factor]) -> Option<Poly> {
    factors
        .iter()
        .map(|factor| factor.polynomial.pow(factor.multiplicity as u32))
        .reduce(|a, b| &a * &b)
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(48))]

    #[test]
    fn gcds_are_the_planted_ones(seed: u64, ring in ring(), variables in 2usize..6) {
        let [a, b, c] = irreducibles(ring, variables, &mut Random::new(seed));
        let (session, common) = (&mut Session::new(seed), &(&c * &b) * &a.power_like(0, 2));
        prop_assert_eq!(gcd(&(&common * &a), &(&common * &c), session).unwrap(), common);
        prop_assert!(gcd(&a, &(&b * &c), session).unwrap().is_one());
    }

    #[test]
    fn multiplicities_are_the_planted_ones(seed: u64, ring in ring(), variables in 2usize..5) {
        let [a, b, c] = irreducibles(ring, variables, &mut Random::new(seed));
        let found = square_free(&(&(&a * &b.pow(2)) * &c.pow(3)), &mut Session::new(seed)).unwrap();
        prop_assert_eq!(found.len(), 3);
        prop_assert!(
            [Factor::new(a, 1), Factor::new(b, 2), Factor::new(c, 3)]
                .iter()
                .all(|f| found.contains(f))
        );
    }

    #[test]
    fn irreducible_factors_are_the_planted_ones(seed: u64, ring in ring(), variables in 2usize..5) {
        let [a, b, c] = irreducibles(ring, variables, &mut Random::new(seed));
        let found = factor(&(&(&a * &b) * &c), &mut Session::new(seed)).unwrap();
        prop_assert_eq!(found.len(), 3);
        prop_assert!([a, b, c].into_iter().all(|f| found.contains(&Factor::new(f, 1))));
    }

    #[test]
    fn coprime_bases_rebuild_their_polynomials(seed: u64, ring in ring()) {
        let [a, b, c] = irreducibles(ring, 3, &mut Random::new(seed));
        let polynomials = [&(&a * &b) * &c, &a * &b.pow(2), &(&a.pow(2) * &b.pow(2)) * &c];
        let basis = coprime_basis(&polynomials, &mut Session::new(seed)).unwrap();
        prop_assert_eq!(basis.len(), 3);
        for (index, polynomial) in polynomials.into_iter().enumerate() {
            let factors: Vec<Factor> = basis
                .iter()
                .map(|(f, exponents)| Factor::new(f.clone(), exponents[index]))
                .collect();
            prop_assert_eq!(product(&factors), Some(polynomial));
        }
    }
}

#[test]
fn integer_contents_and_zeros_count() {
    let parser = Parser::new(&["x", "y"]);
    for case in [
        ["-6*x*y", "4*x^2", "2*x"],
        ["0", "-2*x - 4", "2*x + 4"],
        ["0", "0", "0"],
        ["6", "9*y + 3", "3"],
    ] {
        let [a, b, expected] = case.map(|text| parser.polynomial(text).unwrap());
        assert_eq!(gcd(&a, &b, &mut Session::new(0)).unwrap(), expected);
    }
}

#[test]
fn powers_of_the_characteristic_do_not_hide() {
    let (parser, field) = (Parser::new(&["x", "y"]), Field::new(3).unwrap());
    let [whole, cubed, simple] = ["(x^3 + y^3 + 1)*(x^3 + y)", "x + y + 1", "x^3 + y"]
        .map(|t| parser.polynomial(t).unwrap().over(field));
    assert_eq!(
        square_free(&whole, &mut Session::new(0)).unwrap(),
        [Factor::new(simple, 1), Factor::new(cubed, 3)]
    );
}

#[test]
fn classical_hard_cases_have_the_known_number_of_factors() {
    let cases = [
        (0, "x^105 - 1", 8),
        (0, "x^64 + 1", 1),
        (0, "x^8 - 40*x^6 + 352*x^4 - 960*x^2 + 576", 1),
        (0, "(x^4 - 10*x^2 + 1)*(1000003*x^2 + 7)*(x^4 + 1)", 3),
        (0, "x^12 - y^12", 6),
        (0, "x^4 + y^4", 1),
        (0, "(x^2 - y - z)^2 - 4*y*z", 1),
        (0, "(x^2*y + z^2)^2 - (y^2 + x*z^2 + 1)^2", 2),
        (5, "x^2 + y^2", 2),
        (7, "x^2 + y^2", 1),
        (2, "(x^2 + x*y + y^2)*(x^2 + y)*(y^2 + x)", 3),
        (3, "x^9 - x", 6),
        (257, "x^4 - 3*y^4*z^8", 1),
    ];
    for (modulus, text, count) in cases {
        let ring = Field::new(modulus).map_or(Ring::Integers, Ring::Field);
        let polynomial =
            Parser::new(&["x", "y", "z"]).polynomial(text).unwrap().over(ring).primitive();
        let found = factor(&polynomial, &mut Session::new(0)).unwrap();
        assert_eq!(
            (found.len(), product(&found)),
            (count, Some(polynomial)),
            "{text} modulo {modulus}"
        );
    }
}

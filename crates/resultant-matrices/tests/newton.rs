//! Newton matrices against dense linear algebra, and sparse resultants against the classical ones.

use newton_polytope::Support;
use proptest::prelude::*;
use resultant_matrices::newton::*;
use resultant_matrices::{Macaulay, Session, degrees_in, resultant};
use sparse_interp::Auto;
use sparse_poly::{Parser, Poly, Ring};
use zp_arith::{Matrix, Random, UniPoly, primes};

fn points(random: &mut Random, count: u64) -> Support {
    Support::new(
        (0..=random.below(count))
            .map(|_| vec![random.below(4) as i64 - 1, random.below(3) as i64])
            .collect::<Vec<_>>(),
    )
    .unwrap()
}

/// Any multiples of three supports in the plane: tall or wide, and often rank-deficient.
fn random_layout(random: &mut Random) -> Layout {
    let supports = (0..3).map(|_| points(random, 5)).collect();
    Layout::new(supports, (0..3).map(|_| points(random, 40).points().to_vec()).collect())
}

fn sparse(polynomials: &[Poly], variables: &[usize]) -> Poly {
    let [division, gcd] = [SparseMethod::Division, SparseMethod::Gcd].map(|method| {
        sparse_resultant(
            polynomials,
            variables,
            method,
            &Auto::default(),
            &mut Session::new(method as u64),
        )
        .unwrap()
        .0
    });
    assert_eq!(division, gcd);
    division
}

fn generic(supports: &[&[[u32; 2]]]) -> Vec<Poly> {
    let (count, mut next) = (2 + supports.iter().map(|support| support.len()).sum::<usize>(), 2..);
    let mut term = |monomial: &[u32; 2]| {
        let own = next.next();
        (
            Vec::from_iter(
                (0..count).map(|v| monomial.get(v).copied().unwrap_or(u32::from(Some(v) == own))),
            ),
            1,
        )
    };
    supports
        .iter()
        .map(|support| Poly::from_terms(Ring::Integers, count, support.iter().map(&mut term)))
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(32))]

    #[test]
    fn operators_match_the_dense_matrix(seed: u64) {
        let random = &mut Random::new(seed);
        let (layout, field) = (random_layout(random), primes::random(random));
        let coefficients = layout.random_coefficients(field, random);
        let dense = layout.dense(&coefficients);
        let (x, v) = (
            field.random_vector(dense.columns(), random),
            field.random_vector(dense.rows(), random),
        );
        let times = |vector: &[u64], matrix: &Matrix| {
            Matrix::from_rows(vector.len(), [vector]).mul(matrix, &field).row(0).to_vec()
        };
        for product in [Product::Sparse, Product::Structured] {
            let operator = QuasiToeplitz::new(&layout, field, &coefficients, product, random);
            prop_assert_eq!(operator.apply(&x), times(&x, &dense.transpose()));
            prop_assert_eq!(operator.apply_transposed(&v), times(&v, &dense));
            prop_assert_eq!(wiedemann::rank(&operator, random), dense.rank(&field));
            if let Some(square) = Squared::new(&operator, random) {
                let unit = |j: usize| Vec::from_iter((0..x.len()).map(|i| u64::from(i == j)));
                let written = Matrix::from_rows(
                    x.len(),
                    (0..x.len()).map(|j| square.apply_transposed(&unit(j))),
                );
                prop_assert_eq!(square.apply(&x), times(&x, &written.transpose()));
                prop_assert_eq!(
                    wiedemann::determinant(&square, random),
                    Some(written.determinant(&field))
                );
            }
        }
    }

    /// Coefficients of ±1 give many repeated singular values.
    #[test]
    fn the_numerical_rank_is_the_exact_one(seed: u64) {
        let random = &mut Random::new(seed);
        let (layout, field) = (random_layout(random), primes::random(random));
        let signs: Vec<Vec<i64>> = layout
            .random_coefficients(field, random)
            .iter()
            .map(|all| all.iter().map(|c| (c % 2 * 2) as i64 - 1).collect())
            .collect();
        let rank = layout
            .dense(
                &signs
                    .iter()
                    .map(|all| all.iter().map(|&c| field.reduce_signed(c)).collect())
                    .collect::<Vec<_>>(),
            )
            .rank(&field);
        let real = lanczos::RealOperator::new(
            &layout,
            signs.iter().map(|all| all.iter().map(|&c| c as f64).collect()).collect(),
        );
        prop_assert_eq!(real.numerical_rank(1e-5, random), rank);
        prop_assert_eq!(real.is_rank_deficient(1e-5, 200, random), rank < layout.columns().len());
    }

    #[test]
    fn products_on_a_support_match_the_direct_ones(seed: u64) {
        let random = &mut Random::new(seed);
        let field = primes::random(random);
        let [f, g] = [(); 2].map(|()| {
            Poly::from_terms(
                field,
                3,
                (0..20).map(|_| ([(); 3].map(|()| random.below(5) as u32), field.random(random))),
            )
        });
        let product = &f * &g;
        prop_assert_eq!(multiply_on_support(&f, &g, &f, field, random), None);
        prop_assert_eq!(
            multiply_on_support(&f, &g, &(&product + &f), field, random),
            Some(product)
        );
    }

    /// With all monomials present, the sparse resultant is the classical one.
    #[test]
    fn dense_supports_give_the_classical_resultants(seed: u64, degrees in prop::collection::vec(1u32..3, 2..4)) {
        let (random, variables) = (&mut Random::new(seed), &[0, 1][..degrees.len() - 1]);
        let monomials = |d: u32| {
            (0..=d).flat_map(move |i| {
                (0..=(d - i) * (variables.len() as u32 - 1)).map(move |j| [i, j])
            })
        };
        let system: Vec<Poly> = degrees
            .iter()
            .map(|&d| {
                Poly::from_terms(
                    Ring::Integers,
                    2,
                    monomials(d).map(|m| (m, [-1, 1, 1, 2][random.below(4) as usize])),
                )
            })
            .collect();
        let classical = Macaulay::resultant(
            &system,
            variables,
            &degrees_in(&system, variables),
            &Auto::default(),
            &mut Session::new(0),
        )
        .unwrap();
        prop_assert!([-&classical, classical].contains(&sparse(&system, variables)));
    }
}

#[test]
fn generic_resultants_have_the_known_terms() {
    let canny_emiris = generic(&[
        &[[0, 0], [1, 1], [2, 1], [1, 0]],
        &[[0, 1], [2, 2], [2, 1], [1, 0]],
        &[[0, 0], [0, 1], [1, 1], [1, 0]],
    ]);
    assert_eq!(sparse(&canny_emiris, &[0, 1]).term_count(), 319);
    assert_eq!(
        sparse(&generic(&[&[[0, 0], [1, 0], [0, 1], [1, 1]][..]; 3]), &[0, 1]).term_count(),
        66
    );
}

#[test]
fn specializations_on_which_every_determinant_vanishes() {
    let parser = Parser::new(&["x", "y", "a"]);
    let system = |texts: [&str; 3]| texts.map(|text| parser.polynomial(text).unwrap());
    assert!(
        sparse(&system(["1 + x + y + x*y", "2 + 2*x + 2*y + 2*x*y", "a + x + y + x*y"]), &[0, 1])
            .is_zero()
    );
    let quadrics =
        system(["x^2 + x*y + y^2 + x + y + 1", "x^2 + x*y + y^2 + x + y + a", "x + 2*y + 1"]);
    assert_eq!(sparse(&quadrics, &[0, 1]).primitive(), parser.polynomial("(a - 1)^2").unwrap());
}

#[test]
fn a_hidden_variable_gives_a_multiple_of_the_resultant() {
    let (parser, session) = (Parser::new(&["x", "u"]), &mut Session::new(0));
    let system = ["x^3 + u*x + 2", "u*x^2 - x + u^2"].map(|text| parser.polynomial(text).unwrap());
    let layout = Newton::default()
        .layout(&system.each_ref().map(|f| Support::of(f, &[0]).unwrap()), session)
        .unwrap();
    let field = primes::random(session.random());
    let in_u = |f: &Poly| f.univariate_image(&field, 1, &[1, 1]);
    let coefficients: Vec<Vec<UniPoly>> = system
        .iter()
        .map(|f| f.collect_in(&[0]).iter().rev().map(|term| in_u(&term.1)).collect())
        .collect();
    let determinant =
        wiedemann::hidden_determinant(&layout, &coefficients, session.random()).unwrap();
    assert_eq!(
        determinant.monic(),
        in_u(&resultant(&system[0], &system[1], 0, session).unwrap()).monic()
    );
}

/// The first row of Table 2 of Emiris and Pan: type (2, 1, 1; 2, 1, 1).
#[test]
fn every_rank_test_builds_a_small_multihomogeneous_matrix() {
    let points = (0..36)
        .map(|i| vec![i % 3, i / 3 % 3, i / 9 % 2, i / 18])
        .filter(|point| point[0] + point[1] <= 2);
    let supports = vec![Support::new(points).unwrap(); 5];
    for test in [RankTest::Dense, RankTest::Wiedemann, RankTest::Lanczos] {
        let layout =
            Newton::default().with_rank_test(test).layout(&supports, &mut Session::new(0)).unwrap();
        assert_eq!(layout.resultant_degrees(), [48; 5]);
        assert!(layout.columns().len() <= 325, "{} columns", layout.columns().len());
    }
}

//! Arithmetic against evaluation, over every kind of coefficient and width of monomial.

use proptest::prelude::*;
use sparse_poly::{Integer, Parser, Poly, Ring, record_all};
use zp_arith::{Field, Matrix, Random, Recorder};

/// Three random polynomials of one shape, with a field and a point to evaluate them.
fn sample(seed: u64, terms: u64) -> ([Poly; 3], Field, Vec<u64>) {
    let random = &mut Random::new(seed);
    let mut pick = |choices: &[u64]| choices[random.below(choices.len() as u64) as usize];
    let (variables, degree) = (pick(&[0, 1, 3, 9, 30, 150]) as usize, pick(&[2, 4, 100, 1 << 20]));
    let (size, modulus) = (pick(&[1, 3, 6, 20]) as u32, pick(&[0, 0, 2, (1 << 63) - 25]));
    let ring = Field::new(modulus).map_or(Ring::Integers, Ring::Field);
    let field = ring.evaluation_field(random);
    let polynomials = [(); 3].map(|()| {
        let terms = (0..random.below(terms)).map(|_| {
            let exponents: Vec<u32> = (0..variables).map(|_| random.below(degree) as u32).collect();
            (exponents, Integer::from(random.below(2001) as i64 - 1000).pow(size))
        });
        Poly::from_terms(ring, variables, terms.collect::<Vec<_>>())
    });
    (polynomials, field, field.random_vector(variables, random))
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(200))]

    #[test]
    fn operations_commute_with_evaluation(seed: u64) {
        let ([a, b, c], field, point) = sample(seed, 14);
        let at = |f: &Poly| f.evaluate(&field, &point);
        prop_assert_eq!(at(&(&(&a * &b) - &c)), field.sub(field.mul(at(&a), at(&b)), at(&c)));
        prop_assert_eq!(at(&a.pow(3)), field.pow(at(&a), 3));
        prop_assert_eq!(Poly::sum_of_products([(&a, &b), (&a, &c)]), Some(&a * &(&b + &c)));
        prop_assert!((&a + &-&a).is_zero());
    }

    #[test]
    fn division_undoes_multiplication(seed: u64) {
        let ([a, b, _], ..) = sample(seed, 14);
        let product = &a * &b;
        prop_assert_eq!(product.exact_div(&b), (!b.is_zero()).then_some(a));
        prop_assert!(b.is_constant() || (&product + &b.constant_like(1)).exact_div(&b).is_none());
    }

    #[test]
    fn derivatives_obey_the_product_rule(seed: u64) {
        let ([a, b, _], ..) = sample(seed, 8);
        if let Some(x) = a.variables().checked_sub(1) {
            prop_assert_eq!(
                (&a * &b).derivative(x),
                &(&a.derivative(x) * &b) + &(&a * &b.derivative(x))
            );
        }
    }

    #[test]
    fn printing_and_parsing_round_trip(seed: u64) {
        let ([a, ..], ..) = sample(seed, 14);
        let styles =
            |i: usize| [format!("x{i}"), format!("c[{i},2]"), format!("θ_({i})"), format!("e{i}₂")];
        let names: Vec<String> = (0..a.variables()).map(|i| styles(i)[i % 4].clone()).collect();
        if a.degrees().iter().all(|&degree| degree <= 1_000_000) {
            let read = Parser::new(&names).polynomial(&a.display(&names).to_string()).unwrap();
            prop_assert_eq!(read.over(a.ring()), a);
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(24))]

    #[test]
    fn compiled_evaluation_matches_direct(seed: u64) {
        let (polynomials, field, point) = sample(seed, 600);
        let mut recorder = Recorder::new(field);
        let inputs = recorder.inputs(&field.random_vector(point.len(), &mut Random::new(!seed)));
        let outputs = record_all(&mut recorder, &polynomials, &inputs);
        let (values, _) =
            recorder.compile(&outputs).run(&Matrix::from_fn(point.len(), 1, |i, _| point[i]));
        prop_assert_eq!(values.column(0), polynomials.map(|f| f.evaluate(&field, &point)));
    }
}

#[test]
fn integers_cross_the_word_boundary() {
    let least = Integer::from(i64::MIN);
    assert_eq!((-&least).to_string(), "9223372036854775808");
    assert_eq!(least.exact_div(&(-1).into()), Some(-&least));
    assert_eq!(least.gcd(&least), -&least);
    assert_eq!((&(&least - &Integer::ONE) + &Integer::ONE).to_i64(), Some(i64::MIN));
}

#[test]
fn substitution_clears_the_denominator() {
    let parser = Parser::new(&["x", "y"]);
    let [f, top, bottom, expected] =
        ["x^2 + x*y + 1", "y", "y + 1", "y^2 + y^2*(y + 1) + (y + 1)^2"]
            .map(|t| parser.polynomial(t).unwrap());
    assert_eq!(f.substitute(0, &top, &bottom), expected);
}

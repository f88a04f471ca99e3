//! Numeric solutions against exact ones.

mod common;

use common::*;
use dixon::zp_arith::Random;
use dixon::{Complex64, ErrorKind, Options, Solutions, System};
use proptest::prelude::*;

fn solve(text: &str) -> dixon::Result<Solutions> {
    dixon::solve(&text.parse::<System>()?, &Options::default())
}

fn assert_solutions(text: &str, expected: &[&[f64]]) {
    let solutions = solve(text).unwrap().solutions;
    assert_eq!(solutions.len(), expected.len(), "{text}");
    for (solution, expected) in solutions.iter().zip(expected) {
        let close = solution
            .values
            .iter()
            .zip(*expected)
            .all(|(z, &x)| (z - Complex64::from(x)).norm() <= 1e-9 * x.abs());
        assert!(close && solution.is_real(), "{text}: {solutions:?}");
    }
}

#[test]
fn the_cyclic_roots_are_all_found() {
    for (name, count, real) in [("cyclic5.sys", 70, 10), ("cyclic6.sys", 156, 24)] {
        let system: System = fixture(name).parse().unwrap();
        let solutions = dixon::solve(&system, &Options::default()).unwrap().solutions;
        assert_eq!(
            (solutions.len(), solutions.iter().filter(|s| s.is_real()).count()),
            (count, real)
        );
        assert!(solutions.iter().all(|solution| solution.residual < 1e-10));
        assert_eq!(
            dixon::mixed_volume(&system, &Options::default()).unwrap(),
            (count as u64).into()
        );
    }
}

#[test]
fn special_solutions_are_found_once() {
    assert_solutions("x^2 - 2", &[&[-std::f64::consts::SQRT_2], &[std::f64::consts::SQRT_2]]);
    assert_solutions("x*y, x + y - 1", &[&[0.0, 1.0], &[1.0, 0.0]]);
    assert_solutions("x^2 - 1, y^2 - 4", &[&[-1.0, -2.0], &[-1.0, 2.0], &[1.0, -2.0], &[1.0, 2.0]]);
    assert_solutions("x^2, y^3", &[&[0.0, 0.0]]);
    assert_solutions("(x - 1)^3*(x - 3), (y - x)^2", &[&[1.0, 1.0], &[3.0, 3.0]]);
    assert_solutions("x^2 + y^2 = 25, (x - 6)^2 + y^2 = 25", &[&[3.0, -4.0], &[3.0, 4.0]]);
    assert_solutions("nonzero: x\nx*(x - 2), y*(y - x) + x - 2", &[&[2.0, 0.0], &[2.0, 2.0]]);
    assert_solutions("at: a = 1/4\nx - a, 1/y = x", &[&[0.25, 4.0]]);
    assert_solutions("x*y - 1e6, x - 1e-6", &[&[1e-6, 1e12]]);
    assert_solutions("x + y - 1, x + y - 2", &[]);
}

#[test]
fn what_cannot_be_solved_is_explained() {
    let cases = [
        ("x + y - 1, 2*x + 2*y - 2", ErrorKind::Degenerate, "infinitely many"),
        ("unknowns: x\nx^2 - a", ErrorKind::Input, "--at a=1/2"),
        ("x^2 - a", ErrorKind::Input, "must be square"),
        ("modulus: 7\nx^2 - 2", ErrorKind::Input, "no modulus"),
    ];
    for (text, kind, phrase) in cases {
        let error = solve(text).unwrap_err();
        assert!(error.kind() == kind && error.message().contains(phrase), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(60))]

    /// Products of linear forms, whose solutions are those of linear systems.
    #[test]
    fn intersections_of_lines_are_found(seed: u64) {
        let random = &mut Random::new(seed);
        let lines = [(); 4].map(|()| [(); 3].map(|()| random.below(7) as f64 - 3.0));
        let text = |pair: &[[f64; 3]]| {
            pair.iter().map(|[a, b, c]| format!("({a}*x + {b}*y + {c})")).collect::<String>()
        };
        let mut expected: Vec<[f64; 2]> = Vec::new();
        for ([a, b, c], [d, e, f]) in
            lines[..2].iter().flat_map(|p| lines[2..].iter().map(move |q| (p, q)))
        {
            let determinant = a * e - b * d;
            prop_assume!(determinant != 0.0 || a * f != c * d || b * f != c * e);
            let point = [(b * f - c * e) / determinant, (c * d - a * f) / determinant];
            expected.extend((determinant != 0.0 && !expected.contains(&point)).then_some(point));
        }
        expected.sort_by(|a, b| a.partial_cmp(b).unwrap());
        assert_solutions(
            &format!("{}, {}", text(&lines[..2]), text(&lines[2..])),
            &expected.iter().map(|p| &p[..]).collect::<Vec<_>>(),
        );
    }
}

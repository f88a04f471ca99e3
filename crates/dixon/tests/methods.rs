//! Determinants, resultants and matrices, and every method by name.

mod common;

use common::*;
use dixon::resultant_matrices::{FrDixon, Hybrid, Session};
use dixon::{Construction, Exact, Matrix, Method, Options, ResultantKind, System};

fn printed(names: &[String], answer: &Exact) -> String {
    format!(
        "{} / {}",
        answer.value.numerator.display(names),
        answer.value.denominator.display(names)
    )
}

#[test]
fn every_method_and_construction_finds_the_genuine_factor() {
    let heron = "16*A^2 - (a + b + c)*(-a + b + c)*(a - b + c)*(a + b - c)";
    for &method in Method::ALL.iter().filter(|&&method| method != Method::Lipson) {
        for &construction in Construction::ALL {
            let (system, answer) = run(
                &fixture("triangle.sys"),
                &Options::default().method(method).construction(construction),
            );
            assert!(
                has_factor(&answer, &polynomial(&system, heron)),
                "{method:?} on {construction:?}"
            );
        }
    }
}

#[test]
fn determinants_keep_their_sign_and_denominator() {
    let cases = [
        ("0, a\nb, 0", "-a*b / 1"),
        ("1/2, 1/a\n1, a", "a^2 - 2 / 2*a"),
        ("a, b\n2*a, 2*b", "0 / 1"),
        ("modulus: 5\n1/2, 0\n0, -a", "2*a / 1"),
    ];
    for (text, expected) in cases {
        let matrix: Matrix = text.parse().unwrap();
        assert_eq!(
            printed(matrix.names(), &dixon::determinant(&matrix, &Options::default()).unwrap()),
            expected
        );
    }
}

#[test]
fn resultants_follow_the_documented_conventions() {
    let cases = [
        ("x", "x - a, x - b", "a - b / 1"),
        ("x", "x - b, x - a", "-a + b / 1"),
        ("x", "a, x^3 + 1", "a^3 / 1"),
        ("x", "0*x + 2, a", "1 / 1"),
        ("x", "0, x", "0 / 1"),
        ("x", "x/2 - 1, x^2 - a", "-a + 4 / 4"),
        ("x, y", "x^2, y^3, x + a", "a^6 / 1"),
        ("x, y", "a*x + b*y, c*x + d*y", "a*d - b*c / 1"),
        ("x, y", "x*y - 1, x*y - a, x + y", "a^2 - 2*a + 1 / 1"),
    ];
    for (variables, text, expected) in cases {
        let system: System = format!("eliminate: {variables}\n{text}").parse().unwrap();
        let answer = dixon::resultant(&system, ResultantKind::Auto, &Options::default()).unwrap();
        assert_eq!(printed(system.names(), &answer), expected, "{text}");
    }
}

#[test]
fn discriminants_are_the_classical_ones() {
    let cases = [
        ("a*x^2 + b*x + c", "-4*a*c + b^2 / 1"),
        ("x^3 + p*x + q", "-4*p^3 - 27*q^2 / 1"),
        ("x/2", "1 / 1"),
        ("modulus: 2\na*x^2 + b*x + c", "b^2 / 1"),
    ];
    for (text, expected) in cases {
        let system: System = format!("eliminate: x\n{text}").parse().unwrap();
        assert_eq!(
            printed(system.names(), &dixon::discriminant(&system, &Options::default()).unwrap()),
            expected
        );
    }
}

#[test]
fn three_conics_have_the_known_resultant() {
    let system: System = fixture("three-conics.sys").parse().unwrap();
    let answer = dixon::resultant(&system, ResultantKind::Macaulay, &Options::default()).unwrap();
    assert_eq!(answer.value.numerator.term_count(), 21_894);
}

#[test]
fn heron3d_has_the_matrix_of_the_thesis() {
    let structure =
        dixon::matrix(&fixture("heron3d.sys").parse().unwrap(), &Options::default()).unwrap();
    let mut blocks: Vec<usize> = structure.blocks.iter().map(|block| block.rows.len()).collect();
    blocks.sort_unstable();
    assert_eq!((structure.matrix.rows(), structure.matrix.columns(), blocks), (16, 14, vec![6, 7]));
}

/// Table 7 of Deng, Qi, Tang and Duan.
#[test]
fn fermat_torricelli_has_the_papers_schemes_and_a_relation() {
    let (system, answer) = run(&fixture("fermat-torricelli.sys"), &Options::default());
    assert!(answer.factors.iter().any(|factor| factor.polynomial.degree(0) == 12));
    let size = |steps| {
        let hybrid = Hybrid::default().with_steps(steps);
        let rest =
            hybrid.reduce(system.equations(), system.eliminated(), &mut Session::new(0)).unwrap();
        FrDixon::nominal_size(&rest.polynomials, &rest.variables)
    };
    assert_eq!([0, 1, 2].map(size), [1536.0, 384.0, 32.0]);
}

#[test]
fn a_plan_names_what_the_run_does() {
    for name in ["heron4d.sys", "pose.sys", "robot-b2.sys"] {
        let (system, answer) = run(&fixture(name), &Options::default());
        let plan = dixon::explain(&system, &Options::default()).unwrap();
        assert_eq!(
            (plan.stats.method, plan.stats.matrix),
            (answer.stats.method, answer.stats.matrix)
        );
        assert!(plan.term_bound >= answer.factors[0].polynomial.term_count() as f64);
    }
}

//! Linear systems: the paper's examples, every kind of system, and the methods against each other.

mod common;

use common::*;
use dixon::{LinearSolution, Method, Options, Reader, Status, System};
use proptest::prelude::*;
use zp_arith::Random;

const METHODS: [Method; 4] = [Method::Auto, Method::CuytLee, Method::KaltofenYang, Method::Lipson];

fn solve(text: &str, method: Method) -> (System, LinearSolution) {
    let system = Reader::default().linear_system(text).unwrap();
    let solution = dixon::linsolve(&system, &Options::default().method(method)).unwrap();
    (system, solution)
}

/// The status, and each value as `name = numerator / denominator`.
fn printed(text: &str, method: Method) -> (Status, Vec<String>) {
    let (system, solution) = solve(text, method);
    let names = system.names();
    let line = |(unknown, value): &(usize, dixon::Fraction)| {
        format!(
            "{} = {} / {}",
            names[*unknown],
            value.numerator.display(names),
            value.denominator.display(names)
        )
    };
    (solution.status, solution.values.iter().map(line).collect())
}

#[test]
fn every_kind_of_system_is_solved_by_every_method() {
    let toeplitz = ["x1 = y1 - y2", "x2 = y1 - 2*y2 + y3", "x3 = y1 - y2"]
        .map(|top| format!("{top} / y1^2 + y1*y3 - 2*y2^2"));
    let cases: [(&str, Status, &[&str]); 9] = [
        (&fixture("toeplitz3.lin"), Status::Unique, &toeplitz.each_ref().map(String::as_str)),
        (
            "y1, y2, y3, 1\ny2, y1, y2, 1\ny3, y2, y1, 1",
            Status::Unique,
            &toeplitz.each_ref().map(String::as_str),
        ),
        (
            "unknowns: x, y\nx/a + y/2 = 1/(a + 1)\nx = y",
            Status::Unique,
            &["x = 2*a / a^2 + 3*a + 2", "y = 2*a / a^2 + 3*a + 2"],
        ),
        (
            "unknowns: x, y, z\na*x + y + z = 1\ny = b",
            Status::Family,
            &["x = -b - z + 1 / a", "y = b / 1"],
        ),
        (
            "unknowns: x, y\nx + a*y = 1\n2*x + 2*a*y = 2\nb*x + a*b*y = b",
            Status::Family,
            &["x = -a*y + 1 / 1"],
        ),
        ("unknowns: x\nx = a\nx = b", Status::Inconsistent, &[]),
        ("unknowns: x\n0*x = 0", Status::Family, &[]),
        ("unknowns: u\n2*x1, 1/3", Status::Unique, &["u = 1 / 6*x1"]),
        (
            "unknowns: x, y\nmodulus: 2\na*x + y = 1\nx + a*y = 1",
            Status::Unique,
            &["x = 1 / a + 1", "y = 1 / a + 1"],
        ),
    ];
    for (text, status, values) in cases {
        for method in METHODS {
            assert_eq!(
                printed(text, method),
                (status, values.iter().map(|v| v.to_string()).collect()),
                "{text} by {method:?}"
            );
        }
    }
}

#[test]
fn a_term_that_is_not_linear_is_pointed_at() {
    for (equation, column) in [("a*x + 3*x*y - 1", 7), ("x = 2 + (y + 1)^2", 9), ("x + a/y", 5)] {
        let error = Reader::default()
            .linear_system(&format!("unknowns: x, y\nx + y\n{equation}"))
            .unwrap_err();
        assert_eq!(
            error.to_string(),
            format!("line 3, column {column}: this term is not linear in the unknowns")
        );
    }
}

/// Table 2 of Monagan, Sokhi and Srivastava.
#[test]
fn the_toeplitz_sizes_are_the_papers() {
    let largest = |solution: &LinearSolution| {
        let sizes = solution
            .values
            .iter()
            .map(|(_, f)| (f.numerator.term_count(), f.denominator.term_count()));
        sizes.fold((0, 0), |a, b| (a.0.max(b.0), a.1.max(b.1)))
    };
    let (_, lipson) = solve(&fixture("toeplitz8.lin"), Method::Lipson);
    assert_eq!((largest(&lipson), lipson.stats.swell), ((78, 167), Some((56_007, 167))));
    let (_, interpolated) = solve(&fixture("toeplitz12.lin"), Method::Auto);
    assert_eq!(largest(&interpolated).1, 5_579);
    assert!(interpolated.stats.probes <= 196_636 / 3);
}

#[test]
fn a_large_sparse_system_is_quick() {
    let equations: String =
        (1..1500).map(|i| format!("x{i} - x{} = {}\n", i - 1, ["a", "1/b"][i % 2])).collect();
    let unknowns: Vec<String> = (0..1500).map(|i| format!("x{i}")).collect();
    let (status, values) =
        printed(&format!("unknowns: {}\nx0 = 0\n{equations}", unknowns.join(", ")), Method::Auto);
    assert_eq!((status, values[1499].as_str()), (Status::Unique, "x1499 = 749*a*b + 750 / b"));
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(60))]

    #[test]
    fn the_methods_agree(seed: u64, rows in 2usize..5, columns in 2usize..6) {
        let random = &mut Random::new(seed);
        let entries = ["0", "0", "0", "1", "a", "a*b - 2", "b/3", "1/(a - c)", "c^2 + 5"];
        let mut entry = |_| entries[random.below(entries.len() as u64) as usize];
        let text: String = (0..rows)
            .map(|_| (0..columns).map(&mut entry).collect::<Vec<_>>().join(", ") + "\n")
            .collect();
        let answers = METHODS.map(|method| printed(&text, method));
        prop_assert!(answers.iter().all(|answer| *answer == answers[0]), "{text}: {answers:?}");
    }
}

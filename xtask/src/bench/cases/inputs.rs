//! Systems, matrices and supports by name: a fixture, or a family with its sizes, as in
//! `toeplitz:8`.

use dixon::newton_polytope::Support;
use dixon::poly_matrix::PolyMatrix;
use dixon::zp_arith::{Field, Random};
use dixon::{Poly, Ring, System};

use crate::{Result, root};

/// Coefficients lie within ±99, as in the papers, and so are the residues modulo this prime.
pub(super) const SMALL_PRIME: u64 = 199;

fn parse(name: &str) -> Result<(&str, Vec<usize>)> {
    let (family, sizes) = name.split_once(':').unwrap_or((name, ""));
    Ok((
        family,
        sizes.split_terminator(',').map(str::parse).collect::<std::result::Result<_, _>>()?,
    ))
}

fn coefficient(random: &mut Random) -> i64 {
    (1 + random.below(99) as i64) * if random.below(2) == 0 { 1 } else { -1 }
}

/// Distinct monomials, uniform among those of a total degree up to `degree` in the variables
/// `used`.
fn monomials(count: usize, degree: usize, used: &[bool], random: &mut Random) -> Vec<Vec<u32>> {
    let mut found = Vec::new();
    while found.len() < count {
        let monomial: Vec<u32> = used
            .iter()
            .map(|&used| u32::from(used) * random.below(degree as u64 + 1) as u32)
            .collect();
        if monomial.iter().sum::<u32>() as usize <= degree && !found.contains(&monomial) {
            found.push(monomial);
        }
    }
    found
}

/// The root modulo [`SMALL_PRIME`] that `sparse` systems are given, by which their matrices are
/// checked.
pub(super) fn planted_root(variables: usize) -> Vec<u64> {
    (2..).take(variables).collect()
}

/// `sparse:terms,degree,variables` has one more equation than variables, each without one of them.
/// `square:degree,variables` has six terms in each equation, and keeps its last variable.
pub(crate) fn system(name: &str) -> Result<String> {
    let (family, sizes) = parse(name)?;
    let (terms, degree, variables, count) = match (family, &sizes[..]) {
        ("sparse", &[terms, degree, variables]) => (terms, degree, variables, variables + 1),
        ("square", &[degree, variables]) => (6, degree, variables, variables),
        _ => return Ok(std::fs::read_to_string(root().join(format!("fixtures/{name}.sys")))?),
    };
    let (field, random) = (Field::new(SMALL_PRIME)?, &mut Random::new(0));
    let names: Vec<String> = (0..variables).map(|i| format!("x{i}")).collect();
    let equation = |_| {
        let left_out = (count > variables).then(|| random.below(variables as u64) as usize);
        let used: Vec<bool> = (0..variables).map(|variable| Some(variable) != left_out).collect();
        let support = monomials(terms, degree, &used, random)
            .into_iter()
            .filter(|monomial| monomial.iter().any(|&e| e > 0));
        let rest = Poly::from_terms(
            Ring::Integers,
            variables,
            support.take(terms - 1).map(|monomial| (monomial, coefficient(random))),
        );
        format!(
            "{} = {}\n",
            rest.display(&names),
            field.symmetric(rest.evaluate(&field, &planted_root(variables)))
        )
    };
    Ok(format!(
        "eliminate: {}\n{}",
        names[..count - 1].join(", "),
        (0..count).map(equation).collect::<Vec<_>>().join(",")
    ))
}

/// `integer:order`, `symbolic:order` with five terms of degree up to 5 in three variables, or
/// `toeplitz:order`.
pub(super) fn matrix(name: &str) -> Result<PolyMatrix> {
    let ((family, sizes), random) = (parse(name)?, &mut Random::new(0));
    let (&[order], "integer" | "symbolic" | "toeplitz") = (&sizes[..], family) else {
        return Err("unknown matrix".into());
    };
    let mut entry = |i: usize, j: usize| match family {
        "integer" => Poly::constant(Ring::Integers, 0, coefficient(random)),
        "symbolic" => Poly::from_terms(
            Ring::Integers,
            3,
            monomials(5, 5, &[true; 3], random).into_iter().map(|monomial| (monomial, 1i64)),
        ),
        _ => Poly::zero(Ring::Integers, order).power_like(i.abs_diff(j), 1),
    };
    let rows: Vec<Vec<Poly>> =
        (0..order).map(|i| (0..order).map(|j| entry(i, j)).collect()).collect();
    Ok(PolyMatrix::from_rows(Ring::Integers, rows[0][0].variables(), rows))
}

pub(super) fn toeplitz_system(size: usize) -> String {
    let equation = |i: usize| {
        (0..size).map(|j| format!("y{}*x{j}", i.abs_diff(j))).collect::<Vec<_>>().join(" + ")
            + " = 1\n"
    };
    let unknowns: Vec<String> = (0..size).map(|j| format!("x{j}")).collect();
    format!("unknowns: {}\n{}", unknowns.join(", "), (0..size).map(equation).collect::<String>())
}

/// `multi:a,b,c` has these degrees in groups of two, one and one variables, and `box:d` the corners
/// of the squares with sides 1 and d. `cyclic:n` is the cyclic n-root problem with one variable
/// hidden; `simplified:n` is the same in the ratios to the last variable, without the product of
/// all.
pub(super) fn supports(name: &str) -> Result<Vec<Support>> {
    let (family, sizes) = parse(name)?;
    let grid = |bounds: &[usize]| {
        let extend = |points: Vec<Vec<i64>>, &bound: &usize| {
            points
                .iter()
                .flat_map(|point| (0..=bound as i64).map(move |e| [&point[..], &[e]].concat()))
                .collect()
        };
        bounds.iter().fold(vec![Vec::new()], extend)
    };
    let cyclic = |n: usize, equations: usize| {
        let run = |length: usize, start: usize| {
            (0..equations - 1).map(|v| i64::from((v + n - start) % n < length)).collect()
        };
        let support = |length: usize| {
            Support::new(
                (0..n).map(|start| run(length, start)).chain((length == n).then(|| run(0, 0))),
            )
        };
        (1..=equations).map(support).collect::<std::result::Result<_, _>>()
    };
    Ok(match (family, &sizes[..]) {
        ("multi", &[a, b, c]) => vec![
            Support::new(
                grid(&[a, a, b, c]).into_iter().filter(|point| point[0] + point[1] <= a as i64)
            )?;
            5
        ],
        ("box", &[degree]) => vec![
            Support::new(grid(&[1; 2]).into_iter().flat_map(|p| [
                vec![p[0] * degree as i64, p[1] * degree as i64],
                p
            ]))?;
            3
        ],
        ("cyclic", &[n]) => cyclic(n, n)?,
        ("simplified", &[n]) => cyclic(n, n - 1)?,
        _ => return Err("unknown supports".into()),
    })
}

pub(super) fn parsed(name: &str) -> Result<System> {
    Ok(system(name)?.parse()?)
}

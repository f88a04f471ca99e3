//! The construction of resultant matrices.

use dixon::resultant_matrices::newton::{Newton, Operator, Product, QuasiToeplitz, RankTest};
use dixon::resultant_matrices::{FrDixon, Hybrid, ResultantMatrix};
use dixon::sparse_interp::Session;
use dixon::zp_arith::{Field, primes};
use dixon::{Poly, System};
use serde_json::Value;

use super::{inputs, timed, verified};
use crate::Result;

fn monomial(
    field: Field,
    point: impl IntoIterator<Item = u64>,
    exponents: impl IntoIterator<Item = u64>,
) -> u64 {
    point.into_iter().zip(exponents).fold(1, |all, (x, e)| field.mul(all, field.pow(x, e)))
}

/// Whether `built` sends the monomials at `root` to 0.
fn annihilates(built: &ResultantMatrix, field: Field, root: &[u64]) -> bool {
    let value = |column: usize| {
        monomial(
            field,
            built.variables.iter().map(|&v| root[v]),
            built.columns[column].iter().map(|&e| e.into()),
        )
    };
    let add = |sum: u64, (column, entry): &(usize, Poly)| {
        field.add(sum, field.mul(entry.evaluate(&field, root), value(*column)))
    };
    (0..built.matrix.rows()).all(|row| built.matrix.row(row).iter().fold(0, add) == 0)
}

/// `scheme` is a number of Sylvester steps, `sylvester` for all but the last, `auto`, or `serial`
/// for one step on one thread.
pub(super) fn construct(name: &str, scheme: &str) -> Result<Value> {
    let (mut system, field) = (inputs::parsed(name)?, Field::new(inputs::SMALL_PRIME)?);
    let hybrid = match scheme {
        "auto" => Hybrid::default(),
        "sylvester" => Hybrid::default().with_steps(system.eliminated().len() - 1),
        "serial" => Hybrid::default().with_steps(1),
        steps => Hybrid::default().with_steps(steps.parse()?),
    };
    let build = |system: &System| {
        let session = &mut Session::new(0);
        let rest = hybrid.reduce(system.equations(), system.eliminated(), session)?;
        let nominal = FrDixon::nominal_size(&rest.polynomials, &rest.variables);
        rest.finish(&FrDixon::default(), session).map(|built| (built, nominal))
    };
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(usize::from(scheme == "serial")).build()?;
    let (outcome, mut figures) = timed(|| pool.install(|| build(&system)));
    let (mut built, nominal) = match outcome {
        Err(dixon::resultant_matrices::Error::TooLarge) => return Ok("too large".into()),
        outcome => outcome?,
    };
    figures["size"] =
        format!("{nominal}, of which {}×{} non-zero", built.matrix.rows(), built.matrix.columns())
            .into();
    // A system without the planted root is checked on a copy whose constants are changed to have
    // it.
    let root = inputs::planted_root(system.names().len());
    if system.equations().iter().any(|f| f.evaluate(&field, &root) != 0) {
        let planted =
            system.equations().iter().map(|f| f - &f.constant_like(f.evaluate(&field, &root)));
        let eliminated: Vec<&String> =
            system.eliminated().iter().map(|&v| &system.names()[v]).collect();
        system = System::new(system.names(), planted.collect())?.with_eliminate(&eliminated)?;
        built = build(&system)?.0;
    }
    verified(!built.complete || annihilates(&built, field, &root), figures)
}

pub(super) fn newton(name: &str, test: &str) -> Result<Value> {
    let (supports, session) = (inputs::supports(name)?, &mut Session::new(0));
    let one_direction = |test| Newton::default().with_rank_test(test).with_directions(1, 0);
    let construction = match test {
        "best" => Newton::default(),
        "auto" => one_direction(RankTest::Auto),
        "dense" => one_direction(RankTest::Dense),
        "wiedemann" => one_direction(RankTest::Wiedemann),
        _ => return Err("unknown rank test".into()),
    };
    let (layout, mut figures) = timed(|| construction.layout(&supports, session));
    let (layout, random) = (layout?, session.random());
    figures["degree"] = layout.resultant_degrees().iter().sum::<usize>().into();
    (figures["columns"], figures["rows"], figures["tests"]) =
        (layout.columns().len().into(), layout.rows().into(), layout.rank_tests().into());
    // With coefficients that give the polynomials a root, its monomials are in the kernel.
    let field = primes::random(random);
    let (root, mut coefficients) = (
        field.random_vector(supports.len() - 1, random),
        layout.random_coefficients(field, random),
    );
    let values = |points: &[Vec<i64>]| {
        Vec::from_iter(
            points
                .iter()
                .map(|point| monomial(field, root.clone(), point.iter().map(|&e| e as u64))),
        )
    };
    for (support, own) in supports.iter().zip(&mut coefficients) {
        let values = values(support.points());
        own[0] = field.sub(own[0], field.div(field.dot(own, &values), values[0]));
    }
    let image = QuasiToeplitz::new(&layout, field, &coefficients, Product::Auto, random)
        .apply(&values(layout.columns()));
    verified(image.iter().all(|&entry| entry == 0), figures)
}

use block_structure::chop;
use poly_matrix::Session;
use poly_matrix::determinant::{Method, Minors};
use sparse_poly::Poly;

use crate::dixon::bilinear_form;
use crate::{Result, cancellation_matrix};

/// The products of terms that one trial may take: a few milliseconds. A system that needs more
/// keeps its order, since the trials would cost more than they tend to gain.
const TRIAL_BUDGET: f64 = 1e6;

/// An order of `variables` that gives a small Dixon matrix.
///
/// The given order is tried against those by the variables' degrees and by the number of equations
/// that hold them, on an image in which all other variables have random values. The least rank wins,
/// and the given order wins ties.
///
/// # Errors
/// [`crate::Error::WrongCount`], or a cancelled session.
pub fn elimination_order(
    polynomials: &[Poly],
    variables: &[usize],
    session: &mut Session,
) -> Result<Vec<usize>> {
    crate::check_count(polynomials, variables)?;
    let field = polynomials[0].ring().evaluation_field(session.random());
    let point = field.random_vector(polynomials[0].variables(), session.random());
    let images: Vec<Poly> =
        polynomials.iter().map(|f| f.partial_image(&field, variables, &point)).collect();
    let (mut best, mut least) = (variables.to_vec(), usize::MAX);
    for order in Some(candidates(&images)).filter(|orders| orders.len() > 1).into_iter().flatten() {
        let minors = Minors::default().with_budget(TRIAL_BUDGET);
        let polynomial = match minors.determinant(&cancellation_matrix(&images, &order)?, session) {
            Err(poly_matrix::Error::OverBudget) => break,
            other => other?,
        };
        let rank = chop(&bilinear_form(&polynomial, &order).matrix.random_image(session.random()))
            .rows
            .len();
        if (1..least).contains(&rank) {
            (best, least) = (order.iter().map(|&k| variables[k]).collect(), rank);
        }
    }
    Ok(best)
}

/// The distinct orders to try. An order and its reverse give transposed matrices.
fn candidates(images: &[Poly]) -> Vec<Vec<usize>> {
    let given: Vec<usize> = (0..images[0].variables()).collect();
    let sorted = |key: &dyn Fn(usize) -> u32| {
        let mut order = given.clone();
        order.sort_by_key(|&variable| key(variable));
        order
    };
    let by_degree = sorted(&|v| images.iter().map(|f| f.degree(v)).sum());
    let by_presence = sorted(&|v| images.iter().map(|f| f.degree(v).min(1)).sum());
    let mut orders = vec![given.clone()];
    for order in [by_degree, by_presence] {
        if !orders.iter().any(|known| *known == order || known.iter().rev().eq(&order)) {
            orders.push(order);
        }
    }
    orders
}

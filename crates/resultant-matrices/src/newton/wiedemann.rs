//! Exact rank and determinant from O(n) products with vectors, in O(n) further space (Wiedemann,
//! "Solving sparse linear equations over finite fields").

use sparse_interp::BerlekampMassey;
use zp_arith::{Field, ProductTree, Random, UniPoly};

use super::{Layout, Operator, Product, QuasiToeplitz, Squared};

/// The minimal polynomial of the linear map `step`, but for an unlucky projection.
fn minimal_polynomial(
    field: Field,
    size: usize,
    random: &mut Random,
    step: impl Fn(Vec<u64>) -> Vec<u64>,
) -> UniPoly {
    let projection = field.random_vector(size, random);
    let powers = std::iter::successors(Some(field.random_vector(size, random)), |vector| {
        Some(step(vector.clone()))
    });
    let mut recurrence = BerlekampMassey::new(field);
    recurrence.extend(
        &powers.take(2 * size).map(|vector| field.dot(&projection, &vector)).collect::<Vec<_>>(),
    );
    recurrence.generator()
}

/// The rank. It is never too high, and too low with probability about `n²/order`.
pub fn rank(operator: &impl Operator, random: &mut Random) -> usize {
    let (field, (rows, columns)) = (operator.field(), operator.shape());
    // Random scalings make the eigenvalues of D·Mᵀ·E·M distinct, but for 0.
    let (outer, inner) = (field.random_vector(columns, random), field.random_vector(rows, random));
    let minimal = minimal_polynomial(field, columns, random, |vector| {
        let mut image = operator.apply(&vector);
        field.mul_assign(&mut image, &inner);
        let mut back = operator.apply_transposed(&image);
        field.mul_assign(&mut back, &outer);
        back
    });
    minimal.degree() - minimal.support().next().unwrap_or(0)
}

/// The determinant, which is certain; `None` if the operator is not square, or after several
/// unlucky attempts, each of probability about `n²/order`.
pub fn determinant(operator: &impl Operator, random: &mut Random) -> Option<u64> {
    const ATTEMPTS: usize = 8;
    let (field, (size, columns)) = (operator.field(), operator.shape());
    (0..ATTEMPTS * usize::from(size == columns)).find_map(|_| {
        let scaling = field.random_vector(size, random);
        let minimal = minimal_polynomial(field, size, random, |mut vector| {
            field.mul_assign(&mut vector, &scaling);
            operator.apply(&vector)
        });
        let divisor =
            scaling.iter().fold(1, |product, &factor| field.mul(product, field.neg(factor)));
        (minimal.degree() == size || minimal.coefficient(0) == 0)
            .then(|| field.div(minimal.coefficient(0), divisor))
    })
}

/// The determinant of the [`Squared`] Newton matrix whose `coefficients` are polynomials in a
/// hidden variable, by evaluation and interpolation (Corollary 6.6). It is a multiple of the
/// resultant.
///
/// `None` if the layout has too few rows, or as for [`determinant`].
pub fn hidden_determinant(
    layout: &Layout,
    coefficients: &[Vec<UniPoly>],
    random: &mut Random,
) -> Option<UniPoly> {
    let field = coefficients.first()?.first()?.field();
    let degrees =
        coefficients.iter().map(|terms| terms.iter().map(UniPoly::degree).max().unwrap_or(0));
    let by_rows: usize =
        degrees.clone().zip(layout.multipliers()).map(|(degree, rows)| degree * rows.len()).sum();
    let nodes =
        field.random_vector(by_rows.min(degrees.max()? * layout.columns().len()) + 1, random);
    let toeplitz = random.fork();
    let value = |&node: &u64| {
        let values: Vec<Vec<u64>> = coefficients
            .iter()
            .map(|terms| terms.iter().map(|c| c.evaluate(node)).collect())
            .collect();
        let matrix = QuasiToeplitz::new(layout, field, &values, Product::Auto, random);
        determinant(&Squared::new(&matrix, &mut toeplitz.clone())?, random)
    };
    ProductTree::new(field, &nodes)
        .interpolate(&nodes.iter().map(value).collect::<Option<Vec<u64>>>()?)
}

//! Numerical rank by Lanczos's tridiagonalization of `MᵀM`.
//!
//! That matrix squares the condition number, so tolerances below 1e-7 of the norm mean nothing.
//! [`super::wiedemann`] has the exact test.

use zp_arith::Random;

use super::Layout;

/// A vector that shrinks by this factor under orthogonalization has run out of its subspace.
const BREAKDOWN: f64 = 1e-12;

/// A Newton matrix with real coefficients.
#[derive(Clone, Debug)]
pub struct RealOperator {
    columns: usize,
    pattern: Vec<(usize, Vec<u32>)>,
    coefficients: Vec<Vec<f64>>,
}

/// The diagonal of a symmetric tridiagonal matrix, each entry with the one to its left.
struct Tridiagonal(Vec<(f64, f64)>);

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// Makes `vector` a unit vector orthogonal to `basis`, and returns its length before the scaling.
fn orthonormalize(vector: &mut [f64], basis: &[Vec<f64>]) -> f64 {
    // The second pass removes what rounding left of the first.
    for unit in basis.iter().chain(basis) {
        let along = dot(vector, unit);
        vector.iter_mut().zip(unit).for_each(|(x, u)| *x -= along * u);
    }
    let length = dot(vector, vector).sqrt();
    vector.iter_mut().for_each(|x| *x /= length);
    length
}

pub(super) fn uniform(random: &mut Random) -> f64 {
    random.word() as i64 as f64 / i64::MAX as f64
}

impl RealOperator {
    /// The matrix of `layout` with `coefficients`.
    pub fn new(layout: &Layout, coefficients: Vec<Vec<f64>>) -> Self {
        Self { columns: layout.columns().len(), pattern: layout.pattern(), coefficients }
    }

    /// `MᵀM·vector`.
    fn gram(&self, vector: &[f64]) -> Vec<f64> {
        let mut image = vec![0.0; self.columns];
        for (i, columns) in &self.pattern {
            let terms =
                || columns.iter().map(|&column| column as usize).zip(&self.coefficients[*i]);
            let entry: f64 = terms().map(|(column, c)| c * vector[column]).sum();
            terms().for_each(|(column, c)| image[column] += c * entry);
        }
        image
    }

    /// The first `steps` of the tridiagonal form. A repeated eigenvalue ends the Krylov space
    /// early, and the process then restarts from a random vector. All vectors are kept, to stay
    /// orthogonal.
    fn tridiagonalize(&self, steps: usize, random: &mut Random) -> Tridiagonal {
        let (mut basis, mut entries) = (Vec::<Vec<f64>>::new(), Vec::new());
        let (mut next, mut scale) = (vec![0.0; self.columns], 0.0f64);
        while basis.len() < steps.min(self.columns) {
            let mut coupling = orthonormalize(&mut next, &basis);
            if coupling.is_nan() || coupling <= BREAKDOWN * scale {
                (next, coupling) = ((0..self.columns).map(|_| uniform(random)).collect(), 0.0);
                orthonormalize(&mut next, &basis);
            }
            let image = self.gram(&next);
            entries.push((dot(&image, &next), coupling));
            scale = scale.max(dot(&image, &image).sqrt());
            basis.push(std::mem::replace(&mut next, image));
        }
        Tridiagonal(entries)
    }

    /// The number of singular values above `tolerance` (Algorithm 3.1).
    pub fn numerical_rank(&self, tolerance: f64, random: &mut Random) -> usize {
        self.columns
            - self.tridiagonalize(self.columns, random).eigenvalues_below(tolerance * tolerance)
    }

    /// Whether `steps` steps find a singular value below `tolerance` (Algorithm 3.3).
    ///
    /// The steps for `τ·I − MᵀM` are those for `MᵀM`, so one run estimates both ends of the
    /// spectrum. True is certain, up to rounding; false is wrong with a probability that falls like
    /// `√columns·exp(−2·steps·gap)`, for the gap between the tolerance and that value relative to
    /// the norm.
    pub fn is_rank_deficient(&self, tolerance: f64, steps: usize, random: &mut Random) -> bool {
        self.tridiagonalize(steps, random).eigenvalues_below(tolerance * tolerance) > 0
    }
}

impl Tridiagonal {
    /// The sign changes in the Sturm sequence `det(Tᵢ − bound·I)`, through its quotients.
    fn eigenvalues_below(&self, bound: f64) -> usize {
        let quotients = self.0.iter().scan(1.0, |previous: &mut f64, (diagonal, coupling)| {
            let quotient = diagonal - bound - coupling * coupling / *previous;
            *previous = if quotient == 0.0 { -f64::MIN_POSITIVE } else { quotient };
            Some(*previous)
        });
        quotients.filter(|&quotient| quotient < 0.0).count()
    }
}

//! Products with a Newton matrix that is never written out.

use newton_polytope::Point;
use sparse_interp::Vandermonde;
use sparse_poly::Poly;
use zp_arith::{Field, ProductTree, Random, UniPoly};

use super::Layout;

/// With this many terms in an average polynomial, a product by evaluation and interpolation is as
/// fast as the plain one; see the benchmark `newton`.
const STRUCTURED_TERMS: usize = 450;

/// A matrix over a finite field that is known by its products with vectors.
pub trait Operator: Sync {
    /// The field of the entries.
    fn field(&self) -> Field;
    /// The numbers of rows and of columns.
    fn shape(&self) -> (usize, usize);
    /// `M·vector`.
    fn apply(&self, vector: &[u64]) -> Vec<u64>;
    /// `vector·M`.
    fn apply_transposed(&self, vector: &[u64]) -> Vec<u64>;
}

/// How a [`QuasiToeplitz`] multiplies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Product {
    /// Whichever is faster at this size.
    #[default]
    Auto,
    /// Term by term, with a table of the terms' columns.
    Sparse,
    /// By evaluation and interpolation, in time and space quasi-linear in the columns
    /// (Theorem 5.6).
    Structured,
}

/// A Newton matrix as an [`Operator`], which holds only supports and coefficients.
#[derive(Clone, Debug)]
pub struct QuasiToeplitz {
    field: Field,
    shape: (usize, usize),
    form: Form,
}

#[derive(Clone, Debug)]
enum Form {
    Sparse {
        pattern: Vec<(usize, Vec<u32>)>,
        coefficients: Vec<Vec<u64>>,
    },
    /// The monomials' values at one point; and for each polynomial, its multipliers' values there,
    /// and its own at the powers of that point.
    Structured {
        columns: Box<(Vandermonde, ProductTree)>,
        blocks: Vec<(ProductTree, Vec<u64>)>,
    },
}

fn values_at(field: Field, monomials: &[Point], point: &[u64]) -> Vec<u64> {
    let power =
        |(&e, &x): (&i64, &u64)| field.pow(if e < 0 { field.inv(x) } else { x }, e.unsigned_abs());
    monomials
        .iter()
        .map(|monomial| monomial.iter().zip(point).map(power).fold(1, |a, b| field.mul(a, b)))
        .collect()
}

impl QuasiToeplitz {
    /// The matrix of `layout` with `coefficients`, in a field of at least 2^31 elements.
    pub fn new(
        layout: &Layout,
        field: Field,
        coefficients: &[Vec<u64>],
        product: Product,
        random: &mut Random,
    ) -> Self {
        /// Two monomials have the same value with probability about columns²/order.
        const ATTEMPTS: usize = 16;
        let shape = (layout.rows(), layout.columns.len());
        let terms: usize = layout
            .multipliers
            .iter()
            .zip(coefficients)
            .map(|(rows, terms)| rows.len() * terms.len())
            .sum();
        let structured = |_| {
            let point = field.random_vector(layout.supports[0].dimension(), random);
            let nodes = values_at(field, &layout.columns, &point);
            let tree =
                |monomials: &[Point]| ProductTree::new(field, &values_at(field, monomials, &point));
            let block = |i: usize| {
                (
                    tree(&layout.multipliers[i]),
                    tree(layout.supports[i].points()).power_sums(&coefficients[i], shape.1),
                )
            };
            let columns = Box::new((Vandermonde::new(field, nodes), tree(&layout.columns)));
            columns.1.weights()?;
            Some(Form::Structured { columns, blocks: (0..coefficients.len()).map(block).collect() })
        };
        let wanted = product == Product::Structured
            || (product == Product::Auto && terms > STRUCTURED_TERMS * shape.0);
        let form = (0..ATTEMPTS * usize::from(wanted)).find_map(structured);
        Self {
            field,
            shape,
            form: form.unwrap_or_else(|| Form::Sparse {
                pattern: layout.pattern(),
                coefficients: coefficients.to_vec(),
            }),
        }
    }
}

impl Operator for QuasiToeplitz {
    fn field(&self) -> Field {
        self.field
    }

    fn shape(&self) -> (usize, usize) {
        self.shape
    }

    /// The transpose of each step of the other product, in reverse (Tellegen's principle).
    fn apply(&self, vector: &[u64]) -> Vec<u64> {
        let field = &self.field;
        match &self.form {
            Form::Sparse { pattern, coefficients } => {
                let mut gathered = Vec::new();
                let row = |(i, columns): &(usize, Vec<u32>)| {
                    gathered.clear();
                    gathered.extend(columns.iter().map(|&column| vector[column as usize]));
                    field.dot(&gathered, &coefficients[*i])
                };
                pattern.iter().map(row).collect()
            }
            Form::Structured { columns, blocks } => {
                let interpolant = columns
                    .1
                    .interpolate(vector)
                    .unwrap_or_else(|| UniPoly::new(*field, Vec::new()));
                let block = |(multipliers, values): &(ProductTree, Vec<u64>)| {
                    let mut weighted = interpolant.coefficients().to_vec();
                    field.mul_assign(&mut weighted, values);
                    multipliers.evaluate(&UniPoly::new(*field, weighted))
                };
                blocks.iter().flat_map(block).collect()
            }
        }
    }

    /// The polynomial `Σ gᵢ·fᵢ`, where the vector holds the coefficients of the gᵢ.
    fn apply_transposed(&self, mut vector: &[u64]) -> Vec<u64> {
        let (field, mut sum) = (&self.field, vec![0; self.shape.1]);
        match &self.form {
            Form::Sparse { pattern, coefficients } => {
                let mut scaled = Vec::new();
                for ((i, columns), &factor) in pattern.iter().zip(vector) {
                    scaled.clone_from(&coefficients[*i]);
                    field.scale(&mut scaled, factor);
                    columns
                        .iter()
                        .zip(&scaled)
                        .for_each(|(&j, &term)| sum[j as usize] = field.add(sum[j as usize], term));
                }
                sum
            }
            Form::Structured { columns, blocks } => {
                for (multipliers, values) in blocks {
                    let own = vector.split_off(..multipliers.root().degree()).unwrap_or_default();
                    let mut product = multipliers.power_sums(own, self.shape.1);
                    field.mul_assign(&mut product, values);
                    field.add_assign(&mut sum, &product);
                }
                columns.0.solve(&sum, 0).unwrap_or_default()
            }
        }
    }
}

/// The square matrix of Lemma 6.2: the last rows of `L·M`, for a random unit lower triangular
/// Toeplitz matrix L. If M has full column rank, it is regular with probability
/// `1 − columns/order`, and for a Newton matrix its determinant is a multiple of the resultant.
#[derive(Clone, Debug)]
pub struct Squared<'a, O> {
    operator: &'a O,
    /// The first column of L.
    toeplitz: Vec<u64>,
}

impl<'a, O: Operator> Squared<'a, O> {
    /// `None` if the operator has fewer rows than columns.
    pub fn new(operator: &'a O, random: &mut Random) -> Option<Self> {
        let (rows, columns) = operator.shape();
        let mut toeplitz = operator.field().random_vector(rows, random);
        *toeplitz.first_mut()? = 1;
        (rows >= columns).then_some(Self { operator, toeplitz })
    }
}

impl<O: Operator> Operator for Squared<'_, O> {
    fn field(&self) -> Field {
        self.operator.field()
    }

    fn shape(&self) -> (usize, usize) {
        (self.operator.shape().1, self.operator.shape().1)
    }

    fn apply(&self, vector: &[u64]) -> Vec<u64> {
        let (rows, columns) = self.operator.shape();
        self.field().convolve(&self.toeplitz, &self.operator.apply(vector))[rows - columns..rows]
            .to_vec()
    }

    fn apply_transposed(&self, vector: &[u64]) -> Vec<u64> {
        let reversed: Vec<u64> = vector.iter().rev().copied().collect();
        let mut product = self.field().convolve(&self.toeplitz, &reversed);
        product.truncate(self.toeplitz.len());
        product.reverse();
        self.operator.apply_transposed(&product)
    }
}

/// The product of `f` and `g` over `field`, by evaluation and interpolation, given a polynomial
/// whose monomials include the product's (Algorithm 4.5). Time is quasi-linear in that support.
///
/// `None` if the support lacks a monomial, or with probability about `terms²/order`.
pub fn multiply_on_support(
    f: &Poly,
    g: &Poly,
    support: &Poly,
    field: Field,
    random: &mut Random,
) -> Option<Poly> {
    let (point, count) = (field.random_vector(f.variables(), random), support.term_count() + 1);
    let [mut values, others] = [f, g].map(|factor| {
        ProductTree::new(field, &factor.monomial_values(&field, &point))
            .power_sums(&factor.coefficient_images(&field), count)
    });
    field.mul_assign(&mut values, &others);
    let mut coefficients = Vandermonde::new(field, support.monomial_values(&field, &point))
        .solve(&values, 0)?
        .into_iter();
    Some(support.map_coefficients(field, |_| coefficients.next().unwrap_or(0).into()))
}

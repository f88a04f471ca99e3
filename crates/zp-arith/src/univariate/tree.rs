//! Evaluation and interpolation at many points.

use std::sync::OnceLock;

use super::UniPoly;
use super::divide::reversed;
use super::roots::join;
use crate::{Cyclic, Field};

/// Up to this many points, the quadratic vector loops are faster than transforms.
const LEAF: usize = 64;
/// Horner's rule vectorizes best of all, so evaluation stops descending earlier.
const HORNER: usize = 512;

/// The subproduct tree of a list of points, for evaluation and interpolation in quasi-linear time.
#[derive(Clone, Debug)]
pub struct ProductTree {
    points: Vec<u64>,
    top: Node,
    /// `1/M′(point)` for the product `M`.
    weights: OnceLock<Vec<u64>>,
    /// The power series of `x^n/M` in `1/x`.
    reciprocal: OnceLock<Vec<u64>>,
}

#[derive(Clone, Debug)]
struct Node {
    product: UniPoly,
    halves: Option<Box<(Node, Node)>>,
}

impl ProductTree {
    /// Builds the tree of `points`.
    pub fn new(field: Field, points: &[u64]) -> Self {
        let top = Node::new(field, points);
        Self { points: points.to_vec(), top, weights: OnceLock::new(), reciprocal: OnceLock::new() }
    }

    /// The product of all `x − point`.
    pub fn root(&self) -> &UniPoly {
        &self.top.product
    }

    /// The values of `polynomial` at the points, by Bernstein's scaled remainder tree.
    pub fn evaluate(&self, polynomial: &UniPoly) -> Vec<u64> {
        let (field, count) = (self.root().field, self.points.len());
        if count.min(polynomial.degree()) <= HORNER {
            return field.horner(&polynomial.coefficients, &self.points);
        }
        let reciprocal = self.reciprocal.get_or_init(|| {
            field
                .divide_series(&[1], &reversed(&self.root().coefficients), count)
                .expect("it is monic")
        });
        let mut numerator = polynomial.remainder(self.root()).coefficients;
        numerator.resize(count, 0);
        let fraction = field.convolve(&reversed(&numerator), reciprocal);
        self.top.descend(reversed(&fraction[..count]), &self.points)
    }

    /// `1/M′(point)` for each point, where `M` is the root; `None` if two points are equal.
    pub fn weights(&self) -> Option<&[u64]> {
        let weights = self.weights.get_or_init(|| {
            let mut slopes = self.evaluate(&self.root().derivative());
            self.root().field.invert_all(&mut slopes);
            slopes
        });
        (!weights.contains(&0)).then_some(weights)
    }

    /// The polynomial of least degree with `values` at the points; `None` if two points are equal.
    ///
    /// # Panics
    /// If there are fewer values than points.
    pub fn interpolate(&self, values: &[u64]) -> Option<UniPoly> {
        let mut residues = values[..self.points.len()].to_vec();
        self.root().field.mul_assign(&mut residues, self.weights()?);
        Some(self.combine(&residues))
    }

    /// The sums `Σ weight·point^j` for `j` below `count`: the expansion of
    /// `Σ weight/(1 − point·x)`.
    ///
    /// # Panics
    /// If there are fewer weights than points.
    pub fn power_sums(&self, weights: &[u64], count: usize) -> Vec<u64> {
        let mut numerator = self.combine(weights).coefficients;
        numerator.resize(self.points.len(), 0);
        self.root()
            .field
            .divide_series(&reversed(&numerator), &reversed(&self.root().coefficients), count)
            .expect("it is monic")
    }

    /// The numerator of `Σ residue/(x − point)` over the root.
    fn combine(&self, residues: &[u64]) -> UniPoly {
        self.top.ascend(&residues[..self.points.len()], &self.points)
    }
}

impl Node {
    fn new(field: Field, points: &[u64]) -> Self {
        if points.len() <= LEAF {
            return Self { product: leaf(field, points, None), halves: None };
        }
        // A power of two on the left fills its transforms exactly.
        let (left, right) = points.split_at(points.len().next_power_of_two() / 2);
        let halves = join(points.len(), || Self::new(field, left), || Self::new(field, right));
        Self { product: &halves.0.product * &halves.1.product, halves: Some(Box::new(halves)) }
    }

    fn ascend(&self, residues: &[u64], points: &[u64]) -> UniPoly {
        let Some((left, right)) = self.halves.as_deref() else {
            return leaf(self.product.field, points, Some(residues));
        };
        let middle = left.product.degree();
        let (a, b) = join(
            points.len(),
            || &left.ascend(&residues[..middle], &points[..middle]) * &right.product,
            || &right.ascend(&residues[middle..], &points[middle..]) * &left.product,
        );
        &a + &b
    }

    /// `fraction` holds the coefficients of `x^−n, …, x^−1` in the expansion of `f/product`.
    fn descend(&self, fraction: Vec<u64>, points: &[u64]) -> Vec<u64> {
        let (field, count) = (self.product.field, points.len());
        let Some((left, right)) = self.halves.as_deref().filter(|_| count > HORNER) else {
            let remainder = field.convolve(&fraction, &self.product.coefficients);
            return field.horner(&remainder[count..], points);
        };
        let ring = Cyclic::new(field, count);
        let spectrum = ring.transform(&fraction);
        let into = |child: &Self, sibling: &Self, points: &[u64]| {
            let other = ring.transform(&sibling.product.coefficients);
            let product = ring.sum_of_products(&[(&spectrum, &other)]);
            child.descend(product[sibling.product.degree()..count].to_vec(), points)
        };
        let (first, second) = points.split_at(left.product.degree());
        let (mut values, more) =
            join(count, || into(left, right, first), || into(right, left, second));
        values.extend(more);
        values
    }
}

/// The product of the linear factors or, with `residues`, the numerator over it.
fn leaf(field: Field, points: &[u64], residues: Option<&[u64]>) -> UniPoly {
    // Both are kept highest first, where a linear factor adds a scaled, shifted copy.
    let (mut product, mut numerator, mut copy) = ([0; LEAF + 1], [0; LEAF + 1], [0; LEAF + 1]);
    product[0] = 1;
    for (done, &point) in points.iter().enumerate() {
        if let Some(residues) = residues {
            copy[..done].copy_from_slice(&numerator[..done]);
            field.add_scaled(&mut numerator[1..], field.neg(point), &copy[..done]);
            field.add_scaled(&mut numerator, residues[done], &product[..=done]);
        }
        copy[..=done].copy_from_slice(&product[..=done]);
        field.add_scaled(&mut product[1..], field.neg(point), &copy[..=done]);
    }
    let count = points.len();
    UniPoly::new(
        field,
        reversed(if residues.is_some() { &numerator[..count] } else { &product[..=count] }),
    )
}

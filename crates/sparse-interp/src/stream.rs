//! A known polynomial along a geometric progression.

use sparse_poly::Poly;
use zp_arith::{Field, ProductTree};

/// Up to this many terms, one multiplication for each term and value beats the product tree.
const DIRECT_TERMS: usize = 3000;
/// The tree costs about as much as this many values made directly.
const DIRECT_VALUES: usize = 1500;

/// Yields the values at `start·ratio^i`, in time quasi-linear in the terms and the values.
#[derive(Clone, Debug)]
pub(crate) struct Stream {
    field: Field,
    /// Each term's value after the last buffered point, and its ratio.
    terms: Vec<u64>,
    ratios: Vec<u64>,
    buffer: Vec<u64>,
    produced: usize,
}

impl Stream {
    pub(crate) fn new(field: Field, polynomial: &Poly, start: &[u64], ratio: &[u64]) -> Self {
        let (terms, ratios) =
            (polynomial.term_values(&field, start), polynomial.monomial_values(&field, ratio));
        Self { field, terms, ratios, buffer: Vec::new(), produced: 0 }
    }

    pub(crate) fn next(&mut self, count: usize) -> Vec<u64> {
        let (field, missing) = (self.field, count.saturating_sub(self.buffer.len()));
        if missing > 0 {
            let values =
                if self.terms.len() <= DIRECT_TERMS || self.produced + missing <= DIRECT_VALUES {
                    field.power_sums(&mut self.terms, &self.ratios, missing)
                } else {
                    self.expand(missing.max(self.produced).max(5 * self.terms.len() / 2))
                };
            self.produced += values.len();
            self.buffer.extend(values);
        }
        self.buffer.drain(..count).collect()
    }

    /// Expands `Σ term/(1 − ratio·z)` as one fraction.
    fn expand(&mut self, count: usize) -> Vec<u64> {
        let values = ProductTree::new(self.field, &self.ratios).power_sums(&self.terms, count);
        self.field.mul_assign(&mut self.terms, &self.field.pow_all(&self.ratios, count as u64));
        values
    }
}

//! Sums and products of matrices.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use sparse_poly::Poly;

use crate::PolyMatrix;

impl PolyMatrix {
    /// `Σ A·B`; `None` if there are no products.
    ///
    /// # Panics
    /// If the shapes do not fit.
    pub fn sum_of_products<'a>(
        products: impl IntoIterator<Item = (&'a Self, &'a Self)>,
    ) -> Option<Self> {
        let products: Vec<_> = products.into_iter().collect();
        let &(left, right) = products.first()?;
        let mut sum = Self::zeros(left.ring(), left.variables(), left.rows(), right.columns());
        for row in 0..sum.rows() {
            let mut by_column = BTreeMap::<usize, Vec<(&Poly, &Poly)>>::new();
            for (left, right) in &products {
                for (inner, a) in left.row(row) {
                    right
                        .row(*inner)
                        .iter()
                        .for_each(|(column, b)| by_column.entry(*column).or_default().push((a, b)));
                }
            }
            for (column, pairs) in by_column {
                sum.set(row, column, Poly::sum_of_products(pairs)?);
            }
        }
        Some(sum)
    }
}

impl AddAssign<&Self> for PolyMatrix {
    fn add_assign(&mut self, other: &Self) {
        other.entries().for_each(|(i, j, entry)| self.set(i, j, self.get(i, j) + entry));
    }
}
